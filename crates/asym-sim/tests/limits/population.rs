use asym_sim::{Cone, Constraint, Local, Population};
use garchx_model::Stream;
use garchx_numeric::{Matrix, dot, low_rank_factor, mean, mean_error};

const GRID: [f64; 4] = [0.0, 0.3, 0.6, 0.9];

#[test]
fn the_simulated_kernel_is_centred_on_the_closed_form() {
    let exact = Population::closed_form(&GRID, 0.6, 0.7).kernel();
    let simulated: Vec<_> = (0..40)
        .map(|seed| Population::simulated(&GRID, 0.6, 0.7, 1500, 1500, Stream::new(seed)).kernel())
        .collect();
    for at in (0..8).flat_map(|i| (0..=i).map(move |j| (i, j))) {
        for values in [
            simulated
                .iter()
                .map(|k| k.covariance[at])
                .collect::<Vec<_>>(),
            simulated.iter().map(|k| k.curvature[at]).collect(),
        ] {
            assert!(
                (mean(&values) - exact.curvature[at]).abs() <= 4.5 * mean_error(&values) + 1e-12,
                "{at:?}"
            );
        }
    }
}

#[test]
fn omega_h_and_k_are_the_papers_matrices() {
    let population = Population::closed_form(&GRID, 0.5, 0.0);
    let (omega, x2) = (population.omega(1, 2), 4.0 / 3.0);
    let expected = [
        ((0, 0), 2.0 / (1.0 - 0.18) + 1.0 / 0.28),
        ((0, 1), x2 / 0.28),
        ((0, 2), 1.0 / 0.7),
        ((2, 1), x2 / 0.4),
        ((2, 2), 1.0),
    ];
    assert!(
        expected
            .iter()
            .all(|&(at, value)| (omega[at] - value / 2.0).abs() < 1e-12)
    );
    // The misprinted entry: 1 - π² in its first term, not 1 - π.
    assert!((population.h(2)[(0, 0)] - (2.0 / 0.64 + 1.0 / 0.16) / 2.0).abs() < 1e-12);
    assert_eq!(
        population.k(1, 2),
        Matrix::from_fn(3, 2, |i, j| -omega[(i, j)])
    );
    assert!(
        (population.h(2).concentrated(&[0, 1])[(1, 1)]
            - population.kernel().information(2)[(1, 1)])
            .abs()
            < 1e-12
    );
}

#[test]
fn draws_of_g_have_the_covariance_omega() {
    let population = Population::closed_form(&GRID, 0.5, 0.6);
    let draws = population.scores(50_000, Stream::new(1));
    for (i, j) in (0..12).flat_map(|i| (0..=i).map(move |j| (i, j))) {
        let products: Vec<f64> = draws
            .iter()
            .map(|g| g[(i / 3, i % 3)] * g[(j / 3, j % 3)])
            .collect();
        assert!(
            (mean(&products) - population.omega(i / 3, j / 3)[(i % 3, j % 3)]).abs()
                < 4.5 * mean_error(&products)
        );
    }
}

#[test]
fn the_semi_strong_criterion_is_least_at_the_truth() {
    let grid: Vec<f64> = (0..=18).map(|i| f64::from(i) / 20.0).collect();
    for (phi, kappa) in [(0.5, 0.0), (0.0, 0.9), (0.9, -0.5)] {
        let population = Population::closed_form(&grid, phi, kappa);
        for (truth, direction) in (0..=18).flat_map(|truth| {
            [[1.0, 0.0], [0.0, 1.0], [0.6, 0.8]].map(|direction| (truth, direction))
        }) {
            let eta = |at| population.eta(at, truth, direction).unwrap();
            assert!((0..=18).all(|at| at == truth || eta(at) > eta(truth)));
        }
    }
}

/// The paper's own route: three coordinates with zeta free, and nothing concentrated out.
#[test]
fn the_estimator_has_the_law_of_the_unconcentrated_problem() {
    const DRAWS: usize = 40_000;
    let (population, local) = (
        Population::closed_form(&GRID, 0.5, 0.6),
        Local {
            garch: 1,
            b: vec![1.5, 0.5],
        },
    );
    let factor = low_rank_factor(&Matrix::from_fn(12, 12, |i, j| {
        population.omega(i / 3, j / 3)[(i % 3, j % 3)]
    }));
    let constraints = [
        Constraint::NonNegative,
        Constraint::NonNegative,
        Constraint::Free,
    ];
    let points: Vec<_> = (0..4)
        .map(|at| {
            (
                Cone::new(&population.h(at), &constraints),
                population.k(at, 1).times(&local.b),
            )
        })
        .collect();
    let mut generator = Stream::new(7).generator();
    let direct = (0..DRAWS).map(|_| {
        let g = factor.times(
            &(0..factor.columns())
                .map(|_| generator.normal())
                .collect::<Vec<_>>(),
        );
        let solve = |at: usize| {
            let score: Vec<f64> = (0..3).map(|j| -g[3 * at + j] - points[at].1[j]).collect();
            let l = points[at].0.solution(&score);
            [
                l[0],
                l[1],
                l[2],
                if l[0] + l[1] > 0.0 { GRID[at] } else { 1.0 },
                dot(&l, &score) - 2.0 * score[2] * score[2],
            ]
        };
        (0..4)
            .map(solve)
            .max_by(|a, b| a[4].total_cmp(&b[4]))
            .unwrap()
    });
    let direct: Vec<[f64; 5]> = direct.collect();
    let ours = population.estimates(&local, DRAWS, Stream::new(8));
    let ours: Vec<[f64; 5]> = ours
        .iter()
        .map(|e| {
            [
                e.beta[0],
                e.beta[1],
                e.zeta,
                e.garch.unwrap_or(1.0),
                e.lr_dagger,
            ]
        })
        .collect();
    for (j, power) in (0..5).flat_map(|j| [(j, 1), (j, 2)]) {
        let gaps: Vec<f64> = ours
            .iter()
            .zip(&direct)
            .map(|(a, b)| a[j].powi(power) - b[j].powi(power))
            .collect();
        assert!(
            mean(&gaps).abs() < 4.0 * mean_error(&gaps),
            "coordinate {j}, power {power}"
        );
    }
}
