//! Learning how many successors a Venn region can hold.
//!
//! A child that must be one of n individuals, or that a root counts up to n, shows that its region has room for n. The
//! parent's integer problem takes that as a row. Filling the region one by one would try every permutation.

use super::at_most::Counted;
use super::branching::Decision;
use super::counting::Literal;
use super::dependency::Dep;
use super::difference::Group;
use super::graph::NodeId;
use super::label::{Fact, Truth};
use super::{Subject, Tableau};
use crate::dl::Concept;
use crate::rules::Kind;

/// At most `room` successors have all the literals, not counting the neighbours that are excepted.
#[derive(Clone, Debug)]
pub struct Capacity {
    pub literals: Vec<Literal>,
    pub except: Option<Vec<NodeId>>,
    pub room: usize,
    pub dep: Dep,
}

impl Tableau {
    /// For these `reasons` only `room` elements, one or more, can be like the child. If that may be news to its parent,
    /// this takes the child back, tells the parent and returns true.
    fn limit_region_of(&mut self, child: NodeId, room: usize, reasons: &[Dep]) -> bool {
        let graph = &self.graph;
        let level = reasons.iter().map(|&dep| graph.steps.get(dep).level as usize).max().unwrap_or(0);
        // Reasons that rest on a later choice need not hold of the rest of the region.
        let made = self.levels.get(level.wrapping_sub(1)).filter(|made| made.checkpoint.nodes == child.index());
        let Some(Decision::Region(parent, literals, neighbours)) = made.map(|made| &made.decision) else {
            return false;
        };
        let says_as_much = |known: &Capacity| {
            (1..=room).contains(&known.room) && known.literals.iter().all(|literal| literals.contains(literal))
        };
        let is_news = self.optimisations.capacities
            && graph.trace.is_none()
            && graph.multiplicity(child) + neighbours.len() > room.into()
            && !graph[*parent].extras().is_some_and(|extras| extras.capacities.iter().any(says_as_much));
        if is_news {
            let reason = self.graph.steps.join_all(reasons.iter().copied());
            self.resolve(reason, room);
        }
        is_news
    }

    /// The same for the nodes that a root counts. A root that is younger than one may be there for that one alone.
    pub(super) fn limit_regions(&mut self, root: NodeId, counted: &[Counted], number: usize, bound: Fact) -> bool {
        let mut younger = counted.iter().filter(|found| root < found.0);
        younger.any(|&(node, [edge, member])| self.limit_region_of(node, number, &[bound.dep, edge, member]))
    }

    /// Deals with an open enumeration that has too few members for the nodes in it. Returns whether it is one.
    pub(super) fn check_enumeration(&mut self, node: NodeId, fact: Fact) -> bool {
        let graph = &self.graph;
        let Some(members) = graph[node].extras().and_then(|_| self.program.enumerated(&fact.concept)) else {
            return false;
        };
        let mut large = graph[node].groups().iter().filter(|group| graph.group(group.0).size > members.len());
        if let Some(deps) = large.find_map(|group| self.different_members(group.0, fact, members.len() + 1)) {
            self.graph.contradict(deps);
            return true;
        }
        let refutation =
            |&member| if let Truth::False(dep) = graph[node].label.truth(member) { Some(dep) } else { None };
        let reasons: Vec<_> = members.iter().filter_map(refutation).chain([fact.dep]).collect();
        self.limit_region_of(node, members.len() + 1 - reasons.len(), &reasons)
    }

    /// Why `count` nodes of one group are all in a concept, if they are.
    fn different_members(&self, group: u32, fact: Fact, count: usize) -> Option<Vec<Dep>> {
        let graph = &self.graph;
        let member = |other: NodeId| {
            let deps = [graph[other].membership(group)?, graph[other].label.dep(fact.concept)?];
            Some((graph.find(other), deps[0].max(deps[1]), deps))
        };
        // A node that has been merged away still has its facts, and they do not rest on the choice that merged it. But
        // a member that came after the merge is only known to differ from the survivor.
        let Group { size, nodes } = graph.group(group);
        let is_original = nodes[..*size].iter().all(|node| node.1);
        let nodes = nodes.iter().map(|node| node.0).filter(|&node| is_original || graph[node].is_alive());
        let mut members: Vec<_> = nodes.filter_map(member).collect();
        members.sort_unstable();
        members.dedup_by_key(|member| member.0);
        Some(members.get(..count)?.iter().flat_map(|member| member.2).collect())
    }

    /// Whether an option would make the node an individual that it differs from.
    pub(super) fn is_taken(&self, node: NodeId, option: Concept) -> bool {
        let Kind::Nominal(individual) = self.program.kind(option) else { return false };
        let owner = self.node_of(Subject::Individual(individual)).map(|owner| self.graph.find(owner));
        owner.is_some_and(|owner| self.graph.why_different(node, owner).is_some())
    }
}
