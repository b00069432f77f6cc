//! The data that are timed.

use std::path::PathBuf;

use garchx_model::{Innovations, Process, Sample, Simulated, Stream};

use crate::{Bench, Error};

/// Each side of a comparison fits this many samples, since the work varies from one to the next.
const SAMPLES: u64 = 10;

/// Daily returns in percent, with a covariate that matters a little.
fn market_like(n: usize, number: u64, innovations: Innovations) -> Result<Simulated, Error> {
    let mut process = Process::default();
    process.zeta = 0.2;
    process.arch = 0.08;
    process.garch = 0.9;
    process.x = 0.005;
    process.innovations = innovations;
    Ok(process.simulate(n, &mut Stream::new(1).numbered(number).generator())?)
}

/// The Gaussian samples that [`Bench::files`] holds.
pub(crate) fn in_memory(n: usize) -> Result<Vec<Sample>, Error> {
    let sample = |number| Ok(market_like(n, number, Innovations::Gaussian)?.sample()?);
    (0..SAMPLES).map(sample).collect()
}

/// The flags that name the columns of [`Bench::file_with_covariates`].
pub(crate) fn covariate_flags(count: usize) -> String {
    (0..count).fold("--y y".to_owned(), |flags, j| format!("{flags} --x x{j}"))
}

impl Bench<'_> {
    /// CSV files with the columns `y` and `x`.
    pub(crate) fn files(&self, n: usize, innovations: Innovations) -> Result<Vec<PathBuf>, Error> {
        let file = |number| self.write_path(market_like(n, number, innovations)?);
        (0..SAMPLES).map(file).collect()
    }

    /// The first of the Gaussian [`Bench::files`].
    pub(crate) fn file(&self, n: usize) -> Result<PathBuf, Error> {
        self.write_path(market_like(n, 0, Innovations::Gaussian)?)
    }

    /// A CSV file with `y`, and `count` covariates from `x0` on. Each is `share` times the covariate
    /// that matters, plus noise of its own.
    pub(crate) fn file_with_covariates(
        &self,
        n: usize,
        count: u64,
        share: f64,
    ) -> Result<PathBuf, Error> {
        let path = market_like(n, 0, Innovations::Gaussian)?;
        let mut columns = vec![("y".to_owned(), path.y)];
        for j in 0..count {
            let mut noise = Stream::new(2).numbered(j).generator();
            let values = path.x.iter().map(|x| share * x + noise.normal());
            columns.push((format!("x{j}"), values.collect()));
        }
        self.write(&columns)
    }

    /// The S&P 500 and VIX, which cannot be shipped.
    pub(crate) fn sp500(&self) -> Result<PathBuf, Error> {
        let path = self.workspace.join(&self.options.sp500);
        if !path.is_file() {
            return Err("the data are missing; name their file with --sp500".into());
        }
        Ok(path)
    }

    fn write_path(&self, path: Simulated) -> Result<PathBuf, Error> {
        self.write(&[("y".to_owned(), path.y), ("x".to_owned(), path.x)])
    }

    fn write(&self, columns: &[(String, Vec<f64>)]) -> Result<PathBuf, Error> {
        let names: Vec<_> = columns.iter().map(|(name, _)| name.as_str()).collect();
        let mut text = names.join(",") + "\n";
        for row in 0..columns[0].1.len() {
            let fields = columns
                .iter()
                .map(|(_, values)| format!("{:.6}", values[row]));
            text += &(fields.collect::<Vec<_>>().join(",") + "\n");
        }
        let file = tempfile::Builder::new()
            .suffix(".csv")
            .tempfile_in(&self.scratch)?;
        let (_, path) = file.keep()?;
        std::fs::write(&path, text)?;
        Ok(path)
    }
}
