//! One pair of a screen, from its fits to its row.

use crit_values::NullLimit;
use garchx_numeric::distribution::share_error;
use qml_opt::{Statistics, Stop};

use super::Screened;
use crate::test::Trial;
use crate::test::checks::{self, Decision};
use crate::test::likelihood_ratio::indefinite;
use crate::test::request::MAX_BOOTSTRAPS;
use crate::test::score::Bootstrap;
use crate::{Error, Method, TestRequest, Watch};

/// A p-value at Holm's strictest level should rest on this many draws in the tail: a 10% error.
const TAIL_DRAWS: f64 = 100.0;

/// The same for resamples, each of which costs a fit: a 22% error.
const TAIL_RESAMPLES: f64 = 20.0;

/// How much simulation resolves Holm's strictest level.
pub(super) struct Effort {
    pairs: usize,
    alpha: f64,
    most_draws: usize,
}

impl Effort {
    pub(super) fn new(request: &TestRequest, pairs: usize) -> Self {
        Self {
            pairs,
            alpha: request.alpha,
            most_draws: request
                .simulation()
                .max_draws(request.pi_max, request.asymmetry),
        }
    }

    /// The tail that is wanted, the count that gives it, and the largest count that is allowed.
    fn plan(&self, method: Method) -> (f64, usize, usize) {
        let (tail, most) = match method {
            Method::LrLf => (TAIL_DRAWS, self.most_draws),
            Method::Score => (TAIL_RESAMPLES, MAX_BOOTSTRAPS),
        };
        (
            tail,
            (tail * self.pairs as f64 / self.alpha).ceil() as usize,
            most,
        )
    }

    /// The count allowed, if it is less than is wanted.
    pub(super) fn shortfall(&self, method: Method) -> Option<usize> {
        let (_, wanted, most) = self.plan(method);
        (most < wanted).then_some(most)
    }
}

/// A pair with its first p-value, and what it takes to sharpen that.
pub(super) struct Pair {
    trial: Trial,
    p_value: f64,
    draws: usize,
    bootstrap: Option<Bootstrap>,
    indefinite: Option<crate::Note>,
}

impl Pair {
    pub(super) fn new(trial: Trial, watch: &Watch) -> Result<Self, Error> {
        let request = &trial.request;
        let (p_value, draws, bootstrap, indefinite) = if let Some(statistics) = &trial.statistics {
            let limit = limit(statistics, request, request.draws, false)?;
            (
                limit.lr_lf_p_value(statistics.lr),
                request.draws,
                None,
                indefinite(request, &limit),
            )
        } else {
            let bootstrap = Bootstrap::new(trial.score(), request.bootstraps, request.seed, watch)?;
            (
                bootstrap.ranking.p_value(),
                request.bootstraps,
                Some(bootstrap),
                None,
            )
        };
        Ok(Self {
            trial,
            p_value,
            draws,
            bootstrap,
            indefinite,
        })
    }

    /// Draws more, from the same fits, if the p-value rests on too few.
    pub(super) fn refine(&mut self, effort: &Effort, watch: &Watch) -> Result<(), Error> {
        let (tail, wanted, most) = effort.plan(self.trial.method);
        let (draws, request) = (wanted.min(most), &self.trial.request);
        if draws <= self.draws || self.p_value * self.draws as f64 >= tail {
            return Ok(());
        }
        if let Some(statistics) = &self.trial.statistics {
            self.p_value = limit(statistics, request, draws, true)?.lr_lf_p_value(statistics.lr);
        } else if let Some(bootstrap) = &mut self.bootstrap {
            bootstrap.extend(self.trial.score(), draws, request.seed, watch)?;
            self.p_value = bootstrap.ranking.p_value();
        }
        self.draws = draws;
        Ok(())
    }

    /// Checks the decision, as `test` does.
    pub(super) fn finish(self, watch: &Watch) -> Result<Screened, Error> {
        let Self {
            trial,
            p_value,
            draws,
            ..
        } = &self;
        let request = &trial.request;
        let would_reject = |statistic: f64| match (&trial.statistics, &self.bootstrap) {
            (Some(statistics), _) => limit(statistics, request, request.draws, false)
                .is_ok_and(|limit| limit.lr_lf_p_value(statistic) <= request.alpha),
            (None, bootstrap) => bootstrap
                .as_ref()
                .and_then(|bootstrap| bootstrap.ranking.critical_value(request.alpha))
                .is_some_and(|critical| statistic > critical),
        };
        let decision = Decision {
            p_value: *p_value,
            reject: *p_value <= request.alpha,
            would_reject: &would_reject,
        };
        // The checks that simulate are for rejections, which the adjustment can only make fewer.
        let mut findings = if decision.reject {
            checks::examine(trial, &decision, watch)?
        } else {
            checks::examine_question(trial, &decision)
        };
        findings.extend(self.bootstrap.as_ref().and_then(checks::failed_resamples));
        findings.extend(self.indefinite.clone());

        let mut flags: Vec<&str> = findings.notes.iter().map(|note| note.code).collect();
        flags.dedup();
        let converged = trial.null_fit().stop() == Stop::Converged
            && trial.statistics.as_ref().is_none_or(Statistics::converged);
        flags.extend((!converged).then_some("not_converged"));
        Ok(Screened {
            n: trial.n(),
            method: trial.method,
            lr: trial.statistic(),
            p_value: *p_value,
            p_value_se: share_error(*p_value, *draws),
            draws: *draws,
            p_holm: *p_value,
            reject: false,
            firm: findings.doubts.is_empty(),
            z: trial
                .score
                .as_ref()
                .map_or_else(Vec::new, |test| test.scores().z.clone()),
            placebo_p_value: findings.placebo.map(|placebo| placebo.p_value),
            flags,
        })
    }
}

fn limit(
    statistics: &Statistics,
    request: &TestRequest,
    draws: usize,
    parallel: bool,
) -> Result<NullLimit, Error> {
    let mut simulation = request.simulation();
    simulation.draws = draws;
    simulation.execution.parallel = parallel;
    NullLimit::new(statistics, &simulation).map_err(Error::options)
}
