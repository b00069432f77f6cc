//! Run-time choice of SIMD width, and a vector type that gives the same bits at every width.
//!
//! Kernels keep their data in [`Line`]s of a fixed length and never add across lanes, so a narrower
//! machine only takes more turns to cover a line.

mod real;

use std::ops::{Add, Div, Mul, Sub};

use pulp::{Arch, Simd, WithSimd};

pub use real::Real;

/// The number of lanes in the default [`Line`].
pub const LANES: usize = 8;

/// An instruction set that this processor has. The default is the widest.
#[derive(Debug, Clone, Copy, Default)]
pub struct Width(Arch);

impl Width {
    /// Every instruction set of this processor, from scalar code to the widest.
    pub fn available() -> Vec<Self> {
        let mut widths = vec![Self(Arch::Scalar)];
        #[cfg(target_arch = "x86_64")]
        widths.extend(pulp::x86::V3::try_new().map(|simd| Self(Arch::V3(simd))));
        widths.push(Self::default());
        widths.dedup_by_key(|width| width.lanes());
        widths
    }

    /// How many `f64` one instruction handles.
    pub fn lanes(self) -> usize {
        struct Count;
        impl WithSimd for Count {
            type Output = usize;
            fn with_simd<S: Simd>(self, _: S) -> usize {
                S::F64_LANES
            }
        }
        self.run(Count)
    }

    /// Runs a kernel, all of which must be `#[inline(always)]` to be compiled for this width.
    #[inline]
    pub fn run<K: WithSimd>(self, kernel: K) -> K::Output {
        self.0.dispatch(kernel)
    }
}

/// Lanes that start on a cache line: by default, eight of `f64`.
#[derive(Debug, Clone, Copy, PartialEq)]
#[repr(align(64))]
pub struct Line<T = f64, const N: usize = LANES>(pub [T; N]);

impl<T: Real, const N: usize> Default for Line<T, N> {
    #[inline(always)]
    fn default() -> Self {
        Self([T::from(0.0); N])
    }
}

/// One register's worth of a [`Line`].
#[derive(Clone, Copy)]
pub struct Pack<S: Simd, T: Real = f64> {
    simd: S,
    value: T::Vector<S>,
}

impl<S: Simd, T: Real> Pack<S, T> {
    /// How many lanes a pack has.
    pub const LANES: usize = size_of::<T::Vector<S>>() / size_of::<T>();

    /// The same value in every lane.
    #[inline(always)]
    pub fn splat(simd: S, value: T) -> Self {
        Self {
            simd,
            value: T::splat(simd, value),
        }
    }

    /// The `part`-th pack of a line.
    #[inline(always)]
    pub fn load<const N: usize>(simd: S, line: &Line<T, N>, part: usize) -> Self {
        Self {
            simd,
            value: T::vectors::<S>(&line.0)[part],
        }
    }

    /// Writes the `part`-th pack of a line.
    #[inline(always)]
    pub fn store<const N: usize>(self, line: &mut Line<T, N>, part: usize) {
        T::vectors_mut::<S>(&mut line.0)[part] = self.value;
    }

    /// `self * factor + addend`, rounded once.
    #[inline(always)]
    pub fn mul_add(self, factor: Self, addend: Self) -> Self {
        self.with(T::fused(self.simd, self.value, factor.value, addend.value))
    }

    /// The larger of the two, neither of which may be NaN.
    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        self.with(T::larger(self.simd, self.value, other.value))
    }

    /// The smaller of the two, neither of which may be NaN.
    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        let minus_one = Self::splat(self.simd, T::from(-1.0));
        (self * minus_one).max(other * minus_one) * minus_one
    }

    /// A value whose sign bit is set where that of either is; its magnitude means nothing.
    #[inline(always)]
    pub fn either_sign(self, other: Self) -> Self {
        self.with(T::or(self.simd, self.value, other.value))
    }

    /// `self`, made negative where the sign bit of `signs` is set: cheaper than compare and blend.
    #[inline(always)]
    pub fn negative_where(self, signs: Self) -> Self {
        self.either_sign(self.with(T::and(
            self.simd,
            signs.value,
            T::splat(self.simd, T::from(-0.0)),
        )))
    }

    #[inline(always)]
    fn with(self, value: T::Vector<S>) -> Self {
        Self {
            simd: self.simd,
            value,
        }
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $instruction:ident) => {
        impl<S: Simd, T: Real> $name for Pack<S, T> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.with(T::$instruction(self.simd, self.value, other.value))
            }
        }
    };
}

operator!(Add, add, plus);
operator!(Sub, sub, minus);
operator!(Mul, mul, times);
operator!(Div, div, over);
