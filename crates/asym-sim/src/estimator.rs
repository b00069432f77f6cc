//! The limits of the score and of the estimator under weak identification.

use garchx_model::Stream;
use garchx_numeric::{Matrix, dot};

use crate::gaussian::exact_draws;
use crate::{Cone, Constraint, Local, Population};

/// One draw of the estimator's limit, with the statistics that go with it.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Estimate {
    /// The limit of `sqrt(n)` times the estimates of β₁ and β₂.
    pub beta: [f64; 2],
    /// The limit of `sqrt(n)` times the error in ζ.
    pub zeta: f64,
    /// The limit of the estimate of π; `None` where both of `beta` are zero.
    pub garch: Option<f64>,
    /// The limit of LR†.
    pub lr_dagger: f64,
    /// The limit of LR.
    pub lr: f64,
}

impl Population {
    /// `count` draws of the paper's G, each with a row (β₁, β₂, ζ) for every point of the grid.
    pub fn scores(&self, count: usize, stream: Stream) -> Vec<Matrix> {
        let restore = |draw: Vec<f64>| {
            // Concentrating took the score of ζ, times each driver's mean, out of the others.
            let level = draw[self.means.len()];
            Matrix::from_fn(self.grid.len(), 3, |at, j| {
                if j < 2 {
                    draw[2 * at + j] + self.means[2 * at + j] * level
                } else {
                    level
                }
            })
        };
        exact_draws(&self.covariance, count, stream)
            .map(restore)
            .collect()
    }
    /// `count` draws of the limits of ψ̂ and π̂, where π̂ maximises `λ'Hλ` over the grid.
    ///
    /// One stream gives every `local` the same draws of `G`.
    pub fn estimates(&self, local: &Local, count: usize, stream: Stream) -> Vec<Estimate> {
        let kernel = self.kernel();
        let cones = |last| -> Vec<Cone> {
            let cone = |i| Cone::new(&kernel.information(i), &[Constraint::NonNegative, last]);
            (0..self.grid.len()).map(cone).collect()
        };
        let (full, null, drift) = (
            cones(Constraint::NonNegative),
            cones(Constraint::Zero),
            kernel.drift(local),
        );
        let means = |at: usize| &self.means[2 * at..2 * at + 2];
        let true_terms = means(local.garch).iter().zip(&local.b);
        let true_level: f64 = true_terms.map(|(mean, b)| mean * b).sum();
        exact_draws(&self.covariance, count, stream)
            .map(|mut scores| {
                scores
                    .iter_mut()
                    .zip(&drift)
                    .for_each(|(score, drift)| *score += drift);
                let best = |cones: &[Cone]| {
                    let values = cones
                        .iter()
                        .zip(scores.chunks(2))
                        .map(|(cone, s)| cone.value(s));
                    values.enumerate().fold(
                        (0, 0.0),
                        |best, next| if next.1 > best.1 { next } else { best },
                    )
                };
                let (at, lr_dagger) = best(&full);
                let beta = full[at].solution(&scores[2 * at..2 * at + 2]);
                // The level absorbs what the true drivers add and the fitted ones do not.
                let zeta = 2.0 * scores[drift.len()] + true_level - dot(means(at), &beta);
                let garch = (lr_dagger > 0.0).then(|| self.grid[at]);
                Estimate {
                    beta: [beta[0], beta[1]],
                    zeta,
                    garch,
                    lr_dagger,
                    lr: lr_dagger - best(&null).1,
                }
            })
            .collect()
    }
}
