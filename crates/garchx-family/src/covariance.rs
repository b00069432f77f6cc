//! Standard errors, or the reasons that there are none.

use garchx_numeric::{Matrix, dot};
use qml_opt::{Covariance, StandardError};

use crate::coefficients::Parameter;
use crate::likelihood::{Likelihood, Roughness};
use crate::search::Basis;

/// The covariance of the estimates, with those that are on a boundary or unidentified held.
pub(crate) struct Uncertainty {
    /// For each parameter, why it has no standard error.
    reasons: Vec<Option<StandardError>>,
    basis: Basis,
    free: Vec<usize>,
    covariance: Option<Matrix>,
}

impl Uncertainty {
    pub(crate) fn new(
        likelihood: &mut Likelihood<'_>,
        theta: &[f64],
        estimator: Covariance,
    ) -> Self {
        let [hessian, outer] = if likelihood.roughness(theta) == Roughness::Sharp {
            smoothed(likelihood, theta)
        } else {
            exact(likelihood, theta)
        };

        let layout = &likelihood.layout;
        let basis = Basis::new(layout, theta);
        let at_pi_max = layout.is_at_pi_max(theta);
        let reason = |i: usize| match layout.slots[i].parameter {
            Parameter::Garch(_) | Parameter::Power if layout.is_constant(theta) => {
                Some(StandardError::Unidentified)
            }
            Parameter::Asymmetry(_) if outer[(i, i)] == 0.0 => Some(StandardError::Unidentified),
            _ => layout
                .is_on_bound(theta, i)
                .then_some(StandardError::Boundary),
        };
        let mut reasons: Vec<_> = (0..theta.len()).map(reason).collect();
        let is_free = |&i: &usize| reasons[i].is_none() && !(at_pi_max && basis.pivot == Some(i));
        let free: Vec<usize> = (0..theta.len()).filter(is_free).collect();
        for i in layout.garch_positions().filter(|_| at_pi_max) {
            reasons[i].get_or_insert(StandardError::Boundary);
        }

        let information = basis.curvature(hessian.scaled(-1.0)).select(&free);
        let outer = basis.curvature(outer).select(&free);
        let covariance = match estimator {
            Covariance::Hessian => information.positive_inverse(),
            Covariance::OuterProduct => outer.positive_inverse(),
            _ => information
                .positive_inverse()
                .map(|inverse| outer.sandwiched(&inverse)),
        };
        Self {
            reasons,
            basis,
            free,
            covariance,
        }
    }

    /// By the delta method, for a function with this gradient that stands for the parameter at `own`.
    pub(crate) fn standard_error(&self, own: usize, gradient: Vec<f64>) -> StandardError {
        if let Some(reason) = self.reasons[own] {
            return reason;
        }
        // In units of the largest entry, since the square of one in the user's units may overflow.
        let gradient = self.basis.gradient(gradient);
        let unit = gradient
            .iter()
            .fold(0.0, |largest: f64, entry| largest.max(entry.abs()));
        let weights: Vec<f64> = self.free.iter().map(|&i| gradient[i] / unit).collect();
        match self
            .covariance
            .as_ref()
            .map(|covariance| dot(&covariance.times(&weights), &weights))
        {
            Some(variance) if variance > 0.0 && variance.is_finite() => {
                StandardError::Value(unit * variance.sqrt())
            }
            _ => StandardError::Singular,
        }
    }
}

/// The Hessian, and the outer product of the scores.
fn exact(likelihood: &mut Likelihood<'_>, theta: &[f64]) -> [Matrix; 2] {
    likelihood.value(theta);
    [likelihood.derivatives().hessian, likelihood.outer_product()]
}

/// The same where the likelihood is sharp, so that its exact derivatives in the mean are ruled by
/// the residual nearest to zero, and could make the mean look far more precise than it is.
///
/// The mean's rows of the Hessian are wide differences of the gradient. As in Powell's sandwich for
/// quantile regression, the width shrinks with `n^(-1/3)`, so that it spans ever more residuals.
fn smoothed(likelihood: &mut Likelihood<'_>, theta: &[f64]) -> [Matrix; 2] {
    let n = likelihood.sample.n() as f64;
    let moved = |i: usize, change: f64| {
        let mut moved = theta.to_vec();
        moved[i] += change;
        moved
    };
    likelihood.value(theta);
    let units = likelihood.mean_units();
    // A maximum on a kink has a residual of zero. Any other point has none nearer than about 1 / n.
    let spacing = units[0] / n;
    let is_on_kink = likelihood
        .path()
        .residuals
        .iter()
        .any(|e| e.abs() < spacing / 100.0);
    let nearby =
        Some(moved(0, spacing)).filter(|nearby| is_on_kink && likelihood.value(nearby).is_finite());
    let [mut hessian, outer] = exact(likelihood, nearby.as_deref().unwrap_or(theta));

    for (i, unit) in units.into_iter().enumerate() {
        let width = unit / libm::cbrt(n);
        let [above, below] = [width, -width].map(|change| {
            if likelihood.value(&moved(i, change)).is_finite() {
                likelihood.derivatives().gradient
            } else {
                vec![f64::NAN; theta.len()]
            }
        });
        for j in i..theta.len() {
            hessian[(i, j)] = (above[j] - below[j]) / (2.0 * width);
            hessian[(j, i)] = hessian[(i, j)];
        }
    }
    [hessian, outer]
}
