//! The limit laws against brute force, closed forms and independent values.

mod cone;
mod population;
mod strong;
mod weak;

use garchx_model::Generator;
use garchx_numeric::Matrix;
use garchx_numeric::distribution::share_error;

/// A Gram matrix whose variables share a factor of this weight, with random signs.
fn random_gram(size: usize, shared: f64, generator: &mut Generator) -> Matrix {
    let signs: Vec<f64> = (0..size)
        .map(|_| {
            if generator.uniform() < 0.25 {
                -1.0
            } else {
                1.0
            }
        })
        .collect();
    let rows = Matrix::from_fn(size + 3, size, |i, j| {
        if i == 0 {
            shared * signs[j]
        } else {
            generator.normal()
        }
    });
    let mut gram = Matrix::zeros(size, size);
    gram.add_gram(&rows, size + 3, 1.0 / (size as f64 + shared * shared));
    gram
}

/// A share of independent draws is within 4 standard errors of the truth.
fn assert_share(share: f64, draws: usize, truth: f64) {
    assert!(
        (share - truth).abs() < 4.0 * share_error(truth, draws),
        "{share} is not {truth}"
    );
}

fn share_above(values: &[f64], threshold: f64) -> f64 {
    values.iter().filter(|&&value| value > threshold).count() as f64 / values.len() as f64
}
