//! The kind and the distance of an offer.
//!
//! A request is taken apart once, into weighted consequences. Each costs an offer nothing if the offer entails it, half
//! its weight if the offer leaves it open, and all of its weight if the offer contradicts it. A more specific offer
//! entails more, and a compatible one contradicts nothing, which gives the laws of the ranking.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::inquiry::Offer;
use super::request::Demand;
use super::told::Told;
use super::weakening::consequences;
use crate::dl::Concept;
use crate::limits::Stop;
use crate::reasoner::{Session, Subject};

/// Distances are whole numbers up to this, so that they compare exactly.
pub const FARTHEST: u32 = 1_000_000;
/// What the shares of the heaviest wish add up to.
const WHOLE_WISH: f64 = (1_u64 << 40) as f64;

/// How an offer stands to a request. The first that holds is its kind, though an unsatisfiable offer has only that one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Kind {
    /// The offer and the request mean the same.
    Exact,
    /// The offer meets the request.
    Full,
    /// The offer is more general than the request.
    PlugIn,
    /// The offer could meet the request, but does not say enough.
    Potential,
    /// The offer conflicts with the request.
    Partial,
    /// The offer contradicts itself or the ontology.
    Unsatisfiable,
}

/// How a ranking is sorted. Ties go by kind, then by offer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Order {
    /// Offers that meet the request, then those that could, then those that conflict; the nearest first in each.
    #[default]
    Fit,
    /// By [`Kind`], then by distance.
    Kind,
    /// By distance alone.
    Distance,
}

impl Order {
    /// What offers are sorted by, before their names.
    pub(super) fn key(self, kind: Kind, distance: u32) -> (Kind, u32, Kind) {
        let tier = match (self, kind) {
            (Self::Kind, _) | (_, Kind::Unsatisfiable) | (Self::Fit, Kind::Partial) => kind,
            _ => Kind::Exact,
        };
        (tier, distance, kind)
    }
}

/// One consequence of the request.
pub struct Feature {
    pub concept: Concept,
    pub weight: u64,
    /// The features that this one is known to imply, itself included.
    pub weaker: FixedBitSet,
    /// Likewise those that imply it.
    pub stronger: FixedBitSet,
}

/// A request, taken apart.
pub struct Scale {
    pub whole: Concept,
    pub features: Vec<Feature>,
    total: u64,
}

impl Scale {
    pub fn new(session: &mut Session, told: &Told, demand: &Demand) -> Result<Self, Stop> {
        let heaviest = demand.wishes.iter().map(|wish| wish.weight).fold(f64::MIN_POSITIVE, f64::max);
        let families: Vec<_> = demand.wishes.iter().map(|wish| consequences(session, told, wish.concept)).collect();
        let mut implications: Vec<_> = families.iter().flat_map(|family| &family.implications).copied().collect();
        implications.extend(demand.wishes.iter().map(|wish| (demand.whole, wish.concept)));

        // What holds of everything tells no offer from another, so its share goes to the rest of its wish.
        let all = families.iter().flat_map(|family| &family.shares).map(|share| (share.0, 0));
        let draft = Self::from_weights(demand.whole, all.chain([(demand.whole, 0)]), &implications);
        let trivial = draft.entailed(session, &Offer::ANYTHING)?;
        let trivial: Vec<_> = trivial.ones().map(|at| draft.features[at].concept).collect();

        let mut weights = Vec::new();
        for (wish, family) in demand.wishes.iter().zip(&families) {
            let shares = family.shares.iter().filter(|share| !trivial.contains(&share.0));
            let shares = shares.map(|&(concept, share)| (concept, (share * WHOLE_WISH) as u64));
            let factor =
                wish.weight / heaviest * WHOLE_WISH / shares.clone().map(|share| share.1).sum::<u64>().max(1) as f64;
            weights.extend(shares.map(|(concept, share)| (concept, (share as f64 * factor) as u64)));
        }
        // Only the whole request shows a conflict that no wish has by itself.
        if demand.wishes.len() > 1 && !trivial.contains(&demand.whole) {
            weights.push((demand.whole, weights.iter().map(|weight| weight.1).sum::<u64>() / 99));
        }
        Ok(Self::from_weights(demand.whole, weights.into_iter(), &implications))
    }

    fn from_weights(
        whole: Concept,
        weights: impl Iterator<Item = (Concept, u64)>,
        implications: &[(Concept, Concept)],
    ) -> Self {
        let (mut numbers, mut features) = (FxHashMap::default(), Vec::new());
        for (concept, weight) in weights {
            let number = *numbers.entry(concept).or_insert_with(|| {
                features.push(Feature { concept, weight: 1, weaker: FixedBitSet::new(), stronger: FixedBitSet::new() });
                features.len() - 1
            });
            features[number].weight += weight;
        }
        let mut below = vec![Vec::new(); features.len()];
        for (stronger, weaker) in implications {
            if let (Some(&stronger), Some(&weaker)) = (numbers.get(stronger), numbers.get(weaker)) {
                below[stronger].push(weaker);
            }
        }
        for start in 0..features.len() {
            let (mut reached, mut pending) = (FixedBitSet::with_capacity(features.len()), vec![start]);
            while let Some(next) = pending.pop() {
                if !reached.put(next) {
                    features[next].stronger.grow_and_insert(start);
                    pending.extend(&below[next]);
                }
            }
            features[start].stronger.grow(below.len());
            features[start].weaker = reached;
        }
        Self { whole, total: features.iter().map(|feature| feature.weight).sum(), features }
    }

    pub fn no_features(&self) -> FixedBitSet {
        FixedBitSet::with_capacity(self.features.len())
    }

    pub fn weight(&self, features: impl Iterator<Item = usize>) -> u64 {
        features.map(|at| self.features[at].weight).sum()
    }

    /// `cost` counts the weight of an open feature once, and that of a contradicted one twice.
    pub fn distance(&self, cost: u64) -> u32 {
        // The 1 that each weight starts from must not tip a round figure over.
        let exact = cost as f64 * f64::from(FARTHEST) / (2 * self.total.max(1)) as f64;
        (exact.round() as u32).max(u32::from(cost > 0))
    }

    pub fn measure(&self, session: &mut Session, offer: &Offer) -> Result<(Kind, u32), Stop> {
        let is_compatible = offer.allows(session, &[self.whole])?;
        if !is_compatible && !offer.allows(session, &[])? {
            return Ok((Kind::Unsatisfiable, FARTHEST));
        }
        if is_compatible && !offer.allows(session, &[!self.whole])? {
            return Ok((if self.is_within(session, offer)? { Kind::Exact } else { Kind::Full }, 0));
        }
        let met = self.entailed(session, offer)?;
        let unmet = self.weight(met.zeroes());
        if is_compatible {
            let kind = if self.is_within(session, offer)? { Kind::PlugIn } else { Kind::Potential };
            return Ok((kind, self.distance(unmet)));
        }
        let contradicted = self.settle(session, offer, &met, true)?;
        Ok((Kind::Partial, self.distance(unmet + self.weight(contradicted.ones()))))
    }

    /// Whether the request entails the offer. An individual is never that general.
    fn is_within(&self, session: &mut Session, offer: &Offer) -> Result<bool, Stop> {
        for &part in &offer.parts {
            if session.are_compatible(&[self.whole, !part])? {
                return Ok(false);
            }
        }
        Ok(matches!(offer.subject, Subject::Fresh(_)))
    }

    /// The features that a satisfiable offer entails.
    pub fn entailed(&self, session: &mut Session, offer: &Offer) -> Result<FixedBitSet, Stop> {
        self.settle(session, offer, &self.no_features(), false)
    }

    /// The features outside `skipped` that the offer entails, or whose negations it entails.
    ///
    /// Each round asks of the features that settle the most whichever way the answer goes, which bisects a ladder.
    fn settle(
        &self,
        session: &mut Session,
        offer: &Offer,
        skipped: &FixedBitSet,
        negated: bool,
    ) -> Result<FixedBitSet, Stop> {
        let (assumptions, mut proved, mut open) = (offer.assumptions(&[]), self.no_features(), skipped.clone());
        open.toggle_range(..);
        while !open.is_clear() {
            let batch = self.next_questions(&open);
            let claim = |at: usize| if negated { !self.features[at].concept } else { self.features[at].concept };
            let claims: Vec<_> = batch.iter().map(|&at| claim(at)).collect();
            let entailed = session.consequences(&assumptions, offer.subject, &claims)?.unwrap_or(claims);
            for at in batch {
                let Feature { weaker, stronger, .. } = &self.features[at];
                let (implied, implying) = if negated { (stronger, weaker) } else { (weaker, stronger) };
                if entailed.contains(&claim(at)) {
                    proved.union_with(implied);
                    open.difference_with(implied);
                } else {
                    open.difference_with(implying);
                }
            }
        }
        Ok(proved)
    }

    fn next_questions(&self, open: &FixedBitSet) -> Vec<usize> {
        let mut candidates: Vec<_> = open.ones().collect();
        candidates.sort_by_cached_key(|&at| {
            let Feature { weaker, stronger, .. } = &self.features[at];
            std::cmp::Reverse(weaker.intersection_count(open) * stronger.intersection_count(open))
        });
        let mut related = self.no_features();
        candidates.retain(|&at| {
            let is_new = !related.contains(at);
            if is_new {
                related.union_with(&self.features[at].weaker);
                related.union_with(&self.features[at].stronger);
            }
            is_new
        });
        candidates
    }
}
