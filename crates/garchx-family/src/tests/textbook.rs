//! The models as their definitions read, in the user's units, with nothing shared with the fits.

use std::f64::consts::PI;

use garchx_model::{Start, Stream};
use libm::{exp, lgamma, log, pow};

use super::{combinations, rescaled, sample, truth};
use crate::Parameter::{Ar, Arch, Asymmetry, Garch, MeanX, Mu, Omega, Power, Shape, X};
use crate::{Errors, Fitter, Lagged, Model, Observations, Parameter, Variance};

pub(super) fn log_density(errors: Errors, z: f64, df: f64, skew: f64) -> f64 {
    match errors.name() {
        "gaussian" => -(log(2.0 * PI) + z * z) / 2.0,
        "ged" => {
            let lambda = (pow(2.0, -2.0 / df) * exp(lgamma(1.0 / df) - lgamma(3.0 / df))).sqrt();
            log(df / lambda)
                - pow((z / lambda).abs(), df) / 2.0
                - (1.0 + 1.0 / df) * log(2.0)
                - lgamma(1.0 / df)
        }
        // Student's t is Hansen's with no skew.
        _ => {
            let c = exp(lgamma((df + 1.0) / 2.0) - lgamma(df / 2.0)) / (PI * (df - 2.0)).sqrt();
            let a = 4.0 * skew * c * (df - 2.0) / (df - 1.0);
            let b = (1.0 + 3.0 * skew * skew - a * a).sqrt();
            let side = if z < -a / b { 1.0 - skew } else { 1.0 + skew };
            log(b * c) - (df + 1.0) / 2.0 * libm::log1p(((b * z + a) / side).powi(2) / (df - 2.0))
        }
    }
}

fn mean_entering(x: &Lagged, first: usize) -> f64 {
    garchx_numeric::mean(&x.values[first.saturating_sub(x.lag)..x.values.len() - x.lag])
}

/// Each observation's log-likelihood, and the variance of the row after the last.
pub(super) fn run(
    model: &Model,
    data: &Observations,
    at: &dyn Fn(Parameter) -> f64,
) -> (Vec<f64>, f64) {
    let first = model.first_row(data);
    let top = first - usize::from(model.start == Start::Zeta);
    let residual = |t: usize| {
        let own: f64 = (0..model.ar).map(|i| at(Ar(i)) * data.y[t - 1 - i]).sum();
        let others: f64 = data
            .mean_x
            .iter()
            .enumerate()
            .map(|(i, w)| at(MeanX(i)) * w.values[t - w.lag])
            .sum();
        data.y[t] - at(Mu) - own - others
    };
    let e: Vec<f64> = (top..data.y.len()).map(residual).collect();
    let average = |f: &dyn Fn(f64) -> f64| e.iter().map(|&e| f(e)).sum::<f64>() / e.len() as f64;
    let news = |j: usize, e: f64, state: f64| match model.variance {
        Variance::Garch => (at(Arch(j)) + at(Asymmetry(j)) * f64::from(e < 0.0)) * e * e,
        Variance::Egarch => {
            at(Arch(j)) * (e.abs() / exp(state / 2.0) - (2.0 / PI).sqrt())
                + at(Asymmetry(j)) * e / exp(state / 2.0)
        }
        Variance::Aparch => at(Arch(j)) * pow(e.abs() - at(Asymmetry(j)) * e, at(Power)),
    };
    let square = average(&|e| e * e);
    let resting = |i: usize| match model.variance {
        Variance::Egarch => at(X(i)) * mean_entering(&data.x[i], first),
        _ => 0.0,
    };
    let resting = at(Omega) + (0..data.x.len()).map(resting).sum::<f64>();
    let zeta = resting / (1.0 - (0..model.garch_lags).map(|j| at(Garch(j))).sum::<f64>());
    let before = |j: usize| match (model.start, model.variance) {
        (Start::Zeta, _) => at(Garch(j)) * zeta,
        (_, Variance::Garch) => (at(Arch(j)) + at(Asymmetry(j)) / 2.0 + at(Garch(j))) * square,
        (_, Variance::Egarch) => at(Garch(j)) * log(square),
        (_, Variance::Aparch) => {
            average(&|e| news(j, e, 0.0)) + at(Garch(j)) * pow(square, at(Power) / 2.0)
        }
    };
    let mut states: Vec<f64> = Vec::new();
    for t in 0..=e.len() {
        let mut state = if top + t < first { resting } else { at(Omega) };
        for (i, x) in data.x.iter().enumerate().filter(|_| top + t >= first) {
            let mean = mean_entering(x, first);
            state += at(X(i))
                * (top + t)
                    .checked_sub(x.lag)
                    .map_or(mean, |row| x.values[row]);
        }
        for j in 0..model.arch_lags.max(model.garch_lags) {
            state += t.checked_sub(j + 1).map_or_else(
                || before(j),
                |s| news(j, e[s], states[s]) + at(Garch(j)) * states[s],
            );
        }
        states.push(state);
    }
    let variance = |t: usize| match model.variance {
        Variance::Garch => states[t],
        Variance::Egarch => exp(states[t]),
        Variance::Aparch => pow(states[t], 2.0 / at(Power)),
    };
    let term = |t: usize| {
        log_density(
            model.errors,
            e[t] / variance(t).sqrt(),
            at(Shape(0)),
            at(Shape(1)),
        ) - log(variance(t)) / 2.0
    };
    (
        (first - top..e.len()).map(term).collect(),
        variance(e.len()),
    )
}

#[test]
fn fits_have_the_textbook_likelihood_and_next_variance() {
    for (case, mut model) in combinations().into_iter().enumerate().skip(2).step_by(3) {
        // The longer sets of lags have hundreds of nested models, and add nothing here.
        model.arch_lags = model.arch_lags.min(2);
        model.garch_lags = model
            .garch_lags
            .min(3 - model.arch_lags + usize::from(model.errors == Errors::Gaussian));
        let mut generator = Stream::new(2).numbered(case as u64).generator();
        let data = sample(
            &model,
            &truth(&model, 0.15, 0.7, 0.1),
            400,
            [1, model.ar / 2],
            &mut generator,
        );
        let data = rescaled(&data, 0.01, 30.0);
        let fit = Fitter::new(model).fit(&data).unwrap();
        let at = |parameter| {
            fit.estimates
                .iter()
                .find(|e| e.parameter == parameter)
                .and_then(|e| e.value)
                .unwrap_or(0.0)
        };
        let mu = fit.estimates.iter().find(|e| e.parameter == Mu);
        let mu_error = mu.and_then(|mu| mu.standard_error.value());
        assert!(mu_error.is_none_or(|error| error > 1e-4), "{model:?}");
        // Under a power below 1, the rounding error in a residual of zero has a visible effect.
        if model.variance == Variance::Aparch
            && at(Power) < 1.0
            && fit.residuals.iter().any(|e| e.abs() < 1e-11)
        {
            continue;
        }
        let (terms, next) = run(&model, &data, &at);
        // The textbook's two log-gammas lose digits as the degrees of freedom grow.
        let slack = 1e-7 + 1e-11 * at(Shape(0));
        assert!(
            (terms.iter().sum::<f64>() - fit.log_likelihood).abs() < slack,
            "{model:?}"
        );

        let memory = fit.process.memory_after(&fit.residuals, &fit.variances);
        let state = fit.process.state(&memory, &data.x[0].values[399..]);
        assert!(
            (fit.process.variance(state) / next - 1.0).abs() < 1e-7,
            "{model:?}"
        );
    }
}
