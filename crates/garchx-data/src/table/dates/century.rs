//! Gives two-digit years their centuries.

use super::{Dates, is_ordered};
use crate::date::Date;

/// The most years between two rows across which a century is inferred.
const MAX_STEP: i32 = 5;

/// Moves dates that were read as 1950 to 2049 back by whole centuries, where that restores the
/// order of the rows or takes working days off the weekend.
pub(super) fn infer(dates: Dates) -> Dates {
    let dates = unwrapped(&dates).filter(is_ordered).unwrap_or(dates);
    match shifted(&dates, |_| -1) {
        Some(earlier) if is_working_week(&earlier) => earlier,
        _ => dates,
    }
}

/// Whether the dates fall on all of Monday to Friday and never at a weekend, as they can in only
/// one of two successive centuries.
fn is_working_week(dates: &Dates) -> bool {
    let mut counts = [0; 7];
    for date in dates.iter().flatten() {
        counts[date.weekday()] += 1;
    }
    counts[..5].iter().all(|&count| count >= 10) && counts[5..] == [0, 0]
}

/// The dates with each year nearest to that of the row before, and the latest left as it is.
fn unwrapped(dates: &Dates) -> Option<Dates> {
    let years: Vec<i32> = dates.iter().flatten().map(|&date| year(date)).collect();
    let mut centuries = vec![0];
    for pair in years.windows(2) {
        let step = pair[1] - pair[0];
        let turn = [0, 1, -1]
            .into_iter()
            .find(|turn| (step + 100 * turn).abs() <= MAX_STEP)?;
        centuries.push(centuries[centuries.len() - 1] + turn);
    }
    let latest = *centuries.iter().max()?;
    shifted(dates, |index| centuries[index] - latest)
}

/// Adds centuries to each date that is present, by its index among those.
fn shifted(dates: &Dates, centuries: impl Fn(usize) -> i32) -> Option<Dates> {
    let mut shifted = dates.clone();
    for (index, date) in shifted.iter_mut().flatten().enumerate() {
        *date = date.add_years(100 * centuries(index))?;
    }
    Some(shifted)
}

pub(super) fn describe(dates: &Dates) -> String {
    let years = dates.iter().flatten().map(|&date| year(date));
    let (first, last) = (years.clone().min().unwrap_or(0), years.max().unwrap_or(0));
    format!("two-digit years were read as {first} to {last}")
}

fn year(date: Date) -> i32 {
    date.ymd().0.into()
}
