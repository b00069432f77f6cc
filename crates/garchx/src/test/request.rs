//! The choices of a test.

use std::sync::Arc;

use crit_values::{Grid, Moments};
use garchx_model::{Mean, Stream};
use garchx_render::option;
use serde::{Deserialize, Serialize};

use super::{TestOptions, TestResult, Trial};
use crate::request::{Growth, MAX_AR, MAX_COVARIATES, Named, by_name};
use crate::{Data, Error, Watch};

/// Each resample's statistic is kept, in eight bytes.
pub(crate) const MAX_BOOTSTRAPS: usize = 1_000_000;

/// The test that gives the verdict.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Method {
    /// The paper's test, of whether one covariate raises the variance.
    LrLf,
    /// The score test, which takes controls, several covariates and either direction. It is not the
    /// paper's, and rests on simulation.
    Score,
}

/// The effect that a test looks for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Direction {
    /// A higher variance where the covariate is high.
    Raises,
    /// A lower one.
    Lowers,
    /// Either of them.
    Either,
}

/// A test of the covariates of some data, given its controls.
///
/// ```
/// use garchx::{Method, Selection, Table, Tables, TestRequest, Watch, XPrices};
///
/// let mut selection = Selection::default();
/// selection.y = vec!["WTI".into()];
/// selection.x = vec!["Brent".into()];
/// selection.control = vec!["month:jan".into()];
/// selection.prices = true;
/// selection.x_prices = XPrices::Named(vec!["Brent".into()]);
/// let tables = Tables::new(Table::from_path("data/crude.csv", &Default::default())?);
///
/// let request = TestRequest { bootstraps: 199, ..Default::default() };
/// let result = request.run(selection.data(&tables)?, &Watch::default())?;
/// assert!(result.method == Method::Score && result.p_value < 0.2);
/// # Ok::<(), garchx::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct TestRequest {
    /// The level: 0.05.
    pub alpha: f64,
    /// Draws for the critical values of LR-LF: 50,000.
    pub draws: usize,
    /// The seed of the draws and the resamples, which is fixed so that a result can be repeated.
    pub seed: u64,
    /// The bound on `garch`: 0.99.
    pub pi_max: f64,
    /// How LR-LF estimates the moments of its limit.
    #[serde(with = "by_name")]
    pub moments: Moments,
    /// Where LR-LF seeks its least favourable point.
    #[serde(with = "grid_name")]
    pub grid: Grid,
    /// Whether both models let falls move the variance more than rises (GJR).
    pub asymmetry: bool,
    /// [`Mean::Zero`] or [`Mean::Demean`]. A mean with other terms always has a constant.
    #[serde(with = "by_name")]
    pub mean: Mean,
    /// Lags of the returns that are removed from their mean, by least squares.
    pub ar: usize,
    /// By default LR-LF where it applies, with the score test as a second opinion where LR-LF is
    /// known to be off; otherwise the score test.
    pub method: Option<Method>,
    /// By default `Raises` for one covariate, and `Either` for several.
    pub direction: Option<Direction>,
    /// Resamples for the score test: 999.
    pub bootstraps: usize,
    #[doc(hidden)]
    #[serde(skip)]
    pub _growth: Growth,
}

impl Default for TestRequest {
    fn default() -> Self {
        let limit = crit_values::Options::default();
        Self {
            alpha: limit.alpha,
            draws: limit.draws,
            seed: crit_values::DEFAULT_SEED,
            pi_max: qml_opt::DEFAULT_PI_MAX,
            moments: limit.moments,
            grid: limit.grid,
            asymmetry: false,
            mean: Mean::Zero,
            ar: 0,
            method: None,
            direction: None,
            bootstraps: 999,
            _growth: Growth::default(),
        }
    }
}

impl From<&TestOptions> for TestRequest {
    fn from(options: &TestOptions) -> Self {
        Self {
            alpha: options.alpha,
            draws: options.draws,
            seed: options.seed,
            pi_max: options.pi_max,
            moments: options.moments,
            grid: options.grid.clone(),
            asymmetry: options.asymmetry,
            mean: options.mean,
            method: Some(Method::LrLf),
            ..Self::default()
        }
    }
}

impl TestRequest {
    /// Runs the test, and the checks on its verdict.
    pub fn run(&self, data: impl Into<Arc<Data>>, watch: &Watch) -> Result<TestResult, Error> {
        self.validate()?;
        let task = watch.start("Fitting", 1);
        let trial = Trial::new(data.into(), self, None)?;
        task.step()?;
        TestResult::new(trial, watch)
    }

    /// Refuses options that cannot work on any data.
    pub fn validate(&self) -> Result<(), Error> {
        let refuse = |name: &str, text: &dyn std::fmt::Display| {
            Err(Error::options(format_args!("{} {text}", option(name))))
        };
        if !(0.0..=qml_opt::LARGEST_PI_MAX).contains(&self.pi_max) {
            let (given, largest) = (self.pi_max, qml_opt::LARGEST_PI_MAX);
            return refuse(
                "pi-max",
                &format_args!("is {given}, but must lie between 0 and {largest}"),
            );
        }
        if self.mean == Mean::Constant {
            let remedy = option("mean").is("demean");
            return Err(Error::options(format_args!(
                "the test does not estimate the mean jointly; use {remedy}"
            )));
        }
        if self.ar > MAX_AR {
            return refuse("ar", &format_args!("must be at most {MAX_AR}"));
        }
        if !(1..=MAX_BOOTSTRAPS).contains(&self.bootstraps) {
            return refuse(
                "bootstraps",
                &format_args!("must lie between 1 and {MAX_BOOTSTRAPS}"),
            );
        }
        self.simulation()
            .validate(self.pi_max, self.asymmetry)
            .map_err(Error::options)
    }

    /// The method and the direction for these data.
    pub(crate) fn question(&self, data: &Data) -> Result<(Method, Direction), Error> {
        let tested = data.tested().len();
        if tested == 0 {
            let x = option("x");
            return Err(Error::options(format_args!(
                "give {x}, the covariate to test"
            )));
        }
        if data.x.len().max(data.mean_x.len()) > MAX_COVARIATES {
            return Err(Error::options(format_args!(
                "a test takes at most {MAX_COVARIATES} covariates and controls in all, and as many regressors of the mean; use `screen` to choose among them"
            )));
        }
        let usual = if tested == 1 {
            Direction::Raises
        } else {
            Direction::Either
        };
        let direction = self.direction.unwrap_or(usual);
        let is_papers_case = data.x.len() == 1 && direction == Direction::Raises;
        match self.method {
            None | Some(Method::LrLf) if is_papers_case => Ok((Method::LrLf, direction)),
            Some(Method::LrLf) => Err(Error::options(format_args!(
                "LR-LF tests whether one covariate, with no control, raises the variance, which is the case for which the paper proves it valid; use {}, or `screen` to test several one at a time",
                option("method").is("score")
            ))),
            _ if self.bootstraps < self.least_bootstraps() => Err(Error::options(format_args!(
                "with {} resamples no p-value is as small as {}; use {} or more",
                self.bootstraps,
                self.alpha,
                option("bootstraps").is(self.least_bootstraps())
            ))),
            _ => Ok((Method::Score, direction)),
        }
    }

    /// The fewest resamples with which the score test can reject.
    pub(crate) fn least_bootstraps(&self) -> usize {
        (1.0 / self.alpha).ceil() as usize - 1
    }

    /// The options of LR-LF's draws.
    pub(crate) fn simulation(&self) -> crit_values::Options {
        let mut options = crit_values::Options::default();
        options.alpha = self.alpha;
        options.draws = self.draws;
        options.stream = Stream::new(self.seed);
        options.moments = self.moments;
        options.grid = self.grid.clone();
        options.execution.parallel = true;
        options
    }
}

impl Named for Moments {
    const NAMES: &[(&str, Self)] = &[("sample", Self::Sample), ("paper", Self::Paper)];
}

/// A grid by its name. A custom one is only named, so it cannot be read back.
mod grid_name {
    use crit_values::Grid;
    use serde::{Deserialize, Deserializer, Serializer, de};

    pub(super) fn serialize<S: Serializer>(grid: &Grid, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(match grid {
            Grid::Default => "default",
            Grid::Fine => "fine",
            _ => "custom",
        })
    }

    pub(super) fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Grid, D::Error> {
        match String::deserialize(deserializer)?.as_str() {
            "default" => Ok(Grid::Default),
            "fine" => Ok(Grid::Fine),
            other => Err(de::Error::unknown_variant(other, &["default", "fine"])),
        }
    }
}
