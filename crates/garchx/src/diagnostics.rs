//! Tests of what the standardised residuals still hold.

use garchx_numeric::distribution::chi_square_tail;
use garchx_numeric::{Matrix, dot, mean};
use serde::Serialize;

const LJUNG_BOX_LAGS: usize = 10;
const ARCH_LM_LAGS: usize = 5;

/// Tests of a fit's standardised residuals.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Diagnostics {
    /// Ljung and Box's test for autocorrelation.
    pub ljung_box: Diagnostic,
    /// The same on their squares.
    pub ljung_box_squares: Diagnostic,
    /// Engle's ARCH-LM test.
    pub arch_lm: Diagnostic,
}

impl Diagnostics {
    pub(crate) fn new(errors: &[f64]) -> Self {
        let squares: Vec<f64> = errors.iter().map(|z| z * z).collect();
        Self {
            ljung_box: Diagnostic::ljung_box(errors),
            ljung_box_squares: Diagnostic::ljung_box(&squares),
            arch_lm: Diagnostic::arch_lm(&squares),
        }
    }
}

/// A statistic that is about chi-square with `lags` degrees of freedom if nothing is left.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The number of lags.
    pub lags: usize,
    /// The statistic: NaN, as its p-value is, if the series does not vary.
    pub statistic: f64,
    /// Its p-value, with no correction for the estimated parameters.
    pub p_value: f64,
}

impl Diagnostic {
    fn new(lags: usize, statistic: f64) -> Self {
        if statistic.is_finite() {
            Self {
                lags,
                statistic,
                p_value: chi_square_tail(statistic, lags),
            }
        } else {
            Self {
                lags,
                statistic: f64::NAN,
                p_value: f64::NAN,
            }
        }
    }

    /// Ljung and Box's test for autocorrelation.
    pub(crate) fn ljung_box(series: &[f64]) -> Self {
        let (centred, n) = (centred(series), series.len() as f64);
        let variance = dot(&centred, &centred);
        let term = |lag: usize| {
            (dot(&centred[lag..], &centred[..centred.len() - lag]) / variance).powi(2)
                / (n - lag as f64)
        };
        Self::new(
            LJUNG_BOX_LAGS,
            n * (n + 2.0) * (1..=LJUNG_BOX_LAGS).map(term).sum::<f64>(),
        )
    }

    /// Engle's test: the number of rows times the R² of squares on their own lags.
    pub(crate) fn arch_lm(squares: &[f64]) -> Self {
        let rows = squares.len() - ARCH_LM_LAGS;
        let columns: Vec<Vec<f64>> = (0..=ARCH_LM_LAGS)
            .map(|start| centred(&squares[start..start + rows]))
            .collect();
        let lower = |i: usize, j: usize| {
            if j <= i {
                dot(&columns[i], &columns[j])
            } else {
                0.0
            }
        };
        let mut gram = Matrix::from_fn(columns.len(), columns.len(), lower);
        gram.mirror_lower();
        let unexplained =
            gram.concentrated(&[ARCH_LM_LAGS])[(0, 0)] / gram[(ARCH_LM_LAGS, ARCH_LM_LAGS)];
        Self::new(ARCH_LM_LAGS, rows as f64 * (1.0 - unexplained))
    }
}

fn centred(series: &[f64]) -> Vec<f64> {
    let centre = mean(series);
    series.iter().map(|value| value - centre).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_test_that_is_not_defined_has_no_p_value() {
        let signs: Vec<f64> = (0..60)
            .map(|t| if t % 3 == 0 { -1.0 } else { 1.0 })
            .collect();
        let found = Diagnostics::new(&signs);
        assert!(found.ljung_box.p_value < 1e-6);
        assert!(found.ljung_box_squares.p_value.is_nan() && found.arch_lm.p_value.is_nan());
    }
}
