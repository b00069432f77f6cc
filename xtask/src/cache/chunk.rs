//! One immutable file of consecutive replications.
//!
//! The checksum is in the file's name, so one rename publishes both and the file stays a plain
//! `.npy`.

use std::ops::Range;
use std::path::Path;

use crate::error::Result;
use crate::{digest, files, npy};

#[derive(Debug, Clone)]
pub(crate) struct Chunk {
    pub(crate) replications: Range<u64>,
    checksum: String,
}

impl Chunk {
    /// The chunk that a file name stands for, if it is a chunk's name.
    pub(crate) fn parse(name: &str) -> Option<Self> {
        let (range, checksum) = name.strip_suffix(".npy")?.split_once('.')?;
        let (start, end) = range.split_once('-')?;
        let chunk = Self {
            replications: start.parse().ok()?..end.parse().ok()?,
            checksum: checksum.to_owned(),
        };
        let is_valid = digest::is_digest(checksum) && !chunk.replications.is_empty();
        (is_valid && chunk.name() == name).then_some(chunk)
    }

    /// The file's name, padded so that names sort by replication.
    pub(crate) fn name(&self) -> String {
        let Range { start, end } = self.replications;
        format!("{start:010}-{end:010}.{}.npy", self.checksum)
    }

    pub(super) fn write(folder: &Path, replications: Range<u64>, contents: &[u8]) -> Result<()> {
        let chunk = Self {
            replications,
            checksum: digest::of_bytes(contents),
        };
        files::write(&folder.join(chunk.name()), contents)
    }

    /// The rows of the `wanted` replications, or `None` if the file is gone or damaged.
    pub(super) fn read(&self, folder: &Path, wanted: &Range<u64>) -> Result<Option<Vec<u8>>> {
        let file = files::read(&folder.join(self.name()))?;
        let intact = file
            .as_deref()
            .filter(|bytes| digest::of_bytes(bytes) == self.checksum);
        Ok(intact.and_then(npy::body).map(|rows| {
            let Range { start, end } = self.replications;
            let offset =
                |replication| (rows.len() as u64 / (end - start) * (replication - start)) as usize;
            rows[offset(wanted.start)..offset(wanted.end)].to_vec()
        }))
    }
}
