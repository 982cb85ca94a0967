//! What holds in every finite model, though not in every model.
//!
//! If each K has an r-successor in L, and no L has two r-predecessors in K, then there are at least as many Ls as Ks.
//! Around a cycle of such steps all finite classes have one size, so every L also has such a predecessor. This is known
//! as cycle reversion.

use petgraph::algo::has_path_connecting;
use petgraph::graph::{DiGraph, NodeIndex};

use super::folding::{Graph, has};
use crate::dl::{Axiom, Concept, Role, Shape};
use crate::limits::Stop;
use crate::reasoner::{Assumption, Outcome, Session};

/// Each pair of steps costs two questions.
const MOST_STEPS: usize = 16;

/// A way to reach an element that counts its predecessors: a role, and concepts that the element is in.
type Step = (Role, Vec<Concept>);

/// Axioms that hold in every finite model and clash with the assumptions, if some are found. The session has just found
/// a whole model of the assumptions.
pub fn only_infinite(session: &mut Session, assumptions: &[Assumption]) -> Result<Option<Vec<Axiom>>, Stop> {
    let elements = session.model().elements()?;
    let steps = steps(&Graph::new(session.program(), elements));
    let reversals = reversals(session, steps)?;
    let everywhere = |&(sub, sup): &(Concept, Concept)| Assumption::Everywhere(session.concepts_mut().or([!sub, sup]));
    let all: Vec<_> = reversals.iter().map(everywhere).chain(assumptions.iter().copied()).collect();
    let Outcome::Clash(clash) = session.solve(&all)? else { return Ok(None) };
    let concepts = session.concepts();
    let inclusion =
        |&(sub, sup): &(Concept, Concept)| Some(Axiom::SubClassOf(concepts.raise(sub)?, concepts.raise(sup)?));
    Ok(clash.iter().filter_map(|&position| reversals.get(position)).map(inclusion).collect())
}

/// The steps that may lie on a cycle, the latest in the graph first.
fn steps(graph: &Graph) -> Vec<Step> {
    let (concepts, mut steps) = (&graph.program.concepts, Vec::new());
    for parent in graph.elements.iter().rev().filter(|element| element.blocked_by.is_none()) {
        for (child, _) in graph.children(parent) {
            let child = graph.stand_in(child);
            let label = child.label.iter().map(|fact| fact.0);
            let classes: Vec<_> = label.filter(|&each| concepts.is_class(each)).collect();
            for &(concept, _) in &parent.label {
                if let Shape::Some(role, filler) | Shape::AtLeast(_, role, filler) = *concepts.shape(concept)
                    && !role.is_data()
                    && has(child, filler)
                    && concepts.raise(filler).is_some()
                    && graph.program.roles().is_simple(role)
                    && graph.counts_parent(parent, role, child)
                {
                    for step in [(role, vec![filler]), (role, [&classes[..], &[filler]].concat())] {
                        if steps.len() < MOST_STEPS && !steps.contains(&step) {
                            steps.push(step);
                        }
                    }
                }
            }
        }
    }
    steps
}

/// Inclusions between concepts that every finite model satisfies.
fn reversals(session: &mut Session, steps: Vec<Step>) -> Result<Vec<(Concept, Concept)>, Stop> {
    let mut steps: Vec<_> = steps.into_iter().map(|(role, parts)| (role, session.concepts_mut().and(parts))).collect();
    steps.sort_unstable();
    steps.dedup();
    let mut injections = Vec::new();
    for &(_, from) in &steps {
        for &(role, to) in &steps {
            let no_successor = !session.concepts_mut().some(role, to);
            let two_predecessors = session.concepts_mut().at_least(2, role.inverse(), from);
            if !session.are_compatible(&[from, no_successor])? && !session.are_compatible(&[to, two_predecessors])? {
                injections.push((from, role, to));
            }
        }
    }
    let node = |class| NodeIndex::new(steps.iter().take_while(|step| step.1 != class).count());
    let sizes = DiGraph::<(), ()>::from_edges(injections.iter().map(|&(from, _, to)| (node(from), node(to))));
    let (concepts, mut reversed) = (session.concepts_mut(), Vec::new());
    for (from, role, to) in injections {
        if has_path_connecting(&sizes, node(to), node(from), None) {
            reversed.extend([(to, concepts.some(role.inverse(), from)), (from, concepts.at_most(1, role, to))]);
        }
    }
    Ok(reversed)
}
