//! The choices that a test takes, and their limits.

use asym_sim::Execution;
use asym_sim::size::critical_rank;
use garchx_model::Stream;

use crate::{Grid, Moments};

/// Enough for a p-value of 0.05 to have a standard error of 0.001.
pub const DEFAULT_DRAWS: usize = 50_000;

/// The seed when none is given, so that a result can be repeated.
pub const DEFAULT_SEED: u64 = 2210;

/// The draws are held in memory: this many values take 2.4 GB.
const MAX_VALUES: usize = 300_000_000;

/// The most values in either list of a custom grid.
const MAX_GRID: usize = 200;

/// How to simulate critical values.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Options {
    /// The level, above 0 and below 1/2.
    pub alpha: f64,
    /// The number of draws of the limit (the paper's J).
    pub draws: usize,
    /// Where the draws come from.
    pub stream: Stream,
    /// How the limit's moments are estimated.
    pub moments: Moments,
    /// Where the least favourable point is sought.
    pub grid: Grid,
    /// Threads and SIMD width.
    pub execution: Execution,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            alpha: 0.05,
            draws: DEFAULT_DRAWS,
            stream: Stream::new(DEFAULT_SEED),
            moments: Moments::default(),
            grid: Grid::default(),
            execution: Execution::default(),
        }
    }
}

/// Why a test cannot be run as asked.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages say it")]
pub enum TestError {
    #[error("alpha is {0}, but must be above 0 and below 0.5; for a 5% test give 0.05")]
    Alpha(f64),
    #[error(
        "{draws} draws can never reject at this alpha; use at least {needed}, and far more for precision"
    )]
    TooFewDraws { draws: usize, needed: usize },
    #[error(
        "{draws} draws would take over 2.4 GB on this grid; use at most {limit}, or a coarser grid"
    )]
    TooManyDraws { draws: usize, limit: usize },
    #[error(
        "a grid needs 1 to {MAX_GRID} ascending values of pi from 0 to below 1, and as many of b1 from 0 to 10,000"
    )]
    Grid,
    #[error(
        "the paper's moments are closed forms for the symmetric model, and it has none with asymmetry; use sample moments"
    )]
    PaperMomentsWithAsymmetry,
    #[error(
        "the test is proved valid for exactly one covariate, but the model has {0}; test them one at a time"
    )]
    Covariates(usize),
    #[error(
        "the test is defined for the start h = zeta and a zero or removed mean; fit the model that way"
    )]
    Specification,
}

impl Options {
    /// The most draws that are accepted on this grid.
    pub fn max_draws(&self, pi_max: f64, asymmetry: bool) -> usize {
        MAX_VALUES / (self.grid.garch(pi_max).len() * (2 + usize::from(asymmetry)))
    }

    /// Refuses options that cannot work, before any data are needed.
    pub fn validate(&self, pi_max: f64, asymmetry: bool) -> Result<(), TestError> {
        let Self { alpha, draws, .. } = *self;
        if !(alpha > 0.0 && alpha < 0.5) {
            return Err(TestError::Alpha(alpha));
        }
        if let Grid::Custom { pi, b1 } = &self.grid {
            let is_valid = |values: &[f64], end: f64| {
                (1..=MAX_GRID).contains(&values.len())
                    && values.is_sorted_by(|a, b| a < b)
                    && values.iter().all(|value| (0.0..end).contains(value))
            };
            if !(is_valid(pi, 1.0) && is_valid(b1, 1e4_f64.next_up())) {
                return Err(TestError::Grid);
            }
        }
        let limit = self.max_draws(pi_max, asymmetry);
        if draws > limit {
            return Err(TestError::TooManyDraws { draws, limit });
        }
        if critical_rank(draws, alpha) == 0 {
            return Err(TestError::TooFewDraws {
                draws,
                needed: (1.0 / alpha).ceil() as usize,
            });
        }
        if asymmetry && self.moments == Moments::Paper {
            return Err(TestError::PaperMomentsWithAsymmetry);
        }
        Ok(())
    }
}
