//! The order of work: parallel rounds, and the bookkeeping between them.

use super::closure::Worker;
use super::{Context, ContextId, Guess, Saturation};
use crate::limits::{Limits, Stop};
use crate::parallel;
use crate::rules::Rules;

const BATCH: usize = 32;

/// A round with fewer contexts is over before another thread has started.
const WORTH_THREADS: usize = 192;

fn crew<'w, 'r>(workers: &'w mut [Worker<'r>], contexts: usize) -> &'w mut [Worker<'r>] {
    if contexts < WORTH_THREADS { &mut workers[..1] } else { workers }
}

/// Empties a list of ids into the contexts that it names, each once.
fn borrow<'a>(contexts: &'a mut [Context], ids: &mut Vec<ContextId>) -> Vec<(ContextId, &'a mut Context)> {
    ids.sort_unstable();
    ids.dedup();
    let (mut rest, mut first) = (contexts, 0);
    let next = |id: ContextId| {
        let (context, later) = std::mem::take(&mut rest)[(id - first) as usize..].split_first_mut()?;
        (rest, first) = (later, id + 1);
        Some((id, context))
    };
    ids.drain(..).filter_map(next).collect()
}

/// The contexts that have something to read, and those whose links may be out of date.
struct Pending {
    dirty: Vec<ContextId>,
    is_dirty: Vec<bool>,
    unshaped: Vec<ContextId>,
}

impl Pending {
    fn touch(&mut self, context: ContextId) {
        if self.is_dirty.len() <= context as usize {
            self.is_dirty.resize(context as usize + 1, false);
        }
        if !std::mem::replace(&mut self.is_dirty[context as usize], true) {
            self.dirty.push(context);
        }
    }
}

impl Saturation {
    pub(super) fn run(
        &mut self,
        rules: &Rules,
        dirty: Vec<ContextId>,
        guess: Option<Guess>,
        limits: &Limits,
    ) -> Result<(), Stop> {
        let threads = parallel::thread_count(rules.options.threads);
        let mut workers: Vec<_> = (0..threads).map(|_| Worker::new(rules, guess)).collect();
        let mut pending = Pending { dirty, is_dirty: vec![false; self.contexts.len()], unshaped: Vec::new() };
        let (mut rounds, mut visits) = (0u64, 0);
        while !pending.dirty.is_empty() {
            limits.check()?;
            (rounds, visits) = (rounds + 1, visits + pending.dirty.len());
            pending.dirty.iter().for_each(|&id| pending.is_dirty[id as usize] = false);
            let work = borrow(&mut self.contexts, &mut pending.dirty);
            parallel::try_map(crew(&mut workers, work.len()), work, BATCH, |worker, (id, context)| {
                worker.saturate(&self.directory, id, context, limits)
            })?;
            workers.iter_mut().for_each(|worker| self.publish(worker, &mut pending));
            // Links are shaped once labels have stopped growing, or most new contexts would be obsolete at once.
            if pending.dirty.is_empty() {
                self.shape_links(&mut workers, &mut pending)?;
            }
        }
        self.verdicts = self.find_flaws(rules, limits)?;
        tracing::debug!(contexts = self.contexts.len(), rounds, visits, ?guess, "saturated");
        Ok(())
    }

    /// Hands a worker's news to the ports, and notes the contexts that must read them.
    fn publish(&mut self, worker: &mut Worker, pending: &mut Pending) {
        let ports = &mut self.directory.ports;
        for (port, user, seen) in worker.subscriptions.drain(..) {
            let port = &mut ports[port as usize];
            port.users.push(user);
            // Another worker's news of this round may be there already.
            if port.exports.len() + port.added_roles.len() > seen as usize {
                pending.touch(user);
            }
        }
        for news in worker.exports.chunk_by(|one, other| one.0 == other.0) {
            let port = &mut ports[news[0].0 as usize];
            port.exports.extend(news.iter().map(|export| export.1));
            port.users.iter().for_each(|&user| pending.touch(user));
        }
        worker.exports.clear();
        for (port, role) in worker.added_roles.drain(..) {
            ports[port as usize].added_roles.push(role);
            ports[port as usize].users.iter().for_each(|&user| pending.touch(user));
        }
        pending.unshaped.append(&mut worker.unshaped);
    }

    fn shape_links(&mut self, workers: &mut [Worker], pending: &mut Pending) -> Result<(), Stop> {
        let work = borrow(&mut self.contexts, &mut pending.unshaped);
        let shape = |worker: &mut Worker, (id, context)| Ok((id, worker.shape_links(&self.directory, id, context)));
        for (user, change) in parallel::try_map(crew(workers, work.len()), work, BATCH, shape)? {
            let Some(wanted) = change else { continue };
            pending.touch(user);
            for (position, core, roles) in wanted {
                let port = self.port(core, roles);
                self.directory.ports[port as usize].users.push(user);
                pending.touch(self.directory.ports[port as usize].context);
                if let Some(parts) = &mut self.contexts[user as usize].expressive {
                    parts.links[position].link.port = port;
                }
            }
        }
        workers.iter_mut().for_each(|worker| self.publish(worker, pending));
        Ok(())
    }
}
