//! Failures, as messages that give the cause and the remedy.

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::Path;
use std::{fmt, io};

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

#[derive(Debug)]
pub(crate) enum Error {
    Failed(String),
    Interrupted,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Failed(message) => message,
            Self::Interrupted => "interrupted; finished chunks are kept, so run again to resume",
        })
    }
}

impl std::error::Error for Error {}

/// An [`Error::Failed`] with a formatted message.
macro_rules! failure {
    ($($message:tt)*) => { $crate::error::Error::Failed(format!($($message)*)) };
}
pub(crate) use failure;

/// Says which file an I/O error is about.
pub(crate) trait IoContext<T> {
    /// `action` completes "cannot …", as in "read".
    fn cannot(self, action: &str, path: &Path) -> Result<T>;
}

impl<T> IoContext<T> for io::Result<T> {
    fn cannot(self, action: &str, path: &Path) -> Result<T> {
        use io::ErrorKind::{
            FileTooLarge, PermissionDenied, QuotaExceeded, ReadOnlyFilesystem, StorageFull,
        };
        self.map_err(|error| {
            let remedy = match error.kind() {
                FileTooLarge | QuotaExceeded | StorageFull => {
                    "free some space (see `cargo xtask gc`) and run again; finished work is kept"
                }
                PermissionDenied | ReadOnlyFilesystem => {
                    "change its permissions or choose another place"
                }
                _ => "check the path",
            };
            failure!("cannot {action} {}: {error}; {remedy}", path.display())
        })
    }
}

/// Runs a stage's own code, turning a panic into its message.
pub(crate) fn catch_panic<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    catch_unwind(AssertUnwindSafe(work)).map_err(|payload: Box<dyn Any + Send>| {
        let literal = payload.downcast_ref::<&str>().copied();
        let message = literal.or(payload.downcast_ref::<String>().map(String::as_str));
        format!("panicked: {}", message.unwrap_or("no message"))
    })
}

/// "unknown `what` `name`", with the nearest of the `valid` names and a list of them.
pub(crate) fn unknown<'a>(
    what: &str,
    name: &str,
    valid: impl IntoIterator<Item = &'a str>,
) -> String {
    let valid: Vec<_> = valid.into_iter().collect();
    match valid
        .iter()
        .min_by_key(|candidate| strsim::damerau_levenshtein(name, candidate))
    {
        Some(nearest) => format!(
            "unknown {what} `{name}`; the nearest valid one is `{nearest}` (of {})",
            crate::report::list(&valid, 20)
        ),
        None => format!("unknown {what} `{name}`; there are none here"),
    }
}
