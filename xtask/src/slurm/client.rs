//! Calling sbatch, squeue and scancel. No shell is involved, so users' text stays text.

use std::path::Path;
use std::process::{Command, Stdio};

use super::plan::{SCRIPT, SHARED_LOG};
use crate::error::{Result, failure};

/// The submitted job arrays that may still have tasks. Dropping it cancels them.
#[derive(Default)]
pub(super) struct Arrays(Vec<Array>);

struct Array {
    id: String,
    cluster: Option<String>,
}

impl Arrays {
    /// Submits `size` tasks of the job in `folder`, from number `first`, and returns the array's id.
    pub(super) fn submit(
        &mut self,
        folder: &Path,
        first: usize,
        size: usize,
        flags: &[String],
    ) -> Result<String> {
        let mut sbatch = command("sbatch");
        sbatch.args(["--parsable", "--job-name=garchx", "--nodes=1", "--ntasks=1"]);
        sbatch.arg(format!("--output={}", log_pattern(folder)));
        sbatch.arg("--open-mode=append");
        sbatch.arg(format!("--array=0-{}", size - 1)).args(flags);
        sbatch.arg("--chdir").arg(folder);
        sbatch
            .arg(folder.join(SCRIPT))
            .arg(folder)
            .arg(first.to_string());
        let reply = output(&mut sbatch)?;
        // Some sites' wrappers print a banner too.
        let array = reply.lines().rev().find_map(Array::parse).ok_or_else(|| {
            failure!("sbatch printed {reply:?} instead of a job id; look for the job with squeue")
        })?;
        let id = array.id.clone();
        self.0.push(array);
        Ok(id)
    }

    /// Forgets the arrays that have ended, and says whether any has not.
    pub(super) fn poll(&mut self) -> Result<bool> {
        // One live array answers the question, which spares the controller.
        while let Some(array) = self.0.last() {
            if array.is_active()? {
                return Ok(true);
            }
            self.0.pop();
        }
        Ok(false)
    }
}

impl Drop for Arrays {
    fn drop(&mut self) {
        for array in &self.0 {
            let id = &array.id;
            match output(array.command("scancel").arg(id)) {
                Ok(_) => tracing::info!("cancelled Slurm job {id}"),
                Err(error) => {
                    tracing::warn!("{error}; cancel the job yourself with `scancel {id}`")
                }
            }
        }
    }
}

impl Array {
    /// Reads `id` or `id;cluster`.
    fn parse(line: &str) -> Option<Self> {
        let mut parts = line.trim().split(';').map(str::to_owned);
        let id = parts.next().filter(|id| id.parse::<u64>().is_ok())?;
        Some(Self {
            id,
            cluster: parts.next(),
        })
    }

    fn is_active(&self) -> Result<bool> {
        let mut squeue = self.command("squeue");
        squeue
            .args(["--noheader", "--format=%F"])
            .arg(format!("--jobs={}", self.id));
        match output(&mut squeue) {
            Ok(reply) => Ok(reply.lines().any(|line| line.trim() == self.id)),
            // The controller forgets a job some minutes after it ends.
            Err(error) if error.to_string().contains("Invalid job id") => Ok(false),
            Err(error) => Err(error),
        }
    }

    fn command(&self, program: &str) -> Command {
        let mut command = command(program);
        command.args(
            self.cluster
                .iter()
                .map(|cluster| format!("--clusters={cluster}")),
        );
        command
    }
}

/// Where tasks log. Slurm expands `%` throughout the path, or nowhere if it has a backslash.
fn log_pattern(folder: &Path) -> String {
    let folder = folder.to_string_lossy();
    if folder.contains('\\') {
        format!("{}/{SHARED_LOG}", folder.replace('\\', r"\\"))
    } else {
        format!("{}/%A_%a.log", folder.replace('%', "%%"))
    }
}

fn command(program: &str) -> Command {
    let mut command = Command::new(program);
    // A user's standing filters could hide a live job.
    for (name, _) in std::env::vars_os() {
        if ["SQUEUE_", "SCANCEL_"]
            .iter()
            .any(|prefix| name.to_string_lossy().starts_with(prefix))
        {
            command.env_remove(name);
        }
    }
    // Otherwise Ctrl-C could kill sbatch between submitting a job and printing its id.
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    command.stdin(Stdio::null());
    command
}

fn output(command: &mut Command) -> Result<String> {
    let program = command.get_program().to_string_lossy().into_owned();
    let output = command.output().map_err(|error| {
        failure!("cannot run {program}: {error}; run this where Slurm's commands are on the PATH, or use --executor local")
    })?;
    if !output.status.success() {
        return Err(failure!(
            "{program} failed: {}",
            String::from_utf8_lossy(&output.stderr).trim()
        ));
    }
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
