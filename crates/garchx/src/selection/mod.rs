//! The one way in: which columns of which tables to use, and how.

mod pairs;
mod tables;
mod term;

use garchx_data::{AlignOptions, Column, Frequency, Missing, Period, Response, Transform};
use garchx_render::option;
use serde::{Deserialize, Serialize};

pub use pairs::Pairs;
pub use tables::Tables;

use crate::{Data, Error};
use term::Term;

/// The columns to use, and what to make of them. Each field is the flag of its name.
///
/// A column is a name in any case, or a position from 1. A covariate may also be a dummy made from
/// the dates of y: `weekday:mon`, `month:jan`, `period:2020-03..2020-06`, `dates:FILE`, `weekday`
/// or `month`. The lists `x_transform`, `x_lag` and `x_missing` are empty for the default, or have
/// one value for all, or one for each of `x` and then `control`.
///
/// ```
/// use garchx::{Selection, Table, Tables, XPrices};
///
/// let tables = Tables::new(Table::from_path("data/crude.csv", &Default::default())?);
/// let mut selection = Selection::default();
/// selection.y = vec!["WTI".into()];
/// selection.x = vec!["Brent".into()];
/// selection.prices = true;
/// selection.x_prices = XPrices::All(true);
///
/// assert_eq!(selection.data(&tables)?.returns().len(), 392);
/// # Ok::<(), garchx::Error>(())
/// ```
#[derive(Debug, Clone, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Selection {
    /// The column of returns. Only [`pairs`](Self::pairs) takes several, or none.
    pub y: Vec<String>,
    /// The covariates of the variance.
    pub x: Vec<String>,
    /// More of them, which a test keeps in both models.
    pub control: Vec<String>,
    /// The regressors of the mean, which enter with no transform.
    ///
    /// One that is also a covariate of the variance is the same series: returns if that is taken
    /// from prices, and with the same rule for missing values.
    pub mean_x: Vec<String>,
    /// Their lags in rows: 1, or 0 for a dummy.
    pub mean_x_lag: Vec<usize>,
    /// Whether y holds prices, of which to take 100 times the log difference.
    pub prices: bool,
    /// Which covariates do.
    pub x_prices: XPrices,
    /// How each covariate enters: squared.
    pub x_transform: Vec<Transform>,
    /// The rows by which each precedes the return: 1, or 0 for a dummy.
    pub x_lag: Vec<usize>,
    /// What a row gets where each has no value: it is dropped.
    pub x_missing: Vec<Missing>,
    /// The periods to join on, instead of dates.
    pub frequency: Option<Frequency>,
    /// Whether to drop rows on which y does not move, on weekdays when it nearly never does.
    pub drop_stale: bool,
    /// The first period to use.
    pub from: Option<Period>,
    /// The last period to use.
    pub to: Option<Period>,
    /// Whether [`Transform::None`] may leave a covariate negative.
    pub signed: bool,
}

/// Which covariates hold prices. Serialises as a boolean or a list.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(untagged)]
#[non_exhaustive]
pub enum XPrices {
    /// Every column of the variance, or none.
    All(bool),
    /// Those of these names, spelled as in `x`, `control` or `mean_x`.
    Named(Vec<String>),
}

impl Default for XPrices {
    fn default() -> Self {
        Self::All(false)
    }
}

impl Selection {
    /// Joins the one series of returns with all the covariates.
    ///
    /// # Errors
    ///
    /// The options disagree, a column is absent, or the data cannot be joined or used.
    pub fn data(&self, tables: &Tables) -> Result<Data, Error> {
        let [y] = &self.y[..] else {
            return Err(Error::options(format_args!(
                "give {} once, with the column of returns (or of prices, with {}); `screen` takes several",
                option("y"),
                option("prices").on()
            )));
        };
        let has_no_x = self.x.is_empty() && self.control.is_empty() && self.mean_x.is_empty();
        if has_no_x && (tables.count_x() > 0 || self.x_prices != XPrices::default()) {
            return Err(Error::options(format_args!(
                "{} and {} need {}, the column of the covariate",
                option("x-file"),
                option("x-prices"),
                option("x")
            )));
        }
        self.validate(tables, self.x.len())?;
        let y = tables.main().column(y)?;
        let tested = self.x.iter().enumerate();
        let tested = tested.map(|(slot, name)| Term::tested(self, tables, slot, name));
        self.join(tables, y, tested.collect::<Result<_, _>>()?, self.x.len())
    }

    /// The file that a covariate of the form `dates:FILE` names.
    pub fn event_file(covariate: &str) -> Option<&str> {
        let (kind, file) = covariate.split_once(':')?;
        kind.eq_ignore_ascii_case("dates").then_some(file)
    }

    /// Refuses lists that match neither all covariates nor each. `slots` of them are tested.
    fn validate(&self, tables: &Tables, slots: usize) -> Result<(), Error> {
        let covariates = slots + self.control.len();
        for (name, given, wanted, each) in [
            ("x-file", tables.count_x(), covariates, "x"),
            ("x-transform", self.x_transform.len(), covariates, "x"),
            ("x-lag", self.x_lag.len(), covariates, "x"),
            ("x-missing", self.x_missing.len(), covariates, "x"),
            (
                "mean-x-lag",
                self.mean_x_lag.len(),
                self.mean_x.len(),
                "mean-x",
            ),
        ] {
            if given > 1 && given != wanted {
                let controls = match each {
                    "x" if !self.control.is_empty() => {
                        format!(" and then each {}", option("control"))
                    }
                    _ => String::new(),
                };
                return Err(Error::options(format_args!(
                    "{} is given {given} times for {wanted} covariates; give it once, or once for each {}{controls}",
                    option(name),
                    option(each)
                )));
            }
        }
        let XPrices::Named(names) = &self.x_prices else {
            return Ok(());
        };
        let given = self.x.iter().chain(&self.control).chain(&self.mean_x);
        let given = given.flat_map(|name| name.split(',').chain([name.as_str()]));
        match names
            .iter()
            .find(|name| !given.clone().any(|x| term::is_same_name(x, name)))
        {
            Some(name) => Err(Error::options(format_args!(
                "{name:?} in {} names no {}; spell the two alike",
                option("x-prices"),
                option("x")
            ))),
            None => Ok(()),
        }
    }

    /// Joins y with the tested `terms`, the controls, whose slots start at `slots`, and the mean's.
    fn join<'a>(
        &self,
        tables: &'a Tables,
        y: Column<'a>,
        mut terms: Vec<Term<'a>>,
        slots: usize,
    ) -> Result<Data, Error> {
        for (slot, name) in (slots..).zip(&self.control) {
            terms.push(Term::control(self, tables, slot, name)?);
        }
        for (slot, name) in self.mean_x.iter().enumerate() {
            terms.push(Term::of_mean(self, tables, slot, name, y, &terms)?);
        }
        let mut options = AlignOptions::default();
        options.from = self.from;
        options.to = self.to;
        options.frequency = self.frequency;
        options.drop_stale = self.drop_stale;
        let x: Vec<_> = terms.iter().map(|term| term.covariate(self)).collect();
        let aligned = garchx_data::align(Response::new(y).prices(self.prices), &x, &options)?;
        Ok(Data::from_aligned(aligned, |index| terms[index].part))
    }
}

/// The value for a slot, from a list with one for all or one for each.
fn nth<T>(values: &[T], slot: usize) -> Option<&T> {
    values.get(slot).or(values.first())
}
