//! Orders a justification so that it reads as an argument, from the goal's subject to what is claimed of it.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::locality::Emptied;
use super::premises::is_assertion;
use crate::dl::{Axiom, Class, Entity};

/// Each next axiom applies to what the earlier ones brought up, the most recent thing first.
pub fn order(axioms: &[Axiom], goal: &Axiom, mut remaining: Vec<usize>) -> Vec<usize> {
    remaining.sort_unstable();
    let mut remaining: Vec<_> = remaining.into_iter().map(|at| (at, entities(&axioms[at]))).collect();
    let subject = subject(goal);
    let claimed: Vec<_> = entities(goal).into_iter().filter(|entity| !subject.contains(entity)).collect();
    let mut brought_up: FxHashMap<Entity, usize> = subject.into_iter().map(|entity| (entity, 0)).collect();
    let mut ordered = Vec::new();
    loop {
        let rank = |(position, mentioned): &(usize, Vec<Entity>)| {
            let axiom = &axioms[*position];
            let is_link = |entity: &&Entity| !is_assertion(axiom) || matches!(entity, Entity::Individual(_));
            let latest = mentioned.iter().filter(is_link).filter_map(|entity| brought_up.get(entity)).max().copied();
            let applies = !Emptied(|entity| !brought_up.contains_key(&entity)).is_local(axiom);
            let is_news = |entity: &Entity| !brought_up.contains_key(entity);
            let concludes = mentioned.iter().any(|entity| claimed.contains(entity) && is_news(entity))
                || matches!(axiom, Axiom::DisjointClasses(_) | Axiom::DifferentIndividuals(_));
            let opens = latest.is_none() && is_assertion(axiom);
            (applies && latest.is_some(), applies, opens, !concludes, latest, Reverse(*position))
        };
        let Some(next) = (0..remaining.len()).max_by_key(|&at| rank(&remaining[at])) else { return ordered };
        let (position, mentioned) = remaining.swap_remove(next);
        ordered.push(position);
        for entity in mentioned {
            brought_up.entry(entity).or_insert(ordered.len());
        }
    }
}

fn entities(axiom: &Axiom) -> Vec<Entity> {
    let mut found = Vec::new();
    axiom.for_each_entity(&mut |entity| found.push(entity));
    found.retain(|&entity| entity != Class::THING.into() && entity != Class::NOTHING.into());
    found
}

/// What the argument starts from.
fn subject(goal: &Axiom) -> Vec<Entity> {
    let mut found = Vec::new();
    match goal {
        Axiom::SubClassOf(sub, _) => sub.for_each_entity(&mut |entity| found.push(entity)),
        Axiom::SubPropertyChain(links, _) => found.extend(links.iter().map(|link| link.entity())),
        Axiom::ClassAssertion(_, subject)
        | Axiom::PropertyAssertion(_, subject, _)
        | Axiom::NegativePropertyAssertion(_, subject, _)
        | Axiom::DataAssertion(_, subject, _)
        | Axiom::NegativeDataAssertion(_, subject, _) => found.push((*subject).into()),
        Axiom::DisjointClasses(_) | Axiom::Rule(_) => found = entities(goal),
        _ => found.extend(entities(goal).first()),
    }
    found
}
