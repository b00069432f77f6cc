//! What goes wrong on a cluster, against a real controller. Wrappers around the real commands add
//! the faults that a one-node cluster without accounting cannot have.

use std::time::{Duration, Instant};

use crate::real_slurm::{RUN, sandbox, slurm, tasks};
use crate::sandbox::{Process, Sandbox, wait_until};

/// Puts scripts before Slurm's commands. Each logs its call, runs its fault if it has one, and then
/// runs the real command, which the fault may also call as `real`.
fn wrap(sandbox: &Sandbox, faults: &[(&str, &str)]) -> &'static str {
    let scripts = ["sbatch", "squeue", "scancel"].map(|name| {
        let fault = faults.iter().find(|(program, _)| *program == name);
        let fault = fault.map_or("", |(_, fault)| fault);
        let body = format!(
            "PATH=${{PATH#*:}}; real() {{ {name} \"$@\"; }}\n\
             echo \"$*\" >>{name}.log\n{fault}\nreal \"$@\""
        );
        (name, body)
    });
    sandbox.scripts(&scripts.each_ref().map(|(name, body)| (*name, &**body)))
}

/// Asserts a run with the right numbers, in which nothing was cancelled or computed twice.
#[track_caller]
fn assert_undisturbed(sandbox: &Sandbox) {
    assert_eq!(sandbox.lines("scancel.log"), [""; 0]);
    assert_eq!(sandbox.take_calls(), 80);
    sandbox.assert_numbers_are_right();
}

#[test]
#[ignore = "needs .ci/with-slurm"]
fn an_outage_longer_than_the_patience_cancels_nothing() {
    let sandbox = sandbox();
    let down = "[ ! -e down ] || { echo 'Unable to contact slurm controller' >&2; exit 1; }";
    let setup = wrap(&sandbox, &[("squeue", down)]);
    let run = sandbox.start_held_with(setup, 5, &format!("{RUN} --patience 0"));
    sandbox.write("down", "");
    for is_down in [true, false] {
        let calls = sandbox.lines("squeue.log").len() + if is_down { 3 } else { 1 };
        wait_until("squeue is asked again", || {
            sandbox.lines("squeue.log").len() >= calls
        });
        let _ = std::fs::remove_file(sandbox.path("down"));
    }
    sandbox.release();
    run.exits(0)
        .logs("Unable to contact slurm controller; the jobs are left alone")
        .logs("Slurm answers again");
    assert_eq!(sandbox.lines("sbatch.log").len(), 1);
    assert_undisturbed(&sandbox);
}

#[test]
#[ignore = "needs .ci/with-slurm"]
fn after_sbatch_times_out_the_job_is_submitted_again_only_if_it_is_not_there() {
    for (attempt, submissions) in [("real \"$@\" >/dev/null", 1), (":", 2)] {
        let sandbox = sandbox();
        let fault = format!(
            "[ -e once ] || {{ touch once; {attempt}\n\
             echo 'Socket timed out on send/recv operation' >&2; exit 1; }}"
        );
        let setup = wrap(&sandbox, &[("sbatch", &fault)]);
        let mut run = sandbox.start_held_with(setup, 5, RUN);
        run.wait_for_log("Slurm answers again");
        sandbox.release();
        run.exits(0);
        assert_eq!(sandbox.lines("sbatch.log").len(), submissions);
        assert_undisturbed(&sandbox);
    }
}

#[test]
#[ignore = "needs .ci/with-slurm"]
fn a_limit_on_submitted_jobs_is_found_and_kept_to() {
    let sandbox = sandbox();
    let limit = r#"
for flag; do case $flag in --array=0-*) size=$((${flag#*0-} + 1)) ;; esac; done
if [ $((size + $(squeue --noheader --array --account limited | wc -l))) -gt 3 ]; then
  echo 'sbatch: error: AssocMaxSubmitJobLimit' >&2
  exit 1
fi"#;
    let setup = wrap(&sandbox, &[("sbatch", limit)]);
    sandbox
        .start_with(
            setup,
            &format!("{RUN} --account limited --chunks-per-task 1"),
        )
        .exits(0)
        .logs("the site allows fewer than 4 tasks");
    assert_undisturbed(&sandbox);
}

#[test]
#[ignore = "needs .ci/with-slurm"]
fn a_task_that_always_fails_is_tried_a_bounded_number_of_times() {
    let sandbox = sandbox();
    sandbox
        .start_with("export TOY_PANIC=35", &format!("{RUN} --retries 2"))
        .exits(1)
        .logs("1 task ended with work undone (FAILED)")
        .logs("after 3 attempts the Slurm tasks ended without 5 chunks");
    assert_eq!((sandbox.calls_of(25), sandbox.calls_of(35)), (1, 3));
}

/// Ends the run's only task with `end`, and asserts that the same run does the rest of its work.
fn assert_recovers(state: &str, flags: &str, end: impl FnOnce(&str)) {
    let sandbox = sandbox();
    let account = state.to_lowercase();
    let mut run = sandbox.start_held(35, &format!("{RUN} --account {account} {flags}"));
    end(&tasks(&account)[0]);
    run.wait_for_log(&format!("1 task ended with work undone ({state})"));
    sandbox.release();
    run.exits(0);
    assert_eq!(sandbox.calls_of(25), 2);
    sandbox.assert_numbers_are_right();
}

#[test]
#[ignore = "needs .ci/with-slurm"]
fn a_task_that_times_out_is_submitted_again() {
    assert_recovers("TIMEOUT", "--time 1", |task| {
        let job = format!("JobId={task}");
        slurm("scontrol", &["update", &job, "EndTime=now+2"]);
    });
}

#[test]
#[ignore = "needs .ci/with-slurm"]
fn a_preempted_task_is_submitted_again() {
    // The node has 64 CPUs, so the two jobs do not fit side by side.
    assert_recovers("PREEMPTED", "--partition low --threads 33", |_| {
        let flags = ["--cpus-per-task=33", "--output=/dev/null", "--wrap=true"];
        slurm("sbatch", &flags);
    });
}

/// Starts a run, hangs up on it while its tasks are held, and starts another that finds them.
fn resume_after_hang_up(sandbox: &Sandbox, account: &str) -> Process {
    let setup = wrap(sandbox, &[]);
    let command = format!("{RUN} --account {account} --chunks-per-task 4");
    let first = sandbox.start_held_with(setup, 15, &command);
    first.signal("HUP");
    assert!(!first.wait().status.success());
    let mut second = sandbox.start_with(setup, &command);
    second.wait_for_log("following Slurm job");
    second
}

#[test]
#[ignore = "needs .ci/with-slurm"]
fn after_a_hang_up_the_next_run_follows_the_live_jobs() {
    let sandbox = sandbox();
    let run = resume_after_hang_up(&sandbox, "followed");
    sandbox.release();
    run.exits(0);
    assert_eq!(sandbox.lines("sbatch.log").len(), 1);
    assert_undisturbed(&sandbox);
}

#[test]
#[ignore = "needs .ci/with-slurm"]
fn ctrl_c_cancels_a_dead_runs_jobs_but_not_a_living_ones() {
    let sandbox = sandbox();
    let heir = resume_after_hang_up(&sandbox, "shared");
    let mut onlooker = sandbox.start_with(wrap(&sandbox, &[]), RUN);
    onlooker.wait_for_log("following Slurm job");
    onlooker.signal("INT");
    onlooker.exits(130);
    assert_eq!(sandbox.lines("scancel.log"), [""; 0]);

    heir.signal("INT");
    heir.exits(130);
    wait_until("the tasks have gone", || tasks("shared").is_empty());
}

#[test]
#[ignore = "needs .ci/with-slurm"]
fn by_default_polling_is_gentle_and_sbatch_neither_waits_nor_moves_the_logs() {
    let sandbox = sandbox();
    let setup = wrap(&sandbox, &[]);
    let setup = format!("{setup}; export SBATCH_WAIT=1 SBATCH_ERROR=/absent/errors");
    let start = Instant::now();
    let run = sandbox.start_held_with(&setup, 5, "reproduce --executor slurm");
    wait_until("squeue is asked twice", || {
        sandbox.lines("squeue.log").len() >= 2
    });
    assert!(start.elapsed() > Duration::from_secs(7));
    sandbox.release();
    run.exits(0);
    assert_undisturbed(&sandbox);
}
