//! Faulty pipelines and calls are refused before any work, and the schema follows the types.

use serde_json::json;

use crate::sandbox::{PIPELINE, Sandbox};

const VALID: &str = r#"{"format": 1, "seed": 7, "description": "é", "stages": {
"draws": {"kind": "draw", "params": {"replications": 40, "designs": [
  {"name": "a", "scale": 1},
  {"name": "b", "scale": 2}]}},
"index": {"kind": "index", "inputs": ["means"]},
"means": {"kind": "mean", "inputs": ["draws"]}}}"#;

#[test]
fn each_fault_is_reported_at_its_place() {
    let faults = [
        (
            "\"stages\"",
            "\"stage\"",
            "1:46: at /stage: unknown key `stage`; the nearest valid one is `stages`",
        ),
        (
            "\"seed\": 7, ",
            "",
            "1:1: at the top level: the key `seed` is missing",
        ),
        (
            "\"seed\": 7",
            "\"seed\": -7",
            "1:15: at /seed: invalid value: integer `-7`, expected a whole number",
        ),
        (
            "\"format\": 1",
            "\"format\": 2, \"new\": 0",
            "1:2: at /format: format 2 is newer than this runner",
        ),
        (
            "\"scale\": 2",
            "\"scael\": 2",
            "4:17: at /stages/draws/params/designs/1/scael: unknown key `scael`; the nearest valid one is `scale`",
        ),
        (
            "\"scale\": 2",
            "\"scale\": \"2\"",
            "4:17: at /stages/draws/params/designs/1/scale: invalid type",
        ),
        (
            "\"scale\": 2",
            "\"scale\": -2",
            "4:17: at /stages/draws/params/designs/1/scale: the scale must be positive",
        ),
        (
            "\"scale\": 2",
            "\"scale\": 2, \"scale\": 3",
            "4:29: at /stages/draws/params/designs/1/scale: the key `scale` appears twice",
        ),
        (
            "\"scale\": 1}",
            "\"scale\": 1,}",
            "3:28: not valid JSON: trailing comma",
        ),
        (
            "\"b\"",
            "\"a\"",
            "2:27: at /stages/draws/params: two cells are called `a`",
        ),
        (
            "40",
            "18446744073709551615",
            "2:27: at /stages/draws/params: this would take",
        ),
        (
            "\"mean\"",
            "\"maen\"",
            "6:11: at /stages/means/kind: unknown choice `maen`; the nearest valid one is `mean`",
        ),
        (
            "\"index\":",
            "\"means\":",
            "6:1: at /stages/means: the key `means` appears twice",
        ),
        (
            "\"index\":",
            "\"a/b\":",
            "5:1: at /stages/a~1b: a stage's name is made of",
        ),
        (
            "[\"draws\"]",
            "[\"draw\"]",
            "6:38: at /stages/means/inputs/0: unknown stage `draw`; the nearest valid one is `draws`",
        ),
        (
            "[\"draws\"]",
            "[\"draws\", \"draws\"]",
            "6:47: at /stages/means/inputs/1: the input `draws` is listed twice",
        ),
        (
            "[\"draws\"]",
            "[\"index\"]",
            "5:28: at /stages/index/inputs: the inputs form a cycle, index -> means -> index",
        ),
        (
            "[\"draws\"]",
            "[\"means\"]",
            "6:27: at /stages/means/inputs: the inputs form a cycle, means -> means;",
        ),
        (
            "[\"means\"]",
            "[\"means\"], \"params\": {\"x\": 1}",
            "5:60: at /stages/index/params/x: unknown key `x`",
        ),
    ];
    let sandbox = Sandbox::new();
    for (old, new, message) in faults {
        sandbox.write(PIPELINE, format!("\u{feff}{}", VALID.replace('\n', "\r\n")));
        sandbox.replace(PIPELINE, old, new);
        sandbox
            .fail("reproduce")
            .logs(&format!("paper.json:{message}"));
    }
    assert!(!sandbox.path(".cache").exists());
}

#[test]
fn a_file_that_is_no_pipeline_is_refused() {
    let sandbox = Sandbox::new();
    let files: [(&[u8], _); 5] = [
        (b"", "not valid JSON"),
        (b"[]", "expected an object"),
        (b"\xff\xfe{\0}\0", "save it as UTF-8"),
        (
            br#"{"format": 1, "seed": 1, "stages": {}}"#,
            "there are no stages",
        ),
        (&[b'['; 100_000], "recursion limit"),
    ];
    for (contents, message) in files {
        sandbox.write(PIPELINE, contents);
        sandbox.fail("status").logs(message);
    }
    sandbox
        .fail("run absent.json")
        .logs("cannot read absent.json");
}

#[test]
fn a_simulation_takes_no_inputs() {
    let sandbox = Sandbox::new();
    sandbox.set("means/inputs", json!([]));
    sandbox.set("draws/inputs", json!(["means"]));
    sandbox
        .fail("status")
        .logs("at /stages/draws/inputs: a simulation takes no inputs");
}

#[test]
fn bad_calls_are_refused() {
    let sandbox = Sandbox::new();
    sandbox
        .fail("reproduce --stage maens")
        .logs("the nearest valid one is `means`");
    sandbox
        .fail("reproduce --partition big")
        .logs("add --executor slurm");
    sandbox
        .fail("reproduce --cache fingerprints.json")
        .logs("cannot create");
    sandbox
        .start_with("", "reproduce --threads 0")
        .exits(2)
        .logs("--threads");
    sandbox.start_with("", "run").exits(2).logs("<PIPELINE>");
    assert_eq!(sandbox.take_calls(), 0);
}

#[test]
fn the_schema_describes_the_file_and_is_checked_for_staleness() {
    const SCHEMA: &str = "pipelines/pipeline.schema.json";
    let sandbox = Sandbox::new();
    sandbox
        .fail("schema --check")
        .logs("run `cargo xtask schema`");
    sandbox.succeed("schema");
    sandbox.succeed("schema --check");

    let schema = sandbox.json(SCHEMA);
    assert_eq!(schema["required"], json!(["format", "seed", "stages"]));
    let kinds = &schema["properties"]["stages"]["additionalProperties"]["oneOf"];
    assert_eq!(
        kinds[0]["properties"]["kind"],
        json!({"const": "draw", "description": "Uniform draws."})
    );
    assert_eq!(
        (&kinds[0]["required"], &kinds[1]["required"]),
        (&json!(["kind", "params"]), &json!(["kind"]))
    );
    let params = kinds[0]["properties"]["params"]["$ref"].as_str().unwrap();
    assert_eq!(
        schema.pointer(&params[1..]).unwrap()["additionalProperties"],
        false
    );

    sandbox.replace(SCHEMA, "replications", "repeats");
    sandbox.fail("schema --check").logs("is out of date");
}
