//! A place inside a concept where anything weaker makes the whole weaker.

use crate::dl::{Concept, Concepts, Role};

/// One constructor around the place, with its other operands.
#[derive(Clone, Debug)]
pub enum Frame {
    And(Vec<Concept>),
    Or(Vec<Concept>),
    AtLeast(u64, Role),
    All(Role),
    /// The place is inside the definition of this name.
    Definition(Concept),
}

/// How many constructors and definitions deep the services look. What lies deeper is taken as a whole.
const DEEPEST: usize = 24;

/// The frames around a place, outermost first. The default is the whole concept.
#[derive(Clone, Debug, Default)]
pub struct Position(Vec<Frame>);

impl Position {
    #[must_use]
    pub fn inside(&self, frame: Frame) -> Self {
        Self(self.0.iter().cloned().chain([frame]).collect())
    }

    /// The whole concept, with `concept` in this place.
    pub fn fill(&self, concepts: &mut Concepts, concept: Concept) -> Concept {
        self.0.iter().rev().fold(concept, |inner, frame| match *frame {
            Frame::And(ref others) => concepts.and(others.iter().copied().chain([inner])),
            Frame::Or(ref others) => concepts.or(others.iter().copied().chain([inner])),
            Frame::AtLeast(number, role) => concepts.at_least(number, role, inner),
            Frame::All(role) => concepts.all(role, inner),
            Frame::Definition(_) => inner,
        })
    }

    /// The same place, without the conjuncts around it.
    #[must_use]
    pub fn alone(&self) -> Self {
        Self(self.0.iter().filter(|frame| !matches!(frame, Frame::And(_))).cloned().collect())
    }

    pub fn is_in_filler(&self) -> bool {
        self.0.iter().any(|frame| matches!(frame, Frame::AtLeast(..) | Frame::All(_)))
    }

    /// Whether to stop at `concept`, because the place is too deep or already inside its definition.
    pub fn ends_at(&self, concept: Concept) -> bool {
        self.0.len() >= DEEPEST
            || self.0.iter().any(|frame| matches!(*frame, Frame::Definition(name) if name == concept))
    }

    /// How many definitions the place is inside.
    pub fn definitions(&self) -> usize {
        self.0.iter().filter(|frame| matches!(frame, Frame::Definition(_))).count()
    }

    /// Whether the conjuncts in this place must hold of one and the same successor.
    pub fn is_existential(&self) -> bool {
        self.0.iter().any(|frame| matches!(frame, Frame::AtLeast(..)))
    }
}

/// The items but the one at `position`.
pub fn without<T: Clone>(items: &[T], position: usize) -> Vec<T> {
    [&items[..position], &items[position + 1..]].concat()
}
