//! From a counting node to an integer problem, and from its solution to a plan.
//!
//! The neighbours that exist already are part of the problem. Those that are alike form a *cohort*, which is one more
//! set, so the solver also says which regions they fall in and which of them are the same.

use num_bigint::BigUint;
use num_traits::ToPrimitive;

use super::Tableau;
use super::counting::{Action, Atom, Literal, Plan, System};
use super::dependency::Dep;
use super::graph::NodeId;
use super::label::Truth;
use crate::arithmetic::{self, Formula, Problem, Row, Solution};
use crate::dl::Relation;
use crate::limits::Stop;

#[derive(Debug)]
struct Cohort {
    members: Vec<NodeId>,
    /// For each atom, its truth where that is known.
    truths: Vec<Option<bool>>,
    /// For each atom, why its truth is known of all the members.
    truth_deps: Vec<Dep>,
    /// The groups shared with other neighbours. With one, the members are pairwise different.
    groups: Vec<u32>,
    /// Why the members are neighbours, and in those groups.
    dep: Dep,
}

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

    fn bound(&mut self, atom: usize, weight: i128, least: i128, dep: Dep) {
        self.problem.rows.push(Row { terms: vec![(Formula::Atom(atom), weight)], relation: Relation::AtLeast(least) });
        self.row_deps.push(dep);
    }
}

fn literal(atom: usize, truth: bool) -> Formula {
    if truth { Formula::Atom(atom) } else { Formula::Not(Box::new(Formula::Atom(atom))) }
}

impl Tableau {
    /// Solves a violated system, and either starts on the solution or notes the clash.
    pub(super) fn make_plan(&mut self, node: NodeId, system: &System) -> Result<(), Stop> {
        let cohorts = self.cohorts(node, system);
        if self.graph.clash.is_some() {
            return Ok(());
        }
        let can_merge =
            cohorts.len() > 1 || cohorts.iter().any(|cohort| cohort.groups.is_empty() && cohort.members.len() > 1);
        let mut posing = self.pose_problem(node, system, &cohorts, !can_merge);
        let mut solution = arithmetic::solve(&posing.problem, &self.limits)?;
        if can_merge && matches!(solution, Solution::Infeasible { .. }) {
            posing = self.pose_problem(node, system, &cohorts, true);
            solution = arithmetic::solve(&posing.problem, &self.limits)?;
        }
        match solution {
            Solution::Infeasible { rows, empty } => {
                self.graph.contradict(
                    rows.iter().map(|&row| posing.row_deps[row]).chain(empty.iter().map(|&set| posing.empty_deps[set])),
                );
            }
            Solution::Feasible(regions) => {
                let actions = self.actions(node, system, cohorts, regions);
                let neighbours = system.neighbours.iter().map(|neighbour| neighbour.0).collect();
                self.plan = Some(Plan { node, neighbours, actions, prompt: system.deps[0] });
                self.follow_plan(node);
            }
        }
        Ok(())
    }

    fn cohorts(&mut self, node: NodeId, system: &System) -> Vec<Cohort> {
        let missing = self.missing_edges(node);
        let mut groups: Vec<_> =
            system.neighbours.iter().flat_map(|each| self.graph[each.0].groups()).map(|group| group.0).collect();
        groups.sort_unstable();
        let shared: Vec<_> = groups
            .chunk_by(|one, other| one == other)
            .filter(|members| members.len() > 1)
            .map(|members| members[0])
            .collect();
        let mut cohorts = Vec::<Cohort>::new();
        for &(neighbour, edge) in &system.neighbours {
            let known = |&atom: &Atom| match (self.atom_truth(node, neighbour, atom), atom) {
                (Truth::True(dep), _) => (Some(true), dep),
                (Truth::False(dep), _) => (Some(false), dep),
                (Truth::Open, Atom::Via(role)) => (missing.iter())
                    .find(|absent| absent.to == neighbour && self.program.roles().covers(role, absent.role))
                    .map_or((None, Dep::NONE), |absent| (Some(false), absent.dep)),
                (Truth::Open, Atom::Is(_)) => (None, Dep::NONE),
            };
            let (truths, deps): (Vec<_>, Vec<_>) = system.atoms.iter().map(known).unzip();
            let mut joined: Vec<_> = self.graph[neighbour]
                .groups()
                .iter()
                .copied()
                .filter(|group| shared.binary_search(&group.0).is_ok())
                .collect();
            joined.sort_unstable();
            let groups: Vec<_> = joined.iter().map(|group| group.0).collect();
            let at = cohorts
                .iter()
                .position(|cohort| cohort.truths == truths && cohort.groups == groups)
                .unwrap_or_else(|| {
                    cohorts.push(Cohort {
                        members: Vec::new(),
                        truth_deps: vec![Dep::NONE; truths.len()],
                        truths,
                        groups,
                        dep: Dep::NONE,
                    });
                    cohorts.len() - 1
                });
            let (cohort, steps) = (&mut cohorts[at], &mut self.graph.steps);
            cohort.members.push(neighbour);
            cohort.dep = steps.join_all([cohort.dep, edge].into_iter().chain(joined.iter().map(|group| group.1)));
            cohort.truth_deps.iter_mut().zip(deps).for_each(|(all, dep)| *all = steps.join(*all, dep));
        }
        cohorts
    }

    /// The edges that the node must not have, to the nodes that their ends are now. Having one is a clash.
    fn missing_edges(&mut self, node: NodeId) -> Vec<super::graph::Edge> {
        let mut missing = self.graph[node].extras().map_or(Vec::new(), |extras| extras.missing.clone());
        for absent in &mut missing {
            let (to, merged) = self.graph.find_with_dep(absent.to);
            (absent.to, absent.dep) = (to, self.graph.steps.join(absent.dep, merged));
            if let Truth::True(dep) = self.atom_truth(node, to, Atom::Via(absent.role)) {
                self.graph.contradict([absent.dep, dep]);
            }
        }
        missing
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
        for (number, cohort) in cohorts.iter().enumerate() {
            let (atom, size) = (first_cohort + number, cohort.members.len() as i128);
            posing.bound(atom, 1, if exact && cohort.groups.is_empty() { 1 } else { size }, cohort.dep);
            posing.bound(atom, -1, -size, Dep::NONE);
            for (at, truth) in cohort.truths.iter().enumerate().filter_map(|(at, truth)| Some((at, (*truth)?))) {
                posing.forbid(vec![literal(atom, true), literal(at, !truth)], cohort.truth_deps[at]);
            }
            for (earlier, other) in cohorts[..number].iter().enumerate() {
                if !exact || cohort.groups.iter().any(|group| other.groups.contains(group)) {
                    let dep = self.graph.steps.join(cohort.dep, other.dep);
                    posing.forbid(vec![literal(atom, true), literal(first_cohort + earlier, true)], dep);
                }
            }
        }
        'regions: for region in self.graph[node].extras().map_or(Vec::new(), |extras| extras.exhausted.clone()) {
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
            posing.forbid(parts, dep);
        }
        posing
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
