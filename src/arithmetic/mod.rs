//! Exact integer constraints on the sizes of finite sets.
//!
//! Each Venn region of the atoms has an integer size (Baader, *A New Description Logic with Set Constraints and
//! Cardinality Constraints on Role Successors*). [`columns`] makes regions on demand, [`regions`] searches for them,
//! and [`integer`] solves for the sizes of those made so far.

mod columns;
mod constraints;
mod formula;
mod int;
mod integer;
mod lattice;
mod regions;
mod simplex;
mod system;
#[cfg(test)]
mod tests;
mod tidy;

use num_bigint::BigUint;

pub use formula::Formula;

use crate::dl::Relation;
use crate::limits::{Limits, Stop};

/// A condition on the sum of `weight * |set|`. A modulus is at least 1.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Row {
    pub terms: Vec<(Formula, i128)>,
    pub relation: Relation,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Problem {
    pub atoms: usize,
    pub rows: Vec<Row>,
    /// No element lies in any of these.
    pub empty: Vec<Formula>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Solution {
    /// The regions that have elements, as truth values of the atoms, with their sizes.
    Feasible(Vec<(Vec<bool>, BigUint)>),
    /// The positions of some rows and empty sets that have no solution by themselves.
    Infeasible { rows: Vec<usize>, empty: Vec<usize> },
}

/// Prefers few regions, few elements and false atoms, but does not promise the fewest.
pub fn solve(problem: &Problem, limits: &Limits) -> Result<Solution, Stop> {
    let constraints = constraints::Constraints::new(problem);
    Ok(match columns::solve(&constraints, limits)? {
        Ok(regions) => Solution::Feasible(tidy::tidy(&constraints, regions)),
        Err(core) => constraints.origins(&core),
    })
}
