//! Making two nodes one.

use super::Tableau;
use super::dependency::Dep;
use super::graph::{Fate, NodeId};
use super::trace::Event;

impl Tableau {
    /// A root outlives a blockable node, and otherwise the older outlives the younger, so the graph stays a forest.
    pub(super) fn merge(&mut self, first: NodeId, second: NodeId, dep: Dep) {
        if first == second {
            return;
        }
        if let Some([one, other]) = self.graph.why_different(first, second) {
            return self.graph.contradict([dep, one, other]);
        }
        let rank = |node: NodeId| (!self.graph[node].is_root(), node);
        let (into, from) = if rank(first) < rank(second) { (first, second) } else { (second, first) };
        self.graph.record(|_| Event::Merge { from, into });
        if self.graph[from].state.asleep {
            self.wake_if_asked(from);
        }
        self.graph.update(from, |state| state.fate = Fate::Merged(into, dep));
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
