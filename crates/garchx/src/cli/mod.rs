//! The `garchx` command line. It is in the library only so that the Python package can run it, and
//! it uses nothing of the library that others cannot.

mod commands;
mod compare;
mod fit;
mod forecast;
mod input;
mod model;
mod output;
mod simulate;

use std::ffi::OsString;
use std::io::Write;

use clap::{CommandFactory, Parser};
use garchx::{Error, ErrorKind};
use garchx_render::escape;

use commands::{ScreenArgs, TestArgs};
use compare::CompareArgs;
use fit::FitArgs;
use forecast::ForecastArgs;
use simulate::SimulateArgs;

/// Monthly crude-oil prices, as CSV.
pub const EXAMPLE: &[u8] = include_bytes!("../../data/crude.csv");

/// Does this covariate drive volatility? A valid test, fits and forecasts for GARCH-X models.
#[derive(Parser)]
#[command(name = "garchx", version, max_term_width = 100)]
#[command(after_help = "Try it:
  garchx example > crude.csv
  garchx test crude.csv --y WTI --x Brent --prices --x-prices

The exit code is 0 whatever the verdict, 1 for bad data and 2 for a bad call.")]
enum Cli {
    /// Test whether covariates raise or lower the volatility of a series
    Test(TestArgs),
    /// Fit GARCH, GJR, EGARCH or APARCH, with covariates, mean terms and fat tails
    Fit(FitArgs),
    /// Fit several models to the same rows, and rank them by BIC
    Compare(CompareArgs),
    /// Forecast variance, value at risk and expected shortfall, or score past forecasts
    Forecast(ForecastArgs),
    /// Test many series against many covariates, one pair at a time
    Screen(ScreenArgs),
    /// Simulate returns and a covariate as CSV
    Simulate(SimulateArgs),
    /// Print the example data: monthly Brent and WTI prices (U.S. Energy Information Administration)
    Example,
    /// Print a completion script for a shell
    #[command(
        after_help = "Example:\n  garchx completions bash > ~/.local/share/bash-completion/completions/garchx"
    )]
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

fn run(cli: Cli, command: String) -> Result<(), Error> {
    match cli {
        Cli::Test(args) => args.run(command),
        Cli::Fit(args) => args.run(),
        Cli::Compare(args) => args.run(),
        Cli::Forecast(args) => args.run(),
        Cli::Screen(args) => args.run(),
        Cli::Simulate(args) => args.run(),
        Cli::Example => output::print(|out| out.write_all(EXAMPLE)),
        Cli::Completions { shell } => {
            // Through a buffer, because the generator panics if a write fails.
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "garchx", &mut script);
            output::print(|out| out.write_all(&script))
        }
    }
}

/// Runs the command whose words are given, the program's name first, and gives its exit code.
pub fn main(arguments: Vec<OsString>) -> u8 {
    let words = arguments
        .iter()
        .skip(1)
        .map(|word| escape::shell(&word.to_string_lossy()));
    let command = words.fold("garchx".to_owned(), |line, word| line + " " + &word);
    // With stderr closed there is nowhere left to report to.
    match Cli::try_parse_from(arguments).map(|cli| run(cli, command)) {
        Ok(Ok(())) => 0,
        Ok(Err(error)) => {
            let _ = writeln!(std::io::stderr(), "error: {error}");
            if error.kind() == ErrorKind::Options {
                2
            } else {
                1
            }
        }
        // Help and the version come this way too.
        Err(message) => {
            let _ = message.print();
            if message.use_stderr() { 2 } else { 0 }
        }
    }
}

/// An error in how the program was called.
fn bad_call(message: impl std::fmt::Display) -> Error {
    Error::new(ErrorKind::Options, message)
}
