//! Reads one sheet of an Excel workbook.

use std::fmt::Display;
use std::io::{self, Cursor, Read};
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{Data, Reader, Sheet, SheetType, SheetVisible, Xls, Xlsx};
use zip::ZipArchive;

use super::grid::Grid;
use super::split::is_invisible;
use crate::error::{Error, ErrorKind, Result, list, quote};
use crate::limits::MAX_UNPACKED_BYTES;
use crate::parse::Kind;
use crate::source::Source;

/// A sheet with this many rows of numbers is data, not a cover or notes.
const DATA_ROWS: usize = 10;

pub(super) fn read_xlsx(bytes: &[u8], sheet: Option<&str>, source: &mut Source) -> Result<Grid> {
    check_archive(bytes, source)?;
    guarded(source, |source| {
        let mut book = Xlsx::new(Cursor::new(bytes)).map_err(|e| damaged(e, source))?;
        let sheets = book.sheets_metadata().to_vec();
        choose(&sheets, sheet, source, |name, source| {
            // Streaming the cells allocates nothing for the range that the sheet declares.
            let mut cells = book
                .worksheet_cells_reader(name)
                .map_err(|e| damaged(e, source))?;
            let mut grid = Grid::default();
            while let Some(cell) = cells.next_cell().map_err(|e| damaged(e, source))? {
                push(
                    &mut grid,
                    cell.get_position(),
                    &cell.get_value().clone().into(),
                    source,
                )?;
            }
            Ok(grid)
        })
    })
}

pub(super) fn read_xls(bytes: &[u8], sheet: Option<&str>, source: &mut Source) -> Result<Grid> {
    guarded(source, |source| {
        let mut book = Xls::new(Cursor::new(bytes)).map_err(|e| damaged(e, source))?;
        let sheets = book.sheets_metadata().to_vec();
        choose(&sheets, sheet, source, |name, source| {
            let range = book.worksheet_range(name).map_err(|e| damaged(e, source))?;
            let (top, left) = range.start().unwrap_or_default();
            let mut grid = Grid::default();
            for (row, column, value) in range.used_cells() {
                push(
                    &mut grid,
                    (top + row as u32, left + column as u32),
                    value,
                    source,
                )?;
            }
            Ok(grid)
        })
    })
}

/// Turns a panic of the workbook parser, which trusts some lengths in the file, into an error.
fn guarded(source: &mut Source, read: impl FnOnce(&mut Source) -> Result<Grid>) -> Result<Grid> {
    catch_unwind(AssertUnwindSafe(|| read(source)))
        .unwrap_or_else(|_| Err(damaged("a record is malformed", source)))
}

fn damaged(cause: impl Display, source: &Source) -> Error {
    source.error(
        ErrorKind::Format,
        format!("the workbook cannot be read ({cause})"),
        "Download it again, or save it as CSV or as xlsx with no password",
    )
}

fn check_archive(bytes: &[u8], source: &Source) -> Result<()> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|e| damaged(e, source))?;
    if archive
        .decompressed_size()
        .is_some_and(|size| size > MAX_UNPACKED_BYTES.into())
    {
        return Err(source.too_large(MAX_UNPACKED_BYTES >> 20, "MiB unpacked"));
    }
    if archive.index_for_name("xl/workbook.xml").is_none() {
        return Err(source.error(
            ErrorKind::Format,
            "the file is a zip archive, but not an xlsx workbook",
            "Unpack it, or save it as CSV or xlsx",
        ));
    }
    // The declared sizes may be absent or false, so count the bytes too.
    let mut unpacked = 0;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(|e| damaged(e, source))?;
        let mut entry = entry.take(MAX_UNPACKED_BYTES - unpacked + 1);
        unpacked += io::copy(&mut entry, &mut io::sink()).map_err(|e| damaged(e, source))?;
        if unpacked > MAX_UNPACKED_BYTES {
            return Err(source.too_large(MAX_UNPACKED_BYTES >> 20, "MiB unpacked"));
        }
    }
    Ok(())
}

/// Loads the wanted sheet, or else the first visible one with data.
fn choose(
    sheets: &[Sheet],
    wanted: Option<&str>,
    source: &mut Source,
    mut load: impl FnMut(&str, &Source) -> Result<Grid>,
) -> Result<Grid> {
    let flag = source.flag("sheet");
    let worksheets = sheets
        .iter()
        .filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let names: Vec<_> = worksheets.clone().map(|sheet| sheet.name.clone()).collect();
    if let Some(wanted) = wanted {
        let by_name = names
            .iter()
            .find(|name| name.trim().to_lowercase() == wanted.trim().to_lowercase());
        let by_position = || names.get(wanted.parse::<usize>().ok()?.checked_sub(1)?);
        let name = by_name.or_else(by_position).ok_or_else(|| {
            let remedy = format!("Pass {flag} with one of {}", list(&names));
            source.error(
                ErrorKind::NotFound,
                format!("there is no sheet {}", quote(wanted)),
                remedy,
            )
        })?;
        return load(name, source);
    }

    let (mut best, mut most, mut chosen) = (Grid::default(), 0, None);
    for sheet in worksheets.filter(|sheet| sheet.visible == SheetVisible::Visible) {
        let grid = load(&sheet.name, source)?;
        let rows = grid.rows(0..grid.len());
        let numeric =
            rows.filter(|row| row.cells().any(|cell| Kind::of(cell, &[]) == Kind::Number));
        let count = numeric.take(DATA_ROWS).count();
        if chosen.is_none() || count > most {
            (best, most, chosen) = (grid, count, Some(&sheet.name));
        }
        if most == DATA_ROWS {
            break;
        }
    }
    if let Some(name) = chosen.filter(|_| names.len() > 1) {
        source.note(format!(
            "read sheet {} of {}; {flag} picks another",
            quote(name),
            list(&names)
        ));
    }
    Ok(best)
}

/// Stores a cell as text that reads back exactly.
fn push(grid: &mut Grid, position: (u32, u32), value: &Data, source: &Source) -> Result<()> {
    let in_order = match value {
        Data::Empty => true,
        Data::Int(number) => grid.push(position, number, true, source)?,
        Data::Float(number) => grid.push(position, number, true, source)?,
        Data::Bool(truth) => grid.push(position, u8::from(*truth), true, source)?,
        Data::Error(error) => grid.push(position, error, false, source)?,
        Data::DateTime(stamp) => {
            let (year, month, day, hour, minute, second, milli) = stamp.to_ymd_hms_milli();
            let date = format!("{year:04}-{month:02}-{day:02}");
            let time = format!("{hour:02}:{minute:02}:{second:02}.{milli:03}");
            let text = match stamp.as_f64() {
                ..1.0 => time,
                days if days.fract() == 0.0 => date,
                _ => format!("{date} {time}"),
            };
            grid.push(position, text, false, source)?
        }
        Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => {
            let text = text.trim_matches(is_invisible);
            text.is_empty() || grid.push(position, text, false, source)?
        }
    };
    if !in_order {
        return Err(damaged("its cells are out of order", source));
    }
    Ok(())
}
