//! The pairs of a screen: each series of returns with each covariate.

use garchx_data::{Column, Table};
use garchx_render::option;

use super::term::Term;
use super::{Selection, Tables};
use crate::{Data, Error};

/// More would take hours, and leave Holm's adjustment a level too small to simulate.
const MAX_PAIRS: usize = 100_000;

/// The pairs that a [`Selection`] stands for, each of which is joined when it is asked for.
#[derive(Debug, Clone)]
pub struct Pairs {
    selection: Selection,
    tables: Tables,
    y: Vec<Pick>,
    /// Each with its index in the lists of options.
    x: Vec<(usize, Pick)>,
    /// Indices into `y` and `x`.
    pairs: Vec<(usize, usize)>,
    names: Vec<(String, String)>,
}

/// A name may be a number, so a column that was not named is kept by its index and never as text.
#[derive(Debug, Clone)]
enum Pick {
    Named(String),
    At(usize),
}

impl Selection {
    /// Each of `y` with each of `x`, and every pair with all controls and regressors of the mean.
    ///
    /// A name may list several columns with commas. An empty `y` or `x` means every named numeric
    /// column that has no other part.
    ///
    /// # Errors
    ///
    /// The options disagree, a control is absent, or there are no pairs or over 100,000.
    pub fn pairs(&self, tables: &Tables) -> Result<Pairs, Error> {
        let slots = self.x.len().max(1);
        self.validate(tables, slots)?;
        let mut taken = Vec::new();
        for (slot, name) in (slots..).zip(&self.control) {
            taken.extend(Term::control(self, tables, slot, name)?.column());
        }
        let main = tables.main();
        let mut not_y = taken.clone();
        not_y.extend(self.mean_x.iter().filter_map(|name| main.column(name).ok()));

        let y = picks(&self.y, |_| main, &not_y);
        let x = picks(&self.x, |slot| tables.of_x(slot), &taken);
        if y.len().saturating_mul(x.len()) > MAX_PAIRS {
            return Err(Error::data(format_args!(
                "{} series and {} covariates make too many pairs, as the limit is {MAX_PAIRS}; choose some with {} and {}",
                y.len(),
                x.len(),
                option("y"),
                option("x")
            )));
        }

        let y_columns: Vec<_> = y.iter().map(|(_, pick)| pick.column(main).ok()).collect();
        let x_columns: Vec<_> = x
            .iter()
            .map(|(slot, pick)| pick.column(tables.of_x(*slot)).ok())
            .collect();
        // A series against itself is an error only if it was asked for by name.
        let is_asked = !self.y.is_empty() && !self.x.is_empty();
        let pairs: Vec<_> = (0..y.len())
            .flat_map(|i| (0..x.len()).map(move |j| (i, j)))
            .filter(|&(i, j)| is_asked || y_columns[i].is_none() || y_columns[i] != x_columns[j])
            .collect();
        if pairs.is_empty() {
            return Err(Error::data(format_args!(
                "there is no pair of numeric columns to test. Give the covariates with {}. If one \
                 column holds several series, give each a column of its own, or test two at a time \
                 with {} and {}.",
                option("x-file"),
                option("where"),
                option("x-where")
            )));
        }
        let y_names: Vec<_> = y
            .iter()
            .zip(&y_columns)
            .map(|((_, pick), &column)| pick.name(column, &x_columns))
            .collect();
        let all_columns = [y_columns, x_columns.clone()].concat();
        let x_names: Vec<_> = x
            .iter()
            .zip(x_columns)
            .map(|((_, pick), column)| pick.name(column, &all_columns))
            .collect();
        Ok(Pairs {
            selection: self.clone(),
            tables: tables.clone(),
            names: pairs
                .iter()
                .map(|&(i, j)| (y_names[i].clone(), x_names[j].clone()))
                .collect(),
            y: y.into_iter().map(|(_, pick)| pick).collect(),
            x,
            pairs,
        })
    }
}

impl Pairs {
    /// The names of y and x in each pair.
    pub fn names(&self) -> &[(String, String)] {
        &self.names
    }

    /// Joins the pair at an index of [`names`](Self::names).
    ///
    /// # Errors
    ///
    /// There is no such pair, a column is absent, or the data cannot be joined or used.
    pub fn data(&self, index: usize) -> Result<Data, Error> {
        let Self {
            selection, tables, ..
        } = self;
        let absent = || Error::options(format_args!("there is no pair {index}"));
        let &(i, j) = self.pairs.get(index).ok_or_else(absent)?;
        let y = self.y[i].column(tables.main())?;
        let x = match &self.x[j] {
            (slot, Pick::Named(name)) => Term::tested(selection, tables, *slot, name)?,
            (slot, pick) => Term::tested_column(selection, *slot, pick.column(tables.of_x(*slot))?),
        };
        selection.join(tables, y, vec![x], selection.x.len().max(1))
    }
}

impl Pick {
    fn column<'a>(&self, table: &'a Table) -> Result<Column<'a>, Error> {
        match self {
            Self::Named(name) => Ok(table.column(name)?),
            Self::At(index) => Ok(table
                .columns()
                .nth(*index)
                .expect("it was picked from this table")),
        }
    }

    /// The name of its column, qualified if one of `others` has it too.
    fn name(&self, column: Option<Column>, others: &[Option<Column>]) -> String {
        let collides = |column: Column| {
            others
                .iter()
                .flatten()
                .any(|&other| other != column && other.name() == column.name())
        };
        match (column, self) {
            (Some(column), _) if collides(column) => column.qualified_name(),
            (Some(column), _) => column.name().to_owned(),
            (None, Self::Named(name)) => name.clone(),
            (None, Self::At(index)) => format!("column {}", index + 1),
        }
    }
}

/// The columns that the values of a repeated option mean, each with the index of its value.
fn picks<'a>(
    given: &[String],
    table: impl Fn(usize) -> &'a Table,
    taken: &[Column],
) -> Vec<(usize, Pick)> {
    if given.is_empty() {
        let free = numeric(table(0)).filter(|column| !taken.contains(column));
        return free
            .map(|column| (0, Pick::At(column.position() - 1)))
            .collect();
    }
    let mut picks = Vec::new();
    for (slot, list) in given.iter().enumerate() {
        let is_one = table(slot).column(list).is_ok() || Selection::event_file(list).is_some();
        let names = if is_one {
            vec![list.as_str()]
        } else {
            list.split(',').collect()
        };
        picks.extend(
            names
                .into_iter()
                .map(|name| (slot, Pick::Named(name.trim().to_owned()))),
        );
    }
    picks
}

/// Every numeric column but an unnamed first among named ones, which counts the rows.
fn numeric(table: &Table) -> impl Iterator<Item = Column<'_>> {
    let is_named = |column: &Column| column.name() != format!("column {}", column.position());
    let has_names = table.columns().any(|column| is_named(&column));
    let is_counter =
        move |column: &Column| has_names && column.position() == 1 && !is_named(column);
    table
        .columns()
        .filter(move |column| column.is_numeric() && !is_counter(column))
}
