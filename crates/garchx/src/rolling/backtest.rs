//! Whether losses beyond the value at risk come as often as they should, and not in runs.

use garchx_numeric::distribution::chi_square_tail;
use serde::Serialize;

/// A likelihood-ratio statistic.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct RatioTest {
    /// The statistic.
    pub statistic: f64,
    /// Its p-value from the chi-square law.
    pub p_value: f64,
}

/// The tests of one model's value at risk at one level.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Backtest {
    /// `full` or `null`.
    pub model: &'static str,
    /// The tail probability.
    pub level: f64,
    /// The number of losses beyond the value at risk.
    pub breaches: usize,
    /// The number expected.
    pub expected: f64,
    /// Kupiec's test that breaches have the probability `level`.
    pub kupiec: RatioTest,
    /// Its p-value from the binomial law, which holds even where few breaches are expected.
    pub kupiec_exact_p_value: f64,
    /// Christoffersen's test that a breach does not make the next more or less likely.
    pub independence: RatioTest,
    /// Christoffersen's test of both at once (conditional coverage).
    pub christoffersen: RatioTest,
}

impl RatioTest {
    fn new(statistic: f64, degrees: usize) -> Self {
        let statistic = statistic.max(0.0);
        Self {
            statistic,
            p_value: chi_square_tail(statistic, degrees),
        }
    }
}

/// The log-likelihood of so many misses and hits, where a hit has this probability.
fn bernoulli([misses, hits]: [usize; 2], probability: f64) -> f64 {
    let term = |count: usize, probability: f64| {
        if count == 0 {
            0.0
        } else {
            count as f64 * probability.ln()
        }
    };
    term(misses, 1.0 - probability) + term(hits, probability)
}

/// The same at the share of hits.
fn at_best(counts @ [misses, hits]: [usize; 2]) -> f64 {
    bernoulli(counts, hits as f64 / (misses + hits) as f64)
}

impl Backtest {
    pub(super) fn new(model: &'static str, level: f64, is_breach: &[bool]) -> Self {
        let periods = is_breach.len();
        let breaches = is_breach.iter().filter(|&&breach| breach).count();
        let kupiec = |hits: usize| {
            2.0 * (at_best([periods - hits, hits]) - bernoulli([periods - hits, hits], level))
        };

        let (mut exact, mut log_ways) = (0.0, 0.0_f64);
        for hits in 0..=periods {
            if kupiec(hits) >= kupiec(breaches) - 1e-9 {
                exact += (log_ways + bernoulli([periods - hits, hits], level)).exp();
            }
            log_ways += ((periods - hits) as f64 / (hits + 1) as f64).ln();
        }

        let mut after = [[0; 2]; 2];
        for pair in is_breach.windows(2) {
            after[usize::from(pair[0])][usize::from(pair[1])] += 1;
        }
        let pooled = [0, 1].map(|next| after[0][next] + after[1][next]);
        let independence = 2.0 * (at_best(after[0]) + at_best(after[1]) - at_best(pooled));
        Self {
            model,
            level,
            breaches,
            expected: level * periods as f64,
            kupiec: RatioTest::new(kupiec(breaches), 1),
            kupiec_exact_p_value: exact.min(1.0),
            independence: RatioTest::new(independence, 1),
            christoffersen: RatioTest::new(kupiec(breaches) + independence, 2),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_breach_in_250_rows_is_not_rare_at_one_percent() {
        let test = Backtest::new("full", 0.01, &[false; 250]);
        assert!(
            (test.kupiec.statistic + 500.0 * 0.99_f64.ln()).abs() < 1e-12
                && test.kupiec.p_value < 0.05
        );
        // None, with probability 0.08106, or seven and more, with 0.01370.
        assert!((test.kupiec_exact_p_value - 0.094_76).abs() < 1e-5);
        assert_eq!(test.independence.statistic, 0.0);
    }

    #[test]
    fn a_run_of_breaches_fails_independence_alone() {
        let run: Vec<bool> = (0..100).map(|t| (40..45).contains(&t)).collect();
        let test = Backtest::new("full", 0.05, &run);
        // After a calm row: 93 calm and 1 breach. After a breach: 1 and 4.
        let cell =
            |count: f64, row: f64, column: f64| 2.0 * count * (count * 99.0 / (row * column)).ln();
        let expected = cell(93.0, 94.0, 94.0) + 2.0 * cell(1.0, 94.0, 5.0) + cell(4.0, 5.0, 5.0);
        assert!(
            test.kupiec.statistic < 1e-12 && (test.independence.statistic - expected).abs() < 1e-10
        );
        assert!((test.christoffersen.p_value - (-expected / 2.0).exp()).abs() < 1e-15);
    }
}
