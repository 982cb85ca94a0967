//! Whether one individual can have the data values that its label asks for.
//!
//! Data values have no properties of their own, so they need no nodes. Most restrictions are settled by intersecting
//! sets. The rest are a counting problem, in which each region of the value space holds only so many values.

use num_traits::ToPrimitive;
use smallvec::SmallVec;

use super::program::Program;
use super::values::DataAtom;
use crate::arithmetic::{self, Formula, Problem, Row, Solution};
use crate::datatypes::ValueSet;
use crate::dl::{Concept, Relation, Role, Shape};
use crate::limits::{Limits, Stop};

/// Some values of an individual: `count` members of `values` after the first `skip`, for each of `roles`.
#[derive(Clone, Debug)]
pub struct Portion {
    pub roles: SmallVec<[Role; 2]>,
    pub values: ValueSet,
    pub skip: u64,
    pub count: u64,
    /// The opaque singletons that the value is the member of.
    pub tokens: Vec<Concept>,
}

/// The positions of restrictions that cannot hold together.
type Conflict = Vec<usize>;

/// At least or at most `number` values of `role` are in `filler`. ∀p.D is at most none in ¬D.
#[derive(Clone, Copy)]
struct Count {
    position: usize,
    number: u64,
    role: Role,
    filler: Concept,
}

type Counts = SmallVec<[Count; 8]>;

struct Check<'a> {
    program: &'a Program,
    limits: &'a Limits,
    universals: Counts,
    portions: Option<&'a mut Vec<Portion>>,
}

impl Program {
    /// Checks restrictions on data properties. `portions` receives values that satisfy them.
    pub fn check_data(
        &self,
        restrictions: impl Iterator<Item = Concept>,
        portions: Option<&mut Vec<Portion>>,
        limits: &Limits,
    ) -> Result<Option<Conflict>, Stop> {
        let mut check = Check { program: self, limits, universals: Counts::new(), portions };
        let (mut demands, mut bounds) = (Counts::new(), Counts::new());
        for (position, restriction) in restrictions.enumerate() {
            let (list, number, role, filler) = match *self.concepts.shape(restriction) {
                Shape::Some(role, filler) => (&mut demands, 1, role, filler),
                Shape::AtLeast(number, role, filler) => (&mut demands, number, role, filler),
                Shape::All(role, filler) => (&mut check.universals, 0, role, !filler),
                Shape::AtMost(number, role, filler) => (&mut bounds, number, role, filler),
                _ => continue,
            };
            list.push(Count { position, number, role, filler });
        }
        // The top property has every value, so a bound on it only measures its filler.
        let too_large = |bound: &&Count| {
            let measure = |values: ValueSet| values.size_up_to(bound.number + 1) > bound.number;
            bound.role == Role::TOP_DATA && self.value_set(bound.filler).is_some_and(measure)
        };
        if let Some(bound) = bounds.iter().chain(&check.universals).find(too_large) {
            return Ok(Some(vec![bound.position]));
        }
        let roles = self.roles();
        let covered = |demand: &Count, bound: &Count| roles.is_sub(demand.role, bound.role);
        let most = |bound: &Count| {
            demands.iter().filter(|each| covered(each, bound)).fold(0u64, |sum, each| sum.saturating_add(each.number))
        };
        bounds.retain(|bound| most(bound) > bound.number);
        // A marker for some one value must stand for the same value under every property.
        let is_probe =
            |part: &Concept| matches!(self.concepts.shape(*part), Shape::Marker(_)) && self.value_set(*part).is_none();
        if demands.iter().any(|demand| self.concepts.conjuncts(&demand.filler).iter().any(is_probe)) {
            return check.group(&demands, &bounds, false);
        }
        while let Some(first) = demands.pop() {
            let (mut group, mut shared, mut next) = (Counts::from_slice(&[first]), Counts::new(), 0);
            while let Some(&demand) = group.get(next) {
                next += 1;
                shared.extend(bounds.drain_where(|bound| covered(&demand, bound)));
                if !shared.is_empty() || roles.has_exclusions(demand.role) {
                    let linked = |other: &Count| {
                        roles.are_disjoint(demand.role, other.role) || shared.iter().any(|bound| covered(other, bound))
                    };
                    group.extend(demands.drain_where(linked));
                }
            }
            if let Some(conflict) = check.group(&group, &shared, true)? {
                return Ok(Some(conflict));
            }
        }
        Ok(None)
    }
}

trait DrainWhere {
    fn drain_where(&mut self, test: impl Fn(&Count) -> bool) -> Counts;
}

impl DrainWhere for Counts {
    fn drain_where(&mut self, test: impl Fn(&Count) -> bool) -> Counts {
        let taken = self.iter().copied().filter(&test).collect();
        self.retain(|count| !test(count));
        taken
    }
}

impl Check<'_> {
    /// Demands that are `connected` share bounds or have disjoint properties.
    fn group(&mut self, demands: &[Count], bounds: &[Count], connected: bool) -> Result<Option<Conflict>, Stop> {
        let roles = self.program.roles();
        let applies = |universal: &&Count| demands.iter().any(|demand| roles.is_sub(demand.role, universal.role));
        let universals: Counts = self.universals.iter().filter(applies).copied().collect();
        let one_value = connected
            && bounds.iter().all(|bound| bound.number == 1 && bound.filler == Concept::TOP)
            && (bounds.is_empty() || demands.iter().all(|demand| demand.number == 1))
            && !demands.iter().any(|demand| roles.has_exclusions(demand.role));
        if one_value && let Some(values) = self.common_values(demands, &universals) {
            let count = demands[0].number;
            if values.size_up_to(count) < count {
                return Ok(Some(self.narrow_conflict(demands, bounds, universals)));
            }
            if let Some(portions) = &mut self.portions {
                let roles = demands.iter().map(|demand| demand.role).collect();
                portions.push(Portion { roles, values, skip: 0, count, tokens: Vec::new() });
            }
            return Ok(None);
        }
        self.count(demands, bounds.iter().chain(&universals))
    }

    fn common_values(&self, demands: &[Count], universals: &[Count]) -> Option<ValueSet> {
        let ranges = demands.iter().flat_map(|demand| self.program.domain(demand.role.inverse())).copied();
        let mut fillers =
            demands.iter().map(|demand| demand.filler).chain(ranges).chain(universals.iter().map(|each| !each.filler));
        let first = self.program.value_set(fillers.next()?)?;
        fillers.try_fold(first, |all, filler| Some(all.intersection(&self.program.value_set(filler)?)))
    }

    fn narrow_conflict(&self, demands: &[Count], bounds: &[Count], mut universals: Counts) -> Conflict {
        let count = demands[0].number;
        for at in (0..universals.len()).rev() {
            let tried = universals.remove(at);
            if self.common_values(demands, &universals).is_none_or(|values| values.size_up_to(count) == count) {
                universals.push(tried);
            }
        }
        demands.iter().chain(bounds).chain(&universals).map(|each| each.position).collect()
    }

    fn count<'c>(
        &mut self,
        demands: &'c [Count],
        bounds: impl Iterator<Item = &'c Count>,
    ) -> Result<Option<Conflict>, Stop> {
        let program = self.program;
        let signed: Vec<_> = demands.iter().map(|demand| (demand, 1)).chain(bounds.map(|bound| (bound, -1))).collect();
        let mut roles: Vec<_> = signed.iter().map(|(count, _)| count.role).collect();
        roles.sort_unstable();
        roles.dedup();
        let mut atoms = Atoms { program, roles: roles.len(), fillers: Vec::new() };
        let via = |role: Role| Formula::Atom(roles.partition_point(|&other| other < role));
        let mut problem = Problem { atoms: 0, rows: Vec::new(), empty: Vec::new() };
        for &(count, sign) in &signed {
            let set = Formula::And(vec![via(count.role), atoms.formula(count.filler)]);
            problem
                .rows
                .push(Row { terms: vec![(set, sign)], relation: Relation::AtLeast(sign * i128::from(count.number)) });
        }
        for &role in &roles {
            let outside = program
                .domain(role.inverse())
                .iter()
                .map(|&range| Formula::And(vec![via(role), atoms.formula(!range)]));
            problem.empty.extend(outside);
            for &other in &roles {
                if other != role && program.roles().is_sub(role, other) {
                    problem.empty.push(Formula::And(vec![via(role), Formula::Not(Box::new(via(other)))]));
                }
                if program.roles().are_disjoint(role, other) {
                    problem.empty.push(Formula::And(vec![via(role), via(other)]));
                }
            }
        }
        problem.atoms = roles.len() + atoms.fillers.len();
        for (at, &filler) in atoms.fillers.iter().enumerate() {
            if let DataAtom::Opaque { size: Some(size) } = *program.data_atom(filler) {
                problem.rows.push(at_most(size, Formula::Atom(roles.len() + at)));
            }
        }
        loop {
            let regions = match arithmetic::solve(&problem, self.limits)? {
                Solution::Feasible(regions) => regions,
                Solution::Infeasible { rows, .. } => {
                    return Ok(Some(
                        rows.iter().filter_map(|&row| signed.get(row)).map(|(count, _)| count.position).collect(),
                    ));
                }
            };
            let regions: Vec<_> =
                regions.into_iter().map(|(truths, size)| (truths, size.to_u64().unwrap_or(u64::MAX))).collect();
            let (mut portions, mut fits) = (Vec::new(), true);
            for (at, (truths, count)) in regions.iter().enumerate() {
                let known = atoms.known_literals(truths);
                let same = |other: &&(Vec<bool>, u64)| atoms.known_literals(&other.0) == known;
                let skip = regions[..at].iter().filter(same).fold(0u64, |sum, other| sum.saturating_add(other.1));
                let values = atoms.values(&known);
                let size = values.size_up_to(skip.saturating_add(*count));
                if size < skip.saturating_add(*count) {
                    fits = false;
                    let region = atoms.widest_region(known, size);
                    if size == 0 { problem.empty.push(region) } else { problem.rows.push(at_most(size, region)) }
                }
                let roles = roles.iter().zip(truths).filter(|(_, truth)| **truth).map(|(&role, _)| role).collect();
                portions.push(Portion { roles, values, skip, count: *count, tokens: atoms.tokens(truths) });
            }
            if fits {
                self.portions.iter_mut().for_each(|found| found.append(&mut portions));
                return Ok(None);
            }
        }
    }
}

fn at_most(size: u64, set: Formula) -> Row {
    Row { terms: vec![(set, -1)], relation: Relation::AtLeast(-i128::from(size)) }
}

/// The atoms of a counting problem: first the properties, then the ranges.
struct Atoms<'a> {
    program: &'a Program,
    roles: usize,
    fillers: Vec<Concept>,
}

impl Atoms<'_> {
    fn formula(&mut self, filler: Concept) -> Formula {
        match self.program.concepts.shape(filler) {
            Shape::Top => Formula::And(Vec::new()),
            Shape::And(parts) => Formula::And(parts.iter().map(|&part| self.formula(part)).collect()),
            Shape::Data(_) | Shape::Marker(_) => {
                let at = self.fillers.iter().position(|&known| known == filler).unwrap_or_else(|| {
                    self.fillers.push(filler);
                    self.fillers.len() - 1
                });
                Formula::Atom(self.roles + at)
            }
            _ => Formula::Not(Box::new(self.formula(!filler))),
        }
    }

    /// The ranges with known values, each as a region has it.
    fn known_literals(&self, truths: &[bool]) -> Vec<Concept> {
        let known = |(filler, _): &(&Concept, &bool)| matches!(self.program.data_atom(**filler), DataAtom::Known(_));
        self.fillers
            .iter()
            .zip(&truths[self.roles..])
            .filter(known)
            .map(|(&filler, &truth)| if truth { filler } else { !filler })
            .collect()
    }

    fn tokens(&self, truths: &[bool]) -> Vec<Concept> {
        let single = |filler| matches!(self.program.data_atom(filler), DataAtom::Opaque { size: Some(1) });
        self.fillers
            .iter()
            .zip(&truths[self.roles..])
            .filter(|&(&filler, &truth)| truth && single(filler))
            .map(|found| *found.0)
            .collect()
    }

    fn values(&self, literals: &[Concept]) -> ValueSet {
        let sets = literals.iter().filter_map(|&literal| self.program.value_set(literal));
        sets.fold(ValueSet::all(), |all, values| all.intersection(&values))
    }

    /// Drops the literals that the region does not need to have only `size` values.
    fn widest_region(&mut self, mut literals: Vec<Concept>, size: u64) -> Formula {
        for at in (0..literals.len()).rev() {
            let tried = literals.remove(at);
            if self.values(&literals).size_up_to(size + 1) > size {
                literals.push(tried);
            }
        }
        Formula::And(literals.into_iter().map(|literal| self.formula(literal)).collect())
    }
}
