//! What the weak limit needs that does not depend on the draws.

use std::sync::OnceLock;

use garchx_numeric::Matrix;

use super::bound::Bound;
use super::coarse::{CoarseGrid, LEVELS};
use super::value::{Faces, MAX_DRIVERS};
use crate::gaussian::Factor;
use crate::{Kernel, Local};

/// Bounds the error of LR in `f32`, as a share of the largest score squared times the sum of an
/// inverse's absolute entries. LR is a difference of two quadratic forms, and each term of either
/// passes through at most eleven roundings of half an epsilon.
const ROUGH_ERROR: f64 = 16.0 * f32::EPSILON as f64;

/// Beyond this bound on a quadratic form, `f32` might overflow.
const LARGEST_ROUGH: f64 = 1e30;

#[derive(Debug)]
pub(super) struct Geometry {
    /// Rescaled so that `M` has a unit diagonal, which changes no statistic.
    pub(super) kernel: Kernel,
    /// That `M`, at each point of the grid.
    pub(super) correlations: Vec<Matrix>,
    /// An `m` with `m |λ|² <= λ'Mλ` for all `λ >= 0`, on the whole grid. It may be negative.
    least_form: f64,
    pub(super) factor: Factor,
    /// Bounds the size of an entry of `G`.
    largest_draw: f64,
    /// Bounds the error of such an entry in `f32`.
    draw_error: f64,
    pub(super) exact: Faces<f64>,
    pub(super) rough: Faces<f32>,
    pub(super) bound: Bound,
    coarse: [OnceLock<Option<CoarseGrid>>; LEVELS],
}

/// A point of the search, as the mean that it gives the scores.
#[derive(Debug, Clone)]
pub(super) struct Drift {
    pub(super) exact: Vec<f64>,
    pub(super) rough: Vec<f32>,
    /// The largest absolute entry.
    pub(super) size: f64,
    /// Bounds the error of either statistic in `f32`; `None` if that might overflow.
    pub(super) margin: Option<f64>,
}

impl Geometry {
    pub(super) fn new(kernel: &Kernel) -> Self {
        let (size, drivers) = (kernel.curvature.rows(), kernel.drivers);
        assert!(
            (2..=MAX_DRIVERS).contains(&drivers),
            "a kernel has two or three drivers"
        );
        let unit = |i| match kernel.curvature[(i, i)] {
            information if information > 0.0 => information.sqrt().recip(),
            _ => 0.0,
        };
        let units: Vec<f64> = (0..size).map(unit).collect();
        let kernel = Kernel {
            covariance: Matrix::from_fn(size, size, |i, j| {
                kernel.covariance[(i, j)] * units[i] * units[j]
            }),
            // Only the scores are rescaled, so that `b` keeps its meaning.
            curvature: Matrix::from_fn(size, size, |i, j| kernel.curvature[(i, j)] * units[i]),
            ..*kernel
        };
        let correlation = |i| {
            let block = kernel.information(i);
            Matrix::from_fn(drivers, drivers, |a, b| {
                block[(a, b)] * units[i * drivers + b]
            })
        };
        let correlations: Vec<Matrix> = (0..kernel.grid_size()).map(correlation).collect();
        let factor = Factor::new(&kernel.covariance);
        let exact = Faces::new(drivers, &correlations);
        Self {
            least_form: least_form(&correlations),
            largest_draw: factor.largest_draw(),
            draw_error: factor.rough_error(),
            factor,
            rough: exact.rounded(),
            exact,
            bound: Bound::new(&correlations, &kernel.covariance),
            coarse: Default::default(),
            correlations,
            kernel,
        }
    }

    /// The drift at a point.
    pub(super) fn drift(&self, local: &Local) -> Drift {
        let exact = self.kernel.drift(local);
        let size = exact.iter().map(|mean| mean.abs()).fold(0.0, f64::max);
        let (norm, score) = (self.exact.norm, self.largest_draw + size + self.draw_error);
        // A value moves by 2 λ'δ when its scores move by δ, and LR has two values. Here λ = M⁻¹ s, and
        // within the cone also |λ| <= |s| / m.
        let in_cone = self.kernel.drivers as f64 / self.least_form.max(f64::MIN_POSITIVE);
        let from_scores = 4.0 * norm.min(in_cone) * score * self.draw_error;
        let margin = from_scores + ROUGH_ERROR * norm * score * score;
        Drift {
            rough: exact.iter().map(|&mean| mean as f32).collect(),
            exact,
            size,
            margin: (norm * score * score < LARGEST_ROUGH).then_some(margin),
        }
    }

    /// Bounds the error of an entry of `G` in `f32`, with that of its term in a short weighted sum.
    pub(super) fn score_error(&self) -> f64 {
        self.draw_error + 8.0 * f64::from(f32::EPSILON) * self.largest_draw
    }

    /// The coarse grid at a level, unless that is too fine to save work.
    pub(super) fn coarse(&self, level: usize) -> Option<&CoarseGrid> {
        let build = || {
            CoarseGrid::new(
                level,
                &self.correlations,
                &self.kernel.covariance,
                &self.rough,
                self.least_form,
            )
        };
        self.coarse.get(level)?.get_or_init(build).as_ref()
    }
}

/// Over `λ >= 0`, correlations that are all `-x` or more take at most `(K - 1) x |λ|²` from `λ'Mλ`.
fn least_form(correlations: &[Matrix]) -> f64 {
    let at_point = |correlation: &Matrix| {
        let entries = (0..correlation.rows()).flat_map(|i| correlation.row(i));
        let most_negative = entries.copied().fold(0.0, f64::min);
        1.0 + (correlation.rows() - 1) as f64 * most_negative
    };
    correlations.iter().map(at_point).fold(1.0, f64::min)
}
