//! The hierarchies of object and data properties.

use super::session::SOMETHING;
use super::taxonomy::{Above, Numbered};
use super::{Assumption, Reasoner, Session, Subject, Taxonomy};
use crate::dl::{Concept, DataProperty, ObjectProperty, Role};
use crate::limits::{Limits, Stop};

impl Reasoner {
    pub fn classify_object_properties(&self, limits: &Limits) -> Result<Taxonomy<ObjectProperty>, Stop> {
        self.classify_roles(self.names.object_properties().map(Role::object).collect(), limits)
    }

    pub fn classify_data_properties(&self, limits: &Limits) -> Result<Taxonomy<DataProperty>, Stop> {
        self.classify_roles(self.names.data_properties().map(Role::data).collect(), limits)
    }

    fn classify_roles<T: Numbered>(&self, roles: Vec<Role>, limits: &Limits) -> Result<Taxonomy<T>, Stop> {
        limits.begin("classifying properties", roles.len() as u64);
        let above = self.in_sessions(roles.clone(), limits, |session, role| session.super_roles(role, &roles))?;
        Taxonomy::new(&above, self.options().threads, limits)
    }
}

impl Session<'_> {
    /// r ⊑ s just when ∃r.M ⊑ ∃s.M, for a set M that nothing else mentions.
    fn super_roles(&mut self, role: Role, all: &[Role]) -> Result<Above, Stop> {
        let marker = if role.is_data() { self.value_probe(0) } else { self.probe() };
        let assumptions = if role.is_data() {
            vec![Assumption::Member(SOMETHING, self.concepts_mut().some(role, marker))]
        } else {
            vec![Assumption::Edge(SOMETHING, role, Subject::Fresh(1)), Assumption::Member(Subject::Fresh(1), marker)]
        };
        let roles = self.reasoner.rules.program.roles();
        let (mut above, others): (Vec<_>, Vec<_>) =
            (2..all.len() as u32).partition(|&number| roles.is_sub(role, all[number as usize]));
        let candidates: Vec<Concept> =
            others.iter().map(|&number| self.concepts_mut().some(all[number as usize], marker)).collect();
        let Some(proved) = self.consequences(&assumptions, SOMETHING, &candidates)? else {
            return Ok(Above::Everything);
        };
        above.extend(
            others.into_iter().zip(candidates).filter(|(_, candidate)| proved.contains(candidate)).map(|found| found.0),
        );
        Ok(Above::All(above.into()))
    }
}
