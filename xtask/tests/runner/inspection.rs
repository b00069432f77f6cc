//! `replay`, `export` and `gc`.

use std::fs;

use serde_json::json;

use crate::sandbox::{DRAWS, PIPELINE, Sandbox};

#[test]
fn an_export_is_a_whole_npy_file_that_agrees_with_a_replay() {
    let sandbox = Sandbox::warm();
    sandbox.set("draws/params/replications", json!(35));
    sandbox.succeed("export draws --out mine");
    let file = fs::read(sandbox.path("mine/b.npy")).unwrap();
    let (header, rows) = file.split_at(128);
    assert_eq!(&header[..10], b"\x93NUMPY\x01\x00\x76\x00");
    assert_eq!(
        str::from_utf8(&header[10..]).unwrap().trim_end(),
        "{'descr': [('replication', '<f8'), ('value', '<f8')], 'fortran_order': False, 'shape': (105,), }"
    );
    let values: Vec<_> = rows
        .as_chunks()
        .0
        .iter()
        .map(|bytes| f64::from_le_bytes(*bytes))
        .collect();
    assert!(
        values
            .iter()
            .step_by(2)
            .copied()
            .eq((0..105).map(|row| f64::from(row / 3)))
    );

    let replay = sandbox.succeed("replay draws b 23");
    replay
        .prints("replication,value\n23.0,")
        .logs("identical to the cached");
    let fields = replay
        .stdout
        .split([',', '\n'])
        .filter_map(|field| field.parse().ok());
    assert_eq!(fields.collect::<Vec<f64>>(), values[23 * 6..24 * 6]);
    assert_eq!(sandbox.take_calls(), 1);
}

#[test]
fn exported_names_stay_in_the_folder_and_apart() {
    let sandbox = Sandbox::warm();
    sandbox.set("draws/params/designs/0/name", json!("../n 5"));
    sandbox.set("draws/params/designs/1/name", json!("../N,5"));
    sandbox.succeed("export draws --out mine");
    let paths: Vec<_> = sandbox
        .files("mine")
        .into_iter()
        .map(|(path, _)| path)
        .collect();
    assert_eq!(
        paths,
        ["mine/_N_5_2.npy", "mine/_n_5.npy"].map(|name| sandbox.path(name))
    );
}

#[test]
fn a_replay_needs_no_cache_and_writes_its_sample_even_if_it_panics() {
    let sandbox = Sandbox::new();
    let replay = sandbox.start_with(
        "export TOY_PANIC=3",
        "replay draws a 3 --seed 9 --sample y.csv",
    );
    replay.exits(1).logs("replication 3 panicked");
    assert_eq!(
        sandbox.read("y.csv"),
        "y,\"'=x, \"\"lagged\"\"\"\n9.0,0.1\n3.0,\n"
    );
}

#[test]
fn what_cannot_be_inspected_is_refused() {
    let sandbox = Sandbox::new();
    sandbox
        .fail("export draws --out mine")
        .logs("run the pipeline with `--stage draws` first");
    sandbox.fail("export means --out mine").logs("is a summary");
    sandbox
        .fail("replay draws bb 0")
        .logs("the nearest valid one is `b`");
    sandbox
        .fail("replay draws a 40")
        .logs("has 40 replications, numbered from 0");
}

#[test]
fn gc_removes_only_its_own_unneeded_files_and_only_when_told() {
    let sandbox = Sandbox::warm();
    let old = sandbox.chunks();
    sandbox.set_in(PIPELINE, "/seed", json!(8));
    sandbox.succeed("reproduce");
    let elsewhere = sandbox.path("elsewhere").join(old[0].file_name().unwrap());
    let mine = [
        old[0].with_file_name("mine.npy"),
        sandbox.path(".cache/garchx/v1/summaries/mine.json"),
        elsewhere,
    ];
    mine.iter().for_each(|file| sandbox.write(file, "mine"));
    std::os::unix::fs::symlink(
        sandbox.path("elsewhere"),
        sandbox.path(DRAWS).join("0".repeat(32)),
    )
    .unwrap();

    let before = sandbox.files("");
    sandbox.succeed("gc").prints("would remove 10 files");
    assert_eq!(sandbox.files(""), before);
    sandbox.succeed("gc --delete").prints("removed 10 files");
    assert!(old.iter().all(|chunk| !chunk.exists()) && mine.iter().all(|file| file.exists()));
    sandbox
        .succeed("status")
        .prints("draws reused\nmeans reused\nindex reused\n");
}

#[test]
fn gc_keeps_what_any_existing_pipeline_needs() {
    let sandbox = Sandbox::warm();
    sandbox.write("study.json", sandbox.read(PIPELINE));
    sandbox.succeed("run study.json --seed 1");
    sandbox.succeed("reproduce --seed 2");
    sandbox.write("study.json", "{ half edited");
    // Only the summaries for the file's own seed, which cost nothing to make again.
    sandbox
        .succeed("gc --delete")
        .prints("removed 2 files")
        .logs("does not load");
    assert_eq!(sandbox.chunks().len(), 24);

    fs::remove_file(sandbox.path("study.json")).unwrap();
    sandbox.succeed("gc --delete");
    assert_eq!(sandbox.chunks().len(), 16);
}

#[test]
fn gc_does_not_delete_under_a_run() {
    let sandbox = Sandbox::new();
    let run = sandbox.start_held(25, "reproduce");
    sandbox.fail("gc --delete").logs("a run is using the cache");
    sandbox.release();
    run.exits(0);
}
