//! How often sandwich intervals cover the truth.

use garchx_numeric::distribution::{chi_square_tail, critical_value};
use garchx_render::Table;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use stage_contract::{Error, Input, Invalid, Output};

use crate::simulate::estimates::PARAMETERS;
use crate::summarise::describe::table_files;
use crate::summarise::estimate::Estimate;
use crate::summarise::source::{Source, stages, wrong_inputs};
use crate::{checks, design};

pub(crate) const MODULE: &str = module_path!();

/// Writes `<id>.md` and `<id>.tex`, and the numbers `<id>.<parameter>.<design>`, for 95% intervals.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Coverage {
    /// The start of the ids, and the name of the files.
    id: String,
    /// The table's title.
    title: String,
}

impl Coverage {
    pub(crate) fn validate(&self, inputs: &[Source<'_>]) -> Result<(), Invalid> {
        checks::name("id", &self.id)?;
        match inputs {
            [Source::Estimates(source)] if source.standard_errors => Ok(()),
            _ => Err(wrong_inputs("one `estimates` stage with `standard_errors`")),
        }
    }

    pub(crate) fn summarise(&self, inputs: &[Input<'_, Source<'_>>]) -> Result<Output, Error> {
        let [Source::Estimates(source)] = stages(inputs)[..] else {
            return Err("the input is not an `estimates` stage".into());
        };
        let reach = critical_value(|value| chi_square_tail(value, 1), 0.05).sqrt();
        let (mut table, mut numbers) = (
            Table::new(
                ["design"]
                    .into_iter()
                    .chain(PARAMETERS)
                    .chain(["failed fits"]),
            ),
            Vec::new(),
        );
        for design in design::expand(&source.designs) {
            let column = |name: &str| inputs[0].draws.column(&design.name, name);
            let truths = [
                design.zeta * (1.0 - design.garch),
                design.zeta,
                design.arch,
                design.garch,
                design.x,
            ];
            let mut row = vec![design.name.clone()];
            for (name, truth) in PARAMETERS.into_iter().zip(truths) {
                let errors = column(&format!("se_{name}"))?;
                let ratios: Vec<f64> = column(name)?
                    .iter()
                    .zip(errors)
                    .map(|(value, error)| (value - truth) / error)
                    .collect();
                let covered = Estimate::percent(&ratios, |ratio| ratio.abs() <= reach);
                row.push(covered.text(1));
                numbers.push(covered.number(format!("{}.{name}.{}", self.id, design.name), None));
            }
            let failed: f64 = column("failed")?.iter().sum();
            numbers.push(
                Estimate::exact(failed).number(format!("{}.failed.{}", self.id, design.name), None),
            );
            table.push(row.into_iter().chain([failed.to_string()]));
        }
        let note = format!(
            "Percentages of {} replications, with Monte Carlo standard errors in brackets. An estimate without a standard error counts as a miss.",
            source.replications
        );
        Ok(Output {
            files: table_files(&self.id, &self.title, &note, &table),
            numbers,
        })
    }
}
