//! Draws of a Gaussian vector, stored for SIMD across draws.

use garchx_model::{Generator, Stream};
use garchx_numeric::simd::{LANES, Line, Pack, Width};
use garchx_numeric::{Matrix, low_rank_factor};
use pulp::{Simd, WithSimd};
use rayon::prelude::*;

/// One coordinate of [`TILE`] draws. Two lines share each coefficient that a kernel loads.
pub(crate) type Row = [Line; 2];

/// The number of draws that a kernel handles at once.
pub(crate) const TILE: usize = 2 * LANES;

/// The number of draws with a stream of their own: the unit of parallel work.
const BLOCK: usize = 2048;

/// Normals are made for this many tiles at a time, to keep the vector units busy.
const BATCH: usize = 8;

/// How to do the work. No choice here changes any result.
#[derive(Debug, Clone, Copy, Default)]
pub struct Execution {
    /// The SIMD width.
    pub width: Width,
    /// Whether to spread draws over the current rayon pool.
    pub parallel: bool,
}

impl Execution {
    pub(crate) fn map<T: Sync, U: Send>(
        self,
        items: &[T],
        work: impl Fn(&T) -> U + Send + Sync,
    ) -> Vec<U> {
        if self.parallel {
            items.par_iter().map(work).collect()
        } else {
            items.iter().map(work).collect()
        }
    }
}

/// Consecutive draws, tile after tile. Lanes past `count` hold finite values that mean nothing.
#[derive(Debug, Clone)]
pub(crate) struct Block {
    pub(crate) rows: Vec<Row>,
    pub(crate) dimension: usize,
    pub(crate) count: usize,
}

impl Block {
    /// Each tile, with the number of draws in it.
    #[inline(always)]
    pub(crate) fn tiles(&self) -> impl Iterator<Item = (&[Row], usize)> {
        self.rows
            .chunks_exact(self.dimension)
            .enumerate()
            .map(|(i, tile)| (tile, (self.count - i * TILE).min(TILE)))
    }

    /// The coordinates of one draw.
    pub(crate) fn draw(&self, index: usize) -> impl Iterator<Item = f64> {
        let (tile, lane) = (
            &self.rows[index / TILE * self.dimension..][..self.dimension],
            index % TILE,
        );
        tile.iter()
            .map(move |row| row[lane / LANES].0[lane % LANES])
    }

    /// The draws with these indices.
    pub(crate) fn gather(&self, indices: &[usize]) -> Self {
        let mut rows = vec![Row::default(); indices.len().div_ceil(TILE) * self.dimension];
        for (tile, indices) in rows
            .chunks_exact_mut(self.dimension)
            .zip(indices.chunks(TILE))
        {
            for (lane, &index) in indices.iter().enumerate() {
                for (row, value) in tile.iter_mut().zip(self.draw(index)) {
                    row[lane / LANES].0[lane % LANES] = value;
                }
            }
        }
        Self {
            rows,
            dimension: self.dimension,
            count: indices.len(),
        }
    }
}

/// Every draw in turn, for the plain paths.
pub(crate) fn each_draw(blocks: &[Block]) -> impl Iterator<Item = Vec<f64>> {
    blocks
        .iter()
        .flat_map(|block| (0..block.count).map(|index| block.draw(index).collect()))
}

/// `count` draws with mean zero and this covariance. More draws leave the earlier ones as they are.
pub(crate) fn sample(
    covariance: &Matrix,
    count: usize,
    stream: Stream,
    execution: Execution,
) -> Vec<Block> {
    let factor = low_rank_factor(covariance);
    let used = |i| {
        factor
            .row(i)
            .iter()
            .rposition(|&loading| loading != 0.0)
            .map_or(0, |last| last + 1)
    };
    let loadings: Vec<&[f64]> = (0..factor.rows())
        .map(|i| &factor.row(i)[..used(i)])
        .collect();
    let numbers: Vec<usize> = (0..count.div_ceil(BLOCK)).collect();
    execution.map(&numbers, |&number| {
        // A stream per column, so that a rank that rounding moves by one leaves the others alone.
        let stream = stream.numbered(number as u64);
        let generators = (0..factor.columns())
            .map(|j| stream.numbered(j as u64).generator())
            .collect();
        let count = BLOCK.min(count - number * BLOCK);
        execution.width.run(Fill {
            loadings: &loadings,
            generators,
            count,
        })
    })
}

struct Fill<'a> {
    loadings: &'a [&'a [f64]],
    generators: Vec<Generator>,
    count: usize,
}

impl WithSimd for Fill<'_> {
    type Output = Block;

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, simd: S) -> Block {
        let (dimension, tiles) = (self.loadings.len(), self.count.div_ceil(TILE));
        let mut rows = Vec::with_capacity(tiles * dimension);
        let rank = self.generators.len();
        let mut batch = vec![Row::default(); BATCH * rank];
        for tile in 0..tiles {
            if tile % BATCH == 0 {
                for (column, generator) in self.generators.iter_mut().enumerate() {
                    let pairs = generator.normals::<{ BATCH * LANES }>();
                    for (line, values) in pairs.iter().enumerate() {
                        for (offset, lanes) in values.as_chunks().0.iter().enumerate() {
                            batch[offset * rank + column][line] = Line(*lanes);
                        }
                    }
                }
            }
            let normals = &batch[tile % BATCH * rank..][..rank];
            for loadings in self.loadings {
                let mut sums = [[Pack::splat(simd, 0.0); LANES]; 2];
                for (&loading, normal) in loadings.iter().zip(normals) {
                    let loading = Pack::splat(simd, loading);
                    for (sums, line) in sums.iter_mut().zip(normal) {
                        for (part, sum) in sums[..Pack::<S>::PARTS].iter_mut().enumerate() {
                            *sum = loading.mul_add(Pack::load(simd, line, part), *sum);
                        }
                    }
                }
                let mut row = Row::default();
                for (sums, line) in sums.iter().zip(&mut row) {
                    for (part, sum) in sums[..Pack::<S>::PARTS].iter().enumerate() {
                        sum.store(line, part);
                    }
                }
                rows.push(row);
            }
        }
        Block {
            rows,
            dimension,
            count: self.count,
        }
    }
}
