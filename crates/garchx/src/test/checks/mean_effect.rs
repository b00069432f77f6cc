//! `mean_effect`: a covariate or the returns' own past predicts their mean.
//!
//! A mean `m[t]` adds `m[t]²` to each squared return, which can pass for an effect on the variance.

use std::sync::Arc;

use garchx_numeric::mean;
use garchx_render::option;

use super::{Decision, Finding, Setting};
use crate::data::{Series, is_dummy};
use crate::notes::note;
use crate::test::Trial;

/// By chance 0.1% of statistics are larger, which leaves room for several covariates.
const CLEAR_T: f64 = 3.29;

pub(super) fn check(trial: &Trial, decision: &Decision) -> Option<Finding> {
    let data = &trial.data;
    let predicts = |values: &[f64], lag| predicts(trial.residuals(), trial.lagged(values, lag));
    let is_removed = |x: &Series| {
        data.mean_x
            .iter()
            .any(|w| w.lag == x.lag && w.values == x.values)
    };
    let covariates: Vec<&Series> = data
        .tested()
        .iter()
        .filter(|x| !is_removed(x) && predicts(&x.values, x.lag))
        .collect();
    let own_past = trial.request.ar == 0 && predicts(&data.y, 1);
    if covariates.is_empty() && !own_past {
        return None;
    }

    let (mut names, mut options, mut remedy) = (Vec::new(), Vec::new(), Vec::new());
    let mut request = trial.request.clone();
    if own_past {
        request.ar = 1;
        names.push("its own past");
        options.push(option("ar").is(1).to_string());
        remedy.push(Setting::one("ar", 1));
    }
    let mut wider = (**data).clone();
    // A column's lag is 1 unless it is given, and that of a dummy made from dates is 0.
    let needs_lag = |x: &Series| x.lag != 1 || is_dummy(&x.values);
    for &x in &covariates {
        names.push(&x.name);
        let lag = needs_lag(x).then(|| format!(" with {}", option("mean-x-lag").is(x.lag)));
        options.push(format!(
            "{}{}",
            option("mean-x").is(&x.column),
            lag.unwrap_or_default()
        ));
        wider.mean_x.push(x.clone());
    }
    if !covariates.is_empty() {
        let all = &wider.mean_x;
        remedy.push(Setting::To(
            "mean-x",
            all.iter().map(|w| w.column.clone()).collect(),
        ));
        if all.iter().any(needs_lag) {
            remedy.push(Setting::To(
                "mean-x-lag",
                all.iter().map(|w| w.lag.to_string()).collect(),
            ));
        }
    }

    // The null law hardly depends on the mean, so the same critical value serves.
    let retrial = Trial::new(Arc::new(wider), &request, None);
    let stands = retrial
        .is_ok_and(|retrial| (decision.would_reject)(retrial.statistic()) == decision.reject);
    let (names, options) = (names.join(" and "), options.join(" and "));
    let outcome = if stands {
        "leaves the decision as it is"
    } else {
        "changes the decision"
    };
    let note = note(
        "mean_effect",
        format_args!(
            "The mean of {} is clearly predicted by {names}, which can pass for an effect on the variance. Removing that mean, with {options}, {outcome}.",
            data.name
        ),
    );
    Some(if stands {
        note.into()
    } else {
        Finding::doubt(
            note,
            format!(
                "the result reflects the mean of {}, which {names} can predict",
                data.name
            ),
            remedy,
        )
    })
}

/// Whether `sum(w e) / sqrt(sum(w² e²))` is clear, for centred `w` and `e`. Normalised by its own
/// terms, it needs no constant variance and has thinner tails than a normal, even for rare events.
fn predicts(residuals: &[f64], predictor: &[f64]) -> bool {
    let unit = |values: &[f64]| {
        let centre = mean(values);
        (
            centre,
            values
                .iter()
                .map(|value| (value - centre).abs())
                .fold(0.0, f64::max),
        )
    };
    let ((e_centre, e_scale), (w_centre, w_scale)) = (unit(residuals), unit(predictor));
    let products = std::iter::zip(residuals, predictor)
        .map(|(e, w)| (e - e_centre) / e_scale * (w - w_centre) / w_scale);
    let (sum, squares) = products.fold((0.0, 0.0), |(sum, squares), term: f64| {
        (sum + term, squares + term * term)
    });
    sum.abs() > CLEAR_T * f64::sqrt(squares)
}
