//! The two statistics for a tile of draws: one draw per lane, unrolled for `K` drivers.

#![allow(
    clippy::needless_range_loop,
    reason = "constant ranges over several arrays unroll"
)]

use garchx_numeric::simd::{Pack, Real};
use pulp::Simd;

use crate::scores::{Row, TILE};

pub(super) const MAX_DRIVERS: usize = 3;

/// The inverse of the information over each set of drivers, at one value of `garch`.
pub(super) type Inverses<T> = [[[T; MAX_DRIVERS]; MAX_DRIVERS]; 1 << MAX_DRIVERS];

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

/// LR† and LR, for information matrices with a unit diagonal.
#[inline(always)]
pub(super) fn evaluate<S: Simd, T: Real, const K: usize>(
    simd: S,
    grid: &[Inverses<T>],
    tile: &[Row<T>],
    drift: &[T],
) -> [Row<T>; 2] {
    let (zero, parts) = (Pack::splat(simd, T::from(0.0)), TILE / Pack::<S, T>::LANES);
    // Two packs at a time share each coefficient that is loaded.
    let together = parts.min(2);
    let (mut dagger, mut lr) = (Row::default(), Row::default());
    for round in 0..parts / together {
        // By pack, then by whether the tested driver takes part. A lone driver's value is its
        // score squared, so the largest score is kept and squared once.
        let (mut edges, mut faces) = ([[zero; 2]; 2], [[zero; 2]; 2]);
        for ((inverses, rows), drift) in grid
            .iter()
            .zip(tile.as_chunks::<K>().0)
            .zip(drift.as_chunks::<K>().0)
        {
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
            let null = (edges[pack][0] * edges[pack][0]).max(faces[pack][0]);
            let full = (edges[pack][1] * edges[pack][1])
                .max(faces[pack][1])
                .max(null);
            full.store(&mut dagger, round * together + pack);
            (full - null).store(&mut lr, round * together + pack);
        }
    }
    [dagger, lr]
}
