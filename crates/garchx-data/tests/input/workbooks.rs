//! xlsx workbooks, built here, and one small xls.

use std::io::{Cursor, Write};

use garchx_data::ErrorKind;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::support::*;

/// A cover sheet, then "Levels": a disclaimer, a header and the standard rows, with `n/a` in Open.
pub(crate) const XLS: &[u8] = include_bytes!("fixtures/levels.xls");

pub(crate) fn zip(parts: &[(String, String)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, content) in parts {
        archive.start_file(name, stored).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// A workbook of sheets named S1, S2, ..., each of which declares the largest possible range.
pub(crate) fn xlsx(sheets: &[&str], date1904: bool) -> Vec<u8> {
    const TYPES: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let (mut parts, mut list, mut links) = (Vec::new(), String::new(), String::new());
    for (n, rows) in (1..).zip(sheets) {
        list += &format!(r#"<sheet name="S{n}" sheetId="{n}" r:id="r{n}"/>"#);
        links += &format!(
            r#"<Relationship Id="r{n}" Type="{TYPES}/worksheet" Target="worksheets/{n}.xml"/>"#
        );
        let sheet = format!(
            r#"<worksheet><dimension ref="A1:XFD1048576"/><sheetData>{rows}</sheetData></worksheet>"#
        );
        parts.push((format!("xl/worksheets/{n}.xml"), sheet));
    }
    let system = format!(r#"<workbookPr date1904="{}"/>"#, u8::from(date1904));
    let root =
        format!(r#"<Relationship Id="r" Type="{TYPES}/officeDocument" Target="xl/workbook.xml"/>"#);
    let styles =
        r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>"#;
    parts.extend([
        (
            "_rels/.rels".into(),
            format!("<Relationships>{root}</Relationships>"),
        ),
        (
            "xl/workbook.xml".into(),
            format!(r#"<workbook xmlns:r="{TYPES}">{system}<sheets>{list}</sheets></workbook>"#),
        ),
        (
            "xl/_rels/workbook.xml.rels".into(),
            format!("<Relationships>{links}</Relationships>"),
        ),
        ("xl/styles.xml".into(), styles.into()),
    ]);
    zip(&parts)
}

/// Rows from lines of cells separated by `|`, where `@` marks a date and `'` marks text.
pub(crate) fn sheet(text: &str) -> String {
    let cell = |cell: &str| match cell.split_at_checked(1) {
        Some(("@", serial)) => format!(r#"<c s="1"><v>{serial}</v></c>"#),
        Some(("'", text)) => format!(r#"<c t="inlineStr"><is><t>{text}</t></is></c>"#),
        _ => format!("<c><v>{cell}</v></c>"),
    };
    text.lines()
        .map(|line| {
            format!(
                "<row>{}</row>",
                line.split('|').map(cell).collect::<String>()
            )
        })
        .collect()
}

#[test]
fn xls_is_read_past_its_cover_and_disclaimer() {
    let table = assert_standard(XLS, "close");
    assert_eq!(names(&table), ["Date", "Open", "Close"]);
    assert_note(table.notes(), "read sheet \"Levels\"");
}

#[test]
fn both_date_systems_give_the_same_days() {
    for (date1904, day) in [(false, 45306), (true, 43844)] {
        let rows = format!(
            "'date|'y\n@{day}|1.5\n@{}|-2.25\n@{}|1234",
            day + 1,
            day + 2
        );
        assert_standard(xlsx(&[&sheet(&rows)], date1904), "y");
    }
}

#[test]
fn stored_numbers_are_exact_whatever_the_text_beside_them() {
    let table = read(xlsx(
        &[&sheet("'y\n1.234\n'2,5\n0.30000000000000004")],
        false,
    ))
    .unwrap();
    assert_eq!(values(&table, "y").unwrap(), [1.234, 2.5, 0.1 + 0.2]);
}

#[test]
fn a_sheet_is_chosen_by_name_or_position() {
    let book = xlsx(&[&sheet("'y\n1"), &sheet("'y\n2")], false);
    let first = |name: &str| values(&read_with(&book, |o| o.sheet = Some(name.into()))?, "y");
    assert_eq!(first("s2").unwrap(), [2.0]);
    assert_eq!(first("1").unwrap(), [1.0]);
    assert_error(
        first("S3"),
        ErrorKind::NotFound,
        &["--sheet", "\"S1\", \"S2\""],
    );
}

#[test]
fn damaged_and_foreign_archives_are_refused() {
    let book = xlsx(&[&sheet("'y\n1")], false);
    assert_error(
        read(&book[..book.len() / 2]),
        ErrorKind::Format,
        &["cannot be read"],
    );
    assert_error(read(&XLS[..600]), ErrorKind::Format, &["cannot be read"]);
    assert_error(
        read(zip(&[("a.pdf".into(), "y\n1".into())])),
        ErrorKind::Format,
        &["Unpack"],
    );
}
