//! The result of a test.

use crit_values::Outcome;

use super::checks::{self, Decision, Doubt};
use super::effect::{self, FullModel};
use super::likelihood_ratio::LikelihoodRatio;
use super::score::Bootstrap;
use super::{Direction, Effect, Method, Placebo, ScoreOutcome, Trial};
use crate::{Data, Error, Model, Note, Watch, notes};

/// Whether some covariates move volatility.
#[derive(Debug)]
#[non_exhaustive]
pub struct TestResult {
    /// The test that gives the verdict.
    pub method: Method,
    /// The effect that it looked for.
    pub direction: Direction,
    /// The number of observations: the last `n` rows of the data.
    pub n: usize,
    /// The statistic of `method`.
    pub statistic: f64,
    /// Its p-value.
    pub p_value: f64,
    /// Whether it rejects the null of no effect. Read `firm` too.
    pub reject: bool,
    /// Whether no note undermines that decision.
    pub firm: bool,
    /// The size of each tested covariate's effect.
    pub effects: Vec<Effect>,
    /// The model with every covariate. One that lowers the variance has a negative coefficient.
    pub full: Model,
    /// The model with the controls alone.
    pub null: Model,
    /// The paper's test, if it is the method.
    pub lr_lf: Option<Outcome>,
    /// Beside it, the usual test, which takes a strong ARCH effect for granted.
    pub s: Option<Outcome>,
    /// Beside it and without asymmetry, Pedersen and Rahbek's two-step test.
    pub ts: Option<Outcome>,
    /// Beside it and without asymmetry, the test of no ARCH effect and no covariate.
    pub lr_dagger: Option<Outcome>,
    /// The paper's ρ, where `ts` is given and the null fit has an ARCH effect.
    pub rho: Option<f64>,
    /// The score test, as the method or as a second opinion.
    pub score: Option<ScoreOutcome>,
    /// The check of a slow covariate.
    pub placebo: Option<Placebo>,
    /// What a reader should know.
    pub notes: Vec<Note>,
    pub(crate) trial: Trial,
    pub(crate) full_model: FullModel,
    pub(crate) likelihood_ratio: Option<LikelihoodRatio>,
    pub(crate) bootstrap: Option<Bootstrap>,
    pub(crate) doubts: Vec<Doubt>,
    pub(crate) command: Option<String>,
}

impl TestResult {
    pub(super) fn new(trial: Trial, watch: &Watch) -> Result<Self, Error> {
        let request = &trial.request;
        let (mut likelihood_ratio, mut bootstrap) = (None, None);
        let (p_value, p_value_se, critical_value) = if let Some(statistics) = &trial.statistics {
            let task = watch.start("Simulating critical values", 1);
            let test = likelihood_ratio
                .insert(LikelihoodRatio::new(statistics, request)?)
                .tests
                .lr_lf;
            task.step()?;
            (test.p_value, test.p_value_se, Some(test.critical_value))
        } else {
            let drawn = Bootstrap::new(trial.score(), request.bootstraps, request.seed, watch)?;
            let ranking = &bootstrap.insert(drawn).ranking;
            (
                ranking.p_value(),
                ranking.p_value_se(),
                ranking.critical_value(request.alpha),
            )
        };
        let decision = Decision {
            p_value,
            reject: p_value <= request.alpha,
            would_reject: &|statistic| critical_value.is_some_and(|critical| statistic > critical),
        };
        let (findings, full_model) = rayon::join(
            || checks::examine(&trial, &decision, watch),
            || FullModel::new(&trial),
        );
        let (mut findings, full_model) = (findings?, full_model?);
        let bootstrap = bootstrap.or(findings.second_opinion.take());

        findings.extend(checks::borderline(&trial, p_value, p_value_se));
        findings.extend(bootstrap.as_ref().and_then(checks::failed_resamples));
        findings.extend(
            likelihood_ratio
                .iter()
                .flat_map(|tests| tests.notes(request)),
        );
        findings.extend(on_fits(&trial, &full_model));

        let tests = likelihood_ratio.as_ref().map(|run| &run.tests);
        let symmetric = likelihood_ratio.as_ref().filter(|_| !request.asymmetry);
        let (reversals, mu) = (&full_model.reversals, trial.mean.mu);
        let outcome =
            |drawn: &Bootstrap| drawn.outcome(trial.score(), request.alpha, findings.placebo);
        Ok(Self {
            method: trial.method,
            direction: trial.direction,
            n: trial.n(),
            statistic: trial.statistic(),
            p_value,
            reject: decision.reject,
            firm: findings.doubts.is_empty(),
            effects: full_model.effects.clone(),
            full: effect::model(&full_model.fit, reversals, mu),
            null: effect::model(trial.null_fit(), &reversals[trial.tested.len()..], mu),
            lr_lf: tests.map(|tests| tests.lr_lf),
            s: tests.map(|tests| tests.s),
            ts: symmetric.map(|run| run.tests.ts),
            lr_dagger: symmetric.map(|run| run.tests.lr_dagger),
            rho: symmetric.and_then(|run| run.limit.rho()),
            score: bootstrap.as_ref().map(outcome),
            placebo: findings.placebo,
            notes: findings.notes,
            doubts: findings.doubts,
            trial,
            full_model,
            likelihood_ratio,
            bootstrap,
            command: None,
        })
    }

    /// The data that were tested.
    pub fn data(&self) -> &Data {
        &self.trial.data
    }

    /// The conditional variance of each observation, in the model with every covariate.
    pub fn variances(&self) -> Vec<f64> {
        self.full_model.fit.variances()
    }

    /// Records the shell command that ran this test, so that a verdict in doubt can give the one to
    /// run next.
    #[must_use]
    pub fn with_command(self, command: String) -> Self {
        Self {
            command: Some(command),
            ..self
        }
    }
}

fn on_fits(trial: &Trial, full: &FullModel) -> Vec<Note> {
    let (data, null) = (&trial.data, trial.null_fit());
    let name = match data.tested() {
        [x] => &x.name,
        _ => "the tested covariates",
    };
    let mut notes = notes::on_fit(&data.x, &full.fit, &format!("The model with {name}"));
    // Where the covariates gain nothing, the two fits are one.
    if full.fit.parameters().x[..trial.tested.len()]
        .iter()
        .any(|&x| x > 0.0)
    {
        let controls = &data.x[trial.tested.len()..];
        notes.extend(notes::on_fit(
            controls,
            null,
            &format!("The model without {name}"),
        ));
    }
    notes
}
