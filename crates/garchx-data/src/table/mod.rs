//! A file read into named columns, in the order of time.

mod column;
mod date_column;
mod dates;
mod header;
mod layout;
mod timeline;
mod values;

use std::fmt;
use std::fs::File;
use std::io::{self, Read};
use std::ops::Range;
use std::path::Path;
use std::sync::OnceLock;

pub use column::{Column, Series};
pub(crate) use timeline::Timeline;

use crate::date::{Date, Label};
use crate::error::{Error, ErrorKind, Result};
use crate::limits::MAX_FILE_BYTES;
use crate::options::{Decimal, ReadOptions};
use crate::read::{self, Grid, Row};
use crate::source::Source;
use dates::DateReader;
use header::Header;
use layout::Profile;

/// A text table or one sheet of a workbook.
///
/// Dates are parsed and sorted once, on reading. Other columns are parsed when first used, so a
/// bad one does no harm until then. Threads can share a table.
pub struct Table {
    pub(crate) source: Source,
    grid: Grid,
    /// The rows of the grid that are data.
    body: Range<usize>,
    header: Header,
    pub(crate) timeline: Option<Timeline>,
    decimal: Option<Decimal>,
    na: Vec<String>,
    values: Vec<OnceLock<Result<Vec<f64>>>>,
}

impl Table {
    /// Reads a file.
    ///
    /// # Errors
    ///
    /// The file is unreadable, too large or not a table, or its dates are bad or ambiguous.
    pub fn from_path(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self> {
        let name = path.as_ref().display().to_string();
        let source = Source::new(&name, options.role);
        let file = File::open(path).map_err(|error| unreadable(&error, &source))?;
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        read::check_size(size, &source)?;
        Self::from_bytes(read_to_limit(file, size as usize, &source)?, &name, options)
    }

    /// Reads a stream such as standard input, which messages call `name`.
    ///
    /// # Errors
    ///
    /// As for [`from_path`](Self::from_path).
    pub fn from_reader(reader: impl Read, name: &str, options: &ReadOptions) -> Result<Self> {
        let bytes = read_to_limit(reader, 0, &Source::new(name, options.role))?;
        Self::from_bytes(bytes, name, options)
    }

    /// Reads the contents of a file, which messages call `name`.
    ///
    /// # Errors
    ///
    /// As for [`from_path`](Self::from_path).
    pub fn from_bytes(
        bytes: impl Into<Vec<u8>>,
        name: &str,
        options: &ReadOptions,
    ) -> Result<Self> {
        Self::new(bytes.into(), Source::new(name, options.role), options)
    }

    fn new(bytes: Vec<u8>, mut source: Source, options: &ReadOptions) -> Result<Self> {
        let grid = read::read(bytes, options, &mut source)?;
        let body = layout::find_body(&grid, options.header_row, &options.na, &mut source)?;
        let profile = Profile::new(&grid, body.clone(), &options.na);
        let header = Header::find(
            &grid,
            body.clone(),
            options.header_row,
            &profile,
            &mut source,
        )?;
        let reader = DateReader {
            grid: &grid,
            body: body.clone(),
            header: &header,
            options,
        };
        let timeline = match reader.find_column(&profile, &mut source)? {
            Some(column) => {
                let dates = reader.read(column, &mut source)?;
                Some(Timeline::new(column, dates, body.clone(), &mut source))
            }
            None => None,
        };
        let values = header.names.iter().map(|_| OnceLock::new()).collect();
        let (decimal, na) = (options.decimal, options.na.clone());
        Ok(Self {
            source,
            grid,
            body,
            header,
            timeline,
            decimal,
            na,
            values,
        })
    }

    /// What messages call the file.
    pub fn name(&self) -> &str {
        &self.source.name
    }

    /// What was assumed in reading the file, each a sentence for the user.
    pub fn notes(&self) -> &[String] {
        &self.source.notes
    }

    /// Every column, from left to right.
    pub fn columns(&self) -> impl ExactSizeIterator<Item = Column<'_>> {
        self.header
            .names
            .iter()
            .enumerate()
            .map(|(index, name)| Column {
                table: self,
                index,
                name,
            })
    }

    /// The column with this name, in any case, or else at this 1-based position.
    ///
    /// # Errors
    ///
    /// No column matches, or several do.
    pub fn column(&self, name_or_position: &str) -> Result<Column<'_>> {
        let (index, name) = self.header.resolve(name_or_position, &self.source)?;
        Ok(Column {
            table: self,
            index,
            name,
        })
    }

    /// The column that orders the rows, if there is one.
    pub fn date_column(&self) -> Option<Column<'_>> {
        self.columns().nth(self.timeline.as_ref()?.column)
    }

    /// The rows of data, with or without a date.
    pub(crate) fn rows_read(&self) -> usize {
        self.body.len()
    }

    /// The number of positions: rows in the order of time, less any that lack a date. At least 1.
    pub(crate) fn len(&self) -> usize {
        self.timeline
            .as_ref()
            .map_or(self.body.len(), |timeline| timeline.rows.len())
    }

    fn row(&self, position: usize) -> Row<'_> {
        self.grid.row(match &self.timeline {
            Some(timeline) => timeline.rows[position] as usize,
            None => self.body.start + position,
        })
    }

    pub(crate) fn label(&self, position: usize) -> Label {
        match &self.timeline {
            Some(timeline) => Label::Date(timeline.label(position)),
            None => Label::Line(self.row(position).line),
        }
    }

    /// Refuses rows whose dates do not strictly increase when compared by `key`.
    pub(crate) fn check_distinct(
        &self,
        positions: Range<usize>,
        key: fn(Date) -> i128,
    ) -> Result<()> {
        let Some(Timeline { dates, .. }) = &self.timeline else {
            return Ok(());
        };
        let Some(repeat) = positions
            .skip(1)
            .find(|&p| key(dates[p - 1]) >= key(dates[p]))
        else {
            return Ok(());
        };
        let (one, other) = (self.row(repeat - 1).line, self.row(repeat).line);
        Err(self.source.error(
            ErrorKind::DuplicateDate,
            format!(
                "lines {} and {} have a duplicate date, {}",
                one.min(other),
                one.max(other),
                self.label(repeat)
            ),
            format!(
                "Keep one row for each date, or pass {} none to use the rows in the file's order",
                self.source.flag("date")
            ),
        ))
    }
}

impl fmt::Debug for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Table")
            .field("name", &self.name())
            .field("columns", &self.header.names)
            .field("rows", &self.rows_read())
            .finish_non_exhaustive()
    }
}

/// Reads one byte past the limit at most, so that an endless stream is refused.
fn read_to_limit(reader: impl Read, expected: usize, source: &Source) -> Result<Vec<u8>> {
    let mut bytes = Vec::with_capacity(expected);
    reader
        .take(MAX_FILE_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(|error| unreadable(&error, source))?;
    Ok(bytes)
}

fn unreadable(error: &io::Error, source: &Source) -> Error {
    source.error(
        ErrorKind::Io,
        format!("the file cannot be read: {error}"),
        "Check the path and its permissions",
    )
}
