//! The SIMD passes over a block of draws: collect the statistics, count them, or sift the draws.

#![allow(
    clippy::needless_range_loop,
    reason = "constant ranges over several arrays unroll"
)]

use std::ops::Sub;

use garchx_numeric::simd::{Pack, Real, Width};
use pulp::{Simd, WithSimd};

use super::bound::Screen;
use super::geometry::Drift;
use super::value::Faces;
use crate::block::{Part, Position, Row, TILE};

/// A pass that is written once for any number of drivers `K`.
pub(super) trait Pass: Sized {
    type Output;

    fn with_drivers<S: Simd, const K: usize>(self, simd: S) -> Self::Output;

    fn run(self, width: Width, drivers: usize) -> Self::Output {
        match drivers {
            2 => width.run(Call::<Self, 2>(self)),
            _ => width.run(Call::<Self, 3>(self)),
        }
    }
}

struct Call<P, const K: usize>(P);

impl<P: Pass, const K: usize> WithSimd for Call<P, K> {
    type Output = P::Output;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> P::Output {
        self.0.with_drivers::<S, K>(simd)
    }
}

/// Both statistics, for each draw of a block.
#[derive(Debug)]
pub(super) struct Columns<T> {
    pub(super) lr_dagger: Vec<T>,
    pub(super) lr: Vec<T>,
}

pub(super) struct Collect<'a, T> {
    pub(super) faces: &'a Faces<T>,
    pub(super) scores: Part<'a, T>,
    pub(super) drift: &'a [T],
}

impl<T: Real + Sub<Output = T>> Pass for Collect<'_, T> {
    type Output = Columns<T>;

    #[inline(always)]
    fn with_drivers<S: Simd, const K: usize>(self, simd: S) -> Columns<T> {
        let count = self.scores.count;
        let column = || Vec::with_capacity(count + TILE);
        let (mut lr_dagger, mut lr) = (column(), column());
        for (tile, _) in self.scores.tiles() {
            let values = self.faces.evaluate::<S, K>(simd, tile, self.drift);
            let mut difference = values.full.0;
            for lane in 0..TILE {
                difference[lane] = difference[lane] - values.null.0[lane];
            }
            lr_dagger.extend_from_slice(&values.full.0);
            lr.extend_from_slice(&difference);
        }
        lr_dagger.truncate(count);
        lr.truncate(count);
        Columns { lr_dagger, lr }
    }
}

/// For each drift, counts the draws whose LR may reach the threshold, given its error in `f32`.
pub(super) struct Count<'a> {
    pub(super) faces: &'a Faces<f32>,
    pub(super) scores: Part<'a, f32>,
    pub(super) drifts: &'a [&'a Drift],
    pub(super) threshold: f64,
}

impl Pass for Count<'_> {
    type Output = Vec<usize>;

    #[inline(always)]
    fn with_drivers<S: Simd, const K: usize>(self, simd: S) -> Vec<usize> {
        let mut counts = Vec::with_capacity(self.drifts.len());
        for drift in self.drifts {
            let Some(margin) = drift.margin else {
                counts.push(self.scores.count);
                continue;
            };
            let least = ((self.threshold - margin) as f32).next_down();
            let mut tally = Tally::default();
            for (tile, count) in self.scores.tiles() {
                let values = self.faces.evaluate::<S, K>(simd, tile, &drift.rough);
                tally.add(count, |lane| {
                    values.full.0[lane] - values.null.0[lane] >= least
                });
            }
            counts.push(tally.total());
        }
        counts
    }
}

/// A count that is kept lane by lane.
#[derive(Default)]
pub(super) struct Tally([u32; TILE]);

impl Tally {
    /// Counts those of the first `count` lanes that `is_counted`.
    #[inline(always)]
    pub(super) fn add(&mut self, count: usize, is_counted: impl Fn(usize) -> bool) {
        // All but a block's last tile are full, and need no mask.
        if count == TILE {
            for lane in 0..TILE {
                self.0[lane] += u32::from(is_counted(lane));
            }
        } else {
            for lane in 0..TILE {
                self.0[lane] += u32::from(is_counted(lane) & ((lane as i32) < count as i32));
            }
        }
    }

    #[inline(always)]
    pub(super) fn total(&self) -> usize {
        self.0.iter().sum::<u32>() as usize
    }
}

/// Finds the draws that pass any screen, and lists the narrowest passes first.
pub(super) struct Sift<'a> {
    pub(super) scores: Part<'a, f32>,
    pub(super) screens: &'a [Screen],
}

impl Pass for Sift<'_> {
    type Output = Vec<Position>;

    #[inline(always)]
    fn with_drivers<S: Simd, const K: usize>(self, simd: S) -> Vec<Position> {
        let parts = TILE / Pack::<S, f32>::LANES;
        let mut passed = vec![(0.0, 0); self.scores.count + TILE];
        let mut kept = 0;
        for (number, (tile, count)) in self.scores.tiles().enumerate() {
            let mut best = [Pack::splat(simd, -1.0); TILE];
            for screen in self.screens {
                let rows = &tile[screen.row..][..K];
                for part in 0..parts {
                    let mut sum = Pack::splat(simd, screen.offset);
                    for j in 0..K {
                        let weight = Pack::splat(simd, screen.weights[j]);
                        sum = weight.mul_add(Pack::load(simd, &rows[j], part), sum);
                    }
                    best[part] = best[part].max(sum);
                }
            }
            let mut excesses = Row::<f32>::default();
            for part in 0..parts {
                best[part].store(&mut excesses, part);
            }
            // One bit for each lane that passes, so that no branch depends on a single draw.
            let mut lanes = 0_u32;
            for lane in 0..TILE {
                lanes |= u32::from(excesses.0[lane] >= 0.0) << lane;
            }
            lanes &= (1 << count) - 1;
            while lanes != 0 {
                let lane = lanes.trailing_zeros() as usize % TILE;
                passed[kept] = (excesses.0[lane], (number * TILE + lane) as Position);
                kept += 1;
                lanes &= lanes - 1;
            }
        }
        roughly_ascending(&passed[..kept])
    }
}

/// The positions by rising excess, to within a tenth: a counting sort.
fn roughly_ascending(passed: &[(f32, Position)]) -> Vec<Position> {
    const BINS: usize = 16;
    let bin = |excess: f32| (10.0 * excess).min((BINS - 1) as f32) as u8 as usize % BINS;
    let mut starts = [0; BINS + 1];
    for &(excess, _) in passed {
        starts[bin(excess) + 1] += 1;
    }
    for i in 0..BINS {
        starts[i + 1] += starts[i];
    }
    let mut positions = vec![0; passed.len()];
    for &(excess, position) in passed {
        positions[starts[bin(excess)]] = position;
        starts[bin(excess)] += 1;
    }
    positions
}
