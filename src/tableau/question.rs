//! Putting a question to the tableau.

use super::branching::Decision;
use super::dependency::{ASSUMED, Dep, Meaning};
use super::graph::{NodeId, State};
use super::label::Fact;
use super::{Tableau, UNIQUE_NAMES, individual_node};
use crate::dl::{Concept, Individual, Names, Role, Shape};

/// An element that a question speaks of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Subject {
    Individual(Individual),
    /// Some element. Different numbers may or may not be the same one.
    Fresh(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Assumption {
    Member(Subject, Concept),
    /// An edge with an object property or its inverse.
    Edge(Subject, Role, Subject),
    /// Every element is in the concept. It costs more than the others, since no earlier model can be reused.
    Everywhere(Concept),
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Question<'a> {
    pub assumptions: &'a [Assumption],
    /// Memberships that the model has where it can, the earlier ones first. They never cause a clash.
    pub preferences: &'a [(Subject, Concept)],
}

/// An individual that is in no ontology. Keys and rules take it as named, and it is exempt from unique names.
pub fn placeholder(number: u32) -> Individual {
    Individual(u32::MAX - 1 - number)
}

/// The question being answered.
#[derive(Clone, Debug, Default)]
pub struct Posed {
    pub subjects: Vec<(Subject, NodeId)>,
    /// The nodes of the named individuals that only the question has.
    pub new_names: Vec<(Individual, NodeId)>,
    pub everywhere: Vec<Fact>,
    pub preferences: Vec<(NodeId, Concept)>,
    /// The reason why the question's nodes exist. It keeps what is learnt about one of them from being generalised.
    pub given: Option<Dep>,
    pub literal_count: u64,
}

impl Tableau {
    pub(super) fn pose(&mut self, names: &Names, question: Question) {
        self.backtrack_to(0);
        self.program.prepare(names);
        self.blockers.clear();
        self.posed.subjects.clear();
        self.posed.new_names.clear();
        self.posed.everywhere.clear();
        self.posed.preferences.clear();
        self.posed.literal_count = names.literals().len() as u64;
        self.open_level(Decision::Question);
        let given = self.graph.steps.leaf(Meaning::Given(None), ASSUMED, Dep::NONE);
        self.posed.given = Some(given);
        let first_dep = self.graph.steps.count() as u32;
        for (position, assumption) in question.assumptions.iter().enumerate() {
            let dep = self.graph.steps.leaf(Meaning::Given(Some(position as u32)), ASSUMED, Dep::NONE);
            if let Assumption::Everywhere(concept) = *assumption {
                self.posed.everywhere.push(Fact { concept, dep });
            }
        }
        let concepts = question.assumptions.iter().filter_map(|assumption| match *assumption {
            Assumption::Member(_, concept) | Assumption::Everywhere(concept) => Some(concept),
            Assumption::Edge(..) => None,
        });
        let mut novelties = Novelties::default();
        concepts
            .chain(question.preferences.iter().map(|each| each.1))
            .for_each(|concept| self.scan(concept, &mut novelties));
        if let Some(concept) = self.rules.missing_hub_edge.filter(|_| novelties.top_property) {
            self.posed.everywhere.push(Fact { concept, dep: given });
        }
        for fact in &self.posed.everywhere {
            for node in self.graph.nodes_from(0) {
                self.graph.add(self.graph.find(node), fact.concept, fact.dep, Dep::NONE);
            }
        }
        for individual in novelties.individuals {
            self.subject_node(names, Subject::Individual(individual));
        }
        for (dep, assumption) in (first_dep..).map(Dep).zip(question.assumptions) {
            self.assume(names, *assumption, dep);
        }
        for &(subject, concept) in question.preferences {
            let node = self.subject_node(names, subject);
            self.posed.preferences.push((node, concept));
        }
        if self.first_model.is_none() || !self.optimisations.model_reuse || !self.posed.everywhere.is_empty() {
            self.wake_all();
        }
    }

    fn assume(&mut self, names: &Names, assumption: Assumption, dep: Dep) {
        match assumption {
            Assumption::Member(subject, concept) => {
                let node = self.subject_node(names, subject);
                self.graph.add(node, concept, dep, Dep::NONE);
                let seeds = self.saturation.iter().flat_map(|saturation| saturation.gained_by_member(concept));
                let dep = self.graph[node].label.dep(concept).unwrap_or(dep);
                seeds.for_each(|&seed| self.graph.add(node, seed, dep, Dep::NONE));
            }
            Assumption::Edge(_, role, _) if role.named() == Role::BOTTOM => self.graph.contradict([dep]),
            Assumption::Edge(from, role, to) => {
                let (from, to) = (self.subject_node(names, from), self.subject_node(names, to));
                self.add_edge(from, role, to, dep);
            }
            Assumption::Everywhere(_) => {}
        }
    }

    /// The node of a subject, as it was before the search merged any.
    pub(super) fn node_of(&self, subject: Subject) -> Option<NodeId> {
        let known =
            if let Subject::Individual(individual) = subject { individual_node(&self.rules, individual) } else { None };
        known.or_else(|| self.posed.subjects.iter().find(|found| found.0 == subject).map(|found| found.1))
    }

    fn subject_node(&mut self, names: &Names, subject: Subject) -> NodeId {
        if let Some(node) = self.node_of(subject) {
            return self.graph.find(node);
        }
        let given = self.posed.given.unwrap_or(Dep::NONE);
        let node = self.new_node(State::default(), None, given);
        self.posed.subjects.push((subject, node));
        if let Subject::Individual(individual) = subject {
            let nominal = self.program.concepts.nominal(individual);
            self.program.prepare(names);
            self.graph.add(node, nominal, given, Dep::NONE);
            let is_placeholder = individual.index() >= names.individuals().len();
            if is_placeholder || !names.is_anonymous(individual) {
                self.posed.new_names.push((individual, node));
                if self.rules.options.unique_names && !is_placeholder {
                    self.graph.join_group(node, UNIQUE_NAMES, given, true);
                }
            }
        }
        node
    }

    fn scan(&self, concept: Concept, found: &mut Novelties) {
        let is_hub_edge = self.rules.missing_hub_edge.is_some_and(|edge| edge == concept || edge == !concept);
        if concept.index() < self.program.shared_count() && !is_hub_edge {
            return;
        }
        match *self.program.concepts.shape(concept) {
            Shape::Nominal(individual) | Shape::NotNominal(individual) => found.individuals.push(individual),
            Shape::And(ref parts) | Shape::Or(ref parts) => parts.iter().for_each(|&part| self.scan(part, found)),
            Shape::Some(role, filler)
            | Shape::All(role, filler)
            | Shape::AtLeast(_, role, filler)
            | Shape::AtMost(_, role, filler) => {
                found.top_property |= role == Role::TOP;
                self.scan(filler, found);
            }
            Shape::Succ(ref linear) => linear.terms.iter().for_each(|term| self.scan(term.0, found)),
            _ => {}
        }
    }
}

/// What a question's concepts bring that the ontology may not have.
#[derive(Default)]
struct Novelties {
    individuals: Vec<Individual>,
    top_property: bool,
}
