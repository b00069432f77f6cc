//! Prints the mean seconds per fit of a model, with standard errors, through the public interface.
//! Usage: time_fit garch-t|egarch-t FILE...
//!
//! It is a program of its own so that the runner need not be built with all of `garchx`.

use std::sync::Arc;

use benchmarks::{Error, seconds_each};
use garchx::{Data, Errors, FitRequest, Variance, Watch};

/// The first column of a file that the benchmarks wrote.
fn read(path: &str) -> Result<Arc<Data>, Error> {
    let text = std::fs::read_to_string(path)?;
    let first_fields = text.lines().skip(1).filter_map(|row| row.split(',').next());
    let returns = first_fields.map(str::parse).collect::<Result<_, _>>()?;
    Ok(Arc::new(Data::new("y", returns)))
}

fn main() -> Result<(), Error> {
    let mut arguments = std::env::args().skip(1);
    let variance = match arguments.next().as_deref() {
        Some("garch-t") => Variance::Garch,
        Some("egarch-t") => Variance::Egarch,
        _ => return Err("name the model, garch-t or egarch-t, and then the files".into()),
    };
    let request = FitRequest {
        variance,
        errors: Errors::StudentT,
        ..Default::default()
    };
    let samples: Vec<_> = arguments
        .map(|path| read(&path))
        .collect::<Result<_, _>>()?;
    let fit = |data: &Arc<Data>| Ok(request.run(Arc::clone(data), &Watch::default())?);
    println!("{}", seconds_each(&samples, fit)?);
    Ok(())
}
