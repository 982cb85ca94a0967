//! Spreading independent work over threads, with results in the order of the input.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};
use std::thread;

/// Address space, not memory: it lets code recurse to [`crate::dl::MAX_DEPTH`] in an unoptimised build.
const STACK_BYTES: usize = 256 << 20;

/// The number of threads to use when `asked` for that many, where 0 stands for all cores.
pub fn thread_count(asked: usize) -> usize {
    if asked == 0 { thread::available_parallelism().map_or(1, usize::from) } else { asked }
}

/// Applies `work` to every item, on one thread for each of the `workers`, which take `batch` items at a time and in
/// order. The first error stops them all.
pub fn try_map<W: Send, T: Send, R: Send, E: Send>(
    workers: &mut [W],
    items: impl IntoIterator<Item = T, IntoIter: ExactSizeIterator + Send>,
    batch: usize,
    work: impl Fn(&mut W, T) -> Result<R, E> + Sync,
) -> Result<Vec<R>, E> {
    let items = items.into_iter();
    let helpers = workers.len().min(items.len().div_ceil(batch)).saturating_sub(1);
    let (first, others) = workers.split_first_mut().expect("there is at least one worker");
    if helpers == 0 {
        return items.map(|item| work(first, item)).collect();
    }
    let queue = Mutex::new((0usize, items));
    let failed = AtomicBool::new(false);
    let run = |worker: &mut W| -> Result<Vec<(usize, Vec<R>)>, E> {
        let mut done = Vec::new();
        while !failed.load(Relaxed) {
            let mut guard = queue.lock().unwrap_or_else(PoisonError::into_inner);
            let taken: Vec<T> = guard.1.by_ref().take(batch).collect();
            let turn = guard.0;
            guard.0 += 1;
            drop(guard);
            if taken.is_empty() {
                break;
            }
            let results = taken.into_iter().map(|item| work(worker, item)).collect::<Result<_, _>>();
            done.push((turn, results.inspect_err(|_| failed.store(true, Relaxed))?));
        }
        Ok(done)
    };
    let mut batches = thread::scope(|scope| {
        // A thread that cannot be started leaves its share to the others.
        let spawn = |worker| thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, || run(worker)).ok();
        let handles: Vec<_> = others[..helpers].iter_mut().filter_map(spawn).collect();
        let mut batches = run(first)?;
        for handle in handles {
            batches.extend(handle.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?);
        }
        Ok(batches)
    })?;
    batches.sort_unstable_by_key(|batch| batch.0);
    Ok(batches.into_iter().flat_map(|batch| batch.1).collect())
}
