use garchx_model::Stream;

use super::{combinations, sample, truth};
use crate::{Fitter, Parameter};

#[test]
fn every_combination_agrees_with_finite_differences() {
    const STEP: f64 = 1e-6;
    for (case, model) in combinations().into_iter().enumerate() {
        let mut generator = Stream::new(1).numbered(case as u64).generator();
        let data = sample(
            &model,
            &truth(&model, 0.1, 0.7, 0.05),
            300,
            [2, model.ar / 2],
            &mut generator,
        );
        let fitter = Fitter::new(model);
        let (mut search, form) = fitter.search(&data).unwrap();
        let mut likelihood = search.likelihood(&form);
        let place = |slot: &crate::layout::Slot| match slot.parameter {
            Parameter::Garch(_) => 0.6 / model.garch_lags as f64,
            Parameter::Power => 1.5,
            Parameter::Shape(i) => {
                model.errors.shapes()[i].convert(model.errors.shapes()[i].typical + 0.2)
            }
            _ => 0.02 + 0.05 * generator.uniform(),
        };
        let theta: Vec<f64> = likelihood.layout.slots.iter().map(place).collect();
        likelihood.value(&theta);
        let exact = likelihood.derivatives();

        for i in 0..theta.len() {
            let [(above, up), (below, down)] = [STEP, -STEP].map(|change| {
                let mut moved = theta.clone();
                moved[i] += change;
                (likelihood.value(&moved), likelihood.derivatives().gradient)
            });
            let slope = (above - below) / (2.0 * STEP);
            assert!(
                (slope - exact.gradient[i]).abs() < 1e-5 * (1.0 + slope.abs()),
                "{model:?}: {i}: {slope} {}",
                exact.gradient[i]
            );
            for j in 0..theta.len() {
                let (slope, found) = ((up[j] - down[j]) / (2.0 * STEP), exact.hessian[(i, j)]);
                assert!(
                    (slope - found).abs() < 1e-4 * (1.0 + slope.abs()),
                    "{model:?}: {i}, {j}: {slope} {found}"
                );
            }
        }
    }
}
