//! Dates written as plain numbers.

use super::number;
use crate::date::{DAY, Date, SECOND};
use crate::options::Decimal;

/// A way to write dates as plain numbers.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Numeric {
    Yyyymmdd,
    Yyyymm,
    Year,
    /// Days since 1899-12-30, as spreadsheets count them.
    Serial,
    /// Ticks since 1970, of this many nanoseconds.
    Unix(i64),
}

impl Numeric {
    /// No number is valid in two of these.
    pub(crate) const ALL: [Self; 8] = [
        Self::Yyyymmdd,
        Self::Yyyymm,
        Self::Year,
        Self::Serial,
        Self::Unix(SECOND),
        Self::Unix(1_000_000),
        Self::Unix(1_000),
        Self::Unix(1),
    ];

    pub(crate) fn read(self, text: &str) -> Option<Date> {
        let value = number::parse(text, Decimal::Point)
            .or_else(|| number::parse(text, Decimal::Comma))?
            .value;
        let whole = (value.fract() == 0.0).then_some(value as u32);
        let ymd = |y, m, d| Date::from_ymd(y, m, d).filter(|_| (1600..2200).contains(&y));
        match self {
            Self::Yyyymmdd => whole.and_then(|n| ymd(n / 10_000, n / 100 % 100, n % 100)),
            Self::Yyyymm => whole.and_then(|n| ymd(n / 100, n % 100, 1)),
            Self::Year => ymd(whole?, 1, 1),
            Self::Serial => (9_000.0..80_000.0).contains(&value).then(|| {
                let seconds = (value * 86_400.0).round() as i64;
                Date::from_clock(seconds * SECOND - 25_569 * DAY, None)
            }),
            Self::Unix(tick) => (1e17..5e18).contains(&(value * tick as f64)).then(|| {
                let exact = text.parse::<i64>().map(|ticks| ticks * tick);
                let micros = || (value * (tick as f64 / 1e3)).round() as i64;
                Date::from_clock(exact.unwrap_or_else(|_| micros() * 1_000), Some(0))
            }),
        }
    }
}
