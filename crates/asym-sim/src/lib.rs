//! Limit laws of GARCH-X estimators and tests.
//!
//! Under *weak* identification (`sqrt(n) beta -> b`) the likelihood tends to a quadratic in the
//! coefficients for each `garch` (the paper's π), with a Gaussian score: a [`Kernel`] describes
//! it, and a [`WeakLimit`] holds draws of it. Under *strong* identification it tends to one
//! quadratic in all parameters, the [`StrongLimit`], whose least favourable case is a [`Mixture`].

mod block;
mod cone;
mod estimator;
mod execution;
mod gaussian;
mod kernel;
mod mixture;
mod population;
pub mod size;
mod strong;
mod weak;

pub use cone::{Cone, Constraint};
pub use estimator::Estimate;
pub use execution::Execution;
pub use kernel::{Kernel, Local};
pub use mixture::Mixture;
pub use population::Population;
pub use strong::{StrongDraw, StrongLimit};
pub use weak::{Law, Statistic, Statistics, WeakLimit};
