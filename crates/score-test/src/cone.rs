//! The largest `2 l's - l'Ml` over `l >= 0`, by Lawson and Hanson's active-set method.
//!
//! Trying every face, as the paper's limit does for its three drivers, would take 2²⁰ steps here.

use garchx_numeric::{Matrix, dot};

/// A coordinate enters only if it would add more than this to the value.
const NEGLIGIBLE: f64 = 1e-14;

pub(crate) fn cone(information: &Matrix, score: &[f64]) -> f64 {
    if let [score] = *score {
        return score.max(0.0).powi(2) / information[(0, 0)];
    }
    let mut l = vec![0.0; score.len()];
    // Each round raises the value, so this bound is met only through rounding.
    for _ in 0..10 * score.len() {
        let gain = |j: usize| {
            let gradient = score[j] - dot(information.row(j), &l);
            gradient.max(0.0).powi(2) / information[(j, j)]
        };
        let at_zero = (0..score.len()).filter(|&j| l[j] == 0.0);
        let entering = at_zero
            .map(|j| (j, gain(j)))
            .filter(|&(_, gain)| gain > NEGLIGIBLE)
            .max_by(|a, b| a.1.total_cmp(&b.1));
        let Some((entering, _)) = entering else { break };
        if enlarge(information, score, &mut l, entering).is_none() {
            break;
        }
    }
    // At the optimum of a face, l'Ml = l's.
    dot(&l, score)
}

/// Frees one more coordinate, and moves `l` to the best point that keeps the free ones positive.
fn enlarge(information: &Matrix, score: &[f64], l: &mut [f64], entering: usize) -> Option<()> {
    let mut free: Vec<usize> = (0..l.len())
        .filter(|&j| l[j] > 0.0 || j == entering)
        .collect();
    loop {
        let free_score: Vec<f64> = free.iter().map(|&j| score[j]).collect();
        let target = information
            .select(&free)
            .positive_inverse()?
            .times(&free_score);
        // The share of the way to the face's optimum at which a coordinate first reaches zero.
        let blocked = free
            .iter()
            .zip(&target)
            .filter(|&(_, &target)| target < 0.0)
            .map(|(&j, target)| (j, l[j] / (l[j] - target)))
            .min_by(|a, b| a.1.total_cmp(&b.1));
        let share = blocked.map_or(1.0, |(_, share)| share);
        for (&j, target) in free.iter().zip(target) {
            l[j] += share * (target - l[j]);
        }
        let Some((leaving, _)) = blocked else {
            return Some(());
        };
        l[leaving] = 0.0;
        free.retain(|&j| j != leaving);
    }
}

#[cfg(test)]
mod tests {
    use garchx_model::Stream;

    use super::*;

    /// The best value among the faces whose own optimum lies in the cone.
    fn by_every_face(information: &Matrix, score: &[f64]) -> f64 {
        let value = |set: usize| {
            let free: Vec<usize> = (0..score.len()).filter(|j| set >> j & 1 == 1).collect();
            let score: Vec<f64> = free.iter().map(|&j| score[j]).collect();
            let l = information.select(&free).positive_inverse()?.times(&score);
            l.iter().all(|&l| l >= 0.0).then(|| dot(&l, &score))
        };
        (1..1 << score.len()).filter_map(value).fold(0.0, f64::max)
    }

    #[test]
    fn the_active_set_finds_the_best_face() {
        let mut generator = Stream::new(1).generator();
        for size in (1..=7).cycle().take(700) {
            let root = Matrix::from_fn(size + 1, size, |_, _| generator.normal() + 0.7);
            let mut information = Matrix::zeros(size, size);
            information.add_gram(&root, size + 1, 1.0);
            let score: Vec<f64> = (0..size).map(|_| generator.normal()).collect();
            let (fast, plain) = (
                cone(&information, &score),
                by_every_face(&information, &score),
            );
            assert!(
                (fast - plain).abs() <= 1e-9 * (1.0 + plain),
                "{fast} {plain}"
            );
        }
    }
}
