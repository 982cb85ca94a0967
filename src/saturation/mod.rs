//! The consequence-based pass: what follows from each class without a choice, and whether that is all.
//!
//! A *context* holds the consequences of a set of concepts, its core (Kazakov, *Consequence-Driven Reasoning for Horn
//! SHIQ Ontologies*). A successor is a *port*: a context together with the roles of the edge to it. Work goes in rounds.
//! In a round each context reads what its ports exported in earlier ones and writes only to itself, so threads need no
//! locks, and their number changes nothing but the ids.

mod census;
mod closure;
mod completeness;
mod directory;
mod links;
mod lookup;
mod news;
mod rounds;
mod survey;

use std::borrow::Cow;
use std::sync::OnceLock;

use smallvec::{SmallVec, smallvec};

use self::census::Census;
pub use self::completeness::{Meeting, Verdicts};
use self::directory::{Core, Directory, FewConcepts};
pub use self::lookup::Consequences;
use self::survey::Survey;
use crate::dl::{Concept, Individual, Role};
use crate::limits::{Limits, Stop};
use crate::parallel;
use crate::rules::{Kind, Rules};

type ContextId = u32;
type PortId = u32;

type EdgeRoles = SmallVec<[Role; 2]>;

const NONE: u32 = u32::MAX;

const SURVEYED_AT_ONCE: usize = 4096;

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
    forwarded: Vec<(Role, FewConcepts)>,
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

    /// Makes the contexts for ⊤, the classes that need reasoning, the nominals that rules use, and the successors.
    fn plant(&mut self, rules: &Rules) {
        let (program, count) = (&rules.program, rules.program.shared_count());
        let surveys = parallel::map(rules.options.threads, (0..count).step_by(SURVEYED_AT_ONCE), 1, |first| {
            Survey::new(rules, first..count.min(first + SURVEYED_AT_ONCE))
        });
        self.directory.is_shaped = Survey::shaped_roles(&surveys, program);
        // Memory that is never touched costs nothing, and growing would copy.
        let room = surveys.iter().map(|survey| 4 * survey.seeds.len()).sum();
        self.contexts.reserve(room);
        self.directory.ports.reserve(room);
        for (seed, core) in surveys.iter().flat_map(|survey| &survey.seeds) {
            if let Kind::AtLeast { role, .. } = program.kind(*seed) {
                self.directory.own_port[seed.index()] = self.port(core, smallvec![role]);
            } else {
                self.context(core);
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
