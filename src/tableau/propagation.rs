//! The deterministic rules, which run to a fixpoint before any other.

use super::branching::Queue;
use super::dependency::Dep;
use super::graph::{NodeId, State};
use super::label::Fact;
use super::{Subject, Tableau};
use crate::dl::{Concept, Role};
use crate::limits::Stop;
use crate::rules::Kind;

impl Tableau {
    pub(super) fn propagate(&mut self) -> Result<(), Stop> {
        while self.graph.clash.is_none()
            && let Some((node, fact)) = self.graph.next_unprocessed()
        {
            self.tick()?;
            if self.graph[node].is_alive() {
                self.process(node, fact);
            }
        }
        Ok(())
    }

    fn process(&mut self, node: NodeId, fact: Fact) {
        let Fact { concept, dep } = fact;
        for &implied in self.program.implied(concept) {
            self.graph.add(node, implied, dep, Dep::NONE);
        }
        self.apply_joins(node, fact);
        self.notify_watchers(node, concept);
        if self.graph[node].state.asleep {
            self.wake_unless_modelled(node, concept);
        }
        match self.program.kind(concept) {
            Kind::Plain | Kind::Absent => {}
            Kind::Or => self.watch_disjunction(node, fact),
            Kind::Nominal(individual) => {
                let (owner, owned) = self.individual(individual);
                let both = self.graph.steps.join(dep, owned);
                self.merge(node, owner, both);
            }
            Kind::All { .. } | Kind::Path { .. } => self.propagate_universal(node, fact),
            Kind::AllPaths { role, filler } => {
                let start = self.program.path_start(role, filler);
                self.graph.add(node, start, dep, Dep::NONE);
            }
            Kind::AtLeast { number, role, filler } => {
                self.graph[node].counts.push(fact);
                self.add_domain(node, role, dep);
                let saturation = self.saturation.as_ref().filter(|_| number > 1);
                let most = saturation.and_then(|found| found.most_successors_anywhere(concept, filler));
                if most.is_some_and(|most| most < number.into()) {
                    self.graph.contradict([dep]);
                } else if let (1, Kind::Nominal(individual)) = (number, self.program.kind(filler)) {
                    let (value, owned) = self.individual(individual);
                    let both = self.graph.steps.join(dep, owned);
                    self.add_edge(node, role, value, both);
                } else {
                    self.schedule(node, fact);
                }
            }
            Kind::AtMost { .. } | Kind::Succ => {
                self.graph[node].counts.push(fact);
                self.schedule(node, fact);
            }
            Kind::Loop(role) => self.add_edge(node, role, node, dep),
            Kind::NoLoop(role) => {
                self.graph[node].counts.push(fact);
                self.forbid_loop(node, role, dep);
            }
            Kind::Data { role, demands } => {
                self.graph[node].data.push(fact);
                if demands {
                    self.add_domain(node, role, dep);
                }
                self.schedule(node, fact);
            }
        }
    }

    /// Queues the rule that a fact needs beyond the deterministic ones.
    pub(super) fn schedule(&mut self, node: NodeId, fact: Fact) {
        if self.graph[node].state.asleep {
            return;
        }
        let kind = self.program.kind(fact.concept);
        if self.needs_arithmetic(kind) {
            return self.start_counting(node);
        }
        match kind {
            Kind::Or => self.agenda.push(Queue::Or, node, fact),
            Kind::AtLeast { .. } => self.agenda.push(Queue::Grow, node, fact),
            Kind::AtMost { number, .. } => self.agenda.push(Queue::for_maximum(number as usize), node, fact),
            Kind::Data { .. } => self.agenda.push(Queue::Data, node, fact),
            _ => {}
        }
    }

    /// The node that an individual is now, and why.
    pub(super) fn individual(&mut self, individual: crate::dl::Individual) -> (NodeId, Dep) {
        let node = self.node_of(Subject::Individual(individual)).expect("a question gives its individuals nodes");
        let (now, merged) = self.graph.find_with_dep(node);
        // What holds because a node is the question's own individual must not be learnt of other nodes.
        let named = self.posed.given.filter(|_| node.index() >= self.individual_count);
        (now, self.graph.steps.join(merged, named.unwrap_or(Dep::NONE)))
    }

    /// x : A   x : B   A ⊓ B ⊑ C
    /// ─────────────────────────
    ///           x : C
    fn apply_joins(&mut self, node: NodeId, fact: Fact) {
        let joins = self.program.joins(fact.concept);
        let label_size = self.graph[node].label.concepts().len();
        if joins.len() <= 4 * label_size {
            for &(other, result) in joins {
                if let Some(dep) = self.graph[node].label.dep(other) {
                    self.graph.add(node, result, fact.dep, dep);
                }
            }
            return;
        }
        for position in 0..label_size {
            let other = self.graph[node].label.concepts()[position];
            let first = joins.partition_point(|join| join.0 < other);
            for &(_, result) in joins[first..].iter().take_while(|join| join.0 == other) {
                let dep = self.graph[node].label.fact(position).dep;
                self.graph.add(node, result, fact.dep, dep);
            }
        }
    }

    /// x : ∀r.C   (x, y) : s   s ⊑* r
    /// ──────────────────────────────
    ///             y : C
    fn propagate_universal(&mut self, node: NodeId, fact: Fact) {
        self.graph[node].universals.push(fact);
        for position in 0..self.graph[node].edges.len() {
            let edge = self.graph[node].edges[position];
            self.program.across(fact.concept, edge.role, |sent| {
                if self.graph[edge.to].is_alive() {
                    self.graph.add(edge.to, sent, fact.dep, edge.dep);
                }
            });
        }
    }

    fn add_domain(&mut self, node: NodeId, role: Role, dep: Dep) {
        self.program.domain(role).iter().for_each(|&concept| self.graph.add(node, concept, dep, Dep::NONE));
    }

    fn forbid_loop(&mut self, node: NodeId, role: Role, dep: Dep) {
        let found = self.graph.edges_between(node, node).find(|edge| self.program.roles().is_sub(edge.role, role));
        if let Some(edge) = found {
            self.graph.contradict([dep, edge.dep]);
        }
    }

    pub(super) fn new_node(&mut self, state: State, generator: Option<Concept>, dep: Dep) -> NodeId {
        let node = self.graph.new_node(state, generator);
        self.program.universal().iter().for_each(|&concept| self.graph.add(node, concept, dep, Dep::NONE));
        self.posed.everywhere.iter().for_each(|fact| self.graph.add(node, fact.concept, fact.dep, dep));
        node
    }

    pub(super) fn add_edge(&mut self, from: NodeId, role: Role, to: NodeId, dep: Dep) {
        if !self.graph.link(from, role, to, dep) {
            return;
        }
        let roles = self.program.roles();
        if roles.has_exclusions(role) {
            let rival = self.graph.edges_between(from, to).find(|edge| roles.are_disjoint(role, edge.role));
            rival.into_iter().for_each(|rival| self.graph.contradict([dep, rival.dep]));
        }
        if from == to {
            self.program.loops(role).for_each(|concept| self.graph.add(from, concept, dep, Dep::NONE));
        }
        if self.graph[from].state.asleep && self.graph[to].state.asleep {
            self.wake_if_asked(from);
        }
        self.leave_by(from, role, to, dep);
        self.leave_by(to, role.inverse(), from, dep);
    }

    /// Applies what one end of a new edge says about its neighbours.
    fn leave_by(&mut self, from: NodeId, edge: Role, to: NodeId, dep: Dep) {
        self.add_domain(from, edge, dep);
        for position in 0..self.graph[from].universals.len() {
            let universal = self.graph[from].universals[position];
            self.program.across(universal.concept, edge, |sent| self.graph.add(to, sent, universal.dep, dep));
        }
        for position in 0..self.graph[from].counts.len() {
            let fact = self.graph[from].counts[position];
            match self.program.kind(fact.concept) {
                Kind::AtMost { role, filler, .. } if self.program.roles().is_sub(edge, role) => {
                    self.schedule(from, fact);
                    self.wake_to_count(from, to, filler);
                }
                Kind::NoLoop(role) if from == to => self.forbid_loop(from, role, fact.dep),
                _ => {}
            }
        }
    }
}
