//! Gives the members of one group different values, by bipartite matching.

use rustc_hash::FxHashMap;

/// A different value for each of `count` members, from its `options`. Otherwise some members that have too few values
/// between them (Hall's condition).
pub fn distinct_values<I: Iterator<Item = usize>>(
    count: usize,
    options: impl Fn(usize) -> I,
) -> Result<Vec<usize>, Vec<usize>> {
    let mut holders: FxHashMap<usize, usize> = FxHashMap::default();
    let mut held = Vec::with_capacity(count);
    for newcomer in 0..count {
        // A breadth-first search for a free value, through members that could move to another.
        let (mut reached, mut wanted_by) = (vec![newcomer], FxHashMap::default());
        let mut next = 0;
        let (mut member, mut value) = loop {
            let Some(&member) = reached.get(next) else { return Err(reached) };
            if let Some(free) = options(member).find(|value| !holders.contains_key(value)) {
                break (member, free);
            }
            for value in options(member) {
                wanted_by.entry(value).or_insert_with(|| {
                    reached.push(holders[&value]);
                    member
                });
            }
            next += 1;
        };
        while member != newcomer {
            holders.insert(value, member);
            value = std::mem::replace(&mut held[member], value);
            member = wanted_by[&value];
        }
        holders.insert(value, newcomer);
        held.push(value);
    }
    Ok(held)
}
