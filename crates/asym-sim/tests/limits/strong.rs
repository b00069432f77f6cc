use asym_sim::size::{Terms, order_statistic, strong_rejection};
use asym_sim::{Mixture, StrongLimit};
use garchx_model::{Covariate, Process, Stream};
use garchx_numeric::{Matrix, mean, mean_error};

use crate::{assert_share, share_above};

const DRAWS: usize = 100_000;
const FAR: f64 = f64::INFINITY;

/// A limit whose estimates of β₂ and π have correlation `rho`, and whose others are not independent.
fn limit(rho: f64) -> StrongLimit {
    let covariance = Matrix::from_fn(4, 4, |i, j| match (i.min(j), i.max(j)) {
        _ if i == j => 1.0,
        (1, 3) => rho,
        _ => 0.1,
    });
    StrongLimit {
        information: covariance.positive_inverse().unwrap(),
        c: 1.7,
    }
}

fn lr(rho: f64, b2: f64, p: f64) -> Vec<f64> {
    limit(rho)
        .draws([FAR, b2], p, DRAWS, &mut Stream::new(9).generator())
        .iter()
        .map(|draw| draw.lr)
        .collect()
}

#[test]
fn on_the_boundary_lr_is_the_mixture() {
    for rho in [0.0, 0.4, 0.9] {
        assert!((limit(rho).mixture().rho - rho).abs() < 1e-12);
        let draws = lr(rho, 0.0, 0.0);
        for value in [0.3, 2.7, 6.0] {
            assert_share(
                share_above(&draws, value),
                DRAWS,
                Mixture { rho }.tail(value),
            );
        }
    }
    assert_share(
        share_above(&lr(0.9, 0.0, FAR), 2.7),
        DRAWS,
        Mixture::INTERIOR.tail(2.7),
    );
}

#[test]
fn the_quantile_moves_with_p_against_the_sign_of_rho() {
    for rho in [0.7, -0.7] {
        let quantiles = [0.0, 0.4, 1.0, FAR].map(|p| order_statistic(&lr(rho, 0.0, p), DRAWS / 20));
        assert!(
            quantiles
                .windows(2)
                .all(|pair| rho * (pair[0] - pair[1]) > 0.0),
            "{quantiles:?}"
        );
    }
}

#[test]
fn under_an_alternative_lr_and_the_estimator_are_shifted_normals() {
    // The estimate of β₂ has variance c, so b₂ = sqrt(c) is one standard deviation.
    let b2 = 1.7_f64.sqrt();
    assert_share(share_above(&lr(0.4, b2, FAR), 1.0), DRAWS, 0.5);
    let draws = limit(0.4).draws([FAR, b2], FAR, DRAWS, &mut Stream::new(10).generator());
    let on_bound = draws.iter().filter(|draw| draw.estimator[1] == -b2).count();
    assert_share(
        on_bound as f64 / DRAWS as f64,
        DRAWS,
        Mixture::INTERIOR.tail(1.0),
    );
    assert!(lr(0.4, FAR, 0.0).iter().all(|lr| lr.is_infinite()));
}

#[test]
fn rho_is_the_independently_computed_one() {
    let mut process = Process::default();
    process.arch = 0.3;
    process.garch = 0.0;
    process.covariate = Covariate::Ar1 {
        phi: 0.0,
        kappa: 0.99,
    };
    let rhos: Vec<f64> = (0..20)
        .map(|seed| {
            StrongLimit::simulated(&process, 10, 10_000, Stream::new(seed))
                .unwrap()
                .mixture()
                .rho
        })
        .collect();
    assert!(
        (mean(&rhos) - 0.394).abs() < 4.0 * mean_error(&rhos) + 0.0005,
        "{}",
        mean(&rhos)
    );
}

#[test]
fn the_closed_forms_are_the_published_ones() {
    assert!((Mixture::INTERIOR.critical_value(0.05) - 1.644_853_627_f64.powi(2)).abs() < 1e-8);
    let [interior, boundary, upper] =
        [-0.5, 0.491, 1.0].map(|rho| strong_rejection(Mixture { rho }, 0.05));
    assert!(
        (interior - 0.05).abs() < 1e-12
            && (boundary - 0.0711).abs() < 5e-5
            && (upper - 0.114_63).abs() < 5e-6
    );
    assert_eq!(
        Terms {
            weak: 0.06,
            boundary,
            interior
        }
        .lower_bound(),
        boundary
    );
}
