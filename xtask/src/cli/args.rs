//! The commands and their flags.

use std::path::PathBuf;

use clap::{Args, Subcommand, ValueEnum};

use crate::slurm;

/// The runner's commands.
#[derive(Debug, Subcommand)]
#[non_exhaustive]
pub enum Command {
    /// Run the paper's pipeline and write its results
    #[command(mut_arg("pipeline", |arg| arg.help(PAPER_BY_DEFAULT)))]
    Reproduce(RunArgs),
    /// Run a pipeline and write its results
    #[command(mut_arg("pipeline", |arg| arg.required(true)))]
    Run(RunArgs),
    /// Say which stages would be computed and why, without computing
    Status(StatusArgs),
    /// Compare a pipeline's numbers with the committed and the published ones
    Check(CheckArgs),
    /// List the cached files that no pipeline needs
    Gc(GcArgs),
    /// Compute one replication again and print it as CSV
    Replay(ReplayArgs),
    /// Write a simulation's draws as one .npy file for each cell
    Export(ExportArgs),
    /// Write pipelines/pipeline.schema.json
    Schema {
        /// Write nothing, and fail if the file is out of date
        #[arg(long)]
        check: bool,
    },
    /// Compute one task of a Slurm job
    #[command(hide = true)]
    Worker {
        /// The job's plan
        plan: PathBuf,
        /// The task's position in the plan
        task: usize,
    },
}

const PAPER_BY_DEFAULT: &str = "The pipeline file [default: pipelines/paper.json]";

#[derive(Debug, Args)]
pub struct RunArgs {
    /// The pipeline file
    pub(super) pipeline: Option<PathBuf>,
    #[command(flatten)]
    pub(super) selection: Selection,
    /// Compute again even what is cached (with --stage, only the named stages)
    #[arg(long)]
    pub(super) force: bool,
    /// Say what would be computed and why, and write nothing
    #[arg(long)]
    pub(super) dry_run: bool,
    /// The results folder [default: results/ and the pipeline's name]
    #[arg(long, value_name = "DIR")]
    pub(super) out: Option<PathBuf>,
    #[command(flatten)]
    pub(super) resources: Resources,
}

#[derive(Debug, Args)]
pub struct StatusArgs {
    #[arg(help = PAPER_BY_DEFAULT)]
    pub(super) pipeline: Option<PathBuf>,
    #[command(flatten)]
    pub(super) selection: Selection,
}

#[derive(Debug, Args)]
pub struct CheckArgs {
    #[arg(help = PAPER_BY_DEFAULT)]
    pub(super) pipeline: Option<PathBuf>,
    /// The folder of the committed numbers.json [default: results/ and the pipeline's name]
    #[arg(long, value_name = "DIR")]
    pub(super) against: Option<PathBuf>,
    /// Compute again even what is cached
    #[arg(long)]
    pub(super) force: bool,
    #[command(flatten)]
    pub(super) cache: CacheArg,
    #[command(flatten)]
    pub(super) resources: Resources,
}

#[derive(Debug, Args)]
pub struct GcArgs {
    /// Remove the files, too
    #[arg(long)]
    pub(super) delete: bool,
    #[command(flatten)]
    pub(super) cache: CacheArg,
}

#[derive(Debug, Args)]
pub struct ReplayArgs {
    #[command(flatten)]
    pub(super) simulation: Simulation,
    /// The cell's name
    pub(super) cell: String,
    /// The replication's number, from 0
    pub(super) replication: u64,
    /// Write the simulated sample to this CSV file
    #[arg(long, value_name = "FILE")]
    pub(super) sample: Option<PathBuf>,
}

#[derive(Debug, Args)]
pub struct ExportArgs {
    #[command(flatten)]
    pub(super) simulation: Simulation,
    /// The folder to write into
    #[arg(long, value_name = "DIR")]
    pub(super) out: PathBuf,
}

#[derive(Debug, Args)]
pub(super) struct Simulation {
    /// The simulation's name in the pipeline
    pub(super) stage: String,
    #[arg(long, value_name = "FILE", help = PAPER_BY_DEFAULT)]
    pub(super) pipeline: Option<PathBuf>,
    #[command(flatten)]
    pub(super) draws: DrawsArgs,
}

#[derive(Debug, Args)]
pub(super) struct Selection {
    /// Only this stage and what it lacks upstream; may be repeated
    #[arg(long = "stage", value_name = "NAME")]
    pub(super) stages: Vec<String>,
    #[command(flatten)]
    pub(super) draws: DrawsArgs,
}

#[derive(Debug, Args)]
pub(super) struct DrawsArgs {
    /// Use this seed instead of the pipeline's
    #[arg(long, value_name = "N")]
    pub(super) seed: Option<u64>,
    #[command(flatten)]
    pub(super) cache: CacheArg,
}

#[derive(Debug, Args)]
pub(super) struct CacheArg {
    /// The cache folder [default: .cache/garchx]
    #[arg(long, value_name = "DIR")]
    pub(super) cache: Option<PathBuf>,
}

#[derive(Debug, Args)]
pub(super) struct Resources {
    /// How many threads to use [default: one for each core, or one in each Slurm task]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=4096))]
    pub(super) threads: Option<u16>,
    /// Where simulations run
    #[arg(long, value_enum, default_value_t = Place::Local)]
    pub(super) executor: Place,
    #[command(flatten)]
    pub(super) slurm: slurm::Options,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
pub(super) enum Place {
    Local,
    Slurm,
}
