//! The concepts of one node: a hash set that is undone in the reverse order of insertion.

use super::dependency::Dep;
use crate::dl::Concept;

#[derive(Clone, Copy, Debug)]
pub struct Fact {
    pub concept: Concept,
    pub dep: Dep,
}

#[derive(Clone, Copy, Debug)]
pub enum Truth {
    True(Dep),
    False(Dep),
    Open,
}

const VACANT: Fact = Fact { concept: Concept(u32::MAX), dep: Dep::NONE };

/// A concept and its negation share a slot, so one probe tells both.
#[derive(Clone, Debug)]
pub struct Label {
    slots: Box<[Fact]>,
    order: Vec<Concept>,
}

impl Default for Label {
    fn default() -> Self {
        let mut label = Self { slots: vec![VACANT; 16].into(), order: Vec::new() };
        label.slots[label.slot(Concept::TOP)] = Fact { concept: Concept::TOP, dep: Dep::NONE };
        label
    }
}

impl Label {
    #[inline]
    fn slot(&self, concept: Concept) -> usize {
        let mask = self.slots.len() - 1;
        let mut at = (u64::from(concept.0 >> 1).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 32) as usize & mask;
        while self.slots[at].concept != VACANT.concept && self.slots[at].concept.0 >> 1 != concept.0 >> 1 {
            at = (at + 1) & mask;
        }
        at
    }

    #[inline]
    pub fn truth(&self, concept: Concept) -> Truth {
        match self.slots[self.slot(concept)] {
            found if found.concept == concept => Truth::True(found.dep),
            found if found.concept == !concept => Truth::False(found.dep),
            _ => Truth::Open,
        }
    }

    #[inline]
    pub fn dep(&self, concept: Concept) -> Option<Dep> {
        if let Truth::True(dep) = self.truth(concept) { Some(dep) } else { None }
    }

    #[inline]
    pub fn has(&self, concept: Concept) -> bool {
        self.dep(concept).is_some()
    }

    /// The concept must be open.
    #[inline]
    pub fn push(&mut self, fact: Fact) {
        if 2 * (self.order.len() + 2) > self.slots.len() {
            self.grow();
        }
        self.slots[self.slot(fact.concept)] = fact;
        self.order.push(fact.concept);
    }

    /// Reinserting in order keeps it safe to vacate the latest slot.
    #[cold]
    fn grow(&mut self) {
        let old = Self { slots: std::mem::replace(&mut self.slots, Box::new([])), order: Vec::new() };
        self.slots = vec![VACANT; 2 * old.slots.len()].into();
        for &concept in [Concept::TOP].iter().chain(&self.order) {
            self.slots[self.slot(concept)] = old.slots[old.slot(concept)];
        }
    }

    pub fn pop(&mut self) {
        if let Some(concept) = self.order.pop() {
            self.slots[self.slot(concept)] = VACANT;
        }
    }

    /// In the order of insertion, without ⊤.
    pub fn concepts(&self) -> &[Concept] {
        &self.order
    }

    pub fn fact(&self, position: usize) -> Fact {
        self.slots[self.slot(self.order[position])]
    }

    pub fn facts(&self) -> impl Iterator<Item = Fact> {
        (0..self.order.len()).map(|position| self.fact(position))
    }
}
