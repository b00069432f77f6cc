//! Formulas are written once, for a [`Number`]: an `f64` gives the value, a [`Jet`] the derivatives too.
//!
//! Everything here is inlined and free of branches, so that a loop over rows becomes SIMD code.

pub(crate) mod elementary;
mod jet;

use std::ops::{Add, Mul, Neg, Sub};

use garchx_numeric::simd::Width;
use pulp::{Simd, WithSimd};

use elementary::polynomial;
pub(crate) use jet::{Jet, VARIABLES, unrolled};

/// Smaller sizes count as this one, so that powers of an exact zero have finite derivatives.
const LEAST_SIZE: f64 = 1e-140;

/// A real number that may carry derivatives.
pub(crate) trait Number:
    Copy
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Add<f64, Output = Self>
    + Sub<f64, Output = Self>
    + Mul<f64, Output = Self>
{
    fn constant(value: f64) -> Self;

    fn value(self) -> f64;

    /// `f(self)`, given `f` and its first and second derivatives at this value.
    fn chain(self, value: f64, first: f64, second: f64) -> Self;

    /// `f(self)` for a long formula that is not needed on every row, and is not worth inlining.
    #[inline(always)]
    fn through(self, f: fn(Jet) -> Jet) -> Self {
        let result = f(Jet::variable(0, self.value()));
        self.chain(result.value(), result.first(0), result.second(0, 0))
    }

    #[inline(always)]
    fn square(self) -> Self {
        let x = self.value();
        self.chain(x * x, 2.0 * x, 2.0)
    }

    #[inline(always)]
    fn recip(self) -> Self {
        let inverse = 1.0 / self.value();
        let square = inverse * inverse;
        self.chain(inverse, -square, 2.0 * square * inverse)
    }

    #[inline(always)]
    fn sqrt(self) -> Self {
        let root = self.value().sqrt();
        self.chain(root, 0.5 / root, -0.25 / (root * self.value()))
    }

    #[inline(always)]
    fn exp(self) -> Self {
        let power = elementary::exp(self.value());
        self.chain(power, power, power)
    }

    #[inline(always)]
    fn ln(self) -> Self {
        let inverse = 1.0 / self.value();
        self.chain(elementary::ln(self.value()), inverse, -inverse * inverse)
    }

    /// -1 below zero, and otherwise 1.
    #[inline(always)]
    fn sign(self) -> f64 {
        if self.value() < 0.0 { -1.0 } else { 1.0 }
    }

    #[inline(always)]
    fn abs(self) -> Self {
        self * self.sign()
    }

    /// `ln |self|`, which is flat below [`LEAST_SIZE`].
    #[inline(always)]
    fn ln_abs(self) -> Self {
        let x = self.value();
        let is_tiny = x.abs() < LEAST_SIZE;
        let size = if is_tiny { LEAST_SIZE } else { x.abs() };
        let inverse = if is_tiny { 0.0 } else { 1.0 / x };
        self.chain(elementary::ln(size), inverse, -inverse * inverse)
    }

    /// `ln(1 + w) / w` for `w >= 0`, which is 1 at zero.
    #[inline(always)]
    fn ln_1p_ratio(self) -> Self {
        let w = self.value();
        let shared = 1.0 / (w * (1.0 + w));
        let inverse = shared * (1.0 + w);
        let inverse_1p = shared * w;
        // Past this `shared` underflows, and a value of zero would make a wild error look likely.
        let value = elementary::ln(1.0 + w) * if w < 1e150 { inverse } else { f64::NAN };
        let first = (inverse_1p - value) * inverse;
        let second = -(inverse_1p * inverse_1p + 2.0 * first) * inverse;
        // Near zero those cancel, and the series 1 - w/2 + w²/3 - ... takes over.
        let is_small = w < 1e-3;
        let pick = |series, closed| if is_small { series } else { closed };
        self.chain(
            pick(polynomial(w, [1.0, -0.5, 1.0 / 3.0, -0.25, 0.2]), value),
            pick(polynomial(w, [-0.5, 2.0 / 3.0, -0.75, 0.8]), first),
            pick(polynomial(w, [2.0 / 3.0, -1.5, 2.4]), second),
        )
    }

    #[inline(always)]
    fn ln_gamma(self) -> Self {
        use special::Gamma;
        let x = self.value();
        self.chain(libm::lgamma(x), x.digamma(), x.trigamma())
    }
}

impl Number for f64 {
    #[inline(always)]
    fn constant(value: f64) -> Self {
        value
    }

    #[inline(always)]
    fn value(self) -> f64 {
        self
    }

    #[inline(always)]
    fn chain(self, value: f64, _: f64, _: f64) -> Self {
        value
    }
}

/// Runs an `#[inline(always)]` closure, compiled for the widest instructions of this processor.
///
/// The compiler neither fuses nor reorders arithmetic, so every width gives the same bits.
#[inline(always)]
pub(crate) fn vectorised<R>(kernel: impl FnOnce() -> R) -> R {
    struct Kernel<F>(F);
    impl<R, F: FnOnce() -> R> WithSimd for Kernel<F> {
        type Output = R;

        #[inline(always)]
        fn with_simd<S: Simd>(self, _: S) -> R {
            self.0()
        }
    }
    Width::default().run(Kernel(kernel))
}

/// The inner product of equally long slices, summed in a fixed number of lanes.
#[inline(always)]
pub(crate) fn dot(a: &[f64], b: &[f64]) -> f64 {
    const LANES: usize = 16;
    let (a_chunks, a_rest) = a.as_chunks::<LANES>();
    let (b_chunks, b_rest) = b.as_chunks::<LANES>();
    let mut sums = [0.0; LANES];
    for (a, b) in a_chunks.iter().zip(b_chunks) {
        for lane in 0..LANES {
            sums[lane] += a[lane] * b[lane];
        }
    }
    // Otherwise the compiler shapes the loop after the sum below, and uses half of each register.
    let sums = std::hint::black_box(sums);
    let quarter = |i: usize| (sums[i] + sums[i + 4]) + (sums[i + 8] + sums[i + 12]);
    (quarter(0) + quarter(2)) + (quarter(1) + quarter(3)) + garchx_numeric::dot(a_rest, b_rest)
}
