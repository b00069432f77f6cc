//! Looking at a simulation's draws: replaying one replication, and exporting them all.

use std::collections::HashSet;
use std::path::Path;

use garchx_render::escape;
use stage_contract::Stage;

use crate::cache::{Cache, CellStore};
use crate::error::{Error, Result, catch_panic, failure, unknown};
use crate::files::{self, Draft};
use crate::npy;
use crate::pipeline::Pipeline;
use crate::report::say;

/// The cells of the simulation called `stage`.
pub(crate) fn cells<'a, S: Stage>(
    pipeline: &'a Pipeline<S>,
    cache: &Cache,
    stage: &str,
) -> Result<Vec<CellStore<'a>>> {
    let cells = pipeline.cells(pipeline.find(stage)?, cache);
    cells.ok_or_else(|| {
        failure!("stage `{stage}` is a summary, so it has no draws; name a simulation")
    })
}

/// Prints one replication as CSV, and compares it with the cached one if there is one.
pub(crate) fn replay(
    cells: &[CellStore<'_>],
    cell: &str,
    replication: u64,
    sample_file: Option<&Path>,
) -> Result<()> {
    let names: Vec<_> = cells.iter().map(|store| store.cell.name()).collect();
    let Some(store) = cells.iter().find(|store| store.cell.name() == cell) else {
        return Err(Error::Failed(unknown(
            "cell",
            cell,
            names.iter().map(String::as_str),
        )));
    };
    if !store.wanted().contains(&replication) {
        let count = store.wanted().end;
        return Err(failure!(
            "{store} has {count} replications, numbered from 0; choose a number below that"
        ));
    }
    // The sample comes first, because it is most wanted when the replication panics.
    if let Some(file) = sample_file {
        let series = catch_panic(|| store.cell.sample(store.seed, replication))
            .map_err(|panic| failure!("{store}, replication {replication} {panic}"))?
            .ok_or_else(|| failure!("{store} simulates no sample; leave out --sample"))?;
        files::write(file, (csv(&series) + "\n").as_bytes())?;
    }

    let bytes = npy::encode(&store.run(replication)?);
    let column = |(position, name): (usize, &String)| {
        (
            name.clone(),
            npy::column(&bytes, position, store.columns.len()).collect(),
        )
    };
    say(csv(&store
        .columns
        .iter()
        .enumerate()
        .map(column)
        .collect::<Vec<_>>()));
    store.read(&store.survey(replication..replication + 1)?, |cached, _| {
        if cached == bytes {
            tracing::info!("identical to the cached replication");
        } else {
            tracing::warn!("differs from the cached replication; `run --force` replaces that");
        }
        Ok(())
    })
}

/// Joins each cell's chunks into one file in `folder`.
pub(crate) fn export(cells: &[CellStore<'_>], folder: &Path) -> Result<()> {
    let surveys = cells
        .iter()
        .map(|store| match store.survey(store.wanted())? {
            survey if survey.gaps.is_empty() => Ok(survey),
            _ => Err(failure!(
                "{store} is not all in the cache; run the pipeline with `--stage {}` first",
                store.stage
            )),
        });
    let surveys: Vec<_> = surveys.collect::<Result<_>>()?;
    let mut taken = HashSet::new();
    for (store, survey) in cells.iter().zip(&surveys) {
        let path = folder.join(file_name(&store.cell.name(), &mut taken));
        let mut draft = Draft::new(&path)?;
        let mut has_header = false;
        store.read(survey, |rows, replication_size| {
            if !std::mem::replace(&mut has_header, true) {
                draft.append(&store.header(replication_size * store.wanted().end))?;
            }
            draft.append(rows)
        })?;
        if !has_header {
            draft.append(&store.header(0))?;
        }
        draft.sync()?;
        draft.commit()?;
        say(format_args!("{}  {store}", path.display()));
    }
    Ok(())
}

/// A safe file name that resembles the cell's and is not yet `taken`.
fn file_name(cell: &str, taken: &mut HashSet<String>) -> String {
    let safe = |c: char| {
        if c.is_ascii_alphanumeric() || "-.=".contains(c) {
            c
        } else {
            '_'
        }
    };
    let stem: String = cell
        .trim_start_matches(['.', '-'])
        .chars()
        .map(safe)
        .take(150)
        .collect();
    let mut name = format!("{stem}.npy");
    for copy in 2.. {
        if !name.starts_with('.') && taken.insert(name.to_lowercase()) {
            break;
        }
        name = format!("{stem}_{copy}.npy");
    }
    name
}

/// Named columns as CSV, with every digit that tells one double from the next.
fn csv(columns: &[(String, Vec<f64>)]) -> String {
    let header: Vec<_> = columns.iter().map(|(name, _)| escape::csv(name)).collect();
    let mut lines = vec![header.join(",")];
    for row in 0..columns
        .iter()
        .map(|(_, values)| values.len())
        .max()
        .unwrap_or(0)
    {
        let field = |values: &[f64]| {
            values
                .get(row)
                .map_or_else(String::new, |value| format!("{value:?}"))
        };
        lines.push(
            columns
                .iter()
                .map(|(_, values)| field(values))
                .collect::<Vec<_>>()
                .join(","),
        );
    }
    lines.join("\n")
}
