//! Everything that goes to standard error: errors, warnings, notes and the progress bar.

use std::collections::BTreeSet;
use std::fmt::Display;
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use indicatif::{ProgressBar, ProgressStyle};
use surnia::Progress;

use super::style::{ACCENT, BAD, DOUBTFUL, Style, printable};

enum Bar {
    NotYet,
    Shown(ProgressBar, Option<Progress>),
    Ended,
}

static QUIET: AtomicBool = AtomicBool::new(false);
static WARNED: Mutex<BTreeSet<String>> = Mutex::new(BTreeSet::new());
static BAR: Mutex<Bar> = Mutex::new(Bar::NotYet);

fn bar() -> MutexGuard<'static, Bar> {
    BAR.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn set_quiet(quiet: bool) {
    QUIET.store(quiet, Relaxed);
}

pub fn error(message: impl Display) {
    say(BAD, "error", &message);
}

/// A warning is shown once, however many times its cause is met.
pub fn warning(message: impl Display) {
    let is_new = || WARNED.lock().unwrap_or_else(PoisonError::into_inner).insert(message.to_string());
    if !QUIET.load(Relaxed) && is_new() {
        say(DOUBTFUL, "warning", &message);
    }
}

pub fn note(message: impl Display) {
    if !QUIET.load(Relaxed) {
        say(ACCENT, "note", &message);
    }
}

fn say(style: Style, kind: &str, message: &dyn Display) {
    let (style, message) = (style.bold(), message.to_string());
    let lines: Vec<_> = message.lines().map(printable).collect();
    let text = format!("{style}{kind}:{style:#} {}\n", lines.join("\n"));
    // If standard error is closed, there is nobody left to tell.
    let write = || drop(anstream::stderr().write_all(text.as_bytes()));
    match &*bar() {
        Bar::Shown(bar, _) => bar.suspend(write),
        _ => write(),
    }
}

pub fn progress(now: Progress) {
    let mut state = bar();
    if matches!(*state, Bar::NotYet) {
        *state = Bar::Shown(ProgressBar::no_length(), None);
    }
    let Bar::Shown(bar, before) = &mut *state else { return };
    if before.replace(now).is_none_or(|before| (before.phase, before.total) != (now.phase, now.total)) {
        let template = if now.total.is_some() { "{msg} [{bar:30}] {percent}% {elapsed}" } else { "{msg} {elapsed}" };
        if let Ok(style) = ProgressStyle::with_template(template) {
            bar.set_style(style.progress_chars("=> "));
        }
        bar.set_length(now.total.unwrap_or(0));
        bar.set_message(if now.phase.is_empty() { "working" } else { now.phase });
    }
    bar.set_position(now.done);
}

/// Takes the bar away for good, as the answer is about to appear.
pub fn end_progress() {
    if let Bar::Shown(bar, _) = std::mem::replace(&mut *bar(), Bar::Ended) {
        bar.finish_and_clear();
    }
}
