//! Finding which replications the cache lacks, and having them computed.

use std::collections::HashMap;
use std::ops::Range;

use rayon::prelude::*;
use serde_json::{Value, json};
use stage_contract::{Draws, Stage};

use super::{Executor, FORCED, LOST, Run, Simulations};
use crate::cache::{CellStore, Record, Survey};
use crate::compute::progress::Progress;
use crate::compute::{Job, local};
use crate::error::{Result, failure, unknown};
use crate::interrupt::Interrupt;
use crate::report::count;
use crate::{npy, slurm};

/// A simulation's cells, and what the cache holds of each.
pub(super) struct Simulation<'a> {
    cells: Vec<(CellStore<'a>, Survey)>,
    record: Record,
}

impl<'a, S: Stage> Run<'a, S> {
    /// Verifies the cached draws of the selected simulations, and reports on each.
    pub(super) fn survey_simulations(&self) -> Result<Simulations<'a>> {
        let mut simulations = Simulations::new();
        for &index in &self.selected {
            let Some(stores) = self.pipeline.cells(index, self.cache) else {
                continue;
            };
            let is_forced = self.forced.contains(&index);
            let mut record = self.record(index, Some(self.pipeline.seed), Vec::new());
            record.keys = stores.iter().map(|store| store.key.clone()).collect();
            let cells = stores.into_par_iter().map(|store| {
                let wanted = store.wanted();
                let survey = if is_forced {
                    Survey::nothing(wanted)
                } else {
                    store.survey(wanted)?
                };
                Ok((store, survey))
            });
            let simulation = Simulation {
                cells: cells.collect::<Result<_>>()?,
                record,
            };
            let reasons = match (is_forced, simulation.is_complete()) {
                (true, _) => vec![FORCED.into()],
                (false, true) => Vec::new(),
                (false, false) => simulation.explain(simulation.record.reasons(self.cache)?),
            };
            self.announce(index, &reasons);
            simulations.insert(index, simulation);
        }
        Ok(simulations)
    }

    /// Fills every gap.
    pub(super) fn simulate(
        &self,
        simulations: &mut Simulations<'a>,
        executor: &Executor,
        interrupt: &Interrupt,
    ) -> Result<()> {
        for index in &self.forced {
            for (store, _) in simulations
                .get(index)
                .iter()
                .flat_map(|forced| &forced.cells)
            {
                store.clear()?;
            }
        }
        for simulation in simulations.values_mut() {
            if !self.forced.is_empty() {
                // Other stages may have shared the chunks just cleared.
                simulation.survey_again(|_| true)?;
            }
            simulation.save_record(self)?;
        }

        let jobs = jobs(simulations);
        if jobs.is_empty() {
            return Ok(());
        }
        let progress = Progress::new(&jobs);
        match &executor.slurm {
            Some(options) => slurm::compute(
                self.pipeline,
                self.cache,
                &jobs,
                options,
                executor.threads,
                &progress,
                interrupt,
            )?,
            None => local::compute(&jobs, &progress, interrupt)?,
        }
        drop(progress);

        for simulation in simulations.values_mut() {
            simulation.survey_again(|survey| !survey.gaps.is_empty())?;
            if let Some((store, _)) = simulation
                .cells
                .iter()
                .find(|(_, survey)| !survey.gaps.is_empty())
            {
                return Err(failure!(
                    "{store}: chunks were lost as soon as written; check the disk and run again"
                ));
            }
            simulation.save_record(self)?;
        }
        Ok(())
    }
}

impl Simulation<'_> {
    fn is_complete(&self) -> bool {
        self.cells.iter().all(|(_, survey)| survey.gaps.is_empty())
    }

    /// Something that changes whenever what a summary can read does; `None` while there are gaps.
    pub(super) fn contents(&self) -> Option<Value> {
        let cells = self
            .cells
            .iter()
            .map(|(store, survey)| json!([store.cell.name(), survey.contents()]));
        self.is_complete().then(|| cells.collect())
    }

    /// Adds the state of the cache to the `reasons` that the last run gives.
    fn explain(&self, mut reasons: Vec<String>) -> Vec<String> {
        match self.cells.iter().map(|(_, survey)| survey.damaged).sum() {
            0 if reasons.is_empty() => reasons.push(LOST.into()),
            0 => {}
            damaged => reasons.push(count(damaged, "damaged chunk")),
        }
        let gaps = self.cells.iter().flat_map(|(_, survey)| &survey.gaps);
        let missing: u64 = gaps.map(|gap| gap.end - gap.start).sum();
        let wanted: u64 = self.cells.iter().map(|(store, _)| store.wanted().end).sum();
        reasons.push(format!("{missing} of {wanted} replications to do"));
        reasons
    }

    fn survey_again(&mut self, is_stale: impl Fn(&Survey) -> bool + Sync) -> Result<()> {
        let stale = self
            .cells
            .par_iter_mut()
            .filter(|(_, survey)| is_stale(survey));
        stale.try_for_each(|(store, survey)| store.survey(store.wanted()).map(|new| *survey = new))
    }

    fn save_record<S>(&mut self, run: &Run<'_, S>) -> Result<()> {
        self.record.finished = self.is_complete();
        self.record.save(run.cache)
    }
}

impl Draws for Simulation<'_> {
    fn column(&self, cell: &str, column: &str) -> Result<Vec<f64>, stage_contract::Error> {
        let Some((store, survey)) = self
            .cells
            .iter()
            .find(|(store, _)| store.cell.name() == cell)
        else {
            let names: Vec<_> = self
                .cells
                .iter()
                .map(|(store, _)| store.cell.name())
                .collect();
            return Err(unknown("cell", cell, names.iter().map(String::as_str)).into());
        };
        let names = || store.columns.iter().map(String::as_str);
        let position = names()
            .position(|name| name == column)
            .ok_or_else(|| unknown("column", column, names()))?;
        let mut values = Vec::new();
        store.read(survey, |rows, _| {
            values.extend(npy::column(rows, position, store.columns.len()));
            Ok(())
        })?;
        Ok(values)
    }
}

/// The chunks that fill the gaps. Cells with the same key share their draws, so each is left to
/// compute only the replications beyond those that earlier ones want.
fn jobs<'a>(simulations: &'a Simulations<'a>) -> Vec<Job<'a>> {
    let mut claimed = HashMap::new();
    let mut jobs = Vec::new();
    for (store, survey) in simulations
        .values()
        .flat_map(|simulation| &simulation.cells)
    {
        let claimed = claimed.entry(&store.key).or_insert(0);
        for gap in &survey.gaps {
            let chunks = split(
                gap.start.max(*claimed)..gap.end,
                store.cell.chunk_size().max(1),
            );
            jobs.extend(chunks.map(|replications| Job {
                store,
                replications,
            }));
        }
        *claimed = store.wanted().end.max(*claimed);
    }
    jobs
}

/// Cuts a range at the multiples of `size`, so that separate runs write the same files.
fn split(mut range: Range<u64>, size: u64) -> impl Iterator<Item = Range<u64>> {
    std::iter::from_fn(move || {
        let chunk = range.start..(range.start / size + 1).saturating_mul(size).min(range.end);
        range.start = chunk.end;
        (!chunk.is_empty()).then_some(chunk)
    })
}
