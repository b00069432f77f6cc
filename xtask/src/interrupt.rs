//! Ctrl-C and SIGTERM, as a request to stop tidily.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::error::{Error, Result, failure};

/// What shells report for a command ended by Ctrl-C.
pub(crate) const EXIT_CODE: u8 = 130;

/// Whether a signal has arrived. The default listens for none.
#[derive(Default)]
pub(crate) struct Interrupt(Arc<AtomicBool>);

impl Interrupt {
    /// If `can_abort`, a second signal ends the process at once.
    pub(crate) fn listen(can_abort: bool) -> Result<Self> {
        let raised = Arc::new(AtomicBool::new(false));
        let deaf = |error| failure!("cannot listen for Ctrl-C: {error}");
        for signal in [SIGINT, SIGTERM] {
            if can_abort {
                flag::register_conditional_shutdown(signal, EXIT_CODE.into(), Arc::clone(&raised))
                    .map_err(deaf)?;
            }
            flag::register(signal, Arc::clone(&raised)).map_err(deaf)?;
        }
        Ok(Self(raised))
    }

    /// Fails if a signal has arrived.
    pub(crate) fn check(&self) -> Result<()> {
        if self.0.load(Ordering::Relaxed) {
            Err(Error::Interrupted)
        } else {
            Ok(())
        }
    }

    /// Sleeps, unless a signal arrives.
    pub(crate) fn sleep(&self, duration: Duration) -> Result<()> {
        let start = Instant::now();
        while start.elapsed() < duration {
            self.check()?;
            std::thread::sleep(Duration::from_millis(20));
        }
        self.check()
    }
}
