//! The progress of a command, on standard error.

use std::time::Duration;

use garchx::Watch;
use indicatif::{ProgressBar, ProgressStyle};

const SPINNER: &str = "{spinner} {msg} {elapsed}";
const BAR: &str = "{spinner} {msg} {bar:30} {pos}/{len} {elapsed}";

/// A spinner while files are read, and then whatever the library reports. It clears when dropped.
pub(crate) struct Progress(Option<ProgressBar>);

impl Progress {
    pub(super) fn new(is_shown: bool) -> Self {
        Self(is_shown.then(|| {
            let bar = ProgressBar::new_spinner()
                .with_style(style(SPINNER))
                .with_message("Reading");
            bar.enable_steady_tick(Duration::from_millis(100));
            bar
        }))
    }

    pub(crate) fn watch(&self) -> Watch {
        let Some(bar) = self.0.clone() else {
            return Watch::default();
        };
        Watch::observing(move |step| {
            if step.done == 0 {
                bar.set_style(style(if step.total > 1 { BAR } else { SPINNER }));
                bar.set_length(step.total as u64);
                bar.set_message(step.task);
            }
            bar.set_position(step.done as u64);
        })
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.0.iter().for_each(ProgressBar::finish_and_clear);
    }
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_spinner())
}
