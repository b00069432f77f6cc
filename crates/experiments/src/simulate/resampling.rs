//! The tests of a `rejections` stage that resample: the score test, and the bootstrap of LR.

use std::sync::Arc;

use garchx_model::{Sample, Stream};
use qml_opt::{Statistics, Stop};
use schemars::JsonSchema;
use score_test::{Direction, NullModel, Ranking, Rows, ScoreTest, is_slow};
use serde::{Deserialize, Serialize};
use stage_contract::Invalid;

use crate::checks;

/// The options of the score test.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Score {
    /// Resamples. A sample stops as soon as they rule a rejection out.
    pub(crate) bootstraps: usize,
    /// The default is `raises` for one covariate, and `either` for several.
    pub(crate) direction: Option<Effect>,
    /// Whether also to count only the rejections that pass the placebo check.
    pub(crate) placebo: bool,
    /// Whether also to run the plain bootstrap of LR, with the covariate held fixed.
    pub(crate) lr_bootstrap: bool,
}

/// The effect that the score test looks for.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Effect {
    Raises,
    Lowers,
    Either,
}

impl Default for Score {
    fn default() -> Self {
        Self {
            bootstraps: 39,
            direction: None,
            placebo: false,
            lr_bootstrap: false,
        }
    }
}

/// One replication, as the other tests have left it.
pub(crate) struct Replication<'a> {
    /// Its covariates are `x`, the controls, and then the joint covariates.
    pub(crate) sample: Sample,
    pub(crate) controls: usize,
    pub(crate) statistics: &'a Statistics,
    pub(crate) lr_lf_rejects: bool,
    pub(crate) alpha: f64,
    pub(crate) stream: Stream,
}

/// What the resampling tests add to a replication's row.
pub(crate) struct Resampling {
    /// Whether the null fit reached an optimum.
    pub(crate) converged: bool,
    /// In the order of [`Score::tests`].
    pub(crate) decisions: Vec<bool>,
    /// In the order of [`Score::COLUMNS`].
    pub(crate) values: [f64; 3],
}

impl Score {
    pub(crate) const COLUMNS: [&str; 3] = ["score", "resamples", "failed_resamples"];

    pub(crate) fn validate(&self, alpha: f64) -> Result<(), Invalid> {
        // With fewer, no p-value is as small as the level.
        let least = (1.0 / alpha).ceil() as usize - 1;
        checks::within("test/score/bootstraps", self.bootstraps, least..=1_000_000)
    }

    pub(crate) fn tests(&self) -> Vec<&'static str> {
        let mut tests = vec!["score"];
        if self.placebo {
            tests.extend(["score_placebo", "lr_lf_placebo"]);
        }
        tests.extend(self.lr_bootstrap.then_some("lr_bootstrap"));
        tests
    }

    /// `None` if the sample is refused.
    pub(crate) fn run(&self, replication: &Replication<'_>) -> Option<Resampling> {
        let &Replication {
            statistics,
            alpha,
            stream,
            ..
        } = replication;
        let asymmetry = statistics.null.model().specification().asymmetry;
        let pi_max = statistics.null.pi_max();

        let mut rows = Rows::new(&replication.sample).ok()?;
        let mut tested = std::mem::take(&mut rows.covariates);
        rows.covariates = tested.drain(1..=replication.controls).collect();
        let direction = match self.direction {
            Some(Effect::Raises) => Direction::Raises,
            Some(Effect::Lowers) => Direction::Lowers,
            None if tested.len() == 1 => Direction::Raises,
            Some(Effect::Either) | None => Direction::Either,
        };
        let null = Arc::new(NullModel::new(rows, asymmetry, pi_max).ok()?);
        let test = ScoreTest::new(Arc::clone(&null), &tested, direction).ok()?;

        let streams =
            |name| (0..self.bootstraps).map(move |i| stream.named(name).numbered(i as u64));
        let (mut drawn, mut failed) = (0, 0);
        let resamples = streams("score").map(|stream| {
            let resampled = test.resampled(stream);
            drawn += 1;
            failed += u32::from(resampled.failed);
            resampled.statistic
        });
        let rejects = Ranking::rejects(test.statistic(), resamples, alpha);
        let mut decisions = vec![rejects];

        if self.placebo {
            let either = [rejects, replication.lr_lf_rejects];
            let is_needed = either.contains(&true) && matches!(&tested[..], [x] if is_slow(x));
            let copies = (0..test.shifts()).map(|index| test.shifted(index));
            let passes = !is_needed || Ranking::rejects(test.statistic(), copies, alpha);
            decisions.extend(either.map(|rejects| rejects && passes));
        }
        if self.lr_bootstrap {
            let mut rows = null.rows().clone();
            rows.covariates = vec![tested.swap_remove(0)];
            let resamples = streams("lr").map(|stream| {
                let model = rows
                    .with_residuals(null.resample(stream))
                    .likelihood(asymmetry);
                let refit = model
                    .ok()
                    .and_then(|model| Statistics::new(&model, pi_max).ok());
                drawn += 1;
                failed += u32::from(!refit.as_ref().is_some_and(Statistics::converged));
                refit.map(|refit| refit.lr)
            });
            decisions.push(Ranking::rejects(statistics.lr, resamples, alpha));
        }
        Some(Resampling {
            converged: null.fit().stop() == Stop::Converged,
            decisions,
            values: [test.statistic(), f64::from(drawn), f64::from(failed)],
        })
    }
}
