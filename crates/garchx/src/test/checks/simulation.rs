//! `borderline` and `failed_resamples`: the limits of a simulated p-value.

use garchx_render::option;

use super::Finding;
use crate::Note;
use crate::notes::note;
use crate::test::score::Bootstrap;
use crate::test::{Method, Trial};

/// Beyond this share of failures, the p-value says more about them than about the covariate.
const MANY_FAILURES: f64 = 0.01;

pub(crate) fn borderline(trial: &Trial, p_value: f64, error: f64) -> Option<Note> {
    let effort = option(if trial.method == Method::LrLf {
        "draws"
    } else {
        "bootstraps"
    });
    let text = format!(
        "The p-value is within simulation error of the level, so another seed could change the verdict. Raise {effort}."
    );
    ((p_value - trial.request.alpha).abs() < 2.0 * error).then(|| note("borderline", text))
}

pub(crate) fn failed_resamples(bootstrap: &Bootstrap) -> Option<Finding> {
    let (failed, count) = (bootstrap.failed, bootstrap.ranking.count());
    let clause = format!("the fit failed in {failed} of {count} resamples");
    let text = format!(
        "In the score test, {clause}. Those with no statistic count against a rejection. Look for outliers, or a variance that explodes."
    );
    let note = note("failed_resamples", text);
    match failed {
        0 => None,
        _ if failed as f64 > MANY_FAILURES * count as f64 => {
            Some(Finding::doubt(note, clause, Vec::new()))
        }
        _ => Some(note.into()),
    }
}
