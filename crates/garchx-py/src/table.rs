//! Columns from Python as the library's tables.

use std::sync::Arc;

use garchx::read::{Date, Frequency, Index};
use garchx::{Error, ErrorKind, Table, Tables};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyBytes;

/// NumPy's mark for a missing time.
const NOT_A_TIME: i64 = i64::MIN;

/// `garchx._index.Index`.
#[derive(FromPyObject)]
struct Rows {
    kind: String,
    ticks: PyBackedBytes,
    nanos_per_tick: i64,
    offsets: PyBackedBytes,
}

/// `garchx._inputs.Table`.
#[derive(FromPyObject)]
struct Columns {
    name: String,
    rows: Rows,
    columns: Vec<(String, PyBackedBytes)>,
}

/// `garchx._inputs.Inputs`.
#[derive(FromPyObject)]
pub(crate) struct Inputs {
    tables: Vec<Columns>,
    x_tables: Vec<usize>,
}

impl Inputs {
    /// The first table holds y, and each covariate of the variance names its own.
    pub(crate) fn tables(&self) -> Result<Tables, Error> {
        let all = self.tables.iter().map(|table| table.build().map(Arc::new));
        let all: Vec<Arc<Table>> = all.collect::<Result<_, _>>()?;
        let mut tables = Tables::new(Arc::clone(&all[0]));
        for &index in &self.x_tables {
            tables = tables.with_x(Arc::clone(&all[index]));
        }
        for index in (1..all.len()).filter(|index| !self.x_tables.contains(index)) {
            tables = tables.with_extra(Arc::clone(&all[index]));
        }
        Ok(tables)
    }
}

impl Columns {
    fn build(&self) -> Result<Table, Error> {
        let numbers = |bytes| words(bytes).map(f64::from_ne_bytes).collect();
        let columns = self
            .columns
            .iter()
            .map(|(name, bytes)| (name, numbers(bytes)));
        Ok(Table::from_columns(&self.name, columns, self.index()?)?)
    }

    fn index(&self) -> Result<Index, Error> {
        let rows = &self.rows;
        let ticks = words(&rows.ticks).map(i64::from_ne_bytes);
        let mut offsets = words(&rows.offsets).map(|word| i64::from_ne_bytes(word) as i32);
        let date = |tick: i64| {
            let (nanos, offset) = (
                i128::from(tick) * i128::from(rows.nanos_per_tick),
                offsets.next(),
            );
            match Date::from_unix_nanos(nanos, offset) {
                _ if tick == NOT_A_TIME => Ok(None),
                Some(date) => Ok(Some(date)),
                None => Err(Error::new(
                    ErrorKind::Data,
                    format_args!(
                        "{}: a date lies outside the years 1 to 9999. Check the index.",
                        self.name
                    ),
                )),
            }
        };
        Ok(match rows.kind.as_str() {
            "position" => Index::Position,
            "integers" => Index::Integers(ticks.collect()),
            "dates" => Index::Dates(ticks.map(date).collect::<Result<_, _>>()?),
            period => {
                let period: Frequency = period.parse()?;
                Index::Periods(period, ticks.map(date).collect::<Result<_, _>>()?)
            }
        })
    }
}

fn words(bytes: &[u8]) -> impl Iterator<Item = [u8; 8]> {
    bytes.as_chunks().0.iter().copied()
}

/// Numbers as the bytes of a NumPy array.
pub(crate) fn to_bytes<'py>(
    py: Python<'py>,
    words: impl Iterator<Item = [u8; 8]>,
) -> Bound<'py, PyBytes> {
    PyBytes::new(py, words.collect::<Vec<_>>().as_flattened())
}
