//! The SIMD kernels of the weak limit: one draw per lane, unrolled for each number of drivers.

#![allow(
    clippy::needless_range_loop,
    reason = "constant ranges over several arrays unroll"
)]

use garchx_numeric::Matrix;
use garchx_numeric::simd::{LANES, Pack, Width};
use pulp::{Simd, WithSimd};

use super::Statistics;
use super::bound::Screen;
use crate::cone::face;
use crate::scores::{Block, Row, TILE};

pub(super) const MAX_DRIVERS: usize = 3;

/// The inverse of the information over each set of drivers, at one value of `garch`.
type Inverses = [[[f64; MAX_DRIVERS]; MAX_DRIVERS]; 1 << MAX_DRIVERS];

/// The faces of the cone over the grid, for information matrices with a unit diagonal.
#[derive(Debug)]
pub(super) struct Faces {
    drivers: usize,
    grid: Vec<Inverses>,
}

/// A job on one block, written once for any number of drivers `K`.
trait Job {
    type Output;
    fn run<S: Simd, const K: usize>(
        self,
        simd: S,
        grid: &[Inverses],
        block: &Block,
    ) -> Self::Output;
}

struct Call<'a, J, const K: usize>(J, &'a [Inverses], &'a Block);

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
                for i in 0..drivers {
                    inverses[set][i][..drivers].copy_from_slice(inverse.row(i));
                }
            }
            inverses
        };
        Self {
            drivers,
            grid: correlations.iter().map(inverses).collect(),
        }
    }

    pub(super) fn statistics(&self, width: Width, block: &Block, drift: &[f64]) -> Statistics {
        self.dispatch(width, block, Collect { drift })
    }

    pub(super) fn exceedances(
        &self,
        width: Width,
        block: &Block,
        drifts: &[Vec<f64>],
        threshold: f64,
    ) -> Vec<usize> {
        self.dispatch(width, block, Count { drifts, threshold })
    }

    /// The indices of the draws that pass any screen.
    pub(super) fn passing(&self, width: Width, block: &Block, screens: &[Screen]) -> Vec<usize> {
        self.dispatch(width, block, Sift { screens })
    }

    fn dispatch<J: Job>(&self, width: Width, block: &Block, job: J) -> J::Output {
        match self.drivers {
            2 => width.run(Call::<J, 2>(job, &self.grid, block)),
            _ => width.run(Call::<J, 3>(job, &self.grid, block)),
        }
    }
}

#[inline(always)]
fn flat(row: Row) -> [f64; TILE] {
    std::array::from_fn(|lane| row[lane / LANES].0[lane % LANES])
}

/// `s' M⁻¹ s` over a set of two drivers or more, made negative where `M⁻¹ s` leaves the cone.
#[inline(always)]
fn face_value<S: Simd, const K: usize>(
    simd: S,
    inverses: &Inverses,
    set: usize,
    s: &[Pack<S>; K],
) -> Pack<S> {
    let first = set.trailing_zeros() as usize;
    let (mut value, mut signs) = (s[0], s[0]);
    for i in 0..K {
        if set >> i & 1 == 1 {
            let mut coordinate = Pack::splat(simd, inverses[set][i][first]) * s[first];
            for j in 0..K {
                if j > first && set >> j & 1 == 1 {
                    coordinate = Pack::splat(simd, inverses[set][i][j]).mul_add(s[j], coordinate);
                }
            }
            (value, signs) = if i == first {
                (coordinate * s[i], coordinate)
            } else {
                (
                    coordinate.mul_add(s[i], value),
                    signs.either_sign(coordinate),
                )
            };
        }
    }
    value.negative_where(signs)
}

/// LR† and LR for the draws of a tile.
#[inline(always)]
fn evaluate<S: Simd, const K: usize>(
    simd: S,
    grid: &[Inverses],
    tile: &[Row],
    drift: &[f64],
) -> [[f64; TILE]; 2] {
    let zero = Pack::splat(simd, 0.0);
    let (mut dagger, mut lr) = (Row::default(), Row::default());
    for part in 0..Pack::<S>::PARTS {
        // By line, then by whether the tested driver takes part. A lone driver's value is its
        // score squared, so the largest score is kept and squared once.
        let (mut edges, mut faces) = ([[zero; 2]; 2], [[zero; 2]; 2]);
        for ((inverses, rows), drift) in grid
            .iter()
            .zip(tile.as_chunks::<K>().0)
            .zip(drift.as_chunks::<K>().0)
        {
            for line in 0..2 {
                let mut s = [zero; K];
                for j in 0..K {
                    s[j] = Pack::load(simd, &rows[j][line], part) + Pack::splat(simd, drift[j]);
                    let edge = &mut edges[line][usize::from(j == K - 1)];
                    *edge = edge.max(s[j]);
                }
                // Spelled out so that each set is a constant: those with two members or more.
                macro_rules! visit {
                    ($($set:literal),*) => {$(
                        if $set < 1 << K {
                            let best = &mut faces[line][$set >> (K - 1)];
                            *best = best.max(face_value(simd, inverses, $set, &s));
                        }
                    )*};
                }
                visit!(0b011, 0b101, 0b110, 0b111);
            }
        }
        for line in 0..2 {
            let null = (edges[line][0] * edges[line][0]).max(faces[line][0]);
            let full = (edges[line][1] * edges[line][1])
                .max(faces[line][1])
                .max(null);
            full.store(&mut dagger[line], part);
            (full - null).store(&mut lr[line], part);
        }
    }
    [flat(dagger), flat(lr)]
}

struct Collect<'a> {
    drift: &'a [f64],
}

impl Job for Collect<'_> {
    type Output = Statistics;

    #[inline(always)]
    fn run<S: Simd, const K: usize>(self, simd: S, grid: &[Inverses], block: &Block) -> Statistics {
        let column = || Vec::with_capacity(block.count);
        let mut all = Statistics {
            lr_dagger: column(),
            lr: column(),
        };
        for (tile, count) in block.tiles() {
            let [dagger, lr] = evaluate::<S, K>(simd, grid, tile, self.drift);
            all.lr_dagger.extend_from_slice(&dagger[..count]);
            all.lr.extend_from_slice(&lr[..count]);
        }
        all
    }
}

struct Count<'a> {
    drifts: &'a [Vec<f64>],
    threshold: f64,
}

impl Job for Count<'_> {
    type Output = Vec<usize>;

    #[inline(always)]
    fn run<S: Simd, const K: usize>(self, simd: S, grid: &[Inverses], block: &Block) -> Vec<usize> {
        let mut counts = vec![0; self.drifts.len()];
        // Tiles outside, so that each is read from memory once for all drifts.
        for (tile, count) in block.tiles() {
            let thresholds: [f64; TILE] = std::array::from_fn(|lane| {
                if lane < count {
                    self.threshold
                } else {
                    f64::NAN
                }
            });
            for (total, drift) in counts.iter_mut().zip(self.drifts) {
                let [_, lr] = evaluate::<S, K>(simd, grid, tile, drift);
                for lane in 0..TILE {
                    *total += usize::from(lr[lane] >= thresholds[lane]);
                }
            }
        }
        counts
    }
}

struct Sift<'a> {
    screens: &'a [Screen],
}

impl Job for Sift<'_> {
    type Output = Vec<usize>;

    #[inline(always)]
    fn run<S: Simd, const K: usize>(self, simd: S, _: &[Inverses], block: &Block) -> Vec<usize> {
        let (mut passed, mut kept) = (vec![0; block.count], 0);
        for (number, (tile, count)) in block.tiles().enumerate() {
            let mut best = [[Pack::splat(simd, -1.0); LANES]; 2];
            for screen in self.screens {
                let rows = &tile[screen.row..][..K];
                for line in 0..2 {
                    for part in 0..Pack::<S>::PARTS {
                        let mut sum = Pack::splat(simd, screen.offset);
                        for j in 0..K {
                            sum = Pack::splat(simd, screen.weights[j])
                                .mul_add(Pack::load(simd, &rows[j][line], part), sum);
                        }
                        best[line][part] = best[line][part].max(sum);
                    }
                }
            }
            let mut margins = Row::default();
            for line in 0..2 {
                for part in 0..Pack::<S>::PARTS {
                    best[line][part].store(&mut margins[line], part);
                }
            }
            // Written always and kept sometimes, since a branch here could not be predicted.
            for (lane, margin) in flat(margins)[..count].iter().enumerate() {
                passed[kept] = number * TILE + lane;
                kept += usize::from(*margin >= 0.0);
            }
        }
        passed.truncate(kept);
        passed
    }
}
