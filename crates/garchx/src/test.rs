//! The test of one covariate.

use crit_values::{CriticalValues, Grid, LeastFavourable, Moments, NullLimit, Outcome, Tests};
use garchx_model::{Mean, Specification, Stream};
use qml_opt::{FitError, Statistics};

use crate::{Data, Error, Model, Note, test_notes};

/// The 0.1% point of chi-square with one degree of freedom: asymmetry must be clear to be mentioned.
const CLEAR_ASYMMETRY: f64 = 10.83;

/// The choices of [`test()`] and [`screen()`](crate::screen()).
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct TestOptions {
    /// The level: 0.05.
    pub alpha: f64,
    /// Draws for the critical values: 50,000.
    pub draws: usize,
    /// Their seed, which is fixed so that a result can be repeated.
    pub seed: u64,
    /// The bound on `garch`: 0.99.
    pub pi_max: f64,
    /// How the limit's moments are estimated.
    pub moments: Moments,
    /// Where the least favourable point is sought.
    pub grid: Grid,
    /// Whether both models let falls move the variance more than rises (GJR).
    pub asymmetry: bool,
    /// [`Mean::Zero`] or [`Mean::Demean`].
    pub mean: Mean,
}

impl Default for TestOptions {
    fn default() -> Self {
        let crit_values::Options {
            alpha,
            draws,
            moments,
            grid,
            ..
        } = crit_values::Options::default();
        let (seed, pi_max) = (crit_values::DEFAULT_SEED, qml_opt::DEFAULT_PI_MAX);
        Self {
            alpha,
            draws,
            seed,
            pi_max,
            moments,
            grid,
            asymmetry: false,
            mean: Mean::Zero,
        }
    }
}

impl TestOptions {
    /// Refuses options that cannot work on any data.
    pub fn validate(&self) -> Result<(), Error> {
        if !(0.0..=qml_opt::LARGEST_PI_MAX).contains(&self.pi_max) {
            return Err(Error::options(FitError::PiMax(self.pi_max)));
        }
        if self.mean == Mean::Constant {
            return Err(Error::options(
                "the test does not estimate the mean jointly; use --mean demean",
            ));
        }
        self.simulation()
            .validate(self.pi_max, self.asymmetry)
            .map_err(Error::options)
    }

    pub(crate) fn simulation(&self) -> crit_values::Options {
        let mut options = crit_values::Options::default();
        (options.alpha, options.draws, options.stream) =
            (self.alpha, self.draws, Stream::new(self.seed));
        (options.moments, options.grid, options.execution.parallel) =
            (self.moments, self.grid.clone(), true);
        options
    }

    pub(crate) fn statistics(&self, data: &Data) -> Result<Statistics, Error> {
        if data.x.len() != 1 {
            return Err(Error::options(format_args!(
                "the test takes one covariate, the case for which the paper proves it valid, but got {}; use `garchx screen` to test several, one at a time",
                data.x.len()
            )));
        }
        let mut specification = Specification::default();
        (specification.asymmetry, specification.mean) = (self.asymmetry, self.mean);
        Statistics::new(&data.likelihood(specification)?, self.pi_max)
            .map_err(|error| data.explain(error))
    }

    /// The evidence of asymmetry that a symmetric test ignores, if it is clear.
    pub(crate) fn leverage(&self, statistics: &Statistics) -> Option<f64> {
        (!self.asymmetry)
            .then(|| statistics.asymmetry_lr())
            .filter(|&lr| lr > CLEAR_ASYMMETRY)
    }
}

/// Whether a covariate drives volatility.
#[derive(Debug)]
#[non_exhaustive]
pub struct Test<'a> {
    /// The number of observations.
    pub n: usize,
    /// The model with the covariate.
    pub full: Model,
    /// The model without it.
    pub null: Model,
    /// The test to report: it holds its level however weak the ARCH effect is.
    pub lr_lf: Outcome,
    /// The usual test, which takes a strong ARCH effect for granted.
    pub s: Outcome,
    /// Pedersen and Rahbek's two-step test; `None` with asymmetry.
    pub ts: Option<Outcome>,
    /// The test of no ARCH effect and no covariate; `None` with asymmetry.
    pub lr_dagger: Option<Outcome>,
    /// The paper's ρ; `None` with asymmetry, or if the null fit has no ARCH effect.
    pub rho: Option<f64>,
    /// Where the critical value of LR-LF comes from.
    pub least_favourable: LeastFavourable,
    /// What a reader should know.
    pub notes: Vec<Note>,
    pub(crate) data: &'a Data,
    pub(crate) options: TestOptions,
    pub(crate) statistics: Statistics,
    pub(crate) limit: NullLimit,
    pub(crate) critical_values: CriticalValues,
    pub(crate) command: Option<String>,
}

/// Tests whether the one covariate of `data` moves the variance of its returns.
pub fn test<'a>(data: &'a Data, options: &TestOptions) -> Result<Test<'a>, Error> {
    options.validate()?;
    let statistics = options.statistics(data)?;
    let simulate = || {
        NullLimit::new(&statistics, &options.simulation())
            .map(|limit| (Tests::new(&statistics, &limit), limit))
    };
    let (simulated, mut notes) =
        rayon::join(simulate, || test_notes::on_fits(data, options, &statistics));
    let (tests, limit) = simulated.map_err(Error::options)?;
    notes.extend(test_notes::on_tests(options, &tests, &limit));
    notes.extend(test_notes::on_size(
        options,
        &tests,
        statistics.full.model().n(),
    ));
    let symmetric = !options.asymmetry;
    Ok(Test {
        n: statistics.full.model().n(),
        full: Model::new(&statistics.full),
        null: Model::new(&statistics.null),
        lr_lf: tests.lr_lf,
        s: tests.s,
        ts: symmetric.then_some(tests.ts),
        lr_dagger: symmetric.then_some(tests.lr_dagger),
        rho: limit.rho().filter(|_| symmetric),
        least_favourable: tests.critical_values.least_favourable.clone(),
        notes,
        data,
        options: options.clone(),
        statistics,
        limit,
        critical_values: tests.critical_values,
        command: None,
    })
}

impl Test<'_> {
    /// Records the command line that ran this test, for the verdict to build on.
    #[must_use]
    pub fn with_command(self, command: String) -> Self {
        Self {
            command: Some(command),
            ..self
        }
    }
}
