//! The command that ranks models.

use clap::Args;
use garchx::{CompareRequest, Error, Errors, Variance};

use crate::cli::fit::{Conventions, Estimator, named, read};
use crate::cli::input::Input;
use crate::cli::output::Output;

#[derive(Args)]
#[command(override_usage = "garchx compare <FILE> --y <COL> [--x <COL>]... [OPTIONS]")]
#[command(
    after_help = "Every combination of the lists is fitted, with and without the covariates.

Examples:
  garchx compare crude.csv --y WTI --prices --mean constant
  garchx compare crude.csv --y WTI --x Brent --prices --x-prices --variance garch --latex
  garchx compare crude.csv --y WTI --prices --variance garch --ar 0,1 --garch-lags 0,1,2"
)]
pub(crate) struct CompareArgs {
    #[command(flatten)]
    input: Input,
    #[command(flatten)]
    lists: Lists,
    #[command(flatten)]
    estimator: Estimator,
    #[command(flatten)]
    output: Output,
}

#[derive(Args)]
#[command(next_help_heading = "Model")]
struct Lists {
    /// The models of the variance
    #[arg(long, value_name = "MODELS", value_delimiter = ',', value_parser = named(Variance::ALL, Variance::name))]
    #[arg(default_values = CompareRequest::default().variance.into_iter().map(Variance::name))]
    variance: Vec<Variance>,
    /// Fit garch only as GJR, or with =false only as symmetric [default: both]
    #[arg(long, value_name = "BOOL", num_args = 0..=1, require_equals = true, default_missing_value = "true")]
    asymmetry: Option<bool>,
    /// The numbers of lags of the residual in the variance
    #[arg(long, value_name = "LAGS", value_delimiter = ',', default_values_t = CompareRequest::default().arch_lags)]
    arch_lags: Vec<usize>,
    /// The numbers of lags of the variance in itself
    #[arg(long, value_name = "LAGS", value_delimiter = ',', default_values_t = CompareRequest::default().garch_lags)]
    garch_lags: Vec<usize>,
    /// The laws of the errors
    #[arg(long, value_name = "LAWS", value_delimiter = ',', value_parser = named(Errors::ALL, Errors::name))]
    #[arg(default_values = CompareRequest::default().errors.into_iter().map(Errors::name))]
    errors: Vec<Errors>,
    /// The numbers of lags of y in the mean
    #[arg(long, value_name = "LAGS", value_delimiter = ',', default_values_t = CompareRequest::default().ar)]
    ar: Vec<usize>,
    #[command(flatten)]
    conventions: Conventions,
}

impl CompareArgs {
    pub(crate) fn run(&self) -> Result<(), Error> {
        let (lists, defaults) = (&self.lists, CompareRequest::default());
        let request = CompareRequest {
            variance: lists.variance.clone(),
            asymmetry: lists
                .asymmetry
                .map_or(defaults.asymmetry, |only| vec![only]),
            arch_lags: lists.arch_lags.clone(),
            garch_lags: lists.garch_lags.clone(),
            errors: lists.errors.clone(),
            ar: lists.ar.clone(),
            mean: lists.conventions.mean,
            init: lists.conventions.init,
            signed: lists.conventions.signed,
            local: lists.conventions.local,
            pi_max: lists.conventions.pi_max,
            se: self.estimator.se,
            ..defaults
        };
        self.output.protect(self.input.paths(), None)?;
        let progress = self.output.progress();
        let comparison = request.run(
            read(&self.input, request.takes_signed_x())?,
            &progress.watch(),
        )?;
        drop(progress);
        self.output.emit(&comparison)
    }
}
