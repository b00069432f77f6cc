//! Upper bounds on LR that hold for many drifts at once, and so rule most draws out.
//!
//! LR is at most the largest gain, over the grid, of the full model on the null model. At each
//! point of the grid that gain is at most the square of a linear function of the scores, in one of
//! two ways.
//!
//! **Residuals.** At the null optimum let `g` be the tested driver's gradient. The other gradients
//! cannot help, so the gain is at most `max(g, 0)² / v`, with `v` the tested driver's information
//! once the others are concentrated out. And `g` is the residual of its score on the set `F` of
//! drivers that the null optimum uses. `F` depends on the draw, so every `F` is tried, except where
//! a larger set has non-negative weights on its extra drivers: their gradients are at most zero,
//! so that set's residual is at least as large.
//!
//! **Its own score.** If the tested driver is negatively correlated with no other, it gains at
//! most what it would gain alone. This is looser, but survives a singular or indefinite matrix.

use garchx_numeric::{Matrix, dot};

use super::value::MAX_DRIVERS;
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
    /// The standard deviation of the weighted scores.
    deviation: f64,
}

/// For each point of the grid, each way to bound the gain: by the largest of some functions.
#[derive(Debug)]
pub(super) struct Bound(Vec<Vec<Vec<Screen>>>);

impl Bound {
    /// The bounds for information matrices with a unit diagonal and scores with this covariance.
    pub(super) fn new(correlations: &[Matrix], covariance: &Matrix) -> Self {
        let ways = |(i, correlation): (usize, &Matrix)| {
            let (drivers, row) = (correlation.rows(), i * correlation.rows());
            let screen = |weights: [f64; MAX_DRIVERS]| {
                let variance: f64 = (0..drivers)
                    .map(|j| {
                        weights[j]
                            * dot(
                                &weights[..drivers],
                                &covariance.row(row + j)[row..row + drivers],
                            )
                    })
                    .sum();
                Screen {
                    row,
                    weights,
                    offset: 0.0,
                    deviation: variance.max(f64::EPSILON).sqrt(),
                }
            };
            let own = correlation
                .row(drivers - 1)
                .iter()
                .all(|&r| r >= 0.0)
                .then(|| vec![std::array::from_fn(|j| f64::from(j == drivers - 1))]);
            residuals(correlation)
                .into_iter()
                .chain(own)
                .map(|way| way.into_iter().map(screen).collect())
                .collect()
        };
        Self(correlations.iter().enumerate().map(ways).collect())
    }

    /// The screens that a draw must pass to reach `threshold` under any of the drifts; `None` if
    /// there are none.
    pub(super) fn screens(&self, drifts: &[Vec<f64>], threshold: f64) -> Option<Vec<Screen>> {
        let placed = |screen: &Screen| {
            let shifts = drifts.iter().map(|drift| {
                screen
                    .weights
                    .iter()
                    .zip(&drift[screen.row..])
                    .map(|(a, b)| a * b)
                    .sum::<f64>()
            });
            Screen {
                offset: shifts.fold(f64::MIN, f64::max) + SLACK - threshold.max(0.0).sqrt(),
                ..*screen
            }
        };
        let ease = |way: &[Screen]| {
            way.iter()
                .map(|screen| screen.offset / screen.deviation)
                .fold(f64::MIN, f64::max)
        };
        let tightest = |ways: &Vec<Vec<Screen>>| {
            ways.iter()
                .map(|way| way.iter().map(placed).collect::<Vec<_>>())
                .min_by(|a, b| ease(a).total_cmp(&ease(b)))
        };
        let screens = self
            .0
            .iter()
            .map(tightest)
            .collect::<Option<Vec<_>>>()?
            .concat();
        // Every draw reaches a threshold of zero, and nearly every draw passes an easy screen.
        (threshold > 0.0 && ease(&screens) < 1.0).then_some(screens)
    }
}

/// The weights of the residuals that must be tried; `None` unless the matrix is safely definite.
fn residuals(correlation: &Matrix) -> Option<Vec<[f64; MAX_DRIVERS]>> {
    let (inverse, tested) = (correlation.positive_inverse()?, correlation.rows() - 1);
    if (0..=tested).any(|j| inverse[(j, j)] * LEAST_INFORMATION > 1.0) {
        return None;
    }
    let scale = inverse[(tested, tested)].sqrt();
    let regressions: Vec<Vec<f64>> = (0..1 << tested)
        .map(|set| face(correlation, set).times(correlation.row(tested)))
        .collect();
    let is_covered = |set: usize| {
        let covers = |larger: usize| {
            members(larger & !set)
                .iter()
                .all(|&j| regressions[larger][j] >= 0.0)
        };
        (set + 1..regressions.len()).any(|larger| larger & set == set && covers(larger))
    };
    let weights = |set: usize| {
        std::array::from_fn(|j| {
            if j < tested {
                -scale * regressions[set][j]
            } else {
                scale * f64::from(j == tested)
            }
        })
    };
    Some(
        (0..regressions.len())
            .filter(|&set| !is_covered(set))
            .map(weights)
            .collect(),
    )
}
