//! The real runner on the shipped pipelines.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;

fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn xtask(arguments: &[&str], cache: &Path) -> Output {
    Command::new(env!("CARGO_BIN_EXE_xtask"))
        .current_dir(workspace())
        .args(arguments)
        .arg("--cache")
        .arg(cache)
        .output()
        .unwrap()
}

/// Runs the smoke pipeline from an empty cache, and returns its results folder.
fn smoke(folder: &Path, name: &str, flags: &[&str]) -> PathBuf {
    let out = folder.join(name);
    let output = xtask(
        &[
            &[
                "run",
                "pipelines/smoke.json",
                "--out",
                out.to_str().unwrap(),
            ],
            flags,
        ]
        .concat(),
        &folder.join(format!("{name}-cache")),
    );
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    out
}

fn read(folder: &Path, name: &str) -> String {
    std::fs::read_to_string(folder.join(name)).unwrap()
}

#[test]
fn every_shipped_pipeline_is_valid() {
    let (cache, mut count) = (tempfile::tempdir().unwrap(), 0);
    for entry in workspace().join("pipelines").read_dir().unwrap() {
        let path = entry.unwrap().path().display().to_string();
        if !path.ends_with(".schema.json") {
            let output = xtask(&["status", &path], cache.path());
            assert!(
                output.status.success(),
                "{}",
                String::from_utf8_lossy(&output.stderr)
            );
            count += 1;
        }
    }
    assert!(count >= 7);
}

#[test]
fn the_smoke_pipeline_has_the_papers_ids_on_any_threads_and_a_planted_change_fails_the_check() {
    let folder = tempfile::tempdir().unwrap();
    let (one, three) = (
        smoke(folder.path(), "one", &["--threads", "1"]),
        smoke(folder.path(), "three", &["--threads", "3"]),
    );
    for name in ["numbers.json", "figure4.svg", "README.md"] {
        assert_eq!(read(&one, name), read(&three, name));
    }
    let numbers =
        |folder: &Path| serde_json::from_str::<Value>(&read(folder, "numbers.json")).unwrap();
    let ids = |folder: &Path| {
        numbers(folder)["numbers"]
            .as_array()
            .unwrap()
            .iter()
            .map(|number| number["id"].clone())
            .collect::<Vec<_>>()
    };
    assert_eq!(ids(&one), ids(&workspace().join("results/paper")));

    let mut planted = numbers(&one);
    planted["numbers"][3]["value"] =
        (planted["numbers"][3]["value"].as_f64().unwrap() + 5.0).into();
    std::fs::write(one.join("numbers.json"), planted.to_string()).unwrap();
    let check = |against: &Path| {
        let output = xtask(
            &[
                "check",
                "pipelines/smoke.json",
                "--against",
                against.to_str().unwrap(),
            ],
            &folder.path().join("one-cache"),
        );
        (
            output.status.success(),
            String::from_utf8(output.stdout)
                .unwrap()
                .contains("table1.lr_dagger.4"),
        )
    };
    assert_eq!((check(&three).1, check(&one)), (false, (false, true)));
}

#[test]
#[ignore = "needs Slurm: run under .ci/with-slurm"]
fn slurm_gives_the_same_bytes() {
    let folder = tempfile::tempdir().unwrap();
    let (local, slurm) = (
        smoke(folder.path(), "local", &[]),
        smoke(folder.path(), "slurm", &["--executor", "slurm"]),
    );
    assert_eq!(read(&local, "numbers.json"), read(&slurm, "numbers.json"));
}
