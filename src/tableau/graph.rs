//! The completion graph, and the trail that undoes changes to it.

use std::ops::{Index, IndexMut};

use num_bigint::BigUint;
use smallvec::SmallVec;

use super::anchoring::Among;
use super::capacity::Capacity;
use super::dependency::{Dep, Meaning, Steps};
use super::difference::Group;
use super::label::{Fact, Label, Truth};
use super::trace::Event;
use crate::dl::{Concept, Role};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub u32);

impl NodeId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An edge is stored at both ends, with the inverse role at the second.
#[derive(Clone, Copy, Debug)]
pub struct Edge {
    pub role: Role,
    pub to: NodeId,
    pub dep: Dep,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Fate {
    #[default]
    Alive,
    Merged(NodeId, Dep),
    Pruned,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct State {
    /// A node without a parent is a root, and is never blocked.
    pub parent: Option<NodeId>,
    pub fate: Fate,
    /// Only deterministic rules apply to an individual that is asleep.
    pub asleep: bool,
    /// It skipped making successors because it was blocked.
    pub postponed: bool,
    /// Its cardinalities are met by arithmetic.
    pub counting: bool,
    /// How many individuals have been merged into it.
    pub absorbed: u32,
}

/// The last verdict of blocking. It is not on the trail, and is exact only after a review.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Status {
    #[default]
    Open,
    BlockedBy(NodeId),
    /// Blocked by a witness from outside the graph, which has edges to these individuals (a Bloom filter).
    Witnessed(u64),
    /// Below a blocked node.
    Hidden,
}

/// What few nodes have.
#[derive(Clone, Debug, Default)]
pub struct Extras {
    /// Sorted.
    pub groups: Vec<(u32, Dep)>,
    pub among: Vec<Among>,
    /// Edges that this node is known not to have.
    pub missing: Vec<Edge>,
    pub capacities: Vec<Capacity>,
    /// How many more successors just like it the parent has. It is not on the trail: counting checks it.
    pub copies: BigUint,
    /// How often its neighbours were found too many for a maximum. It is not on the trail.
    pub merge_attempts: usize,
    /// How often it was a stray that might be one of the roots. It is not on the trail.
    pub anchor_attempts: u32,
}

#[derive(Clone, Debug, Default)]
pub struct Node {
    pub label: Label,
    /// These three list the processed facts that bear on neighbours or values.
    pub universals: Vec<Fact>,
    pub counts: Vec<Fact>,
    pub data: Vec<Fact>,
    pub edges: Vec<Edge>,
    pub state: State,
    pub status: Status,
    /// The restriction that the node was made for.
    pub generator: Option<Concept>,
    /// How far from a root it was made.
    pub depth: u32,
    extras: Option<Box<Extras>>,
}

impl Node {
    pub fn is_alive(&self) -> bool {
        self.state.fate == Fate::Alive
    }

    pub fn is_root(&self) -> bool {
        self.state.parent.is_none()
    }

    pub fn extras(&self) -> Option<&Extras> {
        self.extras.as_deref()
    }

    pub fn extras_mut(&mut self) -> &mut Extras {
        self.extras.get_or_insert_default()
    }

    pub fn groups(&self) -> &[(u32, Dep)] {
        self.extras().map_or(&[], |extras| &extras.groups)
    }

    /// Why it is in a group.
    pub fn membership(&self, group: u32) -> Option<Dep> {
        Some(self.groups()[self.groups().binary_search_by_key(&group, |known| known.0).ok()?].1)
    }
}

#[derive(Clone, Copy, Debug)]
enum Change {
    Edge(NodeId),
    State(NodeId, State),

    Joined(u32),
    Among(NodeId),
    Missing(NodeId),
    Capacity(NodeId),
}

/// A point that the graph can go back to.
#[derive(Clone, Copy, Debug)]
pub struct Checkpoint {
    pub nodes: usize,
    facts: usize,
    changes: usize,
    groups: usize,
    pub steps: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Graph {
    /// Those past `node_count` are kept for their allocations.
    nodes: Vec<Node>,
    node_count: usize,
    /// Every fact in the order of addition: a trail up to `processed`, and a queue from there.
    facts: Vec<(NodeId, Fact)>,
    processed: usize,
    changes: Vec<Change>,
    groups: Vec<Group>,
    pub steps: Steps,
    /// The first contradiction since the last backjump.
    pub clash: Option<Dep>,
    pub trace: Option<Vec<Event>>,
}

impl Index<NodeId> for Graph {
    type Output = Node;

    #[inline]
    fn index(&self, node: NodeId) -> &Node {
        &self.nodes[node.index()]
    }
}

impl IndexMut<NodeId> for Graph {
    #[inline]
    fn index_mut(&mut self, node: NodeId) -> &mut Node {
        &mut self.nodes[node.index()]
    }
}

impl Graph {
    pub fn node_count(&self) -> usize {
        self.node_count
    }

    pub fn nodes_from(&self, first: usize) -> impl DoubleEndedIterator<Item = NodeId> + use<> {
        (first as u32..self.node_count as u32).map(NodeId)
    }

    #[inline]
    pub fn record(&mut self, event: impl FnOnce(&Steps) -> Event) {
        if let Some(trace) = &mut self.trace {
            trace.push(event(&self.steps));
        }
    }

    pub fn new_node(&mut self, state: State, generator: Option<Concept>) -> NodeId {
        if self.node_count == self.nodes.len() {
            self.nodes.push(Node::default());
        }
        let id = NodeId(self.node_count as u32);
        self.node_count += 1;
        self[id].depth = state.parent.map_or(0, |parent| self[parent].depth + 1);
        let node = &mut self[id];
        (node.state, node.status, node.generator, node.extras) = (state, Status::Open, generator, None);
        self.record(|_| Event::Node { node: id, parent: state.parent });
        id
    }

    /// Puts a concept in a label, or notes the clash with its negation.
    #[inline]
    pub fn add(&mut self, node: NodeId, concept: Concept, main: Dep, side: Dep) {
        match self[node].label.truth(concept) {
            Truth::True(_) => {}
            truth => self.add_new(node, concept, truth, [main, side]),
        }
    }

    fn add_new(&mut self, node: NodeId, concept: Concept, truth: Truth, [main, side]: [Dep; 2]) {
        if self.clash.is_some() {
            return;
        }
        self.record(|steps| Event::Fact {
            node,
            concept,
            premises: steps.nearest_facts(&[main, side]),
            chosen: steps.get(main).meaning == Meaning::Decision,
        });
        let fact = Fact { concept, dep: self.steps.derive(Meaning::Fact(node, concept), main, side) };
        if let Truth::False(against) = truth {
            return self.contradict([fact.dep, against]);
        }
        self[node].label.push(fact);
        self.facts.push((node, fact));
    }

    pub fn contradict(&mut self, deps: impl IntoIterator<Item = Dep>) {
        if self.clash.is_none() {
            let dep = self.steps.join_all(deps);
            self.record(|steps| Event::Clash { facts: steps.nearest_facts(&[dep]) });
            self.clash = Some(dep);
        }
    }

    pub fn next_unprocessed(&mut self) -> Option<(NodeId, Fact)> {
        let next = *self.facts.get(self.processed)?;
        self.processed += 1;
        Some(next)
    }

    /// Stores an edge, unless it is there already.
    pub fn link(&mut self, from: NodeId, role: Role, to: NodeId, dep: Dep) -> bool {
        if self.edges_between(from, to).any(|edge| edge.role == role) {
            return false;
        }
        self[from].edges.push(Edge { role, to, dep });
        self[to].edges.push(Edge { role: role.inverse(), to: from, dep });
        self.changes.push(Change::Edge(to));
        self.record(|_| Event::Edge { from, role, to });
        true
    }

    /// The edges from one node to another, read from the end that has fewer.
    pub fn edges_between(&self, from: NodeId, to: NodeId) -> impl Iterator<Item = Edge> {
        let backwards = self[to].edges.len() < self[from].edges.len();
        let (near, far) = if backwards { (to, from) } else { (from, to) };
        let oriented = move |edge: &Edge| Edge {
            role: if backwards { edge.role.inverse() } else { edge.role },
            to,
            dep: edge.dep,
        };
        self[near].edges.iter().filter(move |edge| edge.to == far).map(oriented)
    }

    pub fn roles_between(&self, from: NodeId, to: NodeId) -> SmallVec<[Role; 2]> {
        self.edges_between(from, to).map(|edge| edge.role).collect()
    }

    /// The edges to nodes that are alive.
    #[inline]
    pub fn edges(&self, node: NodeId) -> impl Iterator<Item = Edge> {
        self[node].edges.iter().copied().filter(|edge| self[edge.to].is_alive())
    }

    /// The nodes below this one that are alive.
    pub fn descendants(&self, top: NodeId) -> Vec<NodeId> {
        let (mut found, mut next) = (vec![top], 0);
        while let Some(&node) = found.get(next) {
            next += 1;
            let mut children: Vec<_> =
                self.edges(node).map(|edge| edge.to).filter(|&to| self[to].state.parent == Some(node)).collect();
            children.sort_unstable();
            children.dedup();
            found.append(&mut children);
        }
        found.split_off(1)
    }

    /// Whether a neighbour is sure to be one in the model. A root's blockable predecessor may be blocked away.
    pub fn is_safe(&self, node: NodeId, neighbour: NodeId) -> bool {
        !self[node].is_root() || self[neighbour].state.parent.is_none_or(|parent| parent == node)
    }

    /// How many of its parent's successors a node stands for.
    pub fn multiplicity(&self, node: NodeId) -> BigUint {
        let is_counted = self[node].state.parent.is_some_and(|parent| self[parent].state.counting);
        self[node].extras().filter(|_| is_counted).map_or(BigUint::ZERO, |extras| extras.copies.clone()) + 1u8
    }

    pub fn update(&mut self, node: NodeId, change: impl FnOnce(&mut State)) {
        self.changes.push(Change::State(node, self[node].state));
        change(&mut self[node].state);
    }

    /// The node that this one has been merged into.
    pub fn find(&self, mut node: NodeId) -> NodeId {
        while let Fate::Merged(into, _) = self[node].state.fate {
            node = into;
        }
        node
    }

    pub fn find_with_dep(&mut self, mut node: NodeId) -> (NodeId, Dep) {
        let mut all = Dep::NONE;
        while let Fate::Merged(into, dep) = self[node].state.fate {
            (node, all) = (into, self.steps.join(all, dep));
        }
        (node, all)
    }

    pub fn new_group(&mut self) -> u32 {
        self.groups.push(Group::default());
        self.groups.len() as u32 - 1
    }

    pub fn group(&self, group: u32) -> &Group {
        &self.groups[group as usize]
    }

    pub fn join_group(&mut self, node: NodeId, group: u32, dep: Dep, new_member: bool) {
        if let Some(earlier) = self[node].membership(group) {
            return self.contradict([dep, earlier]);
        }
        let groups = &mut self[node].extras_mut().groups;
        groups.insert(groups.partition_point(|known| known.0 < group), (group, dep));
        self.groups[group as usize].size += usize::from(new_member);
        self.groups[group as usize].nodes.push((node, new_member));
        self.changes.push(Change::Joined(group));
    }

    pub fn place_among(&mut self, node: NodeId, among: Among) {
        self[node].extras_mut().among.push(among);
        self.changes.push(Change::Among(node));
    }

    pub fn forbid_edge(&mut self, from: NodeId, edge: Edge) {
        self[from].extras_mut().missing.push(edge);
        self.changes.push(Change::Missing(from));
    }

    pub fn limit_region(&mut self, node: NodeId, region: Capacity) {
        self[node].extras_mut().capacities.push(region);
        self.changes.push(Change::Capacity(node));
    }

    /// Every fact must have been processed.
    pub fn checkpoint(&self) -> Checkpoint {
        debug_assert_eq!(self.processed, self.facts.len());
        Checkpoint {
            nodes: self.node_count,
            facts: self.facts.len(),
            changes: self.changes.len(),
            groups: self.groups.len(),
            steps: self.steps.count(),
        }
    }

    /// The facts added since a checkpoint.
    pub fn facts_since(&self, checkpoint: &Checkpoint) -> &[(NodeId, Fact)] {
        &self.facts[checkpoint.facts..]
    }

    /// Makes everything so far permanent, and frees the trail.
    pub fn forget_trail(&mut self) {
        (self.facts, self.processed, self.changes) = (Vec::new(), 0, Vec::new());
    }

    pub fn restore(&mut self, checkpoint: &Checkpoint) {
        for (id, fact) in self.facts.drain(checkpoint.facts..).rev() {
            let node = &mut self.nodes[id.index()];
            node.label.pop();
            for list in [&mut node.universals, &mut node.counts, &mut node.data] {
                list.pop_if(|last| last.concept == fact.concept);
            }
        }
        for change in self.changes.drain(checkpoint.changes..).rev() {
            match change {
                Change::Edge(to) => {
                    if let Some(back) = self.nodes[to.index()].edges.pop() {
                        self.nodes[back.to.index()].edges.pop();
                    }
                }
                Change::State(node, state) => self.nodes[node.index()].state = state,
                Change::Joined(group) => {
                    if let Some((node, new_member)) = self.groups[group as usize].nodes.pop() {
                        self.groups[group as usize].size -= usize::from(new_member);
                        let groups = &mut self.nodes[node.index()].extras_mut().groups;
                        groups.remove(groups.partition_point(|known| known.0 < group));
                    }
                }
                Change::Among(node) => drop(self.nodes[node.index()].extras_mut().among.pop()),
                Change::Missing(node) => drop(self.nodes[node.index()].extras_mut().missing.pop()),
                Change::Capacity(node) => drop(self.nodes[node.index()].extras_mut().capacities.pop()),
            }
        }
        self.node_count = checkpoint.nodes;
        self.processed = checkpoint.facts;
        self.groups.truncate(checkpoint.groups);
        self.steps.truncate(checkpoint.steps);
        self.clash = None;
    }
}
