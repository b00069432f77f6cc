//! The likelihood in SIMD, for a known mean, the paper's start and up to [`MAX_DRIVERS`] drivers.
//!
//! The sample is cut into eight segments, one per lane. The filters `A[t] = d[t] + garch A[t-1]`
//! are linear, so a cheap first pass finds the state in which each segment starts, and the second
//! pass runs all segments side by side.

#![allow(
    clippy::needless_range_loop,
    reason = "constant ranges over several arrays unroll"
)]

use garchx_numeric::Matrix;
use garchx_numeric::simd::{LANES, Line, Pack, Width};
use pulp::{Simd, WithSimd};

use super::{Curvature, Evaluation, Likelihood, Order, Theta};
use crate::{Mean, Start};

const MAX_DRIVERS: usize = 4;

/// One logarithm serves a product of variances. This many cannot leave the range of `f64`
/// unless they average above 1e19, where no optimum lies.
const PRODUCT_ROWS: usize = 16;

/// Inputs whose weight has decayed below `exp(-FORGOTTEN)` cannot move a state's last bit.
const FORGOTTEN: f64 = 70.0;

/// The data, as rows of `y²` followed by the drivers.
#[derive(Debug)]
pub(super) struct Segments {
    drivers: usize,
    /// The first `n % 8` observations, in lane 0.
    head: Vec<Line>,
    /// The others, with one segment in each lane.
    body: Vec<Line>,
}

impl Segments {
    pub(super) fn new(model: &Likelihood) -> Option<Self> {
        let (specification, drivers) = (model.specification, model.drivers.len());
        if specification.mean == Mean::Constant
            || specification.start != Start::Zeta
            || drivers > MAX_DRIVERS
        {
            return None;
        }
        let (extra, rows, stride) = (model.n() % LANES, model.n() / LANES, drivers + 1);
        let mut head = vec![Line::default(); extra * stride];
        let mut body = vec![Line::default(); rows * stride];
        let squares = model.data.y.iter().map(|y| y * y).collect();
        let columns =
            std::iter::once(squares).chain(model.drivers.iter().map(|&d| model.driver_values(d)));
        for (j, column) in columns.enumerate() {
            for row in 0..extra {
                head[row * stride + j].0[0] = column[row];
            }
            for row in 0..rows {
                body[row * stride + j] = Line(std::array::from_fn(|lane| {
                    column[extra + lane * rows + row]
                }));
            }
        }
        Some(Self {
            drivers,
            head,
            body,
        })
    }

    pub(super) fn evaluate(
        &self,
        width: Width,
        theta: &Theta,
        order: Order,
        kind: Curvature,
    ) -> Evaluation {
        macro_rules! run {
            ($drivers:literal) => {
                match order {
                    Order::FixedGarch => width.run(Pass::<$drivers, { $drivers + 1 }> {
                        data: self,
                        theta,
                        kind,
                    }),
                    Order::Full => width.run(Pass::<$drivers, { $drivers + 2 }> {
                        data: self,
                        theta,
                        kind,
                    }),
                }
            };
        }
        match self.drivers {
            0 => run!(0),
            1 => run!(1),
            2 => run!(2),
            3 => run!(3),
            _ => run!(4),
        }
    }
}

/// Each driver's filter and its first two derivatives in `garch`.
type Filters<T, const K: usize> = [[T; 3]; K];

/// The sums of each lane.
struct Sums<const SIZE: usize> {
    /// The product of the variances is `mantissa * 2^exponent`.
    mantissa: Line,
    exponent: [i64; LANES],
    ratio: Line,
    gradient: [Line; SIZE],
    curvature: [[Line; SIZE]; SIZE],
}

/// One evaluation for `K` drivers, with derivatives in the first `SIZE` parameters.
struct Pass<'a, const K: usize, const SIZE: usize> {
    data: &'a Segments,
    theta: &'a Theta,
    kind: Curvature,
}

impl<const K: usize, const SIZE: usize> WithSimd for Pass<'_, K, SIZE> {
    type Output = Evaluation;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Evaluation {
        let starts = self.starts(simd);
        let at_rest = [[Line::default(); 3]; K];
        let (mut gradient, mut curvature) = ([0.0; SIZE], [[0.0; SIZE]; SIZE]);
        let (mut ratio, mut mantissa, mut exponent) = (0.0, 1.0, 0);
        let zero = Line::default();
        let mut sums = Sums {
            mantissa: zero,
            exponent: [0; LANES],
            ratio: zero,
            gradient: [zero; SIZE],
            curvature: [[zero; SIZE]; SIZE],
        };
        for (rows, starts, lanes) in [
            (&self.data.head, &at_rest, 1),
            (&self.data.body, &starts, LANES),
        ] {
            for part in 0..lanes.div_ceil(S::F64_LANES) {
                self.sweep(simd, rows, starts, part, &mut sums);
            }
            let total = |line: &Line| line.0[..lanes].iter().sum::<f64>();
            ratio += total(&sums.ratio);
            mantissa *= sums.mantissa.0[..lanes].iter().product::<f64>();
            exponent += sums.exponent[..lanes].iter().sum::<i64>();
            for i in 0..SIZE {
                gradient[i] += total(&sums.gradient[i]);
                for j in 0..=i {
                    curvature[i][j] += total(&sums.curvature[i][j]);
                }
            }
        }
        let gradient = (0..K + 2)
            .map(|i| gradient.get(i).copied().unwrap_or(0.0))
            .collect();
        let curvature = Matrix::from_fn(K + 2, K + 2, |i, j| {
            curvature.get(i.max(j)).map_or(0.0, |row| row[i.min(j)])
        });
        let value = ratio + libm::log(mantissa) + exponent as f64 * std::f64::consts::LN_2;
        Evaluation {
            value: if value.is_nan() { f64::INFINITY } else { value },
            gradient,
            curvature,
        }
    }
}

impl<const K: usize, const SIZE: usize> Pass<'_, K, SIZE> {
    /// Whether `garch`, the last parameter, is among them.
    const FULL: bool = SIZE == K + 2;

    /// Feeds one row to the filters.
    #[inline(always)]
    fn filter<S: Simd>(
        simd: S,
        filters: &mut Filters<Pack<S>, K>,
        garch: Pack<S>,
        row: &[Line],
        part: usize,
    ) {
        for j in 0..K {
            let [level, slope, bend] = filters[j];
            filters[j][0] = garch.mul_add(level, Pack::load(simd, &row[1 + j], part));
            if Self::FULL {
                filters[j][1] = garch.mul_add(slope, level);
                filters[j][2] = garch.mul_add(bend, slope + slope);
            }
        }
    }

    /// The filters at the end of each lane of `rows`, had they started from zero.
    #[inline(always)]
    fn ends<S: Simd>(&self, simd: S, rows: &[Line]) -> Filters<Line, K> {
        let garch = Pack::splat(simd, self.theta.garch());
        let mut ends = [[Line::default(); 3]; K];
        // All parts advance together, so that their latencies overlap.
        let mut filters = [[[Pack::splat(simd, 0.0); 3]; K]; LANES];
        for row in rows.chunks_exact(K + 1) {
            for part in 0..LANES / S::F64_LANES {
                Self::filter(simd, &mut filters[part], garch, row, part);
            }
        }
        for part in 0..LANES / S::F64_LANES {
            for j in 0..K {
                for d in 0..3 {
                    filters[part][j][d].store(&mut ends[j][d], part);
                }
            }
        }
        ends
    }

    /// The filters just before each segment of the body.
    #[inline(always)]
    fn starts<S: Simd>(&self, simd: S) -> Filters<Line, K> {
        let (garch, rows) = (self.theta.garch(), self.data.body.len() / (K + 1));
        let memory = ((FORGOTTEN / -libm::log(garch)) as usize)
            .saturating_add(3)
            .min(rows);
        let head = self.ends(simd, &self.data.head);
        let body = self.ends(simd, &self.data.body[(rows - memory) * (K + 1)..]);
        // What is left of a state after a segment is garch^rows; a segment has two rows or more.
        let (m, power) = (rows as f64, power(garch, rows - 2));
        let decay = [
            power * garch * garch,
            m * power * garch,
            m * (m - 1.0) * power,
        ];
        let mut starts = [[Line::default(); 3]; K];
        for j in 0..K {
            let mut state = [head[j][0].0[0], head[j][1].0[0], head[j][2].0[0]];
            for lane in 0..LANES {
                let left = [
                    decay[0] * state[0],
                    decay[0] * state[1] + decay[1] * state[0],
                    decay[0] * state[2] + 2.0 * decay[1] * state[1] + decay[2] * state[0],
                ];
                for d in 0..if Self::FULL { 3 } else { 1 } {
                    starts[j][d].0[lane] = state[d];
                    state[d] = left[d] + body[j][d].0[lane];
                }
            }
        }
        starts
    }

    /// Writes the sums over `rows` for the lanes of one part.
    #[inline(always)]
    fn sweep<S: Simd>(
        &self,
        simd: S,
        rows: &[Line],
        starts: &Filters<Line, K>,
        part: usize,
        sums: &mut Sums<SIZE>,
    ) {
        let (zero, one) = (Pack::splat(simd, 0.0), Pack::splat(simd, 1.0));
        let (zeta, garch) = (
            Pack::splat(simd, self.theta[0]),
            Pack::splat(simd, self.theta.garch()),
        );
        let observed = f64::from(self.kind == Curvature::Observed);
        let (observed, tilt) = (
            Pack::splat(simd, observed),
            Pack::splat(simd, -2.0 * observed),
        );
        let (mut beta, mut filters) = ([zero; K], [[zero; 3]; K]);
        for j in 0..K {
            beta[j] = Pack::splat(simd, self.theta[1 + j]);
            for d in 0..3 {
                filters[j][d] = Pack::load(simd, &starts[j][d], part);
            }
        }
        let (mut ratios, mut gradient, mut curvature) = (zero, [zero; SIZE], [[zero; SIZE]; SIZE]);
        let lanes = part * S::F64_LANES..(part + 1) * S::F64_LANES;
        sums.exponent[lanes.clone()].fill(0);
        one.store(&mut sums.mantissa, part);

        for block in rows.chunks(PRODUCT_ROWS * (K + 1)) {
            let mut product = Pack::load(simd, &sums.mantissa, part);
            for row in block.chunks_exact(K + 1) {
                Self::filter(simd, &mut filters, garch, row, part);
                // The variance and its derivatives in `garch`, then its gradient.
                let (mut h, mut slope) = ([zeta, zero, zero], [one; SIZE]);
                for j in 0..K {
                    slope[1 + j] = filters[j][0];
                    for d in 0..3 {
                        h[d] = beta[j].mul_add(filters[j][d], h[d]);
                    }
                }
                if Self::FULL {
                    slope[SIZE - 1] = h[1];
                }
                let inverse = one / h[0];
                let ratio = Pack::load(simd, &row[0], part) * inverse;
                let surprise = one - ratio;
                let first = surprise * inverse;
                let second = tilt.mul_add(surprise, one) * inverse * inverse;
                (product, ratios) = (product * h[0], ratios + ratio);
                for i in 0..SIZE {
                    gradient[i] = first.mul_add(slope[i], gradient[i]);
                    let weighted = second * slope[i];
                    for j in 0..i + 1 {
                        curvature[i][j] = weighted.mul_add(slope[j], curvature[i][j]);
                    }
                }
                if Self::FULL {
                    let weight = first * observed;
                    for j in 0..K {
                        curvature[SIZE - 1][1 + j] =
                            weight.mul_add(filters[j][1], curvature[SIZE - 1][1 + j]);
                    }
                    curvature[SIZE - 1][SIZE - 1] =
                        weight.mul_add(h[2], curvature[SIZE - 1][SIZE - 1]);
                }
            }
            product.store(&mut sums.mantissa, part);
            for lane in lanes.clone() {
                sums.exponent[lane] += take_exponent(&mut sums.mantissa.0[lane]);
            }
        }

        ratios.store(&mut sums.ratio, part);
        for i in 0..SIZE {
            gradient[i].store(&mut sums.gradient[i], part);
            for j in 0..i + 1 {
                curvature[i][j].store(&mut sums.curvature[i][j], part);
            }
        }
    }
}

/// Scales a positive number into `[1, 2)` and returns the power of two taken out of it.
#[inline(always)]
fn take_exponent(value: &mut f64) -> i64 {
    if !value.is_finite() {
        return 0;
    }
    let exponent = (value.to_bits() >> 52) as i64 - 1023;
    *value = f64::from_bits((value.to_bits() as i64 - (exponent << 52)) as u64);
    exponent
}

/// `powi`, whose rounding the standard library leaves to the platform.
fn power(mut base: f64, mut exponent: usize) -> f64 {
    let mut result = 1.0;
    while exponent > 0 {
        if exponent % 2 == 1 {
            result *= base;
        }
        (base, exponent) = (base * base, exponent / 2);
    }
    result
}
