//! Value at risk and expected shortfall of a set of returns.

use garchx_render::option;
use serde::Serialize;

use crate::Error;

/// The usual tail probabilities.
pub(crate) const LEVELS: [f64; 2] = [0.01, 0.05];

/// The paths are split into this many batches, whose spread gives the simulation error.
const BATCHES: usize = 20;

/// The tail of the summed return up to a step. Losses are positive.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Risk {
    /// The tail probability.
    pub level: f64,
    /// The loss that is reached with that probability.
    pub value_at_risk: f64,
    /// Its simulation error: zero at the first step, which uses each residual once.
    pub value_at_risk_se: f64,
    /// The mean loss within the tail.
    pub expected_shortfall: f64,
    /// Its simulation error.
    pub expected_shortfall_se: f64,
}

impl Risk {
    /// The risk of the empirical law of `returns`, which it reorders.
    pub(crate) fn exact(returns: &mut [f64], level: f64) -> Self {
        let mass = level * returns.len() as f64;
        let whole = (mass - 1e-9).max(0.0) as usize;
        let (worse, &mut edge, _) = returns.select_nth_unstable_by(whole, f64::total_cmp);
        // The return at the edge counts for what is missing from the tail's probability.
        let shortfall = (worse.iter().sum::<f64>() + (mass - whole as f64) * edge) / mass;
        Self {
            level,
            value_at_risk: -edge,
            value_at_risk_se: 0.0,
            expected_shortfall: -shortfall,
            expected_shortfall_se: 0.0,
        }
    }

    /// The risk of one return with this mean and variance, whose error is one of `errors`.
    pub(crate) fn one_step(mean: f64, variance: f64, errors: &[f64], level: f64) -> Self {
        let mut returns: Vec<f64> = errors.iter().map(|z| mean + variance.sqrt() * z).collect();
        Self::exact(&mut returns, level)
    }

    /// Refuses a level that is no tail probability.
    pub(crate) fn check_levels(levels: &[f64]) -> Result<(), Error> {
        match levels.iter().find(|&&level| !(level > 0.0 && level < 0.5)) {
            Some(level) => Err(Error::options(format_args!(
                "{} is not a tail probability above 0 and below 0.5; for 99% value at risk give 0.01",
                option("level").is(level)
            ))),
            None => Ok(()),
        }
    }

    /// The risk of simulated returns, with its simulation error.
    pub(crate) fn simulated(mut returns: Vec<f64>, level: f64) -> Self {
        let size = returns.len() / BATCHES;
        let batches: Vec<Self> = returns
            .chunks_exact_mut(size)
            .map(|batch| Self::exact(batch, level))
            .collect();
        let error = |part: fn(&Self) -> f64| {
            garchx_numeric::mean_error(&batches.iter().map(part).collect::<Vec<_>>())
        };
        Self {
            value_at_risk_se: error(|risk| risk.value_at_risk),
            expected_shortfall_se: error(|risk| risk.expected_shortfall),
            ..Self::exact(&mut returns, level)
        }
    }
}
