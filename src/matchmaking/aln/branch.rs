//! An open branch of the uniform tableau, with its T and F labels, and the ALN concepts that would close it.

use num_traits::ToPrimitive;

use super::relevance::{ROOT, Want, Wanted, end_of};
use crate::dl::{Concept, Concepts, Role, Shape};
use crate::limits::Stop;
use crate::matchmaking::inquiry::Inquiry;
use crate::matchmaking::weakening::is_top;
use crate::reasoner::Session;
use crate::tableau::Element;

/// How many paths from the root a branch follows.
const MOST_NODES: usize = 200;
/// How many layers further from the request a long shot counts as.
const DETOUR: u32 = 2;

/// An element of the branch, as one path from the root reaches it.
#[derive(Clone, Debug)]
pub struct Node {
    /// The position of the node before it, and the role of the edge.
    pub parent: Option<(usize, Role)>,
    /// How many such elements there are.
    pub count: u64,
    /// What the offer, the ontology and the hypothesis so far make true.
    pub holds: Vec<Concept>,
    /// What denying the request makes false.
    pub fails: Vec<Concept>,
    /// The roles of its edges, each with the number of elements at the other end.
    edges: Vec<(Role, u64)>,
    depth: usize,
}

/// A concept that is false at the root of a branch.
#[derive(Clone, Copy, Debug)]
pub struct Closer {
    pub concept: Concept,
    /// Whether it would meet an F label, in a heterogeneous clash.
    pub meets_request: bool,
    /// How many axioms lie between it and the request.
    pub layer: u32,
    /// Whether it speaks of a node where nothing suggests that it would help.
    pub is_stray: bool,
    /// Whether it only asks for one successor more or fewer than there are.
    pub is_step: bool,
    /// Among equals, a name reads better than a number, and that better than a negation.
    awkwardness: u8,
    depth: usize,
}

#[derive(Clone, Debug)]
pub struct Branch {
    /// The root comes first, and each node after its parent.
    pub nodes: Vec<Node>,
    /// How many elements the whole model has.
    pub size: usize,
}

impl Branch {
    /// A branch on which the offer and `assumed` hold and all of `denied` fail, down to `depth` edges from the root.
    pub fn open(
        inquiry: &mut Inquiry,
        assumed: &[Concept],
        denied: &[Concept],
        depth: usize,
    ) -> Result<Option<Self>, Stop> {
        let extra: Vec<_> = assumed.iter().copied().chain(denied.iter().map(|&goal| !goal)).collect();
        if !inquiry.allows(&extra)? {
            return Ok(None);
        }
        let model = inquiry.session.model();
        let (elements, root) = (model.elements()?, model.node(inquiry.offer.subject));
        let first_denial = inquiry.offer.parts.len() + assumed.len();
        let find = |id| elements.binary_search_by_key(&id, |element| element.node.0).ok().map(|at| &elements[at]);
        let size = |element: &Element| element.copies.to_u64().map_or(u64::MAX, |copies| copies.saturating_add(1));
        let root = root.and_then(|root| find(root.0));
        let mut reached: Vec<_> = root.map(|root| (root, None, 0)).into_iter().collect();
        let mut nodes: Vec<Node> = Vec::new();
        while let Some(&(element, parent, level)) = reached.get(nodes.len()) {
            let shown = element.blocked_by.and_then(|blocker| find(blocker.0)).unwrap_or(element);
            let mut node = Node {
                parent,
                count: size(element),
                holds: Vec::new(),
                fails: Vec::new(),
                edges: Vec::new(),
                depth: level,
            };
            for &(concept, origin) in &shown.label {
                if origin >= Some(first_denial) { node.fails.push(!concept) } else { node.holds.push(concept) }
            }
            for (role, next) in shown.edges.iter().filter_map(|&(role, to)| Some((role, find(to.0)?))) {
                node.edges.push((role, if next.parent == Some(shown.node) { size(next) } else { 1 }));
                // An edge to a parent or an individual matters only where a property name leads along it.
                let is_followed = next.parent == Some(shown.node) || !named_supers(inquiry.session, role).is_empty();
                let is_way_back = parent.is_some_and(|(before, _): (usize, Role)| reached[before].0.node == next.node);
                if level < depth && reached.len() < MOST_NODES && is_followed && !is_way_back {
                    reached.push((next, Some((nodes.len(), role)), level + 1));
                }
            }
            nodes.push(node);
        }
        Ok(Some(Self { nodes, size: elements.len() }))
    }

    /// The closing set, as far as it is `wanted`, the most promising first.
    pub fn closers(&self, session: &mut Session, wanted: &[Wanted]) -> Vec<Closer> {
        let mut closers = Vec::new();
        // For each node, the paths of property names that lead to it.
        let mut paths: Vec<Vec<Vec<Role>>> = Vec::new();
        for node in &self.nodes {
            paths.push(node.parent.map_or_else(
                || vec![Vec::new()],
                |(parent, edge)| {
                    let roles = named_supers(session, edge);
                    let longer = |path: &'_ Vec<Role>| {
                        roles.iter().map(|&role| [&path[..], &[role]].concat()).collect::<Vec<_>>()
                    };
                    paths[parent].iter().flat_map(longer).take(8).collect()
                },
            ));
            let roles = session.program().roles();
            let place = node.parent.map_or(ROOT, |(_, edge)| {
                roles.supers(edge).iter().fold(end_of(edge), |all, &role| all | end_of(role))
            });
            for wanted in wanted.iter().filter(|_| paths.last().is_some_and(|paths| !paths.is_empty())) {
                let Some(mut local) = node.closer(session, wanted.want, wanted.layer) else { continue };
                local.is_stray = wanted.places & place == 0 && !local.meets_request;
                local.layer += if local.is_stray { DETOUR } else { 0 };
                for path in paths.last().into_iter().flatten() {
                    let concept =
                        path.iter().rfold(local.concept, |inner, &role| session.concepts_mut().all(role, inner));
                    closers.push(Closer { concept, ..local });
                }
            }
        }
        closers.sort_by_key(|closer| (closer.layer, !closer.meets_request, closer.awkwardness, closer.depth));
        let mut seen = rustc_hash::FxHashSet::default();
        closers.retain(|closer| seen.insert(closer.concept));
        closers
    }
}

fn named_supers(session: &mut Session, edge: Role) -> Vec<Role> {
    let mut roles = vec![edge];
    roles.extend(session.program().roles().supers(edge).iter().filter(|&&role| role != edge));
    roles.retain(|&role| is_name(role));
    roles
}

fn is_name(role: Role) -> bool {
    !role.is_inverse() && !role.is_data() && !is_top(role)
}

impl Node {
    /// The ALN concept for what is wanted, if it is false of this element.
    fn closer(&self, session: &mut Session, want: Want, mut layer: u32) -> Option<Closer> {
        let (concept, meets_request, awkwardness) = match want {
            Want::Literal(literal) => {
                let is_denied = self.fails.contains(&literal);
                let has = |class: Concept| self.holds.contains(&class) || self.fails.contains(&!class);
                match session.concepts().shape(literal) {
                    Shape::Class(_) if !has(literal) => (literal, is_denied, 0),
                    Shape::NotClass(_) if has(!literal) => (literal, is_denied, 2),
                    _ => return None,
                }
            }
            Want::Any(role)
            | Want::None(role)
            | Want::More(role)
            | Want::Fewer(role)
            | Want::AtLeast(role, _)
            | Want::AtMost(role, _) => {
                let roles = session.program().roles();
                let edges = self.edges.iter().filter(|edge| roles.is_sub(edge.0, role));
                let count = edges.fold(0, |sum: u64, edge| sum.saturating_add(edge.1));
                let is_simple = roles.is_simple(role);
                let concepts = session.concepts_mut();
                let concept = match want {
                    _ if !is_name(role) => return None,
                    Want::Any(_) if count == 0 => concepts.some(role, Concept::TOP),
                    Want::None(_) if count > 0 => concepts.all(role, Concept::BOTTOM),
                    Want::AtLeast(_, number) if is_simple && count < number => {
                        concepts.at_least(number, role, Concept::TOP)
                    }
                    Want::AtMost(_, number) if is_simple && count > number => {
                        concepts.at_most(number, role, Concept::TOP)
                    }
                    Want::More(_) if is_simple && count < u64::MAX - 1 => {
                        concepts.at_least(count + 1, role, Concept::TOP)
                    }
                    Want::Fewer(_) if is_simple && count > 1 => concepts.at_most(count - 1, role, Concept::TOP),
                    _ => return None,
                };
                (concept, self.fails.iter().any(|&denied| has_same_count(concepts, denied, concept)), 1)
            }
        };
        // One more or one fewer than there are is a long shot, since it may have to be repeated.
        let is_step = matches!(want, Want::More(_) | Want::Fewer(_));
        layer += if is_step { DETOUR } else { 0 };
        // Away from the F labels, the request's own words are no likelier than others.
        let is_plain_count =
            (is_step || matches!(want, Want::Any(_) | Want::None(_))) && !self.fails.contains(&concept);
        layer = layer.max(u32::from(!meets_request || is_plain_count));
        Some(Closer {
            concept,
            meets_request: meets_request && !is_plain_count,
            layer,
            is_stray: false,
            is_step,
            awkwardness,
            depth: self.depth,
        })
    }
}

/// Whether a restriction is an unqualified one but for its filler.
fn has_same_count(concepts: &Concepts, restriction: Concept, unqualified: Concept) -> bool {
    match (concepts.shape(restriction), concepts.shape(unqualified)) {
        (Shape::AtLeast(number, role, _), Shape::AtLeast(same_number, same_role, _))
        | (Shape::AtMost(number, role, _), Shape::AtMost(same_number, same_role, _)) => {
            (number, role) == (same_number, same_role)
        }
        _ => restriction == unqualified,
    }
}
