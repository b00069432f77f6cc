//! The box that one step may not leave.

use std::ops::RangeInclusive;

use garchx_model::{Theta, ZETA_FLOOR};

/// How far one step may go.
#[derive(Clone)]
pub(crate) struct Limits {
    /// Where `garch` may go.
    pub(crate) garch: RangeInclusive<f64>,
    /// The share of its value that `zeta`, and each coefficient, keeps at least.
    pub(crate) least_share: f64,
}

/// The bounds of one parameter, where it has them.
#[derive(Clone, Copy)]
pub(crate) struct Interval {
    lower: Option<f64>,
    upper: Option<f64>,
}

impl Limits {
    /// Sets the bounds of every parameter but the mean, which has none, for a step from `theta`.
    #[inline]
    pub(crate) fn write_intervals(&self, theta: &Theta, intervals: &mut [Interval]) {
        intervals[0].lower = Some(ZETA_FLOOR.max(self.least_share * theta[0]));
        for (interval, coefficient) in intervals[1..].iter_mut().zip(theta.coefficients()) {
            interval.lower = Some(self.least_share * coefficient);
        }
        intervals[theta.garch_index()] = Interval {
            lower: Some(*self.garch.start()),
            upper: Some(*self.garch.end()),
        };
    }

    /// The width of the range of `garch`.
    pub(crate) fn garch_reach(&self) -> f64 {
        self.garch.end() - self.garch.start()
    }
}

impl Interval {
    pub(crate) const UNBOUNDED: Self = Self {
        lower: None,
        upper: None,
    };

    /// The bound that a move with the sign of `change` heads for.
    #[inline]
    pub(crate) fn ahead(self, change: f64) -> Option<f64> {
        if change < 0.0 { self.lower } else { self.upper }
    }

    /// Whether `value` can move with the sign of `change`.
    #[inline]
    pub(crate) fn has_room(self, value: f64, change: f64) -> bool {
        if change < 0.0 {
            self.lower.is_none_or(|lower| value > lower)
        } else {
            self.upper.is_none_or(|upper| value < upper)
        }
    }

    #[inline]
    pub(crate) fn clamp(self, value: f64) -> f64 {
        match (self.lower, self.upper) {
            (Some(lower), _) if value < lower => lower,
            (_, Some(upper)) if value > upper => upper,
            _ => value,
        }
    }
}
