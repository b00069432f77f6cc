//! A file that is newest first must never be run backwards in silence.

use garchx_data::{ErrorKind, Table};
use jiff::ToSpan;
use jiff::civil::Date;

use crate::support::*;
use crate::workbooks::{sheet, xlsx};

/// The days newest first, with y counting up from the oldest.
fn newest_first(header: &str, days: &[Date], spell: impl Fn(Date) -> String) -> String {
    let row = |(t, &day): (usize, &Date)| format!("{};{t}.5\n", spell(day));
    format!(
        "{header};y\n{}",
        days.iter().enumerate().rev().map(row).collect::<String>()
    )
}

#[track_caller]
fn assert_dated(table: &Table, days: &[Date]) {
    assert_eq!(labels(table, "y"), strings(days));
    assert!(values(table, "y").unwrap().is_sorted());
}

fn since(epoch: Date, day: Date) -> i64 {
    day.duration_since(epoch).as_secs()
}

#[test]
fn dates_are_made_from_their_parts() {
    let days: Vec<_> = working_days().take(300).collect();
    for (header, format) in [
        ("year;month;day", "%Y;%-m;%-d"),
        ("Tag;Monat;Jahr", "%d;%B;%Y"),
        ("MM;DD;YY", "%m;%d;%y"),
        ("a;b;c", "%m;%d;%Y"),
        ("date_y;date_m;date_d", "%Y;%m;%d"),
        ("a;b;c", "%d;%b;%Y"),
        ("Year;Month;Päivä", "%Y;%m;%d"),
        ("month;date", "%Y-%m;%Y-%m-%d"),
    ] {
        let text = newest_first(header, &days, |day| day.strftime(format).to_string());
        assert_dated(&read(text).unwrap(), &days);
    }
    let months: Vec<_> = Date::constant(1871, 1, 1)
        .series(1.month())
        .take(60)
        .collect();
    for (header, format) in [
        ("Year;Month", "%Y;%b"),
        ("year;period", "%Y;M%m"),
        ("Date", "%Y.%m"),
        ("t", "%Y%m"),
    ] {
        let text = newest_first(header, &months, |day| day.strftime(format).to_string());
        assert_dated(&read(text).unwrap(), &months);
    }
    let bad = read("year;month;day;y\n2023;2;28;1.5\n2023;2;30;2.5\n");
    assert_error(bad, ErrorKind::BadDate, &["line 3", "\"30\""]);
}

#[test]
fn counts_of_days_and_seconds_are_dates_under_any_name() {
    let (excel, unix) = (Date::constant(1899, 12, 30), Date::constant(1970, 1, 1));
    // The second run of days begins before either count does.
    let early = Date::constant(1890, 1, 1)
        .series(1.month())
        .take(1500)
        .collect();
    for days in [working_days().take(300).collect::<Vec<_>>(), early] {
        for (epoch, times, over) in [
            (excel, 1, 86_400),
            (unix, 1, 1),
            (unix, 1_000, 1),
            (unix, 1_000_000_000, 1),
        ] {
            let spell = |day| format!("7;{}", since(epoch, day) / over * times);
            assert_dated(&read(newest_first("k;id", &days, spell)).unwrap(), &days);
        }
    }
}

#[test]
fn a_growing_quantity_is_no_date() {
    for (start, step) in [(30_000, 17), (10_000, 1), (300_000_000, 190_001)] {
        let rows: String = (0..100)
            .map(|t| format!("{},{t}.5\n", start + step * t + t * t * (step / 10).min(1)))
            .collect();
        assert!(
            read(format!("size,y\n{rows}"))
                .unwrap()
                .date_column()
                .is_none()
        );
    }
}

#[test]
fn a_workbook_counts_from_its_own_epoch_in_both_directions() {
    let first = |cell: &str, from_1904| {
        let book = xlsx(&[&sheet(&format!("'date|'y\n{cell}|1.5"))], from_1904);
        labels(&read(book).unwrap(), "y").remove(0)
    };
    assert_eq!(first("43844", true), DAYS[0]);
    assert_eq!(first("@-363", false), "1899-01-01");
}

#[test]
fn month_names_are_read_in_many_languages() {
    for names in [
        "Oca Şub Mar Nis May Haz Tem Ağu Eyl Eki Kas Ara",
        "OCAK ŞUBAT MART NİSAN MAYIS HAZİRAN TEMMUZ AĞUSTOS EYLÜL EKİM KASIM ARALIK",
        "Oca S\u{327}ub Mar Nis May Haz Tem Ag\u{306}u Eyl Eki Kas Ara",
        "sty lut mar kwi maj cze lip sie wrz paź lis gru",
        "янв. февр. мар. апр. мая июн. июл. авг. сент. окт. нояб. дек.",
        "ledna února března dubna května června července srpna září října listopadu prosince",
        "tammi helmi maalis huhti touko kesä heinä elo syys loka marras joulu",
        "Jan Feb Mar Apr Mei Jun Jul Agu Sep Okt Nov Des",
        "Ιαν Φεβ Μαρ Απρ Μαΐ Ιουν Ιουλ Αυγ Σεπ Οκτ Νοε Δεκ",
        "janv. févr. mars avr. mai juin juil. août sept. oct. nov. déc.",
    ] {
        let names: Vec<_> = names.split(' ').collect();
        let days: Vec<_> = Date::constant(2024, 1, 9)
            .series(1.month())
            .take(12)
            .collect();
        let spell = |day: Date| format!("9 {} 2024", names[day.month() as usize - 1]);
        assert_dated(&read(newest_first("t", &days, spell)).unwrap(), &days);
    }
}

#[test]
fn the_century_follows_from_the_order_of_the_rows_or_from_their_weekdays() {
    let years = Date::constant(1926, 7, 31)
        .series(3.months())
        .take(390)
        .collect();
    let thirties = Date::constant(1931, 1, 5)
        .series(1.day())
        .filter(is_working)
        .take(300)
        .collect();
    for days in [
        years,
        thirties,
        working_days().take(300).collect::<Vec<_>>(),
    ] {
        let text = newest_first("date", &days, |day| day.strftime("%m/%d/%y").to_string());
        assert_dated(&read(text).unwrap(), &days);
    }
}

#[test]
fn a_file_with_no_dates_says_so_and_any_sign_of_its_order_undermines_a_verdict() {
    let days: Vec<_> = working_days().take(100).collect();
    let undermines = |format: &str| {
        let rows = days
            .iter()
            .rev()
            .map(|day| format!("{};{}.5\n", day.strftime(format), day.day() % 3));
        let table = read(format!("t;y\n{}", rows.collect::<String>())).unwrap();
        table
            .remarks()
            .iter()
            .any(|remark| remark.code == "order_assumed" && remark.undermines)
    };
    for format in ["%j", "%d Xyz%m %Y", "%d%m%Y", "%d-%b"] {
        assert!(undermines(format), "{format}");
    }
    let table = read("y,x\n1.5,2\n-1,3\n2,1\n").unwrap();
    assert_eq!(
        (table.remarks()[0].code, table.remarks()[0].undermines),
        ("order_assumed", false)
    );
}

#[test]
fn drifting_times_are_rounded_but_a_closing_time_is_not() {
    let times = |text: &str| labels(&read(format!("date,y\n{text}")).unwrap(), "y");
    let drifted =
        times("2024-01-15 00:00:00,1\n2024-01-15 23:59:59.999,2\n2024-01-16 23:59:59.998,3");
    assert_eq!(drifted, DAYS);
    assert_eq!(
        times(&DAYS.map(|day| format!("{day} 23:59:59.999,1\n")).concat()),
        DAYS
    );
}

#[test]
fn ignored_dates_still_show_that_the_rows_run_backwards() {
    let text = "date,y\n01/03/2024,1\n01/02/2024,2\n01/01/2024,3\n";
    assert_error(read(text), ErrorKind::Ambiguous, &["--date-order"]);
    let table = read_with(text, |o| o.date = "none".parse().unwrap()).unwrap();
    assert!(table.remarks()[0].undermines);
}
