//! List colouring: a numbered value for each node from its list, different within each of some overlapping groups.

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;

use super::matching::distinct_values;
use crate::limits::{Limits, Stop};

/// Above this many nodes, groups are not widened into cliques.
const MAX_CLIQUE_NODES: usize = 1_000;

pub struct Colouring<'a> {
    lists: &'a [Vec<usize>],
    list_of: Vec<usize>,
    groups: Vec<Vec<usize>>,
    groups_of: Vec<Vec<usize>>,
    /// For each value, the lists that have it. Unused values that agree in this are interchangeable.
    lists_with: Vec<Vec<usize>>,
    chosen: Vec<Option<usize>>,
    /// Pairs of a group and a value that one of its nodes has.
    taken: FxHashSet<(usize, usize)>,
    uses: Vec<usize>,
}

/// Widens each group greedily, so that matching sees a pigeonhole problem that was given as pairs.
fn widen(count: usize, groups: BTreeSet<Vec<usize>>) -> Vec<Vec<usize>> {
    if groups.len() < 3 || count > MAX_CLIQUE_NODES {
        return groups.into_iter().collect();
    }
    let mut neighbours = vec![FixedBitSet::with_capacity(count); count];
    for group in &groups {
        group.iter().for_each(|&node| neighbours[node].extend(group.iter().copied().filter(|&other| other != node)));
    }
    let mut cliques: Vec<FixedBitSet> = Vec::new();
    for group in groups {
        if cliques.iter().rev().any(|clique| group.iter().all(|&node| clique.contains(node))) {
            continue;
        }
        let mut candidates = neighbours[group[0]].clone();
        group.iter().for_each(|&node| candidates.intersect_with(&neighbours[node]));
        let mut clique: FixedBitSet = group.into_iter().collect();
        while let Some(best) = candidates.ones().max_by_key(|&node| neighbours[node].intersection_count(&candidates)) {
            candidates.intersect_with(&neighbours[best]);
            clique.grow_and_insert(best);
        }
        cliques.push(clique);
    }
    cliques.iter().map(|clique| clique.ones().collect()).collect()
}

impl<'a> Colouring<'a> {
    pub fn new(lists: &'a [Vec<usize>], list_of: Vec<usize>, values: usize, groups: BTreeSet<Vec<usize>>) -> Self {
        let groups = widen(list_of.len(), groups);
        let holders = |count: usize, parts: &[Vec<usize>]| {
            let mut holders = vec![Vec::new(); count];
            for (number, part) in parts.iter().enumerate() {
                part.iter().for_each(|&member| holders[member].push(number));
            }
            holders
        };
        Self {
            groups_of: holders(list_of.len(), &groups),
            lists_with: holders(values, lists),
            chosen: vec![None; list_of.len()],
            taken: FxHashSet::default(),
            uses: vec![0; values],
            lists,
            list_of,
            groups,
        }
    }

    /// The values of the node's list that no node in a group with it has.
    fn options(&self, node: usize) -> impl Iterator<Item = usize> {
        let is_free = move |&value: &usize| {
            self.uses[value] == 0 || self.groups_of[node].iter().all(|&group| !self.taken.contains(&(group, value)))
        };
        self.lists[self.list_of[node]].iter().copied().filter(is_free)
    }

    /// Different values for the nodes of a group that have none yet, or some of them that can't have any.
    fn complete_group(&self, group: usize) -> Result<Vec<usize>, Vec<usize>> {
        let open: Vec<_> = self.groups[group].iter().copied().filter(|&node| self.chosen[node].is_none()).collect();
        distinct_values(open.len(), |at| self.options(open[at]))
            .map_err(|crowd| crowd.into_iter().map(|at| open[at]).collect())
    }

    fn set(&mut self, node: usize, value: Option<usize>) {
        if let Some(old) = std::mem::replace(&mut self.chosen[node], value) {
            self.uses[old] -= 1;
            self.groups_of[node].iter().for_each(|&group| _ = self.taken.remove(&(group, old)));
        }
        if let Some(new) = value {
            self.uses[new] += 1;
            self.taken.extend(self.groups_of[node].iter().map(|&group| (group, new)));
        }
    }

    /// The options of a node in reverse, with only one of each kind of unused value.
    fn candidates(&self, node: usize) -> Vec<usize> {
        let mut kinds = FxHashSet::default();
        let mut candidates: Vec<_> =
            self.options(node).filter(|&value| self.uses[value] > 0 || kinds.insert(&self.lists_with[value])).collect();
        candidates.reverse();
        candidates
    }

    /// A value for each node, or some nodes that are in conflict.
    pub fn solve(mut self, limits: &Limits) -> Result<Result<Vec<usize>, Vec<usize>>, Stop> {
        let count = self.chosen.len();
        for group in 0..self.groups.len() {
            limits.check()?;
            let outcome = self.complete_group(group);
            if outcome.is_err() || self.groups[group].len() == count {
                return Ok(outcome);
            }
        }
        // Those with one value are in no conflict with each other, or matching would have found it.
        for node in 0..count {
            if let [only] = self.lists[self.list_of[node]][..] {
                self.set(node, Some(only));
            }
        }
        let mut trail: Vec<(usize, Vec<usize>)> = Vec::new();
        loop {
            let open = (0..count).filter(|&node| self.chosen[node].is_none());
            let Some(node) = open.min_by_key(|&node| self.options(node).count()) else {
                return Ok(Ok(self.chosen.into_iter().flatten().collect()));
            };
            trail.push((node, self.candidates(node)));
            loop {
                limits.check()?;
                let Some((node, candidates)) = trail.last_mut() else { return Ok(Err((0..count).collect())) };
                let (node, value) = (*node, candidates.pop());
                self.set(node, value);
                if value.is_none() {
                    trail.pop();
                } else if self.groups_of[node].iter().all(|&group| self.complete_group(group).is_ok()) {
                    break;
                }
            }
        }
    }
}
