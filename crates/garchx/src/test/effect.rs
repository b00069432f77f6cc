//! How large each tested covariate's effect is.

use std::sync::Arc;

use garchx_numeric::{dot, mean};
use qml_opt::Fit;
use score_test::{Direction, Rows, ScoreTest};
use serde::Serialize;

use super::Trial;
use crate::data::is_dummy;
use crate::{Error, Model};

/// One tested covariate's effect.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Effect {
    /// The covariate.
    pub name: String,
    /// Its score, which is about standard normal if it has no effect.
    pub z: Option<f64>,
    /// The size of its effect.
    #[serde(flatten)]
    pub size: Size,
}

/// The size of an effect, as a share: 0.25 is 25%.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[serde(tag = "measure", content = "size", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Size {
    /// The share of the average fitted variance that the covariate's own terms make up.
    Share(f64),
    /// For a covariate that lowers the variance: the standard deviation of its terms, over the
    /// average fitted variance.
    Swing(f64),
    /// For a dummy: how much larger the residuals' root mean square is where it is 1 than where it
    /// is 0. No model enters, so this does not allow for other covariates.
    Volatility(f64),
}

/// The model with every covariate.
#[derive(Debug)]
pub(crate) struct FullModel {
    pub(crate) fit: Fit,
    /// For each covariate of the data that enters as its largest value less itself, that value.
    pub(crate) reversals: Vec<Option<f64>>,
    pub(crate) effects: Vec<Effect>,
    /// That of the weekday or month that each tested set of dummies leaves out.
    pub(crate) bases: Vec<Effect>,
}

impl FullModel {
    /// The effects that a report shows: those of the tested covariates, and then of their bases.
    pub(crate) fn shown_effects(&self) -> impl Iterator<Item = &Effect> {
        self.effects.iter().chain(&self.bases)
    }

    pub(super) fn new(trial: &Trial) -> Result<Self, Error> {
        let (fit, reversed) = match &trial.statistics {
            Some(statistics) => (statistics.full.clone(), vec![false]),
            None => oriented_fit(trial)?,
        };
        let largest = |index: usize| {
            let x = &trial.data.x[index];
            let values = trial.lagged(&x.values, x.lag).iter().copied();
            values.map(x.transformer()).fold(0.0, f64::max)
        };
        let reversals = (0..reversed.len())
            .map(|i| reversed[i].then(|| largest(i)))
            .collect();
        let (parameters, variance) = (fit.parameters(), mean(&fit.variances()));
        let effect = |(index, u): (usize, &Vec<f64>)| {
            // What the covariate adds to h[t] is its coefficient times B[t] = u[t] + garch B[t-1].
            let filter = |u: &mut dyn Iterator<Item = f64>| -> Vec<f64> {
                let garch = parameters.garch.unwrap_or(0.0);
                let step = |sum: &mut f64, u: f64| {
                    *sum = parameters.x[index] * u / variance + garch * *sum;
                    Some(*sum)
                };
                u.scan(0.0, step).collect()
            };
            let size = if is_dummy(u) {
                Size::Volatility(volatility_ratio(trial.residuals(), u) - 1.0)
            } else if reversed[index] {
                let centre = mean(u);
                let terms = filter(&mut u.iter().map(|u| u - centre));
                Size::Swing((dot(&terms, &terms) / terms.len() as f64).sqrt())
            } else {
                Size::Share(mean(&filter(&mut u.iter().copied())))
            };
            Effect {
                name: trial.data.x[index].name.clone(),
                z: trial.score.as_ref().map(|test| test.scores().z[index]),
                size,
            }
        };
        Ok(Self {
            effects: trial.tested.iter().enumerate().map(effect).collect(),
            bases: bases(trial),
            fit,
            reversals,
        })
    }
}

/// A set leaves out its calmest season, which may be the only one that differs from the rest.
fn bases(trial: &Trial) -> Vec<Effect> {
    let members = || trial.data.tested().iter().zip(&trial.tested);
    let mut names: Vec<&String> = members().filter_map(|(x, _)| x.base.as_ref()).collect();
    names.dedup();
    let effect = |name: &String| {
        let mut dummy = vec![1.0; trial.n()];
        for (_, others) in members().filter(|(x, _)| x.base.as_ref() == Some(name)) {
            dummy
                .iter_mut()
                .zip(others)
                .for_each(|(d, other)| *d -= other);
        }
        let size = Size::Volatility(volatility_ratio(trial.residuals(), &dummy) - 1.0);
        let null = Arc::clone(trial.score.as_ref()?.null());
        let test = ScoreTest::new(null, &[dummy], Direction::Either).ok()?;
        Some(Effect {
            name: name.clone(),
            z: Some(test.scores().z[0]),
            size,
        })
    };
    names.into_iter().filter_map(effect).collect()
}

/// Fits the model in which each tested covariate moves the variance the way that the scores point.
fn oriented_fit(trial: &Trial) -> Result<(Fit, Vec<bool>), Error> {
    let (null, scores) = (trial.score().null(), trial.score().scores());
    let z = &scores.z;
    let mut rows: Rows = null.rows().clone();
    rows.covariates.splice(..0, trial.tested.iter().cloned());
    // R⁻¹z has the sign of each effect given the others.
    let partial = scores
        .correlation
        .positive_inverse()
        .map(|inverse| inverse.times(z));
    let mut reversed: Vec<bool> = partial
        .as_ref()
        .unwrap_or(z)
        .iter()
        .map(|&z| z < 0.0)
        .collect();
    (0..z.len())
        .filter(|&i| reversed[i])
        .for_each(|i| rows.reverse(i));
    reversed.extend(null.reversed());
    let fit = rows
        .likelihood(trial.request.asymmetry)
        .map_err(Into::into)
        .and_then(|model| Fit::new(&model, trial.request.pi_max));
    Ok((fit.map_err(|error| trial.data.explain(error))?, reversed))
}

fn volatility_ratio(residuals: &[f64], dummy: &[f64]) -> f64 {
    let mean_square = |value: f64| {
        let marked = residuals.iter().zip(dummy).filter(|&(_, &d)| d == value);
        mean(&marked.map(|(e, _)| e * e).collect::<Vec<_>>())
    };
    (mean_square(1.0) / mean_square(0.0)).sqrt()
}

/// A fit in the user's terms, with a coefficient for each of `reversals`.
///
/// A term `b (largest - u)` is `-b u`, with `b largest` added to the intercept.
pub(super) fn model(fit: &Fit, reversals: &[Option<f64>], mu: f64) -> Model {
    let mut model = Model::new(fit);
    let parameters = &mut model.parameters;
    parameters.mu = mu;
    for (coefficient, largest) in parameters.x.iter_mut().zip(reversals) {
        if let Some(largest) = largest.filter(|_| *coefficient > 0.0) {
            parameters.zeta += *coefficient * largest / (1.0 - parameters.garch.unwrap_or(0.0));
            *coefficient = -*coefficient;
        }
    }
    model
}
