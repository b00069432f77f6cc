//! Benchmarks of the paper's pipeline, through the runner that is running them.

use std::path::{Path, PathBuf};
use std::process::Command;

use garchx_render::Table;
use serde_json::Value;

use crate::measure::{
    compare, comparison, duration, medians, megabytes, output, reported, timed, watched,
};
use crate::{Bench, Error};

/// The runner on a pipeline, with its cache and results in `folder`.
fn runner(pipeline: &Path, folder: &Path) -> Result<Command, Error> {
    let mut command = Command::new(std::env::current_exe()?);
    command
        .arg("run")
        .arg(pipeline)
        .arg("--cache")
        .arg(folder.join("cache"))
        .arg("--out")
        .arg(folder.join("out"));
    Ok(command)
}

impl Bench<'_> {
    fn paper(&self) -> Result<(PathBuf, Value), Error> {
        let path = self.workspace.join("pipelines/paper.json");
        let pipeline = serde_json::from_slice(&std::fs::read(&path)?)?;
        Ok((path, pipeline))
    }

    fn empty_folder(&self) -> Result<PathBuf, Error> {
        Ok(tempfile::tempdir_in(&self.scratch)?.keep())
    }

    /// The stage `table1` with so many replications of each design, from an empty cache.
    pub(crate) fn table1_of(&self, replications: usize) -> Result<Command, Error> {
        let (folder, (_, mut pipeline)) = (self.empty_folder()?, self.paper()?);
        pipeline["stages"]["table1"]["params"]["replications"] = replications.into();
        std::fs::write(folder.join("paper.json"), pipeline.to_string())?;
        let mut command = runner(&folder.join("paper.json"), &folder)?;
        command.args(["--stage", "table1"]);
        Ok(command)
    }

    pub(crate) fn table1(&self) -> Result<Table, Error> {
        // Many short turns follow the machine's drift better than a few long ones.
        const REPLICATIONS: usize = 250;
        let designs = self.paper()?.1["stages"]["table1"]["params"]["designs"]
            .as_array()
            .map_or(0, Vec::len);
        let ours = |threads| {
            Ok(
                timed(|| output(self.table1_of(REPLICATIONS)?.args(["--threads", threads])))?
                    / (designs * REPLICATIONS) as f64,
            )
        };
        let baseline = || {
            reported(
                Command::new(&self.options.python).arg(self.workspace.join(&self.options.baseline)),
            )
        };
        let times = medians(7, &[&|| ours("1"), &baseline, &|| ours("2")]);
        let mut table = comparison();
        compare(
            &mut table,
            "A replication of table1, one thread",
            "Appendix B in NumPy",
            &times[0],
            &times[1],
        );
        compare(
            &mut table,
            "The same on two threads",
            "One thread",
            &times[2],
            &times[0],
        );
        Ok(table)
    }

    pub(crate) fn reproduce(&self) -> Result<Table, Error> {
        let ((path, pipeline), folder) = (self.paper()?, self.empty_folder()?);
        let (mut table, mut total) = (
            Table::new(["Stage of the paper", "Time", "Peak memory"]),
            0.0,
        );
        let mut run = |name: &str, flags: &[&str]| {
            let (seconds, peak) = watched(runner(&path, &folder)?.args(flags))?;
            table.push([name.to_owned(), duration(seconds), megabytes(peak)]);
            Ok::<_, Error>(seconds)
        };
        for (name, _) in pipeline["stages"]
            .as_object()
            .into_iter()
            .flatten()
            .filter(|(_, stage)| stage["inputs"].is_null())
        {
            total += run(name, &["--stage", name])?;
        }
        total += run("Tables, figures and report", &[])?;
        let warm = run("All again, warm", &[])?;
        table.push(["All, cold".to_owned(), duration(total), String::new()]);
        table.push([
            "Warm / cold".to_owned(),
            format!("{:.2}%", 100.0 * warm / total),
            String::new(),
        ]);
        Ok(table)
    }
}
