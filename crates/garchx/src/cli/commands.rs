//! The commands that read data: test and screen.

use clap::Args;
use garchx::{Error, ErrorKind};

use crate::cli::input::Input;
use crate::cli::model::TestFlags;
use crate::cli::output::Output;

#[derive(Args)]
#[command(
    override_usage = "garchx test <FILE> --y <COL> --x <COL>... [--control <COL>]... [OPTIONS]"
)]
#[command(after_help = "Examples:
  garchx test crude.csv --y WTI --x Brent --prices --x-prices
  garchx test spx.csv --y 'Adj Close' --prices --x-file vix.csv --x close --asymmetry
  garchx test spx.csv --y ret --x vix --control rv --x-transform square --x-transform none
  garchx test fx.csv --y ret --x weekday --report weekdays.html")]
pub(crate) struct TestArgs {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    test: TestFlags,
    #[command(flatten)]
    output: Output,
}

impl TestArgs {
    /// `command` is the line that was typed.
    pub(crate) fn run(&self, command: String) -> Result<(), Error> {
        let request = self.test.request()?;
        self.output.protect(self.input.paths(), None)?;
        let progress = self.output.progress();
        let result = request.run(self.input.data()?, &progress.watch())?;
        drop(progress);
        self.output.emit(&result.with_command(command))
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
        let request = self.test.request()?;
        self.output.protect(self.input.paths(), None)?;
        let progress = self.output.progress();
        let pairs = self.input.selection().pairs(&self.input.tables()?)?;
        let screen = request.screen(&pairs, &progress.watch())?;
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
