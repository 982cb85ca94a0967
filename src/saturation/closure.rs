//! Closing one context's label under the rules.

use super::{Context, ContextId, Directory, Link, NONE, PortId};
use crate::dl::{Concept, Role};
use crate::limits::{Limits, Stop};
use crate::rules::{Kind, Program};

/// One thread's scratch space, and its news for the end of the round.
pub struct Worker<'a> {
    pub program: &'a Program,
    /// A concept is in the label at hand if its stamp is the current one.
    stamps: Vec<u32>,
    stamp: u32,
    /// A port, a new user of it, and how much the port had to say when the user looked.
    pub subscriptions: Vec<(PortId, ContextId, usize)>,
    pub exports: Vec<(PortId, Concept)>,
    pub added_roles: Vec<(PortId, Role)>,
    pub waiting: Vec<ContextId>,
}

impl<'a> Worker<'a> {
    pub fn new(program: &'a Program) -> Self {
        Self {
            program,
            stamps: vec![0; program.shared_count()],
            stamp: 0,
            subscriptions: Vec::new(),
            exports: Vec::new(),
            added_roles: Vec::new(),
            waiting: Vec::new(),
        }
    }

    #[inline]
    pub fn has(&self, concept: Concept) -> bool {
        self.stamps[concept.index()] == self.stamp
    }

    #[inline]
    pub(super) fn add(&mut self, context: &mut Context, concept: Concept) {
        if std::mem::replace(&mut self.stamps[concept.index()], self.stamp) != self.stamp {
            context.unsatisfiable |= self.has(!concept);
            context.label.push(concept);
        }
    }

    pub(super) fn add_all(&mut self, context: &mut Context, concepts: &[Concept]) {
        concepts.iter().for_each(|&concept| self.add(context, concept));
    }

    pub(super) fn saturate(
        &mut self,
        directory: &Directory,
        id: ContextId,
        context: &mut Context,
        limits: &Limits,
    ) -> Result<(), Stop> {
        self.stamp = self.stamp.checked_add(1).unwrap_or_else(|| {
            self.stamps.fill(0);
            1
        });
        if self.stamp % 256 == 0 {
            limits.check()?;
        }
        context.label.iter().for_each(|concept| self.stamps[concept.index()] = self.stamp);
        let mut closed = context.label.len();
        if closed == 0 {
            self.add(context, Concept::TOP);
            self.add_all(context, &directory.cores[id as usize]);
            self.add_all(context, self.program.universal());
        }
        let mut shaped_at = context.expressive.as_ref().is_some_and(|parts| parts.wanted.is_empty()).then_some(closed);
        while !context.unsatisfiable {
            self.close(directory, id, context, closed);
            closed = context.label.len();
            if self.read_ports(directory, context) {
                shaped_at = None;
            }
            if context.label.len() == closed && context.expressive.is_some() {
                self.apply_disjunctions_and_loops(context);
                if context.label.len() == closed && shaped_at.replace(closed) != Some(closed) {
                    self.shape_links(directory, id, context);
                    continue;
                }
            }
            if context.label.len() == closed {
                break;
            }
        }
        self.export(directory, context);
        Ok(())
    }

    /// Applies the rules to the label from position `next` on.
    fn close(&mut self, directory: &Directory, id: ContextId, context: &mut Context, mut next: usize) {
        let program = self.program;
        while let Some(&concept) = context.label.get(next) {
            next += 1;
            self.add_all(context, program.implied(concept));
            self.apply_joins(context, concept);
            let is_expressive = match program.kind(concept) {
                Kind::Plain | Kind::Absent | Kind::All { .. } | Kind::Path { .. } => false,
                Kind::AtLeast { role, .. } if directory.own_port[concept.index()] != NONE => {
                    self.add_all(context, program.domain(role));
                    if !directory.is_shaped[role.index()] {
                        let link = self.subscribe(directory, id, directory.own_port[concept.index()]);
                        context.links.push(link);
                    }
                    context.unsatisfiable |= program.roles().are_disjoint(role, role);
                    directory.is_shaped[role.index()]
                }
                Kind::Data { role, demands } => {
                    self.add_all(context, if demands { program.domain(role) } else { &[] });
                    true
                }
                Kind::Or | Kind::AtMost { .. } | Kind::Loop(_) | Kind::NoLoop(_) => true,
                Kind::AtLeast { .. } | Kind::AllPaths { .. } | Kind::Nominal(_) | Kind::Succ => {
                    context.incomplete = true;
                    false
                }
            };
            if is_expressive {
                context.expressive.get_or_insert_default().concepts.push(concept);
            }
        }
    }

    #[inline]
    fn apply_joins(&mut self, context: &mut Context, concept: Concept) {
        let joins = self.program.joins(concept);
        if joins.len() <= 16 * context.label.len() {
            for &(other, result) in joins {
                if self.has(other) {
                    self.add(context, result);
                }
            }
            return;
        }
        for position in 0..context.label.len() {
            let other = context.label[position];
            if !self.program.joins(other).is_empty() {
                let first = joins.partition_point(|join| join.0 < other);
                joins[first..].iter().take_while(|join| join.0 == other).for_each(|join| self.add(context, join.1));
            }
        }
    }

    pub(super) fn subscribe(&mut self, directory: &Directory, user: ContextId, port: PortId) -> Link {
        let known = &directory.ports[port as usize];
        self.subscriptions.push((port, user, known.exports.len() + known.added_roles.len()));
        Link { port, seen: 0 }
    }

    /// Takes in what the successors export. Returns whether an edge has gained a role.
    fn read_ports(&mut self, directory: &Directory, context: &mut Context) -> bool {
        let before = context.label.len();
        let (mut links, mut expressive) = (std::mem::take(&mut context.links), context.expressive.take());
        let shaped = expressive.iter_mut().flat_map(|parts| &mut parts.links).map(|shaped| &mut shaped.link);
        for link in links.iter_mut().chain(shaped) {
            let exports = &directory.ports[link.port as usize].exports;
            self.add_all(context, &exports[link.seen as usize..]);
            link.seen = exports.len() as u32;
        }
        let mut has_new_role = false;
        if let Some(parts) = &mut expressive {
            for shaped in &parts.links {
                for &role in &directory.ports[shaped.link.port as usize].added_roles {
                    self.add_all(context, self.program.domain(role));
                    if !parts.added_roles.contains(&(shaped.demands[0], role)) {
                        parts.added_roles.push((shaped.demands[0], role));
                        has_new_role = true;
                    }
                }
            }
        }
        (context.links, context.expressive) = (links, expressive);
        context.gained.extend_from_slice(&context.label[before..]);
        has_new_role
    }

    fn apply_disjunctions_and_loops(&mut self, context: &mut Context) {
        let (program, Some(parts)) = (self.program, context.expressive.take()) else { return };
        for &concept in &parts.concepts {
            match program.kind(concept) {
                Kind::Or => {
                    let mut open = program.concepts.disjuncts(&concept).iter().filter(|&&option| !self.has(!option));
                    if let (only, None) = (open.next(), open.next()) {
                        self.add(context, only.copied().unwrap_or(Concept::BOTTOM));
                    }
                }
                Kind::Loop(role) => {
                    program.loops(role).for_each(|satisfied| self.add(context, satisfied));
                    for edge in [role, role.inverse()] {
                        self.add_all(context, program.domain(edge));
                        for position in 0..context.label.len() {
                            program.across(context.label[position], edge, |sent| self.add(context, sent));
                        }
                    }
                }
                _ => {}
            }
        }
        context.expressive = Some(parts);
    }

    /// Tells each port into the context what its predecessors must be in.
    fn export(&mut self, directory: &Directory, context: &mut Context) {
        if context.unsatisfiable {
            context.gained = vec![Concept::BOTTOM];
            for outlet in context.outlets.iter_mut().filter(|outlet| outlet.seen != NONE) {
                self.exports.push((outlet.port, Concept::BOTTOM));
                outlet.seen = NONE;
            }
            return;
        }
        for outlet in &mut context.outlets {
            for role in &directory.ports[outlet.port as usize].roles {
                for &concept in &context.label[outlet.seen as usize..] {
                    self.program.across(concept, role.inverse(), |sent| self.exports.push((outlet.port, sent)));
                }
            }
            outlet.seen = context.label.len() as u32;
        }
        self.merge_with_predecessors(directory, context);
    }
}
