//! The programs that are timed: garchx's own, and the peers' scripts.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

use crate::measure::output;
use crate::{Bench, Error};

/// Release builds.
pub(crate) struct Programs {
    garchx: PathBuf,
    pub(crate) time_fit: PathBuf,
}

impl Bench<'_> {
    /// Builds the programs when first asked, and asks cargo where they are.
    pub(crate) fn programs(&self) -> Result<&Programs, Error> {
        if let Some(programs) = self.programs.get() {
            return Ok(programs);
        }
        let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
        cargo
            .current_dir(self.workspace)
            .args(["build", "--release", "--message-format", "json"])
            .args(["--package", "garchx", "--bin", "garchx"])
            .args(["--package", "benchmarks", "--example", "time_fit"]);
        let messages = output(&mut cargo)?;
        let find = |name: &str| {
            let mut messages = messages.lines().flat_map(serde_json::from_str::<Value>);
            let path = |message: Value| match message["executable"].as_str() {
                Some(path) if message["target"]["name"] == name => Some(PathBuf::from(path)),
                _ => None,
            };
            messages
                .find_map(path)
                .ok_or(format!("cargo built no {name}"))
        };
        let programs = Programs {
            garchx: find("garchx")?,
            time_fit: find("time_fit")?,
        };
        Ok(self.programs.get_or_init(|| programs))
    }

    /// `garchx SUBCOMMAND FILE FLAGS`, with the flags separated by spaces.
    pub(crate) fn garchx(
        &self,
        subcommand: &str,
        file: &Path,
        flags: &str,
    ) -> Result<Command, Error> {
        let mut command = Command::new(&self.programs()?.garchx);
        command
            .arg(subcommand)
            .arg(file)
            .args(flags.split_whitespace());
        Ok(command)
    }

    /// One of the scripts in `peers/`, under its interpreter.
    pub(crate) fn peer(&self, script: &str) -> Command {
        let mut command = if script.ends_with(".R") {
            Command::new("Rscript")
        } else {
            Command::new(&self.options.python)
        };
        command.arg(self.workspace.join("crates/benchmarks/peers").join(script));
        command
    }
}
