//! A cell of a simulation and its chunks in the cache.

use std::cmp::Reverse;
use std::fmt;
use std::ops::Range;
use std::path::PathBuf;

use serde_json::{Value, json};
use stage_contract::{Cell, Stage};

use super::{Cache, Chunk};
use crate::error::{Result, catch_panic, failure};
use crate::project::Code;
use crate::{digest, files, npy};

pub(crate) struct CellStore<'a> {
    pub(crate) stage: &'a str,
    pub(crate) cell: Box<dyn Cell + 'a>,
    pub(crate) columns: Vec<String>,
    pub(crate) seed: u64,
    /// The digest of all that determines the draws, which no name or position does.
    pub(crate) key: String,
    folder: PathBuf,
}

/// What the cache holds of a range of replications.
#[derive(Default)]
pub(crate) struct Survey {
    /// Intact chunks in order, each with the replications to take from it.
    pieces: Vec<(Chunk, Range<u64>)>,
    /// The replications that no intact chunk holds.
    pub(crate) gaps: Vec<Range<u64>>,
    /// How many chunks that would have narrowed a gap failed their checksum.
    pub(crate) damaged: usize,
}

impl Survey {
    /// The survey of a cache that holds none of `wanted`.
    pub(crate) fn nothing(wanted: Range<u64>) -> Self {
        Self {
            gaps: vec![wanted],
            ..Self::default()
        }
    }

    /// Something that changes whenever the draws do.
    pub(crate) fn contents(&self) -> Value {
        self.pieces
            .iter()
            .map(|(chunk, taken)| json!([chunk.name(), taken]))
            .collect()
    }
}

impl<'a> CellStore<'a> {
    /// The cells of the stage called `name`; `None` for a summary.
    pub(crate) fn all(
        name: &'a str,
        stage: &'a impl Stage,
        seed: u64,
        code: &Code,
        cache: &Cache,
    ) -> Option<Vec<Self>> {
        let store = |cell: Box<dyn Cell + 'a>| {
            let columns = cell.columns();
            let key = digest::of_json(&json!([cell.key(), columns, seed, code]));
            Self {
                stage: name,
                folder: cache.draws().join(&key),
                cell,
                columns,
                seed,
                key,
            }
        };
        Some(stage.cells()?.into_iter().map(store).collect())
    }

    /// The replications that the pipeline asks for.
    pub(crate) fn wanted(&self) -> Range<u64> {
        0..self.cell.replications()
    }

    /// The chunks that are present, unverified, in order of their first replication.
    pub(crate) fn chunks(&self) -> Result<Vec<Chunk>> {
        let names = files::names(&self.folder)?;
        let mut chunks: Vec<_> = names.iter().filter_map(|name| Chunk::parse(name)).collect();
        chunks.sort_by_key(|chunk| (chunk.replications.start, Reverse(chunk.replications.end)));
        Ok(chunks)
    }

    pub(crate) fn survey(&self, wanted: Range<u64>) -> Result<Survey> {
        self.cover(&self.chunks()?, wanted)
    }

    /// Covers `wanted` with those of the [listed](Self::chunks) chunks that are intact. They may
    /// overlap, since runs with different numbers of replications share the folder.
    pub(crate) fn cover(&self, chunks: &[Chunk], wanted: Range<u64>) -> Result<Survey> {
        let mut survey = Survey::default();
        let mut damaged = Vec::new();
        let mut next = wanted.start;
        for chunk in chunks {
            let useful = chunk.replications.start.max(next)..chunk.replications.end.min(wanted.end);
            if useful.is_empty() {
                continue;
            }
            if chunk.read(&self.folder, &useful)?.is_none() {
                damaged.push(useful);
                continue;
            }
            survey.gaps.push(next..useful.start);
            next = useful.end;
            survey.pieces.push((chunk.clone(), useful));
        }
        survey.gaps.push(next..wanted.end);
        survey.gaps.retain(|gap| !gap.is_empty());
        let is_missed = |lost: &&Range<u64>| {
            survey
                .gaps
                .iter()
                .any(|gap| gap.start < lost.end && lost.start < gap.end)
        };
        survey.damaged = damaged.iter().filter(is_missed).count();
        Ok(survey)
    }

    /// Passes the surveyed rows to `visit` a chunk at a time, with the bytes in one replication.
    pub(crate) fn read(
        &self,
        survey: &Survey,
        mut visit: impl FnMut(&[u8], u64) -> Result<()>,
    ) -> Result<()> {
        let mut first_size = None;
        for (chunk, taken) in &survey.pieces {
            let rows = chunk.read(&self.folder, taken)?.ok_or_else(|| {
                failure!(
                    "{self}: the chunk {} changed while in use; run again to redo it",
                    chunk.name()
                )
            })?;
            let size = rows.len() as u64 / (taken.end - taken.start);
            if *first_size.get_or_insert(size) != size {
                return Err(self.uneven(taken.start));
            }
            visit(&rows, size)?;
        }
        Ok(())
    }

    /// Computes one replication.
    pub(crate) fn run(&self, replication: u64) -> Result<Vec<f64>> {
        let values = catch_panic(|| self.cell.run(self.seed, replication)).map_err(|panic| {
            failure!(
                "{self}, replication {replication} {panic}; `cargo xtask replay` runs it alone"
            )
        })?;
        if values.is_empty() || values.len() % self.columns.len() != 0 {
            return Err(failure!(
                "{self}, replication {replication} gave {} values, which are not whole rows of {}; \
                 this is a fault in the stage kind",
                values.len(),
                self.columns.len()
            ));
        }
        Ok(values)
    }

    /// Stores consecutive replications, the first of which is `start`, as one chunk.
    pub(crate) fn store(&self, start: u64, replications: &[Vec<f64>]) -> Result<()> {
        let size = replications.first().map_or(0, Vec::len);
        if let Some(odd) = replications.iter().position(|values| values.len() != size) {
            return Err(self.uneven(start + odd as u64));
        }
        let count = replications.len() as u64;
        let mut contents = self.header(count * (size * npy::WIDTH) as u64);
        for values in replications {
            contents.extend(npy::encode(values));
        }
        Chunk::write(&self.folder, start..start + count, &contents)
    }

    /// The `.npy` header for this many bytes of rows.
    pub(crate) fn header(&self, bytes: u64) -> Vec<u8> {
        let rows = bytes / (self.columns.len() * npy::WIDTH) as u64;
        npy::header(&self.columns, rows).expect("the columns were checked with the pipeline")
    }

    /// Removes the chunks that hold any wanted replication.
    pub(crate) fn clear(&self) -> Result<()> {
        let chunks = self.chunks()?;
        let mut wanted = chunks
            .iter()
            .filter(|chunk| self.wanted().contains(&chunk.replications.start));
        wanted.try_for_each(|chunk| files::remove(&self.folder.join(chunk.name())))
    }

    fn uneven(&self, replication: u64) -> crate::error::Error {
        failure!(
            "{self}, replication {replication} has a different number of rows from those before \
             it; this is a fault in the stage kind"
        )
    }
}

impl fmt::Display for CellStore<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "stage `{}`, cell `{}`", self.stage, self.cell.name())
    }
}
