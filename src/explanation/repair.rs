//! Repairs: sets of axioms without which some classes can have members again.
//!
//! A repair meets every justification. So a smallest set that meets the known ones is either a smallest repair, or
//! leaves a new justification to be found, and most justifications never have to be listed.

use rustc_hash::FxHashSet;

use super::hitting;
use super::justification::justify_within;
use super::module::Modules;
use super::premises::Premises;
use crate::dl::{Axiom, Class, Expr};
use crate::limits::Stop;

/// The search gives up after this many further justifications.
const MOST_CONFLICTS: usize = 250;
/// After this many steps on hitting sets, it settles for a repair that may not be a smallest one.
const MOST_STEPS: usize = 2_000_000;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Repairs {
    /// None has an axiom to spare. There are none if the search gave up.
    pub sets: Vec<Vec<usize>>,
    /// Whether no repair has fewer axioms.
    pub smallest: bool,
}

/// Up to `most` sets whose removal makes all the classes satisfiable. `conflicts` are known justifications.
pub fn repair(
    premises: &Premises,
    modules: &Modules,
    classes: &[Class],
    mut conflicts: Vec<Vec<usize>>,
    most: usize,
) -> Result<Repairs, Stop> {
    if most == 0 || conflicts.iter().any(Vec::is_empty) {
        return Ok(Repairs::default());
    }
    let signature = Axiom::DisjointClasses(classes.iter().copied().map(Expr::Class).collect());
    let modules = Modules::new(premises.axioms, modules.around(&signature, &[]));
    let (mut allowance, mut proved) = (MOST_STEPS, FxHashSet::default());
    'conflicts: for _ in 0..MOST_CONFLICTS {
        let repairs = match hitting::smallest(&conflicts, most, &mut allowance) {
            Ok(sets) => Repairs { sets, smallest: true },
            Err(hitting::Exhausted) => Repairs { sets: vec![hitting::greedy(&conflicts)], smallest: false },
        };
        for removed in &repairs.sets {
            if proved.contains(removed) {
                continue;
            }
            let rest = modules.around(&signature, removed);
            if let Some(class) = first_unsatisfiable(premises, &rest, classes)? {
                let goal = premises.emptiness(class);
                conflicts.extend(justify_within(premises, &goal, &modules.around(&goal.axiom, removed))?);
                continue 'conflicts;
            }
            proved.insert(removed.clone());
        }
        return Ok(repairs);
    }
    Ok(Repairs::default())
}

pub fn first_unsatisfiable(premises: &Premises, positions: &[usize], classes: &[Class]) -> Result<Option<Class>, Stop> {
    premises.ask(positions, Vec::new(), premises.options.optimisations, premises.names, |session| {
        for &class in classes {
            if !session.is_satisfiable(&Expr::Class(class))? {
                return Ok(Some(class));
            }
        }
        Ok(None)
    })
}
