//! The terms of Proposition 1 at chosen points, and the bounds of Corollary 1.

use std::collections::BTreeMap;

use asym_sim::Mixture;
use asym_sim::size::{Terms, strong_rejection};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use stage_contract::{Cell, Draws, Error, Input, Invalid, Output};

use crate::checks;
use crate::simulate::strong_size::StrongSize;
use crate::simulate::weak_size::WeakSize;
use crate::summarise::estimate::{Estimate, Published};
use crate::summarise::source::{Source, stages, wrong_inputs};

pub(crate) const MODULE: &str = module_path!();

/// Gives the numbers `<id>.rp_s`, `rp_ts`, `rho_<name>`, `rp_<name>`, `rp_interior`, `upper_bound`,
/// `size_bound_s` and `size_bound_ts`.
#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub struct AsymptoticSize {
    /// The start of the ids.
    id: String,
    /// The weak point for S, on the first `phi` and `kappa` of the `weak_size` input.
    s: WeakPoint,
    /// The same for TS.
    ts: WeakPoint,
    /// Points of the `strong_size` input, at p = 0. The first enters the bounds on size.
    strong: Vec<StrongPoint>,
    /// Published values, by the last part of their ids.
    #[serde(default)]
    published: BTreeMap<String, Published>,
}

#[derive(Debug, Clone, Copy, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct WeakPoint {
    b1: f64,
    pi0: f64,
}

#[derive(Debug, Clone, Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct StrongPoint {
    name: String,
    arch: f64,
    kappa: f64,
}

impl WeakPoint {
    fn row(self, source: &WeakSize) -> Option<usize> {
        source
            .points()
            .iter()
            .position(|&point| point == (self.b1, self.pi0))
    }
}

impl StrongPoint {
    /// The cell and row of the point.
    fn place(&self, source: &StrongSize) -> Option<(String, usize)> {
        let cell = source
            .designs()
            .iter()
            .find(|cell| (cell.arch, cell.kappa) == (self.arch, self.kappa))?
            .name();
        Some((cell, source.p.iter().position(|&p| p == 0.0)?))
    }

    /// ρ and the rejection probability in percent.
    fn read(&self, source: &StrongSize, draws: &dyn Draws) -> Result<[Estimate; 2], Error> {
        let (cell, row) = self
            .place(source)
            .ok_or("a strong point is not in the input")?;
        let total = source.paths as f64 * source.periods as f64 * source.replications as f64;
        let read = |column, scale| {
            Ok::<_, Error>(
                Estimate::by_row(&draws.column(&cell, column)?, source.p.len(), scale)[row]
                    .smooth(total),
            )
        };
        Ok([read("rho", 1.0)?, read("s", 100.0)?])
    }
}

impl AsymptoticSize {
    pub(crate) fn validate(&self, inputs: &[Source<'_>]) -> Result<(), Invalid> {
        checks::name("id", &self.id)?;
        let (weak, strong) = match inputs {
            [Source::WeakSize(weak), Source::StrongSize(strong)] if weak.alpha == strong.alpha => {
                (weak, strong)
            }
            _ => {
                return Err(wrong_inputs(
                    "a `weak_size` and then a `strong_size` stage, at the same level",
                ));
            }
        };
        for (place, point) in [("s", self.s), ("ts", self.ts)] {
            point.row(weak).ok_or_else(|| {
                checks::invalid(
                    place,
                    "the `weak_size` input lacks this point; add its b1 and pi0 there",
                )
            })?;
        }
        checks::count("strong", self.strong.len(), 100)?;
        for (i, point) in self.strong.iter().enumerate() {
            checks::name(&format!("strong/{i}/name"), &point.name)?;
            let missing = || {
                checks::invalid(
                    &format!("strong/{i}"),
                    "the `strong_size` input lacks this point; add its arch, its kappa and p = 0 there",
                )
            };
            point.place(strong).ok_or_else(missing)?;
        }
        checks::distinct("strong", self.names())?;
        self.published.iter().try_for_each(|(name, published)| {
            let place = format!("published/{name}");
            if !self.names().contains(name) {
                return Err(checks::invalid(
                    &place,
                    format!(
                        "there is no such number; use one of {}",
                        self.names().join(", ")
                    ),
                ));
            }
            published.validate(&place)
        })
    }

    /// The last parts of the ids, in the order of the numbers.
    fn names(&self) -> Vec<String> {
        let strong = self
            .strong
            .iter()
            .flat_map(|point| [format!("rho_{}", point.name), format!("rp_{}", point.name)]);
        let rest = [
            "rp_interior",
            "upper_bound",
            "size_bound_s",
            "size_bound_ts",
        ]
        .map(String::from);
        ["rp_s", "rp_ts"]
            .map(String::from)
            .into_iter()
            .chain(strong)
            .chain(rest)
            .collect()
    }

    pub(crate) fn summarise(&self, inputs: &[Input<'_, Source<'_>>]) -> Result<Output, Error> {
        let [Source::WeakSize(weak), Source::StrongSize(strong)] = stages(inputs)[..] else {
            return Err("the inputs are not a `weak_size` and a `strong_size` stage".into());
        };
        let read = |point: WeakPoint, test| {
            let rates = Estimate::by_row(
                &inputs[0].draws.column(&weak.covariates()[0].name(), test)?,
                weak.points().len(),
                100.0,
            );
            Ok::<_, Error>(rates[point.row(weak).ok_or("a weak point is not in the input")?])
        };
        let weak_terms = [read(self.s, "s")?, read(self.ts, "ts")?];
        let strong_terms = self
            .strong
            .iter()
            .map(|point| point.read(strong, inputs[1].draws))
            .collect::<Result<Vec<_>, _>>()?;
        let [interior, upper] = [0.0, 1.0]
            .map(|rho| Estimate::exact(100.0 * strong_rejection(Mixture { rho }, weak.alpha)));
        let boundary = strong_terms[0][1];
        let bounds = weak_terms.map(|weak| {
            let bound = Terms {
                weak: weak.value,
                boundary: boundary.value,
                interior: interior.value,
            }
            .lower_bound();
            [weak, boundary]
                .into_iter()
                .find(|term| term.value == bound)
                .unwrap_or(interior)
        });
        let estimates = weak_terms
            .into_iter()
            .chain(strong_terms.into_iter().flatten())
            .chain([interior, upper])
            .chain(bounds);
        let number = |(name, estimate): (String, Estimate)| {
            estimate.number(
                format!("{}.{name}", self.id),
                self.published.get(&name).copied(),
            )
        };
        Ok(Output {
            files: Vec::new(),
            numbers: self
                .names()
                .into_iter()
                .zip(estimates)
                .map(number)
                .collect(),
        })
    }
}
