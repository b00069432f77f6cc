//! Steps 4 and 5: the tested covariates' scores, and the statistic.
//!
//! Nothing is projected row by row. With `Q` an orthonormal basis of `W`, the part of a series `f`
//! that is orthogonal to `W` has the inner product `f'g - (Q'f)'(Q'g)` with that of `g`.

use garchx_numeric::simd::Width;
use garchx_numeric::{Matrix, dot};
use qml_opt::Fit;

use crate::cone::cone;
use crate::grid::{Grid, Lanes, POINTS, add_product};
use crate::response::{best_df, response};
use crate::span::{BLOCK, Span};

/// Directions of `W` below this share of the largest eigenvalue are repeats.
const REPEATED: f64 = 1e-10;

/// With less than this share of its squared length outside `W`, a series has only rounding there.
const ROUNDING: f64 = 1e-10;

/// The effect that a test looks for.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    /// Some covariate raises the variance, and none lowers it.
    Raises,
    /// Some covariate lowers it, and none raises it.
    Lowers,
    /// Any effect.
    Either,
}

/// The tested covariates' scores, each about standard normal under the null.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Scores {
    /// Positive where a covariate goes with a higher variance.
    pub z: Vec<f64>,
    /// Their correlation `R`.
    pub correlation: Matrix,
}

impl Scores {
    /// The statistic; `None` if the scores are collinear.
    pub(crate) fn statistic(&self, direction: Direction) -> Option<f64> {
        let value = match direction {
            Direction::Raises => cone(&self.correlation, &self.z),
            Direction::Lowers => {
                let opposite: Vec<f64> = self.z.iter().map(|z| -z).collect();
                cone(&self.correlation, &opposite)
            }
            Direction::Either => dot(
                &self.correlation.positive_inverse()?.times(&self.z),
                &self.z,
            ),
        };
        value.is_finite().then_some(value)
    }
}

/// Where the response's degrees of freedom come from.
pub(crate) enum Tails {
    /// From these residuals.
    Estimated,
    /// From the observed sample; `None` for infinity.
    Given(Option<f64>),
}

/// All that the statistic needs of a null fit.
#[derive(Debug)]
pub(crate) struct Scorer {
    pub(crate) span: Span,
    pub(crate) df: Option<f64>,
    r: Vec<f64>,
    grid: Grid,
    /// `T`, with `Q = W T'`.
    whitener: Matrix,
    /// `Q'r`.
    explained_response: Vec<f64>,
}

/// A covariate's weighted sum `f` of filters, before it is made orthogonal to `W`.
struct Combination {
    /// `f` itself.
    values: Vec<f64>,
    /// `Q'f`.
    explained: Vec<f64>,
}

impl Scorer {
    /// `None` if the fit leaves nothing to explain.
    pub(crate) fn new(fit: &Fit, residuals: &[f64], tails: Tails) -> Option<Self> {
        in_simd(
            #[inline(always)]
            || {
                let (span, v) = Span::new(fit, residuals);
                let df = match tails {
                    Tails::Estimated => best_df(&v),
                    Tails::Given(df) => df,
                };
                let r = response(v, df)?;
                let columns = span.columns();
                let mut gram = Matrix::zeros(columns + 1, columns + 1);
                span.for_each_block(&r, |block, rows| gram.add_gram(block, rows.len(), 1.0));
                let whitener = gram
                    .select(&(0..columns).collect::<Vec<_>>())
                    .whitener(REPEATED)?;
                Some(Self {
                    explained_response: whitener.times(&gram.row(columns)[..columns]),
                    grid: Grid::new(&span, &r, fit.pi_max()),
                    span,
                    df,
                    r,
                    whitener,
                })
            },
        )
    }

    /// The scores of centred covariates; `None` if one of them lies within `W`.
    pub(crate) fn scores(&self, tested: &[Vec<f64>]) -> Option<Scores> {
        let combinations: Vec<Combination> = tested.iter().map(|u| self.combine(u)).collect();
        let inner = |f: &Combination, g: &Combination| {
            dot(&f.values, &g.values) - dot(&f.explained, &g.explained)
        };
        let lengths: Vec<f64> = combinations.iter().map(|f| inner(f, f).sqrt()).collect();
        let score = |(f, length): (&Combination, &f64)| {
            (dot(&f.values, &self.r) - dot(&f.explained, &self.explained_response)) / length
        };
        let z: Vec<f64> = combinations.iter().zip(&lengths).map(score).collect();
        let mut correlation = Matrix::from_fn(z.len(), z.len(), |i, j| {
            if j < i {
                inner(&combinations[i], &combinations[j]) / (lengths[i] * lengths[j])
            } else {
                1.0
            }
        });
        correlation.mirror_lower();
        z.iter()
            .all(|z| z.is_finite())
            .then_some(Scores { z, correlation })
    }

    /// Sums `F(u, pi)` over the grid, each with its weight over its length outside `W`.
    fn combine(&self, u: &[f64]) -> Combination {
        in_simd(
            #[inline(always)]
            || {
                let (explained, squares) = self.project(u);
                let coefficients: Lanes = std::array::from_fn(|i| {
                    let inside: f64 = (0..explained.rows())
                        .map(|k| explained[(k, i)].powi(2))
                        .sum();
                    let outside = squares[i] - inside;
                    if outside > ROUNDING * squares[i] {
                        self.grid.weights[i] / outside.sqrt()
                    } else {
                        0.0
                    }
                });
                let mut filters = [0.0; POINTS];
                let mut values = vec![0.0; u.len()];
                for ((value, &u), &precision) in values.iter_mut().zip(u).zip(&self.span.precisions)
                {
                    *value =
                        weighted_sum(&self.grid.filter(&mut filters, u, precision), &coefficients);
                }
                Combination {
                    values,
                    explained: explained.times(&coefficients),
                }
            },
        )
    }

    /// `Q'F(u, pi)` with a column for each point, and the squared length of each `F(u, pi)`.
    #[inline(always)]
    fn project(&self, u: &[f64]) -> (Matrix, Lanes) {
        let columns = self.span.columns();
        let mut cross = Matrix::zeros(columns + 1, POINTS);
        let mut filtered = Matrix::zeros(BLOCK, POINTS);
        let (mut filters, mut squares) = ([0.0; POINTS], [0.0; POINTS]);
        self.span.for_each_block(
            &self.r,
            #[inline(always)]
            |block, rows| {
                for (row, t) in rows.clone().enumerate() {
                    let f = self
                        .grid
                        .filter(&mut filters, u[t], self.span.precisions[t]);
                    add_product(&mut squares, &f, &f);
                    filtered.row_mut(row).copy_from_slice(&f);
                }
                cross.add_cross(block, &filtered, rows.len());
            },
        );
        let with_span = Matrix::from_fn(columns, POINTS, |j, i| cross[(j, i)]);
        (self.whitener.product(&with_span), squares)
    }
}

/// Runs an `#[inline(always)]` closure at the widest SIMD. The bound makes it an `FnOnce`: any other
/// kind is called through a shim that is compiled for the narrowest.
#[inline(always)]
fn in_simd<T>(kernel: impl FnOnce() -> T) -> T {
    Width::default().run(kernel)
}

/// The inner product of two sets of lanes, added in an order that SIMD can follow.
#[inline(always)]
fn weighted_sum(values: &Lanes, weights: &Lanes) -> f64 {
    let term = |i: usize| values[i] * weights[i];
    let quarter = |i: usize| (term(i) + term(i + 4)) + (term(i + 8) + term(i + 12));
    (quarter(0) + quarter(2)) + (quarter(1) + quarter(3))
}
