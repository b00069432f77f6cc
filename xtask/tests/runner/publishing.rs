//! A results folder changes as a whole, whenever the run is killed.

use std::collections::BTreeMap;
use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::path::PathBuf;

use serde_json::json;

use crate::sandbox::Sandbox;

/// A project whose next run changes every result, and whose results folder has the user's things.
fn about_to_change() -> Sandbox {
    let sandbox = Sandbox::warm();
    sandbox.write("results/paper/notes.txt", "mine");
    sandbox.write("results/paper/drafts/one.txt", "mine too");
    sandbox.set("means/params/file", json!("renamed.md"));
    sandbox.set("means/params/id", json!("renamed"));
    sandbox
}

/// The files in the results folder, with their contents, except unfinished ones and subfolders'.
fn results(sandbox: &Sandbox) -> BTreeMap<PathBuf, Vec<u8>> {
    let folder = sandbox.path("results/paper");
    let files = sandbox.files(&folder).into_iter();
    files
        .map(|(path, contents)| (path.strip_prefix(&folder).unwrap().to_owned(), contents))
        .filter(|(name, _)| name.iter().count() == 1)
        .filter(|(name, _)| !name.to_string_lossy().contains("unfinished"))
        .collect()
}

#[test]
fn a_linked_folder_keeps_its_place_its_permissions_and_the_users_things() {
    let sandbox = about_to_change();
    let folder = sandbox.path("results/paper");
    fs::set_permissions(&folder, fs::Permissions::from_mode(0o750)).unwrap();
    symlink(&folder, sandbox.path("link")).unwrap();
    sandbox.succeed("reproduce --out link");
    assert!(sandbox.path("link").is_symlink());
    assert_eq!(folder.metadata().unwrap().mode() & 0o777, 0o750);
    assert_eq!(sandbox.read("link/drafts/one.txt"), "mine too");
    assert_eq!(fs::read_dir(sandbox.path("results")).unwrap().count(), 1);
    sandbox.assert_numbers_are_right();
}

#[test]
fn the_current_folder_is_changed_in_place() {
    let sandbox = about_to_change();
    let inode = || sandbox.path("results/paper").metadata().unwrap().ino();
    let before = inode();
    sandbox.start_with("cd results/paper", "reproduce").exits(0);
    assert_eq!(inode(), before);
    assert!(!sandbox.path("results/paper/means.md").exists());
    sandbox.assert_numbers_are_right();
}

/// Kills the runner at each call in turn that changes a folder, and gives `check` the results
/// before the run, after the kill, and after a run that is left to finish.
fn kill_at_every_step(setup: &str, check: impl Fn([BTreeMap<PathBuf, Vec<u8>>; 3])) {
    let mut kills = 0;
    // A question mark is for a call that not every processor has.
    for call in [
        "?rename",
        "?renameat",
        "renameat2",
        "?unlink",
        "unlinkat",
        "linkat",
    ] {
        for step in 1.. {
            let sandbox = about_to_change();
            let old = results(&sandbox);
            // Without -f, only the main thread is traced, and all that it writes is the results.
            let inject = format!("inject={call}:signal=KILL:when={step}");
            let traced = format!("{setup}\nexec strace -o /dev/null -e '{inject}' \"$0\" \"$@\"");
            let outcome = sandbox.start_with(&traced, "reproduce").wait();
            if outcome.status.success() {
                break;
            }
            assert_eq!(outcome.status.code(), None, "{}", outcome.stderr);
            kills += 1;
            let killed = results(&sandbox);
            sandbox.succeed("reproduce");
            check([old, killed, results(&sandbox)]);
            assert_eq!(sandbox.files("results").len(), 6);
            assert_eq!(sandbox.read("results/paper/drafts/one.txt"), "mine too");
        }
    }
    assert!(kills >= 7);
}

#[test]
#[ignore = "needs strace"]
fn a_kill_at_any_step_leaves_all_the_old_results_or_all_the_new() {
    kill_at_every_step("", |[old, killed, new]| {
        assert!(old != new && (killed == old || killed == new));
    });
}

#[test]
#[ignore = "needs strace"]
fn in_place_a_kill_leaves_results_of_only_one_run() {
    kill_at_every_step("cd results/paper", |[old, killed, new]| {
        let is_part_of = |whole: &BTreeMap<_, _>| {
            let is_complete = &killed == whole;
            let has_numbers = killed.keys().any(|name| name.ends_with("numbers.json"));
            killed
                .iter()
                .all(|(name, text)| whole.get(name) == Some(text))
                && (is_complete || !has_numbers)
        };
        assert!(is_part_of(&old) || is_part_of(&new));
    });
}
