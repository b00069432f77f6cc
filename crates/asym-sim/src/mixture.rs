//! The chi-bar-square law of LR under strong identification.

use garchx_numeric::Matrix;
use garchx_numeric::distribution::{chi_square_tail, critical_value};

/// The least favourable law of LR when one nuisance parameter may be on its boundary: chi-square
/// with 0, 1 and 2 degrees of freedom, with weights `1/2 - q`, `1/2` and `q = asin(rho) / 2π`.
///
/// For `rho <= 0` the interior is least favourable, and `q = 0`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Mixture {
    /// The correlation of the unconstrained estimates of the tested and the nuisance parameter.
    pub rho: f64,
}

impl Mixture {
    /// The law of `max(0, Z)²`, which the usual test S takes for granted.
    pub const INTERIOR: Self = Self { rho: 0.0 };

    /// The law for the parameters at two positions of an information matrix, with all others
    /// concentrated out. One that has no information of its own counts as uncorrelated.
    pub fn new(information: &Matrix, tested: usize, nuisance: usize) -> Self {
        let pair = information.concentrated(&[tested, nuisance]);
        let rho = -pair[(0, 1)] / (pair[(0, 0)].sqrt() * pair[(1, 1)].sqrt());
        Self {
            rho: if rho.is_finite() {
                rho.clamp(-1.0, 1.0)
            } else {
                0.0
            },
        }
    }

    /// `P(LR >= value)`.
    pub fn tail(self, value: f64) -> f64 {
        if value <= 0.0 {
            return 1.0;
        }
        let q = libm::asin(self.rho.clamp(0.0, 1.0)) / std::f64::consts::TAU;
        chi_square_tail(value, 1) / 2.0 + q * chi_square_tail(value, 2)
    }

    /// The `1 - alpha` quantile.
    pub fn critical_value(self, alpha: f64) -> f64 {
        critical_value(|value| self.tail(value), alpha)
    }
}
