//! The figures of a test.

use garchx_render::{Axis, Figure, Ink, Mark, Panel};
use qml_opt::Fit;
use score_test::Ranking;

use super::body::least_favourable;
use super::tested_names;
use crate::TestResult;
use crate::output::charts;
use crate::test::likelihood_ratio::LikelihoodRatio;

const BINS: usize = 60;

pub(super) fn all(result: &TestResult) -> Vec<Figure> {
    let (data, null) = (result.data(), result.trial.null_fit());
    let legend = vec![
        (format!("With {}", tested_names(result)), Ink::Blue),
        ("Without".to_owned(), Ink::Orange),
    ];
    let volatility = charts::two_volatilities(
        data,
        "Fitted volatility",
        &result.variances(),
        &null.variances(),
    );
    let mut figures = vec![
        charts::series(data),
        Figure {
            legend: legend.clone(),
            ..volatility
        },
        charts::wide(
            "Profile likelihood",
            vec![profile(&result.full_model.fit, null)],
            legend,
        ),
    ];
    figures.extend(result.likelihood_ratio.as_ref().map(limit));
    let ranking = result
        .bootstrap
        .as_ref()
        .map(|bootstrap| &bootstrap.ranking);
    figures.extend(ranking.and_then(|ranking| resamples(result, ranking)));
    figures
}

fn profile(full: &Fit, null: &Fit) -> Panel {
    let below_best = |fit: &Fit| -> Vec<(f64, f64)> {
        let points = fit.profile(99).into_iter();
        points
            .map(|(garch, value)| (garch, value - full.log_likelihood()))
            .collect()
    };
    let (with, without) = (below_best(full), below_best(null));
    let y = Axis::covering(
        "Log-likelihood less best",
        with.iter().chain(&without).map(|point| point.1),
    );
    let mut marks = vec![
        Mark::Line(without, Ink::Orange),
        Mark::Line(with, Ink::Blue),
    ];
    let estimate = full.parameters().garch;
    marks.extend(
        estimate.map(|garch| Mark::Marker(garch, format!("estimate {garch:.3}"), 8, Ink::Grey)),
    );
    Panel {
        title: String::new(),
        x: Axis::new("garch (π)", 0.0, 1.0),
        y,
        marks,
    }
}

fn limit(run: &LikelihoodRatio) -> Figure {
    let (test, critical_values) = (run.tests.lr_lf, &run.tests.critical_values);
    let tails = |edges: &[f64]| run.limit.least_favourable_tails(critical_values, edges);
    let panel = null_law("LR", test.statistic, test.critical_value, tails);
    Figure {
        caption: format!(
            "At the least favourable point: {}. The dot is the probability that LR is exactly zero.",
            least_favourable(&critical_values.least_favourable)
        ),
        ..charts::wide(
            "LR when the covariate has no effect",
            vec![panel],
            Vec::new(),
        )
    }
}

fn resamples(result: &TestResult, ranking: &Ranking) -> Option<Figure> {
    let (test, rivals) = (result.score.as_ref()?, ranking.rivals());
    let tail =
        |&edge: &f64| rivals.partition_point(|&rival| rival >= edge) as f64 / rivals.len() as f64;
    let tails = |edges: &[f64]| edges.iter().map(tail).collect();
    let panel = null_law(
        "Score statistic",
        test.statistic,
        test.critical_value?,
        tails,
    );
    Some(Figure {
        caption: format!(
            "From {} resamples of the null model. Any dot is the share in which the statistic is exactly zero.",
            rivals.len()
        ),
        ..charts::wide(
            "The score statistic when there is no effect",
            vec![panel],
            Vec::new(),
        )
    })
}

/// A histogram of a statistic's law, from the probability that it reaches each edge.
fn null_law(
    name: &str,
    observed: f64,
    critical_value: f64,
    tails: impl Fn(&[f64]) -> Vec<f64>,
) -> Panel {
    let end = (1.2 * observed)
        .clamp(2.0 * critical_value, 4.0 * critical_value)
        .max(1.0);
    // The first edge is just above zero, which leaves the point mass out of the first bin.
    let edges: Vec<f64> = (0..=BINS)
        .map(|i| (end * i as f64 / BINS as f64).max(1e-12))
        .collect();
    let tails = tails(&edges);
    let bar = |i: usize| {
        [i, i + 1].map(|edge| (edges[edge], (tails[i] - tails[i + 1]) * BINS as f64 / end))
    };
    let outline: Vec<(f64, f64)> = (0..BINS).flat_map(bar).collect();
    let y = Axis::covering("Density", outline.iter().map(|point| point.1).chain([0.0]));
    let off_scale = if observed > end {
        ", off the scale"
    } else {
        ""
    };
    let mut marks = vec![Mark::Area(outline, Ink::Blue)];
    marks.extend((tails[0] < 1.0).then(|| Mark::Mass(0.0, 1.0 - tails[0], 0.0, Ink::Blue)));
    marks.extend([
        Mark::Marker(
            critical_value,
            format!("critical value {critical_value:.2}"),
            0,
            Ink::Grey,
        ),
        Mark::Marker(
            observed,
            format!("observed {observed:.2}{off_scale}"),
            2,
            Ink::Orange,
        ),
    ]);
    Panel {
        title: String::new(),
        x: Axis::new(name, -0.02 * end, end),
        y,
        marks,
    }
}
