//! Ranking a stream of listings for some requests, on all threads and in bounded memory.

use std::collections::BinaryHeap;
use std::hash::BuildHasher;
use std::sync::{PoisonError, RwLock};

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::catalogue::{Description, Fault, Listing};
use super::inquiry::Offer;
use super::scale::{Kind, Order, Scale};
use super::screen::{Prospect, Screen, Verdicts};
use crate::dl::{Concept, Expr, Names};
use crate::limits::{Limits, Stop};
use crate::parallel;
use crate::reasoner::Session;
use crate::syntax::Vocabulary;

/// How much all threads together may gather before each starts afresh: concepts, literals or names, and conjuncts per request.
const MOST_CONCEPTS: usize = 120_000;
const MOST_NAMES: usize = 200_000;
const MOST_VERDICTS: usize = 200_000;
/// A conjunct is remembered when it is seen for this time.
const SIGHTINGS: u8 = 4;
const SIGHTING_SLOTS: usize = 1 << 18;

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

/// A conjunct that many listings have.
struct Common {
    written: Expr,
    concept: Concept,
}

struct Memory<'r> {
    session: Session<'r>,
    common: Vec<Common>,
    by_text: HashTable<usize>,
    /// Counts by hash, of the conjuncts that are not common yet.
    sightings: Vec<u8>,
    /// For each contest, with a verdict on each common conjunct.
    screens: Vec<(Screen, Vec<Verdicts>)>,
}

impl Worker<'_, '_> {
    fn rank(&mut self, listing: &Listing) -> Result<Remarks, Stop> {
        let (prepared, contests) = (self.prepared, self.contests);
        let memory = self.memory.get_or_insert_with(|| Memory::new(prepared, contests));
        memory.bound(prepared, contests, self.threads);
        let mut warnings = Vec::new();
        let fault = match listing.description.parts(self.vocabulary, memory.session.names_mut(), &mut warnings) {
            Err(error) => Some(Fault::Parse(error)),
            Ok(parts) => match memory.rank(contests, listing, &parts) {
                Err(Stop::Undecided { reason, axioms }) => Some(Fault::Undecided { reason, axioms }),
                other => other.map(|()| None)?,
            },
        };
        Ok(Remarks { fault, warnings })
    }
}

impl<'r> Memory<'r> {
    fn new(prepared: &Session<'r>, contests: &[Contest]) -> Self {
        Self {
            session: prepared.clone(),
            common: Vec::new(),
            by_text: HashTable::new(),
            sightings: vec![0; SIGHTING_SLOTS],
            screens: contests.iter().map(|contest| (Screen::new(&contest.scale), Vec::new())).collect(),
        }
    }

    fn bound(&mut self, prepared: &Session<'r>, contests: &[Contest], threads: usize) {
        let share = |most: usize| most / threads.min(16);
        let properties = |names: &Names| names.object_properties().len() + names.data_properties().len();
        let others = |names: &Names| names.literals().len() + names.classes().len() + names.individuals().len();
        // A property that one row brings in could change how another is read.
        if properties(self.session.names()) > properties(prepared.names())
            || others(self.session.names()) > others(prepared.names()) + share(MOST_NAMES)
            || self.common.len() * contests.len().min(20) > share(MOST_VERDICTS)
        {
            *self = Self::new(prepared, contests);
        } else if self.session.concepts().count()
            > prepared.concepts().count() + 4 * self.common.len() + share(MOST_CONCEPTS)
        {
            let names = std::mem::take(self.session.names_mut());
            self.session = prepared.clone();
            *self.session.names_mut() = names;
            for common in &mut self.common {
                common.concept = self.session.concepts_mut().lower(&common.written);
            }
        }
    }

    /// The place of a conjunct among the common ones, if it is or now becomes one. It fails on one that is refused.
    fn slot(&mut self, part: &Expr) -> Result<Option<usize>, Stop> {
        let hash = FxBuildHasher.hash_one(part);
        let Self { session, common, by_text, .. } = self;
        if let Some(&slot) = by_text.find(hash, |&slot| common[slot].written == *part) {
            return Ok(Some(slot));
        }
        let sightings = &mut self.sightings[(hash >> 32) as usize % SIGHTING_SLOTS];
        *sightings = (*sightings + 1) % SIGHTINGS;
        if *sightings != 0 {
            return session.concept(part).map(|_| None);
        }
        common.push(Common { written: part.clone(), concept: session.concept(part)? });
        by_text.insert_unique(hash, common.len() - 1, |&slot| FxBuildHasher.hash_one(&common[slot].written));
        self.screens.iter_mut().for_each(|screen| screen.1.push(Verdicts::default()));
        Ok(Some(common.len() - 1))
    }

    fn rank(&mut self, contests: &[Contest], listing: &Listing, parts: &[Expr]) -> Result<(), Stop> {
        let slots = parts.iter().map(|part| self.slot(part)).collect::<Result<Vec<_>, _>>()?;
        let mut lowered = None;
        for (number, contest) in contests.iter().enumerate() {
            let bar = contest.bar(listing);
            let mut prospect = Prospect::UNKNOWN;
            if let Some(bar) = bar {
                prospect = self.prospect(number, &contest.scale, listing, &slots, bar)?;
                if bar.stops_all(prospect) {
                    continue;
                }
            }
            let offer = lowered.get_or_insert_with(|| self.offer(listing, parts, &slots));
            if let Some(bar) = bar.filter(|bar| bar.key.0 != Kind::Unsatisfiable) {
                let (screen, verdicts) = &mut self.screens[number];
                let is_too_far = |distance| bar.stops(prospect.otherwise, distance);
                if screen.rules_out(&mut self.session, &contest.scale, offer, (&slots, verdicts), is_too_far)? {
                    continue;
                }
            }
            contest.enter(&mut self.session, offer, listing)?;
        }
        Ok(())
    }

    /// What the common conjuncts show of the kind. New ones are judged only for as long as the offer could pass.
    fn prospect(
        &mut self,
        number: usize,
        scale: &Scale,
        listing: &Listing,
        slots: &[Option<usize>],
        bar: Bar,
    ) -> Result<Prospect, Stop> {
        let is_individual = matches!(listing.description, Description::Individual(_));
        let mut prospect = if is_individual { Prospect::SPECIFIC } else { Prospect::UNKNOWN };
        for is_judging in [false, true] {
            for &slot in slots.iter().flatten() {
                let verdicts = &mut self.screens[number].1[slot];
                if is_judging && verdicts.conflicts().is_none() && !bar.stops_all(prospect) {
                    verdicts.judge(&mut self.session, scale, self.common[slot].concept)?;
                }
                if verdicts.conflicts() == Some(true) {
                    return Ok(Prospect::CONFLICTING);
                } else if verdicts.is_entailed() == Some(false) {
                    prospect = Prospect::SPECIFIC;
                }
            }
        }
        Ok(prospect)
    }

    fn offer(&mut self, listing: &Listing, parts: &[Expr], slots: &[Option<usize>]) -> Offer {
        if let Description::Individual(individual) = listing.description {
            return Offer::individual(individual);
        }
        let concept = |(part, slot): (&Expr, &Option<usize>)| match *slot {
            Some(slot) => self.common[slot].concept,
            None => self.session.concepts_mut().lower(part),
        };
        Offer::of(parts.iter().zip(slots).map(concept).collect())
    }
}
