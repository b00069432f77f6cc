//! The SIMD passes over a block of draws: collect the statistics, count them, or sift the draws.

#![allow(
    clippy::needless_range_loop,
    reason = "constant ranges over several arrays unroll"
)]

use garchx_numeric::Matrix;
use garchx_numeric::simd::{Pack, Width};
use pulp::{Simd, WithSimd};

use super::Statistics;
use super::bound::Screen;
use super::value::{Inverses, MAX_DRIVERS, evaluate};
use crate::cone::face;
use crate::scores::{Part, Row, TILE};

/// Bounds the error of LR in `f32`, as a share of the largest score squared times the sum of an
/// inverse's absolute entries. LR is a difference of two quadratic forms, and each term of either
/// passes through at most eleven roundings of half an epsilon.
const ROUGH_ERROR: f32 = 16.0 * f32::EPSILON;

/// The faces of the cone over the grid, for information matrices with a unit diagonal.
#[derive(Debug)]
pub(super) struct Faces {
    drivers: usize,
    exact: Vec<Inverses<f64>>,
    rough: Vec<Inverses<f32>>,
    /// The largest sum of an inverse's absolute entries.
    norm: f32,
}

/// A job on one block, written once for any number of drivers `K`.
trait Job {
    type Output;
    fn run<S: Simd, const K: usize>(self, simd: S, faces: &Faces, block: Part<'_>) -> Self::Output;
}

struct Call<'a, J, const K: usize>(J, &'a Faces, Part<'a>);

impl<J: Job, const K: usize> WithSimd for Call<'_, J, K> {
    type Output = J::Output;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> J::Output {
        self.0.run::<S, K>(simd, self.1, self.2)
    }
}

impl Faces {
    pub(super) fn new(drivers: usize, correlations: &[Matrix]) -> Self {
        assert!(
            (2..=MAX_DRIVERS).contains(&drivers),
            "a kernel has two or three drivers"
        );
        let inverses = |correlation| {
            let mut inverses = Inverses::default();
            for set in (0..1_usize << drivers).filter(|set| set.count_ones() > 1) {
                let inverse = face(correlation, set);
                // The kernel reads one triangle. Near collinearity, only the mean of the two keeps the digits.
                for (i, j) in (0..drivers).flat_map(|i| (0..drivers).map(move |j| (i, j))) {
                    inverses[set][i][j] = inverse[(i, j)].midpoint(inverse[(j, i)]);
                }
            }
            inverses
        };
        let exact: Vec<Inverses<f64>> = correlations.iter().map(inverses).collect();
        let rough: Vec<Inverses<f32>> = exact
            .iter()
            .map(|sets| sets.map(|rows| rows.map(|row| row.map(|entry| entry as f32))))
            .collect();
        let norm = rough
            .iter()
            .flatten()
            .map(|inverse| inverse.as_flattened().iter().map(|entry| entry.abs()).sum())
            .fold(1.0, f32::max);
        Self {
            drivers,
            exact,
            rough,
            norm,
        }
    }

    pub(super) fn statistics(&self, width: Width, block: Part<'_>, drift: &[f64]) -> Statistics {
        self.dispatch(width, block, Collect { drift })
    }

    pub(super) fn exceedances(
        &self,
        width: Width,
        block: Part<'_>,
        drifts: &[&Drift],
        threshold: f64,
    ) -> Vec<usize> {
        self.dispatch(width, block, Count { drifts, threshold })
    }

    /// The indices of the draws that pass any screen, the narrowest passes first.
    pub(super) fn passing(&self, width: Width, block: Part<'_>, screens: &[Screen]) -> Vec<usize> {
        self.dispatch(width, block, Sift { screens })
    }

    fn dispatch<J: Job>(&self, width: Width, block: Part<'_>, job: J) -> J::Output {
        match self.drivers {
            2 => width.run(Call::<J, 2>(job, self, block)),
            _ => width.run(Call::<J, 3>(job, self, block)),
        }
    }
}

/// The means of the scores, in both precisions.
pub(super) struct Drift {
    exact: Vec<f64>,
    rough: Vec<f32>,
    largest: f32,
}

impl Drift {
    pub(super) fn new(exact: Vec<f64>) -> Self {
        let rough: Vec<f32> = exact.iter().map(|&mean| mean as f32).collect();
        Self {
            exact,
            largest: rough.iter().map(|mean| mean.abs()).fold(0.0, f32::max),
            rough,
        }
    }
}

struct Collect<'a> {
    drift: &'a [f64],
}

impl Job for Collect<'_> {
    type Output = Statistics;

    #[inline(always)]
    fn run<S: Simd, const K: usize>(self, simd: S, faces: &Faces, block: Part<'_>) -> Statistics {
        let column = || Vec::with_capacity(block.count);
        let mut all = Statistics {
            lr_dagger: column(),
            lr: column(),
        };
        for (tile, count) in block.tiles() {
            let [dagger, lr] = evaluate::<S, f64, K>(simd, &faces.exact, tile, self.drift);
            all.lr_dagger.extend_from_slice(&dagger.0[..count]);
            all.lr.extend_from_slice(&lr.0[..count]);
        }
        all
    }
}

/// Counts in `f32`, at twice the speed, but turns to `f64` for any tile that has a draw within
/// rounding error of the threshold. So the counts are exactly those of `f64`.
struct Count<'a> {
    drifts: &'a [&'a Drift],
    threshold: f64,
}

impl Job for Count<'_> {
    type Output = Vec<usize>;

    #[inline(always)]
    fn run<S: Simd, const K: usize>(self, simd: S, faces: &Faces, block: Part<'_>) -> Vec<usize> {
        let (mut counts, mut rough) = (
            vec![0; self.drifts.len()],
            vec![Row::<f32>::default(); block.dimension],
        );
        let threshold = self.threshold as f32;
        // Tiles outside, so that each is read from memory once for all drifts.
        for (tile, count) in block.tiles() {
            let (largest, used): (_, [u32; TILE]) = (
                narrow(tile, &mut rough),
                std::array::from_fn(|lane| u32::from(lane < count)),
            );
            for (total, drift) in counts.iter_mut().zip(self.drifts) {
                let margin = ROUGH_ERROR
                    * (faces.norm * (largest + drift.largest).powi(2) + threshold.abs());
                // A margin this wide settles little, and the arithmetic might overflow.
                if margin < 10.0 {
                    let [_, lr] = evaluate::<S, f32, K>(simd, &faces.rough, &rough, &drift.rough);
                    let (mut surely, mut perhaps) = (0_u32, 0_u32);
                    for lane in 0..TILE {
                        surely += used[lane] & u32::from(lr.0[lane] >= threshold + margin);
                        perhaps += used[lane] & u32::from(lr.0[lane] >= threshold - margin);
                    }
                    if surely == perhaps {
                        *total += surely as usize;
                        continue;
                    }
                }
                let [_, lr] = evaluate::<S, f64, K>(simd, &faces.exact, tile, &drift.exact);
                *total += lr.0[..count]
                    .iter()
                    .filter(|&&lr| lr >= self.threshold)
                    .count();
            }
        }
        counts
    }
}

/// Rounds a tile to `f32`, and returns its largest absolute value.
#[inline(always)]
fn narrow(tile: &[Row], rough: &mut [Row<f32>]) -> f32 {
    // On the bits, since a maximum of floats does not vectorise.
    let mut sizes = [0; TILE];
    for (rough, exact) in rough.iter_mut().zip(tile) {
        for lane in 0..TILE {
            rough.0[lane] = exact.0[lane] as f32;
            sizes[lane] = sizes[lane].max(rough.0[lane].abs().to_bits());
        }
    }
    f32::from_bits(sizes.into_iter().fold(0, u32::max))
}

struct Sift<'a> {
    screens: &'a [Screen],
}

impl Job for Sift<'_> {
    type Output = Vec<usize>;

    #[inline(always)]
    fn run<S: Simd, const K: usize>(self, simd: S, _: &Faces, block: Part<'_>) -> Vec<usize> {
        let (mut passed, mut kept, parts) = (vec![0_u64; block.count], 0, TILE / S::F64_LANES);
        for (number, (tile, count)) in block.tiles().enumerate() {
            let mut best = [Pack::splat(simd, -1.0); TILE];
            for screen in self.screens {
                let rows = &tile[screen.row..][..K];
                for part in 0..parts {
                    let mut sum = Pack::splat(simd, screen.offset);
                    for j in 0..K {
                        sum = Pack::splat(simd, screen.weights[j])
                            .mul_add(Pack::load(simd, &rows[j], part), sum);
                    }
                    best[part] = best[part].max(sum);
                }
            }
            let mut margins = Row::default();
            for part in 0..parts {
                best[part].store(&mut margins, part);
            }
            // Written always and kept sometimes, since a branch here could not be predicted.
            for (lane, margin) in margins.0[..count].iter().enumerate() {
                // The index goes in the low bits of the margin, so that one sort orders both.
                passed[kept] = margin.to_bits() >> 32 << 32 | (number * TILE + lane) as u64;
                kept += usize::from(*margin >= 0.0);
            }
        }
        passed[..kept].sort_unstable();
        passed[..kept]
            .iter()
            .map(|&key| key as u32 as usize)
            .collect()
    }
}
