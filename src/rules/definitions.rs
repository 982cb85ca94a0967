//! Choosing the definitions A ≡ C that are unfolded lazily, in both polarities, instead of being absorbed.
//!
//! Where C has no exact trigger, absorbing C ⊑ A leaves a disjunction on many nodes. If the definition is all that is
//! said of A and is not cyclic, A can simply be read as C, and only classification has to ask where it holds.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::FxHashMap;

use super::absorption::Absorber;
use crate::dl::{Concept, Concepts, Shape};

/// A class that labels do not show. It can only hold where its trigger is in the label.
#[derive(Clone, Copy, Debug)]
pub struct UnfoldedClass {
    pub class: Concept,
    pub trigger: Concept,
}

/// Unfolds the definitions that qualify, and adds the others to `inclusions`.
pub fn unfold(
    absorber: &mut Absorber,
    definitions: &[(Concept, Concept)],
    inclusions: &mut Vec<(Concept, Concept)>,
    enabled: bool,
) -> Vec<UnfoldedClass> {
    let mut unfolded = Vec::new();
    let mut is_unfolded = vec![false; definitions.len()];
    if enabled && definitions.iter().any(|&(_, definition)| !absorber.is_absorbable(definition)) {
        for position in acyclic_order(&absorber.concepts, definitions, inclusions) {
            let (class, definition) = definitions[position];
            if !absorber.is_absorbable(definition) {
                is_unfolded[position] = true;
                unfolded.push(UnfoldedClass { class, trigger: absorber.unfold_lazily(class, definition) });
            }
        }
    }
    for (&(class, definition), _) in definitions.iter().zip(is_unfolded).filter(|(_, unfolded)| !unfolded) {
        inclusions.extend([(class, definition), (definition, class)]);
    }
    unfolded
}

/// The positions of the definitions that are sole and on no cycle, each after those that it uses.
fn acyclic_order(
    concepts: &Concepts,
    definitions: &[(Concept, Concept)],
    inclusions: &[(Concept, Concept)],
) -> Vec<usize> {
    let mut sole = FxHashMap::default();
    for (position, &(class, _)) in definitions.iter().enumerate() {
        sole.entry(class).and_modify(|known| *known = None).or_insert(Some(position));
    }
    for &(sub, sup) in inclusions {
        if let Some(&Some(position)) = sole.get(&sub)
            && !concepts.conjuncts(&definitions[position].1).contains(&sup)
        {
            sole.insert(sub, None);
        }
        // A disjointness says something of both classes.
        sole.entry(!sup).and_modify(|known| *known = None);
    }
    let mut graph = DiGraph::<(), ()>::new();
    let nodes: Vec<_> = definitions.iter().map(|_| graph.add_node(())).collect();
    let is_sole = |position: usize| sole[&definitions[position].0].is_some();
    for position in (0..definitions.len()).filter(|&position| is_sole(position)) {
        concepts.for_each_part(definitions[position].1, &mut |part| {
            let class = if matches!(concepts.shape(part), Shape::NotClass(_)) { !part } else { part };
            if let Some(&Some(used)) = sole.get(&class) {
                graph.add_edge(nodes[position], nodes[used], ());
            }
        });
    }
    let alone =
        |group: Vec<_>| matches!(group[..], [node] if !graph.contains_edge(node, node)).then(|| group[0].index());
    kosaraju_scc(&graph).into_iter().filter_map(alone).filter(|&position| is_sole(position)).collect()
}
