//! The null model, and new samples from it.

use garchx_model::Stream;
use garchx_numeric::{dot, mean};
use qml_opt::Fit;

use crate::scorer::{Scorer, Tails};
use crate::{Rows, ScoreError};

/// A control is reversed only for a gain in log-likelihood beyond the fit's own precision.
const REAL_GAIN: f64 = 1e-6;

/// The model with the controls and without the tested covariates. Many tests may share one.
#[derive(Debug)]
pub struct NullModel {
    /// With each control in the direction in which it enters.
    rows: Rows,
    reversed: Vec<bool>,
    fit: Fit,
    pub(crate) scorer: Scorer,
    /// `e / sqrt(h)`, at mean square 1.
    innovations: Vec<f64>,
    /// `omega` plus the controls' terms, for each observation.
    intercepts: Vec<f64>,
    mean_variance: f64,
}

impl NullModel {
    /// Fits the model whose controls are the covariates of `rows`, with `garch` up to `pi_max`.
    ///
    /// A control is [reversed](Rows::reverse) if that raises the likelihood.
    pub fn new(mut rows: Rows, asymmetry: bool, pi_max: f64) -> Result<Self, ScoreError> {
        let mut fit = Fit::direct(&rows.likelihood(asymmetry)?, pi_max)?;
        let mut reversed = vec![false; rows.covariates.len()];
        let given = rows.covariates.clone();
        // Try each control in turn, until all have been tried against the latest choice.
        let (mut control, mut untried) = (0, reversed.len());
        while untried > 0 {
            let mut other = rows.clone();
            if reversed[control] {
                other.covariates[control].clone_from(&given[control]);
            } else {
                other.reverse(control);
            }
            let rival = Fit::direct(&other.likelihood(asymmetry)?, pi_max)?;
            if rival.log_likelihood() > fit.log_likelihood() + REAL_GAIN {
                rows = other;
                fit = rival;
                reversed[control] ^= true;
                untried = reversed.len();
            }
            untried -= 1;
            control = (control + 1) % reversed.len();
        }

        let scorer = Scorer::new(&fit, &rows.residuals, Tails::Estimated);
        let (variances, parameters) = (fit.variances(), fit.parameters());
        let standardise = |(e, h): (&f64, &f64)| e / h.sqrt();
        let mut innovations: Vec<f64> = rows.residuals[1..]
            .iter()
            .zip(&variances)
            .map(standardise)
            .collect();
        let scale = (dot(&innovations, &innovations) / innovations.len() as f64).sqrt();
        innovations.iter_mut().for_each(|z| *z /= scale);
        let intercept = |t: usize| {
            let terms = parameters.x.iter().zip(&rows.covariates);
            parameters.omega() + terms.map(|(x, values)| x * values[t]).sum::<f64>()
        };
        Ok(Self {
            scorer: scorer.ok_or(ScoreError::Degenerate)?,
            intercepts: (0..innovations.len()).map(intercept).collect(),
            innovations,
            mean_variance: mean(&variances),
            rows,
            reversed,
            fit,
        })
    }

    /// The residuals, and the controls as they enter the fit.
    pub fn rows(&self) -> &Rows {
        &self.rows
    }

    /// Whether each control enters as its largest value less itself.
    pub fn reversed(&self) -> &[bool] {
        &self.reversed
    }

    /// The Gaussian fit.
    pub fn fit(&self) -> &Fit {
        &self.fit
    }

    /// The degrees of freedom of the response; `None` for infinity.
    pub fn df(&self) -> Option<f64> {
        self.scorer.df
    }

    /// Residuals from the fitted recursion, run on shuffled innovations from the observed `e[0]`.
    pub fn resample(&self, stream: Stream) -> Vec<f64> {
        let mut e = [&self.rows.residuals[..1], &self.innovations].concat();
        let mut generator = stream.generator();
        // Fisher and Yates's shuffle of e[1..].
        for last in (2..e.len()).rev() {
            e.swap(last, 1 + (generator.uniform() * last as f64) as usize);
        }
        let parameters = self.fit.parameters();
        let garch = parameters.garch.unwrap_or(0.0);
        let arch = [
            parameters.arch,
            parameters.arch + parameters.asymmetry.unwrap_or(0.0),
        ];
        let (mut h, mut z) = (self.mean_variance, e[0] / self.mean_variance.sqrt());
        for (e, intercept) in e[1..].iter_mut().zip(&self.intercepts) {
            // With e² = h z², the square root stays out of the chain of dependent steps.
            h = intercept + (arch[usize::from(z < 0.0)] * z * z + garch) * h;
            z = *e;
            *e = h.sqrt() * z;
        }
        e
    }
}
