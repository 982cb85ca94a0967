//! The consequence-based pass: what follows from each class without a choice, and whether that is all.
//!
//! A *context* holds the consequences of a set of concepts, its core (Kazakov, *Consequence-Driven Reasoning for Horn
//! SHIQ Ontologies*). A successor is a *port*: a context together with the roles of the edge to it. Work goes in rounds.
//! In a round each context reads what its ports exported in earlier ones and writes only to itself, so threads need no
//! locks and the result does not depend on their number.

mod census;
mod closure;
mod completeness;
mod directory;
mod links;
mod lookup;
mod rounds;

use std::borrow::Cow;
use std::sync::OnceLock;

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use self::census::Census;
pub use self::completeness::{Meeting, Verdicts};
use self::directory::{Concepts, Core, Directory};
pub use self::lookup::Consequences;
use crate::dl::{Concept, Individual, Role};
use crate::limits::{Limits, Stop};
use crate::parallel;
use crate::rules::{Kind, Program, Rules};

type ContextId = u32;
type PortId = u32;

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
    forwarded: Vec<(Role, Concepts)>,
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

/// Which option of a disjunction to try first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Guess {
    First,
    Last,
}

/// One that guesses borrows from its `'base` whatever it does not change.
pub struct Saturation<'base> {
    contexts: Vec<Cow<'base, Context>>,
    directory: Directory<'base>,
    /// Taking no individual on trust.
    verdicts: Verdicts,
    census: Census,
    /// The labels in sorted order, made when the tableau first needs one.
    sorted: Vec<OnceLock<Box<[Concept]>>>,
}

/// With room to grow, so that the first new item does not move all the others.
fn borrow_each<'a, T: Clone>(items: &'a [Cow<T>]) -> Vec<Cow<'a, T>> {
    let mut borrowed = Vec::with_capacity(items.len() + items.len() / 4);
    borrowed.extend(items.iter().map(|item| Cow::Borrowed(&**item)));
    borrowed
}

impl<'base> Saturation<'base> {
    pub fn new(rules: &Rules, limits: &Limits) -> Result<Self, Stop> {
        limits.begin("saturating", 0);
        let mut saturation = Self::unjudged(Vec::new(), Directory::new(rules.program.shared_count()));
        saturation.plant(rules);
        saturation.run(rules, (0..saturation.contexts.len() as u32).collect(), None, limits)?;
        if rules.options.optimisations.census && rules.assertions.individuals.len() > 1 {
            saturation.census = saturation.take_census(rules);
            let empty: Vec<_> = saturation.census.empty_contexts().collect();
            if !empty.is_empty() {
                empty.iter().for_each(|&id| saturation.contexts[id as usize].to_mut().unsatisfiable = true);
                saturation.run(rules, empty, None, limits)?;
            }
        }
        saturation.sorted.resize_with(saturation.contexts.len(), OnceLock::new);
        Ok(saturation)
    }

    /// A copy that goes on by picking an option of each open disjunction. Its labels are no longer consequences, but
    /// where they are complete they describe a model, and so they bound the consequences from above.
    pub fn guessing(&self, rules: &Rules, guess: Guess, limits: &Limits) -> Result<Saturation<'_>, Stop> {
        let copies = parallel::join(rules.options.threads, || borrow_each(&self.contexts), || self.directory.overlay());
        let mut copy = Saturation::unjudged(copies.0, copies.1);
        copy.run(rules, self.verdicts.flawed_contexts().collect(), Some(guess), limits)?;
        Ok(copy)
    }

    /// Whether some context has a disjunction that is open, or another concept that it does not satisfy.
    pub fn has_flaws(&self) -> bool {
        self.verdicts.flawed_contexts().next().is_some()
    }

    fn unjudged(contexts: Vec<Cow<'base, Context>>, directory: Directory<'base>) -> Self {
        Self { contexts, directory, verdicts: Verdicts::default(), census: Census::default(), sorted: Vec::new() }
    }

    fn plant(&mut self, rules: &Rules) {
        let program = &rules.program;
        let (seeds, is_shaped) = parallel::join(rules.options.threads, || seeds(rules), || shaped_roles(rules));
        self.directory.is_shaped = is_shaped;
        // Memory that is never touched costs nothing, and growing would copy.
        self.contexts.reserve(4 * seeds.len());
        self.directory.ports.reserve(4 * seeds.len());
        for seed in seeds {
            if let Kind::AtLeast { role, filler, .. } = program.kind(seed) {
                let core = Core::new(program, smallvec![filler], &[role]);
                self.directory.own_port[seed.index()] = self.port(&core, smallvec![role]);
            } else {
                self.context(&Core::new(program, smallvec![seed], &[]));
            }
        }
    }

    fn context(&mut self, core: &Core) -> ContextId {
        self.directory.find_context(core).unwrap_or_else(|| {
            self.contexts.push(Cow::default());
            self.directory.add_context(core)
        })
    }

    fn port(&mut self, core: &Core, roles: EdgeRoles) -> PortId {
        let context = self.context(core);
        self.directory.port_into(context, &roles).unwrap_or_else(|| {
            let port = self.directory.add_port(context, roles);
            self.contexts[context as usize].to_mut().outlets.push(Link { port, seen: 0 });
            port
        })
    }
}

fn shared_concepts(program: &Program) -> impl Iterator<Item = Concept> + use<> {
    (0..program.shared_count() as u32).map(Concept)
}

/// ⊤, the classes that need reasoning, the nominals that rules use, and the restrictions that ask for successors.
fn seeds(rules: &Rules) -> Vec<Concept> {
    let program = &rules.program;
    let is_seed = |&concept: &Concept| match program.kind(concept) {
        Kind::Plain if program.concepts.is_class(concept) => rules.sole_parent(concept).is_none(),
        Kind::AtLeast { .. } | Kind::Nominal(_) => rules.reached[concept.index()],
        _ => concept == Concept::TOP,
    };
    shared_concepts(program).filter(is_seed).collect()
}

/// By role: whether a universal restriction or a bound can bear on a successor.
fn shaped_roles(rules: &Rules) -> Vec<bool> {
    let (program, roles) = (&rules.program, rules.program.roles());
    let (mut demanded, mut seen, mut samples) = (vec![false; roles.count()], FxHashSet::default(), Vec::new());
    for concept in shared_concepts(program) {
        let is_reached = rules.reached[concept.index()];
        let is_new_kind = match program.kind(concept) {
            Kind::AtLeast { role, .. } if is_reached => {
                demanded[role.index()] = true;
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
        let bounds = |role| roles.is_sub(edge, role) || roles.is_sub(edge.inverse(), role);
        sends || matches!(program.kind(sample), Kind::AtMost { role, .. } if bounds(role))
    };
    roles.all().map(|edge| demanded[edge.index()] && samples.iter().any(|&sample| bears_on(edge, sample))).collect()
}
