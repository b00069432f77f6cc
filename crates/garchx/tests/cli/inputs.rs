//! Made-up files of the kinds that users bring, against results from an independent implementation.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::process::Command;

use garchx::read::{Date, Index};
use garchx::{Data, Report, Selection, Spelling, Table, Tables, Transform};
use serde::Deserialize;
use serde_json::{Value, json};

use crate::{CRUDE, Desk, has_note, number, simulated};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Case {
    call: Vec<String>,
    n: Option<u64>,
    lr: Option<f64>,
    #[serde(default)]
    notes: Vec<String>,
    #[serde(default)]
    no_notes: Vec<String>,
    /// Text that the error must hold.
    refused: Option<String>,
}

fn input(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .join("tests/inputs")
        .join(name)
}

fn tables(name: &str) -> Tables {
    Tables::new(Table::from_path(input(name), &Default::default()).unwrap())
}

fn selection(fields: Value) -> Selection {
    serde_json::from_value(fields).unwrap()
}

fn desk_with(names: &[&str]) -> Desk {
    let desk = Desk::new();
    for name in names {
        fs::copy(input(name), desk.path(name)).unwrap();
    }
    desk
}

impl Case {
    fn fault(&self) -> Option<String> {
        let mut command = Command::new(env!("CARGO_BIN_EXE_garchx"));
        let command = command.current_dir(input("")).args(&self.call);
        let output = command.args(["--json", "--draws", "99"]).output().unwrap();
        let error = String::from_utf8_lossy(&output.stderr);
        match (&self.refused, output.status.code()) {
            (Some(text), Some(1)) if error.contains(text) => return None,
            (None, Some(0)) => {}
            (_, code) => return Some(format!("exit {code:?}: {error}")),
        }
        let result: Value = serde_json::from_slice(&output.stdout).unwrap();
        let is_right = self.n.is_none_or(|n| result["n"] == n)
            && self
                .lr
                .is_none_or(|lr| (number(&result["lr"]) - lr).abs() < 2e-3)
            && self.notes.iter().all(|code| has_note(&result, code))
            && !self.no_notes.iter().any(|code| has_note(&result, code));
        let found = [&result["n"], &result["lr"], &result["warning_codes"]];
        (!is_right).then(|| found.map(Value::to_string).join(", "))
    }
}

#[test]
#[cfg_attr(not(feature = "excel"), ignore = "some cases are workbooks")]
fn every_case_gives_its_result() {
    let cases: Vec<Case> =
        serde_json::from_reader(File::open(input("cases.json")).unwrap()).unwrap();
    let describe = |case: &Case| Some(format!("{}: {}", case.call.join(" "), case.fault()?));
    let faults: Vec<String> = cases.iter().filter_map(describe).collect();
    assert!(!cases.is_empty() && faults.is_empty(), "{faults:#?}");
}

#[test]
fn names_that_collide_are_qualified() {
    let desk = desk_with(&["close_a.csv", "close_b.csv", "long.csv"]);
    let names = |line: &str| {
        let data = desk.json(&format!("fit {line} --prices --x-prices"))["data"].clone();
        let x = data["x"].as_array().unwrap().iter().map(|x| &x["name"]);
        [&data["y"]["name"]]
            .into_iter()
            .chain(x)
            .cloned()
            .collect::<Value>()
    };
    assert_eq!(
        names("close_a.csv --y Close --x-file close_b.csv --x Close --x Close --x-lag 1 --x-lag 2"),
        json!([
            "Close (close_a)",
            "Close (close_b, lag 1)",
            "Close (close_b, lag 2)"
        ])
    );
    assert_eq!(
        names("long.csv --y price --where id=AAA --x price --x-where id=BBB"),
        json!(["price (AAA)", "price (BBB)"])
    );
}

#[test]
fn a_screen_does_not_mix_numeric_names_with_positions() {
    let tables = tables("numbered.csv");
    let pairs = Selection::default().pairs(&tables).unwrap();
    assert_eq!(pairs.names().len(), 6);
    for (index, (y, x)) in pairs.names().iter().enumerate() {
        let named = selection(json!({"y": [y], "x": [x]})).data(&tables);
        assert_eq!(pairs.data(index), named);
    }
    // The first row of the file is 0.0652, 0.0, 2.0409 under the names 1, 2, 3.
    assert_eq!(pairs.names()[4], ("3".into(), "1".into()));
    assert_eq!(pairs.data(4).unwrap().returns()[0], 2.0409);
}

#[test]
fn a_screen_gives_each_pair_the_controls_and_refuses_too_many() {
    let pairs =
        selection(json!({"control": ["3"], "x_lag": [1, 2]})).pairs(&tables("numbered.csv"));
    let data = pairs.as_ref().unwrap().data(0).unwrap();
    assert_eq!(pairs.unwrap().names().len(), 2);
    assert!(data.covariate_names().eq(["2", "3"]));

    let columns = (0..400).map(|i| (format!("s{i}"), vec![1.0]));
    let wide = Tables::new(Table::from_columns("wide", columns, Index::Position).unwrap());
    let error = Selection::default().pairs(&wide).unwrap_err();
    assert!(error.to_string().contains("too many pairs"), "{error}");
}

#[test]
fn columns_from_memory_give_the_result_of_their_file() {
    let file = Table::from_path(input("plain.csv"), &Default::default()).unwrap();
    let Index::Dates(dates) = file.index() else {
        panic!("the file has dates")
    };
    let reversed = |name: &str| {
        let values = file.column(name).unwrap().values().unwrap();
        let column = [(name, values.iter().rev().copied().collect())];
        let dates: Vec<Option<Date>> = dates.iter().rev().copied().collect();
        Table::from_columns(name, column, Index::Dates(dates)).unwrap()
    };
    let tables = Tables::new(reversed("y")).with_x(reversed("x"));
    let data = selection(json!({"y": ["y"], "x": ["x"]}))
        .data(&tables)
        .unwrap();
    assert_eq!(data.source_rows()[..2], [599, 598]);
    let test = garchx::test(&data, &Default::default()).unwrap();
    let result: Value = serde_json::from_str(&test.json()).unwrap();
    assert!((number(&result["lr"]) - 78.414).abs() < 2e-3);
}

#[test]
fn a_selection_survives_serialisation_and_its_errors_name_keywords() {
    for end in [
        "2020",
        "2020Q2",
        "2020-02",
        "2020-02-29",
        "2020-02-29 00:00",
        "2020-02-29 09:30:00+01:00",
    ] {
        let fields =
            json!({"x_prices": ["a"], "x_transform": ["log"], "frequency": "weekly", "to": end});
        let text = serde_json::to_value(selection(fields.clone())).unwrap();
        assert!(
            fields
                .as_object()
                .unwrap()
                .iter()
                .all(|(key, value)| text[key] == *value),
            "{text}"
        );
    }
    let error = selection(json!({"y": ["y"], "x": ["event"]})).data(&tables("blank_dummy.csv"));
    let text = error.unwrap_err().spelled(Spelling::Keywords);
    assert!(
        text.contains("x_missing=\"zero\"") && !text.contains("--"),
        "{text}"
    );
}

#[test]
fn series_from_memory_are_checked_when_they_are_used() {
    let path = simulated(0.1, 0.5, 300, 3);
    let refusal = |data: Data| {
        garchx::fit(&data, &Default::default())
            .map(drop)
            .unwrap_err()
            .to_string()
    };
    let walk = path.y.iter().scan(500.0, |price, y| {
        *price += y;
        Some(*price)
    });
    assert!(refusal(Data::new("p", walk.collect())).contains("looks like prices"));
    let with =
        |x: &[f64]| Data::new("y", path.y.clone()).with_covariate("x", x, Transform::Square, 0);
    assert!(refusal(with(&path.y)).contains("duplicates"));
    assert!(refusal(with(&path.x[..250])).contains("250 values"));
    assert!(refusal(with(&[&[f64::NAN], &path.x[1..]].concat())).contains("NaN at row 1"));
}

#[test]
fn an_input_is_not_overwritten_under_another_name() {
    let desk = Desk::new();
    let original = desk.read("crude.csv");
    fs::hard_link(desk.path("crude.csv"), desk.path("link.csv")).unwrap();
    desk.refuses(
        &format!("fit {CRUDE} --series link.csv"),
        2,
        &["overwritten"],
    );

    let mut piped = desk.command("fit - --y WTI --prices --series crude.csv");
    let output = piped
        .stdin(File::open(desk.path("crude.csv")).unwrap())
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert_eq!(desk.read("crude.csv"), original);
}

#[test]
fn a_dash_is_standard_output() {
    let desk = Desk::new();
    desk.text(&format!("fit {CRUDE} --series series.csv"));
    assert_eq!(
        desk.text(&format!("fit {CRUDE} --series -")),
        desk.read("series.csv")
    );
    assert!(!desk.path("-").exists());
    desk.refuses(&format!("fit {CRUDE} --series - --json"), 2, &["only one"]);
}
