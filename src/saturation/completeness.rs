//! Finding the contexts whose labels describe a model: unravelled along their links, they satisfy every concept.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::closure::Worker;
use super::{ContextId, Expressive, PortId, Saturation, ShapedLink};
use crate::dl::{Concept, Individual, Role};
use crate::limits::{Limits, Stop};
use crate::parallel;
use crate::rules::{Kind, Program};

/// What can be said of a context without following its links.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Standing {
    Sound,
    /// It does not satisfy one of its concepts.
    Flawed,
    /// It is unsatisfiable, is an individual, or wants an individual more than once.
    Unfit,
}

/// Which contexts and ports fall short of a model.
#[derive(Clone, Debug, Default)]
pub struct Verdicts {
    /// By the context's or the port's own concepts.
    standings: Vec<Standing>,
    flawed_ports: Vec<bool>,
    /// By context: the individual that it is.
    nominals: Vec<Option<Individual>>,
    /// By its own concepts, or by anything that it leads to.
    incomplete_contexts: Vec<bool>,
    incomplete_ports: Vec<bool>,
}

impl Verdicts {
    pub(super) fn flawed_contexts(&self) -> impl Iterator<Item = ContextId> {
        (0..).zip(&self.standings).filter(|found| *found.1 == Standing::Flawed).map(|found| found.0)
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

const BATCH: usize = 256;

impl Saturation<'_> {
    pub(super) fn find_flaws(&self, workers: &mut [Worker], limits: &Limits) -> Result<Verdicts, Stop> {
        let flawed_ports: Vec<_> = self.directory.ports.iter().map(|_| AtomicBool::default()).collect();
        let examine = |worker: &mut Worker, id: ContextId| {
            let context = &self.contexts[id as usize];
            let mut is_flawed = context.beyond_reach;
            let mut is_unfit = context.unsatisfiable;
            if let Some(parts) = context.expressive.as_deref().filter(|_| !context.unsatisfiable) {
                for outlet in &context.outlets {
                    if !self.allows_predecessor(worker.program, parts, outlet.port) {
                        flawed_ports[outlet.port as usize].store(true, Relaxed);
                    }
                }
                is_flawed |= !self.is_satisfied(worker, &context.label, parts, limits)?;
                is_unfit |= parts.nominal.is_some() || parts.links.iter().any(|shaped| self.wants_twins(shaped));
            }
            let fitness = if is_unfit { Standing::Unfit } else { Standing::Sound };
            Ok((if is_flawed { Standing::Flawed } else { fitness }, self.nominal(id)))
        };
        let examined = parallel::try_map(workers, 0..self.contexts.len() as u32, BATCH, examine)?;
        let (standings, nominals) = examined.into_iter().unzip();
        let flawed_ports = flawed_ports.into_iter().map(AtomicBool::into_inner).collect();
        Ok(self.spread(Verdicts { standings, flawed_ports, nominals, ..Verdicts::default() }, workers.len(), |_| false))
    }

    /// The verdicts, where an individual of some model of the ontology serves as a successor if `serves` says so.
    pub fn judge(&self, threads: usize, serves: impl Fn(Meeting) -> bool + Sync) -> Verdicts {
        let verdicts = self.verdicts.clone();
        if verdicts.nominals.iter().any(Option::is_some) { self.spread(verdicts, threads, serves) } else { verdicts }
    }

    fn nominal(&self, context: ContextId) -> Option<Individual> {
        self.contexts[context as usize].expressive.as_ref()?.nominal
    }

    /// One individual cannot be several successors.
    fn wants_twins(&self, shaped: &ShapedLink) -> bool {
        shaped.copies > 1 && self.nominal(self.directory.ports[shaped.link.port as usize].context).is_some()
    }

    /// Marks all that leads to a flaw. Threads may race for a mark, but the set of marks is the same.
    fn spread(&self, verdicts: Verdicts, threads: usize, serves: impl Fn(Meeting) -> bool + Sync) -> Verdicts {
        let directory = &self.directory;
        let contexts: Vec<_> =
            verdicts.standings.iter().map(|&each| AtomicBool::new(each != Standing::Sound)).collect();
        let ports: Vec<_> = directory.ports.iter().map(|_| AtomicBool::default()).collect();
        let is_spoilt = |id: PortId| {
            let port = &directory.ports[id as usize];
            let (core, roles, exports) = (directory.core(port.context), &port.roles, &port.exports);
            match verdicts.nominals[port.context as usize] {
                Some(individual) => !serves(Meeting { individual, core, roles, exports }),
                None => {
                    verdicts.flawed_ports[id as usize] || verdicts.standings[port.context as usize] != Standing::Sound
                }
            }
        };
        parallel::map(threads, 0..ports.len() as u32, BATCH, |first| {
            let mut spoilt = Vec::from_iter(is_spoilt(first).then_some(first));
            while let Some(port) = spoilt.pop() {
                if ports[port as usize].swap(true, Relaxed) {
                    continue;
                }
                for &user in &directory.ports[port as usize].users {
                    if !contexts[user as usize].load(Relaxed) && self.uses(user, port) {
                        contexts[user as usize].store(true, Relaxed);
                        spoilt.extend(directory.outlets(user));
                    }
                }
            }
        });
        let plain = |marks: Vec<AtomicBool>| marks.into_iter().map(AtomicBool::into_inner).collect();
        Verdicts { incomplete_contexts: plain(contexts), incomplete_ports: plain(ports), ..verdicts }
    }

    /// A context stays among the users of a port that it has since left for a better one.
    fn uses(&self, user: ContextId, port: PortId) -> bool {
        let context = &self.contexts[user as usize];
        let shaped = context.expressive.iter().flat_map(|parts| &parts.links).map(|shaped| &shaped.link);
        context.links.iter().chain(shaped).any(|link| link.port == port)
    }

    fn is_satisfied(
        &self,
        worker: &mut Worker,
        label: &[Concept],
        parts: &Expressive,
        limits: &Limits,
    ) -> Result<bool, Stop> {
        worker.load(label);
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
