//! Dummies made from the dates.

use garchx_data::{AlignOptions, Covariate, Dummy, ErrorKind, Response, align};
use jiff::civil::Date;

use crate::support::*;

#[test]
fn dummies_follow_the_calendar() {
    let y = daily(false);
    let events = read("date\n2015-02-03\n2015-02-07\n2015-06-01\n").unwrap();
    let parse = |text| Dummy::parse(text).unwrap().unwrap();
    let made = |dummy: &Dummy| {
        let y = Response::new(y.column("y").unwrap());
        align(y, &[Covariate::dummy(dummy)], &AlignOptions::default())
    };
    type Truth = fn(Date) -> bool;
    let cases: [(Dummy, Truth); 5] = [
        (parse("weekday:Tuesday"), |day| {
            day.weekday() == jiff::civil::Weekday::Tuesday
        }),
        (parse("month:jan+dec"), |day| day.month() % 11 == 1),
        (parse("period:2015-03..2015Q2"), |day| {
            day.year() == 2015 && (3..=6).contains(&day.month())
        }),
        (parse("period:2016.."), |day| day.year() >= 2016),
        (Dummy::events(&events).unwrap(), |day| {
            day.year() == 2015 && [34, 152].contains(&day.day_of_year())
        }),
    ];
    for (dummy, truth) in &cases {
        let data = made(dummy).unwrap();
        let expected: Vec<_> = data
            .labels
            .iter()
            .map(|label| f64::from(truth(day_of(label))))
            .collect();
        assert_eq!(
            (&data.x[0].raw, data.x[0].lag),
            (&expected, 0),
            "{}",
            dummy.name()
        );
    }
    assert_eq!(doubts(&made(&cases[4].0).unwrap()), ["unmatched"]);
    assert_error(
        made(&parse("weekday:sun")),
        ErrorKind::Constant,
        &["none of the rows"],
    );
    assert_error(Dummy::parse("month:13"), ErrorKind::InvalidOption, &["jan"]);
}

#[test]
fn a_set_of_dummies_leaves_out_the_calmest() {
    let calm_wednesdays = |t: usize| wave(t) * if t % 5 == 2 { 0.1 } else { 1.0 };
    let y = dated(
        "y",
        working_days().take(200).zip((0..).map(calm_wednesdays)),
    );
    let set = Dummy::parse("weekday").unwrap().unwrap();
    let data = align(
        Response::new(y.column("y").unwrap()),
        &[Covariate::dummy(&set)],
        &short(),
    );
    let names: Vec<_> = data.unwrap().x.into_iter().map(|x| x.name).collect();
    assert_eq!(
        names,
        ["weekday:mon", "weekday:tue", "weekday:thu", "weekday:fri"]
    );
}
