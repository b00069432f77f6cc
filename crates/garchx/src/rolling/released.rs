//! The first interface to rolling forecasts, which borrows its data and has only the paper's model.

use std::marker::PhantomData;

use garchx_render::option;

use super::{Qlike, RollingRequest, RollingResult};
use crate::{Data, Error, FitOptions, FitRequest, Note, Watch};

/// The choices of [`rolling()`].
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct RollingOptions {
    /// How many of the last rows to forecast: 250.
    pub periods: usize,
    /// Rows between refits: 20.
    pub refit_every: usize,
    /// The rows in each fit, or `None` for all earlier ones.
    pub window: Option<usize>,
    /// The model.
    pub fit: FitOptions,
}

impl Default for RollingOptions {
    fn default() -> Self {
        let request = RollingRequest::default();
        Self {
            periods: request.rolling,
            refit_every: request.refit_every,
            window: request.window,
            fit: FitOptions::default(),
        }
    }
}

/// How well the models with and without the covariates forecast the last rows.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Rolling<'a> {
    /// The variance forecast of each row, with the covariates.
    pub full: Vec<f64>,
    /// The same without them.
    pub null: Vec<f64>,
    /// The mean QLIKE loss, `ln h + e²/h`, of `full`. Lower is better.
    pub qlike_full: f64,
    /// The same of `null`.
    pub qlike_null: f64,
    /// The standard error of their difference, treating rows as uncorrelated.
    pub difference_se: f64,
    /// The number of refits that stopped short of an optimum. Their forecasts count.
    pub failed_fits: usize,
    /// What a reader should know.
    pub notes: Vec<Note>,
    pub(crate) result: RollingResult,
    data: PhantomData<&'a Data>,
}

/// Forecasts each of the last rows from earlier rows only, and scores the forecasts.
///
/// [`FitRequest::rolling`] does the same for every model, and tests the forecasts.
pub fn rolling<'a>(data: &'a Data, options: &RollingOptions) -> Result<Rolling<'a>, Error> {
    let request = RollingRequest {
        rolling: options.periods,
        refit_every: options.refit_every,
        window: options.window,
        ..RollingRequest::default()
    };
    let result =
        FitRequest::from(options.fit).rolling(data.clone(), &request, &Watch::default())?;
    let Qlike {
        full,
        null: Some(null),
        difference_se: Some(difference_se),
    } = result.qlike
    else {
        return Err(Error::options(format_args!(
            "a rolling evaluation needs an {} to compare",
            option("x")
        )));
    };
    Ok(Rolling {
        full: result.forecasts.iter().map(|row| row.full).collect(),
        null: result.forecasts.iter().filter_map(|row| row.null).collect(),
        qlike_full: full,
        qlike_null: null,
        difference_se,
        failed_fits: result.failed_fits,
        notes: result.notes.clone(),
        result,
        data: PhantomData,
    })
}
