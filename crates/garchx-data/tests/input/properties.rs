//! No input panics, and what is written reads back.

use garchx_data::{Covariate, Period, Response, Table, align};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use crate::support::*;
use crate::workbooks::{XLS, sheet, xlsx};

const PIECES: &[&str] = &[
    "0",
    "1",
    "12",
    "31",
    "234",
    "2024",
    "45322",
    "20240131",
    "1706659200",
    "99999999999",
    "1e308",
    "-",
    "+",
    ".",
    ",",
    "/",
    ":",
    " ",
    "\"",
    "(",
    ")",
    "[",
    "%",
    "€",
    "é",
    "Jan",
    "T",
    "Z",
    "Q",
    "M",
    "PM",
    "NA",
    "date",
    "Total",
    "#",
    "\r",
    "\0",
];
const CELLS: &[&str] = &[
    "",
    "1",
    "-2.5",
    "3,5",
    "7",
    "0",
    "y",
    "date",
    "NA",
    "2024-01-15",
    "2024-01-16",
    "17/01/24",
    "01/02/2024",
    "2024-01-15 09:30Z",
    "09:30",
    "20240118",
];

fn scrap() -> impl Strategy<Value = String> {
    vec(select(PIECES), 0..9).prop_map(|pieces| pieces.concat())
}

fn rough_table() -> impl Strategy<Value = String> {
    let cell = prop_oneof![9 => select(CELLS).prop_map(String::from), 1 => scrap()];
    let row = vec(cell, 1..4);
    (vec(row, 0..9), select(&[",", ";", "\t", " "][..]))
        .prop_map(|(rows, delimiter)| rows.iter().map(|row| row.join(delimiter) + "\n").collect())
}

/// Uses every pair of columns, and checks what is promised of each outcome.
fn exercise(table: Result<Table, garchx_data::Error>) {
    let printable =
        |error: garchx_data::Error| assert!(!error.to_string().contains(char::is_control));
    let table = match table {
        Ok(table) => table,
        Err(error) => return printable(error),
    };
    for y in table.columns().take(3) {
        match y.series() {
            Ok(series) => assert!(series.values.iter().all(|value| value.is_finite())),
            Err(error) => printable(error),
        }
        for x in table.columns().take(3) {
            match align(Response::new(y), &[Covariate::new(x)], &short()) {
                Ok(data) => {
                    let account = &data.rows[0];
                    let dropped: usize = account.dropped.iter().map(|(_, count)| count).sum();
                    assert_eq!(account.read, account.used + dropped);
                    assert_eq!(
                        [data.y.len(), data.x[0].raw.len(), data.labels.len()],
                        [account.used; 3]
                    );
                }
                Err(error) => printable(error),
            }
        }
    }
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 400,
        rng_seed: RngSeed::Fixed(2210),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_bytes_are_read_or_refused(bytes in vec(any::<u8>(), 0..60)) {
        exercise(read(bytes));
    }

    #[test]
    fn any_rough_table_is_read_or_refused(text in rough_table(), line in 0..4_usize) {
        exercise(read(&text));
        exercise(read_with(&text, |o| (o.header_row, o.date) = (Some(line), "1".parse().unwrap())));
    }

    #[test]
    fn any_cell_is_read_or_refused(cell in scrap()) {
        exercise(read(format!("date\ty\n2024-01-14\t{cell}\n{cell}\t1\n2024-01-15 {cell}\t2\n")));
        if let Err(error) = cell.parse::<Period>() {
            prop_assert!(!error.to_string().contains(char::is_control));
        }
    }

    #[test]
    fn any_stored_date_is_read_or_refused(serial in any::<f64>()) {
        exercise(read(xlsx(&[&sheet(&format!("'date|'y\n@{serial:e}|1"))], false)));
    }

    #[test]
    fn a_damaged_workbook_is_read_or_refused(changes in vec(any::<(Index, u8)>(), 1..4)) {
        let mut bytes = XLS.to_vec();
        for (index, byte) in changes {
            *index.get_mut(&mut bytes) = byte;
        }
        exercise(read(bytes));
    }

    #[test]
    fn written_values_read_back_exactly(
        numbers in vec(-1e6..1e6_f64, 2..15),
        (delimiter, mark) in select(&[(",", "."), (";", ","), ("\t", ","), ("\t", "."), (" ", "."), (" ", ",")][..]),
        form in select(&["2024-03-DD", "DD.03.2024", "3/DD/2024", "202403DD", "DD-Mar-24"][..]),
        newest_first: bool,
    ) {
        let mut rows: Vec<_> = (13..).zip(&numbers).map(|(day, number)| {
            let date = form.replace("DD", &day.to_string());
            format!("{date}{delimiter}{}\n", number.to_string().replace('.', mark))
        }).collect();
        if newest_first {
            rows.reverse();
        }
        let table = read(format!("Date{delimiter}y\n{}", rows.concat()))?;
        prop_assert_eq!(values(&table, "y")?, numbers);
        prop_assert_eq!(&labels(&table, "y")[0], "2024-03-13");
    }
}
