//! Proposes class expressions that might be part of an explanation.
//!
//! This follows Ma, Gu, Xu and Chang, *An ABox Abduction Algorithm for the Description Logic ALCI*. A branch that starts
//! from a negated observation is extended by each axiom that has the complement of its leaf. What would close the branch
//! at an anonymous individual is rolled up into a restriction on a named one. Here the branches are never built: a goal
//! is the complement of a leaf, and its pieces come back rolled up. Nothing proposed is trusted until it is verified.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Task;
use super::clauses::Clauses;
use super::roles::reachable;
use crate::dl::{Concept, Concepts, Individual, Role, Shape};

/// How deep restrictions are nested in search of a piece, and how many axioms an approximation goes through.
const DEPTH: usize = 4;
/// How many subgoals and pieces a goal has at a named individual, and inside a restriction.
const OUTER_BREADTH: usize = 200;
const INNER_BREADTH: usize = 24;
const MOST_CONDITIONS: usize = 40;
const MOST_ROLES: usize = 3;
const MOST_GOALS: usize = 40;
/// An approximation takes no more alternatives once it has this many symbols.
const MOST_SYMBOLS: usize = 12;

pub struct Proposer<'a> {
    pub clauses: Clauses,
    task: &'a Task,
    individuals: &'a [Individual],
    conditions: FxHashMap<Concept, Rc<[Concept]>>,
    approximations: FxHashMap<(Concept, usize), Concept>,
    pieces: FxHashMap<(Concept, usize), Rc<[Concept]>>,
}

pub fn symbols(concepts: &Concepts, concept: Concept) -> usize {
    1 + match *concepts.shape(concept) {
        Shape::And(ref parts) | Shape::Or(ref parts) => parts.iter().map(|&part| symbols(concepts, part)).sum(),
        Shape::Some(_, filler) | Shape::All(_, filler) | Shape::AtLeast(_, _, filler) | Shape::AtMost(_, _, filler) => {
            symbols(concepts, filler)
        }
        _ => 0,
    }
}

/// A restriction as a number of neighbours that are in the filler (`exists`), or that may be outside it.
#[derive(Clone, Copy)]
struct Restriction {
    exists: bool,
    number: u64,
    role: Role,
    filler: Concept,
}

impl Restriction {
    fn of(shape: &Shape) -> Option<Self> {
        let (exists, number, role, filler) = match *shape {
            Shape::Some(role, filler) => (true, 1, role, filler),
            Shape::AtLeast(number, role, filler) => (true, number, role, filler),
            Shape::All(role, filler) => (false, 0, role, filler),
            Shape::AtMost(number, role, filler) => (false, number, role, !filler),
            _ => return None,
        };
        Some(Self { exists, number, role, filler })
    }

    fn with(self, concepts: &mut Concepts, role: Role, filler: Concept) -> Concept {
        if self.exists {
            concepts.at_least(self.number, role, filler)
        } else {
            concepts.at_most(self.number, role, !filler)
        }
    }
}

impl<'a> Proposer<'a> {
    pub fn new(clauses: Clauses, task: &'a Task, individuals: &'a [Individual]) -> Self {
        let (conditions, approximations, pieces) = Default::default();
        Self { clauses, task, individuals, conditions, approximations, pieces }
    }

    /// Pieces for the goals and for what they ask of named neighbours, the likeliest first.
    pub fn propose(&mut self, mut goals: Vec<(Individual, Concept)>) -> Vec<(Individual, Concept)> {
        let (observed, mut next, mut proposals) = (goals.len(), 0, Vec::new());
        while let Some(&(subject, goal)) = goals.get(next) {
            let pieces = self.pieces(goal, DEPTH);
            let delay = if next < observed { 0 } else { next };
            if self.individuals.binary_search(&subject).is_ok() {
                proposals.extend((delay..).zip(pieces.iter().map(|&piece| (subject, piece))));
            } else {
                // What can't be said of the subject can be said of all the neighbours of a neighbour.
                let Clauses { roles, concepts, .. } = &mut self.clauses;
                let usable = |edge: &&(Role, _)| {
                    self.task.allows_role(edge.0) && self.individuals.binary_search(&edge.1).is_ok()
                };
                for &(role, other) in roles.edges(subject).iter().filter(usable).take(MOST_ROLES) {
                    proposals.extend(
                        (delay..).zip(pieces.iter().map(|&piece| (other, concepts.all(role.inverse(), piece)))),
                    );
                }
            }
            for (subgoal, _) in self.subgoals(goal, OUTER_BREADTH) {
                let restriction = Restriction::of(self.clauses.concepts.shape(subgoal));
                let Some(Restriction { role, filler, .. }) = restriction.filter(|found| found.exists) else { continue };
                for neighbour in self.neighbours(subject, role) {
                    if goals.len() < observed + MOST_GOALS
                        && filler != Concept::TOP
                        && !goals.contains(&(neighbour, filler))
                    {
                        goals.push((neighbour, filler));
                    }
                }
            }
            next += 1;
        }
        proposals.sort_by_key(|proposal| proposal.0);
        proposals.into_iter().map(|proposal| proposal.1).collect()
    }

    fn neighbours(&self, subject: Individual, role: Role) -> Vec<Individual> {
        let (roles, (links, long)) = (&self.clauses.roles, self.clauses.roles.links(role));
        let step =
            |from: Individual| roles.edges(from).iter().filter(|edge| links.contains(&edge.0)).map(|edge| edge.1);
        if long { reachable(step(subject), step) } else { step(subject).collect() }
    }

    /// Concepts under which some axiom puts an element in this one.
    fn conditions(&mut self, concept: Concept) -> Rc<[Concept]> {
        if let Some(known) = self.conditions.get(&concept) {
            return Rc::clone(known);
        }
        let mut found = Vec::from_iter(self.clauses.stated.contains(&concept).then_some(Concept::TOP));
        for parent in self.clauses.parents(concept).to_vec() {
            let shape = self.clauses.concepts.shape(parent).clone();
            for &outer in self.conditions(parent).iter().take(MOST_CONDITIONS.saturating_sub(found.len())) {
                let concepts = &mut self.clauses.concepts;
                found.extend(match &shape {
                    Shape::And(_) => Some(outer),
                    Shape::Or(parts) => {
                        Some(concepts.and(parts.iter().map(|&part| if part == concept { outer } else { !part })))
                    }
                    Shape::All(role, _) => Some(concepts.some(role.inverse(), outer)),
                    _ => None,
                });
            }
        }
        Rc::clone(self.conditions.entry(concept).or_insert(found.into()))
    }

    /// What might help to prove the goal of the same element, each with the number of axioms on the way.
    fn subgoals(&mut self, goal: Concept, breadth: usize) -> Vec<(Concept, usize)> {
        let (mut found, mut seen) = (vec![(goal, 0)], FxHashSet::from_iter([goal, Concept::TOP, Concept::BOTTOM]));
        let mut next = 0;
        while let Some(&(concept, distance)) = found.get(next).filter(|_| found.len() < breadth) {
            let mut more = Vec::new();
            let shape = self.clauses.concepts.shape(concept).clone();
            if let Shape::And(parts) | Shape::Or(parts) = &shape {
                more.extend(parts.iter().map(|&part| (part, distance)));
            }
            more.extend(self.conditions(concept).iter().map(|&condition| (condition, distance + 1)));
            if let Some(restriction) = Restriction::of(&shape) {
                more.extend(
                    self.detours(restriction, distance)
                        .into_iter()
                        .take(breadth / 4)
                        .map(|detour| (detour, distance + 2)),
                );
            }
            found.extend(more.into_iter().filter(|entry| seen.insert(entry.0)));
            next += 1;
            found[next..].sort_by_key(|entry| entry.1);
        }
        found.truncate(breadth);
        found
    }

    /// Chains that make up a restriction's role, and the conditions of stated restrictions that might go part of the way.
    fn detours(&mut self, Restriction { exists, number, role, filler }: Restriction, distance: usize) -> Vec<Concept> {
        let Clauses { roles, concepts, .. } = &mut self.clauses;
        let (subs, mut detours) = (roles.subs(role), Vec::new());
        if exists && number == 1 && distance < DEPTH {
            let chains =
                subs.iter().flat_map(|&sub| roles.paths(sub)).filter(|path| path.iter().any(|link| *link != path[0]));
            detours.extend(chains.map(|path| path.iter().rev().fold(filler, |rest, &link| concepts.some(link, rest))));
        }
        for related in if exists { subs } else { roles.supers(role) } {
            for stated in self.clauses.restrictions(related).to_vec() {
                let alike =
                    Restriction::of(self.clauses.concepts.shape(stated)).is_some_and(|other| other.exists == exists);
                if alike && detours.len() < OUTER_BREADTH {
                    detours.extend(self.conditions(stated).iter());
                }
            }
        }
        detours
    }

    /// The abducible roles that can stand in for one in an existential restriction, or else in a universal one.
    fn stand_ins(&self, role: Role, exists: bool) -> Vec<Role> {
        let mut roles = if exists { self.clauses.roles.subs(role) } else { self.clauses.roles.supers(role) };
        roles.retain(|&role| self.task.allows_role(role));
        roles.truncate(if roles.first() == Some(&role) { 1 } else { MOST_ROLES });
        roles
    }

    fn is_abducible(&self, shape: &Shape) -> bool {
        match *shape {
            Shape::Top | Shape::Data(_) | Shape::NotData(_) => true,
            Shape::Class(class) => self.task.allows_class(class),
            Shape::NotClass(class) => self.task.forms.negations && self.task.allows_class(class),
            Shape::Nominal(one) | Shape::NotNominal(one) => self.individuals.binary_search(&one).is_ok(),
            Shape::HasSelf(role) | Shape::NotSelf(role) => self.task.allows_role(role),
            Shape::Succ(_) => self.task.abducibles.is_none(),
            _ => false,
        }
    }

    /// A weak concept over the abducibles that implies the goal, through at most `steps` axioms. It is ⊥ if none is found.
    fn approximation(&mut self, goal: Concept, steps: usize) -> Concept {
        let shape = self.clauses.concepts.shape(goal).clone();
        if self.is_abducible(&shape) {
            return goal;
        } else if let Some(&known) = self.approximations.get(&(goal, steps)) {
            return known;
        }
        let mut found = match (&shape, Restriction::of(&shape)) {
            (Shape::And(parts) | Shape::Or(parts), _) => {
                let parts: Vec<_> = parts.iter().map(|&part| self.approximation(part, steps)).collect();
                if matches!(shape, Shape::And(_)) {
                    self.clauses.concepts.and(parts)
                } else {
                    self.clauses.concepts.or(parts)
                }
            }
            (_, Some(restriction)) => {
                let filler = self.approximation(restriction.filler, steps);
                // Having no neighbours at all explains only a goal that says so.
                let roles = if filler == Concept::BOTTOM && filler != restriction.filler {
                    Vec::new()
                } else {
                    self.stand_ins(restriction.role, restriction.exists)
                };
                let options: Vec<_> =
                    roles.into_iter().map(|role| restriction.with(&mut self.clauses.concepts, role, filler)).collect();
                self.clauses.concepts.or(options)
            }
            _ => Concept::BOTTOM,
        };
        if found == Concept::BOTTOM && steps > 0 {
            for &condition in self.conditions(goal).iter() {
                let option = self.approximation(condition, steps - 1);
                let concepts = &mut self.clauses.concepts;
                let wider = concepts.or([found, option]);
                if wider != Concept::TOP
                    && symbols(concepts, wider) <= MOST_SYMBOLS * if found == Concept::BOTTOM { 4 } else { 1 }
                {
                    found = wider;
                }
            }
        }
        self.approximations.insert((goal, steps), found);
        found
    }

    /// Concepts over the abducibles that would prove the goal or some of it, the likeliest first.
    fn pieces(&mut self, goal: Concept, depth: usize) -> Rc<[Concept]> {
        if let Some(known) = self.pieces.get(&(goal, depth)) {
            return Rc::clone(known);
        }
        let breadth = if depth == DEPTH { OUTER_BREADTH } else { INNER_BREADTH };
        let mut ranked = Vec::new();
        for (subgoal, distance) in self.subgoals(goal, breadth) {
            let shape = self.clauses.concepts.shape(subgoal).clone();
            ranked.push((distance, self.approximation(subgoal, DEPTH)));
            if let Shape::And(parts) = &shape {
                // The ontology may supply the conjuncts that can't be said.
                let parts = parts.iter().map(|&part| self.approximation(part, DEPTH));
                let parts: Vec<_> = parts.filter(|&part| part != Concept::BOTTOM).collect();
                ranked.push((distance, self.clauses.concepts.and(parts)));
            }
            let Some(restriction) = Restriction::of(&shape).filter(|found| depth > 0 && !found.role.is_data()) else {
                continue;
            };
            let (roles, wider) =
                (self.stand_ins(restriction.role, restriction.exists), self.stand_ins(restriction.role, false));
            if roles.is_empty() && wider.is_empty() {
                continue;
            }
            let inner = self.pieces(restriction.filler, depth - 1);
            let concepts = &mut self.clauses.concepts;
            for (rank, &filler) in (distance + 1..).zip(inner.iter().chain([&Concept::TOP])) {
                // Going there and back again is a roundabout way to say what another piece says.
                if matches!(*concepts.shape(filler), Shape::All(back, _) if back == restriction.role.inverse())
                    && filler != restriction.filler
                {
                    continue;
                }
                let rank = if filler == Concept::TOP { distance + 2 } else { rank };
                ranked.extend(roles.iter().map(|&role| (rank, restriction.with(concepts, role, filler))));
                // The neighbours may be there already, and lack only this.
                ranked.extend(wider.iter().chain(&roles).map(|&role| (rank + 1, concepts.all(role, filler))));
            }
        }
        ranked.sort_by_key(|entry| entry.0);
        let mut seen = FxHashSet::from_iter([Concept::TOP, Concept::BOTTOM]);
        let pieces = ranked.into_iter().map(|entry| entry.1).filter(|&piece| seen.insert(piece)).take(breadth);
        Rc::clone(self.pieces.entry((goal, depth)).or_insert(pieces.collect()))
    }
}
