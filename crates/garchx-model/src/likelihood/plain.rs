//! The textbook recursion for the variance and its derivatives, one observation at a time.

use garchx_numeric::Matrix;

use super::{Curvature, Driver, Evaluation, Likelihood, Order, Scaled, Theta};

/// A value with its first and second derivatives in `mu`.
#[derive(Clone, Copy, Default)]
pub(super) struct InMu {
    pub(super) value: f64,
    slope: f64,
    bend: f64,
}

/// A driver made of the residual `e`.
#[inline]
pub(super) fn own_driver(driver: Driver, e: f64) -> InMu {
    // A weight, not a branch: the sign of a return cannot be predicted.
    let weight = match driver {
        Driver::Up => f64::from(e >= 0.0),
        Driver::Down => f64::from(e < 0.0),
        _ => 1.0,
    };
    InMu {
        value: weight * e * e,
        slope: -2.0 * weight * e,
        bend: 2.0 * weight,
    }
}

/// The same for the first observation. The sample start counts half of its square as a fall.
pub(super) fn first_driver(data: &Scaled, driver: Driver, mu: f64) -> InMu {
    if let Some(y) = data.before {
        return own_driver(driver, y - mu);
    }
    let share = if driver == Driver::Square { 1.0 } else { 0.5 };
    let (sum, squares) = data.y.iter().fold((0.0, 0.0), |(sum, squares), y| {
        (sum + (y - mu), squares + (y - mu) * (y - mu))
    });
    let weight = share / data.y.len() as f64;
    InMu {
        value: weight * squares,
        slope: -2.0 * weight * sum,
        bend: 2.0 * share,
    }
}

/// The variance with its first `ORDER` derivatives.
///
/// The variance is linear in `zeta` and the coefficients, so only the rows of `mu` and `garch` in
/// its matrix of second derivatives are not zero. Each is kept up to the diagonal.
struct Recursion<'a, const ORDER: usize> {
    model: &'a Likelihood,
    theta: &'a Theta,
    variance: f64,
    slope: Vec<f64>,
    mu_row: Vec<f64>,
    garch_row: Vec<f64>,
}

impl<'a, const ORDER: usize> Recursion<'a, ORDER> {
    fn new(model: &'a Likelihood, theta: &'a Theta) -> Self {
        let (mut slope, mut mu_row) = (vec![0.0; theta.len()], Vec::new());
        let mut start = InMu {
            value: theta[0],
            ..InMu::default()
        };
        match model.data.before {
            Some(_) => slope[0] = 1.0,
            None => start = first_driver(&model.data, Driver::Square, theta.mu()),
        }
        if let Some(mu) = theta.mu_index() {
            mu_row = vec![0.0; mu + 1];
            (slope[mu], mu_row[mu]) = (start.slope, start.bend);
        }
        Self {
            model,
            theta,
            variance: start.value,
            slope,
            mu_row,
            garch_row: vec![0.0; theta.len()],
        }
    }

    /// Moves on to observation `t` and returns its residual.
    #[inline(always)]
    fn advance(&mut self, t: usize) -> f64 {
        let (data, theta) = (&*self.model.data, self.theta);
        let (zeta, garch, mu, last) = (theta[0], theta.garch(), theta.mu(), theta.garch_index());
        if ORDER >= 2 {
            for (bend, slope) in self.garch_row.iter_mut().zip(&self.slope) {
                *bend = garch * *bend + slope;
            }
            self.garch_row[0] -= 1.0;
            self.garch_row[last] += self.slope[last];
            self.mu_row.iter_mut().for_each(|bend| *bend *= garch);
        }
        if ORDER >= 1 {
            self.slope.iter_mut().for_each(|slope| *slope *= garch);
            self.slope[0] += 1.0 - garch;
            self.slope[last] += self.variance - zeta;
        }
        let mut impulse = zeta * (1.0 - garch);
        for (j, (&driver, beta)) in self
            .model
            .drivers
            .iter()
            .zip(theta.coefficients())
            .enumerate()
        {
            let input = match driver {
                Driver::Covariate(k) => InMu {
                    value: data.covariates[k][t],
                    ..InMu::default()
                },
                _ if t == 0 => first_driver(data, driver, mu),
                _ => own_driver(driver, data.y[t - 1] - mu),
            };
            impulse += beta * input.value;
            if ORDER >= 1 {
                self.slope[1 + j] += input.value;
                if let Some(index) = theta.mu_index() {
                    self.slope[index] += beta * input.slope;
                    self.mu_row[1 + j] += input.slope;
                    self.mu_row[index] += beta * input.bend;
                }
            }
        }
        self.variance = impulse + garch * self.variance;
        data.y[t] - mu
    }

    /// The gradient of the current observation's `log h + e²/h`.
    #[inline(always)]
    fn score(&self, e: f64, score: &mut [f64]) {
        let inverse = 1.0 / self.variance;
        let weight = (1.0 - e * e * inverse) * inverse;
        score
            .iter_mut()
            .zip(&self.slope)
            .for_each(|(score, slope)| *score = weight * slope);
        if let Some(mu) = self.theta.mu_index() {
            score[mu] -= 2.0 * e * inverse;
        }
    }
}

/// Adds `weight * v v'` to the lower triangle.
#[inline(always)]
fn add_outer(matrix: &mut Matrix, v: &[f64], weight: f64) {
    for (i, left) in v.iter().enumerate() {
        add_scaled(&mut matrix.row_mut(i)[..=i], v, weight * left);
    }
}

#[inline(always)]
fn add_scaled(target: &mut [f64], v: &[f64], weight: f64) {
    target
        .iter_mut()
        .zip(v)
        .for_each(|(entry, v)| *entry += weight * v);
}

pub(super) fn evaluate(
    model: &Likelihood,
    theta: &Theta,
    order: Order,
    kind: Curvature,
) -> Evaluation {
    let size = theta.len();
    let wanted = size - usize::from(order == Order::FixedGarch);
    let (mut value, mut gradient, mut curvature) =
        (0.0, vec![0.0; size], Matrix::zeros(size, size));
    let (mut path, mut score) = (Recursion::<2>::new(model, theta), vec![0.0; size]);
    for t in 0..model.n() {
        let e = path.advance(t);
        let inverse = 1.0 / path.variance;
        let ratio = e * e * inverse;
        value += libm::log(path.variance) + ratio;
        path.score(e, &mut score);
        add_scaled(&mut gradient[..wanted], &score, 1.0);

        // In expectation the ratio is 1 and the residual 0.
        let (ratio, e) = if kind == Curvature::Observed {
            (ratio, e)
        } else {
            (1.0, 0.0)
        };
        let (weight, cross) = ((1.0 - ratio) * inverse, 2.0 * e * inverse * inverse);
        add_outer(
            &mut curvature,
            &path.slope[..wanted],
            (2.0 * ratio - 1.0) * inverse * inverse,
        );
        if order == Order::Full {
            add_scaled(curvature.row_mut(size - 1), &path.garch_row, weight);
        }
        if let Some(mu) = theta.mu_index() {
            add_scaled(curvature.row_mut(mu), &path.mu_row, weight);
            add_scaled(curvature.row_mut(mu), &path.slope[..=mu], cross);
            curvature[(mu, mu)] += 2.0 * inverse;
            for i in mu..wanted {
                curvature[(i, mu)] += cross * path.slope[i];
            }
        }
    }
    curvature.mirror_lower();
    Evaluation {
        value: if value.is_nan() { f64::INFINITY } else { value },
        gradient,
        curvature,
    }
}

pub(super) fn outer_product(model: &Likelihood, theta: &Theta) -> Matrix {
    let (mut path, mut score) = (Recursion::<1>::new(model, theta), vec![0.0; theta.len()]);
    let mut sum = Matrix::zeros(theta.len(), theta.len());
    for t in 0..model.n() {
        let e = path.advance(t);
        path.score(e, &mut score);
        add_outer(&mut sum, &score, 1.0);
    }
    sum.mirror_lower();
    sum
}

pub(super) fn variances(model: &Likelihood, theta: &Theta) -> Vec<f64> {
    let mut path = Recursion::<0>::new(model, theta);
    (0..model.n())
        .map(|t| {
            path.advance(t);
            path.variance
        })
        .collect()
}
