//! Computing chunks as Slurm job arrays over a shared cache.
//!
//! Only the cache says what is done: Slurm is asked no more than whether tasks remain. A task that
//! is requeued, run twice or killed therefore needs no special handling.

mod client;
mod plan;

use std::collections::HashMap;
use std::fs;
use std::num::NonZeroUsize;
use std::time::{Duration, Instant};

use clap::Args;
use stage_contract::Stage;

use self::client::Arrays;
pub(crate) use self::plan::{JOB_PREFIX, is_job_file, work};
use crate::cache::Cache;
use crate::error::{Result, failure};
use crate::interrupt::Interrupt;
use crate::pipeline::Pipeline;
use crate::report::{count, list};
use crate::run::Job;
use crate::run::progress::Progress;

#[derive(Debug, Args)]
#[command(next_help_heading = "Slurm")]
pub(crate) struct Options {
    /// The partition to submit to
    #[arg(long, value_name = "NAME")]
    partition: Option<String>,
    /// The account to charge
    #[arg(long, value_name = "NAME")]
    account: Option<String>,
    /// Each task's time limit, as sbatch takes it
    #[arg(long)]
    time: Option<String>,
    /// Each task's memory, as sbatch takes it
    #[arg(long, alias = "memory", value_name = "SIZE")]
    mem: Option<String>,
    /// How many chunks, each a second or so of work, make one task
    #[arg(long, value_name = "N", default_value = "10")]
    chunks_per_task: NonZeroUsize,
    /// The cluster's MaxArraySize; more tasks than this go into several arrays
    #[arg(long, value_name = "N", default_value = "1001")]
    max_array_size: NonZeroUsize,
    /// How long to wait for a late file, or for squeue to answer again
    #[arg(long, value_name = "SECONDS", default_value_t = 90)]
    patience: u64,
}

impl Options {
    pub(crate) fn asks_for_resources(&self) -> bool {
        !self.resources().is_empty()
    }

    fn resources(&self) -> Vec<String> {
        let flags = [
            ("partition", &self.partition),
            ("account", &self.account),
            ("time", &self.time),
            ("mem", &self.mem),
        ];
        flags
            .iter()
            .filter_map(|(flag, value)| Some(format!("--{flag}={}", value.as_ref()?)))
            .collect()
    }
}

/// Submits the chunks and waits until they are all in the cache, or can no longer arrive.
pub(crate) fn compute<S: Stage>(
    pipeline: &Pipeline<S>,
    cache: &Cache,
    jobs: &[Job<'_>],
    options: &Options,
    threads: Option<usize>,
    progress: &Progress<'_>,
    interrupt: &Interrupt,
) -> Result<()> {
    let threads = threads.unwrap_or(1);
    let tasks: Vec<_> = jobs.chunks(options.chunks_per_task.get()).collect();
    let folder = plan::prepare(pipeline, cache, &tasks, threads)?;
    let mut flags = options.resources();
    flags.push(format!("--cpus-per-task={threads}"));

    // Dropping this cancels the arrays, so no early return leaves any running.
    let mut arrays = Arrays::default();
    for first in (0..tasks.len()).step_by(options.max_array_size.get()) {
        interrupt.check()?;
        let size = options.max_array_size.get().min(tasks.len() - first);
        let id = arrays.submit(&folder, first, size, &flags)?;
        tracing::info!("submitted Slurm job {id} with {}", count(size, "task"));
    }
    jobs.iter().for_each(|job| progress.start(job));

    let patience = Duration::from_secs(options.patience);
    let missing = follow(&mut arrays, jobs, patience, progress, interrupt)?;
    if !missing.is_empty() {
        return Err(failure!(
            "the Slurm tasks ended without {}:\n  {}\nThey may have failed, timed out or been \
             cancelled; their logs are in {}. Run again to submit only these.",
            count(missing.len(), "chunk"),
            gaps(&missing).join("\n  "),
            folder.display()
        ));
    }
    // A network file system may hold on to the binary for a while; `gc` takes what is left.
    let _ = fs::remove_dir_all(folder);
    Ok(())
}

/// Waits for the arrays to end and their files to show, and returns the chunks that never did.
fn follow<'a>(
    arrays: &mut Arrays,
    jobs: &'a [Job<'a>],
    patience: Duration,
    progress: &Progress<'_>,
    interrupt: &Interrupt,
) -> Result<Vec<&'a Job<'a>>> {
    let mut missing: Vec<_> = jobs.iter().collect();
    let mut quiet_since = None;
    let mut pause = Duration::from_millis(100);
    loop {
        let is_active = arrays.poll();
        missing = still_missing(missing, progress)?;
        if let Ok(true) = is_active {
            quiet_since = None;
        } else if missing.is_empty() {
            return Ok(missing);
        } else {
            let quiet_since = quiet_since.get_or_insert_with(|| {
                let (seconds, chunks) = (patience.as_secs(), count(missing.len(), "chunk"));
                progress.log(|| {
                    tracing::info!("squeue shows no tasks; waiting up to {seconds} s for {chunks}")
                });
                Instant::now()
            });
            if quiet_since.elapsed() >= patience {
                return is_active.map(|_| missing);
            }
        }
        // Short jobs are noticed soon, and long ones do not burden the controller.
        pause = pause.mul_f64(1.2).min(Duration::from_secs(10));
        interrupt.sleep(pause)?;
    }
}

fn still_missing<'a>(jobs: Vec<&'a Job<'a>>, progress: &Progress<'_>) -> Result<Vec<&'a Job<'a>>> {
    let mut listings = HashMap::new();
    let mut missing = Vec::new();
    for job in jobs {
        if !listings.contains_key(&job.store.key) {
            listings.insert(&job.store.key, job.store.chunks()?);
        }
        if job
            .store
            .cover(&listings[&job.store.key], job.replications.clone())?
            .gaps
            .is_empty()
        {
            progress.computed(job, job.len());
            progress.stored(job);
        } else {
            missing.push(job);
        }
    }
    Ok(missing)
}

/// A line for each cell, with its missing replications.
fn gaps(missing: &[&Job<'_>]) -> Vec<String> {
    let cells = missing.chunk_by(|a, b| std::ptr::eq(a.store, b.store));
    let lines = cells.map(|jobs| {
        let runs = jobs.chunk_by(|a, b| a.replications.end == b.replications.start);
        let ranges = runs.map(|run| {
            format!(
                "{} to {}",
                run[0].replications.start,
                run[run.len() - 1].replications.end - 1
            )
        });
        format!(
            "{}, replications {}",
            jobs[0].store,
            list(&ranges.collect::<Vec<_>>(), 20)
        )
    });
    lines.collect()
}
