//! Forward automatic differentiation to second order, in a few variables.

use std::ops::{Add, Mul, Neg, Sub};

use super::Number;

/// The most variables that one formula has.
pub(crate) const VARIABLES: usize = 6;

/// Repeats a block for each variable, or for each pair in the lower triangle.
///
/// A loop might not be unrolled, and then which entries are absent would not be known in compiling.
macro_rules! unrolled {
    ($i:ident => $body:block) => { unrolled!($i in [0 1 2 3 4 5] $body) };
    ($i:ident, $j:ident => $body:block) => {
        unrolled!($i, $j in [0: 0] [1: 0 1] [2: 0 1 2] [3: 0 1 2 3] [4: 0 1 2 3 4] [5: 0 1 2 3 4 5]; $body)
    };
    ($i:ident in [$($index:literal)*] $body:block) => { $({ let $i: usize = $index; $body })* };
    ($i:ident, $j:ident in $([$row:literal: $($column:literal)*])*; $body:block) => {
        $({ let $i: usize = $row; unrolled!($j in [$($column)*] $body); })*
    };
}

pub(crate) use unrolled;

/// A derivative, which is absent if the formula does not involve its variables.
///
/// After inlining `present` is a constant, so absent entries cost nothing.
#[derive(Clone, Copy)]
struct Entry {
    value: f64,
    present: bool,
}

impl Entry {
    /// Adding a negative zero, unlike a positive one, changes nothing and is compiled away.
    const ABSENT: Self = Self {
        value: -0.0,
        present: false,
    };

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        Self {
            value: self.value + other.value,
            present: self.present | other.present,
        }
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        let present = self.present & other.present;
        let product = self.value * other.value;
        Self {
            value: if present { product } else { -0.0 },
            present,
        }
    }

    #[inline(always)]
    fn scaled(self, value: f64) -> Self {
        self.times(Self {
            value,
            present: true,
        })
    }
}

/// A value with its gradient and the lower triangle of its Hessian.
#[derive(Clone, Copy)]
pub(crate) struct Jet {
    value: f64,
    gradient: [Entry; VARIABLES],
    hessian: [Entry; VARIABLES * (VARIABLES + 1) / 2],
}

#[inline(always)]
const fn lower(i: usize, j: usize) -> usize {
    i * (i + 1) / 2 + j
}

impl Jet {
    /// The `index`-th variable, at this value.
    #[inline(always)]
    pub(crate) fn variable(index: usize, value: f64) -> Self {
        let mut jet = Self::constant(value);
        jet.gradient[index] = Entry {
            value: 1.0,
            present: true,
        };
        jet
    }

    #[inline(always)]
    pub(crate) fn first(&self, i: usize) -> f64 {
        self.gradient[i].value
    }

    /// For `j <= i`.
    #[inline(always)]
    pub(crate) fn second(&self, i: usize, j: usize) -> f64 {
        self.hessian[lower(i, j)].value
    }

    #[inline(always)]
    pub(crate) fn has_first(&self, i: usize) -> bool {
        self.gradient[i].present
    }

    #[inline(always)]
    pub(crate) fn has_second(&self, i: usize, j: usize) -> bool {
        self.hessian[lower(i, j)].present
    }
}

impl Number for Jet {
    #[inline(always)]
    fn constant(value: f64) -> Self {
        Self {
            value,
            gradient: [Entry::ABSENT; _],
            hessian: [Entry::ABSENT; _],
        }
    }

    #[inline(always)]
    fn value(self) -> f64 {
        self.value
    }

    /// `f(x)ᵢⱼ = f' xᵢⱼ + f'' xᵢ xⱼ`
    #[inline(always)]
    fn chain(self, value: f64, first: f64, second: f64) -> Self {
        let mut result = self * first;
        result.value = value;
        unrolled!(i, j => {
            let curvature = self.gradient[i].times(self.gradient[j]).scaled(second);
            result.hessian[lower(i, j)] = result.hessian[lower(i, j)].plus(curvature);
        });
        result
    }
}

impl Add for Jet {
    type Output = Self;

    #[inline(always)]
    fn add(mut self, other: Self) -> Self {
        self.value += other.value;
        unrolled!(i => { self.gradient[i] = self.gradient[i].plus(other.gradient[i]) });
        unrolled!(i, j => {
            self.hessian[lower(i, j)] = self.hessian[lower(i, j)].plus(other.hessian[lower(i, j)]);
        });
        self
    }
}

impl Mul for Jet {
    type Output = Self;

    /// `(x y)ᵢⱼ = xᵢⱼ y + x yᵢⱼ + xᵢ yⱼ + xⱼ yᵢ`
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let mut result = self * other.value + other * self.value;
        result.value = self.value * other.value;
        unrolled!(i, j => {
            let one_way = self.gradient[i].times(other.gradient[j]);
            let other_way = self.gradient[j].times(other.gradient[i]);
            result.hessian[lower(i, j)] = result.hessian[lower(i, j)].plus(one_way.plus(other_way));
        });
        result
    }
}

impl Mul<f64> for Jet {
    type Output = Self;

    #[inline(always)]
    fn mul(mut self, factor: f64) -> Self {
        self.value *= factor;
        unrolled!(i => { self.gradient[i] = self.gradient[i].scaled(factor) });
        unrolled!(i, j => { self.hessian[lower(i, j)] = self.hessian[lower(i, j)].scaled(factor) });
        self
    }
}

impl Add<f64> for Jet {
    type Output = Self;

    #[inline(always)]
    fn add(mut self, shift: f64) -> Self {
        self.value += shift;
        self
    }
}

impl Neg for Jet {
    type Output = Self;

    #[inline(always)]
    fn neg(self) -> Self {
        self * -1.0
    }
}

impl<T: Neg<Output = T>> Sub<T> for Jet
where
    Self: Add<T, Output = Self>,
{
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: T) -> Self {
        self + -other
    }
}
