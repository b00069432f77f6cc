//! Bringing the stages of a pipeline up to date.
//!
//! Simulations have no inputs, so all their missing chunks go into one queue, which keeps every
//! thread or Slurm task busy to the end. The summaries follow, each after its inputs.

mod simulations;
mod summaries;

use std::collections::BTreeSet;
use std::time::Instant;

use stage_contract::Stage;

use self::simulations::Simulation;
use crate::cache::{Cache, Recipe, Record, Upstream};
use crate::compute::local;
use crate::error::Result;
use crate::interrupt::Interrupt;
use crate::pipeline::Pipeline;
use crate::report::say;
use crate::results::Outputs;
use crate::slurm;

/// Where the work is done.
pub(crate) struct Executor {
    pub(crate) threads: Option<usize>,
    /// How to submit the simulations to Slurm, if they do not run here.
    pub(crate) slurm: Option<slurm::Options>,
}

/// The selected stages of a pipeline, over a cache.
pub(crate) struct Run<'a, S> {
    pipeline: &'a Pipeline<S>,
    cache: &'a Cache,
    selected: BTreeSet<usize>,
    forced: BTreeSet<usize>,
}

impl<'a, S: Stage> Run<'a, S> {
    /// Selects the named stages and all upstream of them, or every stage if none is named.
    pub(crate) fn new(
        pipeline: &'a Pipeline<S>,
        cache: &'a Cache,
        names: &[String],
        force: bool,
    ) -> Result<Self> {
        let named: BTreeSet<_> = match names {
            [] => (0..pipeline.nodes.len()).collect(),
            _ => names
                .iter()
                .map(|name| pipeline.find(name))
                .collect::<Result<_>>()?,
        };
        let mut selected = named.clone();
        for &index in pipeline.waves.iter().rev().flatten() {
            if selected.contains(&index) {
                selected.extend(&pipeline.nodes[index].inputs);
            }
        }
        let forced = if force { named } else { BTreeSet::new() };
        Ok(Self {
            pipeline,
            cache,
            selected,
            forced,
        })
    }

    /// Says what [`Self::execute`] would do, and writes nothing.
    pub(crate) fn forecast(&self) -> Result<()> {
        let simulations = self.survey_simulations()?;
        self.visit_summaries(&simulations, None).map(drop)
    }

    pub(crate) fn execute(&self, executor: &Executor) -> Result<Outputs<'a>> {
        // Pressing Ctrl-C twice must not leave jobs in the queue.
        let interrupt = &Interrupt::listen(executor.slurm.is_none())?;
        let start = Instant::now();
        let _lock = self.cache.share()?;
        let outputs = local::pool(executor.threads)?.install(|| {
            let mut simulations = self.survey_simulations()?;
            self.simulate(&mut simulations, executor, interrupt)?;
            self.visit_summaries(&simulations, Some(interrupt))
        })?;
        interrupt.check()?;
        tracing::info!(
            "all stages finished in {:.2} s",
            start.elapsed().as_secs_f64()
        );
        Ok(outputs)
    }

    /// A record of the stage as it is now, not yet finished and without keys.
    fn record(&self, index: usize, seed: Option<u64>, inputs: Vec<Upstream>) -> Record {
        let node = &self.pipeline.nodes[index];
        Record {
            pipeline: self.pipeline.id.clone(),
            stage: node.name.clone(),
            recipe: Recipe {
                definition: node.definition.clone(),
                seed,
                code: node.code.clone(),
                inputs,
            },
            keys: Vec::new(),
            finished: false,
        }
    }

    /// Prints a stage's line of the report: reused, unless there are reasons to compute it.
    fn announce(&self, index: usize, reasons: &[String]) {
        let nodes = &self.pipeline.nodes;
        let width = nodes.iter().map(|node| node.name.len()).max().unwrap_or(0);
        let name = &nodes[index].name;
        match reasons {
            [] => say(format_args!("{name:width$}  reused")),
            _ => say(format_args!(
                "{name:width$}  compute  {}",
                reasons.join("; ")
            )),
        }
    }
}

/// The selected simulations, by their position in the pipeline.
type Simulations<'a> = std::collections::BTreeMap<usize, Simulation<'a>>;

const FORCED: &str = "forced";
const LOST: &str = "missing from the cache";
