//! JSON files that carry a version and their own checksum.

use std::path::Path;

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::Value;

use crate::error::{Result, failure};
use crate::{digest, files};

const FORMAT: u64 = 1;

#[derive(Serialize, Deserialize)]
struct Envelope {
    format: u64,
    checksum: String,
    body: Value,
}

pub(crate) enum Stored<T> {
    Intact(T),
    Damaged,
    Absent,
}

impl<T> Stored<T> {
    pub(crate) fn intact(self) -> Option<T> {
        match self {
            Self::Intact(value) => Some(value),
            Self::Damaged | Self::Absent => None,
        }
    }
}

pub(crate) fn write(path: &Path, value: &impl Serialize) -> Result<()> {
    let body = serde_json::to_value(value)
        .map_err(|error| failure!("cannot write {}: {error}", path.display()))?;
    let envelope = Envelope {
        format: FORMAT,
        checksum: digest::of_json(&body),
        body,
    };
    files::write(path, files::pretty_json(&envelope)?.as_bytes())
}

pub(crate) fn read<T: DeserializeOwned>(path: &Path) -> Result<Stored<T>> {
    let Some(bytes) = files::read(path)? else {
        return Ok(Stored::Absent);
    };
    let value = serde_json::from_slice::<Envelope>(&bytes)
        .ok()
        .filter(|envelope| {
            envelope.format == FORMAT && envelope.checksum == digest::of_json(&envelope.body)
        })
        .and_then(|envelope| serde_json::from_value(envelope.body).ok());
    Ok(value.map_or(Stored::Damaged, Stored::Intact))
}
