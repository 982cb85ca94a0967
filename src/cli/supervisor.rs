//! Watches a command from the side: it shows progress, takes Ctrl-C, and ends work that overruns a limit.
//!
//! The reasoner polls its limits and stops by itself. A parser that is blocked on a pipe, or deep inside a dependency,
//! does not, so after a short grace the process is ended from here.

use std::io::IsTerminal;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use surnia::{Control, Error};

use super::common::Common;
use super::outcome::{Failure, Status};
use crate::report::{self, messages};

const POLL: Duration = Duration::from_millis(10);
/// Time for a search to notice a limit and print what it has proved.
const GRACE: Duration = Duration::from_secs(1);
/// Work that is over sooner shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(400);

static LOADED: AtomicBool = AtomicBool::new(false);
static SETTLED: OnceLock<Status> = OnceLock::new();
static EXIT: Mutex<()> = Mutex::new(());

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

/// From now on there may be partial results to wait for.
pub fn loaded() {
    LOADED.store(true, Relaxed);
}

/// The answer has been printed, and a limit can no longer change the exit status.
pub fn settle(status: Status) {
    SETTLED.get_or_init(|| status);
}

fn grace() -> Duration {
    if LOADED.load(Relaxed) { GRACE } else { Duration::ZERO }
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
                abandon(limit);
            }
        }
    }
}

fn abandon(reason: Error) -> ! {
    let _last = hold();
    let is_limit = !matches!(reason, Error::Cancelled);
    let status = SETTLED.get().copied().filter(|_| is_limit).unwrap_or_else(|| Failure::from(reason).report());
    messages::end_progress();
    std::process::exit(status as i32)
}

/// Keeps the process from being ended while the guard lives.
pub fn hold() -> MutexGuard<'static, ()> {
    EXIT.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn exit(status: Status) -> ! {
    let _last = hold();
    messages::end_progress();
    std::process::exit(status as i32)
}
