//! Spreading independent work over threads, with results in the order of the input.
//!
//! Saturation hands out work every few hundred microseconds, which is about what it costs to start or wake a thread.
//! So a thread keeps its helpers until it ends, and both sides poll for a moment before they sleep.

use std::cell::Cell;
use std::convert::Infallible;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use rayon_core::{ThreadPool, ThreadPoolBuilder};

/// Address space, not memory: it lets code recurse to [`crate::dl::MAX_DEPTH`] in an unoptimised build.
const STACK_BYTES: usize = 256 << 20;

const PATIENCE: Duration = Duration::from_millis(1);

/// The number of threads to use when `asked` for that many, where 0 stands for all cores.
pub fn thread_count(asked: usize) -> usize {
    // Asking reads several files on Linux.
    static CORES: LazyLock<usize> = LazyLock::new(|| thread::available_parallelism().map_or(1, usize::from));
    if asked == 0 { *CORES } else { asked }
}

/// The helpers of one thread. They are not shared, so one caller's long work never holds up another's.
struct Crew {
    pool: ThreadPool,
    jobs_given: Arc<AtomicUsize>,
}

thread_local! {
    /// Empty while the crew is at work, so nested work gets its own.
    static IDLE_CREW: Cell<Option<Crew>> = const { Cell::new(None) };
}

impl Crew {
    /// None if the threads cannot be started.
    fn of_at_least(helpers: usize) -> Option<Self> {
        IDLE_CREW.take().filter(|crew| crew.pool.current_num_threads() >= helpers).or_else(|| {
            let pool = ThreadPoolBuilder::new().num_threads(helpers).stack_size(STACK_BYTES).build().ok()?;
            Some(Self { pool, jobs_given: Arc::default() })
        })
    }

    fn run<W: Send>(self, own: &mut W, others: &mut [W], job: &(impl Fn(&mut W) + Sync)) {
        let busy = AtomicUsize::new(others.len());
        self.pool.in_place_scope(|scope| {
            for worker in others {
                scope.spawn(|_| {
                    job(worker);
                    busy.fetch_sub(1, Relaxed);
                });
            }
            self.jobs_given.fetch_add(1, Relaxed);
            job(own);
            poll(|| busy.load(Relaxed) == 0);
        });
        let (jobs_given, so_far) = (Arc::clone(&self.jobs_given), self.jobs_given.load(Relaxed));
        self.pool.spawn_broadcast(move |_| poll(|| jobs_given.load(Relaxed) != so_far));
        IDLE_CREW.set(Some(self));
    }
}

fn poll(is_ready: impl Fn() -> bool) {
    let start = Instant::now();
    while !is_ready() && start.elapsed() < PATIENCE {
        thread::yield_now();
    }
}

/// Applies `work` to every item, on one thread for each of the `workers`, which take up to `batch` items at a time and
/// in order. The first error stops them all.
pub fn try_map<W: Send, T: Send, R: Send, E: Send>(
    workers: &mut [W],
    items: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator + Send>,
    batch: usize,
    work: impl Fn(&mut W, T) -> Result<R, E> + Sync,
) -> Result<Vec<R>, E> {
    let items = items.into_iter();
    let (count, threads) = (items.len(), workers.len().min(items.len().div_ceil(batch.div_ceil(4))));
    let (first, others) = workers.split_first_mut().expect("there is at least one worker");
    let Some(crew) = (threads > 1).then(|| Crew::of_at_least(threads - 1)).flatten() else {
        return items.map(|item| work(first, item)).collect();
    };
    let (queue, finished, failed) = (Mutex::new(items), Mutex::new(Vec::new()), AtomicBool::new(false));
    crew.run(first, &mut others[..threads - 1], &|worker| {
        let (mut taken, mut done) = (Vec::new(), Vec::new());
        while !failed.load(Relaxed) {
            let mut items = queue.lock().unwrap_or_else(PoisonError::into_inner);
            let left = items.len();
            // Batches shrink towards the end, so that all threads finish together.
            taken.extend(items.by_ref().take(batch.min(left.div_ceil(2 * threads))));
            drop(items);
            if taken.is_empty() {
                break;
            }
            let mut results = Vec::with_capacity(taken.len());
            let outcome = taken.drain(..).try_for_each(|item| work(worker, item).map(|result| results.push(result)));
            done.push((count - left, outcome.map(|()| results).inspect_err(|_| failed.store(true, Relaxed))));
        }
        finished.lock().unwrap_or_else(PoisonError::into_inner).append(&mut done);
    });
    let mut batches = finished.into_inner().unwrap_or_else(PoisonError::into_inner);
    batches.sort_unstable_by_key(|batch| batch.0);
    let mut results = Vec::with_capacity(count);
    for (_, batch) in batches {
        results.append(&mut batch?);
    }
    Ok(results)
}

/// Like [`try_map`], for work that needs no state and cannot fail.
pub fn map<T: Send, R: Send>(
    threads: usize,
    items: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator + Send>,
    batch: usize,
    work: impl Fn(T) -> R + Sync,
) -> Vec<R> {
    let Ok(results) =
        try_map(&mut vec![(); thread_count(threads)], items, batch, |(), item| Ok::<_, Infallible>(work(item)));
    results
}

/// Runs two jobs, side by side if there are threads for that.
pub fn join<A: Send, B: Send>(
    threads: usize,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    let (mut one, mut other) = (None, None);
    let jobs: [Box<dyn FnOnce() + Send>; 2] = [Box::new(|| one = Some(first())), Box::new(|| other = Some(second()))];
    map(threads, jobs, 1, |job| job());
    one.zip(other).expect("both jobs have run")
}
