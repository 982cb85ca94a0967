//! Watches a command from the side: it shows progress, takes Ctrl-C, and ends work that overruns a limit.
//!
//! The reasoner polls its limits and stops by itself. A parser that is blocked on a pipe, or deep inside a dependency,
//! does not, so after a short grace the process is ended from here.

use std::io::IsTerminal;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use surnia::{Control, Error};

use super::common::Common;
use super::outcome::{Failure, Outcome, Status};
use crate::report::{self, messages};

const POLL: Duration = Duration::from_millis(10);
/// Time for a search to notice a limit and print what it has proved.
const GRACE: Duration = Duration::from_secs(1);
/// Work that is over sooner shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(400);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    Loading,
    /// There may be partial results to wait for.
    Reasoning,
    /// The answer is out, and a limit cuts short only what follows it.
    Settled(Status),
    /// Only flushing is left, so limits no longer apply.
    Finished,
}

/// Whoever ends the process holds this lock, so that there is one last message and one status.
static STAGE: Mutex<Stage> = Mutex::new(Stage::Loading);

pub fn start(common: &Common, control: &Control) {
    let interrupted = control.clone();
    // Without a handler Ctrl-C still ends the process, only less tidily.
    let _ = ctrlc::set_handler(move || {
        interrupted.cancel();
        thread::sleep(if report::is_writing() { Duration::ZERO } else { grace() });
        abandon(Error::Cancelled);
    });
    let shows_progress = !common.quiet && common.verbose == 0 && std::io::stderr().is_terminal();
    if shows_progress || common.timeout.is_some() || common.max_memory.is_some() {
        let control = control.clone();
        thread::spawn(move || watch(&control, shows_progress));
    }
}

pub fn enter(stage: Stage) {
    *hold() = stage;
}

fn grace() -> Duration {
    if *hold() == Stage::Loading { Duration::ZERO } else { GRACE }
}

fn watch(control: &Control, shows_progress: bool) {
    let started = Instant::now();
    loop {
        thread::sleep(POLL);
        match control.check() {
            Ok(()) if shows_progress && started.elapsed() > PATIENCE => messages::progress(control.progress()),
            Ok(()) => {}
            Err(Error::Cancelled) => return,
            Err(limit) => {
                thread::sleep(grace());
                // An answer on its way out is not cut short, however slowly it is read.
                while report::is_writing() {
                    thread::sleep(POLL);
                }
                return abandon(limit);
            }
        }
    }
}

fn abandon(reason: Error) {
    let stage = hold();
    match (*stage, reason) {
        (_, Error::Cancelled) => end(Err(Error::Cancelled.into())),
        (Stage::Finished, _) => {}
        (Stage::Settled(status), _) => end(Ok(status)),
        (_, limit) => end(Err(limit.into())),
    }
}

/// Keeps the process from being ended while the guard lives.
pub fn hold() -> MutexGuard<'static, Stage> {
    STAGE.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn exit(outcome: Outcome) -> ! {
    let _last = hold();
    end(outcome)
}

fn end(outcome: Outcome) -> ! {
    messages::end_progress();
    std::process::exit(outcome.unwrap_or_else(Failure::report) as i32)
}
