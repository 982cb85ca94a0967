//! Blocking: a node makes no successors if a copy of another can take its place.
//!
//! The copy must have what the parent needs of the blocked node, and the parent must have what the copy needs of a
//! parent. Labels need not be equal. This refines the conditions of Horrocks and Sattler, *Optimised Reasoning for
//! SHIQ*, and the blocker may be anywhere in the graph, in an earlier model or in the saturation.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::Tableau;
use super::graph::{Graph, NodeId, Status};
use super::trace::Event;
use crate::dl::{Concept, Role, Shape};
use crate::rules::{Kind, Program};

pub type Needs = SmallVec<[Concept; 16]>;

/// How many ancestors are looked at again each time a branch grows.
const NEAR_ANCESTORS: usize = 4;

/// The nodes of this search that may block others. Some may be gone, and their ids taken by others.
#[derive(Clone, Debug, Default)]
pub struct Blockers {
    /// For each generator, the nodes that have made successors. Sorted.
    pub by_generator: FxHashMap<Option<Concept>, Vec<NodeId>>,
    /// Where those are too many to scan: by a hash of what its parent wanted of each when it was last looked at.
    by_wants: FxHashMap<u64, SmallVec<[NodeId; 2]>>,
}

impl Blockers {
    pub fn clear(&mut self) {
        self.by_generator.clear();
        self.by_wants.clear();
    }
}

/// What a node's universal restrictions require of a neighbour that it has by these roles.
pub fn universal_needs(program: &Program, graph: &Graph, node: NodeId, roles: &[Role]) -> Needs {
    let mut needs = Needs::new();
    for universal in &graph[node].universals {
        roles.iter().for_each(|&role| program.across(universal.concept, role, |need| needs.push(need)));
    }
    needs
}

/// Adds the concepts of a neighbour that a node's cardinalities rely on.
pub fn add_count_needs(
    program: &Program,
    graph: &Graph,
    node: NodeId,
    neighbour: NodeId,
    roles: &[Role],
    needs: &mut Needs,
) {
    let label = &graph[neighbour].label;
    let counts = |role: Role| roles.iter().any(|&edge| program.roles().is_sub(edge, role));
    for fact in &graph[node].counts {
        let relied_on = match program.kind(fact.concept) {
            Kind::AtLeast { role, filler, .. } if counts(role) => filler,
            Kind::AtMost { role, filler, .. } if counts(role) => !filler,
            Kind::Succ => {
                let Shape::Succ(linear) = program.concepts.shape(fact.concept) else { continue };
                linear.terms.iter().for_each(|term| add_atoms(program, term.0, &|atom| label.has(atom), needs));
                continue;
            }
            _ => continue,
        };
        if label.has(relied_on) {
            needs.push(relied_on);
        } else if graph[node].state.counting {
            add_atoms(program, relied_on, &|atom| label.has(atom), needs);
        }
    }
}

/// Arithmetic reads a Boolean combination through its atoms.
fn add_atoms(program: &Program, set: Concept, has: &impl Fn(Concept) -> bool, needs: &mut Needs) {
    match program.concepts.shape(set) {
        Shape::And(parts) | Shape::Or(parts) => parts.iter().for_each(|&part| add_atoms(program, part, has, needs)),
        _ => needs.extend([set, !set].into_iter().filter(|&literal| has(literal))),
    }
}

/// Everything that a node needs of a neighbour.
pub fn needs(program: &Program, graph: &Graph, node: NodeId, neighbour: NodeId) -> Needs {
    let roles = graph.roles_between(node, neighbour);
    let mut needs = universal_needs(program, graph, node, &roles);
    add_count_needs(program, graph, node, neighbour, &roles, &mut needs);
    needs
}

/// The roles of an edge without those that others imply, sorted.
pub fn edge_roles(program: &Program, graph: &Graph, from: NodeId, to: NodeId) -> SmallVec<[Role; 2]> {
    program.roles().strongest(graph.roles_between(from, to))
}

impl Tableau {
    /// Whether the node is blocked or below a blocked one. If so, a review gives it another turn when that ends.
    pub(super) fn postpone_if_blocked(&mut self, node: NodeId) -> bool {
        if self.growing == Some(node) || self.graph[node].is_root() {
            return false;
        }
        if self.graph[node].status != Status::Open || self.try_to_block(node) || self.block_an_ancestor(node) {
            if !self.graph[node].state.postponed {
                self.graph.update(node, |state| state.postponed = true);
            }
            return true;
        }
        self.growing = Some(node);
        let blockers = self.blockers.by_generator.entry(self.graph[node].generator).or_default();
        if let Err(at) = blockers.binary_search(&node) {
            blockers.insert(at, node);
        }
        false
    }

    /// What a node needs of its parent grows with its subtree, so in a cycle it may be that only an ancestor can be
    /// blocked. All of them are tried whenever the depth has doubled, which ends every branch.
    fn block_an_ancestor(&mut self, node: NodeId) -> bool {
        let is_thorough = self.graph[node].depth.is_power_of_two();
        let ancestors = std::iter::successors(self.graph[node].state.parent, |&at| self.graph[at].state.parent);
        let branch: SmallVec<[NodeId; 16]> =
            ancestors.take(if is_thorough { usize::MAX } else { 4 * NEAR_ANCESTORS }).collect();
        let repeats = branch
            .iter()
            .any(|&at| self.graph[at].generator == self.graph[node].generator && !self.graph[at].is_root());
        let tried = if !repeats {
            0
        } else if is_thorough {
            branch.len()
        } else {
            NEAR_ANCESTORS
        };
        let Some(blocked) = branch.into_iter().take(tried).find(|&at| self.try_to_block(at)) else { return false };
        self.graph.descendants(blocked).into_iter().for_each(|below| self.graph[below].status = Status::Hidden);
        true
    }

    fn try_to_block(&mut self, node: NodeId) -> bool {
        let status = self.find_blocker(node);
        if let Status::BlockedBy(by) = status
            && self.graph[node].status != status
        {
            self.graph.record(|_| Event::Block { node, by });
        }
        self.graph[node].status = status;
        status != Status::Open
    }

    fn find_blocker(&mut self, node: NodeId) -> Status {
        let (program, graph) = (&self.program, &self.graph);
        let Some(parent) = graph[node].state.parent else { return Status::Open };
        let generator = graph[node].generator;
        let roles = edge_roles(program, graph, parent, node);
        let mut wanted = universal_needs(program, graph, parent, &roles);
        let forwarded = wanted.len();
        add_count_needs(program, graph, parent, node, &roles, &mut wanted);
        let all_hold = |needs: &[Concept], at: NodeId| {
            needs.iter().all(|&need| program.holds(need, &|each| graph[at].label.has(each)))
        };
        let parent_has = |demands: &[Concept]| all_hold(demands, parent);

        if self.posed.everywhere.is_empty() {
            let saturated = self.saturation.as_ref().zip(generator);
            if saturated.is_some_and(|(saturation, generator)| {
                saturation.has_witness(program, generator, &roles, &wanted, forwarded, parent_has)
            }) {
                return Status::Witnessed(0);
            }
            if let Some(contacts) = self.find_witness(generator, &roles, &wanted, parent_has) {
                return Status::Witnessed(contacts);
            }
        }
        let can_block = |&other: &NodeId| {
            let blocker = &graph[other];
            let Some(its_parent) = blocker.state.parent else { return false };
            blocker.generator == generator
                && blocker.is_alive()
                && blocker.status == Status::Open
                && all_hold(&wanted, other)
                && edge_roles(program, graph, its_parent, other) == roles
                && parent_has(&needs(program, graph, other, its_parent))
                && (its_parent == parent
                    || !graph[parent].is_root()
                    || graph.edges_between(other, parent).next().is_none())
        };
        let all = self.blockers.by_generator.get(&generator).map_or(&[][..], Vec::as_slice);
        let earlier = &all[..all.partition_point(|&other| other < node)];
        let scanned = self.optimisations.blockers_scanned.map_or(usize::MAX, |most| most as usize);
        let mut found = earlier.iter().copied().take(scanned).find(can_block);
        if found.is_none() && earlier.len() >= scanned {
            // A branch that goes on repeats what is wanted, so this alone would end it.
            let mut key = wanted.clone();
            key.sort_unstable();
            key.dedup();
            let alike = self.blockers.by_wants.entry(FxBuildHasher.hash_one((generator, key))).or_default();
            found = alike.iter().copied().filter(|&other| other < node).find(can_block);
            alike.extend((found.is_none() && !alike.contains(&node)).then_some(node));
        }
        found.map_or(Status::Open, Status::BlockedBy)
    }

    /// Works out the exact status of every node, oldest first, and resumes those that are no longer blocked.
    pub(super) fn review_blocking(&mut self) -> bool {
        self.growing = None;
        let mut resumed = false;
        for node in self.graph.nodes_from(self.individual_count) {
            if !self.graph[node].is_alive() {
                continue;
            }
            if self.graph[node].state.parent.is_some_and(|parent| self.graph[parent].status != Status::Open) {
                self.graph[node].status = Status::Hidden;
            } else if (self.graph[node].status == Status::Open || !self.try_to_block(node))
                && self.graph[node].state.postponed
            {
                self.graph.update(node, |state| state.postponed = false);
                self.schedule_counts(node);
                resumed = true;
            }
        }
        resumed
    }
}
