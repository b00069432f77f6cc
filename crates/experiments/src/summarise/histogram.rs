//! The continuous part of a law that also has point masses.

/// A density over bins, which integrates to the share of draws that lie in them.
pub(crate) struct Histogram {
    edges: Vec<f64>,
    /// Each bin's density and its binomial standard error.
    bins: Vec<(f64, f64)>,
}

impl Histogram {
    /// Bins the draws that are not at any of the `atoms`.
    pub(crate) fn new(draws: &[f64], atoms: &[f64], edges: Vec<f64>) -> Self {
        let mut counts = vec![0_usize; edges.len() + 1];
        for draw in draws.iter().filter(|draw| !atoms.contains(draw)) {
            counts[edges.partition_point(|edge| edge <= draw)] += 1;
        }
        let bin = |(count, ends): (&usize, &[f64])| {
            let (share, width) = (*count as f64 / draws.len() as f64, ends[1] - ends[0]);
            (
                share / width,
                garchx_numeric::distribution::share_error(share, draws.len()) / width,
            )
        };
        Self {
            bins: counts[1..].iter().zip(edges.windows(2)).map(bin).collect(),
            edges,
        }
    }

    /// The outline of the bars.
    pub(crate) fn steps(&self) -> Vec<(f64, f64)> {
        self.edges
            .windows(2)
            .zip(&self.bins)
            .flat_map(|(ends, bin)| [(ends[0], bin.0), (ends[1], bin.0)])
            .collect()
    }

    /// Each bin's centre, density and standard error.
    pub(crate) fn centres(&self) -> impl Iterator<Item = (f64, f64, f64)> {
        self.edges
            .windows(2)
            .zip(&self.bins)
            .map(|(ends, bin)| (ends[0].midpoint(ends[1]), bin.0, bin.1))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn masses_and_outliers_are_not_spread_over_the_bins() {
        let histogram = Histogram::new(
            &[0.0, 0.0, 0.1, 0.7, 0.8, 9.0, -1.0, f64::NAN],
            &[0.0],
            vec![0.0, 0.5, 1.0],
        );
        assert_eq!(
            histogram.steps(),
            [(0.0, 0.25), (0.5, 0.25), (0.5, 0.5), (1.0, 0.5)]
        );
    }
}
