//! The rule for a stray: a blockable node that a root counts and that is not its child.
//!
//! Blocking could copy it without end. So it is one of the counted roots, or else differs from them all and becomes a
//! root itself, and only n ever do.

use super::Tableau;
use super::at_most::Counted;
use super::branching::Decision;
use super::dependency::Dep;
use super::graph::{NodeId, Status};
use super::label::Fact;

/// Why a stray is one of these roots.
pub type Among = (Vec<NodeId>, Dep);

impl Tableau {
    pub(super) fn anchor(&mut self, stray: Counted, counted: &[Counted], number: usize, fact: Fact) {
        let (graph, node) = (&self.graph, stray.0);
        let mut crowd: Vec<_> = counted.iter().copied().filter(|root| graph[root.0].is_root()).collect();
        // The fewer the roots, the fewer the places to try.
        if crowd.len() > number {
            return self.merge_two(&crowd[crowd.len() - number - 1..], fact);
        }
        let different = graph.different_from(node);
        let candidates: Vec<_> = crowd.iter().copied().filter(|root| !different.contains(&root.0)).collect();
        let has_label =
            |root: &&Counted| graph[node].label.concepts().iter().rev().all(|&each| graph[root.0].label.has(each));
        let among = graph[node].extras().and_then(|extras| extras.among.last()).cloned();
        match candidates.iter().find(has_label).or(candidates.first()) {
            Some(&root) if number == 1 => self.merge_two(&[root, stray], fact),
            Some(_) if crowd.len() < number && among.is_none() && self.has_tried_enough(node) => {
                let roots: Vec<_> = crowd.iter().map(|root| root.0).collect();
                let dep = self.decide(Decision::Apart(node, roots.clone()), fact.dep);
                self.graph.set_apart(node, roots, dep);
            }
            Some(root) => self.decide_merge(root.0, node, fact.dep),
            None if crowd.len() == number => {
                crowd.push(stray);
                self.merge_two(&crowd, fact);
            }
            None => {
                if let Some(reasons) = among.and_then(|among| self.why_not_among(node, among)) {
                    return self.graph.contradict(reasons);
                }
                self.graph.update(node, |state| state.parent = None);
                self.graph[node].status = Status::Open;
                self.graph.join_peers(node, crowd.iter().map(|root| root.0).collect());
                self.schedule_counts(node);
            }
        }
    }

    /// Merging keeps room for others, but trying each of n roots for each of n strays is slow where few merges work.
    fn has_tried_enough(&mut self, stray: NodeId) -> bool {
        let few = self.optimisations.arithmetic_above.filter(|_| self.graph.trace.is_none());
        let attempts = &mut self.graph[stray].extras_mut().anchor_attempts;
        *attempts += 1;
        few.is_some_and(|few| *attempts > few / 2)
    }

    fn why_not_among(&mut self, node: NodeId, (roots, dep): Among) -> Option<Vec<Dep>> {
        let mut reasons = vec![dep];
        for root in roots {
            let (root, merged) = self.graph.find_with_dep(root);
            reasons.extend(self.graph.why_different(node, root)?.into_iter().chain([merged]));
        }
        Some(reasons)
    }
}
