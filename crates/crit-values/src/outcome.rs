//! The four decisions.

use asym_sim::Mixture;
use garchx_numeric::distribution::share_error;
use qml_opt::Statistics;

use crate::limit::{check, has_arch};
use crate::{CriticalValues, NullLimit, Options, TestError};

/// One test. `reject`, `statistic > critical_value` and `p_value <= alpha` always agree.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Outcome {
    /// The statistic. That of TS is LR if its first step rejects, and otherwise zero.
    pub statistic: f64,
    /// The critical value.
    pub critical_value: f64,
    /// The p-value. A simulated one is at least `1 / (draws + 1)`.
    pub p_value: f64,
    /// The simulation error of the p-value: zero for a closed form.
    pub p_value_se: f64,
    /// Whether the null is rejected.
    pub reject: bool,
}

/// The paper's four tests.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Tests {
    /// LR against its least favourable critical value: the test that holds its level.
    pub lr_lf: Outcome,
    /// LR† for the null of no ARCH effect and no covariate.
    pub lr_dagger: Outcome,
    /// Pedersen and Rahbek's two steps: LR†, then S.
    pub ts: Outcome,
    /// LR against the law of `max(0, Z)²`.
    pub s: Outcome,
    /// The critical values, with the least favourable point.
    pub critical_values: CriticalValues,
}

impl Tests {
    /// Tests `statistics` against the limit that was estimated from them.
    pub fn new(statistics: &Statistics, limit: &NullLimit) -> Self {
        let (lr, critical_values) = (statistics.lr, limit.critical_values());
        let simulated = |statistic, critical_value, p_value| Outcome {
            statistic,
            critical_value,
            p_value,
            p_value_se: share_error(p_value, limit.draws()),
            reject: statistic > critical_value,
        };
        let lr_lf = simulated(lr, critical_values.lr_lf, limit.lr_lf_p_value(lr));
        let dagger = statistics.lr_dagger;
        let lr_dagger = simulated(
            dagger,
            critical_values.lr_dagger,
            limit.lr_dagger_p_value(dagger),
        );
        let s = Outcome {
            p_value_se: 0.0,
            ..simulated(lr, critical_values.s, Mixture::INTERIOR.tail(lr))
        };
        let ts = Outcome {
            statistic: if lr_dagger.reject { lr } else { 0.0 },
            critical_value: s.critical_value,
            reject: lr_dagger.reject && s.reject,
            ..if lr_dagger.p_value > s.p_value {
                lr_dagger
            } else {
                s
            }
        };
        Self {
            lr_lf,
            lr_dagger,
            ts,
            s,
            critical_values,
        }
    }
}

/// Whether each test of `beta2 = 0` rejects: the decisions of [`Tests`], at a fraction of the work.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "named as the tests are")]
pub struct Decisions {
    pub lr_lf: bool,
    pub ts: bool,
    pub s: bool,
}

impl Decisions {
    /// Decides, drawing only if the closed forms leave a decision open.
    pub fn new(statistics: &Statistics, options: &Options) -> Result<Self, TestError> {
        check(statistics, options)?;
        let s = Mixture::INTERIOR.tail(statistics.lr) <= options.alpha;
        // With an ARCH effect the critical value of LR-LF is at least that of S.
        if statistics.lr == 0.0 || (!s && has_arch(statistics)) {
            return Ok(Self {
                lr_lf: false,
                ts: false,
                s,
            });
        }
        let limit = NullLimit::new(statistics, options)?;
        let ts = s && limit.lr_dagger_p_value(statistics.lr_dagger) <= options.alpha;
        Ok(Self {
            lr_lf: limit.lr_lf_rejects(statistics.lr),
            ts,
            s,
        })
    }
}
