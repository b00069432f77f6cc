//! Joining, differencing and the account of rows.

use garchx_data::{
    AlignOptions, Aligned, Covariate, DropReason, Error, ErrorKind, Response, Transform, align,
};

use crate::support::*;

/// A file of one column, `v`, on the given stamps.
fn on(stamps: &[&str], values: [i32; 4]) -> String {
    let rows: String = stamps
        .iter()
        .zip(values)
        .map(|(stamp, v)| format!("{stamp},{v}\n"))
        .collect();
    format!("date,v\n{rows}")
}

fn join(y_stamps: &[&str], x_stamps: &[&str], options: &AlignOptions) -> Result<Aligned, Error> {
    let (y, x) = (
        read(on(y_stamps, [1, -2, 3, -5]))?,
        read(on(x_stamps, [40, 10, 30, 20]))?,
    );
    align(
        Response::new(y.column("v")?),
        &[Covariate::new(x.column("v")?)],
        options,
    )
}

#[test]
fn returns_are_taken_after_rows_are_dropped() {
    let y = "date,p\n2024-01-01,100\n2024-01-02,7\n2024-01-03,110\n2024-01-04,7\n,7\n\
        2024-01-05,99\n2024-01-08,120\n2024-01-09,7\n";
    let x = "date,q\n2024-01-08,30\n2024-01-05,40\n2024-01-04,NA\n2024-01-03,20\n2024-01-01,10\n";
    let (y, x) = (read(y).unwrap(), read(x).unwrap());
    let q = Covariate::new(x.column("q").unwrap());
    let covariates = [
        q.prices(true).transform(Transform::NegativeSquare).lag(0),
        q,
    ];
    let mut options = short();
    options.to = "2024-01-08".parse().ok();
    let data = align(
        Response::new(y.column("p").unwrap()).prices(true),
        &covariates,
        &options,
    )
    .unwrap();

    let percent = |ratio: f64| 100.0 * ratio.ln();
    assert_eq!(data.y, [1.1, 0.9, 120.0 / 99.0].map(percent));
    assert_eq!(data.x[0].raw, [2.0, 2.0, 0.75].map(percent));
    assert_eq!(data.x[0].transformed, [0.0, 0.0, percent(0.75).powi(2)]);
    assert_eq!(data.x[1].raw, [20.0, 40.0, 30.0]);
    assert_eq!(
        strings(&data.labels),
        ["2024-01-03", "2024-01-05", "2024-01-08"]
    );
    assert_eq!(
        data.pairing(0).unwrap(),
        "p return of 2024-01-05 on q return of 2024-01-05"
    );
    assert_eq!(
        data.pairing(1).unwrap(),
        "p return of 2024-01-05 on q of 2024-01-03"
    );
    assert_eq!(
        data.rows[0].to_string(),
        "in.csv: 3 of 8 rows used; dropped 1 with no date, 1 outside the date range, \
         1 with no match in the other file, 1 with q missing, 1 with no earlier price"
    );
    assert_eq!(
        data.rows[1].dropped,
        [
            (DropReason::Missing("q".into()), 1),
            (DropReason::FirstPrice, 1)
        ]
    );
}

#[test]
fn days_join_with_zoned_stamps_of_the_same_days() {
    for time in [" 00:00:00-05:00", "T00:00:00+09:00", " 16:00"] {
        let stamps = DAYS.map(|day| format!("{day}{time}"));
        let data = join(&stamps.each_ref().map(String::as_str), &DAYS, &short()).unwrap();
        assert_eq!(strings(&data.labels), DAYS);
        assert_eq!(data.notes.len(), usize::from(time == " 16:00"));
    }
}

#[test]
fn intraday_rows_join_on_the_instant_where_both_have_zones() {
    let stamps =
        |first: u32, zone| [0, 1, 2, 3].map(|n| format!("2024-01-15 {}:00{zone}", first + n));
    let (utc, paris, bare) = (stamps(10, "Z"), stamps(10, "+01:00"), stamps(10, ""));
    let [utc, paris, bare] = [&utc, &paris, &bare].map(|s| s.each_ref().map(String::as_str));
    assert_eq!(
        join(&utc, &paris, &short()).unwrap().x[0].raw,
        [10.0, 30.0, 20.0]
    );

    let data = join(&bare, &paris, &short()).unwrap();
    assert_eq!(data.x[0].raw, [40.0, 10.0, 30.0, 20.0]);
    assert_note(&data.notes, "no zone");
    assert_error(
        join(&utc, &DAYS, &short()),
        ErrorKind::NoCommonDates,
        &["same frequency"],
    );
}

#[test]
fn a_range_includes_the_whole_of_its_ends() {
    let stamps = [
        "2023-12-31 23:00",
        "2024-01-01 00:00",
        "2024-03-31 09:00",
        "2024-03-31 23:59",
    ];
    for (from, to) in [
        ("2024", "2024"),
        ("2024-01", "2024-03"),
        ("2024Q1", "2024Q1"),
        ("20240101", "2024-03-31"),
    ] {
        let mut options = short();
        options.from = from.parse().ok();
        options.to = to.parse().ok();
        assert_eq!(
            join(&stamps, &stamps, &options).unwrap().y,
            [-2.0, 3.0, -5.0]
        );
    }
    let mut options = short();
    options.from = "2025".parse().ok();
    assert_error(
        join(&DAYS, &DAYS, &options),
        ErrorKind::TooFewRows,
        &["--from", "2024-01-17"],
    );
}

#[test]
fn dates_that_cannot_join_are_explained() {
    let refused =
        |x: &[&str], kind, phrases: &[&str]| assert_error(join(&DAYS, x, &short()), kind, phrases);
    refused(
        &["2020-01-01", "2020-01-02"],
        ErrorKind::NoCommonDates,
        &["2024-01-15", "2020-01-02"],
    );
    refused(
        &[DAYS[0], DAYS[1], DAYS[0]],
        ErrorKind::DuplicateDate,
        &["lines 2 and 4", "2024-01-15"],
    );
    refused(
        &["a", "b", "c"],
        ErrorKind::Undated,
        &["no dates", "--date"],
    );
    assert_error(
        join(&DAYS, &DAYS, &AlignOptions::default()),
        ErrorKind::TooFewRows,
        &["3 where at least 30"],
    );
}

#[test]
fn threads_share_a_table_and_a_bad_column_spoils_only_its_own_pairs() {
    let table = read("y,a,b\n1,4,1\n-2,9,oops\n3,5,2\n").unwrap();
    let pair = |x| {
        align(
            Response::new(table.column("y")?),
            &[Covariate::new(table.column(x)?)],
            &short(),
        )
    };
    let [a, b] = std::thread::scope(|scope| {
        ["a", "b"]
            .map(|x| scope.spawn(move || pair(x)))
            .map(|t| t.join().unwrap())
    });
    assert_eq!(a.unwrap().pairing(0).unwrap(), "y of line 3 on a of line 2");
    assert_error(b, ErrorKind::BadNumber, &["oops"]);
}

#[test]
fn transforms_parse_from_their_names() {
    for (name, value) in [
        ("square", 9.0),
        ("abs", 3.0),
        ("none", -3.0),
        ("negative-square", 9.0),
    ] {
        let transform: Transform = name.parse().unwrap();
        assert_eq!(
            (transform.to_string().as_str(), transform.apply(-3.0)),
            (name, value)
        );
    }
    assert_error(
        "cube".parse::<Transform>(),
        ErrorKind::InvalidOption,
        &["negative-square"],
    );
}
