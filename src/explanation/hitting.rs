//! The smallest sets that meet each of some given sets.

use std::collections::{BTreeMap, BTreeSet};

/// The search ran out of its allowance of steps.
pub struct Exhausted;

/// Up to `most` of them, all of one size and each sorted. No given set is empty.
pub fn smallest(sets: &[Vec<usize>], most: usize, allowance: &mut usize) -> Result<Vec<Vec<usize>>, Exhausted> {
    let mut sets: Vec<_> = sets.iter().map(Vec::as_slice).collect();
    sets.sort_by_key(|set| set.len());
    let mut search = Search { most, allowance, chosen: Vec::new(), barred: Vec::new(), found: Vec::new() };
    let mut size = disjoint_count(&sets);
    while search.found.is_empty() {
        search.extend(&sets, size)?;
        size += 1;
    }
    Ok(search.found)
}

/// A set that meets them all and has no member to spare, though a smaller one may exist.
pub fn greedy(sets: &[Vec<usize>]) -> Vec<usize> {
    let (mut open, mut chosen): (Vec<_>, Vec<_>) = (sets.iter().collect(), Vec::new());
    loop {
        let mut counts = BTreeMap::<usize, usize>::new();
        open.iter().copied().flatten().for_each(|&member| *counts.entry(member).or_default() += 1);
        let Some((commonest, _)) = counts.into_iter().max_by_key(|entry| entry.1) else { break };
        chosen.push(commonest);
        open.retain(|set| !set.contains(&commonest));
    }
    for at in (0..chosen.len()).rev() {
        let member = chosen.remove(at);
        if !sets.iter().all(|set| chosen.iter().any(|other| set.contains(other))) {
            chosen.push(member);
        }
    }
    chosen.sort_unstable();
    chosen
}

/// A lower bound: sets with nothing in common each need a member of their own.
fn disjoint_count(sets: &[&[usize]]) -> usize {
    let (mut taken, mut count) = (BTreeSet::<usize>::new(), 0);
    for set in sets {
        if !set.iter().any(|member| taken.contains(member)) {
            taken.extend(*set);
            count += 1;
        }
    }
    count
}

struct Search<'a> {
    most: usize,
    allowance: &'a mut usize,
    chosen: Vec<usize>,
    /// The sets with these members have been listed on an earlier branch.
    barred: Vec<usize>,
    found: Vec<Vec<usize>>,
}

impl Search<'_> {
    fn extend(&mut self, open: &[&[usize]], room: usize) -> Result<(), Exhausted> {
        *self.allowance = self.allowance.checked_sub(1 + open.len()).ok_or(Exhausted)?;
        let Some(&shortest) = open.first() else {
            let mut set = self.chosen.clone();
            set.sort_unstable();
            self.found.push(set);
            return Ok(());
        };
        if disjoint_count(open) > room {
            return Ok(());
        }
        let barred = self.barred.len();
        for member in shortest {
            if self.found.len() < self.most && !self.barred.contains(member) {
                let rest: Vec<_> = open.iter().copied().filter(|set| !set.contains(member)).collect();
                self.chosen.push(*member);
                self.extend(&rest, room - 1)?;
                self.barred.extend(self.chosen.pop());
            }
        }
        self.barred.truncate(barred);
        Ok(())
    }
}
