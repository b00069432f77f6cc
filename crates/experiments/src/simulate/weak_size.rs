//! Asymptotic null rejection probabilities under weak identification.

use asym_sim::size::{critical_rank, order_statistic, weak_rejection};
use asym_sim::{Execution, Local, Mixture, Population, WeakLimit};
use crit_values::{Grid, largest_quantile};
use garchx_model::Stream;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use stage_contract::{Cell, Invalid};

use crate::checks;
use crate::simulate::population::{self, KernelChoice};

pub(crate) const MODULE: &str = module_path!();

/// The first term of Proposition 1 at every combination of `phi`, `kappa`, `b1` and `pi0`.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct WeakSize {
    /// Where the moments come from.
    kernel: KernelChoice,
    /// Autoregressive coefficients of x.
    phi: Vec<f64>,
    /// Correlations of its shocks with the innovations.
    kappa: Vec<f64>,
    /// Limits of sqrt(n) beta1.
    b1: Vec<f64>,
    /// True values of pi.
    pi0: Vec<f64>,
    /// The bound on pi.
    pi_max: f64,
    /// The level.
    pub(crate) alpha: f64,
    /// Draws per replication (J).
    pub(crate) draws: usize,
    /// Independent repetitions, kernel included. Their spread gives the standard errors.
    pub(crate) replications: u64,
    /// Stages that differ in this have independent draws.
    #[serde(default)]
    pub(crate) stream: u64,
}

impl WeakSize {
    pub(crate) fn validate(&self) -> Result<(), Invalid> {
        self.kernel.validate(self.pi_max, self.draws)?;
        checks::each_within("phi", &self.phi, 50, -0.999..=0.999)?;
        checks::each_within("kappa", &self.kappa, 50, -1.0..=1.0)?;
        checks::each_within("b1", &self.b1, 50, 0.0..=1e4)?;
        checks::each_within("pi0", &self.pi0, 100, 0.0..=self.pi_max)?;
        self.pi0
            .iter()
            .enumerate()
            .try_for_each(|(i, &pi0)| population::on_grid(&format!("pi0/{i}"), pi0, self.pi_max))?;
        checks::alpha(self.alpha)?;
        checks::within(
            "draws",
            self.draws,
            (1.0 / self.alpha).ceil() as usize..=usize::MAX,
        )?;
        checks::within(
            "replications",
            self.replications,
            2..=checks::MAX_ROWS / self.points().len() as u64,
        )
    }

    /// The (b1, pi0) of each row of a replication.
    pub(crate) fn points(&self) -> Vec<(f64, f64)> {
        self.b1
            .iter()
            .flat_map(|&b1| self.pi0.iter().map(move |&pi0| (b1, pi0)))
            .collect()
    }

    pub(crate) fn covariates(&self) -> Vec<Covariate<'_>> {
        self.phi
            .iter()
            .flat_map(|&phi| {
                self.kappa.iter().map(move |&kappa| Covariate {
                    stage: self,
                    phi,
                    kappa,
                })
            })
            .collect()
    }
}

pub(crate) struct Covariate<'a> {
    stage: &'a WeakSize,
    pub(crate) phi: f64,
    pub(crate) kappa: f64,
}

impl Covariate<'_> {
    /// What the critical value of LR-LF is at least, in the limit: on the test's own coarse grids
    /// and from draws of its own, so that a least favourable point off those grids would show.
    fn least_favourable(&self, floor: f64, stream: Stream) -> f64 {
        let WeakSize {
            pi_max,
            alpha,
            draws,
            ..
        } = *self.stage;
        let kernel =
            Population::closed_form(&Grid::Default.garch(pi_max), self.phi, self.kappa).kernel();
        let limit = WeakLimit::new(&kernel, draws, stream, Execution::default());
        let mut points = Grid::Default.points(pi_max, usize::MAX, false);
        points.push(Local::ORIGIN);
        largest_quantile(&limit, &points, critical_rank(draws, alpha), floor)
            .map_or(floor, |(value, _)| value)
    }
}

impl Cell for Covariate<'_> {
    fn name(&self) -> String {
        format!("phi{}_kappa{}", self.phi, self.kappa)
    }

    fn key(&self) -> Value {
        let WeakSize {
            kernel,
            b1,
            pi0,
            pi_max,
            alpha,
            draws,
            stream,
            phi: _,
            kappa: _,
            replications: _,
        } = self.stage;
        json!({
            "kernel": kernel, "phi": self.phi, "kappa": self.kappa, "b1": b1, "pi0": pi0,
            "pi_max": pi_max, "alpha": alpha, "draws": draws, "stream": stream,
        })
    }

    fn replications(&self) -> u64 {
        self.stage.replications
    }

    fn chunk_size(&self) -> u64 {
        2
    }

    fn columns(&self) -> Vec<String> {
        ["b1", "pi0", "s", "ts", "lr_lf"].map(String::from).to_vec()
    }

    fn run(&self, seed: u64, replication: u64) -> Vec<f64> {
        let WeakSize {
            kernel,
            pi_max,
            alpha,
            draws,
            stream,
            ..
        } = *self.stage;
        let stream = Stream::new(seed)
            .named(&json!(["weak_size", self.phi, self.kappa, stream]).to_string())
            .numbered(replication);
        let usual = Mixture::INTERIOR.critical_value(alpha);
        let least_favourable = self.least_favourable(usual, stream.named("critical value"));
        let kernel = kernel
            .population(pi_max, self.phi, self.kappa, stream)
            .kernel();
        let limit = WeakLimit::new(&kernel, draws, stream, Execution::default());
        let first_step = order_statistic(
            &limit.statistics(&Local::ORIGIN).lr_dagger,
            critical_rank(draws, alpha),
        );
        let row = |(b1, pi0)| {
            let statistics = limit.statistics(&population::local(pi0, vec![b1]));
            let rate = |first_step, critical_value| {
                weak_rejection(&statistics, first_step, critical_value)
            };
            [
                b1,
                pi0,
                rate(-1.0, usual),
                rate(first_step, usual),
                rate(-1.0, least_favourable),
            ]
        };
        self.stage.points().into_iter().flat_map(row).collect()
    }
}
