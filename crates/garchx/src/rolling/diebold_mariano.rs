//! Diebold and Mariano's test that two forecasts have the same expected loss.

use garchx_numeric::distribution::chi_square_tail;
use garchx_numeric::{dot, mean};
use serde::Serialize;

/// Losses that never differ by more than this come from one model, fitted twice to rounding.
const SAME: f64 = 1e-4;

/// The test of the mean difference in QLIKE. Between nested models it is conservative: the larger
/// one pays for estimating coefficients that may be zero, so it is found better too seldom.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct DieboldMariano {
    /// The mean loss with the covariates, less that without.
    pub difference: f64,
    /// Its Newey-West standard error.
    pub standard_error: f64,
    /// The lags in that: `4 (periods / 100)^(2/9)`, rounded down.
    pub lags: usize,
    /// The difference over its standard error.
    pub statistic: f64,
    /// The two-sided p-value, from the normal law.
    pub p_value: f64,
}

impl DieboldMariano {
    pub(super) fn new(differences: &[f64]) -> Option<Self> {
        if differences.iter().all(|difference| difference.abs() < SAME) {
            return None;
        }
        let (difference, periods) = (mean(differences), differences.len());
        let centred: Vec<f64> = differences.iter().map(|value| value - difference).collect();
        let lags = ((4.0 * (periods as f64 / 100.0).powf(2.0 / 9.0)) as usize).min(periods - 1);
        let bartlett = |lag: usize| 1.0 - lag as f64 / (lags + 1) as f64;
        let lagged: f64 = (1..=lags)
            .map(|lag| bartlett(lag) * dot(&centred[lag..], &centred[..periods - lag]))
            .sum();
        let standard_error = (dot(&centred, &centred) + 2.0 * lagged).sqrt() / periods as f64;
        let statistic = difference / standard_error;
        statistic.is_finite().then(|| Self {
            difference,
            standard_error,
            lags,
            statistic,
            p_value: chi_square_tail(statistic * statistic, 1),
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_variance_is_the_weighted_sum_over_all_pairs() {
        let differences: Vec<f64> = (0..250).map(|t| (0.3 * f64::from(t)).sin() + 0.1).collect();
        let test = DieboldMariano::new(&differences).unwrap();
        let mut sum = 0.0;
        for (s, a) in differences.iter().enumerate() {
            for (t, b) in differences.iter().enumerate() {
                sum += (1.0 - s.abs_diff(t) as f64 / 5.0).max(0.0)
                    * (a - test.difference)
                    * (b - test.difference);
            }
        }
        assert_eq!(test.lags, 4);
        assert!((test.standard_error - sum.sqrt() / 250.0).abs() < 1e-14);
        assert_eq!(DieboldMariano::new(&[1e-7, 2e-7, 1e-7]), None);
    }
}
