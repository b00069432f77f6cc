//! `cargo xtask`: the pipeline runner over garchx's stage kinds, and the benchmarks.

use std::process::ExitCode;

use clap::Parser;

/// Runs garchx's pipelines and benchmarks.
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Cli {
    #[command(flatten)]
    Runner(Box<xtask::Command>),
    Bench(benchmarks::Options),
}

fn main() -> ExitCode {
    // Once glibc has freed a block this large, it stops handing each replication's draws back to
    // the system, which otherwise costs a tenth of the time in page faults.
    drop(std::hint::black_box(Vec::<u8>::with_capacity(30 << 20)));
    let project = xtask::Project::workspace();
    match Cli::parse() {
        Cli::Runner(command) => xtask::execute::<experiments::Stage>(*command, &project),
        Cli::Bench(options) => match benchmarks::run(&options, &project.path("")) {
            Ok(()) => ExitCode::SUCCESS,
            Err(error) => {
                eprintln!("error: {error}");
                ExitCode::FAILURE
            }
        },
    }
}
