use asym_sim::size::{critical_rank, order_statistic, weak_rejection};
use asym_sim::{Execution, Kernel, Local, Mixture, Population, Statistic, WeakLimit};
use garchx_model::{Generator, Stream};
use garchx_numeric::Matrix;
use garchx_numeric::simd::Width;

use crate::{assert_share, random_gram, share_above};

/// Kernels from well conditioned to nearly collinear; every fifth with two drivers is indefinite.
fn kernel(case: usize, generator: &mut Generator) -> Kernel {
    let drivers = 2 + case % 2;
    let covariance = random_gram(
        4 * drivers,
        [0.0, 2.0, 10.0, 300.0, 1e5, 0.0, 4.0][case % 7],
        generator,
    );
    let shrink = if case.is_multiple_of(10) { 0.6 } else { 1.0 };
    let curvature = Matrix::from_fn(4 * drivers, 4 * drivers, |i, j| {
        covariance[(i, j)] * if i == j { shrink } else { 1.0 }
    });
    Kernel {
        drivers,
        covariance,
        curvature,
        c: 1.3,
    }
}

fn points(kernel: &Kernel, largest: f64, generator: &mut Generator) -> Vec<Local> {
    (0..8)
        .map(|i| Local {
            garch: i % 4,
            b: (1..kernel.drivers)
                .map(|_| largest * generator.uniform())
                .collect(),
        })
        .collect()
}

#[test]
fn simd_matches_the_plain_path_at_every_count_and_width() {
    let mut generator = Stream::new(2).generator();
    for count in (0..=64).chain([2047, 2049, 5000]) {
        let kernel = kernel(count, &mut generator);
        let local = &points(&kernel, 4.0, &mut generator)[count % 8];
        let limit = WeakLimit::new(&kernel, count, Stream::new(3), Execution::default());
        let (fast, plain) = (limit.statistics(local), limit.statistics_plainly(local));
        assert_eq!(fast.lr.len(), count);
        for i in 0..count {
            // Nearly collinear drivers lose up to ten digits on either path.
            let tolerance = (1.0 + plain.lr_dagger[i]) * if count % 7 == 4 { 1e-4 } else { 1e-9 };
            assert!(
                (fast.lr[i] - plain.lr[i]).abs() < tolerance
                    && (fast.lr_dagger[i] - plain.lr_dagger[i]).abs() < tolerance,
                "{count}"
            );
        }
        for width in Width::available() {
            assert_eq!(
                WeakLimit::new(
                    &kernel,
                    count,
                    Stream::new(3),
                    Execution {
                        width,
                        parallel: true
                    }
                )
                .statistics(local),
                fast
            );
        }
    }
}

#[test]
fn screening_and_counting_in_f32_lose_no_draw() {
    let (mut generator, mut screened) = (Stream::new(4).generator(), 0);
    for case in 0..420 {
        let kernel = kernel(case, &mut generator);
        let points = points(&kernel, [0.2, 3.0, 60.0][case % 3], &mut generator);
        let limit = WeakLimit::new(&kernel, 700, Stream::new(case as u64), Execution::default());
        let values: Vec<Vec<f64>> = points
            .iter()
            .map(|local| limit.statistics(local).lr)
            .collect();
        // A draw exactly at the threshold, or one bit short of it, is the hardest case for rounding.
        let edge = order_statistic(&values[0], [35, 200][case % 4 / 2]);
        for (threshold, wanted) in [(edge, 0), (edge.next_up(), 1), (edge, 35)] {
            let counts = values
                .iter()
                .map(|lr| lr.iter().filter(|&&lr| lr >= threshold).count());
            let expected: Vec<(usize, usize)> = counts
                .zip(0..)
                .filter(|&(count, _)| count >= wanted)
                .collect();
            assert_eq!(
                limit.exceedances(&points, threshold, wanted),
                expected,
                "case {case}"
            );
            if let Some(fewer) = limit.screened(&points, threshold) {
                assert_eq!(
                    fewer.exceedances(&points, threshold, wanted),
                    expected,
                    "case {case}"
                );
                screened += 1;
            }
        }
    }
    assert!(screened > 300, "only {screened} cases were screened");
}

#[test]
fn a_law_gives_the_quantiles_and_counts_of_the_exact_draws() {
    let mut generator = Stream::new(7).generator();
    for case in 0..140 {
        let kernel = kernel(case, &mut generator);
        // The last drift would overflow `f32`.
        let local = &points(&kernel, [0.2, 3.0, 60.0, 1e20][case % 4], &mut generator)[case % 8];
        let limit = WeakLimit::new(
            &kernel,
            2500,
            Stream::new(case as u64),
            Execution::default(),
        );
        let (law, exact) = (limit.law(local), limit.statistics(local));
        for (statistic, draws) in [
            (Statistic::Lr, exact.lr),
            (Statistic::LrDagger, exact.lr_dagger),
        ] {
            for rank in [0, 1, 125, 2000, 2500, 2501] {
                let quantile = order_statistic(&draws, rank);
                assert_eq!(
                    law.order_statistic(statistic, rank),
                    quantile,
                    "case {case}"
                );
                for value in [quantile, quantile.next_up()] {
                    let count = draws.iter().filter(|&&draw| draw >= value).count();
                    assert_eq!(law.count_reaching(statistic, value), count, "case {case}");
                }
            }
        }
    }
}

/// A kernel on a fine grid, from filters of series that share a persistent level with this `loading`.
fn smooth_kernel(drivers: usize, loading: f64, generator: &mut Generator) -> Kernel {
    const ROWS: usize = 400;
    let size = 60 * drivers;
    let (mut level, mut filters) = (0.0, vec![0.0; size]);
    let mut paths = Matrix::zeros(ROWS, size);
    for t in 0..ROWS {
        level = 0.9 * level + 0.4 * generator.normal();
        let share = |j: usize| if j == 0 { loading.abs() } else { loading };
        let inputs: Vec<f64> = (0..drivers)
            .map(|j| share(j) * level + generator.normal())
            .collect();
        for (i, filter) in filters.iter_mut().enumerate() {
            *filter = inputs[i % drivers] + (i / drivers) as f64 / 62.0 * *filter;
        }
        paths.row_mut(t).copy_from_slice(&filters);
    }
    let mut covariance = Matrix::zeros(size, size);
    covariance.add_gram(&paths, ROWS, 1.0 / ROWS as f64);
    Kernel {
        drivers,
        curvature: covariance.clone(),
        covariance,
        c: 1.0,
    }
}

#[test]
fn on_a_fine_grid_the_pruned_search_equals_a_search_of_every_point() {
    let mut generator = Stream::new(8).generator();
    for case in 0..24 {
        let kernel = smooth_kernel(
            2 + case % 2,
            [0.0, 0.6, 2.0, -0.25][case / 2 % 4],
            &mut generator,
        );
        let sizes = [0.1, 0.5, 1.5, 4.0, 12.0].into_iter();
        let points: Vec<Local> = sizes
            .flat_map(|b| {
                (0..15).map(move |i| Local {
                    garch: 4 * i,
                    b: vec![b],
                })
            })
            .collect();
        let limit = WeakLimit::new(
            &kernel,
            2100,
            Stream::new(case as u64),
            Execution::default(),
        );
        let draws: Vec<_> = points
            .iter()
            .map(|local| limit.statistics(local).lr)
            .collect();
        for rank in [1, 105] {
            let quantiles = Vec::from_iter(draws.iter().map(|lr| order_statistic(lr, rank)));
            let (found, point) = limit.largest_quantile(&points, rank, 0.0).unwrap();
            assert_eq!(
                found,
                quantiles.iter().copied().fold(0.0, f64::max),
                "case {case}"
            );
            assert_eq!(found, quantiles[point]);
            // Alone, a point is lost if any bound on it is too low for a single draw.
            for (local, quantile) in points.iter().zip(quantiles) {
                let alone = std::slice::from_ref(local);
                let count = limit.largest_count(alone, quantile, rank - 1, usize::MAX);
                assert!(count >= rank, "case {case}, {local:?}");
            }
        }
        for observed in [0.0, 0.5, 3.0, 9.0, 200.0] {
            let reaching = |lr: &Vec<f64>| lr.iter().filter(|&&lr| lr >= observed).count();
            assert_eq!(
                Some(limit.largest_count(&points, observed, 0, usize::MAX)),
                draws.iter().map(reaching).max()
            );
        }
    }
}

#[test]
fn one_point_of_the_grid_gives_the_mixture() {
    let information = Matrix::from_fn(2, 2, |i, j| if i == j { 2.0 } else { -1.2 });
    let kernel = Kernel {
        drivers: 2,
        covariance: information.clone(),
        curvature: information,
        c: 1.0,
    };
    let lr = WeakLimit::new(&kernel, 400_000, Stream::new(5), Execution::default())
        .statistics(&Local::ORIGIN)
        .lr;
    for value in [0.5, 2.7, 6.0] {
        assert_share(
            share_above(&lr, value),
            400_000,
            Mixture { rho: 0.6 }.tail(value),
        );
    }
}

#[test]
fn the_papers_points_have_the_independently_computed_values() {
    const DRAWS: usize = 100_000;
    let grid: Vec<f64> = (0..=90).map(|i| f64::from(i) / 100.0).collect();
    let limit = WeakLimit::new(
        &Population::closed_form(&grid, 0.5, 0.0).kernel(),
        DRAWS,
        Stream::new(6),
        Execution::default(),
    );
    let (origin, usual) = (
        limit.statistics(&Local::ORIGIN),
        Mixture::INTERIOR.critical_value(0.05),
    );
    assert_share(share_above(&origin.lr_dagger, 5.94), DRAWS, 0.05);
    assert_share(share_above(&origin.lr, 3.86), DRAWS, 0.05);
    assert_share(weak_rejection(&origin, -1.0, usual), DRAWS, 0.0936);
    assert_share(
        weak_rejection(
            &limit.statistics(&Local {
                garch: 64,
                b: vec![2.5],
            }),
            5.94,
            usual,
        ),
        DRAWS,
        0.0576,
    );
}

#[test]
fn the_critical_rank_is_the_last_whose_p_value_rejects() {
    assert_eq!(
        [
            (10_000, 0.05),
            (19, 0.05),
            (18, 0.05),
            (99, 0.07),
            (99, 0.29)
        ]
        .map(|(n, alpha)| critical_rank(n, alpha)),
        [500, 1, 0, 7, 29]
    );
    assert_eq!(
        [0, 1, 3, 4].map(|rank| order_statistic(&[2.0, 0.0, 5.0], rank)),
        [f64::INFINITY, 5.0, 0.0, f64::INFINITY]
    );
}
