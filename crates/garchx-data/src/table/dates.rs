//! Reads all the cells of a date column in one way.

use std::ops::Range;

use super::header::Header;
use crate::date::Date;
use crate::error::{Error, ErrorKind, Result, quote};
use crate::frequency::Frequency;
use crate::options::{DateOrder, ReadOptions};
use crate::parse::date::{self, Day, ORDERS};
use crate::parse::is_missing;
use crate::parse::numeric_date::Numeric;
use crate::read::{Grid, Row};
use crate::source::Source;

/// A table whose dates are yet to be read.
pub(super) struct DateReader<'a> {
    pub grid: &'a Grid,
    pub body: Range<usize>,
    pub header: &'a Header,
    pub options: &'a ReadOptions,
}

/// The date of each row of the body, where it has one.
pub(super) type Dates = Vec<Option<Date>>;

impl DateReader<'_> {
    pub(super) fn read(&self, column: usize, source: &mut Source) -> Result<Dates> {
        let mut dates = match self.numeric_form(column) {
            Some(form) => self.read_numeric(column, form, source)?,
            None => self.read_written(column, source)?,
        };
        if dates.iter().all(Option::is_none) {
            return Err(self.not_a_date(self.grid.row(self.body.start), column, source));
        }
        let beside = column + 1;
        let is_clock = |cell: &str| cell.contains(':') && date::parse_clock(cell).is_some();
        if self.sample(beside).next().is_some_and(is_clock)
            && dates.iter().flatten().all(|d| d.is_midnight())
        {
            self.add_times(&mut dates, beside, source)?;
        }
        Ok(dates)
    }

    pub(super) fn sample(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        let cells = self
            .grid
            .sample(self.body.clone())
            .map(move |row| row.cell(column));
        cells.filter(|cell| !is_missing(cell, &self.options.na))
    }

    /// The form of nearly all of a column. Its few exceptions are errors, not another reading.
    pub(super) fn numeric_form(&self, column: usize) -> Option<Numeric> {
        let cells = self.sample(column);
        let count = cells.clone().count();
        Numeric::ALL.into_iter().find(|form| {
            let mut misfits = cells.clone().filter(|cell| form.read(cell).is_none());
            count > 0 && misfits.nth(count / 10).is_none()
        })
    }

    /// The months or longer periods that a column names, if it names no days.
    pub(super) fn period(&self, column: usize) -> Option<Frequency> {
        match self.numeric_form(column) {
            Some(Numeric::Yyyymm) => Some(Frequency::Monthly),
            Some(Numeric::Year) => Some(Frequency::Yearly),
            Some(_) => None,
            None => {
                let period = |cell| match date::parse(cell)?.day {
                    Day::Months { count: 1, .. } => Some(Frequency::Monthly),
                    Day::Months { .. } => Some(Frequency::Quarterly),
                    Day::Known(_) | Day::Open(_) => None,
                };
                self.sample(column).map(period).min().flatten()
            }
        }
    }

    /// Reads every cell, or returns the first row that fails.
    fn read_all(
        &self,
        column: usize,
        mut read: impl FnMut(&str) -> Option<Date>,
    ) -> std::result::Result<Dates, Row<'_>> {
        let mut dates = Vec::with_capacity(self.body.len());
        for row in self.grid.rows(self.body.clone()) {
            let cell = row.cell(column);
            let missing = is_missing(cell, &self.options.na);
            dates.push(if missing {
                None
            } else {
                Some(read(cell).ok_or(row)?)
            });
        }
        Ok(dates)
    }

    fn read_numeric(&self, column: usize, form: Numeric, source: &mut Source) -> Result<Dates> {
        let dates = self.read_all(column, |cell| form.read(cell));
        let dates = dates.map_err(|row| self.not_a_date(row, column, source))?;
        let reading = match form {
            Numeric::Serial => "spreadsheet serial dates",
            Numeric::Unix(_) => "Unix times in UTC",
            _ => return Ok(dates),
        };
        if let Some(first) = dates.iter().flatten().next() {
            let name = quote(&self.header.names[column]);
            source.note(format!(
                "the numbers in {name} were read as {reading}, from {first}"
            ));
        }
        Ok(dates)
    }

    fn read_written(&self, column: usize, source: &mut Source) -> Result<Dates> {
        let given = self.options.date_order;
        let (mut open, mut known, mut short_year) = (None, false, false);
        let (mut readings, mut failures) = (Vec::<Dates>::new(), Vec::new());
        for order in ORDERS
            .into_iter()
            .filter(|&order| given.is_none_or(|given| given == order))
        {
            let reading = self.read_all(column, |cell| {
                let written = date::parse(cell)?;
                short_year |= written.short_year;
                match written.day {
                    Day::Open(_) => _ = open.get_or_insert_with(|| quote(cell)),
                    _ => known = true,
                }
                written.read(order)
            });
            match reading {
                Ok(dates) if readings.contains(&dates) => {}
                Ok(dates) => readings.push(dates),
                Err(row) => failures.push(row),
            }
            if open.is_none() {
                break;
            }
        }
        // The order that got furthest is the likeliest, so its failure is the one to report.
        if let Some(&row) = failures
            .iter()
            .max_by_key(|row| row.line)
            .filter(|_| readings.is_empty())
        {
            return Err(self.not_a_date(row, column, source));
        }

        let (name, flag) = (quote(&self.header.names[column]), source.flag("date-order"));
        if let Some(example) = open.as_ref().filter(|_| readings.len() > 1) {
            readings.retain(is_ordered);
            if readings.len() != 1 {
                let cause = format!(
                    "dates in {name}, such as {example}, could be day, month or year first"
                );
                return Err(source.error(
                    ErrorKind::Ambiguous,
                    cause,
                    format!("Pass {flag} dmy, mdy or ymd"),
                ));
            }
            source.note(format!(
                "dates were read in the one way that leaves them in order; {flag} changes that"
            ));
        }
        let dates = readings.swap_remove(0);
        // Disorder here betrays a wrong century, or a spreadsheet that swapped day and month in
        // the cells it could convert.
        if given.is_none() && (short_year || (known && open.is_some())) && !is_ordered(&dates) {
            let fault = if short_year {
                "have two-digit years"
            } else {
                "mix two forms"
            };
            return Err(source.error(
                ErrorKind::Ambiguous,
                format!("dates in {name} {fault} and are out of order, so some may be misread"),
                format!("Write them as 2024-01-31, or pass {flag} to have them sorted as they are"),
            ));
        }
        if short_year {
            source.note("two-digit years were read as 1950 to 2049");
        }
        Ok(dates)
    }

    fn add_times(&self, dates: &mut Dates, column: usize, source: &Source) -> Result<()> {
        for (date, row) in dates.iter_mut().zip(self.grid.rows(self.body.clone())) {
            let cell = row.cell(column);
            if let Some(date) = date
                .as_mut()
                .filter(|_| !is_missing(cell, &self.options.na))
            {
                *date = date.at(date::parse_clock(cell).ok_or_else(|| {
                    let cause = format!("{} is not a time of day", quote(cell));
                    source.error_at(row.line, ErrorKind::BadDate, cause, "Write it as 16:30:00")
                })?);
            }
        }
        Ok(())
    }

    fn not_a_date(&self, row: Row, column: usize, source: &Source) -> Error {
        let cell = row.cell(column);
        let in_some_order = date::parse(cell).is_some_and(|written| {
            ORDERS
                .into_iter()
                .any(|order| written.read(order).is_some())
        });
        let fault = match (in_some_order, self.options.date_order) {
            (false, _) => "is not a date",
            (true, None) => "is not in the form of the dates above it",
            (true, Some(DateOrder::Dmy)) => "is not a date with the day first",
            (true, Some(DateOrder::Mdy)) => "is not a date with the month first",
            (true, Some(DateOrder::Ymd)) => "is not a date with the year first",
        };
        let (flag, order) = (source.flag("date"), source.flag("date-order"));
        source.error_at(
            row.line,
            ErrorKind::BadDate,
            format!(
                "{} in column {} {fault}",
                quote(cell),
                quote(&self.header.names[column])
            ),
            format!(
                "Correct or remove the row, or pass {order} or {flag}. Only if the rows are one \
                 series, oldest first, pass {}",
                flag.clone().is("none")
            ),
        )
    }
}

/// Whether dates run oldest first or newest first.
pub(super) fn is_ordered(dates: &Dates) -> bool {
    let instants = dates.iter().flatten().map(|date| date.unix_nanos());
    instants.clone().is_sorted() || instants.rev().is_sorted()
}
