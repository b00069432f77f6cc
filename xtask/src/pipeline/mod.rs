//! A pipeline file, read and checked in full before any work starts.

mod frame;
mod graph;
mod schema;
mod source;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use serde_json::Value;
use stage_contract::{Cell, Stage};

pub(crate) use self::schema::update_schema;
use self::source::Source;
pub(crate) use self::source::escape;
use crate::cache::{Cache, CellStore};
use crate::error::{Error, Result, failure, unknown};
use crate::npy;
use crate::project::{Code, Project};

/// More would swamp a file system, and is likelier a slip than a plan.
const MOST_CHUNKS: u64 = 1_000_000;

pub(crate) struct Pipeline<S> {
    pub(crate) file: PathBuf,
    /// How the cache refers to the file.
    pub(crate) id: String,
    pub(crate) seed: u64,
    /// The stages, in the file's order.
    pub(crate) nodes: Vec<Node<S>>,
    /// Positions in `nodes`, grouped so that a stage's inputs are all in earlier groups.
    pub(crate) waves: Vec<Vec<usize>>,
}

pub(crate) struct Node<S> {
    pub(crate) name: String,
    pub(crate) stage: S,
    /// `{kind: params}`, with defaults resolved.
    pub(crate) definition: Value,
    /// Positions in [`Pipeline::nodes`].
    pub(crate) inputs: Vec<usize>,
    pub(crate) code: Code,
}

impl<S: Stage> Pipeline<S> {
    pub(crate) fn load(file: &Path, project: &Project) -> Result<Self> {
        let source = Source::read(file)?;
        let (seed, entries) = frame::parse::<S>(&source)?;
        let inputs = graph::resolve(&source, &entries)?;
        let waves = graph::waves(&source, &entries, &inputs)?;
        let mut nodes = Vec::new();
        for (entry, inputs) in entries.into_iter().zip(inputs) {
            let definition = serde_json::to_value(&entry.stage).map_err(|error| {
                failure!("cannot serialise the stage `{}`: {error}", entry.name)
            })?;
            let code = project.code(entry.stage.module())?.clone();
            nodes.push(Node {
                name: entry.name,
                stage: entry.stage,
                definition,
                inputs,
                code,
            });
        }
        for &index in waves.iter().flatten() {
            validate(&source, &nodes, &nodes[index])?;
        }
        Ok(Self {
            file: file.to_owned(),
            id: project.identify(file),
            seed,
            nodes,
            waves,
        })
    }

    /// The position of the stage called `name`.
    pub(crate) fn find(&self, name: &str) -> Result<usize> {
        let names = || self.nodes.iter().map(|node| node.name.as_str());
        let position = names().position(|candidate| candidate == name);
        position.ok_or_else(|| Error::Failed(unknown("stage", name, names())))
    }

    /// The cells of a simulation, each with its place in the cache; `None` for a summary.
    pub(crate) fn cells(&self, index: usize, cache: &Cache) -> Option<Vec<CellStore<'_>>> {
        let node = &self.nodes[index];
        CellStore::all(&node.name, &node.stage, self.seed, &node.code, cache)
    }
}

fn validate<S: Stage>(source: &Source<'_>, nodes: &[Node<S>], node: &Node<S>) -> Result<()> {
    let error = |pointer: &str, message: &str| {
        source.error(&format!("/stages/{}{pointer}", node.name), message)
    };
    let inputs = node
        .inputs
        .iter()
        .map(|&input| (nodes[input].name.as_str(), &nodes[input].stage));
    let verdict = node.stage.validate(&inputs.collect::<Vec<_>>());
    verdict.map_err(|invalid| error(&invalid.pointer, &invalid.message))?;
    match node.stage.cells() {
        Some(_) if !node.inputs.is_empty() => Err(error(
            "/inputs",
            "a simulation takes no inputs; remove them",
        )),
        Some(cells) => validate_cells(&cells).map_err(|message| error("/params", &message)),
        None => Ok(()),
    }
}

/// What the cache relies on, whether or not the stage kind checks it.
fn validate_cells(cells: &[Box<dyn Cell + '_>]) -> Result<(), String> {
    let mut names = HashSet::new();
    let mut chunks = 0u64;
    for cell in cells {
        let (name, columns) = (cell.name(), cell.columns());
        let is_identifier = |column: &String| {
            !column.is_empty()
                && column
                    .chars()
                    .all(|c| c == '_' || c.is_ascii_alphanumeric())
        };
        let usable: HashSet<_> = columns
            .iter()
            .filter(|column| is_identifier(column))
            .collect();
        if columns.is_empty()
            || usable.len() < columns.len()
            || npy::header(&columns, u64::MAX).is_none()
        {
            return Err(format!(
                "the columns of the cell `{name}` must be distinct ASCII identifiers, at least one \
                 and few enough for a .npy header"
            ));
        }
        chunks = chunks.saturating_add(cell.replications().div_ceil(cell.chunk_size().max(1)));
        if !names.insert(name.clone()) {
            return Err(format!(
                "two cells are called `{name}`; rename or remove one"
            ));
        }
    }
    if chunks > MOST_CHUNKS {
        return Err(format!(
            "this would take {chunks} chunks, and the most is {MOST_CHUNKS}; ask for fewer replications"
        ));
    }
    Ok(())
}
