//! Time and memory when the work grows tenfold.

use std::process::Command;

use garchx_render::Table;

use crate::measure::{Usage, watched};
use crate::tables::{duration, megabytes, three_digits};
use crate::{Bench, Error};

/// The command for a size of the work.
type Work<'a> = &'a dyn Fn(usize) -> Result<Command, Error>;

impl Bench<'_> {
    pub(crate) fn growth(&self) -> Result<Table, Error> {
        let test = |rows, flags: &str| {
            self.garchx("test", &self.file(rows)?, &format!("--y y --x x {flags}"))
        };
        let score =
            |rows, resamples| test(rows, &format!("--method score --bootstraps {resamples}"));
        let cases: [(&str, usize, Work<'_>); 6] = [
            ("test: rows", 5000, &|rows| test(rows, "")),
            ("test: rows", 100_000, &|rows| test(rows, "")),
            ("test: draws", 50_000, &|draws| {
                test(5000, &format!("--draws {draws}"))
            }),
            ("test --method score: rows", 2500, &|rows| score(rows, 999)),
            ("test --method score: resamples", 999, &|count| {
                score(2500, count)
            }),
            ("Stage table1: replications", 100, &|count| {
                self.table1_of(count)
            }),
        ];
        let mut table = Table::new([
            "What grows tenfold",
            "Size before",
            "Time before",
            "Time after",
            "Times as long",
            "Peak memory before",
            "Peak memory after",
        ]);
        for (name, size, work) in cases {
            let (before, after) = (median_usage(work, size)?, median_usage(work, 10 * size)?);
            table.push([
                name.to_owned(),
                size.to_string(),
                duration(before.seconds),
                duration(after.seconds),
                three_digits(after.seconds / before.seconds),
                megabytes(before.megabytes),
                megabytes(after.megabytes),
            ]);
        }
        Ok(table)
    }
}

fn median_usage(work: Work<'_>, size: usize) -> Result<Usage, Error> {
    let runs = (0..3).map(|_| watched(&mut work(size)?));
    let mut runs = runs.collect::<Result<Vec<_>, _>>()?;
    runs.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
    Ok(runs[1])
}
