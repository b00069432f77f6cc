//! The size of a model. The kernel is written once, over a [`Shape`]: with a [`Fixed`] one its loops
//! unroll and its vectors live in registers, and with [`Any`] it serves every other model.

use std::ops::IndexMut;

use pulp::Simd;

use super::precision::Precision;
use super::sums::{BatchedGram, DirectGram, Gram, pairs};

/// The most parameters in a [`Fixed`] shape.
const MAX_FIXED: usize = 6;

pub(super) trait Shape: Copy {
    /// Whether there are terms for `mu` and for the sample start.
    const GENERAL: bool;

    type PerDriver<T: Copy>: IndexMut<usize, Output = T>;
    type PerOwn<T: Copy>: IndexMut<usize, Output = T>;
    /// Room for one value for each parameter.
    type Vector<T: Copy>: IndexMut<usize, Output = T> + AsRef<[T]>;
    /// Room for one value for each pair of parameters.
    type Triangle<T: Copy>: IndexMut<usize, Output = T>;
    type Gram<S: Simd, T: Precision>: Gram<S, T>;

    fn drivers(self) -> usize;

    /// How many of the drivers, the first ones, are made from the residual.
    fn own(self) -> usize;

    fn per_driver<T: Copy>(self, fill: T) -> Self::PerDriver<T>;
    fn per_own<T: Copy>(self, fill: T) -> Self::PerOwn<T>;
    fn vector<T: Copy>(self, fill: T) -> Self::Vector<T>;
    fn triangle<T: Copy>(self, fill: T) -> Self::Triangle<T>;

    /// The position of `mu` in a general model, after `zeta` and the coefficients.
    #[inline(always)]
    fn mu(self) -> usize {
        1 + self.drivers()
    }

    /// The position of `garch`, which is last.
    #[inline(always)]
    fn garch(self) -> usize {
        self.mu() + usize::from(Self::GENERAL)
    }

    /// The number of lines in a row of the data.
    #[inline(always)]
    fn stride(self) -> usize {
        1 + self.drivers() - self.own()
    }
}

#[derive(Clone, Copy)]
pub(super) struct Fixed<const DRIVERS: usize, const OWN: usize, const GENERAL: bool>;

impl<const DRIVERS: usize, const OWN: usize, const GENERAL: bool> Shape
    for Fixed<DRIVERS, OWN, GENERAL>
{
    const GENERAL: bool = GENERAL;

    type PerDriver<T: Copy> = [T; DRIVERS];
    type PerOwn<T: Copy> = [T; OWN];
    type Vector<T: Copy> = [T; MAX_FIXED];
    type Triangle<T: Copy> = [T; pairs(MAX_FIXED)];
    type Gram<S: Simd, T: Precision> = DirectGram<S, T, MAX_FIXED>;

    #[inline(always)]
    fn drivers(self) -> usize {
        DRIVERS
    }

    #[inline(always)]
    fn own(self) -> usize {
        OWN
    }

    #[inline(always)]
    fn per_driver<T: Copy>(self, fill: T) -> [T; DRIVERS] {
        [fill; DRIVERS]
    }

    #[inline(always)]
    fn per_own<T: Copy>(self, fill: T) -> [T; OWN] {
        [fill; OWN]
    }

    #[inline(always)]
    fn vector<T: Copy>(self, fill: T) -> [T; MAX_FIXED] {
        [fill; MAX_FIXED]
    }

    #[inline(always)]
    fn triangle<T: Copy>(self, fill: T) -> Self::Triangle<T> {
        [fill; pairs(MAX_FIXED)]
    }
}

#[derive(Clone, Copy)]
pub(super) struct Any<const GENERAL: bool> {
    pub(super) drivers: usize,
    pub(super) own: usize,
}

impl<const GENERAL: bool> Shape for Any<GENERAL> {
    const GENERAL: bool = GENERAL;

    type PerDriver<T: Copy> = Vec<T>;
    type PerOwn<T: Copy> = Vec<T>;
    type Vector<T: Copy> = Vec<T>;
    type Triangle<T: Copy> = Vec<T>;
    type Gram<S: Simd, T: Precision> = BatchedGram<S, T>;

    #[inline(always)]
    fn drivers(self) -> usize {
        self.drivers
    }

    #[inline(always)]
    fn own(self) -> usize {
        if GENERAL { self.own } else { 0 }
    }

    #[inline(always)]
    fn per_driver<T: Copy>(self, fill: T) -> Vec<T> {
        vec![fill; self.drivers]
    }

    #[inline(always)]
    fn per_own<T: Copy>(self, fill: T) -> Vec<T> {
        vec![fill; self.own()]
    }

    #[inline(always)]
    fn vector<T: Copy>(self, fill: T) -> Vec<T> {
        vec![fill; self.garch() + 1]
    }

    #[inline(always)]
    fn triangle<T: Copy>(self, fill: T) -> Vec<T> {
        vec![fill; pairs(self.garch() + 1)]
    }
}
