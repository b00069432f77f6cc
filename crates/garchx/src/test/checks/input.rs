//! The notes on the data, as doubts about a verdict.

use garchx_model::Mean;
use garchx_render::option;

use super::{Finding, Setting};
use crate::test::Trial;
use crate::{Note, notes};

pub(super) fn check(trial: &Trial) -> impl Iterator<Item = Finding> {
    let mean = if trial.mean.has_regressors() {
        Mean::Demean
    } else {
        trial.request.mean
    };
    // With several covariates only the note knows which of them is meant.
    let is_alone = trial.data.x.len() == 1;
    let doubt = move |note: Note| {
        let (clause, remedy) = match note.code {
            _ if !note.undermines => return note.into(),
            "x_prices" => (
                "a covariate looks like a price whose level was squared",
                is_alone.then_some(Setting::On("x-prices")),
            ),
            "dummy_lag" => (
                "a dummy at lag 1 tests the row after the one that it marks",
                is_alone.then(|| Setting::one("x-lag", 0)),
            ),
            "stale" => (
                "many returns are exactly zero, as stale prices make them",
                note.names(&option("drop-stale").on())
                    .then_some(Setting::On("drop-stale")),
            ),
            "order_assumed" => ("the rows may not be in the order of time", None),
            "gap" => ("a return spans a long gap in the prices", None),
            "dropped" | "unmatched" => ("many rows were dropped", None),
            "look_ahead" => ("a covariate may have been used before it was known", None),
            _ => return note.into(),
        };
        Finding::doubt(note, clause, remedy.into_iter().collect())
    };
    notes::on_data(&trial.data, mean).into_iter().map(doubt)
}
