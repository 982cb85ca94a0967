//! The consequence-based pass: what follows from each class without a choice, and whether that is all.
//!
//! A *context* holds the consequences of a set of concepts, its core (Kazakov, *Consequence-Driven Reasoning for Horn
//! SHIQ Ontologies*). A successor is a *port*: a context together with the roles of the edge to it. Work goes in rounds.
//! In a round each context reads what its ports exported in earlier ones and writes only to itself, so threads need no
//! locks and the result does not depend on their number.

mod closure;
mod completeness;
mod links;
mod lookup;
mod rounds;

use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::{SmallVec, smallvec};

pub use self::completeness::{Meeting, Verdicts};
pub use self::lookup::Consequences;
use crate::dl::{Concept, Individual, Role, Shape};
use crate::limits::{Limits, Stop};
use crate::parallel;
use crate::rules::{Kind, Program, Rules};

type ContextId = u32;
type PortId = u32;
type Core = SmallVec<[Concept; 4]>;
type EdgeRoles = SmallVec<[Role; 2]>;

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
struct Link {
    port: PortId,
    /// How many of the port's exports have been read.
    seen: u32,
}

/// One successor for some restrictions, where other concepts of the label bear on it.
#[derive(Clone, Debug)]
struct ShapedLink {
    link: Link,
    /// One of those restrictions.
    demand: Concept,
    copies: u32,
}

/// What a context has beyond OWL 2 EL.
#[derive(Clone, Debug, Default)]
struct Expressive {
    /// Disjunctions, bounds, loops, data restrictions, and the restrictions behind `links`.
    concepts: Vec<Concept>,
    links: Vec<ShapedLink>,
    /// Further roles that the edge for a restriction is known to have.
    added_roles: Vec<(Concept, Role)>,
    /// What universal restrictions send along each role, as far as the label has been read for it.
    forwarded: Vec<(Role, Core)>,
    forwarded_from: u32,
    /// How much there was to shape the links by, when that was last done.
    shaped_by: usize,
    nominal: Option<Individual>,
}

#[derive(Clone, Debug, Default)]
struct Context {
    label: Vec<Concept>,
    /// The concepts of the label that came from successors.
    gained: Vec<Concept>,
    links: Vec<Link>,
    /// The ports into this context, each with how much of the label it has exported from.
    outlets: SmallVec<[Link; 2]>,
    expressive: Option<Box<Expressive>>,
    unsatisfiable: bool,
    /// It has a concept that only the tableau can satisfy.
    beyond_reach: bool,
}

#[derive(Clone, Debug)]
struct Port {
    context: ContextId,
    roles: EdgeRoles,
    /// What the predecessor must be in, and the further roles that its edge must have.
    exports: Vec<Concept>,
    added_roles: EdgeRoles,
    /// The contexts that link to it, or once did.
    users: SmallVec<[ContextId; 4]>,
}

/// What contexts read, and only the step between two rounds changes.
#[derive(Clone, Debug, Default)]
struct Directory {
    cores: Vec<Arc<[Concept]>>,
    /// The contexts whose cores have more than one concept.
    joint_contexts: FxHashMap<Arc<[Concept]>, ContextId>,
    ports: Vec<Port>,
    /// For each context, the ports into it.
    outlets: Vec<SmallVec<[PortId; 4]>>,
    /// By concept: the context with just that core, and for a restriction, the port for it alone.
    own_context: Vec<ContextId>,
    own_port: Vec<PortId>,
    /// By role: whether anything but the restriction itself can bear on a successor.
    is_shaped: Vec<bool>,
}

impl Directory {
    fn find_context(&self, core: &[Concept]) -> Option<ContextId> {
        match *core {
            [] | [_] => {
                self.own_context.get(core.first().unwrap_or(&Concept::TOP).index()).copied().filter(|&id| id != NONE)
            }
            _ => self.joint_contexts.get(core).copied(),
        }
    }

    fn find_port(&self, core: &[Concept], roles: &[Role]) -> Option<PortId> {
        self.port_into(self.find_context(core)?, roles)
    }

    fn port_into(&self, context: ContextId, roles: &[Role]) -> Option<PortId> {
        self.outlets[context as usize].iter().copied().find(|&port| *self.ports[port as usize].roles == *roles)
    }
}

/// Which option of a disjunction to try first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Guess {
    First,
    Last,
}

pub struct Saturation {
    contexts: Vec<Context>,
    directory: Directory,
    /// Taking no individual on trust.
    verdicts: Verdicts,
    /// The labels in sorted order, made when the tableau first needs one.
    sorted: Vec<OnceLock<Box<[Concept]>>>,
}

/// The core for a successor with these concepts and these roles.
fn core(program: &Program, mut core: Core, roles: &[Role]) -> Core {
    roles.iter().for_each(|role| core.extend_from_slice(program.domain(role.inverse())));
    core.retain(|concept| *concept != Concept::TOP);
    core.sort_unstable();
    core.dedup();
    core
}

impl Saturation {
    pub fn new(rules: &Rules, limits: &Limits) -> Result<Self, Stop> {
        limits.begin("saturating", 0);
        let mut saturation = Self::unjudged(Vec::new(), Directory::default());
        saturation.plant(rules);
        saturation.run(rules, (0..saturation.contexts.len() as u32).collect(), None, limits)?;
        saturation.sorted.resize_with(saturation.contexts.len(), OnceLock::new);
        Ok(saturation)
    }

    /// A copy that goes on by picking an option of each open disjunction. Its labels are no longer consequences, but
    /// where they are complete they describe a model, and so they bound the consequences from above.
    pub fn guessing(&self, rules: &Rules, guess: Guess, limits: &Limits) -> Result<Self, Stop> {
        let mut workers = vec![(); parallel::thread_count(rules.options.threads)];
        let contexts = parallel::try_map(&mut workers, &self.contexts, 1024, |(), context| Ok(context.clone()))?;
        let mut copy = Self::unjudged(contexts, self.directory.clone());
        copy.run(rules, self.verdicts.flawed_contexts().collect(), Some(guess), limits)?;
        Ok(copy)
    }

    /// Whether some context has a disjunction that is open, or another concept that it does not satisfy.
    pub fn has_flaws(&self) -> bool {
        self.verdicts.flawed_contexts().next().is_some()
    }

    fn unjudged(contexts: Vec<Context>, directory: Directory) -> Self {
        Self { contexts, directory, verdicts: Verdicts::default(), sorted: Vec::new() }
    }

    /// Makes the contexts for ⊤, the classes and the existential restrictions.
    fn plant(&mut self, rules: &Rules) {
        let program = &rules.program;
        let concepts = || (0..program.shared_count() as u32).map(Concept);
        self.directory.own_context = vec![NONE; program.shared_count()];
        self.directory.own_port = vec![NONE; program.shared_count()];
        self.context(Core::new());
        let (mut demanded, mut seen, mut samples) =
            (vec![false; program.roles().count()], FxHashSet::default(), Vec::new());
        for concept in concepts() {
            let is_reached = rules.reached[concept.index()];
            let is_new_kind = match program.kind(concept) {
                Kind::Plain
                    if matches!(program.concepts.shape(concept), Shape::Class(_))
                        && rules.sole_parent(concept).is_none() =>
                {
                    self.context(smallvec![concept]);
                    false
                }
                Kind::AtLeast { role, filler, .. } if is_reached => {
                    demanded[role.index()] = true;
                    self.directory.own_port[concept.index()] =
                        self.port(core(program, smallvec![filler], &[role]), smallvec![role]);
                    false
                }
                Kind::All { role, .. } => is_reached && seen.insert((role, NONE)),
                Kind::AtMost { role, .. } => is_reached && seen.insert((role, NONE - 1)),
                Kind::Path { role, state, .. } => seen.insert((role, state)),
                _ => false,
            };
            samples.extend(is_new_kind.then_some(concept));
        }
        let bears_on = |edge: Role, sample: Concept| {
            let mut sends = false;
            program.across(sample, edge, |_| sends = true);
            let bounds = |role| program.roles().is_sub(edge, role) || program.roles().is_sub(edge.inverse(), role);
            sends || matches!(program.kind(sample), Kind::AtMost { role, .. } if bounds(role))
        };
        let is_shaped = |edge: Role| demanded[edge.index()] && samples.iter().any(|&sample| bears_on(edge, sample));
        self.directory.is_shaped = program.roles().all().map(is_shaped).collect();
    }

    fn context(&mut self, core: Core) -> ContextId {
        self.directory.find_context(&core).unwrap_or_else(|| {
            let (id, directory) = (self.contexts.len() as u32, &mut self.directory);
            let core = Arc::<[Concept]>::from(&core[..]);
            match core[..] {
                [] | [_] => directory.own_context[core.first().unwrap_or(&Concept::TOP).index()] = id,
                _ => directory.joint_contexts.extend([(Arc::clone(&core), id)]),
            }
            directory.cores.push(core);
            directory.outlets.push(SmallVec::new());
            self.contexts.push(Context::default());
            id
        })
    }

    fn port(&mut self, core: Core, roles: EdgeRoles) -> PortId {
        let context = self.context(core);
        self.directory.port_into(context, &roles).unwrap_or_else(|| {
            let port = self.directory.ports.len() as u32;
            self.directory.ports.push(Port {
                context,
                roles,
                exports: Vec::new(),
                added_roles: EdgeRoles::new(),
                users: SmallVec::new(),
            });
            self.directory.outlets[context as usize].push(port);
            self.contexts[context as usize].outlets.push(Link { port, seen: 0 });
            port
        })
    }
}
