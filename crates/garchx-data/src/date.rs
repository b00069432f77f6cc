//! Dates, row labels and the ends of a range.

use std::fmt;
use std::str::FromStr;

use jiff::{SignedDuration, civil};

use crate::error::Error;
use crate::options::invalid;
use crate::parse::date::{self as text, Day};

pub(crate) const SECOND: i64 = 1_000_000_000;
pub(crate) const DAY: i64 = 86_400 * SECOND;
const EPOCH: civil::Date = civil::Date::constant(1970, 1, 1);

/// A calendar day, with the time and zone that the file gave it. Displays in ISO 8601.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Date {
    /// Days since 1970-01-01, always within the years 1 to 9999.
    day: i32,
    /// Nanoseconds since midnight.
    time: i64,
    /// Minutes east of UTC.
    offset: Option<i16>,
}

impl Date {
    pub(crate) fn from_ymd(year: u32, month: u32, day: u32) -> Option<Self> {
        let year = i16::try_from(year).ok().filter(|&year| year > 0)?;
        let date = civil::Date::new(year, month.try_into().ok()?, day.try_into().ok()?).ok()?;
        let day = (date.duration_since(EPOCH).as_secs() / 86_400) as i32;
        Some(Self {
            day,
            time: 0,
            offset: None,
        })
    }

    /// The date at a number of nanoseconds since 1970, which spans the years 1677 to 2262.
    pub(crate) fn from_clock(nanos: i64, offset: Option<i16>) -> Self {
        Self {
            day: nanos.div_euclid(DAY) as i32,
            time: nanos.rem_euclid(DAY),
            offset,
        }
    }

    pub(crate) fn at(self, clock: text::Clock) -> Self {
        Self {
            time: clock.time,
            offset: clock.offset,
            ..self
        }
    }

    pub(crate) fn without_time(self) -> Self {
        self.at(text::Clock::default())
    }

    pub(crate) fn is_midnight(self) -> bool {
        self.time == 0
    }

    pub(crate) fn is_zoned(self) -> bool {
        self.offset.is_some()
    }

    /// Nanoseconds from 1970 to the start of the day as written.
    pub(crate) fn midnight(self) -> i128 {
        i128::from(self.day) * i128::from(DAY)
    }

    /// Nanoseconds from 1970 to the day and time as written.
    pub(crate) fn clock(self) -> i128 {
        self.midnight() + i128::from(self.time)
    }

    /// Nanoseconds from 1970 in UTC, where the zone is known.
    pub(crate) fn instant(self) -> i128 {
        self.clock() - i128::from(i64::from(self.offset.unwrap_or(0)) * 60 * SECOND)
    }

    /// The year, month and day.
    pub fn ymd(self) -> (i16, u8, u8) {
        let date = EPOCH.saturating_add(SignedDuration::from_hours(24 * i64::from(self.day)));
        (
            date.year(),
            date.month().unsigned_abs(),
            date.day().unsigned_abs(),
        )
    }

    /// Days since 1970-01-01, with the time of day as a fraction: a coordinate for plots.
    pub fn days_since_1970(self) -> f64 {
        f64::from(self.day) + self.time as f64 / DAY as f64
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (year, month, day) = self.ymd();
        write!(f, "{year:04}-{month:02}-{day:02}")?;
        if self.is_midnight() && !self.is_zoned() {
            return Ok(());
        }
        let (seconds, nanos) = (self.time / SECOND, self.time % SECOND);
        write!(
            f,
            " {:02}:{:02}:{:02}",
            seconds / 3600,
            seconds / 60 % 60,
            seconds % 60
        )?;
        if nanos != 0 {
            f.write_str(format!(".{nanos:09}").trim_end_matches('0'))?;
        }
        if let Some(offset) = self.offset {
            let sign = if offset < 0 { '-' } else { '+' };
            write!(f, "{sign}{:02}:{:02}", offset.abs() / 60, offset.abs() % 60)?;
        }
        Ok(())
    }
}

/// What identifies a row to the user. Displays as `2024-01-31` or `line 7`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Label {
    /// The row's date.
    Date(Date),
    /// The 1-based line, or sheet row, in a table with no dates.
    Line(usize),
}

impl fmt::Display for Label {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Date(date) => date.fmt(f),
            Self::Line(line) => write!(f, "line {line}"),
        }
    }
}

/// One end of a range, included whole. Parses from `2020`, `2020Q1`, `2020-03`, `2020-03-31` or
/// `2020-03-31 16:00`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Period {
    first: Date,
    /// Nanoseconds from the first moment to the last.
    length: i128,
}

impl Period {
    pub(crate) fn starts_after(self, date: Date) -> bool {
        self.elapsed(date) < 0
    }

    pub(crate) fn ends_before(self, date: Date) -> bool {
        self.elapsed(date) > self.length
    }

    fn elapsed(self, date: Date) -> i128 {
        if self.first.is_zoned() && date.is_zoned() {
            date.instant() - self.first.instant()
        } else {
            date.clock() - self.first.clock()
        }
    }

    fn months(year: u32, month: u32, count: u32) -> Option<Self> {
        let first = Date::from_ymd(year, month, 1)?;
        let last = (28..=31)
            .rev()
            .find_map(|day| Date::from_ymd(year, month + count - 1, day))?;
        let length = last.clock() + i128::from(DAY - 1) - first.clock();
        Some(Self { first, length })
    }

    fn parse(text: &str) -> Option<Self> {
        let whole_day = |first| Self {
            first,
            length: i128::from(DAY - 1),
        };
        match (text.len(), text.parse::<u32>()) {
            (4, Ok(year)) => return Self::months(year, 1, 12),
            (8, Ok(n)) => return Date::from_ymd(n / 10_000, n / 100 % 100, n % 100).map(whole_day),
            _ => {}
        }
        let written = text::parse(text).filter(|written| !written.short_year)?;
        match (written.day, written.clock) {
            (Day::Months { year, first, count }, _) => Self::months(year, first, count),
            (_, None) => written.sole_reading().map(whole_day),
            (_, Some(_)) => written
                .sole_reading()
                .map(|first| Self { first, length: 0 }),
        }
    }
}

impl FromStr for Period {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse(text.trim()).ok_or_else(|| {
            invalid(
                text,
                "an unambiguous date",
                "a form such as 2020-03-31, 2020-03 or 2020",
            )
        })
    }
}
