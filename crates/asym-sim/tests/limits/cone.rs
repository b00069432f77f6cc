use asym_sim::{Cone, Constraint};
use garchx_model::Stream;
use garchx_numeric::{Matrix, dot};

use crate::random_gram;

#[test]
fn the_cone_solves_the_quadratic_programme() {
    let mut generator = Stream::new(1).generator();
    for case in 0..600 {
        let size = 1 + case % 5;
        let information = random_gram(size, (case % 4) as f64, &mut generator);
        let kinds = [
            Constraint::NonNegative,
            Constraint::NonNegative,
            Constraint::NonNegative,
            Constraint::Free,
            Constraint::Zero,
        ];
        let constraints: Vec<_> = (0..size)
            .map(|_| kinds[(5.0 * generator.uniform()) as usize])
            .collect();
        let score: Vec<f64> = (0..size).map(|_| generator.normal()).collect();

        // Coordinate ascent, which converges on any convex problem.
        let mut point = vec![0.0; size];
        for i in (0..size).cycle().take(20_000) {
            let free =
                point[i] + (score[i] - dot(information.row(i), &point)) / information[(i, i)];
            point[i] = match constraints[i] {
                Constraint::Free => free,
                Constraint::NonNegative => free.max(0.0),
                Constraint::Zero => 0.0,
            };
        }
        let cone = Cone::new(&information, &constraints);
        assert!(
            (cone.value(&score)
                - (2.0 * dot(&score, &point) - dot(&information.times(&point), &point)))
            .abs()
                < 1e-8
        );
        assert!(
            cone.solution(&score)
                .iter()
                .zip(&point)
                .all(|(a, b)| (a - b).abs() < 1e-6),
            "case {case}"
        );
    }
}

#[test]
fn indefinite_and_singular_matrices_take_the_same_formulas() {
    let value = |r: f64, score: [f64; 2]| {
        Cone::new(
            &Matrix::from_fn(2, 2, |i, j| if i == j { 1.0 } else { r }),
            &[Constraint::NonNegative; 2],
        )
        .value(&score)
    };
    assert_eq!(value(1.0, [2.0, 3.0]), 9.0);
    // The stationary point (1, 1) is a saddle of value 6, below both edges.
    assert_eq!(value(2.0, [3.0, 3.0]), 9.0);
    assert_eq!(value(2.0, [-1.0, -1.0]), 0.0);
}
