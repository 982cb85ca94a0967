//! From a counting node to an integer problem, and from its solution to a plan.
//!
//! The neighbours that exist already are part of the problem. Each cohort of them is one more set, so the solver
//! also says which regions they fall in and which of them are the same.

use std::sync::Arc;

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::Tableau;
use super::cohorts::Cohort;
use super::counting::{Action, Atom, Literal, Plan, System};
use super::dependency::Dep;
use super::graph::NodeId;
use crate::arithmetic::{self, Formula, Problem, Row, Solution};
use crate::dl::Relation;
use crate::limits::Stop;

/// With fewer atoms, clashes teach what is known of them as quickly. With more, there are too many pairs.
const ATOMS_TO_COMPARE: std::ops::RangeInclusive<usize> = 4..=96;

const MOST_SOLUTIONS: usize = 1024;

/// A problem, with the reason for each of its rows and empty sets.
struct Posing {
    problem: Problem,
    row_deps: Vec<Dep>,
    empty_deps: Vec<Dep>,
}

impl Posing {
    fn forbid(&mut self, parts: Vec<Formula>, dep: Dep) {
        self.problem.empty.push(Formula::And(parts));
        self.empty_deps.push(dep);
    }

    fn bound(&mut self, set: Formula, weight: i128, least: i128, dep: Dep) {
        self.problem.rows.push(Row { terms: vec![(set, weight)], relation: Relation::AtLeast(least) });
        self.row_deps.push(dep);
    }
}

fn literal(atom: usize, truth: bool) -> Formula {
    if truth { Formula::Atom(atom) } else { Formula::Not(Box::new(Formula::Atom(atom))) }
}

impl Tableau {
    /// Solves a violated system, and either starts on the solution or notes the clash.
    pub(super) fn make_plan(&mut self, node: NodeId, mut system: System) -> Result<(), Stop> {
        let steps = self.graph.steps.count();
        let mut cohorts = self.cohorts(node, &system);
        if self.graph.clash.is_some() {
            return Ok(());
        }
        let can_merge = cohorts.len() > 1 || cohorts.iter().any(|cohort| !cohort.distinct && cohort.members.len() > 1);
        let mut posing = self.pose_problem(node, &system, &cohorts, !can_merge);
        let mut solution = self.solve_problem(&posing.problem)?;
        if can_merge && matches!(solution, Solution::Infeasible { .. }) {
            let disjoint = self.add_dividing_atoms(&mut system);
            cohorts = self.cohorts(node, &system);
            posing = self.pose_problem(node, &system, &cohorts, true);
            disjoint.into_iter().for_each(|pair| posing.forbid(pair.map(Formula::Atom).to_vec(), Dep::NONE));
            solution = self.solve_problem(&posing.problem)?;
        }
        match solution {
            Solution::Infeasible { rows, empty } => {
                self.graph.contradict(
                    rows.iter().map(|&row| posing.row_deps[row]).chain(empty.iter().map(|&set| posing.empty_deps[set])),
                );
            }
            Solution::Feasible(regions) => {
                // The reasons were only gathered in case there was no solution.
                self.graph.steps.truncate(steps);
                let actions = self.actions(node, &system, cohorts, regions);
                let neighbours = system.neighbours.iter().map(|neighbour| neighbour.0).collect();
                self.plan = Some(Plan { node, neighbours, actions, prompt: system.deps[0] });
                self.follow_plan(node);
            }
        }
        Ok(())
    }

    /// The same few problems come up at node after node.
    fn solve_problem(&mut self, problem: &Problem) -> Result<Solution, Stop> {
        if let Some(known) = self.solutions.get(problem) {
            return Ok(Solution::clone(known));
        }
        let solution = arithmetic::solve(problem, &self.limits)?;
        if self.solutions.len() == MOST_SOLUTIONS {
            self.solutions.clear();
        }
        self.solutions.insert(Arc::new(problem.clone()), Arc::new(solution.clone()));
        Ok(solution)
    }

    /// Unless `exact`, the problem keeps all neighbours apart, which may make it infeasible without a reason.
    fn pose_problem(&mut self, node: NodeId, system: &System, cohorts: &[Cohort], exact: bool) -> Posing {
        let first_cohort = system.atoms.len();
        let problem = Problem { atoms: first_cohort + cohorts.len(), rows: system.rows.clone(), empty: Vec::new() };
        let mut posing = Posing { problem, row_deps: system.deps.clone(), empty_deps: Vec::new() };
        let vias = || {
            system
                .atoms
                .iter()
                .enumerate()
                .filter_map(|(at, atom)| if let Atom::Via(role) = atom { Some((at, *role)) } else { None })
        };
        for ((at, sub), (other, sup)) in vias().flat_map(|one| vias().map(move |other| (one, other))) {
            if at != other && self.program.roles().covers(sub, sup) {
                posing.forbid(vec![literal(at, true), literal(other, false)], Dep::NONE);
            }
        }
        self.add_obvious_facts(system, &mut posing);
        for (number, cohort) in cohorts.iter().enumerate() {
            let (atom, size) = (first_cohort + number, cohort.members.len() as i128);
            posing.bound(Formula::Atom(atom), 1, if exact && !cohort.distinct { 1 } else { size }, cohort.dep);
            posing.bound(Formula::Atom(atom), -1, -size, Dep::NONE);
            for (at, truth) in cohort.truths.iter().enumerate().filter_map(|(at, truth)| Some((at, (*truth)?))) {
                posing.forbid(vec![literal(atom, true), literal(at, !truth)], cohort.truth_deps[at]);
            }
            for (earlier, other) in cohorts[..number].iter().enumerate() {
                if !exact || cohort.apart.binary_search(&earlier).is_ok() {
                    let dep = self.graph.steps.join(cohort.dep, other.dep);
                    posing.forbid(vec![literal(atom, true), literal(first_cohort + earlier, true)], dep);
                }
            }
        }
        'regions: for region in self.graph[node].extras().map_or(Vec::new(), |extras| extras.capacities.clone()) {
            let known = |&(atom, truth): &Literal| Some(literal(system.position(atom)?, truth));
            let Some(mut parts) = region.literals.iter().map(known).collect::<Option<Vec<_>>>() else { continue };
            let mut dep = region.dep;
            for exception in region.except.into_iter().flatten() {
                let (exception, merged) = self.graph.find_with_dep(exception);
                let Some(number) = cohorts.iter().position(|cohort| cohort.members.contains(&exception)) else {
                    continue 'regions;
                };
                parts.push(literal(first_cohort + number, false));
                dep = self.graph.steps.join(dep, merged);
            }
            if region.room == 0 {
                posing.forbid(parts, dep);
            } else {
                posing.bound(Formula::And(parts), -1, -(region.room as i128), dep);
            }
        }
        posing
    }

    /// An enumeration has few members, and two literals may clash at once. Learning either from clashes would cost a
    /// solution each time, and a problem that knows only some of the clashes is far harder than one that knows all.
    fn add_obvious_facts(&mut self, system: &System, posing: &mut Posing) {
        let mut literals = Vec::new();
        for ((at, atom), wanted) in system.atoms.iter().enumerate().zip(wanted_literals(system)) {
            let Atom::Is(concept) = *atom else { continue };
            if let Some(members) = self.program.enumerated(&concept) {
                posing.bound(Formula::Atom(at), -1, -(members.len() as i128), Dep::NONE);
            } else if ATOMS_TO_COMPARE.contains(&system.atoms.len()) {
                literals.extend(
                    [(at, false, !concept), (at, true, concept)].into_iter().filter(|each| wanted[usize::from(each.1)]),
                );
            }
        }
        for (number, &(at, truth, concept)) in literals.iter().enumerate() {
            for &(other_at, other_truth, other) in literals[..number].iter().filter(|other| other.0 != at) {
                if *self
                    .pair_clashes
                    .entry([concept, other])
                    .or_insert_with(|| self.program.clash_at_once(&[concept, other]))
                {
                    posing.forbid(vec![literal(at, truth), literal(other_at, other_truth)], Dep::NONE);
                }
            }
        }
    }

    fn actions(
        &mut self,
        node: NodeId,
        system: &System,
        mut cohorts: Vec<Cohort>,
        regions: Vec<(Vec<bool>, BigUint)>,
    ) -> Vec<Action> {
        let wanted = wanted_literals(system);
        let literals = |truths: &[bool]| -> Vec<Literal> {
            let matters = |at: &usize| wanted[*at][usize::from(truths[*at])];
            (0..system.atoms.len()).filter(matters).map(|at| (system.atoms[at], truths[at])).collect()
        };
        let (mut actions, mut children) = (Vec::new(), Vec::new());
        let mut hosts = vec![None; cohorts.len()];
        let (occupied, fresh): (Vec<_>, Vec<_>) =
            regions.into_iter().partition(|region| region.0[system.atoms.len()..].contains(&true));
        for (truths, size) in occupied {
            let present: Vec<_> = (0..cohorts.len()).filter(|&number| truths[system.atoms.len() + number]).collect();
            for _ in 0..size.to_usize().unwrap_or(0) {
                let same: Vec<_> = present.iter().filter_map(|&number| cohorts[number].members.pop()).collect();
                let Some(&host) = same.first() else { break };
                present.iter().for_each(|&number| hosts[number] = Some(host));
                actions.extend(same[1..].iter().map(|&other| Action::Merge(host, other)));
                actions.extend(literals(&truths).into_iter().map(|literal| Action::Give(host, literal)));
                if same.len() == 1 && self.graph[host].state.parent == Some(node) {
                    children.push((host, literals(&truths)));
                }
            }
        }
        for (cohort, host) in cohorts.iter().zip(hosts) {
            actions.extend(
                host.into_iter().flat_map(|host| cohort.members.iter().map(move |&other| Action::Merge(host, other))),
            );
        }
        for &(neighbour, _) in &system.neighbours {
            if self.graph[neighbour].state.parent == Some(node) {
                self.graph[neighbour].extras_mut().copies = BigUint::ZERO;
            }
        }
        for (truths, size) in fresh {
            let literals = literals(&truths);
            if let Some(&(child, _)) = children.iter().find(|child| child.1 == literals) {
                self.graph[child].extras_mut().copies += size;
            } else if literals.iter().any(|literal| matches!(literal, (Atom::Via(_), true))) {
                actions.push(Action::Fill(literals, size - 1u8));
            }
        }
        actions.reverse();
        actions
    }
}

/// For each atom, whether the rows gain from its being false, and from its being true. Nothing else needs deciding.
fn wanted_literals(system: &System) -> Vec<[bool; 2]> {
    fn mark(formula: &Formula, truth: bool, wanted: &mut [[bool; 2]]) {
        match formula {
            Formula::Atom(atom) => wanted[*atom][usize::from(truth)] = true,
            Formula::Not(inner) => mark(inner, !truth, wanted),
            Formula::And(parts) | Formula::Or(parts) => parts.iter().for_each(|part| mark(part, truth, wanted)),
        }
    }
    let mut wanted = vec![[false; 2]; system.atoms.len()];
    for row in &system.rows {
        for (set, weight) in &row.terms {
            mark(set, *weight > 0, &mut wanted);
            if !matches!(row.relation, Relation::AtLeast(_)) {
                mark(set, *weight < 0, &mut wanted);
            }
        }
    }
    wanted
}
