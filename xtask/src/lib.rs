//! An incremental, crash-safe runner for pipelines of simulations and summaries.
//!
//! The runner is generic over [`stage_contract::Stage`] and knows nothing of what the stages
//! compute. Parse a [`Command`] and hand it to [`execute`]; `docs/runner.md` is the manual.
//!
//! Three invariants carry the design:
//!
//! - **Names follow contents.** A cached result is named by a digest of all that determines it, so
//!   it is never out of date and two runs that write it write the same thing.
//! - **Files appear whole.** Every file is written under a temporary name and then renamed, and
//!   every cached file is checked against its checksum whenever it is read.
//! - **Records only explain.** What a stage was at its last run says why it runs again, but never
//!   decides whether it does.

mod cache;
mod cli;
mod compute;
mod digest;
mod error;
mod files;
mod gc;
mod inspect;
mod interrupt;
mod npy;
mod pipeline;
mod project;
mod report;
mod results;
mod run;
mod slurm;

pub use cli::{Command, execute};
pub use project::Project;
