//! How the work is spread over lanes and threads.

use garchx_numeric::simd::Width;
use rayon::prelude::*;

/// How to do the work. No choice here changes any result.
#[derive(Debug, Clone, Copy, Default)]
pub struct Execution {
    /// The SIMD width.
    pub width: Width,
    /// Whether to spread draws over the current rayon pool.
    pub parallel: bool,
}

impl Execution {
    pub(crate) fn map<T: Sync, U: Send>(
        self,
        items: &[T],
        work: impl Fn(&T) -> U + Send + Sync,
    ) -> Vec<U> {
        if self.parallel {
            items.par_iter().map(work).collect()
        } else {
            items.iter().map(work).collect()
        }
    }
}
