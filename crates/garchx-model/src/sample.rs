//! Validated data.

/// The fewest observations that a likelihood accepts.
pub const MIN_OBSERVATIONS: usize = 20;

/// Larger values would overflow in sums of squares.
const MAX_MAGNITUDE: f64 = 1e100;

/// Why data cannot be used. Rows and covariates count from 0.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages say it")]
pub enum DataError {
    #[error("y is {value:e} at index {row}; remove the row, or rescale y to below 1e100")]
    Response { row: usize, value: f64 },
    #[error(
        "covariate {covariate} is {value:e} at index {row} after its transform, but must lie \
         between 0 and 1e100; remove the row, rescale it, or use its square or absolute value"
    )]
    Covariate {
        covariate: usize,
        row: usize,
        value: f64,
    },
    #[error("y has {expected} values but covariate {covariate} has {found}; align them first")]
    Length {
        covariate: usize,
        expected: usize,
        found: usize,
    },
    #[error(
        "only {found} observations remain after lags, and at least {MIN_OBSERVATIONS} are needed; \
         use a longer sample or a shorter lag"
    )]
    TooShort { found: usize },
    #[error(
        "the size of y does not vary (or is below 1e-50), so there is no volatility to explain; \
         check the column and its units"
    )]
    ConstantResponse,
    #[error(
        "covariate {covariate} does not vary over the rows that its lag leaves (or is below \
         1e-100); check the column, its transform and its units"
    )]
    ConstantCovariate { covariate: usize },
    #[error(
        "y is never {missing}, so there is no asymmetry to estimate; pass returns, or leave the \
         asymmetry out"
    )]
    OneSided { missing: &'static str },
}

/// How many rows back the variance reaches: the longest of the covariates' lags, and at least the 1 of
/// the last residual. Under the paper's start, this many rows only supply lags.
pub fn longest_lag(lags: impl IntoIterator<Item = usize>) -> usize {
    lags.into_iter().fold(1, usize::max)
}

/// A series `y` and any number of non-negative covariates, row by row in time order.
#[derive(Debug, Clone, PartialEq)]
pub struct Sample {
    y: Vec<f64>,
    covariates: Vec<(Vec<f64>, usize)>,
}

impl Sample {
    /// A sample without covariates.
    pub fn new(y: Vec<f64>) -> Result<Self, DataError> {
        match y
            .iter()
            .position(|value| !(0.0..MAX_MAGNITUDE).contains(&value.abs()))
        {
            Some(row) => Err(DataError::Response { row, value: y[row] }),
            None => Ok(Self {
                y,
                covariates: Vec::new(),
            }),
        }
    }

    /// Adds a covariate, already transformed (the paper's x²), whose row `t - lag` enters `h[t]`.
    pub fn with_covariate(mut self, values: Vec<f64>, lag: usize) -> Result<Self, DataError> {
        let covariate = self.covariates.len();
        if values.len() != self.y.len() {
            return Err(DataError::Length {
                covariate,
                expected: self.y.len(),
                found: values.len(),
            });
        }
        if let Some(row) = values
            .iter()
            .position(|value| !(0.0..MAX_MAGNITUDE).contains(value))
        {
            return Err(DataError::Covariate {
                covariate,
                row,
                value: values[row],
            });
        }
        self.covariates.push((values, lag));
        Ok(self)
    }

    /// The series whose volatility is modelled.
    pub fn y(&self) -> &[f64] {
        &self.y
    }

    /// Each covariate's unlagged values, and its lag.
    pub fn covariates(&self) -> impl ExactSizeIterator<Item = (&[f64], usize)> {
        self.covariates
            .iter()
            .map(|(values, lag)| (values.as_slice(), *lag))
    }

    /// The rows in `range`, which must lie within the sample.
    pub fn window(&self, range: std::ops::Range<usize>) -> Self {
        let cut = |values: &[f64]| values[range.clone()].to_vec();
        Self {
            y: cut(&self.y),
            covariates: self
                .covariates()
                .map(|(values, lag)| (cut(values), lag))
                .collect(),
        }
    }
}
