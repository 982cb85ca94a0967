//! Hash-consed concepts in negation normal form.

use std::ops::Not;

use smallvec::SmallVec;

use super::expr::DataRange;
use super::ids::{Class, Individual, Role, id};
use super::interner::Interner;

id!(
    /// A concept and its negation are stored side by side, so `!concept` flips one bit.
    Concept
);
id!(RangeId);

impl Concept {
    pub const TOP: Self = Self(0);
    pub const BOTTOM: Self = Self(1);
}

impl Not for Concept {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// The outermost constructor of a concept. Under a data property, the filler describes a data value.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Shape {
    Top,
    Bottom,
    Class(Class),
    NotClass(Class),
    /// A class that the engine made up.
    Marker(u32),
    NotMarker(u32),
    Nominal(Individual),
    NotNominal(Individual),
    /// At least two operands, sorted, none of the same shape.
    And(Box<[Concept]>),
    Or(Box<[Concept]>),
    Some(Role, Concept),
    All(Role, Concept),
    /// The number is at least 2.
    AtLeast(u64, Role, Concept),
    /// The number is at least 1.
    AtMost(u64, Role, Concept),
    HasSelf(Role),
    NotSelf(Role),
    Data(RangeId),
    NotData(RangeId),
    /// Only in the sets of a [`Linear`]: the successor is reached by this role.
    Via(Role),
    NotVia(Role),
    Succ(Box<Linear>),
}

/// A condition on a weighted sum of the sizes of sets of successors.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Linear {
    /// Sorted by set, with no zero weight.
    pub terms: Vec<(Concept, i128)>,
    pub relation: Relation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    AtLeast(i128),
    Congruent { modulus: u64, remainder: u64 },
    NotCongruent { modulus: u64, remainder: u64 },
}

impl Shape {
    fn negated(&self) -> Self {
        let negate_all = |parts: &[Concept]| parts.iter().map(|&part| !part).collect();
        match *self {
            Self::Top => Self::Bottom,
            Self::Bottom => Self::Top,
            Self::Class(class) => Self::NotClass(class),
            Self::NotClass(class) => Self::Class(class),
            Self::Marker(number) => Self::NotMarker(number),
            Self::NotMarker(number) => Self::Marker(number),
            Self::Nominal(individual) => Self::NotNominal(individual),
            Self::NotNominal(individual) => Self::Nominal(individual),
            Self::And(ref parts) => Self::Or(negate_all(parts)),
            Self::Or(ref parts) => Self::And(negate_all(parts)),
            Self::Some(role, filler) => Self::All(role, !filler),
            Self::All(role, filler) => Self::Some(role, !filler),
            Self::AtLeast(number, role, filler) => Self::AtMost(number - 1, role, filler),
            Self::AtMost(number, role, filler) => Self::AtLeast(number + 1, role, filler),
            Self::HasSelf(role) => Self::NotSelf(role),
            Self::NotSelf(role) => Self::HasSelf(role),
            Self::Data(range) => Self::NotData(range),
            Self::NotData(range) => Self::Data(range),
            Self::Via(role) => Self::NotVia(role),
            Self::NotVia(role) => Self::Via(role),
            Self::Succ(ref linear) => Self::Succ(Box::new(linear.negated())),
        }
    }
}

impl Linear {
    fn negated(&self) -> Self {
        let mut terms = self.terms.clone();
        let relation = match self.relation {
            Relation::AtLeast(bound) => {
                terms.iter_mut().for_each(|(_, weight)| *weight = -*weight);
                Relation::AtLeast(1 - bound)
            }
            Relation::Congruent { modulus, remainder } => Relation::NotCongruent { modulus, remainder },
            Relation::NotCongruent { modulus, remainder } => Relation::Congruent { modulus, remainder },
        };
        Self { terms, relation }
    }
}

/// The table of concepts. After [`Concepts::freeze`] a clone is cheap, and takes a question's concepts privately.
#[derive(Clone, Debug)]
pub struct Concepts {
    shapes: Interner<Shape>,
    ranges: Interner<DataRange>,
}

impl Default for Concepts {
    fn default() -> Self {
        let mut concepts = Self { shapes: Interner::default(), ranges: Interner::default() };
        concepts.intern(Shape::Top);
        concepts
    }
}

impl Concepts {
    /// Memory that is never touched costs nothing, and growing would copy.
    pub fn reserve(&mut self, concepts: usize) {
        self.shapes.reserve(concepts);
    }

    /// One more than the highest id.
    pub fn count(&self) -> usize {
        self.shapes.len() as usize
    }

    pub fn range_count(&self) -> usize {
        self.ranges.len() as usize
    }

    #[inline]
    pub fn shape(&self, concept: Concept) -> &Shape {
        self.shapes.get(concept.0)
    }

    /// The class that a concept is, if it is a class name other than owl:Thing and owl:Nothing.
    #[inline]
    pub fn class_of(&self, concept: Concept) -> Option<Class> {
        if let Shape::Class(class) = *self.shape(concept) { Some(class) } else { None }
    }

    #[inline]
    pub fn is_class(&self, concept: Concept) -> bool {
        self.class_of(concept).is_some()
    }

    pub fn range(&self, range: RangeId) -> &DataRange {
        self.ranges.get(range.0)
    }

    /// The shape must be of a kind that the constructors intern, and not the negation of one.
    pub fn find(&self, shape: &Shape) -> Option<Concept> {
        match shape {
            Shape::Class(class) => self.shapes.find_at(class.0, shape),
            _ => self.shapes.find(shape),
        }
        .map(Concept)
    }

    /// Only a successor constraint can be asked for again as its negation.
    fn intern(&mut self, shape: Shape) -> Concept {
        let before = self.shapes.len();
        let id = match shape {
            Shape::Class(class) => self.shapes.intern_at(class.0, shape),
            _ => self.shapes.intern(shape),
        };
        if id == before {
            match self.shapes.get(id).negated() {
                negation @ Shape::Succ(_) => self.shapes.intern(negation),
                negation => self.shapes.append(negation),
            };
        }
        Concept(id)
    }

    pub fn class(&mut self, class: Class) -> Concept {
        match class {
            Class::THING => Concept::TOP,
            Class::NOTHING => Concept::BOTTOM,
            _ => self.intern(Shape::Class(class)),
        }
    }

    /// A new class that nothing else mentions.
    pub fn marker(&mut self) -> Concept {
        let id = self.shapes.append(Shape::Marker(self.shapes.len()));
        self.shapes.append(Shape::NotMarker(id));
        Concept(id)
    }

    pub fn nominal(&mut self, individual: Individual) -> Concept {
        self.intern(Shape::Nominal(individual))
    }

    pub fn and(&mut self, operands: impl IntoIterator<Item = Concept>) -> Concept {
        let mut parts = SmallVec::<[Concept; 8]>::new();
        for operand in operands {
            parts.extend_from_slice(self.conjuncts(&operand));
        }
        parts.sort_unstable();
        parts.dedup();
        if parts.first() == Some(&Concept::BOTTOM) || parts.windows(2).any(|pair| pair[0] == !pair[1]) {
            return Concept::BOTTOM;
        }
        match parts[..] {
            [] => Concept::TOP,
            [only] => only,
            _ => self.intern(Shape::And(parts[..].into())),
        }
    }

    pub fn or(&mut self, operands: impl IntoIterator<Item = Concept>) -> Concept {
        !self.and(operands.into_iter().map(Not::not))
    }

    /// The operands of a conjunction, none for ⊤, and otherwise the concept itself.
    pub fn conjuncts<'a>(&'a self, concept: &'a Concept) -> &'a [Concept] {
        match self.shape(*concept) {
            Shape::Top => &[],
            Shape::And(parts) => parts,
            _ => std::slice::from_ref(concept),
        }
    }

    /// The operands of a disjunction, none for ⊥, and otherwise the concept itself.
    pub fn disjuncts<'a>(&'a self, concept: &'a Concept) -> &'a [Concept] {
        match self.shape(*concept) {
            Shape::Bottom => &[],
            Shape::Or(parts) => parts,
            _ => std::slice::from_ref(concept),
        }
    }

    /// Calls `visit` on the concept and on everything nested in it.
    pub fn for_each_part(&self, concept: Concept, visit: &mut impl FnMut(Concept)) {
        visit(concept);
        match self.shape(concept) {
            Shape::And(parts) | Shape::Or(parts) => parts.iter().for_each(|&part| self.for_each_part(part, visit)),
            Shape::Some(_, filler)
            | Shape::All(_, filler)
            | Shape::AtLeast(_, _, filler)
            | Shape::AtMost(_, _, filler) => {
                self.for_each_part(*filler, visit);
            }
            Shape::Succ(linear) => linear.terms.iter().for_each(|term| self.for_each_part(term.0, visit)),
            _ => {}
        }
    }

    pub fn some(&mut self, role: Role, filler: Concept) -> Concept {
        self.at_least(1, role, filler)
    }

    pub fn all(&mut self, role: Role, filler: Concept) -> Concept {
        !self.some(role, !filler)
    }

    pub fn at_least(&mut self, number: u64, role: Role, filler: Concept) -> Concept {
        let role = if role.named() == Role::TOP { Role::TOP } else { role };
        match number {
            0 => Concept::TOP,
            _ if filler == Concept::BOTTOM || [Role::BOTTOM, Role::BOTTOM_DATA].contains(&role.named()) => {
                Concept::BOTTOM
            }
            1 => self.intern(Shape::Some(role, filler)),
            _ => self.intern(Shape::AtLeast(number, role, filler)),
        }
    }

    /// The readers refuse `u64::MAX` as a number, so that its successor exists.
    pub fn at_most(&mut self, number: u64, role: Role, filler: Concept) -> Concept {
        !self.at_least(number.saturating_add(1), role, filler)
    }

    pub fn has_self(&mut self, role: Role) -> Concept {
        match role.named() {
            Role::TOP => Concept::TOP,
            Role::BOTTOM => Concept::BOTTOM,
            named => self.intern(Shape::HasSelf(named)),
        }
    }

    pub(super) fn data_atom(&mut self, range: &DataRange) -> Concept {
        let range = RangeId(self.ranges.intern_with(range, || range.clone()));
        self.intern(Shape::Data(range))
    }

    pub fn via(&mut self, role: Role) -> Concept {
        if role.named() == Role::BOTTOM { Concept::BOTTOM } else { self.intern(Shape::Via(role)) }
    }

    /// The successor constraint on the sum of `weight * |set|` over the terms.
    pub fn succ(&mut self, mut terms: Vec<(Concept, i128)>, relation: Relation) -> Concept {
        terms.sort_unstable();
        terms.dedup_by(|next, kept| {
            let same = next.0 == kept.0;
            kept.1 += if same { next.1 } else { 0 };
            same
        });
        terms.retain(|&(set, weight)| weight != 0 && set != Concept::BOTTOM);
        let decided = match relation {
            Relation::AtLeast(bound) if bound <= 0 && terms.iter().all(|term| term.1 > 0) => Some(true),
            Relation::AtLeast(bound) if bound > 0 && terms.iter().all(|term| term.1 < 0) => Some(false),
            Relation::Congruent { remainder, .. } if terms.is_empty() => Some(remainder == 0),
            Relation::NotCongruent { remainder, .. } if terms.is_empty() => Some(remainder != 0),
            _ => None,
        };
        match decided {
            Some(true) => Concept::TOP,
            Some(false) => Concept::BOTTOM,
            None => self.intern(Shape::Succ(Box::new(Linear { terms, relation }))),
        }
    }

    /// Shares everything interned so far between all later clones.
    pub fn freeze(&mut self) {
        self.shapes.freeze();
        self.ranges.freeze();
    }
}
