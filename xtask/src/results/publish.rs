//! Working out how the results folder must change.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

use stage_contract::Number;

use super::manifest::{MANIFEST, Manifest};
use super::replace::{Changes, Destination};
use super::{Claims, NUMBERS, Numbers, Outputs, SCHEMA, Share, is_safe, read};
use crate::error::{Result, failure};
use crate::files;
use crate::report::say;

/// Brings `folder` up to date. If `is_partial`, stages without an output keep what they have there.
pub(crate) fn publish(folder: &Path, outputs: &Outputs<'_>, is_partial: bool) -> Result<()> {
    let destination = Destination::open(folder)?;
    let old: Option<Manifest> = read(&folder.join(MANIFEST))?;
    // Without a manifest, only its contents can show that a numbers.json is the runner's.
    let old_numbers = if is_partial || old.is_none() {
        read::<Numbers>(&folder.join(NUMBERS))?
    } else {
        None
    };
    let old = old.unwrap_or_else(|| Manifest::new(BTreeMap::new()));
    let kept = is_partial.then(|| old_numbers.map_or_else(Vec::new, |file| file.numbers));
    let (manifest, numbers) = merge(outputs, &old, kept)?;

    let manifest_text = files::pretty_json(&manifest)?;
    let numbers_text = files::pretty_json(&numbers)?;
    let fresh = outputs
        .iter()
        .flat_map(|(_, output)| output)
        .flat_map(|output| &output.files);
    let fresh = fresh.map(|(name, text)| (name.as_str(), text));

    let owned = old.files();
    let current = manifest.files();
    let mut changes = Changes {
        manifest: &manifest_text,
        written: Vec::new(),
        removed: owned.difference(&current).copied().collect(),
    };
    for (name, text) in fresh.chain([(NUMBERS, &numbers_text)]) {
        let path = folder.join(name);
        match files::read(&path)? {
            Some(existing) if existing == text.as_bytes() => {}
            Some(_) if is_safe(name) && !owned.contains(name) => {
                return Err(failure!(
                    "{} was not written by the runner, and a result would replace it; move it or \
                     choose another --out",
                    path.display()
                ));
            }
            _ => changes.written.push((name, text)),
        }
    }

    let old_manifest = files::read(&folder.join(MANIFEST))?;
    if changes.written.is_empty() && old_manifest.as_deref() == Some(manifest_text.as_bytes()) {
        say(format_args!("results unchanged in {}", folder.display()));
    } else {
        // Changed or not, it must be absent while the folder is incomplete.
        changes.written.retain(|&(name, _)| name != NUMBERS);
        changes.written.push((NUMBERS, &numbers_text));
        destination.apply(&changes)?;
        say(format_args!("results written to {}", folder.display()));
    }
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
        Manifest::new(stages),
        Numbers {
            schema: SCHEMA,
            numbers,
        },
    ))
}
