//! The limits of LR† and LR under weak identification.

mod bound;
mod lanes;
mod value;

use std::sync::Arc;

use garchx_model::Stream;
use garchx_numeric::Matrix;

use crate::scores::{Block, each_draw, sample};
use crate::{Cone, Constraint, Execution, Kernel, Local};
use bound::Bound;
use lanes::{Drift, Faces};

/// Copying the draws that pass a screen does not pay if more than this share do.
const WORTH_COPYING: f64 = 0.9;

/// Counting looks this many times at whether a point can still matter.
const TURNS: usize = 5;

/// Draws of the two statistics.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Statistics {
    /// All drivers against none.
    pub lr_dagger: Vec<f64>,
    /// All drivers against all but the last.
    pub lr: Vec<f64>,
}

/// What does not depend on the draws.
#[derive(Debug)]
struct Geometry {
    /// Rescaled so that `M` has a unit diagonal, which changes no statistic.
    kernel: Kernel,
    faces: Faces,
    bound: Bound,
}

/// Draws of the score process `G`, shared by every [`Local`] parameter.
#[derive(Debug, Clone)]
pub struct WeakLimit {
    geometry: Arc<Geometry>,
    blocks: Vec<Block>,
    execution: Execution,
}

impl WeakLimit {
    /// Draws `G` `count` times.
    ///
    /// # Panics
    /// If the kernel has other than two or three drivers.
    pub fn new(kernel: &Kernel, count: usize, stream: Stream, execution: Execution) -> Self {
        let size = kernel.curvature.rows();
        let unit = |i| {
            Some(kernel.curvature[(i, i)])
                .filter(|&m| m > 0.0)
                .map_or(0.0, |m| m.sqrt().recip())
        };
        let units: Vec<f64> = (0..size).map(unit).collect();
        let kernel = Kernel {
            covariance: Matrix::from_fn(size, size, |i, j| {
                kernel.covariance[(i, j)] * units[i] * units[j]
            }),
            // Only the scores are rescaled, so that `b` keeps its meaning.
            curvature: Matrix::from_fn(size, size, |i, j| kernel.curvature[(i, j)] * units[i]),
            ..*kernel
        };
        let correlations: Vec<Matrix> = (0..kernel.grid_size())
            .map(|i| {
                let (block, k) = (kernel.information(i), kernel.drivers);
                Matrix::from_fn(k, k, |a, b| block[(a, b)] * units[i * k + b])
            })
            .collect();
        let blocks = sample(&kernel.covariance, count, stream, execution);
        let geometry = Geometry {
            faces: Faces::new(kernel.drivers, &correlations),
            bound: Bound::new(&correlations, &kernel.covariance),
            kernel,
        };
        Self {
            geometry: Arc::new(geometry),
            blocks,
            execution,
        }
    }

    /// The number of draws.
    pub fn count(&self) -> usize {
        self.blocks.iter().map(|block| block.count).sum()
    }

    /// Both statistics for each draw.
    pub fn statistics(&self, local: &Local) -> Statistics {
        let Geometry { kernel, faces, .. } = &*self.geometry;
        let drift = kernel.drift(local);
        let parts = self.execution.map(&self.blocks, |block| {
            faces.statistics(self.execution.width, block.whole(), &drift)
        });
        let column = || Vec::with_capacity(self.count());
        let mut all = Statistics {
            lr_dagger: column(),
            lr: column(),
        };
        for part in parts {
            all.lr_dagger.extend(part.lr_dagger);
            all.lr.extend(part.lr);
        }
        all
    }

    /// [`WeakLimit::statistics`] one draw at a time, through [`Cone`].
    pub fn statistics_plainly(&self, local: &Local) -> Statistics {
        let kernel = &self.geometry.kernel;
        let (k, drift) = (kernel.drivers, kernel.drift(local));
        let cones = |last| -> Vec<Cone> {
            let constraints = [vec![Constraint::NonNegative; k - 1], vec![last]].concat();
            let cone = |i| {
                let block = kernel.information(i);
                let unit = |b: usize| {
                    if block[(b, b)] > 0.0 {
                        block[(b, b)].recip()
                    } else {
                        0.0
                    }
                };
                Cone::new(
                    &Matrix::from_fn(k, k, |a, b| block[(a, b)] * unit(b)),
                    &constraints,
                )
            };
            (0..kernel.grid_size()).map(cone).collect()
        };
        let (full, null) = (cones(Constraint::NonNegative), cones(Constraint::Zero));
        let mut all = Statistics::default();
        for mut scores in each_draw(&self.blocks) {
            scores
                .iter_mut()
                .zip(&drift)
                .for_each(|(score, drift)| *score += drift);
            let best = |cones: &[Cone]| {
                cones
                    .iter()
                    .zip(scores.chunks(k))
                    .map(|(cone, s)| cone.value(s))
                    .fold(0.0, f64::max)
            };
            all.lr_dagger.push(best(&full));
            all.lr.push(best(&full) - best(&null));
        }
        all
    }

    /// Each point at which `wanted` draws or more have `LR >= threshold`, as (their number, its index).
    ///
    /// A point is dropped as soon as the remaining draws cannot bring it there, which is soon if
    /// they have been [screened](WeakLimit::screened): the least likely then come first.
    pub fn exceedances(
        &self,
        points: &[Local],
        threshold: f64,
        wanted: usize,
    ) -> Vec<(usize, usize)> {
        let drifts: Vec<Drift> = self.drifts(points).into_iter().map(Drift::new).collect();
        let (mut open, mut remaining): (Vec<(usize, usize)>, _) = (
            (0..points.len()).map(|index| (0, index)).collect(),
            self.count(),
        );
        for turn in 0..=TURNS {
            open.retain(|&(count, _)| count + remaining >= wanted);
            if open.is_empty() || turn == TURNS {
                break;
            }
            let drifts: Vec<&Drift> = open.iter().map(|&(_, index)| &drifts[index]).collect();
            let count = |block: &Block| {
                let part = block.part(turn, TURNS);
                (
                    part.count,
                    self.geometry
                        .faces
                        .exceedances(self.execution.width, part, &drifts, threshold),
                )
            };
            for (seen, counts) in self.execution.map(&self.blocks, count) {
                remaining -= seen;
                open.iter_mut()
                    .zip(counts)
                    .for_each(|((total, _), count)| *total += count);
            }
        }
        open
    }

    /// Fewer draws, among which is every one that has `LR >= threshold` at any of the points; or
    /// `None` if too few can be ruled out.
    pub fn screened(&self, points: &[Local], threshold: f64) -> Option<Self> {
        let screens = self
            .geometry
            .bound
            .screens(&self.drifts(points), threshold)?;
        let passed = self.execution.map(&self.blocks, |block| {
            self.geometry
                .faces
                .passing(self.execution.width, block.whole(), &screens)
        });
        if passed.iter().map(Vec::len).sum::<usize>() as f64 > WORTH_COPYING * self.count() as f64 {
            return None;
        }
        let pairs: Vec<_> = self.blocks.iter().zip(passed).collect();
        let blocks = self
            .execution
            .map(&pairs, |(block, indices)| block.gather(indices));
        Some(Self {
            geometry: Arc::clone(&self.geometry),
            blocks,
            execution: self.execution,
        })
    }

    fn drifts(&self, points: &[Local]) -> Vec<Vec<f64>> {
        points
            .iter()
            .map(|local| self.geometry.kernel.drift(local))
            .collect()
    }
}
