//! The rules for ≤ n r.C: choose C or ¬C at each neighbour, and merge until few enough are left.

use smallvec::SmallVec;

use super::Tableau;
use super::branching::Queue;
use super::dependency::Dep;
use super::graph::NodeId;
use super::label::{Fact, Truth};
use crate::rules::Kind;

/// A neighbour that a restriction counts, with its edge and its membership of the filler.
pub type Counted = (NodeId, [Dep; 2]);

impl Tableau {
    /// Takes one step towards satisfying the restriction, or finishes its task.
    pub(super) fn restrict(&mut self, node: NodeId, fact: Fact) {
        let Kind::AtMost { number, role, filler } = self.program.kind(fact.concept) else { return };
        let mut edges: SmallVec<[_; 8]> =
            self.graph.edges(node).filter(|edge| self.program.roles().is_sub(edge.role, role)).collect();
        edges.sort_unstable_by_key(|edge| (edge.to, edge.dep));
        edges.dedup_by_key(|edge| edge.to);
        let number = number as usize;
        let by_arithmetic = number > 1 && self.graph[node].state.counting;
        if edges.iter().all(|edge| self.graph.is_safe(node, edge.to)) {
            if edges.len() <= number || by_arithmetic {
                return self.agenda.finish(Queue::for_maximum(number));
            }
            if number > 1 && self.is_crowded(node, edges.len()) {
                return self.start_counting(node);
            }
        }
        let mut counted = SmallVec::<[Counted; 8]>::new();
        for edge in edges {
            match self.graph[edge.to].label.truth(filler) {
                Truth::True(dep) => counted.push((edge.to, [edge.dep, dep])),
                Truth::False(_) => {}
                Truth::Open => {
                    let choice = if self.held_in_first_model(edge.to, filler) { filler } else { !filler };
                    return self.decide_member(edge.to, choice, fact.dep);
                }
            }
        }
        // It must hold beside strays too, since another root may anchor them and leave none to weigh.
        let fits = counted.len() <= number || by_arithmetic;
        if let Some(crowd) = self.too_many_different(&counted, number) {
            self.merge_two(&crowd, fact);
        } else if let Some(&stray) = counted.iter().find(|found| !self.graph.is_safe(node, found.0)) {
            if self.limit_regions(node, &counted, number, fact) {
                return;
            }
            if fits && self.is_weighed(fact.concept) {
                self.agenda.finish(Queue::for_maximum(number));
            } else {
                self.anchor(stray, &counted, number, fact);
            }
        } else if fits {
            self.agenda.finish(Queue::for_maximum(number));
        } else {
            self.merge_two(&counted[counted.len() - number - 1..], fact);
        }
    }

    /// Merging by trial is quickest while it goes straight through, and takes exponential time once it does not.
    fn is_crowded(&mut self, node: NodeId, neighbours: usize) -> bool {
        let attempts = &mut self.graph[node].extras_mut().merge_attempts;
        *attempts += 1;
        self.optimisations
            .arithmetic_above
            .map(|few| few as usize)
            .is_some_and(|few| neighbours > 3 * few || neighbours > few && *attempts > neighbours * few)
    }

    /// n + 1 counted neighbours in one group. Their clash depends on no merge, and so much is learnt from it.
    fn too_many_different(&self, counted: &[Counted], number: usize) -> Option<Vec<Counted>> {
        if counted.len() <= number {
            return None;
        }
        let memberships =
            counted.iter().flat_map(|&member| self.graph[member.0].groups().iter().map(move |group| (group.0, member)));
        let mut memberships: Vec<_> = memberships.filter(|each| self.graph.group(each.0).size > number).collect();
        memberships.sort_unstable();
        let group = memberships.chunk_by(|one, other| one.0 == other.0).find(|group| group.len() > number)?;
        Some(group[..=number].iter().map(|each| each.1).collect())
    }

    /// Of n + 1 counted neighbours, two are the same.
    pub(super) fn merge_two(&mut self, crowd: &[Counted], fact: Fact) {
        let mut deps = vec![fact.dep];
        deps.extend(crowd.iter().flat_map(|member| member.1));
        if let [first, second] = crowd {
            let dep = self.graph.steps.join_all(deps);
            return self.merge(first.0, second.0, dep);
        }
        for (at, later) in crowd.iter().enumerate().rev() {
            for earlier in &crowd[..at] {
                match self.graph.why_different(later.0, earlier.0) {
                    Some(reasons) => deps.extend(reasons),
                    None => return self.decide_merge(later.0, earlier.0, fact.dep),
                }
            }
            deps.sort_unstable();
            deps.dedup();
        }
        self.graph.contradict(deps);
    }

    /// Queues the rules for all of a node's cardinalities again.
    pub(super) fn schedule_counts(&mut self, node: NodeId) {
        for position in 0..self.graph[node].counts.len() {
            self.schedule(node, self.graph[node].counts[position]);
        }
    }
}
