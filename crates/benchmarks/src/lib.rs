//! Times garchx beside its peers, in one run, and prints ratios.
//!
//! A shared machine drifts in speed, so the two sides of a ratio take turns, and each reports its
//! median.

mod command_line;
mod kernels;
mod measure;
mod pipeline;

use std::path::{Path, PathBuf};

use garchx_model::{Process, Simulated, Stream};
use garchx_render::Table;

/// Why a benchmark could not run.
pub type Error = Box<dyn std::error::Error>;

/// Time garchx beside its peers. A peer that is not installed is skipped.
#[derive(Debug, clap::Args)]
pub struct Options {
    /// The parts to run [default: all]
    #[arg(value_enum)]
    parts: Vec<Part>,
    /// A Python with numpy, scipy, pandas, arch and gjr-garch-x
    #[arg(long, default_value = "python3")]
    python: PathBuf,
    /// A Python script that prints its seconds per replication of Table 1
    #[arg(
        long,
        value_name = "SCRIPT",
        default_value = "../shared/baseline/appendix_numpy.py"
    )]
    baseline: PathBuf,
}

#[derive(Debug, Clone, Copy, PartialEq, clap::ValueEnum)]
enum Part {
    Table1,
    Fit,
    Test,
    Growth,
    Widths,
    Reproduce,
}

/// What the parts share.
struct Bench<'a> {
    options: &'a Options,
    workspace: &'a Path,
    scratch: tempfile::TempDir,
}

/// Runs the benchmarks and prints a Markdown table for each part.
pub fn run(options: &Options, workspace: &Path) -> Result<(), Error> {
    let bench = Bench {
        options,
        workspace,
        scratch: tempfile::tempdir()?,
    };
    let threads = std::thread::available_parallelism()?;
    println!(
        "{threads} threads, {} lanes of f64\n",
        garchx_numeric::simd::Width::default().lanes()
    );
    let all = <Part as clap::ValueEnum>::value_variants();
    for part in if options.parts.is_empty() {
        all
    } else {
        &options.parts
    } {
        let table: Table = match part {
            Part::Table1 => bench.table1()?,
            Part::Fit => bench.fits()?,
            Part::Test => bench.whole_process()?,
            Part::Growth => bench.growth()?,
            Part::Widths => kernels::widths()?,
            Part::Reproduce => bench.reproduce()?,
        };
        println!("{}", table.markdown());
    }
    Ok(())
}

/// Daily returns in percent, with a covariate that matters a little.
fn market_like(n: usize, number: u64) -> Result<Simulated, Error> {
    let mut process = Process::default();
    (process.zeta, process.arch, process.garch, process.x) = (0.2, 0.08, 0.9, 0.005);
    Ok(process.simulate(n, &mut Stream::new(1).numbered(number).generator())?)
}

impl Bench<'_> {
    fn peer(&self, name: &str) -> PathBuf {
        self.workspace.join("crates/benchmarks/peers").join(name)
    }

    /// A CSV file of [`market_like`] data.
    fn file(&self, n: usize, number: u64) -> Result<PathBuf, Error> {
        let (path, file) = (
            market_like(n, number)?,
            self.scratch.path().join(format!("{n}-{number}.csv")),
        );
        let rows: String = path
            .y
            .iter()
            .zip(&path.x)
            .map(|(y, x)| format!("{y:.6},{x:.6}\n"))
            .collect();
        std::fs::write(&file, format!("y,x\n{rows}"))?;
        Ok(file)
    }
}
