//! Syntactic ⊥-locality: whether an axiom holds for certain once some classes and properties are empty.

use crate::dl::{Atom, Axiom, Bound, Characteristic, Class, DataProperty, Entity, Expr, Role};

/// Says which classes and properties are taken to be empty. It is not asked about the built-in ones.
pub struct Emptied<F>(pub F);

impl<F: Fn(Entity) -> bool> Emptied<F> {
    fn role(&self, role: Role) -> bool {
        match role.named() {
            Role::TOP | Role::TOP_DATA => false,
            Role::BOTTOM | Role::BOTTOM_DATA => true,
            _ => self.0(role.entity()),
        }
    }

    fn data(&self, property: DataProperty) -> bool {
        self.role(Role::data(property))
    }

    pub fn is_empty(&self, class: &Expr) -> bool {
        match *class {
            Expr::Class(Class::THING) => false,
            Expr::Class(name) => name == Class::NOTHING || self.0(name.into()),
            Expr::Not(ref inner) => self.is_full(inner),
            Expr::And(ref parts) => parts.iter().any(|part| self.is_empty(part)),
            Expr::Or(ref parts) => parts.iter().all(|part| self.is_empty(part)),
            Expr::Some(role, ref filler) | Expr::Count(Bound::Min | Bound::Exactly, 1.., role, ref filler) => {
                self.role(role) || self.is_empty(filler)
            }
            Expr::Value(role, _) | Expr::HasSelf(role) => self.role(role),
            Expr::DataSome(property, _)
            | Expr::DataValue(property, _)
            | Expr::DataCount(Bound::Min | Bound::Exactly, 1.., property, _) => self.data(property),
            _ => false,
        }
    }

    fn is_full(&self, class: &Expr) -> bool {
        match *class {
            Expr::Class(name) => name == Class::THING,
            Expr::Not(ref inner) => self.is_empty(inner),
            Expr::And(ref parts) => parts.iter().all(|part| self.is_full(part)),
            Expr::Or(ref parts) => parts.iter().any(|part| self.is_full(part)),
            Expr::All(role, ref filler) => self.role(role) || self.is_full(filler),
            Expr::Count(Bound::Min, 0, ..) | Expr::DataCount(Bound::Min, 0, ..) => true,
            Expr::Count(Bound::Max, _, role, ref filler) | Expr::Count(Bound::Exactly, 0, role, ref filler) => {
                self.role(role) || self.is_empty(filler)
            }
            Expr::DataAll(property, _)
            | Expr::DataCount(Bound::Max, _, property, _)
            | Expr::DataCount(Bound::Exactly, 0, property, _) => self.data(property),
            _ => false,
        }
    }

    pub fn is_local(&self, axiom: &Axiom) -> bool {
        let all_empty = |classes: &[Expr]| classes.iter().all(|class| self.is_empty(class));
        match axiom {
            Axiom::SubClassOf(sub, sup) => self.is_empty(sub) || self.is_full(sup),
            Axiom::EquivalentClasses(classes) => all_empty(classes) || classes.iter().all(|class| self.is_full(class)),
            Axiom::DisjointClasses(classes) => classes.iter().filter(|class| !self.is_empty(class)).nth(1).is_none(),
            Axiom::DisjointUnion(whole, parts) => self.is_empty(&Expr::Class(*whole)) && all_empty(parts),

            Axiom::SubPropertyOf(sub, _) => self.role(*sub),
            Axiom::SubPropertyChain(links, _) => links.iter().any(|&link| self.role(link)),
            Axiom::EquivalentProperties(roles) => roles.iter().all(|&role| self.role(role)),
            Axiom::DisjointProperties(roles) => roles.iter().filter(|&&role| !self.role(role)).nth(1).is_none(),
            Axiom::InverseProperties(first, second) => self.role(*first) && self.role(*second),
            Axiom::Domain(role, class) | Axiom::Range(role, class) => self.role(*role) || self.is_full(class),
            Axiom::Characteristic(Characteristic::Reflexive, _) => false,
            Axiom::Characteristic(_, role) | Axiom::NegativePropertyAssertion(role, ..) => self.role(*role),

            Axiom::SubDataPropertyOf(property, _)
            | Axiom::DataRange(property, _)
            | Axiom::FunctionalData(property)
            | Axiom::NegativeDataAssertion(property, ..) => self.data(*property),
            Axiom::EquivalentDataProperties(properties) => properties.iter().all(|&each| self.data(each)),
            Axiom::DisjointDataProperties(properties) => {
                properties.iter().filter(|&&each| !self.data(each)).nth(1).is_none()
            }
            Axiom::DataDomain(property, class) => self.data(*property) || self.is_full(class),
            Axiom::HasKey(class, roles, properties) => {
                self.is_empty(class)
                    || roles.iter().any(|&role| self.role(role))
                    || properties.iter().any(|&each| self.data(each))
            }

            Axiom::ClassAssertion(class, _) => self.is_full(class),
            Axiom::Rule(rule) => rule.body.iter().any(|atom| match atom {
                Atom::Class(class, _) => self.is_empty(class),
                Atom::Property(role, ..) => self.role(*role),
                Atom::Data(property, ..) => self.data(*property),
                _ => false,
            }),
            Axiom::DatatypeDefinition(..)
            | Axiom::PropertyAssertion(..)
            | Axiom::DataAssertion(..)
            | Axiom::SameIndividual(_)
            | Axiom::DifferentIndividuals(_) => false,
        }
    }
}
