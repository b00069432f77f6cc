//! Chooses the rows that all tables share, and keeps account of the rest.

use std::ops::Range;
use std::ptr;

use super::{AlignOptions, DropReason, RowAccount};
use crate::date::Date;
use crate::error::{Error, ErrorKind, Result};
use crate::table::{Column, Table, Timeline};

/// What two dates must share to match.
type Key = fn(Date) -> i128;

/// Distinct tables, each with the same number of positions kept.
pub(super) struct Join<'a> {
    sides: Vec<Side<'a>>,
}

struct Side<'a> {
    table: &'a Table,
    positions: Vec<usize>,
    account: RowAccount,
}

impl<'a> Join<'a> {
    /// Joins the tables of one or more columns and drops the rows where any column is missing.
    pub(super) fn new(
        columns: &[Column<'a>],
        options: &AlignOptions,
        notes: &mut Vec<String>,
    ) -> Result<Self> {
        let mut tables: Vec<&Table> = Vec::new();
        for column in columns {
            if !tables.iter().any(|&table| ptr::eq(table, column.table)) {
                tables.push(column.table);
                notes.extend_from_slice(column.table.notes());
            }
        }
        let key = if tables.len() > 1 {
            choose_key(&tables, notes)?
        } else {
            Date::instant
        };
        let sides = tables.iter().map(|table| Side::new(table, options, key));
        let mut join = Self {
            sides: sides.collect::<Result<_>>()?,
        };
        if tables.len() > 1 {
            join.match_dates(key)?;
        }
        for &column in columns {
            join.drop_missing(column)?;
        }
        Ok(join)
    }

    pub(super) fn len(&self) -> usize {
        self.sides[0].positions.len()
    }

    /// The positions kept in the table of one of the joined columns.
    pub(super) fn positions(&self, column: Column) -> &[usize] {
        let side = self
            .sides
            .iter()
            .find(|side| ptr::eq(side.table, column.table));
        &side.expect("the column's table is in the join").positions
    }

    pub(super) fn accounts(&self) -> Vec<RowAccount> {
        self.sides.iter().map(|side| side.account.clone()).collect()
    }

    fn match_dates(&mut self, key: Key) -> Result<()> {
        let mut common: Vec<i128> = self.sides[0].keys(key)?.collect();
        for side in &self.sides[1..] {
            let mut contains = membership(side.keys(key)?);
            common.retain(|&key| contains(key));
        }
        if common.is_empty() {
            let spans: Vec<_> = self.sides.iter().map(|side| span(side.table)).collect();
            return Err(Error::new(
                ErrorKind::NoCommonDates,
                format!("the files have no dates in common: {}", spans.join("; ")),
                "Use files that cover the same period at the same frequency",
            ));
        }
        for side in &mut self.sides {
            let dates = &timeline(side.table, JOINING)?.dates;
            let mut contains = membership(common.iter().copied());
            side.retain(DropReason::Unmatched, |position| {
                contains(key(dates[position]))
            });
        }
        Ok(())
    }

    fn drop_missing(&mut self, column: Column) -> Result<()> {
        let values = column.values()?;
        let present: Vec<_> = self
            .positions(column)
            .iter()
            .map(|&p| !values[p].is_nan())
            .collect();
        for side in &mut self.sides {
            let mut present = present.iter();
            side.retain(DropReason::Missing(column.name().to_owned()), |_| {
                present.next() == Some(&true)
            });
        }
        Ok(())
    }
}

impl<'a> Side<'a> {
    fn new(table: &'a Table, options: &AlignOptions, key: Key) -> Result<Self> {
        let read = table.rows_read();
        let mut account = RowAccount {
            file: table.name().to_owned(),
            read,
            used: read,
            dropped: Vec::new(),
        };
        account.drop_rows(DropReason::NoDate, read - table.len());
        let range = within(table, options)?;
        account.drop_rows(DropReason::OutOfRange, table.len() - range.len());
        table.check_distinct(range.clone(), key)?;
        Ok(Self {
            table,
            positions: range.collect(),
            account,
        })
    }

    fn keys(&self, key: Key) -> Result<impl Iterator<Item = i128>> {
        let dates = &timeline(self.table, JOINING)?.dates;
        Ok(self
            .positions
            .iter()
            .map(move |&position| key(dates[position])))
    }

    fn retain(&mut self, reason: DropReason, mut keep: impl FnMut(usize) -> bool) {
        let before = self.positions.len();
        self.positions.retain(|&position| keep(position));
        self.account
            .drop_rows(reason, before - self.positions.len());
    }
}

/// A test for membership in increasing keys, for queries that also increase.
fn membership(keys: impl Iterator<Item = i128>) -> impl FnMut(i128) -> bool {
    let mut keys = keys.peekable();
    move |wanted| {
        while keys.next_if(|&key| key < wanted).is_some() {}
        keys.peek() == Some(&wanted)
    }
}

const JOINING: &str = "it cannot be joined to another file";

fn timeline<'a>(table: &'a Table, consequence: &str) -> Result<&'a Timeline> {
    table.timeline.as_ref().ok_or_else(|| {
        table.source.error(
            ErrorKind::Undated,
            format!("the file has no dates, so {consequence}"),
            format!(
                "Name its date column with {}, or put just the data to use in one file",
                table.source.flag("date")
            ),
        )
    })
}

fn span(table: &Table) -> String {
    format!(
        "{} runs from {} to {}",
        table.name(),
        table.label(0),
        table.label(table.len() - 1)
    )
}

/// The positions from `from` to `to`.
fn within(table: &Table, options: &AlignOptions) -> Result<Range<usize>> {
    if options.from.is_none() && options.to.is_none() {
        return Ok(0..table.len());
    }
    let dates = &timeline(table, "--from and --to cannot apply")?.dates;
    let start =
        dates.partition_point(|&date| options.from.is_some_and(|from| from.starts_after(date)));
    let end = dates.partition_point(|&date| !options.to.is_some_and(|to| to.ends_before(date)));
    if start >= end {
        let cause = format!("no rows lie between --from and --to: {}", span(table));
        return Err(Error::new(ErrorKind::TooFewRows, cause, "Widen the range"));
    }
    Ok(start..end)
}

/// Daily tables match by calendar day, and intraday tables by time.
fn choose_key(tables: &[&Table], notes: &mut Vec<String>) -> Result<Key> {
    let (mut daily, mut zoned, mut unzoned) = (Vec::new(), None, None);
    for &table in tables {
        let timeline = timeline(table, JOINING)?;
        if !timeline.intraday {
            daily.push(table);
            if !timeline.dates.iter().all(|date| date.is_midnight()) {
                notes.push(
                    table
                        .source
                        .remark("rows were joined on the day as written, whatever the time"),
                );
            }
        } else if timeline.dates.iter().all(|date| date.is_zoned()) {
            zoned = Some(table);
        } else {
            unzoned = Some(table);
        }
    }
    match (daily.first(), zoned.or(unzoned)) {
        (_, None) => Ok(Date::midnight),
        (Some(daily), Some(intraday)) => Err(Error::new(
            ErrorKind::NoCommonDates,
            format!(
                "{} has several times a day, but {} has one row a day",
                intraday.name(),
                daily.name()
            ),
            "Use files of the same frequency",
        )),
        (None, Some(_)) => {
            let Some(unzoned) = unzoned else {
                return Ok(Date::instant);
            };
            if zoned.is_some() {
                notes.push(
                    unzoned.source.remark(
                        "times have no zone and were taken to be in that of the other file",
                    ),
                );
            }
            Ok(Date::clock)
        }
    }
}
