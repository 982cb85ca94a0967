//! A problem in normal form, and what one region adds to each of its rows.

use rustc_hash::FxHashMap;

use super::int::Int;
use super::{Formula, Problem, Solution};
use crate::dl::Relation;

pub enum Condition {
    AtLeast(Int),
    /// The sum is congruent to a number from `least` to `most`.
    Residue {
        modulus: Int,
        least: Int,
        most: Int,
    },
}

pub struct Constraint {
    /// Pairs of a position in [`Constraints::sets`] and a weight that is not zero.
    pub terms: Vec<(usize, Int)>,
    pub condition: Condition,
    origin: usize,
}

pub struct Constraints<'a> {
    pub atoms: usize,
    pub sets: Vec<&'a Formula>,
    pub rows: Vec<Constraint>,
    /// The problem's empty sets, and then the sets that a row leaves no room in.
    pub forbidden: Vec<&'a Formula>,
    /// The rows that those last sets come from.
    forbidding_rows: Vec<usize>,
}

/// Positions of rows and forbidden sets that have no solution together.
pub struct Core {
    pub rows: Vec<usize>,
    pub forbidden: Vec<usize>,
}

impl Constraint {
    /// A contribution in its normal form, in which it can be compared.
    pub fn reduce(&self, sum: Int) -> Int {
        match &self.condition {
            Condition::AtLeast(_) => sum,
            Condition::Residue { modulus, .. } => sum.modulo(modulus),
        }
    }

    /// Whether an element that adds `first` to the sum can always stand in for one that adds `second`.
    pub fn serves_as_well(&self, first: &Int, second: &Int) -> bool {
        if matches!(self.condition, Condition::AtLeast(_)) { first >= second } else { first == second }
    }

    pub fn accepts(&self, sum: &Int) -> bool {
        match &self.condition {
            Condition::AtLeast(bound) => sum >= bound,
            Condition::Residue { modulus, least, most } => (sum - least).modulo(modulus) <= most - least,
        }
    }
}

impl<'a> Constraints<'a> {
    pub fn new(problem: &'a Problem) -> Self {
        let (mut sets, mut numbers) = (Vec::new(), FxHashMap::default());
        let (mut rows, mut forbidding_rows) = (Vec::new(), Vec::new());
        let mut forbidden: Vec<_> = problem.empty.iter().collect();
        for (origin, row) in problem.rows.iter().enumerate() {
            let mut terms: Vec<(usize, Int)> = Vec::new();
            for (set, weight) in &row.terms {
                let set = *numbers.entry(set).or_insert_with(|| {
                    sets.push(set);
                    sets.len() - 1
                });
                match terms.iter_mut().find(|term| term.0 == set) {
                    Some(term) => term.1 += &(*weight).into(),
                    None => terms.push((set, (*weight).into())),
                }
            }
            terms.retain(|term| !term.1.is_zero());
            let residue = |modulus: u64, remainder: u64, least: i128, most: i128| Condition::Residue {
                modulus: i128::from(modulus).into(),
                least: (i128::from(remainder) + least).into(),
                most: (i128::from(remainder) + most).into(),
            };
            let condition = match row.relation {
                Relation::AtLeast(bound) => {
                    let common = terms.iter().fold(Int::ZERO, |common, term| common.gcd(&term.1)).max(Int::ONE);
                    terms.iter_mut().for_each(|term| term.1 = term.1.div_floor(&common));
                    let bound = Int::from(bound).div_ceil(&common);
                    if bound.sign() <= 0 && terms.iter().all(|term| term.1.sign() > 0) {
                        continue;
                    } else if bound.is_zero() && terms.iter().all(|term| term.1.sign() < 0) {
                        forbidden.extend(terms.iter().map(|term| sets[term.0]));
                        forbidding_rows.extend(terms.iter().map(|_| origin));
                        continue;
                    }
                    Condition::AtLeast(bound)
                }
                Relation::Congruent { modulus, remainder } => residue(modulus, remainder, 0, 0),
                Relation::NotCongruent { modulus, remainder } => {
                    residue(modulus, remainder, 1, i128::from(modulus) - 1)
                }
            };
            rows.push(Constraint { terms, condition, origin });
        }
        Self { atoms: problem.atoms, sets, rows, forbidden, forbidding_rows }
    }

    /// What one element of the region adds to each row.
    pub fn contributions(&self, region: &[bool]) -> Vec<Int> {
        let inside: Vec<_> = self.sets.iter().map(|set| set.holds(region)).collect();
        let sum = |row: &Constraint| row.terms.iter().filter(|term| inside[term.0]).map(|term| term.1.clone()).sum();
        self.rows.iter().map(|row| row.reduce(sum(row))).collect()
    }

    /// The core in terms of the problem as it was given.
    pub fn origins(&self, core: &Core) -> Solution {
        let given = self.forbidden.len() - self.forbidding_rows.len();
        let (empty, derived): (Vec<_>, Vec<_>) = core.forbidden.iter().partition(|&&set| set < given);
        let mut rows: Vec<_> = core.rows.iter().map(|&row| self.rows[row].origin).collect();
        rows.extend(derived.into_iter().map(|set| self.forbidding_rows[set - given]));
        rows.sort_unstable();
        rows.dedup();
        Solution::Infeasible { rows, empty }
    }
}
