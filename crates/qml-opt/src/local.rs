//! Local minimisation: over the other parameters at a given `garch`, and along the profile.

use garchx_model::{Curvature, Likelihood, Order, Theta};

use crate::step::{Step, newton_step};

const MAX_ITERATIONS: usize = 200;
const MAX_HALVINGS: usize = 40;

/// While steps promise more than this, the Hessian is a worse guide than its expectation.
const FAR: f64 = 5.0;

/// Why the optimiser stopped.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// No step within the bounds promises a gain above rounding error.
    Converged,
    /// A step promised a gain, but no part of it delivered one.
    NoDescent,
    /// The limit on iterations was reached.
    IterationLimit,
}

/// A point and the objective there.
#[derive(Debug, Clone)]
pub(crate) struct Point {
    pub(crate) theta: Theta,
    pub(crate) value: f64,
    pub(crate) stop: Stop,
}

/// The smallest gain that rounding in the objective does not hide.
pub(crate) fn resolution(model: &Likelihood) -> f64 {
    1e-10 + 1e-14 * model.n() as f64
}

/// How far apart the scan's values of `garch` lie near `garch`, and how far one step may move it.
pub(crate) fn spacing(garch: f64) -> f64 {
    ((1.0 - garch) / 4.0).min(0.05)
}

fn partway(from: &Theta, to: &Theta, share: f64) -> Theta {
    let mut point = to.clone();
    if share < 1.0 {
        point
            .iter_mut()
            .zip(from.iter())
            .for_each(|(to, from)| *to = from + share * (*to - from));
    }
    point
}

/// Minimises at the `garch` of `start` until a step promises less than `tolerance`.
///
/// That last step is taken on trust, so the value is in error by much less than `tolerance`.
pub(crate) fn at_fixed_garch(model: &Likelihood, start: Theta, tolerance: f64) -> Point {
    descend(model, start, Curvature::Observed, tolerance, 0.0, |_| false)
}

/// Looks for another minimum at the `garch` of a far `start`, giving up on reaching `known` ground.
///
/// No step more than halves a parameter, since a full one would leap over the basins on its way.
pub(crate) fn explore(
    model: &Likelihood,
    start: Theta,
    tolerance: f64,
    known: impl Fn(&Theta) -> bool,
) -> Option<Point> {
    let reached = descend(model, start, Curvature::Expected, tolerance, 0.5, &known);
    if known(&reached.theta) {
        return None;
    }
    Some(at_fixed_garch(model, reached.theta, tolerance / 100.0))
        .filter(|point| !known(&point.theta))
}

fn descend(
    model: &Likelihood,
    mut theta: Theta,
    mut curvature: Curvature,
    tolerance: f64,
    keep: f64,
    far_enough: impl Fn(&Theta) -> bool,
) -> Point {
    let evaluate = |theta: &Theta, curvature| model.evaluate(theta, Order::FixedGarch, curvature);
    let fixed = (theta.garch(), theta.garch());
    let mut here = evaluate(&theta, curvature);
    for _ in 0..MAX_ITERATIONS {
        let Some(Step { target, decrease }) = newton_step(&theta, &here, fixed, keep) else {
            if curvature == Curvature::Expected {
                return Point {
                    theta,
                    value: here.value,
                    stop: Stop::NoDescent,
                };
            }
            curvature = Curvature::Expected;
            here = evaluate(&theta, curvature);
            continue;
        };
        let trusted = if curvature == Curvature::Observed {
            tolerance
        } else {
            resolution(model)
        };
        if decrease <= trusted || far_enough(&target) {
            return Point {
                theta: target,
                value: here.value - decrease,
                stop: Stop::Converged,
            };
        }
        curvature = if decrease > FAR {
            Curvature::Expected
        } else {
            Curvature::Observed
        };
        let lower = halvings().find_map(|share| {
            let trial = partway(&theta, &target, share);
            let there = evaluate(&trial, curvature);
            (there.value <= here.value - 0.1 * share * decrease).then_some((trial, there))
        });
        match lower {
            Some(lower) => (theta, here) = lower,
            None => {
                return Point {
                    theta,
                    value: here.value,
                    stop: stop_without_descent(model, decrease),
                };
            }
        }
    }
    Point {
        theta,
        value: here.value,
        stop: Stop::IterationLimit,
    }
}

fn halvings() -> impl Iterator<Item = f64> {
    std::iter::successors(Some(1.0), |share| Some(share / 2.0)).take(MAX_HALVINGS)
}

/// Follows the profile from `start` down to a local minimum with `garch` in `[0, pi_max]`.
///
/// The other parameters are minimised again after every step: in a long sample the valley is too
/// narrow and curved for a joint step to stay in it.
pub(crate) fn along_profile(model: &Likelihood, start: Theta, pi_max: f64) -> Point {
    let settle = |theta| at_fixed_garch(model, theta, resolution(model));
    let mut point = settle(start);
    for _ in 0..MAX_ITERATIONS {
        let (theta, garch) = (&point.theta, point.theta.garch());
        let range = (
            (garch - spacing(garch)).max(0.0),
            (garch + spacing(garch)).min(pi_max),
        );
        let step = [Curvature::Observed, Curvature::Expected]
            .into_iter()
            .find_map(|curvature| {
                newton_step(
                    theta,
                    &model.evaluate(theta, Order::Full, curvature),
                    range,
                    0.0,
                )
            });
        let Some(Step { target, decrease }) = step else {
            return Point {
                stop: Stop::NoDescent,
                ..point
            };
        };
        if decrease <= resolution(model) {
            // So close to a true minimum the step is tiny, and it doubles the correct digits.
            let is_tiny = (target.garch() - garch).abs() < 1e-4;
            return if is_tiny {
                Point {
                    theta: target,
                    ..point
                }
            } else {
                point
            };
        }
        let mut trials = halvings().map(|share| settle(partway(theta, &target, share)));
        match trials.find(|trial| trial.value < point.value) {
            Some(lower) => point = lower,
            None => {
                return Point {
                    stop: stop_without_descent(model, decrease),
                    ..point
                };
            }
        }
    }
    Point {
        stop: Stop::IterationLimit,
        ..point
    }
}

/// A promise barely above the resolution can fail through rounding alone.
fn stop_without_descent(model: &Likelihood, promised: f64) -> Stop {
    if promised <= 100.0 * resolution(model) {
        Stop::Converged
    } else {
        Stop::NoDescent
    }
}
