//! Reusing or computing the summaries.

use std::collections::BTreeMap;
use std::time::Instant;

use rayon::prelude::*;
use serde_json::json;
use stage_contract::{Draws, Input, Output, Stage};

use super::{FORCED, LOST, Run, Simulations};
use crate::cache::sealed::{self, Stored};
use crate::cache::{Record, Upstream};
use crate::compute::progress;
use crate::digest;
use crate::error::{Result, catch_panic, failure};
use crate::interrupt::Interrupt;
use crate::report::list;
use crate::results::{self, Outputs};

/// The outputs so far, by position in the pipeline.
type Finished = BTreeMap<usize, Output>;

impl<'a, S: Stage> Run<'a, S> {
    /// Reports on each selected summary. With an `interrupt` to heed, it also computes those that
    /// the cache lacks, side by side where none needs another.
    pub(super) fn visit_summaries(
        &self,
        simulations: &Simulations<'_>,
        interrupt: Option<&Interrupt>,
    ) -> Result<Outputs<'a>> {
        let mut finished = Finished::new();
        for wave in &self.pipeline.waves {
            let mut visits = Vec::new();
            for &index in wave {
                if self.selected.contains(&index) && !simulations.contains_key(&index) {
                    let record = self.summary_record(index, simulations, &finished);
                    visits.push((index, self.look_up(index, &record)?, record));
                }
            }
            let outputs = visits.into_par_iter().map(|(index, cached, record)| {
                let Some(interrupt) = interrupt else {
                    return Ok(cached.map(|output| (index, output)));
                };
                interrupt.check()?;
                let output = match cached {
                    Some(output) => output,
                    None => self.summarise(index, &record.keys[0], simulations, &finished)?,
                };
                Record {
                    finished: true,
                    ..record
                }
                .save(self.cache)?;
                Ok(Some((index, output)))
            });
            let outputs: Vec<_> = outputs.collect::<Result<_>>()?;
            finished.extend(outputs.into_iter().flatten());
        }
        let nodes = self.pipeline.nodes.iter().enumerate();
        Ok(nodes
            .map(|(index, node)| (node.name.as_str(), finished.remove(&index)))
            .collect())
    }

    /// The summary's record, whose one key is the digest of its recipe.
    fn summary_record(
        &self,
        index: usize,
        simulations: &Simulations<'_>,
        finished: &Finished,
    ) -> Record {
        let inputs = self.pipeline.nodes[index].inputs.iter().map(|input| {
            let node = &self.pipeline.nodes[*input];
            let contents = match simulations.get(input) {
                Some(simulation) => simulation.contents(),
                None => finished.get(input).map(|output| json!(output)),
            };
            let digest =
                contents.map(|contents| digest::of_json(&json!([node.definition, contents])));
            Upstream {
                name: node.name.clone(),
                digest,
            }
        });
        let mut record = self.record(index, None, inputs.collect());
        record.keys = vec![digest::of_json(&json!(record.recipe))];
        record
    }

    /// The cached output, if it can be reused. Reports on the stage either way.
    fn look_up(&self, index: usize, record: &Record) -> Result<Option<Output>> {
        if self.forced.contains(&index) {
            self.announce(index, &[FORCED.into()]);
            return Ok(None);
        }
        let mut reasons = match sealed::read(&self.cache.summary(&record.keys[0]))? {
            Stored::Intact(output) => {
                self.announce(index, &[]);
                return Ok(Some(output));
            }
            Stored::Damaged => vec!["its cached output is damaged".into()],
            Stored::Absent => record.reasons(self.cache)?,
        };
        let awaited = record
            .recipe
            .inputs
            .iter()
            .filter(|input| input.digest.is_none());
        let awaited: Vec<_> = awaited.map(|input| &input.name).collect();
        if !awaited.is_empty() {
            reasons.push(format!("waits for {}", list(&awaited, 4)));
        } else if reasons.is_empty() {
            reasons.push(LOST.into());
        }
        self.announce(index, &reasons);
        Ok(None)
    }

    fn summarise(
        &self,
        index: usize,
        key: &str,
        simulations: &Simulations<'_>,
        finished: &Finished,
    ) -> Result<Output> {
        let start = Instant::now();
        let nodes = &self.pipeline.nodes;
        let node = &nodes[index];
        let no_output = Output::default();
        let inputs = node.inputs.iter().map(|input| Input {
            name: &nodes[*input].name,
            stage: &nodes[*input].stage,
            draws: simulations
                .get(input)
                .map_or(&NoDraws as &dyn Draws, |draws| draws),
            output: finished.get(input).unwrap_or(&no_output),
        });
        let inputs: Vec<_> = inputs.collect();
        let output = catch_panic(|| node.stage.summarise(&inputs))
            .and_then(|result| result.map_err(|error| format!("failed: {error}")))
            .map_err(|cause| failure!("stage `{}` {cause}", node.name))?;
        results::validate(&node.name, &output)?;
        sealed::write(&self.cache.summary(key), &output)?;
        progress::log_finish(&node.name, start);
        Ok(output)
    }
}

struct NoDraws;

impl Draws for NoDraws {
    fn column(&self, _: &str, _: &str) -> Result<Vec<f64>, stage_contract::Error> {
        Err("this input is a summary, so it has no draws; name a simulation instead".into())
    }
}
