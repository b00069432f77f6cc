//! The climb from one start to a local maximum, by Newton's method with Levenberg-Marquardt damping.

use qml_opt::Stop;

use super::step::{Step, newton_step};
use crate::likelihood::{Derivatives, Likelihood, Roughness};

const MAX_ITERATIONS: usize = 200;
const MAX_ROUNDS: usize = 20;

/// Damping is a multiple of the information: at 1, a step is about half of Newton's.
const LEAST_DAMPING: f64 = 1e-6;
const MOST_DAMPING: f64 = 1e10;

/// The gain below which a climb ends, and the same for a search with no derivatives.
const FINE: f64 = 1e-9;
const ON_KINK: f64 = 1e-5;

/// A promise this small may fail through rounding, or at a kink, without mattering.
const NEGLIGIBLE: f64 = 1e-6;

/// After so many poor steps on a rough likelihood, the mean is taken to be caught on a kink.
const PATIENCE: usize = 4;

/// A point, the log-likelihood there, and why the climb to it ended.
#[derive(Debug, Clone)]
pub(crate) struct Point {
    pub(crate) theta: Vec<f64>,
    pub(crate) value: f64,
    pub(crate) stop: Stop,
}

impl Point {
    /// `None` if the point is impossible.
    fn at(likelihood: &mut Likelihood<'_>, theta: Vec<f64>) -> Option<Self> {
        let value = likelihood.value(&theta);
        value.is_finite().then_some(Self {
            theta,
            value,
            stop: Stop::Converged,
        })
    }
}

/// Takes at most so many steps, and fewer once none promises more than `tolerance`.
///
/// There is no climb from an impossible start.
pub(crate) fn approach(
    likelihood: &mut Likelihood<'_>,
    theta: Vec<f64>,
    tolerance: f64,
    steps: usize,
) -> Option<Point> {
    let mut point = Point::at(likelihood, theta)?;
    newton(likelihood, &mut point, 0, tolerance, steps);
    Some(point)
}

/// Climbs to the top, even if that is on a kink.
pub(crate) fn climb(likelihood: &mut Likelihood<'_>, theta: Vec<f64>) -> Option<Point> {
    let mut point = approach(likelihood, theta, FINE, MAX_ITERATIONS)?;
    if point.stop != Stop::Converged && likelihood.roughness(&point.theta) > Roughness::Smooth {
        alternate(likelihood, &mut point);
    }
    Some(point)
}

/// The best point at which the mean's constant has moved to make a small residual zero.
///
/// A power well below 1 gives the likelihood a cusp at each such point, and many are maxima from
/// which no climb sees the next.
pub(crate) fn across_cusps(likelihood: &mut Likelihood<'_>, theta: &[f64]) -> Option<Point> {
    /// About those within three standard errors of the constant, at 500 rows.
    const NEAREST: usize = 60;
    /// On the cusp itself the value would depend on rounding.
    const BESIDE: f64 = 1e-9;

    let mean_terms = likelihood.layout.form.mean_terms;
    if mean_terms == 0 || !likelihood.value(theta).is_finite() {
        return None;
    }
    let mut residuals = likelihood.path().residuals.clone();
    residuals.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
    let on_cusp = |residual: f64| {
        let mut theta = theta.to_vec();
        theta[0] += residual + BESIDE;
        let mut point = Point::at(likelihood, theta)?;
        newton(likelihood, &mut point, mean_terms, 1e-2, 6);
        Some(point)
    };
    let points = residuals.into_iter().take(NEAREST).filter_map(on_cusp);
    points.max_by(|a, b| a.value.total_cmp(&b.value))
}

/// Moves the parameters from position `first` on. The likelihood was last evaluated at `point`.
fn newton(
    likelihood: &mut Likelihood<'_>,
    point: &mut Point,
    first: usize,
    tolerance: f64,
    steps: usize,
) {
    let mut damping = LEAST_DAMPING;
    let mut poor_steps = 0;
    let mut here = likelihood.derivatives();
    for remaining in (0..steps).rev() {
        let step_at = |damping| least_damped(likelihood, &point.theta, &here, damping, first);
        let Some((Step { target, gain }, used)) = step_at(damping) else {
            point.stop = Stop::NoDescent;
            return;
        };
        // Heavy damping makes any promise small, so the end is judged with the least.
        let promise = (gain <= tolerance)
            .then(|| step_at(LEAST_DAMPING).map_or(f64::INFINITY, |(step, _)| step.gain));
        let value = likelihood.value(&target);
        let ratio = (value - point.value) / gain;
        let improves = value > point.value;
        if improves {
            point.theta = target;
            point.value = value;
        }
        match promise {
            Some(promise)
                if promise <= tolerance
                    || (!improves && promise <= NEGLIGIBLE.max(10.0 * tolerance)) =>
            {
                point.stop = Stop::Converged;
                return;
            }
            Some(_) if !improves && gain < 1e-10 => {
                point.stop = Stop::NoDescent;
                return;
            }
            _ => {}
        }

        poor_steps += usize::from(ratio < 0.25 && gain < 1.0);
        if first == 0
            && poor_steps >= PATIENCE
            && likelihood.roughness(&point.theta) > Roughness::Smooth
        {
            point.stop = Stop::NoDescent;
            return;
        }
        damping = match ratio {
            _ if !improves => (4.0 * used).max(0.25),
            ..0.25 => (2.0 * used).max(0.1),
            ..0.75 => used,
            _ if used < 0.02 => LEAST_DAMPING,
            _ => used / 6.0,
        };
        if improves && remaining > 0 {
            here = likelihood.derivatives();
        }
    }
    point.stop = Stop::IterationLimit;
}

/// The step at the least damping, from this one up, that makes the quadratic model concave.
fn least_damped(
    likelihood: &Likelihood<'_>,
    theta: &[f64],
    here: &Derivatives,
    damping: f64,
    first: usize,
) -> Option<(Step, f64)> {
    let step = |damping| {
        Some((
            newton_step(&likelihood.layout, theta, here, damping, first)?,
            damping,
        ))
    };
    step(damping).or_else(|| {
        let ladder = std::iter::successors(Some(2.0 * damping), |damping| Some(3.0 * damping));
        // At the very edge of concavity the step would be far too long.
        let (_, edge) = ladder
            .take_while(|&damping| damping < MOST_DAMPING)
            .find_map(step)?;
        step(2.0 * edge)
    })
}

/// Takes turns: Newton's method with the mean held, and a search of the mean with no derivatives.
///
/// `|e|` has a kink wherever a residual is zero, and the maximum is often on one.
fn alternate(likelihood: &mut Likelihood<'_>, point: &mut Point) {
    let mean_terms = likelihood.layout.form.mean_terms;
    likelihood.value(&point.theta);
    // About a quarter of each standard error.
    let share = 0.25 / (likelihood.sample.n() as f64).sqrt();
    let mut strides: Vec<f64> = likelihood
        .mean_units()
        .iter()
        .map(|unit| share * unit)
        .collect();
    for round in 0..MAX_ROUNDS {
        let before = point.value;
        for (i, stride) in strides.iter_mut().enumerate() {
            *stride = search_line(likelihood, point, i, *stride);
        }
        likelihood.value(&point.theta);
        newton(likelihood, point, mean_terms, FINE, MAX_ITERATIONS);
        if point.stop != Stop::Converged || (round > 0 && point.value - before <= ON_KINK) {
            return;
        }
    }
    point.stop = Stop::IterationLimit;
}

/// Moves one parameter by strides that grow while they gain, and shrink until the loss on both
/// sides is within [`ON_KINK`]. Returns a stride to start with next time.
fn search_line(
    likelihood: &mut Likelihood<'_>,
    point: &mut Point,
    i: usize,
    mut stride: f64,
) -> f64 {
    let origin = point.theta[i];
    let mut trial = point.theta.clone();
    for _ in 0..MAX_ITERATIONS {
        let mut loss: f64 = 0.0;
        let gains = [stride, -stride].into_iter().find_map(|change| {
            trial[i] = point.theta[i] + change;
            let value = likelihood.value(&trial);
            loss = loss.max(point.value - value);
            (value > point.value).then_some((change, value))
        });
        match gains {
            Some((change, value)) => {
                point.theta[i] = trial[i];
                point.value = value;
                stride = 1.5 * change;
            }
            None if loss <= ON_KINK || stride.abs() < 1e-12 => break,
            None => stride /= 5.0,
        }
    }
    (4.0 * stride.abs()).max((point.theta[i] - origin).abs() / 2.0)
}
