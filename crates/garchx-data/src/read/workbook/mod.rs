//! Reads one sheet of a workbook.

mod cell;
mod ods;

use std::fmt::Display;
use std::io::Cursor;
use std::panic::{AssertUnwindSafe, catch_unwind};

use calamine::{
    Data, DataRef, Ods, Range, Reader, Sheet, SheetType, SheetVisible, Xls, XlsError, XlsOptions,
    Xlsx,
};

use super::{Grid, UNCOMPUTED, Workbook};
use crate::error::{Error, ErrorKind, Result, list, quote};
use crate::limits::MAX_CELLS;
use crate::parse::Kind;
use crate::source::Source;

/// A sheet with this many rows of numbers is data, not a cover or notes.
const DATA_ROWS: usize = 10;

pub(super) fn read(
    kind: Workbook,
    bytes: &[u8],
    sheet: Option<&str>,
    source: &mut Source,
) -> Result<Grid> {
    let read = match kind {
        Workbook::Xlsx => read_xlsx,
        Workbook::Xls => read_xls,
        Workbook::Ods => read_ods,
    };
    // The parser trusts some lengths in the file, and panics if they are false.
    catch_unwind(AssertUnwindSafe(|| read(bytes, sheet, source)))
        .unwrap_or_else(|_| Err(damaged("a record is malformed", source)))
}

fn read_xlsx(bytes: &[u8], sheet: Option<&str>, source: &mut Source) -> Result<Grid> {
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(|e| damaged(e, source))?;
    let (sheets, from_1904) = (book.sheets_metadata().to_vec(), book.has_1904_epoch());
    choose(&sheets, sheet, source, |name, source| {
        // Streaming the cells allocates nothing for the range that the sheet declares.
        let mut cells = book
            .worksheet_cells_reader(name)
            .map_err(|e| damaged(e, source))?;
        let (mut grid, mut filled) = (Grid::for_workbook(from_1904), 0);
        while let Some(next) = cells
            .next_cell_with_formula_metadata()
            .map_err(|e| damaged(e, source))?
        {
            let value = match (next.value, next.formula) {
                (DataRef::Empty, Some(_)) => Data::String(UNCOMPUTED.to_owned()),
                (value, _) => value.into(),
            };
            cell::push(&mut grid, next.pos, &value, source)?;
            filled += 1;
            if grid.cells_held() > area_limit(filled) {
                return Err(too_sparse(source));
            }
        }
        Ok(grid)
    })
}

fn read_xls(bytes: &[u8], sheet: Option<&str>, source: &mut Source) -> Result<Grid> {
    // A cell takes at least six bytes, and usually several times that.
    let mut options = XlsOptions::default();
    options.max_cells = area_limit(bytes.len() / 16);
    let mut book =
        Xls::new_with_options(Cursor::new(bytes), options).map_err(|error| match error {
            XlsError::CellLimitExceeded { .. } => too_sparse(source),
            error => damaged(error, source),
        })?;
    let (sheets, from_1904) = (book.sheets_metadata().to_vec(), book.has_1904_epoch());
    choose(&sheets, sheet, source, |name, source| {
        let range = book.worksheet_range(name).map_err(|e| damaged(e, source))?;
        to_grid(&range, from_1904, source)
    })
}

fn read_ods(bytes: &[u8], sheet: Option<&str>, source: &mut Source) -> Result<Grid> {
    let extent = ods::measure(bytes).map_err(|e| damaged(e, source))?;
    if extent.area > area_limit(extent.written) {
        return Err(too_sparse(source));
    }
    let mut book = Ods::new(Cursor::new(bytes)).map_err(|e| damaged(e, source))?;
    let sheets = book.sheets_metadata().to_vec();
    choose(&sheets, sheet, source, |name, source| {
        let mut range = book.worksheet_range(name).map_err(|e| damaged(e, source))?;
        let formulas = book
            .worksheet_formula(name)
            .map_err(|e| damaged(e, source))?;
        ods::mark_uncomputed(&mut range, &formulas);
        to_grid(&range, false, source)
    })
}

fn to_grid(range: &Range<Data>, from_1904: bool, source: &Source) -> Result<Grid> {
    let (top, left) = range.start().unwrap_or_default();
    let mut grid = Grid::for_workbook(from_1904);
    for (row, column, value) in range.used_cells() {
        cell::push(
            &mut grid,
            (top + row as u32, left + column as u32),
            value,
            source,
        )?;
    }
    Ok(grid)
}

/// The cells, empty ones included, that a workbook with this many filled ones may span. Memory
/// grows with the span, which a few far-off cells can make vast.
fn area_limit(filled: usize) -> usize {
    filled.saturating_mul(50).clamp(2_000_000, MAX_CELLS)
}

fn too_sparse(source: &Source) -> Error {
    source.error(
        ErrorKind::TooLarge,
        "the workbook spans too many cells, most of them empty",
        "Delete any stray cells far from the data, or save the data as CSV",
    )
}

fn damaged(cause: impl Display, source: &Source) -> Error {
    source.error(
        ErrorKind::Format,
        format!("the workbook cannot be read ({cause})"),
        "Download it again, or save it as CSV or as xlsx with no password",
    )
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
        source.qualify(name);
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
