//! `exp` and `ln` without branches or calls, which a library's would put in every loop over rows.

use std::f64::consts::{FRAC_1_SQRT_2, LOG2_E};

/// ln 2 in two parts, the first so short that its product with an exponent is exact.
const LN_2_HIGH: f64 = 0.693_359_375;
const LN_2_LOW: f64 = -2.121_944_400_546_905_8e-4;

const MANTISSA_BITS: u32 = 52;
const TWO_TO_52: f64 = (1_u64 << MANTISSA_BITS) as f64;
const EXPONENT_BIAS: f64 = 1023.0;

/// `c[0] + c[1] x + c[2] x² + ...`
#[inline(always)]
pub(crate) fn polynomial<const N: usize>(x: f64, coefficients: [f64; N]) -> f64 {
    let mut sum = coefficients[N - 1];
    for i in (0..N - 1).rev() {
        sum = sum * x + coefficients[i];
    }
    sum
}

/// `exp x = 2^k exp r`, with `|r| <= ln 2 / 2`.
#[inline(always)]
pub(crate) fn exp(x: f64) -> f64 {
    // Adding this rounds to a whole number, and leaves the biased exponent in the lowest bits.
    const ROUNDER: f64 = 1.5 * TWO_TO_52 + EXPONENT_BIAS;
    let rounded = x * LOG2_E + ROUNDER;
    let k = rounded - ROUNDER;
    let r = (x - k * LN_2_HIGH) - k * LN_2_LOW;

    // Taylor's series by Estrin's scheme: EGARCH waits for each row's result before the next.
    let r2 = r * r;
    let r4 = r2 * r2;
    let pair = |factorial: f64, next: f64| 1.0 / factorial + r * (1.0 / next);
    let low = (1.0 + r) + r2 * pair(2.0, 6.0);
    let middle = pair(24.0, 120.0) + r2 * pair(720.0, 5_040.0);
    let high = pair(40_320.0, 362_880.0) + r2 * pair(3_628_800.0, 39_916_800.0);
    let top = pair(479_001_600.0, 6_227_020_800.0);
    let series = (low + r4 * middle) + (r4 * r4) * (high + r4 * top);

    let power_of_two = f64::from_bits(rounded.to_bits() << MANTISSA_BITS);
    let scale = if x > 709.0 {
        f64::INFINITY
    } else {
        power_of_two
    };
    let scale = if x < -708.0 { 0.0 } else { scale };
    (if x.abs() > 710.0 { 1.0 } else { series }) * scale
}

/// `ln x = k ln 2 + 2 atanh((m - 1) / (m + 1))`, with `x = 2^k m` and `m` within `sqrt 2` of 1.
///
/// It is NaN unless `x` is positive, finite and not subnormal.
#[inline(always)]
pub(crate) fn ln(x: f64) -> f64 {
    const LOWEST: u64 = FRAC_1_SQRT_2.to_bits();
    let shifted = x.to_bits().wrapping_add(1.0_f64.to_bits() - LOWEST);
    let biased = f64::from_bits(TWO_TO_52.to_bits() | (shifted >> MANTISSA_BITS));
    let k = biased - (TWO_TO_52 + EXPONENT_BIAS);
    let m = f64::from_bits((shifted & ((1 << MANTISSA_BITS) - 1)) + LOWEST);

    let s = (m - 1.0) / (m + 1.0);
    let s2 = s * s;
    let s4 = s2 * s2;
    let even = polynomial(s4, [2.0, 2.0 / 5.0, 2.0 / 9.0, 2.0 / 13.0, 2.0 / 17.0]);
    let odd = polynomial(
        s4,
        [2.0 / 3.0, 2.0 / 7.0, 2.0 / 11.0, 2.0 / 15.0, 2.0 / 19.0],
    );
    let result = k * LN_2_HIGH + (s * (even + s2 * odd) + k * LN_2_LOW);
    let is_valid = (f64::MIN_POSITIVE..=f64::MAX).contains(&x);
    if is_valid { result } else { f64::NAN }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_agree_with_libm_to_rounding() {
        for i in -70_000..=70_000 {
            for x in [f64::from(i) * 0.010_003, f64::from(i) * 1.3e-5] {
                let y = libm::exp(x);
                assert!((exp(x) / y - 1.0).abs() < 5e-16, "exp {x}");
                assert!((ln(y) - libm::log(y)).abs() <= 6e-16 * x.abs(), "ln {y}");
            }
        }
    }

    #[test]
    fn the_ends_of_the_range_are_marked() {
        assert_eq!([709.5, 1e300, f64::INFINITY].map(exp), [f64::INFINITY; 3]);
        assert_eq!([-708.5, -1e300, f64::NEG_INFINITY].map(exp), [0.0; 3]);
        assert!(exp(f64::NAN).is_nan());
        assert!(
            [0.0, -1.0, f64::INFINITY, f64::NAN]
                .map(ln)
                .iter()
                .all(|y| y.is_nan())
        );
    }
}
