//! The test of covariates in the variance.
//!
//! A [`TestRequest`] and data make a [`Trial`]: the fits and the statistics. Simulation turns it into
//! a decision, and the [`checks`] then look for reasons to doubt that.

pub(crate) mod checks;
mod effect;
pub(crate) mod likelihood_ratio;
mod mean;
mod released;
pub(crate) mod request;
mod result;
pub(crate) mod score;
mod trial;

pub use effect::{Effect, Size};
pub(crate) use mean::MeanFit;
pub use released::{Test, TestOptions, test};
pub use request::{Direction, Method, TestRequest};
pub use result::TestResult;
pub use score::{Placebo, ScoreOutcome};
pub(crate) use trial::Trial;
