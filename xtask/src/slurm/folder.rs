//! A run's folder in the cache, and the names that lead from a job in the queue back to it.
//!
//! The folder holds all that a task needs, so neither editing the pipeline nor rebuilding the
//! runner affects a job in the queue, and no task calls cargo.

use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

use crate::cache::Cache;
use crate::error::{IoContext, Result};
use crate::files;

pub(crate) const JOB_PREFIX: &str = "job-";
pub(super) const SCRIPT: &str = "task.sh";
pub(super) const SHARED_LOG: &str = "tasks.log";
const BINARY: &str = "runner";

/// Whether the runner or Slurm puts a file of this name in a job's folder.
pub(crate) fn is_job_file(name: &str) -> bool {
    let is_numbered = |prefix, suffix| {
        let middle = name
            .strip_prefix(prefix)
            .and_then(|rest| rest.strip_suffix(suffix));
        middle.is_some_and(|middle| middle.chars().all(|c| c == '_' || c.is_ascii_digit()))
    };
    is_numbered("", ".log")
        || is_numbered("plan", ".json")
        || [SCRIPT, SHARED_LOG, BINARY].contains(&name)
}

/// An array's job name, `garchx-RUN-SERIAL`. It is chosen before sbatch is called, so the job can be
/// found even if the reply, or the process that awaited it, is lost.
#[derive(Clone, PartialEq)]
pub(super) struct ArrayName {
    pub(super) run: String,
    pub(super) serial: usize,
}

impl ArrayName {
    pub(super) fn parse(name: &str) -> Option<Self> {
        let (run, serial) = name.strip_prefix("garchx-")?.split_once('-')?;
        let name = Self {
            run: run.to_owned(),
            serial: serial.parse().ok()?,
        };
        run.chars().all(char::is_alphanumeric).then_some(name)
    }

    /// The name of the array's plan in its run's folder.
    pub(super) fn plan(&self) -> String {
        format!("plan_{}.json", self.serial)
    }
}

impl std::fmt::Display for ArrayName {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "garchx-{}-{}", self.run, self.serial)
    }
}

/// A run's folder that this process answers for, until it drops this or dies.
pub(super) struct Folder {
    pub(super) run: String,
    pub(super) path: PathBuf,
    _lock: File,
}

impl Folder {
    pub(super) fn path_of(run: &str, cache: &Cache) -> PathBuf {
        cache.jobs().join(format!("{JOB_PREFIX}{run}"))
    }

    /// Creates a folder with the script and a copy of the running binary.
    pub(super) fn create(cache: &Cache) -> Result<Self> {
        let jobs = cache.jobs();
        fs::create_dir_all(&jobs).cannot("create", &jobs)?;
        let draft = tempfile::Builder::new()
            .prefix(JOB_PREFIX)
            .tempdir_in(&jobs)
            .cannot("write in", &jobs)?;
        let binary = draft.path().join(BINARY);
        running_binary()
            .and_then(|running| fs::copy(running, &binary))
            .cannot("write", &binary)?;
        files::write(&draft.path().join(SCRIPT), include_bytes!("task.sh"))?;
        let lock = lock(draft.path()).cannot("lock", draft.path())?;

        let path = draft.keep();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        Ok(Self {
            run: name[JOB_PREFIX.len()..].to_owned(),
            path,
            _lock: lock,
        })
    }

    /// Takes over another run's folder, unless that run is still alive.
    pub(super) fn inherit(run: &str, cache: &Cache) -> Option<Self> {
        let path = Self::path_of(run, cache);
        Some(Self {
            run: run.to_owned(),
            _lock: lock(&path).ok()?,
            path,
        })
    }

    pub(super) fn remove(self) {
        drop(self._lock);
        // A network file system may hold on to the binary for a while; `gc` takes what is left.
        let _ = fs::remove_dir_all(self.path);
    }
}

/// Fails if another process holds the folder. Without locks in the file system, none ever does.
fn lock(folder: &Path) -> std::io::Result<File> {
    let script = File::options().append(true).open(folder.join(SCRIPT))?;
    match script.try_lock() {
        Err(held @ TryLockError::WouldBlock) => Err(held.into()),
        Ok(()) | Err(TryLockError::Error(_)) => Ok(script),
    }
}

fn running_binary() -> std::io::Result<PathBuf> {
    // This link leads to the running code even if cargo has since replaced the file.
    let link = Path::new("/proc/self/exe");
    if link.exists() {
        Ok(link.to_owned())
    } else {
        std::env::current_exe()
    }
}
