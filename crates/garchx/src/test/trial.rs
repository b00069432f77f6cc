//! The fits and statistics of one test, before anything is simulated.

use std::sync::{Arc, Mutex, OnceLock};

use garchx_model::{DataError, Driver, Likelihood, Sample, Specification};
use garchx_render::option;
use qml_opt::{Fit, FitError, Statistics};
use score_test::{NullModel, Rows, ScoreError, ScoreTest, is_slow};

use super::mean::MeanFit;
use super::{Direction, Method, TestRequest};
use crate::{Data, Error};

/// What depends only on the residuals and the controls, so that the pairs of a screen can share it.
#[derive(Debug)]
pub(crate) struct Baseline {
    rows: Rows,
    null: OnceLock<Result<Arc<NullModel>, ScoreError>>,
    /// Those of the first pair, for their restricted fits.
    statistics: OnceLock<Statistics>,
    asymmetry_lr: OnceLock<Option<f64>>,
}

impl Baseline {
    /// The one among `known` that has these rows, or a new one, which joins them.
    fn find(rows: Rows, known: Option<&Mutex<Vec<Arc<Self>>>>) -> Arc<Self> {
        let mut known = known.and_then(|known| known.lock().ok());
        if let Some(found) = known
            .iter()
            .flat_map(|known| known.iter())
            .find(|other| other.rows == rows)
        {
            return Arc::clone(found);
        }
        let baseline = Arc::new(Self {
            rows,
            null: OnceLock::new(),
            statistics: OnceLock::new(),
            asymmetry_lr: OnceLock::new(),
        });
        if let Some(known) = &mut known {
            known.push(Arc::clone(&baseline));
        }
        baseline
    }

    fn statistics(&self, model: &Likelihood, pi_max: f64) -> Result<Statistics, FitError> {
        if let Some(first) = self.statistics.get() {
            return first.with_other_covariates(model);
        }
        let statistics = Statistics::new(model, pi_max)?;
        self.statistics.get_or_init(|| statistics.clone());
        Ok(statistics)
    }
}

/// One question put to one set of data.
#[derive(Debug)]
pub(crate) struct Trial {
    pub(crate) data: Arc<Data>,
    pub(crate) request: TestRequest,
    pub(crate) method: Method,
    pub(crate) direction: Direction,
    pub(crate) mean: MeanFit,
    /// The tested covariates, transformed, with one value for each observation.
    pub(crate) tested: Vec<Vec<f64>>,
    /// Those of LR-LF, if it is the method.
    pub(crate) statistics: Option<Statistics>,
    /// Always there for the score test. LR-LF does without it where it does not exist.
    pub(crate) score: Option<ScoreTest>,
    baseline: Arc<Baseline>,
}

impl Trial {
    /// `known` holds the baselines of other trials of the same request.
    pub(crate) fn new(
        data: Arc<Data>,
        request: &TestRequest,
        known: Option<&Mutex<Vec<Arc<Baseline>>>>,
    ) -> Result<Self, Error> {
        let (method, direction) = request.question(&data)?;
        let sample = data.sample()?;
        let (mean, residuals) = MeanFit::new(&data, request)?;
        let refused = |error: DataError| data.explain(error.into());
        let sample = with_residuals(&sample, residuals).map_err(refused)?;
        let mut rows = Rows::new(&sample).map_err(refused)?;
        let tested: Vec<Vec<f64>> = rows.covariates.drain(..data.tested().len()).collect();
        let baseline = Baseline::find(rows, known);

        let statistics = || {
            let mut specification = Specification::default();
            specification.asymmetry = request.asymmetry;
            baseline.statistics(&Likelihood::new(&sample, specification)?, request.pi_max)
        };
        let score = || {
            let fit = || NullModel::new(baseline.rows.clone(), request.asymmetry, request.pi_max);
            let null = baseline.null.get_or_init(|| fit().map(Arc::new)).clone()?;
            ScoreTest::new(null, &tested, direction.into())
        };
        let (statistics, score) = match method {
            Method::LrLf => {
                let (statistics, score) = rayon::join(statistics, score);
                (
                    Some(statistics.map_err(|error| data.explain(error))?),
                    score.ok(),
                )
            }
            Method::Score => (None, Some(score().map_err(|error| explain(&data, error))?)),
        };
        Ok(Self {
            data,
            request: request.clone(),
            method,
            direction,
            mean,
            tested,
            statistics,
            score,
            baseline,
        })
    }

    /// The number of observations: the last `n` rows of the data.
    pub(crate) fn n(&self) -> usize {
        self.tested[0].len()
    }

    /// The residual of each observation.
    pub(crate) fn residuals(&self) -> &[f64] {
        &self.baseline.rows.residuals[1..]
    }

    /// The value that each observation gets of a series with a value for each row of the data.
    pub(crate) fn lagged<'a>(&self, values: &'a [f64], lag: usize) -> &'a [f64] {
        &values[values.len() - self.n() - lag..][..self.n()]
    }

    /// The statistic of the method.
    pub(crate) fn statistic(&self) -> f64 {
        match &self.statistics {
            Some(statistics) => statistics.lr,
            None => self.score().statistic(),
        }
    }

    /// The fit without the tested covariates.
    pub(crate) fn null_fit(&self) -> &Fit {
        match &self.statistics {
            Some(statistics) => &statistics.null,
            None => self.score().null().fit(),
        }
    }

    /// The score test, of a trial that has it as its method.
    pub(crate) fn score(&self) -> &ScoreTest {
        self.score.as_ref().expect("the method is the score test")
    }

    /// Whether the one tested covariate could pass for a drift in the variance.
    pub(crate) fn is_slow(&self) -> bool {
        matches!(&self.tested[..], [x] if is_slow(x))
    }

    /// The rescaled likelihood ratio of an asymmetric null model against this symmetric one.
    pub(crate) fn asymmetry_lr(&self) -> Option<f64> {
        *self.baseline.asymmetry_lr.get_or_init(|| {
            let null = self.null_fit();
            let controls = &null.model().drivers()[1..];
            let model = null
                .model()
                .over([&[Driver::Up, Driver::Down], controls].concat());
            let asymmetric = Fit::direct(&model, null.pi_max()).ok()?;
            Some(2.0 * (asymmetric.log_likelihood() - null.log_likelihood()) / null.c_hat())
        })
    }
}

impl From<Direction> for score_test::Direction {
    fn from(direction: Direction) -> Self {
        match direction {
            Direction::Raises => Self::Raises,
            Direction::Lowers => Self::Lowers,
            Direction::Either => Self::Either,
        }
    }
}

/// The last rows of a sample, with residuals in place of its returns.
fn with_residuals(sample: &Sample, residuals: Vec<f64>) -> Result<Sample, DataError> {
    let first = sample.y().len() - residuals.len();
    sample
        .covariates()
        .try_fold(Sample::new(residuals)?, |rest, (values, lag)| {
            rest.with_covariate(values[first..].to_vec(), lag)
        })
}

/// An error of the score test, with names for its indices.
fn explain(data: &Data, error: ScoreError) -> Error {
    let name = |covariate: usize| format!("{:?}", data.x[covariate].name);
    let control = |index: usize| data.tested().len() + index;
    Error::data(match error {
        ScoreError::Null(FitError::Collinear { covariate, with }) => {
            let shift = |driver| match driver {
                Driver::Covariate(index) => Driver::Covariate(control(index)),
                own => own,
            };
            return data.explain(FitError::Collinear {
                covariate: control(covariate),
                with: with.into_iter().map(shift).collect(),
            });
        }
        ScoreError::Null(error) => return data.explain(error),
        ScoreError::TooShort { found, needed } => format!(
            "the score test needs {needed} observations to allow for this null model, and has {found}. Use a longer sample, or fewer covariates and controls."
        ),
        ScoreError::ExplainedByReturns(covariate) => format!(
            "{} is made of the last value of {:?} and its square, which the score test allows for. To see whether falls matter more than rises, fit with {}.",
            name(covariate),
            data.name,
            option("asymmetry").on()
        ),
        ScoreError::ExplainedByControls(covariate) => format!(
            "the controls explain all of {}, so it has no effect of its own to test. Leave out the {} that repeats it.",
            name(covariate),
            option("control")
        ),
        ScoreError::Collinear(covariate) => format!(
            "{} is collinear with the covariates before it, any controls and a constant, so their effects cannot be told apart. Leave one out: of a full set of dummies, any one.",
            name(covariate)
        ),
        _ => format!(
            "the null model leaves nothing of {:?} or the covariates to test. Check the columns for runs of equal values.",
            data.name
        ),
    })
}
