//! A column of a table.

use std::fmt;

use super::{Table, values};
use crate::date::{Date, Label};
use crate::error::{Error, ErrorKind, Result, quote};
use crate::parse::Kind;

/// A column of a [`Table`]. Its numbers are parsed on first use and then kept.
#[derive(Clone, Copy)]
pub struct Column<'a> {
    pub(crate) table: &'a Table,
    pub(super) index: usize,
    pub(super) name: &'a str,
}

/// The numbers of one column, oldest first.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Series {
    /// The column's name.
    pub name: String,
    /// The values, all finite.
    pub values: Vec<f64>,
    /// The date or line of each value.
    pub labels: Vec<Label>,
}

impl<'a> Column<'a> {
    /// The name as the file spells it, or "column 3" where it has none.
    pub fn name(&self) -> &'a str {
        self.name
    }

    /// The 1-based position.
    pub fn position(&self) -> usize {
        self.index + 1
    }

    /// Whether the column holds mostly numbers and is not the date. It may still have a bad cell.
    pub fn is_numeric(&self) -> bool {
        let table = self.table;
        let kinds = table
            .grid
            .rows(table.body.clone())
            .map(|row| Kind::of(row.cell(self.index), &table.na));
        let filled = kinds.filter(|&kind| kind != Kind::Missing).take(100);
        let (numbers, all) = filled.fold((0, 0), |(n, all), kind| {
            (n + usize::from(kind == Kind::Number), all + 1)
        });
        !self.is_date() && numbers > 0 && 2 * numbers >= all
    }

    /// The numbers as they stand, however few or constant: a future path of a covariate, say.
    ///
    /// # Errors
    ///
    /// A bad cell, a duplicate date, or a missing value before the last one present, as dropping
    /// it would shift the rest of the path.
    pub fn series(&self) -> Result<Series> {
        let (table, values) = (self.table, self.values()?);
        let end = values
            .iter()
            .rposition(|value| !value.is_nan())
            .map_or(1, |last| last + 1);
        if let Some(gap) = values[..end].iter().position(|value| value.is_nan()) {
            return Err(self.error_at(
                gap,
                ErrorKind::BadNumber,
                "has no value",
                "Fill it in or remove the row",
            ));
        }
        table.check_distinct(0..end, Date::instant)?;
        Ok(Series {
            name: self.name.to_owned(),
            values: values[..end].to_vec(),
            labels: (0..end).map(|position| table.label(position)).collect(),
        })
    }

    fn is_date(&self) -> bool {
        self.table
            .timeline
            .as_ref()
            .is_some_and(|timeline| timeline.column == self.index)
    }

    /// One value for each position of the table, NaN where missing.
    pub(crate) fn values(&self) -> Result<&'a [f64]> {
        if self.is_date() {
            let remedy = format!(
                "Choose another column, or pass {} none",
                self.table.source.flag("date")
            );
            return Err(self.error(ErrorKind::BadNumber, "holds the dates", &remedy));
        }
        let parsed =
            self.table.values[self.index].get_or_init(|| values::read(self.table, self.index));
        parsed.as_deref().map_err(Error::clone)
    }

    pub(crate) fn error(&self, kind: ErrorKind, fault: &str, remedy: &str) -> Error {
        self.table
            .source
            .error(kind, format!("column {} {fault}", quote(self.name)), remedy)
    }

    pub(crate) fn error_at(
        &self,
        position: usize,
        kind: ErrorKind,
        fault: &str,
        remedy: &str,
    ) -> Error {
        let when = match self.table.label(position) {
            Label::Date(date) => format!(" on {date}"),
            Label::Line(_) => String::new(),
        };
        let cause = format!("column {} {fault}{when}", quote(self.name));
        self.table
            .source
            .error_at(self.table.row(position).line, kind, cause, remedy)
    }

    pub(crate) fn remark(&self, text: &str) -> String {
        self.table
            .source
            .remark(format!("column {} {text}", quote(self.name)))
    }
}

impl fmt::Debug for Column<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Column")
            .field("table", &self.table.name())
            .field("name", &self.name)
            .finish()
    }
}
