//! The second pass: every observation's terms, summed lane by lane and then over the lanes.

use garchx_numeric::Matrix;
use pulp::{Simd, WithSimd};

use super::Request;
use super::filters::{Filters, Recursion};
use super::precision::Precision;
use super::shape::Shape;
use super::starts::Starts;
use super::sums::{FACTOR_ROWS, Gram, LogSum, pairs};
use super::terms::Terms;
use crate::likelihood::Evaluation;

/// One evaluation. `FULL` takes the derivatives in `garch` too.
pub(super) struct Pass<'a, T: Precision, Z, const FULL: bool> {
    request: Request<'a, T>,
    shape: Z,
}

impl<T: Precision, Z: Shape, const FULL: bool> WithSimd for Pass<'_, T, Z, FULL> {
    type Output = Evaluation;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Evaluation {
        let (request, shape) = (self.request, self.shape);
        let size = Terms::<S, T, Z, FULL>::size(shape);
        let recursion = Recursion::new(simd, shape, request);
        let mut starts = Starts::zeros(shape);
        starts.find::<S, FULL>(&recursion, request);

        let mut logs = LogSum::new();
        let mut ratios = T::Line::default();
        let mut gradient = shape.vector(T::Line::default());
        let mut triangle = shape.triangle(T::Line::default());
        for part in 0..T::parts::<S>() {
            let mut terms = self.sweep(
                &recursion,
                starts.part(&recursion, part),
                part,
                &mut logs,
                &mut ratios,
            );
            for i in 0..size {
                T::store(terms.gradient[i], &mut gradient[i], part);
                for j in 0..size {
                    if j <= i {
                        T::store(*terms.matrix.entry(i, j), &mut triangle[pairs(i) + j], part);
                    }
                }
            }
        }

        let places = request.data.rows * T::LANES;
        let value = logs.total() + T::total(&ratios) + places as f64;
        self.in_order_of_theta(value, &gradient, &triangle, size)
    }
}

impl<'a, T: Precision, Z: Shape, const FULL: bool> Pass<'a, T, Z, FULL> {
    pub(super) fn new(request: Request<'a, T>, shape: Z) -> Self {
        Self { request, shape }
    }

    /// The sums over the lanes of one part, whose filters begin as `filters`.
    #[inline(always)]
    fn sweep<S: Simd>(
        &self,
        recursion: &Recursion<'_, S, T, Z>,
        mut filters: Filters<S, T, Z>,
        part: usize,
        logs: &mut LogSum<T>,
        ratios: &mut T::Line,
    ) -> Terms<S, T, Z, FULL> {
        let (simd, shape, data) = (recursion.simd, self.shape, self.request.data);
        let stride = shape.stride();

        let mut terms = Terms::new(simd, shape, self.request);
        for span in &data.spans {
            let zeta =
                T::splat_of(simd, self.request.theta[0]) + T::load(simd, &span.padding, part);
            let mut first = span.rows.start;
            while first < span.rows.end {
                let end = span.rows.end.min(first + FACTOR_ROWS);
                let mut product = T::splat_of(simd, 1.0);
                for row in data.lines[first * stride..end * stride].chunks_exact(stride) {
                    product = product * terms.add(&filters, zeta, T::load(simd, &row[0], part));
                    recursion.advance::<FULL>(&mut filters, row, part);
                }
                logs.add(simd, part, product.min(T::load(simd, &span.cap, part)));
                // Short sums keep more digits, and so do small ones: each ratio is 1 on average.
                let excess =
                    terms.take_ratios() - T::splat_of(simd, f64::from((end - first) as u32));
                T::store(T::load(simd, ratios, part) + excess, ratios, part);
                recursion.flush(&mut filters);
                first = end;
            }
        }
        terms.matrix.finish();
        terms
    }

    /// Sums the lanes of the first `size` parameters. A general shape has a `mu` even if `Theta` has
    /// not, and then it is left out.
    #[inline(always)]
    fn in_order_of_theta(
        &self,
        value: f64,
        gradient: &Z::Vector<T::Line>,
        triangle: &Z::Triangle<T::Line>,
        size: usize,
    ) -> Evaluation {
        let mut totals = self.shape.triangle(0.0);
        for i in 0..pairs(size) {
            totals[i] = T::total(&triangle[i]);
        }
        let mut gradient_totals = self.shape.vector(0.0);
        for i in 0..size {
            gradient_totals[i] = T::total(&gradient[i]);
        }
        let mu = self.shape.mu();
        let skipped = usize::from(Z::GENERAL && self.request.theta.mu_index().is_none());
        let source = |i: usize| if i >= mu { i + skipped } else { i };
        let count = self.shape.garch() + 1 - skipped;
        Evaluation::new(
            value,
            (0..count).map(|i| gradient_totals[source(i)]).collect(),
            Matrix::from_fn(count, count, |i, j| {
                totals[pairs(source(i.max(j))) + source(i.min(j))]
            }),
        )
    }
}
