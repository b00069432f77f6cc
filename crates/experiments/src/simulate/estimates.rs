//! Fits the model to simulated samples.

use garchx_model::{Likelihood, Specification, Stream};
use qml_opt::{Covariance, Statistics};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use stage_contract::{Cell, Invalid};

use crate::checks;
use crate::design::{self, Design};

pub(crate) const MODULE: &str = module_path!();

/// The columns of estimates. An unidentified `garch` is NaN.
pub(crate) const PARAMETERS: [&str; 5] = ["omega", "zeta", "arch", "garch", "x"];

/// The estimates and statistics of the symmetric model on samples from each design.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Estimates {
    /// The designs.
    pub(crate) designs: Vec<Design>,
    /// Samples per design.
    pub(crate) replications: u64,
    /// The bound on pi.
    pub(crate) pi_max: f64,
    /// Whether to keep sandwich standard errors too.
    #[serde(default)]
    pub(crate) standard_errors: bool,
}

impl Estimates {
    pub(crate) fn validate(&self) -> Result<(), Invalid> {
        design::validate(&self.designs)?;
        checks::within("replications", self.replications, 1..=checks::MAX_ROWS)?;
        checks::within("pi_max", self.pi_max, 0.0..=qml_opt::LARGEST_PI_MAX)
    }

    pub(crate) fn cells(&self) -> Vec<Box<dyn Cell + '_>> {
        design::expand(&self.designs)
            .into_iter()
            .map(|design| {
                Box::new(Fits {
                    stage: self,
                    design,
                }) as _
            })
            .collect()
    }
}

struct Fits<'a> {
    stage: &'a Estimates,
    design: Design,
}

impl Fits<'_> {
    fn row(&self, stream: Stream) -> Option<Vec<f64>> {
        let model = Likelihood::new(
            &self.design.path(stream)?.sample().ok()?,
            Specification::default(),
        )
        .ok()?;
        let statistics = Statistics::new(&model, self.stage.pi_max).ok()?;
        let (full, fitted) = (&statistics.full, statistics.full.parameters());
        let mut row = vec![
            f64::from(!statistics.converged()),
            statistics.lr_dagger,
            statistics.lr,
        ];
        row.extend([
            fitted.omega(),
            fitted.zeta,
            fitted.arch,
            fitted.garch.unwrap_or(f64::NAN),
            fitted.x[0],
        ]);
        if self.stage.standard_errors {
            let errors = full.standard_errors(Covariance::Sandwich);
            let errors = [
                errors.omega,
                errors.zeta,
                errors.arch,
                errors.garch,
                errors.x[0],
            ];
            row.extend(errors.map(|error| error.value().unwrap_or(f64::NAN)));
        }
        Some(row)
    }
}

impl Cell for Fits<'_> {
    fn name(&self) -> String {
        self.design.name.clone()
    }

    fn key(&self) -> Value {
        json!({"design": self.design.key(), "pi_max": self.stage.pi_max})
    }

    fn replications(&self) -> u64 {
        self.stage.replications
    }

    fn chunk_size(&self) -> u64 {
        if self.design.n <= 2_000 { 2_500 } else { 500 }
    }

    fn columns(&self) -> Vec<String> {
        let errors = PARAMETERS
            .iter()
            .filter(|_| self.stage.standard_errors)
            .map(|name| format!("se_{name}"));
        ["failed", "lr_dagger", "lr"]
            .into_iter()
            .chain(PARAMETERS)
            .map(String::from)
            .chain(errors)
            .collect()
    }

    fn run(&self, seed: u64, replication: u64) -> Vec<f64> {
        self.row(self.design.stream(seed, replication))
            .unwrap_or_else(|| design::failed_row(self.columns().len()))
    }

    fn sample(&self, seed: u64, replication: u64) -> Option<Vec<(String, Vec<f64>)>> {
        self.design.series(seed, replication)
    }
}
