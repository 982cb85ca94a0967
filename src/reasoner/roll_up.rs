//! Assertions about anonymous individuals in a conclusion, which say that such elements exist.
//!
//! OWL 2 DL has them form trees, so each tree is one class expression.

use rustc_hash::FxHashSet;

use super::entailment::Counterexample;
use super::{Assumption, Session, Subject};
use crate::dl::{Axiom, Concept, Entity, Individual, MAX_DEPTH, Role};
use crate::limits::Stop;

#[derive(Default)]
struct Forest {
    members: Vec<(Individual, Concept)>,
    /// Between two variables, sorted, in both directions.
    edges: Vec<(Individual, Role, Individual)>,
    /// From a variable to an individual that is not one.
    anchors: Vec<(Individual, Role, Individual)>,
    visited: FxHashSet<Individual>,
}

fn undecided(how: &str) -> Stop {
    Stop::Undecided { reason: format!("the conclusion's anonymous individuals {how}"), axioms: Vec::new() }
}

impl Session<'_> {
    fn is_variable(&self, individual: Individual) -> bool {
        individual.index() >= self.reasoner.names.individuals().len() && self.names.is_anonymous(individual)
    }

    fn variables(&self, axiom: &Axiom) -> Vec<Individual> {
        let mut found = Vec::new();
        axiom.for_each_entity(&mut |entity| {
            if let Entity::Individual(individual) = entity {
                found.extend(self.is_variable(individual).then_some(individual));
            }
        });
        found
    }

    pub(super) fn has_variables(&self, axiom: &Axiom) -> bool {
        !self.variables(axiom).is_empty()
    }

    /// For each tree, that nothing matches it.
    pub(super) fn roll_up(&mut self, axioms: &[&Axiom]) -> Result<Vec<Counterexample>, Stop> {
        let mut forest = Forest::default();
        for axiom in axioms {
            self.admit(|admission| admission.question(axiom))?;
            match (*axiom, &self.variables(axiom)[..]) {
                (&Axiom::PropertyAssertion(role, from, to), [_, _]) => {
                    forest.edges.extend([(from, role, to), (to, role.inverse(), from)])
                }
                (&Axiom::PropertyAssertion(role, from, to), &[variable]) => {
                    forest.anchors.push(if variable == from { (from, role, to) } else { (to, role.inverse(), from) });
                }
                (_, variables) => match self.membership(axiom) {
                    Some(member) if variables == [member.0] => forest.members.push(member),
                    _ => return Err(undecided("stand where OWL 2 DL does not allow them")),
                },
            }
        }
        forest.edges.sort_unstable();
        forest.edges.dedup();
        let mut counterexamples = Vec::new();
        // A tree that hangs from a known individual needs no search of the whole model.
        for (variable, role, known) in forest.anchors.clone() {
            if !forest.visited.contains(&variable) {
                let tree = self.tree(&mut forest, variable, None, 0)?;
                let none = !self.concepts_mut().some(role.inverse(), tree);
                counterexamples.push(vec![Assumption::Member(Subject::Individual(known), none)]);
            }
        }
        for variable in axioms.iter().flat_map(|axiom| self.variables(axiom)).collect::<Vec<_>>() {
            if !forest.visited.contains(&variable) {
                counterexamples.push(vec![Assumption::Everywhere(!self.tree(&mut forest, variable, None, 0)?)]);
            }
        }
        Ok(counterexamples)
    }

    fn tree(
        &mut self,
        forest: &mut Forest,
        root: Individual,
        parent: Option<(Role, Individual)>,
        depth: usize,
    ) -> Result<Concept, Stop> {
        if !forest.visited.insert(root) {
            return Err(undecided("form a cycle, which OWL 2 DL does not allow"));
        } else if depth > MAX_DEPTH {
            return Err(undecided("form too long a path"));
        }
        let mut parts: Vec<_> =
            forest.members.iter().filter(|member| member.0 == root).map(|member| member.1).collect();
        parts.extend(
            forest
                .anchors
                .iter()
                .filter(|edge| edge.0 == root)
                .map(|edge| self.tableau.program.concepts.value(edge.1, edge.2)),
        );
        let children: Vec<_> =
            forest.edges.iter().filter(|edge| edge.0 == root && Some((edge.1, edge.2)) != parent).copied().collect();
        for (_, role, child) in children {
            let subtree = self.tree(forest, child, Some((role.inverse(), root)), depth + 1)?;
            parts.push(self.concepts_mut().some(role, subtree));
        }
        Ok(self.concepts_mut().and(parts))
    }
}
