//! Prints the mean seconds per fit of a model, with standard errors, through the public interface.
//! Usage: time_fit garch-x|garch-t|egarch-t|columns FILE...
//!
//! `columns` is `garch-x` from columns in memory, so it includes their join and checks.
//!
//! It is a program of its own so that the runner need not be built with all of `garchx`.

use std::iter;
use std::sync::Arc;

use benchmarks::{Error, seconds_each};
use garchx::read::Index;
use garchx::{Data, Errors, FitRequest, Selection, Table, Tables, Variance, Watch};

type Columns = Vec<(&'static str, Vec<f64>)>;

/// The returns of a file that the benchmarks wrote, with or without its covariate.
fn read(path: &str, has_x: bool) -> Result<Columns, Error> {
    let table = Table::from_path(path, &Default::default())?;
    let names = iter::once("y").chain(has_x.then_some("x"));
    names
        .map(|name| Ok((name, table.column(name)?.values()?.to_vec())))
        .collect()
}

fn join(columns: &Columns) -> Result<Arc<Data>, Error> {
    let mut selection = Selection::default();
    selection.y.push("y".into());
    selection.x.extend(columns.get(1).map(|x| x.0.into()));
    let table = Table::from_columns("the data", columns.clone(), Index::Position)?;
    Ok(Arc::new(selection.data(&Tables::new(table))?))
}

fn main() -> Result<(), Error> {
    let mut arguments = std::env::args().skip(1);
    let work = arguments.next().unwrap_or_default();
    let (variance, errors, has_x) = match work.as_str() {
        "garch-x" | "columns" => (Variance::Garch, Errors::Gaussian, true),
        "garch-t" => (Variance::Garch, Errors::StudentT, false),
        "egarch-t" => (Variance::Egarch, Errors::StudentT, false),
        _ => return Err("name garch-x, garch-t, egarch-t or columns, and then the files".into()),
    };
    let request = FitRequest {
        variance,
        errors,
        ..Default::default()
    };
    let samples: Vec<_> = arguments
        .map(|path| read(&path, has_x))
        .collect::<Result<_, _>>()?;
    let fit = |data: &Arc<Data>| Ok(request.run(Arc::clone(data), &Watch::default())?);
    let seconds = if work == "columns" {
        seconds_each(&samples, |columns| fit(&join(columns)?))?
    } else {
        let joined: Vec<_> = samples.iter().map(join).collect::<Result<_, _>>()?;
        seconds_each(&joined, fit)?
    };
    println!("{seconds}");
    Ok(())
}
