//! An observed statistic among others: resamples, or shifted copies.

use garchx_numeric::distribution::share_error;

/// Statistics equal to this relative precision are tied, as those of a periodic dummy's copies are.
const TIE: f64 = 1e-10;

/// A statistic's rank. A rival that has no statistic counts against a rejection.
///
/// `p_value() <= alpha`, `observed > critical_value(alpha)` and [`Ranking::rejects`] always agree.
#[derive(Debug, Clone, PartialEq)]
pub struct Ranking {
    observed: f64,
    /// The rivals' statistics, largest first.
    rivals: Vec<f64>,
    absent: usize,
}

impl Ranking {
    /// A statistic with no rivals yet.
    pub fn new(observed: f64) -> Self {
        Self {
            observed,
            rivals: Vec::new(),
            absent: 0,
        }
    }

    /// Adds rivals.
    pub fn extend(&mut self, rivals: impl IntoIterator<Item = Option<f64>>) {
        for rival in rivals {
            match rival {
                Some(statistic) => self.rivals.push(untied(statistic, self.observed)),
                None => self.absent += 1,
            }
        }
        self.rivals.sort_unstable_by(|a, b| b.total_cmp(a));
    }

    /// The number of rivals, `B`.
    pub fn count(&self) -> usize {
        self.rivals.len() + self.absent
    }

    /// The statistics of the rivals that have one, largest first.
    pub fn rivals(&self) -> &[f64] {
        &self.rivals
    }

    /// `(k + 1) / (B + 1)`, with `k` rivals at or above the observed statistic.
    pub fn p_value(&self) -> f64 {
        let above = self.rivals.partition_point(|&rival| rival >= self.observed);
        p_value(above + self.absent, self.count())
    }

    /// The simulation error of the p-value.
    pub fn p_value_se(&self) -> f64 {
        share_error(self.p_value(), self.count())
    }

    /// What the statistic must exceed; `None` if too few rivals have a statistic for any to do so.
    pub fn critical_value(&self, alpha: f64) -> Option<f64> {
        let allowed = (0..self.rivals.len())
            .take_while(|above| p_value(above + self.absent, self.count()) <= alpha)
            .last()?;
        Some(self.rivals[allowed])
    }

    /// Whether the p-value is at most `alpha`, drawing rivals only until that is ruled out.
    pub fn rejects(
        observed: f64,
        mut rivals: impl ExactSizeIterator<Item = Option<f64>>,
        alpha: f64,
    ) -> bool {
        let (count, mut above) = (rivals.len(), 0);
        // No statistic is below zero.
        while observed > 0.0 && p_value(above, count) <= alpha {
            match rivals.next() {
                Some(rival) => {
                    above +=
                        usize::from(rival.is_none_or(|rival| untied(rival, observed) >= observed));
                }
                None => return true,
            }
        }
        false
    }
}

fn p_value(above: usize, count: usize) -> f64 {
    (above + 1) as f64 / (count + 1) as f64
}

/// A rival that only rounding puts below the observed statistic is equal to it.
fn untied(rival: f64, observed: f64) -> f64 {
    if rival >= observed * (1.0 - TIE) {
        rival.max(observed)
    } else {
        rival
    }
}
