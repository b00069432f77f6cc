//! `cargo xtask`: the pipeline runner over garchx's stage kinds, and the benchmarks.

use std::process::ExitCode;

use clap::Parser;

/// Runs garchx's pipelines and benchmarks.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Cli {
    #[command(flatten)]
    Runner(xtask::Command),
}

fn main() -> ExitCode {
    match Cli::parse() {
        Cli::Runner(command) => {
            xtask::execute::<experiments::Stage>(command, &xtask::Project::workspace())
        }
    }
}
