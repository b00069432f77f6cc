//! Tail probabilities and their inverses, in `libm` so that every platform gives the same bits.

/// `P(chi-square > value)` with `degrees >= 1` degrees of freedom.
pub fn chi_square_tail(value: f64, degrees: usize) -> f64 {
    if value <= 0.0 {
        return 1.0;
    }
    let half = value / 2.0;
    let odd = degrees % 2 == 1;
    let mut tail = if odd {
        libm::erfc(half.sqrt())
    } else {
        libm::exp(-half)
    };
    // Two more degrees of freedom add one term to the tail.
    for k in (if odd { 1 } else { 2 }..degrees).step_by(2) {
        let shape = k as f64 / 2.0;
        tail += libm::exp(shape * libm::log(half) - half - libm::lgamma(shape + 1.0));
    }
    tail.min(1.0)
}

/// The largest `v >= 0` with `tail(v) > alpha`, so that `x > v` exactly when `tail(x) <= alpha`.
///
/// `tail` must fall from above `alpha` at zero to below it.
pub fn critical_value(tail: impl Fn(f64) -> f64, alpha: f64) -> f64 {
    // Non-negative floats are ordered as their bits are, so this ends at neighbouring floats.
    let (mut low, mut high) = (0, 1e4_f64.to_bits());
    while high - low > 1 {
        let middle = low + (high - low) / 2;
        if tail(f64::from_bits(middle)) > alpha {
            low = middle;
        } else {
            high = middle;
        }
    }
    f64::from_bits(low)
}

/// The Monte Carlo standard error of a share of independent trials.
pub fn share_error(share: f64, trials: usize) -> f64 {
    (share * (1.0 - share) / trials as f64).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn quantiles_are_the_tabulated_ones() {
        for (degrees, quantile) in [
            (1, 3.841459),
            (2, 5.991465),
            (5, 11.070498),
            (10, 18.307038),
        ] {
            let found = critical_value(|v| chi_square_tail(v, degrees), 0.05);
            assert!((found - quantile).abs() < 1e-6, "{degrees}: {found}");
            assert!(chi_square_tail(found, degrees) > 0.05);
            assert!(chi_square_tail(found.next_up(), degrees) <= 0.05);
        }
    }
}
