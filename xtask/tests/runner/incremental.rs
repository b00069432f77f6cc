//! What runs again after a change, and what the runner says about it.

use serde_json::json;

use crate::sandbox::{DRAWS, NUMBERS, PIPELINE, Sandbox, wait_until};

const ALL_REUSED: &str = "draws reused\nmeans reused\nindex reused\n";

#[test]
fn a_first_run_gives_its_reasons_and_times() {
    let sandbox = Sandbox::new();
    sandbox
        .succeed("run pipelines/paper.json")
        .prints("draws compute not run before; 80 of 80 replications to do\n")
        .logs("draws finished in")
        .logs("index finished in");
    let numbers = sandbox.json(NUMBERS);
    assert_eq!(
        (&numbers["schema"], &numbers["numbers"][1]["id"]),
        (&json!(1), &json!("mean.b"))
    );
}

#[test]
fn reformatting_or_spelling_out_a_default_runs_nothing() {
    let sandbox = Sandbox::warm();
    sandbox.set("draws/params/effort", json!(0));
    sandbox.set("draws/params/designs/0/scale", json!(1));
    sandbox.set_in(PIPELINE, "/description", json!("New words"));
    let mut pipeline = sandbox.json(PIPELINE);
    pipeline.sort_all_objects();
    sandbox.write(
        PIPELINE,
        format!("\u{feff}{pipeline:#}").replace('\n', "\r\n"),
    );
    sandbox.succeed("reproduce").prints(ALL_REUSED);
    assert_eq!(sandbox.take_calls(), 0);
}

#[test]
fn only_new_replications_are_computed() {
    let sandbox = Sandbox::warm();
    for (replications, new) in [(45, 10), (63, 36), (17, 0), (60, 0)] {
        sandbox.set("draws/params/replications", json!(replications));
        let outcome = sandbox.succeed("reproduce");
        if replications == 45 {
            outcome
                .prints("parameters changed: /replications 40 -> 45; 10 of 90 replications to do");
        }
        outcome.prints("means compute input changed: draws\n");
        assert_eq!(sandbox.take_calls(), new);
        sandbox.assert_numbers_are_right();
    }
}

#[test]
fn overlapping_chunks_count_each_replication_once() {
    let (sandbox, other) = (Sandbox::warm(), Sandbox::new());
    for project in [&sandbox, &other] {
        project.set("draws/params/chunk", json!(7));
        project.set("draws/params/replications", json!(50));
    }
    other.succeed("reproduce");
    for (path, contents) in other.files(DRAWS) {
        sandbox.write(path.strip_prefix(other.path("")).unwrap(), contents);
    }
    sandbox.succeed("reproduce").prints("draws reused");
    sandbox.assert_numbers_are_right();
}

#[test]
fn a_new_design_leaves_the_others_alone() {
    let sandbox = Sandbox::warm();
    sandbox.set(
        "draws/params/designs/0",
        json!({"name": "first", "scale": 5.0}),
    );
    sandbox
        .succeed("reproduce")
        .prints("40 of 120 replications to do");
    assert_eq!(sandbox.take_calls(), 40);
}

#[test]
fn draws_are_shared_whatever_their_names() {
    let sandbox = Sandbox::warm();
    let renamed = sandbox
        .read(PIPELINE)
        .replace("\"draws\"", "\"mine\"")
        .replace("\"a\"", "\"z\"");
    sandbox.write("study.json", renamed);
    sandbox.succeed("run study.json").prints("mine reused");
    assert_eq!(sandbox.take_calls(), 0);
    assert_eq!(
        sandbox.json("results/study/numbers.json")["numbers"][0]["id"],
        "mean.z"
    );
}

#[test]
fn stages_that_share_cells_compute_them_once() {
    let sandbox = Sandbox::new();
    sandbox.set("more", sandbox.json(PIPELINE)["stages"]["draws"].clone());
    sandbox.set("more/params/replications", json!(55));
    sandbox.succeed("reproduce");
    assert_eq!(sandbox.take_calls(), 110);
    sandbox.succeed("reproduce --force --stage draws");
    assert_eq!(sandbox.take_calls(), 80);
    sandbox
        .succeed("status")
        .prints("draws reused\nmore reused\n");
}

#[test]
fn a_title_runs_no_simulation() {
    let sandbox = Sandbox::warm();
    sandbox.set("means/params/title", json!("Means"));
    sandbox
        .succeed("reproduce")
        .prints("draws reused\nmeans compute parameters changed: /title\n");
    assert_eq!(sandbox.read("results/paper/means.md"), "Means");
    assert_eq!(sandbox.take_calls(), 0);
}

#[test]
fn another_seed_gives_other_numbers_and_keeps_the_old_draws() {
    let sandbox = Sandbox::warm();
    sandbox
        .succeed("reproduce --seed 8 --out other")
        .prints("seed changed: 7 -> 8");
    assert_ne!(sandbox.read("other/numbers.json"), sandbox.read(NUMBERS));
    sandbox
        .succeed("reproduce")
        .prints(ALL_REUSED)
        .prints("results unchanged");
}

#[test]
fn force_with_a_stage_recomputes_only_that_stage() {
    let sandbox = Sandbox::warm();
    sandbox
        .succeed("reproduce --force --stage means")
        .prints("draws reused\nmeans compute forced\n");
    assert_eq!(sandbox.take_calls(), 0);
    sandbox
        .succeed("reproduce --force")
        .prints("draws compute forced\n");
    assert_eq!(sandbox.take_calls(), 80);
}

#[test]
fn status_and_dry_run_explain_and_write_nothing() {
    let (cold, warm) = (Sandbox::new(), Sandbox::warm());
    warm.set("draws/params/designs/1/scale", json!(3.0));
    for (sandbox, reason) in [
        (cold, "not run before"),
        (warm, "/designs/1/scale 2.0 -> 3.0"),
    ] {
        let before = sandbox.files("");
        let status = sandbox.succeed("status");
        status
            .prints(reason)
            .prints("waits for draws\n")
            .prints("waits for means\n");
        assert_eq!(sandbox.succeed("reproduce --dry-run").stdout, status.stdout);
        sandbox.succeed("reproduce --dry-run --force");
        assert_eq!(sandbox.files(""), before);
    }
}

#[test]
fn the_numbers_do_not_depend_on_the_threads() {
    for threads in [2, 7] {
        let sandbox = Sandbox::new();
        sandbox.succeed(&format!("reproduce --threads {threads}"));
        sandbox.assert_numbers_are_right();
    }
}

#[test]
fn a_slow_replication_does_not_idle_the_other_thread() {
    let sandbox = Sandbox::new();
    sandbox.set("more", sandbox.json(PIPELINE)["stages"]["draws"].clone());
    sandbox.set(
        "draws/params/designs",
        json!([{"name": "slow", "scale": 9.0}]),
    );
    sandbox.set("more/params/replications", json!(20));
    let run = sandbox.start_held(25, "reproduce --threads 2");
    // All but the held chunk: three of its own stage, and four of the next.
    wait_until("the rest is done", || sandbox.chunks().len() == 7);
    sandbox.release();
    run.exits(0);
}
