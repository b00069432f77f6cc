//! The GARCH-X model: validated data, the quasi-likelihood and its derivatives, and simulation.
//!
//! With `e = y - mu` and non-negative *drivers* `d` (squared residuals and covariates),
//!
//! ```text
//! h[t] = zeta (1 - garch) + sum of coefficient[j] d[j][t] + garch h[t-1]
//! ```
//!
//! Every model, restricted or not, is this one [`Likelihood`] over some set of drivers.

mod covariate;
mod innovations;
mod likelihood;
mod normals;
mod parameters;
mod process;
mod sample;
mod stream;

pub use covariate::Covariate;
pub use innovations::Innovations;
pub use likelihood::{Curvature, Driver, Evaluation, Likelihood, Order, Theta, ZETA_FLOOR};
pub use normals::Normals;
pub use parameters::{Mean, Parameters, Specification, Start};
pub use process::{Extension, Process, ProcessError, Simulated, VarianceBreak};
pub use sample::{DataError, MIN_OBSERVATIONS, Sample, longest_lag};
pub use stream::{Generator, Stream};
