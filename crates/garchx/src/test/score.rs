//! The score test's resamples and shifted copies, in parallel.

use garchx_model::Stream;
use rayon::prelude::*;
use score_test::{Ranking, ScoreTest};
use serde::Serialize;

use crate::{Error, Watch};

/// Resamples whose results are held at once.
const BATCH: usize = 4096;

/// The score test. `reject`, `statistic > critical_value` and `p_value <= alpha` always agree.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct ScoreOutcome {
    /// For one covariate, the square of `z`, or zero if `z` has the other sign.
    pub statistic: f64,
    /// The critical value; `None` if too many resamples failed for any statistic to be enough.
    pub critical_value: Option<f64>,
    /// The bootstrap p-value, which is at least `1 / (bootstraps + 1)`.
    pub p_value: f64,
    /// Its simulation error.
    pub p_value_se: f64,
    /// Whether the null is rejected.
    pub reject: bool,
    /// Each tested covariate's score: about standard normal under the null, and positive for a rise.
    pub z: Vec<f64>,
    /// The degrees of freedom of the Student-t score; `None` for infinity.
    pub df: Option<f64>,
    /// That of the [`Placebo`] check, if it was run.
    pub placebo_p_value: Option<f64>,
    /// The number of resamples.
    pub bootstraps: usize,
    /// Those whose fit failed. One that has no statistic counts against a rejection.
    pub failed: usize,
}

/// The check of a slow covariate against shifted copies of itself.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Placebo {
    /// The share of the copies, and of the covariate itself, whose score statistic is as large.
    pub p_value: f64,
    /// The number of copies.
    pub shifts: usize,
}

/// The resamples drawn so far.
#[derive(Debug)]
pub(crate) struct Bootstrap {
    pub(crate) ranking: Ranking,
    pub(crate) failed: usize,
}

impl Bootstrap {
    pub(crate) fn new(
        test: &ScoreTest,
        count: usize,
        seed: u64,
        watch: &Watch,
    ) -> Result<Self, Error> {
        let mut bootstrap = Self {
            ranking: Ranking::new(test.statistic()),
            failed: 0,
        };
        bootstrap.extend(test, count, seed, watch)?;
        Ok(bootstrap)
    }

    /// Draws until there are `count`. Each has a numbered stream, so threads change nothing.
    pub(crate) fn extend(
        &mut self,
        test: &ScoreTest,
        count: usize,
        seed: u64,
        watch: &Watch,
    ) -> Result<(), Error> {
        let streams = Stream::new(seed).named("score");
        let task = watch.start("Resampling", count.saturating_sub(self.ranking.count()));
        for first in (self.ranking.count()..count).step_by(BATCH) {
            let batch = (first..count.min(first + BATCH))
                .into_par_iter()
                .map(|number| {
                    let resampled = test.resampled(streams.numbered(number as u64));
                    task.step().map(|()| resampled)
                })
                .collect::<Result<Vec<_>, Error>>()?;
            self.failed += batch.iter().filter(|resampled| resampled.failed).count();
            self.ranking
                .extend(batch.iter().map(|resampled| resampled.statistic));
        }
        Ok(())
    }

    pub(crate) fn outcome(
        &self,
        test: &ScoreTest,
        alpha: f64,
        placebo: Option<Placebo>,
    ) -> ScoreOutcome {
        ScoreOutcome {
            statistic: test.statistic(),
            critical_value: self.ranking.critical_value(alpha),
            p_value: self.ranking.p_value(),
            p_value_se: self.ranking.p_value_se(),
            reject: self.ranking.p_value() <= alpha,
            z: test.scores().z.clone(),
            df: test.null().df(),
            placebo_p_value: placebo.map(|placebo| placebo.p_value),
            bootstraps: self.ranking.count(),
            failed: self.failed,
        }
    }
}

impl Placebo {
    pub(crate) fn new(test: &ScoreTest, watch: &Watch) -> Result<Self, Error> {
        let shifts = test.shifts();
        // No copy can do worse than a statistic of zero.
        if test.statistic() == 0.0 {
            return Ok(Self {
                p_value: 1.0,
                shifts,
            });
        }
        let task = watch.start("Shifting the covariate", shifts);
        let copies = (0..shifts)
            .into_par_iter()
            .map(|index| task.step().map(|()| test.shifted(index)))
            .collect::<Result<Vec<_>, Error>>()?;
        let mut ranking = Ranking::new(test.statistic());
        ranking.extend(copies);
        Ok(Self {
            p_value: ranking.p_value(),
            shifts,
        })
    }

    /// Whether it shares a rejection at this level. Few shifts cannot show a smaller p-value than
    /// that of beating them all.
    pub(crate) fn passes(self, alpha: f64) -> bool {
        self.p_value <= alpha.max(1.0 / (self.shifts + 1) as f64)
    }
}
