//! The results folder: what may go into it, writing it, and checking against it.

mod check;
mod manifest;
mod publish;
mod replace;

use std::collections::HashMap;
use std::path::Path;

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::Value;
use stage_contract::{Number, Output};

pub(crate) use self::check::Baseline;
pub(crate) use self::publish::publish;
use crate::error::{Result, failure};
use crate::files;

const NUMBERS: &str = "numbers.json";
/// The version of `numbers.json` and of the manifest.
const SCHEMA: u64 = 1;

/// Every stage's name in the file's order, with its output if it is a summary and was selected.
pub(crate) type Outputs<'a> = Vec<(&'a str, Option<Output>)>;

#[derive(Serialize, Deserialize)]
struct Numbers {
    schema: u64,
    numbers: Vec<Number>,
}

/// Refuses an output that could not be stored or published faithfully.
pub(crate) fn validate(stage: &str, output: &Output) -> Result<()> {
    if let Some((name, _)) = output.files.iter().find(|(name, _)| !is_safe(name)) {
        return Err(failure!(
            "stage `{stage}` cannot write a file called {name:?}; use a plain name of letters, \
             digits, spaces and `_-+.`, other than {NUMBERS}"
        ));
    }
    for number in &output.numbers {
        let values = [
            Some(number.value),
            Some(number.mc_se),
            number.published,
            number.tolerance,
        ];
        if let Some(value) = values
            .into_iter()
            .flatten()
            .find(|value| !value.is_finite())
        {
            return Err(failure!(
                "stage `{stage}` gave {value} for `{}`, but every number must be finite; inspect \
                 its inputs with `cargo xtask export`",
                number.id
            ));
        }
    }
    Ok(())
}

/// Whether a file of this name stays in the folder, on any system, and is not the runner's own.
fn is_safe(name: &str) -> bool {
    (1..=200).contains(&name.len())
        && name
            .chars()
            .all(|c| c.is_alphanumeric() || "_-+. ".contains(c))
        && name.trim_matches(['.', ' ']) == name
        && !name.eq_ignore_ascii_case(NUMBERS)
}

/// Which stage has taken each file name and id.
#[derive(Default)]
struct Claims<'a>(HashMap<(&'static str, String), &'a str>);

impl<'a> Claims<'a> {
    fn add(&mut self, stage: &'a str, share: &Share) -> Result<()> {
        // Some file systems ignore case.
        let files = share
            .files
            .iter()
            .map(|name| ("file", name, name.to_lowercase()));
        let ids = share.numbers.iter().map(|id| ("number", id, id.clone()));
        for (what, name, key) in files.chain(ids) {
            if let Some(first) = self.0.insert((what, key), stage) {
                return Err(failure!(
                    "the {what} `{name}` comes from stage `{first}` and again from stage \
                     `{stage}`; give each its own name"
                ));
            }
        }
        Ok(())
    }
}

/// The names of one stage's files, and the ids of its numbers.
#[derive(Clone, Serialize, Deserialize)]
struct Share {
    files: Vec<String>,
    numbers: Vec<String>,
}

impl Share {
    fn of(output: &Output) -> Self {
        Self {
            files: output.files.iter().map(|(name, _)| name.clone()).collect(),
            numbers: output
                .numbers
                .iter()
                .map(|number| number.id.clone())
                .collect(),
        }
    }
}

/// Reads one of the runner's own files in a results folder, if it exists.
fn read<T: DeserializeOwned>(path: &Path) -> Result<Option<T>> {
    let Some(bytes) = files::read(path)? else {
        return Ok(None);
    };
    let path = path.display();
    let unreadable = |error| {
        failure!("cannot read {path}: {error}; restore it, or remove it and run the whole pipeline")
    };
    let document: Value = serde_json::from_slice(&bytes).map_err(unreadable)?;
    match document["schema"].as_u64() {
        Some(schema) if schema > SCHEMA => Err(failure!(
            "{path} has schema {schema}, and this runner reads schema {SCHEMA}; update garchx"
        )),
        _ => serde_json::from_value(document).map_err(unreadable),
    }
}
