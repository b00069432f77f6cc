//! A rank-revealing factor of a covariance matrix.

use crate::{Matrix, dot};

/// The share of a variable's variance that the factor may leave out.
const NEGLIGIBLE: f64 = 1e-12;

/// A pivot may be this share of the largest. No symmetry of the input produces the ratio, whereas
/// taking the very largest would let rounding break the ties that symmetric inputs are full of.
const GOOD_ENOUGH: f64 = 0.618_033_988_749_895;

/// A matrix `F` with `F F' = covariance` and as few columns as the numerical rank.
///
/// This is Cholesky's method with pivoting, so no sign is arbitrary, and a last-bit change of the
/// input leaves the order of the columns that carry any weight as it is. The row of each pivot is
/// exactly zero in all later columns.
pub fn low_rank_factor(covariance: &Matrix) -> Matrix {
    let size = covariance.size();
    let mut factor = Matrix::zeros(size, size);
    let mut unexplained: Vec<f64> = (0..size)
        .map(|i| f64::from(covariance[(i, i)] > 0.0))
        .collect();
    let mut open: Vec<usize> = (0..size).filter(|&i| unexplained[i] > 0.0).collect();
    let mut rank = 0;
    loop {
        let largest = open.iter().map(|&i| unexplained[i]).fold(0.0, f64::max);
        let choice = open
            .iter()
            .position(|&i| unexplained[i] >= GOOD_ENOUGH * largest);
        let Some(position) = choice.filter(|_| largest > NEGLIGIBLE) else {
            return Matrix::from_fn(size, rank, |i, j| factor[(i, j)]);
        };
        let pivot = open.remove(position);
        let root = (unexplained[pivot] * covariance[(pivot, pivot)]).sqrt();
        for &i in &open {
            let explained = dot(&factor.row(i)[..rank], &factor.row(pivot)[..rank]);
            let loading = (covariance[(i, pivot)] - explained) / root;
            factor[(i, rank)] = loading;
            unexplained[i] -= loading * loading / covariance[(i, i)];
        }
        factor[(pivot, rank)] = root;
        rank += 1;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Two independent copies of a smooth process on a fine grid: singular, and full of ties.
    fn smooth(noise: f64) -> Matrix {
        Matrix::from_fn(182, 182, |i, j| {
            let pi = |k: usize| (k / 2) as f64 / 100.0;
            let wobble = 1.0 + noise * ((i * j + i + j) % 3) as f64;
            if i % 2 == j % 2 {
                wobble / (1.0 - pi(i) * pi(j))
            } else {
                0.0
            }
        })
    }

    #[test]
    fn a_singular_covariance_is_reproduced_by_few_columns() {
        let covariance = smooth(0.0);
        let factor = low_rank_factor(&covariance);
        assert!(factor.columns() < 40, "rank {}", factor.columns());
        for (i, j) in (0..182 * 182).map(|k| (k / 182, k % 182)) {
            assert!((dot(factor.row(i), factor.row(j)) - covariance[(i, j)]).abs() < 1e-11);
        }
    }

    #[test]
    fn a_last_bit_change_flips_no_sign_and_no_order() {
        let (exact, nudged) = (
            low_rank_factor(&smooth(0.0)),
            low_rank_factor(&smooth(f64::EPSILON)),
        );
        for i in 0..182 {
            for (a, b) in exact.row(i).iter().zip(nudged.row(i)) {
                assert!((a - b).abs() < 1e-7);
            }
        }
    }

    #[test]
    fn a_variable_without_variance_gets_a_zero_row() {
        let factor = low_rank_factor(&Matrix::from_fn(2, 2, |i, j| (4 * i * j) as f64));
        assert_eq!((factor.row(0), factor.row(1)), (&[0.0][..], &[2.0][..]));
    }
}
