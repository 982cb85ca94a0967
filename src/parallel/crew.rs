//! The threads that work for one thread: a stand-in with a large stack, and helpers.
//!
//! Saturation hands out work every few hundred microseconds, which is about what it costs to start or wake a thread.
//! So a thread keeps its helpers until it ends, and both sides poll for a moment before they sleep. A job is an offer:
//! nobody waits for a helper that has not taken it up. A scope of rayon's would wait, and on a busy machine that makes
//! two threads half as fast as one.

use std::any::Any;
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{self, LocalKey};
use std::time::{Duration, Instant};

/// Address space, not memory: it lets code recurse to [`crate::dl::MAX_DEPTH`] in an unoptimised build.
const STACK_BYTES: usize = 256 << 20;

const PATIENCE: Duration = Duration::from_micros(500);

type Job<'a> = &'a (dyn Fn() + Sync);

#[derive(Default)]
struct State {
    /// A job, and how many more helpers may take it up.
    offer: Option<(Job<'static>, usize)>,
    busy: usize,
    panic: Option<Box<dyn Any + Send>>,
    dismissed: bool,
}

#[derive(Default)]
struct Board {
    state: Mutex<State>,
    changed: Condvar,
    /// What is polled instead of the lock.
    changes: AtomicUsize,
    sleepers: AtomicUsize,
}

impl Board {
    fn lock(&self) -> MutexGuard<'_, State> {
        super::lock(&self.state)
    }

    fn change(&self, change: impl FnOnce(&mut State)) {
        let mut state = self.lock();
        change(&mut state);
        let has_sleepers = self.sleepers.load(Relaxed) > 0;
        drop(state);
        self.changes.fetch_add(1, Relaxed);
        if has_sleepers {
            self.changed.notify_all();
        }
    }

    fn wait_until(&self, is_ready: impl Fn(&State) -> bool) -> MutexGuard<'_, State> {
        let start = Instant::now();
        loop {
            let (seen, state) = (self.changes.load(Relaxed), self.lock());
            if is_ready(&state) {
                return state;
            } else if start.elapsed() >= PATIENCE {
                self.sleepers.fetch_add(1, Relaxed);
                let state = self.changed.wait_while(state, |state| !is_ready(state));
                self.sleepers.fetch_sub(1, Relaxed);
                return state.unwrap_or_else(PoisonError::into_inner);
            }
            drop(state);
            while self.changes.load(Relaxed) == seen && start.elapsed() < PATIENCE {
                thread::yield_now();
            }
        }
    }

    fn serve(&self) {
        HAS_LARGE_STACK.set(true);
        loop {
            let mut state = self.wait_until(|state| state.dismissed || state.offer.is_some());
            let Some((job, places)) = state.offer else { return };
            state.offer = (places > 1).then_some((job, places - 1));
            state.busy += 1;
            drop(state);
            let panic = panic::catch_unwind(AssertUnwindSafe(job)).err();
            self.change(|state| (state.busy, state.panic) = (state.busy - 1, state.panic.take().or(panic)));
        }
    }
}

/// It is not shared, so one caller's long work never holds up another's.
#[derive(Default)]
struct Crew {
    board: Arc<Board>,
    helpers: usize,
}

impl Crew {
    /// Returns whether all those threads could be started.
    fn grow_to(&mut self, helpers: usize) -> bool {
        while self.helpers < helpers {
            let board = Arc::clone(&self.board);
            if thread::Builder::new().stack_size(STACK_BYTES).spawn(move || board.serve()).is_err() {
                return false;
            }
            self.helpers += 1;
        }
        true
    }

    /// Offers a job to some helpers for as long as `meanwhile` runs, and waits for those that took it up.
    fn offer(&self, job: Job, helpers: usize, meanwhile: impl FnOnce()) {
        // SAFETY: a helper copies the job only while it is on offer, and is counted as busy under the same lock until
        // its call has ended. The offer is withdrawn and no helper is busy before this function returns or unwinds.
        let job = unsafe { std::mem::transmute::<Job, Job<'static>>(job) };
        self.board.change(|state| state.offer = (helpers > 0).then_some((job, helpers)));
        let own_panic = panic::catch_unwind(AssertUnwindSafe(meanwhile)).err();
        self.board.lock().offer = None;
        let helpers_panic = self.board.wait_until(|state| state.busy == 0).panic.take();
        if let Some(panic) = own_panic.or(helpers_panic) {
            panic::resume_unwind(panic);
        }
    }
}

impl Drop for Crew {
    fn drop(&mut self) {
        self.board.change(|state| state.dismissed = true);
    }
}

thread_local! {
    /// Each is empty while it is at work, so that nested work gets its own.
    static HELPERS: Cell<Option<Crew>> = const { Cell::new(None) };
    static STAND_IN: Cell<Option<Crew>> = const { Cell::new(None) };
    static HAS_LARGE_STACK: Cell<bool> = const { Cell::new(false) };
}

/// A thread that is ending can no longer keep a crew, and has one for this job alone.
fn with_crew<T>(kept: &'static LocalKey<Cell<Option<Crew>>>, work: impl FnOnce(&mut Crew) -> T) -> T {
    let mut crew = kept.try_with(Cell::take).ok().flatten().unwrap_or_default();
    let result = work(&mut crew);
    let _ = kept.try_with(|kept| kept.set(Some(crew)));
    result
}

/// Runs `job` here, and at the same time on up to `helpers` other threads: those that get to it before it ends here.
pub fn run_with_helpers(helpers: usize, job: Job) {
    with_crew(&HELPERS, |crew| {
        // A thread that cannot be started leaves its share to the others.
        crew.grow_to(helpers);
        crew.offer(job, helpers, job);
    });
}

/// Runs `work` on a thread with a large stack, while this one calls `watch` at each `interval` until that returns
/// false. None if there is no such thread to be had.
pub fn on_large_stack<T: Send>(
    work: impl FnOnce() -> T + Send,
    interval: Duration,
    mut watch: impl FnMut() -> bool,
) -> Option<T> {
    if HAS_LARGE_STACK.get() {
        return Some(work());
    }
    let (sender, receiver) = channel();
    let task = Mutex::new(Some((work, sender)));
    let job = || {
        if let Some((work, sender)) = super::lock(&task).take() {
            let _ = sender.send(work());
        }
    };
    let mut result = None;
    let wait = || {
        result = loop {
            match receiver.recv_timeout(interval) {
                Err(RecvTimeoutError::Timeout) if watch() => {}
                first => break first.or_else(|_| receiver.recv()).ok(),
            }
        };
    };
    with_crew(&STAND_IN, |crew| crew.grow_to(1).then(|| crew.offer(&job, 1, wait)))?;
    result
}
