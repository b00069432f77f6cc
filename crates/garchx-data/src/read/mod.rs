//! Turns bytes into a grid of cells. The content decides the format, as extensions often mislead.

mod decode;
mod grid;
mod sniff;
mod split;
mod workbook;

pub(crate) use grid::{Grid, Row};

use crate::error::{ErrorKind, Result};
use crate::limits::MAX_FILE_BYTES;
use crate::options::ReadOptions;
use crate::source::Source;

pub(crate) fn read(bytes: Vec<u8>, options: &ReadOptions, source: &mut Source) -> Result<Grid> {
    check_size(bytes.len() as u64, source)?;
    let sheet = options.sheet.as_deref();
    match bytes[..] {
        [b'P', b'K', 3, 4, ..] => workbook::read_xlsx(&bytes, sheet, source),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => workbook::read_xls(&bytes, sheet, source),
        _ => read_text(bytes, options, source),
    }
}

pub(crate) fn check_size(bytes: u64, source: &Source) -> Result<()> {
    if bytes > MAX_FILE_BYTES {
        return Err(source.too_large(MAX_FILE_BYTES >> 20, "MiB"));
    }
    Ok(())
}

fn read_text(bytes: Vec<u8>, options: &ReadOptions, source: &mut Source) -> Result<Grid> {
    let text = decode::decode(bytes, options.encoding, source)?;
    if let Some(format) = other_format(&text) {
        let cause = format!("the file is {format}, not a table");
        return Err(source.error(
            ErrorKind::Format,
            cause,
            "Download or save the data as CSV or xlsx",
        ));
    }
    if options.sheet.is_some() {
        source.note(format!(
            "{} is ignored, as the file is not a workbook",
            source.flag("sheet")
        ));
    }
    let delimiter = match options.delimiter {
        Some(delimiter) => Some(delimiter),
        None => sniff::delimiter(&text, options, source)?,
    };
    Grid::from_text(text, delimiter, source)
}

/// Recognises what a failed download or the wrong export leaves behind.
fn other_format(text: &str) -> Option<&'static str> {
    let start: String = text
        .split_whitespace()
        .flat_map(str::chars)
        .take(9)
        .collect();
    let starts = |marks: &[&str]| {
        marks
            .iter()
            .any(|mark| start.to_lowercase().starts_with(mark))
    };
    if starts(&["<!doctype", "<html", "<?xml", "<table"]) {
        Some("HTML or XML")
    } else if starts(&["{\"", "[{", "[["]) {
        Some("JSON")
    } else {
        None
    }
}
