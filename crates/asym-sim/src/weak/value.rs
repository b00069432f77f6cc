//! The two models' values for a tile of draws: one draw per lane, unrolled for `K` drivers.
//!
//! At one `garch`, a model's value is the largest `s' M⁻¹ s` over the faces of its cone, which are the
//! sets of its drivers, among those where `M⁻¹ s` is positive.

#![allow(
    clippy::needless_range_loop,
    reason = "constant ranges over several arrays unroll"
)]

use garchx_numeric::Matrix;
use garchx_numeric::simd::{Pack, Real};
use pulp::Simd;

use crate::block::{Row, TILE};
use crate::cone::face;

pub(super) const MAX_DRIVERS: usize = 3;

/// The inverse of the information over each set of drivers, at one value of `garch`.
type Inverses<T> = [[[T; MAX_DRIVERS]; MAX_DRIVERS]; 1 << MAX_DRIVERS];

/// The faces of the cone over a grid, for information matrices with a unit diagonal.
#[derive(Debug)]
pub(super) struct Faces<T> {
    pub(super) drivers: usize,
    grid: Vec<Inverses<T>>,
    /// The largest sum of an inverse's absolute entries.
    pub(super) norm: f64,
}

/// The largest value over the grid, for each draw of a tile. LR† is `full`, and LR is `full - null`.
pub(super) struct Values<T> {
    pub(super) full: Row<T>,
    pub(super) null: Row<T>,
}

impl Faces<f64> {
    pub(super) fn new(drivers: usize, correlations: &[Matrix]) -> Self {
        let inverses = |correlation| {
            let mut inverses = Inverses::default();
            for set in (0..1_usize << drivers).filter(|set| set.count_ones() > 1) {
                let inverse = face(correlation, set);
                // The kernel reads one triangle. Near collinearity, only the mean of the two keeps
                // the digits.
                for i in 0..drivers {
                    for j in 0..drivers {
                        inverses[set][i][j] = inverse[(i, j)].midpoint(inverse[(j, i)]);
                    }
                }
            }
            inverses
        };
        let grid: Vec<Inverses<f64>> = correlations.iter().map(inverses).collect();
        let norms = grid.iter().flatten().map(|inverse| {
            let entries = inverse.as_flattened().iter();
            entries.map(|entry| entry.abs()).sum()
        });
        Self {
            drivers,
            norm: norms.fold(1.0, f64::max),
            grid,
        }
    }

    pub(super) fn rounded(&self) -> Faces<f32> {
        let round = |sets: &Inverses<f64>| sets.map(|rows| rows.map(|row| row.map(|x| x as f32)));
        Faces {
            drivers: self.drivers,
            grid: self.grid.iter().map(round).collect(),
            norm: self.norm,
        }
    }
}

impl<T: Real> Faces<T> {
    /// The faces at some points of the grid.
    pub(super) fn at(&self, points: &[usize]) -> Self {
        Self {
            grid: points.iter().map(|&i| self.grid[i]).collect(),
            ..*self
        }
    }

    /// The values for the scores `tile + drift`. `K` is the number of drivers.
    #[inline(always)]
    pub(super) fn evaluate<S: Simd, const K: usize>(
        &self,
        simd: S,
        tile: &[Row<T>],
        drift: &[T],
    ) -> Values<T> {
        let zero = Pack::splat(simd, T::from(0.0));
        let parts = TILE / Pack::<S, T>::LANES;
        // Two packs at a time share each coefficient that is loaded.
        let together = parts.min(2);
        let mut values = Values {
            full: Row::default(),
            null: Row::default(),
        };
        for round in 0..parts / together {
            // By pack, then by whether the tested driver takes part. A lone driver's value is its
            // score squared, so the largest score is kept and squared once.
            let (mut edges, mut faces) = ([[zero; 2]; 2], [[zero; 2]; 2]);
            let scores = tile.as_chunks::<K>().0.iter().zip(drift.as_chunks::<K>().0);
            for (inverses, (rows, drift)) in self.grid.iter().zip(scores) {
                for pack in 0..together {
                    let mut s = [zero; K];
                    for j in 0..K {
                        s[j] = Pack::load(simd, &rows[j], round * together + pack)
                            + Pack::splat(simd, drift[j]);
                        let edge = &mut edges[pack][usize::from(j == K - 1)];
                        *edge = edge.max(s[j]);
                    }
                    // Spelled out so that each set is a constant: those with two members or more.
                    macro_rules! visit {
                        ($($set:literal),*) => {$(
                            if $set < 1 << K {
                                let best = &mut faces[pack][$set >> (K - 1)];
                                *best = best.max(face_value(simd, inverses, $set, &s));
                            }
                        )*};
                    }
                    visit!(0b011, 0b101, 0b110, 0b111);
                }
            }
            for pack in 0..together {
                let [null_edge, full_edge] = edges[pack];
                let null = (null_edge * null_edge).max(faces[pack][0]);
                let full = (full_edge * full_edge).max(faces[pack][1]).max(null);
                full.store(&mut values.full, round * together + pack);
                null.store(&mut values.null, round * together + pack);
            }
        }
        values
    }
}

/// `s' M⁻¹ s` over a set of two drivers or more, made negative where `M⁻¹ s` leaves the cone.
#[inline(always)]
fn face_value<S: Simd, T: Real, const K: usize>(
    simd: S,
    inverses: &Inverses<T>,
    set: usize,
    s: &[Pack<S, T>; K],
) -> Pack<S, T> {
    let first = set.trailing_zeros() as usize;
    let (mut value, mut signs) = (s[0], s[0]);
    for i in 0..K {
        if set >> i & 1 == 1 {
            // One triangle only, so that each entry is loaded once.
            let entry = |j: usize| inverses[set][i.min(j)][i.max(j)];
            let mut coordinate = Pack::splat(simd, entry(first)) * s[first];
            for j in 0..K {
                if j > first && set >> j & 1 == 1 {
                    coordinate = Pack::splat(simd, entry(j)).mul_add(s[j], coordinate);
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
