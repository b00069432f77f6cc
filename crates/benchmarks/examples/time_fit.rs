//! Prints the mean seconds per fit of a model, with standard errors, through the public interface.
//! Usage: time_fit garch-x|garch-t|egarch-t FILE...
//!
//! It is a program of its own so that the runner need not be built with all of `garchx`.

use std::sync::Arc;

use benchmarks::{Error, seconds_each};
use garchx::{Data, Errors, FitRequest, Selection, Table, Tables, Variance, Watch};

/// The returns of a file that the benchmarks wrote, with or without its covariate.
fn read(path: &str, has_x: bool) -> Result<Arc<Data>, Error> {
    let tables = Tables::new(Table::from_path(path, &Default::default())?);
    let mut selection = Selection::default();
    selection.y.push("y".into());
    selection.x.extend(has_x.then(|| "x".into()));
    Ok(Arc::new(selection.data(&tables)?))
}

fn main() -> Result<(), Error> {
    let mut arguments = std::env::args().skip(1);
    let (variance, errors, has_x) = match arguments.next().as_deref() {
        Some("garch-x") => (Variance::Garch, Errors::Gaussian, true),
        Some("garch-t") => (Variance::Garch, Errors::StudentT, false),
        Some("egarch-t") => (Variance::Egarch, Errors::StudentT, false),
        _ => return Err("name the model, garch-x, garch-t or egarch-t, and then the files".into()),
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
    println!("{}", seconds_each(&samples, fit)?);
    Ok(())
}
