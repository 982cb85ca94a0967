//! Proving cheaply that an offer cannot reach the head of a ranking, so that it need not be measured.
//!
//! Listings repeat their conjuncts, and what follows from one conjunct follows from the offer. So one that conflicts
//! with the request, or that the request does not entail, bounds the kind. One model in which the offer lacks some
//! features bounds the distance. What is remembered only chooses the question: every bound is proved.

use fixedbitset::FixedBitSet;

use super::conjuncts::Reading;
use super::scale::{Kind, Scale};
use crate::dl::Concept;
use crate::limits::Stop;
use crate::reasoner::{Outcome, Session, Subject};

/// How many models are tried for a bound before the offer is measured instead.
const MOST_ATTEMPTS: usize = 12;
/// The features are put in a new order after this many searches for a bound.
const SEARCHES_PER_ORDER: u32 = 64;

/// How a conjunct bears on the request.
#[derive(Clone, Copy)]
enum Bearing {
    Conflicts,
    Adds,
    Follows,
}

impl Bearing {
    fn of(session: &mut Session, request: Concept, part: Concept) -> Result<Self, Stop> {
        if !session.are_compatible(&[request, part])? {
            return Ok(Self::Conflicts);
        }
        Ok(if session.are_compatible(&[request, !part])? { Self::Adds } else { Self::Follows })
    }
}

/// What is known of one conjunct beside one request.
#[derive(Clone, Default)]
pub struct Verdicts {
    bearing: Option<Bearing>,
    /// Some of the features that it entails.
    meets: FixedBitSet,
}

/// The best kinds that an offer can still have.
#[derive(Clone, Copy)]
pub struct Prospect {
    /// None once it is known not to meet the request.
    pub if_met: Option<Kind>,
    pub otherwise: Kind,
}

impl Prospect {
    const UNKNOWN: Self = Self { if_met: Some(Kind::Exact), otherwise: Kind::PlugIn };
    const SPECIFIC: Self = Self { if_met: Some(Kind::Full), otherwise: Kind::Potential };
    const CONFLICTING: Self = Self { if_met: None, otherwise: Kind::Partial };

    /// What the common conjuncts show. Those without a verdict get one only until the prospect `is_hopeless`.
    pub fn of(
        session: &mut Session,
        scale: &Scale,
        reading: &Reading,
        verdicts: &mut [Verdicts],
        is_hopeless: impl Fn(Self) -> bool,
    ) -> Result<Self, Stop> {
        let mut prospect =
            if matches!(reading.offer.subject, Subject::Fresh(_)) { Self::UNKNOWN } else { Self::SPECIFIC };
        for is_judging in [false, true] {
            for (&part, number) in reading.offer.parts.iter().zip(&reading.numbers) {
                let Some(Verdicts { bearing, .. }) = number.map(|number| &mut verdicts[number]) else { continue };
                if is_judging && is_hopeless(prospect) {
                    break;
                } else if is_judging && bearing.is_none() {
                    *bearing = Some(Bearing::of(session, scale.whole, part)?);
                }
                match bearing {
                    Some(Bearing::Conflicts) => return Ok(Self::CONFLICTING),
                    Some(Bearing::Adds) => prospect = Self::SPECIFIC,
                    Some(Bearing::Follows) | None => {}
                }
            }
        }
        Ok(prospect)
    }
}

/// One thread's experience of which features offers lack.
pub struct Screen {
    /// For each feature, the weight that an offer lacks with it.
    stakes: Vec<u64>,
    /// For each feature, how often an offer met it and no single conjunct did, and how often it was tried.
    surprises: Vec<(u32, u32)>,
    order: Vec<usize>,
    searches: u32,
}

impl Screen {
    pub fn new(scale: &Scale) -> Self {
        let stakes: Vec<_> = scale.features.iter().map(|feature| scale.weight(feature.stronger.ones())).collect();
        Self { surprises: vec![(0, 0); stakes.len()], order: (0..stakes.len()).collect(), stakes, searches: 0 }
    }

    /// Whether the offer is unsatisfiable or has a distance that `is_too_far`. False if that was not shown.
    pub fn rules_out(
        &mut self,
        session: &mut Session,
        scale: &Scale,
        Reading { offer, numbers }: &Reading,
        verdicts: &mut [Verdicts],
        is_too_far: impl Fn(u32) -> bool,
    ) -> Result<bool, Stop> {
        if self.searches.is_multiple_of(SEARCHES_PER_ORDER) {
            self.reorder();
        }
        self.searches = self.searches.wrapping_add(1);
        let mut avoided = scale.no_features();
        numbers.iter().flatten().for_each(|&number| avoided.union_with(&verdicts[number].meets));
        for _ in 0..MOST_ATTEMPTS {
            let Some(chosen) = self.choose(scale, &avoided, &is_too_far) else { break };
            chosen.iter().for_each(|&at| self.surprises[at].1 += 1);
            let negations: Vec<_> = chosen.iter().map(|&at| !scale.features[at].concept).collect();
            let Outcome::Clash(core) = offer.solve(session, &negations)? else { return Ok(true) };
            let (parts, features) = core.split_at(core.partition_point(|&at| at < offer.parts.len()));
            let Some(last) = features.last() else { return Ok(true) };
            let culprit = chosen[last - offer.parts.len()];
            let weaker = &scale.features[culprit].weaker;
            avoided.union_with(weaker);
            match (parts, features) {
                (&[part], [_]) if numbers[part].is_some() => {
                    numbers[part].into_iter().for_each(|number| verdicts[number].meets.union_with(weaker));
                }
                _ => self.surprises[culprit].0 += 1,
            }
        }
        Ok(false)
    }

    /// Features that would put an offer too far away, if it lacked them all.
    fn choose(&self, scale: &Scale, avoided: &FixedBitSet, is_too_far: impl Fn(u32) -> bool) -> Option<Vec<usize>> {
        let (mut chosen, mut lacking, mut cost) = (Vec::new(), scale.no_features(), 0);
        for &at in &self.order {
            if !avoided.contains(at) && !lacking.contains(at) {
                let stronger = &scale.features[at].stronger;
                cost += scale.weight(stronger.difference(&lacking));
                lacking.union_with(stronger);
                chosen.retain(|&earlier| !stronger.contains(earlier));
                chosen.push(at);
                if is_too_far(scale.distance(cost)) {
                    return Some(chosen);
                }
            }
        }
        None
    }

    fn reorder(&mut self) {
        let promise = |at: usize| {
            let (surprises, tries) = self.surprises[at];
            self.stakes[at] as f64 * (1.0 - f64::from(surprises) / (f64::from(tries) + 1.0)).powi(8)
        };
        let promises: Vec<_> = (0..self.stakes.len()).map(promise).collect();
        self.order.sort_by(|&one, &other| promises[other].total_cmp(&promises[one]));
        self.surprises
            .iter_mut()
            .filter(|counts| counts.1 > 1 << 20)
            .for_each(|counts| *counts = (counts.0 / 2, counts.1 / 2));
    }
}
