//! The property axioms and asserted edges, as far as abduction follows them.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::dl::{Axiom, Characteristic, Individual, Role};

/// Everything that `next` leads to from the starts, those included, nearest first.
pub fn reachable<T: Copy + Eq + Hash, I: IntoIterator<Item = T>>(
    starts: impl IntoIterator<Item = T>,
    mut next: impl FnMut(T) -> I,
) -> Vec<T> {
    let mut seen = FxHashSet::default();
    let mut found: Vec<_> = starts.into_iter().filter(|&start| seen.insert(start)).collect();
    let mut done = 0;
    while let Some(&item) = found.get(done) {
        found.extend(next(item).into_iter().filter(|&other| seen.insert(other)));
        done += 1;
    }
    found
}

#[derive(Default)]
pub struct RoleGraph {
    /// For each role, the paths that are included in it. Inverses have their own entries.
    paths: FxHashMap<Role, Vec<Vec<Role>>>,
    supers: FxHashMap<Role, Vec<Role>>,
    /// By individual. Each edge is listed at both ends.
    edges: Vec<Vec<(Role, Individual)>>,
}

impl RoleGraph {
    pub fn new(individuals: usize, axioms: &[&Axiom]) -> Self {
        let mut graph = Self { edges: vec![Vec::new(); individuals], ..Self::default() };
        for axiom in axioms {
            match **axiom {
                Axiom::SubPropertyOf(sub, sup) => graph.include(&[sub], sup),
                Axiom::SubPropertyChain(ref chain, sup) => graph.include(chain, sup),
                Axiom::EquivalentProperties(ref roles) => {
                    roles.windows(2).for_each(|pair| graph.equate(pair[0], pair[1]))
                }
                Axiom::InverseProperties(first, second) => graph.equate(first, second.inverse()),
                Axiom::Characteristic(Characteristic::Symmetric, role) => graph.include(&[role], role.inverse()),
                Axiom::Characteristic(Characteristic::Transitive, role) => graph.include(&[role, role], role),
                Axiom::SubDataPropertyOf(sub, sup) => graph.include(&[Role::data(sub)], Role::data(sup)),
                Axiom::EquivalentDataProperties(ref all) => {
                    all.windows(2).for_each(|pair| graph.equate(Role::data(pair[0]), Role::data(pair[1])));
                }
                Axiom::PropertyAssertion(role, from, to) => {
                    graph.edges[from.index()].push((role, to));
                    graph.edges[to.index()].push((role.inverse(), from));
                }
                _ => {}
            }
        }
        graph
    }

    fn equate(&mut self, first: Role, second: Role) {
        self.include(&[first], second);
        self.include(&[second], first);
    }

    fn include(&mut self, path: &[Role], role: Role) {
        let backwards = path.iter().rev().map(|link| link.inverse()).collect();
        for (path, role) in [(path.to_vec(), role), (backwards, role.inverse())] {
            if let [sub] = path[..] {
                self.supers.entry(sub).or_default().push(role);
            }
            self.paths.entry(role).or_default().push(path);
        }
    }

    pub fn paths(&self, role: Role) -> &[Vec<Role>] {
        self.paths.get(&role).map_or(&[], Vec::as_slice)
    }

    /// Itself first.
    pub fn subs(&self, role: Role) -> Vec<Role> {
        reachable([role], |role| self.paths(role).iter().filter(|path| path.len() == 1).map(|path| path[0]))
    }

    /// Itself first.
    pub fn supers(&self, role: Role) -> Vec<Role> {
        reachable([role], |role| self.supers.get(&role).into_iter().flatten().copied())
    }

    /// The roles whose edges can be part of a path that makes an edge of this one, and whether such a path can be long.
    pub fn links(&self, role: Role) -> (Vec<Role>, bool) {
        let links = reachable([role], |role| self.paths(role).iter().flatten().copied());
        let long = links.iter().any(|&link| self.paths(link).iter().any(|path| path.len() > 1));
        (links, long)
    }

    pub fn edges(&self, individual: Individual) -> &[(Role, Individual)] {
        &self.edges[individual.index()]
    }
}
