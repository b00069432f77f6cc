//! Variance forecasts, and value at risk by filtered historical simulation.

use garchx_data::{Label, Table};
use garchx_model::{Parameters, Stream};
use garchx_numeric::mean;

use crate::data::Series;
use crate::notes::{Note, note};
use crate::{Data, Error, Fit, Risk};

const MAX_HORIZON: usize = 1_000;
const MAX_PATHS: usize = 1_000_000;

/// What the covariates do after the sample ends.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum FutureX {
    /// Each stays at its last value.
    Last,
    /// Each transformed covariate is at its sample mean.
    Mean,
    /// Each is zero.
    Zero,
    /// A path for each, from the row after the sample's last: before the transform, and as
    /// returns if the covariate was read as prices.
    Paths(Vec<Vec<f64>>),
}

impl FutureX {
    /// Paths from the columns of `table` that have the names of the covariates of `data`.
    pub fn from_table(table: &Table, data: &Data) -> Result<Self, Error> {
        let path = |x: &Series| {
            let only = table.columns().len() == 1 && data.x.len() == 1;
            let name = table.column(&x.name).map_or(&x.column, |_| &x.name);
            let series = table.column(if only { "1" } else { name })?.series()?;
            match (series.labels.first(), data.day(data.y.len() - 1)) {
                (Some(Label::Date(first)), Some(last)) if first.days_since_1970() <= last => {
                    Err(Error::data(format_args!(
                        "{} starts on {first}, but the sample runs to {}. Give only the rows after that.",
                        table.name(),
                        data.label(data.y.len() - 1)
                    )))
                }
                _ => Ok(series.values),
            }
        };
        data.x
            .iter()
            .map(path)
            .collect::<Result<_, _>>()
            .map(Self::Paths)
    }
}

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
        Self {
            horizon: 1,
            levels: vec![0.01, 0.05],
            paths: 100_000,
            seed: crit_values::DEFAULT_SEED,
            future_x: None,
        }
    }
}

/// One step of a forecast.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// The expected variance of this step's return.
    pub variance: f64,
    /// The transformed, lagged covariates that enter it.
    pub x: Vec<f64>,
    /// One entry for each level.
    pub risks: Vec<Risk>,
}

/// A forecast from the end of the sample.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Forecast<'a> {
    /// The steps, nearest first.
    pub steps: Vec<Step>,
    /// What a reader should know.
    pub notes: Vec<Note>,
    pub(crate) fit: &'a Fit<'a>,
    /// With no `future_x` if none was needed.
    pub(crate) options: ForecastOptions,
}

/// Forecasts the variance, and the tail of the summed return by resampling the standardised residuals.
pub fn forecast<'a>(fit: &'a Fit<'a>, options: &ForecastOptions) -> Result<Forecast<'a>, Error> {
    let ForecastOptions {
        horizon,
        ref levels,
        paths,
        seed,
        ..
    } = *options;
    if !(1..=MAX_HORIZON).contains(&horizon) || !(1_000..=MAX_PATHS).contains(&paths) {
        return Err(Error::options(format_args!(
            "give a --horizon from 1 to {MAX_HORIZON}, and --paths from 1000 to {MAX_PATHS}"
        )));
    }
    if let Some(level) = levels.iter().find(|&&level| !(level > 0.0 && level < 0.5)) {
        return Err(Error::options(format_args!(
            "--level is {level}, but is a tail probability above 0 and below 0.5; for 99% value at risk give 0.01"
        )));
    }
    let (data, parameters, residuals) =
        (fit.data, &fit.model.parameters, &fit.standardised_residuals);
    let inputs = (0..data.x.len())
        .map(|i| inputs(&data.x[i], i, options))
        .collect::<Result<Vec<_>, _>>()?;
    let at = |step: usize| inputs.iter().map(|input| input[step]).collect::<Vec<f64>>();

    let (last_variance, last_residual) = (
        fit.variances[fit.n - 1],
        data.y[data.y.len() - 1] - parameters.mu,
    );
    let mut expected = parameters.next_variance(last_variance, last_residual, &at(0));
    let mut simulated = vec![
        Path {
            variance: last_variance,
            residual: last_residual,
            total: 0.0
        };
        paths
    ];
    let (mut generator, mut steps) = (Stream::new(seed).generator(), Vec::new());
    for step in 0..horizon {
        let x = at(step);
        for path in &mut simulated {
            path.advance(
                parameters,
                &x,
                residuals[(generator.uniform() * fit.n as f64) as usize],
            );
        }
        let risks = if step == 0 {
            let mut returns: Vec<f64> = residuals
                .iter()
                .map(|z| parameters.mu + expected.sqrt() * z)
                .collect();
            levels
                .iter()
                .map(|&level| Risk::exact(&mut returns, level))
                .collect()
        } else {
            // A rise and a fall of one standard deviation, equally likely, have the right means.
            expected = mean(
                &[1.0, -1.0]
                    .map(|sign| parameters.next_variance(expected, sign * expected.sqrt(), &x)),
            );
            levels
                .iter()
                .map(|&level| {
                    Risk::simulated(simulated.iter().map(|path| path.total).collect(), level)
                })
                .collect()
        };
        steps.push(Step {
            variance: expected,
            x,
            risks,
        });
    }

    let mut notes = fit.notes.clone();
    for (x, input) in data.x.iter().zip(&inputs) {
        if input.iter().copied().fold(0.0, f64::max) > 4.0 * x.transformed().fold(0.0, f64::max) {
            let units = if x.prices {
                "returns, not prices"
            } else {
                "the same units"
            };
            notes.push(note("future_x", format!("The future path of {} is far outside its past range. Check that it holds {units}.", x.name)));
        }
    }
    for level in levels.iter().filter(|&level| level * (fit.n as f64) < 5.0) {
        notes.push(note("thin_tail", format!("Fewer than five of the {} residuals lie in the tail of probability {level}, so its figures are rough.", fit.n)));
    }
    let future_x = options
        .future_x
        .clone()
        .filter(|_| data.x.iter().any(|x| x.lag < horizon));
    Ok(Forecast {
        steps,
        notes,
        fit,
        options: ForecastOptions {
            future_x,
            ..options.clone()
        },
    })
}

/// The transformed value of the `index`-th covariate that enters each step.
fn inputs(x: &Series, index: usize, options: &ForecastOptions) -> Result<Vec<f64>, Error> {
    let (past, needed): (Vec<f64>, usize) = (
        x.transformed().collect(),
        options.horizon.saturating_sub(x.lag),
    );
    let future = match &options.future_x {
        _ if needed == 0 => Vec::new(),
        Some(FutureX::Last) => vec![past[past.len() - 1]; needed],
        Some(FutureX::Mean) => vec![mean(&past); needed],
        Some(FutureX::Zero) => vec![0.0; needed],
        Some(FutureX::Paths(paths)) => paths
            .get(index)
            .into_iter()
            .flatten()
            .copied()
            .map(x.transformer())
            .collect(),
        None => {
            return Err(Error::options(format_args!(
                "a horizon of {} needs future values of {:?}, which enters at lag {}; give --x-future FILE, or --x-assume last, mean or zero",
                options.horizon, x.name, x.lag
            )));
        }
    };
    if future.len() < needed {
        return Err(Error::data(format_args!(
            "the future path of {:?} has {} values, but this horizon needs {needed}; add rows or lower --horizon",
            x.name,
            future.len()
        )));
    }
    if let Some(row) = future[..needed]
        .iter()
        .position(|value| !(0.0..1e100).contains(value))
    {
        return Err(Error::data(format_args!(
            "value {} of the future path of {:?} is negative or too large after its transform; correct it",
            row + 1,
            x.name
        )));
    }
    Ok(past[past.len() - x.lag..]
        .iter()
        .chain(&future)
        .copied()
        .take(options.horizon)
        .collect())
}

#[derive(Clone, Copy)]
struct Path {
    variance: f64,
    residual: f64,
    total: f64,
}

impl Path {
    fn advance(&mut self, parameters: &Parameters, x: &[f64], innovation: f64) {
        self.variance = parameters.next_variance(self.variance, self.residual, x);
        self.residual = self.variance.sqrt() * innovation;
        self.total += parameters.mu + self.residual;
    }
}
