//! The least that a request must give up to be compatible with an offer.
//!
//! Whole wishes are kept first, then the pieces of those that conflict, and then the strongest weakening of each piece
//! that is still in conflict: a superclass, a lower number, a wider range.

use super::inquiry::{Inquiry, Offer};
use super::limit::{Limit, facets, restriction};
use super::position::{Frame, Position, without};
use super::request::Demand;
use crate::dl::{Concept, DataRange, Relation, Role, Shape};
use crate::limits::Stop;

/// How far a maximum is raised before it is dropped.
const LARGEST_RAISE: i128 = 1 << 20;
/// How many definitions deep a conflicting wish is weakened.
const MOST_DEFINITIONS: usize = 8;
/// After this many questions, what is still in conflict is given up whole.
const MOST_QUESTIONS: usize = 3_000;

/// `give_up` and `keep` together mean the request. Both are lists of conjuncts.
#[derive(Clone, Debug, Default)]
pub struct Contraction {
    pub give_up: Vec<Concept>,
    pub keep: Vec<Concept>,
    pub concessions: Vec<Concession>,
}

/// What one wish loses.
#[derive(Clone, Debug)]
pub struct Concession {
    /// The wish's position.
    pub wish: usize,
    pub lost: Vec<Concept>,
    /// What is kept in place of that, where it is worth saying.
    pub instead: Vec<Concept>,
}

impl Inquiry<'_, '_> {
    /// The offer must be satisfiable. Without `relaxing`, a piece is either kept or given up.
    pub fn contract(&mut self, demand: &Demand, relaxing: bool) -> Result<Contraction, Stop> {
        if self.allows(&[demand.whole])? {
            return Ok(Contraction { keep: self.conjuncts(&demand.parts()), ..Contraction::default() });
        }
        let mut search = Search { inquiry: self, demand, kept: Vec::new(), questions: 0 };
        let mut conflicting = Vec::new();
        for wish in demand.by_priority() {
            if !search.keep(wish, demand.wishes[wish].concept)? {
                conflicting.push(wish);
            }
        }
        let mut lost = Vec::new();
        for &wish in &conflicting {
            search.split(wish, demand.wishes[wish].concept, &Position::default(), &mut lost)?;
        }
        let first_relaxed = search.kept.len();
        for &(wish, piece) in lost.iter().filter(|_| relaxing) {
            let weaker = search.relax(piece, &Position::default())?;
            search.kept.push((wish, weaker));
        }
        let relaxed = search.kept[first_relaxed..].to_vec();
        let mut kept = search.kept;
        kept.sort_by_key(|piece| piece.0);
        lost.sort_by_key(|piece| piece.0);
        conflicting.sort_unstable();

        let mut left_of = vec![Vec::new(); demand.wishes.len()];
        kept.into_iter().for_each(|(wish, piece)| left_of[wish].push(piece));
        for &wish in &conflicting {
            let (pieces, others) = (self.conjuncts(&left_of[wish]), without(&left_of, wish).concat());
            let whole = self.and(&pieces);
            left_of[wish] = self.about(Offer::of(others)).irredundant(pieces, whole)?;
        }
        let keep = self.conjuncts(&left_of.concat());
        let mut concessions = Vec::new();
        for wish in conflicting {
            let of_wish = |pieces: &[(usize, Concept)]| -> Vec<_> {
                pieces.iter().filter(|piece| piece.0 == wish).map(|piece| piece.1).collect()
            };
            let instead = self.worth_saying(&of_wish(&relaxed))?;
            concessions.push(Concession { wish, lost: self.conjuncts(&of_wish(&lost)), instead });
        }
        let give_up = self.give_up(&keep, lost.into_iter().map(|piece| piece.1).collect())?;
        Ok(Contraction { give_up, keep, concessions })
    }

    /// The conjuncts without those that say no more than that a property has some value.
    fn worth_saying(&mut self, concepts: &[Concept]) -> Result<Vec<Concept>, Stop> {
        let mut kept = Vec::new();
        for part in self.conjuncts(concepts) {
            let bare = match *self.session.concepts().shape(part) {
                Shape::Some(role, _) => self.concepts().some(role, Concept::TOP),
                _ => Concept::TOP,
            };
            kept.extend((!self.is_below(bare, part)?).then_some(part));
        }
        let whole = self.and(&kept);
        self.about(Offer::ANYTHING).irredundant(kept, whole)
    }

    /// The lost pieces without what `keep` says already, if each conjunct of that still conflicts.
    fn give_up(&mut self, keep: &[Concept], lost: Vec<Concept>) -> Result<Vec<Concept>, Stop> {
        let lost = self.conjuncts(&lost);
        let shorter = self.about(Offer::of(keep.to_vec())).remainder(&lost)?;
        for &part in shorter.iter().filter(|part| !lost.contains(part)) {
            if self.allows(&[keep, &[part]].concat())? {
                return Ok(lost);
            }
        }
        Ok(shorter)
    }
}

struct Search<'s, 'i, 'r> {
    inquiry: &'s mut Inquiry<'i, 'r>,
    demand: &'s Demand,
    /// Each with the wish that it comes from.
    kept: Vec<(usize, Concept)>,
    questions: usize,
}

impl Search<'_, '_, '_> {
    fn fits(&mut self, concept: Concept, position: &Position) -> Result<bool, Stop> {
        self.questions += 1;
        let whole = position.fill(self.inquiry.concepts(), concept);
        self.inquiry.allows(&self.kept.iter().map(|piece| piece.1).chain([whole]).collect::<Vec<_>>())
    }

    fn keep(&mut self, wish: usize, concept: Concept) -> Result<bool, Stop> {
        let fits = self.fits(concept, &Position::default())?;
        self.kept.extend(fits.then_some((wish, concept)));
        Ok(fits)
    }

    /// Divides a conflicting concept into conjuncts that mean the same, and keeps those that fit.
    fn split(
        &mut self,
        wish: usize,
        concept: Concept,
        position: &Position,
        lost: &mut Vec<(usize, Concept)>,
    ) -> Result<(), Stop> {
        let whole = position.fill(self.inquiry.concepts(), concept);
        let is_last = position.ends_at(concept) || self.questions > MOST_QUESTIONS;
        let (kept_before, lost_before) = (self.kept.len(), lost.len());
        match self.inquiry.session.concepts().shape(concept).clone() {
            Shape::And(parts) => {
                let mut conflicting = Vec::new();
                for part in parts {
                    let piece = position.fill(self.inquiry.concepts(), part);
                    if !self.keep(wish, piece)? {
                        conflicting.push(part);
                    }
                }
                return conflicting.into_iter().try_for_each(|part| self.split(wish, part, position, lost));
            }
            _ if is_last => {}
            Shape::All(role, filler) => return self.split(wish, filler, &position.inside(Frame::All(role)), lost),
            _ => {
                if let Some(&definition) =
                    self.inquiry.told.definitions(self.inquiry.session.concepts_mut(), concept).first()
                {
                    self.split(wish, definition, &position.inside(Frame::Definition(concept)), lost)?;
                }
            }
        }
        // A name of which nothing can be kept reads better than its definition.
        if self.kept.len() == kept_before {
            lost.truncate(lost_before);
            lost.push((wish, whole));
        }
        Ok(())
    }

    /// A consequence of `concept` that fits at `position`, given that ⊤ does.
    fn relax(&mut self, concept: Concept, position: &Position) -> Result<Concept, Stop> {
        if self.questions > MOST_QUESTIONS {
            return Ok(Concept::TOP);
        } else if self.fits(concept, position)? {
            return Ok(concept);
        } else if position.ends_at(concept) || position.definitions() > MOST_DEFINITIONS {
            return Ok(Concept::TOP);
        }
        match self.inquiry.session.concepts().shape(concept).clone() {
            Shape::And(parts) => self.conjunction(&parts, position),
            Shape::Or(options) => self.disjunction(&options, position),
            Shape::Some(role, filler) => self.at_least(1, role, filler, position),
            Shape::AtLeast(number, role, filler) => self.at_least(number, role, filler, position),
            Shape::All(role, filler) if self.demand.counts_none(self.inquiry.concepts(), concept) => {
                self.at_most(0, role, !filler, position)
            }
            Shape::All(role, filler) => {
                let filler = self.relax(filler, &position.inside(Frame::All(role)))?;
                Ok(self.inquiry.concepts().all(role, filler))
            }
            Shape::AtMost(number, role, filler) => self.at_most(number, role, filler, position),
            Shape::Succ(linear) => {
                let Relation::AtLeast(bound) = linear.relation else { return Ok(Concept::TOP) };
                let lowered = |search: &mut Self, by| {
                    search.inquiry.concepts().succ(linear.terms.clone(), Relation::AtLeast(bound - by))
                };
                let least = self.least(bound.abs() + LARGEST_RAISE, position, lowered)?;
                Ok(least.map_or(Concept::TOP, |by| lowered(self, by)))
            }
            Shape::Data(range) => self.range(concept, &self.inquiry.session.concepts().range(range).clone(), position),
            _ => self.name(concept, position),
        }
    }

    fn name(&mut self, name: Concept, position: &Position) -> Result<Concept, Stop> {
        let conditions = self.inquiry.told.conditions(self.inquiry.session.concepts_mut(), name);
        self.conjunction(&conditions, &position.inside(Frame::Definition(name)))
    }

    fn conjunction(&mut self, parts: &[Concept], position: &Position) -> Result<Concept, Stop> {
        let (mut kept, mut conflicting) = (Vec::new(), Vec::new());
        for &part in parts {
            let fits = self.fits(part, &position.inside(Frame::And(kept.clone())))?;
            if fits { &mut kept } else { &mut conflicting }.push(part);
        }
        for part in conflicting {
            let weaker = self.relax(part, &position.inside(Frame::And(kept.clone())))?;
            let (before, inside) = (self.inquiry.and(&kept), position.inside(Frame::And(kept.clone())));
            let (before, after) =
                (position.fill(self.inquiry.concepts(), before), inside.fill(self.inquiry.concepts(), weaker));
            if !self.inquiry.is_below(before, after)? {
                kept.push(weaker);
            }
        }
        Ok(self.inquiry.and(&kept))
    }

    /// Weakens the one option that leaves the strongest disjunction.
    fn disjunction(&mut self, options: &[Concept], position: &Position) -> Result<Concept, Stop> {
        let mut best = Concept::TOP;
        for (at, &option) in options.iter().enumerate() {
            let others = without(options, at);
            let weaker = self.relax(option, &position.inside(Frame::Or(others.clone())))?;
            let mut either = self.inquiry.concepts().or(others.into_iter().chain([weaker]));
            let whole = position.fill(self.inquiry.concepts(), either);
            let [alone, so_far] = [weaker, best].map(|each| position.fill(self.inquiry.concepts(), each));
            if self.inquiry.is_below(whole, alone)? {
                either = weaker;
            }
            if self.inquiry.is_below(whole, so_far)? && !self.inquiry.is_below(so_far, whole)? {
                best = either;
            }
        }
        Ok(best)
    }

    /// As many successors as fit as they were wished, and as many as fit with less asked of them.
    fn at_least(&mut self, number: u64, role: Role, filler: Concept, position: &Position) -> Result<Concept, Stop> {
        let most = |search: &mut Self, filler, position: &Position| {
            let fewer = |search: &mut Self, by| search.inquiry.concepts().at_least(number - by as u64, role, filler);
            Ok(search.least(number.into(), position, fewer)?.map_or(0, |by| number - by as u64))
        };
        let wished = most(self, filler, position)?;
        let as_wished = self.inquiry.concepts().at_least(wished, role, filler);
        let position = position.inside(Frame::And(vec![as_wished]));
        let any = most(self, Concept::TOP, &position)?;
        if any <= wished {
            return Ok(as_wished);
        }
        let weaker = self.relax(filler, &position.inside(Frame::AtLeast(any, role)))?;
        let mut parts = vec![as_wished, self.inquiry.concepts().at_least(any, role, weaker)];
        // What one successor cannot have besides the rest, another may.
        for part in self.inquiry.conjuncts(&[filler]) {
            let apart = self.inquiry.concepts().some(role, part);
            let so_far = self.inquiry.and(&parts);
            if part != filler
                && !self.inquiry.is_below(so_far, apart)?
                && self.fits(apart, &position.inside(Frame::And(parts.clone())))?
            {
                parts.push(apart);
            }
        }
        Ok(self.inquiry.and(&parts))
    }

    fn at_most(&mut self, number: u64, role: Role, filler: Concept, position: &Position) -> Result<Concept, Stop> {
        let raised = |search: &mut Self, by| search.inquiry.concepts().at_most(number + by as u64, role, filler);
        let room = LARGEST_RAISE.min(i128::from((u64::MAX - 1).saturating_sub(number)));
        Ok(self.least(room, position, raised)?.map_or(Concept::TOP, |by| raised(self, by)))
    }

    /// Keeps the facets that fit, and moves each other bound no further than it must go.
    fn range(&mut self, concept: Concept, range: &DataRange, position: &Position) -> Result<Concept, Stop> {
        let Some((base, stated)) = facets(self.inquiry.session.names(), range) else {
            return self.name(concept, position);
        };
        let any = restriction(self.inquiry.session, base, Vec::new());
        if !self.fits(any, position)? {
            return Ok(Concept::TOP);
        }
        let mut kept = Vec::new();
        for facet in stated {
            let with =
                |search: &mut Self, facet| restriction(search.inquiry.session, base, [&kept[..], &[facet]].concat());
            let as_stated = with(self, facet);
            if self.fits(as_stated, position)? {
                kept.push(facet);
            } else if let Some(limit) = Limit::new(self.inquiry.session.names(), base, facet) {
                let widened = |search: &mut Self, by| {
                    let facet = limit.widened(search.inquiry.session.names_mut(), by);
                    with(search, facet)
                };
                if let Some(by) = self.least(limit.room(), position, widened)? {
                    kept.push(limit.widened(self.inquiry.session.names_mut(), by));
                }
            }
        }
        Ok(restriction(self.inquiry.session, base, kept))
    }

    /// The least offset up to `room` whose concept fits, where a larger offset gives a weaker concept.
    fn least(
        &mut self,
        room: i128,
        position: &Position,
        concept: impl Fn(&mut Self, i128) -> Concept,
    ) -> Result<Option<i128>, Stop> {
        let mut fits = |offset| {
            let concept = concept(self, offset);
            self.fits(concept, position)
        };
        let (mut low, mut high) = (-1, 0);
        while !fits(high)? {
            if high >= room {
                return Ok(None);
            }
            (low, high) = (high, (high * 8).clamp(1, room));
        }
        while high - low > 1 {
            let middle = low + (high - low) / 2;
            *(if fits(middle)? { &mut high } else { &mut low }) = middle;
        }
        Ok(Some(high))
    }
}
