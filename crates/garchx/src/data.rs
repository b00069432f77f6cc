//! Named series, with where they came from.

use garchx_data::{AlignOptions, Covariate, Label, Response, RowAccount, Transform};
use garchx_model::{DataError, Driver, Likelihood, Sample, Specification};
use qml_opt::FitError;

use crate::Error;

/// Returns and their covariates, row by row, oldest first.
#[derive(Debug, Clone, PartialEq)]
pub struct Data {
    pub(crate) name: String,
    pub(crate) prices: bool,
    pub(crate) y: Vec<f64>,
    /// The covariates of the variance, with any controls last.
    pub(crate) x: Vec<Series>,
    /// The regressors of the mean, which enter with no transform.
    pub(crate) mean_x: Vec<Series>,
    /// Empty for series that came from memory.
    pub(crate) labels: Vec<Label>,
    pub(crate) files: Vec<RowAccount>,
    pub(crate) notes: Vec<String>,
}

/// A covariate.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Series {
    pub(crate) name: String,
    pub(crate) prices: bool,
    pub(crate) transform: Transform,
    pub(crate) lag: usize,
    /// Whether a test keeps it in both models.
    pub(crate) control: bool,
    /// Before the transform and the lag.
    pub(crate) values: Vec<f64>,
    /// One pair of rows that the model relates, in words.
    pub(crate) pairing: Option<String>,
}

impl Series {
    pub(crate) fn transformed(&self) -> impl ExactSizeIterator<Item = f64> {
        self.values.iter().map(|&value| self.transform.apply(value))
    }
}

impl Data {
    /// Returns from memory.
    pub fn new(name: &str, returns: Vec<f64>) -> Self {
        Self {
            name: name.to_owned(),
            prices: false,
            y: returns,
            x: Vec::new(),
            mean_x: Vec::new(),
            labels: Vec::new(),
            files: Vec::new(),
            notes: Vec::new(),
        }
    }

    /// Adds a covariate with a value for each return. Its transformed row `t - lag` enters the
    /// variance of row `t`.
    #[must_use]
    pub fn with_covariate(
        mut self,
        name: &str,
        values: &[f64],
        transform: Transform,
        lag: usize,
    ) -> Self {
        self.x.push(Series {
            name: name.to_owned(),
            prices: false,
            transform,
            lag,
            control: false,
            values: values.to_vec(),
            pairing: None,
        });
        self
    }

    /// Joins columns of files on their dates, drops incomplete rows, and then turns prices into returns.
    pub fn align(
        y: Response<'_>,
        x: &[Covariate<'_>],
        options: &AlignOptions,
    ) -> Result<Self, Error> {
        let aligned = garchx_data::align(y, x, options)?;
        let pairings: Vec<Option<String>> = (0..x.len()).map(|i| aligned.pairing(i)).collect();
        let series = |(x, pairing): (garchx_data::AlignedCovariate, _)| Series {
            name: x.name,
            prices: x.prices,
            transform: x.transform,
            lag: x.lag,
            control: false,
            values: x.raw,
            pairing,
        };
        Ok(Self {
            name: aligned.y_name,
            prices: aligned.y_prices,
            y: aligned.y,
            x: aligned.x.into_iter().zip(pairings).map(series).collect(),
            mean_x: Vec::new(),
            labels: aligned.labels,
            files: aligned.rows,
            notes: aligned.notes,
        })
    }

    /// The returns.
    pub fn returns(&self) -> &[f64] {
        &self.y
    }

    /// The covariates' names.
    pub fn covariate_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.x.iter().map(|x| x.name.as_str())
    }

    /// The date of a row, or its line in the file, or its number.
    pub(crate) fn label(&self, row: usize) -> String {
        self.labels
            .get(row)
            .map_or_else(|| format!("row {}", row + 1), ToString::to_string)
    }

    /// A row's date in days since 1970, if it has one.
    pub(crate) fn day(&self, row: usize) -> Option<f64> {
        if let Some(Label::Date(date)) = self.labels.get(row) {
            Some(date.days_since_1970())
        } else {
            None
        }
    }

    pub(crate) fn sample(&self) -> Result<Sample, Error> {
        let add =
            |sample: Sample, x: &Series| sample.with_covariate(x.transformed().collect(), x.lag);
        let sample =
            Sample::new(self.y.clone()).and_then(|sample| self.x.iter().try_fold(sample, add));
        sample.map_err(|error| self.explain(error.into()))
    }

    pub(crate) fn likelihood(&self, specification: Specification) -> Result<Likelihood, Error> {
        Likelihood::new(&self.sample()?, specification).map_err(|error| self.explain(error.into()))
    }

    /// An error of the numerical crates, with names and dates for its indices.
    pub(crate) fn explain(&self, error: FitError) -> Error {
        let name = |covariate: usize| format!("{:?}", self.x[covariate].name);
        match error {
            FitError::PiMax(_) => Error::options(error),
            FitError::Collinear { covariate, with } => {
                let describe = |driver| match driver {
                    Driver::Covariate(other) => name(other),
                    _ => format!("the squared returns of {:?}", self.name),
                };
                let mut others: Vec<String> = with.into_iter().map(describe).collect();
                others.dedup();
                Error::data(format_args!(
                    "{} is collinear with {} (and a constant), so their effects cannot be told apart. Leave one of them out.",
                    name(covariate),
                    others.join(" and ")
                ))
            }
            FitError::Data(error) => {
                let mut text = error.to_string();
                if let DataError::Response { row, .. } | DataError::Covariate { row, .. } = error {
                    text = text.replace(&format!("index {row}"), &self.label(row));
                }
                if let DataError::Covariate { covariate, .. }
                | DataError::Length { covariate, .. }
                | DataError::ConstantCovariate { covariate } = error
                {
                    text = text.replace(&format!("covariate {covariate}"), &name(covariate));
                }
                Error::data(text)
            }
            _ => Error::data(error),
        }
    }
}
