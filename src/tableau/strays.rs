//! Counting strays without making a root of each.
//!
//! A *stray* is a root's blockable neighbour that is not its child. It stands for as many elements as the model has
//! copies of it: its weight. A big maximum first lets its strays be, and adds up their weights once the graph is
//! finished. Only if they are too many does it anchor them one by one. Leaving a rule out causes no clash, and the sums
//! prove the model, so neither answer rests on a guess.

use num_traits::ToPrimitive;

use super::Tableau;
use super::graph::{Graph, NodeId, Status};
use crate::dl::{Concept, Role};
use crate::rules::Kind;

/// Endless, or too large to count.
const COUNTLESS: u64 = u64::MAX;

/// Copies change weights and weights change copies, which need not come to rest.
const MOST_REPLANS: u32 = 64;

/// How the current question has fared with weights.
#[derive(Clone, Debug, Default)]
pub struct Weighing {
    /// The maximums that their strays' weights did not fit.
    given_up: Vec<Concept>,
    /// How often a root with strays was counted again since the last backjump.
    pub replans: u32,
    /// Whether the model may rest on a weight.
    pub is_used: bool,
}

/// A stray that minimums may count, with the role of an edge to it and its weight.
pub type Stray = (NodeId, Role, u64);

impl Tableau {
    fn is_big_maximum(&self, concept: Concept) -> bool {
        let few = self.optimisations.arithmetic_above.filter(|_| self.optimisations.weighing);
        matches!((self.program.kind(concept), few), (Kind::AtMost { number, .. }, Some(few)) if number > few)
    }

    pub(super) fn is_weighed(&self, bound: Concept) -> bool {
        self.is_big_maximum(bound) && !self.weighing.given_up.contains(&bound)
    }

    fn weighs(&self, node: NodeId) -> bool {
        self.graph[node].is_root() && self.graph[node].counts.iter().any(|fact| self.is_weighed(fact.concept))
    }

    /// Other nodes can only get an edge to an individual that a rule names.
    pub(super) fn expects_strays(&self, node: NodeId) -> bool {
        let individual = self.rules.assertions.individuals.get(node.index());
        individual.is_some_and(|individual| self.rules.reached[individual.1.index()]) && self.weighs(node)
    }

    fn has_strays(&self, node: NodeId) -> bool {
        self.graph[node].is_root() && self.graph.edges(node).any(|edge| !self.graph.is_safe(node, edge.to))
    }

    /// Sorted. A weight is exact only after a review.
    pub(super) fn weighed_strays(&self, root: NodeId) -> Vec<Stray> {
        if !self.weighs(root) || !self.has_strays(root) {
            return Vec::new();
        }
        let weights = weights(&self.graph);
        let edges = self.graph.edges(root).filter(|edge| !self.graph.is_safe(root, edge.to));
        let mut strays: Vec<_> = edges.map(|edge| (edge.to, edge.role, weights[edge.to.index()])).collect();
        strays.retain(|stray| stray.2 != COUNTLESS);
        strays.sort_unstable();
        strays
    }

    /// How many of the neighbours that a minimum asks for are there as strays.
    pub(super) fn credit(&self, strays: &[Stray], minimum: Concept) -> i128 {
        let Kind::AtLeast { role, filler, .. } = self.program.kind(minimum) else { return 0 };
        let fits =
            |&(stray, edge, _): &Stray| self.program.roles().is_sub(edge, role) && self.graph[stray].label.has(filler);
        let each = strays.chunk_by(|one, other| one.0 == other.0).filter(|edges| edges.iter().any(fits));
        each.map(|edges| i128::from(edges[0].2)).sum()
    }

    pub(super) fn note_replan(&mut self, node: NodeId) {
        if self.weighs(node) && self.has_strays(node) {
            self.weighing.replans += 1;
            if self.weighing.replans as usize > MOST_REPLANS as usize + self.agenda.awake.len() {
                self.weighing.given_up.extend(self.graph[node].counts.iter().map(|fact| fact.concept));
            }
        }
    }

    /// Checks the big maximums against the weights, after blocking and counting have been reviewed.
    pub(super) fn review_strays(&mut self) -> bool {
        let has_big_maximum =
            |node: NodeId| self.graph[node].counts.iter().any(|fact| self.is_big_maximum(fact.concept));
        let is_concerned =
            |&node: &NodeId| self.graph[node].is_root() && has_big_maximum(node) && self.has_strays(node);
        let roots: Vec<_> = self.active_nodes().filter(is_concerned).collect();
        if roots.is_empty() {
            return false;
        }
        self.weighing.is_used = true;
        let (weights, mut resumed) = (weights(&self.graph), false);
        for root in roots {
            // The review of another node may have dropped copies that this one was credited with.
            resumed |= self.review_count(root);
            for fact in self.graph[root].counts.clone() {
                if self.is_big_maximum(fact.concept) && self.must_anchor(root, fact.concept, &weights) {
                    self.weighing.given_up.extend(self.is_weighed(fact.concept).then_some(fact.concept));
                    self.schedule(root, fact);
                    resumed = true;
                }
            }
        }
        resumed
    }

    fn must_anchor(&self, root: NodeId, bound: Concept, weights: &[u64]) -> bool {
        let (graph, Kind::AtMost { number, role, filler }) = (&self.graph, self.program.kind(bound)) else {
            return false;
        };
        let edges = graph.edges(root).filter(|edge| self.program.roles().is_sub(edge.role, role));
        let mut counted: Vec<_> = edges.map(|edge| edge.to).filter(|&to| graph[to].label.has(filler)).collect();
        counted.sort_unstable();
        counted.dedup();
        let weight = |&to: &NodeId| if graph.is_safe(root, to) { multiplicity(graph, to) } else { weights[to.index()] };
        counted.iter().any(|&to| !graph.is_safe(root, to))
            && (!self.is_weighed(bound) || counted.iter().map(weight).fold(0, u64::saturating_add) > number.into())
    }
}

fn multiplicity(graph: &Graph, node: NodeId) -> u64 {
    graph.multiplicity(node).to_u64().unwrap_or(COUNTLESS)
}

/// For each node, how many elements of the model have its label and its edges to roots. A blocked node has none: it
/// adds to its blocker's.
fn weights(graph: &Graph) -> Vec<u64> {
    let is_open = |node: NodeId| graph[node].is_alive() && graph[node].status == Status::Open;
    let source = |node: NodeId| {
        let parent = graph[node].state.parent.filter(|&parent| graph[node].is_alive() && is_open(parent))?;
        match graph[node].status {
            Status::Open => Some((parent, node, multiplicity(graph, node))),
            Status::BlockedBy(blocker) => Some((parent, blocker, multiplicity(graph, node))),
            Status::Witnessed(_) | Status::Hidden => None,
        }
    };
    // A stale verdict may name a blocker that is gone.
    let mut copying: Vec<_> =
        graph.nodes_from(0).filter_map(source).filter(|step| step.1.index() < graph.node_count()).collect();
    copying.sort_unstable();
    let mut waiting = vec![0u32; graph.node_count()];
    copying.iter().for_each(|step| waiting[step.1.index()] += 1);
    let mut weights: Vec<_> = graph.nodes_from(0).map(|node| u64::from(graph[node].is_root())).collect();
    let mut ready: Vec<_> = graph.nodes_from(0).filter(|node| waiting[node.index()] == 0).collect();
    while let Some(parent) = ready.pop() {
        let first = copying.partition_point(|step| step.0 < parent);
        for &(_, copied, times) in copying[first..].iter().take_while(|step| step.0 == parent) {
            let added = weights[parent.index()].saturating_mul(times);
            weights[copied.index()] = weights[copied.index()].saturating_add(added);
            waiting[copied.index()] -= 1;
            ready.extend((waiting[copied.index()] == 0).then_some(copied));
        }
    }
    // What still waits is on a cycle of blocking, or below one.
    weights.iter().zip(waiting).map(|(&weight, waits)| if waits == 0 { weight } else { COUNTLESS }).collect()
}
