use garchx::{Data, FitOptions, ForecastOptions, Mean, RollingOptions, Start, Transform};

use crate::{CRUDE, Desk, assert_near, has_note, number, simulated};

#[test]
fn variance_paths_agree_with_arch() {
    let forecast =
        Desk::new().json("forecast crude.csv --y WTI --prices --init sample --horizon 3");
    for (step, variance) in [45.777_512, 50.526_289, 54.213_195].into_iter().enumerate() {
        assert_near(&forecast["steps"][step]["variance"], variance, 1e-3);
    }
}

#[test]
fn future_covariates_are_never_assumed_silently() {
    let desk = Desk::new();
    assert!(desk.json(&format!("forecast {CRUDE}"))["future_x"].is_null());
    desk.refuses(
        &format!("forecast {CRUDE} --horizon 2"),
        2,
        &["Brent", "--x-future", "--x-assume"],
    );
    desk.refuses(&format!("forecast {CRUDE} --x-lag 0"), 2, &["lag 0"]);
    assert!(
        desk.prose(&format!("forecast {CRUDE} --horizon 2 --x-assume mean"))
            .contains("Assumed: each transformed covariate is at its sample mean")
    );

    desk.write("future.csv", "date,Brent\n2020-02-15,-3\n2020-03-15,4\n");
    let forecast = desk.json(&format!(
        "forecast {CRUDE} --horizon 3 --x-future future.csv"
    ));
    let (model, steps) = (&forecast["model"], &forecast["steps"]);
    for (step, square) in [(1, 9.0), (2, 16.0)] {
        let persistent = (number(&model["arch"]) + number(&model["garch"]))
            * number(&steps[step - 1]["variance"]);
        assert_near(
            &steps[step]["variance"],
            number(&model["omega"]) + persistent + number(&model["x"][0]) * square,
            1e-9,
        );
    }
    desk.refuses(
        &format!("forecast {CRUDE} --horizon 4 --x-future future.csv"),
        1,
        &["has 2 values", "needs 3"],
    );
    desk.refuses(
        &format!("forecast {CRUDE} --horizon 2 --x-future crude.csv"),
        1,
        &["starts on 1987-05-15"],
    );
    desk.write("far.csv", "Brent\n150\n");
    assert!(has_note(
        &desk.json(&format!("forecast {CRUDE} --horizon 2 --x-future far.csv")),
        "future_x"
    ));
}

#[test]
fn risks_are_those_of_every_combination_of_residuals() {
    let (data, mut model) = (
        Data::new("y", simulated(0.2, 0.0, 200, 5).y),
        FitOptions::default(),
    );
    model.asymmetry = true;
    model.mean = Mean::Demean;
    let (fit, mut options) = (
        garchx::fit(&data, &model).unwrap(),
        ForecastOptions::default(),
    );
    options.horizon = 2;
    options.levels = vec![0.05];
    options.paths = 400_000;
    let (steps, p, z) = (
        garchx::forecast(&fit, &options).unwrap().steps,
        &fit.model.parameters,
        &fit.standardised_residuals,
    );

    let h = steps[0].variance;
    let second = |first: f64| {
        z.iter()
            .map(move |z| 2.0 * p.mu + first + p.next_variance(h, first, &[]).sqrt() * z)
    };
    let all: [Vec<f64>; 2] = [
        z.iter().map(|z| p.mu + h.sqrt() * z).collect(),
        z.iter().flat_map(|z| second(h.sqrt() * z)).collect(),
    ];
    for (mut returns, step) in all.into_iter().zip(&steps) {
        returns.sort_by(f64::total_cmp);
        let (tail, risk) = (&returns[..returns.len() / 20], step.risks[0]);
        assert!(
            (risk.value_at_risk + tail[tail.len() - 1]).abs()
                <= 4.0 * risk.value_at_risk_se + 1e-12
        );
        assert!(
            (risk.expected_shortfall + tail.iter().sum::<f64>() / tail.len() as f64).abs()
                <= 4.0 * risk.expected_shortfall_se + 1e-12
        );
    }
}

#[test]
fn rolling_forecasts_use_no_future_data() {
    let path = simulated(0.1, 0.3, 300, 6);
    for (mean, start, window) in [
        (Mean::Zero, Start::Zeta, None),
        (Mean::Demean, Start::Sample, Some(150)),
        (Mean::Constant, Start::Zeta, Some(150)),
    ] {
        let mut options = RollingOptions::default();
        options.periods = 30;
        options.refit_every = 7;
        options.window = window;
        options.fit.mean = mean;
        options.fit.start = start;
        let forecasts = |spoilt_from: usize| {
            let spoil = |values: &[f64]| {
                values
                    .iter()
                    .enumerate()
                    .map(|(t, v)| if t < spoilt_from { *v } else { 5.0 * v + 1.0 })
                    .collect::<Vec<_>>()
            };
            let data = Data::new("y", spoil(&path.y)).with_covariate(
                "x",
                &spoil(&path.x),
                Transform::Square,
                1,
            );
            garchx::rolling(&data, &options)
                .map(|rolling| [rolling.full, rolling.null])
                .unwrap()
        };
        let clean = forecasts(usize::MAX);
        // The first forecast is of row 271; row 278 is a refit and row 281 is not.
        for spoilt_from in [271, 278, 281] {
            for (clean, spoilt) in clean.iter().zip(forecasts(spoilt_from)) {
                assert_eq!(clean[..=spoilt_from - 271], spoilt[..=spoilt_from - 271]);
                assert_ne!(clean[..], spoilt[..]);
            }
        }
    }
}

#[test]
fn a_rolling_forecast_is_the_forecast_from_the_rows_before_it() {
    let (desk, path) = (Desk::new(), simulated(0.05, 0.5, 1500, 7));
    desk.table("all.csv", &[("y", &path.y), ("x", &path.x)]);
    desk.table("past.csv", &[("y", &path.y[..701]), ("x", &path.x[..701])]);
    let rolling = desk.json("forecast all.csv --y y --x x --rolling 800 --refit-every 100");
    let rows = rolling["forecasts"].as_array().unwrap();
    for (model, flags) in [("full", "--x x"), ("null", "")] {
        assert_near(
            &rows[0][model],
            number(&desk.json(&format!("forecast past.csv --y y {flags}"))["steps"][0]["variance"]),
            1e-9,
        );
        let losses = rows
            .iter()
            .map(|row| number(&row[model]).ln() + number(&row["y"]).powi(2) / number(&row[model]));
        assert_near(&rolling["qlike"][model], losses.sum::<f64>() / 800.0, 1e-12);
    }
    assert!(
        rolling["verdict"]
            .as_str()
            .unwrap()
            .contains("are better with x")
    );
}
