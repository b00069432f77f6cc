//! Tables from columns in memory.

use std::collections::HashSet;
use std::sync::OnceLock;

use super::dates::Dates;
use super::header::Header;
use super::values::Values;
use super::{Column, Content, Table, Timeline};
use crate::date::Date;
use crate::error::{ErrorKind, Result, quote};
use crate::frequency::Frequency;
use crate::limits::MAX_ROWS;
use crate::options::Role;
use crate::remark::{self, Remark};
use crate::source::Source;

/// What identifies the rows of a table, and joins them to those of another.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Index {
    /// Nothing: the rows are oldest first, and join those of a table from memory of equal length.
    #[default]
    Position,
    /// Distinct labels. They join rows but do not order them, as reversing a table reverses them.
    Integers(Vec<i64>),
    /// Days or instants in any order, with `None` for a row to leave out.
    Dates(Vec<Option<Date>>),
    /// Months, quarters or years in any order, each given by any of its days.
    Periods(Frequency, Vec<Option<Date>>),
}

impl Table {
    /// A table of named columns, with NaN for a missing value, which messages call `name`.
    ///
    /// ```
    /// use garchx_data::{Date, Index, Table};
    ///
    /// let days = vec![Date::from_ymd(2024, 1, 16), Date::from_ymd(2024, 1, 15)];
    /// let table = Table::from_columns("vix", [("Close", vec![14.0, 15.0])], Index::Dates(days))?;
    /// assert_eq!(table.column("close")?.values()?, [15.0, 14.0]);
    /// # Ok::<(), garchx_data::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// There are no rows or too many, the lengths differ, or an integer label is repeated.
    pub fn from_columns(
        name: &str,
        columns: impl IntoIterator<Item = (impl AsRef<str>, Vec<f64>)>,
        index: Index,
    ) -> Result<Self> {
        let mut source = Source::new(name, Role::Main);
        source.qualify(name);
        let (names, columns): (Vec<_>, Vec<_>) = columns.into_iter().unzip();
        let header = Header::new(names.iter());
        let rows = count_rows(&header, &columns, &index, &source)?;
        let (timeline, labels) = match index {
            Index::Position => {
                assume_order(&mut source);
                (None, None)
            }
            Index::Integers(labels) => {
                check_labels(&labels, &mut source)?;
                (None, Some(labels))
            }
            Index::Dates(dates) => (Some(timeline(&dates, None, &mut source)?), None),
            Index::Periods(period, dates) => {
                let first_day = |date: &Option<Date>| date.map(|date| period.first_day(date));
                let dates = dates.iter().map(first_day).collect();
                let period = Some(period).filter(|&period| period >= Frequency::Monthly);
                (Some(timeline(&dates, period, &mut source)?), None)
            }
        };
        let mut table = Self {
            notes: remark::plain(&source.remarks),
            content: Content::Memory { rows, labels },
            values: Vec::new(),
            source,
            header,
            timeline,
        };
        table.values = (table.columns().zip(columns))
            .map(|(column, numbers)| OnceLock::from(in_order(column, numbers)))
            .collect();
        Ok(table)
    }
}

fn count_rows(
    header: &Header,
    columns: &[Vec<f64>],
    index: &Index,
    source: &Source,
) -> Result<usize> {
    let rows = match index {
        Index::Position => columns.first().map_or(0, Vec::len),
        Index::Integers(labels) => labels.len(),
        Index::Dates(dates) | Index::Periods(_, dates) => dates.len(),
    };
    if let Some(odd) = columns.iter().position(|column| column.len() != rows) {
        let (name, length) = (quote(&header.names[odd]), columns[odd].len());
        let cause = format!("column {name} has {length} values, but there are {rows} rows");
        let remedy = "Give a value for each row, with NaN where one is missing";
        return Err(source.error(ErrorKind::Length, cause, remedy));
    }
    match rows {
        0 => Err(source.error(ErrorKind::TooFewRows, "there are no rows", "Give some data")),
        1..=MAX_ROWS => Ok(rows),
        _ => Err(source.too_large(MAX_ROWS, "rows")),
    }
}

fn assume_order(source: &mut Source) {
    // It names no table, so that several tables give one remark.
    let remark = Remark::new(
        "The data have no dates, so the first row is taken as the oldest; if it is the newest, reverse \
         the rows or give an index of dates",
    );
    source.remarks.push(remark.coded("order_assumed"));
}

fn check_labels(labels: &[i64], source: &mut Source) -> Result<()> {
    if labels.is_sorted_by(|a, b| a < b) {
        // A data frame numbers its rows in whatever order its file had.
        assume_order(source);
        return Ok(());
    }
    let mut seen = HashSet::with_capacity(labels.len());
    if let Some(label) = labels.iter().find(|&label| !seen.insert(label)) {
        let cause = format!("two rows have the label {label}");
        let remedy = "Give one series, with a label or a date for each row";
        return Err(source.error(ErrorKind::DuplicateDate, cause, remedy));
    }
    let remark = source.remark(
        "the labels do not increase, and the first row was taken as the oldest; give an index of \
         dates, or number the rows in the order of time",
    );
    source
        .remarks
        .push(remark.coded("order_assumed").undermining(true));
    Ok(())
}

fn timeline(dates: &Dates, period: Option<Frequency>, source: &mut Source) -> Result<Timeline> {
    if dates.iter().all(Option::is_none) {
        return Err(source.error(
            ErrorKind::BadDate,
            "every date is missing",
            "Check the index",
        ));
    }
    Ok(Timeline::new(Vec::new(), dates, period, source))
}

/// A column's numbers in the order of time. As in a file, an infinity spoils only its own column.
fn in_order(column: Column, given: Vec<f64>) -> Result<Values> {
    let table = column.table;
    let numbers = match &table.timeline {
        Some(timeline) => Vec::from_iter(timeline.rows.iter().map(|&row| given[row as usize])),
        None => given,
    };
    match numbers.iter().position(|number| number.is_infinite()) {
        Some(position) => Err(column.error_at(
            position,
            ErrorKind::BadNumber,
            "is infinite",
            "Correct the value, or make it NaN to drop the row",
        )),
        None => Ok(Values {
            numbers,
            remark: None,
        }),
    }
}
