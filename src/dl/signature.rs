//! The entities that an expression or axiom mentions.

use super::axiom::{Atom, Axiom, IndividualTerm};
use super::expr::{Constraint, DataRange, Expr, Set, Term};
use super::ids::Entity;

type Visit<'a> = &'a mut dyn FnMut(Entity);

impl Expr {
    /// Calls `visit` on each mention of an entity. The datatypes of literals are left out.
    pub fn for_each_entity(&self, visit: Visit) {
        match self {
            Self::Class(class) => visit((*class).into()),
            Self::Not(inner) => inner.for_each_entity(visit),
            Self::And(parts) | Self::Or(parts) => parts.iter().for_each(|part| part.for_each_entity(visit)),
            Self::OneOf(members) => members.iter().for_each(|&member| visit(member.into())),
            Self::Some(role, filler) | Self::All(role, filler) | Self::Count(_, _, role, filler) => {
                visit(role.entity());
                filler.for_each_entity(visit);
            }
            Self::Value(role, value) => [role.entity(), (*value).into()].into_iter().for_each(visit),
            Self::HasSelf(role) => visit(role.entity()),
            Self::DataSome(property, range)
            | Self::DataAll(property, range)
            | Self::DataCount(_, _, property, range) => {
                visit((*property).into());
                range.for_each_entity(visit);
            }
            Self::DataValue(property, _) => visit((*property).into()),
            Self::Succ(constraint) => constraint.sets().into_iter().for_each(|set| set.for_each_entity(visit)),
        }
    }
}

impl Constraint {
    /// The outermost sets, from left to right.
    pub fn sets(&self) -> Vec<&Set> {
        fn sized(terms: &[Term]) -> impl Iterator<Item = &Set> {
            terms.iter().filter_map(|term| if let Term::Size(_, set) = term { Some(set) } else { None })
        }
        match self {
            Self::Compare(left, _, right) => sized(left).chain(sized(right)).collect(),
            Self::Divides(_, sum) => sized(sum).collect(),
            Self::Sets(left, _, right) => vec![left, right],
        }
    }
}

impl Set {
    fn for_each_entity(&self, visit: Visit) {
        match self {
            Self::Property(role) => visit(role.entity()),
            Self::Class(class) => class.for_each_entity(visit),
            Self::Not(inner) => inner.for_each_entity(visit),
            Self::And(parts) | Self::Or(parts) => parts.iter().for_each(|part| part.for_each_entity(visit)),
        }
    }
}

impl DataRange {
    pub fn for_each_entity(&self, visit: Visit) {
        match self {
            Self::Datatype(datatype) | Self::Restriction(datatype, _) => visit((*datatype).into()),
            Self::OneOf(_) => {}
            Self::Not(inner) => inner.for_each_entity(visit),
            Self::And(parts) | Self::Or(parts) => parts.iter().for_each(|part| part.for_each_entity(visit)),
        }
    }
}

impl Atom {
    fn for_each_entity(&self, visit: Visit) {
        let terms = match self {
            Self::Class(class, term) => {
                class.for_each_entity(visit);
                vec![term]
            }
            Self::Property(role, subject, object) => {
                visit(role.entity());
                vec![subject, object]
            }
            Self::Data(property, subject, _) => {
                visit((*property).into());
                vec![subject]
            }
            Self::Range(range, _) => return range.for_each_entity(visit),
            Self::Same(left, right) | Self::Different(left, right) => vec![left, right],
            Self::BuiltIn(..) => return,
        };
        for term in terms {
            if let IndividualTerm::Individual(individual) = term {
                visit((*individual).into());
            }
        }
    }
}

impl Axiom {
    /// Calls `visit` on each mention of an entity. The datatypes of literals are left out.
    pub fn for_each_entity(&self, visit: Visit) {
        match self {
            Self::SubClassOf(sub, sup) => [sub, sup].into_iter().for_each(|class| class.for_each_entity(visit)),
            Self::EquivalentClasses(classes) | Self::DisjointClasses(classes) => {
                classes.iter().for_each(|class| class.for_each_entity(visit));
            }
            Self::DisjointUnion(whole, parts) => {
                visit((*whole).into());
                parts.iter().for_each(|part| part.for_each_entity(visit));
            }
            Self::SubPropertyOf(first, second) | Self::InverseProperties(first, second) => {
                [first.entity(), second.entity()].into_iter().for_each(visit);
            }
            Self::SubPropertyChain(chain, role) => chain.iter().chain([role]).for_each(|role| visit(role.entity())),
            Self::EquivalentProperties(roles) | Self::DisjointProperties(roles) => {
                roles.iter().for_each(|role| visit(role.entity()));
            }
            Self::Domain(role, class) | Self::Range(role, class) => {
                visit(role.entity());
                class.for_each_entity(visit);
            }
            Self::Characteristic(_, role) => visit(role.entity()),
            Self::SubDataPropertyOf(sub, sup) => [sub, sup].into_iter().for_each(|&property| visit(property.into())),
            Self::EquivalentDataProperties(properties) | Self::DisjointDataProperties(properties) => {
                properties.iter().for_each(|&property| visit(property.into()));
            }
            Self::DataDomain(property, class) => {
                visit((*property).into());
                class.for_each_entity(visit);
            }
            Self::DataRange(property, range) => {
                visit((*property).into());
                range.for_each_entity(visit);
            }
            Self::FunctionalData(property) => visit((*property).into()),
            Self::DatatypeDefinition(datatype, range) => {
                visit((*datatype).into());
                range.for_each_entity(visit);
            }
            Self::HasKey(class, roles, properties) => {
                class.for_each_entity(visit);
                roles.iter().for_each(|role| visit(role.entity()));
                properties.iter().for_each(|&property| visit(property.into()));
            }
            Self::ClassAssertion(class, individual) => {
                class.for_each_entity(visit);
                visit((*individual).into());
            }
            Self::PropertyAssertion(role, subject, object) | Self::NegativePropertyAssertion(role, subject, object) => {
                [role.entity(), (*subject).into(), (*object).into()].into_iter().for_each(visit);
            }
            Self::DataAssertion(property, subject, _) | Self::NegativeDataAssertion(property, subject, _) => {
                [(*property).into(), (*subject).into()].into_iter().for_each(visit);
            }
            Self::SameIndividual(members) | Self::DifferentIndividuals(members) => {
                members.iter().for_each(|&member| visit(member.into()));
            }
            Self::Rule(rule) => rule.body.iter().chain(&rule.head).for_each(|atom| atom.for_each_entity(visit)),
        }
    }
}
