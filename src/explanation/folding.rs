//! Folds a finished completion graph into a finite interpretation.
//!
//! The graph stands for an infinite tree, in which each blocked node is replaced by a copy of its blocker. Here all
//! copies of a node are one element, with three exceptions. Siblings stay apart, so that they can be counted. A node
//! that counts its predecessors is not shared between them. And with three layers no cycle is shorter than three,
//! which irreflexive, asymmetric and disjoint properties need.

use rustc_hash::FxHashMap;

use crate::dl::{Concept, Concepts, Individual, Names, Role, Shape};
use crate::model::Interpretation;
use crate::rules::{HUB, Program, Roles};
use crate::tableau::{Element, NodeId};

/// How many elements a model may have besides its individuals.
pub const MOST_ELEMENTS: usize = 5_000;

/// Stands for the properties that the ontology does not name, whose successors `succ` counts too.
const UNNAMED_PROPERTY: &str = "urn:surnia:model#otherProperty";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// A cycle of nodes each of which needs a predecessor to itself.
    Endless,
    TooLarge,
}

pub struct Graph<'a> {
    pub program: &'a Program,
    pub elements: Vec<Element>,
    positions: FxHashMap<NodeId, usize>,
}

/// An element of the interpretation.
pub struct Image<'g> {
    pub of: &'g Element,
    layer: usize,
    /// The one predecessor of an element that cannot be shared.
    owner: Option<usize>,
}

pub struct Folded<'g> {
    /// Without data values, and without the edges that property axioms imply.
    pub interpretation: Interpretation,
    /// The roots come first, in the order of the graph.
    pub images: Vec<Image<'g>>,
}

pub fn has(element: &Element, concept: Concept) -> bool {
    concept == Concept::TOP || element.label.iter().any(|fact| fact.0 == concept)
}

impl<'a> Graph<'a> {
    pub fn new(program: &'a Program, elements: Vec<Element>) -> Self {
        let positions = elements.iter().enumerate().map(|(position, element)| (element.node, position)).collect();
        Self { program, elements, positions }
    }

    fn element(&self, node: NodeId) -> &Element {
        &self.elements[self.positions[&node]]
    }

    /// The node whose label and successors the model has in this one's place.
    pub fn stand_in<'g>(&'g self, element: &'g Element) -> &'g Element {
        element.blocked_by.map_or(element, |blocker| self.element(blocker))
    }

    /// Each child, with the roles that lead to it.
    pub fn children<'g>(&'g self, parent: &Element) -> Vec<(&'g Element, Vec<Role>)> {
        let mut edges: Vec<_> = parent.edges.iter().map(|&(role, to)| (to, role)).collect();
        edges.retain(|&(to, _)| self.element(to).parent == Some(parent.node));
        edges.sort_unstable();
        let child = |edges: &[(NodeId, Role)]| (self.element(edges[0].0), edges.iter().map(|edge| edge.1).collect());
        edges.chunk_by(|one, other| one.0 == other.0).map(child).collect()
    }

    /// Whether the child has a bound that counts a parent like this one, which reaches it by `role`.
    pub fn counts_parent(&self, parent: &Element, role: Role, child: &Element) -> bool {
        let roles = self.program.roles();
        child.label.iter().any(|fact| match *self.program.concepts.shape(fact.0) {
            Shape::AtMost(_, counted, filler) => roles.is_sub(role.inverse(), counted) && !has(parent, !filler),
            Shape::Succ(_) => role.is_inverse(),
            _ => false,
        })
    }

    /// `names` gains a name for each individual and property that only the search had.
    pub fn fold(&self, layers: usize, names: &mut Names) -> Result<Folded<'_>, Obstacle> {
        let roots = self.elements.iter().filter(|element| element.parent.is_none());
        let mut images: Vec<_> = roots.map(|of| Image { of, layer: 0, owner: None }).collect();
        let roots: FxHashMap<_, _> = images.iter().enumerate().map(|(at, image)| (image.of.node, at)).collect();
        let (mut shared, mut edges) = (FxHashMap::default(), Vec::new());
        let mut next = 0;
        while let Some(&Image { of: element, layer, .. }) = images.get(next) {
            for &(role, to) in element.edges.iter().filter(|edge| Some(edge.1) != element.parent) {
                let to = if to == element.node { Some(&next) } else { roots.get(&to) };
                edges.extend(to.map(|&to| (next, role, to)));
            }
            let (layer, mut siblings) = ((layer + 1) % layers, FxHashMap::<NodeId, usize>::default());
            for (child, roles) in self.children(element) {
                let of = self.stand_in(child);
                let is_owned = roles.iter().any(|&role| self.counts_parent(element, role, of));
                let mut owners = std::iter::successors(Some(next), |&at| images[at].owner);
                if is_owned && owners.any(|at| images[at].owner.is_some() && images[at].of.node == of.node) {
                    return Err(Obstacle::Endless);
                }
                for _ in 0..=usize::try_from(&child.copies).map_err(|_| Obstacle::TooLarge)? {
                    let mut make = |owner| {
                        images.push(Image { of, layer, owner });
                        images.len() - 1
                    };
                    let rank = *siblings.entry(of.node).and_modify(|rank| *rank += 1).or_default();
                    let to = match is_owned {
                        true => make(Some(next)),
                        false => *shared.entry((of.node, rank, layer)).or_insert_with(|| make(None)),
                    };
                    edges.extend(roles.iter().map(|&role| (next, role, to)));
                    if images.len() > roots.len() + MOST_ELEMENTS {
                        return Err(Obstacle::TooLarge);
                    }
                }
            }
            next += 1;
        }
        let mut interpretation = Interpretation { size: images.len(), ..Interpretation::default() };
        read_labels(&mut interpretation, &images, &self.program.concepts, names);
        read_edges(&mut interpretation, edges, names);
        Ok(Folded { interpretation, images })
    }
}

fn read_labels(interpretation: &mut Interpretation, images: &[Image], concepts: &Concepts, names: &mut Names) {
    let known = names.individuals().len();
    for (element, image) in images.iter().enumerate() {
        for &(concept, _) in &image.of.label {
            match *concepts.shape(concept) {
                Shape::Class(class) => interpretation.classes.entry(class).or_default().extend([element]),
                Shape::Nominal(HUB) => {}
                Shape::Nominal(individual) => {
                    // A key or rule can only fail for named individuals, so its placeholders get names.
                    let mut name = || -> Individual { names.individual(&format!("urn:surnia:model#named{element}")) };
                    let individual = if individual.index() < known { individual } else { name() };
                    interpretation.individuals.insert(individual, element);
                }
                _ => {}
            }
        }
    }
}

fn read_edges(interpretation: &mut Interpretation, mut edges: Vec<(usize, Role, usize)>, names: &mut Names) {
    for edge in edges.iter_mut().filter(|edge| edge.1.is_inverse()) {
        *edge = (edge.2, edge.1.named(), edge.0);
    }
    edges.retain(|edge| edge.1 != Role::TOP);
    edges.sort_unstable_by_key(|&(from, role, to)| (from, to, role));
    for parallel in edges.chunk_by(|one, other| (one.0, one.2) == (other.0, other.2)) {
        let has_name = parallel.iter().any(|edge| edge.1 != Roles::SUCCESSOR);
        for &(from, role, to) in parallel {
            let property = match role {
                Roles::SUCCESSOR if has_name => continue,
                Roles::SUCCESSOR => names.object_property(UNNAMED_PROPERTY),
                _ => role.object_property(),
            };
            interpretation.objects.entry(property).or_default().insert((from, to));
        }
    }
}
