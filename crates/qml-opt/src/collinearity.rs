//! Finds a covariate that the other drivers and a constant determine.

use garchx_model::{Driver, Likelihood};
use garchx_numeric::{Matrix, dot, mean};

use crate::FitError;

/// The share of a covariate's variance that must be its own.
const OWN_SHARE: f64 = 1e-10;

pub(crate) fn refuse_collinear(model: &Likelihood) -> Result<(), FitError> {
    let drivers = model.drivers();
    let centred = |&driver: &Driver| {
        let mut values = model.driver_values(driver);
        let centre = mean(&values);
        values.iter_mut().for_each(|value| *value -= centre);
        values
    };
    let columns: Vec<Vec<f64>> = drivers.iter().map(centred).collect();
    let mut gram = Matrix::zeros(drivers.len(), drivers.len());
    for (i, j) in (0..drivers.len()).flat_map(|i| (0..=i).map(move |j| (i, j))) {
        gram[(i, j)] = dot(&columns[i], &columns[j]);
    }
    gram.mirror_lower();

    for (i, driver) in drivers.iter().enumerate() {
        let &Driver::Covariate(covariate) = driver else {
            continue;
        };
        let Some(inverse) = gram.select(&(0..i).collect::<Vec<_>>()).positive_inverse() else {
            continue;
        };
        let covariances = &gram.row(i)[..i];
        let weights = inverse.times(covariances);
        if gram[(i, i)] - dot(&weights, covariances) <= OWN_SHARE * gram[(i, i)] {
            let matters = |&j: &usize| weights[j].powi(2) * gram[(j, j)] > 1e-6 * gram[(i, i)];
            return Err(FitError::Collinear {
                covariate,
                with: (0..i).filter(matters).map(|j| drivers[j]).collect(),
            });
        }
    }
    Ok(())
}
