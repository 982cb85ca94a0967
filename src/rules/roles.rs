//! The role hierarchy, with chains, disjointness, and the global restrictions on them.

use std::sync::OnceLock;

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use smallvec::SmallVec;

use super::Refusal;
use super::automaton::{Alphabet, Automaton};
use crate::dl::{Axiom, Characteristic, Names, Role};

/// `links[0] ∘ links[1] ∘ … ⊑ role`, with at least two links.
#[derive(Clone, Debug)]
pub struct Chain {
    pub links: Vec<Role>,
    pub role: Role,
    /// None for the transitivity of the top property.
    axiom: Option<usize>,
}

#[derive(Debug, Default)]
struct Entry {
    /// Sorted, and the role itself is among them.
    supers: SmallVec<[Role; 4]>,
    /// A Bloom filter over `supers`.
    filter: u64,
    /// The roles that no edge may have beside this one.
    excluded: Vec<Role>,
    /// A chain that implies this role, which is then not simple.
    implied_by: Option<u32>,
    automaton: OnceLock<Automaton>,
}

#[derive(Debug)]
pub struct Roles {
    entries: Vec<Entry>,
    /// Each chain, and its mirror image over the inverses.
    chains: Vec<Chain>,
    /// Stated inclusions, as sub-role, super-role and axiom.
    inclusions: Vec<(Role, Role, usize)>,
    alphabet: OnceLock<Alphabet>,
}

impl Roles {
    /// The universe of a successor constraint: every named object property, and those that nothing names. The bottom
    /// property's id is free for this, since no concept or inclusion holds on to it.
    pub const SUCCESSOR: Role = Role::BOTTOM;

    pub fn new<'a>(names: &Names, axioms: impl Iterator<Item = (usize, &'a Axiom)>) -> Self {
        let count = 4 * names.object_properties().len().max(names.data_properties().len());
        let mut roles = Self {
            entries: (0..count).map(|_| Entry::default()).collect(),
            chains: Vec::new(),
            inclusions: Vec::new(),
            alphabet: OnceLock::new(),
        };
        roles.add_chain(vec![Role::TOP, Role::TOP], Role::TOP, None);
        let mut disjoint = Vec::new();
        axioms.for_each(|(position, axiom)| roles.read(position, axiom, &mut disjoint));
        roles.close();
        roles.exclude(&disjoint);
        roles
    }

    fn read(&mut self, position: usize, axiom: &Axiom, disjoint: &mut Vec<(Role, Role)>) {
        let data = |properties: &[_]| properties.iter().map(|&property| Role::data(property)).collect::<Vec<_>>();
        let mut pairs = |roles: &[Role]| {
            for (at, &first) in roles.iter().enumerate() {
                disjoint.extend(roles[..at].iter().map(|&second| (first, second)));
            }
        };
        match axiom {
            Axiom::SubPropertyChain(links, role) if links.len() > 1 && role.named() != Role::TOP => {
                self.add_chain(links.clone(), *role, Some(position));
            }
            &Axiom::Characteristic(Characteristic::Transitive, role) => {
                self.add_chain(vec![role, role], role, Some(position));
            }
            &Axiom::Characteristic(Characteristic::Asymmetric, role) => pairs(&[role, role.inverse()]),
            Axiom::DisjointProperties(roles) => pairs(roles),
            Axiom::DisjointDataProperties(properties) => pairs(&data(properties)),
            _ => {
                let trivial = |role: Role| [Role::TOP, Role::TOP_DATA].contains(&role.named());
                let kept = inclusions(axiom)
                    .into_iter()
                    .filter(|&(sub, sup)| !is_bottom(sub) && !is_bottom(sup) && !trivial(sup));
                self.inclusions.extend(kept.map(|(sub, sup)| (sub, sup, position)));
            }
        }
    }

    fn add_chain(&mut self, links: Vec<Role>, role: Role, axiom: Option<usize>) {
        if !is_bottom(role) && !links.iter().copied().any(is_bottom) {
            let mirrored = links.iter().rev().map(|link| link.inverse()).collect();
            self.chains.push(Chain { links, role, axiom });
            self.chains.push(Chain { links: mirrored, role: role.inverse(), axiom });
        }
    }

    fn close(&mut self) {
        let mut above = vec![SmallVec::<[Role; 2]>::new(); self.entries.len()];
        let symmetric_top = (Role::TOP, Role::TOP.inverse());
        for (sub, sup) in self.inclusions.iter().map(|&(sub, sup, _)| (sub, sup)).chain([symmetric_top]) {
            above[sub.index()].push(sup);
            above[sub.inverse().index()].push(sup.inverse());
        }
        let mut seen_from = vec![usize::MAX; above.len()];
        for (start, entry) in self.entries.iter_mut().enumerate() {
            entry.supers.push(Role(start as u32));
            seen_from[start] = start;
            let mut next = 0;
            while let Some(&role) = entry.supers.get(next) {
                next += 1;
                entry.filter |= 1 << (role.0 % 61);
                for &sup in &above[role.index()] {
                    if std::mem::replace(&mut seen_from[sup.index()], start) != start {
                        entry.supers.push(sup);
                    }
                }
            }
            entry.supers.sort_unstable();
        }
        for (number, chain) in self.chains.iter().enumerate() {
            for sup in self.entries[chain.role.index()].supers.clone() {
                self.entries[sup.index()].implied_by.get_or_insert(number as u32);
            }
        }
    }

    fn exclude(&mut self, disjoint: &[(Role, Role)]) {
        let mut stated = vec![Vec::new(); self.entries.len()];
        for &(first, second) in disjoint {
            for (one, other) in [(first, second), (second, first)] {
                stated[one.index()].push(other);
                stated[one.inverse().index()].push(other.inverse());
            }
        }
        for entry in &mut self.entries {
            entry.excluded = entry.supers.iter().flat_map(|sup| &stated[sup.index()]).copied().collect();
        }
    }

    /// One more than the highest role of the ontology. A question may bring higher ones, which nothing relates.
    pub fn count(&self) -> usize {
        self.entries.len()
    }

    pub fn all(&self) -> impl Iterator<Item = Role> + use<> {
        (0..self.entries.len() as u32).map(Role)
    }

    /// sub ⊑* sup
    #[inline]
    pub fn is_sub(&self, sub: Role, sup: Role) -> bool {
        sub == sup
            || (self.entries.get(sub.index()))
                .is_some_and(|entry| entry.filter >> (sup.0 % 61) & 1 != 0 && entry.supers.binary_search(&sup).is_ok())
    }

    /// Like [`Self::is_sub`], but `sup` may be [`Self::SUCCESSOR`].
    pub fn covers(&self, sub: Role, sup: Role) -> bool {
        let forward = |role: &Role| !role.is_inverse() && *role != Role::TOP;
        self.is_sub(sub, sup) || sup == Self::SUCCESSOR && (forward(&sub) || self.supers(sub).iter().any(forward))
    }

    pub fn supers(&self, role: Role) -> &[Role] {
        self.entries.get(role.index()).map_or(&[], |entry| &entry.supers)
    }

    /// The roles without those that another of them implies, sorted. Of equivalent ones, the least stays.
    pub fn strongest(&self, mut roles: SmallVec<[Role; 2]>) -> SmallVec<[Role; 2]> {
        if roles.len() > 1 {
            roles.sort_unstable();
            roles.dedup();
            let all = roles.clone();
            let replaces = |other: Role, role: Role| {
                other != role && self.is_sub(other, role) && (other < role || !self.is_sub(role, other))
            };
            roles.retain(|role| !all.iter().any(|&other| replaces(other, *role)));
        }
        roles
    }

    pub fn has_exclusions(&self, role: Role) -> bool {
        self.entries.get(role.index()).is_some_and(|entry| !entry.excluded.is_empty())
    }

    /// Whether no pair can be related by both roles.
    pub fn are_disjoint(&self, first: Role, second: Role) -> bool {
        self.entries
            .get(first.index())
            .is_some_and(|entry| entry.excluded.iter().any(|&role| self.is_sub(second, role)))
    }

    pub fn is_simple(&self, role: Role) -> bool {
        self.entries.get(role.index()).is_none_or(|entry| entry.implied_by.is_none())
    }

    pub fn chains(&self) -> &[Chain] {
        &self.chains
    }

    /// Whether a path that implies `role` can begin with this edge.
    pub fn can_start(&self, edge: Role, role: Role) -> bool {
        self.is_sub(edge, role)
            || !self.is_simple(role) && self.automaton(role).step(self.alphabet(), 0, edge).next().is_some()
    }

    /// The axioms of the chains that an edge with this role can be the first link of.
    pub fn chains_starting_with(&self, edge: Role) -> Vec<usize> {
        let mut axioms: Vec<_> = self
            .chains
            .iter()
            .filter(|chain| self.is_sub(edge, chain.links[0]))
            .filter_map(|chain| chain.axiom)
            .collect();
        axioms.dedup();
        axioms
    }

    /// Whether an inclusion or a chain makes other properties depend on the top one.
    pub fn rest_on_top(&self) -> bool {
        let is_top = |role: &Role| role.named() == Role::TOP;
        self.inclusions.iter().any(|(sub, ..)| is_top(sub))
            || self.chains.iter().any(|chain| !is_top(&chain.role) && chain.links.iter().any(is_top))
    }

    pub fn alphabet(&self) -> &Alphabet {
        self.alphabet.get_or_init(|| Alphabet::new(self))
    }

    /// The automaton for the paths that imply a non-simple role. The hierarchy must be regular.
    pub fn automaton(&self, role: Role) -> &Automaton {
        self.entries[role.index()].automaton.get_or_init(|| Automaton::new(self, role))
    }

    /// The axioms that keep a role from being simple: a chain or transitivity, and the inclusions from there.
    pub fn why_not_simple(&self, role: Role) -> Vec<usize> {
        let Some(number) = self.entries[role.index()].implied_by else { return Vec::new() };
        let chain = &self.chains[number as usize];
        let between = |at: Role| self.is_sub(chain.role, at) && self.is_sub(at, role);
        let on_the_way = |&&(sub, sup, _): &&(Role, Role, usize)| {
            let lifts = |sub: Role, sup: Role| between(sub) && between(sup) && !self.is_sub(role, chain.role);
            chain.role != role
                && (lifts(sub, sup)
                    || lifts(sub.inverse(), sup.inverse())
                    || sup.named() == role.named() && between(sub))
        };
        let mut axioms: Vec<_> =
            self.inclusions.iter().filter(on_the_way).map(|found| found.2).chain(chain.axiom).collect();
        axioms.sort_unstable();
        axioms.dedup();
        axioms
    }

    /// The links of a chain that must come before its role in a regular order.
    pub fn inner_links<'a>(&self, chain: &'a Chain) -> &'a [Role] {
        let recurs = |link: Role| self.is_sub(link, chain.role) && self.is_sub(chain.role, link);
        match &chain.links[..] {
            [first, second] if recurs(*first) && recurs(*second) => &[],
            [first, rest @ ..] if recurs(*first) => rest,
            [rest @ .., last] if recurs(*last) => rest,
            all => all,
        }
    }

    /// The groups of chains that depend on each other, for which reasoning is undecidable.
    pub fn irregularities(&self, names: &Names) -> Vec<Refusal> {
        let node = |role: Role| NodeIndex::<u32>::new(role.named().index());
        let strict =
            self.chains.iter().flat_map(|chain| self.inner_links(chain).iter().map(move |&link| (link, chain)));
        if strict.clone().next().is_none() {
            return Vec::new();
        }
        let edges = strict.clone().map(|(link, chain)| (node(link), node(chain.role)));
        let graph = DiGraph::<(), ()>::from_edges(
            edges.chain(self.inclusions.iter().map(|&(sub, sup, _)| (node(sub), node(sup)))),
        );
        let mut refusals = Vec::new();
        let suspect = |cycle: &Vec<NodeIndex>| cycle.len() > 1 || graph.contains_edge(cycle[0], cycle[0]);
        for cycle in kosaraju_scc(&graph).into_iter().filter(suspect) {
            let within = |sub: Role, sup: Role| cycle.contains(&node(sub)) && cycle.contains(&node(sup));
            let mut axioms: Vec<_> = strict
                .clone()
                .filter(|(link, chain)| within(*link, chain.role))
                .filter_map(|(_, chain)| chain.axiom)
                .collect();
            axioms.dedup();
            if !axioms.is_empty() {
                let mut iris: Vec<_> =
                    cycle.iter().map(|at| format!("<{}>", names.iri(Role(at.index() as u32).entity()))).collect();
                iris.sort_unstable();
                let mut causes: Vec<_> =
                    self.inclusions.iter().filter(|found| within(found.0, found.1)).map(|found| found.2).collect();
                causes.dedup();
                let reason = format!("the property chains are not regular: they define {} in a cycle", iris.join(", "));
                refusals.push(Refusal { reason, axioms, causes });
            }
        }
        refusals
    }
}

pub fn is_bottom(role: Role) -> bool {
    [Role::BOTTOM, Role::BOTTOM_DATA].contains(&role.named())
}

/// The inclusions between single roles that an axiom states.
pub fn inclusions(axiom: &Axiom) -> Vec<(Role, Role)> {
    let ring = |roles: Vec<Role>| roles.iter().copied().zip(roles.iter().copied().cycle().skip(1)).collect();
    match *axiom {
        Axiom::SubPropertyOf(sub, sup) => vec![(sub, sup)],
        Axiom::SubPropertyChain(ref links, sup) if links.len() == 1 => vec![(links[0], sup)],
        Axiom::SubDataPropertyOf(sub, sup) => vec![(Role::data(sub), Role::data(sup))],
        Axiom::EquivalentProperties(ref roles) => ring(roles.clone()),
        Axiom::EquivalentDataProperties(ref properties) => {
            ring(properties.iter().map(|&each| Role::data(each)).collect())
        }
        Axiom::InverseProperties(first, second) => ring(vec![first, second.inverse()]),
        Axiom::Characteristic(Characteristic::Symmetric, role) => vec![(role, role.inverse())],
        _ => Vec::new(),
    }
}
