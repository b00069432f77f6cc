//! Comparing fresh numbers with the committed ones and with the published ones.

use std::path::{Path, PathBuf};

use stage_contract::Number;

use super::Outputs;
use super::{Claims, NUMBERS, Numbers, Share, read};
use crate::error::{Result, failure};
use crate::report::{count, say};

/// Allows for rounding on another CPU, both absolutely and relative to the value.
const ROUNDING: f64 = 1e-6;
/// Allows for the little that such rounding can grow to in an optimiser.
const SHARE_OF_STANDARD_ERROR: f64 = 0.01;

/// The committed numbers.
pub(crate) struct Baseline {
    file: PathBuf,
    numbers: Vec<Number>,
}

impl Baseline {
    pub(crate) fn read(folder: &Path) -> Result<Self> {
        let file = folder.join(NUMBERS);
        let Numbers { numbers, .. } = read(&file)?.ok_or_else(|| {
            failure!(
                "there is no {} to check against; run the pipeline first",
                file.display()
            )
        })?;
        Ok(Self { file, numbers })
    }

    /// Prints each id that differs, and fails if there is one.
    pub(crate) fn compare(&self, outputs: &Outputs<'_>) -> Result<()> {
        let mut claims = Claims::default();
        let mut fresh = Vec::new();
        for (stage, output) in outputs {
            if let Some(output) = output {
                claims.add(stage, &Share::of(output))?;
                fresh.extend(&output.numbers);
            }
        }
        let moved = self.moved(&fresh);
        let disagreeing: Vec<_> = fresh
            .iter()
            .filter_map(|number| disagreement(number))
            .collect();
        moved.iter().chain(&disagreeing).for_each(say);

        let file = self.file.display();
        if !moved.is_empty() || !disagreeing.is_empty() {
            let remedy = match moved[..] {
                [] => "find the cause before relying on the results",
                _ => "if the change is meant, run the pipeline and commit its results",
            };
            return Err(failure!(
                "{} from {file} and {} from the published values; {remedy}",
                count(moved.len(), "difference"),
                disagreeing.len()
            ));
        }
        let published = fresh
            .iter()
            .filter(|number| number.published.is_some())
            .count();
        say(format_args!(
            "no differences: {} checked against {file}, and {published} against the published values",
            count(fresh.len(), "number")
        ));
        Ok(())
    }

    fn moved(&self, fresh: &[&Number]) -> Vec<String> {
        let mut unmatched: Vec<_> = self.numbers.iter().collect();
        let mut lines = Vec::new();
        for new in fresh {
            match unmatched.iter().position(|old| old.id == new.id) {
                Some(at) => lines.extend(movement(unmatched.remove(at), new)),
                None => lines.push(format!("{}: computed but not committed", new.id)),
            }
        }
        lines.extend(
            unmatched
                .iter()
                .map(|old| format!("{}: committed but not computed", old.id)),
        );
        lines
    }
}

/// The first field in which `new` is too far from `old`.
fn movement(old: &Number, new: &Number) -> Option<String> {
    let noise = SHARE_OF_STANDARD_ERROR * old.mc_se.abs();
    let fields = [
        ("value", Some(old.value), Some(new.value), noise),
        ("mc_se", Some(old.mc_se), Some(new.mc_se), noise),
        ("published", old.published, new.published, 0.0),
        ("tolerance", old.tolerance, new.tolerance, noise),
    ];
    let id = &new.id;
    fields
        .into_iter()
        .find_map(|(field, old, new, noise)| match (old, new) {
            (Some(old), Some(new)) => {
                let allowed = ROUNDING * (1.0 + old.abs()) + noise;
                ((new - old).abs() > allowed).then(|| {
                    format!("{id}: {field} is {new}, committed {old} (allowed {allowed:.1e})")
                })
            }
            (None, None) => None,
            _ => Some(format!("{id}: {field} was added or removed")),
        })
}

fn disagreement(number: &Number) -> Option<String> {
    let Number { id, value, .. } = number;
    let (published, allowed) = (number.published?, number.tolerance.unwrap_or(0.0));
    (!number.agrees()?)
        .then(|| format!("{id}: value is {value}, published {published} (allowed {allowed:.1e})"))
}
