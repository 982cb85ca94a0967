//! Sorting the neighbours of a counting node into *cohorts*, whose members a count cannot tell apart.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Tableau;
use super::counting::{Atom, System};
use super::dependency::{Dep, Steps};
use super::graph::{Edge, NodeId};
use super::label::Truth;
use crate::dl::{Concept, Shape};

/// More would make the problem harder than finding out by trial which neighbours cannot be merged.
const MOST_DIVIDING_ATOMS: usize = 32;

#[derive(Debug)]
pub struct Cohort {
    pub members: Vec<NodeId>,
    /// For each atom, its truth where that is known.
    pub truths: Vec<Option<bool>>,
    /// For each atom, why its truth is known of all the members.
    pub truth_deps: Vec<Dep>,
    /// Whether the members are pairwise different. If not, any of them may be the same.
    pub distinct: bool,
    /// The cohorts whose members all differ from these, although their truths agree. Sorted.
    pub apart: Vec<usize>,
    /// Why the members are neighbours, and why they differ from whichever they do.
    pub dep: Dep,
}

impl Cohort {
    fn absorb(&mut self, other: Self, steps: &mut Steps) {
        self.members.extend(other.members);
        self.dep = steps.join(self.dep, other.dep);
        self.truth_deps.iter_mut().zip(other.truth_deps).for_each(|(all, dep)| *all = steps.join(*all, dep));
    }

    fn agrees_with(&self, other: &Self) -> bool {
        self.truths
            .iter()
            .zip(&other.truths)
            .all(|(one, other)| one.zip(*other).is_none_or(|(one, other)| one == other))
    }
}

impl Tableau {
    pub(super) fn cohorts(&mut self, node: NodeId, system: &System) -> Vec<Cohort> {
        let missing = self.missing_edges(node);
        let mut sizes = FxHashMap::<u32, u32>::default();
        for group in system.neighbours.iter().flat_map(|each| self.graph[each.0].groups()) {
            *sizes.entry(group.0).or_default() += 1;
        }
        let (mut cohorts, mut numbers, mut memberships) = (Vec::<Cohort>::new(), FxHashMap::default(), Vec::new());
        for &(neighbour, edge) in &system.neighbours {
            let known = |&atom: &Atom| match (self.atom_truth(node, neighbour, atom), atom) {
                (Truth::True(dep), _) => (Some(true), dep),
                (Truth::False(dep), _) => (Some(false), dep),
                (Truth::Open, Atom::Via(role)) => (missing.iter())
                    .find(|absent| absent.to == neighbour && self.program.roles().covers(role, absent.role))
                    .map_or((None, Dep::NONE), |absent| (Some(false), absent.dep)),
                (Truth::Open, Atom::Is(_)) => (None, Dep::NONE),
            };
            let (truths, truth_deps): (Vec<_>, Vec<_>) = system.atoms.iter().map(known).unzip();
            let mut shared: Vec<_> =
                self.graph[neighbour].groups().iter().copied().filter(|group| sizes[&group.0] > 1).collect();
            shared.sort_unstable();
            let dep = self.graph.steps.join_all(shared.iter().map(|group| group.1).chain([edge]));
            let groups: SmallVec<[u32; 4]> = shared.iter().map(|group| group.0).collect();
            let number = *numbers.entry((truths.clone(), groups)).or_insert(cohorts.len());
            let cohort = Cohort {
                members: vec![neighbour],
                truths,
                truth_deps,
                distinct: !shared.is_empty(),
                apart: Vec::new(),
                dep,
            };
            if let Some(known) = cohorts.get_mut(number) {
                known.absorb(cohort, &mut self.graph.steps);
            } else {
                memberships.extend(shared.iter().map(|group| (group.0, number)));
                cohorts.push(cohort);
            }
        }
        memberships.sort_unstable();
        for group in memberships.chunk_by(|one, other| one.0 == other.0) {
            for (&(_, one), &(_, other)) in group.iter().flat_map(|one| group.iter().map(move |other| (one, other))) {
                if one != other && cohorts[one].agrees_with(&cohorts[other]) {
                    cohorts[one].apart.push(other);
                }
            }
        }
        for distinct in [true, false] {
            cohorts = join_twins(cohorts, distinct, &mut self.graph.steps);
        }
        cohorts
    }

    /// Adds the classes that keep neighbours from being merged, and returns the pairs of them that are disjoint.
    pub(super) fn add_dividing_atoms(&self, system: &mut System) -> Vec<[usize; 2]> {
        let is_name =
            |concept: &Concept| matches!(self.program.concepts.shape(*concept), Shape::Class(_) | Shape::Marker(_));
        let mut held: Vec<_> =
            system.neighbours.iter().flat_map(|each| self.graph[each.0].label.concepts()).copied().collect();
        held.sort_unstable();
        held.dedup();
        let is_held = |concept: Concept| held.binary_search(&concept).is_ok();
        let (most, mut disjoint) = (system.atoms.len() + MOST_DIVIDING_ATOMS, Vec::new());
        for class in held.iter().copied().filter(is_name) {
            if is_held(!class) && system.atoms.len() < most {
                system.insert(Atom::Is(class));
            }
            for &(other, result) in self.program.joins(class) {
                let has_room = system.atoms.len() < most
                    || [class, other].iter().all(|&each| system.position(Atom::Is(each)).is_some());
                if result == Concept::BOTTOM && other < class && is_name(&other) && is_held(other) && has_room {
                    disjoint.push([class, other].map(|each| system.insert(Atom::Is(each))));
                }
            }
        }
        disjoint
    }

    /// The edges that the node must not have, to the nodes that their ends are now. Having one is a clash.
    fn missing_edges(&mut self, node: NodeId) -> Vec<Edge> {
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
}

/// Joins the cohorts that stand alike to all others, and that all differ from each other or all do not.
fn join_twins(cohorts: Vec<Cohort>, distinct: bool, steps: &mut Steps) -> Vec<Cohort> {
    let (mut joined, mut numbers, mut new_numbers) = (Vec::<Cohort>::new(), FxHashMap::default(), Vec::new());
    for (number, cohort) in cohorts.into_iter().enumerate() {
        let mut apart: Vec<_> = cohort.apart.iter().copied().chain(distinct.then_some(number)).collect();
        apart.sort_unstable();
        apart.dedup();
        let can_join = cohort.members.len() == 1 || cohort.distinct == distinct;
        let home = if can_join {
            *numbers.entry((cohort.truths.clone(), apart)).or_insert(joined.len())
        } else {
            joined.len()
        };
        new_numbers.push(home);
        match joined.get_mut(home) {
            Some(twin) => {
                twin.distinct = distinct;
                twin.absorb(cohort, steps);
            }
            None => joined.push(cohort),
        }
    }
    for (number, cohort) in joined.iter_mut().enumerate() {
        cohort.apart = cohort.apart.iter().map(|&other| new_numbers[other]).filter(|&other| other != number).collect();
        cohort.apart.sort_unstable();
        cohort.apart.dedup();
    }
    joined
}
