//! Making two nodes one.

use std::cmp::Reverse;

use super::Tableau;
use super::dependency::Dep;
use super::graph::{Fate, NodeId};
use super::trace::Event;

impl Tableau {
    /// A root outlives a blockable node, and an older blockable node a younger, so the graph stays a forest.
    ///
    /// Of two individuals, the one that has absorbed more survives. What moves comes to rest on the merge, and so a
    /// clash in a big cluster would otherwise be blamed on every merge that made it.
    pub(super) fn merge(&mut self, first: NodeId, second: NodeId, dep: Dep) {
        if first == second {
            return;
        }
        if let Some([one, other]) = self.graph.why_different(first, second) {
            return self.graph.contradict([dep, one, other]);
        }
        let rank = |node: NodeId| {
            let absorbed = (node.index() < self.individual_count).then_some(self.graph[node].state.absorbed);
            (!self.graph[node].is_root(), Reverse(absorbed), node)
        };
        let (into, from) = if rank(first) < rank(second) { (first, second) } else { (second, first) };
        self.graph.record(|_| Event::Merge { from, into });
        if self.graph[from].state.asleep {
            self.wake_if_asked(from);
        }
        self.graph.update(from, |state| state.fate = Fate::Merged(into, dep));
        if from.index() < self.individual_count {
            let absorbed = self.graph[from].state.absorbed + 1;
            self.graph.update(into, |state| state.absorbed += absorbed);
        }
        // The survivor makes its own successors. Keeping these would let merging and growing alternate for ever.
        for below in self.graph.descendants(from) {
            self.graph.update(below, |state| state.fate = Fate::Pruned);
        }
        for position in 0..self.graph[from].label.concepts().len() {
            let fact = self.graph[from].label.fact(position);
            self.graph.add(into, fact.concept, fact.dep, dep);
        }
        for (group, joined) in self.graph[from].groups().to_vec() {
            let both = self.graph.steps.join(joined, dep);
            self.graph.join_group(into, group, both, false);
        }
        for position in 0..self.graph[from].edges.len() {
            let edge = self.graph[from].edges[position];
            let to = if edge.to == from { into } else { edge.to };
            if self.graph[to].is_alive() {
                let both = self.graph.steps.join(edge.dep, dep);
                self.add_edge(into, edge.role, to, both);
            }
        }
    }
}
