//! One name for each of pulp's instructions on `f32` and on `f64`.

#![allow(missing_docs, reason = "each is documented where `Pack` uses it")]

use pulp::Simd;

macro_rules! define {
    ($($name:ident($($argument:ident),*) = $single:ident, $double:ident;)*) => {
        /// A type of lane: `f32` or `f64`.
        pub trait Real: Copy + From<f32> + 'static {
            type Vector<S: Simd>: Copy;
            fn splat<S: Simd>(simd: S, value: Self) -> Self::Vector<S>;
            fn vectors<S: Simd>(lanes: &[Self]) -> &[Self::Vector<S>];
            fn vectors_mut<S: Simd>(lanes: &mut [Self]) -> &mut [Self::Vector<S>];
            $(fn $name<S: Simd>(simd: S, $($argument: Self::Vector<S>),*) -> Self::Vector<S>;)*
        }
        implement!(f32, f32s, splat_f32s, as_simd_f32s, as_mut_simd_f32s, $($name($($argument),*) = $single;)*);
        implement!(f64, f64s, splat_f64s, as_simd_f64s, as_mut_simd_f64s, $($name($($argument),*) = $double;)*);
    };
}

macro_rules! implement {
    ($real:ty, $vector:ident, $splat:ident, $split:ident, $split_mut:ident, $($name:ident($($argument:ident),*) = $instruction:ident;)*) => {
        impl Real for $real {
            type Vector<S: Simd> = S::$vector;

            #[inline(always)]
            fn splat<S: Simd>(simd: S, value: Self) -> S::$vector {
                simd.$splat(value)
            }

            #[inline(always)]
            fn vectors<S: Simd>(lanes: &[Self]) -> &[S::$vector] {
                S::$split(lanes).0
            }

            #[inline(always)]
            fn vectors_mut<S: Simd>(lanes: &mut [Self]) -> &mut [S::$vector] {
                S::$split_mut(lanes).0
            }

            $(#[inline(always)]
            fn $name<S: Simd>(simd: S, $($argument: S::$vector),*) -> S::$vector {
                simd.$instruction($($argument),*)
            })*
        }
    };
}

define! {
    plus(a, b) = add_f32s, add_f64s;
    minus(a, b) = sub_f32s, sub_f64s;
    times(a, b) = mul_f32s, mul_f64s;
    over(a, b) = div_f32s, div_f64s;
    fused(a, b, c) = mul_add_f32s, mul_add_f64s;
    larger(a, b) = max_f32s, max_f64s;
    or(a, b) = or_f32s, or_f64s;
    and(a, b) = and_f32s, and_f64s;
}
