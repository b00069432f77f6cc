//! Newton's direction over the free parameters: the solution `d` of `H d = -g`, through `H = L D L'`.

use garchx_numeric::{Matrix, dot};

/// A pivot below this share of its diagonal is rounding error.
const SINGULAR: f64 = 1e-13;

/// A pivot this many times further below zero shows an indefinite matrix.
const INDEFINITE: f64 = 1e3;

/// Writes the direction for the parameters listed in `free`; `None` if the curvature is indefinite.
/// Returns the least pivot as a share of its diagonal, which is small where `H` is nearly singular.
///
/// A parameter that the earlier ones determine stays where it is. The pivot of `garch`, the last
/// parameter, is raised as far as needed to keep its move within `garch_reach`.
pub(crate) fn newton_direction(
    curvature: &Matrix,
    gradient: &[f64],
    free: &[usize],
    garch_reach: f64,
    direction: &mut [f64],
) -> Option<f64> {
    // A fit takes hundreds of steps. With a constant size, the loops unroll and stay off the heap.
    macro_rules! solve {
        ($size:expr, $storage:expr) => {
            solve(
                curvature,
                gradient,
                &free[..$size],
                garch_reach,
                &mut direction[..$size],
                $storage,
            )
        };
        ($size:literal) => {
            solve!($size, &mut [0.0; $size * ($size + 2)])
        };
    }
    match free.len() {
        1 => solve!(1),
        2 => solve!(2),
        3 => solve!(3),
        4 => solve!(4),
        size => solve!(size, &mut vec![0.0; size * (size + 2)]),
    }
}

#[inline(always)]
fn solve(
    curvature: &Matrix,
    gradient: &[f64],
    free: &[usize],
    garch_reach: f64,
    direction: &mut [f64],
    storage: &mut [f64],
) -> Option<f64> {
    let size = free.len();
    let (lower, rest) = storage.split_at_mut(size * size);
    // The pseudo-inverse of D, and the current row of L D.
    let (inverse_pivots, scaled_row) = rest.split_at_mut(size);

    let mut least_pivot = 1.0_f64;
    for (a, &i) in free.iter().enumerate() {
        let (earlier, row) = lower.split_at_mut(a * size);
        let curvatures = curvature.row(i);
        for b in 0..a {
            // (L D)[a, b] = H[a, b] - Σ (L D)[a, k] L[b, k], over k < b
            scaled_row[b] = curvatures[free[b]] - dot(&scaled_row[..b], &earlier[b * size..][..b]);
            row[b] = scaled_row[b] * inverse_pivots[b];
        }
        // Forward substitution: L z = -g.
        direction[a] = -gradient[i] - dot(&row[..a], &direction[..a]);

        let mut pivot = curvatures[i] - dot(&scaled_row[..a], &row[..a]);
        let mut rounding = SINGULAR * curvatures[i].abs();
        if i + 1 == gradient.len() {
            pivot = pivot.max(direction[a].abs() / garch_reach);
            rounding = 0.0;
        }
        if pivot.is_nan() || pivot < -INDEFINITE * rounding {
            return None;
        }
        inverse_pivots[a] = if pivot > rounding { pivot.recip() } else { 0.0 };
        least_pivot = least_pivot.min(pivot / curvatures[i]);
    }

    // Back substitution: L' d = D⁻¹ z.
    for a in (0..size).rev() {
        let later = (a + 1..size).map(|b| lower[b * size + a] * direction[b]);
        direction[a] = direction[a] * inverse_pivots[a] - later.sum::<f64>();
    }
    Some(least_pivot)
}
