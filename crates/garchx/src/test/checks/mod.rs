//! Reasons to doubt a decision. Each check is one file, and [`examine`] lists them.

mod control_form;
mod input;
mod leverage;
mod mean_effect;
mod other_direction;
mod remedy;
mod reversed;
mod second_opinion;
mod signed_x;
mod simulation;
mod slow_covariate;

pub(crate) use remedy::{Setting, amended};
pub(crate) use simulation::{borderline, failed_resamples};

use super::score::Bootstrap;
use super::{Placebo, Trial};
use crate::{Error, Note, Watch};

/// A score this far from zero is clear evidence: by chance, 0.3% on either side.
const CLEAR_Z: f64 = 2.75;

/// What the method made of a trial.
pub(crate) struct Decision<'a> {
    pub(crate) p_value: f64,
    pub(crate) reject: bool,
    /// The decision at another value of the statistic.
    pub(crate) would_reject: &'a (dyn Fn(f64) -> bool + Sync),
}

/// Why a verdict is not firm.
#[derive(Debug, Clone)]
pub(crate) struct Doubt {
    /// A clause for the verdict's first line.
    pub(crate) clause: String,
    /// The options that settle it, if that is known.
    pub(crate) remedy: Vec<Setting>,
}

/// A note, and the doubt that it raises if it undermines the verdict.
pub(crate) struct Finding {
    note: Note,
    doubt: Option<Doubt>,
}

impl Finding {
    fn doubt(note: Note, clause: impl Into<String>, remedy: Vec<Setting>) -> Self {
        let clause = clause.into();
        Self {
            note: note.undermining(),
            doubt: Some(Doubt { clause, remedy }),
        }
    }
}

impl From<Note> for Finding {
    fn from(note: Note) -> Self {
        if note.undermines {
            let clause = match note.code {
                "indefinite" => "the critical value can be far off (see the notes)",
                _ => "the data may not be what they seem (see the notes)",
            };
            return Self::doubt(note, clause, Vec::new());
        }
        Self { note, doubt: None }
    }
}

/// All that the checks found.
#[derive(Default)]
pub(crate) struct Findings {
    pub(crate) notes: Vec<Note>,
    pub(crate) doubts: Vec<Doubt>,
    pub(crate) placebo: Option<Placebo>,
    pub(crate) second_opinion: Option<Bootstrap>,
}

impl Findings {
    pub(crate) fn extend(&mut self, found: impl IntoIterator<Item = impl Into<Finding>>) {
        for Finding { note, doubt } in found.into_iter().map(Into::into) {
            self.notes.push(note);
            self.doubts.extend(doubt);
        }
    }
}

/// Runs every check.
pub(crate) fn examine(
    trial: &Trial,
    decision: &Decision,
    watch: &Watch,
) -> Result<Findings, Error> {
    let mut findings = examine_question(trial, decision);
    findings.placebo = slow_covariate::placebo(trial, watch)?;
    findings.extend(slow_covariate::check(trial, decision, findings.placebo));
    findings.second_opinion = second_opinion::resample(trial, decision, watch)?;
    findings.extend(second_opinion::check(
        trial,
        decision,
        findings.second_opinion.as_ref(),
    ));
    Ok(findings)
}

/// Runs the checks of whether the right question was asked, which simulate nothing.
pub(crate) fn examine_question(trial: &Trial, decision: &Decision) -> Findings {
    let mut findings = Findings::default();
    findings.extend(input::check(trial));
    findings.extend(leverage::check(trial, decision));
    findings.extend(mean_effect::check(trial, decision));
    findings.extend(other_direction::check(trial));
    findings.extend(signed_x::check(trial));
    findings.extend(control_form::check(trial, decision));
    findings.extend(reversed::check(trial));
    findings.extend(second_opinion::short_sample(trial));
    findings
}
