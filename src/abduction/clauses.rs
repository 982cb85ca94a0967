//! The class axioms as concepts that hold everywhere, indexed by where each concept occurs in them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Background;
use super::judge::Judge;
use super::roles::RoleGraph;
use crate::dl::{Axiom, Characteristic, Concept, Concepts, Entity, Expr, Individual, Role, Shape};

/// Above this many, disjoint classes are not spelled out in pairs.
const MOST_PAIRED: usize = 30;

pub struct Clauses {
    /// An extension of the judge's.
    pub concepts: Concepts,
    pub roles: RoleGraph,
    /// The concepts that an axiom states, of everything or of an individual.
    pub stated: FxHashSet<Concept>,
    /// For a concept, those that it is an operand or a filler of. An at-most restriction has its filler negated.
    parents: FxHashMap<Concept, Vec<Concept>>,
    /// The restrictions that occur, by their role.
    restrictions: FxHashMap<Role, Vec<Concept>>,
    pub data_restrictions: Vec<Concept>,
    /// Pairs of individuals that are stated to be the same, and pairs that a negative assertion ties together.
    pub same: Vec<(Individual, Individual)>,
    pub unrelated: Vec<(Individual, Individual)>,
    /// Something can relate individuals that no edges connect: a nominal, a key, a rule or a top property.
    pub acts_at_a_distance: bool,
    /// There is a `succ`, or an at-most restriction above 1.
    pub counts: bool,
    /// An edge can cause a clash other than through a universal restriction.
    pub forbids_edges: bool,
}

impl Clauses {
    pub fn new(Background { names, axioms, .. }: Background, judge: &Judge) -> Self {
        let mut clauses = Self {
            concepts: judge.session.concepts().clone(),
            roles: RoleGraph::new(names.individuals().len(), axioms),
            stated: FxHashSet::default(),
            parents: FxHashMap::default(),
            restrictions: FxHashMap::default(),
            data_restrictions: Vec::new(),
            same: Vec::new(),
            unrelated: Vec::new(),
            acts_at_a_distance: false,
            counts: false,
            forbids_edges: false,
        };
        for axiom in axioms {
            clauses.add(axiom);
            clauses.acts_at_a_distance |= has_top_property(axiom);
        }
        clauses
    }

    pub fn parents(&self, concept: Concept) -> &[Concept] {
        self.parents.get(&concept).map_or(&[], Vec::as_slice)
    }

    pub fn restrictions(&self, role: Role) -> &[Concept] {
        self.restrictions.get(&role).map_or(&[], Vec::as_slice)
    }

    /// In the order of their ids.
    pub fn all_restrictions(&self) -> Vec<Concept> {
        let mut all: Vec<_> = self.restrictions.values().flatten().copied().collect();
        all.sort_unstable();
        all.dedup();
        all
    }

    fn add(&mut self, axiom: &Axiom) {
        let concepts = &mut self.concepts;
        match axiom {
            Axiom::SubClassOf(sub, sup) => {
                let (sub, sup) = (concepts.lower(sub), concepts.lower(sup));
                self.include(sub, sup);
            }
            Axiom::EquivalentClasses(classes) => {
                let classes = concepts.lower_all(classes);
                classes.iter().skip(1).for_each(|&other| self.equate(classes[0], other));
            }
            Axiom::DisjointClasses(classes) => self.separate(classes),
            Axiom::DisjointUnion(whole, parts) => {
                let (whole, union) = (concepts.class(*whole), concepts.lower(&Expr::Or(parts.clone())));
                self.equate(whole, union);
                self.separate(parts);
            }
            Axiom::Domain(role, class) => self.domain(*role, class),
            Axiom::Range(role, class) => self.domain(role.inverse(), class),
            Axiom::DataDomain(property, class) => self.domain(Role::data(*property), class),
            Axiom::Characteristic(Characteristic::Functional, role) => self.functional(*role),
            Axiom::Characteristic(Characteristic::InverseFunctional, role) => self.functional(role.inverse()),
            // A fact of one literal leads to no other.
            Axiom::ClassAssertion(Expr::Class(_), _) => {}
            Axiom::ClassAssertion(class, _) => {
                let class = concepts.lower(class);
                self.include(Concept::TOP, class);
            }
            Axiom::SameIndividual(all) => self.same.extend(all.windows(2).map(|pair| (pair[0], pair[1]))),
            Axiom::NegativePropertyAssertion(_, from, to) => {
                self.unrelated.push((*from, *to));
                self.forbids_edges = true;
            }
            Axiom::DisjointProperties(_)
            | Axiom::Characteristic(Characteristic::Irreflexive | Characteristic::Asymmetric, _) => {
                self.forbids_edges = true;
            }
            Axiom::SubPropertyOf(..)
            | Axiom::SubPropertyChain(..)
            | Axiom::EquivalentProperties(_)
            | Axiom::InverseProperties(..) => {
                axiom.for_each_entity(&mut |entity| self.forbids_edges |= entity == Role::BOTTOM.entity());
            }
            Axiom::HasKey(..) | Axiom::Rule(_) => self.acts_at_a_distance = true,
            _ => {}
        }
    }

    fn domain(&mut self, role: Role, class: &Expr) {
        let (sub, sup) = (self.concepts.some(role, Concept::TOP), self.concepts.lower(class));
        self.include(sub, sup);
    }

    fn functional(&mut self, role: Role) {
        let restriction = self.concepts.at_most(1, role, Concept::TOP);
        self.include(Concept::TOP, restriction);
    }

    fn separate(&mut self, classes: &[Expr]) {
        let classes = self.concepts.lower_all(classes);
        if classes.len() > MOST_PAIRED {
            // This says more than the axiom, but it connects the same literals.
            let marker = self.concepts.marker();
            return classes
                .iter()
                .for_each(|&class| [marker, !marker].into_iter().for_each(|side| self.include(class, side)));
        }
        for (at, &class) in classes.iter().enumerate() {
            classes[..at].iter().for_each(|&other| self.include(class, !other));
        }
    }

    fn equate(&mut self, first: Concept, second: Concept) {
        self.include(first, second);
        self.include(second, first);
    }

    fn include(&mut self, sub: Concept, sup: Concept) {
        let clause = self.concepts.or([!sub, sup]);
        self.stated.insert(clause);
        self.index(clause, None);
    }

    fn index(&mut self, concept: Concept, parent: Option<Concept>) {
        let is_new = !self.parents.contains_key(&concept);
        self.parents.entry(concept).or_default().extend(parent);
        if !is_new {
            return;
        }
        let (role, filler) = match *self.concepts.shape(concept) {
            Shape::And(ref parts) | Shape::Or(ref parts) => {
                return parts.clone().into_iter().for_each(|part| self.index(part, Some(concept)));
            }
            Shape::Some(role, _) | Shape::All(role, _) | Shape::AtLeast(_, role, _) | Shape::AtMost(_, role, _)
                if role.is_data() =>
            {
                return self.data_restrictions.push(concept);
            }
            Shape::Some(role, filler) | Shape::All(role, filler) | Shape::AtLeast(_, role, filler) => (role, filler),
            Shape::AtMost(number, role, filler) => {
                (self.counts, self.forbids_edges) = (self.counts || number > 1, true);
                (role, !filler)
            }
            Shape::HasSelf(role) | Shape::NotSelf(role) => {
                self.forbids_edges = true;
                self.restrictions.entry(role.inverse()).or_default().push(concept);
                (role, Concept::TOP)
            }
            Shape::Nominal(_) | Shape::NotNominal(_) => return self.acts_at_a_distance = true,
            Shape::Succ(ref linear) => {
                self.counts = true;
                let sets: Vec<_> = linear.terms.iter().flat_map(|term| [term.0, !term.0]).collect();
                return sets.into_iter().for_each(|set| self.index(set, Some(concept)));
            }
            _ => return,
        };
        self.restrictions.entry(role).or_default().push(concept);
        self.index(filler, Some(concept));
    }
}

pub fn has_top_property(axiom: &Axiom) -> bool {
    let mut found = false;
    match axiom {
        // Saying that a property is below the top one says nothing.
        Axiom::SubPropertyOf(_, Role::TOP) => {}
        Axiom::SubDataPropertyOf(_, sup) if Role::data(*sup) == Role::TOP_DATA => {}
        _ => axiom.for_each_entity(&mut |entity: Entity| {
            found |= entity == Role::TOP.entity() || entity == Role::TOP_DATA.entity()
        }),
    }
    found
}
