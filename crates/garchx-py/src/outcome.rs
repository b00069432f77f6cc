//! The library's operations, and their results as Python holds them.

use std::sync::Arc;

use garchx::{
    CompareRequest, CompareResult, Data, Error, FitRequest, FitResult, ForecastResult, Note,
    Report, RollingResult, Screen, Selection, SimulateRequest, Spelling, Tables, TestRequest,
    TestResult, Watch,
};
use pyo3::exceptions::PyKeyError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::error::{bad_keyword, to_python};
use crate::options::parse;
use crate::table::{Inputs, to_bytes};
use crate::worker::{briefly, wait_for};

/// The paper's model fits this many numbers too quickly for anyone to want to interrupt it.
const FEW_NUMBERS: usize = 20_000;

type Callback<'a, 'py> = Option<&'a Bound<'py, PyAny>>;

/// An operation on the inputs.
enum Request {
    Test(TestRequest),
    Screen(TestRequest),
    Fit(FitRequest),
    Compare(CompareRequest),
}

impl Request {
    fn new(operation: &str, keywords: &str) -> Result<Self, Error> {
        Ok(match operation {
            "test" => Self::Test(parse(keywords)?),
            "screen" => Self::Screen(parse(keywords)?),
            "fit" => Self::Fit(parse(keywords)?),
            "compare" => Self::Compare(parse(keywords)?),
            other => return Err(bad_keyword("operation", other)),
        })
    }

    /// Whether it is for Gaussian GARCH(1,1), with or without asymmetry and a constant.
    fn is_papers_fit(&self) -> bool {
        let Self::Fit(fit) = *self else { return false };
        fit == FitRequest {
            asymmetry: fit.asymmetry,
            mean: fit.mean,
            init: fit.init,
            pi_max: fit.pi_max,
            se: fit.se,
            ..FitRequest::default()
        }
    }

    fn run(&self, tables: &Tables, mut selection: Selection, watch: &Watch) -> Result<Kind, Error> {
        Ok(match self {
            Self::Test(test) => Kind::Test(Box::new(test.run(selection.data(tables)?, watch)?)),
            Self::Screen(test) => Kind::Screen(test.screen(&selection.pairs(tables)?, watch)?),
            Self::Fit(fit) => {
                selection.signed = fit.takes_signed_x();
                Kind::Fit(fit.run(selection.data(tables)?, watch)?)
            }
            Self::Compare(compare) => {
                selection.signed = compare.takes_signed_x();
                Kind::Compare(compare.run(selection.data(tables)?, watch)?)
            }
        })
    }
}

enum Kind {
    Test(Box<TestResult>),
    Screen(Screen),
    Fit(FitResult),
    Compare(CompareResult),
    Forecast(ForecastResult),
    Rolling(RollingResult),
}

impl Kind {
    /// What follows from a result: a fit's forecast or backtest, or one fit of a comparison.
    fn then(&self, operation: &str, request: &str, watch: &Watch) -> Result<Self, Error> {
        Ok(match (self, operation) {
            (Self::Fit(fit), "forecast") => Self::Forecast(fit.forecast(&parse(request)?, watch)?),
            (Self::Fit(fit), "rolling") => Self::Rolling(fit.rolling(&parse(request)?, watch)?),
            (Self::Compare(comparison), "model") => {
                let model = comparison.models.get(parse::<usize>(request)?);
                Self::Fit(
                    model
                        .ok_or_else(|| bad_keyword("rank", request))?
                        .fit
                        .clone(),
                )
            }
            (_, other) => return Err(bad_keyword("operation", other)),
        })
    }

    fn report(&self) -> (&dyn Report, &[Note]) {
        match self {
            Self::Test(result) => (&**result, &result.notes),
            Self::Screen(result) => (result, &result.notes),
            Self::Fit(result) => (result, &result.notes),
            Self::Compare(result) => (result, &result.notes),
            Self::Forecast(result) => (result, &result.notes),
            Self::Rolling(result) => (result, &result.notes),
        }
    }

    fn data(&self) -> Option<&Data> {
        match self {
            Self::Test(result) => Some(result.data()),
            Self::Fit(result) => Some(result.data()),
            _ => None,
        }
    }
}

/// The result of an operation.
#[pyclass(frozen, module = "garchx._native")]
pub(crate) struct Outcome(Arc<Kind>);

#[pymethods]
impl Outcome {
    /// Runs an operation on this result.
    fn then(
        &self,
        py: Python<'_>,
        operation: String,
        request: String,
        progress: Callback,
    ) -> PyResult<Self> {
        let kind = Arc::clone(&self.0);
        let next = wait_for(py, progress, move |watch| {
            kind.then(&operation, &request, watch)
        })?;
        Ok(Self(Arc::new(next)))
    }

    /// The report as `json`, `text`, `latex`, `html` or `fragment`.
    fn render(&self, py: Python<'_>, format: String) -> PyResult<String> {
        if let (Kind::Fit(fit), "json") = (&*self.0, format.as_str()) {
            return briefly(py, || Ok(fit.json()));
        }
        let kind = Arc::clone(&self.0);
        wait_for(py, None, move |_| {
            let (report, _) = kind.report();
            Ok(match format.as_str() {
                "json" => report.json(),
                "text" => report.text(false),
                "latex" => report.latex(),
                "html" => report.html(),
                "fragment" => report.html_fragment(),
                other => return Err(bad_keyword("format", other)),
            })
        })
    }

    /// Each note's code, its text with keywords, and whether it undermines the result.
    fn notes(&self) -> Vec<(&'static str, String, bool)> {
        let note = |note: &Note| (note.code, note.spelled(Spelling::Keywords), note.undermines);
        self.0.report().1.iter().map(note).collect()
    }

    /// Why each pair of a screen has no test, with keywords.
    fn errors(&self) -> Vec<Option<String>> {
        let Kind::Screen(screen) = &*self.0 else {
            return Vec::new();
        };
        let errors = screen.rows.iter().map(|row| row.result.as_ref().err());
        errors
            .map(|error| Some(error?.spelled(Spelling::Keywords)))
            .collect()
    }

    /// A series of doubles with a value for each observation, or `rows`: the positions, in the
    /// caller's y, of all the rows that were used.
    fn series<'py>(&self, py: Python<'py>, name: &str) -> PyResult<Bound<'py, PyBytes>> {
        let doubles = |values: &[f64]| to_bytes(py, values.iter().map(|value| value.to_ne_bytes()));
        Ok(match (&*self.0, name, self.0.data()) {
            (_, "rows", Some(data)) => to_bytes(
                py,
                data.source_rows()
                    .iter()
                    .map(|&row| (row as i64).to_ne_bytes()),
            ),
            (Kind::Test(test), "variance", _) => doubles(&test.variances()),
            (Kind::Fit(fit), "variance", _) => doubles(fit.variances()),
            (Kind::Fit(fit), "residuals", _) => doubles(fit.residuals()),
            (Kind::Fit(fit), "std_residuals", _) => doubles(fit.standardised_residuals()),
            _ => return Err(PyKeyError::new_err(name.to_owned())),
        })
    }
}

/// Joins the inputs, and runs `test`, `screen`, `fit` or `compare`.
#[pyfunction]
pub(crate) fn run(
    py: Python<'_>,
    operation: String,
    inputs: Inputs,
    selection: String,
    request: String,
    progress: Callback,
) -> PyResult<Outcome> {
    let request = Request::new(&operation, &request).map_err(|error| to_python(&error))?;
    let selection: Selection = parse(&selection).map_err(|error| to_python(&error))?;
    let is_brief = request.is_papers_fit()
        && selection.mean_x.is_empty()
        && inputs.count() <= FEW_NUMBERS
        && progress.is_none();
    let work = move |watch: &Watch| request.run(&inputs.tables()?, selection, watch);
    let kind = if is_brief {
        briefly(py, || work(&Watch::default()))?
    } else {
        wait_for(py, progress, work)?
    };
    Ok(Outcome(Arc::new(kind)))
}

/// The returns, the covariate and the variance of a simulated path.
#[pyfunction]
pub(crate) fn simulate(py: Python<'_>, request: String) -> PyResult<[Bound<'_, PyBytes>; 3]> {
    let path = wait_for(py, None, move |watch| {
        parse::<SimulateRequest>(&request)?.run(watch)
    })?;
    Ok([path.y, path.x, path.variance]
        .map(|values| to_bytes(py, values.into_iter().map(f64::to_ne_bytes))))
}
