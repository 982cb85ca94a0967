//! Sorting axioms into inclusions between concepts, definitions, assertions and rules.

use super::roles::{inclusions, is_bottom};
use super::{Assertions, HUB};
use crate::dl::{Axiom, Characteristic, Concept, Concepts, DataProperty, DataRange, Role, Rule};

/// Up to this many disjoint classes are told apart pair by pair.
const FEW_DISJOINT: usize = 24;

#[derive(Default)]
pub struct Clauses<'a> {
    pub inclusions: Vec<(Concept, Concept)>,
    /// A class name and an expression equivalent to it.
    pub definitions: Vec<(Concept, Concept)>,
    pub assertions: Assertions,
    pub keys: Vec<(Concept, &'a [Role], &'a [DataProperty])>,
    pub swrl: Vec<&'a Rule>,
}

impl<'a> Clauses<'a> {
    /// Takes what the role hierarchy does not hold.
    pub fn read(&mut self, concepts: &mut Concepts, axiom: &'a Axiom) {
        match axiom {
            Axiom::SubClassOf(sub, sup) => self.inclusions.push((concepts.lower(sub), concepts.lower(sup))),
            Axiom::EquivalentClasses(classes) => {
                let classes = concepts.lower_all(classes);
                self.equivalent(concepts, classes);
            }
            Axiom::DisjointClasses(classes) => {
                let classes = concepts.lower_all(classes);
                self.disjoint(concepts, &classes);
            }
            Axiom::DisjointUnion(whole, parts) => {
                let parts = concepts.lower_all(parts);
                let both = vec![concepts.class(*whole), concepts.or(parts.iter().copied())];
                self.equivalent(concepts, both);
                self.disjoint(concepts, &parts);
            }
            Axiom::Domain(role, class) => {
                self.inclusions.push((concepts.some(*role, Concept::TOP), concepts.lower(class)))
            }
            Axiom::Range(role, class) => {
                self.inclusions.push((concepts.some(role.inverse(), Concept::TOP), concepts.lower(class)));
            }
            Axiom::DataDomain(property, class) => {
                self.inclusions.push((concepts.some(Role::data(*property), Concept::TOP), concepts.lower(class)));
            }
            Axiom::DataRange(property, range) => {
                let range = concepts.lower_range(range);
                self.always(concepts.all(Role::data(*property), range));
            }
            Axiom::FunctionalData(property) => self.always(concepts.at_most(1, Role::data(*property), Concept::TOP)),
            &Axiom::Characteristic(characteristic, role) => match characteristic {
                Characteristic::Functional => self.always(concepts.at_most(1, role, Concept::TOP)),
                Characteristic::InverseFunctional => self.always(concepts.at_most(1, role.inverse(), Concept::TOP)),
                Characteristic::Reflexive => self.always(concepts.has_self(role)),
                Characteristic::Irreflexive => self.always(!concepts.has_self(role)),
                _ => {}
            },
            Axiom::SubPropertyChain(links, role) if is_bottom(*role) => self.forbid_path(concepts, links),
            Axiom::DatatypeDefinition(datatype, range) => {
                // The datatype solver unfolds one definition of a name, and any other must agree with it.
                let (name, range) =
                    (concepts.lower_range(&DataRange::Datatype(*datatype)), concepts.lower_range(range));
                for (inner, outer) in [(name, range), (range, name)] {
                    let within = concepts.or([!inner, outer]);
                    self.assertions.members.push((HUB, concepts.all(Role::TOP_DATA, within)));
                }
            }
            Axiom::HasKey(class, roles, properties) => self.keys.push((concepts.lower(class), roles, properties)),
            Axiom::Rule(rule) => self.swrl.push(rule),
            _ => {
                inclusions(axiom)
                    .iter()
                    .filter(|pair| is_bottom(pair.1))
                    .for_each(|pair| self.forbid_path(concepts, &[pair.0]));
                self.read_assertion(concepts, axiom);
            }
        }
    }

    fn read_assertion(&mut self, concepts: &mut Concepts, axiom: &Axiom) {
        let Assertions { members, edges, different, .. } = &mut self.assertions;
        match *axiom {
            Axiom::ClassAssertion(ref class, member) => members.push((member, concepts.lower(class))),
            Axiom::PropertyAssertion(role, from, _) if is_bottom(role) => members.push((from, Concept::BOTTOM)),
            Axiom::PropertyAssertion(role, from, to) => edges.push((from, role, to)),
            Axiom::NegativePropertyAssertion(role, from, to) => members.push((from, !concepts.value(role, to))),
            Axiom::DataAssertion(property, subject, value) => {
                members.push((subject, concepts.data_value(Role::data(property), value)));
            }
            Axiom::NegativeDataAssertion(property, subject, value) => {
                members.push((subject, !concepts.data_value(Role::data(property), value)));
            }
            Axiom::SameIndividual(ref same) => {
                members.extend(same.windows(2).map(|pair| (pair[1], concepts.nominal(pair[0]))))
            }
            Axiom::DifferentIndividuals(ref group) => different.push(group.clone()),
            _ => {}
        }
    }

    fn always(&mut self, concept: Concept) {
        self.inclusions.push((Concept::TOP, concept));
    }

    fn forbid_path(&mut self, concepts: &mut Concepts, links: &[Role]) {
        let path = links.iter().rev().fold(Concept::TOP, |rest, &link| concepts.some(link, rest));
        self.inclusions.push((path, Concept::BOTTOM));
    }

    fn equivalent(&mut self, concepts: &Concepts, mut classes: Vec<Concept>) {
        let is_name = |concept: Concept| concepts.is_class(concept);
        classes.sort_by_key(|&concept| !is_name(concept));
        let Some((&first, others)) = classes.split_first() else { return };
        for &other in others {
            if is_name(first) {
                self.definitions.push((first, other));
            } else {
                self.inclusions.extend([(first, other), (other, first)]);
            }
        }
    }

    fn disjoint(&mut self, concepts: &mut Concepts, classes: &[Concept]) {
        if classes.len() <= FEW_DISJOINT {
            for (at, &first) in classes.iter().enumerate() {
                self.inclusions.extend(classes[..at].iter().map(|&second| (first, !second)));
            }
            return;
        }
        // Each class implies its position in binary, so any two differ in some digit.
        for digit in 0..=(classes.len() - 1).ilog2() {
            let one = concepts.marker();
            let value = |at: usize| if at >> digit & 1 == 1 { one } else { !one };
            self.inclusions.extend(classes.iter().enumerate().map(|(at, &class)| (class, value(at))));
        }
    }
}
