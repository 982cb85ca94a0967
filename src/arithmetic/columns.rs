//! Column generation: a region gets a variable only once a proof that there is no solution has overlooked it.
//!
//! Over the rationals such a proof is a price for each row, and a region with a positive price escapes it. Over the
//! integers it is a few rows that the known regions can't satisfy, and a region escapes it if none of those serves as
//! well in these rows.

use super::constraints::{Condition, Constraint, Constraints, Core};
use super::int::{Int, add_multiple};
use super::regions::{Regions, Visitor};
use super::simplex::{Bounds, Simplex};
use super::system::{Inequality, System, unit_vector};
use super::{Formula, integer};
use crate::limits::{Limits, Stop};

/// How many search steps may go into leaving forbidden sets out of a core.
const SHRINKING_STEPS: usize = 2_000;

#[derive(Clone)]
pub struct Column {
    pub region: Vec<bool>,
    /// What one element adds to each row.
    pub contributions: Vec<Int>,
}

/// Regions with their sizes, or why there are none.
pub fn solve(constraints: &Constraints, limits: &Limits) -> Result<Result<Vec<(Column, Int)>, Core>, Stop> {
    let bounds = constraints.rows.iter().map(|row| match &row.condition {
        Condition::AtLeast(bound) => Bounds::at_least(bound.clone()),
        Condition::Residue { .. } => Bounds::default(),
    });
    let (simplex, regions) = (Simplex::new(bounds.collect()), Regions::new(constraints, limits));
    let mut master = Master { constraints, columns: Vec::new(), simplex, regions, limits };
    if let Some(prices) = master.relax()? {
        return master.rational_core(prices).map(Err);
    }
    let sizes = match master.dive()? {
        Some(sizes) => Ok(sizes),
        None => master.solve_in_integers()?,
    };
    Ok(sizes.map(|sizes| master.columns.into_iter().zip(sizes).filter(|entry| !entry.1.is_zero()).collect()))
}

struct Master<'a> {
    constraints: &'a Constraints<'a>,
    columns: Vec<Column>,
    /// Leaves out the congruences. Its variables are the rows and then the columns.
    simplex: Simplex,
    regions: Regions<'a>,
    limits: &'a Limits,
}

fn priced_rows(prices: &[Int]) -> Vec<usize> {
    (0..prices.len()).filter(|&row| !prices[row].is_zero()).collect()
}

impl<'a> Master<'a> {
    fn worths(&self, prices: &[Int]) -> Vec<(&'a Formula, Int)> {
        let mut worths: Vec<_> = self.constraints.sets.iter().map(|&set| (set, Int::ZERO)).collect();
        for (row, price) in self.constraints.rows.iter().zip(prices) {
            row.terms.iter().for_each(|(set, weight)| worths[*set].1 += &(price * weight));
        }
        worths.retain(|entry| !entry.1.is_zero());
        worths
    }

    /// Solves over the rationals, or returns prices that no region escapes.
    fn relax(&mut self) -> Result<Option<Vec<Int>>, Stop> {
        while let Some(prices) = self.simplex.violation(self.limits)? {
            let Some(region) = self.regions.most_worth(&self.worths(&prices))? else { return Ok(Some(prices)) };
            let contributions = self.constraints.contributions(&region);
            self.simplex.add_variable(contributions.iter().cloned(), Bounds::at_least(Int::ZERO));
            self.columns.push(Column { region, contributions });
        }
        Ok(None)
    }

    fn rational_core(&mut self, mut prices: Vec<Int>) -> Result<Core, Stop> {
        let rows = priced_rows(&prices);
        if rows.len() > 2 {
            for row in (0..prices.len()).filter(|&row| prices[row].is_zero()) {
                self.simplex.set_bounds(row, Bounds::default());
            }
            for row in rows {
                let bounds = self.simplex.set_bounds(row, Bounds::default());
                if !prices[row].is_zero() {
                    match self.relax()? {
                        Some(without) => prices = without,
                        None => _ = self.simplex.set_bounds(row, bounds),
                    }
                }
            }
        }
        let worths = self.worths(&prices);
        let forbidden = needed_sets(&mut self.regions, |regions| Ok(regions.most_worth(&worths)?.is_none()))?;
        Ok(Core { rows: priced_rows(&prices), forbidden })
    }

    /// Rounds up one size after another, solving for the rest each time. It may miss a solution.
    fn dive(&mut self) -> Result<Option<Vec<Int>>, Stop> {
        let first = self.constraints.rows.len();
        for _ in 0..4 * first + 1 {
            let variables = first..first + self.columns.len();
            let sizes: Vec<_> = variables.clone().map(|variable| self.simplex.floor(variable)).collect();
            let mut broken: Vec<_> = variables.filter(|&variable| !self.simplex.fraction(variable).is_zero()).collect();
            if broken.is_empty() {
                let mut sums = vec![Int::ZERO; first];
                self.columns
                    .iter()
                    .zip(&sizes)
                    .for_each(|(column, size)| add_multiple(&mut sums, size, &column.contributions));
                return Ok(self.constraints.rows.iter().zip(&sums).all(|(row, sum)| row.accepts(sum)).then_some(sizes));
            }
            broken.sort_by_cached_key(|&variable| -&self.simplex.fraction(variable));
            if !self.round_one_up(&broken, &sizes)? {
                break;
            }
        }
        Ok(None)
    }

    /// Keeps the whole parts of all sizes, so that what is left to solve is small.
    fn round_one_up(&mut self, candidates: &[usize], floors: &[Int]) -> Result<bool, Stop> {
        let first = self.constraints.rows.len();
        for (at, floor) in floors.iter().enumerate() {
            self.simplex.set_bounds(first + at, Bounds::at_least(floor.clone()));
        }
        for &variable in candidates {
            let bounds = self.simplex.set_bounds(variable, Bounds::at_least(&floors[variable - first] + &Int::ONE));
            if self.relax()?.is_none() {
                return Ok(true);
            }
            self.simplex.set_bounds(variable, bounds);
        }
        Ok(false)
    }

    fn solve_in_integers(&mut self) -> Result<Result<Vec<Int>, Core>, Stop> {
        let every_row: Vec<_> = (0..self.constraints.rows.len()).collect();
        loop {
            if let Some(sizes) = self.sizes(&every_row)? {
                return Ok(Ok(sizes));
            }
            let mut rows = every_row.clone();
            for at in (0..rows.len()).rev() {
                let row = rows.remove(at);
                if self.sizes(&rows)?.is_some() {
                    rows.insert(at, row);
                }
            }
            loop {
                let novel = Novelty::search(
                    self.constraints,
                    &rows,
                    &self.columns,
                    self.columns.len().max(8),
                    &mut self.regions,
                )?;
                if novel.is_empty() {
                    let refuted = |regions: &mut Regions| {
                        Ok(Novelty::search(self.constraints, &rows, &self.columns, 1, regions)?.is_empty())
                    };
                    let forbidden = needed_sets(&mut self.regions, refuted)?;
                    return Ok(Err(Core { rows, forbidden }));
                }
                self.columns.extend(novel);
                if rows.len() == every_row.len() || self.sizes(&rows)?.is_some() {
                    break;
                }
            }
        }
    }

    /// Integer sizes of the known regions that satisfy some of the rows.
    fn sizes(&self, rows: &[usize]) -> Result<Option<Vec<Int>>, Stop> {
        let entry = |column: usize, row: usize| &self.columns[column].contributions[row];
        let serves = |first: usize, second: usize| {
            rows.iter().all(|&row| self.constraints.rows[row].serves_as_well(entry(first, row), entry(second, row)))
        };
        let mut useful: Vec<usize> = Vec::new();
        for column in 0..self.columns.len() {
            if !useful.iter().any(|&other| serves(other, column)) {
                useful.retain(|&other| !serves(column, other));
                useful.push(column);
            }
        }
        // Each congruence has one more variable, for the multiple of its modulus.
        let is_congruence = |&&row: &&usize| matches!(self.constraints.rows[row].condition, Condition::Residue { .. });
        let variables = useful.len() + rows.iter().filter(is_congruence).count();
        let size = |at| Inequality { weights: unit_vector(variables, at), bounds: Bounds::at_least(Int::ZERO) };
        let mut system = System { variables, rows: (0..useful.len()).map(size).collect() };
        let mut multiple = useful.len();
        for &row in rows {
            let mut weights: Vec<_> = useful.iter().map(|&column| entry(column, row).clone()).collect();
            weights.resize(variables, Int::ZERO);
            let bounds = match &self.constraints.rows[row].condition {
                Condition::AtLeast(bound) => Bounds::at_least(bound.clone()),
                Condition::Residue { modulus, least, most } => {
                    weights[multiple] = -modulus;
                    multiple += 1;
                    Bounds::between(least.clone(), most.clone())
                }
            };
            system.rows.push(Inequality { weights, bounds });
        }
        Ok(integer::solve(system, self.limits)?.map(|point| {
            let mut sizes = vec![Int::ZERO; self.columns.len()];
            useful.into_iter().zip(point).for_each(|(column, size)| sizes[column] = size);
            sizes
        }))
    }
}

/// The forbidden sets that a search needs in order to find nothing, as it does with all of them.
fn needed_sets(
    regions: &mut Regions,
    finds_nothing: impl Fn(&mut Regions) -> Result<bool, Stop>,
) -> Result<Vec<usize>, Stop> {
    let deadline = regions.steps + SHRINKING_STEPS;
    if !regions.heeded.is_empty() && finds_nothing(regions)? {
        regions.heeded.clone_from(&regions.used);
    }
    for set in (0..regions.heeded.len()).rev() {
        if regions.heeded[set] && regions.steps < deadline {
            regions.heeded[set] = false;
            if finds_nothing(regions)? {
                regions.heeded.clone_from(&regions.used);
            } else {
                regions.heeded[set] = true;
            }
        }
    }
    Ok((0..regions.heeded.len()).filter(|&set| regions.heeded[set]).collect())
}

/// Looks for regions that neither a known region nor the absence of an element can stand in for, in some rows.
struct Novelty<'a> {
    constraints: &'a Constraints<'a>,
    rows: &'a [usize],
    known: &'a [Column],
    novel: Vec<Column>,
    wanted: usize,
}

impl<'a> Novelty<'a> {
    fn search(
        constraints: &'a Constraints<'a>,
        rows: &'a [usize],
        known: &'a [Column],
        wanted: usize,
        regions: &mut Regions,
    ) -> Result<Vec<Column>, Stop> {
        let mut novelty = Self { constraints, rows, known, novel: Vec::new(), wanted };
        regions.enumerate(&mut novelty)?;
        Ok(novelty.novel)
    }

    /// A contribution that serves as well as that of any of these regions, if there is one.
    fn best_case(&self, row: &Constraint, truth: &[Option<bool>]) -> Option<Int> {
        let mut sum = Int::ZERO;
        for (set, weight) in &row.terms {
            let inside = self.constraints.sets[*set].value(truth);
            if inside.or(matches!(row.condition, Condition::AtLeast(_)).then(|| weight.sign() > 0))? {
                sum += weight;
            }
        }
        Some(row.reduce(sum))
    }
}

impl Visitor for Novelty<'_> {
    fn is_wanted(&self, truth: &[Option<bool>]) -> bool {
        let rows = &self.constraints.rows;
        let best: Option<Vec<_>> =
            self.rows.iter().map(|&row| Some((row, self.best_case(&rows[row], truth)?))).collect();
        let Some(best) = best else { return true };
        let stands_in = |other: &[Int]| best.iter().all(|(row, sum)| rows[*row].serves_as_well(&other[*row], sum));
        !stands_in(&vec![Int::ZERO; rows.len()])
            && !self.known.iter().chain(&self.novel).any(|column| stands_in(&column.contributions))
    }

    fn split(&self, truth: &[Option<bool>]) -> Option<(usize, bool)> {
        let terms = || self.rows.iter().flat_map(|&row| &self.constraints.rows[row].terms);
        let mut atoms = Vec::new();
        terms().filter(|term| term.1.sign() > 0).chain(terms()).find_map(|(set, weight)| {
            self.constraints.sets[*set].open_atoms(truth, weight.sign() > 0, &mut atoms);
            atoms.first().copied()
        })
    }

    fn found(&mut self, region: Vec<bool>) -> bool {
        self.novel.push(Column { contributions: self.constraints.contributions(&region), region });
        self.novel.len() < self.wanted
    }
}
