//! Computing chunks on this machine's threads.

use std::sync::{Arc, Mutex, PoisonError};

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use super::Job;
use super::progress::Progress;
use crate::error::{Result, failure};
use crate::interrupt::Interrupt;

/// A pool of `threads` threads, or of one for each core.
pub(crate) fn pool(threads: Option<usize>) -> Result<ThreadPool> {
    // Stages get the stack that they would have on the main thread.
    let builder = ThreadPoolBuilder::new()
        .stack_size(8 << 20)
        .num_threads(threads.unwrap_or(0));
    builder
        .build()
        .map_err(|error| failure!("cannot start the threads: {error}; lower --threads"))
}

/// Computes and stores the chunks on the current pool.
///
/// Threads take replications one at a time and in order, so none waits at the end of a chunk, and
/// no more chunks are in memory, or lost in a crash, than one more than there are threads.
pub(crate) fn compute(
    jobs: &[Job<'_>],
    progress: &Progress<'_>,
    interrupt: &Interrupt,
) -> Result<()> {
    let queue = jobs.iter().flat_map(|job| {
        let finished = Arc::new(Mutex::new(Vec::new()));
        job.replications
            .clone()
            .map(move |replication| (job, replication, Arc::clone(&finished)))
    });
    queue
        .par_bridge()
        .try_for_each(|(job, replication, finished)| {
            interrupt.check()?;
            progress.start(job);
            let values = job.store.run(replication)?;
            progress.computed(job, 1);

            let mut finished = finished.lock().unwrap_or_else(PoisonError::into_inner);
            finished.push((replication, values));
            if finished.len() as u64 == job.len() {
                finished.sort_unstable_by_key(|&(replication, _)| replication);
                let rows: Vec<_> = finished.drain(..).map(|(_, values)| values).collect();
                job.store.store(job.replications.start, &rows)?;
                progress.stored(job);
            }
            Ok(())
        })
}
