//! Removes the mean of the returns by least squares, before any test.

use garchx_model::Mean;
use garchx_numeric::{Matrix, dot, mean};
use garchx_render::option;

use super::TestRequest;
use crate::{Data, Error};

/// Rows for each regressor, so that the fit cannot pass for a fall in the variance.
const ROWS_PER_REGRESSOR: usize = 10;

/// The share of the returns' variance that must be left.
const LEFT: f64 = 1e-10;

/// `e[t] = y[t] - mu - ar . y[t-1..] - mean_x . w[t]`.
#[derive(Debug, Clone, Default)]
pub(crate) struct MeanFit {
    pub(crate) mu: f64,
    pub(crate) ar: Vec<f64>,
    pub(crate) mean_x: Vec<f64>,
}

impl MeanFit {
    /// The fit, and its residuals, which end at the last row of the data.
    pub(super) fn new(data: &Data, request: &TestRequest) -> Result<(Self, Vec<f64>), Error> {
        let own = (1..=request.ar).map(|lag| (&data.y[..], lag));
        let regressors: Vec<(&[f64], usize)> = own
            .chain(data.mean_x.iter().map(|w| (&w.values[..], w.lag)))
            .collect();
        let Some(first) = regressors.iter().map(|&(_, lag)| lag).max() else {
            let mu = if request.mean == Mean::Zero {
                0.0
            } else {
                mean(&data.y)
            };
            let fit = Self {
                mu,
                ..Self::default()
            };
            return Ok((fit, data.y.iter().map(|y| y - mu).collect()));
        };
        let rows = data.y.len().saturating_sub(first);
        let (ar, mean_x) = (option("ar"), option("mean-x"));
        if rows < ROWS_PER_REGRESSOR * regressors.len() {
            return Err(Error::data(format_args!(
                "{rows} rows are too few for {} terms in the mean, each of which needs {ROWS_PER_REGRESSOR}. Use a longer sample, or fewer in {ar} and {mean_x}.",
                regressors.len()
            )));
        }

        // Centred columns need no constant, and keep the normal equations well conditioned.
        let centred = |&(values, lag): &(&[f64], usize)| {
            let lagged = &values[first - lag..][..rows];
            let centre = mean(lagged);
            (
                centre,
                lagged
                    .iter()
                    .map(|value| value - centre)
                    .collect::<Vec<f64>>(),
            )
        };
        let (centres, columns): (Vec<f64>, Vec<Vec<f64>>) = regressors.iter().map(centred).unzip();
        let (centre, mut residuals) = centred(&(&data.y, 0));
        let gram = Matrix::from_fn(columns.len(), columns.len(), |i, j| {
            dot(&columns[i], &columns[j])
        });
        let inverse = gram.positive_inverse().ok_or_else(|| {
            Error::data(format_args!(
                "the terms of the mean are collinear, or one of them is constant. Leave one out of {mean_x}, or lower {ar}."
            ))
        })?;
        let moments: Vec<f64> = columns
            .iter()
            .map(|column| dot(column, &residuals))
            .collect();
        let mut slopes = inverse.times(&moments);
        let total = dot(&residuals, &residuals);
        for (column, slope) in columns.iter().zip(&slopes) {
            residuals
                .iter_mut()
                .zip(column)
                .for_each(|(e, w)| *e -= slope * w);
        }
        if dot(&residuals, &residuals) <= LEFT * total {
            return Err(Error::data(format_args!(
                "the terms of the mean explain all of {:?}, so no volatility is left to test. Leave its copy out of {mean_x}.",
                data.name
            )));
        }
        let fit = Self {
            mu: centre - dot(&slopes, &centres),
            mean_x: slopes.split_off(request.ar),
            ar: slopes,
        };
        Ok((fit, residuals))
    }

    /// Whether it has terms beyond a constant.
    pub(crate) fn has_regressors(&self) -> bool {
        !(self.ar.is_empty() && self.mean_x.is_empty())
    }
}
