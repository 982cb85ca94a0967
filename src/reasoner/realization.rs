//! The types and property values of individuals. The first model gives the candidates, and proves most of them.

use rustc_hash::FxHashMap;

use super::{Assumption, GroupId, Reasoner, Session, Subject};
use crate::datatypes::{Value, value_of};
use crate::dl::{Concept, DataProperty, DataRange, Individual, Literal, ObjectProperty, Role, Shape};
use crate::limits::{Limits, Stop};
use crate::rules::{Kind, Portion};
use crate::tableau::FirstModel;

/// The direct types of the named individuals, and which of them are the same.
pub struct Realization {
    /// In the order of the ids.
    pub types: Vec<(Individual, Vec<GroupId>)>,
    pub same: Vec<Vec<Individual>>,
}

/// Every entailed property assertion between named individuals and literals of the ontology.
#[derive(Default)]
pub struct PropertyValues {
    pub objects: Vec<(Individual, ObjectProperty, Individual)>,
    pub data: Vec<(Individual, DataProperty, Literal)>,
}

impl Reasoner {
    pub fn realize(&self, limits: &Limits) -> Result<&Realization, Stop> {
        self.realization.get_or_try(|| {
            let taxonomy = self.classify(limits)?;
            let Some(model) = self.first_model(limits)? else {
                return Ok(Realization { types: Vec::new(), same: Vec::new() });
            };
            let mut found: Vec<_> =
                self.named_individuals().map(|individual| (individual, self.read_model(model, individual))).collect();
            let undecided: Vec<_> =
                found.iter_mut().filter(|(_, read)| read.as_ref().is_none_or(|read| !read.1.is_empty())).collect();
            limits.begin("realising", undecided.len() as u64);
            tracing::debug!(undecided = undecided.len(), "read the first model");
            self.in_sessions(undecided, limits, |session, (individual, read)| {
                let subject = Subject::Individual(*individual);
                let (proved, open) = match read {
                    Some(read) => read,
                    None => read.insert((Vec::new(), session.possible_for_unmentioned(*individual)?)),
                };
                proved.extend(session.consequences(&[], subject, open)?.unwrap_or_default());
                Ok(())
            })?;
            let concepts = &self.rules.program.concepts;
            let mut realization = Realization { types: Vec::new(), same: Vec::new() };
            for (individual, read) in found {
                let proved = read.map_or(Vec::new(), |read| read.0);
                realization
                    .types
                    .push((individual, taxonomy.lowest(proved.iter().filter_map(|&each| concepts.class_of(each)))));
                let mut same: Vec<_> =
                    proved.iter().filter_map(|&each| self.name_in(each)).chain([individual]).collect();
                same.sort_unstable();
                same.dedup();
                realization.same.extend((same.len() > 1 && same[0] == individual).then_some(same));
            }
            Ok(realization)
        })
    }

    /// The named individual of one of the ontology's nominals.
    fn name_in(&self, concept: Concept) -> Option<Individual> {
        let concepts = &self.rules.program.concepts;
        match *concepts.shape(Some(concept).filter(|concept| concept.index() < concepts.count())?) {
            Shape::Nominal(individual) if self.is_named(individual) => Some(individual),
            _ => None,
        }
    }

    fn is_named(&self, individual: Individual) -> bool {
        individual.index() < self.names.individuals().len() && !self.names.is_anonymous(individual)
    }

    /// The classes and nominals that the model proves of an individual, and those that it leaves possible.
    fn read_model(&self, model: &FirstModel, individual: Individual) -> Option<(Vec<Concept>, Vec<Concept>)> {
        let mut label: Vec<_> = model.label(&self.rules, individual)?.collect();
        label.sort_unstable();
        let mut possible = self.possible_classes(&model.program().concepts, label.iter().map(|fact| fact.0));
        possible.extend(
            label.iter().map(|fact| fact.0).filter(|&each| self.name_in(each).is_some_and(|other| other != individual)),
        );
        possible.retain(|&each| label.binary_search_by_key(&!each, |fact| fact.0).is_err());
        Some(possible.into_iter().partition(|&each| label.binary_search(&(each, true)).is_ok()))
    }

    pub fn property_values(&self, limits: &Limits) -> Result<PropertyValues, Stop> {
        let Some(model) = self.first_model(limits)? else { return Ok(PropertyValues::default()) };
        let mut literals = FxHashMap::default();
        for literal in self.names.literals() {
            if let Ok(value) = value_of(&self.names, literal) {
                literals.entry(value).or_insert(literal);
            }
        }
        let individuals: Vec<_> = self.named_individuals().collect();
        limits.begin("finding property values", individuals.len() as u64);
        let found = self.in_sessions(individuals, limits, |session, individual| {
            Ok((session.object_values(model, individual)?, session.data_values(individual, &literals)?))
        })?;
        let (objects, data): (Vec<_>, Vec<_>) = found.into_iter().unzip();
        Ok(PropertyValues { objects: objects.concat(), data: data.concat() })
    }
}

impl Session<'_> {
    fn possible_for_unmentioned(&mut self, individual: Individual) -> Result<Vec<Concept>, Stop> {
        let subject = Subject::Individual(individual);
        self.solve(&[Assumption::Member(subject, Concept::TOP)])?;
        Ok(self.reasoner.possible_classes(self.concepts(), self.model().label(subject)))
    }

    /// A value b of r at a is entailed just when a : ∀r.M entails b : M, for a class M that nothing else mentions.
    fn object_values(
        &mut self,
        model: &FirstModel,
        individual: Individual,
    ) -> Result<Vec<(Individual, ObjectProperty, Individual)>, Stop> {
        let (reasoner, subject) = (self.reasoner, Subject::Individual(individual));
        let roles = reasoner.rules.program.roles();
        let edges = model
            .label(&reasoner.rules, individual)
            .map(|_| model.roles_from(&reasoner.rules, individual).collect::<Vec<_>>());
        let may_have =
            |role: Role| edges.as_ref().is_none_or(|edges| edges.iter().any(|&edge| roles.can_start(edge, role)));
        let marker = self.probe();
        let mut found = Vec::new();
        for property in reasoner.names.object_properties().skip(2).filter(|&property| may_have(Role::object(property)))
        {
            let marks = Assumption::Member(subject, self.concepts_mut().all(Role::object(property), marker));
            self.solve(&[marks])?;
            let mut values: Vec<_> =
                self.model().individuals_given(marker).into_iter().filter(|&value| reasoner.is_named(value)).collect();
            values.sort_unstable();
            values.dedup();
            let proved: Vec<_> =
                values.iter().map(|&value| self.model().is_proved(Subject::Individual(value), marker)).collect();
            for (value, proved) in values.into_iter().zip(proved) {
                if proved || !self.has_model(&[marks, Assumption::Member(Subject::Individual(value), !marker)])? {
                    found.push((individual, property, value));
                }
            }
        }
        Ok(found)
    }

    fn data_values(
        &mut self,
        individual: Individual,
        literals: &FxHashMap<Value, Literal>,
    ) -> Result<Vec<(Individual, DataProperty, Literal)>, Stop> {
        let subject = Subject::Individual(individual);
        self.solve(&[Assumption::Member(subject, Concept::TOP)])?;
        let program = &self.tableau.program;
        let mut restrictions: Vec<_> =
            self.model().label(subject).filter(|&each| matches!(program.kind(each), Kind::Data { .. })).collect();
        restrictions.sort_unstable();
        restrictions.dedup();
        let mut portions = Vec::new();
        program.check_data(restrictions.iter().copied(), Some(&mut portions), &self.limits)?;
        let stated = |filler: Concept| match program.concepts.raise_range(filler) {
            Some(DataRange::OneOf(members)) if members.len() == 1 => Some(members[0]),
            _ => None,
        };
        // Of several literals for one value, the individual's own is the one to show.
        let own: Vec<_> = (restrictions.iter())
            .filter_map(
                |&each| if let Shape::Some(_, filler) = *program.concepts.shape(each) { stated(filler) } else { None },
            )
            .filter_map(|literal| Some((literals.get(&value_of(&self.names, literal).ok()?).copied()?, literal)))
            .collect();
        let mut candidates = Vec::new();
        for portion in &portions {
            let known = literals_in(portion, literals)
                .into_iter()
                .map(|found| own.iter().find(|pair| pair.0 == found).map_or(found, |pair| pair.1));
            for literal in known.chain(portion.tokens.iter().filter_map(|&token| stated(token))) {
                let roles = portion
                    .roles
                    .iter()
                    .flat_map(|&role| program.roles().supers(role))
                    .filter(|&&role| role != Role::TOP_DATA);
                candidates.extend(roles.map(|role| (role.data_property(), literal)));
            }
        }
        candidates.sort_unstable();
        candidates.dedup();
        let mut found = Vec::new();
        for (property, literal) in candidates {
            let has = self.concepts_mut().data_value(Role::data(property), literal);
            if !self.has_model(&[Assumption::Member(subject, !has)])? {
                found.push((individual, property, literal));
            }
        }
        Ok(found)
    }
}

/// The literals that a portion's values may be.
fn literals_in(portion: &Portion, literals: &FxHashMap<Value, Literal>) -> Vec<Literal> {
    let end = portion.skip.saturating_add(portion.count);
    if end > literals.len() as u64 {
        return literals
            .iter()
            .filter(|(value, _)| portion.values.contains(value))
            .map(|(_, &literal)| literal)
            .collect();
    }
    portion
        .values
        .members(end as usize)
        .iter()
        .skip(portion.skip as usize)
        .filter_map(|value| literals.get(value).copied())
        .collect()
}
