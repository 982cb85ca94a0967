//! Reading the model that the last question found.

use num_bigint::BigUint;

use super::graph::{NodeId, Status};
use super::label::Truth;
use super::{Subject, Tableau};
use crate::dl::{Concept, Individual, Role};
use crate::limits::Stop;
use crate::rules::{Kind, Portion};

#[derive(Clone, Copy)]
pub struct Model<'a>(&'a Tableau);

/// A node of a finished completion graph.
#[derive(Clone, Debug)]
pub struct Element {
    pub node: NodeId,
    /// None for an individual, a subject of the question, or a node that a root's cardinality made unique.
    pub parent: Option<NodeId>,
    /// In the model, a copy of that element with its subtree stands in this one's place. This one's label may be
    /// unfinished, and its edges are of no account but for those to its parent.
    pub blocked_by: Option<NodeId>,
    /// How many more successors just like it, subtree and all, the parent has.
    pub copies: BigUint,
    /// Each concept with the assumption that it descends from. Where a class name is absent it is false, unless the
    /// class is lazily unfolded.
    pub label: Vec<(Concept, Option<usize>)>,
    /// Each edge is listed at both ends. Edges that property axioms imply are left out.
    pub edges: Vec<(Role, NodeId)>,
    pub values: Vec<Portion>,
}

impl Tableau {
    pub fn model(&self) -> Model<'_> {
        Model(self)
    }
}

impl<'a> Model<'a> {
    /// None for a subject that neither the question nor an axiom mentions.
    pub fn node(self, subject: Subject) -> Option<NodeId> {
        self.0.node_of(subject).map(|node| self.0.graph.find(node))
    }

    /// The truth of a concept in this model, where the label shows it.
    pub fn truth(self, subject: Subject, concept: Concept) -> Option<bool> {
        let node = self.node(subject)?;
        if self.0.holds(node, concept) { Some(true) } else { self.0.holds(node, !concept).then_some(false) }
    }

    /// Whether the search has proved the concept from the assumptions, without a choice.
    pub fn is_proved(self, subject: Subject, concept: Concept) -> bool {
        let graph = &self.0.graph;
        // A merge that was a choice makes the facts of the survivor a choice too.
        let mut node = self.0.node_of(subject);
        while let Some(at) = node {
            if matches!(graph[at].label.truth(concept), Truth::True(dep) if graph.steps.is_entailed(dep)) {
                return true;
            }
            node = match graph[at].state.fate {
                super::graph::Fate::Merged(into, dep) if graph.steps.is_entailed(dep) => Some(into),
                _ => None,
            };
        }
        false
    }

    /// The concepts in a subject's label. Some may come twice.
    pub fn label(self, subject: Subject) -> impl Iterator<Item = Concept> + 'a {
        let tableau = self.0;
        self.node(subject).into_iter().flat_map(move |node| {
            let kept = tableau.first_model.iter().filter(move |_| tableau.graph[node].state.asleep);
            let kept = kept.flat_map(move |model| model.facts(node).map(|fact| fact.0));
            tableau.graph[node].label.concepts().iter().copied().chain(kept)
        })
    }

    /// The individuals that this question's search gave a concept.
    pub fn individuals_given(self, concept: Concept) -> Vec<Individual> {
        let Tableau { graph, levels, program, .. } = self.0;
        let added = levels.first().map_or(&[][..], |level| graph.facts_since(&level.checkpoint));
        let nodes = added
            .iter()
            .filter(|(node, fact)| fact.concept == concept && graph[*node].is_alive() && graph[*node].is_root());
        let name = |&concept: &Concept| {
            if let Kind::Nominal(individual) = program.kind(concept) { Some(individual) } else { None }
        };
        nodes.flat_map(|(node, _)| graph[*node].label.concepts().iter().filter_map(name)).collect()
    }

    /// The data values of a subject that is not asleep.
    pub(super) fn values(self, node: NodeId) -> Result<Vec<Portion>, Stop> {
        let mut portions = Vec::new();
        let restrictions = self.0.graph[node].data.iter().map(|fact| fact.concept);
        self.0.program.check_data(restrictions, Some(&mut portions), &self.0.limits)?;
        Ok(portions)
    }

    /// The whole graph, oldest node first. The tableau must have been told to build whole models.
    pub fn elements(self) -> Result<Vec<Element>, Stop> {
        let graph = &self.0.graph;
        let is_shown = |node: &NodeId| graph[*node].is_alive() && graph[*node].status != Status::Hidden;
        let element = |node: NodeId| {
            let origin = |dep| graph.steps.origin(dep).map(|position| position as usize);
            Ok(Element {
                node,
                parent: graph[node].state.parent,
                blocked_by: if let Status::BlockedBy(blocker) = graph[node].status { Some(blocker) } else { None },
                copies: graph.multiplicity(node) - 1u8,
                label: graph[node].label.facts().map(|fact| (fact.concept, origin(fact.dep))).collect(),
                edges: graph.edges(node).filter(|edge| is_shown(&edge.to)).map(|edge| (edge.role, edge.to)).collect(),
                values: self.values(node)?,
            })
        };
        graph.nodes_from(0).filter(is_shown).map(element).collect()
    }
}
