//! The command that fits one model, and the flags that choose it.

use std::path::PathBuf;

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use garchx::{Covariance, Data, Error, Errors, FitRequest, Mean, Start, Variance};

use crate::cli::input::Input;
use crate::cli::model::one_of;
use crate::cli::output::Output;

#[derive(Args)]
#[command(override_usage = "garchx fit <FILE> --y <COL> [--x <COL>]... [OPTIONS]")]
#[command(after_help = "Examples:
  garchx fit crude.csv --y WTI --prices --mean constant --asymmetry --errors t
  garchx fit crude.csv --y WTI --prices --ar 1 --variance egarch --x Brent --x-prices
  garchx fit spx.csv --y ret --x vix --x rv --x-transform square --x-transform none")]
pub(crate) struct FitArgs {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    model: ModelFlags,
    #[command(flatten)]
    estimator: Estimator,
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
        let progress = self.output.progress();
        let request = FitRequest {
            se: self.estimator.se,
            ..self.model.request()
        };
        let fit = request.run(
            read(&self.input, request.takes_signed_x())?,
            &progress.watch(),
        )?;
        drop(progress);
        self.output.emit(&fit)?;
        self.series.as_deref().map_or(Ok(()), |path| {
            self.output.save(path, |out| fit.write_series(out))
        })
    }
}

/// The data, whose covariates may be negative if `signed`.
pub(crate) fn read(input: &Input, signed: bool) -> Result<Data, Error> {
    let mut selection = input.selection();
    selection.signed = signed;
    selection.data(&input.tables()?)
}

/// A parser for a library enum that lists and names its values.
pub(crate) fn named<T: Copy + Send + Sync + 'static>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let find = move |given: String| {
        all.iter()
            .copied()
            .find(|&value| name(value) == given)
            .ok_or("not a choice")
    };
    PossibleValuesParser::new(all.iter().map(|&value| name(value))).try_map(find)
}

#[derive(Args)]
#[command(next_help_heading = "Model")]
pub(crate) struct ModelFlags {
    /// The model of the variance
    #[arg(long, value_name = "MODEL", default_value = "garch", value_parser = named(Variance::ALL, Variance::name))]
    variance: Variance,
    /// Give falls a coefficient of their own (GJR); egarch and aparch always do
    #[arg(long)]
    asymmetry: bool,
    /// Lags of the residual in the variance, from 1 to 5
    #[arg(long, value_name = "LAGS", default_value_t = FitRequest::default().arch_lags)]
    arch_lags: usize,
    /// Lags of the variance in itself, from 0 to 5
    #[arg(long, value_name = "LAGS", default_value_t = FitRequest::default().garch_lags)]
    garch_lags: usize,
    /// The law of the errors
    #[arg(long, value_name = "LAW", default_value = "gaussian", value_parser = named(Errors::ALL, Errors::name))]
    errors: Errors,
    /// Lags of y in the mean; like --mean-x, it implies --mean constant
    #[arg(long, value_name = "LAGS", default_value_t = FitRequest::default().ar)]
    ar: usize,
    #[command(flatten)]
    conventions: Conventions,
}

impl ModelFlags {
    pub(crate) fn request(&self) -> FitRequest {
        FitRequest {
            variance: self.variance,
            asymmetry: self.asymmetry,
            arch_lags: self.arch_lags,
            garch_lags: self.garch_lags,
            errors: self.errors,
            ar: self.ar,
            mean: self.conventions.mean,
            init: self.conventions.init,
            signed: self.conventions.signed,
            local: self.conventions.local,
            pi_max: self.conventions.pi_max,
            ..FitRequest::default()
        }
    }
}

// The flags that all the models of a comparison share.
#[derive(Args)]
pub(crate) struct Conventions {
    /// Take the mean of y to be zero, remove it, or estimate it with the rest
    #[arg(long, default_value = "zero", value_parser = one_of([("zero", Mean::Zero), ("demean", Mean::Demean), ("constant", Mean::Constant)]))]
    pub(crate) mean: Mean,
    /// Start the variance at zeta, as the paper does, or at the mean squared residual
    #[arg(long, default_value = "zeta", value_parser = one_of([("zeta", Start::Zeta), ("sample", Start::Sample)]))]
    pub(crate) init: Start,
    /// Let omega, the covariates and their coefficients be negative; the maximum is then local
    #[arg(long)]
    pub(crate) signed: bool,
    /// Prefer a local maximum to a higher point that is none; for egarch that does not converge
    #[arg(long)]
    pub(crate) local: bool,
    /// The upper bound on the sum of garch (the paper's pi) [default: 0.99, and 0.9999 for egarch]
    #[arg(long, value_name = "PI", allow_negative_numbers = true)]
    pub(crate) pi_max: Option<f64>,
}

#[derive(Args)]
pub(crate) struct Estimator {
    /// The estimator of the standard errors
    #[arg(long, default_value = "sandwich", help_heading = "Model")]
    #[arg(value_parser = one_of([("sandwich", Covariance::Sandwich), ("hessian", Covariance::Hessian), ("opg", Covariance::OuterProduct)]))]
    pub(crate) se: Covariance,
}
