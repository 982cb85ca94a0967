//! From concepts back to expressions that a user can read.

use super::concept::{Concept, Concepts, Linear, Relation, Shape};
use super::expr::{Bound, Comparison, Constraint, DataRange, Expr, Set, Term};
use super::ids::{Datatype, Role};

impl Concepts {
    /// An expression for the concept, with `value`, `exactly` and enumerations put back. There is none for a concept
    /// that holds one of the engine's markers.
    pub fn raise(&self, concept: Concept) -> Option<Expr> {
        let not = |inner: Expr| Expr::Not(Box::new(inner));
        Some(match *self.shape(concept) {
            Shape::Top => Expr::THING,
            Shape::Bottom => Expr::NOTHING,
            Shape::Class(class) => Expr::Class(class),
            Shape::Nominal(individual) => Expr::OneOf(vec![individual]),
            Shape::HasSelf(role) => Expr::HasSelf(role),
            Shape::NotClass(_) | Shape::NotNominal(_) | Shape::NotSelf(_) => not(self.raise(!concept)?),
            Shape::And(ref parts) => self.raise_conjunction(parts)?,
            Shape::Or(ref parts) => self.raise_disjunction(parts)?,
            Shape::Some(role, filler) if role.is_data() => match self.raise_range(filler)? {
                DataRange::OneOf(values) if values.len() == 1 => Expr::DataValue(role.data_property(), values[0]),
                range => Expr::DataSome(role.data_property(), Box::new(range)),
            },
            Shape::Some(role, filler) => match *self.shape(filler) {
                Shape::Nominal(value) => Expr::Value(role, value),
                _ => Expr::Some(role, Box::new(self.raise(filler)?)),
            },
            Shape::All(role, Concept::BOTTOM) if role.is_data() => {
                self.raise_count(Bound::Max, 0, role, Concept::TOP)?
            }
            Shape::All(role, filler) if role.is_data() => {
                Expr::DataAll(role.data_property(), Box::new(self.raise_range(filler)?))
            }
            Shape::All(role, filler) => Expr::All(role, Box::new(self.raise(filler)?)),
            Shape::AtLeast(number, role, filler) => self.raise_count(Bound::Min, number, role, filler)?,
            Shape::AtMost(number, role, filler) => self.raise_count(Bound::Max, number, role, filler)?,
            Shape::Succ(ref linear) => self.raise_linear(linear)?,
            _ => return None,
        })
    }

    /// The data range that the filler of a data property stands for.
    pub fn raise_range(&self, filler: Concept) -> Option<DataRange> {
        let all = |parts: &[Concept]| parts.iter().map(|&part| self.raise_range(part)).collect::<Option<Vec<_>>>();
        Some(match self.shape(filler) {
            Shape::Top => DataRange::Datatype(Datatype::LITERAL),
            Shape::Data(range) => self.range(*range).clone(),
            Shape::Bottom | Shape::NotData(_) => DataRange::Not(Box::new(self.raise_range(!filler)?)),
            Shape::And(parts) => DataRange::And(all(parts)?),
            Shape::Or(parts) => DataRange::Or(all(parts)?),
            _ => return None,
        })
    }

    fn raise_count(&self, bound: Bound, number: u64, role: Role, filler: Concept) -> Option<Expr> {
        Some(if role.is_data() {
            Expr::DataCount(bound, number, role.data_property(), Box::new(self.raise_range(filler)?))
        } else {
            Expr::Count(bound, number, role, Box::new(self.raise(filler)?))
        })
    }

    fn raise_conjunction(&self, parts: &[Concept]) -> Option<Expr> {
        let present = |shape: Shape| self.find(&shape).is_some_and(|other| parts.contains(&other));
        let mut raised = Vec::new();
        for &part in parts {
            match *self.shape(part) {
                Shape::Some(role, filler) if present(Shape::AtMost(1, role, filler)) => {}
                Shape::AtLeast(number, role, filler) if present(Shape::AtMost(number, role, filler)) => {}
                Shape::AtMost(number, role, filler)
                    if present(if number == 1 {
                        Shape::Some(role, filler)
                    } else {
                        Shape::AtLeast(number, role, filler)
                    }) =>
                {
                    raised.push(self.raise_count(Bound::Exactly, number, role, filler)?);
                }
                _ => raised.push(self.raise(part)?),
            }
        }
        if raised.len() == 1 { raised.pop() } else { Some(Expr::And(raised)) }
    }

    fn raise_disjunction(&self, parts: &[Concept]) -> Option<Expr> {
        let (mut raised, mut members) = (Vec::new(), Vec::new());
        for &part in parts {
            match *self.shape(part) {
                Shape::Nominal(member) => members.push(member),
                _ => raised.push(self.raise(part)?),
            }
        }
        if !members.is_empty() {
            raised.push(Expr::OneOf(members));
        }
        if raised.len() == 1 { raised.pop() } else { Some(Expr::Or(raised)) }
    }

    fn raise_linear(&self, linear: &Linear) -> Option<Expr> {
        let (mut left, mut right) = (Vec::new(), Vec::new());
        for &(set, weight) in &linear.terms {
            let side = if weight > 0 { &mut left } else { &mut right };
            side.push(Term::Size(weight.unsigned_abs().try_into().ok()?, self.raise_set(set)?));
        }
        let succ = |constraint: Constraint| Expr::Succ(Box::new(constraint));
        Some(match linear.relation {
            Relation::AtLeast(bound) => {
                let strict = bound == 1 && !right.is_empty();
                let constant = Term::Number(bound.unsigned_abs().try_into().ok()?);
                if left.is_empty() {
                    return Some(succ(Constraint::Compare(right, Comparison::LessOrEqual, vec![constant])));
                } else if bound < 0 {
                    left.push(constant);
                } else if !strict && (bound > 0 || right.is_empty()) {
                    right.push(constant);
                }
                succ(Constraint::Compare(
                    left,
                    if strict { Comparison::Greater } else { Comparison::GreaterOrEqual },
                    right,
                ))
            }
            Relation::Congruent { modulus, remainder } | Relation::NotCongruent { modulus, remainder } => {
                left.extend((remainder != 0).then(|| Term::Number(modulus - remainder)));
                let divides = succ(Constraint::Divides(modulus, left));
                if matches!(linear.relation, Relation::Congruent { .. }) {
                    divides
                } else {
                    Expr::Not(Box::new(divides))
                }
            }
        })
    }

    fn raise_set(&self, set: Concept) -> Option<Set> {
        let all = |parts: &[Concept]| parts.iter().map(|&part| self.raise_set(part)).collect::<Option<Vec<_>>>();
        Some(match self.shape(set) {
            Shape::Via(role) => Set::Property(*role),
            Shape::NotVia(_) | Shape::NotClass(_) => Set::Not(Box::new(self.raise_set(!set)?)),
            Shape::And(parts) => Set::And(all(parts)?),
            Shape::Or(parts) => Set::Or(all(parts)?),
            _ => Set::Class(self.raise(set)?),
        })
    }
}
