//! All the justifications of a goal, by a hitting-set tree.

use std::collections::VecDeque;

use super::justification::justify_within;
use super::module::Modules;
use super::premises::{Goal, Premises};
use crate::limits::Stop;

/// How many axioms may be compiled in all, just to learn whether the justifications asked for are the only ones.
const LOOK_AHEAD: usize = 4_000;

/// The justifications that use none of `removed` and all of `kept`.
#[derive(Default)]
struct Branch {
    removed: Vec<usize>,
    kept: Vec<usize>,
}

/// Adds up to `most` justifications to `found`, where they outlive a limit. Returns whether there is no other.
pub fn justify_all(premises: &Premises, goal: &Goal, most: usize, found: &mut Vec<Vec<usize>>) -> Result<bool, Stop> {
    let module = Modules::new(premises.axioms, premises.usable()).around(&goal.axiom, &[]);
    let modules = Modules::new(premises.axioms, module);
    let mut repairs: Vec<Vec<usize>> = Vec::new();
    let mut branches = VecDeque::from([Branch::default()]);
    let mut allowance = LOOK_AHEAD;
    while let Some(Branch { removed, mut kept }) = branches.pop_front() {
        premises.limits.check()?;
        let untouched = (0..found.len()).filter(|&at| !found[at].iter().any(|axiom| removed.contains(axiom)));
        let narrowest = untouched.min_by_key(|&at| found[at].iter().filter(|axiom| !kept.contains(axiom)).count());
        if narrowest.is_none() {
            if repairs.iter().any(|repair| repair.iter().all(|axiom| removed.contains(axiom))) {
                continue;
            }
            let rest = modules.around(&goal.axiom, &removed);
            if !kept.iter().all(|axiom| rest.contains(axiom)) {
                continue;
            }
            let another = if found.len() < most {
                justify_within(premises, goal, &rest)?
            } else if allowance <= rest.len() || premises.entail(&rest, goal)? {
                return Ok(false);
            } else {
                allowance -= rest.len() + 1;
                None
            };
            let Some(another) = another else {
                repairs.push(removed);
                continue;
            };
            found.push(another);
        }
        // Any other justification lacks some axiom of this one, and is found under the first that it lacks.
        for &axiom in &found[narrowest.unwrap_or(found.len() - 1)] {
            if !kept.contains(&axiom) {
                branches.push_back(Branch { removed: [&removed[..], &[axiom]].concat(), kept: kept.clone() });
                kept.push(axiom);
            }
        }
    }
    Ok(true)
}
