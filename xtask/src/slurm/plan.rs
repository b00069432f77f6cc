//! The file that tells an array's tasks what to compute, and the task that reads it.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};
use serde_json::Value;
use stage_contract::Stage;

use crate::cache::{Cache, CellStore, sealed};
use crate::compute::progress::Progress;
use crate::compute::{Job, local};
use crate::error::{Result, failure};
use crate::interrupt::Interrupt;
use crate::pipeline::Pipeline;
use crate::project::Code;

#[derive(Serialize, Deserialize)]
pub(super) struct Plan {
    cache: PathBuf,
    seed: u64,
    threads: usize,
    /// Each stage's definition and code, by name.
    stages: BTreeMap<String, (Value, Code)>,
    pub(super) tasks: Vec<Vec<PlannedChunk>>,
}

#[derive(Serialize, Deserialize)]
pub(super) struct PlannedChunk {
    stage: String,
    /// The cell's key in the cache.
    pub(super) cell: String,
    pub(super) replications: Range<u64>,
}

impl Plan {
    /// A plan with no tasks yet.
    pub(super) fn new<S>(pipeline: &Pipeline<S>, cache: &Cache, threads: usize) -> Self {
        let stages = pipeline.nodes.iter().map(|node| {
            (
                node.name.clone(),
                (node.definition.clone(), node.code.clone()),
            )
        });
        Self {
            cache: cache.root().to_owned(),
            seed: pipeline.seed,
            threads,
            stages: stages.collect(),
            tasks: Vec::new(),
        }
    }
}

impl PlannedChunk {
    pub(super) fn of(job: &Job<'_>) -> Self {
        Self {
            stage: job.store.stage.to_owned(),
            cell: job.store.key.clone(),
            replications: job.replications.clone(),
        }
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
