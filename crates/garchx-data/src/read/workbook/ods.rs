//! What the parser of OpenDocument workbooks leaves to its caller.

use std::error::Error;
use std::io::{BufReader, Cursor};

use calamine::{Data, Range};
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use crate::read::UNCOMPUTED;

#[derive(Default)]
pub(super) struct Extent {
    /// The cells from the corner of each sheet to its last value, summed over the sheets.
    pub area: usize,
    /// The cells that the file spells out, with a run of repeats as one.
    pub written: usize,
}

/// Measures the sheets without expanding their repeats, as the parser would.
pub(super) fn measure(bytes: &[u8]) -> Result<Extent, Box<dyn Error>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes))?;
    let mut reader =
        quick_xml::Reader::from_reader(BufReader::new(archive.by_name("content.xml")?));
    reader.config_mut().expand_empty_elements = true;
    let (mut extent, mut buffer) = (Extent::default(), Vec::new());
    let (mut row, mut column, mut height, mut width) = (0_usize, 0_usize, 0_usize, 0_usize);
    loop {
        buffer.clear();
        match reader.read_event_into(&mut buffer)? {
            Event::Start(tag) => match tag.local_name().as_ref() {
                "table-row" => {
                    row = row.saturating_add(repeats(&tag, "table:number-rows-repeated")?);
                    column = 0;
                }
                "table-cell" | "covered-table-cell" => {
                    column = column.saturating_add(repeats(&tag, "table:number-columns-repeated")?);
                    if has_content(&tag) {
                        extent.written += 1;
                        height = row;
                        width = width.max(column);
                    }
                }
                _ => {}
            },
            Event::End(tag) if tag.local_name().as_ref() == "table" => {
                extent.area = extent.area.saturating_add(height.saturating_mul(width));
                [row, height, width] = [0; 3];
            }
            Event::Eof => return Ok(extent),
            _ => {}
        }
    }
}

fn repeats(tag: &BytesStart, name: &str) -> Result<usize, Box<dyn Error>> {
    Ok(match tag.try_get_attribute(name)? {
        Some(count) => count.value.parse()?,
        None => 1,
    })
}

fn has_content(tag: &BytesStart) -> bool {
    let mut names = tag.attributes().flatten().map(|attribute| attribute.key);
    names.any(|name| name.as_ref().starts_with("office:") || name.as_ref() == "table:formula")
}

/// Marks the cells that have a formula and no value.
pub(super) fn mark_uncomputed(values: &mut Range<Data>, formulas: &Range<String>) {
    let (top, left) = formulas.start().unwrap_or_default();
    for (row, column, _) in formulas.used_cells() {
        let position = (top + row as u32, left + column as u32);
        // Beyond the values, a column is left empty rather than the sheet enlarged.
        if values.get_value(position) == Some(&Data::Empty) {
            values.set_value(position, Data::String(UNCOMPUTED.to_owned()));
        }
    }
}
