//! The functions that make a covariate non-negative.

use std::fmt;
use std::str::FromStr;

use crate::error::Error;
use crate::options::invalid;

/// How a covariate enters the variance. Displays as, and parses from, `square`, `abs`, `none` or
/// `negative-square`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Transform {
    /// x², for a return or a volatility.
    #[default]
    Square,
    /// |x|.
    Abs,
    /// x itself, for a variance or a dummy. It must not be negative.
    None,
    /// x² where x is negative, and otherwise 0.
    NegativeSquare,
}

impl Transform {
    /// Transforms one value.
    pub fn apply(self, x: f64) -> f64 {
        match self {
            Self::Square => x * x,
            Self::Abs => x.abs(),
            Self::None => x,
            Self::NegativeSquare if x >= 0.0 => 0.0,
            Self::NegativeSquare => x * x,
        }
    }
}

impl fmt::Display for Transform {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Square => "square",
            Self::Abs => "abs",
            Self::None => "none",
            Self::NegativeSquare => "negative-square",
        })
    }
}

impl FromStr for Transform {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        [Self::Square, Self::Abs, Self::None, Self::NegativeSquare]
            .into_iter()
            .find(|transform| transform.to_string().eq_ignore_ascii_case(text))
            .ok_or_else(|| invalid(text, "a transform", "square, abs, none or negative-square"))
    }
}
