//! The likelihood-ratio statistics.

use garchx_model::{Driver, Likelihood};

use crate::Stop;
use crate::fit::{Fit, FitError, check};

/// A statistic below this is rounding error, and is zero.
const NEGLIGIBLE: f64 = 1e-8;

/// Three nested fits and the rescaled statistics that compare them.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Statistics {
    /// The model with the covariates.
    pub full: Fit,
    /// The model without them (β₂ = 0).
    pub null: Fit,
    /// The model with no driver at all (β = 0).
    pub constant: Fit,
    /// ĉ at `null`.
    pub c: f64,
    /// ĉ at `constant` (the paper's ĉ†).
    pub c_dagger: f64,
    /// `full` against `null`, over `c`.
    pub lr: f64,
    /// `full` against `constant`, over `c_dagger` (the paper's LR†).
    pub lr_dagger: f64,
}

impl Statistics {
    /// Fits `model` and its two restrictions with `garch` in `[0, pi_max]`.
    pub fn new(model: &Likelihood, pi_max: f64) -> Result<Self, FitError> {
        check(model, pi_max)?;
        let constant = Fit::no_worse_than(&model.over(Vec::new()), 0.0, []);
        let null = Fit::no_worse_than(&model.without_covariates(), pi_max, [&constant]);
        Ok(Self::above(model, null, constant))
    }

    /// The statistics of `model`, reusing the restricted fits of these ones.
    ///
    /// `model` must differ from the model of these statistics only in its covariates' values.
    pub fn with_other_covariates(&self, model: &Likelihood) -> Result<Self, FitError> {
        check(model, self.null.pi_max())?;
        let constant = self.constant.moved_to(model.over(Vec::new()));
        let null = self.null.moved_to(model.without_covariates());
        Ok(Self::above(model, null, constant))
    }

    fn above(model: &Likelihood, null: Fit, constant: Fit) -> Self {
        let full = Fit::no_worse_than(model, null.pi_max(), [&null]);
        let (c, c_dagger) = (null.c_hat(), constant.c_hat());
        let (lr, lr_dagger) = (ratio(&full, &null, c), ratio(&full, &constant, c_dagger));
        Self {
            full,
            null,
            constant,
            c,
            c_dagger,
            lr,
            lr_dagger,
        }
    }

    /// Whether both fits behind LR reached an optimum.
    pub fn converged(&self) -> bool {
        self.full.stop() == Stop::Converged && self.null.stop() == Stop::Converged
    }

    /// The rescaled likelihood ratio of an asymmetric null model against this one, which is about
    /// chi-square with one degree of freedom if the truth is symmetric GARCH.
    pub fn asymmetry_lr(&self) -> f64 {
        let model = self.null.model().over(vec![Driver::Up, Driver::Down]);
        ratio(
            &Fit::no_worse_than(&model, self.null.pi_max(), [&self.null]),
            &self.null,
            self.c,
        )
    }
}

fn ratio(larger: &Fit, nested: &Fit, c: f64) -> f64 {
    let statistic = larger.gain_over(nested) / c;
    if statistic >= NEGLIGIBLE {
        statistic
    } else {
        0.0
    }
}
