//! The commands that read data: test, fit, forecast and screen.

use std::path::PathBuf;

use clap::Args;
use garchx::{Covariance, Error, ErrorKind, ForecastOptions, FutureX, ReadOptions, RollingOptions};
use garchx_render::escape;

use crate::bad_call;
use crate::input::{self, Input};
use crate::model::{FitFlags, TestFlags, one_of};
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
#[command(override_usage = "garchx fit <FILE> --y <COL> [--x <COL>]... [OPTIONS]")]
#[command(after_help = "Examples:
  garchx fit crude.csv --y WTI --prices --mean constant --asymmetry
  garchx fit spx.csv --y ret --x vix --x rv --x-transform square --x-transform none --series fitted.csv")]
pub(crate) struct FitArgs {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    model: FitFlags,
    /// The estimator of the standard errors
    #[arg(long, default_value = "sandwich", help_heading = "Model")]
    #[arg(value_parser = one_of([("sandwich", Covariance::Sandwich), ("hessian", Covariance::Hessian), ("opg", Covariance::OuterProduct)]))]
    se: Covariance,
    #[command(flatten)]
    output: Output,
    /// Also write the dated variances and residuals as CSV
    #[arg(long, value_name = "FILE.csv", help_heading = "Output")]
    series: Option<PathBuf>,
}

impl FitArgs {
    pub(crate) fn run(&self) -> Result<(), Error> {
        self.output
            .protect(self.input.paths(), self.series.as_deref())?;
        let progress = self.output.progress("Reading and fitting", None);
        let data = self.input.data()?;
        let fit = garchx::fit(&data, &self.model.options(self.se))?;
        drop(progress);
        self.output.emit(&fit)?;
        self.series.as_deref().map_or(Ok(()), |path| {
            self.output.save(path, |out| fit.write_series(out))
        })
    }
}

#[derive(Args)]
#[command(override_usage = "garchx forecast <FILE> --y <COL> [--x <COL>]... [OPTIONS]")]
#[command(after_help = "Examples:
  garchx forecast crude.csv --y WTI --x Brent --prices --x-prices
  garchx forecast crude.csv --y WTI --x Brent --prices --x-prices --horizon 6 --x-assume mean
  garchx forecast crude.csv --y WTI --x Brent --prices --x-prices --rolling 120 --refit-every 12")]
pub(crate) struct ForecastArgs {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    model: FitFlags,
    #[command(flatten)]
    ahead: Ahead,
    #[command(flatten)]
    evaluation: Evaluation,
    #[command(flatten)]
    output: Output,
}

#[derive(Args)]
#[command(next_help_heading = "Forecast")]
struct Ahead {
    /// Steps ahead
    #[arg(long, value_name = "STEPS", default_value_t = ForecastOptions::default().horizon)]
    horizon: usize,
    /// Tail probabilities for value at risk and expected shortfall
    #[arg(long, value_name = "P", value_delimiter = ',', default_values_t = ForecastOptions::default().levels)]
    level: Vec<f64>,
    /// Future values of each covariate, in columns of the same names (returns, with --x-prices)
    #[arg(long, value_name = "FILE", conflicts_with = "x_assume", requires = "x")]
    x_future: Option<PathBuf>,
    /// Or what to assume of the covariates' future
    #[arg(long, value_name = "WHAT", requires = "x", value_parser = one_of([("last", FutureX::Last), ("mean", FutureX::Mean), ("zero", FutureX::Zero)]))]
    x_assume: Option<FutureX>,
    /// Simulated paths for the steps after the first
    #[arg(long, value_name = "N", default_value_t = ForecastOptions::default().paths)]
    paths: usize,
    /// Their seed
    #[arg(long, value_name = "N", default_value_t = ForecastOptions::default().seed)]
    seed: u64,
}

#[derive(Args)]
#[command(next_help_heading = "Evaluation, instead of a forecast")]
struct Evaluation {
    /// Score one-step forecasts of the last N rows, with and without the covariates
    #[arg(long, value_name = "N", conflicts_with = "Ahead")]
    rolling: Option<usize>,
    /// Rows between refits
    #[arg(long, value_name = "ROWS", requires = "rolling", default_value_t = RollingOptions::default().refit_every)]
    refit_every: usize,
    /// Fit on this many rows [default: all earlier rows]
    #[arg(long, value_name = "ROWS", requires = "rolling")]
    window: Option<usize>,
}

impl ForecastArgs {
    pub(crate) fn run(&self) -> Result<(), Error> {
        let Self {
            ahead,
            evaluation,
            output,
            ..
        } = self;
        output.protect(self.input.paths().chain(ahead.x_future.as_deref()), None)?;
        let progress = output.progress("Reading, fitting and forecasting", None);
        let (data, model) = (
            self.input.data()?,
            self.model.options(Covariance::default()),
        );
        if let Some(periods) = evaluation.rolling {
            let mut options = RollingOptions::default();
            (
                options.periods,
                options.refit_every,
                options.window,
                options.fit,
            ) = (periods, evaluation.refit_every, evaluation.window, model);
            let rolling = garchx::rolling(&data, &options)?;
            drop(progress);
            return output.emit(&rolling);
        }
        let mut options = ForecastOptions::default();
        (options.horizon, options.levels, options.paths, options.seed) =
            (ahead.horizon, ahead.level.clone(), ahead.paths, ahead.seed);
        options.future_x = match &ahead.x_future {
            Some(path) => Some(FutureX::from_table(
                &input::read(path, &ReadOptions::default())?,
                &data,
            )?),
            None => ahead.x_assume.clone(),
        };
        let fit = garchx::fit(&data, &model)?;
        let forecast = garchx::forecast(&fit, &options)?;
        drop(progress);
        output.emit(&forecast)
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
