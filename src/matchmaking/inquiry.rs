//! The questions that every service asks about one offer.

use super::told::Told;
use crate::dl::{Concept, Concepts, Individual};
use crate::limits::Stop;
use crate::reasoner::{Assumption, Outcome, Session, Subject};

/// Something that is in all of `parts`, or an individual of the ontology.
#[derive(Clone, Debug)]
pub struct Offer {
    pub subject: Subject,
    pub parts: Vec<Concept>,
}

impl Offer {
    pub const ANYTHING: Self = Self::of(Vec::new());

    pub const fn of(parts: Vec<Concept>) -> Self {
        Self { subject: Subject::Fresh(0), parts }
    }

    pub const fn individual(individual: Individual) -> Self {
        Self { subject: Subject::Individual(individual), parts: Vec::new() }
    }

    /// The offer's parts, and then `extra`.
    pub fn assumptions(&self, extra: &[Concept]) -> Vec<Assumption> {
        self.parts.iter().chain(extra).map(|&concept| Assumption::Member(self.subject, concept)).collect()
    }

    pub fn solve(&self, session: &mut Session, extra: &[Concept]) -> Result<Outcome, Stop> {
        session.solve(&self.assumptions(extra))
    }

    /// Whether the offer could also be in all of `extra`.
    pub fn allows(&self, session: &mut Session, extra: &[Concept]) -> Result<bool, Stop> {
        session.has_model(&self.assumptions(extra))
    }
}

/// A session, an offer, and the stated axioms that suggest what to ask.
pub struct Inquiry<'i, 'r> {
    pub session: &'i mut Session<'r>,
    pub told: &'i Told<'i>,
    pub offer: Offer,
}

impl<'r> Inquiry<'_, 'r> {
    /// The same inquiry, about another offer.
    pub fn about(&mut self, offer: Offer) -> Inquiry<'_, 'r> {
        Inquiry { session: self.session, told: self.told, offer }
    }

    pub fn concepts(&mut self) -> &mut Concepts {
        self.session.concepts_mut()
    }

    pub fn and(&mut self, parts: &[Concept]) -> Concept {
        self.concepts().and(parts.iter().copied())
    }

    /// The conjuncts of these concepts, in their order and each once.
    pub fn conjuncts(&self, concepts: &[Concept]) -> Vec<Concept> {
        let mut found = Vec::new();
        for &part in concepts.iter().flat_map(|concept| self.session.concepts().conjuncts(concept)) {
            if !found.contains(&part) {
                found.push(part);
            }
        }
        found
    }

    pub fn allows(&mut self, extra: &[Concept]) -> Result<bool, Stop> {
        self.offer.allows(self.session, extra)
    }

    /// Whether the offer, with `extra`, entails `goal`.
    pub fn entails(&mut self, extra: &[Concept], goal: Concept) -> Result<bool, Stop> {
        Ok(extra.contains(&goal) || !self.allows(&[extra, &[!goal]].concat())?)
    }

    /// Whether `sub` ⊑ `sup`, whatever the offer is.
    pub fn is_below(&mut self, sub: Concept, sup: Concept) -> Result<bool, Stop> {
        Ok(sub == sup || !self.session.are_compatible(&[sub, !sup])?)
    }

    /// The goals that the offer does not entail.
    pub fn unmet(&mut self, goals: &[Concept]) -> Result<Vec<Concept>, Stop> {
        let met = self.session.consequences(&self.offer.assumptions(&[]), self.offer.subject, goals)?;
        Ok(goals.iter().copied().filter(|goal| met.as_ref().is_some_and(|met| !met.contains(goal))).collect())
    }

    /// Drops parts, the last first, for as long as the offer with the rest entails `goal`.
    pub fn irredundant(&mut self, mut parts: Vec<Concept>, goal: Concept) -> Result<Vec<Concept>, Stop> {
        for position in (0..parts.len()).rev() {
            let part = parts.remove(position);
            if !self.entails(&parts, goal)? {
                parts.insert(position, part);
            }
        }
        Ok(parts)
    }

    /// The offer as one concept.
    pub fn offer_concept(&mut self) -> Concept {
        let nominal = match self.offer.subject {
            Subject::Individual(individual) => self.concepts().nominal(individual),
            Subject::Fresh(_) => Concept::TOP,
        };
        self.session.concepts_mut().and(self.offer.parts.iter().copied().chain([nominal]))
    }
}
