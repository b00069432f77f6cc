//! Runs the library off Python's thread, which stays free to show progress and to hear Ctrl-C.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use garchx::{Error, Progress, Watch};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::error::to_python;

/// How often a waiting call takes the interpreter back.
const TICK: Duration = Duration::from_millis(50);

/// The threads, and the process that they belong to. It is locked only under the interpreter's own
/// lock, so no fork can find it held.
static POOL: Mutex<Option<(u32, &ThreadPool)>> = Mutex::new(None);

/// This process's threads. Rayon's global pool would not do: a forked child inherits it without
/// its threads, and would wait for ever.
fn pool(_attached: Python<'_>) -> PyResult<&'static ThreadPool> {
    let mut slot = POOL.lock().unwrap_or_else(PoisonError::into_inner);
    match *slot {
        Some((process, pool)) if process == std::process::id() => Ok(pool),
        _ => {
            let pool = ThreadPoolBuilder::new().build();
            let pool = pool.map_err(|error| PyRuntimeError::new_err(error.to_string()))?;
            // Never dropped, since a child has no threads to stop.
            Ok(slot
                .insert((std::process::id(), Box::leak(Box::new(pool))))
                .1)
        }
    }
}

/// Does work of a few milliseconds on this thread, since waking another would add a tenth to it.
///
/// The work must be sequential, for only [`pool`] is safe in a forked child.
pub(crate) fn briefly<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> PyResult<T> {
    let result = py.detach(|| catch_unwind(AssertUnwindSafe(work)));
    result
        .map_err(|_| own_fault())?
        .map_err(|error| to_python(&error))
}

/// Waits for `work`, calling `progress(task, done, total)` now and then.
///
/// An exception, as from Ctrl-C, is raised at once, and the work ends at its next step.
pub(crate) fn wait_for<T: Send + 'static>(
    py: Python<'_>,
    progress: Option<&Bound<'_, PyAny>>,
    work: impl FnOnce(&Watch) -> Result<T, Error> + Send + 'static,
) -> PyResult<T> {
    let latest = Arc::new(Mutex::new(None));
    let watch = match progress {
        Some(_) => recording(Arc::clone(&latest)),
        None => Watch::default(),
    };
    let (sender, mut receiver) = mpsc::channel();
    let watched = watch.clone();
    pool(py)?.spawn(move || {
        // Nobody is left to hear of work that was interrupted.
        let _ = sender.send(catch_unwind(AssertUnwindSafe(|| work(&watched))));
    });
    let attend = || {
        py.check_signals()?;
        let step = latest.lock().unwrap_or_else(PoisonError::into_inner).take();
        match progress.zip(step) {
            Some((report, step)) => report.call1((step.task, step.done, step.total)).map(drop),
            None => Ok(()),
        }
    };
    loop {
        let borrowed = &mut receiver;
        let outcome = py.detach(move || borrowed.recv_timeout(TICK));
        attend().inspect_err(|_| watch.cancel())?;
        match outcome {
            Ok(Ok(result)) => return result.map_err(|error| to_python(&error)),
            Err(RecvTimeoutError::Timeout) => {}
            Ok(Err(_)) | Err(RecvTimeoutError::Disconnected) => return Err(own_fault()),
        }
    }
}

fn own_fault() -> PyErr {
    PyRuntimeError::new_err(
        "garchx stopped on a fault of its own, described on standard error; please report it",
    )
}

/// A watch that keeps the furthest step of the latest task.
fn recording(latest: Arc<Mutex<Option<Progress>>>) -> Watch {
    Watch::observing(move |step| {
        let mut latest = latest.lock().unwrap_or_else(PoisonError::into_inner);
        if latest.is_none_or(|last| last.task != step.task || last.done < step.done) {
            *latest = Some(step);
        }
    })
}
