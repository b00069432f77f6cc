//! Sums over observations, kept lane by lane so that every SIMD width gives the same bits.

use garchx_numeric::simd::Pack;
use pulp::Simd;

use super::precision::Precision;

/// The most variances in one factor of a [`LogSum`]. This many cannot leave the range of `f64`
/// unless they average above 1e19, where no optimum lies.
pub(super) const FACTOR_ROWS: usize = 16;

/// A sum of logarithms, kept as the product `mantissa * 2^exponent` so that one logarithm serves all.
pub(super) struct LogSum<T: Precision> {
    mantissa: T::Line,
    exponent: T::Line,
}

impl<T: Precision> LogSum<T> {
    #[inline(always)]
    pub(super) fn new() -> Self {
        let mut mantissa = T::Line::default();
        T::lanes_mut(&mut mantissa).fill(T::rounded(1.0));
        Self {
            mantissa,
            exponent: T::Line::default(),
        }
    }

    /// Adds the logarithm of a positive `factor` to the lanes of one part.
    #[inline(always)]
    pub(super) fn add<S: Simd>(&mut self, simd: S, part: usize, factor: Pack<S, T>) {
        let product = T::load(simd, &self.mantissa, part) * factor;
        let (mut mantissa, mut exponent) = (T::Line::default(), T::Line::default());
        T::store(product, &mut mantissa, 0);
        for lane in 0..Pack::<S, T>::LANES {
            let parts = T::lanes(&mantissa)[lane].split();
            T::lanes_mut(&mut mantissa)[lane] = parts.0;
            T::lanes_mut(&mut exponent)[lane] = parts.1;
        }
        T::store(T::load(simd, &mantissa, 0), &mut self.mantissa, part);

        // This is infinite if the product has overflowed or underflowed, and zero times it is NaN.
        let extremes = product + T::splat_of(simd, 4.0) / product;
        let sum = T::load(simd, &self.exponent, part) + T::load(simd, &exponent, 0);
        let sum = extremes.mul_add(T::splat_of(simd, 0.0), sum);
        T::store(sum, &mut self.exponent, part);
    }

    /// The sum over all lanes.
    #[inline(always)]
    pub(super) fn total(&self) -> f64 {
        let mantissa = T::reduce(&self.mantissa, |a, b| a * b);
        libm::log(mantissa) + T::total(&self.exponent) * std::f64::consts::LN_2
    }
}

/// The number of entries in the first `rows` rows of a lower triangle.
pub(super) const fn pairs(rows: usize) -> usize {
    rows * (rows + 1) / 2
}

/// The lower triangle of a sum of outer products.
pub(super) trait Gram<S: Simd, T: Precision> {
    /// A matrix of zeros. [`Gram::add_outer`] is given `size` again, as a constant where it is one.
    fn new(zero: Pack<S, T>, size: usize) -> Self;

    /// Adds `left[i] * right[j]` to each entry `(i, j)`.
    fn add_outer(&mut self, size: usize, left: &[Pack<S, T>], right: &[Pack<S, T>]);

    /// An entry, which is complete only after [`Gram::finish`].
    fn entry(&mut self, i: usize, j: usize) -> &mut Pack<S, T>;

    fn finish(&mut self);

    /// Adds `a * b` to one entry.
    #[inline(always)]
    fn add_product(&mut self, i: usize, j: usize, a: Pack<S, T>, b: Pack<S, T>) {
        let entry = self.entry(i, j);
        *entry = a.mul_add(b, *entry);
    }
}

/// For a matrix that is small enough for registers.
pub(super) struct DirectGram<S: Simd, T: Precision, const CAPACITY: usize>(
    [[Pack<S, T>; CAPACITY]; CAPACITY],
);

impl<S: Simd, T: Precision, const CAPACITY: usize> Gram<S, T> for DirectGram<S, T, CAPACITY> {
    #[inline(always)]
    fn new(zero: Pack<S, T>, _: usize) -> Self {
        Self([[zero; CAPACITY]; CAPACITY])
    }

    #[inline(always)]
    fn add_outer(&mut self, size: usize, left: &[Pack<S, T>], right: &[Pack<S, T>]) {
        for i in 0..size {
            for j in 0..size {
                if j <= i {
                    self.add_product(i, j, left[i], right[j]);
                }
            }
        }
    }

    #[inline(always)]
    fn entry(&mut self, i: usize, j: usize) -> &mut Pack<S, T> {
        &mut self.0[i][j]
    }

    #[inline(always)]
    fn finish(&mut self) {}
}

/// For a matrix in memory: outer products wait, so that one visit to an entry adds several.
pub(super) struct BatchedGram<S: Simd, T: Precision> {
    zero: Pack<S, T>,
    /// Row after row of the triangle.
    entries: Vec<Pack<S, T>>,
    left: Vec<[Pack<S, T>; BATCH]>,
    right: Vec<[Pack<S, T>; BATCH]>,
    waiting: usize,
}

const BATCH: usize = 8;

impl<S: Simd, T: Precision> BatchedGram<S, T> {
    #[inline(always)]
    fn add_batch(&mut self) {
        let mut entries = &mut self.entries[..];
        for (i, &left) in self.left.iter().enumerate() {
            let (row, later) = entries.split_at_mut(i + 1);
            for (entry, right) in row.iter_mut().zip(&self.right) {
                let mut sum = *entry;
                for k in 0..BATCH {
                    sum = left[k].mul_add(right[k], sum);
                }
                *entry = sum;
            }
            entries = later;
        }
        self.waiting = 0;
    }
}

impl<S: Simd, T: Precision> Gram<S, T> for BatchedGram<S, T> {
    #[inline(always)]
    fn new(zero: Pack<S, T>, size: usize) -> Self {
        Self {
            zero,
            entries: vec![zero; pairs(size)],
            left: vec![[zero; BATCH]; size],
            right: vec![[zero; BATCH]; size],
            waiting: 0,
        }
    }

    #[inline(always)]
    fn add_outer(&mut self, _: usize, left: &[Pack<S, T>], right: &[Pack<S, T>]) {
        let place = self.waiting % BATCH;
        for (batch, &value) in self.left.iter_mut().zip(left) {
            batch[place] = value;
        }
        for (batch, &value) in self.right.iter_mut().zip(right) {
            batch[place] = value;
        }
        self.waiting += 1;
        if self.waiting == BATCH {
            self.add_batch();
        }
    }

    #[inline(always)]
    fn entry(&mut self, i: usize, j: usize) -> &mut Pack<S, T> {
        &mut self.entries[pairs(i) + j]
    }

    #[inline(always)]
    fn finish(&mut self) {
        for batch in &mut self.left {
            batch[self.waiting..].fill(self.zero);
        }
        self.add_batch();
    }
}
