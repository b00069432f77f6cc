//! A bar for each simulation, drawn only on a terminal, and each stage's wall time in the log.

use std::collections::HashMap;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Instant;

use indicatif::{MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};

use super::Job;

pub(crate) struct Progress<'a> {
    bars: MultiProgress,
    stages: HashMap<&'a str, StageProgress>,
}

#[derive(Default)]
struct StageProgress {
    replications: u64,
    stored: AtomicU64,
    /// Set when work on the stage begins.
    begun: OnceLock<(Instant, ProgressBar)>,
}

impl<'a> Progress<'a> {
    pub(crate) fn new(jobs: &[Job<'a>]) -> Self {
        let mut stages = HashMap::<_, StageProgress>::new();
        for job in jobs {
            stages.entry(job.store.stage).or_default().replications += job.len();
        }
        Self {
            bars: MultiProgress::new(),
            stages,
        }
    }

    /// Starts the clock and the bar of the job's stage, unless they are running.
    pub(crate) fn start(&self, job: &Job<'_>) {
        self.begun(job);
    }

    pub(crate) fn computed(&self, job: &Job<'_>, replications: u64) {
        self.begun(job).1.inc(replications);
    }

    pub(crate) fn stored(&self, job: &Job<'_>) {
        let stage = &self.stages[job.store.stage];
        if stage.stored.fetch_add(job.len(), Ordering::Relaxed) + job.len() == stage.replications {
            let (start, bar) = self.begun(job);
            bar.finish_and_clear();
            self.log(|| log_finish(job.store.stage, *start));
        }
    }

    /// Lets `write` use stderr without tearing the bars.
    pub(crate) fn log<T>(&self, write: impl FnOnce() -> T) -> T {
        self.bars.suspend(write)
    }

    fn begun(&self, job: &Job<'_>) -> &(Instant, ProgressBar) {
        let stage = &self.stages[job.store.stage];
        stage.begun.get_or_init(|| {
            let style = ProgressStyle::with_template(
                "{prefix} {wide_bar} {human_pos}/{human_len}, {eta} left",
            );
            let bar = ProgressBar::new(stage.replications)
                .with_style(style.expect("the template is valid"))
                .with_prefix(job.store.stage.to_owned())
                .with_finish(ProgressFinish::AndClear);
            (Instant::now(), self.bars.add(bar))
        })
    }
}

pub(crate) fn log_finish(stage: &str, start: Instant) {
    tracing::info!("{stage} finished in {:.2} s", start.elapsed().as_secs_f64());
}
