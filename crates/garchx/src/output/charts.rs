//! Plots of series over the rows of the data.

use garchx_render::{Axis, Figure, Ink, Mark, Panel};

use crate::Data;

/// A longer series is cut into this many stretches, about one for each pixel.
const STRETCHES: usize = 700;

/// Panels as wide as the page, one under the other.
pub(super) fn wide(title: &str, panels: Vec<Panel>, legend: Vec<(String, Ink)>) -> Figure {
    Figure {
        panel_size: (720.0, 150.0),
        legend,
        ..Figure::new(title, panels, 1)
    }
}

/// Series of equal length that end at the last row of the data.
pub(super) fn over_time(data: &Data, title: &str, label: &str, series: &[(&[f64], Ink)]) -> Panel {
    let (length, first) = (series[0].0.len(), data.y.len() - series[0].0.len());
    let tick = |i: usize| {
        let index = (length - 1) * (2 * i + 1) / 10;
        (index as f64, data.label(first + index))
    };
    Panel {
        title: title.to_owned(),
        x: Axis::over_days(&data.days(first)).unwrap_or_else(|| Axis {
            label: String::new(),
            range: (0.0, (length - 1).max(1) as f64),
            ticks: (0..5).map(tick).collect(),
        }),
        y: Axis::covering(
            label,
            series.iter().flat_map(|(values, _)| values.iter().copied()),
        ),
        marks: series
            .iter()
            .map(|&(values, ink)| Mark::Trace(outline(values), ink))
            .collect(),
    }
}

/// The returns, then each covariate before its transform.
pub(super) fn series(data: &Data) -> Figure {
    let panel = |name: &str, prices: bool, values: &[f64]| {
        over_time(
            data,
            name,
            if prices { "Return, %" } else { "Value" },
            &[(values, Ink::Grey)],
        )
    };
    let covariates = data.x.iter().map(|x| panel(&x.name, x.prices, &x.values));
    wide(
        "The series",
        std::iter::once(panel(&data.name, data.prices, &data.y))
            .chain(covariates)
            .collect(),
        Vec::new(),
    )
}

/// The square roots of two series of variances, with and without the covariates.
pub(super) fn two_volatilities(data: &Data, title: &str, full: &[f64], null: &[f64]) -> Figure {
    let panel = over_time(
        data,
        "",
        "Standard deviation",
        &[(&roots(null), Ink::Orange), (&roots(full), Ink::Blue)],
    );
    wide(title, vec![panel], with_and_without(data))
}

pub(super) fn with_and_without(data: &Data) -> Vec<(String, Ink)> {
    let names = data.covariate_names().collect::<Vec<_>>().join(", ");
    vec![
        (format!("With {names}"), Ink::Blue),
        ("Without".to_owned(), Ink::Orange),
    ]
}

pub(super) fn roots(variances: &[f64]) -> Vec<f64> {
    variances.iter().map(|variance| variance.sqrt()).collect()
}

/// The lowest and highest point of each stretch, so that no spike is lost.
fn outline(values: &[f64]) -> Vec<(f64, f64)> {
    let size = values.len().div_ceil(STRETCHES);
    let extremes = |start: usize| {
        let (rows, order) = (
            start..(start + size).min(values.len()),
            |a: &usize, b: &usize| values[*a].total_cmp(&values[*b]),
        );
        let mut both = [rows.clone().min_by(order), rows.max_by(order)];
        both.sort_unstable();
        both.into_iter().flatten()
    };
    let mut rows: Vec<usize> = (0..values.len()).step_by(size).flat_map(extremes).collect();
    rows.dedup();
    rows.into_iter()
        .map(|row| (row as f64, values[row]))
        .collect()
}
