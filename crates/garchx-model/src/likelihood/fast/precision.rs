//! The two precisions of the kernel: `f64`, and `f32` with twice the lanes for a search's first steps.

use std::fmt::Debug;
use std::ops::{Add, Mul};

use garchx_numeric::simd::{Line, Pack, Real};
use pulp::Simd;

pub(super) trait Precision:
    Real + Into<f64> + Add<Output = Self> + Mul<Output = Self>
{
    /// The number of segments, which fills the widest register.
    const LANES: usize;
    /// Inputs whose weight has decayed below `exp(-FORGOTTEN)` cannot move a filter's last bit.
    const FORGOTTEN: f64;
    /// Too small to move a variance, yet far above the subnormal numbers, which are slow.
    const NEGLIGIBLE: f64;

    /// One value for each segment.
    type Line: Copy + Default + Debug;

    fn rounded(value: f64) -> Self;

    /// A positive, normal number as `(mantissa, exponent)`, with the mantissa in `[1, 2)`.
    fn split(self) -> (Self, Self);

    fn lanes(line: &Self::Line) -> &[Self];
    fn lanes_mut(line: &mut Self::Line) -> &mut [Self];
    fn load<S: Simd>(simd: S, line: &Self::Line, part: usize) -> Pack<S, Self>;
    fn store<S: Simd>(pack: Pack<S, Self>, line: &mut Self::Line, part: usize);

    #[inline(always)]
    fn splat_of<S: Simd>(simd: S, value: f64) -> Pack<S, Self> {
        Pack::splat(simd, Self::rounded(value))
    }

    /// How many packs make a line.
    #[inline(always)]
    fn parts<S: Simd>() -> usize {
        Self::LANES / Pack::<S, Self>::LANES
    }

    /// Combines a line's lanes pairwise, in an order that no SIMD width changes.
    #[inline(always)]
    fn reduce(line: &Self::Line, combine: impl Fn(Self, Self) -> Self) -> f64 {
        let (low, high) = Self::lanes(line).split_at(Self::LANES / 2);
        let mut four = [Self::rounded(0.0); 4];
        for i in 0..4 {
            four[i] = combine(low[i], high[i]);
            if Self::LANES == 16 {
                four[i] = combine(four[i], combine(low[i + 4], high[i + 4]));
            }
        }
        combine(combine(four[0], four[2]), combine(four[1], four[3])).into()
    }

    #[inline(always)]
    fn total(line: &Self::Line) -> f64 {
        Self::reduce(line, |a, b| a + b)
    }
}

macro_rules! precision {
    ($real:ident, lanes: $lanes:literal, forgotten: $forgotten:literal, negligible: $negligible:literal) => {
        impl Precision for $real {
            const LANES: usize = $lanes;
            const FORGOTTEN: f64 = $forgotten;
            const NEGLIGIBLE: f64 = $negligible;

            type Line = Line<$real, $lanes>;

            #[inline(always)]
            fn rounded(value: f64) -> Self {
                value as $real
            }

            #[inline(always)]
            fn split(self) -> (Self, Self) {
                const FRACTION: u32 = $real::MANTISSA_DIGITS - 1;
                const BIAS: $real = ($real::MAX_EXP - 1) as $real;
                // An integer in the last bits of this number is added to it exactly.
                const SHIFTER: $real = (1_u64 << FRACTION) as $real;
                let bits = self.to_bits();
                (
                    $real::from_bits(bits & ((1 << FRACTION) - 1) | $real::to_bits(1.0)),
                    $real::from_bits(bits >> FRACTION | SHIFTER.to_bits()) - (SHIFTER + BIAS),
                )
            }

            #[inline(always)]
            fn lanes(line: &Self::Line) -> &[Self] {
                &line.0
            }

            #[inline(always)]
            fn lanes_mut(line: &mut Self::Line) -> &mut [Self] {
                &mut line.0
            }

            #[inline(always)]
            fn load<S: Simd>(simd: S, line: &Self::Line, part: usize) -> Pack<S, Self> {
                Pack::load(simd, line, part)
            }

            #[inline(always)]
            fn store<S: Simd>(pack: Pack<S, Self>, line: &mut Self::Line, part: usize) {
                pack.store(line, part);
            }
        }
    };
}

precision!(f64, lanes: 8, forgotten: 70.0, negligible: 1e-60);
precision!(f32, lanes: 16, forgotten: 25.0, negligible: 1e-12);
