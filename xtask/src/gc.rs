//! Finding and removing the cached files that no pipeline needs.
//!
//! Only regular files with the names that the runner gives, in the places where it puts them, are
//! ever candidates, and a folder goes only once it is empty.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::{Path, PathBuf};

use stage_contract::Stage;

use crate::cache::{Cache, Chunk, Record, sealed};
use crate::error::Result;
use crate::pipeline::Pipeline;
use crate::report::{count, say};
use crate::{Project, digest, files, slurm};

/// Lists the garbage and, if `delete`, removes it.
pub(crate) fn collect<S: Stage>(project: &Project, cache: &Cache, delete: bool) -> Result<()> {
    let _lock = (delete && cache.records().exists())
        .then(|| cache.monopolise())
        .transpose()?;
    let needed = needed::<S>(project, cache)?;
    let is_spare = |key: &str| digest::is_digest(key) && !needed.contains(key);

    let mut sweep = Sweep {
        delete,
        files: 0,
        bytes: 0,
    };
    for (key, folder) in subfolders(&cache.draws())?
        .iter()
        .filter(|(key, _)| digest::is_digest(key))
    {
        sweep.folder(folder, |name| is_spare(key) && Chunk::parse(name).is_some())?;
    }
    for folder in [cache.summaries(), cache.records()] {
        sweep.folder(&folder, |name| {
            name.strip_suffix(".json").is_some_and(is_spare)
        })?;
    }
    for (_, folder) in subfolders(&cache.jobs())?
        .iter()
        .filter(|(name, _)| name.starts_with(slurm::JOB_PREFIX))
    {
        sweep.folder(folder, slurm::is_job_file)?;
    }

    let total = amount(sweep.files, sweep.bytes);
    match (sweep.files, delete) {
        (0, _) => say("nothing to remove"),
        (_, true) => say(format_args!("removed {total}")),
        (_, false) => say(format_args!("would remove {total}; add --delete to do so")),
    }
    Ok(())
}

/// The keys of the cells, summaries and records to keep: for each pipeline that has used the cache
/// and still exists, those of each stage's last run and the cells that the file asks for now.
fn needed<S: Stage>(project: &Project, cache: &Cache) -> Result<BTreeSet<String>> {
    let mut records = BTreeMap::<_, Vec<_>>::new();
    for name in files::names(&cache.records())? {
        if let Some(key) = name
            .strip_suffix(".json")
            .filter(|key| digest::is_digest(key))
            && let Some(record) = sealed::read::<Record>(&cache.records().join(&name))?.intact()
        {
            records
                .entry(project.path(&record.pipeline))
                .or_default()
                .push((key.to_owned(), record));
        }
    }
    let mut needed = BTreeSet::new();
    // A file that cannot be looked at, such as a colleague's, may well exist.
    for (file, mut records) in records
        .into_iter()
        .filter(|(file, _)| file.try_exists().unwrap_or(true))
    {
        match Pipeline::<S>::load(&file, project) {
            Ok(pipeline) => {
                records.retain(|(_, record)| pipeline.find(&record.stage).is_ok());
                let cells =
                    (0..pipeline.nodes.len()).filter_map(|index| pipeline.cells(index, cache));
                needed.extend(cells.flatten().map(|store| store.key));
            }
            Err(error) => {
                tracing::warn!("keeping the last run of a pipeline that does not load: {error}")
            }
        }
        for (key, record) in records {
            needed.insert(key);
            needed.extend(record.keys);
        }
    }
    Ok(needed)
}

struct Sweep {
    delete: bool,
    files: usize,
    bytes: u64,
}

impl Sweep {
    /// Takes the files in `folder` whose names are garbage or mark an unfinished write.
    fn folder(&mut self, folder: &Path, is_garbage: impl Fn(&str) -> bool) -> Result<()> {
        let (mut found, mut bytes) = (0, 0);
        for name in files::names(folder)? {
            let path = folder.join(&name);
            if (name.starts_with(files::UNFINISHED) || is_garbage(&name))
                && let Some(metadata) = path.symlink_metadata().ok().filter(fs::Metadata::is_file)
            {
                found += 1;
                bytes += metadata.len();
                if self.delete {
                    files::remove(&path)?;
                }
            }
        }
        if found > 0 {
            say(format_args!(
                "{}  {}",
                folder.display(),
                amount(found, bytes)
            ));
            self.files += found;
            self.bytes += bytes;
            if self.delete {
                // This fails, as it should, if anything is left.
                let _ = fs::remove_dir(folder);
            }
        }
        Ok(())
    }
}

/// The folders in `parent`, by name, without links to folders elsewhere.
fn subfolders(parent: &Path) -> Result<Vec<(String, PathBuf)>> {
    let entries = files::names(parent)?
        .into_iter()
        .map(|name| (name.clone(), parent.join(name)));
    Ok(entries
        .filter(|(_, path)| path.is_dir() && !path.is_symlink())
        .collect())
}

fn amount(files: usize, bytes: u64) -> String {
    format!(
        "{}, {}",
        count(files, "file"),
        indicatif::DecimalBytes(bytes)
    )
}
