//! After any mishap, the next run redoes only what was lost, says so, and gets the same numbers.

use std::fs;
use std::os::unix::process::ExitStatusExt;

use serde_json::json;

use crate::sandbox::{DRAWS, NUMBERS, Sandbox};

/// Makes writes beyond 1,024 bytes fail as they do on a full disk.
const FULL_DISK: &str = "trap '' XFSZ; ulimit -f 2";

#[track_caller]
fn assert_resumes(sandbox: &Sandbox, reason: &str, lost: usize) {
    sandbox.take_calls();
    sandbox
        .succeed("reproduce")
        .prints(&format!("draws compute {reason}; {lost} of "));
    assert_eq!(sandbox.take_calls(), lost);
    sandbox.assert_numbers_are_right();
}

#[test]
fn kill_9_loses_only_the_chunk_in_hand() {
    let sandbox = Sandbox::new();
    let run = sandbox.start_held(25, "reproduce --threads 1");
    run.signal("KILL");
    assert_eq!(run.wait().status.signal(), Some(9));
    assert_resumes(&sandbox, "the last run did not finish", 60);
}

#[test]
fn ctrl_c_stops_tidily() {
    let sandbox = Sandbox::new();
    // So much work that the run cannot end before the signal is handled.
    sandbox.set("draws/params/replications", json!(1_000_000));
    let run = sandbox.start_held(25, "reproduce --threads 1");
    run.signal("INT");
    sandbox.release();
    run.exits(130).logs("run again to resume");
    assert!(!sandbox.path("results").exists());

    let kept = sandbox.chunks().len();
    assert!(kept >= 2);
    sandbox
        .succeed("status")
        .prints(&format!("did not finish; {} of ", 2_000_000 - 10 * kept));
    sandbox.set("draws/params/replications", json!(40));
    sandbox.succeed("reproduce");
    sandbox.assert_numbers_are_right();
}

#[test]
fn a_second_signal_stops_a_stuck_run() {
    let sandbox = Sandbox::new();
    let run = sandbox.start_held(25, "reproduce --threads 1");
    run.signal("INT");
    run.signal("TERM");
    run.exits(130);
    assert_resumes(&sandbox, "the last run did not finish", 60);
}

#[test]
fn a_full_disk_leaves_no_partial_chunk() {
    let sandbox = Sandbox::new();
    sandbox.set("draws/params/designs/1/rows", json!(100));
    let run = sandbox.start_with("trap '' XFSZ; ulimit -f 8", "reproduce --threads 1");
    run.exits(1)
        .logs(".npy: File too large")
        .logs("free some space");
    assert_eq!(sandbox.files(DRAWS).len(), 4);
    assert_resumes(&sandbox, "the last run did not finish", 40);
}

#[test]
fn a_full_disk_leaves_the_old_results_whole() {
    let sandbox = Sandbox::warm();
    let before = sandbox.files("results");
    sandbox.set("draws/params/replications", json!(30));
    sandbox.set("means/params/file", json!("renamed.md"));
    sandbox.set("means/params/title", json!("long ".repeat(1000)));
    sandbox.succeed("reproduce --out elsewhere");

    sandbox
        .start_with(FULL_DISK, "reproduce")
        .exits(1)
        .logs("renamed.md: File too large");
    assert_eq!(sandbox.files("results"), before);
    sandbox.succeed("reproduce");
    sandbox.assert_numbers_are_right();
}

#[test]
fn a_crash_while_publishing_is_cleared_up() {
    let sandbox = Sandbox::warm();
    let before = sandbox.read(NUMBERS);
    sandbox.set("draws/params/replications", json!(30));
    sandbox.set("means/params/title", json!("long ".repeat(1000)));
    sandbox.succeed("reproduce --out elsewhere");

    // Left to its default, the signal kills the process in the middle of the write.
    let crash = sandbox
        .start_with("ulimit -c 0; ulimit -f 2", "reproduce")
        .wait();
    assert!(crash.status.signal().is_some());
    assert_eq!(
        (
            sandbox.read(NUMBERS),
            sandbox.read("results/paper/means.md")
        ),
        (before, String::new())
    );
    sandbox.succeed("reproduce");
    assert_eq!(
        sandbox.files("results").len(),
        sandbox.files("elsewhere").len()
    );
}

#[test]
fn a_damaged_chunk_is_redone() {
    let sandbox = Sandbox::warm();
    let damages: [fn(&mut Vec<u8>); 4] = [
        |bytes| bytes.truncate(bytes.len() - 16),
        Vec::clear,
        |bytes| *bytes.last_mut().unwrap() ^= 1,
        |bytes| bytes[20] ^= 4,
    ];
    for (chunk, damage) in sandbox.chunks().iter().zip(damages) {
        let mut bytes = fs::read(chunk).unwrap();
        damage(&mut bytes);
        fs::write(chunk, bytes).unwrap();
        assert_resumes(&sandbox, "1 damaged chunk", 10);
    }
    fs::remove_file(&sandbox.chunks()[5]).unwrap();
    assert_resumes(&sandbox, "missing from the cache", 10);
}

#[test]
fn damaged_summaries_and_records_are_redone() {
    let sandbox = Sandbox::warm();
    for (path, _) in sandbox.files(".cache/garchx/v1/summaries") {
        // Still valid JSON, so only the checksum can tell.
        sandbox.write(&path, sandbox.read(&path).replace("0.05", "0.04"));
    }
    for (path, contents) in sandbox.files(".cache/garchx/v1/records") {
        sandbox.write(path, &contents[..contents.len() / 2]);
    }
    sandbox
        .succeed("reproduce")
        .prints("draws reused\nmeans compute its cached output is damaged\nindex reused");
    sandbox.assert_numbers_are_right();
}

#[test]
fn two_runs_at_once_both_finish() {
    let sandbox = Sandbox::new();
    let runs = [25, 25].map(|held| sandbox.start_held(held, "reproduce --threads 1"));
    sandbox.release();
    for run in runs {
        run.exits(0);
    }
    assert_eq!(sandbox.chunks().len(), 8);
    assert_eq!(sandbox.files("results").len(), 4);
    sandbox.assert_numbers_are_right();
}

#[test]
fn a_faulty_replication_is_named() {
    for (fault, message) in [
        ("TOY_PANIC=13", "panicked: the toy broke"),
        ("TOY_EXTRA=13:1", "gave 3 values"),
        ("TOY_EXTRA=13:2", "has a different number of rows"),
    ] {
        let sandbox = Sandbox::new();
        let run = sandbox.start_with(&format!("export {fault}"), "reproduce --threads 1");
        run.exits(1).logs(&format!(
            "error: stage `draws`, cell `a`, replication 13 {message}"
        ));
        assert_resumes(&sandbox, "the last run did not finish", 70);
    }
}
