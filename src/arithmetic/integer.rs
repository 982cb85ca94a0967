//! Finds an integer point of a system, or proves that there is none.
//!
//! A short run of branch and bound settles most systems. The rest go through the geometry of numbers, whose cost depends
//! on digits and which ends on unbounded systems too: equalities are eliminated, the directions in which the system is
//! unbounded are set aside (Bromberger, *A Reduction from Unbounded Linear Mixed Arithmetic Problems into Bounded
//! Problems*), and what is left is sliced across its thinnest direction (Lenstra, *Integer Programming with a Fixed
//! Number of Variables*).

use super::int::{Int, add_multiple, dot};
use super::lattice::{reduce, split_kernel};
use super::simplex::Bounds;
use super::system::{Frame, Inequality, Relaxation, System, unit_vector};
use crate::limits::{Limits, Stop};

const MAX_BRANCH_DEPTH: usize = 300;

type Point = Vec<Int>;
type Answer = Result<Option<Point>, Stop>;

pub fn solve(system: System, limits: &Limits) -> Answer {
    let Some(system) = system.normalized() else { return Ok(None) };
    match branch_briefly(&system, limits)? {
        Some(answer) => Ok(answer),
        None => solve_by_lattice(system, limits),
    }
}

/// The answer, if branch and bound reaches it soon.
fn branch_briefly(system: &System, limits: &Limits) -> Result<Option<Option<Point>>, Stop> {
    let nodes = 16 + system.variables * system.variables;
    Branching { relaxation: system.relaxation(), variables: system.variables, nodes, limits }.explore(0)
}

struct Branching<'a> {
    relaxation: Relaxation,
    variables: usize,
    nodes: usize,
    limits: &'a Limits,
}

impl Branching<'_> {
    fn explore(&mut self, depth: usize) -> Result<Option<Option<Point>>, Stop> {
        let Relaxation { simplex, first, .. } = &mut self.relaxation;
        if self.nodes == 0 || depth == MAX_BRANCH_DEPTH {
            return Ok(None);
        } else if simplex.violation(self.limits)?.is_some() {
            return Ok(Some(None));
        }
        self.nodes -= 1;
        let variables = *first..*first + self.variables;
        let Some(variable) = variables.clone().rfind(|&variable| !simplex.fraction(variable).is_zero()) else {
            return Ok(Some(Some(variables.map(|variable| simplex.floor(variable)).collect())));
        };
        let (floor, fraction, bounds) =
            (simplex.floor(variable), simplex.fraction(variable), simplex.bounds(variable).clone());
        let mut sides = [Bounds::at_least(&floor + &Int::ONE), Bounds::at_most(floor)];
        if &fraction + &fraction <= *simplex.denominator() {
            sides.reverse();
        }
        for side in sides {
            self.relaxation.simplex.set_bounds(variable, bounds.meet(&side));
            let outcome = self.explore(depth + 1)?;
            if outcome != Some(None) {
                return Ok(outcome);
            }
        }
        self.relaxation.simplex.set_bounds(variable, bounds);
        Ok(Some(None))
    }
}

fn solve_within(system: &System, frame: &Frame, limits: &Limits, solver: fn(System, &Limits) -> Answer) -> Answer {
    let Some(inner) = system.within(frame).normalized() else { return Ok(None) };
    Ok(solver(inner, limits)?.map(|coordinates| frame.point(&coordinates)))
}

/// The system is normalized.
pub(super) fn solve_by_lattice(mut system: System, limits: &Limits) -> Answer {
    limits.check()?;
    let dimension = system.variables;
    let origin = vec![Int::ZERO; dimension];
    let equality = |system: &System| {
        let equalities =
            system.rows.iter().filter(|row| row.bounds.lower.is_some() && row.bounds.lower == row.bounds.upper);
        equalities.min_by_key(|row| row.weights.iter().map(Int::abs).sum::<Int>()).cloned()
    };
    if dimension == 0 {
        return Ok(Some(origin));
    } else if equality(&system).is_none() && !tighten(&mut system, limits)? {
        return Ok(None);
    }
    if let Some(Inequality { weights, bounds: Bounds { lower: Some(value), .. } }) = equality(&system) {
        // The weights have no common factor, so the one vector outside the kernel gives the row 1 or -1.
        let (step, basis) = split_kernel(dimension, [&weights]);
        let steps = &value * &dot(&weights, &step[0]);
        let origin = step[0].iter().map(|entry| entry * &steps).collect();
        return solve_within(&system, &Frame { origin, basis }, limits, solve_by_lattice);
    }
    let rows = system.rows.iter().filter(|row| row.bounds.width().is_some()).cloned().collect();
    let bounded = System { variables: dimension, rows };
    let (across, along) = split_kernel(dimension, bounded.rows.iter().map(|row| &row.weights));
    // Each row is scaled to the same width, so that a long vector is one that soon leaves the polytope.
    let widths: Vec<_> = bounded.rows.iter().filter_map(|row| row.bounds.width()).collect();
    let unit = &widths.iter().max().cloned().unwrap_or(Int::ONE) * &Int::Small(4);
    let scaled = |(row, width): (&Inequality, &Int)| row.weights.iter().map(|at| at * &unit.div_floor(width)).collect();
    let basis = reduce(across, &bounded.rows.iter().zip(&widths).map(scaled).collect::<Vec<_>>(), limits)?;
    let Some(origin) = solve_within(&bounded, &Frame { origin, basis }, limits, slice)? else { return Ok(None) };
    let basis = reduce(along, &system.rows.iter().map(|row| row.weights.clone()).collect::<Vec<_>>(), limits)?;
    let rows = system.rows.into_iter().filter(|row| row.bounds.width().is_none()).collect();
    solve_within(&System { variables: dimension, rows }, &Frame { origin, basis }, limits, enter_cone)
}

/// Narrows a variable's bounds to the integers that the relaxation allows it. False if there are none.
fn narrow(relaxation: &mut Relaxation, variable: usize, limits: &Limits) -> Result<bool, Stop> {
    let simplex = &mut relaxation.simplex;
    if simplex.violation(limits)?.is_some() {
        return Ok(false);
    }
    let lower =
        simplex.push(variable, -1, limits)?.then(|| simplex.numerator(variable).div_ceil(simplex.denominator()));
    let bounds = Bounds { lower, upper: simplex.push(variable, 1, limits)?.then(|| simplex.floor(variable)) };
    if bounds.is_empty() {
        return Ok(false);
    }
    simplex.set_bounds(variable, bounds);
    Ok(true)
}

/// Gives each row the bounds that the others imply. False if that shows a contradiction.
fn tighten(system: &mut System, limits: &Limits) -> Result<bool, Stop> {
    let mut relaxation = system.relaxation();
    for (at, row) in system.rows.iter_mut().enumerate() {
        let sum = relaxation.sums[at];
        if !narrow(&mut relaxation, sum, limits)? {
            return Ok(false);
        }
        row.bounds = relaxation.simplex.bounds(sum).clone();
    }
    Ok(true)
}

/// Solves a bounded system over a reduced basis. Either its last variable has few values, or the middle one will do.
fn slice(system: System, limits: &Limits) -> Answer {
    if let Some(answer) = branch_briefly(&system, limits)? {
        return Ok(answer);
    }
    let (mut relaxation, last) = (system.relaxation(), system.variables - 1);
    let variable = relaxation.first + last;
    if !narrow(&mut relaxation, variable, limits)? {
        return Ok(None);
    }
    let Bounds { lower: Some(lower), upper: Some(upper) } = relaxation.simplex.bounds(variable) else {
        unreachable!("every row is bounded, and so is every variable")
    };
    let basis = (0..last).map(|at| unit_vector(system.variables, at)).collect();
    let mut frame = Frame { origin: vec![Int::ZERO; system.variables], basis };
    let (mut value, mut jump) = ((lower + upper).div_floor(&Int::Small(2)), Int::ONE);
    while (lower..=upper).contains(&&value) {
        frame.origin[last] = value.clone();
        if let Some(point) = solve_within(&system, &frame, limits, solve_by_lattice)? {
            return Ok(Some(point));
        }
        value += &jump;
        jump = -&(&jump + &Int::Small(jump.sign()));
    }
    Ok(None)
}

/// Solves a system that is unbounded in every direction, and so has room for a unit cube, whose centre can be rounded.
fn enter_cone(system: System, limits: &Limits) -> Answer {
    let (mut inner, mut slack) = (system.clone(), vec![Int::ZERO; system.variables]);
    for Inequality { weights, bounds } in &mut inner.rows {
        let margin = weights.iter().map(Int::abs).sum::<Int>().div_floor(&Int::Small(2));
        add_multiple(&mut slack, &Int::Small(if bounds.lower.is_some() { 1 } else { -1 }), weights);
        *bounds = Bounds {
            lower: bounds.lower.take().map(|at| &at + &margin),
            upper: bounds.upper.take().map(|at| &at - &margin),
        };
    }
    inner.rows.push(Inequality { weights: slack, bounds: Bounds::default() });
    let Relaxation { mut simplex, first, sums } = inner.relaxation();
    let violation = simplex.violation(limits)?;
    debug_assert!(violation.is_none(), "a full-dimensional cone holds every cube");
    simplex.push(sums[system.rows.len()], -1, limits)?;
    let round = |at: usize| simplex.numerator(first + at).div_round(simplex.denominator());
    Ok(Some((0..system.variables).map(round).collect()))
}
