//! The parameter vector that the optimiser sees, and its meaning in the user's units.

use std::ops::{Deref, DerefMut};

use smallvec::{SmallVec, smallvec};

use super::{Driver, Likelihood};
use crate::{Mean, Parameters, Start};

/// Parameters in scaled units: `zeta`, one coefficient per driver, `mu` if it is estimated, and
/// `garch` last. It dereferences to that vector.
#[derive(Debug, PartialEq)]
pub struct Theta {
    values: SmallVec<[f64; 6]>,
    drivers: usize,
}

impl Theta {
    /// The drivers' coefficients.
    #[inline]
    pub fn coefficients(&self) -> &[f64] {
        &self.values[1..=self.drivers]
    }

    /// The drivers' coefficients, to write.
    #[inline]
    pub fn coefficients_mut(&mut self) -> &mut [f64] {
        &mut self.values[1..=self.drivers]
    }

    /// The position of `mu`, if it is estimated.
    #[inline]
    pub fn mu_index(&self) -> Option<usize> {
        (self.values.len() == self.drivers + 3).then_some(self.drivers + 1)
    }

    /// The position of `garch`.
    #[inline]
    pub fn garch_index(&self) -> usize {
        self.values.len() - 1
    }

    /// The mean, beyond what was removed from the data.
    #[inline]
    pub fn mu(&self) -> f64 {
        self.mu_index().map_or(0.0, |index| self.values[index])
    }

    /// The coefficient of the last variance.
    #[inline]
    pub fn garch(&self) -> f64 {
        self.values[self.garch_index()]
    }

    /// Whether every driver's coefficient is zero, which leaves `garch` unidentified.
    pub fn is_constant(&self) -> bool {
        self.coefficients()
            .iter()
            .all(|&coefficient| coefficient == 0.0)
    }
}

/// The derived clone goes entry by entry, which a search would notice.
impl Clone for Theta {
    #[inline]
    fn clone(&self) -> Self {
        Self {
            values: SmallVec::from_slice(&self.values),
            drivers: self.drivers,
        }
    }
}

impl Deref for Theta {
    type Target = [f64];

    #[inline]
    fn deref(&self) -> &[f64] {
        &self.values
    }
}

impl DerefMut for Theta {
    #[inline]
    fn deref_mut(&mut self) -> &mut [f64] {
        &mut self.values
    }
}

impl Likelihood {
    /// The point where the variance is constant at the mean squared residual.
    pub fn constant_variance(&self, garch: f64) -> Theta {
        let drivers = self.drivers.len();
        let mut values =
            smallvec![0.0; drivers + 1 + usize::from(self.specification.mean == Mean::Constant)];
        values[0] = 1.0;
        values.push(garch);
        Theta { values, drivers }
    }

    /// The point of this model that gives the same variances as `theta` does in a nested model.
    pub fn embed(&self, nested: &Likelihood, theta: &Theta) -> Theta {
        let mut point = self.constant_variance(theta.garch());
        point[0] = theta[0];
        if let Some(index) = point.mu_index() {
            point[index] = theta.mu();
        }
        for (coefficient, &driver) in point.coefficients_mut().iter_mut().zip(&self.drivers) {
            *coefficient = nested.coefficient(theta, driver).unwrap_or(0.0);
        }
        point
    }

    /// What each entry of [`Theta`] is multiplied by to reach the units of the data.
    pub fn units(&self) -> Theta {
        let variance = self.data.scale * self.data.scale;
        let mut units = self.constant_variance(1.0);
        units[0] = variance;
        if let Some(index) = units.mu_index() {
            units[index] = self.data.scale;
        }
        for (unit, driver) in units.coefficients_mut().iter_mut().zip(&self.drivers) {
            *unit = match driver {
                Driver::Covariate(index) => variance / self.data.covariate_scales[*index],
                _ => 1.0,
            };
        }
        units
    }

    /// A point in the units of the data.
    pub fn parameters(&self, theta: &Theta) -> Parameters {
        let mut scaled = self.units();
        scaled
            .iter_mut()
            .zip(theta.iter())
            .for_each(|(unit, value)| *unit *= value);
        let arch = self.coefficient(theta, Driver::Up).unwrap_or(0.0);
        let down = self
            .coefficient(theta, Driver::Down)
            .filter(|_| self.drivers.contains(&Driver::Down));
        let covariates = self.drivers.iter().zip(scaled.coefficients());
        // Under the sample start `garch` also sets how fast the starting variance fades.
        let has_effect = !theta.is_constant() || self.specification.start == Start::Sample;
        Parameters {
            mu: self.data.centre + scaled.mu(),
            zeta: scaled[0],
            arch,
            asymmetry: down.map(|down| down - arch),
            garch: has_effect.then(|| theta.garch()),
            x: covariates
                .filter(|(driver, _)| matches!(driver, Driver::Covariate(_)))
                .map(|(_, &x)| x)
                .collect(),
        }
    }

    /// A driver's coefficient, where that of the square stands for both of its halves.
    fn coefficient(&self, theta: &Theta, driver: Driver) -> Option<f64> {
        let half = matches!(driver, Driver::Up | Driver::Down);
        let index = self
            .drivers
            .iter()
            .position(|&own| own == driver || (half && own == Driver::Square))?;
        Some(theta.coefficients()[index])
    }
}
