//! Clocks, memory and the rows of a comparison.

use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use garchx_render::Table;

use crate::Error;

/// Something that reports how many seconds it took.
pub(crate) type Timer<'a> = &'a dyn Fn() -> Result<f64, Error>;

/// The median seconds of each timer, over rounds in which they take turns.
pub(crate) fn medians(rounds: usize, timers: &[Timer<'_>]) -> Vec<Result<f64, Error>> {
    let mut times: Vec<Result<Vec<f64>, Error>> = timers.iter().map(|_| Ok(Vec::new())).collect();
    for _ in 0..rounds {
        for (timer, slot) in timers.iter().zip(&mut times) {
            if let Ok(so_far) = slot {
                *slot = timer().map(|seconds| [so_far.as_slice(), &[seconds]].concat());
            }
        }
    }
    let median = |mut times: Vec<f64>| *times.select_nth_unstable_by(rounds / 2, f64::total_cmp).1;
    times.into_iter().map(|times| times.map(median)).collect()
}

/// The seconds that some work takes.
pub(crate) fn timed<T>(work: impl FnOnce() -> Result<T, Error>) -> Result<f64, Error> {
    let start = Instant::now();
    std::hint::black_box(work()?);
    Ok(start.elapsed().as_secs_f64())
}

/// What a command prints, if it succeeds.
pub(crate) fn output(command: &mut Command) -> Result<String, Error> {
    let output = command
        .output()
        .map_err(|error| format!("{}: {error}", command.get_program().display()))?;
    if !output.status.success() {
        return Err(String::from_utf8_lossy(&output.stderr)
            .trim()
            .lines()
            .last()
            .unwrap_or("it failed")
            .into());
    }
    Ok(String::from_utf8(output.stdout)?)
}

/// The seconds that a peer, kept to one thread, says it took.
pub(crate) fn reported(command: &mut Command) -> Result<f64, Error> {
    Ok(output(
        command
            .env("OMP_NUM_THREADS", "1")
            .env("OPENBLAS_NUM_THREADS", "1"),
    )?
    .trim()
    .parse()?)
}

/// A command's seconds, and its peak resident megabytes where the system shows them.
pub(crate) fn watched(command: &mut Command) -> Result<(f64, Option<f64>), Error> {
    let (start, done) = (Instant::now(), AtomicBool::new(false));
    let mut child = command
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()?;
    let status_file = format!("/proc/{}/status", child.id());
    let peak = || {
        let status = std::fs::read_to_string(&status_file).ok()?;
        Some(
            status
                .split_once("VmHWM:")?
                .1
                .split_whitespace()
                .next()?
                .parse::<f64>()
                .ok()?
                / 1024.0,
        )
    };
    std::thread::scope(|scope| {
        let watcher = scope.spawn(|| {
            let mut last = None;
            while !done.load(Ordering::Relaxed) {
                last = peak().or(last);
                std::thread::sleep(Duration::from_millis(3));
            }
            last
        });
        let (status, seconds) = (child.wait(), start.elapsed().as_secs_f64());
        done.store(true, Ordering::Relaxed);
        if status?.success() {
            Ok((seconds, watcher.join().ok().flatten()))
        } else {
            Err(format!("{command:?} failed").into())
        }
    })
}

pub(crate) fn duration(seconds: f64) -> String {
    match seconds {
        ..0.01 => format!("{:.3} ms", 1e3 * seconds),
        ..1.0 => format!("{:.1} ms", 1e3 * seconds),
        _ => format!("{seconds:.2} s"),
    }
}

pub(crate) fn megabytes(peak: Option<f64>) -> String {
    peak.map_or("unknown".to_owned(), |peak| format!("{peak:.0} MB"))
}

pub(crate) fn comparison() -> Table {
    Table {
        labels: 2,
        ..Table::new(["Work", "Beside", "Its time", "The other's", "Other / it"])
    }
}

/// A row of a [`comparison`]. A side that could not run is skipped, with the reason.
pub(crate) fn compare(
    table: &mut Table,
    work: &str,
    beside: &str,
    ours: &Result<f64, Error>,
    theirs: &Result<f64, Error>,
) {
    let show = |side: &Result<f64, Error>| {
        side.as_ref().map_or_else(
            |error| format!("skipped: {error}"),
            |&seconds| duration(seconds),
        )
    };
    let ratio = if let (Ok(ours), Ok(theirs)) = (ours, theirs) {
        format!("{:.2}", theirs / ours)
    } else {
        String::new()
    };
    table.push([
        work.to_owned(),
        beside.to_owned(),
        show(ours),
        show(theirs),
        ratio,
    ]);
}
