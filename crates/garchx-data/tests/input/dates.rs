//! The spellings and the order of dates.

use garchx_data::{DateColumn, DateOrder, Error, ErrorKind, Label, Period};

use crate::support::*;

fn file(dates: &[&str]) -> String {
    let rows: String = dates.iter().map(|date| format!("{date}\t1\n")).collect();
    format!("date\ty\n{rows}")
}

fn dates(cells: &[&str]) -> Result<Vec<String>, Error> {
    Ok(labels(&read(file(cells))?, "y"))
}

#[test]
fn days_are_read_in_many_forms() {
    for cell in [
        "2024-01-31",
        "2024/1/31",
        "31.01.2024",
        "1/31/2024",
        "1/31/24",
        "20240131",
        "20240131.0",
        "31 Jan 2024",
        "31-Jan-24",
        "31JAN2024",
        "Wednesday, January 31st, 2024",
        "31. Januar 2024",
        "31 janv. 2024",
        "2024年1月31日",
        "45322",
        "1706659200",
        "1706659200000",
        "2024-01-31 00:00:00-05:00",
        "2024-01-31T23:59:59.999Z",
        "Wed Jan 31 09:30:00 EST 2024",
    ] {
        assert_eq!(dates(&[cell]), Ok(vec!["2024-01-31".to_owned()]), "{cell}");
    }
    for cell in [
        "2024-04", "202404", "Apr 2024", "Apr-24", "2024M04", "2024-Q2", "Q2 2024", "04/2024",
    ] {
        assert_eq!(dates(&[cell]), Ok(vec!["2024-04-01".to_owned()]), "{cell}");
    }
}

#[test]
fn every_month_name_has_its_number() {
    let names = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec".split(' ');
    for (month, name) in (1..).zip(names) {
        assert_eq!(
            dates(&[&format!("5 {name} 2024")]).unwrap(),
            [format!("2024-{month:02}-05")]
        );
    }
}

#[test]
fn times_are_kept_within_a_day() {
    for (cell, expected) in [
        ("2024-01-31 9:30", "09:30:00"),
        ("1/31/2024 12:05 AM", "00:05:00"),
        ("1/31/2024 1:05:09 PM", "13:05:09"),
        ("20240131T093015", "09:30:15"),
        ("2024-01-31T09:30:00.250+0530", "09:30:00.25+05:30"),
        ("2024-01-31T09:30:00+01:00[Europe/Paris]", "09:30:00+01:00"),
    ] {
        assert_eq!(
            dates(&[cell, "2024-01-31 23:00"]).unwrap()[0],
            format!("2024-01-31 {expected}")
        );
    }
    let table = read("Date,Time,y\n2024.01.31,10:00,2\n2024.01.31,09:00,1\n").unwrap();
    assert_eq!(
        labels(&table, "y"),
        ["2024-01-31 09:00:00", "2024-01-31 10:00:00"]
    );
}

#[test]
fn the_hour_that_repeats_in_autumn_is_ordered_by_its_offset() {
    let stamps = [
        "2024-11-03 01:30:00-04:00",
        "2024-11-03 01:00:00-05:00",
        "2024-11-03 01:30:00-05:00",
    ];
    assert_eq!(dates(&stamps).unwrap(), stamps);
}

#[test]
fn the_column_settles_the_order_of_day_and_month() {
    assert_eq!(
        dates(&["01/02/2024", "13/02/2024"]).unwrap()[0],
        "2024-02-01"
    );
    assert_eq!(
        dates(&["01/02/2024", "01/13/2024"]).unwrap()[0],
        "2024-01-02"
    );
    assert_error(
        dates(&["13/01/2024", "14/01/2024", "01/15/2024"]),
        ErrorKind::BadDate,
        &["line 4"],
    );

    let table = read(file(&["01/11/2024", "01/12/2024", "02/01/2024"])).unwrap();
    assert_eq!(labels(&table, "y")[2], "2024-02-01");
    assert_note(table.notes(), "--date-order");
}

#[test]
fn an_ambiguous_order_needs_the_flag() {
    let text = file(&["01/02/03", "01/03/03"]);
    assert_error(
        read(&text),
        ErrorKind::Ambiguous,
        &["01/02/03", "--date-order"],
    );
    for (order, first) in [
        ("dmy", "2003-02-01"),
        ("mdy", "2003-01-02"),
        ("ymd", "2001-02-03"),
    ] {
        let table = read_with(&text, |o| o.date_order = order.parse().ok()).unwrap();
        assert_eq!(labels(&table, "y")[0], first);
    }
    let wrong = read_with(file(&["01/13/2024"]), |o| {
        o.date_order = Some(DateOrder::Dmy)
    });
    assert_error(wrong, ErrorKind::BadDate, &["day first"]);
}

#[test]
fn disorder_is_sorted_unless_it_suggests_a_misreading() {
    let table = read(file(&["2024-01-16", "2024-01-17", "2024-01-15"])).unwrap();
    assert_eq!(labels(&table, "y"), DAYS);
    assert_note(table.notes(), "sorted");
    assert_error(
        dates(&["12/30/19", "12/31/49", "1/3/20"]),
        ErrorKind::Ambiguous,
        &["two-digit"],
    );
    assert_error(
        dates(&["2024-11-01", "2024-12-01", "13/01/2024"]),
        ErrorKind::Ambiguous,
        &["two forms"],
    );
}

#[test]
fn unreadable_dates_are_not_passed_over() {
    for cell in ["2023-02-29", "2024-01-31 25:00", "2024-W05-3"] {
        assert_error(
            dates(&[cell]),
            ErrorKind::BadDate,
            &["line 2", cell, "--date none"],
        );
    }
}

#[test]
fn the_date_column_can_be_chosen_or_ignored() {
    let text = "date,a,date 2,b\n2024-01-16,1,2024-02-01,3\n2024-01-15,2,2024-02-02,4\n";
    assert_error(
        read(text),
        ErrorKind::Ambiguous,
        &["columns 1 and 3", "--x-file"],
    );
    for (choice, first) in [
        ("date", "2024-01-15"),
        ("3", "2024-02-01"),
        ("none", "line 2"),
    ] {
        let table = read_with(text, |o| o.date = choice.parse::<DateColumn>().unwrap()).unwrap();
        assert_eq!(labels(&table, "a")[0], first);
    }
}

#[test]
fn counters_and_prices_are_not_dates() {
    for text in [
        "time,y\n1,5.5\n2,6",
        "close,y\n45322,5.5\n45323,6",
        "volume,y\n1706659200,5.5",
    ] {
        assert!(read(text).unwrap().date_column().is_none(), "{text}");
    }
}

#[test]
fn a_date_gives_its_parts() {
    let series = read(file(&["1969-12-30"]))
        .unwrap()
        .column("y")
        .unwrap()
        .series()
        .unwrap();
    let Label::Date(date) = series.labels[0] else {
        panic!("{series:?}")
    };
    assert_eq!((date.ymd(), date.days_since_1970()), ((1969, 12, 30), -2.0));
}

#[test]
fn the_end_of_a_range_must_be_unambiguous() {
    for text in ["01/02/2024", "2024-13", "soon", ""] {
        assert_error(
            text.parse::<Period>(),
            ErrorKind::InvalidOption,
            &["2020-03-31"],
        );
    }
}
