//! Checks that the stage kinds share.

use std::collections::HashSet;
use std::fmt::Display;
use std::ops::RangeInclusive;

use stage_contract::Invalid;

/// The most cells in a stage.
pub(crate) const MAX_CELLS: usize = 10_000;

/// The most rows in a cell: a summary holds a few of its columns in memory.
pub(crate) const MAX_ROWS: u64 = 10_000_000;

/// A fault at `place`, which is a path within `params`.
pub(crate) fn invalid(place: &str, message: impl Display) -> Invalid {
    Invalid {
        pointer: format!("/params/{place}"),
        message: message.to_string(),
    }
}

pub(crate) fn within<T: PartialOrd + Display>(
    place: &str,
    value: T,
    range: RangeInclusive<T>,
) -> Result<(), Invalid> {
    if range.contains(&value) {
        return Ok(());
    }
    Err(invalid(
        place,
        format!(
            "{value} is out of range; give a value from {} to {}",
            range.start(),
            range.end()
        ),
    ))
}

/// A list of 1 to `most` values, each in a range.
pub(crate) fn each_within(
    place: &str,
    values: &[f64],
    most: usize,
    range: RangeInclusive<f64>,
) -> Result<(), Invalid> {
    count(place, values.len(), most)?;
    values
        .iter()
        .enumerate()
        .try_for_each(|(i, &value)| within(&format!("{place}/{i}"), value, range.clone()))?;
    distinct(place, values.iter().map(f64::to_string))
}

pub(crate) fn count(place: &str, count: usize, most: usize) -> Result<(), Invalid> {
    if (1..=most).contains(&count) {
        Ok(())
    } else {
        Err(invalid(
            place,
            format!("this makes {count} entries; give 1 to {most}"),
        ))
    }
}

pub(crate) fn alpha(value: f64) -> Result<(), Invalid> {
    within("alpha", value, 1e-4..=0.499)
}

/// A name that is safe in an id and in a file name.
pub(crate) fn name(place: &str, name: &str) -> Result<(), Invalid> {
    let is_plain = name
        .chars()
        .all(|c| c.is_ascii_alphanumeric() || "_.-".contains(c));
    if is_plain && name.len() <= 60 && name.starts_with(|c: char| c.is_ascii_alphanumeric()) {
        return Ok(());
    }
    Err(invalid(
        place,
        format!(
            "{name:?} cannot be part of an id; use up to 60 letters, digits, _ . and -, starting with a letter or digit"
        ),
    ))
}

pub(crate) fn distinct(
    place: &str,
    names: impl IntoIterator<Item = String>,
) -> Result<(), Invalid> {
    let mut seen = HashSet::new();
    match names.into_iter().find(|name| !seen.insert(name.clone())) {
        Some(name) => Err(invalid(
            place,
            format!("{name} appears twice; remove or rename one"),
        )),
        None => Ok(()),
    }
}
