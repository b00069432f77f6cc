//! Why a model cannot be fitted.

use garchx_model::DataError;

use crate::Parameter;

/// Why there is no fit. Rows, covariates and regressors count from 0.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[allow(missing_docs, reason = "the messages say it")]
pub enum FitError {
    /// A fault that the paper's model can have too.
    #[error(transparent)]
    Classic(#[from] qml_opt::FitError),
    #[error("a model has 1 to 5 ARCH lags and 0 to 5 GARCH lags")]
    Lags,
    #[error("covariate {covariate} is negative at index {row}, which needs a signed model")]
    Negative { covariate: usize, row: usize },
    #[error("regressor {0} of the mean needs a finite value below 1e100 in every row")]
    Regressor(usize),
    #[error("{0:?} adds nothing to the terms of the mean before it; leave it out")]
    RedundantMean(Parameter),
    #[error("{observations} observations are too few for {parameters} parameters")]
    TooManyParameters {
        parameters: usize,
        observations: usize,
    },
    #[error("the likelihood overflows wherever the search starts; look for extreme values")]
    Overflow,
    #[error("cancelled")]
    Cancelled,
}

impl From<DataError> for FitError {
    fn from(error: DataError) -> Self {
        Self::Classic(error.into())
    }
}
