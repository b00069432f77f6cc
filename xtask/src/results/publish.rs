//! Writing the results folder.
//!
//! A manifest in the folder says which stage made each file and number. It lets a partial run keep
//! the rest, even with an empty cache, and tells the runner's files from the user's.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::{self, File};
use std::path::Path;

use serde::{Deserialize, Serialize};
use stage_contract::Number;

use super::{Claims, NUMBERS, Numbers, SCHEMA, Share, is_safe, read};
use crate::error::{IoContext, Result, failure};
use crate::files::{self, Draft};
use crate::report::say;
use crate::run::Outputs;

const MANIFEST: &str = ".manifest.json";

#[derive(Serialize, Deserialize)]
struct Manifest {
    schema: u64,
    stages: BTreeMap<String, Share>,
}

impl Manifest {
    fn files(&self) -> BTreeSet<&str> {
        let names = self.stages.values().flat_map(|share| &share.files);
        names
            .map(String::as_str)
            .filter(|name| is_safe(name))
            .collect()
    }
}

/// Brings `folder` up to date. If `is_partial`, stages without an output keep what they have there.
pub(crate) fn publish(folder: &Path, outputs: &Outputs<'_>, is_partial: bool) -> Result<()> {
    fs::create_dir_all(folder).cannot("create", folder)?;
    let _lock = lock(folder)?;
    let old: Option<Manifest> = read(&folder.join(MANIFEST))?;
    // Without a manifest, only its contents can show that a numbers.json is the runner's.
    let old_numbers = if is_partial || old.is_none() {
        read::<Numbers>(&folder.join(NUMBERS))?
    } else {
        None
    };
    let old = old.unwrap_or(Manifest {
        schema: SCHEMA,
        stages: BTreeMap::new(),
    });
    let kept = is_partial.then(|| old_numbers.map_or_else(Vec::new, |file| file.numbers));
    let (manifest, numbers) = merge(outputs, &old, kept)?;

    let (manifest_text, numbers_text) = (
        files::pretty_json(&manifest)?,
        files::pretty_json(&numbers)?,
    );
    let fresh = outputs
        .iter()
        .flat_map(|(_, output)| output)
        .flat_map(|output| &output.files);
    let fresh = fresh.map(|(name, text)| (name.as_str(), text));
    // The manifest leads, so that it owns every file that a crash could leave behind.
    let all = [(MANIFEST, &manifest_text)]
        .into_iter()
        .chain(fresh)
        .chain([(NUMBERS, &numbers_text)]);

    // Nothing is replaced until everything is safely on disk.
    let owned = old.files();
    let mut drafts = Vec::new();
    for (name, text) in all {
        let path = folder.join(name);
        match files::read(&path)? {
            Some(existing) if existing == text.as_bytes() => continue,
            Some(_) if is_safe(name) && !owned.contains(name) => {
                return Err(failure!(
                    "{} was not written by the runner, and a result would replace it; move it or \
                     choose another --out",
                    path.display()
                ));
            }
            _ => {}
        }
        let mut draft = Draft::new(&path)?;
        draft.append(text.as_bytes())?;
        draft.sync()?;
        drafts.push(draft);
    }
    let state = if drafts.is_empty() {
        "unchanged in"
    } else {
        "written to"
    };
    for stale in owned.difference(&manifest.files()) {
        files::remove(&folder.join(stale))?;
    }
    drafts.into_iter().try_for_each(Draft::commit)?;
    say(format_args!("results {state} {}", folder.display()));
    Ok(())
}

/// The new manifest and numbers. `kept` holds the folder's numbers if the run is partial.
fn merge(
    outputs: &Outputs<'_>,
    old: &Manifest,
    kept: Option<Vec<Number>>,
) -> Result<(Manifest, Numbers)> {
    let mut stages = BTreeMap::new();
    let mut numbers = Vec::new();
    let mut claims = Claims::default();
    for (stage, output) in outputs {
        let share = match (output, old.stages.get(*stage), &kept) {
            (Some(output), ..) => {
                numbers.extend_from_slice(&output.numbers);
                Share::of(output)
            }
            (None, Some(share), Some(kept)) => {
                numbers.extend(
                    kept.iter()
                        .filter(|number| share.numbers.contains(&number.id))
                        .cloned(),
                );
                share.clone()
            }
            _ => continue,
        };
        claims.add(stage, &share)?;
        stages.insert((*stage).to_owned(), share);
    }
    // A number that no manifest accounts for may belong to a stage that did not run.
    let known: BTreeSet<_> = old
        .stages
        .values()
        .chain(stages.values())
        .flat_map(|share| &share.numbers)
        .collect();
    numbers.extend(
        kept.into_iter()
            .flatten()
            .filter(|number| !known.contains(&number.id)),
    );
    Ok((
        Manifest {
            schema: SCHEMA,
            stages,
        },
        Numbers {
            schema: SCHEMA,
            numbers,
        },
    ))
}

/// Makes runs take turns, where folders can be locked, and clears up after any that was killed.
fn lock(folder: &Path) -> Result<Option<File>> {
    let lock = File::open(folder)
        .ok()
        .filter(|folder| folder.lock().is_ok());
    if lock.is_some() {
        for name in files::names(folder)?
            .iter()
            .filter(|name| name.starts_with(files::UNFINISHED))
        {
            files::remove(&folder.join(name))?;
        }
    }
    Ok(lock)
}
