//! A job's folder, and the task that reads it.
//!
//! The folder holds all that a task needs, so neither editing the pipeline nor rebuilding the
//! runner affects a job in the queue, and no task calls cargo.

use std::collections::BTreeMap;
use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use serde_json::Value;
use stage_contract::Stage;

use crate::cache::{Cache, CellStore, sealed};
use crate::error::{IoContext, Result, failure};
use crate::files;
use crate::interrupt::Interrupt;
use crate::pipeline::Pipeline;
use crate::project::Code;
use crate::run::progress::Progress;
use crate::run::{Job, local};

pub(crate) const JOB_PREFIX: &str = "job-";
pub(super) const SCRIPT: &str = "task.sh";
pub(super) const SHARED_LOG: &str = "tasks.log";
const BINARY: &str = "runner";
const PLAN: &str = "plan.json";

#[derive(Serialize, Deserialize)]
struct Plan {
    cache: PathBuf,
    seed: u64,
    threads: usize,
    /// Each stage's definition and code, by name.
    stages: BTreeMap<String, (Value, Code)>,
    tasks: Vec<Vec<PlannedChunk>>,
}

#[derive(Serialize, Deserialize)]
struct PlannedChunk {
    stage: String,
    /// The cell's key in the cache.
    cell: String,
    replications: Range<u64>,
}

/// Whether the runner or Slurm puts a file of this name in a job's folder.
pub(crate) fn is_job_file(name: &str) -> bool {
    let is_log = name
        .strip_suffix(".log")
        .is_some_and(|stem| stem.chars().all(|c| c == '_' || c.is_ascii_digit()));
    is_log || [SCRIPT, SHARED_LOG, BINARY, PLAN].contains(&name)
}

/// Creates a job's folder.
pub(super) fn prepare<S>(
    pipeline: &Pipeline<S>,
    cache: &Cache,
    tasks: &[&[Job<'_>]],
    threads: usize,
) -> Result<PathBuf> {
    let planned = |job: &Job<'_>| PlannedChunk {
        stage: job.store.stage.to_owned(),
        cell: job.store.key.clone(),
        replications: job.replications.clone(),
    };
    let stages = pipeline.nodes.iter().map(|node| {
        (
            node.name.clone(),
            (node.definition.clone(), node.code.clone()),
        )
    });
    let plan = Plan {
        cache: cache.root().to_owned(),
        seed: pipeline.seed,
        threads,
        stages: stages.collect(),
        tasks: tasks
            .iter()
            .map(|jobs| jobs.iter().map(planned).collect())
            .collect(),
    };

    let jobs = cache.jobs();
    fs::create_dir_all(&jobs).cannot("create", &jobs)?;
    let folder = tempfile::Builder::new()
        .prefix(JOB_PREFIX)
        .tempdir_in(&jobs)
        .cannot("write in", &jobs)?;
    let binary = folder.path().join(BINARY);
    running_binary()
        .and_then(|running| fs::copy(running, &binary))
        .cannot("write", &binary)?;
    files::write(&folder.path().join(SCRIPT), include_bytes!("task.sh"))?;
    sealed::write(&folder.path().join(PLAN), &plan)?;
    Ok(folder.keep())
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

/// Computes those chunks of a task that the cache still lacks.
pub(crate) fn work<S: Stage>(plan_file: &Path, task: usize) -> Result<()> {
    let unusable = || {
        failure!(
            "{} has no usable task {task}; run the pipeline again",
            plan_file.display()
        )
    };
    let plan: Plan = sealed::read(plan_file)?.intact().ok_or_else(unusable)?;
    let cache = Cache::at(&plan.cache)?;
    let mut stages = Vec::new();
    for (name, (definition, code)) in &plan.stages {
        stages.push((
            name,
            S::deserialize(definition).map_err(|_| unusable())?,
            code,
        ));
    }
    let stores = stages
        .iter()
        .filter_map(|(name, stage, code)| CellStore::all(name, stage, plan.seed, code, &cache));
    let stores: Vec<_> = stores.flatten().collect();

    let mut jobs = Vec::new();
    for chunk in plan.tasks.get(task).ok_or_else(unusable)? {
        let store = stores
            .iter()
            .find(|store| store.stage == chunk.stage && store.key == chunk.cell)
            .ok_or_else(unusable)?;
        let gaps = store.survey(chunk.replications.clone())?.gaps;
        jobs.extend(gaps.into_iter().map(|replications| Job {
            store,
            replications,
        }));
    }
    // Signals keep their default, so that a task ends as soon as Slurm tells it to.
    let interrupt = Interrupt::default();
    local::pool(Some(plan.threads))?
        .install(|| local::compute(&jobs, &Progress::new(&jobs), &interrupt))
}
