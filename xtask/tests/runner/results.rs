//! The results folder, and `check`.

use std::fs;

use serde_json::json;

use crate::sandbox::{NUMBERS, Sandbox};

fn with_second_summary() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.set(
        "other",
        json!({"kind": "mean", "inputs": ["draws"], "params": {"id": "other", "file": "other.md"}}),
    );
    sandbox
}

#[test]
fn one_stage_keeps_the_others_results_even_without_their_cache() {
    let sandbox = with_second_summary();
    sandbox.succeed("reproduce");
    fs::remove_dir_all(sandbox.path(".cache")).unwrap();
    sandbox.set("means/params/id", json!("renamed"));
    let outcome = sandbox.succeed("reproduce --stage means");
    assert!(!outcome.stdout.contains("other"));
    assert!(sandbox.path("results/paper/other.md").exists());
    sandbox.assert_numbers_are_right();
}

#[test]
fn a_simulation_alone_publishes_nothing() {
    let sandbox = Sandbox::new();
    sandbox.succeed("reproduce --stage draws");
    assert_eq!(sandbox.chunks().len(), 8);
    assert!(!sandbox.path("results").exists());
}

#[test]
fn stale_results_go_and_the_users_files_stay() {
    let sandbox = Sandbox::warm();
    sandbox.write("results/paper/notes.txt", "mine");
    sandbox.set("means/params/file", json!("renamed.md"));
    sandbox.succeed("reproduce");
    assert!(!sandbox.path("results/paper/means.md").exists());

    sandbox.set("means/params/file", json!("notes.txt"));
    sandbox
        .fail("reproduce")
        .logs("notes.txt was not written by the runner");
    assert_eq!(sandbox.read("results/paper/notes.txt"), "mine");
    assert!(sandbox.path("results/paper/renamed.md").exists());

    sandbox.write("mine/numbers.json", "[1, 2]");
    sandbox.fail("reproduce --out mine").logs("numbers.json");
    assert_eq!(sandbox.read("mine/numbers.json"), "[1, 2]");
}

#[test]
fn unpublishable_outputs_are_refused() {
    for (parameter, value, message) in [
        (
            "id",
            json!("mean"),
            "the number `mean.a` comes from stage `means` and again from stage `other`",
        ),
        (
            "file",
            json!("MEANS.md"),
            "the file `MEANS.md` comes from stage `means`",
        ),
        (
            "file",
            json!("../escape.md"),
            "cannot write a file called \"../escape.md\"",
        ),
        ("file", json!("numbers.json"), "cannot write a file called"),
        (
            "file",
            json!(".manifest.json"),
            "cannot write a file called",
        ),
        (
            "divisor",
            json!(0.0),
            "stage `other` gave inf for `other.a`",
        ),
    ] {
        let sandbox = with_second_summary();
        sandbox.set(&format!("other/params/{parameter}"), value);
        sandbox.fail("reproduce").logs(message);
        assert_eq!(sandbox.files("results"), []);
    }
}

#[test]
fn a_failing_summary_is_named() {
    let sandbox = with_second_summary();
    sandbox.set("other/inputs", json!(["means"]));
    sandbox
        .fail("reproduce")
        .logs("stage `other` failed: a mean needs a simulation");
}

#[test]
fn check_fails_on_one_planted_change_and_allows_rounding() {
    let sandbox = Sandbox::warm();
    let value = sandbox.json(NUMBERS)["numbers"][1]["value"]
        .as_f64()
        .unwrap();
    // The standard error is 0.05, so about 5e-4 is allowed.
    sandbox.set_in(NUMBERS, "/numbers/1/value", json!(value + 4e-4));
    sandbox
        .succeed("check --cache empty")
        .prints("no differences: 2 numbers");
    assert_eq!(sandbox.take_calls(), 80);

    sandbox.set_in(NUMBERS, "/numbers/1/value", json!(value + 6e-4));
    let before = sandbox.files("results");
    let outcome = sandbox.fail("check");
    outcome.prints("mean.b: value is").logs("1 difference from");
    assert!(!outcome.stdout.contains("mean.a"));
    assert_eq!(sandbox.files("results"), before);
}

#[test]
fn check_notices_missing_and_extra_ids_and_other_fields() {
    let sandbox = Sandbox::warm();
    sandbox.set_in(NUMBERS, "/numbers/0/id", json!("old"));
    sandbox.set_in(NUMBERS, "/numbers/1/mc_se", json!(0.06));
    sandbox
        .fail("check")
        .prints("mean.a: computed but not committed")
        .prints("old: committed but not computed")
        .prints("mean.b: mc_se is 0.05, committed 0.06");
}

#[test]
fn check_compares_with_the_published_values() {
    let sandbox = Sandbox::new();
    sandbox.set("means/params/published", json!(-0.3));
    sandbox.succeed("reproduce");
    let outcome = sandbox.fail("check");
    outcome
        .prints("mean.b: value is")
        .prints("published -0.3")
        .logs("and 1 from the published values");
    assert!(!outcome.stdout.contains("mean.a"));
}

#[test]
fn check_needs_readable_results_before_it_computes() {
    let sandbox = Sandbox::new();
    sandbox.fail("check").logs("run the pipeline first");
    sandbox.write(NUMBERS, r#"{"schema": 2}"#);
    sandbox.fail("check").logs("has schema 2");
    assert_eq!(sandbox.take_calls(), 0);
}
