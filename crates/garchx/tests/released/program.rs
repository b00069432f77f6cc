//! A program written against version 0.1.0. Never edit it: it must compile and run as it is.

use std::error::Error as StdError;

use garchx::read::{DateColumn, DateOrder, Decimal, Delimiter, Encoding, Period, Role};
use garchx::simulate::{
    self, Generator, Innovations, Process, ProcessError, Simulated, Stream, VarianceBreak,
};
use garchx::{
    AlignOptions, Column, Covariance, Covariate, Data, Diagnostic, Error, ErrorKind, Fit,
    FitOptions, Forecast, ForecastOptions, FutureX, Grid, LeastFavourable, Mean, Model, Moments,
    Note, Outcome, Parameters, ReadOptions, Report, Response, Risk, Rolling, RollingOptions,
    Screen, ScreenRow, Screened, StandardError, StandardErrors, Start, Step, Table, Test,
    TestOptions, Transform,
};

const CRUDE: &str = include_str!("../../data/crude.csv");

/// Lines of a name and its numbers.
#[derive(Default)]
struct Lines(String);

impl Lines {
    fn add(&mut self, name: &str, values: impl IntoIterator<Item = f64>) {
        let values: String = values
            .into_iter()
            .map(|value| format!(" {value:e}"))
            .collect();
        self.0 += &format!("{name}{values}\n");
    }

    fn model(&mut self, name: &str, model: &Model) {
        let p: &Parameters = &model.parameters;
        let own = [
            p.mu,
            p.zeta,
            p.omega(),
            p.arch,
            p.persistence(),
            model.log_likelihood,
        ];
        self.add(
            name,
            own.into_iter()
                .chain(p.asymmetry)
                .chain(p.garch)
                .chain(p.x.clone()),
        );
    }
}

fn shareable<T: Send + Sync + std::fmt::Debug>(_: &T) {}

fn reportable(report: &impl Report, notes: &[Note]) {
    let pages = [
        report.verdict(),
        report.text(false),
        report.json(),
        report.latex(),
        report.html(),
    ];
    assert!(pages.iter().all(|page| !page.is_empty()));
    assert!(
        notes
            .iter()
            .all(|note| !note.code.is_empty() && !note.text.is_empty())
    );
}

fn read() -> Result<Data, Box<dyn StdError>> {
    let mut options = ReadOptions::default();
    options.role = Role::Main;
    options.sheet = None;
    options.date = DateColumn::Detect;
    options.date_order = Some(DateOrder::Ymd);
    options.decimal = Some(Decimal::Point);
    options.delimiter = Some(Delimiter::Comma);
    options.encoding = Some("utf-8".parse::<Encoding>()?);
    options.header_row = Some(1);
    options.na = vec!["-99".to_owned()];
    let table = Table::from_reader(CRUDE.as_bytes(), "crude.csv", &options)?;
    let column: Column<'_> = table.column("WTI")?;
    assert!(
        column.is_numeric() && column.name() == "WTI" && column.position() <= table.columns().len()
    );
    assert!(
        table.date_column().is_some() && table.name() == "crude.csv" && table.notes().len() < 10
    );
    assert_eq!(column.series()?.values.len(), column.series()?.labels.len());

    let mut align = AlignOptions::default();
    align.from = Some("1988".parse::<Period>()?);
    align.to = None;
    let x = Covariate::new(table.column("Brent")?)
        .prices(true)
        .transform(Transform::Square)
        .lag(1);
    Ok(Data::align(
        Response::new(column).prices(true),
        &[x],
        &align,
    )?)
}

fn tests(data: &Data, lines: &mut Lines) -> Result<(), Error> {
    let mut options = TestOptions::default();
    options.alpha = 0.05;
    options.draws = 2_000;
    options.seed = 7;
    options.pi_max = 0.9;
    options.moments = Moments::Sample;
    options.grid = Grid::Default;
    options.asymmetry = false;
    options.mean = Mean::Demean;
    options.validate()?;
    let test: Test<'_> = garchx::test(data, &options)?.with_command("garchx test".to_owned());
    let _: &LeastFavourable = &test.least_favourable;
    let outcomes: [Option<Outcome>; 4] = [Some(test.lr_lf), Some(test.s), test.ts, test.lr_dagger];
    lines.add(
        "test.statistics",
        outcomes
            .iter()
            .flatten()
            .map(|outcome| outcome.statistic)
            .chain(test.rho),
    );
    let Outcome {
        critical_value,
        p_value,
        p_value_se,
        reject,
        ..
    } = test.s;
    lines.add(
        "test.s",
        [
            critical_value,
            p_value,
            p_value_se,
            f64::from(reject),
            test.n as f64,
        ],
    );
    lines.model("test.full", &test.full);
    lines.model("test.null", &test.null);
    reportable(&test, &test.notes);

    let pairs = [("WTI".to_owned(), "Brent".to_owned())];
    let screen: Screen = garchx::screen(&pairs, |_| Ok(data.clone()), &options)?;
    let ScreenRow { y, x, result, .. } = screen.rows[0].clone();
    let Screened {
        n,
        lr,
        p_value,
        p_value_se,
        draws,
        p_holm,
        reject,
        flags,
        ..
    } = result?;
    assert!(
        (y, x) == pairs[0]
            && p_holm >= p_value
            && p_value_se >= 0.0
            && draws > 0
            && flags.len() < 20
    );
    lines.add("screen", [n as f64, lr, f64::from(reject)]);
    reportable(&screen, &screen.notes);
    Ok(())
}

fn fits(data: &Data, lines: &mut Lines) -> Result<(), Box<dyn StdError>> {
    for (name, asymmetry, mean, start, covariance) in [
        (
            "plain",
            false,
            Mean::Zero,
            Start::Zeta,
            Covariance::Sandwich,
        ),
        (
            "demeaned",
            false,
            Mean::Demean,
            Start::Sample,
            Covariance::OuterProduct,
        ),
        (
            "gjr",
            true,
            Mean::Constant,
            Start::Sample,
            Covariance::Hessian,
        ),
    ] {
        let mut options = FitOptions::default();
        options.asymmetry = asymmetry;
        options.mean = mean;
        options.start = start;
        options.pi_max = 0.95;
        options.covariance = covariance;
        let fit: Fit<'_> = garchx::fit(data, &options)?;
        shareable(&fit.clone());
        reportable(&fit, &fit.notes);
        fit.write_series(Vec::new())?;
        lines.model(&format!("{name}.model"), &fit.model);
        let StandardErrors {
            mu,
            omega,
            zeta,
            arch,
            asymmetry,
            garch,
            x,
            ..
        } = fit.standard_errors.clone();
        lines.add(
            &format!("{name}.se"),
            [mu, omega, zeta, arch, asymmetry, garch, x[0]]
                .into_iter()
                .filter_map(StandardError::value),
        );
        let counts = [fit.n, fit.parameter_count()].map(|count| count as f64);
        lines.add(
            &format!("{name}.criteria"),
            [fit.aic(), fit.bic()]
                .into_iter()
                .chain(counts)
                .chain(fit.half_life()),
        );
        let next = fit.model.parameters.next_variance(50.0, -3.0, &[4.0]);
        lines.add(
            &format!("{name}.series"),
            [fit.variances[9], fit.standardised_residuals[9], next],
        );
        let diagnostics: [Diagnostic; 3] = [fit.ljung_box, fit.ljung_box_squares, fit.arch_lm];
        lines.add(
            &format!("{name}.diagnostics"),
            diagnostics
                .iter()
                .flat_map(|test| [test.lags as f64, test.statistic, test.p_value]),
        );
        forecasts(name, &fit, data, lines)?;

        let mut evaluation = RollingOptions::default();
        evaluation.periods = 40;
        evaluation.refit_every = 15;
        evaluation.window = Some(200);
        evaluation.fit = options;
        let rolling: Rolling<'_> = garchx::rolling(data, &evaluation)?;
        reportable(&rolling.clone(), &rolling.notes);
        let scores = [
            rolling.qlike_full,
            rolling.qlike_null,
            rolling.difference_se,
            rolling.failed_fits as f64,
        ];
        lines.add(
            &format!("{name}.rolling"),
            scores
                .into_iter()
                .chain([rolling.full[39], rolling.null[39]]),
        );
    }
    Ok(())
}

fn forecasts(
    name: &str,
    fit: &Fit<'_>,
    data: &Data,
    lines: &mut Lines,
) -> Result<(), Box<dyn StdError>> {
    let table = Table::from_reader(
        &b"Brent\n3\n-4\n"[..],
        "future.csv",
        &ReadOptions::default(),
    )?;
    let given = FutureX::from_table(&table, data)?;
    assert_eq!(given, FutureX::Paths(vec![vec![3.0, -4.0]]));
    for future in [FutureX::Last, FutureX::Mean, FutureX::Zero, given] {
        let mut options = ForecastOptions::default();
        options.horizon = 3;
        options.levels = vec![0.025];
        options.paths = 1_000;
        options.seed = 3;
        options.future_x = Some(future);
        let forecast: Forecast<'_> = garchx::forecast(fit, &options)?;
        reportable(&forecast.clone(), &forecast.notes);
        let Risk {
            level,
            value_at_risk,
            value_at_risk_se,
            expected_shortfall,
            expected_shortfall_se,
            ..
        } = forecast.steps[0].risks[0];
        // GJR's later steps assumed symmetric shocks, which was wrong.
        let kept = if fit.model.parameters.asymmetry.is_some() {
            1
        } else {
            3
        };
        let steps = forecast.steps[..kept]
            .iter()
            .flat_map(|step: &Step| [step.variance, step.x[0]]);
        lines.add(
            &format!("{name}.forecast"),
            steps.chain([
                level,
                value_at_risk,
                value_at_risk_se,
                expected_shortfall,
                expected_shortfall_se,
            ]),
        );
    }
    Ok(())
}

fn simulations(lines: &mut Lines) -> Result<(), Box<dyn StdError>> {
    let mut process = Process::default();
    process.zeta = 2.0;
    process.arch = 0.1;
    process.asymmetry = 0.05;
    process.garch = 0.6;
    process.x = 0.3;
    process.covariate = simulate::Covariate::Ar1 {
        phi: 0.5,
        kappa: -0.2,
    };
    process.innovations = Innovations::StudentT { df: 8.0 };
    process.variance_break = Some(VarianceBreak {
        at: 0.5,
        factor: 1.5,
    });
    process.burn_in = 50;
    let mut generator: Generator = Stream::new(1).named("frozen").numbered(2).generator();
    let path: Simulated = process.simulate(300, &mut generator)?;
    lines.add(
        "simulated",
        [
            path.y[300],
            path.x[300],
            path.variance[300],
            generator.normal(),
            generator.uniform(),
        ],
    );
    process.garch = 1.0;
    let ProcessError {
        field, requirement, ..
    } = process.validate().unwrap_err();
    assert!(field == "garch" && !requirement.is_empty());

    let data = Data::new("y", path.y).with_covariate("x", &path.x, Transform::Abs, 2);
    assert!(data.covariate_names().eq(["x"]) && data.returns().len() == 301);
    lines.model("memory", &garchx::fit(&data, &FitOptions::default())?.model);
    let short = Data::new("y", vec![1.0, -2.0]);
    assert_eq!(
        garchx::fit(&short, &FitOptions::default())
            .unwrap_err()
            .kind(),
        ErrorKind::Data
    );
    assert_eq!(Error::new(ErrorKind::Options, "text").to_string(), "text");
    Ok(())
}

pub(crate) fn run() -> Result<String, Box<dyn StdError>> {
    let (data, mut lines) = (read()?, Lines::default());
    tests(&data, &mut lines)?;
    fits(&data, &mut lines)?;
    simulations(&mut lines)?;
    Ok(lines.0)
}
