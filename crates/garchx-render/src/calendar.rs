//! Axes over dated rows, with ticks where round years, months or days begin.

use crate::Axis;

/// A year, a month and a day.
type Day = (i16, u8, u8);

const MONTHS: [&str; 12] = [
    "Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec",
];
/// The round steps between ticks, in months.
const STEPS: [i32; 12] = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 12_000];
const MAX_TICKS: usize = 8;

impl Axis {
    /// An axis over rows 0, 1, 2 and so on, given the year, month and day of each, oldest first.
    /// There is none if they all fall on one or two days.
    pub fn over_days(days: &[Day]) -> Option<Self> {
        let month = |(year, month, _): Day| 12 * i32::from(year) + i32::from(month) - 1;
        let span = month(*days.last()?) - month(days[0]);
        let step = STEPS
            .into_iter()
            .find(|step| span / step < MAX_TICKS as i32)?;
        let is_start = |row: usize| match row {
            0 => month(days[0]) % step == 0 && days[0].2 <= 4,
            _ => month(days[row]) / step != month(days[row - 1]) / step,
        };
        let month_name = |(_, month, _): Day| MONTHS[(usize::from(month) + 11) % 12];
        let mut ticks = spaced(days, is_start, |day| match step {
            12.. => day.0.to_string(),
            _ => format!("{} {}", month_name(day), day.0),
        });
        if ticks.len() < 2 {
            let is_new = |row: usize| row > 0 && days[row] != days[row - 1];
            ticks = spaced(days, is_new, |day| {
                format!("{} {} {}", day.2, month_name(day), day.0)
            });
        }
        (ticks.len() >= 2).then(|| Self {
            label: String::new(),
            range: (0.0, (days.len() - 1) as f64),
            ticks,
        })
    }
}

/// Labels the rows that start a period, but for any that would crowd the one before.
fn spaced(
    days: &[Day],
    is_start: impl Fn(usize) -> bool,
    label: impl Fn(Day) -> String,
) -> Vec<(f64, String)> {
    let room = 0.1 * days.len() as f64;
    let mut ticks: Vec<(f64, String)> = Vec::new();
    for row in (0..days.len()).filter(|&row| is_start(row)) {
        if ticks.last().is_none_or(|last| row as f64 - last.0 >= room) {
            ticks.push((row as f64, label(days[row])));
        }
    }
    ticks
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ticks(days: impl Iterator<Item = Day>) -> Vec<(f64, String)> {
        Axis::over_days(&days.collect::<Vec<_>>()).map_or_else(Vec::new, |axis| axis.ticks)
    }

    #[test]
    fn ticks_fall_where_round_periods_begin() {
        // Monthly from June 1987, so January 1990 is row 31.
        let months = (5..400).map(|m: i16| (1987 + m / 12, (m % 12 + 1) as u8, 15));
        let expected = (0..7).map(|i| (f64::from(31 + 60 * i), (1990 + 5 * i).to_string()));
        assert_eq!(ticks(months), expected.collect::<Vec<_>>());

        let days = (2..=12).flat_map(|month| (1..=28).map(move |day| (2024, month, day)));
        assert_eq!(
            ticks(days)[..2],
            [(28.0, "Mar 2024".into()), (84.0, "May 2024".into())]
        );

        let hours = (0..72).map(|hour| (2024, 3, 4 + hour / 24));
        assert_eq!(
            ticks(hours),
            [(24.0, "5 Mar 2024".into()), (48.0, "6 Mar 2024".into())]
        );
        assert_eq!(ticks([(2024, 3, 4); 50].into_iter()), []);
    }
}
