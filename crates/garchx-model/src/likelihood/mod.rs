//! The Gaussian quasi-likelihood of a sample, over a set of drivers.

mod fast;
mod plain;
mod theta;

use std::sync::Arc;

use garchx_numeric::simd::Width;
use garchx_numeric::{Matrix, mean};

use crate::{DataError, MIN_OBSERVATIONS, Mean, Sample, Specification, Start};
pub use theta::Theta;

/// The least `zeta`, as a share of the mean squared residual.
pub const ZETA_FLOOR: f64 = 1e-8;

/// A non-negative series that moves the variance.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Driver {
    /// The last squared residual.
    Square,
    /// The last squared residual if it was not negative, and otherwise zero.
    Up,
    /// The last squared residual if it was negative, and otherwise zero.
    Down,
    /// The sample's covariate with this index, at its lag.
    Covariate(usize),
}

/// Which derivatives to take.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Order {
    /// In all parameters but `garch`, whose entries are left at zero.
    FixedGarch,
    /// In all parameters.
    Full,
}

/// Which matrix of second derivatives to form.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Curvature {
    /// The Hessian.
    Observed,
    /// The Hessian's conditional expectation, which is never indefinite.
    Expected,
}

/// The objective `sum of log h + e²/h` (the paper's 2nQ less a constant) and its derivatives.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Evaluation {
    /// The objective.
    pub value: f64,
    /// Its gradient, in the order of [`Theta`].
    pub gradient: Vec<f64>,
    /// Its [`Curvature`].
    pub curvature: Matrix,
}

/// The data, scaled to unit mean square so that no result depends on the user's units.
#[derive(Debug)]
struct Scaled {
    /// The rows that count, less `centre`, over `scale`.
    y: Vec<f64>,
    /// The row before them, unless it is made of sample means.
    before: Option<f64>,
    centre: f64,
    scale: f64,
    /// Each covariate, lagged to match `y`, over its mean.
    covariates: Vec<Vec<f64>>,
    covariate_scales: Vec<f64>,
}

/// The quasi-likelihood of one model on one sample, as a function of [`Theta`].
#[derive(Debug, Clone)]
pub struct Likelihood {
    data: Arc<Scaled>,
    specification: Specification,
    drivers: Vec<Driver>,
    fast: Option<Arc<fast::Segments>>,
    width: Width,
}

impl Likelihood {
    /// The model with all of the sample's covariates.
    pub fn new(sample: &Sample, specification: Specification) -> Result<Self, DataError> {
        let data = Scaled::new(sample, specification)?;
        let own: &[Driver] = if specification.asymmetry {
            &[Driver::Up, Driver::Down]
        } else {
            &[Driver::Square]
        };
        let covariates = (0..data.covariates.len()).map(Driver::Covariate);
        let model = Self {
            data: Arc::new(data),
            specification,
            drivers: Vec::new(),
            fast: None,
            width: Width::default(),
        };
        Ok(model.over(own.iter().copied().chain(covariates).collect()))
    }

    /// The model with other drivers on the same rows. Covariates must be the sample's own.
    pub fn over(&self, drivers: Vec<Driver>) -> Self {
        let mut model = Self {
            drivers,
            fast: None,
            ..self.clone()
        };
        model.fast = fast::Segments::new(&model).map(Arc::new);
        model
    }

    /// The model without any covariate, on the same rows.
    pub fn without_covariates(&self) -> Self {
        let own = |driver: &Driver| !matches!(driver, Driver::Covariate(_));
        self.over(self.drivers.iter().copied().filter(own).collect())
    }

    /// The same model at another SIMD width. Every width gives the same bits.
    pub fn at_width(self, width: Width) -> Self {
        Self { width, ..self }
    }

    /// The number of observations: the last `n` rows of the sample.
    pub fn n(&self) -> usize {
        self.data.y.len()
    }

    /// The treatment of the mean and the start, as given to [`Likelihood::new`].
    pub fn specification(&self) -> Specification {
        self.specification
    }

    /// The drivers, in the order of their coefficients in [`Theta`].
    pub fn drivers(&self) -> &[Driver] {
        &self.drivers
    }

    /// A driver's value for each observation, in scaled units and at the mean that was removed.
    pub fn driver_values(&self, driver: Driver) -> Vec<f64> {
        if let Driver::Covariate(index) = driver {
            return self.data.covariates[index].clone();
        }
        let first = plain::first_driver(&self.data, driver, 0.0).value;
        let later = self.data.y[..self.n() - 1]
            .iter()
            .map(|&e| plain::own_driver(driver, e).value);
        std::iter::once(first).chain(later).collect()
    }

    /// The largest squared residual or covariate of the model, as a multiple of its mean.
    pub fn largest_value(&self) -> f64 {
        let squares = self
            .data
            .y
            .iter()
            .chain(&self.data.before)
            .map(|y| y * y)
            .fold(0.0, f64::max);
        let covariates = self.drivers.iter().filter_map(|driver| match driver {
            Driver::Covariate(index) => Some(&self.data.covariates[*index]),
            _ => None,
        });
        covariates.flatten().copied().fold(squares, f64::max)
    }

    /// The objective and its derivatives. The value is infinite where the variance overflows.
    pub fn evaluate(&self, theta: &Theta, order: Order, curvature: Curvature) -> Evaluation {
        match &self.fast {
            Some(segments) => segments.evaluate(self.width, theta, order, curvature),
            None => self.evaluate_plainly(theta, order, curvature),
        }
    }

    /// [`Likelihood::evaluate`] by the textbook recursion, which serves every specification.
    pub fn evaluate_plainly(
        &self,
        theta: &Theta,
        order: Order,
        curvature: Curvature,
    ) -> Evaluation {
        plain::evaluate(self, theta, order, curvature)
    }

    /// The sum over observations of the outer product of each one's gradient.
    pub fn outer_product(&self, theta: &Theta) -> Matrix {
        plain::outer_product(self, theta)
    }

    /// The conditional variance of each observation, in the units of the data.
    pub fn variances(&self, theta: &Theta) -> Vec<f64> {
        let unit = self.data.scale * self.data.scale;
        plain::variances(self, theta)
            .into_iter()
            .map(|h| h * unit)
            .collect()
    }

    /// Each residual over its conditional standard deviation: the estimates of `z`.
    pub fn standardised_residuals(&self, theta: &Theta) -> Vec<f64> {
        let (variances, mu) = (plain::variances(self, theta), theta.mu());
        self.data
            .y
            .iter()
            .zip(variances)
            .map(|(y, h)| (y - mu) / h.sqrt())
            .collect()
    }

    /// The Gaussian log-likelihood, in the units of the data, at a value of the objective.
    pub fn log_likelihood(&self, value: f64) -> f64 {
        let constant = libm::log(std::f64::consts::TAU) + 2.0 * libm::log(self.data.scale);
        -(value + self.n() as f64 * constant) / 2.0
    }
}

impl Scaled {
    fn new(sample: &Sample, specification: Specification) -> Result<Self, DataError> {
        let rows = sample.y();
        let longest_lag = sample.covariates().map(|(_, lag)| lag).fold(1, usize::max);
        let first = longest_lag - usize::from(specification.start == Start::Sample);
        let found = rows.len().saturating_sub(first);
        if found < MIN_OBSERVATIONS {
            return Err(DataError::TooShort { found });
        }
        let centre = if specification.mean == Mean::Zero {
            0.0
        } else {
            mean(rows)
        };
        let mut y: Vec<f64> = rows[first..].iter().map(|y| y - centre).collect();
        let scale = (y.iter().map(|e| e * e).sum::<f64>() / found as f64).sqrt();
        y.iter_mut().for_each(|e| *e /= scale);
        if scale < 1e-50 || is_flat(y.iter().map(|e| e * e)) {
            return Err(DataError::ConstantResponse);
        }
        for (missing, sign) in [("negative", -1.0), ("positive", 1.0)] {
            if specification.asymmetry && !y[..found - 1].iter().any(|e| sign * e > 0.0) {
                return Err(DataError::OneSided { missing });
            }
        }
        let (mut covariates, mut covariate_scales) = (Vec::new(), Vec::new());
        for (covariate, (values, lag)) in sample.covariates().enumerate() {
            let known = &values[first.saturating_sub(lag)..values.len() - lag];
            let scale = mean(known);
            // Under the sample start the row before the data holds the mean.
            let mut lagged = vec![1.0; found - known.len()];
            lagged.extend(known.iter().map(|value| value / scale));
            if scale < 1e-100 || is_flat(lagged.iter().copied()) {
                return Err(DataError::ConstantCovariate { covariate });
            }
            covariates.push(lagged);
            covariate_scales.push(scale);
        }
        let before =
            (specification.start == Start::Zeta).then(|| (rows[first - 1] - centre) / scale);
        Ok(Self {
            y,
            before,
            centre,
            scale,
            covariates,
            covariate_scales,
        })
    }
}

/// Whether a series with mean 1 is 1 throughout, up to rounding.
fn is_flat(mut values: impl Iterator<Item = f64>) -> bool {
    values.all(|value| (value - 1.0).abs() < 1e-9)
}
