//! Input past the limits is refused before it is held in memory.

use garchx_data::limits::{MAX_CELLS, MAX_COLUMNS, MAX_FILE_BYTES, MAX_UNPACKED_BYTES};
use garchx_data::{ErrorKind, ReadOptions, Table};

use crate::support::*;
use crate::workbooks::{sheet, xlsx};

#[test]
fn a_large_file_is_refused_unread() {
    let file = tempfile::NamedTempFile::new().unwrap();
    file.as_file().set_len(MAX_FILE_BYTES + 1).unwrap();
    assert_error(
        Table::from_path(&file, &ReadOptions::default()),
        ErrorKind::TooLarge,
        &["1024 MiB"],
    );
}

#[test]
fn columns_are_limited() {
    let row = |columns| vec!["1"; columns].join(";");
    assert_eq!(read(row(MAX_COLUMNS)).unwrap().columns().len(), MAX_COLUMNS);
    assert_error(
        read(row(MAX_COLUMNS + 1)),
        ErrorKind::TooLarge,
        &["16384 columns"],
    );
}

#[test]
fn a_sparse_sheet_is_limited_by_its_area() {
    let far = r#"<row r="1"><c r="XFD1"><v>1</v></c></row>"#;
    let rows = sheet(&"1\n".repeat(MAX_CELLS / MAX_COLUMNS + 1));
    assert_error(
        read(xlsx(&[&format!("{far}{rows}")], false)),
        ErrorKind::TooLarge,
        &["cells"],
    );
}

#[test]
fn a_workbook_that_unpacks_too_large_is_refused() {
    let mut book = xlsx(&[&sheet("1")], false);
    let directory = book
        .windows(4)
        .position(|bytes| bytes == b"PK\x01\x02")
        .unwrap();
    let size = u32::try_from(MAX_UNPACKED_BYTES + 1).unwrap();
    book[directory + 24..][..4].copy_from_slice(&size.to_le_bytes());
    assert_error(read(book), ErrorKind::TooLarge, &["unpacked"]);
}
