//! Counting, in SIMD, the draws whose bound from a [`CoarseGrid`] reaches a threshold.

#![allow(
    clippy::needless_range_loop,
    reason = "constant ranges over several arrays unroll"
)]

use garchx_numeric::simd::Pack;
use pulp::Simd;

use super::coarse::{Between, CoarseGrid, Residual};
use super::geometry::Drift;
use super::lanes::{Pass, Tally};
use super::value::Values;
use crate::block::{Part, Row, TILE};

/// A [`Drift`] at the nodes.
pub(super) struct CoarseDrift {
    rough: Vec<f32>,
    /// The drift's share of `|e₊| / √m`, with what `f32` does to the draws' share.
    slack: f64,
    margin: Option<f64>,
}

impl CoarseDrift {
    /// `score_error` bounds what `f32` does to a score, and to its term in `e`.
    pub(super) fn new(grid: &CoarseGrid, drift: &Drift, score_error: f64) -> Self {
        let drivers = grid.faces.drivers;
        let square = |one: &Between| {
            let e = |j| one.residual(|point| drift.exact[point * drivers + j]);
            (0..drivers).map(|j| e(j).max(0.0).powi(2)).sum::<f64>()
        };
        let largest = grid.between.iter().map(square).fold(0.0, f64::max);
        let rounding = 2.0 * (drivers as f64).sqrt() * score_error;
        let at_node = |&node: &usize| &drift.rough[node * drivers..][..drivers];
        Self {
            rough: grid.nodes.iter().flat_map(at_node).copied().collect(),
            slack: grid.stretch * (largest.sqrt() + rounding),
            margin: drift.margin,
        }
    }
}

/// For each drift, counts the draws whose bound on LR reaches the threshold.
pub(super) struct CoarseCount<'a> {
    pub(super) grid: &'a CoarseGrid,
    pub(super) is_relaxed: bool,
    pub(super) scores: Part<'a, f32>,
    pub(super) drifts: &'a [&'a CoarseDrift],
    pub(super) threshold: f64,
}

impl Pass for CoarseCount<'_> {
    type Output = Vec<usize>;

    #[inline(always)]
    fn with_drivers<S: Simd, const K: usize>(self, simd: S) -> Vec<usize> {
        let grid = self.grid;
        let residuals = grid.residuals.as_deref().filter(|_| self.is_relaxed);
        // Each tile's rows at the nodes, then its slack.
        let stride = grid.nodes.len() * K + 1;
        let mut rows = Vec::with_capacity(self.scores.count.div_ceil(TILE) * stride);
        for (tile, _) in self.scores.tiles() {
            for (i, node) in grid.nodes.iter().enumerate() {
                let mut scores = tile.as_chunks::<K>().0[*node];
                if let Some(residuals) = residuals {
                    for lane in 0..TILE {
                        scores[1].0[lane] = residuals[i].of(scores[0].0[lane], scores[1].0[lane]);
                    }
                }
                rows.extend_from_slice(&scores);
            }
            rows.push(slack::<S, K>(simd, grid, tile));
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
            let mut means = drift.rough.clone();
            for (pair, residual) in means.chunks_exact_mut(2).zip(residuals.unwrap_or_default()) {
                pair[1] = residual.of(pair[0], pair[1]);
            }
            let mut tally = Tally::new(simd);
            for (tile, (_, count)) in rows.chunks_exact(stride).zip(self.scores.tiles()) {
                let (tile, slack) = (&tile[..stride - 1], &tile[stride - 1]);
                let mut values = match residuals {
                    Some(_) => relaxed_values(simd, tile, &means),
                    None => grid.faces.evaluate::<S, K>(simd, tile, &means),
                };
                for lane in 0..TILE {
                    let at_nodes = (values.full.0[lane] + margin).sqrt();
                    let root = kappa * at_nodes + slack.0[lane] + drift_slack;
                    values.full.0[lane] = root * root;
                }
                tally.add(count, &values, least);
            }
            counts.push(tally.total());
        }
        counts
    }
}

impl Residual {
    #[inline(always)]
    fn of(self, null: f32, tested: f32) -> f32 {
        self.null * null + self.tested * tested
    }
}

/// The null's value, and a bound on the full model's, from `s₁` and the residual `r` at each node.
///
/// If the first coefficient may be negative, the full model's value is `s₁² + max(r, 0)²`.
#[inline(always)]
fn relaxed_values<S: Simd>(simd: S, tile: &[Row<f32>], drift: &[f32]) -> Values<f32> {
    let zero = Pack::splat(simd, 0.0);
    let parts = TILE / Pack::<S, f32>::LANES;
    let (mut full, mut null) = ([zero; TILE], [zero; TILE]);
    for (rows, drift) in tile.as_chunks::<2>().0.iter().zip(drift.as_chunks::<2>().0) {
        for part in 0..parts {
            let s = Pack::load(simd, &rows[0], part) + Pack::splat(simd, drift[0]);
            let r = (Pack::load(simd, &rows[1], part) + Pack::splat(simd, drift[1])).max(zero);
            null[part] = null[part].max(s);
            full[part] = full[part].max(r.mul_add(r, s * s));
        }
    }
    let mut values = Values {
        full: Row::default(),
        null: Row::default(),
    };
    for part in 0..parts {
        full[part].store(&mut values.full, part);
        (null[part] * null[part]).store(&mut values.null, part);
    }
    values
}

/// The draws' share of `|e₊| / √m`, at the point of the grid where it is largest.
#[inline(always)]
fn slack<S: Simd, const K: usize>(simd: S, grid: &CoarseGrid, tile: &[Row<f32>]) -> Row<f32> {
    let zero = Pack::splat(simd, 0.0);
    let parts = TILE / Pack::<S, f32>::LANES;
    let points = tile.as_chunks::<K>().0;
    let mut largest = [zero; TILE];
    for one in &grid.between {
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
        slack.0[lane] = slack.0[lane].sqrt() * grid.stretch as f32;
    }
    slack
}
