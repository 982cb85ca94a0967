//! Recognises an axiom that was read before, with its operands in any order.

use std::borrow::Cow;

use hashbrown::HashTable;

use crate::dl::{Axiom, DataRange, Expr, ShortHash};

/// The hash and the position of each axiom kept.
#[derive(Default)]
pub(super) struct Seen(HashTable<(ShortHash, u32)>);

impl Seen {
    /// Whether `axiom` is not among `kept`. If so, the caller appends it.
    pub fn is_new(&mut self, axiom: &Axiom, kept: &[Axiom]) -> bool {
        let sorted = canonical(axiom);
        let hash = ShortHash::of(&*sorted);
        let same = |&(other, at): &(ShortHash, u32)| other == hash && canonical(&kept[at as usize]) == sorted;
        let is_new = self.0.find(hash.widen(), same).is_none();
        if is_new {
            self.0.insert_unique(hash.widen(), (hash, kept.len() as u32), |&(hash, _)| hash.widen());
        }
        is_new
    }
}

/// The axiom with every set of operands sorted.
pub(super) fn canonical(axiom: &Axiom) -> Cow<'_, Axiom> {
    let is_plain = |class: &Expr| match class {
        Expr::Some(_, filler) => matches!(**filler, Expr::Class(_)),
        _ => matches!(class, Expr::Class(_)),
    };
    match axiom {
        Axiom::SubClassOf(sub, sup) if is_plain(sub) && is_plain(sup) => return Cow::Borrowed(axiom),
        Axiom::ClassAssertion(class, _) if is_plain(class) => return Cow::Borrowed(axiom),
        Axiom::PropertyAssertion(..) | Axiom::DataAssertion(..) => return Cow::Borrowed(axiom),
        _ => {}
    }
    let mut axiom = axiom.clone();
    match &mut axiom {
        Axiom::SubClassOf(sub, sup) => [sub, sup].into_iter().for_each(sort_class),
        Axiom::EquivalentClasses(classes) | Axiom::DisjointClasses(classes) | Axiom::DisjointUnion(_, classes) => {
            classes.iter_mut().for_each(sort_class);
            classes.sort_unstable();
        }
        Axiom::EquivalentProperties(roles) | Axiom::DisjointProperties(roles) => roles.sort_unstable(),
        Axiom::InverseProperties(first, second) => (*first, *second) = ((*first).min(*second), (*first).max(*second)),
        Axiom::Domain(_, class)
        | Axiom::Range(_, class)
        | Axiom::DataDomain(_, class)
        | Axiom::ClassAssertion(class, _) => sort_class(class),
        Axiom::EquivalentDataProperties(properties) | Axiom::DisjointDataProperties(properties) => {
            properties.sort_unstable();
        }
        Axiom::DataRange(_, range) | Axiom::DatatypeDefinition(_, range) => sort_range(range),
        Axiom::HasKey(class, roles, properties) => {
            sort_class(class);
            roles.sort_unstable();
            properties.sort_unstable();
        }
        Axiom::SameIndividual(members) | Axiom::DifferentIndividuals(members) => members.sort_unstable(),
        _ => {}
    }
    Cow::Owned(axiom)
}

fn sort_class(class: &mut Expr) {
    match class {
        Expr::And(parts) | Expr::Or(parts) => {
            parts.iter_mut().for_each(sort_class);
            parts.sort_unstable();
        }
        Expr::OneOf(members) => members.sort_unstable(),
        Expr::Not(inner) | Expr::Some(_, inner) | Expr::All(_, inner) | Expr::Count(.., inner) => sort_class(inner),
        Expr::DataSome(_, range) | Expr::DataAll(_, range) | Expr::DataCount(.., range) => sort_range(range),
        _ => {}
    }
}

fn sort_range(range: &mut DataRange) {
    match range {
        DataRange::And(parts) | DataRange::Or(parts) => {
            parts.iter_mut().for_each(sort_range);
            parts.sort_unstable();
        }
        DataRange::OneOf(values) => values.sort_unstable(),
        DataRange::Restriction(_, facets) => facets.sort_unstable(),
        DataRange::Not(inner) => sort_range(inner),
        DataRange::Datatype(_) => {}
    }
}
