//! The tables that compare two times.

use garchx_render::Table;

use crate::measure::Seconds;

/// Rows of two labels, two times and their ratio. A side that could not run shows the reason.
pub(crate) struct Comparison {
    table: Table,
    is_cost: bool,
}

impl Comparison {
    /// The ratio is how many times as fast the first side is.
    pub(crate) fn with_peers() -> Self {
        Self::new(
            [
                "Work",
                "Peer",
                "garchx's time",
                "Peer's time",
                "Times as fast",
            ],
            false,
        )
    }

    /// The same, between two ways that garchx has.
    pub(crate) fn of_speed() -> Self {
        Self::new(
            [
                "Work",
                "Baseline",
                "Time",
                "Baseline's time",
                "Times as fast",
            ],
            false,
        )
    }

    /// The ratio is how many times as long the first side takes.
    pub(crate) fn of_cost() -> Self {
        Self::new(
            [
                "Work",
                "Baseline",
                "Time",
                "Baseline's time",
                "Times the cost",
            ],
            true,
        )
    }

    fn new(header: [&str; 5], is_cost: bool) -> Self {
        let table = Table {
            labels: 2,
            ..Table::new(header)
        };
        Self { table, is_cost }
    }

    pub(crate) fn push(&mut self, work: &str, other: &str, time: &Seconds, others_time: &Seconds) {
        let show = |side: &Seconds| match side {
            Ok(seconds) => duration(*seconds),
            Err(error) => format!("skipped: {error}"),
        };
        let ratio = match (time, others_time) {
            (Ok(time), Ok(other)) if self.is_cost => three_digits(time / other),
            (Ok(time), Ok(other)) => three_digits(other / time),
            _ => String::new(),
        };
        let (work, other) = (work.to_owned(), other.to_owned());
        self.table
            .push([work, other, show(time), show(others_time), ratio]);
    }

    pub(crate) fn into_table(self) -> Table {
        self.table
    }
}

pub(crate) fn duration(seconds: f64) -> String {
    if seconds < 1.0 {
        three_digits(1e3 * seconds) + " ms"
    } else {
        three_digits(seconds) + " s"
    }
}

pub(crate) fn megabytes(peak: Option<f64>) -> String {
    peak.map_or("unknown".to_owned(), |peak| format!("{peak:.0} MB"))
}

pub(crate) fn three_digits(value: f64) -> String {
    match value {
        ..1.0 => format!("{value:.3}"),
        ..10.0 => format!("{value:.2}"),
        ..100.0 => format!("{value:.1}"),
        _ => format!("{value:.0}"),
    }
}
