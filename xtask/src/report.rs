//! Text for the user. Reports go to stdout, and logs to stderr.

use std::fmt::Display;
use std::io::{self, Write};

/// Prints a line. A closed pipe, as with `| head`, is no reason to abandon a run.
pub(crate) fn say(line: impl Display) {
    let _ = writeln!(io::stdout(), "{line}");
}

/// Sends logs to stderr, unless the caller has set up its own.
pub(crate) fn start_logging() {
    let logger = tracing_subscriber::fmt()
        .with_writer(io::stderr)
        .log_internal_errors(false);
    let _ = logger.with_target(false).without_time().try_init();
}

/// The first `most` items with commas between, and how many more there are.
pub(crate) fn list(items: &[impl Display], most: usize) -> String {
    let shown: Vec<_> = items.iter().take(most).map(ToString::to_string).collect();
    match items.len() - shown.len() {
        0 => shown.join(", "),
        more => format!("{} and {more} more", shown.join(", ")),
    }
}

/// "1 chunk" or "2 chunks".
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
