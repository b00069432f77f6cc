//! What the pipeline runner and the stage kinds know of each other.
//!
//! A stage either *simulates* (it has [`Cell`]s and no inputs) or *summarises* (it turns its
//! inputs into files and [`Number`]s). Both are pure functions: the runner owns threads, files,
//! caching and progress.

use schemars::JsonSchema;
use serde::{Deserialize, Serialize, de::DeserializeOwned};

/// Why a stage could not do its work.
pub type Error = Box<dyn std::error::Error + Send + Sync>;

/// The stage kinds of a pipeline: an externally tagged enum whose variants are the `kind`s and
/// whose contents are the `params`. Serialising it gives the parameters with defaults resolved.
pub trait Stage: Serialize + DeserializeOwned + JsonSchema + Send + Sync {
    /// The `module_path!()` of this kind's code, from which the runner takes its fingerprint.
    fn module(&self) -> &'static str;

    /// Refuses impossible parameters, absurd sizes and unsuitable inputs. The runner calls nothing
    /// below on a stage that fails here.
    fn validate(&self, inputs: &[(&str, &Self)]) -> Result<(), Invalid>;

    /// The cells of a simulation, with distinct names; `None` for a summary.
    fn cells(&self) -> Option<Vec<Box<dyn Cell + '_>>>;

    /// The files and numbers of a summary, given its inputs in the pipeline's order.
    fn summarise(&self, inputs: &[Input<'_, Self>]) -> Result<Output, Error>;
}

/// A fault in a stage's definition.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Invalid {
    /// A JSON pointer from the stage's object, such as `/params/designs/2/n` or `/inputs/0`.
    pub pointer: String,
    /// The cause and the remedy.
    pub message: String,
}

/// One design of a simulation: a numbered sequence of independent replications.
pub trait Cell: Send + Sync {
    /// The name shown to users and used by summaries. It does not affect the draws.
    fn name(&self) -> String;

    /// All that determines a replication, besides the code, the seed and its number.
    fn key(&self) -> serde_json::Value;

    /// How many replications are wanted. Raising it leaves the earlier ones as they are.
    fn replications(&self) -> u64;

    /// How many replications make a chunk: a second or so of work.
    fn chunk_size(&self) -> u64;

    /// The names of the columns: ASCII identifiers.
    fn columns(&self) -> Vec<String>;

    /// One replication, on the calling thread: one or more rows, row after row, and equally many
    /// for every replication. A numerical failure is data in a column, not an error.
    fn run(&self, seed: u64, replication: u64) -> Vec<f64>;

    /// The named series that a replication simulates, if it simulates a sample.
    fn sample(&self, _seed: u64, _replication: u64) -> Option<Vec<(String, Vec<f64>)>> {
        None
    }
}

/// An upstream stage, as a summary sees it.
pub struct Input<'a, S> {
    /// Its name in the pipeline.
    pub name: &'a str,
    /// Its kind and parameters.
    pub stage: &'a S,
    /// Its draws, if it is a simulation.
    pub draws: &'a dyn Draws,
    /// Its files and numbers, if it is a summary; otherwise empty.
    pub output: &'a Output,
}

/// The stored replications of a simulation, read one column at a time to bound memory.
pub trait Draws {
    /// A column of a cell, in the order of replication and then of row.
    fn column(&self, cell: &str, column: &str) -> Result<Vec<f64>, Error>;
}

/// What a summary adds to the results folder.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Output {
    /// Text files, as (plain file name, contents).
    pub files: Vec<(String, String)>,
    /// Entries for `numbers.json`.
    pub numbers: Vec<Number>,
}

/// An entry of `numbers.json`. Every value is finite, and rates are in percent.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Number {
    /// Unique within a pipeline.
    pub id: String,
    /// Our value.
    pub value: f64,
    /// Its Monte Carlo standard error: 0 for a closed form or a count.
    pub mc_se: f64,
    /// The published value, if there is one.
    pub published: Option<f64>,
    /// The largest distance from `published` that Monte Carlo error and rounding explain.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tolerance: Option<f64>,
}

impl Number {
    /// Whether the value agrees with the published one; `None` if nothing is published.
    pub fn agrees(&self) -> Option<bool> {
        Some((self.value - self.published?).abs() <= self.tolerance.unwrap_or(0.0))
    }
}
