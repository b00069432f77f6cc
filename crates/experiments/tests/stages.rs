//! Stage kinds, called directly: their refusals, their streams and their summaries.

use experiments::Stage;
use serde_json::{Value, json};
use stage_contract::{Draws, Error, Input, Output, Stage as _};

fn stage(kind: &str, params: Value) -> Stage {
    serde_json::from_value(json!({kind: params})).unwrap()
}

fn rejections(design: Value, test: Value, keep: &str) -> Stage {
    stage(
        "rejections",
        json!({"designs": [design], "replications": 30, "test": test, "keep": keep}),
    )
}

/// A simulation's columns, computed on demand.
struct Direct<'a>(&'a Stage);

impl Draws for Direct<'_> {
    fn column(&self, cell: &str, column: &str) -> Result<Vec<f64>, Error> {
        let cell = self
            .0
            .cells()
            .unwrap()
            .into_iter()
            .find(|found| found.name() == cell)
            .ok_or("no such cell")?;
        let (columns, values) = (
            cell.columns(),
            (0..cell.replications()).flat_map(|r| cell.run(1, r)),
        );
        Ok(values
            .skip(
                columns
                    .iter()
                    .position(|name| name == column)
                    .ok_or("no such column")?,
            )
            .step_by(columns.len())
            .collect())
    }
}

fn summarise(summary: &Stage, sources: &[Stage]) -> Output {
    summary
        .validate(
            &sources
                .iter()
                .map(|source| ("source", source))
                .collect::<Vec<_>>(),
        )
        .unwrap();
    let (draws, output): (Vec<_>, _) = (sources.iter().map(Direct).collect(), Output::default());
    summary
        .summarise(
            &draws
                .iter()
                .map(|draws| Input {
                    name: "source",
                    stage: draws.0,
                    draws,
                    output: &output,
                })
                .collect::<Vec<_>>(),
        )
        .unwrap()
}

#[test]
fn faults_point_to_their_place() {
    let cases = [
        (json!({"arch": 0.9}), json!({}), "/params/designs/0/arch"),
        (
            json!({"vary": {"garch": [0.5, 1.0]}}),
            json!({}),
            "/params/designs/0/vary/garch",
        ),
        (
            json!({"n": 1_000_000_000}),
            json!({}),
            "/params/designs/0/n",
        ),
        (
            json!({"name": "../up"}),
            json!({}),
            "/params/designs/0/name",
        ),
        (
            json!({"vary": {"x": [0.1, 0.1]}}),
            json!({}),
            "/params/designs",
        ),
        (
            json!({"innovations": {"student_t": {"df": 1}}}),
            json!({}),
            "/params/designs/0/innovations",
        ),
        (json!({}), json!({"alpha": 5}), "/params/test/alpha"),
        (
            json!({}),
            json!({"asymmetry": true, "moments": "paper"}),
            "/params/test/moments",
        ),
    ];
    for (design, test, pointer) in cases {
        assert_eq!(
            rejections(design, test, "decisions")
                .validate(&[])
                .unwrap_err()
                .pointer,
            pointer
        );
    }
    assert_eq!(
        stage("rejection_table", json!({"id": "t", "title": ""}))
            .validate(&[])
            .unwrap_err()
            .pointer,
        "/inputs"
    );
}

#[test]
fn a_grid_stands_for_every_combination() {
    let grid = rejections(
        json!({"name": "d", "vary": {"n": [100, 200], "x": [0, 0.1]}}),
        json!({}),
        "decisions",
    );
    let cells = grid.cells().unwrap();
    assert_eq!(
        cells.iter().map(|cell| cell.name()).collect::<Vec<_>>(),
        ["d_n100_x0", "d_n100_x0.1", "d_n200_x0", "d_n200_x0.1"]
    );
    let alone = rejections(
        json!({"name": "other", "n": 200, "x": 0.1, "zeta": 1}),
        json!({}),
        "decisions",
    );
    assert_eq!(alone.cells().unwrap()[0].key(), cells[3].key());
}

#[test]
fn stages_share_samples_and_both_ways_of_keeping_decide_alike() {
    let with = |moments, keep| {
        rejections(
            json!({"name": "d", "x": 0.06}),
            json!({"draws": 500, "moments": moments}),
            keep,
        )
    };
    let [all, decisions, paper] = [
        with("sample", "critical_values"),
        with("sample", "decisions"),
        with("paper", "critical_values"),
    ];
    let column = |stage, name| Direct(stage).column("d", name).unwrap();
    assert_eq!(column(&all, "lr"), column(&paper, "lr"));
    assert_ne!(column(&all, "cv_lr_lf"), column(&paper, "cv_lr_lf"));
    for name in ["reject_ts", "reject_s", "reject_lr_lf"] {
        assert_eq!(column(&all, name), column(&decisions, name));
    }
    let beats: Vec<f64> = column(&all, "lr")
        .iter()
        .zip(column(&all, "cv_lr_lf"))
        .map(|(lr, cv)| f64::from(*lr > cv))
        .collect();
    assert!(beats == column(&all, "reject_lr_lf") && beats.contains(&0.0) && beats.contains(&1.0));
}

#[test]
fn a_refused_sample_is_counted_and_stays_in_the_denominator() {
    // With kappa = 1 and no ARCH, x is y.
    let same = rejections(
        json!({"name": "d", "covariate": {"ar1": {"phi": 0, "kappa": 1}}}),
        json!({"draws": 99}),
        "decisions",
    );
    let output = summarise(
        &stage("rejection_table", json!({"id": "t", "title": "50% & <b>_"})),
        &[same],
    );
    let value = |id: &str| {
        output
            .numbers
            .iter()
            .find(|number| number.id == id)
            .unwrap()
            .value
    };
    assert_eq!((value("t.failed.d"), value("t.lr_lf.d")), (30.0, 0.0));
    assert!(
        output.files[0].1.contains(r"50% \& \<b\>\_")
            && output.files[1]
                .1
                .contains(r"50\% \& \textless{}b\textgreater{}\_")
    );
}

#[test]
fn a_maximum_is_read_from_the_fresh_draws_at_the_searchs_point() {
    let map = |stream| {
        let points =
            json!({"phi": [0.5], "kappa": [0], "b1": [1, 2, 3], "pi0": [0.1, 0.2], "pi_max": 0.3});
        let mut params = json!({"kernel": "closed_form", "alpha": 0.05, "draws": 200, "replications": 2, "stream": stream});
        params
            .as_object_mut()
            .unwrap()
            .extend(points.as_object().unwrap().clone());
        stage("weak_size", params)
    };
    let (summary, maps) = (
        stage("size_maps", json!({"id": "m", "title": "t"})),
        [map(1), map(2)],
    );
    assert!(
        summary
            .validate(&[("a", &maps[0]), ("b", &maps[0])])
            .is_err()
    );
    let [search, fresh] = maps.each_ref().map(|map| {
        let rates = Direct(map).column("phi0.5_kappa0", "s").unwrap();
        (0..6)
            .map(|row| 50.0 * rates[row] + 50.0 * rates[row + 6])
            .collect::<Vec<f64>>()
    });
    let best = (0..6)
        .rev()
        .max_by(|&a, &b| search[a].total_cmp(&search[b]))
        .unwrap();
    assert!(
        (summarise(&summary, &maps).numbers[0].value - fresh[best]).abs() < 1e-7 && search != fresh
    );
}
