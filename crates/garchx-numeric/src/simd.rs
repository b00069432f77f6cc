//! Run-time choice of SIMD width, and a vector type that gives the same bits at every width.
//!
//! Kernels keep their data in [`Line`]s of eight lanes and never add across lanes, so a narrower
//! machine only takes more turns to cover a line.

use std::ops::{Add, Div, Mul, Sub};

use pulp::{Arch, Simd, WithSimd};

/// The number of lanes in a [`Line`].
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

/// Eight lanes on one cache line.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
#[repr(align(64))]
pub struct Line(pub [f64; LANES]);

/// One register's worth of a [`Line`].
#[derive(Debug, Clone, Copy)]
pub struct Pack<S: Simd> {
    simd: S,
    value: S::f64s,
}

impl<S: Simd> Pack<S> {
    /// How many packs make a line.
    pub const PARTS: usize = LANES / S::F64_LANES;

    /// The same value in every lane.
    #[inline(always)]
    pub fn splat(simd: S, value: f64) -> Self {
        Self {
            simd,
            value: simd.splat_f64s(value),
        }
    }

    /// The `part`-th pack of a line.
    #[inline(always)]
    pub fn load(simd: S, line: &Line, part: usize) -> Self {
        Self {
            simd,
            value: S::as_simd_f64s(&line.0).0[part],
        }
    }

    /// Writes the `part`-th pack of a line.
    #[inline(always)]
    pub fn store(self, line: &mut Line, part: usize) {
        S::as_mut_simd_f64s(&mut line.0).0[part] = self.value;
    }

    /// `self * factor + addend`, rounded once.
    #[inline(always)]
    pub fn mul_add(self, factor: Self, addend: Self) -> Self {
        self.with(
            self.simd
                .mul_add_f64s(self.value, factor.value, addend.value),
        )
    }

    /// The larger of the two, neither of which may be NaN.
    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        self.with(self.simd.max_f64s(self.value, other.value))
    }

    /// A value whose sign bit is set where that of either is; its magnitude means nothing.
    #[inline(always)]
    pub fn either_sign(self, other: Self) -> Self {
        self.with(self.simd.or_f64s(self.value, other.value))
    }

    /// `self`, made negative where the sign bit of `signs` is set: cheaper than compare and blend.
    #[inline(always)]
    pub fn negative_where(self, signs: Self) -> Self {
        self.either_sign(self.with(self.simd.and_f64s(signs.value, self.simd.splat_f64s(-0.0))))
    }

    #[inline(always)]
    fn with(self, value: S::f64s) -> Self {
        Self {
            simd: self.simd,
            value,
        }
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $instruction:ident) => {
        impl<S: Simd> $name for Pack<S> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.with(self.simd.$instruction(self.value, other.value))
            }
        }
    };
}

operator!(Add, add, add_f64s);
operator!(Sub, sub, sub_f64s);
operator!(Mul, mul, mul_f64s);
operator!(Div, div, div_f64s);
