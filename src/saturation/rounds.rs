//! The order of work: parallel rounds, and the bookkeeping between them.

use std::convert::Infallible;

use super::closure::Worker;
use super::news::District;
use super::{ContextId, Guess, PortId, Saturation};
use crate::limits::{Limits, Stop};
use crate::parallel;
use crate::rules::Rules;

const BATCH: usize = 32;

/// Less news is delivered before it could be shared out. Each thread that delivers reads all of it.
const NEWS_FOR_A_THREAD: usize = 512;

/// Empties a list of ids into the contexts that it names, each once.
fn borrow<'a, T>(
    contexts: &'a mut [T],
    ids: &'a mut Vec<ContextId>,
) -> impl ExactSizeIterator<Item = (ContextId, &'a mut T)> {
    // They come in a few sorted runs, which the stable sort merges.
    ids.sort();
    ids.dedup();
    let (mut rest, mut first) = (contexts, 0);
    ids.drain(..).map(move |id| {
        let (passed, later) = std::mem::take(&mut rest).split_at_mut((id + 1 - first) as usize);
        (rest, first) = (later, id + 1);
        (id, passed.last_mut().expect("the ids rise"))
    })
}

/// The contexts that have something to read, and those whose links may be out of date. Some may be listed twice.
struct Pending {
    dirty: Vec<ContextId>,
    unshaped: Vec<ContextId>,
}

impl Saturation<'_> {
    pub(super) fn run(
        &mut self,
        rules: &Rules,
        dirty: Vec<ContextId>,
        guess: Option<Guess>,
        limits: &Limits,
    ) -> Result<(), Stop> {
        let threads = parallel::thread_count(rules.options.threads);
        let mut workers: Vec<_> = (0..threads).map(|_| Worker::new(rules, guess)).collect();
        let mut pending = Pending { dirty, unshaped: Vec::new() };
        let (mut rounds, mut visits) = (0u64, 0);
        while !pending.dirty.is_empty() {
            limits.check()?;
            let work = borrow(&mut self.contexts, &mut pending.dirty);
            (rounds, visits) = (rounds + 1, visits + work.len());
            parallel::try_map(&mut workers, work, BATCH, |worker, (id, context)| {
                worker.saturate(&self.directory, id, context.to_mut(), limits)
            })?;
            self.publish(&mut workers, &mut pending);
            // Links are shaped once labels have stopped growing, or most new contexts would be obsolete at once.
            if pending.dirty.is_empty() {
                self.shape_links(&mut workers, &mut pending)?;
            }
        }
        self.verdicts = self.find_flaws(&mut workers, limits)?;
        tracing::debug!(contexts = self.contexts.len(), rounds, visits, ?guess, "saturated");
        Ok(())
    }

    /// Hands the workers' news to the ports, and notes the contexts that must read them.
    fn publish(&mut self, workers: &mut [Worker], pending: &mut Pending) {
        let all_news: Vec<_> = workers.iter_mut().map(|worker| std::mem::take(&mut worker.news)).collect();
        let amount: usize = all_news.iter().map(|news| news.subscriptions.len() + news.exports.len()).sum();
        let threads = (amount / NEWS_FOR_A_THREAD).clamp(1, workers.len());
        let districts = District::share_out(&mut self.directory.ports, threads);
        let Ok(found) = parallel::try_map(workers, districts, 1, |worker, district| {
            worker.is_listed.grow(self.contexts.len());
            Ok::<_, Infallible>(district.deliver(&all_news, &mut worker.is_listed))
        });
        pending.dirty.extend(found.into_iter().flatten());
        for (worker, mut news) in workers.iter_mut().zip(all_news) {
            news.subscriptions.clear();
            news.exports.clear();
            news.added_roles.clear();
            worker.news = news;
            pending.unshaped.append(&mut worker.unshaped);
        }
    }

    fn shape_links(&mut self, workers: &mut [Worker], pending: &mut Pending) -> Result<(), Stop> {
        let work = borrow(&mut self.contexts, &mut pending.unshaped);
        let mut numbered: Vec<_> = workers.iter_mut().enumerate().collect();
        let changes = parallel::try_map(&mut numbered, work, BATCH, |(number, worker), (id, context)| {
            Ok(worker.shape_links(&self.directory, id, context.to_mut()).map(|waiting| (id, (*number, waiting))))
        })?;
        let (mut changed, waiting): (Vec<_>, Vec<_>) = changes.into_iter().flatten().unzip();
        pending.dirty.extend(&changed);
        let granted: Vec<_> = workers.iter_mut().map(|worker| self.grant(worker, pending)).collect();
        let work = borrow(&mut self.contexts, &mut changed).zip(waiting);
        parallel::try_map(workers, work, 8 * BATCH, |worker, ((id, context), (wisher, waiting))| {
            let links = context.to_mut().expressive.as_mut().map_or(&mut [][..], |parts| &mut parts.links);
            for (position, wish) in waiting {
                links[position as usize].link = worker.subscribe(&self.directory, id, granted[wisher][wish as usize]);
            }
            Ok(())
        })?;
        self.publish(workers, pending);
        Ok(())
    }

    /// Makes the ports that a worker wishes for, and returns them by the numbers of the wishes.
    fn grant(&mut self, worker: &mut Worker, pending: &mut Pending) -> Vec<PortId> {
        let mut wishes: Vec<_> = worker.wishes.drain().collect();
        wishes.sort_unstable_by_key(|wish| wish.1);
        let make = |((core, roles), _)| {
            let port = self.port(&core, roles);
            pending.dirty.push(self.directory.ports[port as usize].context);
            port
        };
        wishes.into_iter().map(make).collect()
    }
}
