//! Choosing different values.

use fastrand::Rng;

use super::*;
use crate::limits::{Limits, Stop};

/// Checks any values that are found.
fn checked(sets: &[ValueSet], groups: &[Vec<usize>]) -> Result<Vec<Value>, Vec<usize>> {
    let values = assign(sets, groups, &Limits::default()).unwrap()?;
    assert_eq!(values.len(), sets.len());
    assert!(sets.iter().zip(&values).all(|(set, value)| set.contains(value)));
    for group in groups {
        let distinct: ValueSet = group.iter().map(|&node| values[node].clone()).collect();
        assert_eq!(distinct.size_up_to(INFINITE), group.len() as u64);
    }
    Ok(values)
}

fn possible(sets: &[ValueSet], groups: &[Vec<usize>], nodes: &[usize], chosen: &mut Vec<(usize, Value)>) -> bool {
    let Some((&node, rest)) = nodes.split_first() else { return true };
    sets[node].members(9).into_iter().any(|value| {
        let rival = |other: &usize| groups.iter().any(|group| group.contains(&node) && group.contains(other));
        let free = chosen.iter().all(|(other, taken)| *taken != value || !rival(other));
        chosen.push((node, value));
        let found = free && possible(sets, groups, rest, chosen);
        chosen.pop();
        found
    })
}

#[test]
fn agrees_with_brute_force() {
    let mut rng = Rng::with_seed(3);
    let mut conflicts = 0;
    for _ in 0..2000 {
        let count = rng.usize(2..8);
        let numbers = |rng: &mut Rng| (0..rng.usize(1..6)).map(|_| value(&rng.u8(..4).to_string())).collect();
        let sets: Vec<ValueSet> = (0..count).map(|_| numbers(&mut rng)).collect();
        let groups: Vec<Vec<_>> =
            (0..rng.usize(..7)).map(|_| (0..count).filter(|_| rng.u8(..5) < 2).collect()).collect();
        if let Err(conflict) = checked(&sets, &groups) {
            assert!(!possible(&sets, &groups, &conflict, &mut Vec::new()));
            conflicts += 1;
        }
    }
    assert!((300..1700).contains(&conflicts), "{conflicts}");
}

#[test]
fn pigeons_are_counted_whether_given_as_a_group_or_as_pairs() {
    let pairs = |count: usize| (0..count).flat_map(|a| (0..a).map(move |b| vec![a, b])).collect::<Vec<_>>();
    assert!(checked(&vec![set("byte"); 256], &[(0..256).collect()]).is_ok());
    assert_eq!(checked(&vec![set("byte"); 300], &[(0..300).collect()]).unwrap_err().len(), 257);
    assert!(checked(&vec![set("integer; >= 1; <= 40"); 40], &pairs(40)).is_ok());
    assert!(checked(&vec![set("integer; >= 1; <= 40"); 41], &pairs(41)).is_err());
}

#[test]
fn values_differ_where_nothing_forces_them_to_agree() {
    let mut sets = vec![set("decimal; > 0; < 1"); 3000];
    sets.extend([set("integer"), ValueSet::single(value("0")), set("string"), ValueSet::all()]);
    let values: ValueSet = checked(&sets, &[]).unwrap().into_iter().collect();
    assert_eq!(values.size_up_to(INFINITE), 3004);
}

#[test]
fn a_value_too_long_to_build_is_undecided() {
    let outcome = assign(&[set("string; pattern (ab)*; minLength 9000000")], &[], &Limits::default());
    assert!(matches!(outcome, Err(Stop::Undecided { .. })));
}
