//! Shorthand for reading small tables.

use std::fmt::Debug;

use garchx_data::{AlignOptions, Aligned, Error, ErrorKind, ReadOptions, Table};
use jiff::ToSpan;
use jiff::civil::Date;

/// The dates and values that most fixtures spell in their own way.
pub(crate) const DAYS: [&str; 3] = ["2024-01-15", "2024-01-16", "2024-01-17"];
pub(crate) const VALUES: [f64; 3] = [1.5, -2.25, 1234.0];

pub(crate) fn read_with(
    bytes: impl AsRef<[u8]>,
    set: impl FnOnce(&mut ReadOptions),
) -> Result<Table, Error> {
    let mut options = ReadOptions::default();
    set(&mut options);
    Table::from_reader(bytes.as_ref(), "in.csv", &options)
}

pub(crate) fn read(bytes: impl AsRef<[u8]>) -> Result<Table, Error> {
    read_with(bytes, |_| {})
}

pub(crate) fn values(table: &Table, column: &str) -> Result<Vec<f64>, Error> {
    Ok(table.column(column)?.series()?.values)
}

pub(crate) fn labels(table: &Table, column: &str) -> Vec<String> {
    strings(&table.column(column).unwrap().series().unwrap().labels)
}

pub(crate) fn strings(items: &[impl ToString]) -> Vec<String> {
    items.iter().map(ToString::to_string).collect()
}

pub(crate) fn names(table: &Table) -> Vec<&str> {
    table.columns().map(|column| column.name()).collect()
}

pub(crate) fn is_working(day: &Date) -> bool {
    day.weekday().to_monday_zero_offset() < 5
}

/// Mondays to Fridays from Monday, 5 January 2015.
pub(crate) fn working_days() -> impl Iterator<Item = Date> {
    Date::constant(2015, 1, 5)
        .series(1.day())
        .filter(is_working)
}

/// The codes of the remarks that have one of their own.
pub(crate) fn doubts(data: &Aligned) -> Vec<&'static str> {
    let codes = data.remarks.iter().map(|remark| remark.code);
    codes.filter(|&code| code != "input").collect()
}

/// Options that accept a handful of rows.
pub(crate) fn short() -> AlignOptions {
    let mut options = AlignOptions::default();
    options.min_rows = 3;
    options
}

#[track_caller]
pub(crate) fn assert_standard(bytes: impl AsRef<[u8]>, column: &str) -> Table {
    let shown = String::from_utf8_lossy(bytes.as_ref()).into_owned();
    let table = read(bytes).unwrap_or_else(|error| panic!("{error}\n{shown}"));
    assert_eq!(values(&table, column), Ok(VALUES.to_vec()), "{shown}");
    assert_eq!(labels(&table, column), DAYS, "{shown}");
    table
}

#[track_caller]
pub(crate) fn assert_error(result: Result<impl Debug, Error>, kind: ErrorKind, phrases: &[&str]) {
    let error = result.unwrap_err();
    assert_eq!(error.kind(), kind, "{error}");
    for phrase in phrases {
        assert!(
            error.to_string().contains(phrase),
            "no {phrase:?} in: {error}"
        );
    }
}

#[track_caller]
pub(crate) fn assert_note(notes: &[String], phrase: &str) {
    assert!(
        notes.iter().any(|note| note.contains(phrase)),
        "no {phrase:?} in {notes:?}"
    );
}

/// A table of one column, from dates and values.
pub(crate) fn dated(column: &str, rows: impl Iterator<Item = (impl ToString, f64)>) -> Table {
    let rows: String = rows
        .map(|(date, value)| format!("{},{value}\n", date.to_string()))
        .collect();
    read(format!("date,{column}\n{rows}")).unwrap()
}

pub(crate) fn wave(t: usize) -> f64 {
    ((t * t) as f64 * 12.9898).sin()
}

/// Returns, or prices, on 400 working days.
pub(crate) fn daily(prices: bool) -> Table {
    let value = |t| wave(t) + if prices { 100.0 } else { 0.0 };
    dated(
        "y",
        working_days()
            .take(400)
            .enumerate()
            .map(|(t, day)| (day, value(t))),
    )
}

pub(crate) fn day_of(label: impl ToString) -> Date {
    label.to_string().parse().unwrap()
}
