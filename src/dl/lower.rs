//! From written expressions to concepts.

use super::concept::{Concept, Concepts, Relation};
use super::expr::{Bound, Comparison, Constraint, DataRange, Expr, Set, SetRelation, Term};
use super::ids::{Datatype, Individual, Literal, Role};

impl Concepts {
    /// The negation normal form of a class expression.
    pub fn lower(&mut self, expr: &Expr) -> Concept {
        match expr {
            Expr::Class(class) => self.class(*class),
            Expr::Not(inner) => !self.lower(inner),
            Expr::And(parts) => {
                let parts = self.lower_all(parts);
                self.and(parts)
            }
            Expr::Or(parts) => {
                let parts = self.lower_all(parts);
                self.or(parts)
            }
            Expr::OneOf(members) => {
                let members: Vec<_> = members.iter().map(|&member| self.nominal(member)).collect();
                self.or(members)
            }
            Expr::Some(role, filler) => {
                let filler = self.lower(filler);
                self.some(*role, filler)
            }
            Expr::All(role, filler) => {
                let filler = self.lower(filler);
                self.all(*role, filler)
            }
            Expr::Value(role, value) => self.value(*role, *value),
            Expr::HasSelf(role) => self.has_self(*role),
            Expr::Count(bound, number, role, filler) => {
                let filler = self.lower(filler);
                self.bounded(*bound, *number, *role, filler)
            }
            Expr::DataSome(property, range) => {
                let range = self.lower_range(range);
                self.some(Role::data(*property), range)
            }
            Expr::DataAll(property, range) => {
                let range = self.lower_range(range);
                self.all(Role::data(*property), range)
            }
            Expr::DataValue(property, value) => self.data_value(Role::data(*property), *value),
            Expr::DataCount(bound, number, property, range) => {
                let range = self.lower_range(range);
                self.bounded(*bound, *number, Role::data(*property), range)
            }
            Expr::Succ(constraint) => self.lower_constraint(constraint),
        }
    }

    pub fn lower_all(&mut self, exprs: &[Expr]) -> Vec<Concept> {
        exprs.iter().map(|expr| self.lower(expr)).collect()
    }

    /// A data range as the filler of a data property.
    pub fn lower_range(&mut self, range: &DataRange) -> Concept {
        match range {
            DataRange::Datatype(Datatype::LITERAL) => Concept::TOP,
            DataRange::Not(inner) => !self.lower_range(inner),
            DataRange::And(parts) | DataRange::Or(parts) => {
                let parts: Vec<_> = parts.iter().map(|part| self.lower_range(part)).collect();
                if matches!(range, DataRange::And(_)) { self.and(parts) } else { self.or(parts) }
            }
            _ => self.data_atom(range),
        }
    }

    /// ∃role.{value}
    pub fn value(&mut self, role: Role, value: Individual) -> Concept {
        let value = self.nominal(value);
        self.some(role, value)
    }

    /// ∃role.{value}, for a data property.
    pub fn data_value(&mut self, role: Role, value: Literal) -> Concept {
        let value = self.data_atom(&DataRange::OneOf(vec![value]));
        self.some(role, value)
    }

    fn bounded(&mut self, bound: Bound, number: u64, role: Role, filler: Concept) -> Concept {
        let least = if bound == Bound::Max { Concept::TOP } else { self.at_least(number, role, filler) };
        let most = if bound == Bound::Min { Concept::TOP } else { self.at_most(number, role, filler) };
        self.and([least, most])
    }

    fn lower_constraint(&mut self, constraint: &Constraint) -> Concept {
        match constraint {
            Constraint::Compare(left, comparison, right) => self.lower_comparison(left, *comparison, right),
            Constraint::Divides(0, sum) => self.lower_comparison(sum, Comparison::Equal, &[]),
            Constraint::Divides(modulus, sum) => {
                let (terms, constant) = self.lower_difference(sum, &[]);
                let remainder = (-constant).rem_euclid(i128::from(*modulus)) as u64;
                self.succ(terms, Relation::Congruent { modulus: *modulus, remainder })
            }
            Constraint::Sets(left, relation, right) => {
                let (left, right) = (self.lower_set(left), self.lower_set(right));
                let included = self.subset(left, right);
                if *relation == SetRelation::Subset {
                    return included;
                }
                let includes = self.subset(right, left);
                let equal = self.and([included, includes]);
                if *relation == SetRelation::Equal { equal } else { !equal }
            }
        }
    }

    fn subset(&mut self, inner: Concept, outer: Concept) -> Concept {
        let outside = self.and([inner, !outer]);
        self.succ(vec![(outside, -1)], Relation::AtLeast(0))
    }

    fn lower_comparison(&mut self, left: &[Term], comparison: Comparison, right: &[Term]) -> Concept {
        let (terms, constant) = self.lower_difference(left, right);
        let mut at_least = |margin: i128| self.succ(terms.clone(), Relation::AtLeast(margin - constant));
        match comparison {
            Comparison::GreaterOrEqual => at_least(0),
            Comparison::Greater => at_least(1),
            Comparison::Less => !at_least(0),
            Comparison::LessOrEqual => !at_least(1),
            Comparison::Equal | Comparison::NotEqual => {
                let bounds = [at_least(0), !at_least(1)];
                let equal = self.and(bounds);
                if comparison == Comparison::Equal { equal } else { !equal }
            }
        }
    }

    /// `left - right`, as weighted sets and a constant.
    fn lower_difference(&mut self, left: &[Term], right: &[Term]) -> (Vec<(Concept, i128)>, i128) {
        let (mut terms, mut constant) = (Vec::new(), 0);
        for (side, sign) in [(left, 1), (right, -1)] {
            for term in side {
                match term {
                    Term::Number(number) => constant += sign * i128::from(*number),
                    Term::Size(factor, set) => terms.push((self.lower_set(set), sign * i128::from(*factor))),
                }
            }
        }
        (terms, constant)
    }

    fn lower_set(&mut self, set: &Set) -> Concept {
        match set {
            Set::Property(role) => self.via(*role),
            Set::Class(class) => self.lower(class),
            Set::Not(inner) => !self.lower_set(inner),
            Set::And(parts) | Set::Or(parts) => {
                let parts: Vec<_> = parts.iter().map(|part| self.lower_set(part)).collect();
                if matches!(set, Set::And(_)) { self.and(parts) } else { self.or(parts) }
            }
        }
    }
}
