//! The moments that define the weak-identification limit, with `zeta` concentrated out.

use garchx_numeric::{Matrix, dot};

/// A sequence of true parameters near `beta = 0`.
#[derive(Debug, Clone, PartialEq)]
pub struct Local {
    /// The position of the true `garch` (the paper's π₀) on the kernel's grid.
    pub garch: usize,
    /// The limit of `sqrt(n) beta` for each driver. Drivers left out have zero.
    pub b: Vec<f64>,
}

impl Local {
    /// The point `b = 0`, where `garch` has no effect.
    pub const ORIGIN: Self = Self {
        garch: 0,
        b: Vec::new(),
    };
}

/// At each `garch` on a grid, the score is `s = G + K b / sqrt(c)` and the information is `M`.
///
/// Row `i * drivers + j` of both matrices is driver `j` at the `i`-th value of `garch`. The last
/// driver is the one under test.
#[derive(Debug, Clone)]
pub struct Kernel {
    /// The number of drivers: 2 or 3.
    pub drivers: usize,
    /// The covariance of `G`.
    pub covariance: Matrix,
    /// `K(π, π₀)` in each block, and so `M(π)` in the diagonal ones.
    pub curvature: Matrix,
    /// Half the variance of `z²`.
    pub c: f64,
}

impl Kernel {
    /// The number of values of `garch`.
    pub fn grid_size(&self) -> usize {
        self.curvature.rows() / self.drivers
    }

    /// `M` at the `i`-th value of `garch`.
    pub fn information(&self, i: usize) -> Matrix {
        let first = i * self.drivers;
        Matrix::from_fn(self.drivers, self.drivers, |a, b| {
            self.curvature[(first + a, first + b)]
        })
    }

    /// Whether `M` is positive definite on the whole grid.
    pub fn is_definite(&self) -> bool {
        (0..self.grid_size()).all(|i| self.information(i).positive_inverse().is_some())
    }

    /// The mean of every score.
    pub fn drift(&self, local: &Local) -> Vec<f64> {
        let (first, scale) = (local.garch * self.drivers, self.c.sqrt().recip());
        let b = &local.b[..local.b.len().min(self.drivers)];
        let block = |row| &self.curvature.row(row)[first..first + b.len()];
        (0..self.curvature.rows())
            .map(|row| scale * dot(block(row), b))
            .collect()
    }
}
