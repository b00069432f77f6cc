//! The largest quantile and the largest tail of LR over many points, found exactly and cheaply.
//!
//! Only draws that reach a threshold matter to either, and a bound rules most draws out: first
//! for all points at once, then more tightly for each group of neighbours.

use std::ops::ControlFlow;

use asym_sim::size::order_statistic;
use asym_sim::{Local, WeakLimit};

/// Smaller groups have tighter bounds, but each copies the draws that pass. So there are at most
/// this many groups, of at least this many points.
const GROUPS: usize = 12;
const LEAST_GROUP: usize = 32;

/// Calls `visit` with each group of points, the index of its first, and draws that include all
/// that reach `threshold` there. `visit` may raise the threshold.
fn by_groups(
    limit: &WeakLimit,
    points: &[Local],
    mut threshold: f64,
    mut visit: impl FnMut(&WeakLimit, usize, &[Local], &mut f64) -> ControlFlow<()>,
) {
    let (mut pool, size): (Option<WeakLimit>, _) =
        (None, points.len().div_ceil(GROUPS).max(LEAST_GROUP));
    // From the largest drift down: if the quantile rises with the drift, the first group settles it.
    for (number, group) in points.chunks(size).enumerate().rev() {
        let first = number * size;
        // Drop the draws that no remaining point needs; if too few can go, try again with fewer points.
        if number > 0
            && (first + group.len() == points.len() || number.is_power_of_two() && pool.is_none())
        {
            pool = limit.screened(&points[..first + group.len()], threshold);
        }
        let pool = pool.as_ref().unwrap_or(limit);
        let near = pool.screened(group, threshold);
        if visit(near.as_ref().unwrap_or(pool), first, group, &mut threshold).is_break() {
            return;
        }
    }
}

/// The largest `rank`-th largest LR over the points, and its point, if it is above `floor`.
pub fn largest_quantile(
    limit: &WeakLimit,
    points: &[Local],
    rank: usize,
    floor: f64,
) -> Option<(f64, usize)> {
    let mut best = None;
    by_groups(
        limit,
        points,
        floor.next_up(),
        |near, first, group, threshold| {
            let mut open: Vec<usize> = (0..group.len()).collect();
            // Counting tells which points beat the best so far; only the likeliest needs a selection.
            while !open.is_empty() {
                let locals: Vec<Local> = open.iter().map(|&i| group[i].clone()).collect();
                let mut beating = near.exceedances(&locals, *threshold, rank);
                beating
                    .iter_mut()
                    .for_each(|(_, index)| *index = open[*index]);
                beating.sort_unstable();
                if let Some((_, i)) = beating.pop() {
                    let quantile = order_statistic(&near.statistics(&group[i]).lr, rank);
                    (best, *threshold) = (Some((quantile, first + i)), quantile.next_up());
                }
                open = beating.into_iter().map(|(_, i)| i).collect();
            }
            ControlFlow::Continue(())
        },
    );
    best
}

/// The most draws with `LR >= observed` at any one point, or `floor` if that is more. The search
/// stops once it has found `enough`.
pub(crate) fn largest_count(
    limit: &WeakLimit,
    points: &[Local],
    observed: f64,
    floor: usize,
    enough: usize,
) -> usize {
    let mut largest = floor;
    if largest < enough {
        by_groups(limit, points, observed, |near, _, group, _| {
            largest = near
                .exceedances(group, observed, largest + 1)
                .into_iter()
                .max()
                .map_or(largest, |(count, _)| count);
            if largest >= enough {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
    }
    largest
}
