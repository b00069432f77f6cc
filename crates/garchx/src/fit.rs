//! A fitted model with its standard errors and diagnostics.

use garchx_model::{Mean, Parameters, Specification, Start};
use qml_opt::{Covariance, StandardErrors};

use crate::notes::{self, Note};
use crate::{Data, Diagnostic, Error};

/// The most covariates in one model.
const MAX_COVARIATES: usize = 20;

/// The choices of [`fit()`].
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct FitOptions {
    /// Whether falls have a coefficient of their own (GJR).
    pub asymmetry: bool,
    /// The treatment of the mean.
    pub mean: Mean,
    /// The start of the variance recursion.
    pub start: Start,
    /// The bound on `garch`: 0.99.
    pub pi_max: f64,
    /// The estimator behind the standard errors.
    pub covariance: Covariance,
}

impl Default for FitOptions {
    fn default() -> Self {
        let Specification {
            asymmetry,
            mean,
            start,
            ..
        } = Specification::default();
        Self {
            asymmetry,
            mean,
            start,
            pi_max: qml_opt::DEFAULT_PI_MAX,
            covariance: Covariance::default(),
        }
    }
}

impl FitOptions {
    pub(crate) fn specification(&self, data: &Data) -> Result<Specification, Error> {
        if data.x.len() > MAX_COVARIATES {
            return Err(Error::options(format_args!(
                "a model takes at most {MAX_COVARIATES} covariates; use `garchx screen` to choose among them"
            )));
        }
        let mut specification = Specification::default();
        (
            specification.asymmetry,
            specification.mean,
            specification.start,
        ) = (self.asymmetry, self.mean, self.start);
        Ok(specification)
    }
}

/// The estimates of one model.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Model {
    /// The estimates, in the units of the data.
    pub parameters: Parameters,
    /// The Gaussian log-likelihood, constant included.
    pub log_likelihood: f64,
}

impl Model {
    pub(crate) fn new(fit: &qml_opt::Fit) -> Self {
        Self {
            parameters: fit.parameters(),
            log_likelihood: fit.log_likelihood(),
        }
    }
}

/// A fitted model.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Fit<'a> {
    /// The number of observations: the last `n` rows of the data.
    pub n: usize,
    /// The estimates.
    pub model: Model,
    /// Their standard errors, or the reasons that there are none.
    pub standard_errors: StandardErrors,
    /// The conditional variance of each observation.
    pub variances: Vec<f64>,
    /// Each observation's residual over its conditional standard deviation.
    pub standardised_residuals: Vec<f64>,
    /// Ljung-Box on the standardised residuals.
    pub ljung_box: Diagnostic,
    /// Ljung-Box on their squares.
    pub ljung_box_squares: Diagnostic,
    /// Engle's ARCH-LM test on them.
    pub arch_lm: Diagnostic,
    /// What a reader should know.
    pub notes: Vec<Note>,
    pub(crate) data: &'a Data,
    pub(crate) options: FitOptions,
}

/// Fits GARCH(1,1) with all the covariates of `data`, by global Gaussian quasi-maximum likelihood.
pub fn fit<'a>(data: &'a Data, options: &FitOptions) -> Result<Fit<'a>, Error> {
    let likelihood = data.likelihood(options.specification(data)?)?;
    let fit =
        qml_opt::Fit::new(&likelihood, options.pi_max).map_err(|error| data.explain(error))?;
    let residuals = fit.standardised_residuals();
    let squares: Vec<f64> = residuals.iter().map(|z| z * z).collect();
    Ok(Fit {
        n: likelihood.n(),
        model: Model::new(&fit),
        standard_errors: fit.standard_errors(options.covariance),
        variances: fit.variances(),
        ljung_box: Diagnostic::ljung_box(&residuals),
        ljung_box_squares: Diagnostic::ljung_box(&squares),
        arch_lm: Diagnostic::arch_lm(&squares),
        standardised_residuals: residuals,
        notes: [
            notes::on_data(data, options.mean),
            notes::on_fit(data, &fit, "The fit"),
        ]
        .concat(),
        data,
        options: *options,
    })
}

impl Fit<'_> {
    /// The number of parameters, counting those on a boundary and a mean that was removed.
    pub fn parameter_count(&self) -> usize {
        3 + self.data.x.len()
            + usize::from(self.options.asymmetry)
            + usize::from(self.options.mean != Mean::Zero)
    }

    /// `-2 loglik + 2k`, not divided by `n`.
    pub fn aic(&self) -> f64 {
        2.0 * (self.parameter_count() as f64 - self.model.log_likelihood)
    }

    /// `-2 loglik + k ln n`, not divided by `n`.
    pub fn bic(&self) -> f64 {
        self.parameter_count() as f64 * (self.n as f64).ln() - 2.0 * self.model.log_likelihood
    }

    /// The periods in which a variance shock halves; `None` if it never does.
    pub fn half_life(&self) -> Option<f64> {
        let persistence = self.model.parameters.persistence();
        (persistence < 1.0).then(|| 0.5_f64.ln() / persistence.ln())
    }
}
