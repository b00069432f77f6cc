//! One-step forecasts out of sample, with and without the covariates.

use std::ops::Range;

use garchx_model::{Likelihood, Sample};
use garchx_numeric::{mean, mean_error};
use qml_opt::Stop;
use rayon::prelude::*;

use crate::notes::{self, Note};
use crate::{Data, Error, FitOptions};

/// The fewest rows for a fit whose forecasts are worth scoring.
const MIN_WINDOW: usize = 100;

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
        Self {
            periods: 250,
            refit_every: 20,
            window: None,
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
    pub(crate) data: &'a Data,
    pub(crate) options: RollingOptions,
}

/// One model's forecasts between two refits.
struct Stretch {
    variances: Vec<f64>,
    mu: f64,
    failed: bool,
}

/// Forecasts each of the last rows from earlier rows only, and scores the forecasts.
pub fn rolling<'a>(data: &'a Data, options: &RollingOptions) -> Result<Rolling<'a>, Error> {
    let RollingOptions {
        periods,
        refit_every,
        window,
        fit,
    } = *options;
    if data.x.is_empty()
        || periods < 2
        || refit_every == 0
        || window.is_some_and(|rows| rows < MIN_WINDOW)
    {
        return Err(Error::options(format_args!(
            "a rolling evaluation needs an --x to compare, --rolling of 2 or more, --refit-every of 1 or more, and a --window of {MIN_WINDOW} or more"
        )));
    }
    let (rows, needed) = (data.y.len(), window.unwrap_or(MIN_WINDOW));
    if rows < periods.saturating_add(needed) {
        return Err(Error::data(format_args!(
            "forecasting {periods} rows needs {needed} before them, but there are {rows} in all; lower --rolling or --window"
        )));
    }
    let (sample, specification, first) = (data.sample()?, fit.specification(data)?, rows - periods);
    let refit = |origin: usize| {
        let past = sample.window(window.map_or(0, |rows| origin - rows)..origin);
        let ahead = origin..origin.saturating_add(refit_every).min(rows);
        let run = |model: &Likelihood| {
            qml_opt::Fit::new(model, fit.pi_max)
                .map(|fit| carry_forward(&fit, &sample, ahead.clone()))
        };
        let both = Likelihood::new(&past, specification)
            .map_err(Into::into)
            .and_then(|model| Ok([run(&model)?, run(&model.without_covariates())?]));
        both.map_err(|error| data.explain(error)).map_err(|error| {
            Error::new(
                error.kind(),
                format_args!("in the rows up to {}: {error}", data.label(origin - 1)),
            )
        })
    };
    let stretches: Vec<Result<[Stretch; 2], Error>> = (first..rows)
        .into_par_iter()
        .step_by(refit_every)
        .map(refit)
        .collect();
    let stretches = stretches.into_iter().collect::<Result<Vec<_>, _>>()?;

    let [full, null]: [Vec<f64>; 2] = [0, 1].map(|model| {
        stretches
            .iter()
            .flat_map(|both| both[model].variances.clone())
            .collect()
    });
    // Both are scored on the same residuals: those of the model without covariates.
    let square = |i: usize| (data.y[first + i] - stretches[i / refit_every][1].mu).powi(2);
    let losses = [&full, &null].map(|h| {
        (0..periods)
            .map(|i| h[i].ln() + square(i) / h[i])
            .collect::<Vec<f64>>()
    });
    let differences: Vec<f64> = losses[0]
        .iter()
        .zip(&losses[1])
        .map(|(full, null)| full - null)
        .collect();
    Ok(Rolling {
        qlike_full: mean(&losses[0]),
        qlike_null: mean(&losses[1]),
        difference_se: mean_error(&differences),
        failed_fits: stretches
            .iter()
            .flatten()
            .filter(|stretch| stretch.failed)
            .count(),
        full,
        null,
        notes: notes::on_data(data, fit.mean),
        data,
        options: *options,
    })
}

/// Runs a fit that ends just before `rows` through them, one step ahead at a time.
fn carry_forward(fit: &qml_opt::Fit, sample: &Sample, rows: Range<usize>) -> Stretch {
    let (parameters, mut variance) = (fit.parameters(), fit.variances()[fit.model().n() - 1]);
    let step = |t: usize| {
        let x: Vec<f64> = sample
            .covariates()
            .map(|(values, lag)| values[t - lag])
            .collect();
        variance = parameters.next_variance(variance, sample.y()[t - 1] - parameters.mu, &x);
        variance
    };
    Stretch {
        variances: rows.map(step).collect(),
        mu: parameters.mu,
        failed: fit.stop() != Stop::Converged,
    }
}
