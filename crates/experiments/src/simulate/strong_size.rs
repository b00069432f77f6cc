//! Asymptotic null rejection probabilities under strong identification with pi near zero.

use asym_sim::size::strong_rejection;
use asym_sim::{Mixture, StrongLimit};
use garchx_model::{Covariate, Process, Stream};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use stage_contract::{Cell, Invalid};

use crate::checks;

pub(crate) const MODULE: &str = module_path!();

/// The second term of Proposition 1 at every combination of `arch`, `kappa` and `p`.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct StrongSize {
    /// Values of beta1.
    arch: Vec<f64>,
    /// Correlations of the covariate's shocks with the innovations.
    kappa: Vec<f64>,
    /// The autoregressive coefficient of x.
    phi: f64,
    /// Limits of sqrt(n) beta1 pi.
    pub(crate) p: Vec<f64>,
    /// The level.
    pub(crate) alpha: f64,
    /// Independent paths per replication for J (N* in Appendix B.2).
    pub(crate) paths: usize,
    /// Periods of each path after its burn-in; Appendix B.2 takes one.
    pub(crate) periods: usize,
    /// Draws of the limit per replication, where no closed form applies.
    draws: usize,
    /// Independent repetitions. Their spread gives the standard errors.
    pub(crate) replications: u64,
    /// Stages that differ in this have independent draws.
    #[serde(default)]
    pub(crate) stream: u64,
}

impl StrongSize {
    pub(crate) fn validate(&self) -> Result<(), Invalid> {
        // Beyond this the returns have no fourth moment, which the paper assumes.
        checks::each_within("arch", &self.arch, 50, 1e-6..=0.577)?;
        checks::each_within("kappa", &self.kappa, 50, -0.9999..=0.9999)?;
        checks::within("phi", self.phi, -0.999..=0.999)?;
        checks::each_within("p", &self.p, 50, 0.0..=1e4)?;
        checks::alpha(self.alpha)?;
        checks::within("periods", self.periods, 1..=5_000_000)?;
        checks::within(
            "paths",
            self.paths,
            100_usize.div_ceil(self.periods)..=100_000_000,
        )?;
        checks::within("draws", self.draws, 100..=1_000_000)?;
        checks::within(
            "replications",
            self.replications,
            2..=checks::MAX_ROWS / self.p.len() as u64,
        )
    }

    pub(crate) fn designs(&self) -> Vec<Strong<'_>> {
        self.arch
            .iter()
            .flat_map(|&arch| {
                self.kappa.iter().map(move |&kappa| Strong {
                    stage: self,
                    arch,
                    kappa,
                })
            })
            .collect()
    }
}

pub(crate) struct Strong<'a> {
    stage: &'a StrongSize,
    pub(crate) arch: f64,
    pub(crate) kappa: f64,
}

impl Cell for Strong<'_> {
    fn name(&self) -> String {
        format!("arch{}_kappa{}", self.arch, self.kappa)
    }

    fn key(&self) -> Value {
        let StrongSize {
            phi,
            p,
            alpha,
            paths,
            periods,
            draws,
            stream,
            arch: _,
            kappa: _,
            replications: _,
        } = self.stage;
        json!({
            "arch": self.arch, "kappa": self.kappa, "phi": phi, "p": p, "alpha": alpha,
            "paths": paths, "periods": periods, "draws": draws, "stream": stream,
        })
    }

    fn replications(&self) -> u64 {
        self.stage.replications
    }

    fn chunk_size(&self) -> u64 {
        5
    }

    /// TS and S coincide here. `lr_lf` is an upper bound: it leaves out the weak critical value.
    fn columns(&self) -> Vec<String> {
        ["p", "rho", "s", "lr_lf"].map(String::from).to_vec()
    }

    fn run(&self, seed: u64, replication: u64) -> Vec<f64> {
        let StrongSize {
            phi,
            alpha,
            paths,
            periods,
            draws,
            stream,
            ..
        } = *self.stage;
        let name = json!(["strong_size", self.arch, self.kappa, phi, stream]).to_string();
        let stream = Stream::new(seed).named(&name).numbered(replication);
        let mut process = Process::default();
        process.arch = self.arch;
        process.garch = 0.0;
        process.covariate = Covariate::Ar1 {
            phi,
            kappa: self.kappa,
        };
        let limit = StrongLimit::simulated(&process, paths, periods, stream)
            .expect("the stage was validated");
        let mixture = limit.mixture();
        let row = |&p: &f64| {
            let lr = limit.draws(
                [f64::INFINITY, 0.0],
                p,
                draws,
                &mut stream.named("limit").generator(),
            );
            let rate = |law: Mixture| {
                let critical_value = law.critical_value(alpha);
                lr.iter().filter(|draw| draw.lr > critical_value).count() as f64 / draws as f64
            };
            let s = if p == 0.0 && mixture.rho >= 0.0 {
                strong_rejection(mixture, alpha)
            } else {
                rate(Mixture::INTERIOR)
            };
            [p, mixture.rho, s, rate(mixture)]
        };
        self.stage.p.iter().flat_map(row).collect()
    }
}
