//! Fits without the cost of a process: beside their peers, and at each SIMD width.

use std::process::Command;

use crit_values::{NullLimit, Options};
use garchx_model::{Innovations, Likelihood, Sample, Specification};
use garchx_numeric::simd::Width;
use garchx_render::Table;
use qml_opt::{Covariance, DEFAULT_PI_MAX, Fit, Statistics};

use crate::measure::{Seconds, medians, reported, seconds_each};
use crate::tables::Comparison;
use crate::{Bench, Error, samples};

/// A global fit with sandwich standard errors, from the raw sample.
fn fit_seconds(samples: &[Sample], width: Width) -> Seconds {
    seconds_each(samples, |sample| {
        let model = Likelihood::new(sample, Specification::default())?.at_width(width);
        Ok(Fit::new(&model, DEFAULT_PI_MAX)?.standard_errors(Covariance::Sandwich))
    })
}

impl Bench<'_> {
    pub(crate) fn fits(&self) -> Result<Table, Error> {
        let mut table = Comparison::with_peers();
        for n in [500, 5000] {
            let samples = samples::in_memory(n)?;
            let files = self.files(n, Innovations::Gaussian)?;
            let garchx = || fit_seconds(&samples, Width::default());
            let r = || reported(self.peer("fit.R").args(&files));
            let python = |peer| reported(self.peer("fit.py").arg(peer).args(&files));
            let [ours, tseries, scivol] = medians(5, [&garchx, &r, &|| python("scivol")]);

            let work = format!("GARCH-X fit with standard errors, n = {n}");
            table.push(&work, "tseries, GARCH", &ours, &tseries);
            table.push(&work, "scivol, GARCH", &ours, &scivol);
            // These are slow to start and far behind, so one turn will do.
            table.push(&work, "arch, GARCH", &ours, &python("arch"));
            table.push(
                &work,
                "gjr-garch-x with Numba",
                &ours,
                &python("gjr-garch-x"),
            );
        }
        Ok(table.into_table())
    }

    pub(crate) fn python(&self) -> Result<Table, Error> {
        let files = self.files(5000, Innovations::Gaussian)?;
        let program = &self.programs()?.time_fit;
        let rust = |work| reported(Command::new(program).arg(work).args(&files));
        let python = |call| reported(self.peer("fit.py").arg(call).args(&files));
        let [whole, joined, with_dates, call, dated, read] = medians(
            7,
            [
                &|| rust("columns"),
                &|| rust("garch-x"),
                &|| rust("dated"),
                &|| python("garchx"),
                &|| python("garchx-dated"),
                &|| python("garchx-params"),
            ],
        );
        let mut table = Comparison::of_cost();
        let (work, from_columns) = ("GARCH-X fit from Python, n = 5000", "In Rust, from columns");
        table.push(work, from_columns, &call, &whole);
        table.push(work, "In Rust, joined beforehand", &call, &joined);
        table.push(
            "With an index of dates",
            "In Rust, from columns and dates",
            &dated,
            &with_dates,
        );
        table.push(
            "With its estimates as a Series",
            from_columns,
            &read,
            &whole,
        );
        Ok(table.into_table())
    }

    pub(crate) fn models(&self) -> Result<Table, Error> {
        let files = self.files(5000, Innovations::StudentT { df: 6.0 })?;
        let program = &self.programs()?.time_fit;
        let mut table = Comparison::with_peers();
        for (work, model, peer, script) in [
            (
                "GARCH with t errors, n = 5000",
                "garch-t",
                "scivol",
                "scivol-t",
            ),
            (
                "EGARCH with t errors, n = 5000",
                "egarch-t",
                "arch",
                "arch-egarch-t",
            ),
        ] {
            let garchx = || reported(Command::new(program).arg(model).args(&files));
            let python = || reported(self.peer("fit.py").arg(script).args(&files));
            let [ours, theirs] = medians(5, [&garchx, &python]);
            table.push(work, peer, &ours, &theirs);
        }
        Ok(table.into_table())
    }
}

pub(crate) fn widths() -> Result<Table, Error> {
    let samples = samples::in_memory(5000)?;
    let model = Likelihood::new(&samples[0], Specification::default())?;
    let statistics = [Statistics::new(&model, DEFAULT_PI_MAX)?];
    let fit = |width| fit_seconds(&samples, width);
    let critical_values = |width| {
        let mut options = Options::default();
        options.execution.width = width;
        seconds_each(&statistics, |one| {
            Ok(NullLimit::new(one, &options)?.critical_values())
        })
    };
    let works: [(&str, &dyn Fn(Width) -> Seconds); 2] =
        [("Fit", &fit), ("Critical values", &critical_values)];

    let widths = Width::available();
    let mut table = Comparison::of_speed();
    for (name, work) in works {
        for &width in &widths[1..] {
            let [wide, scalar] = medians(3, [&|| work(width), &|| work(widths[0])]);
            let name = format!("{name}, n = 5000, {} lanes", width.lanes());
            table.push(&name, "The scalar path", &wide, &scalar);
        }
    }
    Ok(table.into_table())
}
