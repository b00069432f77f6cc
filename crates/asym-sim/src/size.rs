//! Asymptotic rejection probabilities, and the three terms of the paper's Proposition 1.

use crate::{Mixture, Statistics};

/// The rank, from the top, of the critical value among `count` draws: the
/// largest `k` with `k / (count + 1) <= alpha`. It is zero if the draws are too few for `alpha`.
pub fn critical_rank(count: usize, alpha: f64) -> usize {
    let above = (alpha * (count + 1) as f64) as usize + 1;
    (0..=above)
        .rev()
        .find(|&k| k as f64 / (count + 1) as f64 <= alpha)
        .unwrap_or(0)
}

/// The `rank`-th largest of non-negative values, counting from 1; infinite if there is no such rank.
pub fn order_statistic(values: &[f64], rank: usize) -> f64 {
    if !(1..=values.len()).contains(&rank) {
        return f64::INFINITY;
    }
    // Non-negative floats are ordered as their bits are, and integers compare faster.
    let mut bits: Vec<u64> = values.iter().map(|value| value.abs().to_bits()).collect();
    f64::from_bits(*bits.select_nth_unstable(values.len() - rank).1)
}

/// The share of draws in which LR† exceeds `first_step` and LR exceeds `critical_value`.
///
/// This is the rejection probability of TS. A test without a first step passes a negative one.
pub fn weak_rejection(draws: &Statistics, first_step: f64, critical_value: f64) -> f64 {
    let rejects = |(dagger, lr): &(&f64, &f64)| **dagger > first_step && **lr > critical_value;
    draws
        .lr_dagger
        .iter()
        .zip(&draws.lr)
        .filter(rejects)
        .count() as f64
        / draws.lr.len() as f64
}

/// The largest rejection probability of S and TS over `p` under strong identification.
///
/// At `rho = 1` this bounds the second term of Proposition 1 from above.
pub fn strong_rejection(mixture: Mixture, alpha: f64) -> f64 {
    mixture.tail(Mixture::INTERIOR.critical_value(alpha))
}

/// Rejection probabilities at one point of each kind in Proposition 1.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Terms {
    /// Under weak identification.
    pub weak: f64,
    /// Under strong identification with π near zero.
    pub boundary: f64,
    /// Under strong identification with π in the interior: `alpha` for S and TS.
    pub interior: f64,
}

impl Terms {
    /// The lower bound on asymptotic size that the points give, as in Corollary 1.
    pub fn lower_bound(self) -> f64 {
        self.weak.max(self.boundary).max(self.interior)
    }
}
