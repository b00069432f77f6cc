//! What a reader should know about a test.

use crit_values::{Grid, LeastFavourable, Moments, NullLimit, Outcome, Tests};
use qml_opt::Statistics;

use crate::notes::{self, Note, note};
use crate::{Data, TestOptions};

/// LR-LF held its level in every simulated design with this many observations, but not below.
pub(crate) const LONG_SAMPLE: usize = 2_500;

pub(crate) fn on_fits(data: &Data, options: &TestOptions, statistics: &Statistics) -> Vec<Note> {
    let mut notes = notes::on_data(data, options.mean);
    notes.extend(options.leverage(statistics).map(|lr| {
        let text = format!(
            "Falls and rises of {} move its volatility differently (LR {lr:.1} against symmetry). A covariate that mirrors \
             past returns can stand in for this leverage effect; --asymmetry allows for it.",
            data.name
        );
        note("leverage", text).undermining()
    }));
    let name = &data.x[0].name;
    notes.extend(notes::on_fit(
        data,
        &statistics.full,
        &format!("The model with {name}"),
    ));
    // At LR = 0 the two fits are one.
    if statistics.lr > 0.0 {
        notes.extend(notes::on_fit(
            data,
            &statistics.null,
            &format!("The model without {name}"),
        ));
    }
    notes
}

pub(crate) fn on_tests(options: &TestOptions, tests: &Tests, limit: &NullLimit) -> Vec<Note> {
    let mut notes = Vec::new();
    let rivals = [
        ("S", tests.s.reject),
        (
            "TS",
            if options.asymmetry {
                tests.lr_lf.reject
            } else {
                tests.ts.reject
            },
        ),
    ];
    for (name, _) in rivals
        .into_iter()
        .filter(|&(_, reject)| reject != tests.lr_lf.reject)
    {
        let reason = match (tests.lr_lf.reject, name) {
            (false, _) => {
                "rejects and LR-LF does not. Its critical value is too small when the ARCH effect is weak or garch is near zero"
            }
            (true, "TS") => {
                "does not reject and LR-LF does. Its first step loses power when the ARCH effect is weak"
            }
            (true, _) => {
                "does not reject and LR-LF does. Its critical value takes an ARCH effect for granted, and the fit has none"
            }
        };
        notes.push(note(
            "disagreement",
            format!("{name} {reason}, so report LR-LF."),
        ));
    }
    if (tests.lr_lf.p_value - options.alpha).abs() < 2.0 * tests.lr_lf.p_value_se {
        notes.push(note("borderline", "The p-value is within simulation error of the level, so another seed could change the verdict. Raise --draws."));
    }
    if !limit.is_definite() {
        let remedy = if options.moments == Moments::Paper {
            "Use --moments sample"
        } else {
            "The covariate is nearly a copy of the returns"
        };
        notes.push(note("indefinite", format!("The estimated information matrix is not positive definite, so the critical value can be far off. {remedy}.")));
    }
    notes
}

/// The conditions under which `pipelines/size.json` finds LR-LF rejecting more often than it should.
pub(crate) fn on_size(options: &TestOptions, tests: &Tests, n: usize) -> Vec<Note> {
    let mut notes = Vec::new();
    if n < LONG_SAMPLE {
        let bearing = match tests.lr_lf {
            Outcome { reject: false, .. } => "That is no reason to doubt a verdict of no evidence",
            Outcome { p_value, .. } if 2.0 * p_value <= options.alpha => {
                "This rejection stands with the p-value doubled"
            }
            _ => "This rejection would not stand with the p-value doubled, so treat it as marginal",
        };
        notes.push(note("short_sample", format!("With {n} observations LR-LF can reject too often: in simulations of short samples, up to about 8% of the time at the 5% level. {bearing}.")));
    }
    let last_truth = options.grid.garch(options.pi_max).into_iter().nth_back(1);
    let at_edge = matches!(tests.critical_values.least_favourable, LeastFavourable::Weak { garch, .. } if Some(garch) == last_truth);
    if at_edge && options.grid == Grid::Default {
        notes.push(note("grid_edge", "The least favourable point is at the edge of the grid, so the critical value may be slightly too small. --grid fine looks more closely."));
    }
    notes
}
