//! Spreading independent work over threads, with results in the order of the input.

mod crew;

use std::convert::Infallible;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::thread;

pub use crew::on_large_stack;

/// The number of threads to use when `asked` for that many, where 0 stands for all cores.
pub fn thread_count(asked: usize) -> usize {
    // Asking reads several files on Linux.
    static CORES: LazyLock<usize> = LazyLock::new(|| thread::available_parallelism().map_or(1, usize::from));
    if asked == 0 { *CORES } else { asked }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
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
    if threads <= 1 {
        return items.map(|item| work(&mut workers[0], item)).collect();
    }
    let (queue, finished, failed) = (Mutex::new(items), Mutex::new(Vec::new()), AtomicBool::new(false));
    // The caller is usually first, so each worker tends to stay on one core.
    let idle = Mutex::new(workers.iter_mut());
    crew::run_with_helpers(threads - 1, &|| {
        let Some(worker) = lock(&idle).next() else { return };
        let (mut taken, mut done) = (Vec::new(), Vec::new());
        while !failed.load(Relaxed) {
            let mut items = lock(&queue);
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
        lock(&finished).append(&mut done);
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

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    use super::*;

    #[test]
    fn results_keep_their_order_round_after_round_and_when_nested() {
        for count in 0..200 {
            let sums = map(3, 0..count, 4, |last| map(2, 0..last, 16, |each| each).into_iter().sum::<usize>());
            assert_eq!(sums, (0..count).map(|last| (0..last).sum::<usize>()).collect::<Vec<_>>());
        }
    }

    #[test]
    fn an_error_is_returned() {
        assert_eq!(
            try_map(&mut [(); 3], 0..1000, 8, |(), item| if item == 500 { Err(item) } else { Ok(()) }),
            Err(500)
        );
    }

    #[test]
    fn a_helpers_panic_reaches_the_caller_and_leaves_the_crew_fit() {
        let (caller, both_started) = (thread::current().id(), Barrier::new(2));
        let meet = |must_be_caller: bool| {
            both_started.wait();
            assert!(!must_be_caller || thread::current().id() == caller);
        };
        assert!(std::panic::catch_unwind(|| map(2, [true; 2], 1, meet)).is_err());
        assert_eq!(map(2, [false; 2], 1, meet).len(), 2);
    }
}
