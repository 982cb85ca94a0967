//! The revised simplex method with bounded variables, in integers over one common denominator.

use super::int::{Int, add_multiple};
use crate::limits::{Limits, Stop};

/// After this many steps of length zero in a row, Bland's rule takes over, which cannot cycle.
const PATIENCE: usize = 200;

/// A missing bound is infinite.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Bounds {
    pub lower: Option<Int>,
    pub upper: Option<Int>,
}

impl Bounds {
    pub fn at_least(lower: Int) -> Self {
        Self { lower: Some(lower), upper: None }
    }

    pub fn at_most(upper: Int) -> Self {
        Self { lower: None, upper: Some(upper) }
    }

    pub fn between(lower: Int, upper: Int) -> Self {
        Self { lower: Some(lower), upper: Some(upper) }
    }

    pub fn meet(&self, other: &Self) -> Self {
        let upper = [&self.upper, &other.upper].into_iter().flatten().min().cloned();
        Self { lower: self.lower.clone().max(other.lower.clone()), upper }
    }

    pub fn width(&self) -> Option<Int> {
        Some(self.upper.as_ref()? - self.lower.as_ref()?)
    }

    pub fn is_empty(&self) -> bool {
        self.width().is_some_and(|width| width.sign() < 0)
    }

    /// The upper bound for a positive direction, and otherwise the lower.
    fn toward(&self, direction: i64) -> Option<&Int> {
        if direction > 0 { self.upper.as_ref() } else { self.lower.as_ref() }
    }
}

struct Variable {
    /// The entries that are not zero, with their rows.
    column: Vec<(usize, Int)>,
    bounds: Bounds,
    /// Its value while it is outside the basis, which is an integer within its bounds.
    resting: Int,
    /// Its position in the basis.
    slot: Option<usize>,
}

impl Variable {
    fn times(&self, dense: &[Int]) -> Int {
        self.column.iter().map(|(row, entry)| entry * &dense[*row]).sum()
    }
}

/// The first variables are the sums of the rows, so that all columns together add up to zero.
pub struct Simplex {
    variables: Vec<Variable>,
    basis: Vec<usize>,
    /// The inverse of the basis, and the values of its variables, both times `denominator`.
    inverse: Vec<Vec<Int>>,
    basic_values: Vec<Int>,
    denominator: Int,
    steps: usize,
}

enum Step {
    Moved { stalled: bool },
    Optimal,
    Unbounded,
}

impl Simplex {
    /// No bounds are empty, here or later.
    pub fn new(rows: Vec<Bounds>) -> Self {
        let count = rows.len();
        let sum =
            |(row, bounds)| Variable { column: vec![(row, -&Int::ONE)], bounds, resting: Int::ZERO, slot: Some(row) };
        Self {
            variables: rows.into_iter().enumerate().map(sum).collect(),
            basis: (0..count).collect(),
            inverse: (0..count).map(|row| (0..count).map(|at| Int::Small(-i64::from(at == row))).collect()).collect(),
            basic_values: vec![Int::ZERO; count],
            denominator: Int::ONE,
            steps: 0,
        }
    }

    pub fn add_variable(&mut self, column: impl Iterator<Item = Int>, bounds: Bounds) {
        let column = column.enumerate().filter(|entry| !entry.1.is_zero()).collect();
        self.variables.push(Variable { column, bounds: Bounds::default(), resting: Int::ZERO, slot: None });
        self.set_bounds(self.variables.len() - 1, bounds);
    }

    pub fn bounds(&self, variable: usize) -> &Bounds {
        &self.variables[variable].bounds
    }

    /// Returns the bounds that it had.
    pub fn set_bounds(&mut self, variable: usize, bounds: Bounds) -> Bounds {
        let Variable { resting, slot, .. } = &self.variables[variable];
        let crossed = bounds.lower.as_ref().filter(|&lower| resting < lower);
        if let (None, Some(bound)) = (slot, crossed.or(bounds.upper.as_ref().filter(|&upper| resting > upper))) {
            self.shift(variable, &self.direction(variable), bound.clone());
        }
        std::mem::replace(&mut self.variables[variable].bounds, bounds)
    }

    pub fn denominator(&self) -> &Int {
        &self.denominator
    }

    /// The variable's value times the denominator.
    pub fn numerator(&self, variable: usize) -> Int {
        let Variable { resting, slot, .. } = &self.variables[variable];
        slot.map_or_else(|| resting * &self.denominator, |slot| self.basic_values[slot].clone())
    }

    pub fn floor(&self, variable: usize) -> Int {
        self.numerator(variable).div_floor(&self.denominator)
    }

    /// The fractional part of the variable's value, times the denominator.
    pub fn fraction(&self, variable: usize) -> Int {
        self.variables[variable].slot.map_or(Int::ZERO, |slot| self.basic_values[slot].modulo(&self.denominator))
    }

    /// Moves to a point within all bounds. If there is none, returns a price for each row that proves it (Farkas's
    /// lemma): only a new variable whose column has a positive price could help.
    pub fn violation(&mut self, limits: &Limits) -> Result<Option<Vec<Int>>, Stop> {
        let mut stalls = 0;
        loop {
            let mut prices = vec![Int::ZERO; self.basis.len()];
            let excesses: Vec<_> = (0..self.basis.len()).map(|slot| self.excess(slot)).collect();
            if excesses.iter().all(|&excess| excess == 0) {
                return Ok(None);
            }
            self.inverse
                .iter()
                .zip(excesses)
                .for_each(|(row, excess)| add_multiple(&mut prices, &Int::Small(excess), row));
            match self.step(&prices, None, stalls > PATIENCE, limits)? {
                Step::Moved { stalled } => stalls = if stalled { stalls + 1 } else { 0 },
                Step::Optimal | Step::Unbounded => return Ok(Some(prices)),
            }
        }
    }

    /// From a point within all bounds, moves a variable as far as it goes up (1) or down (-1). False if it has no end.
    pub fn push(&mut self, variable: usize, direction: i64, limits: &Limits) -> Result<bool, Stop> {
        let mut stalls = 0;
        loop {
            let mut prices = vec![Int::ZERO; self.basis.len()];
            if let Some(slot) = self.variables[variable].slot {
                add_multiple(&mut prices, &Int::Small(-direction), &self.inverse[slot]);
            }
            match self.step(&prices, Some((variable, direction)), stalls > PATIENCE, limits)? {
                Step::Moved { stalled } => stalls = if stalled { stalls + 1 } else { 0 },
                Step::Optimal => return Ok(true),
                Step::Unbounded => return Ok(false),
            }
        }
    }

    /// 1 if a basic variable is above its bounds, -1 if it is below.
    fn excess(&self, slot: usize) -> i64 {
        let bounds = self.bounds(self.basis[slot]);
        let beyond = |side: &i64| {
            bounds
                .toward(*side)
                .is_some_and(|bound| self.basic_values[slot].cmp(&(bound * &self.denominator)) as i64 == *side)
        };
        [-1, 1].into_iter().find(beyond).unwrap_or(0)
    }

    /// How fast the basic variables fall as this one rises, times the denominator.
    fn direction(&self, variable: usize) -> Vec<Int> {
        self.inverse.iter().map(|row| self.variables[variable].times(row)).collect()
    }

    fn shift(&mut self, variable: usize, direction: &[Int], to: Int) {
        add_multiple(&mut self.basic_values, &(&self.variables[variable].resting - &to), direction);
        self.variables[variable].resting = to;
    }

    fn step(
        &mut self,
        prices: &[Int],
        goal: Option<(usize, i64)>,
        careful: bool,
        limits: &Limits,
    ) -> Result<Step, Stop> {
        self.steps += 1;
        if self.steps.is_multiple_of(16) {
            limits.check()?;
        }
        let mut candidates = self.variables.iter().enumerate().filter(|entry| entry.1.slot.is_none()).filter_map(
            |(number, variable)| {
                let gain = goal
                    .filter(|goal| goal.0 == number)
                    .map_or_else(|| variable.times(prices), |goal| Int::Small(goal.1));
                (!gain.is_zero() && variable.bounds.toward(gain.sign()) != Some(&variable.resting))
                    .then_some((number, gain))
            },
        );
        let entering = if careful { candidates.next() } else { candidates.min_by_key(|candidate| -&candidate.1.abs()) };
        let Some((entering, sign)) = entering.map(|(number, gain)| (number, gain.sign())) else {
            return Ok(Step::Optimal);
        };

        // The first bound that is met, with its distance as a fraction.
        let direction = self.direction(entering);
        let Variable { bounds, resting, .. } = &self.variables[entering];
        let mut nearest = bounds.toward(sign).map(|bound| ((bound - resting).abs(), Int::ONE, entering, bound));
        for (slot, rate) in direction.iter().enumerate().filter(|entry| !entry.1.is_zero()) {
            let (variable, motion, excess) = (self.basis[slot], -sign * rate.sign(), self.excess(slot));
            let side = if excess == 0 { motion } else { excess };
            let Some(bound) = self.bounds(variable).toward(side).filter(|_| excess != motion) else { continue };
            let (gap, rate) = ((&(bound * &self.denominator) - &self.basic_values[slot]).abs(), rate.abs());
            if nearest.as_ref().is_none_or(|best| (&gap * &best.1, variable) < (&best.0 * &rate, best.2)) {
                nearest = Some((gap, rate, variable, bound));
            }
        }
        let Some((gap, _, blocking, bound)) = nearest else { return Ok(Step::Unbounded) };
        let bound = bound.clone();
        match self.variables[blocking].slot {
            Some(slot) => self.pivot(entering, slot, &direction, bound),
            None => self.shift(entering, &direction, bound),
        }
        Ok(Step::Moved { stalled: gap.is_zero() })
    }

    /// Bareiss's update, whose divisions are exact. The variable that leaves comes to rest at `bound`.
    fn pivot(&mut self, entering: usize, slot: usize, direction: &[Int], bound: Int) {
        let (sign, pivot) = (Int::Small(direction[slot].sign()), direction[slot].abs());
        let pivot_row: Vec<_> = self.inverse[slot].iter().map(|entry| entry * &sign).collect();
        // How far the entering variable moves, times the new denominator.
        let stride = &sign * &(&self.basic_values[slot] - &(&bound * &self.denominator));
        for (at, rate) in direction.iter().enumerate() {
            if at != slot && (!rate.is_zero() || pivot != self.denominator) {
                let entries =
                    self.inverse[at].iter_mut().zip(&pivot_row).chain([(&mut self.basic_values[at], &stride)]);
                for (entry, other) in entries.filter(|(entry, other)| !entry.is_zero() || !other.is_zero()) {
                    *entry = Int::cross([entry, &pivot, rate, other], &self.denominator);
                }
            }
        }
        self.inverse[slot] = pivot_row;
        self.basic_values[slot] = &(&self.variables[entering].resting * &pivot) + &stride;
        self.denominator = pivot;
        let leaving = &mut self.variables[std::mem::replace(&mut self.basis[slot], entering)];
        (leaving.slot, leaving.resting) = (None, bound);
        self.variables[entering].slot = Some(slot);
    }
}
