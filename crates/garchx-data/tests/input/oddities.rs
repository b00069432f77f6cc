//! Packed files, stacked tables and cells that are not quite numbers.

use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;
use garchx_data::ErrorKind;

use crate::support::*;
use crate::workbooks::{sheet, xlsx, zip};

const TABLE: &str = "date,y\n2024-01-15,1.5\n2024-01-16,-2.25\n2024-01-17,1234\n";

pub(crate) fn gzip(bytes: impl AsRef<[u8]>) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes.as_ref()).unwrap();
    encoder.finish().unwrap()
}

fn archive(parts: &[(&str, &str)]) -> Vec<u8> {
    zip(&parts
        .iter()
        .map(|&(name, text)| (name.into(), text.into()))
        .collect::<Vec<_>>())
}

/// An ods workbook with these rows.
pub(crate) fn ods(rows: &str) -> Vec<u8> {
    let content = format!(r#"<c><table:table table:name="S">{rows}</table:table></c>"#);
    archive(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<m/>"),
        ("content.xml", &content),
    ])
}

pub(crate) const ODS_CELL: &str =
    r#"<table:table-cell office:value-type="float" office:value="1.5"/>"#;

#[test]
fn a_table_is_found_in_gzip_and_zip() {
    assert_standard([gzip(&TABLE[..20]), gzip(&TABLE[20..])].concat(), "y");
    let one = archive(&[
        ("README.txt", "Hello"),
        ("__MACOSX/._a.csv", "\0"),
        ("data/a.csv", TABLE),
    ]);
    assert_standard(gzip(one), "y");
    assert_error(
        read(gzip(gzip(gzip(TABLE)))),
        ErrorKind::Format,
        &["Unpack"],
    );

    let two = archive(&[("a.csv", "y\n1\n"), ("b.csv", TABLE)]);
    assert_error(
        read(&two),
        ErrorKind::Ambiguous,
        &["--sheet", "\"a.csv\", \"b.csv\""],
    );
    let table = read_with(&two, |o| o.sheet = Some("B.csv".into())).unwrap();
    assert_eq!(values(&table, "y").unwrap(), VALUES);
}

#[test]
fn other_formats_are_refused_by_name() {
    for (bytes, name) in [
        (&b"<stata_dta><header>"[..], "Stata"),
        (&gzip(b"X\n\0\0\0\x03"), "R data"),
        (b"BZh91AY&SY", "bzip2"),
        (b"<meta charset=utf-8>\n<table><tr><td>1</td>", "HTML"),
    ] {
        assert_error(read(bytes), ErrorKind::Format, &[name]);
    }
    assert_standard(TABLE.replace("date,y", "<DATE>,<CLOSE>"), "<close>");
}

#[test]
fn a_formula_with_no_value_spoils_only_its_own_column() {
    let formula = "<c><f>A2*2</f><v/></c>";
    let rows = sheet("'x|'y\n1|0\n2|0").replace("<c><v>0</v></c>", formula);
    let table = read(xlsx(&[&rows], false)).unwrap();
    assert_eq!(values(&table, "x").unwrap(), [1.0, 2.0]);
    assert_error(values(&table, "y"), ErrorKind::BadNumber, &["formula"]);
}

#[test]
fn far_off_cells_are_refused_before_they_take_memory() {
    let row = |repeats: u32, cells: &str| {
        format!(
            r#"<table:table-row table:number-rows-repeated="{repeats}">{cells}</table:table-row>"#
        )
    };
    let blanks = r#"<table:table-cell table:number-columns-repeated="90"/>"#;
    let padded = row(2, &format!("{ODS_CELL}{blanks}")) + &row(1_000_000, blanks);
    assert_eq!(
        values(&read(ods(&padded)).unwrap(), "1").unwrap(),
        [1.5, 1.5]
    );
    let stray = padded + &row(1, &format!("{blanks}{ODS_CELL}"));
    assert_error(read(ods(&stray)), ErrorKind::TooLarge, &["stray cells"]);

    // The last number of the xls fixture is moved to row 65,536 and column 256.
    let mut xls = crate::workbooks::XLS.to_vec();
    let is_number = |record: &[u8]| matches!(record, [0x7e, 2, 10, 0] | [3, 2, 14, 0]);
    let record = xls.windows(4).rposition(is_number).unwrap();
    xls[record + 4..][..4].copy_from_slice(&[0xff, 0xff, 0xff, 0]);
    assert_error(read(xls), ErrorKind::TooLarge, &["stray cells"]);
}

#[test]
fn a_second_table_is_left_out_with_a_note_and_can_be_chosen() {
    let rows = |first: u32| {
        (first..first + 12)
            .map(|n| format!("{n},{}.5,2\n", n % 100))
            .collect::<String>()
    };
    let text = format!(
        "Monthly\n\n,y,x\n{}\nAnnual\n,y,x\n{}\nCopyright\n",
        rows(202_401),
        rows(2001)
    );
    let table = read(&text).unwrap();
    assert_eq!(labels(&table, "y").last().unwrap(), "2024-12-01");
    assert_note(table.notes(), "--header-row 18");
    let second = read_with(&text, |o| o.header_row = Some(18)).unwrap();
    assert_eq!(values(&second, "y").unwrap().len(), 12);

    let days: String = working_days()
        .take(12)
        .map(|day| format!("{day},1.5\n"))
        .collect();
    assert_error(
        read(format!("date,y\n{days}").repeat(2)),
        ErrorKind::BadDate,
        &["line 14"],
    );
    let damaged = format!("n,y,x\n{}oops,oops,oops\n{}", rows(1), rows(13));
    assert_error(
        values(&read(damaged).unwrap(), "y"),
        ErrorKind::BadNumber,
        &["oops"],
    );
}

#[test]
fn quotes_hide_delimiters_and_formulas_hide_nothing() {
    for remark in ["\"1;2;3\"", "\"a 1\n2; 3\n4\t5\"", "up; 2"] {
        assert_standard(
            TABLE
                .replace('\n', &format!(",{remark}\n"))
                .replacen(remark, "note", 1),
            "y",
        );
    }
    assert_standard(
        TABLE
            .replace("1.5", "=\"1.5\"")
            .replace("1234", "\"=\"\"1234\"\"\""),
        "y",
    );
}

#[test]
fn truth_values_and_bounds_are_numbers() {
    let table = read("No,event,hits\n1,TRUE,<1\n2,false,3\n3,Yes,< 1\n").unwrap();
    assert_eq!(values(&table, "event").unwrap(), [1.0, 0.0, 1.0]);
    assert_eq!(values(&table, "hits").unwrap(), [0.5, 3.0, 0.5]);
    let remark = table.column("hits").unwrap().assumption().unwrap();
    assert!(remark.message.to_string().contains("2 in all"));
}

#[test]
fn merged_tiers_are_named_in_either_order() {
    let rows = "2024-01-15,1,2,3,4,5,6\n2024-01-16,1,2,3,4,5,6\n";
    for (top, position) in [
        ("Price,Close,,,Open,,\nTicker,A,B,C,A,B,C", 6),
        ("Price,Close,,High,,Open,\nTicker,A,B,A,B,A,B", 7),
        ("Ticker,A,,B,,C,\nPrice,Close,Open,Close,Open,Close,Open", 5),
    ] {
        let table = read(format!("{top}\nDate,,,,,,\n{rows}")).unwrap();
        for name in ["Open B", "B Open"] {
            assert_eq!(table.column(name).unwrap().position(), position, "{top}");
        }
    }
}

#[test]
fn series_that_are_mixed_with_no_duplicate_date_are_remarked_on() {
    let is_mixed = |ticker: fn(usize) -> &'static str| {
        let rows = working_days()
            .take(60)
            .enumerate()
            .map(|(t, day)| format!("{day},{},1.5\n", ticker(t)));
        let table = read(format!("date,ticker,y\n{}", rows.collect::<String>())).unwrap();
        table
            .remarks()
            .iter()
            .any(|remark| remark.code == "several_series")
    };
    assert!(is_mixed(|t| ["A", "B"][t % 2]));
    assert!(!is_mixed(|t| ["OLD", "NEW"][t / 30]));
}
