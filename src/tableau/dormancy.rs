//! Reusing the ontology's first model, so that a question expands only the individuals that it disturbs.
//!
//! An individual is asleep while everything in its label is true of it in the first model, and its neighbours that are
//! awake still give it what it needed there. It then keeps its choices and its successors from that model.

use std::sync::Arc;

use super::blocking::{Needs, add_count_needs, universal_needs};
use super::dependency::Dep;
use super::graph::{Fate, Graph, NodeId, Status};
use super::witness::{Witnesses, contact};
use super::{Tableau, individual_node};
use crate::dl::{Concept, Individual, Role};
use crate::limits::{Limits, Stop};
use crate::rules::{Kind, Program, Rules};
use crate::saturation::{Meeting, Saturation};

/// A model of the ontology alone.
pub struct FirstModel {
    graph: Graph,
    program: Program,
    witnesses: Witnesses,
    /// For each individual's node, whether the model made it the same as another without that being entailed.
    entangled: Vec<bool>,
    /// Whether an individual may count on the successors of others.
    is_weighed: bool,
}

impl FirstModel {
    fn holds(&self, program: &Program, node: NodeId, concept: Concept) -> bool {
        let label = &self.graph[self.graph.find(node)].label;
        program.holds(concept, &|each| label.has(each))
    }

    /// An individual's concepts, each with whether the model shows it to be entailed. None if no axiom mentions it.
    pub fn label(&self, rules: &Rules, individual: Individual) -> Option<impl Iterator<Item = (Concept, bool)>> {
        Some(self.facts(individual_node(rules, individual)?))
    }

    pub(super) fn facts(&self, mut node: NodeId) -> impl Iterator<Item = (Concept, bool)> {
        let mut certain = true;
        while let Fate::Merged(into, dep) = self.graph[node].state.fate {
            (node, certain) = (into, certain && self.graph.steps.is_entailed(dep));
        }
        self.graph[node]
            .label
            .facts()
            .map(move |fact| (fact.concept, certain && self.graph.steps.is_entailed(fact.dep)))
    }

    /// The roles of the edges that an individual has in the model.
    pub fn roles_from(&self, rules: &Rules, individual: Individual) -> impl Iterator<Item = Role> {
        let node = individual_node(rules, individual).map(|node| self.graph.find(node));
        node.into_iter().flat_map(|node| self.graph.edges(node)).map(|edge| edge.role)
    }

    /// Whether an individual, just as it is in the model, can be a successor of one more element.
    pub fn serves(&self, rules: &Rules, Meeting { individual, core, roles, exports }: Meeting) -> bool {
        let Some(node) = individual_node(rules, individual).map(|node| self.graph.find(node)) else { return false };
        let back: Vec<_> = roles.iter().map(|role| role.inverse()).collect();
        let mut needs = universal_needs(&self.program, &self.graph, node, &back);
        core.iter().all(|&concept| self.holds(&self.program, node, concept))
            && back.iter().all(|&edge| {
                !self.program.roles().has_exclusions(edge)
                    && add_escapes(&self.program, &self.graph, node, edge, &mut needs)
            })
            && needs.iter().all(|need| exports.contains(need))
    }

    pub fn program(&self) -> &Program {
        &self.program
    }
}

/// Adds what keeps a further neighbour from being counted. Returns false if nothing can.
fn add_escapes(program: &Program, graph: &Graph, node: NodeId, edge: Role, needs: &mut Needs) -> bool {
    let roles = program.roles();
    graph[node].counts.iter().all(|fact| match program.kind(fact.concept) {
        Kind::AtMost { role, filler, .. } if roles.is_sub(edge, role) => {
            needs.push(!filler);
            true
        }
        kind => kind != Kind::Succ,
    })
}

impl Tableau {
    /// The last question must have had a model and no assumptions.
    pub fn into_first_model(mut self) -> FirstModel {
        self.graph.forget_trail();
        let mut entangled = vec![false; self.individual_count];
        for node in self.graph.nodes_from(0).take(self.individual_count) {
            let (image, dep) = self.graph.find_with_dep(node);
            entangled[image.index()] |= !self.graph.steps.is_entailed(dep);
        }
        let entangled =
            (0..self.individual_count).map(|node| entangled[self.graph.find(NodeId(node as u32)).index()]).collect();
        FirstModel {
            graph: self.graph,
            program: self.program,
            witnesses: self.witnesses,
            entangled,
            is_weighed: self.weighing.is_used,
        }
    }

    /// A tableau that starts from what the first model has shown to be entailed.
    pub fn resume(
        rules: &Arc<Rules>,
        saturation: Option<Arc<Saturation<'static>>>,
        model: &Arc<FirstModel>,
        limits: &Limits,
    ) -> Result<Self, Stop> {
        let mut tableau = Self::with_assertions(rules, model.program.clone(), saturation, limits);
        for node in tableau.graph.nodes_from(0) {
            let entailed = model.facts(node).filter(|fact| fact.1);
            entailed.for_each(|(concept, _)| tableau.graph.add(node, concept, Dep::NONE, Dep::NONE));
        }
        tableau.settle()?;
        tableau.witnesses = model.witnesses.clone();
        tableau.first_model = Some(Arc::clone(model));
        Ok(tableau)
    }

    pub(super) fn held_in_first_model(&self, node: NodeId, concept: Concept) -> bool {
        node.index() < self.individual_count
            && self.first_model.as_ref().is_some_and(|model| model.holds(&self.program, node, concept))
    }

    pub(super) fn wake_unless_modelled(&mut self, node: NodeId, concept: Concept) {
        if self.first_model.is_some() && !self.held_in_first_model(node, concept) {
            self.wake(node);
        }
    }

    /// Wakes an individual for a change that the first model does not have. Without that model, it waits its turn.
    pub(super) fn wake_if_asked(&mut self, node: NodeId) {
        if self.first_model.is_some() {
            self.wake(node);
        }
    }

    fn wake(&mut self, node: NodeId) {
        if self.graph[node].state.asleep {
            self.graph.update(node, |state| state.asleep = false);
            self.agenda.awake.push(node);
            for position in 0..self.graph[node].label.concepts().len() {
                self.schedule(node, self.graph[node].label.fact(position));
            }
        }
    }

    /// Wakes an individual that would have to count a new neighbour in the end, before more choices pile up.
    pub(super) fn wake_to_count(&mut self, node: NodeId, neighbour: NodeId, filler: Concept) {
        if self.all_awake() || neighbour.index() >= self.individual_count && self.graph[neighbour].label.has(filler) {
            self.wake(node);
        }
    }

    pub(super) fn wake_all(&mut self) {
        self.agenda.progress.next_to_wake.get_or_insert(0);
    }

    /// Individuals wake one at a time, so that a clash is found before unrelated decisions pile up on its cause.
    pub(super) fn wake_next(&mut self) -> bool {
        while let Some(next) = self.agenda.progress.next_to_wake.filter(|&next| next < self.individual_count) {
            self.agenda.progress.next_to_wake = Some(next + 1);
            let node = NodeId(next as u32);
            if self.graph[node].is_alive() && self.graph[node].state.asleep {
                self.wake(node);
                return true;
            }
        }
        false
    }

    pub(super) fn all_awake(&self) -> bool {
        self.agenda.progress.next_to_wake.is_some()
    }

    /// A Bloom filter of the individuals that may differ from the first model.
    pub(super) fn disturbed_individuals(&self) -> u64 {
        if self.all_awake() || self.agenda.awake.len() > 256 {
            return u64::MAX;
        }
        self.agenda.awake.iter().fold(0, |all, &node| all | contact(node))
    }

    /// The nodes that this search has worked on.
    pub(super) fn active_nodes(&self) -> impl Iterator<Item = NodeId> {
        let nodes = self.agenda.awake.iter().copied().chain(self.graph.nodes_from(self.individual_count));
        nodes.filter(|&node| self.graph[node].is_alive() && self.graph[node].status == Status::Open)
    }

    /// Wakes the individuals whose place in the first model no longer fits their neighbours.
    pub(super) fn review_sleepers(&mut self) -> bool {
        let Some(model) = self.first_model.as_ref().filter(|_| !self.all_awake()) else { return false };
        let awake = &self.agenda.awake;
        let is_tangled = |&node: &NodeId| !self.graph[node].is_alive() || model.entangled[node.index()];
        let affects_rules =
            !self.rules.safe_rules.is_empty() && (!awake.is_empty() || !self.posed.new_names.is_empty());
        let mut misfits = Vec::new();
        if affects_rules
            || model.is_weighed && !awake.is_empty()
            || awake.iter().any(is_tangled)
            || !awake.iter().all(|&node| self.fits_old_edges(model, node, &mut misfits))
        {
            self.wake_all();
            return true;
        }
        for node in self.active_nodes() {
            let sleepers = self.graph.edges(node).filter(|edge| self.graph[edge.to].state.asleep);
            misfits.extend(
                sleepers.filter(|edge| !self.suits_sleeper(model, node, edge.role, edge.to)).map(|edge| edge.to),
            );
        }
        misfits.iter().for_each(|&node| self.wake(node));
        !misfits.is_empty()
    }

    /// Whether a node of this search can be a sleeper's neighbour by this role.
    fn suits_sleeper(&self, model: &FirstModel, node: NodeId, role: Role, sleeper: NodeId) -> bool {
        !model.entangled[sleeper.index()] && self.meets_needs(model, node, role, model.graph.find(sleeper))
    }

    /// Whether a node has what an element of the first model needs of a neighbour by this role.
    fn meets_needs(&self, model: &FirstModel, node: NodeId, role: Role, element: NodeId) -> bool {
        let (program, old, back) = (&self.program, &model.graph, role.inverse());
        let before = (node.index() < self.individual_count).then(|| old.find(node));
        let mut old_edges = before.into_iter().flat_map(|before| old.edges_between(element, before));
        let mut needs = universal_needs(program, old, element, &[back]);
        if let Some(before) = before.filter(|&before| old.roles_between(element, before).contains(&back)) {
            add_count_needs(program, old, element, before, &[back], &mut needs);
        } else if old_edges.any(|edge| program.roles().are_disjoint(edge.role, back))
            || !add_escapes(program, old, element, back, &mut needs)
        {
            return false;
        }
        needs.iter().all(|&need| program.holds(need, &|each| self.graph[node].label.has(each)))
    }

    /// Checks an individual that is awake against the edges that only the first model has and its sleepers rely on.
    /// Returns false if one that fails comes from an anonymous element, which any sleeper may be using.
    fn fits_old_edges(&self, model: &FirstModel, node: NodeId, misfits: &mut Vec<NodeId>) -> bool {
        let (program, old) = (&self.program, &model.graph);
        let before = old.find(node);
        for edge in old.edges(before) {
            let other = &old[edge.to];
            let named = (edge.to.index() < self.individual_count).then(|| self.graph.find(edge.to));
            let is_gone = other.state.parent == Some(before) || other.status != Status::Open;
            let is_current = |named: NodeId| self.graph.edges_between(node, named).any(|now| now.role == edge.role);
            if is_gone || named.is_some_and(|named| !self.graph[named].state.asleep || is_current(named)) {
                continue;
            }
            let relies = other.counts.iter().any(|fact| match program.kind(fact.concept) {
                Kind::AtLeast { role, filler, .. } => {
                    program.roles().is_sub(edge.role.inverse(), role) && model.holds(program, before, filler)
                }
                kind => kind == Kind::Succ || other.state.counting,
            });
            let fits = || {
                let mut needs = universal_needs(program, &self.graph, node, &[edge.role]);
                add_escapes(program, &self.graph, node, edge.role, &mut needs)
                    && needs.iter().all(|&need| model.holds(program, edge.to, need))
                    && self.meets_needs(model, node, edge.role, edge.to)
            };
            if relies && !fits() {
                let Some(named) = named else { return false };
                misfits.push(named);
            }
        }
        true
    }

    /// Whether a concept is true of a node in the model just found.
    pub(super) fn holds(&self, node: NodeId, concept: Concept) -> bool {
        let label = &self.graph[node].label;
        if self.graph[node].state.asleep {
            label.has(concept) || self.held_in_first_model(node, concept)
        } else {
            self.program.holds(concept, &|each| label.has(each))
        }
    }
}
