//! Titles, headers, footers and column names, in the styles of real vendors.

use garchx_data::ErrorKind;

use crate::support::*;

const ROWS: &str = "2024-01-15,1.5,7\n2024-01-16,-2.25,8\n2024-01-17,1234,9\n";

#[test]
fn the_header_is_found_among_other_rows() {
    for top in [
        "Daily levels\n\ndate,y,x",
        "Exported,2024-02-01\nRows,3\ndate,y,x",
        "date,y,x\n,USD,USD",
        ",Levels,\ndate,y,x",
        "# date,y,x",
        "Price,y,x\nTicker,ABC,ABC\nDate,,",
    ] {
        let table = assert_standard(format!("{top}\n{ROWS}"), "Y");
        assert_eq!(names(&table).join(",").to_lowercase(), "date,y,x", "{top}");
    }
}

#[test]
fn a_central_bank_export_is_read() {
    let text = "\u{feff}\"\";KURS.A;KURS.A_FLAGS\n\"\";Ein Kurs, täglich;\nStellen;2;\n\
        Stand;01.02.2024 12:00:00 Uhr;\n2024-01-15;1,5;\n2024-01-16;-2,25;\n2024-01-17;1234;\n\
        2024-01-18;.;Kein Wert\n";
    let table = assert_standard(text, "kurs.a");
    assert_note(
        table.notes(),
        "names are from line 1 and data start at line 5",
    );
}

#[test]
fn a_factor_library_export_is_read() {
    let text = "Built from the 202401 database.\nRates are from Someone, Inc.\n\n,Mkt,RF\n\
        20240115,   1.50,  0.01\n20240116,  -2.25,  0.01\n20240117,1234.00,  0.01\n\nCopyright 2024\n";
    assert_eq!(
        names(&assert_standard(text, "mkt")),
        ["column 1", "Mkt", "RF"]
    );
}

#[test]
fn a_broker_export_is_read() {
    let text =
        "Date, Close/Last\n01/17/2024, \"$1,234.00\"\n01/16/2024, -$2.25\n01/15/2024, $1.5\n";
    assert_standard(text, "close/last");
}

#[test]
fn repeated_names_are_qualified_or_refused() {
    assert_standard(format!("Price,Close,Close\nTicker,A,A\n{ROWS}"), "2");
    let rows = ROWS.replace('\n', ",1,2\n");
    assert_standard(
        format!("Price,Close,Close,Open,Open\nTicker,A,B,A,B\nDate,,,,\n{rows}"),
        "close a",
    );
    let table = read(format!("date,y,y\n{ROWS}")).unwrap();
    assert_error(
        table.column("y"),
        ErrorKind::Ambiguous,
        &["columns 2 and 3"],
    );
    assert_standard(format!("date,y,Y\n{ROWS}"), "y");
}

#[test]
fn names_from_an_equally_likely_header_are_accepted() {
    let table = read("Source,Somewhere\ny,x\n1.5,2\n2.5,3\n").unwrap();
    assert_eq!(table.column("x").unwrap().position(), 2);
}

#[test]
fn an_unknown_column_lists_the_known() {
    let table = read(format!("date,y,x\n{ROWS}")).unwrap();
    for wanted in ["z", "0", "4", ""] {
        assert_error(
            table.column(wanted),
            ErrorKind::NotFound,
            &["\"date\", \"y\", \"x\""],
        );
    }
}

#[test]
fn a_header_can_be_absent_numeric_or_given() {
    assert_note(assert_standard(ROWS, "2").notes(), "no header");
    assert_standard(
        format!(
            "Yields\n\ndate,3M,6M\n{}",
            ROWS.replace("2024-01-", "202401")
        ),
        "3m",
    );
    assert_eq!(names(&read("y,10\n1.5,2\n").unwrap()), ["y", "10"]);
    let text = "0,1\n1.5,2\n2.5,3\n";
    let first = |line, column| values(&read_with(text, |o| o.header_row = Some(line))?, column);
    assert_eq!(first(1, "0").unwrap(), [1.5, 2.5]);
    assert_eq!(first(0, "1").unwrap(), [0.0, 1.5, 2.5]);
    assert_error(first(9, "1"), ErrorKind::Format, &["--header-row"]);
}

#[test]
fn tables_from_r_and_numpy_keep_their_names() {
    for text in [
        "\"y\" \"x\"\n\"1\" 1.5 7\n\"2\" 2.5 8\n",
        "# y x\n1.5e+00 7e+00\n2.5e+00 8e+00\n",
    ] {
        assert_eq!(values(&read(text).unwrap(), "y").unwrap(), [1.5, 2.5]);
    }
}

#[test]
fn footers_are_left_out_with_a_note() {
    for footer in [
        "Total,1233.25,24",
        ",1233.25,24",
        "Source: made up\n,,\nEnd",
    ] {
        assert_note(
            assert_standard(format!("date,y,x\n{ROWS}{footer}"), "y").notes(),
            "line 5",
        );
    }
    for footer in ["Total,15", "```"] {
        let table = read(format!("y,x\n1.5,7\n2.5,8\n{footer}")).unwrap();
        assert_eq!(values(&table, "x").unwrap(), [7.0, 8.0]);
    }
    let table = read("firm,y\nTotal SA,1.5\nTotal SA,2.5\n").unwrap();
    assert_eq!(values(&table, "y").unwrap(), [1.5, 2.5]);
}

#[test]
fn a_damaged_first_or_last_row_is_not_taken_for_a_header_or_footer() {
    for text in [
        "y,x\noops,1\n2.5,2\n3.5,3",
        "y,x\n1.5,1\n2.5,2\noops,3",
        "y\n#DIV/0!\n1\n2",
        "y\nabout 1.5\n1\n2",
    ] {
        assert_error(
            values(&read(text).unwrap(), "y"),
            ErrorKind::BadNumber,
            &["is not a number"],
        );
    }
    for day in ["2024-01-15", "2024-01-17"] {
        let text = format!("date,y,x\n{}", ROWS.replace(day, "2024-01-4x"));
        assert_error(read(text), ErrorKind::BadDate, &["2024-01-4x"]);
    }
}

#[test]
fn numeric_columns_exclude_dates_and_text() {
    let table =
        read("date,name,y,x,blank\n20240115,a,1,oops,\n20240116,b,2,5,\n20240117,c,3,6,").unwrap();
    let numeric: Vec<_> = table
        .columns()
        .filter(|c| c.is_numeric())
        .map(|c| c.name())
        .collect();
    assert_eq!(numeric, ["y", "x"]);
    assert_eq!(values(&table, "y").unwrap(), [1.0, 2.0, 3.0]);
    assert_error(
        values(&table, "date"),
        ErrorKind::BadNumber,
        &["holds the dates"],
    );
}
