//! `slow_covariate`: volatility drifts over years, and a slow covariate can take the credit.

use garchx_render::option;
use score_test::is_slow;

use super::{Decision, Finding};
use crate::notes::note;
use crate::output::share;
use crate::test::{Placebo, Trial};
use crate::{Error, Watch};

const CODE: &str = "slow_covariate";
const DRIFT: &str = "so it could pass for a drift in the variance that has other causes";

/// In a joint test, a covariate whose score is nearer zero has little part in a rejection.
const LARGE_Z: f64 = 1.96;

pub(super) fn placebo(trial: &Trial, watch: &Watch) -> Result<Option<Placebo>, Error> {
    let test = trial.score.as_ref().filter(|_| trial.is_slow());
    test.map(|test| Placebo::new(test, watch)).transpose()
}

pub(super) fn check(
    trial: &Trial,
    decision: &Decision,
    placebo: Option<Placebo>,
) -> Option<Finding> {
    let Some(placebo) = placebo else {
        return unchecked(trial, decision);
    };
    let (name, share) = (&trial.data.x[0].name, share(placebo.p_value));
    let describe = |finding: &str| {
        note(
            CODE,
            format_args!("{name} moves slowly, {DRIFT}. {finding}."),
        )
    };
    Some(if !decision.reject {
        describe("That is no reason to doubt a verdict of no evidence").into()
    } else if placebo.passes(trial.request.alpha) {
        describe(&format!(
            "It passes the placebo check: at most {share} of its shifted copies do as well"
        ))
        .into()
    } else {
        let clause = format!("as many as {share} of shifted copies of {name} do as well");
        let finding = format!(
            "It fails the placebo check: {clause}, so these data cannot tell the two apart"
        );
        Finding::doubt(describe(&finding), clause, Vec::new())
    })
}

/// A rejection that may come from a slow covariate to which the placebo check does not apply.
fn unchecked(trial: &Trial, decision: &Decision) -> Option<Finding> {
    let matters = |index: usize| {
        let z = trial.score.as_ref().map(|test| test.scores().z[index]);
        z.is_none_or(|z| z.abs() > LARGE_Z) && is_slow(&trial.tested[index])
    };
    let index = (0..trial.tested.len()).find(|&index| decision.reject && matters(index))?;
    let name = &trial.data.x[index].name;
    let remedy = match trial.tested.len() {
        1 => "These data do not allow the placebo check".to_owned(),
        _ => format!(
            "The placebo check takes one covariate: test it alone, with the others as {}",
            option("control")
        ),
    };
    let note = note(
        CODE,
        format_args!("{name} moves slowly, {DRIFT}. {remedy}."),
    );
    let clause = format!("{name} is slow enough to pass for drift, and has had no placebo check");
    Some(Finding::doubt(note, clause, Vec::new()))
}
