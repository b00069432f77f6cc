//! The aligned series and the account of their rows.

use std::fmt;

use super::Transform;
use crate::date::Label;

/// Finite series of one length, oldest first, with no lag applied.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Aligned {
    /// The name of the column of y.
    pub y_name: String,
    /// Whether y was differenced from prices.
    pub y_prices: bool,
    /// The returns.
    pub y: Vec<f64>,
    /// The covariates, in the order given.
    pub x: Vec<AlignedCovariate>,
    /// The date or line of each row. A return has the label of its later price.
    pub labels: Vec<Label>,
    /// What became of the rows of each table, that of y first.
    pub rows: Vec<RowAccount>,
    /// What was assumed or looks doubtful, each a sentence. Includes the tables' own notes.
    pub notes: Vec<String>,
}

/// One covariate of [`Aligned`].
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct AlignedCovariate {
    /// The name of the column.
    pub name: String,
    /// Whether it was differenced from prices.
    pub prices: bool,
    /// The function from `raw` to `transformed`.
    pub transform: Transform,
    /// The lag that the model is to apply.
    pub lag: usize,
    /// The values after any differencing.
    pub raw: Vec<f64>,
    /// The transformed values, none negative.
    pub transformed: Vec<f64>,
}

impl Aligned {
    /// The first pair that the model sees of y and the covariate at this index, such as
    /// "Close return of 2010-01-07 on VIX of 2010-01-06".
    pub fn pairing(&self, covariate: usize) -> Option<String> {
        let x = self.x.get(covariate)?;
        // The first row only starts the recursion.
        let row = self.x.iter().map(|x| x.lag).fold(1, usize::max);
        let describe = |name: &str, prices: bool, row: usize| {
            let suffix = if prices { " return" } else { "" };
            Some(format!("{name}{suffix} of {}", self.labels.get(row)?))
        };
        let y = describe(&self.y_name, self.y_prices, row)?;
        Some(format!(
            "{y} on {}",
            describe(&x.name, x.prices, row - x.lag)?
        ))
    }
}

/// What became of the rows of one table. Displays as one line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RowAccount {
    /// The table's name.
    pub file: String,
    /// The rows of data: those used and those dropped.
    pub read: usize,
    /// The rows in the aligned series.
    pub used: usize,
    /// Each reason that applied, with its count. A row counts under the first that applies.
    pub dropped: Vec<(DropReason, usize)>,
}

/// Why a row is not in the aligned series. Displays as a phrase to follow a count.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DropReason {
    /// Its date is missing.
    NoDate,
    /// It is before `from` or after `to`.
    OutOfRange,
    /// Another table lacks its date.
    Unmatched,
    /// It has no value in the column of this name.
    Missing(String),
    /// It holds the first price, which has no return.
    FirstPrice,
}

impl RowAccount {
    pub(super) fn drop_rows(&mut self, reason: DropReason, count: usize) {
        if count > 0 {
            self.used -= count;
            self.dropped.push((reason, count));
        }
    }
}

impl fmt::Display for RowAccount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {} of {} rows used", self.file, self.used, self.read)?;
        for (index, (reason, count)) in self.dropped.iter().enumerate() {
            let lead = if index == 0 { "; dropped" } else { "," };
            write!(f, "{lead} {count} {reason}")?;
        }
        Ok(())
    }
}

impl fmt::Display for DropReason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NoDate => f.write_str("with no date"),
            Self::OutOfRange => f.write_str("outside the date range"),
            Self::Unmatched => f.write_str("with no match in the other file"),
            Self::Missing(column) => write!(f, "with {column} missing"),
            Self::FirstPrice => f.write_str("with no earlier price"),
        }
    }
}
