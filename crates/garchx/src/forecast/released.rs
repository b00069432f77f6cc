//! The first interface to forecasts, which borrows its fit.

use std::marker::PhantomData;

use super::{ForecastRequest, ForecastResult, FutureX, Step};
use crate::{Error, Fit, Note, Watch};

/// The choices of [`forecast()`].
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct ForecastOptions {
    /// The number of steps ahead: 1.
    pub horizon: usize,
    /// The tail probabilities of value at risk and expected shortfall: 0.01 and 0.05.
    pub levels: Vec<f64>,
    /// Simulated paths for steps beyond the first: 100,000.
    pub paths: usize,
    /// Their seed.
    pub seed: u64,
    /// Needed when the horizon is longer than a covariate's lag.
    pub future_x: Option<FutureX>,
}

impl Default for ForecastOptions {
    fn default() -> Self {
        let request = ForecastRequest::default();
        Self {
            horizon: request.horizon,
            levels: request.level,
            paths: request.paths,
            seed: request.seed,
            future_x: None,
        }
    }
}

/// A forecast from the end of the sample.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Forecast<'a> {
    /// The steps, nearest first.
    pub steps: Vec<Step>,
    /// What a reader should know.
    pub notes: Vec<Note>,
    pub(crate) result: ForecastResult,
    fit: PhantomData<&'a Fit<'a>>,
}

/// Forecasts the variance, and the tail of the summed return by resampling the standardised residuals.
///
/// [`FitResult::forecast`](crate::FitResult::forecast) does the same for every model.
pub fn forecast<'a>(fit: &'a Fit<'a>, options: &ForecastOptions) -> Result<Forecast<'a>, Error> {
    let request = ForecastRequest {
        horizon: options.horizon,
        level: options.levels.clone(),
        paths: options.paths,
        seed: options.seed,
        ..ForecastRequest::default()
    };
    let result = ForecastResult::new(
        fit.as_edited(),
        &request,
        options.future_x.as_ref(),
        &Watch::default(),
    )?;
    Ok(Forecast {
        steps: result.steps.clone(),
        notes: result.notes.clone(),
        result,
        fit: PhantomData,
    })
}
