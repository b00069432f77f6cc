//! Standard normals in bulk: Box and Muller's transform without branches or library calls, so that
//! it vectorises and gives the same bits on every platform.
//!
//! It works in `f32`. Each draw is within 3e-6 of the exact transform, which no feasible number of
//! draws can detect, and all later arithmetic treats it as an exact `f64`.

#![allow(
    clippy::needless_range_loop,
    reason = "plain constant ranges vectorise reliably"
)]

use std::f32::consts::{FRAC_1_SQRT_2, LN_2, PI};

use rand_xoshiro::rand_core::Rng;

use crate::Stream;

/// Generators that run side by side, one in each lane.
const LANES: usize = 8;

/// The standard normals of one [`Stream`]. Inlined into a SIMD kernel, this is several times as
/// fast as [`Generator::normal`](crate::Generator::normal), whose draws are different ones.
#[derive(Debug, Clone)]
pub struct Normals {
    /// Each word of the state of xoshiro256++, for every lane.
    state: [[u64; LANES]; 4],
}

impl Normals {
    /// The number of draws in each half of a batch.
    pub const HALF: usize = 64;

    /// The start of a stream.
    pub fn new(stream: Stream) -> Self {
        let mut seeds = stream.engine();
        Self {
            state: [(); 4].map(|()| [(); LANES].map(|()| seeds.next_u64())),
        }
    }

    /// The next draws.
    #[inline(always)]
    pub fn batch(&mut self) -> [[f32; Self::HALF]; 2] {
        let (bits, mut words) = (self.bits(), [[0; Self::HALF]; 2]);
        for i in 0..Self::HALF {
            words[0][i] = (bits[i] >> 32) as u32;
            words[1][i] = bits[i] as u32;
        }
        pairs(&words)
    }

    /// `rand_xoshiro` keeps each generator's words together, which the compiler does not vectorise.
    /// Nor does it vectorise the rotations unless the lanes are the outer loop.
    #[inline(always)]
    fn bits(&mut self) -> [u64; Self::HALF] {
        let mut bits = [0; Self::HALF];
        let [a, b, c, d] = &mut self.state;
        for i in 0..LANES {
            for round in 0..Self::HALF / LANES {
                bits[round * LANES + i] =
                    a[i].wrapping_add(d[i]).rotate_left(23).wrapping_add(a[i]);
                let shifted = b[i] << 17;
                c[i] ^= a[i];
                d[i] ^= b[i];
                b[i] ^= c[i];
                a[i] ^= d[i];
                c[i] ^= shifted;
                d[i] = d[i].rotate_left(45);
            }
        }
        bits
    }
}

/// Two independent standard normals from each two random words.
#[inline(always)]
fn pairs<const N: usize>(words: &[[u32; N]; 2]) -> [[f32; N]; 2] {
    let (mut squares, mut pairs) = ([0.0; N], [[0.0; N]; 2]);
    // One loop would be a chain too long for the processor to overlap with the next.
    for i in 0..N {
        squares[i] = -2.0 * ln(area(words[0][i]));
    }
    for i in 0..N {
        // The series converge fast for half of the angle.
        let (radius, half) = (squares[i].sqrt(), PI * turn(words[1][i]));
        let (sin, cos) = (
            half * polynomial(half * half, SIN),
            polynomial(half * half, COS),
        );
        pairs[0][i] = radius * (cos * cos - sin * sin);
        pairs[1][i] = radius * (2.0 * sin * cos);
    }
    pairs
}

/// A uniform on `(0, 1]`, fine enough for the radius to reach 6.5.
#[inline(always)]
fn area(word: u32) -> f32 {
    ((word >> 1) as i32 | 1) as f32 / (1_u32 << 31) as f32
}

/// A uniform on `[-1/2, 1/2]`.
#[inline(always)]
fn turn(word: u32) -> f32 {
    word as i32 as f32 / (1_u64 << 32) as f32
}

#[inline(always)]
fn ln(value: f32) -> f32 {
    // Split into a power of two and a factor between 1/sqrt(2) and sqrt(2).
    let shifted = value.to_bits() + (1_f32.to_bits() - FRAC_1_SQRT_2.to_bits());
    let factor = f32::from_bits(shifted % (1 << 23) + FRAC_1_SQRT_2.to_bits());
    let t = (factor - 1.0) / (factor + 1.0);
    ((shifted >> 23) as i32 - 127) as f32 * LN_2 + 2.0 * t * polynomial(t * t, ATANH)
}

/// Taylor coefficients, in the square of the argument.
const ATANH: [f32; 4] = [1.0, 1.0 / 3.0, 1.0 / 5.0, 1.0 / 7.0];
const SIN: [f32; 6] = alternating(1);
const COS: [f32; 7] = alternating(0);

const fn alternating<const N: usize>(first: usize) -> [f32; N] {
    let (mut terms, mut i) = ([1.0; N], 1);
    while i < N {
        terms[i] = -terms[i - 1] / ((2 * i + first) * (2 * i + first - 1)) as f32;
        i += 1;
    }
    terms
}

#[inline(always)]
fn polynomial<const N: usize>(x: f32, coefficients: [f32; N]) -> f32 {
    let mut sum = coefficients[N - 1];
    for i in (0..N - 1).rev() {
        sum = sum.mul_add(x, coefficients[i]);
    }
    sum
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use rand_xoshiro::Xoshiro256PlusPlus;
    use rand_xoshiro::rand_core::SeedableRng;

    use super::*;

    #[test]
    fn each_lane_is_xoshiro() {
        let mut normals = Normals::new(Stream::new(1));
        let seed =
            |lane: usize| std::array::from_fn(|i| normals.state[i / 8][lane].to_le_bytes()[i % 8]);
        let mut plain: [_; LANES] =
            std::array::from_fn(|lane| Xoshiro256PlusPlus::from_seed(seed(lane)));
        for _ in 0..3 {
            assert_eq!(
                normals.bits(),
                std::array::from_fn(|i| plain[i % LANES].next_u64())
            );
        }
    }

    #[test]
    fn the_series_match_the_library_functions() {
        let spread = (0..100_000_u64).map(|i| i.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (i % 33));
        for bits in spread.chain([0, u64::MAX]) {
            let (high, low) = ((bits >> 32) as u32, bits as u32);
            let (area, turn, [[a], [b]]) = (area(high), turn(low), pairs(&[[high], [low]]));
            assert!(area > 0.0 && area <= 1.0 && turn.abs() <= 0.5);
            let (radius, angle) = ((-2.0 * f64::from(area).ln()).sqrt(), TAU * f64::from(turn));
            assert!((f64::from(a) - radius * angle.cos()).abs() < 3e-6, "{bits}");
            assert!((f64::from(b) - radius * angle.sin()).abs() < 3e-6, "{bits}");
        }
    }
}
