//! The first pass: the filters at the first observation of each segment.
//!
//! A filter is linear, so its state after a segment of `m` rows is what it would be from a start at
//! zero, plus `π^m` times its true start. The former is found for all segments at once.

use garchx_numeric::simd::Pack;
use pulp::Simd;

use super::Request;
use super::filters::{Filter, Filters, Recursion};
use super::precision::Precision;
use super::shape::Shape;
use crate::likelihood::plain;

/// [`Filters`] for every lane.
pub(super) struct Starts<T: Precision, Z: Shape> {
    drivers: Z::PerDriver<Filter<T::Line>>,
    in_mu: Z::PerOwn<Filter<T::Line>>,
    in_mu_twice: Z::PerOwn<Filter<T::Line>>,
    fading: Filter<T::Line>,
}

impl<T: Precision, Z: Shape> Starts<T, Z> {
    #[inline(always)]
    pub(super) fn zeros(shape: Z) -> Self {
        let zero = Filter::new(T::Line::default(), T::Line::default());
        Self {
            drivers: shape.per_driver(zero),
            in_mu: shape.per_own(zero),
            in_mu_twice: shape.per_own(zero),
            fading: zero,
        }
    }

    #[inline(always)]
    pub(super) fn find<S: Simd, const FULL: bool>(
        &mut self,
        recursion: &Recursion<'_, S, T, Z>,
        request: Request<'_, T>,
    ) {
        self.run_from_rest::<S, FULL>(recursion, request);

        let (model, theta, shape) = (request.model, request.theta, recursion.shape);
        let garch = T::rounded(theta.garch()).into();
        let decay = Decay::new(garch, request.data.rows);
        for j in 0..shape.drivers() {
            let input = plain::first_driver(&model.data, model.drivers[j], theta.mu());
            decay.chain::<T, FULL>(&mut self.drivers[j], Filter::new(input.value, 0.0));
            if j < shape.own() {
                decay.chain::<T, FULL>(&mut self.in_mu[j], Filter::new(input.first, 0.0));
                decay.chain::<T, false>(&mut self.in_mu_twice[j], Filter::new(input.second, 0.0));
            }
        }
        if Z::GENERAL && model.data.before.is_none() {
            let at_first = Filter {
                value: garch,
                first: 1.0,
                second: 0.0,
            };
            decay.chain::<T, FULL>(&mut self.fading, at_first);
        }
    }

    /// The lanes of one part.
    #[inline(always)]
    pub(super) fn part<S: Simd>(
        &self,
        recursion: &Recursion<'_, S, T, Z>,
        part: usize,
    ) -> Filters<S, T, Z> {
        let (simd, shape) = (recursion.simd, recursion.shape);
        let mut filters = recursion.at_rest();
        for j in 0..shape.drivers() {
            filters.drivers[j] = load(simd, &self.drivers[j], part);
        }
        for j in 0..shape.own() {
            filters.in_mu[j] = load(simd, &self.in_mu[j], part);
            filters.in_mu_twice[j] = load(simd, &self.in_mu_twice[j], part);
        }
        filters.fading = load(simd, &self.fading, part);
        filters
    }

    /// Takes the filters at the end of each segment, had they started from zero.
    #[inline(always)]
    fn run_from_rest<S: Simd, const FULL: bool>(
        &mut self,
        recursion: &Recursion<'_, S, T, Z>,
        request: Request<'_, T>,
    ) {
        let (shape, data, garch) = (recursion.shape, request.data, request.theta.garch());
        // Since -ln π >= 2 (1 - π) / (1 + π), the rows before the last `memory` are forgotten.
        let memory = (T::FORGOTTEN / 2.0 * (1.0 + garch) / (1.0 - garch).max(0.0)) as usize;
        let recent = &data.lines[data.rows.saturating_sub(memory) * shape.stride()..];

        // Two parts advance together, so that their latencies overlap.
        let parts = T::parts::<S>();
        for pair in 0..parts.div_ceil(2) {
            let (mut even, mut odd) = (recursion.at_rest(), recursion.at_rest());
            for row in recent.chunks_exact(shape.stride()) {
                recursion.advance::<FULL>(&mut even, row, 2 * pair);
                if parts > 1 {
                    recursion.advance::<FULL>(&mut odd, row, 2 * pair + 1);
                }
            }
            self.store(shape, &even, 2 * pair);
            if parts > 1 {
                self.store(shape, &odd, 2 * pair + 1);
            }
        }
    }

    #[inline(always)]
    fn store<S: Simd>(&mut self, shape: Z, filters: &Filters<S, T, Z>, part: usize) {
        for j in 0..shape.drivers() {
            store(filters.drivers[j], &mut self.drivers[j], part);
        }
        for j in 0..shape.own() {
            store(filters.in_mu[j], &mut self.in_mu[j], part);
            store(filters.in_mu_twice[j], &mut self.in_mu_twice[j], part);
        }
    }
}

#[inline(always)]
fn load<S: Simd, T: Precision>(
    simd: S,
    lanes: &Filter<T::Line>,
    part: usize,
) -> Filter<Pack<S, T>> {
    Filter {
        value: T::load(simd, &lanes.value, part),
        first: T::load(simd, &lanes.first, part),
        second: T::load(simd, &lanes.second, part),
    }
}

#[inline(always)]
fn store<S: Simd, T: Precision>(
    filter: Filter<Pack<S, T>>,
    lanes: &mut Filter<T::Line>,
    part: usize,
) {
    T::store(filter.value, &mut lanes.value, part);
    T::store(filter.first, &mut lanes.first, part);
    T::store(filter.second, &mut lanes.second, part);
}

/// `π^m` and its derivatives in `π`, for a segment of `m` rows.
struct Decay(Filter<f64>);

impl Decay {
    /// A segment has two rows or more.
    #[inline(always)]
    fn new(garch: f64, rows: usize) -> Self {
        let (m, power) = (rows as f64, power(garch, rows - 2));
        Self(Filter {
            value: power * garch * garch,
            first: m * power * garch,
            second: m * (m - 1.0) * power,
        })
    }

    /// Turns the segments' ends from rest into their true starts, given the first one's.
    #[inline(always)]
    fn chain<T: Precision, const FULL: bool>(
        &self,
        lanes: &mut Filter<T::Line>,
        mut state: Filter<f64>,
    ) {
        let decay = self.0;
        let replace = |line: &mut T::Line, lane: usize, value: f64| -> f64 {
            std::mem::replace(&mut T::lanes_mut(line)[lane], T::rounded(value)).into()
        };
        for lane in 0..T::LANES {
            // The product rule, on `decay * state`.
            if FULL {
                let second = decay.value * state.second
                    + 2.0 * decay.first * state.first
                    + decay.second * state.value;
                let first = decay.value * state.first + decay.first * state.value;
                state.second = second + replace(&mut lanes.second, lane, state.second);
                state.first = first + replace(&mut lanes.first, lane, state.first);
            }
            let value = decay.value * state.value;
            state.value = value + replace(&mut lanes.value, lane, state.value);
        }
    }
}

/// `powi`, whose rounding the standard library leaves to the platform.
#[inline(always)]
fn power(mut base: f64, mut exponent: usize) -> f64 {
    let mut result = 1.0;
    while exponent > 0 {
        if exponent % 2 == 1 {
            result *= base;
        }
        base *= base;
        exponent /= 2;
    }
    result
}
