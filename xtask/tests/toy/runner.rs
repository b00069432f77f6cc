//! The runner over toy stage kinds, which the integration tests run as a process.
//!
//! The environment, which Slurm tasks inherit, stands in for what a test needs to control:
//!
//! - `TOY_ROOT` is the project. Its `fingerprints.json` describes the code, and every replication
//!   that is computed adds a line to its `calls.log`.
//! - `TOY_HOLD=N` makes replication N wait while the file `hold` is in the project.
//! - `TOY_PANIC=N` makes replication N panic, and `TOY_EXTRA=N:K` makes it return K values too many.

mod kinds;

use std::path::PathBuf;
use std::process::ExitCode;
use std::{env, fs};

use clap::Parser;

#[derive(Parser)]
struct Cli {
    #[command(subcommand)]
    command: xtask::Command,
}

fn root() -> PathBuf {
    env::var_os("TOY_ROOT")
        .expect("the tests set TOY_ROOT")
        .into()
}

fn main() -> ExitCode {
    let command = Cli::parse().command;
    let table = fs::read(root().join("fingerprints.json")).expect("the tests write this file");
    let project = xtask::Project::new(
        root(),
        serde_json::from_slice(&table).expect("it is a table"),
    );
    xtask::execute::<kinds::Toy>(command, &project)
}
