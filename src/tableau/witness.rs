//! Finished parts of earlier models, which block nodes of later ones.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Tableau;
use super::blocking::{edge_roles, needs};
use super::graph::{NodeId, Status};
use crate::dl::{Concept, Role};

const MOST_PER_GENERATOR: usize = 12;

/// In a filter of contacts: a root whose label belongs to one question.
const UNSTABLE: u64 = 1 << 63;

/// An individual's bit in a Bloom filter.
pub fn contact(individual: NodeId) -> u64 {
    1 << (individual.0 % 63)
}

/// A node whose subtree was completed without a clash.
#[derive(Debug)]
struct Witness {
    roles: SmallVec<[Role; 2]>,
    /// Sorted.
    label: Box<[Concept]>,
    /// What it needs of its parent.
    demands: Box<[Concept]>,
    /// The individuals that its subtree has edges to. They were as in the first model, and must be so again.
    contacts: u64,
}

#[derive(Clone, Debug, Default)]
pub struct Witnesses(FxHashMap<Option<Concept>, Vec<Arc<Witness>>>);

impl Tableau {
    /// The contacts of a witness that has the `wanted` concepts and whose demands the parent meets.
    pub(super) fn find_witness(
        &self,
        generator: Option<Concept>,
        roles: &[Role],
        wanted: &[Concept],
        parent_has: impl Fn(&[Concept]) -> bool,
    ) -> Option<u64> {
        let witnesses = self.witnesses.0.get(&generator).filter(|_| self.optimisations.witness_cache)?;
        let disturbed = self.disturbed_individuals();
        let fits = |witness: &&Arc<Witness>| {
            let has = |concept| concept == Concept::TOP || witness.label.binary_search(&concept).is_ok();
            witness.contacts & disturbed == 0
                && *witness.roles == *roles
                && wanted.iter().all(|&need| self.program.holds(need, &has))
                && parent_has(&witness.demands)
        };
        witnesses.iter().rev().find(fits).map(|witness| witness.contacts)
    }

    pub(super) fn store_witnesses(&mut self) {
        if !self.optimisations.witness_cache
            || !self.posed.everywhere.is_empty()
            || self.blockers.by_generator.is_empty()
        {
            return;
        }
        let contacts = self.contacts();
        let (program, graph) = (&self.program, &self.graph);
        for (&generator, nodes) in &self.blockers.by_generator {
            let is_open = |&&node: &&NodeId| {
                node.index() < graph.node_count()
                    && graph[node].generator == generator
                    && graph[node].is_alive()
                    && graph[node].status == Status::Open
                    && contacts[node.index() - self.individual_count] & UNSTABLE == 0
            };
            for &node in nodes.iter().filter(is_open).take(MOST_PER_GENERATOR / 2) {
                let Some(parent) = graph[node].state.parent else { continue };
                let mut label: Box<[Concept]> = graph[node].label.concepts().into();
                label.sort_unstable();
                let kept = self.witnesses.0.entry(generator).or_default();
                if kept.len() == MOST_PER_GENERATOR {
                    kept.remove(0);
                }
                kept.push(Arc::new(Witness {
                    roles: edge_roles(program, graph, parent, node),
                    label,
                    demands: needs(program, graph, node, parent)[..].into(),
                    contacts: contacts[node.index() - self.individual_count],
                }));
            }
        }
    }

    /// For each node after the individuals, the roots that it reaches through its children and blockers.
    fn contacts(&self) -> Vec<u64> {
        let (graph, first) = (&self.graph, self.individual_count);
        let mut contacts = vec![0; graph.node_count() - first];
        let in_model =
            |node: &NodeId| graph[*node].is_alive() && !graph[*node].is_root() && graph[*node].status != Status::Hidden;
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for node in graph.nodes_from(first).rev().filter(in_model) {
                let through = |to: NodeId| match graph[to].state {
                    state if state.parent == Some(node) => contacts[to.index() - first],
                    state if state.parent.is_some() || graph[node].state.parent == Some(to) => 0,
                    state if state.asleep => contact(to),
                    _ => UNSTABLE,
                };
                let reached = match graph[node].status {
                    Status::BlockedBy(blocker) => contacts[blocker.index() - first],
                    Status::Witnessed(outside) => outside,
                    _ => graph.edges(node).fold(0, |all, edge| all | through(edge.to)),
                };
                changed |= std::mem::replace(&mut contacts[node.index() - first], reached) != reached;
            }
        }
        contacts
    }
}
