//! Projection onto a cone, by trying each of its faces. This is the plain path.

use garchx_numeric::{Matrix, dot};

/// What a coordinate may be.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Constraint {
    /// Anything.
    Free,
    /// Zero or more.
    NonNegative,
    /// Zero.
    Zero,
}

/// The problem of maximising `2 s'l - l'Ml` over `l` in a cone, for a fixed information `M`.
#[derive(Debug, Clone)]
pub struct Cone {
    constraints: Vec<Constraint>,
    /// For each face, the inverse of `M` over the coordinates that move on it, and zero elsewhere.
    faces: Vec<Matrix>,
}

impl Cone {
    /// Prepares the `2^k` faces of a cone with `k` non-negative coordinates.
    pub fn new(information: &Matrix, constraints: &[Constraint]) -> Self {
        let those = |wanted| {
            constraints
                .iter()
                .rev()
                .fold(0, |set, &own| 2 * set + usize::from(own == wanted))
        };
        let (free, optional) = (those(Constraint::Free), those(Constraint::NonNegative));
        let sets = (0..=optional).filter(|set| set & !optional == 0);
        Self {
            constraints: constraints.to_vec(),
            faces: sets.map(|set| face(information, set | free)).collect(),
        }
    }

    /// The maximum for the score `s`.
    pub fn value(&self, score: &[f64]) -> f64 {
        self.faces
            .iter()
            .map(|face| self.value_on(face, score))
            .fold(0.0, f64::max)
    }

    /// Where the maximum is reached.
    pub fn solution(&self, score: &[f64]) -> Vec<f64> {
        let values = self
            .faces
            .iter()
            .map(|face| (self.value_on(face, score), face));
        let best = values
            .filter(|(value, _)| *value > 0.0)
            .max_by(|a, b| a.0.total_cmp(&b.0));
        best.map_or_else(|| vec![0.0; score.len()], |(_, face)| face.times(score))
    }

    /// The value at the stationary point of a face, or zero if that lies outside the cone.
    fn value_on(&self, face: &Matrix, score: &[f64]) -> f64 {
        let mut value = 0.0;
        for (i, constraint) in self.constraints.iter().enumerate() {
            let coordinate = dot(face.row(i), score);
            if *constraint == Constraint::NonNegative && coordinate < 0.0 {
                return 0.0;
            }
            value += coordinate * score[i];
        }
        value
    }
}

/// The coordinates in a set, which has bit `i` for coordinate `i`.
pub(crate) fn members(set: usize) -> Vec<usize> {
    (0..(usize::BITS - set.leading_zeros()) as usize)
        .filter(|i| set >> i & 1 == 1)
        .collect()
}

/// The inverse of `information` over a set, and zero elsewhere. A singular face is all zero: its
/// own edges reach whatever it reaches.
pub(crate) fn face(information: &Matrix, set: usize) -> Matrix {
    let members = members(set);
    let mut face = Matrix::zeros(information.rows(), information.rows());
    if let Some(inverse) = information.select(&members).symmetric_inverse() {
        for (a, &i) in members.iter().enumerate() {
            for (b, &j) in members.iter().enumerate() {
                face[(i, j)] = inverse[(a, b)];
            }
        }
    }
    face
}
