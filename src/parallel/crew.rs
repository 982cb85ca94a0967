//! The helper threads of one thread.
//!
//! Saturation hands out work every few hundred microseconds, which is about what it costs to start or wake a thread.
//! So a thread keeps its helpers until it ends, and both sides poll for a moment before they sleep. A job is an offer:
//! nobody waits for a helper that has not taken it up. A scope of rayon's would wait, and on a busy machine that makes
//! two threads half as fast as one.

use std::any::Any;
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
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
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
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

impl Drop for Crew {
    fn drop(&mut self) {
        self.board.change(|state| state.dismissed = true);
    }
}

thread_local! {
    /// Empty while the crew is at work, so that nested work gets its own.
    static IDLE_CREW: Cell<Option<Crew>> = const { Cell::new(None) };
}

/// Runs `job` here, and at the same time on up to `helpers` other threads: those that get to it before it ends here.
pub fn run_with_helpers(helpers: usize, job: Job) {
    let mut crew = IDLE_CREW.take().unwrap_or_default();
    while crew.helpers < helpers {
        let board = Arc::clone(&crew.board);
        // A thread that cannot be started leaves its share to the others.
        let _ = thread::Builder::new().stack_size(STACK_BYTES).spawn(move || board.serve());
        crew.helpers += 1;
    }
    // SAFETY: a helper copies the job only while it is on offer, and is counted as busy under the same lock until its
    // call has ended. Below, the offer is withdrawn and no helper is busy before this function returns or unwinds.
    let offered = unsafe { std::mem::transmute::<Job, Job<'static>>(job) };
    crew.board.change(|state| state.offer = (helpers > 0).then_some((offered, helpers)));
    let own_panic = panic::catch_unwind(AssertUnwindSafe(job)).err();
    crew.board.lock().offer = None;
    let helpers_panic = crew.board.wait_until(|state| state.busy == 0).panic.take();
    IDLE_CREW.set(Some(crew));
    if let Some(panic) = own_panic.or(helpers_panic) {
        panic::resume_unwind(panic);
    }
}
