//! Picks a value from each of several sets, with some of the values required to differ.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};

use super::colouring::Colouring;
use super::{Value, ValueSet};
use crate::limits::{Limits, Stop};

/// Conflicts up to this size are made minimal.
const SMALL_CONFLICT: usize = 12;

/// A value from each set, pairwise different within each group of `different` and elsewhere too where that is easy.
/// Otherwise the positions of a few sets that are in conflict by themselves.
pub fn assign(
    sets: &[ValueSet],
    different: &[Vec<usize>],
    limits: &Limits,
) -> Result<Result<Vec<Value>, Vec<usize>>, Stop> {
    if let Some(empty) = sets.iter().position(ValueSet::is_empty) {
        return Ok(Err(vec![empty]));
    }
    let mut groups_of = vec![Vec::new(); sets.len()];
    for (number, group) in different.iter().enumerate() {
        for &node in group {
            if groups_of[node].last() == Some(&number) {
                return Ok(Err(vec![node]));
            }
            groups_of[node].push(number);
        }
    }
    let task = Task { sets, groups: different, groups_of, limits };
    let (tight, loose) = task.peel();
    // A set of one value is loose only once all its rivals are, so they will all see its value.
    let mut values: Vec<_> = sets.iter().map(ValueSet::as_single).collect();
    for component in task.components(&tight) {
        match task.solve(&component)? {
            Ok(found) => component.iter().zip(found).for_each(|(&node, value)| values[node] = Some(value)),
            Err(conflict) => return task.shrink(conflict).map(Err),
        }
    }
    task.fill(&loose, &mut values)?;
    Ok(Ok(values.into_iter().flatten().collect()))
}

/// The first `count` members of a set, or all that it has.
fn list(set: &ValueSet, count: usize) -> Result<Vec<Value>, Stop> {
    let members = set.members(count);
    if members.len() < count && (members.len() as u64) < set.size_up_to(count as u64) {
        let reason = "a data value has to match a pattern and be over a million characters long".to_owned();
        return Err(Stop::Undecided { reason, axioms: Vec::new() });
    }
    Ok(members)
}

/// A node is the position of a set.
struct Task<'a> {
    sets: &'a [ValueSet],
    groups: &'a [Vec<usize>],
    groups_of: Vec<Vec<usize>>,
    limits: &'a Limits,
}

impl Task<'_> {
    /// Sets aside, in order, each node that has more values than the nodes left can deny it. The rest are tight.
    fn peel(&self) -> (Vec<usize>, Vec<usize>) {
        let mut sizes: Vec<_> = self.groups.iter().map(Vec::len).collect();
        let (mut tight, mut loose): (Vec<_>, _) = ((0..self.sets.len()).collect(), Vec::new());
        loop {
            let before = tight.len();
            tight.retain(|&node| {
                let rivals = self.groups_of[node].iter().map(|&group| sizes[group] - 1).sum::<usize>();
                let rivals = rivals.min(self.sets.len() - loose.len() - 1) as u64;
                let is_tight = self.sets[node].size_up_to(rivals + 1) <= rivals;
                if !is_tight {
                    self.groups_of[node].iter().for_each(|&group| sizes[group] -= 1);
                    loose.push(node);
                }
                is_tight
            });
            if tight.len() == before {
                return (tight, loose);
            }
        }
    }

    fn components(&self, nodes: &[usize]) -> Vec<Vec<usize>> {
        let (mut unvisited, mut crossed): (FxHashSet<_>, _) = (nodes.iter().copied().collect(), FxHashSet::default());
        let mut components = Vec::new();
        for &first in nodes {
            let mut component = Vec::from_iter(unvisited.take(&first));
            let mut next = 0;
            while let Some(&node) = component.get(next) {
                for &group in self.groups_of[node].iter().filter(|&&group| crossed.insert(group)) {
                    component.extend(self.groups[group].iter().filter(|other| unvisited.remove(other)));
                }
                next += 1;
            }
            components.extend((!component.is_empty()).then_some(component));
        }
        components
    }

    /// Values for some tight nodes, as if there were no others.
    fn solve(&self, nodes: &[usize]) -> Result<Result<Vec<Value>, Vec<usize>>, Stop> {
        let (mut values, mut numbers) = (Vec::new(), FxHashMap::default());
        let (mut lists, mut list_numbers) = (Vec::<Vec<usize>>::new(), FxHashMap::default());
        let mut groups: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
        let mut list_of = Vec::new();
        for (at, &node) in nodes.iter().enumerate() {
            list_of.push(*list_numbers.entry(&self.sets[node]).or_insert(lists.len()));
            if list_of[at] == lists.len() {
                self.limits.check()?;
                let members = list(&self.sets[node], self.sets.len())?.into_iter().map(|value| {
                    *numbers.entry(value).or_insert_with_key(|value| {
                        values.push(value.clone());
                        values.len() - 1
                    })
                });
                lists.push(members.collect());
            }
            self.groups_of[node].iter().for_each(|&group| groups.entry(group).or_default().push(at));
        }
        let groups: BTreeSet<_> = groups.into_values().filter(|group| group.len() > 1).collect();
        let outcome = Colouring::new(&lists, list_of, values.len(), groups).solve(self.limits)?;
        Ok(match outcome {
            Ok(chosen) => Ok(chosen.into_iter().map(|value| values[value].clone()).collect()),
            Err(conflict) => Err(conflict.into_iter().map(|at| nodes[at]).collect()),
        })
    }

    fn shrink(&self, mut conflict: Vec<usize>) -> Result<Vec<usize>, Stop> {
        conflict.sort_unstable();
        if (3..=SMALL_CONFLICT).contains(&conflict.len()) {
            for at in (0..conflict.len()).rev() {
                let node = conflict.remove(at);
                if self.solve(&conflict)?.is_ok() {
                    conflict.insert(at, node);
                }
            }
        }
        Ok(conflict)
    }

    /// Gives values to the nodes that were set aside, the last first. Each gets one that nothing has, if there is one.
    fn fill(&self, loose: &[usize], values: &mut [Option<Value>]) -> Result<(), Stop> {
        if values.iter().all(Option::is_some) {
            return Ok(());
        }
        let mut used: FxHashSet<Value> = values.iter().flatten().cloned().collect();
        // For each set, some members and how many of them are known to be used.
        let mut supplies: FxHashMap<&ValueSet, (Vec<Value>, usize)> = FxHashMap::default();
        for (step, &node) in loose.iter().rev().enumerate() {
            if values[node].is_some() {
                continue;
            } else if step % 64 == 63 {
                self.limits.check()?;
            }
            let (members, next) = supplies.entry(&self.sets[node]).or_default();
            let fresh = loop {
                *next += members[*next..].iter().take_while(|value| used.contains(value)).count();
                let count = 2 * members.len() + 1;
                if *next < members.len() || self.sets[node].size_up_to(count as u64) == members.len() as u64 {
                    break members.get(*next);
                }
                (*members, *next) = (list(&self.sets[node], count)?, 0);
            };
            let value = fresh.or_else(|| {
                let rivals = self.groups_of[node].iter().flat_map(|&group| &self.groups[group]);
                let denied: FxHashSet<_> = rivals.filter_map(|&rival| values[rival].as_ref()).collect();
                members.iter().find(|value| !denied.contains(value))
            });
            let value = value.expect("a loose node has more values than rivals").clone();
            used.insert(value.clone());
            values[node] = Some(value);
        }
        Ok(())
    }
}
