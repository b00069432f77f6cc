//! The laws of covariates and innovations, as pipelines write them.

use garchx_model::{Covariate, Innovations};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// The law of the covariate. Its shock has correlation `kappa` with the innovation of y.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(crate) enum CovariateLaw {
    /// The paper's AR(1).
    Ar1 { phi: f64, kappa: f64 },
    /// An index like VIX: the exponential of an AR(1) whose shocks have deviation `sigma`.
    LogNormal { phi: f64, sigma: f64, kappa: f64 },
    /// Another market's returns: GARCH(1,1) with unit variance.
    Market { arch: f64, garch: f64, kappa: f64 },
    /// A dummy for every fifth period, at lag 0.
    Weekday,
    /// A dummy for the period 1 to 4 `days` after that of `weekday`, at lag 0.
    LaterWeekday { days: usize },
    /// A dummy for one stretch, between two shares of the sample, at lag 0.
    Period { from: f64, to: f64 },
    /// A dummy for `count` observations chosen at random, at lag 0.
    Events { count: usize },
    /// The first control, plus `noise` times a standard normal.
    NoisyCopy { noise: f64 },
}

/// The law of the innovations, scaled to mean 0 and variance 1.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "snake_case", deny_unknown_fields)]
pub(crate) enum InnovationLaw {
    /// Standard normal.
    Gaussian,
    /// Student's t.
    StudentT { df: f64 },
    /// Fernández and Steel's skewed t; a `skew` below 1 skews left.
    SkewedT { df: f64, skew: f64 },
}

impl From<CovariateLaw> for Covariate {
    fn from(law: CovariateLaw) -> Self {
        match law {
            CovariateLaw::Ar1 { phi, kappa } => Self::Ar1 { phi, kappa },
            CovariateLaw::LogNormal { phi, sigma, kappa } => Self::LogNormal { phi, sigma, kappa },
            CovariateLaw::Market { arch, garch, kappa } => Self::Market { arch, garch, kappa },
            CovariateLaw::Weekday => Self::Weekday,
            CovariateLaw::LaterWeekday { days } => Self::LaterWeekday { days },
            CovariateLaw::Period { from, to } => Self::Stretch { from, to },
            CovariateLaw::Events { count } => Self::Events { count },
            CovariateLaw::NoisyCopy { noise } => Self::NoisyCopy { noise },
        }
    }
}

impl From<InnovationLaw> for Innovations {
    fn from(law: InnovationLaw) -> Self {
        match law {
            InnovationLaw::Gaussian => Self::Gaussian,
            InnovationLaw::StudentT { df } => Self::StudentT { df },
            InnovationLaw::SkewedT { df, skew } => Self::SkewedT { df, skew },
        }
    }
}
