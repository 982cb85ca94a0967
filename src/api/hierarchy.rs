//! The inferred hierarchies of classes and of properties.

use std::fmt;
use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};

use super::answers::Entity;
use super::base::KnowledgeBase;
use super::error::Error;
use crate::dl::{self, Axiom, Expr};
use crate::reasoner::{GroupId, Taxonomy};

const TOP: u32 = 0;
const BOTTOM: u32 = 1;

/// Classes or properties, in nodes of equivalent ones, with the direct edges between the nodes.
///
/// ```
/// let base = surnia::KnowledgeBase::open("ontologies/birds.ofn")?;
/// let hierarchy = base.classify()?;
/// let owls = hierarchy.node("http://example.org/birds#Owl").unwrap();
/// let parent = owls.parents().next().unwrap();
/// assert_eq!(parent.representative().name(), "bird of prey");
/// assert!(!owls.is_stated_below(parent));
/// # Ok::<(), surnia::Error>(())
/// ```
pub struct Hierarchy<'k> {
    base: &'k KnowledgeBase,
    /// The top and the bottom entity.
    extremes: [dl::Entity; 2],
    /// Every entity with its node, in the order of the IRIs.
    entries: Vec<(dl::Entity, u32)>,
    /// For each node, positions in `entries`.
    members: Lists,
    parents: Lists,
    children: Lists,
    stated: OnceLock<FxHashSet<(u32, u32)>>,
}

/// A sorted list of numbers for each node, in two allocations.
struct Lists {
    starts: Vec<usize>,
    items: Vec<u32>,
}

impl Lists {
    fn new(nodes: usize, mut pairs: Vec<(u32, u32)>) -> Self {
        pairs.sort_unstable();
        let mut starts = vec![0; nodes + 1];
        pairs.iter().for_each(|&(node, _)| starts[node as usize + 1] += 1);
        (0..nodes).for_each(|node| starts[node + 1] += starts[node]);
        Self { starts, items: pairs.into_iter().map(|(_, item)| item).collect() }
    }

    fn of(&self, node: u32) -> &[u32] {
        &self.items[self.starts[node as usize]..self.starts[node as usize + 1]]
    }
}

/// Equivalent classes or properties, as one place in a [`Hierarchy`].
#[derive(Clone, Copy)]
pub struct Node<'h, 'k> {
    hierarchy: &'h Hierarchy<'k>,
    index: u32,
}

/// Each of these fails with [`Error::Inconsistent`] if the ontology is, and when the [`Control`](super::Control) stops it.
impl KnowledgeBase {
    /// The hierarchy of the named classes. [`Hierarchy`] has an example.
    pub fn classify(&self) -> Result<Hierarchy<'_>, Error> {
        self.run(|| {
            self.require_consistent()?;
            let taxonomy = self.reasoner().classify(self.limits())?;
            Ok(Hierarchy::new(self, taxonomy, [dl::Class::THING, dl::Class::NOTHING]))
        })
    }

    /// The hierarchy of the object properties.
    ///
    /// ```
    /// let base = surnia::KnowledgeBase::open("ontologies/birds.ofn")?;
    /// let hierarchy = base.classify_object_properties()?;
    /// let hunts = hierarchy.node("http://example.org/birds#hunts").unwrap();
    /// assert_eq!(hunts.parents().next().unwrap().representative().name(), "eats");
    /// # Ok::<(), surnia::Error>(())
    /// ```
    pub fn classify_object_properties(&self) -> Result<Hierarchy<'_>, Error> {
        self.run(|| {
            self.require_consistent()?;
            let taxonomy = self.reasoner().classify_object_properties(self.limits())?;
            Ok(Hierarchy::new(self, &taxonomy, [dl::ObjectProperty::TOP, dl::ObjectProperty::BOTTOM]))
        })
    }

    /// The hierarchy of the data properties.
    ///
    /// ```
    /// let base = surnia::KnowledgeBase::open("ontologies/birds.ofn")?;
    /// assert_eq!(base.classify_data_properties()?.top().children().count(), 1);
    /// # Ok::<(), surnia::Error>(())
    /// ```
    pub fn classify_data_properties(&self) -> Result<Hierarchy<'_>, Error> {
        self.run(|| {
            self.require_consistent()?;
            let taxonomy = self.reasoner().classify_data_properties(self.limits())?;
            Ok(Hierarchy::new(self, &taxonomy, [dl::DataProperty::TOP, dl::DataProperty::BOTTOM]))
        })
    }
}

impl<'k> Hierarchy<'k> {
    /// Numbers the nodes by their first IRIs, so that nothing depends on the order in which they were found.
    fn new<T: Copy + Ord + Into<dl::Entity>>(
        base: &'k KnowledgeBase,
        taxonomy: &Taxonomy<T>,
        extremes: [T; 2],
    ) -> Self {
        let names = &base.ontology().names;
        let groups = taxonomy.groups().len();
        let placed = |group| taxonomy.members(group).iter().map(move |&member| (names.iri(member), member, group));
        let mut placed: Vec<_> = taxonomy.groups().flat_map(placed).collect();
        // Ids follow the file, which is often sorted already, and the stable sort is quick on such runs.
        placed.sort_unstable_by_key(|&(_, member, _)| member);
        placed.sort_by_key(|&(iri, ..)| iri);

        let mut node_of = vec![u32::MAX; groups];
        (node_of[GroupId::TOP.0 as usize], node_of[GroupId::BOTTOM.0 as usize]) = (TOP, BOTTOM);
        let mut next = BOTTOM + 1;
        let mut entries = Vec::with_capacity(placed.len());
        for (_, member, group) in placed {
            let node = &mut node_of[group.0 as usize];
            if *node == u32::MAX {
                (*node, next) = (next, next + 1);
            }
            entries.push((member.into(), *node));
        }
        let node = |group: GroupId| node_of[group.0 as usize];
        let edges = |group| taxonomy.parents(group).iter().map(move |&parent| (node(group), node(parent)));
        let upward: Vec<_> = taxonomy.groups().flat_map(edges).collect();
        Self {
            base,
            extremes: extremes.map(Into::into),
            members: Lists::new(groups, entries.iter().zip(0..).map(|(&(_, node), at)| (node, at)).collect()),
            children: Lists::new(groups, upward.iter().map(|&(child, parent)| (parent, child)).collect()),
            parents: Lists::new(groups, upward),
            entries,
            stated: OnceLock::new(),
        }
    }

    fn at(&self, index: u32) -> Node<'_, 'k> {
        Node { hierarchy: self, index }
    }

    pub(super) fn bottom(&self) -> dl::Entity {
        self.extremes[1]
    }

    /// The node of `owl:Thing` or the top property.
    pub fn top(&self) -> Node<'_, 'k> {
        self.at(TOP)
    }

    /// All nodes but that of the unsatisfiable entities: the top one, then the others in the order of their IRIs.
    pub fn nodes(&self) -> impl Iterator<Item = Node<'_, 'k>> {
        (0..self.members.starts.len() as u32 - 1).filter(|&index| index != BOTTOM).map(|index| self.at(index))
    }

    /// The node of the satisfiable entity with this IRI.
    pub fn node(&self, iri: &str) -> Option<Node<'_, 'k>> {
        let at = self.entries.binary_search_by_key(&iri, |&(id, _)| self.base.entity(id).iri()).ok()?;
        Some(self.entries[at].1).filter(|&node| node != BOTTOM).map(|node| self.at(node))
    }

    /// Every satisfiable entity but the top one, with its node, in the order of the IRIs.
    pub fn entities(&self) -> impl Iterator<Item = (Entity<'k>, Node<'_, 'k>)> {
        let entries = self.entries.iter().filter(|&&(id, node)| node != BOTTOM && id != self.extremes[0]);
        entries.map(|&(id, node)| (self.base.entity(id), self.at(node)))
    }

    /// The classes that can have no member, or the properties that can relate nothing, without the built-in one.
    pub fn unsatisfiable(&self) -> impl Iterator<Item = Entity<'k>> {
        self.at(BOTTOM).members().filter(|member| member.id != self.extremes[1])
    }

    /// The pairs of nodes that one axiom puts one below the other in so many words.
    fn stated_edges(&self) -> FxHashSet<(u32, u32)> {
        let node_of: FxHashMap<_, _> = self.entries.iter().copied().collect();
        let mut stated = FxHashSet::default();
        let mut state = |sub: dl::Entity, sup: dl::Entity| {
            stated.extend(node_of.get(&sub).copied().zip(node_of.get(&sup).copied()));
        };
        for axiom in &self.base.ontology().axioms {
            match axiom {
                Axiom::SubClassOf(Expr::Class(sub), sup) => {
                    named_conjuncts(sup).for_each(|sup| state((*sub).into(), sup));
                }
                Axiom::EquivalentClasses(members) => {
                    for definition in members.iter().filter(|member| matches!(member, Expr::And(_))) {
                        for class in members.iter().filter_map(named) {
                            named_conjuncts(definition).for_each(|sup| state(class, sup));
                        }
                    }
                }
                Axiom::DisjointUnion(whole, parts) => {
                    parts.iter().filter_map(named).for_each(|part| state(part, (*whole).into()));
                }
                Axiom::SubPropertyOf(sub, sup) if sub.is_inverse() == sup.is_inverse() => {
                    state(sub.entity(), sup.entity())
                }
                Axiom::SubDataPropertyOf(sub, sup) => state((*sub).into(), (*sup).into()),
                _ => {}
            }
        }
        stated
    }
}

fn named(class: &Expr) -> Option<dl::Entity> {
    if let Expr::Class(class) = class { Some((*class).into()) } else { None }
}

fn named_conjuncts(class: &Expr) -> impl Iterator<Item = dl::Entity> {
    (if let Expr::And(parts) = class { parts } else { std::slice::from_ref(class) }).iter().filter_map(named)
}

impl<'h, 'k> Node<'h, 'k> {
    /// A small number that no other node of the hierarchy has.
    pub fn index(&self) -> usize {
        self.index as usize
    }

    /// The equivalent entities here, in the order of their IRIs.
    pub fn members(&self) -> impl ExactSizeIterator<Item = Entity<'k>> + use<'h, 'k> {
        let Hierarchy { base, entries, members, .. } = self.hierarchy;
        members.of(self.index).iter().map(|&at| base.entity(entries[at as usize].0))
    }

    /// One member to stand for all: the built-in one at the top, and elsewhere the first.
    pub fn representative(&self) -> Entity<'k> {
        let Hierarchy { base, entries, members, extremes, .. } = self.hierarchy;
        base.entity(if self.index == TOP { extremes[0] } else { entries[members.of(self.index)[0] as usize].0 })
    }

    /// The nodes directly above this one.
    pub fn parents(&self) -> impl ExactSizeIterator<Item = Self> + use<'h, 'k> {
        let hierarchy = self.hierarchy;
        hierarchy.parents.of(self.index).iter().map(move |&index| hierarchy.at(index))
    }

    /// The satisfiable nodes directly below this one.
    pub fn children(&self) -> impl ExactSizeIterator<Item = Self> + use<'h, 'k> {
        let hierarchy = self.hierarchy;
        hierarchy.children.of(self.index).iter().map(move |&index| hierarchy.at(index))
    }

    /// Whether it takes no reasoning to see this node below `parent`: an axiom says so, or `parent` is the top.
    pub fn is_stated_below(&self, parent: Self) -> bool {
        let stated = || self.hierarchy.stated.get_or_init(|| self.hierarchy.stated_edges());
        parent.index == TOP || stated().contains(&(self.index, parent.index))
    }
}

impl fmt::Debug for Node<'_, '_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_set().entries(self.members()).finish()
    }
}

impl fmt::Debug for Hierarchy<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_map().entries(self.nodes().map(|node| (node, node.parents().collect::<Vec<_>>()))).finish()
    }
}
