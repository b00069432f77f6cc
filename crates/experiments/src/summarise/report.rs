//! The README of a results folder.

use garchx_render::{Table, escape};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use stage_contract::{Input, Invalid, Number, Output};

use crate::summarise::estimate::AGREEMENT;
use crate::summarise::source::{Source, wrong_inputs};

pub(crate) const MODULE: &str = module_path!();

/// Writes `README.md`: the inputs' tables and figures, and each published number beside ours.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Report {
    /// The heading.
    title: String,
    /// The first paragraph, in Markdown.
    introduction: String,
}

pub(crate) fn validate(inputs: &[Source<'_>]) -> Result<(), Invalid> {
    if inputs.is_empty() || inputs.iter().any(|stage| stage.is_simulation()) {
        return Err(wrong_inputs(
            "one or more summaries, such as tables and figures, and no simulation",
        ));
    }
    Ok(())
}

impl Report {
    pub(crate) fn summarise(&self, inputs: &[Input<'_, Source<'_>>]) -> Output {
        let mut parts = vec![
            format!("# {}\n", escape::markdown(&self.title)),
            format!("{}\n", self.introduction),
        ];
        let numbers = inputs.iter().flat_map(|input| &input.output.numbers);
        let published: Vec<&Number> = numbers
            .filter(|number| number.published.is_some())
            .collect();
        if !published.is_empty() {
            let agreeing = published
                .iter()
                .filter(|number| number.agrees() == Some(true))
                .count();
            parts.push(format!("**{agreeing} of {} published numbers agree with ours**; see [the comparison](#published-against-ours).\n", published.len()));
        }
        for input in inputs {
            // Numbers that no table or figure shows.
            if input.output.files.is_empty() {
                parts.push(format!(
                    "## Numbers: {}\n\n{}",
                    escape::markdown(input.name),
                    comparison(input.output.numbers.iter())
                ));
            }
            for (name, contents) in &input.output.files {
                match name.rsplit_once('.') {
                    Some((_, "md")) => parts.push(contents.clone()),
                    Some((stem, "svg")) => {
                        parts.push(format!("![{}]({name})\n", escape::markdown(stem)))
                    }
                    _ => {}
                }
            }
        }
        if !published.is_empty() {
            parts.push(format!(
                "## Published against ours\n\nTwo figures agree when they differ by at most the tolerance: {AGREEMENT} standard errors \
                 of the difference, counting both sides' Monte Carlo error, plus the published rounding. Rates are in percent.\n\n{}",
                comparison(published.into_iter())
            ));
        }
        Output {
            files: vec![("README.md".into(), parts.join("\n"))],
            numbers: Vec::new(),
        }
    }
}

fn comparison<'a>(numbers: impl Iterator<Item = &'a Number>) -> String {
    let mut table = Table::new([
        "id",
        "published",
        "ours",
        "standard error",
        "tolerance",
        "agree",
    ]);
    for number in numbers {
        let fixed = |value: f64| format!("{value:.3}");
        table.push([
            number.id.clone(),
            number
                .published
                .map_or_else(String::new, |value| value.to_string()),
            fixed(number.value),
            fixed(number.mc_se),
            number.tolerance.map_or_else(String::new, fixed),
            number
                .agrees()
                .map_or("", |agrees| if agrees { "yes" } else { "NO" })
                .to_owned(),
        ]);
    }
    table.markdown()
}
