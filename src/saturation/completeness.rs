//! Finding the contexts whose labels describe a model: unravelled along their links, they satisfy every concept.

use super::closure::Worker;
use super::{Context, ContextId, Expressive, PortId, Saturation};
use crate::dl::{Concept, Individual, Role};
use crate::limits::{Limits, Stop};
use crate::parallel;
use crate::rules::{Kind, Program, Rules};

/// Which contexts and ports fall short of a model.
#[derive(Clone, Debug, Default)]
pub struct Verdicts {
    /// By the context's or the port's own concepts.
    flawed_contexts: Vec<bool>,
    flawed_ports: Vec<bool>,
    /// By those, or by anything that it leads to.
    incomplete_contexts: Vec<bool>,
    incomplete_ports: Vec<bool>,
}

impl Verdicts {
    pub(super) fn flawed_contexts(&self) -> impl Iterator<Item = ContextId> {
        (0..).zip(&self.flawed_contexts).filter(|found| *found.1).map(|found| found.0)
    }

    pub(super) fn is_complete(&self, context: ContextId) -> bool {
        !self.incomplete_contexts[context as usize]
    }

    pub(super) fn is_witness(&self, port: PortId) -> bool {
        !self.incomplete_ports[port as usize]
    }
}

/// A successor that is an individual, which must be in `core` and get by with a new predecessor in `exports`.
pub struct Meeting<'a> {
    pub individual: Individual,
    pub core: &'a [Concept],
    pub roles: &'a [Role],
    pub exports: &'a [Concept],
}

impl Saturation {
    pub(super) fn find_flaws(&self, rules: &Rules, limits: &Limits) -> Result<Verdicts, Stop> {
        let mut verdicts = Verdicts {
            flawed_contexts: self.contexts.iter().map(|context| context.beyond_reach).collect(),
            flawed_ports: vec![false; self.directory.ports.len()],
            ..Verdicts::default()
        };
        let examine = |worker: &mut Worker, (id, context, parts): (usize, &Context, &Expressive)| {
            let outlets = context.outlets.iter().map(|outlet| outlet.port);
            let ports: Vec<_> = outlets.filter(|&port| !self.allows_predecessor(worker.program, parts, port)).collect();
            worker.load(&context.label);
            Ok((id, !self.is_satisfied(worker, &context.label, parts, limits)?, ports))
        };
        let satisfiable = self.contexts.iter().enumerate().filter(|(_, context)| !context.unsatisfiable);
        let expressive: Vec<_> =
            satisfiable.filter_map(|(id, context)| Some((id, context, context.expressive.as_deref()?))).collect();
        let mut workers: Vec<_> =
            (0..parallel::thread_count(rules.options.threads)).map(|_| Worker::new(rules, None)).collect();
        for (id, flawed, ports) in parallel::try_map(&mut workers, expressive, 256, examine)? {
            verdicts.flawed_contexts[id] |= flawed;
            ports.into_iter().for_each(|port| verdicts.flawed_ports[port as usize] = true);
        }
        Ok(self.spread(verdicts, |_| false))
    }

    /// The verdicts, where an individual of some model of the ontology serves as a successor if `serves` says so.
    pub fn judge(&self, serves: impl Fn(Meeting) -> bool) -> Verdicts {
        let has_nominals = (0..self.contexts.len() as u32).any(|context| self.nominal(context).is_some());
        if has_nominals { self.spread(self.verdicts.clone(), serves) } else { self.verdicts.clone() }
    }

    fn nominal(&self, context: ContextId) -> Option<Individual> {
        self.contexts[context as usize].expressive.as_ref()?.nominal
    }

    fn spread(&self, mut verdicts: Verdicts, serves: impl Fn(Meeting) -> bool) -> Verdicts {
        let ports = &self.directory.ports;
        // One individual cannot be several successors.
        let wants_twins = |shaped: &super::ShapedLink| {
            shaped.copies > 1 && self.nominal(ports[shaped.link.port as usize].context).is_some()
        };
        let falls_short = |(context, &flawed): (&Context, &bool)| {
            let parts = context.expressive.as_ref();
            flawed
                || context.unsatisfiable
                || parts.is_some_and(|parts| parts.nominal.is_some() || parts.links.iter().any(wants_twins))
        };
        verdicts.incomplete_contexts = self.contexts.iter().zip(&verdicts.flawed_contexts).map(falls_short).collect();
        verdicts.incomplete_ports = vec![false; ports.len()];
        let is_spoilt = |&id: &PortId| {
            let (port, core) = (&ports[id as usize], &self.directory.cores[ports[id as usize].context as usize]);
            match self.nominal(port.context) {
                Some(individual) => !serves(Meeting { individual, core, roles: &port.roles, exports: &port.exports }),
                None => verdicts.flawed_ports[id as usize] || verdicts.incomplete_contexts[port.context as usize],
            }
        };
        let mut spoilt: Vec<_> = (0..ports.len() as u32).filter(is_spoilt).collect();
        while let Some(port) = spoilt.pop() {
            if std::mem::replace(&mut verdicts.incomplete_ports[port as usize], true) {
                continue;
            }
            for &user in &ports[port as usize].users {
                if !verdicts.incomplete_contexts[user as usize] && self.uses(user, port) {
                    verdicts.incomplete_contexts[user as usize] = true;
                    spoilt.extend(&self.directory.outlets[user as usize]);
                }
            }
        }
        verdicts
    }

    /// A context stays among the users of a port that it has since left for a better one.
    fn uses(&self, user: ContextId, port: PortId) -> bool {
        let context = &self.contexts[user as usize];
        let shaped = context.expressive.iter().flat_map(|parts| &parts.links).map(|shaped| &shaped.link);
        context.links.iter().chain(shaped).any(|link| link.port == port)
    }

    fn is_satisfied(
        &self,
        worker: &Worker,
        label: &[Concept],
        parts: &Expressive,
        limits: &Limits,
    ) -> Result<bool, Stop> {
        let program = worker.program;
        let roles = program.roles();
        let loop_role =
            |&concept: &Concept| if let Kind::Loop(role) = program.kind(concept) { Some(role) } else { None };
        let loops: Vec<_> =
            parts.concepts.iter().filter_map(loop_role).flat_map(|role| [role, role.inverse()]).collect();
        let has_loop = |role: Role| loops.iter().any(|&edge| roles.is_sub(edge, role));
        let satisfied = |&concept: &Concept| match program.kind(concept) {
            Kind::Or => worker.satisfies_disjunction(concept, label),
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
                && (self.nominal(port.context).is_some() || !program.holds(!filler, &|each| label.contains(&each)))
        });
        counted.map(|shaped| if shaped.copies == u32::MAX { 1 << 32 } else { u64::from(shaped.copies) }).sum()
    }

    /// Whether the context's bounds have room for the predecessor, or it can stand for the one successor allowed.
    fn allows_predecessor(&self, program: &Program, parts: &Expressive, port: PortId) -> bool {
        let port = &self.directory.ports[port as usize];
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
