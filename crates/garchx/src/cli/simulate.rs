//! The command that simulates a process.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use garchx::{Error, Errors, SimulateRequest, Variance, Watch};

use crate::cli::fit::named;
use crate::cli::output;

#[derive(Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "By default the paper's process, with z and e standard normal and correlated by kappa:
  y[t] = sqrt(h[t]) z[t]        x[t] = phi x[t-1] + e[t]
  h[t] = zeta (1 - garch) + arch y[t-1]^2 + asymmetry min(y[t-1], 0)^2
         + beta2 x[t-1]^2 + garch h[t-1]
The other models are those of garchx fit. A list gives one value for each lag.

Examples:
  garchx simulate --n 1000 --arch 0.1 --beta2 0.1 | garchx test - --y y --x x
  garchx simulate --variance egarch --arch 0.2 --asymmetry -0.1 --garch 0.9 --df 6 --ar 0.1,-0.05"
)]
pub(crate) struct SimulateArgs {
    /// Observations; one more row is written, to supply their lags
    #[arg(long, default_value_t = SimulateRequest::default().n)]
    n: usize,
    /// The model of the variance
    #[arg(long, value_name = "MODEL", default_value = "garch", value_parser = named(Variance::ALL, Variance::name))]
    variance: Variance,
    /// The variance when the news and x have long been zero
    #[arg(long, default_value_t = SimulateRequest::default().zeta)]
    zeta: f64,
    /// Or the constant of the variance equation itself
    #[arg(long, conflicts_with = "zeta")]
    omega: Option<f64>,
    /// The coefficient of the last squared return
    #[arg(long, visible_alias = "beta1", value_delimiter = ',', allow_hyphen_values = true, default_values_t = SimulateRequest::default().arch)]
    arch: Vec<f64>,
    /// What a fall adds to arch
    #[arg(long, value_delimiter = ',', allow_hyphen_values = true, default_values_t = SimulateRequest::default().asymmetry)]
    asymmetry: Vec<f64>,
    /// The coefficient of the last variance
    #[arg(long, visible_alias = "pi", value_delimiter = ',', allow_hyphen_values = true, default_values_t = SimulateRequest::default().garch)]
    garch: Vec<f64>,
    /// The power of aparch [default: 2]
    #[arg(long)]
    power: Option<f64>,
    /// The coefficient of the last squared covariate
    #[arg(long, default_value_t = SimulateRequest::default().beta2)]
    beta2: f64,
    /// Let x enter as it is, not squared, and omega and beta2 be negative
    #[arg(long)]
    signed: bool,
    /// The constant of the mean
    #[arg(long, default_value_t = SimulateRequest::default().mu)]
    mu: f64,
    /// The coefficient of the last return in the mean
    #[arg(long, value_delimiter = ',', allow_hyphen_values = true)]
    ar: Vec<f64>,
    /// The coefficient of the last x in the mean
    #[arg(long, default_value_t = SimulateRequest::default().mean_x)]
    mean_x: f64,
    /// The autoregressive coefficient of x
    #[arg(long, default_value_t = SimulateRequest::default().phi)]
    phi: f64,
    /// The correlation of the shocks of x with those of y
    #[arg(long, default_value_t = SimulateRequest::default().kappa)]
    kappa: f64,
    /// The law of z [default: gaussian, or t with --df, or skew-t with --skew]
    #[arg(long, value_name = "LAW", value_parser = named(Errors::ALL, Errors::name))]
    errors: Option<Errors>,
    /// Its degrees of freedom, or the shape of ged
    #[arg(long)]
    df: Option<f64>,
    /// Its skew, between -1 and 1
    #[arg(long)]
    skew: Option<f64>,
    /// Periods to simulate and throw away first
    #[arg(long, value_name = "N", default_value_t = SimulateRequest::default().burn_in)]
    burn_in: usize,
    /// The seed
    #[arg(long, value_name = "N", default_value_t = SimulateRequest::default().seed)]
    seed: u64,
    /// Write to a file instead of standard output
    #[arg(long, short, value_name = "FILE.csv")]
    output: Option<PathBuf>,
}

impl SimulateArgs {
    pub(crate) fn run(&self) -> Result<(), Error> {
        let request = SimulateRequest {
            n: self.n,
            variance: self.variance,
            zeta: self.zeta,
            omega: self.omega,
            arch: self.arch.clone(),
            asymmetry: self.asymmetry.clone(),
            garch: self.garch.clone(),
            power: self.power,
            beta2: self.beta2,
            signed: self.signed,
            mu: self.mu,
            ar: self.ar.clone(),
            mean_x: self.mean_x,
            phi: self.phi,
            kappa: self.kappa,
            errors: self.errors,
            df: self.df,
            skew: self.skew,
            burn_in: self.burn_in,
            seed: self.seed,
            ..SimulateRequest::default()
        };
        let path = request.run(&Watch::default())?;
        let write = |out: &mut dyn Write| path.write_csv(out);
        match &self.output {
            Some(file) => output::save(file, write),
            None => output::print(write),
        }
    }
}
