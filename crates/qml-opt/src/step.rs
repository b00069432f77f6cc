//! One Newton step within bounds: walk towards the minimum of the quadratic model, and at each bound
//! on the way, pin that parameter and aim again.

use garchx_model::{Evaluation, Theta};
use smallvec::SmallVec;

use crate::bounds::{Interval, Limits};
use crate::direction::newton_direction;

/// A fit takes hundreds of steps, so for the usual models their vectors stay off the heap.
type Short<T> = SmallVec<[T; 6]>;

/// The minimum of the local quadratic model.
pub(crate) struct Step {
    /// Where it lies. An entry on a bound is exactly on it.
    pub(crate) target: Theta,
    /// How far the model falls on the way.
    pub(crate) decrease: f64,
    /// The least pivot as a share of its diagonal. Errors in the curvature grow by its inverse.
    pub(crate) least_pivot: f64,
}

/// The first bound on the way along a direction.
struct Obstacle {
    /// Whose bound it is, as a position among the free parameters.
    position: usize,
    bound: f64,
    /// The share of the direction that leads to it.
    share: f64,
}

/// Steps from `theta`, where the objective and its derivatives are `at`.
///
/// Returns `None` if the curvature is indefinite in the parameters other than `garch`. Where the
/// profile in `garch` is concave, the step runs downhill to the end of its range.
pub(crate) fn newton_step(theta: &Theta, at: &Evaluation, limits: &Limits) -> Option<Step> {
    let size = theta.len();
    let mut intervals = Short::from_elem(Interval::UNBOUNDED, size);
    let mut free = Short::from_elem(0, size);
    let mut gradient = Short::from_slice(&at.gradient);
    let mut direction = Short::from_elem(0.0, size);
    let mut point = theta.clone();
    let (intervals, mut free) = (&mut intervals[..size], &mut free[..size]);
    let (target, gradient) = (&mut point[..size], &mut gradient[..size]);

    limits.write_intervals(theta, intervals);
    let mut count = 0;
    for i in 0..size {
        free[count] = i;
        count += usize::from(intervals[i].has_room(target[i], -gradient[i]));
    }
    free = &mut free[..count];

    let mut decrease = 0.0;
    let mut least_pivot = 1.0_f64;
    while !free.is_empty() {
        let direction = &mut direction[..free.len()];
        let pivot = newton_direction(
            &at.curvature,
            gradient,
            free,
            limits.garch_reach(),
            direction,
        )?;
        least_pivot = least_pivot.min(pivot);
        let moves = || free.iter().copied().zip(direction.iter().copied());
        let obstacle = first_obstacle(moves(), target, intervals);
        let share = obstacle.as_ref().map_or(1.0, |first| first.share);

        // Along a line a quadratic changes by the mean of its derivatives at the two ends.
        let derivative = |gradient: &[f64]| moves().map(|(i, d)| gradient[i] * d).sum::<f64>();
        let before = derivative(gradient);
        for (i, change) in moves() {
            target[i] = intervals[i].clamp(target[i] + share * change);
            for (entry, curvature) in gradient.iter_mut().zip(at.curvature.row(i)) {
                *entry += share * change * curvature;
            }
        }
        decrease -= share * (before + derivative(gradient)) / 2.0;

        let Some(obstacle) = obstacle else { break };
        target[free[obstacle.position]] = obstacle.bound;
        free[..=obstacle.position].rotate_right(1);
        free = &mut free[1..];
    }
    decrease.is_finite().then_some(Step {
        target: point,
        decrease,
        least_pivot,
    })
}

/// The first bound that `moves`, as (parameter, change), reach from `point`; `None` if all fit.
#[inline]
fn first_obstacle(
    moves: impl Iterator<Item = (usize, f64)>,
    point: &[f64],
    intervals: &[Interval],
) -> Option<Obstacle> {
    let mut first: Option<Obstacle> = None;
    for (position, (i, change)) in moves.enumerate() {
        let Some(bound) = intervals[i].ahead(change) else {
            continue;
        };
        let share = (bound - point[i]) / change;
        if change != 0.0 && share <= first.as_ref().map_or(1.0, |first| first.share) {
            first = Some(Obstacle {
                position,
                bound,
                share,
            });
        }
    }
    first
}
