//! The laws of LR under strong identification, from the information at the null fit.

use asym_sim::{Kernel, Mixture};
use garchx_model::{Curvature, Order};
use qml_opt::Statistics;

/// Stands for coefficients that tend to zero: it gives `garch` a direction and moves nothing else.
const VANISHING: f64 = 1e-12;

/// The laws for each set of nuisance parameters that may be on their boundary together.
pub(crate) struct StrongLaws {
    /// With `garch` alone on its boundary. Its `rho` is the paper's.
    pub(crate) garch: Mixture,
    /// The least favourable with any one parameter on its boundary.
    pub(crate) single: Mixture,
    /// With `garch` and one side's coefficient on their boundaries: a cone at one point.
    pub(crate) pairs: Vec<Kernel>,
}

impl StrongLaws {
    pub(crate) fn new(statistics: &Statistics) -> Self {
        let (model, null) = (statistics.full.model(), &statistics.null);
        let mut theta = model.embed(null.model(), null.theta());
        let (tested, garch) = (model.drivers().len(), theta.garch_index());
        if theta.is_constant() {
            theta[1..tested].fill(VANISHING);
            theta[garch] = 0.0;
        }
        // The paper's J, up to the scale of each parameter, which changes no law.
        let information = model
            .evaluate(&theta, Order::Full, Curvature::Expected)
            .curvature;
        let with = |nuisance| Mixture::new(&information, tested, nuisance);
        // In the symmetric model `arch` on its boundary is weak identification, not strong.
        let sides = if tested > 2 { 1..tested } else { 0..0 };
        let pair = |side| {
            let curvature = information.concentrated(&[side, garch, tested]);
            Kernel {
                drivers: 3,
                covariance: curvature.clone(),
                curvature,
                c: 1.0,
            }
        };
        Self {
            garch: with(garch),
            single: Mixture {
                rho: sides
                    .clone()
                    .map(|side| with(side).rho)
                    .fold(with(garch).rho, f64::max),
            },
            pairs: sides.map(pair).collect(),
        }
    }
}
