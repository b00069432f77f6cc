//! Critical values and p-values for the four tests of `beta2 = 0` in a GARCH-X model.
//!
//! LR-LF, the one that holds its level, compares LR with the largest critical value over every
//! nuisance parameter that cannot be estimated. A [`NullLimit`] holds the laws to search.

mod grid;
mod limit;
mod moments;
mod options;
mod outcome;
mod strong;

pub use asym_sim::Execution;
pub use grid::Grid;
pub use limit::{CriticalValues, LeastFavourable, NullLimit, largest_quantile};
pub use moments::{Moments, plug_in_kernel};
pub use options::{DEFAULT_DRAWS, DEFAULT_SEED, Options, TestError};
pub use outcome::{Decisions, Outcome, Tests};
