//! Draws the weak limits of the estimator and the statistics.

use garchx_model::Stream;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use stage_contract::{Cell, Invalid};

use crate::checks;
use crate::simulate::population::{self, KernelChoice};

pub(crate) const MODULE: &str = module_path!();

/// The name of the stage's only cell, whose points share their kernel and draws.
pub(crate) const CELL: &str = "limit";

/// Draws of the weak limit, in the paper's design with zeta = 1.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct WeakLimit {
    /// Where the moments come from.
    kernel: KernelChoice,
    /// The autoregressive coefficient of x.
    phi: f64,
    /// The correlation of its shocks with the innovations.
    kappa: f64,
    /// The bound on pi.
    pub(crate) pi_max: f64,
    /// The true parameters.
    pub(crate) points: Vec<Point>,
    /// Draws per replication (J).
    draws: usize,
    /// Independent repetitions, kernel included.
    pub(crate) replications: u64,
}

/// A true parameter near beta = 0.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Point {
    /// The limit of sqrt(n) beta1.
    pub(crate) b1: f64,
    /// The limit of sqrt(n) beta2.
    #[serde(default)]
    b2: f64,
    /// The true pi.
    pi0: f64,
}

impl WeakLimit {
    pub(crate) fn validate(&self) -> Result<(), Invalid> {
        self.kernel.validate(self.pi_max, self.draws)?;
        checks::within("phi", self.phi, -0.999..=0.999)?;
        checks::within("kappa", self.kappa, -1.0..=1.0)?;
        checks::within(
            "replications",
            self.replications,
            2..=checks::MAX_ROWS / self.draws as u64,
        )?;
        checks::count("points", self.points.len(), 12)?;
        self.points.iter().enumerate().try_for_each(|(i, point)| {
            checks::within(&format!("points/{i}/b1"), point.b1, 0.0..=1e4)?;
            checks::within(&format!("points/{i}/b2"), point.b2, 0.0..=1e4)?;
            population::on_grid(&format!("points/{i}/pi0"), point.pi0, self.pi_max)
        })
    }
}

impl Cell for &WeakLimit {
    fn name(&self) -> String {
        CELL.into()
    }

    fn key(&self) -> Value {
        let WeakLimit {
            kernel,
            phi,
            kappa,
            pi_max,
            points,
            draws,
            replications: _,
        } = self;
        json!({"kernel": kernel, "phi": phi, "kappa": kappa, "pi_max": pi_max, "points": points, "draws": draws})
    }

    fn replications(&self) -> u64 {
        self.replications
    }

    fn chunk_size(&self) -> u64 {
        1
    }

    /// Each point's columns end in its number, from 1. An unidentified `garch` is NaN.
    fn columns(&self) -> Vec<String> {
        let of = |point| {
            ["arch", "x", "zeta", "garch", "lr_dagger", "lr"].map(|name| format!("{name}_{point}"))
        };
        (1..=self.points.len()).flat_map(of).collect()
    }

    fn run(&self, seed: u64, replication: u64) -> Vec<f64> {
        let stream = Stream::new(seed)
            .named(&json!(["weak_limit", self.phi, self.kappa]).to_string())
            .numbered(replication);
        let population = self
            .kernel
            .population(self.pi_max, self.phi, self.kappa, stream);
        let draws = |point: &Point| {
            population.estimates(
                &population::local(point.pi0, vec![point.b1, point.b2]),
                self.draws,
                stream,
            )
        };
        let points: Vec<_> = self.points.iter().map(draws).collect();
        let in_rows =
            (0..self.draws).flat_map(|draw| points.iter().map(move |estimates| estimates[draw]));
        in_rows
            .flat_map(|e| {
                [
                    e.beta[0],
                    e.beta[1],
                    e.zeta,
                    e.garch.unwrap_or(f64::NAN),
                    e.lr_dagger,
                    e.lr,
                ]
            })
            .collect()
    }
}
