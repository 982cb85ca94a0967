//! The rule for ∃r.C and ≥ n r.C, which makes successors.

use smallvec::SmallVec;

use super::Tableau;
use super::branching::Queue;
use super::dependency::Dep;
use super::graph::{NodeId, State};
use super::label::Fact;
use crate::dl::{Concept, Role};
use crate::limits::Stop;
use crate::rules::Kind;

impl Tableau {
    pub(super) fn grow(&mut self, node: NodeId, fact: Fact) -> Result<(), Stop> {
        self.agenda.finish(Queue::Grow);
        let Kind::AtLeast { number, role, filler } = self.program.kind(fact.concept) else { return Ok(()) };
        if self.is_left_to_arithmetic(node, role)
            || self.has_successors(node, number, role, filler)
            || number == 1 && self.reuse_sole_neighbour(node, role, filler, fact.dep)
            || self.postpone_if_blocked(node)
        {
            return Ok(());
        }
        let given = self.posed.given.filter(|_| fact.dep == Dep::NONE);
        let dep = given.unwrap_or(fact.dep);
        let group = (number > 1).then(|| self.graph.new_group());
        for _ in 0..number {
            self.tick()?;
            let child = self.new_node(State { parent: Some(node), ..State::default() }, Some(fact.concept), dep);
            self.graph.add(child, filler, dep, Dep::NONE);
            self.add_edge(node, role, child, dep);
            group.into_iter().for_each(|group| self.graph.join_group(child, group, dep, true));
            let seeds =
                self.saturation.iter().flat_map(|saturation| saturation.gained_by_successor(fact.concept, filler));
            seeds.for_each(|&seed| self.graph.add(child, seed, dep, Dep::NONE));
        }
        Ok(())
    }

    /// Whether the node has `number` such neighbours, all in one group of different nodes.
    fn has_successors(&self, node: NodeId, number: u32, role: Role, filler: Concept) -> bool {
        let fits =
            |to: NodeId| self.graph[to].is_alive() && self.graph[to].label.has(filler) && self.graph.is_safe(node, to);
        let edges = self.graph[node].edges.iter();
        let mut fitting = edges.filter(|edge| self.program.roles().is_sub(edge.role, role) && fits(edge.to));
        if number == 1 {
            return fitting.next().is_some();
        }
        let mut members: SmallVec<[_; 8]> =
            fitting.flat_map(|edge| self.graph[edge.to].groups().iter().map(|group| (group.0, edge.to))).collect();
        members.sort_unstable();
        members.dedup();
        members.chunk_by(|one, other| one.0 == other.0).any(|group| group.len() >= number as usize)
    }

    /// x : ∃r.C   x : ≤ 1 s   (x, y) : s   r ⊑* s
    /// ──────────────────────────────────────────
    ///            (x, y) : r   y : C
    fn reuse_sole_neighbour(&mut self, node: NodeId, role: Role, filler: Concept, dep: Dep) -> bool {
        let roles = self.program.roles();
        let sole = self.graph[node].counts.iter().find_map(|bound| match self.program.kind(bound.concept) {
            Kind::AtMost { number: 1, role: functional, filler: Concept::TOP } if roles.is_sub(role, functional) => {
                let mut edges = self.graph.edges(node);
                Some((
                    bound.dep,
                    edges.find(|edge| roles.is_sub(edge.role, functional) && self.graph.is_safe(node, edge.to))?,
                ))
            }
            _ => None,
        });
        let Some((bound, edge)) = sole else { return false };
        let dep = self.graph.steps.join_all([dep, bound, edge.dep]);
        self.graph.add(edge.to, filler, dep, Dep::NONE);
        self.add_edge(node, role, edge.to, dep);
        true
    }
}
