//! The runner as its users meet it: a process, here over toy stage kinds.

#![cfg(unix)]

mod fake_slurm;
mod fingerprints;
mod incremental;
mod inspection;
mod pipelines;
mod publishing;
mod real_slurm;
mod recovery;
mod results;
mod rough_slurm;
mod sandbox;
mod workspace;
