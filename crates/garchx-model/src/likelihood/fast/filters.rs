//! The linear filters that make up the variance.
//!
//! With `π` for `garch`, a filter of the input `d` and its derivatives in `π` follow
//!
//! ```text
//! A[t+1] = π A[t] + d[t+1]      A'[t+1] = π A'[t] + A[t]      A''[t+1] = π A''[t] + 2 A'[t]
//! ```

use garchx_numeric::simd::Pack;
use pulp::Simd;

use super::Request;
use super::precision::Precision;
use super::shape::Shape;
use crate::likelihood::Driver;

/// A filter, with its first and second derivatives in `garch`.
#[derive(Clone, Copy)]
pub(super) struct Filter<T> {
    pub(super) value: T,
    pub(super) first: T,
    pub(super) second: T,
}

impl<T: Copy> Filter<T> {
    /// A filter after its first input.
    #[inline(always)]
    pub(super) fn new(value: T, zero: T) -> Self {
        Self {
            value,
            first: zero,
            second: zero,
        }
    }
}

impl<S: Simd, T: Precision> Filter<Pack<S, T>> {
    #[inline(always)]
    fn advance<const FULL: bool>(&mut self, garch: Pack<S, T>, input: Pack<S, T>) {
        if FULL {
            self.second = garch.mul_add(self.second, self.first + self.first);
            self.first = garch.mul_add(self.first, self.value);
        }
        self.value = garch.mul_add(self.value, input);
    }
}

/// All the filters of a model, at one observation in each lane of a pack.
pub(super) struct Filters<S: Simd, T: Precision, Z: Shape> {
    /// Of each driver `d`.
    pub(super) drivers: Z::PerDriver<Filter<Pack<S, T>>>,
    /// Of `∂d/∂μ`, for each driver that is made from the residual.
    pub(super) in_mu: Z::PerOwn<Filter<Pack<S, T>>>,
    /// Of `∂²d/∂μ²`, for the same.
    pub(super) in_mu_twice: Z::PerOwn<Filter<Pack<S, T>>>,
    /// `π^t`, the weight that is left on the sample start; zero under the paper's.
    pub(super) fading: Filter<Pack<S, T>>,
}

/// What moves the filters from one observation to the next.
pub(super) struct Recursion<'a, S: Simd, T: Precision, Z> {
    pub(super) simd: S,
    pub(super) shape: Z,
    drivers: &'a [Driver],
    garch: Pack<S, T>,
    mu: Pack<S, T>,
}

impl<'a, S: Simd, T: Precision, Z: Shape> Recursion<'a, S, T, Z> {
    #[inline(always)]
    pub(super) fn new(simd: S, shape: Z, request: Request<'a, T>) -> Self {
        Self {
            simd,
            shape,
            drivers: &request.model.drivers[..shape.drivers()],
            garch: T::splat_of(simd, request.theta.garch()),
            mu: T::splat_of(simd, request.theta.mu()),
        }
    }

    /// Feeds one part of a row to the filters. Without `FULL` the derivatives in `garch` stand still.
    #[inline(always)]
    pub(super) fn advance<const FULL: bool>(
        &self,
        filters: &mut Filters<S, T, Z>,
        row: &[T::Line],
        part: usize,
    ) {
        let (simd, own, garch) = (self.simd, self.shape.own(), self.garch);
        let (zero, one) = (T::splat_of(simd, 0.0), T::splat_of(simd, 1.0));
        for j in 0..own {
            // With w = 1 on the driver's side and 0 off it: d = w e², ∂d/∂μ = -2 w e, ∂²d/∂μ² = 2 w.
            let e = T::load(simd, &row[0], part) - self.mu;
            let twice_w = match self.drivers[j] {
                Driver::Up => one + one.negative_where(e),
                Driver::Down => one - one.negative_where(e),
                _ => one + one,
            };
            let in_mu = zero - twice_w * e;
            filters.drivers[j].advance::<FULL>(garch, T::splat_of(simd, -0.5) * e * in_mu);
            filters.in_mu[j].advance::<FULL>(garch, in_mu);
            filters.in_mu_twice[j].advance::<false>(garch, twice_w);
        }
        for j in own..self.shape.drivers() {
            filters.drivers[j].advance::<FULL>(garch, T::load(simd, &row[1 + j - own], part));
        }
        if Z::GENERAL {
            filters.fading.advance::<FULL>(garch, zero);
        }
    }

    /// Sets a fading weight to zero once it is negligible, since subnormal numbers are slow.
    #[inline(always)]
    pub(super) fn flush(&self, filters: &mut Filters<S, T, Z>) {
        let tiny = T::splat_of(self.simd, T::NEGLIGIBLE);
        let fading = &mut filters.fading;
        fading.value = fading.value + tiny - tiny;
        fading.first = fading.first + tiny - tiny;
        fading.second = fading.second + tiny - tiny;
    }

    /// Filters that are all zero.
    #[inline(always)]
    pub(super) fn at_rest(&self) -> Filters<S, T, Z> {
        let zero = T::splat_of(self.simd, 0.0);
        let filter = Filter::new(zero, zero);
        Filters {
            drivers: self.shape.per_driver(filter),
            in_mu: self.shape.per_own(filter),
            in_mu_twice: self.shape.per_own(filter),
            fading: filter,
        }
    }
}
