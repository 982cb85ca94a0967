//! An ontology compiled once and then immutable: global restrictions, role automata, absorption and assertions.

mod absorption;
mod admission;
mod automaton;
mod clauses;
mod data;
mod definitions;
mod lists;
mod program;
mod roles;
mod safe_rule;
mod values;

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

pub use admission::{Admission, Objection};
pub use data::Portion;
pub use definitions::UnfoldedClass;
pub use lists::Lists;
pub use program::{Kind, Program};
pub use roles::{Roles, inclusions};
pub use safe_rule::{Conclusion, Premise, SafeRule};
pub use values::Datum;

use self::absorption::Absorber;
use self::clauses::Clauses;
use crate::datatypes::Datatypes;
use crate::dl::{Axiom, Concept, Concepts, Individual, Names, Role, Shape};
use crate::limits::{Limits, Stop};

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// 0 stands for all cores.
    pub threads: usize,
    pub unique_names: bool,
    /// Leave out the axioms that cannot be reasoned with, instead of refusing the ontology.
    pub lenient: bool,
    pub optimisations: Optimisations,
}

/// Switches that change how an answer is found and never the answer. The default has all of them on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Optimisations {
    pub absorption: bool,
    /// With this off, every class name can be read from the labels of a model.
    pub lazy_definitions: bool,
    pub saturation: bool,
    /// Classification bounds the subsumers from above by saturating on with guesses, and with the first model's individuals.
    pub guessing: bool,
    /// Parts of earlier models stand in for the successors of later ones.
    pub witness_cache: bool,
    /// Individuals that a question does not touch keep their place in the first model.
    pub model_reuse: bool,
    pub learning: bool,
    /// Saturation bounds the sizes of classes, starting from the nominals.
    pub census: bool,
    /// What limits the number of elements like a successor becomes a row of its parent's integer problem.
    pub capacities: bool,
    /// A root's big maximum counts the copies of other nodes' successors, before it resorts to making them roots.
    pub weighing: bool,
    /// How many earlier nodes are tried as blockers, besides those that the same was wanted of. With none, all are.
    pub blockers_scanned: Option<u32>,
    /// How many clashes the first attempt at a question may meet.
    pub restart_after: Option<u32>,
    /// Cardinalities up to this are met by making and merging nodes. With none, all are. Successor constraints are
    /// always met by arithmetic.
    pub arithmetic_above: Option<u32>,
}

impl Default for Optimisations {
    fn default() -> Self {
        Self {
            absorption: true,
            lazy_definitions: true,
            saturation: true,
            guessing: true,
            witness_cache: true,
            model_reuse: true,
            learning: true,
            census: true,
            capacities: true,
            weighing: true,
            blockers_scanned: Some(256),
            restart_after: Some(256),
            arithmetic_above: Some(8),
        }
    }
}

/// Axioms that cannot be reasoned with soundly and completely. They are given by position.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    pub reason: String,
    /// The axioms that lenient reasoning leaves out.
    pub axioms: Vec<usize>,
    /// Other axioms that take part in the problem, such as the one that makes a property transitive.
    pub causes: Vec<usize>,
}

#[derive(Clone, Debug)]
pub enum CompileError {
    Refused(Vec<Refusal>),
    Stopped(Stop),
}

/// An anonymous individual that every ontology has. It keeps the domain from being empty, and the top property is
/// the symmetric and transitive closure of everything's edge to it.
pub const HUB: Individual = Individual(u32::MAX);

#[derive(Debug, Default)]
pub struct Assertions {
    /// Each individual that an axiom mentions, with its nominal and whether it has a name.
    pub individuals: Vec<(Individual, Concept, bool)>,
    /// Sorted by individual.
    pub members: Vec<(Individual, Concept)>,
    pub edges: Vec<(Individual, Role, Individual)>,
    pub different: Vec<Vec<Individual>>,
}

impl Assertions {
    pub fn classes_of(&self, individual: Individual) -> impl Iterator<Item = Concept> {
        let first = self.members.partition_point(|member| member.0 < individual);
        self.members[first..].iter().take_while(move |member| member.0 == individual).map(|member| member.1)
    }
}

#[derive(Debug)]
pub struct Rules {
    pub program: Program,
    pub options: Options,
    pub assertions: Assertions,
    pub safe_rules: Vec<SafeRule>,
    /// For the non-simple roles in the bodies of safe rules: the marker of the elements that reach an individual.
    pub reach_markers: FxHashMap<Concept, (Role, Individual)>,
    /// Sorted by trigger.
    pub unfolded: Vec<UnfoldedClass>,
    /// Whether rules and assertions can put a concept in a label, other than as one class name implied by another.
    pub reached: Vec<bool>,
    /// ∃U.{hub}, which a question must assume of everything if it is the first to use the top property U.
    pub missing_hub_edge: Option<Concept>,
    /// The positions of the axioms with a successor constraint.
    pub succ_axioms: Vec<usize>,
    pub ignored: Vec<Refusal>,
    pub warnings: Vec<String>,
}

impl Rules {
    pub fn compile(names: &Names, axioms: &[Axiom], options: &Options, limits: &Limits) -> Result<Self, CompileError> {
        limits.begin("compiling", axioms.len() as u64);
        let Admitted { roles, datatypes, refusals, left_out, warnings } = admit(names, axioms);
        if !refusals.is_empty() && !options.lenient {
            return Err(CompileError::Refused(refusals));
        }
        let mut absorber = Absorber::new(roles, options.optimisations.absorption);
        absorber.reserve(4 * axioms.len());
        let mut clauses = Clauses::default();
        let mut succ_axioms = Vec::new();
        let poll = |step: usize| {
            if step.is_multiple_of(4096) { limits.check().map_err(CompileError::Stopped) } else { Ok(()) }
        };
        for (position, axiom) in axioms.iter().enumerate().filter(|(position, _)| !left_out.contains(position)) {
            poll(position)?;
            let known = absorber.concepts.count() as u32;
            clauses.read(&mut absorber.concepts, axiom);
            if (known..absorber.concepts.count() as u32)
                .any(|id| matches!(absorber.concepts.shape(Concept(id)), Shape::Succ(_)))
            {
                succ_axioms.push(position);
            }
        }
        let Clauses { mut inclusions, definitions, mut assertions, keys, swrl } = clauses;
        let lazy = options.optimisations.lazy_definitions && options.optimisations.absorption;
        let mut unfolded = definitions::unfold(&mut absorber, &definitions, &mut inclusions, lazy);
        unfolded.sort_unstable_by_key(|each| (each.trigger, each.class));
        for (step, &(sub, sup)) in inclusions.iter().enumerate() {
            poll(step)?;
            absorber.include(sub, sup);
        }
        assertions.members.sort_by_key(|member| member.0);
        assertions.members.iter().for_each(|&(_, class)| absorber.reach(class));
        let mut safe_rules: Vec<_> = keys
            .iter()
            .map(|&(class, roles, properties)| SafeRule::from_key(&mut absorber, class, roles, properties))
            .collect();
        safe_rules.extend(swrl.iter().map(|rule| SafeRule::from_swrl(&mut absorber, rule)));
        let uses_top = uses_top_property(&absorber, &assertions);
        let bounds_domain = uses_top || has_nominal(&absorber.concepts, inclusions.iter().chain(&definitions));
        let all_matter = options.unique_names || !safe_rules.is_empty() || bounds_domain;
        list_individuals(&mut absorber, &mut assertions, &safe_rules, names, all_matter);
        let reach_markers = mark_reach(&mut absorber, &assertions, &safe_rules);
        let hub_edge = absorber.concepts.value(Role::TOP, HUB);
        let needs_hub = uses_top || reach_markers.values().any(|found| found.0 == Role::TOP);
        if needs_hub {
            absorber.imply(Concept::TOP, hub_edge);
        }

        let (mut compiled, mut concepts, reached) = absorber.finish(datatypes);
        compiled.layer.data_atoms = values::atoms_from(0, &concepts, &compiled.datatypes, names).collect();
        concepts.freeze();
        let program = Program {
            concepts,
            compiled: Arc::new(compiled),
            overlay: Default::default(),
            value_markers: Default::default(),
        };
        tracing::debug!(
            concepts = program.shared_count(),
            universal = program.universal().len(),
            unfolded = unfolded.len(),
            "compiled"
        );
        Ok(Self {
            program,
            options: options.clone(),
            assertions,
            safe_rules,
            reach_markers,
            unfolded,
            reached,
            missing_hub_edge: (!needs_hub).then_some(hub_edge),
            succ_axioms,
            ignored: refusals,
            warnings,
        })
    }

    /// The one class that a class implies, or ⊤, if stated inclusions between names are all that it takes part in. It
    /// then needs no reasoning of its own, which keeps a long chain of subclasses from costing its length squared.
    pub fn sole_parent(&self, class: Concept) -> Option<Concept> {
        let program = &self.program;
        let parent = match *program.implied(class) {
            [] => Concept::TOP,
            [parent] if program.concepts.is_class(parent) => parent,
            _ => return None,
        };
        let is_used = self.reached[class.index()] || self.reached[(!class).index()] || !program.joins(class).is_empty();
        let is_unfolded = || program.kind(!class) != Kind::Absent || self.unfolded_by(class).next().is_some();
        (self.options.optimisations.saturation && !is_used && !is_unfolded()).then_some(parent)
    }

    /// The lazily unfolded classes that can hold where this concept is in the label.
    pub fn unfolded_by(&self, trigger: Concept) -> impl Iterator<Item = Concept> {
        let first = self.unfolded.partition_point(|each| each.trigger < trigger);
        self.unfolded[first..].iter().take_while(move |each| each.trigger == trigger).map(|each| each.class)
    }
}

struct Admitted {
    roles: Roles,
    datatypes: Datatypes,
    refusals: Vec<Refusal>,
    left_out: FxHashSet<usize>,
    warnings: Vec<String>,
}

fn admit(names: &Names, axioms: &[Axiom]) -> Admitted {
    let mut left_out = FxHashSet::default();
    let definition = |(_, axiom): (usize, &Axiom)| match axiom {
        Axiom::DatatypeDefinition(datatype, range) => Some((*datatype, range.clone())),
        _ => None,
    };
    let mut refusals = Vec::new();
    // Leaving an axiom out changes the hierarchy that the others are judged by.
    loop {
        let remaining = || axioms.iter().enumerate().filter(|(at, _)| !left_out.contains(at));
        let (roles, datatypes) =
            (Roles::new(names, remaining()), Datatypes::new(remaining().filter_map(definition).collect()));
        let mut found = roles.irregularities(names);
        let mut admission = Admission::new(names, &roles, &datatypes);
        if found.is_empty() {
            for (position, axiom) in remaining() {
                if let Err(Objection { reason, causes }) = admission.axiom(axiom) {
                    found.push(Refusal { reason, axioms: vec![position], causes });
                }
            }
        }
        if found.is_empty() {
            let warn = |&datatype| {
                format!("<{}> is not an OWL 2 datatype, so nothing is assumed about its values", names.iri(datatype))
            };
            let warnings =
                admission.unknown_datatypes.iter().map(|datatype: &crate::dl::Datatype| warn(datatype)).collect();
            return Admitted { roles, datatypes, refusals, left_out, warnings };
        }
        left_out.extend(found.iter().flat_map(|refusal| &refusal.axioms));
        refusals.extend(found);
    }
}

/// Unique names, keys, rules and a bounded domain bear on `all` named individuals, even those that are only declared.
fn list_individuals(
    absorber: &mut Absorber,
    assertions: &mut Assertions,
    rules: &[SafeRule],
    names: &Names,
    all: bool,
) {
    let concepts = &mut absorber.concepts;
    let mut individuals = vec![HUB];
    if all {
        individuals.extend(names.individuals().filter(|&individual| !names.is_anonymous(individual)));
    }
    individuals.extend(assertions.members.iter().map(|member| member.0));
    individuals.extend(assertions.edges.iter().flat_map(|&(from, _, to)| [from, to]));
    individuals.extend(assertions.different.iter().flatten());
    individuals.extend(rules.iter().flat_map(|rule| &rule.body).filter_map(|premise| match premise {
        Premise::Constant(individual, _) => Some(individual),
        _ => None,
    }));
    individuals.extend((0..concepts.count() as u32).filter_map(|id| match *concepts.shape(Concept(id)) {
        Shape::Nominal(individual) => Some(individual),
        _ => None,
    }));
    individuals.sort_unstable();
    individuals.dedup();
    let entry =
        |individual| (individual, concepts.nominal(individual), individual != HUB && !names.is_anonymous(individual));
    assertions.individuals = individuals.into_iter().map(entry).collect();
}

fn mark_reach(
    absorber: &mut Absorber,
    assertions: &Assertions,
    rules: &[SafeRule],
) -> FxHashMap<Concept, (Role, Individual)> {
    let mut markers = FxHashMap::default();
    for premise in rules.iter().flat_map(|rule| &rule.body) {
        if let Premise::Path(role, ..) = *premise {
            for &(individual, ..) in &assertions.individuals {
                let reaches = absorber.concepts.value(role, individual);
                markers.insert(absorber.trigger(reaches).concept, (role, individual));
            }
        }
    }
    markers
}

fn uses_top_property(absorber: &Absorber, assertions: &Assertions) -> bool {
    let concepts = &absorber.concepts;
    absorber.roles.rest_on_top()
        || assertions.edges.iter().any(|edge| edge.1.named() == Role::TOP)
        || (0..concepts.count() as u32).any(|id| matches!(concepts.shape(Concept(id)), Shape::Some(Role::TOP, _)))
}

fn has_nominal<'a>(concepts: &Concepts, pairs: impl Iterator<Item = &'a (Concept, Concept)>) -> bool {
    let is_nominal = |part| matches!(concepts.shape(part), Shape::Nominal(_) | Shape::NotNominal(_));
    let mut found = false;
    if (0..concepts.count() as u32).map(Concept).any(is_nominal) {
        let sides = pairs.flat_map(|pair| [pair.0, pair.1]);
        sides.for_each(|side| concepts.for_each_part(side, &mut |part| found |= is_nominal(part)));
    }
    found
}
