//! Which hypotheses could take part in a proof of the observations, and of which individuals.
//!
//! The ontology with an explanation is consistent, so there is a resolution proof that starts from a negated observation
//! (Wos, Robinson and Carson's set of support) and reaches each hypothesis by entering clauses through one literal and
//! leaving through another. This walks a superset of those paths. Where counting or nominals defeat it, it says that
//! anything might matter.

use std::collections::VecDeque;
use std::rc::Rc;

use petgraph::unionfind::UnionFind;
use rustc_hash::{FxHashMap, FxHashSet};

use super::clauses::{Clauses, has_top_property};
use super::judge::Judge;
use super::roles::reachable;
use crate::dl::{Axiom, Class, Concept, Entity, Expr, Individual, Role, Shape};
use crate::limits::Stop;
use crate::reasoner::{Assumption, Subject};

/// Some individuals, together with the anonymous elements that they give rise to.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Place {
    /// Those that a functional property might identify with this one or with one of its anonymous neighbours.
    Around(Individual),
    Anywhere,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Want {
    /// Membership in a class, or with `false` in its complement.
    Literal(Class, bool),
    /// An edge that leaves the place.
    Edge(Role),
}

pub struct Relevance {
    /// Nearest to the observations first.
    pub wants: Vec<(Place, Want)>,
    /// Where anything at all might matter, nearest first. None if `wants` has everything that does.
    pub unsure: Option<Vec<Place>>,
    members: FxHashMap<Individual, Vec<Individual>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Step {
    Prove(Concept),
    /// An occurrence of the concept in an axiom would help, if it applied here.
    Use(Concept),
    ProveEdge(Role),
    /// An edge to a new anonymous element is to cause a clash.
    RefuteEdge(Role),
    ProveEquality,
}

struct Walk<'a> {
    clauses: &'a Clauses,
    judge: &'a Judge<'a>,
    /// Whether a hypothetical edge can lead on to other hypotheses.
    leaps: bool,
    representatives: Vec<usize>,
    restrictions: Vec<Concept>,
    links: FxHashMap<Role, Rc<(Vec<Role>, bool)>>,
    reaches: FxHashMap<(Place, Role), Rc<[Place]>>,
    seen: FxHashSet<(Place, Step)>,
    queue: VecDeque<(Place, Step)>,
    /// Steps that lead to much that rarely matters, and so should come last.
    later: VecDeque<(Place, Step)>,
    gave_up: bool,
    found: Relevance,
}

impl Relevance {
    /// With `alone`, only for explanations of one hypothesis.
    pub fn new(judge: &Judge, clauses: &Clauses, alone: bool) -> Result<Self, Stop> {
        let mut walk = Walk::new(judge, clauses, judge.task.forms.edges && !alone);
        walk.start();
        let mut steps = 0;
        while let Some((place, step)) = walk.queue.pop_front().or_else(|| walk.later.pop_front()) {
            steps += 1;
            if steps % 256 == 0 {
                judge.background.limits.check()?;
            }
            match step {
                Step::Prove(concept) => walk.prove(place, concept),
                Step::Use(concept) => walk.climb(place, concept),
                Step::ProveEdge(role) => walk.prove_edge(place, role),
                Step::RefuteEdge(role) => walk.refute_edge(place, role),
                Step::ProveEquality => walk.prove_equality(place),
            }
        }
        // An inclusion can lead on from any class to any other.
        if !judge.task.prunes {
            walk.found.unsure = Some(vec![Place::Anywhere]);
        } else if walk.gave_up || judge.task.forms.inclusions && !alone {
            walk.found.unsure = Some(walk.connected_places());
        }
        Ok(walk.found)
    }

    /// The individuals of a place, given its representative.
    pub fn members<'a>(&'a self, representative: &'a Individual) -> &'a [Individual] {
        self.members.get(representative).map_or(std::slice::from_ref(representative), Vec::as_slice)
    }
}

impl<'a> Walk<'a> {
    fn new(judge: &'a Judge<'a>, clauses: &'a Clauses, leaps: bool) -> Self {
        let (names, restrictions) = (judge.background.names, clauses.all_restrictions());
        let counted = restrictions.iter().filter_map(|&restriction| match *clauses.concepts.shape(restriction) {
            Shape::AtMost(_, role, _) => Some(clauses.roles.subs(role)),
            _ => None,
        });
        let counted: FxHashSet<_> = counted.flatten().collect();
        let mut places = UnionFind::new(names.individuals().len());
        clauses.same.iter().for_each(|pair| _ = places.union(pair.0.index(), pair.1.index()));
        for from in names.individuals() {
            let edges = clauses.roles.edges(from).iter().filter(|edge| counted.contains(&edge.0));
            edges.for_each(|edge| _ = places.union(from.index(), edge.1.index()));
        }
        let representatives = places.into_labeling();
        let mut members = FxHashMap::default();
        for member in names.individuals().filter(|member| representatives[member.index()] != member.index()) {
            let representative = Individual(representatives[member.index()] as u32);
            members.entry(representative).or_insert_with(|| vec![representative]).push(member);
        }
        Self {
            clauses,
            judge,
            leaps,
            representatives,
            restrictions,
            links: FxHashMap::default(),
            reaches: FxHashMap::default(),
            seen: FxHashSet::default(),
            queue: VecDeque::new(),
            later: VecDeque::new(),
            gave_up: clauses.acts_at_a_distance
                || clauses.counts
                || judge.task.observations.iter().any(has_top_property),
            found: Relevance { wants: Vec::new(), unsure: None, members },
        }
    }

    fn place(&self, individual: Individual) -> Place {
        self.representatives.get(individual.index()).map_or(Place::Anywhere, |&at| Place::Around(Individual(at as u32)))
    }

    fn place_of(&self, assumption: &Assumption) -> Place {
        match *assumption {
            Assumption::Member(Subject::Individual(individual), _) => self.place(individual),
            _ => Place::Anywhere,
        }
    }

    fn start(&mut self) {
        let Judge { failures, task, .. } = self.judge;
        // The one observed subclass stays satisfiable under an explanation, so no proof needs to start from it.
        let premise = match task.observations[..] {
            [Axiom::SubClassOf(Expr::Class(sub), _)] if task.forms.inclusions => {
                self.clauses.concepts.find(&Shape::Class(sub))
            }
            _ => None,
        };
        for failure in failures {
            for (at, assumption) in failure.iter().enumerate().rev() {
                match *assumption {
                    Assumption::Member(_, concept) if at == 0 && Some(concept) == premise => {}
                    Assumption::Member(_, concept) => self.push(self.place_of(assumption), Step::Prove(!concept)),
                    _ => self.gave_up = true,
                }
            }
        }
    }

    /// Without action at a distance, models of unconnected individuals can be put side by side.
    fn connected_places(&self) -> Vec<Place> {
        let Judge { failures, task, .. } = self.judge;
        let mut starts: Vec<_> = failures.iter().flatten().map(|assumption| self.place_of(assumption)).collect();
        for observation in &task.observations {
            observation.for_each_entity(&mut |entity| {
                starts.extend(if let Entity::Individual(individual) = entity {
                    Some(self.place(individual))
                } else {
                    None
                });
            });
        }
        let mut ties: FxHashMap<Place, Vec<Place>> = FxHashMap::default();
        for (first, second) in self.clauses.unrelated.iter().map(|pair| (self.place(pair.0), self.place(pair.1))) {
            ties.entry(first).or_default().push(second);
            ties.entry(second).or_default().push(first);
        }
        let mut places = reachable(starts, |place| {
            self.neighbours(place, |_| true).into_iter().chain(ties.get(&place).into_iter().flatten().copied())
        });
        if self.leaps || self.clauses.acts_at_a_distance || task.observations.iter().any(has_top_property) {
            places.push(Place::Anywhere);
        }
        places
    }

    fn push(&mut self, place: Place, step: Step) {
        if !self.seen.contains(&(Place::Anywhere, step)) && self.seen.insert((place, step)) {
            let queue = if matches!(step, Step::Prove(_) | Step::Use(_)) { &mut self.queue } else { &mut self.later };
            queue.push_back((place, step));
        }
    }

    fn links(&mut self, role: Role) -> Rc<(Vec<Role>, bool)> {
        Rc::clone(self.links.entry(role).or_insert_with(|| Rc::new(self.clauses.roles.links(role))))
    }

    fn neighbours(&self, place: Place, follows: impl Fn(Role) -> bool) -> Vec<Place> {
        let Place::Around(representative) = place else { return Vec::new() };
        let edges = self.found.members(&representative).iter().flat_map(|&member| self.clauses.roles.edges(member));
        edges.filter(|edge| follows(edge.0)).map(|edge| self.place(edge.1)).collect()
    }

    /// The places that an edge of the role can lead to, this one first.
    fn reach(&mut self, place: Place, role: Role) -> Rc<[Place]> {
        if let Some(known) = self.reaches.get(&(place, role)) {
            return Rc::clone(known);
        }
        let (links, long) = &*self.links(role);
        let mut places = reachable([place], |from| {
            if *long || from == place { self.neighbours(from, |link| links.contains(&link)) } else { Vec::new() }
        });
        if self.leaps && links.iter().any(|&link| self.judge.task.allows_role(link)) {
            places.push(Place::Anywhere);
        }
        Rc::clone(self.reaches.entry((place, role)).or_insert(places.into()))
    }

    fn push_across(&mut self, place: Place, role: Role, step: Step) {
        self.reach(place, role).iter().for_each(|&other| self.push(other, step));
    }

    fn prove(&mut self, place: Place, concept: Concept) {
        let clauses = self.clauses;
        match *clauses.concepts.shape(concept) {
            Shape::Top | Shape::Bottom => return,
            Shape::Class(class) => self.found.wants.push((place, Want::Literal(class, true))),
            Shape::NotClass(class) => self.found.wants.push((place, Want::Literal(class, false))),
            Shape::Marker(_) | Shape::NotMarker(_) | Shape::Nominal(_) => {}
            Shape::And(ref parts) | Shape::Or(ref parts) => {
                parts.iter().for_each(|&part| self.push(place, Step::Prove(part)))
            }
            Shape::Some(role, _) | Shape::All(role, _) | Shape::AtLeast(_, role, _) | Shape::AtMost(_, role, _)
                if role.is_data() =>
            {
                self.prove_data(place, concept);
            }
            Shape::Some(role, filler) => {
                self.push(place, Step::ProveEdge(role));
                self.push_across(place, role, Step::Prove(filler));
            }
            Shape::All(role, filler) => {
                self.push(place, Step::RefuteEdge(role));
                self.push(place, Step::Prove(filler));
            }
            Shape::HasSelf(role) => self.push(place, Step::ProveEdge(role)),
            _ => self.gave_up = true,
        }
        if !matches!(clauses.concepts.shape(concept), Shape::And(_) | Shape::Or(_)) {
            self.push(place, Step::Use(concept));
        }
        self.push(place, Step::ProveEquality);
    }

    /// The data restrictions of one element can all interact, except where one of them forbids every value.
    fn prove_data(&mut self, place: Place, goal: Concept) {
        let clauses = self.clauses;
        let demands =
            |concept: Concept| matches!(clauses.concepts.shape(concept), Shape::Some(..) | Shape::AtLeast(..));
        let forbids_all = |concept: Concept| matches!(clauses.concepts.shape(concept), Shape::All(_, Concept::BOTTOM));
        for &other in &clauses.data_restrictions {
            if (!forbids_all(!goal) || demands(other)) && (!forbids_all(other) || demands(!goal)) {
                self.push(place, Step::Use(other));
            }
        }
    }

    /// Goes from an occurrence to what the rest of its axiom needs for it to apply.
    fn climb(&mut self, place: Place, concept: Concept) {
        let clauses = self.clauses;
        for &parent in clauses.parents(concept) {
            match *clauses.concepts.shape(parent) {
                Shape::And(_) | Shape::Some(..) | Shape::AtLeast(..) => self.push(place, Step::Use(parent)),
                Shape::Or(ref parts) => {
                    parts
                        .iter()
                        .filter(|&&part| part != concept)
                        .for_each(|&part| self.push(place, Step::Prove(!part)));
                    self.push(place, Step::Use(parent));
                }
                Shape::All(role, _) => {
                    self.push(place, Step::ProveEdge(role.inverse()));
                    self.push_across(place, role.inverse(), Step::Use(parent));
                }
                _ => self.gave_up = true,
            }
        }
    }

    fn prove_edge(&mut self, place: Place, role: Role) {
        let (clauses, (links, long)) = (self.clauses, &*self.links(role));
        let starts = if *long { self.reach(place, role) } else { Rc::from([place]) };
        for &start in starts.iter() {
            for &link in links {
                if (start, link) != (place, role) {
                    self.push(start, Step::ProveEdge(link));
                }
            }
        }
        self.found.wants.push((place, Want::Edge(role)));
        self.push(place, Step::ProveEquality);
        // The edge may go down to an anonymous element, or up from one.
        for &source in clauses.restrictions(role).iter().chain(clauses.restrictions(role.inverse())) {
            if matches!(clauses.concepts.shape(source), Shape::Some(..) | Shape::AtLeast(..) | Shape::HasSelf(_)) {
                self.push(place, Step::Use(source));
            }
        }
    }

    fn refute_edge(&mut self, place: Place, edge: Role) {
        self.gave_up |= self.clauses.forbids_edges;
        for at in 0..self.restrictions.len() {
            let universal = self.restrictions[at];
            let Shape::All(role, filler) = *self.clauses.concepts.shape(universal) else { continue };
            let (links, long) = &*self.links(role);
            if !links.contains(&edge) && !links.contains(&edge.inverse()) {
                continue;
            }
            self.push(place, Step::Use(universal));
            self.push(place, Step::Prove(!filler));
            if *long {
                self.push_across(place, role.inverse(), Step::Use(universal));
                self.push_across(place, role, Step::Prove(!filler));
                [role, role.inverse()].into_iter().for_each(|way| self.push(place, Step::ProveEdge(way)));
            }
        }
    }

    /// Whatever is wanted of one element could come from another that a functional restriction identifies with it.
    fn prove_equality(&mut self, place: Place) {
        for at in 0..self.restrictions.len() {
            let restriction = self.restrictions[at];
            let Shape::AtMost(_, role, filler) = *self.clauses.concepts.shape(restriction) else { continue };
            for step in
                [Step::Use(restriction), Step::Prove(filler), Step::ProveEdge(role), Step::ProveEdge(role.inverse())]
            {
                self.push(place, step);
            }
            // A hypothetical edge could then join any two places.
            self.gave_up |= self.leaps && self.links(role).0.iter().any(|&link| self.judge.task.allows_role(link));
        }
    }
}
