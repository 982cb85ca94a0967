//! Finding the contexts whose labels describe a model: unravelled along their links, they satisfy every concept.

use super::{Context, ContextId, Expressive, Saturation};
use crate::dl::{Concept, Role};
use crate::limits::{Limits, Stop};
use crate::rules::{Kind, Program};

impl Saturation {
    pub(super) fn mark_incomplete(&mut self, program: &Program, limits: &Limits) -> Result<(), Stop> {
        let mut in_label = vec![false; program.shared_count()];
        let mut spoilt = Vec::new();
        for id in 0..self.contexts.len() {
            let context = &self.contexts[id];
            let mut incomplete = context.incomplete || context.unsatisfiable;
            if let Some(parts) = context.expressive.as_ref().filter(|_| !incomplete) {
                limits.check()?;
                context.label.iter().for_each(|concept| in_label[concept.index()] = true);
                incomplete = !self.is_satisfied(program, parts, &|concept| in_label[concept.index()], limits)?;
                context.label.iter().for_each(|concept| in_label[concept.index()] = false);
            }
            let outlets = context.outlets.iter().map(|outlet| outlet.port);
            spoilt.extend(outlets.filter(|&port| incomplete || !self.allows_predecessor(program, context, port)));
            self.contexts[id].incomplete = incomplete;
        }
        while let Some(port) = spoilt.pop() {
            if std::mem::replace(&mut self.directory.ports[port as usize].incomplete, true) {
                continue;
            }
            for user in std::mem::take(&mut self.directory.ports[port as usize].users) {
                if !self.contexts[user as usize].incomplete && self.uses(user, port) {
                    self.contexts[user as usize].incomplete = true;
                    spoilt.extend(self.contexts[user as usize].outlets.iter().map(|outlet| outlet.port));
                }
            }
        }
        Ok(())
    }

    /// A context stays among the users of a port that it has since left for a better one.
    fn uses(&self, user: ContextId, port: u32) -> bool {
        let context = &self.contexts[user as usize];
        let shaped = context.expressive.iter().flat_map(|parts| &parts.links).map(|shaped| &shaped.link);
        context.links.iter().chain(shaped).any(|link| link.port == port)
    }

    fn is_satisfied(
        &self,
        program: &Program,
        parts: &Expressive,
        has: &impl Fn(Concept) -> bool,
        limits: &Limits,
    ) -> Result<bool, Stop> {
        let roles = program.roles();
        let loop_role =
            |&concept: &Concept| if let Kind::Loop(role) = program.kind(concept) { Some(role) } else { None };
        let loops: Vec<_> =
            parts.concepts.iter().filter_map(loop_role).flat_map(|role| [role, role.inverse()]).collect();
        let has_loop = |role: Role| loops.iter().any(|&edge| roles.is_sub(edge, role));
        let satisfied = |&concept: &Concept| match program.kind(concept) {
            Kind::Or => program.concepts.disjuncts(&concept).iter().any(|&option| program.holds(option, has)),
            Kind::AtMost { number, role, filler } => {
                !has_loop(role) && self.most_successors(program, parts, role, filler) <= u64::from(number)
            }
            Kind::NoLoop(role) => !has_loop(role),
            Kind::Loop(role) => !loops.iter().any(|&other| roles.are_disjoint(role, other)),
            _ => true,
        };
        Ok(parts.concepts.iter().all(satisfied)
            && program.check_data(self::data(program, parts), None, limits)?.is_none())
    }

    /// How many successors by a role may be in a filler. A number too large to be exact counts as too many.
    fn most_successors(&self, program: &Program, parts: &Expressive, role: Role, filler: Concept) -> u64 {
        let counted = parts.links.iter().filter(|shaped| {
            let port = &self.directory.ports[shaped.link.port as usize];
            let label = &self.contexts[port.context as usize].label;
            port.roles.iter().any(|&edge| program.roles().is_sub(edge, role))
                && !program.holds(!filler, &|each| label.contains(&each))
        });
        counted.map(|shaped| if shaped.copies == u32::MAX { 1 << 32 } else { u64::from(shaped.copies) }).sum()
    }

    /// Whether the context's bounds have room for the predecessor, or it can stand for the one successor allowed.
    fn allows_predecessor(&self, program: &Program, context: &Context, port: u32) -> bool {
        let (port, Some(parts)) = (&self.directory.ports[port as usize], &context.expressive) else { return true };
        let has_room = |&concept: &Concept| match program.kind(concept) {
            Kind::AtMost { number, role, filler }
                if port.roles.iter().any(|edge| program.roles().is_sub(edge.inverse(), role)) =>
            {
                (number, filler) == (1, Concept::TOP)
                    || self.most_successors(program, parts, role, filler) < u64::from(number)
            }
            _ => true,
        };
        port.added_roles.is_empty() && parts.concepts.iter().all(has_room)
    }
}

fn data(program: &Program, parts: &Expressive) -> impl Iterator<Item = Concept> {
    parts.concepts.iter().copied().filter(|&concept| matches!(program.kind(concept), Kind::Data { .. }))
}
