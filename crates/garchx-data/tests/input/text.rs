//! Encodings, delimiters, quotes and line ends.

use garchx_data::{Delimiter, ErrorKind, ReadOptions, Role, Table};

use crate::support::*;

const CLEAN: &str = "date,y\n2024-01-15,1.5\n2024-01-16,-2.25\n2024-01-17,1234\n";

#[test]
fn a_clean_file_needs_no_notes() {
    assert!(assert_standard(CLEAN, "y").notes().is_empty());
}

#[test]
fn delimiters_and_line_ends_are_detected() {
    for delimiter in [",", ", ", ";", " ; ", "\t", "|", " ", "    ", " \t"] {
        for end in ["\n", "\r\n", "\r", "\n\n", " \n \n"] {
            assert_standard(CLEAN.replace(',', delimiter).replace('\n', end), "y");
        }
    }
    assert_standard(format!("sep=;\n{}", CLEAN.replace(',', ";")), "y");
    assert_standard(format!("{CLEAN}\u{1a}"), "y");
}

#[test]
fn quotes_protect_delimiters_and_line_breaks() {
    let text = "\"Unclosed title\n\ndate, \"Adj\n\"\"Close\"\"\",note\n\
        2024-01-15, \"1.5\",\"a,\nb\"\n2024-01-16,-2.25,5\" disk\n2024-01-17, \"1,234\" ,\n";
    assert_standard(text, "adj \"close\"");
}

#[test]
fn errors_count_lines_inside_quotes() {
    let table = read("y,note\r\n1,\"a\r\nb\"\r\n\r\nbad,c\r\n2,d\r\n").unwrap();
    assert_error(values(&table, "y"), ErrorKind::BadNumber, &["line 5"]);
}

#[test]
fn utf16_is_read_with_or_without_a_mark() {
    for mark in ["\u{feff}", ""] {
        let text = format!("{mark}{}", CLEAN.replace('y', "é"));
        for order in [u16::to_le_bytes, u16::to_be_bytes] {
            assert_standard(text.encode_utf16().flat_map(order).collect::<Vec<_>>(), "É");
        }
    }
}

#[test]
fn a_guessed_code_page_is_noted_and_can_be_overridden() {
    let encode = |name, encoding: &'static encoding_rs::Encoding| {
        encoding.encode(&CLEAN.replace('y', name)).0.into_owned()
    };
    let table = assert_standard(
        encode("Clôture ajustée", encoding_rs::WINDOWS_1252),
        "clôture ajustée",
    );
    assert_note(table.notes(), "windows-1252; --encoding");

    let bytes = encode("цена", encoding_rs::KOI8_R);
    let table = read_with(bytes, |o| o.encoding = "koi8-r".parse().ok()).unwrap();
    assert_eq!(names(&table), ["date", "цена"]);
    assert!(table.notes().is_empty());
}

#[test]
fn only_a_header_tells_a_decimal_comma_from_a_delimiter() {
    assert_eq!(
        values(&read("y\n1,5\n2\n3,25\n").unwrap(), "y").unwrap(),
        [1.5, 2.0, 3.25]
    );
    assert_eq!(
        values(&read("y,x\n1,5\n3,25\n").unwrap(), "x").unwrap(),
        [5.0, 25.0]
    );
    assert_error(read("1,5\n3,25\n"), ErrorKind::Ambiguous, &["--delimiter"]);
    for (delimiter, expected) in [
        (Delimiter::Comma, [1.0, 3.0]),
        (Delimiter::Semicolon, [1.5, 3.25]),
    ] {
        let table = read_with("1,5\n3,25\n", |o| o.delimiter = Some(delimiter)).unwrap();
        assert_eq!(values(&table, "1").unwrap(), expected);
    }
}

#[test]
fn rows_that_do_not_fit_the_header_are_refused() {
    assert_error(
        read(CLEAN.replace("1234", "1,234")),
        ErrorKind::Format,
        &["line 4", "3 cells"],
    );
    assert_error(
        read("a b c\n1.5 2.5 3\n1.5 3\n4.5 5 6\n"),
        ErrorKind::Format,
        &["line 3"],
    );
}

#[test]
fn other_formats_are_named() {
    assert_error(read(""), ErrorKind::Format, &["in.csv", "empty"]);
    assert_error(read("date,y\n"), ErrorKind::Format, &["no rows of numbers"]);
    assert_error(
        read("\n<!DOCTYPE html>\n<p>404"),
        ErrorKind::Format,
        &["HTML"],
    );
    assert_error(read("[ {\"y\": 1} ]"), ErrorKind::Format, &["JSON"]);
    assert_error(
        read(b"\x1f\x8b\x08\0\0\0\0\0\x02\x03\xed"),
        ErrorKind::Format,
        &["compressed"],
    );
    assert_error(
        Table::from_path("absent.csv", &ReadOptions::default()),
        ErrorKind::Io,
        &["absent.csv"],
    );
}

#[test]
fn messages_name_the_flags_of_the_second_file() {
    let second = |text| read_with(text, |o| o.role = Role::Covariate);
    assert_error(
        second("d,x\n01/02/2024,1\n01/03/2024,2"),
        ErrorKind::Ambiguous,
        &["--x-date-order"],
    );
    assert_error(
        values(&second("x\n\"1,234\"").unwrap(), "x"),
        ErrorKind::Ambiguous,
        &["--x-decimal"],
    );
}

#[test]
fn control_characters_are_escaped() {
    let table = read("y\u{1b}[2J\n1\nbad\u{202e}\0\n2\n3\n").unwrap();
    assert_eq!(names(&table), ["y\\u{1b}[2J"]);
    assert_error(
        values(&table, "1"),
        ErrorKind::BadNumber,
        &["bad\\u{202e}\\u{0}"],
    );
}
