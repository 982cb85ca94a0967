//! One justification: a set of axioms that entails a goal, while no proper subset does.

use std::collections::BTreeSet;

use super::argument;
use super::module::Modules;
use super::premises::{Goal, Premises, assume, is_assertion};
use crate::dl::{Axiom, Entity, Expr};
use crate::limits::Stop;
use crate::reasoner::Outcome;

/// How many of the nearest axioms are tried first, and by what factor that number grows.
const FIRST_TRY: usize = 32;
const GROWTH: usize = 4;

/// The positions of one justification, in the order of an argument. None if the goal does not follow.
pub fn justify(premises: &Premises, goal: &Goal) -> Result<Option<Vec<usize>>, Stop> {
    let module = Modules::new(premises.axioms, premises.usable()).around(&goal.axiom, &[]);
    justify_within(premises, goal, &module)
}

/// The same within a module, whose nearest axioms come first.
pub fn justify_within(premises: &Premises, goal: &Goal, module: &[usize]) -> Result<Option<Vec<usize>>, Stop> {
    let mut size = FIRST_TRY.min(module.len());
    while !premises.entail(&module[..size], goal)? {
        if size == module.len() {
            return Ok(None);
        }
        size = module.len().min(size * GROWTH);
    }
    let needed = contract(premises, goal, drop_idle_assertions(premises, goal, &module[..size])?)?;
    Ok(Some(argument::order(premises.axioms, &goal.axiom, needed)))
}

/// Keeps those assertions that the engine's clashes depend on.
fn drop_idle_assertions(premises: &Premises, goal: &Goal, enough: &[usize]) -> Result<Vec<usize>, Stop> {
    let (assertions, others): (Vec<usize>, Vec<_>) = enough.iter().partition(|&&at| is_assertion(&premises.axioms[at]));
    if assertions.len() < 2 {
        return Ok(enough.to_vec());
    }
    let mut individuals = BTreeSet::new();
    for &position in &assertions {
        premises.axioms[position].for_each_entity(&mut |entity| {
            individuals.extend(if let Entity::Individual(individual) = entity { Some(individual) } else { None });
        });
    }
    let declarations = individuals.into_iter().map(|each| Axiom::ClassAssertion(Expr::THING, each)).collect();
    premises.ask(&others, declarations, premises.options.optimisations, &goal.names, |session| {
        let assumed: Vec<_> = assertions.iter().filter_map(|&at| assume(session, &premises.axioms[at])).collect();
        let mut used = BTreeSet::new();
        for counterexample in session.counterexamples(&goal.axiom)? {
            match session.solve(&[&assumed[..], &counterexample].concat())? {
                Outcome::Clash(clash) => used.extend(clash.iter().filter_map(|&at| assertions.get(at).copied())),
                // The goal has anonymous individuals, which are variables only to `entails`.
                Outcome::Model => return Ok(enough.to_vec()),
            }
        }
        Ok(enough.iter().copied().filter(|at| used.contains(at) || !is_assertion(&premises.axioms[*at])).collect())
    })
}

/// Removes ever smaller runs of axioms, the farthest first. With each go the axioms that it alone made relevant.
fn contract(premises: &Premises, goal: &Goal, enough: Vec<usize>) -> Result<Vec<usize>, Stop> {
    let mut modules = Modules::new(premises.axioms, enough);
    let mut kept = modules.around(&goal.axiom, &[]);
    let mut run = kept.len();
    loop {
        run = run.min(kept.len()).div_ceil(2).max(1);
        let mut untried = kept.clone();
        while !untried.is_empty() {
            let without = untried.split_off(untried.len().saturating_sub(run));
            let rest = modules.around(&goal.axiom, &without);
            if premises.entail(&rest, goal)? {
                let remaining: BTreeSet<_> = rest.iter().copied().collect();
                untried.retain(|position| remaining.contains(position));
                modules = Modules::new(premises.axioms, remaining);
                kept = rest;
            }
        }
        if run == 1 {
            return Ok(kept);
        }
    }
}
