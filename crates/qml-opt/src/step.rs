//! One Newton step within bounds.

use garchx_model::{Evaluation, Theta, ZETA_FLOOR};
use garchx_numeric::{Matrix, dot};
use smallvec::{SmallVec, smallvec};

/// A fit takes hundreds of steps, so for the usual models their vectors stay off the heap.
type Short<T> = SmallVec<[T; 6]>;

/// A pivot below this share of its diagonal is rounding error.
const SINGULAR: f64 = 1e-13;

/// The minimum of the local quadratic model.
pub(crate) struct Step {
    /// Where it lies. An entry on a bound is exactly on it.
    pub(crate) target: Theta,
    /// How far the model falls on the way.
    pub(crate) decrease: f64,
}

/// Steps from `theta`, keeping `garch` within `garch_range`, and `zeta` and each coefficient at
/// `keep` times its value or more.
///
/// Returns `None` if the curvature is indefinite in the parameters other than `garch`. Where the
/// profile in `garch` is concave, the step runs downhill to the end of the range.
pub(crate) fn newton_step(
    theta: &Theta,
    at: &Evaluation,
    garch_range: (f64, f64),
    keep: f64,
) -> Option<Step> {
    let last = theta.garch_index();
    let bounds = |i: usize| match i {
        0 => (ZETA_FLOOR.max(keep * theta[0]), f64::INFINITY),
        _ if i == last => garch_range,
        _ if Some(i) == theta.mu_index() => (f64::NEG_INFINITY, f64::INFINITY),
        _ => (keep * theta[i], f64::INFINITY),
    };
    let can_move = |&i: &usize| {
        if at.gradient[i] > 0.0 {
            theta[i] > bounds(i).0
        } else {
            theta[i] < bounds(i).1
        }
    };
    let mut free: Short<usize> = (0..theta.len()).filter(can_move).collect();
    let (mut target, mut gradient, mut decrease) =
        (theta.clone(), Short::from_slice(&at.gradient), 0.0);
    let reach = garch_range.1 - garch_range.0;

    // Walk towards the free minimum; at each bound, pin that parameter and aim again.
    while !free.is_empty() {
        let direction = direction(&at.curvature, &gradient, &free, reach)?;
        let (mut length, mut blocked) = (1.0, None);
        for (position, (&i, &change)) in free.iter().zip(&direction).enumerate() {
            let bound = if change < 0.0 {
                bounds(i).0
            } else {
                bounds(i).1
            };
            if change != 0.0 && (bound - target[i]) / change <= length {
                (length, blocked) = ((bound - target[i]) / change, Some((position, bound)));
            }
        }
        let slope = |gradient: &[f64]| {
            free.iter()
                .zip(&direction)
                .map(|(&i, d)| gradient[i] * d)
                .sum::<f64>()
        };
        let before = slope(&gradient);
        for (&i, change) in free.iter().zip(&direction) {
            target[i] = (target[i] + length * change).clamp(bounds(i).0, bounds(i).1);
            for (entry, curvature) in gradient.iter_mut().zip(at.curvature.row(i)) {
                *entry += length * change * curvature;
            }
        }
        decrease -= length * (before + slope(&gradient)) / 2.0;
        let Some((position, bound)) = blocked else {
            break;
        };
        target[free.remove(position)] = bound;
    }
    decrease.is_finite().then_some(Step { target, decrease })
}

/// Solves `curvature * direction = -gradient` over the free parameters, by Cholesky's method.
///
/// A parameter that the earlier ones determine stays where it is. The pivot of `garch` is raised
/// as far as needed to keep its move within `reach`.
fn direction(
    curvature: &Matrix,
    gradient: &[f64],
    free: &[usize],
    reach: f64,
) -> Option<Short<f64>> {
    let size = free.len();
    let (mut storage, mut result): (SmallVec<[f64; 36]>, Short<f64>) =
        (smallvec![0.0; size * size], smallvec![0.0; size]);
    let (factor, solution) = (storage.as_mut_slice(), result.as_mut_slice());
    for (a, &i) in free.iter().enumerate() {
        let (earlier, row) = factor.split_at_mut(a * size);
        for (b, above) in earlier.chunks_exact(size).enumerate() {
            row[b] = (curvature[(i, free[b])] - dot(&row[..b], above)) / above[b];
        }
        let (mut pivot, pull) = (
            curvature[(i, i)] - dot(&row[..a], row),
            -gradient[i] - dot(&row[..a], solution),
        );
        let mut rounding = SINGULAR * curvature[(i, i)].abs();
        if i + 1 == gradient.len() {
            (pivot, rounding) = (pivot.max(pull.abs() / reach), 0.0);
        }
        if pivot.is_nan() || pivot < -1e3 * rounding {
            return None;
        }
        row[a] = if pivot > rounding {
            pivot.sqrt()
        } else {
            f64::INFINITY
        };
        solution[a] = pull / row[a];
    }
    for a in (0..size).rev() {
        let later: f64 = (a + 1..size)
            .map(|b| factor[b * size + a] * solution[b])
            .sum();
        solution[a] = (solution[a] - later) / factor[a * size + a];
    }
    Some(result)
}
