//! Why there is no score test.

use garchx_model::DataError;
use qml_opt::FitError;

/// Why there is no score test. Tested covariates count from 0.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages say it")]
pub enum ScoreError {
    /// The null model cannot be fitted. Its covariates are the controls.
    #[error(transparent)]
    Null(#[from] FitError),
    #[error("{found} observations are too few to allow for the null model; {needed} are needed")]
    TooShort { found: usize, needed: usize },
    #[error("covariate {0} is a linear function of the last residual and its squares")]
    ExplainedByReturns(usize),
    #[error("covariate {0} is a linear function of the controls")]
    ExplainedByControls(usize),
    #[error("covariate {0} is a linear function of the controls and the covariates before it")]
    Collinear(usize),
    #[error("the null model leaves nothing to explain")]
    Degenerate,
}

impl From<DataError> for ScoreError {
    fn from(error: DataError) -> Self {
        Self::Null(error.into())
    }
}
