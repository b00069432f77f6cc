//! The cache folder.
//!
//! ```text
//! v1/draws/CELL/START-END.CHECKSUM.npy   replications START to END - 1 of a cell
//! v1/summaries/KEY.json                  a summary's files and numbers
//! v1/records/KEY.json                    what a stage was at its last run
//! v1/jobs/NAME/                          a Slurm job's binary, plan and logs
//! v1/lock                                keeps `gc --delete` and runs apart
//! ```

mod cell;
mod chunk;
mod record;
pub(crate) mod sealed;

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

pub(crate) use self::cell::{CellStore, Survey};
pub(crate) use self::chunk::Chunk;
pub(crate) use self::record::{Recipe, Record, Upstream};
use crate::error::{IoContext, Result, failure};

/// Each version of the layout has a folder of its own, so versions can share a cache.
const VERSION: &str = "v1";

pub(crate) struct Cache {
    root: PathBuf,
}

impl Cache {
    /// The cache in `folder`, which is created only when something is stored.
    pub(crate) fn at(folder: &Path) -> Result<Self> {
        let root = std::path::absolute(folder).cannot("find", folder)?;
        Ok(Self { root })
    }

    pub(crate) fn root(&self) -> &Path {
        &self.root
    }

    pub(crate) fn draws(&self) -> PathBuf {
        self.part("draws")
    }

    pub(crate) fn summaries(&self) -> PathBuf {
        self.part("summaries")
    }

    pub(crate) fn summary(&self, key: &str) -> PathBuf {
        self.summaries().join(format!("{key}.json"))
    }

    pub(crate) fn records(&self) -> PathBuf {
        self.part("records")
    }

    pub(crate) fn jobs(&self) -> PathBuf {
        self.part("jobs")
    }

    /// Holds off `gc --delete` until the file is closed, as it is however the process ends.
    pub(crate) fn share(&self) -> Result<File> {
        let lock = self.lock_file()?;
        // Some cluster file systems have no locks, and runs need none among themselves.
        let _ = lock.lock_shared();
        Ok(lock)
    }

    /// Holds off runs until the file is closed.
    pub(crate) fn monopolise(&self) -> Result<File> {
        let lock = self.lock_file()?;
        match lock.try_lock() {
            Ok(()) => {}
            Err(TryLockError::WouldBlock) => {
                return Err(failure!(
                    "a run is using the cache; try again when it has finished"
                ));
            }
            Err(TryLockError::Error(error)) => {
                tracing::warn!("cannot tell whether a run is using the cache: {error}");
            }
        }
        Ok(lock)
    }

    fn lock_file(&self) -> Result<File> {
        fs::create_dir_all(self.root.join(VERSION)).cannot("create", &self.root)?;
        let path = self.part("lock");
        File::options()
            .read(true)
            .append(true)
            .create(true)
            .open(&path)
            .cannot("open", &path)
    }

    fn part(&self, name: &str) -> PathBuf {
        self.root.join(VERSION).join(name)
    }
}
