//! What to align.

use super::Transform;
use crate::date::Period;
use crate::table::Column;

/// The column whose volatility is modelled, y.
#[derive(Clone, Copy, Debug)]
pub struct Response<'a> {
    pub(super) column: Column<'a>,
    pub(super) prices: bool,
}

impl<'a> Response<'a> {
    /// A column of returns.
    pub fn new(column: Column<'a>) -> Self {
        Self {
            column,
            prices: false,
        }
    }

    /// Whether the column holds prices, of which to take 100 times the log difference.
    #[must_use]
    pub fn prices(self, prices: bool) -> Self {
        Self { prices, ..self }
    }
}

/// A column that may drive the volatility, x.
#[derive(Clone, Copy, Debug)]
pub struct Covariate<'a> {
    pub(super) column: Column<'a>,
    pub(super) prices: bool,
    pub(super) transform: Transform,
    pub(super) lag: usize,
}

impl<'a> Covariate<'a> {
    /// A column that enters squared, at lag 1.
    pub fn new(column: Column<'a>) -> Self {
        Self {
            column,
            prices: false,
            transform: Transform::default(),
            lag: 1,
        }
    }

    /// Whether the column holds prices, of which to take 100 times the log difference.
    #[must_use]
    pub fn prices(self, prices: bool) -> Self {
        Self { prices, ..self }
    }

    /// The transform, applied after any differencing.
    #[must_use]
    pub fn transform(self, transform: Transform) -> Self {
        Self { transform, ..self }
    }

    /// The lag that the model will apply, in rows. It informs the checks and shifts nothing.
    #[must_use]
    pub fn lag(self, lag: usize) -> Self {
        Self { lag, ..self }
    }
}

/// Which rows to keep, and how many must remain.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AlignOptions {
    /// The first period to keep (`--from`).
    pub from: Option<Period>,
    /// The last period to keep (`--to`).
    pub to: Option<Period>,
    /// The fewest rows accepted, after differencing. The default is 30.
    pub min_rows: usize,
}

impl Default for AlignOptions {
    fn default() -> Self {
        Self {
            from: None,
            to: None,
            min_rows: 30,
        }
    }
}
