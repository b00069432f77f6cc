//! Benchmarks of the paper's pipeline, through the runner that is running them.

use std::path::{Path, PathBuf};
use std::process::Command;

use garchx_render::Table;
use serde_json::Value;

use crate::measure::{medians, reported, timed, watched};
use crate::tables::{Comparison, duration, megabytes};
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
        let folder = self.empty_folder()?;
        let (_, mut pipeline) = self.paper()?;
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
        let on_threads = |threads| {
            let seconds = timed(self.table1_of(REPLICATIONS)?.args(["--threads", threads]))?;
            Ok(seconds / (designs * REPLICATIONS) as f64)
        };
        let script = self.workspace.join(&self.options.baseline);
        let baseline = || reported(Command::new(&self.options.python).arg(&script));
        let [one, numpy, two] = medians(7, [&|| on_threads("1"), &baseline, &|| on_threads("2")]);

        let mut table = Comparison::of_speed();
        table.push(
            "A replication of Table 1, one thread",
            "Appendix B in NumPy",
            &one,
            &numpy,
        );
        table.push("The same on two threads", "One thread", &two, &one);
        Ok(table.into_table())
    }

    pub(crate) fn reproduce(&self) -> Result<Table, Error> {
        let (path, pipeline) = self.paper()?;
        let folder = self.empty_folder()?;
        let mut table = Table::new(["Stage of the paper", "Time", "Peak memory"]);
        let mut run = |name: &str, flags: &[&str]| {
            let usage = watched(runner(&path, &folder)?.args(flags))?;
            table.push([
                name.to_owned(),
                duration(usage.seconds),
                megabytes(usage.megabytes),
            ]);
            Ok::<_, Error>(usage.seconds)
        };

        let mut cold = 0.0;
        let stages = pipeline["stages"].as_object().into_iter().flatten();
        for (name, _) in stages.filter(|(_, stage)| stage["inputs"].is_null()) {
            cold += run(name, &["--stage", name])?;
        }
        cold += run("Tables, figures and report", &[])?;
        run("All again, from the cache", &[])?;
        table.push([
            "All, from an empty cache".to_owned(),
            duration(cold),
            String::new(),
        ]);
        Ok(table)
    }
}
