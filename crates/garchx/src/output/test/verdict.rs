//! The first line of a test's report.

use super::listed;
use crate::output::number::{percent, probability, share};
use crate::output::shared::proviso;
use crate::test::checks::amended;
use crate::{Direction, Effect, Method, Size, TestResult};

pub(super) fn lead(result: &TestResult) -> String {
    let (claim, evidence) = (claim(result), evidence(result));
    if !result.firm {
        let mut doubts: Vec<&str> = result
            .doubts
            .iter()
            .map(|doubt| doubt.clause.as_str())
            .collect();
        doubts.dedup();
        let reading = if result.reject {
            ""
        } else {
            "there is no evidence that "
        };
        let next = next_command(result).map_or("", |_| " To settle it, run:");
        return format!(
            "No firm verdict, because {}. At face value, {reading}{claim}: {evidence}.{next}",
            doubts.join("; and ")
        );
    }
    let proviso = proviso(result.data(), &result.notes);
    if !result.reject {
        return format!("There is no evidence that {claim}: {evidence}.{proviso}");
    }
    // Only the words that start a joint claim are ours to capitalise.
    let claim = match claim.strip_prefix("at least") {
        Some(rest) if result.effects.len() > 1 => format!("At least{rest}"),
        _ => claim,
    };
    format!("{claim}: {evidence}. {}{proviso}", size(result))
}

pub(super) fn next_command(result: &TestResult) -> Option<String> {
    let mut settings = result
        .doubts
        .iter()
        .flat_map(|doubt| &doubt.remedy)
        .peekable();
    settings.peek()?;
    Some(amended(result.command.as_ref()?, settings))
}

/// What a rejection means, as a clause.
fn claim(result: &TestResult) -> String {
    let data = result.data();
    let effects = result.full_model.shown_effects();
    let names = listed(effects.map(|effect| effect.name.as_str()));
    let verb = match (result.direction, &result.effects[..]) {
        (Direction::Raises, _) => "raises",
        (Direction::Lowers, _) => "lowers",
        (_, [Effect { z: Some(z), .. }]) if result.reject && *z > 0.0 => "raises",
        (_, [_]) if result.reject => "lowers",
        _ => "moves",
    };
    let subject = match result.effects.len() {
        1 => names,
        _ if result.reject => format!("at least one of {names}"),
        _ => format!("any of {names}"),
    };
    let controls = data.x[result.effects.len()..]
        .iter()
        .map(|x| x.name.as_str());
    let known = listed(
        controls.chain(
            result
                .trial
                .request
                .asymmetry
                .then_some("the leverage effect"),
        ),
    );
    let beyond = if known.is_empty() {
        known
    } else {
        format!(", beyond {known}")
    };
    format!("{subject} {verb} the volatility of {}{beyond}", data.name)
}

fn evidence(result: &TestResult) -> String {
    let request = &result.trial.request;
    let (test, statistic, trials) = match (result.method, &result.effects[..]) {
        (Method::LrLf, _) => (
            "LR-LF",
            format!("LR = {:.3}", result.statistic),
            request.draws,
        ),
        (_, [Effect { z: Some(z), .. }]) => {
            ("the score test", format!("z = {z:.2}"), request.bootstraps)
        }
        _ => (
            "the score test",
            format!("statistic {:.2}", result.statistic),
            request.bootstraps,
        ),
    };
    let decides = if result.reject {
        "rejects the null"
    } else {
        "does not reject"
    };
    // No simulated statistic was as large.
    let bound = if result.p_value * (trials as f64) < 1.0 {
        "<="
    } else {
        "="
    };
    // A second opinion that disagrees is a doubt, and comes first.
    let agreement = match &result.score {
        Some(score) if result.method == Method::LrLf && score.reject == result.reject => {
            format!(
                ", and the score test agrees (p = {})",
                probability(score.p_value)
            )
        }
        _ => String::new(),
    };
    format!(
        "{test} {decides} at the {} level ({statistic}, p {bound} {}){agreement}",
        percent(request.alpha),
        probability(result.p_value)
    )
}

/// A sentence on the size of the clearest effect in the direction that was tested.
fn size(result: &TestResult) -> String {
    let strength = |effect: &Effect| match (result.direction, effect.z.unwrap_or(0.0)) {
        (Direction::Raises, z) => z,
        (Direction::Lowers, z) => -z,
        (_, z) => z.abs(),
    };
    let clearest = result
        .full_model
        .shown_effects()
        .max_by(|a, b| strength(a).total_cmp(&strength(b)));
    match clearest {
        Some(effect) if result.effects.len() > 1 => format!(
            "The clearest is {} (z = {:.2}): {}.",
            effect.name,
            effect.z.unwrap_or(0.0),
            size_in_words(effect.size)
        ),
        Some(effect) => {
            let words = size_in_words(effect.size);
            format!("{}{}.", words[..1].to_uppercase(), &words[1..])
        }
        None => String::new(),
    }
}

pub(super) fn size_in_words(size: Size) -> String {
    match size {
        Size::Share(0.0) | Size::Swing(0.0) => {
            "its size is not known, as the fitted model gives it a coefficient of zero".to_owned()
        }
        Size::Share(size) => format!("it carries {} of the average variance", share(size)),
        Size::Swing(size) => format!(
            "a typical rise in it takes {} off the average variance",
            share(size)
        ),
        Size::Volatility(size) if !size.is_finite() => {
            "the returns are zero wherever it is 0".to_owned()
        }
        Size::Volatility(size) => {
            let word = if size < 0.0 { "lower" } else { "higher" };
            format!(
                "volatility is {} {word} on the rows that it marks",
                share(size.abs())
            )
        }
    }
}
