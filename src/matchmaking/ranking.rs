//! Ranking a stream of listings for some requests, on all threads and in bounded memory.

use std::collections::BinaryHeap;
use std::sync::{PoisonError, RwLock};

use super::catalogue::{Fault, Listing};
use super::conjuncts::{Conjuncts, Reading};
use super::inquiry::Offer;
use super::scale::{Kind, Order, Scale};
use super::screen::{Prospect, Screen, Verdicts};
use crate::dl::{Concept, Names};
use crate::limits::{Limits, Stop};
use crate::parallel;
use crate::reasoner::Session;
use crate::syntax::Vocabulary;

/// How much all threads together may gather before each starts afresh.
const MOST_CONCEPTS: usize = 120_000;
const MOST_NAMES: usize = 200_000;
const MOST_CONJUNCTS: usize = 40_000;

/// An offer with its place in a ranking. It sorts best first.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Entry {
    key: (Kind, u32, Kind),
    pub listing: Listing,
}

impl Entry {
    pub fn kind(&self) -> Kind {
        self.key.2
    }

    pub fn distance(&self) -> u32 {
        self.key.1
    }
}

/// One request, and the best offers for it so far.
pub struct Contest {
    scale: Scale,
    /// An offer that cannot be in this concept is left out.
    required: Concept,
    /// So is one that is not known to be in it.
    strict: bool,
    order: Order,
    top: usize,
    best: RwLock<BinaryHeap<Entry>>,
}

impl Contest {
    pub fn new(scale: Scale, required: Concept, strict: bool, order: Order, top: Option<usize>) -> Self {
        Self { scale, required, strict, order, top: top.unwrap_or(usize::MAX), best: RwLock::default() }
    }

    pub fn into_entries(self) -> Vec<Entry> {
        self.best.into_inner().unwrap_or_else(PoisonError::into_inner).into_sorted_vec()
    }

    /// What the listing must beat to get in. It only ever gets harder, so the threads' timing changes no result.
    fn bar(&self, listing: &Listing) -> Option<Bar> {
        let best = self.best.read().unwrap_or_else(PoisonError::into_inner);
        let last = best.peek().filter(|_| best.len() >= self.top)?;
        Some(Bar { order: self.order, key: last.key, loses_ties: *listing > last.listing })
    }

    fn enter(&self, session: &mut Session, offer: &Offer, listing: &Listing) -> Result<(), Stop> {
        if self.required != Concept::TOP
            && (!offer.allows(session, &[self.required])? || self.strict && offer.allows(session, &[!self.required])?)
        {
            return Ok(());
        }
        let (kind, distance) = self.scale.measure(session, offer)?;
        let mut best = self.best.write().unwrap_or_else(PoisonError::into_inner);
        best.push(Entry { key: self.order.key(kind, distance), listing: listing.clone() });
        if best.len() > self.top {
            best.pop();
        }
        Ok(())
    }
}

#[derive(Clone, Copy)]
struct Bar {
    order: Order,
    key: (Kind, u32, Kind),
    loses_ties: bool,
}

impl Bar {
    fn stops(self, kind: Kind, distance: u32) -> bool {
        let key = self.order.key(kind, distance);
        key > self.key || key == self.key && self.loses_ties
    }

    fn stops_all(self, prospect: Prospect) -> bool {
        prospect.if_met.map_or_else(|| self.stops(prospect.otherwise, 1), |kind| self.stops(kind, 0))
    }
}

/// What came of one listing, other than its entries.
#[derive(Default)]
pub struct Remarks {
    pub fault: Option<Fault>,
    pub warnings: Vec<String>,
}

pub struct Ranker<'a, 'r> {
    workers: Vec<Worker<'a, 'r>>,
    limits: &'a Limits,
}

impl<'a, 'r> Ranker<'a, 'r> {
    /// `prepared` has the concepts of the contests.
    pub fn new(
        prepared: &'a Session<'r>,
        vocabulary: &'a Vocabulary,
        contests: &'a [Contest],
        threads: usize,
        limits: &'a Limits,
    ) -> Self {
        let threads = parallel::thread_count(threads);
        let worker =
            |_| Worker { prepared, vocabulary, contests, threads, memory: None, noted: Vec::new(), entered: 0 };
        Self { workers: (0..threads).map(worker).collect(), limits }
    }

    /// Enters the listings in every contest. Returns the positions of those that there is something to say about, how
    /// many were entered, and the limit that stopped the rest.
    pub fn rank(&mut self, listings: &[Listing]) -> (Vec<(usize, Remarks)>, u64, Option<Stop>) {
        let (limits, size) = (self.limits, (listings.len() / (16 * self.workers.len())).clamp(1, 32));
        let outcome =
            parallel::try_map(&mut self.workers, listings.chunks(size).enumerate(), 1, |worker, (turn, chunk)| {
                limits.check()?;
                for (at, listing) in chunk.iter().enumerate() {
                    let remarks = worker.rank(listing)?;
                    worker.entered += u64::from(remarks.fault.is_none());
                    if remarks.fault.is_some() || !remarks.warnings.is_empty() {
                        worker.noted.push((turn * size + at, remarks));
                    }
                }
                limits.advance(chunk.len() as u64);
                Ok(())
            });
        let mut noted: Vec<_> = self.workers.iter_mut().flat_map(|worker| std::mem::take(&mut worker.noted)).collect();
        noted.sort_by_key(|each| each.0);
        (noted, self.workers.iter_mut().map(|worker| std::mem::take(&mut worker.entered)).sum(), outcome.err())
    }
}

struct Worker<'a, 'r> {
    prepared: &'a Session<'r>,
    vocabulary: &'a Vocabulary,
    contests: &'a [Contest],
    threads: usize,
    memory: Option<Memory<'r>>,
    noted: Vec<(usize, Remarks)>,
    entered: u64,
}

/// What a thread keeps from one listing to the next.
struct Memory<'r> {
    session: Session<'r>,
    conjuncts: Conjuncts,
    /// For each contest, with a verdict on each common conjunct.
    screens: Vec<(Screen, Vec<Verdicts>)>,
}

impl Worker<'_, '_> {
    fn rank(&mut self, listing: &Listing) -> Result<Remarks, Stop> {
        let (prepared, contests) = (self.prepared, self.contests);
        let memory = self.memory.get_or_insert_with(|| Memory::new(prepared, contests));
        memory.bound(prepared, contests, self.threads);
        let mut warnings = Vec::new();
        let reading = memory.conjuncts.read(&mut memory.session, self.vocabulary, &listing.description, &mut warnings);
        let outcome = reading.and_then(|reading| match reading {
            Ok(reading) => memory.rank(contests, listing, &reading).map(|()| None),
            Err(fault) => Ok(Some(fault)),
        });
        let fault = match outcome {
            Err(Stop::Undecided { reason, axioms }) => Some(Fault::Undecided { reason, axioms }),
            other => other?,
        };
        Ok(Remarks { fault, warnings })
    }
}

impl<'r> Memory<'r> {
    fn new(prepared: &Session<'r>, contests: &[Contest]) -> Self {
        let screens = contests.iter().map(|contest| (Screen::new(&contest.scale), Vec::new())).collect();
        Self { session: prepared.clone(), conjuncts: Conjuncts::new(), screens }
    }

    fn bound(&mut self, prepared: &Session<'r>, contests: &[Contest], threads: usize) {
        let share = |most: usize| most / threads.min(16);
        let properties = |names: &Names| names.object_properties().len() + names.data_properties().len();
        let others = |names: &Names| names.literals().len() + names.classes().len() + names.individuals().len();
        let lasting = prepared.concepts().count() + 8 * self.conjuncts.count();
        // A property that one row brings in could change how another is read.
        if properties(self.session.names()) > properties(prepared.names())
            || others(self.session.names()) > others(prepared.names()) + share(MOST_NAMES)
            || self.conjuncts.size() > share(MOST_CONJUNCTS)
        {
            *self = Self::new(prepared, contests);
        } else if self.session.concepts().count() > lasting + share(MOST_CONCEPTS) {
            let names = std::mem::take(self.session.names_mut());
            self.session = prepared.clone();
            *self.session.names_mut() = names;
            self.conjuncts.move_to(&mut self.session);
        }
    }

    fn rank(&mut self, contests: &[Contest], listing: &Listing, reading: &Reading) -> Result<(), Stop> {
        let session = &mut self.session;
        for (contest, (screen, verdicts)) in contests.iter().zip(&mut self.screens) {
            if let Some(bar) = contest.bar(listing).filter(|bar| bar.key.0 != Kind::Unsatisfiable) {
                verdicts.resize_with(self.conjuncts.count(), Verdicts::default);
                let prospect =
                    Prospect::of(session, &contest.scale, reading, verdicts, |prospect| bar.stops_all(prospect))?;
                let is_too_far = |distance| bar.stops(prospect.otherwise, distance);
                if bar.stops_all(prospect)
                    || screen.rules_out(session, &contest.scale, reading, verdicts, is_too_far)?
                {
                    continue;
                }
            }
            contest.enter(session, &reading.offer, listing)?;
        }
        Ok(())
    }
}
