//! The rows of a table in the order of time.

use super::dates::{Dates, is_ordered};
use crate::date::{Date, SECOND};
use crate::frequency::Frequency;
use crate::source::Source;

/// The most by which a time is taken to have drifted from its whole second.
const DRIFT: i64 = SECOND / 10;

pub(crate) struct Timeline {
    /// The columns that hold the dates or their parts.
    pub columns: Vec<usize>,
    /// Oldest first, with any duplicates kept for the caller to report.
    pub dates: Vec<Date>,
    /// The row of data that has each date, from 0.
    pub rows: Vec<u32>,
    /// Some day has more than one time.
    pub intraday: bool,
    /// The dates were given as months or longer periods, and stand at their first days.
    pub period: Option<Frequency>,
}

impl Timeline {
    pub(super) fn new(
        columns: Vec<usize>,
        dates: &Dates,
        period: Option<Frequency>,
        source: &mut Source,
    ) -> Self {
        let date = |row: u32| dates[row as usize];
        let mut rows: Vec<u32> = (0..dates.len() as u32).collect();
        rows.retain(|&row| date(row).is_some());
        if !dates.iter().flatten().is_sorted_by_key(|d| d.unix_nanos()) {
            if !is_ordered(dates) {
                source.note("the rows were not in date order and have been sorted");
            }
            rows.sort_by_key(|&row| date(row).map(Date::unix_nanos));
        }
        let mut sorted = Vec::with_capacity(rows.len());
        sorted.extend(rows.iter().filter_map(|&row| date(row)));
        if let Some(rounded) = without_drift(&sorted) {
            source.note("times within a tenth of a second of a whole second were rounded to it");
            sorted = rounded;
        }
        let intraday = sorted
            .windows(2)
            .any(|pair| pair[0].day() == pair[1].day() && pair[0].clock() != pair[1].clock());
        Self {
            columns,
            dates: sorted,
            rows,
            intraday,
            period,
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

/// Times to the second, if they stray from it as those do that a spreadsheet fills by addition.
fn without_drift(dates: &[Date]) -> Option<Vec<Date>> {
    let error = |date: &Date| date.off_second();
    // One fraction throughout, as in 23:59:59.999, is a convention and not a drift.
    let first = error(dates.first()?);
    let unlike = dates.iter().filter(|date| error(date) != first).count();
    if unlike == 0 || (first != 0 && 20 * unlike < dates.len()) {
        return None;
    }
    let round = |date: &Date| {
        let error = Some(error(date)).filter(|error| error.abs() <= DRIFT)?;
        Date::from_unix_nanos(date.unix_nanos() - i128::from(error), date.utc_offset())
    };
    let rounded: Vec<Date> = dates.iter().map(round).collect::<Option<_>>()?;
    let stay_apart = |i: usize| rounded[i - 1] != rounded[i] || dates[i - 1] == dates[i];
    (1..dates.len()).all(stay_apart).then_some(rounded)
}
