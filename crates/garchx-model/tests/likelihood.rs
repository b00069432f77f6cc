//! The likelihood against its definition, finite differences and the plain path.

use garchx_model::{
    Curvature, DataError, Driver, Likelihood, Mean, Order, Process, Sample, Specification, Start,
    Stream, Theta,
};
use garchx_numeric::simd::Width;

fn sample(n: usize, covariates: usize, seed: u64) -> Sample {
    let mut process = Process::default();
    process.arch = 0.1;
    process.garch = 0.7;
    process.x = 0.1;
    let mut generator = Stream::new(seed).generator();
    let y = process
        .simulate(n, &mut generator)
        .unwrap()
        .y
        .iter()
        .map(|y| 0.2 + 3.0 * y)
        .collect();
    (0..covariates).fold(Sample::new(y).unwrap(), |sample, j| {
        let values = (0..=n).map(|_| 50.0 * generator.normal().powi(2)).collect();
        sample.with_covariate(values, [1, 0][j % 2]).unwrap()
    })
}

fn specifications() -> impl Iterator<Item = Specification> {
    (0..12).map(|i| {
        let mut specification = Specification::default();
        specification.asymmetry = i % 2 == 1;
        specification.start = [Start::Zeta, Start::Sample][i / 2 % 2];
        specification.mean = [Mean::Zero, Mean::Demean, Mean::Constant][i / 4];
        specification
    })
}

fn point(model: &Likelihood, garch: f64) -> Theta {
    let mut theta = model.constant_variance(garch);
    for i in 0..theta.garch_index() {
        theta[i] = 0.3 / (1.0 + i as f64);
    }
    theta
}

fn assert_close(found: f64, expected: f64, tolerance: f64) {
    assert!(
        (found - expected).abs() <= tolerance * (1.0 + expected.abs()),
        "{found} is not {expected}"
    );
}

#[test]
fn variances_are_the_papers_sums_of_the_past() {
    let data = sample(60, 2, 1);
    let model = Likelihood::new(&data, Specification::default()).unwrap();
    let theta = point(&model, 0.8);
    let (p, y, x): (_, _, Vec<_>) = (
        model.parameters(&theta),
        data.y(),
        data.covariates().collect(),
    );
    let mut log_likelihood = 0.0;
    for (t, found) in (1..=60).zip(model.variances(&theta)) {
        let shock =
            |s: usize| p.arch * y[s - 1].powi(2) + p.x[0] * x[0].0[s - 1] + p.x[1] * x[1].0[s];
        let h = p.zeta
            + (1..=t)
                .map(|s| 0.8_f64.powi((t - s) as i32) * shock(s))
                .sum::<f64>();
        assert_close(found, h, 1e-13);
        log_likelihood -= ((std::f64::consts::TAU * h).ln() + y[t] * y[t] / h) / 2.0;
    }
    let value = model
        .evaluate(&theta, Order::Full, Curvature::Observed)
        .value;
    assert_close(model.log_likelihood(value), log_likelihood, 1e-13);
}

#[test]
fn every_specification_follows_the_recursion_in_the_users_units() {
    let data = sample(50, 1, 2);
    let (y, (u, _)) = (data.y(), data.covariates().next().unwrap());
    for specification in specifications() {
        let model = Likelihood::new(&data, specification).unwrap();
        let theta = point(&model, 0.6);
        let (p, variances, first) = (
            model.parameters(&theta),
            model.variances(&theta),
            y.len() - model.n(),
        );
        let start = if specification.start == Start::Zeta {
            p.next_variance(p.zeta, y[0] - p.mu, &[u[0]])
        } else {
            let square = y.iter().map(|y| (y - p.mu).powi(2)).sum::<f64>() / 51.0;
            p.omega() + p.persistence() * square + p.x[0] * u[..50].iter().sum::<f64>() / 50.0
        };
        assert_eq!(first, usize::from(specification.start == Start::Zeta));
        assert_close(variances[0], start, 1e-13);
        for (t, pair) in (first..).zip(variances.windows(2)) {
            assert_close(
                pair[1],
                p.next_variance(pair[0], y[t] - p.mu, &[u[t]]),
                1e-13,
            );
        }
    }
}

#[test]
fn derivatives_match_finite_differences() {
    for (specification, covariates) in specifications().flat_map(|s| [(s, 0), (s, 2), (s, 5)]) {
        let model = Likelihood::new(&sample(83, covariates, 3), specification).unwrap();
        let theta = point(&model, 0.85);
        let exact = model.evaluate(&theta, Order::Full, Curvature::Observed);
        for i in 0..theta.len() {
            let [up, down] = [1e-6, -1e-6].map(|step| {
                let mut moved = theta.clone();
                moved[i] += step;
                model.evaluate(&moved, Order::Full, Curvature::Observed)
            });
            assert_close(exact.gradient[i], (up.value - down.value) / 2e-6, 1e-6);
            for j in 0..theta.len() {
                assert_close(
                    exact.curvature[(i, j)],
                    (up.gradient[j] - down.gradient[j]) / 2e-6,
                    1e-5,
                );
            }
        }
    }
}

#[test]
fn the_outer_product_sums_each_observations_numerical_score() {
    for specification in specifications() {
        let model = Likelihood::new(&sample(40, 1, 4), specification).unwrap();
        let theta = point(&model, 0.5);
        let scores = |i: usize| {
            let [up, down] = [1e-6, -1e-6].map(|step| {
                let mut moved = theta.clone();
                moved[i] += step;
                model
                    .variances(&moved)
                    .iter()
                    .zip(model.standardised_residuals(&moved))
                    .map(|(h, z)| h.ln() + z * z)
                    .collect::<Vec<_>>()
            });
            up.iter()
                .zip(down)
                .map(|(up, down)| (up - down) / 2e-6)
                .collect::<Vec<_>>()
        };
        let exact = model.outer_product(&theta);
        for (i, j) in (0..theta.len()).flat_map(|i| (0..=i).map(move |j| (i, j))) {
            assert_close(
                exact[(j, i)],
                garchx_numeric::dot(&scores(i), &scores(j)),
                1e-6,
            );
        }
    }
}

#[test]
fn the_fast_path_matches_the_plain_one_at_every_length_and_width() {
    let lengths = (20..=84).chain([1000, 5003]);
    for (n, specification) in lengths.flat_map(|n| specifications().map(move |one| (n, one))) {
        let full = Likelihood::new(&sample(n, 7, n as u64), specification).unwrap();
        let count = if n < 1000 { n % 9 } else { 3 };
        let model = full.over(full.drivers()[..count].to_vec());
        for (i, garch) in (0..16).map(|i| (i, [0.0, 0.1, 0.9, 0.9999][i / 4])) {
            let (order, kind) = (
                [Order::Full, Order::FixedGarch][i % 2],
                [Curvature::Observed, Curvature::Expected][i / 2 % 2],
            );
            let theta = point(&model, garch);
            let (fast, plain) = (
                model.evaluate(&theta, order, kind),
                model.evaluate_plainly(&theta, order, kind),
            );
            assert_close(fast.value, plain.value, 1e-12);
            for i in 0..theta.len() {
                assert_close(fast.gradient[i], plain.gradient[i], 1e-9);
                (0..theta.len()).for_each(|j| {
                    assert_close(fast.curvature[(i, j)], plain.curvature[(i, j)], 1e-9)
                });
            }
            for width in Width::available() {
                assert_eq!(
                    model.clone().at_width(width).evaluate(&theta, order, kind),
                    fast
                );
            }
        }
    }
}

#[test]
fn the_rough_path_has_five_digits_and_the_same_bits_at_every_width() {
    let cases = [(203, 0), (500, 1), (1001, 6), (100_000, 1)];
    for ((n, covariates), specification) in cases
        .into_iter()
        .flat_map(|case| specifications().map(move |one| (case, one)))
    {
        let model = Likelihood::new(&sample(n, covariates, 7), specification).unwrap();
        for (garch, kind) in [(0.0, Curvature::Observed), (0.9, Curvature::Expected)] {
            let theta = point(&model, garch);
            let rough = model.evaluate_roughly(&theta, kind);
            let exact = model.evaluate(&theta, Order::FixedGarch, kind);
            assert_ne!(rough, exact);
            let error = (rough.value - exact.value).abs();
            assert!(error < 1e-3 + 1e-6 * n as f64, "{error} at n = {n}");
            for i in 0..theta.len() {
                let scale = |i: usize| exact.curvature[(i, i)].abs().sqrt();
                let error = (rough.gradient[i] - exact.gradient[i]).abs();
                assert!(error <= 1e-5 * scale(i) * (n as f64).sqrt());
                for j in 0..=i {
                    let error = (rough.curvature[(i, j)] - exact.curvature[(i, j)]).abs();
                    assert!(error <= 1e-5 * scale(i) * scale(j));
                }
            }
            for width in Width::available().into_iter().filter(|_| n < 2000) {
                assert_eq!(
                    model.clone().at_width(width).evaluate_roughly(&theta, kind),
                    rough
                );
            }
        }
    }
}

#[test]
fn beyond_the_range_of_f32_the_rough_path_is_the_exact_one() {
    let model = Likelihood::new(&sample(1000, 1, 8), Specification::default()).unwrap();
    for zeta in [1e-8, 1e-3, 1e3, 1e12] {
        let mut theta = model.constant_variance(0.5);
        theta[0] = zeta;
        assert_eq!(
            model.evaluate_roughly(&theta, Curvature::Observed),
            model.evaluate(&theta, Order::FixedGarch, Curvature::Observed)
        );
    }
}

#[test]
fn the_order_of_the_drivers_changes_nothing() {
    for specification in specifications() {
        let full = Likelihood::new(&sample(70, 1, 5), specification).unwrap();
        let [usual, reversed] = [
            [Driver::Down, Driver::Covariate(0)],
            [Driver::Covariate(0), Driver::Down],
        ]
        .map(|drivers| full.over(drivers.to_vec()));
        let theta = point(&usual, 0.7);
        let same = reversed.embed(&usual, &theta);
        let value = |model: &Likelihood, theta| {
            model
                .evaluate(theta, Order::Full, Curvature::Observed)
                .value
        };
        assert_close(value(&reversed, &same), value(&usual, &theta), 1e-12);
        let last = theta.garch_index();
        assert_close(
            reversed.outer_product(&same)[(last, 2)],
            usual.outer_product(&theta)[(last, 1)],
            1e-10,
        );
    }
}

#[test]
fn an_overflowing_variance_has_an_infinite_objective() {
    let model = Likelihood::new(&sample(300, 1, 6), Specification::default()).unwrap();
    let mut theta = point(&model, 0.5);
    theta[1] = f64::MAX;
    let evaluation = model.evaluate(&theta, Order::FixedGarch, Curvature::Observed);
    assert_eq!(evaluation.value, f64::INFINITY);
}

#[test]
fn unusable_data_are_refused() {
    let varied = || (0..40).map(|i| f64::from(i % 7) - 3.0).collect::<Vec<_>>();
    let with = |u: Vec<f64>, lag| Sample::new(varied()).unwrap().with_covariate(u, lag);
    let fault = |sample: Sample| Likelihood::new(&sample, Specification::default()).unwrap_err();
    assert!(matches!(
        Sample::new(vec![1.0, f64::NAN]),
        Err(DataError::Response { row: 1, .. })
    ));
    assert!(matches!(
        with(varied(), 1),
        Err(DataError::Covariate { row: 0, .. })
    ));
    assert!(matches!(
        with(vec![1.0], 1),
        Err(DataError::Length { found: 1, .. })
    ));
    assert_eq!(
        fault(with(vec![2.0; 40], 1).unwrap()),
        DataError::ConstantCovariate { covariate: 0 }
    );
    assert_eq!(
        fault(with(vec![0.0; 40], 1).unwrap()),
        DataError::ConstantCovariate { covariate: 0 }
    );
    assert_eq!(
        fault(with(vec![2.0; 40], usize::MAX).unwrap()),
        DataError::TooShort { found: 0 }
    );
    assert_eq!(
        fault(Sample::new([1.0, -1.0].repeat(20)).unwrap()),
        DataError::ConstantResponse
    );
    assert_eq!(
        fault(Sample::new(vec![0.0; 40]).unwrap()),
        DataError::ConstantResponse
    );
    let positive = Sample::new(varied().iter().map(|y| y.abs()).collect()).unwrap();
    assert!(matches!(
        Likelihood::new(&positive, specifications().nth(1).unwrap()),
        Err(DataError::OneSided { .. })
    ));
}
