//! Asymptotic against finite-sample densities: the paper's figures.

use garchx_render::{Axis, Figure, Ink, Mark, Panel};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use stage_contract::{Error, Input, Invalid, Output};

use crate::checks;
use crate::design::{self, Design};
use crate::simulate::population::STEP;
use crate::simulate::weak_limit::CELL;
use crate::summarise::estimate::Estimate;
use crate::summarise::histogram::Histogram;
use crate::summarise::source::{Source, stages, wrong_inputs};

pub(crate) const MODULE: &str = module_path!();

const BINS: usize = 30;

/// Writes `<id>.svg`, with a row for each quantity and a column for each point and its design, and
/// the point masses as the numbers `<id>.<quantity>.<design>.<place>.{asymptotic,finite}`.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct Densities {
    /// The start of the ids, and the name of the file.
    id: String,
    /// The figure's title.
    title: String,
    /// What each row shows.
    rows: Vec<Quantity>,
}

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
enum Quantity {
    Garch,
    Arch,
    X,
    Zeta,
    LrDagger,
    Lr,
}

impl Quantity {
    /// Its column, and its label on an axis.
    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::Garch => ("garch", "Estimate of π"),
            Self::Arch => ("arch", "√n × estimate of β₁"),
            Self::X => ("x", "√n × estimate of β₂"),
            Self::Zeta => ("zeta", "√n × error in ζ"),
            Self::LrDagger => ("lr_dagger", "LR†"),
            Self::Lr => ("lr", "LR"),
        }
    }

    /// A finite-sample value on the scale of its limit.
    fn scaled(self, value: f64, design: &Design) -> f64 {
        let root = (design.n as f64).sqrt();
        match self {
            Self::Arch | Self::X => root * value,
            Self::Zeta => root * (value - design.zeta),
            _ => value,
        }
    }

    /// Where its law has point masses, with their names in ids.
    fn atoms(self, pi_max: f64) -> Vec<(f64, &'static str)> {
        match self {
            Self::Garch => vec![(0.0, "zero"), (pi_max, "bound"), (1.0, "unidentified")],
            Self::Zeta => Vec::new(),
            _ => vec![(0.0, "zero")],
        }
    }

    /// The bins' edges for the limit and for the finite sample.
    fn edges(self, limit: &[f64], finite: &[f64], pi_max: f64) -> [Vec<f64>; 2] {
        if self == Self::Garch {
            // The limit lives on a grid, so its bins hold whole cells of it.
            let cells = ((pi_max / STEP).round() - 1.0).max(1.0);
            let bins = (cells / 4.0).ceil();
            let edges: Vec<f64> = (0..=bins as usize)
                .map(|i| ((i as f64 * cells / bins).round() + 0.5) * STEP)
                .collect();
            let mut widened = edges.clone();
            (widened[0], widened[bins as usize]) = (0.0, pi_max.max(STEP));
            return [edges, widened];
        }
        let quantiles = |share: f64| {
            [limit, finite].map(|draws| {
                let mut sorted: Vec<f64> = draws
                    .iter()
                    .map(|draw| if draw.is_nan() { 0.0 } else { *draw })
                    .collect();
                *sorted
                    .select_nth_unstable_by((share * draws.len() as f64) as usize, f64::total_cmp)
                    .1
            })
        };
        let (low, high) = (
            quantiles(0.005).into_iter().fold(0.0, f64::min),
            quantiles(0.99).into_iter().fold(1.0, f64::max),
        );
        let edges: Vec<f64> = (0..=BINS)
            .map(|i| low + (high - low) * i as f64 / BINS as f64)
            .collect();
        [edges.clone(), edges]
    }
}

impl Densities {
    pub(crate) fn validate(&self, inputs: &[Source<'_>]) -> Result<(), Invalid> {
        checks::name("id", &self.id)?;
        checks::count("rows", self.rows.len(), 6)?;
        checks::distinct("rows", self.rows.iter().map(|row| row.names().0.to_owned()))?;
        match inputs {
            [Source::WeakLimit(limit), Source::Estimates(finite)]
                if limit.pi_max == finite.pi_max
                    && limit.points.len() == design::expand(&finite.designs).len() =>
            {
                Ok(())
            }
            _ => Err(wrong_inputs(
                "a `weak_limit` and then an `estimates` stage, with one `pi_max` and a design for each point",
            )),
        }
    }

    pub(crate) fn summarise(&self, inputs: &[Input<'_, Source<'_>>]) -> Result<Output, Error> {
        let [Source::WeakLimit(limit), Source::Estimates(finite)] = stages(inputs)[..] else {
            return Err("the inputs are not a `weak_limit` and an `estimates` stage".into());
        };
        let designs = design::expand(&finite.designs);
        let (mut panels, mut numbers, mut worst, mut limit_draws) =
            (Vec::new(), Vec::new(), 0.0_f64, 0);
        for &quantity in &self.rows {
            let (column, label) = quantity.names();
            // As in the paper, an unidentified estimate of π is drawn at 1.
            let placed = |value: f64| {
                if quantity == Quantity::Garch && value.is_nan() {
                    1.0
                } else {
                    value
                }
            };
            let atoms = quantity.atoms(limit.pi_max);
            for (i, (point, design)) in limit.points.iter().zip(&designs).enumerate() {
                let asymptotic: Vec<f64> = inputs[0]
                    .draws
                    .column(CELL, &format!("{column}_{}", i + 1))?
                    .into_iter()
                    .map(placed)
                    .collect();
                let sample = inputs[1].draws.column(&design.name, column)?;
                let sample: Vec<f64> = sample
                    .into_iter()
                    .map(|value| placed(quantity.scaled(value, design)))
                    .collect();
                let title = format!("b₁ = {}", point.b1);
                let mut panel = density_panel(
                    title,
                    label,
                    [&asymptotic, &sample],
                    &atoms,
                    quantity.edges(&asymptotic, &sample, limit.pi_max),
                );
                for &(place, name) in &atoms {
                    let batches = asymptotic.chunks(asymptotic.len() / limit.replications as usize);
                    let batches: Vec<f64> = batches
                        .map(|batch| Estimate::percent(batch, |v| v == place).value)
                        .collect();
                    let masses = [
                        (
                            "asymptotic",
                            Estimate::of_batches(&batches),
                            -2.8,
                            Ink::Blue,
                        ),
                        (
                            "finite",
                            Estimate::percent(&sample, |v| v == place),
                            2.8,
                            Ink::Grey,
                        ),
                    ];
                    for (side, mass, nudge, ink) in masses {
                        worst = worst.max(mass.error);
                        panel
                            .marks
                            .push(Mark::Mass(place, mass.value / 100.0, nudge, ink));
                        numbers.push(mass.number(
                            format!("{}.{column}.{}.{name}.{side}", self.id, design.name),
                            None,
                        ));
                    }
                }
                limit_draws = asymptotic.len();
                panels.push(panel);
            }
        }
        let failed = designs.iter().map(|design| {
            Ok(inputs[1]
                .draws
                .column(&design.name, "failed")?
                .iter()
                .sum::<f64>())
        });
        let failed = failed.sum::<Result<f64, Error>>()?;
        numbers.push(Estimate::exact(failed).number(format!("{}.failed", self.id), None));

        let mut figure = Figure::new(&self.title, panels, designs.len());
        figure.legend = vec![
            ("Asymptotic (filled dots)".into(), Ink::Blue),
            (format!("n = {} (open dots)", designs[0].n), Ink::Grey),
        ];
        figure.caption = format!(
            "{}. Each panel has {} samples ({failed} failed fits in all) and {limit_draws} draws of the limit. Whiskers span two \
             standard errors each way. Dots are point masses, read on the right axis, with standard errors of at most {:.3}.",
            self.title,
            finite.replications,
            worst / 100.0
        );
        Ok(Output {
            files: vec![(format!("{}.svg", self.id), figure.svg())],
            numbers,
        })
    }
}

/// The continuous parts of the limit, as a line, and of the finite sample, as bars.
fn density_panel(
    title: String,
    label: &str,
    draws: [&[f64]; 2],
    atoms: &[(f64, &str)],
    edges: [Vec<f64>; 2],
) -> Panel {
    let places: Vec<f64> = atoms.iter().map(|atom| atom.0).collect();
    let (low, high) = (
        edges[1][0],
        places
            .iter()
            .chain(&edges[1])
            .copied()
            .fold(f64::MIN, f64::max),
    );
    let [limit_edges, finite_edges] = edges;
    let (limit, finite) = (
        Histogram::new(draws[0], &places, limit_edges),
        Histogram::new(draws[1], &places, finite_edges),
    );
    let heights = limit
        .centres()
        .chain(finite.centres())
        .map(|(_, density, error)| density + 2.0 * error);
    Panel {
        title,
        x: Axis::new(label, low - 0.05 * (high - low), high + 0.05 * (high - low)),
        y: Axis::covering("Density", heights.chain([0.0])),
        marks: vec![
            Mark::Area(finite.steps(), Ink::Grey),
            Mark::Whiskers(
                finite
                    .centres()
                    .map(|(x, density, error)| (x, density, 2.0 * error))
                    .collect(),
                Ink::Grey,
            ),
            Mark::Line(
                limit
                    .centres()
                    .map(|(x, density, _)| (x, density))
                    .collect(),
                Ink::Blue,
            ),
        ],
    }
}
