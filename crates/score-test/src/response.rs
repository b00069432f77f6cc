//! Step 1: the response, which is the score of a Student-t law for its scale.

use std::f64::consts::{PI, TAU};

use crate::rows::{centred, sum_of};

/// The finite degrees of freedom on offer.
const DEGREES: [f64; 8] = [3.0, 4.0, 5.0, 6.0, 8.0, 12.0, 20.0, 50.0];

/// Newton's method converges quadratically, so a step this small leaves its square.
const CONVERGED: f64 = 1e-6;

/// The degrees of freedom with the highest likelihood of `sqrt(v)`; `None` for infinity.
pub(crate) fn best_df(v: &[f64]) -> Option<f64> {
    let n = v.len() as f64;
    let gaussian = -(libm::log(TAU * sum_of(v, |v| v) / n) + 1.0) / 2.0;
    let student = |df: f64| {
        let q = precision(v, df)?;
        // One logarithm serves eight factors, which cannot overflow.
        let product = |chunk: &[f64]| chunk.iter().map(|v| 1.0 + q * v).product::<f64>();
        let logs: f64 = v.chunks(8).map(|chunk| libm::log(product(chunk))).sum();
        let constant = libm::lgamma((df + 1.0) / 2.0) - libm::lgamma(df / 2.0);
        Some((
            df,
            constant + (libm::log(q / PI) - (df + 1.0) * logs / n) / 2.0,
        ))
    };
    DEGREES
        .into_iter()
        .filter_map(student)
        .max_by(|a, b| a.1.total_cmp(&b.1))
        .filter(|&(_, likelihood)| likelihood > gaussian)
        .map(|(df, _)| df)
}

/// `r = v / (df s + v)`, or `v` itself for infinite `df`, at mean 0 and variance 1.
pub(crate) fn response(mut v: Vec<f64>, df: Option<f64>) -> Option<Vec<f64>> {
    if let Some(df) = df {
        let q = precision(&v, df)?;
        v.iter_mut().for_each(|v| *v = q * *v / (1.0 + q * *v));
    }
    let mut r = centred(v);
    let scale = (r.len() as f64 / sum_of(&r, |r| r * r)).sqrt();
    r.iter_mut().for_each(|r| *r *= scale);
    scale.is_finite().then_some(r)
}

/// `q = 1 / (df s)`, where the scale `s` solves `mean((df + 1) v / (df s + v)) = 1`.
/// There is none if nearly all of `v` is zero.
fn precision(v: &[f64], df: f64) -> Option<f64> {
    let target = v.len() as f64 / (df + 1.0);
    // The sum of r = qv / (1 + qv) rises and is concave in q, so Newton's steps climb to the root.
    let mut q = target / sum_of(v, |v| v);
    for _ in 0..100 {
        let r = |v: f64| q * v / (1.0 + q * v);
        let total = sum_of(v, r);
        // d r / d ln q = r (1 - r)
        let step = (target - total) / (total - sum_of(v, |v| r(v) * r(v)));
        q *= 1.0 + step;
        if step.abs() < CONVERGED {
            return Some(q);
        }
    }
    None
}
