//! The commands that read data: test and screen.

use clap::Args;
use garchx::{Error, ErrorKind};
use garchx_render::escape;

use crate::bad_call;
use crate::input::Input;
use crate::model::TestFlags;
use crate::output::Output;

#[derive(Args)]
#[command(override_usage = "garchx test <FILE> --y <COL> --x <COL> [OPTIONS]")]
#[command(after_help = "Examples:
  garchx test crude.csv --y WTI --x Brent --prices --x-prices
  garchx test spx.csv --y 'Adj Close' --prices --x-file vix.csv --x close --asymmetry
  garchx test fx.csv --y ret --x monday --x-lag 0 --report monday.html")]
pub(crate) struct TestArgs {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    test: TestFlags,
    #[command(flatten)]
    output: Output,
}

impl TestArgs {
    pub(crate) fn run(&self) -> Result<(), Error> {
        match self.input.x.len() {
            0 => return Err(bad_call("give --x, the column of the covariate to test")),
            1 => {}
            _ => {
                return Err(bad_call(
                    "`garchx test` takes one covariate, the case for which the paper proves it valid; use `garchx screen` to test several, one at a time",
                ));
            }
        }
        let options = self.test.options()?;
        self.output.protect(self.input.paths(), None)?;
        let progress = self.output.progress("Reading", None);
        let data = self.input.data()?;
        progress.set_message("Fitting, and simulating critical values");
        let test = garchx::test(&data, &options)?;
        drop(progress);
        let words = std::env::args_os()
            .skip(1)
            .map(|word| escape::shell(&word.to_string_lossy()));
        self.output.emit(
            &test.with_command(words.fold("garchx".to_owned(), |line, word| line + " " + &word)),
        )
    }
}

#[derive(Args)]
#[command(override_usage = "garchx screen <FILE> [--y <COL>]... [--x <COL>]... [OPTIONS]")]
#[command(after_help = "Without --y or --x, every named numeric column is used.

Examples:
  garchx screen energy.csv --prices --x-prices
  garchx screen stocks.csv --y AAPL,MSFT --prices --x-file indices.csv --asymmetry")]
pub(crate) struct ScreenArgs {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    test: TestFlags,
    #[command(flatten)]
    output: Output,
}

impl ScreenArgs {
    pub(crate) fn run(&self) -> Result<(), Error> {
        let options = self.test.options()?;
        self.output.protect(self.input.paths(), None)?;
        let pairs = self.input.selection().pairs(&self.input.tables()?)?;
        let names = pairs.names();
        let progress = self.output.progress("Testing pairs", Some(names.len()));
        let load = |i: usize| {
            // A pair that needs more draws is loaded again.
            progress.inc_length(u64::from(Some(progress.position()) >= progress.length()));
            progress.inc(1);
            pairs.data(i)
        };
        let screen = garchx::screen(names, load, &options)?;
        drop(progress);
        self.output.emit(&screen)?;
        if screen.rows.iter().all(|row| row.result.is_err()) {
            return Err(Error::new(
                ErrorKind::Data,
                "no pair could be tested; check --y and --x against the file's numeric columns",
            ));
        }
        Ok(())
    }
}
