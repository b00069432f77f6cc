//! Benchmarks within the process: fits, and each SIMD width.

use std::process::Command;

use crit_values::{NullLimit, Options};
use garchx_model::{Likelihood, Sample, Specification};
use garchx_numeric::simd::Width;
use garchx_render::Table;
use qml_opt::{Covariance, DEFAULT_PI_MAX, Fit, Statistics};

use crate::measure::{Timer, compare, comparison, medians, reported, timed};
use crate::{Bench, Error, market_like};

/// Each side fits this many samples, since the work varies from one to the next.
const SAMPLES: u64 = 10;

fn samples(n: usize) -> Result<Vec<Sample>, Error> {
    (0..SAMPLES)
        .map(|number| Ok(market_like(n, number)?.sample()?))
        .collect()
}

/// The mean seconds for a global fit with sandwich standard errors, from the raw sample.
fn fit_seconds(samples: &[Sample], width: Width) -> Result<f64, Error> {
    let fit = |sample| {
        let model = Likelihood::new(sample, Specification::default())?.at_width(width);
        Ok(Fit::new(&model, DEFAULT_PI_MAX)?.standard_errors(Covariance::Sandwich))
    };
    let fits = 10 * samples.len();
    Ok(timed(|| {
        samples
            .iter()
            .cycle()
            .take(fits)
            .map(fit)
            .collect::<Result<Vec<_>, Error>>()
    })? / fits as f64)
}

impl Bench<'_> {
    pub(crate) fn fits(&self) -> Result<Table, Error> {
        let mut table = comparison();
        for n in [500, 5000] {
            let (samples, files) = (
                samples(n)?,
                (0..SAMPLES)
                    .map(|number| self.file(n, number))
                    .collect::<Result<Vec<_>, _>>()?,
            );
            let python = |peer, files: &[_]| {
                reported(
                    Command::new(&self.options.python)
                        .arg(self.peer("fit.py"))
                        .arg(peer)
                        .args(files),
                )
            };
            let r = || reported(Command::new("Rscript").arg(self.peer("fit.R")).args(&files));
            let mut times = medians(
                7,
                &[&|| fit_seconds(&samples, Width::default()), &r, &|| {
                    python("arch", &files)
                }],
            );
            // This one takes seconds for each fit.
            times.push(python("gjr-garch-x", &files));
            for (peer, theirs) in ["R's tseries::garch", "arch", "gjr-garch-x"]
                .into_iter()
                .zip(&times[1..])
            {
                compare(
                    &mut table,
                    &format!("Fit with standard errors, n = {n}"),
                    peer,
                    &times[0],
                    theirs,
                );
            }
        }
        Ok(table)
    }
}

pub(crate) fn widths() -> Result<Table, Error> {
    let (mut table, samples) = (comparison(), samples(5000)?);
    let statistics = Statistics::new(
        &Likelihood::new(&samples[0], Specification::default())?,
        DEFAULT_PI_MAX,
    )?;
    let critical_values = |width| {
        let mut options = Options::default();
        options.execution.width = width;
        timed(|| Ok(NullLimit::new(&statistics, &options)?.critical_values()))
    };
    let works: [(&str, &dyn Fn(Width) -> _); 2] = [
        ("Fit", &|width| fit_seconds(&samples, width)),
        ("Critical values", &critical_values),
    ];
    let available = Width::available();
    for (name, work) in works {
        let timers: Vec<_> = available.iter().map(|&width| move || work(width)).collect();
        let times = medians(
            3,
            &timers
                .iter()
                .map(|timer| timer as Timer<'_>)
                .collect::<Vec<_>>(),
        );
        for (width, time) in available.iter().zip(&times).skip(1) {
            compare(
                &mut table,
                &format!("{name}, n = 5000, {} lanes", width.lanes()),
                "The scalar path",
                time,
                &times[0],
            );
        }
    }
    Ok(table)
}
