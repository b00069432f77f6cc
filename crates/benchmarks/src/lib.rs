//! Times garchx beside its peers, in one run, and prints ratios.
//!
//! A shared machine drifts in speed, so the two sides of a ratio take turns, and each reports its
//! median.

mod commands;
mod fits;
mod growth;
mod measure;
mod pipeline;
mod programs;
mod samples;
mod tables;

use std::cell::OnceCell;
use std::path::{Path, PathBuf};
use std::time::Instant;

use clap::ValueEnum;
use garchx_numeric::simd::Width;

pub use self::measure::seconds_each;
use self::programs::Programs;

/// Why a benchmark could not run.
pub type Error = Box<dyn std::error::Error>;

/// Time garchx beside its peers. A peer that is not installed is skipped.
#[derive(Debug, clap::Args)]
pub struct Options {
    /// The groups to run [default: all]
    #[arg(value_enum)]
    groups: Vec<Group>,
    /// A Python with scivol, arch, gjr-garch-x, numba and garchx
    #[arg(long, default_value = "python3")]
    python: PathBuf,
    /// A Python script that prints its seconds per replication of Table 1
    #[arg(
        long,
        value_name = "SCRIPT",
        default_value = "../shared/baseline/appendix_numpy.py"
    )]
    baseline: PathBuf,
    /// A CSV file of the S&P 500, with the columns `return` and `vix`
    #[arg(
        long,
        value_name = "FILE",
        default_value = "../shared/data/series/mfgarch_sp500_rv_vix.csv"
    )]
    sp500: PathBuf,
}

#[derive(Debug, Clone, Copy, PartialEq, ValueEnum)]
enum Group {
    /// A replication of Table 1, beside NumPy
    Table1,
    /// The GARCH-X fit, beside its peers
    Fit,
    /// Student-t GARCH and EGARCH, beside their peers
    Models,
    /// A fit from the Python package, beside the same in Rust
    Python,
    /// The whole process of a test, beside Python
    Test,
    /// What options cost, beside the default
    Options,
    /// Two threads beside one, and a screen beside its parts
    Sharing,
    /// Time and memory when the work grows tenfold
    Growth,
    /// Each SIMD width, beside the scalar path
    Widths,
    /// The paper, from an empty cache
    Reproduce,
}

/// What the groups share.
struct Bench<'a> {
    options: &'a Options,
    workspace: &'a Path,
    scratch: tempfile::TempDir,
    programs: OnceCell<Programs>,
}

/// Runs the benchmarks and prints a Markdown table for each group.
pub fn run(options: &Options, workspace: &Path) -> Result<(), Error> {
    let bench = Bench {
        options,
        workspace,
        scratch: tempfile::tempdir()?,
        programs: OnceCell::new(),
    };
    let threads = std::thread::available_parallelism()?;
    println!(
        "{threads} threads, {} lanes of f64\n",
        Width::default().lanes()
    );
    let groups = match &options.groups[..] {
        [] => Group::value_variants(),
        chosen => chosen,
    };
    for group in groups {
        let start = Instant::now();
        let table = match group {
            Group::Table1 => bench.table1()?,
            Group::Fit => bench.fits()?,
            Group::Models => bench.models()?,
            Group::Python => bench.python()?,
            Group::Test => bench.whole_process()?,
            Group::Options => bench.costs_of_options()?,
            Group::Sharing => bench.sharing()?,
            Group::Growth => bench.growth()?,
            Group::Widths => fits::widths()?,
            Group::Reproduce => bench.reproduce()?,
        };
        let value = group.to_possible_value().ok_or("a group has no name")?;
        println!("### `{}`\n\n{}", value.get_name(), table.markdown());
        eprintln!("{} took {} s", value.get_name(), start.elapsed().as_secs());
    }
    Ok(())
}
