//! The file in a results folder that says which stage made each file and number.
//!
//! It lets a partial run keep the rest, even with an empty cache, and tells the runner's files from
//! the user's.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::{SCHEMA, Share, is_safe};

pub(super) const MANIFEST: &str = ".manifest.json";

#[derive(Serialize, Deserialize)]
pub(super) struct Manifest {
    schema: u64,
    pub(super) stages: BTreeMap<String, Share>,
}

impl Manifest {
    pub(super) fn new(stages: BTreeMap<String, Share>) -> Self {
        Self {
            schema: SCHEMA,
            stages,
        }
    }

    pub(super) fn files(&self) -> BTreeSet<&str> {
        let names = self.stages.values().flat_map(|share| &share.files);
        names
            .map(String::as_str)
            .filter(|name| is_safe(name))
            .collect()
    }
}
