//! The laws of simulated covariates.

/// The law of the covariate `x`. Its shock is `kappa z + sqrt(1 - kappa²) eta`, with `z` the
/// innovation of `y` in the same period and `eta` standard normal.
///
/// A dummy is known in advance, so it enters at lag 0.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's formula names its fields")]
pub enum Covariate {
    /// The paper's `x[t] = phi x[t-1] + shock[t]`.
    Ar1 { phi: f64, kappa: f64 },
    /// An index like VIX: `x = exp(v)` with `v[t] = phi v[t-1] + sigma shock[t]`.
    LogNormal { phi: f64, sigma: f64, kappa: f64 },
    /// Another market's returns: GARCH(1,1) with `arch` and `garch`, and unit variance.
    Market { arch: f64, garch: f64, kappa: f64 },
    /// A dummy for every fifth period.
    Weekday,
    /// A dummy for the period `days` after that of [`Covariate::Weekday`].
    LaterWeekday { days: usize },
    /// A dummy for one stretch, between two shares of the sample.
    Stretch { from: f64, to: f64 },
    /// A dummy for `count` observations, chosen at random.
    Events { count: usize },
    /// The first covariate of the [`Extension`](crate::Extension), plus `noise eta`.
    NoisyCopy { noise: f64 },
}

/// What the covariates know of one period.
#[derive(Clone, Copy)]
pub(crate) struct Period {
    /// Its number, from the start of the burn-in.
    pub(crate) t: usize,
    /// Its observation, from 1 to `n`; 0 before the first.
    pub(crate) observation: usize,
    pub(crate) n: usize,
    /// The innovation of `y`.
    pub(crate) z: f64,
    /// What [`Covariate::NoisyCopy`] copies.
    pub(crate) original: f64,
}

impl Covariate {
    /// The lag at which `x²` enters the variance.
    pub fn lag(self) -> usize {
        match self {
            Self::Weekday
            | Self::LaterWeekday { .. }
            | Self::Stretch { .. }
            | Self::Events { .. } => 0,
            _ => 1,
        }
    }

    /// What the parameters must do, if they do not.
    pub(crate) fn unmet_requirement(self) -> Option<&'static str> {
        let (valid, requirement) = match self {
            Self::Ar1 { phi, kappa } => (
                phi.abs() < 1.0 && kappa.abs() <= 1.0,
                "have |phi| < 1 and |kappa| <= 1",
            ),
            Self::LogNormal { phi, sigma, kappa } => (
                sigma > 0.0 && sigma * sigma <= 9.0 * (1.0 - phi * phi) && kappa.abs() <= 1.0,
                "have |phi| < 1, 0 < sigma <= 3 sqrt(1 - phi^2) and |kappa| <= 1",
            ),
            Self::Market { arch, garch, kappa } => (
                arch >= 0.0 && garch >= 0.0 && arch + garch < 1.0 && kappa.abs() <= 1.0,
                "have arch >= 0, garch >= 0, arch + garch < 1 and |kappa| <= 1",
            ),
            Self::Weekday => return None,
            Self::LaterWeekday { days } => ((1..=4).contains(&days), "have days from 1 to 4"),
            Self::Stretch { from, to } => (
                0.0 <= from && from < to && to <= 1.0 && to - from < 1.0,
                "have 0 <= from < to <= 1, and leave out part of the sample",
            ),
            Self::Events { count } => (count > 0, "have a count of 1 or more"),
            Self::NoisyCopy { noise } => (
                noise > 0.0 && noise <= 1e6,
                "have noise above 0 and at most 1e6",
            ),
        };
        (!valid).then_some(requirement)
    }
}

/// A covariate as it moves through time, from zero.
pub(crate) struct Walk {
    law: Covariate,
    /// The latest value.
    pub(crate) value: f64,
    /// What else the law remembers.
    state: f64,
}

impl Walk {
    pub(crate) fn new(law: Covariate) -> Self {
        Self {
            law,
            value: 0.0,
            state: 0.0,
        }
    }

    /// Moves on to a period, and gives the value whose square enters that period's variance.
    #[inline]
    pub(crate) fn step(&mut self, period: Period, eta: f64) -> f64 {
        let last = self.value;
        let shock = |kappa: f64| kappa * period.z + (1.0 - kappa * kappa).sqrt() * eta;
        self.value = match self.law {
            Covariate::Ar1 { phi, kappa } => phi * last + shock(kappa),
            Covariate::LogNormal { phi, sigma, kappa } => {
                self.state = phi * self.state + sigma * shock(kappa);
                libm::exp(self.state)
            }
            Covariate::Market { arch, garch, kappa } => {
                // The state is the variance less its mean of 1.
                self.state = arch * (last * last - 1.0) + garch * self.state;
                (1.0 + self.state).sqrt() * shock(kappa)
            }
            Covariate::Weekday => f64::from(period.t.is_multiple_of(5)),
            Covariate::LaterWeekday { days } => f64::from(period.t % 5 == days),
            Covariate::Stretch { from, to } => {
                let share = period.observation as f64 / period.n as f64;
                f64::from((from == 0.0 || share > from) && share <= to)
            }
            Covariate::Events { count } => {
                // Selection sampling. The state counts the events so far.
                let uniform = libm::erfc(eta / std::f64::consts::SQRT_2) / 2.0;
                let left = (period.n + 1 - period.observation) as f64;
                let is_event = period.observation > 0 && uniform * left < count as f64 - self.state;
                self.state += f64::from(is_event);
                f64::from(is_event)
            }
            Covariate::NoisyCopy { noise } => period.original + noise * eta,
        };
        if self.law.lag() == 0 {
            self.value
        } else {
            last
        }
    }
}
