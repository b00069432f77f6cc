//! The command that simulates the paper's process.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;
use garchx::simulate::{Covariate, Innovations, Process, Stream};
use garchx::{Error, TestOptions};

use crate::{bad_call, output};

#[derive(Args)]
#[command(
    allow_negative_numbers = true,
    after_help = "The process, with z and e standard normal (or z Student-t) and correlated by kappa:
  y[t] = sqrt(h[t]) z[t]        x[t] = phi x[t-1] + e[t]
  h[t] = zeta (1 - garch) + arch y[t-1]^2 + asymmetry min(y[t-1], 0)^2
         + beta2 x[t-1]^2 + garch h[t-1]

Example:
  garchx simulate --n 1000 --arch 0.1 --beta2 0.1 | garchx test - --y y --x x"
)]
pub(crate) struct SimulateArgs {
    /// Observations; one more row is written, to supply their lags
    #[arg(long, default_value_t = 500, value_parser = clap::value_parser!(u32).range(1..20_000_000))]
    n: u32,
    /// The variance when y and x have long been zero
    #[arg(long, default_value_t = Process::default().zeta)]
    zeta: f64,
    /// The coefficient of the last squared return
    #[arg(long, visible_alias = "beta1", default_value_t = Process::default().arch)]
    arch: f64,
    /// What a fall adds to arch
    #[arg(long, default_value_t = Process::default().asymmetry)]
    asymmetry: f64,
    /// The coefficient of the last variance
    #[arg(long, visible_alias = "pi", default_value_t = Process::default().garch)]
    garch: f64,
    /// The coefficient of the last squared covariate
    #[arg(long, default_value_t = Process::default().x)]
    beta2: f64,
    /// The autoregressive coefficient of x
    #[arg(long, default_value_t = 0.5)]
    phi: f64,
    /// The correlation of the shocks of x with those of y
    #[arg(long, default_value_t = 0.0)]
    kappa: f64,
    /// Use Student-t errors with these degrees of freedom, scaled to unit variance
    #[arg(long)]
    df: Option<f64>,
    /// Periods to simulate and throw away first
    #[arg(long, value_name = "N", default_value_t = Process::default().burn_in)]
    burn_in: usize,
    /// The seed
    #[arg(long, value_name = "N", default_value_t = TestOptions::default().seed)]
    seed: u64,
    /// Write to a file instead of standard output
    #[arg(long, short, value_name = "FILE.csv")]
    output: Option<PathBuf>,
}

impl SimulateArgs {
    pub(crate) fn run(&self) -> Result<(), Error> {
        let mut process = Process::default();
        (process.zeta, process.arch, process.asymmetry) = (self.zeta, self.arch, self.asymmetry);
        (process.garch, process.x, process.burn_in) = (self.garch, self.beta2, self.burn_in);
        process.covariate = Covariate::Ar1 {
            phi: self.phi,
            kappa: self.kappa,
        };
        process.innovations = self
            .df
            .map_or(Innovations::Gaussian, |df| Innovations::StudentT { df });
        let path = process
            .simulate(self.n as usize, &mut Stream::new(self.seed).generator())
            .map_err(|fault| match fault.field {
                "innovations" => bad_call("--df must be above 2 and at most 1e6"),
                "covariate" => {
                    bad_call(format_args!("--phi and --kappa must {}", fault.requirement))
                }
                "x" => bad_call(format_args!("--beta2 must {}", fault.requirement)),
                field => bad_call(format_args!(
                    "--{} must {}",
                    field.replace('_', "-"),
                    fault.requirement
                )),
            })?;
        let write = |out: &mut dyn Write| {
            writeln!(out, "y,x,variance")?;
            (0..path.y.len()).try_for_each(|t| {
                writeln!(
                    out,
                    "{:?},{:?},{:?}",
                    path.y[t], path.x[t], path.variance[t]
                )
            })
        };
        match &self.output {
            Some(file) => output::save(file, write),
            None => output::print(write),
        }
    }
}
