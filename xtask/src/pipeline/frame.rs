//! The part of a pipeline file that is the same for every stage kind.

use schemars::JsonSchema;
use serde::Deserialize;
use serde_json::{Map, Value, json};
use stage_contract::Stage;

use super::source::{Source, escape, typed};
use crate::error::Result;

pub(super) const FORMAT: u64 = 1;

/// A graph of simulations and summaries.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
#[schemars(title = "Pipeline")]
pub(super) struct Frame {
    /// Where editors find this schema.
    #[serde(rename = "$schema", default)]
    _schema: String,
    /// The version of the file format.
    #[serde(rename = "format")]
    _format: u64,
    /// What the pipeline is for. It affects nothing.
    #[serde(rename = "description", default)]
    _description: String,
    /// The seed from which every random stream derives.
    seed: u64,
    /// The stages, by name.
    stages: Map<String, Value>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct StageFrame {
    kind: String,
    #[serde(default)]
    inputs: Vec<String>,
    #[serde(default)]
    params: Map<String, Value>,
}

/// A stage as it is written.
pub(super) struct Entry<S> {
    pub(super) name: String,
    pub(super) stage: S,
    pub(super) inputs: Vec<String>,
}

/// The seed and the stages.
pub(super) fn parse<S: Stage>(source: &Source<'_>) -> Result<(u64, Vec<Entry<S>>)> {
    let document = source.json()?;
    if !document.is_object() {
        return Err(source.error("", "expected an object with `format`, `seed` and `stages`"));
    }
    // This comes first, because a newer format may have keys that this one does not know.
    match document["format"].as_u64() {
        Some(format) if format > FORMAT => {
            let message = format!(
                "format {format} is newer than this runner, which reads format {FORMAT}; update garchx"
            );
            return Err(source.error("/format", message));
        }
        Some(0) => {
            return Err(source.error("/format", format!("there is no format 0; write {FORMAT}")));
        }
        _ => {}
    }
    let frame: Frame =
        typed(&document).map_err(|(pointer, message)| source.error(&pointer, message))?;
    if frame.stages.is_empty() {
        return Err(source.error("/stages", "there are no stages; add one"));
    }
    let entries = frame.stages.iter().map(|(name, value)| {
        let place = format!("/stages/{}", escape(name));
        entry(name, value).map_err(|(pointer, message)| source.error(&(place + &pointer), message))
    });
    Ok((frame.seed, entries.collect::<Result<_>>()?))
}

fn entry<S: Stage>(name: &str, value: &Value) -> Result<Entry<S>, (String, String)> {
    if name.is_empty()
        || !name
            .chars()
            .all(|c| c.is_ascii_alphanumeric() || "_-.".contains(c))
    {
        let message =
            "a stage's name is made of ASCII letters, digits, `_`, `-` and `.`; rename it";
        return Err((String::new(), message.into()));
    }
    let StageFrame {
        kind,
        inputs,
        params,
    } = typed(value)?;
    let stage = typed(&json!({ &kind: params })).map_err(|(pointer, message)| {
        match pointer.strip_prefix(&format!("/{}", escape(&kind))) {
            Some(rest) => (format!("/params{rest}"), message),
            None => ("/kind".into(), message),
        }
    })?;
    Ok(Entry {
        name: name.to_owned(),
        stage,
        inputs,
    })
}
