//! Draws of a Gaussian vector, stored for SIMD across draws.

use garchx_model::{Normals, Stream};
use garchx_numeric::simd::{Line, Pack, Width};
use garchx_numeric::{Matrix, low_rank_factor};
use pulp::{Simd, WithSimd};
use rayon::prelude::*;

/// The number of draws that a kernel handles at once.
pub(crate) const TILE: usize = 16;

/// One coordinate of [`TILE`] draws.
pub(crate) type Row<T = f64> = Line<T, TILE>;

/// The number of draws with a stream of their own: the unit of parallel work.
const BLOCK: usize = 2048;

/// Normals are made for this many tiles at a time, to keep the vector units busy.
const BATCH: usize = 2 * Normals::HALF / TILE;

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
    rows: Vec<Row>,
    dimension: usize,
    pub(crate) count: usize,
}

/// Some consecutive tiles of a [`Block`].
#[derive(Clone, Copy)]
pub(crate) struct Part<'a> {
    rows: &'a [Row],
    pub(crate) dimension: usize,
    pub(crate) count: usize,
}

impl<'a> Part<'a> {
    /// Each tile, with the number of draws in it.
    #[inline(always)]
    pub(crate) fn tiles(self) -> impl Iterator<Item = (&'a [Row], usize)> {
        self.rows
            .chunks_exact(self.dimension)
            .enumerate()
            .map(move |(i, tile)| (tile, (self.count - i * TILE).min(TILE)))
    }
}

impl Block {
    /// The tiles of the `turn`-th of `turns` nearly equal parts.
    pub(crate) fn part(&self, turn: usize, turns: usize) -> Part<'_> {
        let tiles = self.count.div_ceil(TILE);
        let (first, end) = (tiles * turn / turns, tiles * (turn + 1) / turns);
        Part {
            rows: &self.rows[first * self.dimension..end * self.dimension],
            dimension: self.dimension,
            count: (end * TILE).min(self.count) - first * TILE,
        }
    }

    /// All of the tiles.
    pub(crate) fn whole(&self) -> Part<'_> {
        self.part(0, 1)
    }

    /// The tile and lane of a draw.
    fn locate(&self, index: usize) -> (&[Row], usize) {
        (
            &self.rows[index / TILE * self.dimension..][..self.dimension],
            index % TILE,
        )
    }

    /// The draws with these indices.
    pub(crate) fn gather(&self, indices: &[usize]) -> Self {
        let mut rows = Vec::with_capacity(indices.len().div_ceil(TILE) * self.dimension);
        for indices in indices.chunks(TILE) {
            // The spare lanes of the last tile repeat its last draw.
            let sources: [(&[Row], usize); TILE] =
                std::array::from_fn(|lane| self.locate(indices[lane.min(indices.len() - 1)]));
            rows.extend((0..self.dimension).map(|row| {
                Line(std::array::from_fn(|lane| {
                    sources[lane].0[row].0[sources[lane].1 % TILE]
                }))
            }));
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
    let places = blocks
        .iter()
        .flat_map(|block| (0..block.count).map(|index| block.locate(index)));
    places.map(|(tile, lane)| tile.iter().map(|row| row.0[lane]).collect())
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
            .map(|j| Normals::new(stream.numbered(j as u64)))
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
    generators: Vec<Normals>,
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
                    let normals = generator.batch();
                    for (offset, lanes) in normals
                        .as_flattened()
                        .as_chunks::<TILE>()
                        .0
                        .iter()
                        .enumerate()
                    {
                        for (wide, &narrow) in batch[offset * rank + column].0.iter_mut().zip(lanes)
                        {
                            *wide = f64::from(narrow);
                        }
                    }
                }
            }
            let normals = &batch[tile % BATCH * rank..][..rank];
            rows.resize((tile + 1) * dimension, Row::default());
            for (loadings, row) in self.loadings.iter().zip(&mut rows[tile * dimension..]) {
                let mut sums = [Pack::splat(simd, 0.0); TILE];
                for (&loading, normal) in loadings.iter().zip(normals) {
                    for (part, sum) in sums[..TILE / S::F64_LANES].iter_mut().enumerate() {
                        *sum = Pack::splat(simd, loading)
                            .mul_add(Pack::load(simd, normal, part), *sum);
                    }
                }

                for (part, sum) in sums[..TILE / S::F64_LANES].iter().enumerate() {
                    sum.store(row, part);
                }
            }
        }
        Block {
            rows,
            dimension,
            count: self.count,
        }
    }
}
