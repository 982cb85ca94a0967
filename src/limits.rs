//! What may stop long work before it has an answer, and how far that work has come.

use std::sync::atomic::{AtomicU8, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    Timeout,
    Memory,
    Cancelled,
    /// The question is outside what can be decided. `axioms` are positions in the ontology.
    Undecided {
        reason: String,
        axioms: Vec<usize>,
    },
}

/// A handle that every long loop polls. Clones share their state.
#[derive(Clone, Debug, Default)]
pub struct Limits {
    deadline: Option<Instant>,
    shared: Arc<Shared>,
}

#[derive(Debug, Default)]
struct Shared {
    interrupt: AtomicU8,
    phase: Mutex<&'static str>,
    done: AtomicU64,
    total: AtomicU64,
}

const CANCELLED: u8 = 1;
const OUT_OF_MEMORY: u8 = 2;

impl Limits {
    pub fn with_deadline(&self, deadline: Option<Instant>) -> Self {
        Self { deadline, shared: Arc::clone(&self.shared) }
    }

    pub fn cancel(&self) {
        self.shared.interrupt.store(CANCELLED, Relaxed);
    }

    pub fn exhaust_memory(&self) {
        self.shared.interrupt.store(OUT_OF_MEMORY, Relaxed);
    }

    /// Reads the clock, so an inner loop calls it every few thousand steps.
    pub fn check(&self) -> Result<(), Stop> {
        match self.shared.interrupt.load(Relaxed) {
            CANCELLED => Err(Stop::Cancelled),
            OUT_OF_MEMORY => Err(Stop::Memory),
            _ if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) => Err(Stop::Timeout),
            _ => Ok(()),
        }
    }

    /// Starts a phase of `total` steps, or of an unknown number if that is 0.
    pub fn begin(&self, phase: &'static str, total: u64) {
        *self.shared.phase.lock().unwrap_or_else(PoisonError::into_inner) = phase;
        self.shared.done.store(0, Relaxed);
        self.shared.total.store(total, Relaxed);
    }

    pub fn advance(&self, steps: u64) {
        self.shared.done.fetch_add(steps, Relaxed);
    }

    /// The current phase, its steps done and its total.
    pub fn progress(&self) -> (&'static str, u64, u64) {
        let phase = *self.shared.phase.lock().unwrap_or_else(PoisonError::into_inner);
        (phase, self.shared.done.load(Relaxed), self.shared.total.load(Relaxed))
    }
}
