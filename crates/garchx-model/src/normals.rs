//! Box and Muller's transform without branches or library calls, so that it vectorises and gives
//! the same bits on every platform. Each draw is within 1e-9 of the exact transform.

use std::f64::consts::{FRAC_1_SQRT_2, LN_2, PI};

/// Of 64 random bits, this many set the radius, which then reaches 7.5 standard deviations.
const RADIUS_BITS: u32 = 40;

/// Two independent standard normals from 64 random bits.
#[inline(always)]
pub(crate) fn pair(bits: u64) -> (f64, f64) {
    let (area, turn) = uniforms(bits);
    let radius = (-2.0 * ln(area)).sqrt();
    // The series converge fast for half of the angle.
    let half = PI * turn;
    let (sin, cos) = (
        half * polynomial(half * half, SIN),
        polynomial(half * half, COS),
    );
    (radius * (cos * cos - sin * sin), radius * (2.0 * sin * cos))
}

/// The midpoints of even cells of `(0, 1)` and of `(-1/2, 1/2)`.
#[inline(always)]
fn uniforms(bits: u64) -> (f64, f64) {
    let midpoint =
        |cell: u64, width: u32| f64::from_bits(1_f64.to_bits() | (2 * cell + 1) << (51 - width));
    let angle_bits = 64 - RADIUS_BITS;
    (
        midpoint(bits >> angle_bits, RADIUS_BITS) - 1.0,
        midpoint(bits % (1 << angle_bits), angle_bits) - 1.5,
    )
}

#[inline(always)]
fn ln(value: f64) -> f64 {
    // Split into a power of two and a factor between 1/sqrt(2) and sqrt(2).
    let shifted = value.to_bits() + (1_f64.to_bits() - FRAC_1_SQRT_2.to_bits());
    let factor = f64::from_bits(shifted % (1 << 52) + FRAC_1_SQRT_2.to_bits());
    let whole = (1_u64 << 52) as f64;
    let exponent = f64::from_bits(whole.to_bits() | shifted >> 52) - (whole + 1023.0);
    let t = (factor - 1.0) / (factor + 1.0);
    exponent * LN_2 + 2.0 * t * polynomial(t * t, ATANH)
}

/// Taylor coefficients, in the square of the argument.
const ATANH: [f64; 6] = [1.0, 1.0 / 3.0, 1.0 / 5.0, 1.0 / 7.0, 1.0 / 9.0, 1.0 / 11.0];
const SIN: [f64; 8] = alternating(1);
const COS: [f64; 9] = alternating(0);

const fn alternating<const N: usize>(first: usize) -> [f64; N] {
    let (mut terms, mut i) = ([1.0; N], 1);
    while i < N {
        terms[i] = -terms[i - 1] / ((2 * i + first) * (2 * i + first - 1)) as f64;
        i += 1;
    }
    terms
}

#[inline(always)]
fn polynomial<const N: usize>(x: f64, coefficients: [f64; N]) -> f64 {
    let mut sum = coefficients[N - 1];
    for i in (0..N - 1).rev() {
        sum = sum.mul_add(x, coefficients[i]);
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_series_match_the_library_functions() {
        let spread = (0..100_000_u64).map(|i| i.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (i % 41));
        for bits in spread.chain([0, u64::MAX]) {
            let (area, turn) = uniforms(bits);
            assert!(area > 0.0 && area < 1.0 && turn.abs() < 0.5);
            let (radius, (a, b)) = ((-2.0 * area.ln()).sqrt(), pair(bits));
            assert!(
                (a - radius * (2.0 * PI * turn).cos()).abs() < 1e-9,
                "{bits}"
            );
            assert!(
                (b - radius * (2.0 * PI * turn).sin()).abs() < 1e-9,
                "{bits}"
            );
        }
    }
}
