//! The rows of a table in the order of time.

use std::ops::Range;

use super::dates::{Dates, is_ordered};
use crate::date::Date;
use crate::source::Source;

pub(crate) struct Timeline {
    /// The index of the date column.
    pub column: usize,
    /// Oldest first, with any duplicates kept for the caller to report.
    pub dates: Vec<Date>,
    /// The grid row of each date.
    pub rows: Vec<u32>,
    /// Some day has more than one time.
    pub intraday: bool,
}

impl Timeline {
    pub(super) fn new(
        column: usize,
        dates: Dates,
        body: Range<usize>,
        source: &mut Source,
    ) -> Self {
        if !is_ordered(&dates) {
            source.note("the rows were not in date order and have been sorted");
        }
        let start = body.start;
        let date = |row: u32| dates[row as usize - start];
        let mut rows: Vec<u32> = body
            .map(|row| row as u32)
            .filter(|&row| date(row).is_some())
            .collect();
        // The sort takes linear time on rows that are already in either order.
        rows.sort_by_key(|&row| date(row).map(Date::instant));
        let mut sorted = Vec::with_capacity(rows.len());
        sorted.extend(rows.iter().filter_map(|&row| date(row)));
        let intraday = sorted.windows(2).any(|pair| {
            pair[0].midnight() == pair[1].midnight() && pair[0].clock() != pair[1].clock()
        });
        Self {
            column,
            dates: sorted,
            rows,
            intraday,
        }
    }

    /// The date to show for a row: a daily table's times and zones are noise.
    pub(crate) fn label(&self, position: usize) -> Date {
        let date = self.dates[position];
        if self.intraday {
            date
        } else {
            date.without_time()
        }
    }
}
