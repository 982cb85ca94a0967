//! What the tableau and classification read from a finished saturation.

use super::{Context, ContextId, Core, EdgeRoles, PortId, Saturation, Verdicts};
use crate::dl::Concept;
use crate::rules::{Kind, Program};

/// What saturation knows of a class.
pub struct Consequences<'a> {
    pub label: &'a [Concept],
    pub unsatisfiable: bool,
    /// The label is that of an element of some model, provided that the ontology has one.
    pub complete: bool,
}

impl Saturation<'_> {
    fn own_context(&self, concept: Concept) -> Option<&Context> {
        Some(&self.contexts[self.directory.context_of(concept)? as usize])
    }

    /// For ⊤, and each class that an axiom mentions and that has no [`crate::rules::Rules::sole_parent`].
    pub fn consequences(&self, class: Concept, verdicts: &Verdicts) -> Option<Consequences<'_>> {
        let id = self.directory.context_of(class)?;
        let context = &self.contexts[id as usize];
        Some(Consequences {
            label: &context.label,
            unsatisfiable: context.unsatisfiable,
            complete: verdicts.is_complete(id),
        })
    }

    /// What a member of a class would otherwise only learn from its successors.
    pub fn gained_by_member(&self, class: Concept) -> &[Concept] {
        self.own_context(class).map_or(&[], |context| &context.gained)
    }

    /// The same, for a successor made for a restriction with this filler.
    pub fn gained_by_successor(&self, restriction: Concept, filler: Concept) -> &[Concept] {
        self.successor_context(restriction, filler).map_or(&[], |id| &self.contexts[id as usize].gained)
    }

    /// How many elements of a whole model can be such a successor, if that is bounded.
    pub fn most_successors_anywhere(&self, restriction: Concept, filler: Concept) -> Option<u64> {
        self.census.most_members(self.successor_context(restriction, filler)?)
    }

    pub fn is_unsatisfiable(&self, concept: Concept) -> bool {
        self.own_context(concept).is_some_and(|context| context.unsatisfiable)
    }

    fn successor_context(&self, restriction: Concept, filler: Concept) -> Option<ContextId> {
        let own = self.directory.port_of(restriction).map(|port| self.directory.ports[port as usize].context);
        own.or_else(|| self.directory.context_of(filler))
    }

    /// Whether a complete context can stand in for a successor that must have the `wanted` concepts. The first
    /// `forwarded` of those come from universal restrictions.
    pub fn has_witness(
        &self,
        program: &Program,
        restriction: Concept,
        roles: &EdgeRoles,
        wanted: &[Concept],
        forwarded: usize,
        parent_has: impl Fn(&[Concept]) -> bool,
    ) -> bool {
        let fits = |id: PortId| {
            let port = &self.directory.ports[id as usize];
            let label = || {
                let mut label: Box<[_]> = self.contexts[port.context as usize].label[..].into();
                label.sort_unstable();
                label
            };
            let has = |concept| self.sorted[port.context as usize].get_or_init(label).binary_search(&concept).is_ok();
            self.verdicts.is_witness(id)
                && port.roles == *roles
                && wanted.iter().all(|&need| program.holds(need, &has))
                && parent_has(&port.exports)
        };
        let Kind::AtLeast { filler, .. } = program.kind(restriction) else { return false };
        let with = |concepts: &[Concept]| {
            let concepts = concepts.iter().copied().chain([filler]).collect();
            self.directory.find_port(&Core::new(program, concepts, roles), roles).is_some_and(fits)
        };
        self.directory.port_of(restriction).is_some_and(fits)
            || with(&wanted[..forwarded])
            || wanted.len() > forwarded + 1 && with(wanted)
    }
}
