//! Benchmarks of the whole `garchx` process.

use std::path::{Path, PathBuf};
use std::process::Command;

use garchx_render::Table;

use crate::measure::{compare, comparison, duration, medians, megabytes, output, timed, watched};
use crate::{Bench, Error};

fn test(binary: &Path, file: &Path, flags: &[&str]) -> Command {
    let mut command = Command::new(binary);
    command
        .arg("test")
        .arg(file)
        .args(["--y", "y", "--x", "x"])
        .args(flags);
    command
}

impl Bench<'_> {
    /// Builds the release binary, and asks cargo where it is.
    fn garchx(&self) -> Result<PathBuf, Error> {
        let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
        let messages = output(cargo.current_dir(self.workspace).args([
            "build",
            "--release",
            "--package",
            "garchx",
            "--message-format",
            "json",
        ]))?;
        let executable = |line| {
            Some(PathBuf::from(
                serde_json::from_str::<serde_json::Value>(line).ok()?["executable"].as_str()?,
            ))
        };
        Ok(messages
            .lines()
            .find_map(executable)
            .ok_or("cargo built no garchx")?)
    }

    pub(crate) fn whole_process(&self) -> Result<Table, Error> {
        let (binary, files) = (
            self.garchx()?,
            (0..5)
                .map(|number| self.file(5000, number))
                .collect::<Result<Vec<_>, _>>()?,
        );
        // The work of the search depends on the sample, so each time is a mean over several.
        let ours = |flags| {
            Ok(timed(|| {
                files
                    .iter()
                    .try_for_each(|file| output(&mut test(&binary, file, flags)).map(drop))
            })? / files.len() as f64)
        };
        let python = || {
            timed(|| {
                output(
                    Command::new(&self.options.python)
                        .arg(self.peer("process.py"))
                        .arg(&files[0]),
                )
            })
        };
        let times = medians(
            3,
            &[&|| ours(&[]), &python, &|| ours(&["--asymmetry"]), &|| {
                ours(&["--grid", "fine", "--draws", "100000"])
            }],
        );
        let mut table = comparison();
        for (beside, theirs) in [
            "Python: import arch, fit one GARCH",
            "With --asymmetry",
            "With --grid fine --draws 100000",
        ]
        .into_iter()
        .zip(&times[1..])
        {
            compare(
                &mut table,
                "garchx test, 5000 rows",
                beside,
                &times[0],
                theirs,
            );
        }
        Ok(table)
    }

    pub(crate) fn growth(&self) -> Result<Table, Error> {
        let binary = self.garchx()?;
        let rows = |n| Ok(test(&binary, &self.file(n, 0)?, &[]));
        let draws = |count: usize| {
            Ok(test(
                &binary,
                &self.file(5000, 0)?,
                &["--draws", &count.to_string()],
            ))
        };
        let cases: [(&str, usize, &dyn Fn(usize) -> _); 4] = [
            ("garchx test: rows", 5000, &rows),
            ("garchx test: rows", 100_000, &rows),
            ("garchx test: draws", 50_000, &draws),
            ("Stage table1: replications", 100, &|count| {
                self.table1_of(count)
            }),
        ];
        let mut table = Table::new([
            "What grows tenfold",
            "From",
            "Time",
            "Then",
            "Ratio",
            "Peak memory",
            "Then",
        ]);
        for (name, size, command) in cases {
            let median = |size| {
                let mut runs = (0..3)
                    .map(|_| watched(&mut command(size)?))
                    .collect::<Result<Vec<_>, Error>>()?;
                Ok::<_, Error>(*runs.select_nth_unstable_by(1, |a, b| a.0.total_cmp(&b.0)).1)
            };
            let (small, large) = (median(size)?, median(10 * size)?);
            table.push([
                name.to_owned(),
                size.to_string(),
                duration(small.0),
                duration(large.0),
                format!("{:.1}", large.0 / small.0),
                megabytes(small.1),
                megabytes(large.1),
            ]);
        }
        Ok(table)
    }
}
