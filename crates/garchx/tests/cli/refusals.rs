use garchx::simulate::Stream;
use garchx::{Data, FitOptions, Mean, Report, Start, TestOptions, Transform};

use crate::{CRUDE, Desk};

#[test]
fn bad_calls_exit_with_2() {
    let desk = Desk::new();
    let cases = [
        (
            "test",
            "--direction either --method lr-lf",
            "--method score",
        ),
        ("test", "--y Brent", "--y once"),
        ("test", "--alpha 5", "0.05"),
        ("test", "--alpha NaN", "alpha"),
        ("test", "--draws 5", "at least 20"),
        ("test", "--draws 99999999999", "at most 10000000"),
        ("test", "--pi-max 1", "0.9999"),
        ("test", "--asymmetry --moments paper", "symmetric model"),
        ("test", "--mean constant", "demean"),
        ("test", "--json --latex", "cannot be used with"),
        ("test", "--x-lag 1 --x-lag 2", "once for each --x"),
        ("test", "--x-prices=Gold", "names no --x"),
        ("test", "--report ./crude.csv", "overwritten"),
        ("fit", "--series out --report out", "overwritten"),
        ("fit", "--pi-max -1", "between 0"),
        ("forecast", "--level 0.99", "give 0.01"),
        ("forecast", "--horizon 0", "--horizon"),
        (
            "forecast",
            "--rolling 20 --horizon 2",
            "cannot be used with",
        ),
        ("forecast", "--rolling 20 --refit-every 0", "--refit-every"),
    ];
    for (command, flags, phrase) in cases {
        desk.refuses(&format!("{command} {CRUDE} {flags}"), 2, &[phrase]);
    }
    desk.refuses("simulate --arch 0.9", 2, &["--arch", "explodes"]);
    desk.refuses("simulate --df 1", 2, &["--df"]);
    assert_eq!(desk.read("crude.csv"), desk.text("example"));
}

#[test]
fn bad_data_exit_with_1() {
    let desk = Desk::new();
    desk.write(
        "stray.csv",
        &desk.read("crude.csv").replacen("20.07", "twenty", 1),
    );
    desk.refuses("test absent.csv --y a --x b", 1, &["absent.csv"]);
    desk.refuses(
        "test crude.csv --y Gold --x Brent",
        1,
        &["Gold", "WTI", "Brent"],
    );
    desk.refuses("test crude.csv --y WTI --x Brent", 1, &["--prices"]);
    desk.refuses(
        "test stray.csv --y WTI --x Brent --prices",
        1,
        &["twenty", "line 3"],
    );
    desk.refuses(
        &format!("test {CRUDE} --x-transform none"),
        1,
        &["negative"],
    );
    desk.refuses(&format!("test {CRUDE} --from 2019"), 1, &["30"]);
    desk.refuses(&format!("test {CRUDE} --x-lag 99999999999"), 1, &["lag"]);
    desk.refuses(
        &format!("test {CRUDE} --report absent/r.html"),
        1,
        &["cannot write"],
    );
    desk.refuses(
        &format!("forecast {CRUDE} --rolling 350"),
        1,
        &["lower --rolling"],
    );
}

/// Spikes, long runs of zeros and wild scales give a finite result or an error.
#[test]
fn awkward_series_never_panic_or_print_nan() {
    let (mut generator, mut results) = (Stream::new(11).generator(), 0);
    for case in 0..400_usize {
        let n = 21 + (generator.uniform().powi(2) * 200.0) as usize;
        let mut series = |kind: usize| -> Vec<f64> {
            let value = |t: usize| match (kind % 7, generator.normal()) {
                (0, z) => z * 1e6_f64.powi(i32::from(t == n / 2)),
                (1, z) => z * f64::from(z.abs() > 1.5),
                (2, z) => z * f64::from(t < n / 2),
                (3, z) => z * (t as f64 / 8.0).exp(),
                (4, z) => z / generator.normal(),
                (5, _) => f64::from(t == case % n),
                (_, z) => z * 1e30,
            };
            (0..n).map(value).collect()
        };
        let data = Data::new("y", series(case)).with_covariate(
            "x",
            &series(case / 7),
            Transform::Square,
            case % 3,
        );
        let (mut test, mut fit) = (TestOptions::default(), FitOptions::default());
        test.draws = 99;
        test.asymmetry = case % 2 == 0;
        fit.asymmetry = case % 2 == 0;
        (fit.mean, fit.start) = if case % 5 == 0 {
            (Mean::Constant, Start::Sample)
        } else {
            (Mean::Zero, Start::Zeta)
        };
        for html in [
            garchx::test(&data, &test).map(|test| test.html()),
            garchx::fit(&data, &fit).map(|fit| fit.html()),
        ]
        .into_iter()
        .flatten()
        {
            assert!(
                !html.contains("NaN")
                    && !html
                        .replace("infinite", "")
                        .replace("information", "")
                        .contains("inf"),
                "case {case}: {:?}",
                html.lines()
                    .find(|line| line.contains("NaN") || line.contains("inf"))
            );
            results += 1;
        }
    }
    assert!(results > 600);
}
