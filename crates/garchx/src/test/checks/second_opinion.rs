//! `short_sample` and `score_disagrees`: where LR-LF is known to be off, the score test is asked too.

use garchx_render::option;

use super::{CLEAR_Z, Decision, Finding, Setting};
use crate::data::is_dummy;
use crate::notes::note;
use crate::output::probability;
use crate::test::score::Bootstrap;
use crate::test::{Method, Trial};
use crate::{Error, Note, Watch};

/// With fewer observations, LR-LF rejects too often in some designs of `pipelines/size.json`.
const LONG_SAMPLE: usize = 2_500;

/// Outside these p-values, the error in LR-LF's level is too small to change a decision.
const OPEN: std::ops::RangeInclusive<f64> = 0.001..=0.2;

pub(super) fn short_sample(trial: &Trial) -> Option<Note> {
    let n = trial.n();
    let text = format!(
        "With {n} observations LR-LF can reject too often: in simulations of short samples, up to about 8% of the time at the 5% level. The score test ({}) is closer to its level.",
        option("method").is("score")
    );
    (trial.method == Method::LrLf && n < LONG_SAMPLE).then(|| note("short_sample", text))
}

pub(super) fn resample(
    trial: &Trial,
    decision: &Decision,
    watch: &Watch,
) -> Result<Option<Bootstrap>, Error> {
    let request = &trial.request;
    let is_wanted = trial.method == Method::LrLf
        && request.method.is_none()
        && OPEN.contains(&decision.p_value)
        && (trial.n() < LONG_SAMPLE || trial.is_slow());
    let count = request.bootstraps.max(request.least_bootstraps());
    let test = trial.score.as_ref().filter(|_| is_wanted);
    test.map(|test| Bootstrap::new(test, count, request.seed, watch))
        .transpose()
}

pub(super) fn check(
    trial: &Trial,
    decision: &Decision,
    bootstrap: Option<&Bootstrap>,
) -> Option<Finding> {
    let Some(bootstrap) = bootstrap else {
        return plain_contradiction(trial, decision);
    };
    let p_value = bootstrap.ranking.p_value();
    if (p_value <= trial.request.alpha) == decision.reject {
        return None;
    }
    let verb = if decision.reject {
        "does not reject"
    } else {
        "rejects"
    };
    let clause = format!(
        "the score test disagrees with LR-LF, and {verb} (p = {})",
        probability(p_value)
    );
    if !decision.reject && !trial.is_slow() && is_dummy(&trial.tested[0]) {
        let text = format!(
            "LR-LF often misses the effect of a dummy, and the score test is the one to use there: pass {}.",
            option("method").is("score")
        );
        let remedy = vec![Setting::one("method", "score")];
        return Some(Finding::doubt(
            note("score_disagrees", text),
            clause,
            remedy,
        ));
    }
    let reason = if trial.is_slow() {
        "with a slow covariate"
    } else {
        "in a short sample"
    };
    let text = format!(
        "LR-LF and the score test decide differently. LR-LF can be off {reason}, and the score test is closer to its level there, so report both and call the evidence marginal."
    );
    Some(Finding::doubt(
        note("score_disagrees", text),
        clause,
        Vec::new(),
    ))
}

/// A score so much at odds with LR-LF that no resample is needed to see it.
fn plain_contradiction(trial: &Trial, decision: &Decision) -> Option<Finding> {
    if trial.method != Method::LrLf || trial.request.method.is_some() {
        return None;
    }
    let z = trial.score.as_ref()?.scores().z[0];
    let (finding, reason) = match decision.reject {
        true if z < 0.0 => (
            "points the other way",
            "A few outliers can make LR-LF reject",
        ),
        false if z > CLEAR_Z => (
            "clearly points to a rise",
            "LR-LF can miss the effect of a dummy, or one amid fat tails",
        ),
        _ => return None,
    };
    let clause = format!("the covariate's score {finding} (z = {z:.2})");
    let text = format!(
        "At odds with LR-LF, {clause}. {reason}, so see what {} finds, and report both.",
        option("method").is("score")
    );
    Some(Finding::doubt(
        note("score_disagrees", text),
        clause,
        vec![Setting::one("method", "score")],
    ))
}
