//! The plug-in moments and the search against their definitions, and the tests' invariances.

use asym_sim::size::{critical_rank, order_statistic};
use asym_sim::{Local, Mixture, WeakLimit};
use crit_values::{Decisions, Grid, Moments, NullLimit, Options, TestError, Tests, plug_in_kernel};
use garchx_model::{Covariate, Likelihood, Process, Sample, Simulated, Specification, Stream};
use garchx_numeric::mean;
use qml_opt::Statistics;

/// No ARCH, weak ARCH with an effect, a nearly collinear covariate, and an index with leverage.
fn path(case: usize) -> Simulated {
    let mut process = Process::default();
    match case % 4 {
        0 => {}
        1 => (process.arch, process.x) = (0.08, 0.06),
        2 => {
            (process.arch, process.garch, process.covariate) = (
                0.3,
                0.0,
                Covariate::Ar1 {
                    phi: 0.0,
                    kappa: 0.99,
                },
            )
        }
        _ => {
            (process.arch, process.asymmetry, process.garch) = (0.01, 0.14, 0.9);
            process.covariate = Covariate::LogNormal {
                phi: 0.98,
                sigma: 0.06,
                kappa: -0.7,
            };
        }
    }
    process
        .simulate(500, &mut Stream::new(case as u64).generator())
        .unwrap()
}

fn statistics(sample: &Sample, asymmetry: bool) -> Statistics {
    let mut specification = Specification::default();
    specification.asymmetry = asymmetry;
    Statistics::new(&Likelihood::new(sample, specification).unwrap(), 0.99).unwrap()
}

/// Every kind of path under sample moments, paper moments and asymmetry.
fn case(number: usize) -> (Statistics, Options) {
    let mut options = Options::default();
    options.draws = 2500;
    options.alpha = [0.05, 0.01, 0.1, 0.3, 0.499][number % 5];
    options.moments = if number % 3 == 1 {
        Moments::Paper
    } else {
        Moments::Sample
    };
    (
        statistics(&path(number).sample().unwrap(), number % 3 == 2),
        options,
    )
}

fn run(statistics: &Statistics, options: &Options) -> Tests {
    Tests::new(statistics, &NullLimit::new(statistics, options).unwrap())
}

#[test]
fn both_kinds_of_moments_follow_their_definitions() {
    let (path, grid) = (path(2), [0.0, 0.5, 0.9]);
    let fitted = statistics(&path.sample().unwrap(), false);
    let c = fitted.c_dagger;
    let squares = |values: &[f64]| values.iter().map(|v| v * v).collect::<Vec<_>>();
    let (y2, x2) = (squares(&path.y), squares(&path.x));
    let series = |i: usize| {
        let (driver, scale) = if i.is_multiple_of(2) {
            (&y2, mean(&y2[1..]))
        } else {
            (&x2, mean(&x2[..500]))
        };
        (1..=500)
            .map(|t| {
                (0..t)
                    .map(|lag| f64::powi(grid[i / 2], lag as i32) * driver[t - 1 - lag])
                    .sum::<f64>()
                    / scale
            })
            .collect::<Vec<_>>()
    };
    let all: Vec<Vec<f64>> = (0..6).map(series).collect();
    for moments in [Moments::Sample, Moments::Paper] {
        let kernel = plug_in_kernel(fitted.full.model(), &grid, c, moments);
        let is_closed = |i: usize| moments == Moments::Paper && i.is_multiple_of(2);
        let centre = |i: usize| {
            if is_closed(i) {
                1.0 / (1.0 - grid[i / 2])
            } else {
                mean(&all[i])
            }
        };
        for (i, j) in (0..36).map(|k| (k / 6, k % 6)) {
            let product = |a: f64, b: f64| {
                (0..500)
                    .map(|t| (all[i][t] - a) * (all[j][t] - b))
                    .sum::<f64>()
                    / 1000.0
            };
            let curvature = if is_closed(i) && is_closed(j) {
                c / (1.0 - grid[i / 2] * grid[j / 2])
            } else {
                product(0.0, 0.0) - centre(i) * centre(j) / 2.0
            };
            assert!((kernel.covariance[(i, j)] - product(centre(i), centre(j))).abs() < 1e-10);
            assert!((kernel.curvature[(i, j)] - curvature).abs() < 1e-10);
        }
    }
}

#[test]
fn the_grids_are_the_documented_ones() {
    assert_eq!(
        Grid::Default.garch(0.9),
        [0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9]
    );
    assert_eq!(Grid::Default.garch(0.96)[9..], [0.9, 0.93, 0.95, 0.96]);
    assert_eq!(
        (Grid::Default.garch(0.0), Grid::Fine.garch(0.99).len()),
        (vec![0.0], 100)
    );
    // With the origin, the paper's 117 points.
    assert_eq!(Grid::Default.points(0.9, 500, false).len(), 116);
    let largest = Grid::Fine.points(0.99, 30_000, false).last().unwrap().b[0];
    assert!((100.0 / 1.2..100.0).contains(&largest));
}

#[test]
fn the_pruned_search_finds_what_the_plain_one_does() {
    for number in 0..36 {
        let (statistics, mut options) = case(number);
        options.draws = 600;
        let (model, asymmetry) = (statistics.full.model(), number % 3 == 2);
        let kernel = plug_in_kernel(
            model,
            &Grid::Default.garch(0.99),
            statistics.c_dagger,
            options.moments,
        );
        let weak = WeakLimit::new(
            &kernel,
            options.draws,
            options.stream.numbered(0),
            options.execution,
        );
        let points = [
            vec![Local::ORIGIN],
            Grid::Default.points(0.99, 500, asymmetry),
        ]
        .concat();
        let draws: Vec<Vec<f64>> = points
            .iter()
            .map(|local| weak.statistics_plainly(local).lr)
            .collect();
        let rank = critical_rank(options.draws, options.alpha);
        let quantile = draws
            .iter()
            .map(|lr| order_statistic(lr, rank))
            .fold(0.0, f64::max);
        let found = crit_values::largest_quantile(&weak, &points, rank, -1.0)
            .unwrap()
            .0;
        assert!(
            (found - quantile).abs() < 1e-7 * (1.0 + quantile),
            "case {number}"
        );

        // Symmetric cases add only a closed form to the weak limit.
        let (limit, has_arch) = (
            NullLimit::new(&statistics, &options).unwrap(),
            statistics.full.parameters().arch > 0.0,
        );
        if let Some(rho) = if has_arch {
            limit.rho().map(Some)
        } else {
            Some(None)
        }
        .filter(|_| !asymmetry)
        {
            let strong = rho.map(|rho| Mixture { rho });
            let expected =
                quantile.max(strong.map_or(0.0, |law| law.critical_value(options.alpha)));
            assert!((limit.critical_values().lr_lf - expected).abs() < 1e-7 * (1.0 + expected));
            for observed in [0.2, 3.0, 9.0] {
                let count = draws
                    .iter()
                    .map(|lr| lr.iter().filter(|&&lr| lr >= observed).count())
                    .max()
                    .unwrap();
                assert_eq!(
                    limit.lr_lf_p_value(observed),
                    ((count + 1) as f64 / 601.0).max(strong.map_or(0.0, |law| law.tail(observed)))
                );
            }
        }
    }
}

#[test]
fn decisions_critical_values_and_p_values_always_agree() {
    let mut rejections = 0;
    for number in 0..120 {
        let (statistics, options) = case(number);
        let limit = NullLimit::new(&statistics, &options).unwrap();
        let (tests, decisions) = (
            Tests::new(&statistics, &limit),
            Decisions::new(&statistics, &options).unwrap(),
        );
        for test in [tests.lr_lf, tests.lr_dagger, tests.ts, tests.s] {
            assert_eq!(
                (
                    test.statistic > test.critical_value,
                    test.p_value <= options.alpha
                ),
                (test.reject, test.reject),
                "case {number}"
            );
            assert!(test.p_value > 0.0 && test.p_value <= 1.0);
        }
        assert_eq!(
            (decisions.lr_lf, decisions.ts, decisions.s),
            (tests.lr_lf.reject, tests.ts.reject, tests.s.reject)
        );
        assert!(statistics.lr > 0.0 || tests.lr_lf.p_value == 1.0);
        let edge = tests.lr_lf.critical_value;
        assert!(
            limit.lr_lf_p_value(edge) > options.alpha
                && limit.lr_lf_p_value(edge.next_up()) <= options.alpha,
            "case {number}"
        );
        rejections += usize::from(tests.lr_lf.reject);
    }
    assert!((10..110).contains(&rejections));
}

#[test]
fn units_and_threads_change_nothing() {
    for number in 0..24 {
        let ((reference, mut options), path) = (case(number), path(number));
        let expected = run(&reference, &options);
        options.execution.parallel = true;
        assert_eq!(run(&reference, &options), expected);
        for (a, b) in [(1e-8, 1e8), (1e8, 1e-8), (0.013, 7.0), (1e8, 1e8)] {
            let sample = Sample::new(path.y.iter().map(|y| a * y).collect()).unwrap();
            let sample = sample
                .with_covariate(path.x.iter().map(|x| (b * x).powi(2)).collect(), 1)
                .unwrap();
            let found = run(&statistics(&sample, number % 3 == 2), &options);
            for (found, expected) in [
                (found.lr_lf, expected.lr_lf),
                (found.lr_dagger, expected.lr_dagger),
                (found.ts, expected.ts),
                (found.s, expected.s),
            ] {
                assert!(
                    (found.statistic - expected.statistic).abs() < 1e-7
                        && (found.p_value - expected.p_value).abs() < 1e-7,
                    "case {number}"
                );
                assert!(
                    (found.critical_value - expected.critical_value).abs()
                        < 1e-5 * (1.0 + expected.critical_value),
                    "case {number}"
                );
            }
        }
    }
}

#[test]
fn impossible_options_are_refused() {
    let fault = |change: fn(&mut Options)| {
        let mut options = Options::default();
        change(&mut options);
        options.validate(0.99, true).unwrap_err()
    };
    assert_eq!(fault(|o| o.alpha = 0.5), TestError::Alpha(0.5));
    assert_eq!(
        fault(|o| o.draws = 18),
        TestError::TooFewDraws {
            draws: 18,
            needed: 20
        }
    );
    assert!(matches!(
        fault(|o| o.draws = usize::MAX),
        TestError::TooManyDraws { .. }
    ));
    assert_eq!(
        fault(|o| o.moments = Moments::Paper),
        TestError::PaperMomentsWithAsymmetry
    );
    assert_eq!(
        fault(|o| o.grid = Grid::Custom {
            pi: vec![0.5, 0.2],
            b1: vec![1.0]
        }),
        TestError::Grid
    );
    let alone = statistics(&Sample::new(path(0).y).unwrap(), false);
    assert_eq!(
        NullLimit::new(&alone, &Options::default()).unwrap_err(),
        TestError::Covariates(0)
    );
}
