//! Tests of what the standardised residuals still hold.

use garchx_numeric::distribution::chi_square_tail;
use garchx_numeric::{Matrix, dot, mean};

const LJUNG_BOX_LAGS: usize = 10;
const ARCH_LM_LAGS: usize = 5;

/// A statistic that is about chi-square with `lags` degrees of freedom if nothing is left.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// The number of lags.
    pub lags: usize,
    /// The statistic.
    pub statistic: f64,
    /// Its p-value, with no correction for the estimated parameters.
    pub p_value: f64,
}

impl Diagnostic {
    fn new(lags: usize, statistic: f64) -> Self {
        // A series that does not vary has no dependence to find.
        let statistic = if statistic.is_finite() {
            statistic
        } else {
            0.0
        };
        Self {
            lags,
            statistic,
            p_value: chi_square_tail(statistic, lags),
        }
    }

    /// Ljung and Box's test for autocorrelation.
    pub(crate) fn ljung_box(series: &[f64]) -> Self {
        let (centred, n) = (centred(series), series.len() as f64);
        let variance = dot(&centred, &centred);
        let term =
            |lag: usize| (dot(&centred[lag..], &centred) / variance).powi(2) / (n - lag as f64);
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
        let gram = Matrix::from_fn(columns.len(), columns.len(), |i, j| {
            dot(&columns[i], &columns[j])
        });
        let unexplained =
            gram.concentrated(&[ARCH_LM_LAGS])[(0, 0)] / gram[(ARCH_LM_LAGS, ARCH_LM_LAGS)];
        Self::new(ARCH_LM_LAGS, rows as f64 * (1.0 - unexplained))
    }
}

fn centred(series: &[f64]) -> Vec<f64> {
    let centre = mean(series);
    series.iter().map(|value| value - centre).collect()
}
