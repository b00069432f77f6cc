//! What a stage was at its last run, and so why it must run again.

use std::collections::BTreeSet;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::{Cache, sealed};
use crate::digest;
use crate::error::Result;
use crate::pipeline::escape;
use crate::project::Code;
use crate::report::list;

/// How many changes of one sort are named.
const NAMED: usize = 4;

#[derive(PartialEq, Serialize, Deserialize)]
pub(crate) struct Record {
    pub(crate) pipeline: String,
    pub(crate) stage: String,
    pub(crate) recipe: Recipe,
    /// The keys of the cells, or of the summary, that `gc` must keep.
    pub(crate) keys: Vec<String>,
    pub(crate) finished: bool,
}

/// All that determines a stage's result.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Recipe {
    /// `{kind: params}`.
    pub(crate) definition: Value,
    /// `None` for a summary, which the seed reaches only through its inputs.
    pub(crate) seed: Option<u64>,
    pub(crate) code: Code,
    pub(crate) inputs: Vec<Upstream>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Upstream {
    pub(crate) name: String,
    /// The digest of its parameters and contents; `None` until it is computed.
    pub(crate) digest: Option<String>,
}

impl Record {
    /// The record of the last run of the same stage. A damaged one costs only an explanation.
    pub(crate) fn previous(&self, cache: &Cache) -> Result<Option<Self>> {
        Ok(sealed::read(&self.path(cache))?.intact())
    }

    pub(crate) fn save(&self, cache: &Cache) -> Result<()> {
        if self.previous(cache)?.as_ref() == Some(self) {
            return Ok(());
        }
        sealed::write(&self.path(cache), self)
    }

    /// Why the stage is not in the cache, as far as its last run shows.
    pub(crate) fn reasons(&self, cache: &Cache) -> Result<Vec<String>> {
        let Some(previous) = self.previous(cache)? else {
            return Ok(vec!["not run before".into()]);
        };
        let mut reasons = self.recipe.changes_since(&previous.recipe);
        if reasons.is_empty() && !previous.finished {
            reasons.push("the last run did not finish".into());
        }
        Ok(reasons)
    }

    fn path(&self, cache: &Cache) -> PathBuf {
        let key = digest::of_json(&json!([self.pipeline, self.stage]));
        cache.records().join(format!("{key}.json"))
    }
}

impl Recipe {
    fn changes_since(&self, old: &Self) -> Vec<String> {
        let mut parameters = Vec::new();
        match (
            kind_and_params(&old.definition),
            kind_and_params(&self.definition),
        ) {
            (Some((was, old)), Some((is, new))) if was == is => {
                differences("", old, new, &mut parameters)
            }
            _ => return vec!["kind changed".into()],
        }
        let seed = old.seed.zip(self.seed).filter(|(old, new)| old != new);
        let components: BTreeSet<_> = old.code.keys().chain(self.code.keys()).collect();
        let code = components
            .into_iter()
            .filter(|&name| old.code.get(name) != self.code.get(name));
        let inputs = self
            .inputs
            .iter()
            .filter(|input| input.digest.is_some() && !old.inputs.contains(input));

        let mut changes: Vec<_> = [
            ("parameters", parameters),
            (
                "seed",
                seed.iter()
                    .map(|(old, new)| format!("{old} -> {new}"))
                    .collect(),
            ),
            ("code", code.cloned().collect()),
            ("input", inputs.map(|input| input.name.clone()).collect()),
        ]
        .into_iter()
        .filter(|(_, items)| !items.is_empty())
        .map(|(what, items)| format!("{what} changed: {}", list(&items, NAMED)))
        .collect();
        if !old
            .inputs
            .iter()
            .map(|input| &input.name)
            .eq(self.inputs.iter().map(|input| &input.name))
        {
            changes.push("the list of inputs changed".into());
        }
        changes
    }
}

fn kind_and_params(definition: &Value) -> Option<(&String, &Value)> {
    definition.as_object()?.iter().next()
}

/// Adds the places where two values differ, with both values where they are simple.
fn differences(pointer: &str, old: &Value, new: &Value, found: &mut Vec<String>) {
    let keys: Vec<String> = match (old, new) {
        _ if old == new => return,
        (Value::Object(old), Value::Object(new)) => {
            let removed = old.keys().filter(|key| !new.contains_key(*key));
            new.keys().chain(removed).map(|key| escape(key)).collect()
        }
        (Value::Array(old), Value::Array(new)) => (0..old.len().max(new.len()))
            .map(|index| index.to_string())
            .collect(),
        (Value::Number(_) | Value::Bool(_), Value::Number(_) | Value::Bool(_)) => {
            return found.push(format!("{pointer} {old} -> {new}"));
        }
        _ => return found.push(pointer.to_owned()),
    };
    for key in keys {
        let step = format!("/{key}");
        let place = format!("{pointer}{step}");
        match (old.pointer(&step), new.pointer(&step)) {
            (Some(old), Some(new)) => differences(&place, old, new, found),
            (None, _) => found.push(format!("{place} added")),
            (_, None) => found.push(format!("{place} removed")),
        }
    }
}
