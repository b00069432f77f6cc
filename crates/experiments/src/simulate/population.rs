//! The kernel and grid that the weak-limit stages share.

use asym_sim::{Local, Population};
use garchx_model::Stream;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use stage_contract::Invalid;

use crate::checks;

/// The paper's step in pi.
pub(crate) const STEP: f64 = 0.01;

/// Where the moments of the limit come from.
#[derive(Debug, Clone, Copy, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(crate) enum KernelChoice {
    /// The exact moments.
    ClosedForm,
    /// Appendix B.1, afresh in each replication: `score_paths` is its N, `moment_paths` its N*.
    Simulated {
        score_paths: usize,
        moment_paths: usize,
    },
}

impl KernelChoice {
    pub(crate) fn validate(self, pi_max: f64, draws: usize) -> Result<(), Invalid> {
        if let Self::Simulated {
            score_paths,
            moment_paths,
        } = self
        {
            checks::within(
                "kernel/simulated/score_paths",
                score_paths,
                100..=100_000_000,
            )?;
            checks::within(
                "kernel/simulated/moment_paths",
                moment_paths,
                100..=100_000_000,
            )?;
        }
        on_grid("pi_max", pi_max, 0.99)?;
        checks::within("draws", draws, 100..=200_000)
    }

    pub(crate) fn population(
        self,
        pi_max: f64,
        phi: f64,
        kappa: f64,
        stream: Stream,
    ) -> Population {
        let grid: Vec<f64> = (0..=position(pi_max))
            .map(|i| i as f64 / STEP.recip())
            .collect();
        match self {
            Self::ClosedForm => Population::closed_form(&grid, phi, kappa),
            Self::Simulated {
                score_paths,
                moment_paths,
            } => Population::simulated(
                &grid,
                phi,
                kappa,
                score_paths,
                moment_paths,
                stream.named("kernel"),
            ),
        }
    }
}

fn position(pi: f64) -> usize {
    (pi / STEP).round() as usize
}

pub(crate) fn local(pi0: f64, b: Vec<f64>) -> Local {
    Local {
        garch: position(pi0),
        b,
    }
}

pub(crate) fn on_grid(place: &str, pi: f64, largest: f64) -> Result<(), Invalid> {
    checks::within(place, pi, 0.0..=largest)?;
    if (position(pi) as f64 * STEP - pi).abs() < 1e-9 {
        return Ok(());
    }
    Err(checks::invalid(
        place,
        format!("{pi} is not on the grid; give a multiple of {STEP}"),
    ))
}
