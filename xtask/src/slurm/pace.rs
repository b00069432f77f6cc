//! How often to ask the controller, and how much to give it.

use std::time::{Duration, Instant};

/// Pauses that lengthen while nothing happens: short jobs are noticed soon, and neither long ones
/// nor an outage burden the controller.
pub(super) struct Backoff {
    shortest: Duration,
    pause: Duration,
}

impl Backoff {
    const GROWTH: f64 = 1.5;
    const LONGEST_OVER_SHORTEST: u32 = 20;

    pub(super) fn new(shortest: Duration) -> Self {
        Self {
            shortest,
            pause: shortest,
        }
    }

    pub(super) fn next_pause(&mut self) -> Duration {
        let pause = self.pause;
        let longest = self.shortest * Self::LONGEST_OVER_SHORTEST;
        self.pause = pause.mul_f64(Self::GROWTH).min(longest);
        pause
    }

    pub(super) fn reset(&mut self) {
        self.pause = self.shortest;
    }
}

/// How many tasks to keep in the queue. Sites limit that, and say so only by refusing more.
pub(super) struct Window {
    size: usize,
    largest: usize,
    changed: Instant,
}

impl Window {
    /// The user's other jobs count against the limit too, so a larger window may fit later.
    const TRY_LARGER_AFTER: Duration = Duration::from_secs(300);

    pub(super) fn new(largest: usize) -> Self {
        Self {
            size: largest,
            largest,
            changed: Instant::now(),
        }
    }

    /// How many tasks may join the `queued` ones.
    pub(super) fn room(&mut self, queued: usize) -> usize {
        if self.changed.elapsed() >= Self::TRY_LARGER_AFTER {
            self.resize(self.size.saturating_mul(2));
        }
        self.size.saturating_sub(queued)
    }

    /// Heeds that `refused` more tasks did not fit beside the `queued` ones.
    pub(super) fn shrink(&mut self, queued: usize, refused: usize) {
        self.resize(queued + refused / 2);
    }

    /// Heeds that there is room again after none at all, when the size says nothing of the limit.
    pub(super) fn reopen(&mut self) {
        self.resize(self.largest);
    }

    fn resize(&mut self, size: usize) {
        self.size = size.clamp(1, self.largest);
        self.changed = Instant::now();
    }
}
