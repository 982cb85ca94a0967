//! Limits, cancellation and progress, and the thread that work runs on.

use std::time::{Duration, Instant};

use super::error::Error;
use crate::limits::{Limits, Stop};
use crate::parallel;

const MEMORY_POLL: Duration = Duration::from_millis(5);

/// Bounds, cancels and watches work. A clone is a handle on the same work, for another thread to hold.
///
/// A control that has stopped stays stopped. To go on, give the knowledge base a new one.
///
/// ```
/// use std::time::Duration;
/// use surnia::{Control, Error, KnowledgeBase};
///
/// let base = KnowledgeBase::open("ontologies/birds.ofn")?;
/// let control = Control::new().with_timeout(Duration::from_secs(60));
/// let limited = base.with_control(control.clone());
/// control.cancel();
/// assert!(matches!(limited.classify(), Err(Error::Cancelled)));
/// assert!(base.classify().is_ok());
/// # Ok::<(), Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Control {
    pub(super) limits: Limits,
    max_memory: Option<u64>,
}

/// How far the current phase of work has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done, in a word or two.
    pub phase: &'static str,
    /// The steps finished.
    pub done: u64,
    /// The steps in all, if that is known.
    pub total: Option<u64>,
}

impl Control {
    /// A control with no limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops all work with [`Error::Timeout`] once this long has passed from now.
    #[must_use]
    pub fn with_timeout(self, timeout: Duration) -> Self {
        Self { limits: self.limits.with_deadline(Instant::now().checked_add(timeout)), ..self }
    }

    /// Stops all work with [`Error::OutOfMemory`] once the whole process has more than this many bytes resident.
    #[must_use]
    pub fn with_max_memory(self, bytes: u64) -> Self {
        Self { max_memory: Some(bytes), ..self }
    }

    /// Stops all work with [`Error::Cancelled`].
    pub fn cancel(&self) {
        self.limits.cancel();
    }

    /// Whether work may go on.
    ///
    /// # Errors
    /// The limit that has been reached, or [`Error::Cancelled`].
    pub fn check(&self) -> Result<(), Error> {
        let resident = || memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem as u64);
        if self.max_memory.is_some_and(|most| resident() > most) {
            self.limits.exhaust_memory();
        }
        self.limits.check().map_err(|stop| limit_error(&stop))
    }

    /// How far the work has come.
    pub fn progress(&self) -> Progress {
        let (phase, done, total) = self.limits.progress();
        Progress { phase, done, total: (total > 0).then_some(total) }
    }

    /// Runs `work` on a thread with a large stack, while this one watches the memory.
    pub(super) fn run<T: Send>(&self, work: impl FnOnce() -> Result<T, Error> + Send) -> Result<T, Error> {
        let watch = || self.max_memory.is_some() && self.check().is_ok();
        parallel::on_large_stack(work, MEMORY_POLL, watch).unwrap_or(Err(Error::OutOfMemory))
    }
}

/// The error for a stop that names no axioms.
pub(super) fn limit_error(stop: &Stop) -> Error {
    match stop {
        Stop::Timeout => Error::Timeout,
        Stop::Memory => Error::OutOfMemory,
        Stop::Cancelled => Error::Cancelled,
        Stop::Undecided { reason, .. } => Error::Invalid(reason.clone()),
    }
}
