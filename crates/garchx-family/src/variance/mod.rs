//! The variance models.
//!
//! To add one, write a file that implements [`VarianceModel`] and name it in the list below.

mod recursion;

use crate::choice::choice;
use crate::coefficients::Coefficients;
use crate::likelihood::Roughness;
use crate::number::{Jet, Number};
pub(crate) use recursion::{Recursion, STATE};

mod aparch;
mod egarch;
mod garch;

choice! {
    /// The model of the variance.
    enum Variance, fn recursion -> dyn Recursion;
    /// GARCH, and with asymmetry GJR.
    #[default]
    Garch("garch") = garch::Garch,
    /// Nelson's exponential GARCH.
    Egarch("egarch") = egarch::Egarch,
    /// Ding, Granger and Engle's asymmetric power ARCH.
    Aparch("aparch") = aparch::Aparch,
}

/// The facts about a model that are not formulas.
pub(crate) struct Traits {
    /// The bounds on a lag's two news coefficients.
    pub(crate) news_bounds: [(f64, f64); 2],
    /// The bounds on `power`, if the model has one.
    pub(crate) power_bounds: Option<(f64, f64)>,
    /// Whether the state must be positive, which bounds `omega`, `x` and `garch` below.
    pub(crate) positive: bool,
    /// Whether the news is linear in the squared residual. Then forecasts have a closed form, and
    /// the two news coefficients are those of rises and of falls, equal unless there is asymmetry.
    pub(crate) linear: bool,
    /// Whether the news depends on the state as well as on the residual.
    pub(crate) news_needs_state: bool,
    /// Whether the asymmetry multiplies `arch`, and so has no effect without it.
    pub(crate) has_relative_asymmetry: bool,
    /// Whether GARCH is a special case.
    pub(crate) nests_garch: bool,
}

/// What a variance model must say of itself.
trait VarianceModel: Sync {
    const TRAITS: Traits;

    /// What one lag's residual adds to the state, given that lag's state and two coefficients.
    fn news<T: Number>(residual: T, state: T, coefficients: [T; 2], power: T) -> T;

    /// Under the sample start, the news from before the data is the mean of this over the residuals.
    fn presample_news<T: Number>(residual: T, coefficients: [T; 2], power: T) -> T;

    /// `ln h`, from the state.
    fn log_variance<T: Number>(state: T, power: T) -> T;

    /// The state, from `ln h`.
    fn state<T: Number>(log_variance: T, power: T) -> T;

    /// A point with about the same dynamics as this one of GARCH, and the same if GARCH is nested.
    fn from_garch(garch: Coefficients) -> Coefficients;

    /// Further starts, in regions that [`VarianceModel::from_garch`] never reaches.
    fn variations(_start: &Coefficients) -> Vec<Coefficients> {
        Vec::new()
    }

    /// What a lag's news adds to persistence, given the standardised residuals.
    fn news_persistence(coefficients: [f64; 2], power: f64, errors: &[f64]) -> f64;

    /// How the news behaves at a residual of zero.
    fn roughness(power: f64) -> Roughness;

    /// `[a, b]` such that the state becomes `a s + b` when `ln h` is shifted by a change of units.
    fn rescaling(shift: f64, power: Jet) -> [Jet; 2] {
        [Self::state(Jet::constant(shift), power), Jet::constant(0.0)]
    }
}

impl Variance {
    /// Whether `omega`, the covariates and their coefficients are non-negative unless `signed`.
    pub fn is_bounded(self) -> bool {
        self.traits().positive
    }

    pub(crate) fn traits(self) -> &'static Traits {
        self.recursion().traits()
    }
}
