//! Covariates of another frequency, events, long files and holes.

use garchx_data::{
    Aligned, Covariate, Error, ErrorKind, Frequency, Missing, Response, Table, Transform, align,
};
use jiff::ToSpan;
use jiff::civil::Date;

use crate::support::*;

/// What a test varies in a join of `y` and `x`.
#[derive(Default, Clone, Copy)]
struct How {
    prices: bool,
    x_prices: bool,
    missing: Missing,
    frequency: Option<Frequency>,
}

const CARRY: How = How {
    prices: false,
    x_prices: false,
    missing: Missing::Carry,
    frequency: None,
};

fn join(y: &Table, x: &Table, how: How) -> Result<Aligned, Error> {
    let mut options = short();
    options.frequency = how.frequency;
    let x = Covariate::new(x.column("x")?)
        .prices(how.x_prices)
        .missing(how.missing);
    align(
        Response::new(y.column("y")?).prices(how.prices),
        &[x],
        &options,
    )
}

/// The number of each month from January 2015, under a date that `spell` makes of its first day.
fn monthly(spell: fn(Date) -> String) -> Table {
    let months = Date::constant(2015, 1, 1).series(1.month()).take(24);
    dated("x", months.map(spell).zip((1..).map(f64::from)))
}

fn first_working_day(first: Date) -> String {
    first.series(1.day()).find(is_working).unwrap().to_string()
}

const SPELLINGS: [fn(Date) -> String; 5] = [
    |first| first.strftime("%Y-%m").to_string(),
    |first| first.to_string(),
    first_working_day,
    |first| (first + 14.days()).to_string(),
    |first| first.last_of_month().to_string(),
];

#[test]
fn a_month_is_carried_only_from_its_end_however_it_is_dated() {
    for spell in SPELLINGS {
        let data = join(&daily(false), &monthly(spell), CARRY).unwrap();
        assert_eq!(data.labels[0].to_string(), "2015-02-02");
        for (label, &x) in data.labels.iter().zip(&data.x[0].raw) {
            let day = day_of(label);
            let month = 12 * (day.year() - 2015) + i16::from(day.month());
            assert_eq!(
                x,
                f64::from(month - i16::from(day != day.last_of_month())),
                "{day}"
            );
        }
    }
}

#[test]
fn a_release_is_carried_from_its_own_day_and_from_before_the_range() {
    let days = [
        "2015-01-09",
        "2015-02-06",
        "2015-03-06",
        "2015-04-03",
        "2015-05-08",
    ];
    let (y, x) = (
        daily(false),
        dated("x", days.into_iter().zip([1.0, 2.0, 3.0, 4.0, 5.0])),
    );
    let mut options = short();
    options.from = "2015-02-04".parse().ok();
    options.to = "2015-02-09".parse().ok();
    let x = Covariate::new(x.column("x").unwrap()).missing(Missing::Carry);
    let data = align(Response::new(y.column("y").unwrap()), &[x], &options).unwrap();
    assert_eq!(data.x[0].raw, [1.0, 1.0, 2.0, 2.0]);
    assert_eq!(
        data.pairing(0).unwrap(),
        "y of 2015-02-05 on x of 2015-01-09"
    );
}

#[test]
fn a_day_is_carried_into_the_hours_of_the_next() {
    let hours = (0..9).map(|t| (format!("2024-01-{} {}:00", 15 + t / 3, 10 + t % 3), wave(t)));
    let data = join(
        &dated("y", hours),
        &dated("x", DAYS.into_iter().zip([1.0, 2.0, 3.0])),
        CARRY,
    );
    assert_eq!(data.unwrap().x[0].raw, [1.0, 1.0, 1.0, 2.0, 2.0, 2.0]);
}

#[test]
fn daily_returns_refuse_a_monthly_covariate_until_told_what_to_do() {
    for spell in SPELLINGS {
        let refused = join(&daily(false), &monthly(spell), How::default());
        assert_error(
            refused,
            ErrorKind::Frequency,
            &["--x-missing carry", "--frequency monthly"],
        );
    }
    let zero = How {
        missing: Missing::Zero,
        ..How::default()
    };
    assert_error(
        join(&daily(false), &monthly(SPELLINGS[0]), zero),
        ErrorKind::Frequency,
        &["carry"],
    );
}

#[test]
fn periods_take_the_last_price_the_sum_of_returns_and_the_mean_of_the_rest() {
    let days = [
        "2024-01-30",
        "2024-01-31",
        "2024-02-01",
        "2024-02-29",
        "2024-03-04",
        "2024-04-02",
    ];
    let y = |values: [f64; 6]| dated("y", days.into_iter().zip(values));
    let x = dated("x", days.into_iter().zip([1.0, 3.0, 10.0, 20.0, 7.0, 9.0]));
    let how = How {
        frequency: Some(Frequency::Monthly),
        ..How::default()
    };
    let data = join(&y([1.0, -3.0, 2.0, 3.0, -1.0, 4.0]), &x, how).unwrap();
    assert_eq!(
        (data.y, &data.x[0].raw[..]),
        (vec![-2.0, 5.0, -1.0, 4.0], &[2.0, 15.0, 7.0, 9.0][..])
    );
    assert_eq!(data.origins, [1, 3, 4, 5]);

    let how = How {
        prices: true,
        x_prices: true,
        ..how
    };
    let data = join(&y([1.0, 2.0, 9.0, 8.0, 4.0, 12.0]), &x, how).unwrap();
    assert_eq!(data.y, [4.0, 0.5, 3.0].map(|ratio: f64| 100.0 * ratio.ln()));
    assert_eq!(data.x[0].raw[0], 100.0 * (20.0_f64 / 3.0).ln());
}

#[test]
fn monthly_files_join_on_the_month() {
    let ends = Date::constant(2015, 1, 1)
        .series(1.month())
        .map(Date::last_of_month);
    let y = dated("y", ends.take(24).zip((1..).map(wave)));
    for spell in SPELLINGS {
        for how in [How::default(), CARRY] {
            let data = join(&y, &monthly(spell), how).unwrap();
            assert_eq!(data.x[0].raw, (1..=24).map(f64::from).collect::<Vec<_>>());
        }
    }
}

#[test]
fn daily_prices_join_a_weekly_covariate_on_its_dates() {
    let how = How {
        prices: true,
        ..How::default()
    };
    for (weekday, codes) in [(4, &[][..]), (0, &["look_ahead"])] {
        let days = working_days().skip(weekday).step_by(5).take(80);
        let data = join(&daily(true), &dated("x", days.zip((7..).map(wave))), how).unwrap();
        assert_eq!((data.y.len(), &doubts(&data)[..]), (79, codes));
    }
}

#[test]
fn a_price_return_across_a_hole_is_dropped_even_if_the_price_is_carried() {
    let price = |t| wave(t + 9) + if t < 100 { 200.0 } else { 80.0 };
    let days = working_days()
        .take(400)
        .enumerate()
        .filter(|(t, _)| !(100..135).contains(t));
    let x = dated("x", days.map(|(t, day)| (day, price(t))));
    for (missing, rows) in [(Missing::Drop, 363), (Missing::Carry, 398)] {
        let how = How {
            prices: true,
            x_prices: true,
            missing,
            frequency: None,
        };
        let data = join(&daily(true), &x, how).unwrap();
        assert_eq!((data.y.len(), doubts(&data)), (rows, vec!["gap"]));
        assert!(data.x[0].raw.iter().all(|x| x.abs() < 3.0));
    }
}

#[test]
fn a_series_carried_long_past_its_end_undermines_the_verdict() {
    let x = dated("x", working_days().take(100).zip((7..).map(wave)));
    let data = join(&daily(false), &x, CARRY).unwrap();
    assert!(
        data.remarks
            .iter()
            .any(|remark| remark.code == "filled" && remark.undermines)
    );
}

#[test]
fn linear_and_log_start_at_zero() {
    let table = read("y,x,signed\n1,4,-2\n-2,1,3\n3,2,0\n-5,8,1\n").unwrap();
    let made = |name, transform| {
        let x = Covariate::new(table.column(name)?).transform(transform);
        Ok(
            align(Response::new(table.column("y")?), &[x], &short())?.x[0]
                .transformed
                .clone(),
        )
    };
    assert_eq!(
        made("signed", Transform::Linear),
        Ok(vec![0.0, 5.0, 2.0, 3.0])
    );
    assert_eq!(
        made("x", Transform::Log),
        Ok([4.0, 1.0, 2.0, 8.0].map(f64::ln).to_vec())
    );
    assert_error(
        made("signed", Transform::Log),
        ErrorKind::NegativeCovariate,
        &["linear"],
    );
}

#[test]
fn a_long_file_is_refused_with_the_column_that_picks_a_series() {
    let row =
        |(t, day): (usize, Date)| [10107, 14593].map(|id| format!("{day},{},{id}\n", wave(t + id)));
    let rows: String = working_days().take(40).enumerate().flat_map(row).collect();
    let text = format!("date,y,permno\n{rows}");
    let only = |table: Table| align(Response::new(table.column("y")?), &[], &short());

    let error = only(read(&text).unwrap()).unwrap_err().to_string();
    assert!(
        error.contains("--where permno=10107") && !error.contains("none"),
        "{error}"
    );
    let picked =
        |condition: &str| read_with(&text, |o| o.conditions = vec![condition.parse().unwrap()]);
    assert_eq!(
        only(picked("PERMNO=14593").unwrap()).unwrap().y[1],
        wave(14594)
    );
    assert_error(
        picked("permno=1"),
        ErrorKind::NotFound,
        &["\"10107\", \"14593\""],
    );
    let forced = only(read_with(&text, |o| o.date = "none".parse().unwrap()).unwrap()).unwrap();
    assert!(forced.remarks[0].undermines);
}
