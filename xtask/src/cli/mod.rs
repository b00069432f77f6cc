//! From a parsed command to the code that carries it out.

mod args;

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use stage_contract::Stage;

pub use self::args::Command;
use self::args::{CacheArg, CheckArgs, DrawsArgs, Place, Resources, RunArgs};
use crate::cache::Cache;
use crate::error::{Error, Result, failure};
use crate::pipeline::{self, Pipeline};
use crate::results::{self, Baseline};
use crate::run::{Executor, Run};
use crate::{Project, gc, inspect, interrupt, report, slurm};

/// Carries out a command on pipelines whose stage kinds are `S`, and reports any failure on stderr.
///
/// The exit code is 0 for success, 1 for failure and 130 after Ctrl-C. Slurm tasks call a copy of
/// the running binary as `BINARY worker …`, so [`Command`] must be at the top of its command line.
pub fn execute<S: Stage>(command: Command, project: &Project) -> ExitCode {
    report::start_logging();
    let Err(error) = dispatch::<S>(command, project) else {
        return ExitCode::SUCCESS;
    };
    let _ = writeln!(io::stderr(), "error: {error}");
    match error {
        Error::Failed(_) => ExitCode::FAILURE,
        Error::Interrupted => interrupt::EXIT_CODE.into(),
    }
}

fn dispatch<S: Stage>(command: Command, project: &Project) -> Result<()> {
    match command {
        Command::Reproduce(args) | Command::Run(args) => run::<S>(args, project),
        Command::Status(args) => {
            let (pipeline, cache) = open::<S>(args.pipeline, args.selection.draws, project)?;
            Run::new(&pipeline, &cache, &args.selection.stages, false)?.forecast()
        }
        Command::Check(args) => check::<S>(args, project),
        Command::Gc(args) => gc::collect::<S>(project, &cache(args.cache, project)?, args.delete),
        Command::Replay(args) => {
            let simulation = args.simulation;
            let (pipeline, cache) = open::<S>(simulation.pipeline, simulation.draws, project)?;
            let cells = inspect::cells(&pipeline, &cache, &simulation.stage)?;
            inspect::replay(&cells, &args.cell, args.replication, args.sample.as_deref())
        }
        Command::Export(args) => {
            let simulation = args.simulation;
            let (pipeline, cache) = open::<S>(simulation.pipeline, simulation.draws, project)?;
            inspect::export(
                &inspect::cells(&pipeline, &cache, &simulation.stage)?,
                &args.out,
            )
        }
        Command::Schema { check } => pipeline::update_schema::<S>(project, check),
        Command::Worker { plan, task } => slurm::work::<S>(&plan, task),
    }
}

fn run<S: Stage>(args: RunArgs, project: &Project) -> Result<()> {
    let (pipeline, cache) = open::<S>(args.pipeline, args.selection.draws, project)?;
    let executor = executor(args.resources)?;
    let run = Run::new(&pipeline, &cache, &args.selection.stages, args.force)?;
    if args.dry_run {
        return run.forecast();
    }
    let outputs = run.execute(&executor)?;
    if !args.selection.stages.is_empty() && outputs.iter().all(|(_, output)| output.is_none()) {
        return Ok(());
    }
    let folder = args.out.unwrap_or_else(|| project.results(&pipeline.file));
    results::publish(&folder, &outputs, !args.selection.stages.is_empty())
}

fn check<S: Stage>(args: CheckArgs, project: &Project) -> Result<()> {
    let draws = DrawsArgs {
        seed: None,
        cache: args.cache,
    };
    let (pipeline, cache) = open::<S>(args.pipeline, draws, project)?;
    let executor = executor(args.resources)?;
    let folder = args
        .against
        .unwrap_or_else(|| project.results(&pipeline.file));
    let baseline = Baseline::read(&folder)?;
    let run = Run::new(&pipeline, &cache, &[], args.force)?;
    baseline.compare(&run.execute(&executor)?)
}

fn open<S: Stage>(
    file: Option<PathBuf>,
    draws: DrawsArgs,
    project: &Project,
) -> Result<(Pipeline<S>, Cache)> {
    let mut pipeline = Pipeline::load(&project.pipeline(file), project)?;
    pipeline.seed = draws.seed.unwrap_or(pipeline.seed);
    Ok((pipeline, cache(draws.cache, project)?))
}

fn cache(arg: CacheArg, project: &Project) -> Result<Cache> {
    Cache::at(&arg.cache.unwrap_or_else(|| project.path(".cache/garchx")))
}

fn executor(resources: Resources) -> Result<Executor> {
    let slurm = match resources.executor {
        Place::Slurm => Some(resources.slurm),
        Place::Local if resources.slurm.asks_for_resources() => {
            return Err(failure!(
                "--partition, --account, --time and --mem apply only to Slurm; add --executor slurm"
            ));
        }
        Place::Local => None,
    };
    Ok(Executor {
        threads: resources.threads.map(usize::from),
        slurm,
    })
}
