//! The edges between stages, and an order to run them in.

use super::frame::Entry;
use super::source::Source;
use crate::error::{Result, unknown};

/// Each stage's inputs, as positions in `entries`.
pub(super) fn resolve<S>(source: &Source<'_>, entries: &[Entry<S>]) -> Result<Vec<Vec<usize>>> {
    let names = || entries.iter().map(|entry| entry.name.as_str());
    let input = |entry: &Entry<S>, at: usize| {
        let name = &entry.inputs[at];
        let error = |message| source.error(&format!("/stages/{}/inputs/{at}", entry.name), message);
        if entry.inputs[..at].contains(name) {
            return Err(error(format!(
                "the input `{name}` is listed twice; remove one"
            )));
        }
        let position = names().position(|candidate| candidate == name);
        position.ok_or_else(|| error(unknown("stage", name, names())))
    };
    let inputs = |entry: &Entry<S>| (0..entry.inputs.len()).map(|at| input(entry, at)).collect();
    entries.iter().map(inputs).collect()
}

/// Groups the stages so that each comes after its inputs, or reports a cycle.
pub(super) fn waves<S>(
    source: &Source<'_>,
    entries: &[Entry<S>],
    inputs: &[Vec<usize>],
) -> Result<Vec<Vec<usize>>> {
    let mut placed = vec![false; inputs.len()];
    let mut waves = Vec::new();
    while let Some(first) = placed.iter().position(|&placed| !placed) {
        let awaited = |stage: usize| inputs[stage].iter().copied().find(|&input| !placed[input]);
        let wave: Vec<_> = (0..inputs.len())
            .filter(|&stage| !placed[stage] && awaited(stage).is_none())
            .collect();
        if wave.is_empty() {
            let names: Vec<_> = cycle(first, awaited)
                .iter()
                .map(|&stage| entries[stage].name.as_str())
                .collect();
            let message = format!(
                "the inputs form a cycle, {}; remove one of them",
                names.join(" -> ")
            );
            return Err(source.error(&format!("/stages/{}/inputs", names[0]), message));
        }
        wave.iter().for_each(|&stage| placed[stage] = true);
        waves.push(wave);
    }
    Ok(waves)
}

/// Follows `next` until a stage comes round again, and returns the loop with both its ends.
fn cycle(start: usize, next: impl Fn(usize) -> Option<usize>) -> Vec<usize> {
    let mut trail = Vec::new();
    for stage in std::iter::successors(Some(start), |&stage| next(stage)) {
        let earlier = trail.iter().position(|&seen| seen == stage);
        trail.push(stage);
        if let Some(earlier) = earlier {
            return trail.split_off(earlier);
        }
    }
    trail
}
