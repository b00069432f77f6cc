//! Stores a workbook's cell as text that reads back exactly.

use calamine::{Data, ExcelDateTime};

use super::damaged;
use crate::error::Result;
use crate::parse::numeric_date::Numeric;
use crate::read::Grid;
use crate::read::split::is_invisible;
use crate::source::Source;

pub(super) fn push(
    grid: &mut Grid,
    position: (u32, u32),
    value: &Data,
    source: &Source,
) -> Result<()> {
    let in_order = match value {
        Data::Empty => true,
        Data::Int(number) => grid.push(position, number, true, source)?,
        Data::Float(number) => grid.push(position, number, true, source)?,
        Data::Bool(truth) => grid.push(position, u8::from(*truth), true, source)?,
        Data::Error(error) => grid.push(position, error, false, source)?,
        Data::DateTime(stamp) => {
            grid.push(position, date_text(stamp, grid.from_1904), false, source)?
        }
        // An ods file gives a time of day as PT09H30M00S.
        Data::DurationIso(text) => {
            let clock = text.trim_matches(['P', 'T', 'S']).replace(['H', 'M'], ":");
            grid.push(position, clock, false, source)?
        }
        Data::String(text) | Data::DateTimeIso(text) => {
            let text = text.trim_matches(is_invisible);
            text.is_empty() || grid.push(position, text, false, source)?
        }
    };
    if !in_order {
        return Err(damaged("its cells are out of order", source));
    }
    Ok(())
}

fn date_text(stamp: &ExcelDateTime, from_1904: bool) -> String {
    let days = stamp.as_f64();
    // Excel has no dates before its first day, but other programs count backwards from it.
    if days < 0.0 {
        let date = Numeric::Serial { from_1904 }.date(days);
        return date.map_or_else(|| days.to_string(), |date| date.to_string());
    }
    let (year, month, day, hour, minute, second, milli) = stamp.to_ymd_hms_milli();
    let date = format!("{year:04}-{month:02}-{day:02}");
    let time = format!("{hour:02}:{minute:02}:{second:02}.{milli:03}");
    match days {
        ..1.0 => time,
        _ if days.fract() == 0.0 => date,
        _ => format!("{date} {time}"),
    }
}
