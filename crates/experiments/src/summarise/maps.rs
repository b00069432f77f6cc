//! Proposition 1 as a search: heat maps of rejection probabilities, and their maxima.

use garchx_render::{Axis, Figure, Mark, Panel, Table};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use stage_contract::{Cell, Draws, Error, Input, Invalid, Output};

use crate::checks;
use crate::summarise::describe::{table_files, test_name};
use crate::summarise::estimate::Estimate;
use crate::summarise::source::{Source, stages, wrong_inputs};

pub(crate) const MODULE: &str = module_path!();

/// Writes `<id>_<test>.svg` from the first input. The largest rate of each map is then read from
/// the second input's independent draws, so that the search does not inflate it: `<id>.max_<test>`.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct SizeMaps {
    /// The start of the ids and of the files' names.
    id: String,
    /// The title of the maps and of the table of maxima.
    title: String,
}

/// A point of a map: its panel, and its place across and up.
#[derive(Debug, PartialEq)]
struct Site {
    panel: String,
    at: [f64; 2],
}

/// How a stage's rows are laid out as maps.
#[derive(Debug, PartialEq)]
struct Layout {
    tests: &'static [&'static str],
    axes: [&'static str; 2],
    alpha: f64,
    cells: Vec<String>,
    /// Cell by cell, and row by row within each.
    sites: Vec<Site>,
}

/// The layout of a stage, and the number of its stream.
fn layout(stage: &Source) -> Option<(Layout, u64)> {
    let (mut cells, mut sites) = (Vec::new(), Vec::new());
    match stage {
        Source::WeakSize(source) => {
            for cell in source.covariates() {
                cells.push(cell.name());
                let panel = format!("φ = {}, κ = {}", cell.phi, cell.kappa);
                sites.extend(source.points().into_iter().map(|(b1, pi0)| Site {
                    panel: panel.clone(),
                    at: [b1, pi0],
                }));
            }
            Some((
                Layout {
                    tests: &["s", "ts", "lr_lf"],
                    axes: ["b₁", "π₀"],
                    alpha: source.alpha,
                    cells,
                    sites,
                },
                source.stream,
            ))
        }
        Source::StrongSize(source) => {
            for cell in source.designs() {
                cells.push(cell.name());
                sites.extend(source.p.iter().map(|p| Site {
                    panel: format!("p = {p}"),
                    at: [cell.kappa, cell.arch],
                }));
            }
            Some((
                Layout {
                    tests: &["s", "lr_lf"],
                    axes: ["κ", "β₁"],
                    alpha: source.alpha,
                    cells,
                    sites,
                },
                source.stream,
            ))
        }
        _ => None,
    }
}

/// The values in order of first appearance.
fn distinct<T: PartialEq>(values: impl Iterator<Item = T>) -> Vec<T> {
    values.fold(Vec::new(), |mut seen, value| {
        if !seen.contains(&value) {
            seen.push(value);
        }
        seen
    })
}

impl Layout {
    /// A test's rate in percent at each site.
    fn rates(&self, draws: &dyn Draws, test: &str) -> Result<Vec<Estimate>, Error> {
        let of = |cell: &String| {
            Ok(Estimate::by_row(
                &draws.column(cell, test)?,
                self.sites.len() / self.cells.len(),
                100.0,
            ))
        };
        Ok(self
            .cells
            .iter()
            .map(of)
            .collect::<Result<Vec<_>, Error>>()?
            .concat())
    }

    fn panels(&self, rates: &[Estimate]) -> Vec<Panel> {
        let values = [0, 1].map(|axis| distinct(self.sites.iter().map(|site| site.at[axis])));
        let axis = |i: usize| {
            Axis::categories(
                self.axes[i],
                &values[i].iter().map(f64::to_string).collect::<Vec<_>>(),
            )
        };
        let square = |(site, rate): (&Site, &Estimate)| {
            let [x, y] = [0, 1].map(|i| {
                values[i]
                    .iter()
                    .take_while(|&&value| value != site.at[i])
                    .count() as f64
            });
            Mark::Cell(
                x,
                y,
                rate.value / (100.0 * self.alpha) - 1.0,
                format!("{:.1}", rate.value),
            )
        };
        let panel = |title: &String| {
            let marks = self
                .sites
                .iter()
                .zip(rates)
                .filter(|(site, _)| site.panel == *title)
                .map(square)
                .collect();
            Panel {
                title: title.clone(),
                x: axis(0),
                y: axis(1),
                marks,
            }
        };
        distinct(self.sites.iter().map(|site| &site.panel))
            .into_iter()
            .map(panel)
            .collect()
    }
}

impl SizeMaps {
    pub(crate) fn validate(&self, inputs: &[Source<'_>]) -> Result<(), Invalid> {
        checks::name("id", &self.id)?;
        match &inputs.iter().map(|stage| layout(stage)).collect::<Vec<_>>()[..] {
            [Some(search), Some(fresh)] if search.0 == fresh.0 && search.1 != fresh.1 => Ok(()),
            _ => Err(wrong_inputs(
                "two `weak_size` or two `strong_size` stages over the same points, with different `stream`s",
            )),
        }
    }

    pub(crate) fn summarise(&self, inputs: &[Input<'_, Source<'_>>]) -> Result<Output, Error> {
        let (layout, _) = layout(&stages(inputs)[0]).ok_or("the inputs are not size stages")?;
        let (mut output, mut table) = (
            Output::default(),
            Table::new(["test", "where", "in the search", "on fresh draws"]),
        );
        table.labels = 2;
        for &test in layout.tests {
            let (rates, fresh) = (
                layout.rates(inputs[0].draws, test)?,
                layout.rates(inputs[1].draws, test)?,
            );
            let best = (0..rates.len()).fold(0, |best, i| {
                if rates[i].value > rates[best].value {
                    i
                } else {
                    best
                }
            });
            let (Site { panel, at }, [across, up]) = (&layout.sites[best], layout.axes);
            let name = if test == "s" && !layout.tests.contains(&"ts") {
                "S and TS"
            } else {
                test_name(test)
            };
            table.push([
                name.to_owned(),
                format!("{panel}, {across} = {}, {up} = {}", at[0], at[1]),
                rates[best].text(3),
                fresh[best].text(3),
            ]);
            output
                .numbers
                .push(fresh[best].number(format!("{}.max_{test}", self.id), None));

            let title = format!("{}: {name}", self.title);
            let mut figure = Figure::new(&title, layout.panels(&rates), 3);
            figure.panel_size = (280.0, 130.0);
            let error = rates.iter().map(|rate| rate.error).fold(0.0, f64::max);
            figure.caption = format!(
                "{title}. Percentages, red above the level and blue below, with standard errors of at most {error:.2}."
            );
            output
                .files
                .push((format!("{}_{test}.svg", self.id), figure.svg()));
        }
        let note = "Each map's maximum in percent, with Monte Carlo standard errors in brackets.";
        output.files.insert(
            0,
            table_files(&self.id, &self.title, note, &table).swap_remove(0),
        );
        Ok(output)
    }
}
