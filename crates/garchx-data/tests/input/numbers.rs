//! The spellings of numbers and of missing values.

use garchx_data::{Decimal, Error, ErrorKind};

use crate::support::*;

fn column(cells: &[&str]) -> Result<Vec<f64>, Error> {
    let rows: String = cells.iter().map(|cell| format!("1\t{cell}\n")).collect();
    values(&read(format!("n\ty\n{rows}"))?, "y")
}

#[test]
fn decorated_numbers_are_read_exactly() {
    for (cell, value) in [
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1\u{202f}234,5 €", 1234.5),
        ("1'234.5", 1234.5),
        ("12,34,567.5", 1_234_567.5),
        ("1.234.567", 1_234_567.0),
        ("0,123", 0.123),
        ("1234,567", 1234.567),
        ("+1.93%", 1.93),
        ("(0.3%)", -0.3),
        ("$-5", -5.0),
        ("($5.10)", -5.1),
        ("5.1-", -5.1),
        ("−1,5E-3", -0.0015),
        ("1.43B", 1.43e9),
        ("USD 12", 12.0),
        ("１２．５", 12.5),
        (".5", 0.5),
    ] {
        assert_eq!(column(&[cell]), Ok(vec![value]), "{cell}");
    }
}

#[test]
fn stray_text_names_its_line_and_the_remedy() {
    for cell in [
        "oops",
        "1.2.3",
        "1,23,4",
        "--5",
        "12 kg",
        "#REF!",
        "$",
        "1e",
        "inf",
        "-Infinity",
        "1e999",
    ] {
        assert_error(
            column(&["1.5", cell, "2"]),
            ErrorKind::BadNumber,
            &["line 3", cell, "--na"],
        );
    }
}

#[test]
fn one_cell_settles_the_mark_for_its_column() {
    assert_eq!(column(&["1,234", "2,5"]).unwrap(), [1.234, 2.5]);
    assert_eq!(column(&["1,234", "2.5"]).unwrap(), [1234.0, 2.5]);
    assert_eq!(column(&["1.234", "2,5"]).unwrap(), [1234.0, 2.5]);
    assert_error(
        column(&["1.5", "2,5"]),
        ErrorKind::BadNumber,
        &["line 3", "decimal mark"],
    );
}

#[test]
fn three_digits_after_a_mark_can_be_ambiguous() {
    assert_eq!(column(&["1.234", "987"]).unwrap(), [1.234, 987.0]);
    for text in [
        "n;y\n1;1,234\n2;987",
        "n;y\n1;1.234\n2;987",
        "n\ty\n1,5\t1.234\n2\t987",
    ] {
        assert_error(
            values(&read(text).unwrap(), "y"),
            ErrorKind::Ambiguous,
            &["line 2", "--decimal"],
        );
    }
    for (mark, value) in [(Decimal::Point, 1234.0), (Decimal::Comma, 1.234)] {
        let table = read_with("n;y\n1;1,234", |o| o.decimal = Some(mark)).unwrap();
        assert_eq!(values(&table, "y").unwrap(), [value]);
    }
}

#[test]
fn units_must_agree() {
    assert_error(column(&["2%", "0.02"]), ErrorKind::BadNumber, &["units"]);
    assert_error(column(&["$2", "€2"]), ErrorKind::BadNumber, &["units"]);
    assert_eq!(column(&["2%", "0"]).unwrap(), [2.0, 0.0]);
}

#[test]
fn usual_and_given_marks_are_missing() {
    for mark in ["", "NA", "n/a", "NaN", "null", ".", "-", "#N/A"] {
        assert_eq!(column(&["1.5", mark]).unwrap(), [1.5], "{mark}");
    }
    let na = vec!["closed".to_owned(), "-999".to_owned()];
    let table = read_with("n,y\n1,1.5\n2,Closed\n3,-999.00", |o| o.na = na).unwrap();
    assert_eq!(values(&table, "y").unwrap(), [1.5]);
}

#[test]
fn a_path_may_be_short_or_constant_but_has_no_gaps() {
    assert_eq!(values(&read("20").unwrap(), "1").unwrap(), [20.0]);
    assert_eq!(
        labels(&read("vix\n20\n20\n").unwrap(), "vix"),
        ["line 2", "line 3"]
    );
    assert_error(
        column(&["1.5", "NA", "2"]),
        ErrorKind::BadNumber,
        &["line 3", "no value"],
    );
}
