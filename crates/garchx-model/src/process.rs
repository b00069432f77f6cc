//! Data-generating processes: the paper's, and market-like variations on it.

use crate::{DataError, Generator, Innovations, Sample};

/// The law of the covariate `x`. Its shock is `kappa z + sqrt(1 - kappa²) eta`, with `z` the
/// innovation of `y` in the same period and `eta` standard normal.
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
    /// A dummy for every fifth period. It is known in advance, so it enters at lag 0.
    Weekday,
}

impl Covariate {
    /// The lag at which `x²` enters the variance.
    pub fn lag(self) -> usize {
        usize::from(self != Self::Weekday)
    }

    /// The next value, from the last one, the law's hidden state and two independent shocks.
    fn next(self, t: usize, last: f64, state: &mut f64, z: f64, eta: f64) -> f64 {
        let shock = |kappa: f64| kappa * z + (1.0 - kappa * kappa).sqrt() * eta;
        match self {
            Self::Ar1 { phi, kappa } => phi * last + shock(kappa),
            Self::LogNormal { phi, sigma, kappa } => {
                *state = phi * *state + sigma * shock(kappa);
                libm::exp(*state)
            }
            Self::Market { arch, garch, kappa } => {
                // The state is the variance less its mean of 1.
                *state = arch * (last * last - 1.0) + garch * *state;
                (1.0 + *state).sqrt() * shock(kappa)
            }
            Self::Weekday => f64::from(t.is_multiple_of(5)),
        }
    }
}

/// A lasting jump in `zeta`, which no GARCH model allows for.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct VarianceBreak {
    /// The share of the sample that comes before the jump.
    pub at: f64,
    /// What `zeta` is multiplied by.
    pub factor: f64,
}

/// A GARCH-X process. The default is the first column of the paper's Table 1.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Process {
    /// The variance when every driver has long been zero.
    pub zeta: f64,
    /// The coefficient of the last `y²` (the paper's β₁).
    pub arch: f64,
    /// What a fall adds to `arch`.
    pub asymmetry: f64,
    /// The coefficient of the last variance (the paper's π).
    pub garch: f64,
    /// The coefficient of `x²` (the paper's β₂).
    pub x: f64,
    /// The law of `x`.
    pub covariate: Covariate,
    /// The law of `z`.
    pub innovations: Innovations,
    /// A jump in the variance.
    pub variance_break: Option<VarianceBreak>,
    /// Periods simulated from `y = x = 0` and thrown away.
    pub burn_in: usize,
}

impl Default for Process {
    fn default() -> Self {
        Self {
            zeta: 1.0,
            arch: 0.0,
            asymmetry: 0.0,
            garch: 0.2,
            x: 0.0,
            covariate: Covariate::Ar1 {
                phi: 0.5,
                kappa: 0.0,
            },
            innovations: Innovations::Gaussian,
            variance_break: None,
            burn_in: 100,
        }
    }
}

/// A parameter of a [`Process`] that is out of range.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{field} must {requirement}")]
#[non_exhaustive]
pub struct ProcessError {
    /// The field of [`Process`].
    pub field: &'static str,
    /// What it must do, as a verb phrase.
    pub requirement: &'static str,
}

/// One simulated path: rows `t = 0..=n`.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Simulated {
    /// The returns.
    pub y: Vec<f64>,
    /// The covariate, not squared.
    pub x: Vec<f64>,
    /// The conditional variance of `y`.
    pub variance: Vec<f64>,
    lag: usize,
}

impl Simulated {
    /// The path as data for a fit, with `x²` at the lag of the process.
    pub fn sample(&self) -> Result<Sample, DataError> {
        Sample::new(self.y.clone())?
            .with_covariate(self.x.iter().map(|x| x * x).collect(), self.lag)
    }
}

const INNOVATIONS: ProcessError = ProcessError {
    field: "innovations",
    requirement: "have df above 2 (at most 1e6) and skew from 0.1 to 10",
};

impl Process {
    /// Refuses parameters that are impossible or would make the process explode.
    pub fn validate(&self) -> Result<(), ProcessError> {
        let require = |holds: bool, field, requirement| {
            if holds {
                Ok(())
            } else {
                Err(ProcessError { field, requirement })
            }
        };
        require(
            (1e-30..=1e30).contains(&self.zeta),
            "zeta",
            "lie between 1e-30 and 1e30",
        )?;
        require(self.arch >= 0.0, "arch", "be at least 0")?;
        require(
            self.arch + self.asymmetry >= 0.0,
            "asymmetry",
            "be at least -arch",
        )?;
        require(
            (0.0..1.0).contains(&self.garch),
            "garch",
            "be at least 0 and below 1",
        )?;
        require(
            (0.0..=1e30).contains(&self.x),
            "x",
            "lie between 0 and 1e30",
        )?;
        require(
            self.arch + self.asymmetry / 2.0 + self.garch <= 1.0,
            "arch",
            "keep arch + asymmetry / 2 + garch at most 1, or the variance explodes",
        )?;
        require(self.burn_in <= 1_000_000, "burn_in", "be at most 1,000,000")?;
        let (valid, requirement) = match self.covariate {
            Covariate::Ar1 { phi, kappa } => (
                phi.abs() < 1.0 && kappa.abs() <= 1.0,
                "have |phi| < 1 and |kappa| <= 1",
            ),
            Covariate::LogNormal { phi, sigma, kappa } => (
                sigma > 0.0 && sigma * sigma <= 9.0 * (1.0 - phi * phi) && kappa.abs() <= 1.0,
                "have |phi| < 1, 0 < sigma <= 3 sqrt(1 - phi^2) and |kappa| <= 1",
            ),
            Covariate::Market { arch, garch, kappa } => (
                arch >= 0.0 && garch >= 0.0 && arch + garch < 1.0 && kappa.abs() <= 1.0,
                "have arch >= 0, garch >= 0, arch + garch < 1 and |kappa| <= 1",
            ),
            Covariate::Weekday => (true, ""),
        };
        require(valid, "covariate", requirement)?;
        require(
            self.variance_break.is_none_or(|jump| {
                (0.0..=1.0).contains(&jump.at) && (1e-6..=1e6).contains(&jump.factor)
            }),
            "variance_break",
            "have `at` from 0 to 1 and `factor` from 1e-6 to 1e6",
        )?;
        self.innovations.sampler().map(drop).ok_or(INNOVATIONS)
    }

    /// Simulates `n + 1` rows, which give a fit `n` observations.
    pub fn simulate(&self, n: usize, generator: &mut Generator) -> Result<Simulated, ProcessError> {
        self.validate()?;
        let innovation = self.innovations.sampler().ok_or(INNOVATIONS)?;
        let lag = self.covariate.lag();
        let column = || Vec::with_capacity(n + 1);
        let mut path = Simulated {
            y: column(),
            x: column(),
            variance: column(),
            lag,
        };
        let (mut y, mut x, mut variance, mut state) = (0.0, 0.0, self.zeta, 0.0);
        for t in 0..=self.burn_in + n {
            let z = innovation(generator);
            let next_x = self.covariate.next(t, x, &mut state, z, generator.normal());
            let driver = if lag == 0 { next_x } else { x };
            let jump = self
                .variance_break
                .filter(|jump| t as f64 > self.burn_in as f64 + jump.at * n as f64);
            let omega = self.zeta * (1.0 - self.garch) * jump.map_or(1.0, |jump| jump.factor);
            let arch = if y < 0.0 {
                self.arch + self.asymmetry
            } else {
                self.arch
            };
            variance = omega + arch * y * y + self.x * driver * driver + self.garch * variance;
            (y, x) = (variance.sqrt() * z, next_x);
            if t >= self.burn_in {
                path.y.push(y);
                path.x.push(x);
                path.variance.push(variance);
            }
        }
        Ok(path)
    }
}
