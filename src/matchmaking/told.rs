//! What the axioms say outright of each name. It supplies candidates, and the reasoner judges them.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::dl::{Axiom, Class, Concept, Concepts, DataRange, Datatype, Expr, Individual, Names, Shape};
use crate::reasoner::Reasoner;

/// To deny more subclasses than this one by one is no natural weakening of denying their class.
const MOST_SUBCLASSES: usize = 8;

#[derive(Default)]
pub struct Told<'o> {
    /// The axioms that the reasoner uses.
    pub axioms: Vec<&'o Axiom>,
    definitions: FxHashMap<Class, Vec<&'o Expr>>,
    superclasses: FxHashMap<Class, Vec<&'o Expr>>,
    subclasses: FxHashMap<Class, Vec<Class>>,
    /// The axioms that define a class as a union with this one in it, or make this one disjoint from others.
    groups: FxHashMap<Class, Vec<&'o Axiom>>,
    facts: FxHashMap<Individual, Vec<&'o Axiom>>,
    unions: FxHashMap<Class, &'o [Expr]>,
    datatypes: FxHashMap<Datatype, &'o DataRange>,
}

fn name(expr: &Expr) -> Option<Class> {
    if let Expr::Class(class) = *expr { Some(class) } else { None }
}

impl<'o> Told<'o> {
    pub fn new(axioms: &'o [Axiom], reasoner: &Reasoner, names: &Names) -> Self {
        let ignored: FxHashSet<_> = reasoner.ignored().iter().flat_map(|refusal| &refusal.axioms).collect();
        let mut told = Self::default();
        for (_, axiom) in axioms.iter().enumerate().filter(|(position, _)| !ignored.contains(position)) {
            told.axioms.push(axiom);
            told.read(axiom, names);
        }
        told
    }

    fn read(&mut self, axiom: &'o Axiom, names: &Names) {
        let mut group = |members: &[Expr]| {
            members.iter().filter_map(name).for_each(|class| self.groups.entry(class).or_default().push(axiom));
        };
        match axiom {
            Axiom::SubClassOf(Expr::Class(class), sup) => {
                self.superclasses.entry(*class).or_default().push(sup);
                name(sup).into_iter().for_each(|sup| self.subclasses.entry(sup).or_default().push(*class));
            }
            Axiom::EquivalentClasses(members) => {
                for member in members {
                    if let Expr::Or(options) = member {
                        group(options);
                    }
                }
                for class in members.iter().filter_map(name) {
                    let others = members.iter().filter(|member| name(member) != Some(class));
                    self.definitions.entry(class).or_default().extend(others);
                }
            }
            Axiom::DisjointClasses(members) => group(members),
            Axiom::DisjointUnion(class, members) => {
                group(members);
                self.unions.insert(*class, members);
            }
            Axiom::DatatypeDefinition(datatype, range) => drop(self.datatypes.insert(*datatype, range)),
            Axiom::PropertyAssertion(_, _, object) if names.is_anonymous(*object) => {}
            Axiom::ClassAssertion(_, subject)
            | Axiom::PropertyAssertion(_, subject, _)
            | Axiom::DataAssertion(_, subject, _) => self.facts.entry(*subject).or_default().push(axiom),
            _ => {}
        }
    }

    /// The concepts that are stated to mean the same as a name or a negated name.
    pub fn definitions(&self, concepts: &mut Concepts, concept: Concept) -> Vec<Concept> {
        match *concepts.shape(concept) {
            Shape::Class(class) => {
                let stated = self.definitions.get(&class).into_iter().flatten();
                let mut found: Vec<_> = stated.map(|definition| concepts.lower(definition)).collect();
                if let Some(members) = self.unions.get(&class) {
                    let members = concepts.lower_all(members);
                    found.push(concepts.or(members));
                }
                found
            }
            Shape::Data(range) => match concepts.range(range) {
                DataRange::Datatype(datatype) => {
                    self.datatypes.get(datatype).map(|range| concepts.lower_range(range)).into_iter().collect()
                }
                _ => Vec::new(),
            },
            Shape::NotClass(_) => self.definitions(concepts, !concept).into_iter().map(|each| !each).collect(),
            _ => Vec::new(),
        }
    }

    /// All that is stated to follow from a name, conjunct by conjunct. For an individual, that is its named classes.
    pub fn conditions(&self, concepts: &mut Concepts, concept: Concept) -> Vec<Concept> {
        let mut stated = self.definitions(concepts, concept);
        match *concepts.shape(concept) {
            Shape::Class(class) => {
                stated.extend(self.superclasses.get(&class).into_iter().flatten().map(|sup| concepts.lower(sup)));
                for axiom in self.groups.get(&class).into_iter().flatten() {
                    match axiom {
                        Axiom::DisjointUnion(union, _) => stated.push(concepts.class(*union)),
                        Axiom::EquivalentClasses(members) => {
                            stated.extend(members.iter().filter_map(name).map(|union| concepts.class(union)));
                        }
                        _ => {}
                    }
                }
            }
            Shape::NotClass(class) => {
                let below = self.subclasses.get(&class).filter(|below| below.len() <= MOST_SUBCLASSES);
                stated.extend(below.into_iter().flatten().map(|&sub| !concepts.class(sub)));
            }
            Shape::Nominal(individual) => {
                stated.extend(self.description(individual).iter().filter_map(name).map(|class| concepts.class(class)));
            }
            _ => {}
        }
        let mut seen = FxHashSet::from_iter([concept]);
        stated.iter().flat_map(|each| concepts.conjuncts(each)).copied().filter(|&each| seen.insert(each)).collect()
    }

    /// The negations of the undefined classes that a class is stated to be disjoint from.
    pub fn exclusions(&self, concepts: &mut Concepts, concept: Concept) -> Vec<Concept> {
        let Shape::Class(class) = *concepts.shape(concept) else { return Vec::new() };
        let members = self.groups.get(&class).into_iter().flatten().flat_map(|axiom| match axiom {
            Axiom::DisjointClasses(members) | Axiom::DisjointUnion(_, members) => &members[..],
            _ => &[],
        });
        // A defined one is often just "not this class".
        members
            .filter_map(name)
            .filter(|&other| other != class && !self.definitions.contains_key(&other))
            .map(|other| !concepts.class(other))
            .collect()
    }

    /// What is asserted of an individual.
    pub fn description(&self, individual: Individual) -> Vec<Expr> {
        let class = |axiom: &&Axiom| match **axiom {
            Axiom::ClassAssertion(ref class, _) => Some(class.clone()),
            Axiom::PropertyAssertion(role, _, object) => Some(Expr::Value(role, object)),
            Axiom::DataAssertion(property, _, value) => Some(Expr::DataValue(property, value)),
            _ => None,
        };
        self.facts.get(&individual).into_iter().flatten().filter_map(class).collect()
    }
}
