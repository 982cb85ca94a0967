//! Finished parts of earlier models, which block nodes of later ones.

use std::cell::LazyCell;
use std::sync::{Arc, PoisonError, RwLock};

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

/// The witnesses of several threads. With these, which model is found depends on how the threads happen to run.
pub type CommonWitnesses = Arc<RwLock<Witnesses>>;

impl Witnesses {
    fn keep(&mut self, (generator, witness): (Option<Concept>, Arc<Witness>)) {
        let kept = self.0.entry(generator).or_default();
        if kept.len() == MOST_PER_GENERATOR {
            kept.remove(0);
        }
        kept.push(witness);
    }
}

impl Tableau {
    /// All that share must have been resumed from the same first model.
    pub fn share_witnesses(&mut self, common: &CommonWitnesses) {
        self.common_witnesses = Some(Arc::clone(common));
    }

    /// The contacts of a witness that has the `wanted` concepts and whose demands the parent meets.
    pub(super) fn find_witness(
        &self,
        generator: Option<Concept>,
        roles: &[Role],
        wanted: &[Concept],
        parent_has: impl Fn(&[Concept]) -> bool,
    ) -> Option<u64> {
        if !self.optimisations.witness_cache {
            return None;
        }
        let disturbed = LazyCell::new(|| self.disturbed_individuals());
        let fits = |witness: &&Arc<Witness>| {
            let has = |concept| concept == Concept::TOP || witness.label.binary_search(&concept).is_ok();
            (witness.contacts == 0 || witness.contacts & *disturbed == 0)
                && *witness.roles == *roles
                && wanted.iter().all(|&need| self.program.holds(need, &has))
                && parent_has(&witness.demands)
        };
        let among = |witnesses: &Witnesses| Some(witnesses.0.get(&generator)?.iter().rev().find(fits)?.contacts);
        let common = self.common_witnesses.as_ref();
        common
            .and_then(|common| among(&common.read().unwrap_or_else(PoisonError::into_inner)))
            .or_else(|| among(&self.witnesses))
    }

    pub(super) fn store_witnesses(&mut self) {
        if !self.optimisations.witness_cache
            || !self.posed.everywhere.is_empty()
            || self.blockers.by_generator.is_empty()
        {
            return;
        }
        let contacts = self.contacts();
        let (program, graph, mut found) = (&self.program, &self.graph, Vec::new());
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
                let (roles, demands) =
                    (edge_roles(program, graph, parent, node), needs(program, graph, node, parent)[..].into());
                let contacts = contacts[node.index() - self.individual_count];
                found.push((generator, Arc::new(Witness { roles, label, demands, contacts })));
            }
        }
        if let Some((common, model)) = self.common_witnesses.as_ref().zip(self.first_model.as_ref()) {
            // Later concepts have other ids on other threads.
            let is_common = |concept: &Concept| concept.index() < model.program().concepts.count();
            let is_portable = |(generator, witness): &mut (Option<Concept>, Arc<Witness>)| {
                generator.iter().chain(witness.label.last()).chain(&witness.demands).all(is_common)
            };
            let mut common = common.write().unwrap_or_else(PoisonError::into_inner);
            found.extract_if(.., is_portable).for_each(|portable| common.keep(portable));
        }
        found.into_iter().for_each(|own| self.witnesses.keep(own));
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
