//! An upper bound on LR from a few *nodes* of a fine grid of `garch`.
//!
//! Write `F(s, M)` for the full model's value, the largest `2 λ's - λ'Mλ` over `λ >= 0`. At a point
//! between two nodes, let `s̄` and `M̄` be one weighted mean of the nodes' scores and informations, and
//! `e = s - s̄`. The scores are smooth in `garch`, so `e` is of second order. Then
//!
//! ```text
//! F(s̄, M̄) <= the larger of F at the two nodes       as F is a maximum of linear functions
//! √F(s, M) <= κ √F(s̄, M̄) + |e₊| / √m                as √F is subadditive in s
//! ```
//!
//! where `λ'M̄λ <= κ² λ'Mλ` and `m |λ|² <= λ'Mλ` for all `λ >= 0`, and `e₊` is the positive part. The
//! second term splits into one for the draw and one for the drift. The null model's value over the
//! grid is at least that over the nodes, which completes the bound.

#![allow(
    clippy::needless_range_loop,
    reason = "constant ranges over several arrays unroll"
)]

use garchx_numeric::Matrix;
use garchx_numeric::simd::Pack;
use pulp::Simd;

use super::geometry::Drift;
use super::lanes::{Pass, Tally};
use super::value::Faces;
use crate::block::{Part, Row, TILE};

/// The number of coarse grids. Each allows half the `e` of the one before, and so has about √2 times
/// its nodes.
pub(super) const LEVELS: usize = 10;

/// The standard deviation of `e` that level 0 allows.
const COARSEST: f64 = 0.3;

/// Nodes save too little if they are more than this share of the grid.
const MOST_NODES: f64 = 0.45;

/// With a smaller `m` the bound is too loose to use.
const LEAST_FORM: f64 = 0.25;

/// A point of the grid between two nodes, whose `s̄` is `weight * left + (1 - weight) * right`.
#[derive(Debug, Clone, Copy)]
struct Between {
    point: usize,
    left: usize,
    right: usize,
    /// Exact in `f32`, as is its complement.
    weight: f64,
}

#[derive(Debug)]
pub(super) struct CoarseGrid {
    nodes: Vec<usize>,
    between: Vec<Between>,
    faces: Faces<f32>,
    kappa: f64,
    /// `1 / √m`.
    stretch: f64,
}

/// A [`Drift`] at the nodes.
pub(super) struct CoarseDrift {
    rough: Vec<f32>,
    /// The drift's share of `|e₊| / √m`, with what `f32` does to the draws' share.
    slack: f64,
    margin: Option<f64>,
}

/// The first level at which the bound is likely to exceed LR by at most `excess`, under a drift of
/// this `size`. Only speed depends on this guess.
pub(super) fn level_for(size: f64, excess: f64) -> usize {
    // √F is about size + 1, and e about (size + 5) / 2 of its standard deviations.
    let is_enough = |&level: &usize| deviation_at(level) * (size + 1.0) * (size + 5.0) <= excess;
    (0..LEVELS).find(is_enough).unwrap_or(LEVELS)
}

fn deviation_at(level: usize) -> f64 {
    COARSEST / f64::from(1 << level)
}

impl CoarseGrid {
    /// `None` if the grid would need too many nodes, or the drivers are too negatively correlated.
    pub(super) fn new(
        level: usize,
        correlations: &[Matrix],
        covariance: &Matrix,
        faces: &Faces<f32>,
    ) -> Option<Self> {
        let (drivers, size) = (faces.drivers, correlations.len());
        let (mut nodes, mut between) = (vec![0], Vec::new());
        let mut left = 0;
        while left + 1 < size {
            let interpolate = |right| {
                let points = left + 1..right;
                let fits =
                    points.map(|point| Between::fit(point, left, right, drivers, covariance));
                fits.map(|(fit, deviation)| (deviation <= deviation_at(level)).then_some(fit))
                    .collect::<Option<Vec<_>>>()
            };
            let widest = (left + 1..size).map_while(interpolate).last()?;
            left += widest.len() + 1;
            nodes.push(left);
            between.extend(widest);
        }

        // Over λ >= 0, a matrix with a zero diagonal and no entry above x has λ'Xλ <= (K - 1) x |λ|².
        let (mut most_negative, mut most_gained) = (0.0_f64, 0.0_f64);
        for one in &between {
            for (i, j) in (0..drivers).flat_map(|i| (0..i).map(move |j| (i, j))) {
                let at = |point: usize| correlations[point][(i, j)];
                most_negative = most_negative.max(-at(one.point));
                most_gained = most_gained.max(-one.residual(at));
            }
        }
        let others = (drivers - 1) as f64;
        let least_form = 1.0 - others * most_negative;
        let pays = nodes.len() as f64 <= MOST_NODES * size as f64;
        (pays && least_form >= LEAST_FORM).then(|| Self {
            faces: faces.at(&nodes),
            nodes,
            between,
            kappa: (1.0 + others * most_gained / least_form).sqrt(),
            stretch: least_form.sqrt().recip(),
        })
    }

    /// `score_error` bounds what `f32` does to a score, and to its term in `e`.
    pub(super) fn drift(&self, drift: &Drift, score_error: f64) -> CoarseDrift {
        let drivers = self.faces.drivers;
        let square = |one: &Between| {
            let e = |j| one.residual(|point| drift.exact[point * drivers + j]);
            (0..drivers).map(|j| e(j).max(0.0).powi(2)).sum::<f64>()
        };
        let largest = self.between.iter().map(square).fold(0.0, f64::max);
        let rounding = 2.0 * (drivers as f64).sqrt() * score_error;
        let at_node = |&node: &usize| &drift.rough[node * drivers..][..drivers];
        CoarseDrift {
            rough: self.nodes.iter().flat_map(at_node).copied().collect(),
            slack: self.stretch * (largest.sqrt() + rounding),
            margin: drift.margin,
        }
    }

    /// The draws' share of `|e₊| / √m`, at the point of the grid where it is largest.
    #[inline(always)]
    fn slack<S: Simd, const K: usize>(&self, simd: S, tile: &[Row<f32>]) -> Row<f32> {
        let zero = Pack::splat(simd, 0.0);
        let parts = TILE / Pack::<S, f32>::LANES;
        let points = tile.as_chunks::<K>().0;
        let mut largest = [zero; TILE];
        for one in &self.between {
            let (here, left, right) = (&points[one.point], &points[one.left], &points[one.right]);
            let minus_left = Pack::splat(simd, -one.weight as f32);
            let minus_right = Pack::splat(simd, (one.weight - 1.0) as f32);
            for part in 0..parts {
                let mut square = zero;
                for j in 0..K {
                    let e = Pack::load(simd, &here[j], part);
                    let e = minus_left.mul_add(Pack::load(simd, &left[j], part), e);
                    let e = minus_right
                        .mul_add(Pack::load(simd, &right[j], part), e)
                        .max(zero);
                    square = e.mul_add(e, square);
                }
                largest[part] = largest[part].max(square);
            }
        }
        let mut slack = Row::<f32>::default();
        for part in 0..parts {
            largest[part].store(&mut slack, part);
        }
        for lane in 0..TILE {
            slack.0[lane] = slack.0[lane].sqrt() * self.stretch as f32;
        }
        slack
    }
}

impl Between {
    /// The weight that makes `e` least, and the largest standard deviation of an entry of `e`.
    fn fit(
        point: usize,
        left: usize,
        right: usize,
        drivers: usize,
        covariance: &Matrix,
    ) -> (Self, f64) {
        // The covariance of two points' scores of driver j, each less the right node's.
        let moment = |a: usize, b: usize, j: usize| {
            let at = |a: usize, b: usize| covariance[(a * drivers + j, b * drivers + j)];
            at(a, b) - at(a, right) - at(right, b) + at(right, right)
        };
        let total = |a, b| (0..drivers).map(|j| moment(a, b, j)).sum::<f64>();
        let slope = total(point, left) / total(left, left).max(f64::MIN_POSITIVE);
        let weight = (slope.clamp(0.0, 1.0) * 4096.0).round() / 4096.0;
        let variance = |j| {
            moment(point, point, j) - 2.0 * weight * moment(point, left, j)
                + weight * weight * moment(left, left, j)
        };
        let fit = Self {
            point,
            left,
            right,
            weight,
        };
        (fit, (0..drivers).map(variance).fold(0.0, f64::max).sqrt())
    }

    /// What the weighted mean of the nodes leaves of a function of the grid's points.
    fn residual(&self, at: impl Fn(usize) -> f64) -> f64 {
        at(self.point) - self.weight * at(self.left) - (1.0 - self.weight) * at(self.right)
    }
}

/// For each drift, counts the draws whose bound on LR reaches the threshold.
pub(super) struct CoarseCount<'a> {
    pub(super) grid: &'a CoarseGrid,
    pub(super) scores: Part<'a, f32>,
    pub(super) drifts: &'a [&'a CoarseDrift],
    pub(super) threshold: f64,
}

impl Pass for CoarseCount<'_> {
    type Output = Vec<usize>;

    #[inline(always)]
    fn with_drivers<S: Simd, const K: usize>(self, simd: S) -> Vec<usize> {
        let grid = self.grid;
        // Each tile's rows at the nodes, then its slack.
        let stride = grid.nodes.len() * K + 1;
        let mut rows = Vec::with_capacity(self.scores.count.div_ceil(TILE) * stride);
        for (tile, _) in self.scores.tiles() {
            for node in &grid.nodes {
                rows.extend_from_slice(&tile[node * K..][..K]);
            }
            rows.push(grid.slack::<S, K>(simd, tile));
        }

        let kappa = grid.kappa as f32;
        let mut counts = Vec::with_capacity(self.drifts.len());
        for drift in self.drifts {
            let Some(margin) = drift.margin else {
                counts.push(self.scores.count);
                continue;
            };
            // One margin for F, one for the null's value, and one for the arithmetic here.
            let least = ((self.threshold - 2.0 * margin) as f32).next_down();
            let (margin, drift_slack) = (margin as f32, drift.slack as f32);
            let mut tally = Tally::default();
            for (tile, (_, count)) in rows.chunks_exact(stride).zip(self.scores.tiles()) {
                let (tile, slack) = (&tile[..stride - 1], &tile[stride - 1]);
                let values = grid.faces.evaluate::<S, K>(simd, tile, &drift.rough);
                tally.add(count, |lane| {
                    let at_nodes = (values.full.0[lane] + margin).sqrt();
                    let root = kappa * at_nodes + slack.0[lane] + drift_slack;
                    root * root - values.null.0[lane] >= least
                });
            }
            counts.push(tally.total());
        }
        counts
    }
}
