//! A chunk of work and the means to compute it here, which a local run and a Slurm task share.

pub(crate) mod local;
pub(crate) mod progress;

use std::ops::Range;

use crate::cache::CellStore;

/// One chunk to compute.
pub(crate) struct Job<'a> {
    pub(crate) store: &'a CellStore<'a>,
    pub(crate) replications: Range<u64>,
}

impl Job<'_> {
    pub(crate) fn len(&self) -> u64 {
        self.replications.end - self.replications.start
    }
}
