//! What each concept does once it is in a label: the table that saturation and the tableau both run on.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::lists::Lists;
use super::roles::Roles;
use super::values::DataAtom;
use crate::datatypes::Datatypes;
use crate::dl::{Concept, Concepts, Individual, Names, Role, Shape};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// It only has implications.
    Plain,
    /// A negated atom that holds wherever the atom is not in the label.
    Absent,
    Or,
    Nominal(Individual),
    /// Existential restrictions too. Here and in `AtMost`, `u32::MAX` stands for any larger number.
    AtLeast {
        number: u32,
        role: Role,
        filler: Concept,
    },
    AtMost {
        number: u32,
        role: Role,
        filler: Concept,
    },
    /// A universal restriction on a simple role.
    All {
        role: Role,
        filler: Concept,
    },
    /// A universal restriction on a non-simple role, whose `Path` concepts are not made yet.
    AllPaths {
        role: Role,
        filler: Concept,
    },
    /// The filler holds after each path that takes the role's automaton from this state to an accepting one.
    Path {
        role: Role,
        state: u32,
        filler: Concept,
    },
    Loop(Role),
    NoLoop(Role),
    /// A restriction on a data property, which may ask for values.
    Data {
        role: Role,
        demands: bool,
    },
    Succ,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Layer {
    pub kinds: Vec<Kind>,
    pub implied: Lists<Concept>,
    pub data_atoms: Vec<DataAtom>,
    /// The first `Path` concept for a role and a filler.
    pub paths: FxHashMap<(Role, Concept), Concept>,
}

/// The part that the ontology fixes.
#[derive(Debug)]
pub(super) struct Compiled {
    pub layer: Layer,
    /// For a concept, sorted pairs of a second concept and what the two imply together.
    pub joins: Lists<(Concept, Concept)>,
    /// For a role, what holds at the source of an edge. For the inverse of a data property, that is its range.
    pub domains: Lists<Concept>,
    pub universal: Vec<Concept>,
    /// The `Self` restrictions that rules wait for.
    pub loops: Vec<(Role, Concept)>,
    pub roles: Roles,
    pub datatypes: Datatypes,
}

/// A clone shares what was compiled, and takes the concepts of its own questions in an overlay.
#[derive(Clone, Debug)]
pub struct Program {
    pub concepts: Concepts,
    pub(super) compiled: Arc<Compiled>,
    pub(super) overlay: Layer,
    /// The meaning of the markers that stand for one data value.
    pub(super) value_markers: FxHashMap<Concept, DataAtom>,
}

/// The kind of a concept that no axiom has changed.
pub(super) fn kind_of(shape: &Shape, roles: &Roles) -> Kind {
    let small = |number: u64| u32::try_from(number).unwrap_or(u32::MAX);
    match *shape {
        Shape::NotClass(_) | Shape::NotMarker(_) | Shape::NotNominal(_) => Kind::Absent,
        Shape::Or(_) => Kind::Or,
        Shape::Nominal(individual) => Kind::Nominal(individual),
        Shape::Some(role, _) | Shape::AtLeast(_, role, _) if role.is_data() => Kind::Data { role, demands: true },
        Shape::All(role, _) | Shape::AtMost(_, role, _) if role.is_data() => Kind::Data { role, demands: false },
        Shape::Some(role, filler) => Kind::AtLeast { number: 1, role, filler },
        Shape::AtLeast(number, role, filler) => Kind::AtLeast { number: small(number), role, filler },
        Shape::AtMost(number, role, filler) => Kind::AtMost { number: small(number), role, filler },
        Shape::All(role, filler) if roles.is_simple(role) => Kind::All { role, filler },
        Shape::All(role, filler) => Kind::AllPaths { role, filler },
        Shape::HasSelf(role) => Kind::Loop(role),
        Shape::NotSelf(role) => Kind::NoLoop(role),
        Shape::Succ(_) => Kind::Succ,
        _ => Kind::Plain,
    }
}

/// Makes one marker for each state of the role's automaton, in order, with its kind and whether it implies the filler.
pub(super) fn path_markers(
    concepts: &mut Concepts,
    roles: &Roles,
    role: Role,
    filler: Concept,
) -> Vec<(Concept, Kind, bool)> {
    let automaton = roles.automaton(role);
    let marker = |state| (concepts.marker(), Kind::Path { role, state, filler }, automaton.accepts(state));
    (0..automaton.state_count()).map(marker).collect()
}

impl Program {
    #[inline]
    pub fn kind(&self, concept: Concept) -> Kind {
        let kinds = &self.compiled.layer.kinds;
        kinds.get(concept.index()).copied().unwrap_or_else(|| self.overlay.kinds[concept.index() - kinds.len()])
    }

    /// The concepts that hold wherever this one does.
    #[inline]
    pub fn implied(&self, concept: Concept) -> &[Concept] {
        let base = &self.compiled.layer;
        match concept.index().checked_sub(base.kinds.len()) {
            None => base.implied.get(concept.index()),
            Some(local) => self.overlay.implied.get(local),
        }
    }

    /// Sorted pairs of a second concept and what the two imply together.
    #[inline]
    pub fn joins(&self, concept: Concept) -> &[(Concept, Concept)] {
        self.compiled.joins.get(concept.index())
    }

    /// What holds at the source of every edge with this role.
    #[inline]
    pub fn domain(&self, role: Role) -> &[Concept] {
        self.compiled.domains.get(role.index())
    }

    /// What holds for every individual.
    pub fn universal(&self) -> &[Concept] {
        &self.compiled.universal
    }

    /// The `Self` restrictions that a loop with this role makes true and that some rule waits for.
    pub fn loops(&self, edge: Role) -> impl Iterator<Item = Concept> {
        let satisfied = move |role| self.roles().is_sub(edge, role) || self.roles().is_sub(edge.inverse(), role);
        self.compiled.loops.iter().filter(move |found| satisfied(found.0)).map(|found| found.1)
    }

    #[inline]
    pub fn roles(&self) -> &Roles {
        &self.compiled.roles
    }

    pub fn datatypes(&self) -> &Datatypes {
        &self.compiled.datatypes
    }

    /// The number of concepts that the ontology itself has. Ids from here on differ from one clone to the next.
    pub fn shared_count(&self) -> usize {
        self.compiled.layer.kinds.len()
    }

    /// Calls `send` with what a universal restriction requires at the other end of an edge.
    #[inline]
    pub fn across(&self, universal: Concept, edge: Role, mut send: impl FnMut(Concept)) {
        let roles = self.roles();
        match self.kind(universal) {
            Kind::All { role, filler } if roles.is_sub(edge, role) => send(filler),
            Kind::Path { role, state, filler } => {
                let automaton = roles.automaton(role);
                for next in automaton.step(roles.alphabet(), state, edge) {
                    if !automaton.is_dead_end(next) {
                        send(Concept(universal.0 - 2 * state + 2 * next));
                    } else if automaton.accepts(next) {
                        send(filler);
                    }
                }
            }
            _ => {}
        }
    }

    /// Whether a concept is true of an element whose finished label is known by `has`. It may miss a true one.
    pub fn holds(&self, concept: Concept, has: &impl Fn(Concept) -> bool) -> bool {
        has(concept)
            || match self.concepts.shape(concept) {
                Shape::And(parts) => parts.iter().all(|&part| self.holds(part, has)),
                Shape::Or(parts) => parts.iter().any(|&part| self.holds(part, has)),
                _ => self.kind(concept) == Kind::Absent && !has(!concept),
            }
    }

    /// The nominals of an enumeration, which may have just one. None for any other concept.
    pub fn enumerated<'a>(&'a self, concept: &'a Concept) -> Option<&'a [Concept]> {
        let is_nominal = |&option: &Concept| matches!(self.concepts.shape(option), Shape::Nominal(_));
        Some(self.concepts.disjuncts(concept)).filter(|options| !options.is_empty() && options.iter().all(is_nominal))
    }

    /// Whether a label has an option of a disjunction, found by going through the shorter of the two.
    pub fn has_option(&self, disjunction: Concept, label: &[Concept], has: impl Fn(Concept) -> bool) -> bool {
        let options = self.concepts.disjuncts(&disjunction);
        if options.len() <= 4 * label.len() {
            options.iter().any(|&option| has(option))
        } else {
            label.iter().any(|concept| options.binary_search(concept).is_ok())
        }
    }

    /// Whether the first few hundred consequences of these concepts, at one element and with no choice, clash.
    pub fn clash_at_once(&self, concepts: &[Concept]) -> bool {
        let (mut queue, mut label) = ([&[Concept::TOP], concepts].concat(), FxHashSet::default());
        for next in 0..512 {
            let Some(&concept) = queue.get(next) else { break };
            if label.contains(&!concept) {
                return true;
            } else if label.insert(concept) {
                let joined = self.joins(concept).iter().filter(|join| label.contains(&join.0)).map(|join| &join.1);
                queue.extend(joined.chain(self.implied(concept)).filter(|&each| !label.contains(each)));
            }
        }
        false
    }

    /// A rough rank of how much a concept adds to a model. A class name would also become a possible subsumer.
    pub fn effort(&self, option: Concept) -> u32 {
        match self.kind(option) {
            Kind::Absent => 0,
            Kind::All { .. } | Kind::AllPaths { .. } | Kind::NoLoop(_) | Kind::Data { demands: false, .. } => 1,
            Kind::AtMost { .. } | Kind::Data { .. } => 2,
            Kind::AtLeast { number: 2.., .. } => 6,
            Kind::AtLeast { .. } | Kind::Nominal(_) | Kind::Succ => 4,
            _ if matches!(self.concepts.shape(option), Shape::All(..)) => 1,
            _ => 3,
        }
    }

    /// What the first few consequences of a concept add to its effort. Those that reach other parts of a model cost most.
    pub fn hidden_effort(&self, option: Concept) -> u32 {
        let (mut consequences, mut next) = (SmallVec::<[Concept; 32]>::from_elem(option, 1), 0);
        while let Some(&concept) = consequences.get(next) {
            next += 1;
            consequences.extend(self.implied(concept).iter().copied().take(32 - consequences.len()));
        }
        let effort = |&concept: &Concept| match self.kind(concept) {
            Kind::Path { role: Role::TOP, .. } | Kind::AllPaths { role: Role::TOP, .. } => 6,
            Kind::AtLeast { filler, .. } if self.enumerated(&filler).is_some() => 4,
            Kind::AtLeast { .. } => u32::from(concept != option),
            _ => 4 * u32::from(self.enumerated(&concept).is_some()),
        };
        consequences.iter().map(effort).max().unwrap_or(0)
    }

    /// Extends the tables to the concepts interned since the last call.
    pub fn prepare(&mut self, names: &Names) {
        self.prepare_data_atoms(names);
        self.prepare_kinds();
    }

    /// Like [`Self::prepare`], where no data range is new.
    pub fn prepare_kinds(&mut self) {
        for id in self.shared_count() + self.overlay.kinds.len()..self.concepts.count() {
            let shape = self.concepts.shape(Concept(id as u32));
            self.overlay.kinds.push(kind_of(shape, &self.compiled.roles));
            self.overlay.implied.push(if let Shape::And(parts) = shape { &parts[..] } else { &[] }.iter().copied());
        }
    }

    /// The concept that starts a universal restriction on a non-simple role.
    pub fn path_start(&mut self, role: Role, filler: Concept) -> Concept {
        let key = (role, filler);
        if let Some(&start) = self.compiled.layer.paths.get(&key).or_else(|| self.overlay.paths.get(&key)) {
            return start;
        }
        self.prepare_kinds();
        let markers = path_markers(&mut self.concepts, &self.compiled.roles, role, filler);
        for &(_, kind, accepting) in &markers {
            self.overlay.kinds.extend([kind, Kind::Absent]);
            self.overlay.implied.push(accepting.then_some(filler));
            self.overlay.implied.push([]);
        }
        self.overlay.paths.insert(key, markers[0].0);
        markers[0].0
    }
}
