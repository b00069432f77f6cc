//! The JSON Schema of a pipeline file, derived from the stage kinds.

use schemars::generate::SchemaSettings;
use serde_json::{Value, json};
use stage_contract::Stage;

use super::frame::{FORMAT, Frame};
use crate::error::{Result, failure};
use crate::report::say;
use crate::{Project, files};

/// Writes the schema or, with `check`, fails unless the file already holds it.
pub(crate) fn update_schema<S: Stage>(project: &Project, check: bool) -> Result<()> {
    let file = project.path("pipelines/pipeline.schema.json");
    let schema = schema::<S>().ok_or_else(|| {
        failure!("the stage kinds must be an externally tagged enum of parameter structs")
    })?;
    let existing =
        files::read(&file)?.and_then(|bytes| serde_json::from_slice::<Value>(&bytes).ok());
    if check && existing.as_ref() == Some(&schema) {
        say(format_args!("{} is up to date", file.display()));
    } else if check {
        return Err(failure!(
            "{} is out of date; run `cargo xtask schema`",
            file.display()
        ));
    } else {
        files::write(&file, files::pretty_json(&schema)?.as_bytes())?;
        say(format_args!("wrote {}", file.display()));
    }
    Ok(())
}

fn schema<S: Stage>() -> Option<Value> {
    // Draft 7 is the latest that editors support in full.
    let generator = || SchemaSettings::draft07().into_generator();
    let kinds = generator().into_root_schema_for::<S>().to_value();
    let variants = kinds["oneOf"]
        .as_array()?
        .iter()
        .map(|variant| stage(variant, &kinds));

    let mut schema = generator().into_root_schema_for::<Frame>().to_value();
    schema["properties"]["format"]["const"] = json!(FORMAT);
    let stages = &mut schema["properties"]["stages"];
    stages["minProperties"] = json!(1);
    stages["propertyNames"] = json!({ "pattern": "^[A-Za-z0-9_.-]+$" });
    stages["additionalProperties"] = json!({ "oneOf": variants.collect::<Option<Vec<_>>>()? });
    if let Some(definitions) = kinds.get("definitions") {
        schema["definitions"] = definitions.clone();
    }
    Some(schema)
}

/// Turns the schema of `{KIND: PARAMS}` into that of `{"kind": KIND, "params": PARAMS}`.
fn stage(variant: &Value, root: &Value) -> Option<Value> {
    let (kind, params) = variant["properties"].as_object()?.iter().next()?;
    let referenced = params["$ref"]
        .as_str()
        .and_then(|uri| root.pointer(uri.strip_prefix('#')?));
    let resolved = referenced.unwrap_or(params);
    let required: &[_] = match resolved.get("required") {
        Some(_) => &["kind", "params"],
        None => &["kind"],
    };
    let mut schema = json!({
        "type": "object",
        "properties": {
            "kind": { "const": kind },
            "inputs": {
                "description": "The names of the stages that this one reads.",
                "type": "array",
                "items": { "type": "string" },
                "uniqueItems": true,
            },
            "params": params,
        },
        "required": required,
        "additionalProperties": false,
    });
    if let Some(description) = variant.get("description").or(resolved.get("description")) {
        schema["properties"]["kind"]["description"] = description.clone();
    }
    Some(schema)
}
