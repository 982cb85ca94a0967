//! Justifications, repairs and causes against their definitions, by trying subsets.

use std::collections::BTreeSet;

use super::{Case, for_each_case, show};
use crate::dl::Class;
use crate::explanation::{Goal, Modules, find_causes, hitting, justify, justify_all, repair};
use crate::limits::Stop;

/// Above this many axioms, trying every subset takes too long.
const FEW: usize = 8;

type Sets = BTreeSet<BTreeSet<usize>>;

fn as_sets(lists: &[Vec<usize>]) -> Sets {
    lists.iter().map(|list| list.iter().copied().collect()).collect()
}

fn without(all: &[usize], some: &[usize]) -> Vec<usize> {
    all.iter().copied().filter(|each| !some.contains(each)).collect()
}

/// The minimal subsets that pass a test which every superset of them passes too.
fn minimal_subsets(all: &[usize], mut test: impl FnMut(&[usize]) -> Result<bool, Stop>) -> Result<Sets, Stop> {
    let mut masks: Vec<usize> = Vec::new();
    let subset = |mask: usize| (0..all.len()).filter(|at| mask >> at & 1 == 1).map(|at| all[at]).collect::<Vec<_>>();
    for mask in 0..1 << all.len() {
        if masks.iter().all(|smaller| smaller & !mask != 0) && test(&subset(mask))? {
            masks.push(mask);
        }
    }
    Ok(as_sets(&masks.into_iter().map(subset).collect::<Vec<_>>()))
}

fn only_smallest(mut sets: Sets) -> Sets {
    let size = sets.iter().map(BTreeSet::len).min();
    sets.retain(|set| Some(set.len()) == size);
    sets
}

fn assert_justifies(case: &Case, axioms: &[usize], goal: &Goal) -> Result<(), Stop> {
    let question = show(&goal.names, &goal.axiom);
    assert!(case.entails(axioms, goal)?, "{axioms:?} do not entail {question}");
    for &axiom in axioms {
        assert!(!case.entails(&without(axioms, &[axiom]), goal)?, "{axioms:?} do not need {axiom} for {question}");
    }
    Ok(())
}

#[test]
fn a_justification_entails_its_goal_and_needs_each_axiom() {
    for_each_case(30, |case| {
        for goal in &case.goals {
            let found = justify(&case.premises, goal)?;
            let entailed = case.entails(&case.premises.usable(), goal)?;
            assert_eq!(found.is_some(), entailed, "{}", show(&goal.names, &goal.axiom));
            found.map_or(Ok(()), |axioms| assert_justifies(case, &axioms, goal))?;
        }
        Ok(())
    });
}

#[test]
fn all_justifications_are_the_minimal_subsets_that_entail() {
    for_each_case(25, |case| {
        let all = case.premises.usable();
        for goal in case.goals.iter().filter(|_| all.len() <= FEW) {
            if !case.entails(&all, goal)? {
                continue;
            }
            let expected = minimal_subsets(&all, |subset| case.entails(subset, goal))?;
            for most in [1, usize::MAX] {
                let mut found = Vec::new();
                let complete = justify_all(&case.premises, goal, most, &mut found)?;
                assert_eq!((found.len(), complete), (expected.len().min(most), expected.len() <= most));
                assert!(as_sets(&found).is_subset(&expected) && as_sets(&found).len() == found.len());
            }
        }
        Ok(())
    });
}

#[test]
fn repairs_are_the_smallest_removals_that_mend_and_causes_cover_each_class_once() {
    for_each_case(40, |case| {
        let (premises, all) = (&case.premises, case.premises.usable());
        let modules = Modules::new(premises.axioms, all.iter().copied());
        let mut empty = Vec::new();
        for class in premises.names.classes().filter(|&class| class != Class::NOTHING) {
            empty.extend(case.entails(&all, &premises.emptiness(class))?.then_some(class));
        }
        if empty.first() == Some(&Class::THING) {
            empty.truncate(1);
        }
        let mut causes = Vec::new();
        find_causes(premises, &modules, &empty, &mut causes)?;
        let mut covered: Vec<_> = causes.iter().flat_map(|cause| cause.derived.iter().chain([&cause.root])).collect();
        covered.sort_unstable();
        assert_eq!(covered, empty.iter().collect::<Vec<_>>());
        for cause in &causes {
            assert_justifies(case, &cause.justification, &premises.emptiness(cause.root))?;
        }
        if empty.is_empty() || all.len() > FEW {
            return Ok(());
        }
        let mends = |removed: &[usize]| {
            let is_empty = |&class| case.entails(&without(&all, removed), &premises.emptiness(class));
            Ok(!empty.iter().map(is_empty).collect::<Result<Vec<_>, _>>()?.contains(&true))
        };
        let repairs = repair(premises, &modules, &empty, Vec::new(), usize::MAX)?;
        assert!(repairs.smallest);
        assert_eq!(as_sets(&repairs.sets), only_smallest(minimal_subsets(&all, mends)?));
        Ok(())
    });
}

#[test]
fn hitting_sets_are_smallest_or_at_least_minimal() {
    let mut rng = fastrand::Rng::with_seed(1);
    for _ in 0..200 {
        let all: Vec<_> = (0..FEW).collect();
        let mut set = || {
            let size = rng.usize(1..4);
            rng.choose_multiple(0..FEW, size)
        };
        let sets: Vec<_> = (0..7).map(|_| set()).collect();
        let meets = |chosen: &[usize]| Ok(sets.iter().all(|set| set.iter().any(|member| chosen.contains(member))));
        let minimal = minimal_subsets(&all, meets).unwrap();
        assert!(as_sets(&[hitting::greedy(&sets)]).is_subset(&minimal));
        let smallest = hitting::smallest(&sets, usize::MAX, &mut 100_000).ok().unwrap();
        assert_eq!((smallest.len(), as_sets(&smallest)), (as_sets(&smallest).len(), only_smallest(minimal)));
        assert!(hitting::smallest(&sets, 1, &mut 3).is_err());
    }
}
