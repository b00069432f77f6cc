//! The laws of the errors `z = e / sqrt(h)`, each with mean 0 and variance 1.
//!
//! To add one, write a file that implements [`Law`] and name it in the list below.

mod density;
mod quantile;

use garchx_model::Generator;

use crate::choice::choice;
use crate::likelihood::Roughness;
use crate::number::Number;
pub(crate) use density::{Density, LOG_VARIANCE};

mod gaussian;
mod ged;
mod skew_t;
mod student;

choice! {
    /// The law of the errors.
    enum Errors, fn density -> dyn Density;
    /// The normal law. The fit is then a quasi-maximum-likelihood one, valid for other laws too.
    #[default]
    Gaussian("gaussian") = gaussian::Gaussian,
    /// Student's t.
    StudentT("t") = student::Student,
    /// Hansen's skewed t.
    SkewT("skew-t") = skew_t::SkewT,
    /// The generalised error distribution.
    Ged("ged") = ged::Ged,
}

/// The most parameters that a law has.
pub(crate) const MAX_SHAPES: usize = 2;

/// A parameter of a law. All values are as users see them.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Shape {
    /// Its name in flags and JSON.
    pub name: &'static str,
    /// Its least value.
    pub lower: f64,
    /// Its greatest value.
    pub upper: f64,
    /// A value typical of returns, at which a fit starts.
    pub typical: f64,
    /// The value that gives the law nested in this one.
    pub neutral: f64,
    /// Whether the law is written in its reciprocal, in which the likelihood is nearer a quadratic.
    pub(crate) reciprocal: bool,
}

impl Shape {
    /// From the value that users see to the one in the law's formulas, and back.
    pub(crate) fn convert<T: Number>(&self, value: T) -> T {
        if self.reciprocal {
            value.recip()
        } else {
            value
        }
    }
}

/// What a law must say of itself.
trait Law: Sync {
    /// Its name in a sentence.
    const TITLE: &str;
    const SHAPES: &[Shape];
    /// The law that it becomes when its last parameter is neutral.
    const NESTS: Option<Errors>;

    /// The log density as a function of `z`, with all that does not depend on `z` worked out first.
    fn log_density<T: Number>(shape: [T; MAX_SHAPES]) -> impl Fn(T) -> T;

    fn sampler(shape: [f64; MAX_SHAPES]) -> impl Fn(&mut Generator) -> f64 + 'static;

    /// How the log density behaves at zero.
    fn roughness(_shape: [f64; MAX_SHAPES]) -> Roughness {
        Roughness::Smooth
    }
}

impl Errors {
    /// The name in a sentence, such as "Student-t".
    pub fn title(self) -> &'static str {
        self.density().title()
    }

    /// The law's parameters.
    pub fn shapes(self) -> &'static [Shape] {
        self.density().shapes()
    }
}
