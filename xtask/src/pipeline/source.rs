//! The text of a pipeline file, and errors that point into it.

use std::collections::HashSet;
use std::fmt::Display;
use std::fs;
use std::path::Path;

use jsonc_parser::ast;
use jsonc_parser::common::Ranged;
use serde::de::DeserializeOwned;
use serde_json::Value;
use serde_path_to_error::Segment;

use crate::error::{Error, IoContext, Result, failure, unknown};

pub(super) struct Source<'a> {
    file: &'a Path,
    text: String,
}

impl<'a> Source<'a> {
    pub(super) fn read(file: &'a Path) -> Result<Self> {
        let text = String::from_utf8(fs::read(file).cannot("read", file)?)
            .map_err(|_| failure!("{} is not UTF-8 text; save it as UTF-8", file.display()))?;
        let text = text.trim_start_matches('\u{feff}').to_owned();
        Ok(Self { file, text })
    }

    /// The document, if it is strict JSON without a repeated key.
    pub(super) fn json(&self) -> Result<Value> {
        let value = serde_json::from_str(&self.text).map_err(|error| {
            let (file, line, column) = (self.file.display(), error.line(), error.column());
            let message = error.to_string();
            let cause = message.split(" at line ").next().unwrap_or_default();
            failure!("{file}:{line}:{column}: not valid JSON: {cause}")
        })?;
        if let Some(tree) = self.tree() {
            self.refuse_repeats(&tree, "")?;
        }
        Ok(value)
    }

    /// An error at a JSON pointer, or at the nearest place above it that is in the file.
    pub(super) fn error(&self, pointer: &str, message: impl Display) -> Error {
        let offset = self.tree().map_or(0, |tree| locate(&tree, pointer));
        self.error_at(offset, pointer, message)
    }

    fn error_at(&self, offset: usize, pointer: &str, message: impl Display) -> Error {
        let before = self.text.get(..offset).unwrap_or_default();
        let line = before.matches('\n').count() + 1;
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        let pointer = if pointer.is_empty() {
            "the top level"
        } else {
            pointer
        };
        failure!(
            "{}:{line}:{column}: at {pointer}: {message}",
            self.file.display()
        )
    }

    fn tree(&self) -> Option<ast::Value<'_>> {
        jsonc_parser::parse_to_ast(&self.text, &Default::default(), &Default::default())
            .ok()?
            .value
    }

    fn refuse_repeats(&self, value: &ast::Value<'_>, pointer: &str) -> Result<()> {
        let mut seen = HashSet::new();
        for (key, offset, child) in children(value) {
            let pointer = format!("{pointer}/{}", escape(&key));
            if !seen.insert(key.clone()) {
                let message = format!("the key `{key}` appears twice; remove or rename one");
                return Err(self.error_at(offset, &pointer, message));
            }
            self.refuse_repeats(child, &pointer)?;
        }
        Ok(())
    }
}

/// Each member or element, with its key or index and where it starts.
fn children<'t, 'a>(value: &'t ast::Value<'a>) -> Vec<(String, usize, &'t ast::Value<'a>)> {
    match value {
        ast::Value::Object(object) => (object.properties.iter())
            .map(|member| {
                (
                    member.name.as_str().to_owned(),
                    member.start(),
                    &member.value,
                )
            })
            .collect(),
        ast::Value::Array(array) => (array.elements.iter().enumerate())
            .map(|(index, element)| (index.to_string(), element.start(), element))
            .collect(),
        _ => Vec::new(),
    }
}

fn locate(mut value: &ast::Value<'_>, pointer: &str) -> usize {
    let mut offset = value.start();
    for segment in pointer.split('/').skip(1) {
        match children(value)
            .into_iter()
            .find(|(key, ..)| escape(key) == segment)
        {
            Some((_, start, child)) => (offset, value) = (start, child),
            None => break,
        }
    }
    offset
}

/// A key as a segment of a JSON pointer.
pub(crate) fn escape(key: &str) -> String {
    key.replace('~', "~0").replace('/', "~1")
}

/// Deserialises `value`, or gives the JSON pointer of the fault and a message.
pub(super) fn typed<T: DeserializeOwned>(value: &Value) -> Result<T, (String, String)> {
    serde_path_to_error::deserialize(value).map_err(|error| {
        let segments = error.path().iter().filter_map(|segment| match segment {
            Segment::Seq { index } => Some(format!("/{index}")),
            Segment::Map { key } | Segment::Enum { variant: key } => {
                Some(format!("/{}", escape(key)))
            }
            Segment::Unknown => None,
        });
        (segments.collect(), reword(&error.inner().to_string()))
    })
}

/// Puts one of serde's messages in terms of the file rather than of Rust.
fn reword(message: &str) -> String {
    for (prefix, what) in [("unknown field `", "key"), ("unknown variant `", "choice")] {
        if let Some((name, valid)) = message
            .strip_prefix(prefix)
            .and_then(|rest| rest.split_once("`, "))
        {
            return unknown(what, name, valid.split('`').skip(1).step_by(2));
        }
    }
    if let Some(key) = message.strip_prefix("missing field ") {
        return format!("the key {key} is missing; add it");
    }
    let Some((found, expected)) = message.rsplit_once(", expected ") else {
        return message.to_owned();
    };
    let expected = match expected {
        "u16" => "a whole number from 0 to 65535",
        "u32" => "a whole number from 0 to 4294967295",
        "u64" | "usize" => "a whole number, 0 or more",
        "f64" => "a number",
        "a sequence" => "a list",
        other if other == "a map" || other.starts_with("struct ") => "an object",
        other => other,
    };
    format!("{found}, expected {expected}")
}
