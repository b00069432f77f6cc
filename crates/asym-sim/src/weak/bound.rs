//! An upper bound on LR that holds for many drifts at once, and so rules most draws out.
//!
//! LR is at most the largest gain, over the grid, of the full model on the null model. At the
//! null optimum let `g` be the tested driver's gradient. The other gradients cannot help, so the
//! gain is at most `max(g, 0)² / v`, with `v` the tested driver's information once the others are
//! concentrated out. And `g` is the residual of its score on the set `F` of drivers that the null
//! optimum uses, which is linear in the scores. `F` depends on the draw, so every `F` is tried,
//! except where a larger set has non-negative weights on its extra drivers: their gradients are
//! at most zero, so that set's residual is at least as large.

use garchx_numeric::{Matrix, dot};

use super::lanes::MAX_DRIVERS;
use crate::cone::{face, members};

/// With less information of its own than this, rounding in LR could exceed [`SLACK`].
const LEAST_INFORMATION: f64 = 1e-6;

/// How far below the threshold's root a draw still passes.
const SLACK: f64 = 1e-4;

/// A draw passes if `weights * (its scores from row on) + offset >= 0` for any screen.
#[derive(Debug, Clone, Copy)]
pub(super) struct Screen {
    pub(super) row: usize,
    pub(super) weights: [f64; MAX_DRIVERS],
    pub(super) offset: f64,
}

/// The residuals whose largest, squared, bounds LR.
#[derive(Debug)]
pub(super) struct Bound(Vec<Screen>);

impl Bound {
    /// `None` unless every information matrix is safely positive definite.
    pub(super) fn new(correlations: &[Matrix]) -> Option<Self> {
        let mut residuals = Vec::new();
        for (i, correlation) in correlations.iter().enumerate() {
            let (inverse, tested) = (correlation.positive_inverse()?, correlation.rows() - 1);
            if (0..=tested).any(|j| inverse[(j, j)] * LEAST_INFORMATION > 1.0) {
                return None;
            }
            let scale = inverse[(tested, tested)].sqrt();
            let regressions: Vec<Vec<f64>> = (0..1 << tested)
                .map(|set| face(correlation, set).times(correlation.row(tested)))
                .collect();
            for (set, regression) in regressions.iter().enumerate() {
                let covers = |(larger, weights): (usize, &Vec<f64>)| {
                    larger != set
                        && larger & set == set
                        && members(larger & !set).iter().all(|&j| weights[j] >= 0.0)
                };
                if !regressions.iter().enumerate().any(covers) {
                    let mut weights = [0.0; MAX_DRIVERS];
                    weights
                        .iter_mut()
                        .zip(regression)
                        .for_each(|(weight, r)| *weight = -scale * r);
                    weights[tested] = scale;
                    residuals.push(Screen {
                        row: i * (tested + 1),
                        weights,
                        offset: 0.0,
                    });
                }
            }
        }
        Some(Self(residuals))
    }

    /// The screens that a draw must pass to reach a positive threshold under any of the drifts.
    pub(super) fn screens(&self, drifts: &[Vec<f64>], threshold: f64) -> Option<Vec<Screen>> {
        let screen = |residual: &Screen| {
            let shifts = drifts
                .iter()
                .map(|drift| dot(&residual.weights, &drift[residual.row..]));
            Screen {
                offset: shifts.fold(f64::MIN, f64::max) + SLACK - threshold.sqrt(),
                ..*residual
            }
        };
        (threshold > 0.0).then(|| self.0.iter().map(screen).collect())
    }
}
