//! The class hierarchy: from the saturation where that is complete, and from models elsewhere.

use std::sync::OnceLock;

use rustc_hash::FxHashSet;

use super::session::SOMETHING;
use super::taxonomy::Above;
use super::{Assumption, GroupId, Reasoner, Session, Taxonomy};
use crate::dl::{Class, Concept, Concepts, Expr, Shape};
use crate::limits::{Limits, Stop};
use crate::parallel;
use crate::saturation::Saturation;

/// Where a class expression stands in the taxonomy.
pub struct Placement {
    pub equivalent: Option<GroupId>,
    pub parents: Vec<GroupId>,
    pub children: Vec<GroupId>,
}

pub(super) fn class_of(concepts: &Concepts, concept: Concept) -> Option<Class> {
    if let Shape::Class(class) = *concepts.shape(concept) { Some(class) } else { None }
}

/// What saturation leaves of a class's subsumers.
struct Undecided {
    class: Class,
    concept: Concept,
    known: Vec<Concept>,
    /// The lazily unfolded classes whose triggers it has.
    doubtful: Vec<Concept>,
}

/// For each concept, what classification needs to know of it.
struct Lookup {
    /// 0 where the concept is no class name.
    classes: Vec<u32>,
    is_trigger: Vec<bool>,
}

impl Reasoner {
    pub fn classify(&self, limits: &Limits) -> Result<&Taxonomy<Class>, Stop> {
        self.taxonomy.get_or_try(|| {
            let concepts = &self.rules.program.concepts;
            let mut own = vec![None; self.names.classes().len()];
            own[Class::THING.index()] = Some(Concept::TOP);
            let mut lookup = Lookup { classes: vec![0; concepts.count()], is_trigger: vec![false; concepts.count()] };
            for concept in (0..concepts.count() as u32).map(Concept) {
                if let Some(class) = class_of(concepts, concept) {
                    (own[class.index()], lookup.classes[concept.index()]) = (Some(concept), class.0);
                }
            }
            self.rules.unfolded.iter().for_each(|each| lookup.is_trigger[each.trigger.index()] = true);

            let saturation = self.saturation(limits)?.as_deref();
            let mentioned: Vec<_> =
                (0..).map(Class).zip(&own).filter_map(|(class, concept)| Some((class, (*concept)?))).collect();
            let threads = self.options().threads;
            let read =
                |(): &mut (), (class, concept)| Ok((class, self.read_saturation(saturation, &lookup, class, concept)));
            let mut above = vec![Above::Everything; own.len()];
            let mut undecided = Vec::new();
            for (class, found) in
                parallel::try_map(&mut vec![(); parallel::thread_count(threads)], mentioned, 2048, read)?
            {
                match found {
                    Ok(found) => above[class.index()] = found,
                    Err(open) => undecided.push(*open),
                }
            }
            tracing::debug!(classes = own.len(), undecided = undecided.len(), "read the saturation");
            for (class, found) in self.subsumers_from_models(undecided, &lookup, limits)? {
                above[class.index()] = found;
            }
            // A class that no axiom mentions is strictly below owl:Thing, and nothing is below it.
            (2..own.len())
                .filter(|&class| own[class].is_none())
                .for_each(|class| above[class] = Above::Parent(Class::THING.0));
            let taxonomy = Taxonomy::new(&above, threads, limits)?;
            tracing::debug!("classified");
            Ok(taxonomy)
        })
    }

    fn read_saturation(
        &self,
        saturation: Option<&Saturation>,
        lookup: &Lookup,
        class: Class,
        concept: Concept,
    ) -> Result<Above, Box<Undecided>> {
        let Some(found) = saturation.and_then(|saturation| saturation.consequences(concept)) else {
            return Err(Box::new(Undecided { class, concept, known: Vec::new(), doubtful: Vec::new() }));
        };
        if found.unsatisfiable {
            return Ok(Above::Everything);
        }
        let label = || found.label.iter().copied();
        let triggered =
            label().filter(|each| lookup.is_trigger[each.index()]).flat_map(|trigger| self.rules.unfolded_by(trigger));
        let doubtful: Vec<_> = triggered.filter(|&other| !found.label.contains(&other)).collect();
        if found.complete && doubtful.iter().all(|&other| found.label.contains(&!other)) {
            return Ok(Above::All(
                label().map(|each| lookup.classes[each.index()]).filter(|&number| number != 0).collect(),
            ));
        }
        let known = label().filter(|each| lookup.classes[each.index()] != 0).collect();
        Err(Box::new(Undecided { class, concept, known, doubtful }))
    }

    /// General classes go first, so that what is found of them is known for the classes below.
    fn subsumers_from_models(
        &self,
        mut undecided: Vec<Undecided>,
        lookup: &Lookup,
        limits: &Limits,
    ) -> Result<Vec<(Class, Above)>, Stop> {
        limits.begin("classifying", undecided.len() as u64);
        undecided.sort_by_key(|open| open.known.len());
        let beyond_saturation =
            vec![OnceLock::<Vec<Concept>>::new(); if undecided.is_empty() { 0 } else { self.names.classes().len() }];
        self.in_sessions(undecided, limits, |session, Undecided { class, concept, known, mut doubtful }| {
            let inherited =
                known.iter().filter_map(|each| beyond_saturation[lookup.classes[each.index()] as usize].get());
            let mut given: Vec<_> = inherited.flatten().copied().collect();
            given.sort_unstable();
            given.dedup();
            doubtful.retain(|each| !given.contains(each));
            let assumptions: Vec<_> =
                [concept].into_iter().chain(given).map(|each| Assumption::Member(SOMETHING, each)).collect();
            let Some(mut subsumers) = session.types(&assumptions, SOMETHING, &doubtful)? else {
                beyond_saturation[class.index()].get_or_init(|| vec![Concept::BOTTOM]);
                return Ok((class, Above::Everything));
            };
            subsumers.retain(|each| !known.contains(each));
            let all = subsumers.iter().chain(&known).map(|each| lookup.classes[each.index()]).collect();
            beyond_saturation[class.index()].get_or_init(|| subsumers);
            Ok((class, Above::All(all)))
        })
    }
}

impl Session<'_> {
    pub fn place(&mut self, class: &Expr) -> Result<Placement, Stop> {
        let (concept, taxonomy) = (self.concept(class)?, self.reasoner.classify(&self.limits)?);
        let Some(subsumers) = self.types(&[Assumption::Member(SOMETHING, concept)], SOMETHING, &[])? else {
            let leaves =
                taxonomy.groups().filter(|&group| group != GroupId::BOTTOM && taxonomy.children(group).is_empty());
            return Ok(Placement {
                equivalent: Some(GroupId::BOTTOM),
                parents: leaves.collect(),
                children: Vec::new(),
            });
        };
        let parents = taxonomy.lowest(subsumers.iter().filter_map(|&each| class_of(self.concepts(), each)));
        let mut is_below = |group: GroupId| {
            let member = self.concepts_mut().class(taxonomy.members(group)[0]);
            Ok(!self.are_compatible(&[member, !concept])?)
        };
        if let [only] = parents[..]
            && is_below(only)?
        {
            let (parents, children) = (taxonomy.parents(only).to_vec(), taxonomy.children(only).to_vec());
            return Ok(Placement { equivalent: Some(only), parents, children });
        }
        // A subclass of the expression is below all its parents.
        let mut candidates = taxonomy.descendants(&parents[..1]);
        for parent in &parents[1..] {
            let below = taxonomy.descendants(&[*parent]);
            candidates.retain(|group| below.binary_search(group).is_ok());
        }
        let (mut found, mut covered) = (Vec::new(), FxHashSet::default());
        for group in candidates {
            if !covered.contains(&group) && is_below(group)? {
                found.push(group);
                covered.extend(taxonomy.descendants(&[group]));
            }
        }
        found.retain(|group| !covered.contains(group));
        Ok(Placement { equivalent: None, parents, children: found })
    }
}
