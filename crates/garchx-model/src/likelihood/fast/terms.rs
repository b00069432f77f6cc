//! One observation's term of the objective, `l = ln h + e²/h`, and its derivatives.
//!
//! With `π` for `garch`, `A` for the filter of each driver and `h₀` for the starting variance,
//!
//! ```text
//! h = ζ + Σ β A + (h₀ - ζ) π^t          e = y - μ
//! ```
//!
//! The paper's start is `h₀ = ζ`. Writing `∇h` for the gradient of `h` in all parameters, `m` for the
//! unit vector of `μ`, and subscripts for partial derivatives of `l(h, μ)`, the chain rule gives
//!
//! ```text
//! ∇l  = l_h ∇h + l_μ m
//! ∇²l = l_hh ∇h ∇h' + l_hμ (∇h m' + m ∇h') + l_μμ m m' + l_h ∇²h
//! ```

use garchx_numeric::simd::Pack;
use pulp::Simd;

use super::Request;
use super::filters::Filters;
use super::precision::Precision;
use super::shape::Shape;
use super::sums::Gram;
use crate::likelihood::{Curvature, Driver, plain};

/// Which matrix to sum. All have the form of `∇²l`, with other weights.
#[derive(Clone, Copy)]
pub(in crate::likelihood) enum Weighting {
    Curvature(Curvature),
    /// `∇l ∇l'`.
    OuterProduct,
}

/// The weights of the four terms of the matrix.
struct Weights<S: Simd, T: Precision> {
    /// Of `∇h ∇h'`.
    variance: Pack<S, T>,
    /// Of `∇h m' + m ∇h'`.
    cross: Pack<S, T>,
    /// Of `m m'`.
    mean: Pack<S, T>,
    /// Of `∇²h`.
    hessian: Pack<S, T>,
}

/// The sums of all terms but `ln h`, in the lanes of one part. `FULL` takes in `garch`.
pub(super) struct Terms<S: Simd, T: Precision, Z: Shape, const FULL: bool> {
    simd: S,
    shape: Z,
    weighting: Weighting,
    beta: Z::PerDriver<Pack<S, T>>,
    mu: Pack<S, T>,
    /// `h₀ - ζ`, and its first two derivatives in `μ`.
    start: [Pack<S, T>; 3],
    /// Room for `∇h`, and for its product with a weight.
    variance_gradient: Z::Vector<Pack<S, T>>,
    weighted: Z::Vector<Pack<S, T>>,

    /// The sum of `e²/h` since it was last taken.
    ratios: Pack<S, T>,
    pub(super) gradient: Z::Vector<Pack<S, T>>,
    pub(super) matrix: Z::Gram<S, T>,
}

impl<S: Simd, T: Precision, Z: Shape, const FULL: bool> Terms<S, T, Z, FULL> {
    #[inline(always)]
    pub(super) fn new(simd: S, shape: Z, request: Request<'_, T>) -> Self {
        let (theta, zero) = (request.theta, T::splat_of(simd, 0.0));
        let mut beta = shape.per_driver(zero);
        for j in 0..shape.drivers() {
            beta[j] = T::splat_of(simd, theta.coefficients()[j]);
        }
        let mut start = [zero; 3];
        if Z::GENERAL {
            let variance = plain::first_driver(&request.model.data, Driver::Square, theta.mu());
            start[0] = T::splat_of(simd, variance.value - theta[0]);
            start[1] = T::splat_of(simd, variance.first);
            start[2] = T::splat_of(simd, variance.second);
        }
        Self {
            simd,
            shape,
            weighting: request.weighting,
            beta,
            mu: T::splat_of(simd, theta.mu()),
            start,
            variance_gradient: shape.vector(zero),
            weighted: shape.vector(zero),
            ratios: zero,
            gradient: shape.vector(zero),
            matrix: Gram::new(zero, Self::size(shape)),
        }
    }

    /// The number of parameters with derivatives.
    #[inline(always)]
    pub(super) fn size(shape: Z) -> usize {
        shape.garch() + usize::from(FULL)
    }

    /// Adds an observation and returns its `h`. `response` is `y` in a general model, else `y²`.
    #[inline(always)]
    pub(super) fn add(
        &mut self,
        filters: &Filters<S, T, Z>,
        zeta: Pack<S, T>,
        response: Pack<S, T>,
    ) -> Pack<S, T> {
        let (shape, size) = (self.shape, Self::size(self.shape));
        let (zero, two) = (T::splat_of(self.simd, 0.0), T::splat_of(self.simd, 2.0));
        let h = self.variance(filters, zeta);
        let e = response - self.mu;
        let square = if Z::GENERAL { e * e } else { response };

        let inverse = T::splat_of(self.simd, 1.0) / h;
        let ratio = square * inverse;
        let ratio_over_h = ratio * inverse;
        // l_h = 1/h - e²/h²
        let l_h = inverse - ratio_over_h;
        // l_μ = -2e/h
        let l_mu = T::splat_of(self.simd, -2.0) * e * inverse;
        let weights = match self.weighting {
            // l_hh = 2e²/h³ - 1/h², l_hμ = 2e/h², l_μμ = 2/h
            Weighting::Curvature(Curvature::Observed) => Weights {
                variance: (ratio_over_h - l_h) * inverse,
                cross: zero - l_mu * inverse,
                mean: two * inverse,
                hessian: l_h,
            },
            // The same, where e has mean 0 and e² has mean h.
            Weighting::Curvature(Curvature::Expected) => Weights {
                variance: inverse * inverse,
                cross: zero,
                mean: two * inverse,
                hessian: zero,
            },
            Weighting::OuterProduct => Weights {
                variance: l_h * l_h,
                cross: l_h * l_mu,
                mean: l_mu * l_mu,
                hessian: zero,
            },
        };

        self.ratios = self.ratios + ratio;
        let dh = &self.variance_gradient;
        for i in 0..size {
            self.gradient[i] = l_h.mul_add(dh[i], self.gradient[i]);
            self.weighted[i] = weights.variance * dh[i];
        }
        if Z::GENERAL {
            let mu = shape.mu();
            self.gradient[mu] = self.gradient[mu] + l_mu;
            // The row of μ takes `m ∇h'` along, and its column is `∇h m'`.
            self.weighted[mu] = self.weighted[mu] + weights.cross;
            for i in mu..size {
                self.matrix.add_product(i, mu, weights.cross, dh[i]);
            }
            let corner = self.matrix.entry(mu, mu);
            *corner = *corner + weights.mean;
        }
        self.matrix
            .add_outer(size, self.weighted.as_ref(), dh.as_ref());
        self.add_variance_hessian(filters, weights.hessian);
        h
    }

    #[inline(always)]
    pub(super) fn take_ratios(&mut self) -> Pack<S, T> {
        std::mem::replace(&mut self.ratios, T::splat_of(self.simd, 0.0))
    }

    /// Returns `h`, and leaves `∇h` in `variance_gradient`.
    #[inline(always)]
    fn variance(&mut self, filters: &Filters<S, T, Z>, zeta: Pack<S, T>) -> Pack<S, T> {
        let (shape, beta, fading) = (self.shape, &self.beta, filters.fading);
        let dh = &mut self.variance_gradient;
        let (mut h, mut in_garch) = (zeta, T::splat_of(self.simd, 0.0));
        dh[0] = T::splat_of(self.simd, 1.0);
        if Z::GENERAL {
            h = self.start[0].mul_add(fading.value, h);
            in_garch = self.start[0] * fading.first;
            // ∂h/∂ζ = 1 - π^t
            dh[0] = dh[0] - fading.value;
            // ∂h/∂μ = Σ β ∂A/∂μ + π^t ∂h₀/∂μ
            let mut in_mu = self.start[1] * fading.value;
            for j in 0..shape.own() {
                in_mu = beta[j].mul_add(filters.in_mu[j].value, in_mu);
            }
            dh[shape.mu()] = in_mu;
        }
        for j in 0..shape.drivers() {
            let filter = filters.drivers[j];
            h = beta[j].mul_add(filter.value, h);
            // ∂h/∂β = A
            dh[1 + j] = filter.value;
            // ∂h/∂π = Σ β A' + (h₀ - ζ) (π^t)'
            in_garch = beta[j].mul_add(filter.first, in_garch);
        }
        if FULL {
            dh[shape.garch()] = in_garch;
        }
        h
    }

    /// Adds `weight ∇²h`. As `h` is linear in ζ and β, only the rows of μ and π are not zero.
    #[inline(always)]
    fn add_variance_hessian(&mut self, filters: &Filters<S, T, Z>, weight: Pack<S, T>) {
        let (shape, beta, fading) = (self.shape, &self.beta, filters.fading);
        let (matrix, mu, garch) = (&mut self.matrix, shape.mu(), shape.garch());
        let zero = T::splat_of(self.simd, 0.0);
        let mut garch_twice = zero;
        if Z::GENERAL {
            // ∂²h/∂μ² = Σ β ∂²A/∂μ² + π^t ∂²h₀/∂μ²
            let mut mu_twice = self.start[2] * fading.value;
            // ∂²h/∂π∂μ = Σ β ∂A'/∂μ + (π^t)' ∂h₀/∂μ
            let mut garch_and_mu = self.start[1] * fading.first;
            for j in 0..shape.own() {
                mu_twice = beta[j].mul_add(filters.in_mu_twice[j].value, mu_twice);
                garch_and_mu = beta[j].mul_add(filters.in_mu[j].first, garch_and_mu);
                // ∂²h/∂μ∂β = ∂A/∂μ
                matrix.add_product(mu, 1 + j, weight, filters.in_mu[j].value);
            }
            matrix.add_product(mu, mu, weight, mu_twice);
            if FULL {
                matrix.add_product(garch, mu, weight, garch_and_mu);
                // ∂²h/∂π∂ζ = -(π^t)'
                matrix.add_product(garch, 0, weight, zero - fading.first);
                garch_twice = self.start[0] * fading.second;
            }
        }
        if FULL {
            for j in 0..shape.drivers() {
                // ∂²h/∂π∂β = A'
                matrix.add_product(garch, 1 + j, weight, filters.drivers[j].first);
                // ∂²h/∂π² = Σ β A'' + (h₀ - ζ) (π^t)''
                garch_twice = beta[j].mul_add(filters.drivers[j].second, garch_twice);
            }
            matrix.add_product(garch, garch, weight, garch_twice);
        }
    }
}
