//! The consequence-based pass: what follows from each class without a choice, and whether that is all.
//!
//! A *context* holds the consequences of a set of concepts, its core (Kazakov, *Consequence-Driven Reasoning for Horn
//! SHIQ Ontologies*). A successor is a *port*: a context together with the roles of the edge to it. Work goes in rounds.
//! In a round each context reads what its ports exported in earlier ones and writes only to itself, so threads need no
//! locks and the result does not depend on their number.

mod closure;
mod completeness;
mod links;

use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

use self::closure::Worker;
use crate::dl::{Concept, Role, Shape};
use crate::limits::{Limits, Stop};
use crate::parallel;
use crate::rules::{Kind, Program, Rules};

type ContextId = u32;
type PortId = u32;
type Core = SmallVec<[Concept; 4]>;
type EdgeRoles = SmallVec<[Role; 2]>;

const NONE: u32 = u32::MAX;
const BATCH: usize = 128;

#[derive(Clone, Copy, Debug)]
struct Link {
    port: PortId,
    /// How many of the port's exports have been read.
    seen: u32,
}

/// One successor for some restrictions, where other concepts of the label bear on it.
#[derive(Debug)]
struct ShapedLink {
    link: Link,
    demands: SmallVec<[Concept; 2]>,
    copies: u32,
}

/// What a context has beyond OWL 2 EL.
#[derive(Debug, Default)]
struct Expressive {
    /// Disjunctions, bounds, loops, data restrictions, and the restrictions behind `links`.
    concepts: Vec<Concept>,
    links: Vec<ShapedLink>,
    /// Further roles that the edge for a restriction is known to have.
    added_roles: Vec<(Concept, Role)>,
    /// The ports that it would link to if they existed.
    wanted: Vec<(Core, EdgeRoles)>,
}

#[derive(Debug, Default)]
struct Context {
    label: Vec<Concept>,
    /// The concepts of the label that came from successors.
    gained: Vec<Concept>,
    links: Vec<Link>,
    /// The ports into this context, each with how much of the label it has exported from.
    outlets: Vec<Link>,
    expressive: Option<Box<Expressive>>,
    unsatisfiable: bool,
    /// Its label may not describe a model: it needs a choice, a merge or an individual.
    incomplete: bool,
}

#[derive(Debug)]
struct Port {
    context: ContextId,
    roles: EdgeRoles,
    /// What the predecessor must be in, and the further roles that its edge must have.
    exports: Vec<Concept>,
    added_roles: EdgeRoles,
    users: Vec<ContextId>,
    incomplete: bool,
}

/// What contexts read, and only the step between two rounds changes.
#[derive(Debug, Default)]
struct Directory {
    cores: Vec<Core>,
    contexts: FxHashMap<Core, ContextId>,
    ports: Vec<Port>,
    ports_by_key: FxHashMap<(ContextId, EdgeRoles), PortId>,
    /// By concept: the context with just that core, and for a restriction, the port for it alone.
    own_context: Vec<ContextId>,
    own_port: Vec<PortId>,
    /// By role: whether anything but the restriction itself can bear on a successor.
    is_shaped: Vec<bool>,
}

impl Directory {
    fn find_port(&self, core: &Core, roles: &EdgeRoles) -> Option<PortId> {
        self.ports_by_key.get(&(*self.contexts.get(core)?, roles.clone())).copied()
    }
}

pub struct Saturation {
    contexts: Vec<Context>,
    directory: Directory,
    /// The labels in sorted order, made when the tableau first needs one.
    sorted: Vec<OnceLock<Box<[Concept]>>>,
}

/// What saturation knows of a class.
pub struct Consequences<'a> {
    pub label: &'a [Concept],
    pub unsatisfiable: bool,
    /// The label is that of an element of some model, provided that the ontology has one.
    pub complete: bool,
}

/// The core for a successor with these concepts and these roles.
fn core(program: &Program, concepts: impl IntoIterator<Item = Concept>, roles: &[Role]) -> Core {
    let ranges = roles.iter().flat_map(|role| program.domain(role.inverse())).copied();
    let mut core: Core = concepts.into_iter().chain(ranges).filter(|&concept| concept != Concept::TOP).collect();
    core.sort_unstable();
    core.dedup();
    core
}

impl Saturation {
    pub fn new(rules: &Rules, limits: &Limits) -> Result<Self, Stop> {
        limits.begin("saturating", 0);
        let program = &rules.program;
        let mut saturation = Self { contexts: Vec::new(), directory: Directory::default(), sorted: Vec::new() };
        let mut dirty = saturation.plant(rules);
        let threads = parallel::thread_count(rules.options.threads);
        let mut workers: Vec<_> = (0..threads).map(|_| Worker::new(program)).collect();
        let (mut waiting, mut rounds) = (Vec::new(), 0u64);
        while !dirty.is_empty() {
            rounds += 1;
            saturation.run_round(&mut workers, &mut dirty, limits)?;
            workers.iter_mut().for_each(|worker| saturation.publish(worker, &mut dirty, &mut waiting));
            // New contexts wait until labels have stopped growing, or most would be obsolete at once.
            if dirty.is_empty() {
                saturation.open_wanted_ports(&mut waiting, &mut dirty);
            }
        }
        saturation.mark_incomplete(program, limits)?;
        saturation.sorted.resize_with(saturation.contexts.len(), OnceLock::new);
        let incomplete = saturation.contexts.iter().filter(|context| context.incomplete).count();
        let facts: usize = saturation.contexts.iter().map(|context| context.label.len()).sum();
        tracing::debug!(contexts = saturation.contexts.len(), incomplete, facts, rounds, "saturated");
        Ok(saturation)
    }

    /// Makes the contexts for ⊤, the classes and the existential restrictions.
    fn plant(&mut self, rules: &Rules) -> Vec<ContextId> {
        let program = &rules.program;
        let concepts = || (0..program.shared_count() as u32).map(Concept);
        self.directory.own_context = vec![NONE; program.shared_count()];
        self.directory.own_port = vec![NONE; program.shared_count()];
        self.directory.own_context[Concept::TOP.index()] = self.context(Core::new());
        let mut demanded = FxHashSet::default();
        for concept in concepts() {
            if let Shape::Class(_) = program.concepts.shape(concept) {
                self.directory.own_context[concept.index()] = self.context(smallvec![concept]);
            } else if let Kind::AtLeast { role, filler, .. } = program.kind(concept)
                && rules.reached[concept.index()]
            {
                demanded.insert(role);
                self.directory.own_port[concept.index()] = self.port(core(program, [filler], &[role]), smallvec![role]);
            }
        }
        let mut seen = FxHashSet::default();
        let is_new_kind = |&concept: &Concept| match program.kind(concept) {
            Kind::All { role, .. } => rules.reached[concept.index()] && seen.insert((role, NONE)),
            Kind::AtMost { role, .. } => rules.reached[concept.index()] && seen.insert((role, NONE - 1)),
            Kind::Path { role, state, .. } => seen.insert((role, state)),
            _ => false,
        };
        let samples: Vec<_> = concepts().filter(is_new_kind).collect();
        let bears_on = |edge: Role, sample: Concept| {
            let mut sends = false;
            program.across(sample, edge, |_| sends = true);
            let bounds = |role| program.roles().is_sub(edge, role) || program.roles().is_sub(edge.inverse(), role);
            sends || matches!(program.kind(sample), Kind::AtMost { role, .. } if bounds(role))
        };
        let is_shaped = |edge| demanded.contains(&edge) && samples.iter().any(|&sample| bears_on(edge, sample));
        self.directory.is_shaped = program.roles().all().map(is_shaped).collect();
        (0..self.contexts.len() as u32).collect()
    }

    fn context(&mut self, core: Core) -> ContextId {
        *self.directory.contexts.entry(core).or_insert_with_key(|core| {
            self.directory.cores.push(core.clone());
            self.contexts.push(Context::default());
            self.contexts.len() as u32 - 1
        })
    }

    fn port(&mut self, core: Core, roles: EdgeRoles) -> PortId {
        let context = self.context(core);
        let Directory { ports, ports_by_key, .. } = &mut self.directory;
        *ports_by_key.entry((context, roles.clone())).or_insert_with(|| {
            ports.push(Port {
                context,
                roles,
                exports: Vec::new(),
                added_roles: EdgeRoles::new(),
                users: Vec::new(),
                incomplete: false,
            });
            self.contexts[context as usize].outlets.push(Link { port: ports.len() as u32 - 1, seen: 0 });
            ports.len() as u32 - 1
        })
    }

    fn run_round(&mut self, workers: &mut [Worker], dirty: &mut Vec<ContextId>, limits: &Limits) -> Result<(), Stop> {
        dirty.sort_unstable();
        dirty.dedup();
        let (mut rest, mut first) = (&mut self.contexts[..], 0);
        let borrow = |id: ContextId| {
            let (context, later) = std::mem::take(&mut rest)[(id - first) as usize..].split_first_mut()?;
            (rest, first) = (later, id + 1);
            Some((id, context))
        };
        let work: Vec<_> = dirty.drain(..).filter_map(borrow).collect();
        limits.check()?;
        parallel::try_map(workers, work, BATCH, |worker, (id, context)| {
            worker.saturate(&self.directory, id, context, limits)
        })?;
        Ok(())
    }

    /// Hands a worker's news to the ports, and notes the contexts that must read them.
    fn publish(&mut self, worker: &mut Worker, dirty: &mut Vec<ContextId>, waiting: &mut Vec<ContextId>) {
        let ports = &mut self.directory.ports;
        for (port, user, seen) in worker.subscriptions.drain(..) {
            let port = &mut ports[port as usize];
            port.users.push(user);
            // Another worker's news of this round may be there already.
            dirty.extend((port.exports.len() + port.added_roles.len() > seen).then_some(user));
        }
        for news in worker.exports.chunk_by(|one, other| one.0 == other.0) {
            let port = &mut ports[news[0].0 as usize];
            port.exports.extend(news.iter().map(|export| export.1));
            dirty.extend(&port.users);
        }
        worker.exports.clear();
        for (port, role) in worker.added_roles.drain(..) {
            ports[port as usize].added_roles.push(role);
            dirty.extend(&ports[port as usize].users);
        }
        waiting.append(&mut worker.waiting);
    }

    fn open_wanted_ports(&mut self, waiting: &mut Vec<ContextId>, dirty: &mut Vec<ContextId>) {
        waiting.sort_unstable();
        waiting.dedup();
        for user in waiting.drain(..) {
            let wanted =
                self.contexts[user as usize].expressive.as_ref().map_or(Vec::new(), |parts| parts.wanted.clone());
            for (core, roles) in wanted {
                let port = self.port(core, roles);
                dirty.extend([user, self.directory.ports[port as usize].context]);
            }
        }
    }

    fn own_context(&self, concept: Concept) -> Option<&Context> {
        self.contexts.get(*self.directory.own_context.get(concept.index())? as usize)
    }

    fn own_port(&self, restriction: Concept) -> Option<&Port> {
        self.directory.ports.get(*self.directory.own_port.get(restriction.index())? as usize)
    }

    /// For ⊤ and each class that an axiom mentions.
    pub fn consequences(&self, class: Concept) -> Option<Consequences<'_>> {
        let context = self.own_context(class)?;
        Some(Consequences {
            label: &context.label,
            unsatisfiable: context.unsatisfiable,
            complete: !context.incomplete,
        })
    }

    /// What a member of a class would otherwise only learn from its successors.
    pub fn gained_by_member(&self, class: Concept) -> &[Concept] {
        self.own_context(class).map_or(&[], |context| &context.gained)
    }

    /// The same, for a successor made for a restriction with this filler.
    pub fn gained_by_successor(&self, restriction: Concept, filler: Concept) -> &[Concept] {
        match self.own_port(restriction) {
            Some(port) => &self.contexts[port.context as usize].gained,
            None => self.gained_by_member(filler),
        }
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
        let fits = |port: &Port| {
            let label = || {
                let mut label: Box<[_]> = self.contexts[port.context as usize].label[..].into();
                label.sort_unstable();
                label
            };
            let has = |concept| self.sorted[port.context as usize].get_or_init(label).binary_search(&concept).is_ok();
            !port.incomplete
                && port.roles == *roles
                && wanted.iter().all(|&need| program.holds(need, &has))
                && parent_has(&port.exports)
        };
        let Kind::AtLeast { filler, .. } = program.kind(restriction) else { return false };
        let with = |concepts: &[Concept]| {
            let port = self.directory.find_port(&core(program, concepts.iter().copied().chain([filler]), roles), roles);
            port.is_some_and(|port| fits(&self.directory.ports[port as usize]))
        };
        self.own_port(restriction).is_some_and(fits)
            || with(&wanted[..forwarded])
            || wanted.len() > forwarded + 1 && with(wanted)
    }
}
