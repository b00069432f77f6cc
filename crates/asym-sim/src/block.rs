//! Draws of a vector, stored for SIMD across draws.

use garchx_numeric::simd::{Line, Real};

/// The number of draws that a kernel handles at once.
pub(crate) const TILE: usize = 16;

/// One coordinate of [`TILE`] draws.
pub(crate) type Row<T> = Line<T, TILE>;

/// A draw's position in a [`Block`].
pub(crate) type Position = u16;

/// A draw's place among several blocks.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Place {
    block: u32,
    position: Position,
}

impl Place {
    pub(crate) fn new(block: usize, position: Position) -> Self {
        Self {
            block: block as u32,
            position,
        }
    }

    pub(crate) fn block(self) -> usize {
        self.block as usize
    }

    pub(crate) fn position(self) -> usize {
        self.position.into()
    }
}

/// Consecutive draws, tile after tile. Lanes past `count` hold finite values that mean nothing.
#[derive(Debug, Clone)]
pub(crate) struct Block<T> {
    pub(crate) rows: Vec<Row<T>>,
    pub(crate) dimension: usize,
    pub(crate) count: usize,
}

/// Some consecutive tiles of a [`Block`].
#[derive(Clone, Copy)]
pub(crate) struct Part<'a, T> {
    rows: &'a [Row<T>],
    pub(crate) dimension: usize,
    pub(crate) count: usize,
}

impl<'a, T> Part<'a, T> {
    /// Each tile, with the number of draws in it.
    #[inline(always)]
    pub(crate) fn tiles(self) -> impl Iterator<Item = (&'a [Row<T>], usize)> {
        (0..self.count.div_ceil(TILE)).map(move |i| {
            let tile = &self.rows[i * self.dimension..][..self.dimension];
            (tile, (self.count - i * TILE).min(TILE))
        })
    }
}

impl<T: Real> Block<T> {
    /// The tiles of the `turn`-th of `turns` nearly equal parts.
    pub(crate) fn part(&self, turn: usize, turns: usize) -> Part<'_, T> {
        let tiles = self.count.div_ceil(TILE);
        let (first, end) = (tiles * turn / turns, tiles * (turn + 1) / turns);
        Part {
            rows: &self.rows[first * self.dimension..end * self.dimension],
            dimension: self.dimension,
            count: (end * TILE).min(self.count) - first * TILE,
        }
    }

    /// All of the tiles.
    pub(crate) fn whole(&self) -> Part<'_, T> {
        self.part(0, 1)
    }

    /// Every draw in turn, for the plain paths.
    pub(crate) fn draws(&self) -> impl Iterator<Item = Vec<T>> {
        self.whole().tiles().flat_map(|(tile, count)| {
            (0..count).map(move |lane| tile.iter().map(|row| row.0[lane]).collect())
        })
    }

    /// The draws at these places among the `blocks`, of which there must be at least one.
    pub(crate) fn gather(blocks: &[impl AsRef<Self>], places: &[Place]) -> Self {
        let dimension = blocks[0].as_ref().dimension;
        let mut rows = vec![Row::default(); places.len().div_ceil(TILE) * dimension];
        for (index, place) in places.iter().enumerate() {
            let (block, position) = (blocks[place.block()].as_ref(), place.position());
            let source = &block.rows[position / TILE * dimension..][..dimension];
            let target = &mut rows[index / TILE * dimension..][..dimension];
            for (target, source) in target.iter_mut().zip(source) {
                target.0[index % TILE] = source.0[position % TILE];
            }
        }
        Self {
            rows,
            dimension,
            count: places.len(),
        }
    }
}

impl<T> AsRef<Self> for Block<T> {
    fn as_ref(&self) -> &Self {
        self
    }
}
