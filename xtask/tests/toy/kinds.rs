//! One simulation and two summaries.

use std::fs::File;
use std::io::Write;
use std::time::{Duration, Instant};
use std::{env, thread};

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use stage_contract::{Cell, Error, Input, Invalid, Number, Output, Stage};

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Toy {
    /// Uniform draws.
    Draw(Draw),
    /// The mean of each cell.
    Mean(Mean),
    /// A list of its inputs' numbers.
    Index(Index),
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Draw {
    designs: Vec<Design>,
    replications: u64,
    chunk: Option<u64>,
    /// Rounds of arithmetic in each replication, to give it a cost.
    #[serde(default)]
    effort: u64,
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct Design {
    name: String,
    scale: f64,
    rows: Option<u64>,
}

#[derive(Default, Serialize, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Mean {
    id: String,
    file: String,
    title: String,
    published: Option<f64>,
    divisor: Option<f64>,
}

#[derive(Serialize, Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(crate) struct Index {}

impl Stage for Toy {
    fn module(&self) -> &'static str {
        match self {
            Self::Draw(_) => "kinds::simulate::draw",
            Self::Mean(_) => "kinds::summarise::mean",
            Self::Index(_) => "kinds::summarise::index",
        }
    }

    fn validate(&self, _: &[(&str, &Self)]) -> Result<(), Invalid> {
        if let Self::Draw(draw) = self
            && let Some(at) = draw.designs.iter().position(|design| design.scale <= 0.0)
        {
            let pointer = format!("/params/designs/{at}/scale");
            return Err(Invalid {
                pointer,
                message: "the scale must be positive".into(),
            });
        }
        Ok(())
    }

    fn cells(&self) -> Option<Vec<Box<dyn Cell + '_>>> {
        let Self::Draw(draw) = self else { return None };
        Some(
            draw.designs
                .iter()
                .map(|design| Box::new(Uniform(draw, design)) as _)
                .collect(),
        )
    }

    fn summarise(&self, inputs: &[Input<'_, Self>]) -> Result<Output, Error> {
        let Self::Mean(mean) = self else {
            let numbers = inputs.iter().flat_map(|input| &input.output.numbers);
            let lines: Vec<_> = numbers
                .map(|number| format!("{} {}\n", number.id, number.value))
                .collect();
            return Ok(Output {
                files: vec![("index.md".into(), lines.concat())],
                numbers: Vec::new(),
            });
        };
        let mut numbers = Vec::new();
        for input in inputs {
            for cell in input.stage.cells().ok_or("a mean needs a simulation")? {
                let values = input.draws.column(&cell.name(), "value")?;
                let count = values.len() as f64;
                numbers.push(Number {
                    id: format!("{}.{}", mean.id, cell.name()),
                    value: values.iter().sum::<f64>() / mean.divisor.unwrap_or(count),
                    mc_se: 0.05,
                    published: mean.published,
                    tolerance: mean.published.map(|_| 1.0),
                });
            }
        }
        Ok(Output {
            files: vec![(mean.file.clone(), mean.title.clone())],
            numbers,
        })
    }
}

struct Uniform<'a>(&'a Draw, &'a Design);

impl Cell for Uniform<'_> {
    fn name(&self) -> String {
        self.1.name.clone()
    }

    fn key(&self) -> serde_json::Value {
        serde_json::json!([self.1.scale, self.1.rows, self.0.effort])
    }

    fn replications(&self) -> u64 {
        self.0.replications
    }

    fn chunk_size(&self) -> u64 {
        self.0.chunk.unwrap_or(10)
    }

    fn columns(&self) -> Vec<String> {
        vec!["replication".into(), "value".into()]
    }

    fn run(&self, seed: u64, replication: u64) -> Vec<f64> {
        let extra = obey_the_test(&self.1.name, replication);
        let mut state = (0..=self.0.effort).fold(mix(seed) ^ replication, |state, _| mix(state));
        let rows = (0..self.1.rows.unwrap_or(1)).flat_map(|_| {
            state = mix(state);
            [
                replication as f64,
                self.1.scale * state as f64 / u64::MAX as f64,
            ]
        });
        rows.chain(vec![0.0; extra]).collect()
    }

    fn sample(&self, seed: u64, replication: u64) -> Option<Vec<(String, Vec<f64>)>> {
        Some(vec![
            ("y".into(), vec![seed as f64, replication as f64]),
            ("=x, \"lagged\"".into(), vec![0.1]),
        ])
    }
}

fn mix(state: u64) -> u64 {
    (state ^ (state >> 29))
        .wrapping_mul(0x9e37_79b9_7f4a_7c15)
        .wrapping_add(1)
}

/// Logs the call, holds or panics as the environment says, and returns how many values to add.
fn obey_the_test(cell: &str, replication: u64) -> usize {
    let log = File::options()
        .append(true)
        .create(true)
        .open(crate::root().join("calls.log"));
    // The test of a full disk fills this file too.
    let _ = log.and_then(|mut log| log.write_all(format!("{cell} {replication}\n").as_bytes()));
    let is_chosen = |variable| env::var(variable) == Ok(replication.to_string());
    assert!(!is_chosen("TOY_PANIC"), "the toy broke");
    let start = Instant::now();
    while is_chosen("TOY_HOLD")
        && crate::root().join("hold").exists()
        && start.elapsed().as_secs() < 120
    {
        thread::sleep(Duration::from_millis(5));
    }
    let extra = env::var("TOY_EXTRA").unwrap_or_default();
    extra
        .strip_prefix(&format!("{replication}:"))
        .and_then(|count| count.parse().ok())
        .unwrap_or(0)
}
