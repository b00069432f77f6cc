//! How often the intervals of the wider family of models cover the truth.

use garchx_numeric::distribution::{chi_square_tail, critical_value};
use garchx_render::Table;
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use stage_contract::{Error, Input, Invalid, Output};

use crate::checks;
use crate::summarise::describe::table_files;
use crate::summarise::estimate::Estimate;
use crate::summarise::source::{Source, stages, wrong_inputs};

pub(crate) const MODULE: &str = module_path!();

/// Writes `<id>.md` and `<id>.tex`, with a column for each design, and the numbers `<id>.<row>.<design>`.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct ModelCoverage {
    /// The start of the ids, and the name of the files.
    id: String,
    /// The table's title.
    title: String,
}

impl ModelCoverage {
    pub(crate) fn validate(&self, inputs: &[Source<'_>]) -> Result<(), Invalid> {
        checks::name("id", &self.id)?;
        match inputs {
            [Source::ModelFits(_)] => Ok(()),
            _ => Err(wrong_inputs("one `model_fits` stage")),
        }
    }

    pub(crate) fn summarise(&self, inputs: &[Input<'_, Source<'_>>]) -> Result<Output, Error> {
        let [Source::ModelFits(source)] = stages(inputs)[..] else {
            return Err("the input is not a `model_fits` stage".into());
        };
        let reach = critical_value(|value| chi_square_tail(value, 1), 0.05).sqrt();
        let mut parameters: Vec<_> = source
            .designs
            .iter()
            .flat_map(|design| design.estimated())
            .map(|(name, parameter, _)| (parameter, name))
            .collect();
        parameters.sort();
        parameters.dedup();
        let rows = parameters
            .iter()
            .map(|(_, name)| name.as_str())
            .chain(["weak_arch", "failed"]);

        let header = source.designs.iter().map(|design| design.name.as_str());
        let (mut table, mut numbers) = (Table::new(std::iter::once("").chain(header)), Vec::new());
        for row in rows {
            let mut cells = vec![row.to_owned()];
            for design in &source.designs {
                let column = |name: &str| inputs[0].draws.column(&design.name, name);
                let share = match row {
                    "weak_arch" | "failed" => {
                        Estimate::of_flag(inputs[0].draws, &design.name, row)?
                    }
                    _ if design.estimated().iter().any(|(name, ..)| name == row) => {
                        let (ratios, failed) = (column(&format!("t_{row}"))?, column("failed")?);
                        let covers = ratios.iter().zip(failed).map(|(ratio, failed)| {
                            f64::from(ratio.abs() <= reach && failed == 0.0)
                        });
                        Estimate::percent(&covers.collect::<Vec<_>>(), |covers| covers == 1.0)
                    }
                    _ => {
                        cells.push(String::new());
                        continue;
                    }
                };
                cells.push(share.text(1));
                numbers.push(share.number(format!("{}.{row}.{}", self.id, design.name), None));
            }
            table.push(cells);
        }
        let note = format!(
            "Percentages of {} replications, with Monte Carlo standard errors in brackets. A failed fit, and an estimate without a \
             standard error, count as misses. The last two rows are the fits that found the ARCH effect weak, and those that failed.",
            source.replications
        );
        Ok(Output {
            files: table_files(&self.id, &self.title, &note, &table),
            numbers,
        })
    }
}
