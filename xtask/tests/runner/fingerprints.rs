//! Which edits to the code make which stage kinds run again.

use crate::sandbox::Sandbox;
use crate::workspace::{create, rebuild};

const OPTIMISER: &str = "qml-opt/src/newton.rs";
const FIGURE: &str = "kinds/src/summarise/mean.rs";

/// Asserts which kinds each edit affects, and that the build script would notice it.
#[track_caller]
fn assert_affects(expected: &[&str], edits: &[(&str, &str, &str)]) {
    for (file, old, new) in edits {
        let sandbox = Sandbox::new();
        create(&sandbox);
        let before = rebuild(&sandbox);
        sandbox.replace(file, old, new);
        let after = rebuild(&sandbox);
        let kinds = [
            "simulate::draw",
            "simulate::limit",
            "summarise::mean",
            "summarise::index",
        ];
        let affected = kinds.iter().filter(|kind| {
            let module = format!("kinds::{kind}");
            before.modules[&module] != after.modules[&module]
        });
        let affected: Vec<_> = affected
            .filter_map(|kind| kind.rsplit(':').next())
            .collect();
        assert_eq!(affected, expected, "after {old:?} became {new:?} in {file}");
        let edited = sandbox.path(file).canonicalize().unwrap();
        let is_watched = before
            .files
            .iter()
            .any(|file| file.canonicalize().unwrap() == edited);
        assert!(is_watched || expected.is_empty(), "{file} is not watched");
    }
}

#[test]
fn comments_formatting_and_tests_affect_nothing() {
    assert_affects(
        &[],
        &[
            (OPTIMISER, "Halve it", "Take half"),
            (OPTIMISER, "/// One step.", "/** A step. */"),
            (
                OPTIMISER,
                "(x: f64, y: f64)",
                "(\r\n    x: f64,\r\n    y: f64,\r\n)",
            ),
            (OPTIMISER, "min(y) * 0.5", "min(\n y,\n )*0.5"),
            (OPTIMISER, "= 10", "= 20"),
            ("qml-opt/src/lib.rs", "The optimiser", "Fits"),
            ("qml-opt/src/tests.rs", "= 1", "= 2"),
            (
                "kinds/src/simulate/mod.rs",
                "mod limit;",
                "mod limit; pub mod new {}",
            ),
            ("Cargo.lock", "1.5.0", "1.6.0"),
            ("Cargo.lock", "0.1.9", "0.1.10"),
        ],
    );
}

#[test]
fn all_that_a_simulation_reaches_affects_it() {
    assert_affects(
        &["draw", "mean"],
        &[
            (OPTIMISER, "0.5", "0.25"),
            (OPTIMISER, "0.5,)", "0.5)"),
            (OPTIMISER, "= 50", "= 60"),
            (OPTIMISER, "pub fn", "\"unlexable"),
            ("model/src/lib.rs", "1e-8", "1e-9"),
            ("Cargo.lock", "0.2.1", "0.2.2"),
            ("Cargo.lock", "1.0.3", "1.0.4"),
            (
                "Cargo.toml",
                "\"0.2\"",
                "{ version = \"0.2\", features = [\"arch\"] }",
            ),
            ("kinds/src/simulate/draw/fit.rs", "2.0", "3.0"),
            ("kinds/src/simulate/mod.rs", "64", "32"),
            ("kinds/src/odd/place.rs", "3", "5"),
            ("kinds/src/macros.rs", "2 *", "3 *"),
            ("kinds/src/methods.rs", "100", "200"),
        ],
    );
}

#[test]
fn a_figure_affects_no_simulation_and_no_other_summary() {
    assert_affects(
        &["mean"],
        &[
            (FIGURE, "640", "800"),
            ("plot/src/style.css", "black", "navy"),
        ],
    );
}

#[test]
fn parents_and_the_enum_of_kinds_do_not_bring_in_siblings() {
    assert_affects(
        &["limit"],
        &[("kinds/src/simulate/limit.rs", "0.01", "0.02")],
    );
    assert_affects(
        &["index"],
        &[("kinds/src/summarise/index.rs", "\"Index\"", "\"All\"")],
    );
    assert_affects(&["mean", "index"], &[("kinds/src/stage.rs", "77", "78")]);
}

#[test]
fn importing_a_parent_whole_brings_in_all_its_children() {
    for import in [
        "use super::*;",
        "use crate::simulate;",
        "use super as parent;",
    ] {
        let sandbox = Sandbox::new();
        create(&sandbox);
        sandbox.replace(
            "kinds/src/simulate/limit.rs",
            "const GRID",
            &format!("{import} const GRID"),
        );
        assert!(
            rebuild(&sandbox).modules["kinds::simulate::limit"].contains_key("qml-opt"),
            "{import}"
        );
    }
}

#[test]
fn a_run_says_which_code_changed() {
    let sandbox = Sandbox::new();
    create(&sandbox);
    rebuild(&sandbox);
    sandbox.succeed("reproduce");
    sandbox.take_calls();
    for (file, old, new, report, calls) in [
        (
            OPTIMISER,
            "Halve it",
            "Take half",
            "draws reused\nmeans reused\nindex reused",
            0,
        ),
        (
            FIGURE,
            "640",
            "800",
            "draws reused\nmeans compute code changed: kinds::summarise::mean\nindex reused",
            0,
        ),
        (
            OPTIMISER,
            "0.5",
            "0.25",
            "draws compute code changed: qml-opt; 80 of 80",
            80,
        ),
    ] {
        sandbox.replace(file, old, new);
        rebuild(&sandbox);
        sandbox.succeed("reproduce").prints(report);
        assert_eq!(sandbox.take_calls(), calls);
    }
}

#[test]
fn a_kind_without_a_fingerprint_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("fingerprints.json", "{}");
    sandbox
        .fail("reproduce")
        .logs("`kinds::simulate::draw` has no code fingerprint");
}
