//! Whether an axiom follows: it does when each way for it to fail has no model.

use super::session::SOMETHING;
use super::{Assumption, Session, Subject};
use crate::dl::{
    Atom, Axiom, Characteristic, Concept, DataProperty, DataRange, DataTerm, Individual, IndividualTerm, Role, Rule,
};
use crate::limits::Stop;
use crate::rules::inclusions;
use crate::tableau::placeholder;

const OTHER: Subject = Subject::Fresh(1);

/// Assumptions that say how an axiom fails.
pub type Counterexample = Vec<Assumption>;

fn something_in(concepts: &[Concept]) -> Counterexample {
    concepts.iter().map(|&concept| Assumption::Member(SOMETHING, concept)).collect()
}

fn member(individual: Individual, concept: Concept) -> Assumption {
    Assumption::Member(Subject::Individual(individual), concept)
}

fn pairs<T: Copy>(items: &[T]) -> impl Iterator<Item = (T, T)> {
    items.iter().enumerate().flat_map(move |(at, &first)| items[at + 1..].iter().map(move |&second| (first, second)))
}

fn ring(concepts: &[Concept]) -> Vec<Counterexample> {
    concepts.iter().zip(concepts.iter().cycle().skip(1)).map(|(&sub, &sup)| something_in(&[sub, !sup])).collect()
}

fn overlaps(concepts: &[Concept]) -> Vec<Counterexample> {
    pairs(concepts).map(|(first, second)| something_in(&[first, second])).collect()
}

impl Session<'_> {
    /// Whether all the axioms follow. Anonymous individuals that are new in them are existential variables.
    pub fn entails(&mut self, axioms: &[Axiom]) -> Result<bool, Stop> {
        let (existential, ground): (Vec<_>, Vec<_>) = axioms.iter().partition(|axiom| self.has_variables(axiom));
        let mut counterexamples = self.roll_up(&existential)?;
        for axiom in ground {
            counterexamples.extend(self.counterexamples(axiom)?);
        }
        for counterexample in counterexamples {
            if self.has_model(&counterexample)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The ways for an axiom to fail. It follows from further assumptions just when each of these clashes with them.
    /// They speak of the fresh subjects 0 and 1.
    pub fn counterexamples(&mut self, axiom: &Axiom) -> Result<Vec<Counterexample>, Stop> {
        self.admit(|admission| admission.question(axiom))?;
        if let Some((subject, concept)) = self.membership(axiom) {
            return Ok(vec![vec![member(subject, !concept)]]);
        }
        let concepts = self.concepts_mut();
        let one = |concepts: &[Concept]| vec![something_in(concepts)];
        Ok(match axiom {
            Axiom::SubClassOf(sub, sup) => one(&[concepts.lower(sub), !concepts.lower(sup)]),
            Axiom::EquivalentClasses(classes) => ring(&concepts.lower_all(classes)),
            Axiom::DisjointClasses(classes) => overlaps(&concepts.lower_all(classes)),
            Axiom::DisjointUnion(whole, parts) => {
                let parts = concepts.lower_all(parts);
                [ring(&[concepts.class(*whole), concepts.or(parts.iter().copied())]), overlaps(&parts)].concat()
            }
            Axiom::Domain(role, class) => one(&[concepts.some(*role, Concept::TOP), !concepts.lower(class)]),
            Axiom::DataDomain(property, class) => {
                one(&[concepts.some(Role::data(*property), Concept::TOP), !concepts.lower(class)])
            }
            Axiom::Range(role, class) => {
                let outside = !concepts.lower(class);
                one(&[concepts.some(*role, outside)])
            }
            Axiom::DataRange(property, range) => {
                let outside = !concepts.lower_range(range);
                one(&[concepts.some(Role::data(*property), outside)])
            }
            Axiom::FunctionalData(property) => one(&[concepts.at_least(2, Role::data(*property), Concept::TOP)]),
            Axiom::DatatypeDefinition(datatype, range) => {
                let (name, range) =
                    (concepts.lower_range(&DataRange::Datatype(*datatype)), concepts.lower_range(range));
                let differences = [concepts.and([name, !range]), concepts.and([range, !name])];
                differences.map(|difference| something_in(&[concepts.some(Role::TOP_DATA, difference)])).to_vec()
            }
            Axiom::SameIndividual(same) => {
                same.windows(2).map(|pair| vec![member(pair[0], !concepts.nominal(pair[1]))]).collect()
            }
            Axiom::DifferentIndividuals(all) => {
                pairs(all).map(|(first, second)| vec![member(first, concepts.nominal(second))]).collect()
            }
            Axiom::HasKey(class, roles, properties) => {
                let class = concepts.lower(class);
                vec![self.shared_key(class, roles, properties)]
            }
            Axiom::Rule(rule) => self.broken_instances(rule),
            _ => self.role_counterexamples(axiom),
        })
    }

    /// An assertion about one individual, as a concept that it is in.
    pub fn membership(&mut self, axiom: &Axiom) -> Option<(Individual, Concept)> {
        let concepts = self.concepts_mut();
        Some(match *axiom {
            Axiom::ClassAssertion(ref class, subject) => (subject, concepts.lower(class)),
            Axiom::PropertyAssertion(role, from, to) => (from, concepts.value(role, to)),
            Axiom::NegativePropertyAssertion(role, from, to) => (from, !concepts.value(role, to)),
            Axiom::DataAssertion(property, subject, value) => {
                (subject, concepts.data_value(Role::data(property), value))
            }
            Axiom::NegativeDataAssertion(property, subject, value) => {
                (subject, !concepts.data_value(Role::data(property), value))
            }
            _ => return None,
        })
    }

    fn role_counterexamples(&mut self, axiom: &Axiom) -> Vec<Counterexample> {
        let both =
            |first, second| vec![Assumption::Edge(SOMETHING, first, OTHER), Assumption::Edge(SOMETHING, second, OTHER)];
        match *axiom {
            Axiom::SubPropertyChain(ref links, role) => vec![self.path_outside(links, role)],
            Axiom::DisjointProperties(ref roles) => pairs(roles).map(|(first, second)| both(first, second)).collect(),
            Axiom::DisjointDataProperties(ref properties) => {
                let value = self.value_probe(0);
                let having: Vec<_> =
                    properties.iter().map(|&property| self.concepts_mut().some(Role::data(property), value)).collect();
                overlaps(&having)
            }
            Axiom::Characteristic(Characteristic::Functional, role) => vec![self.two_values(role)],
            Axiom::Characteristic(Characteristic::InverseFunctional, role) => vec![self.two_values(role.inverse())],
            Axiom::Characteristic(Characteristic::Reflexive, role) => vec![self.path_outside(&[], role)],
            Axiom::Characteristic(Characteristic::Irreflexive, role) => {
                vec![vec![Assumption::Edge(SOMETHING, role, SOMETHING)]]
            }
            Axiom::Characteristic(Characteristic::Asymmetric, role) => vec![both(role, role.inverse())],
            Axiom::Characteristic(Characteristic::Transitive, role) => vec![self.path_outside(&[role, role], role)],
            _ => {
                let doubtful = inclusions(axiom).into_iter().filter(|&(_, sup)| sup != Role::TOP_DATA);
                doubtful.map(|(sub, sup)| self.path_outside(&[sub], sup)).collect()
            }
        }
    }

    /// The links lead to something that the role does not.
    fn path_outside(&mut self, links: &[Role], role: Role) -> Counterexample {
        let end = if role.is_data() { self.value_probe(0) } else { self.probe() };
        let concepts = self.concepts_mut();
        let path = links.iter().rev().fold(end, |rest, &link| concepts.some(link, rest));
        something_in(&[path, !concepts.some(role, end)])
    }

    /// It needs no cardinality, so the role need not be simple.
    fn two_values(&mut self, role: Role) -> Counterexample {
        let marker = self.probe();
        something_in(&[marker, !marker].map(|filler| self.concepts_mut().some(role, filler)))
    }

    fn shared_key(&mut self, class: Concept, roles: &[Role], properties: &[DataProperty]) -> Counterexample {
        let mut shared = vec![class];
        for (number, &role) in (2..).zip(roles) {
            shared.push(self.concepts_mut().value(role, placeholder(number)));
        }
        for (number, &property) in properties.iter().enumerate() {
            let value = self.value_probe(number);
            shared.push(self.concepts_mut().some(Role::data(property), value));
        }
        let shared = self.concepts_mut().and(shared);
        let (first, second) = (placeholder(0), placeholder(1));
        vec![member(first, shared), member(second, shared), member(first, !self.concepts_mut().nominal(second))]
    }

    /// The body holds of some named individuals, and one atom of the head does not.
    fn broken_instances(&mut self, rule: &Rule) -> Vec<Counterexample> {
        let mut body = Vec::new();
        for atom in &rule.body {
            body.extend(self.instance(rule, atom).map(|(subject, concept)| member(subject, concept)));
        }
        if rule.head.is_empty() {
            return vec![body];
        }
        let head: Vec<_> = rule.head.iter().filter_map(|atom| self.instance(rule, atom)).collect();
        head.into_iter()
            .map(|(subject, concept)| body.iter().copied().chain([member(subject, !concept)]).collect())
            .collect()
    }

    fn instance(&mut self, rule: &Rule, atom: &Atom) -> Option<(Individual, Concept)> {
        let individual = |term| match term {
            IndividualTerm::Variable(number) => placeholder(number),
            IndividualTerm::Individual(individual) => individual,
        };
        Some(match *atom {
            Atom::Class(ref class, subject) => (individual(subject), self.concepts_mut().lower(class)),
            Atom::Property(role, from, to) => (individual(from), self.concepts_mut().value(role, individual(to))),
            Atom::Same(one, other) => (individual(one), self.concepts_mut().nominal(individual(other))),
            Atom::Different(one, other) => (individual(one), !self.concepts_mut().nominal(individual(other))),
            Atom::Data(property, subject, value) => {
                let value = self.data_term(value);
                (individual(subject), self.concepts_mut().some(Role::data(property), value))
            }
            Atom::Range(ref range, value) => {
                // The range is said of the value where a data property of the body has it.
                let binder = rule.body.iter().find_map(|other| match *other {
                    Atom::Data(property, subject, bound) if bound == value => {
                        Some((Role::data(property), individual(subject)))
                    }
                    _ => None,
                });
                let (role, subject) = binder.unwrap_or((Role::TOP_DATA, placeholder(0)));
                let both = [self.data_term(value), self.concepts_mut().lower_range(range)];
                let within = self.concepts_mut().and(both);
                (subject, self.concepts_mut().some(role, within))
            }
            Atom::BuiltIn(..) => return None,
        })
    }

    fn data_term(&mut self, term: DataTerm) -> Concept {
        match term {
            DataTerm::Variable(number) => self.value_probe(number as usize),
            DataTerm::Literal(value) => self.concepts_mut().lower_range(&DataRange::OneOf(vec![value])),
        }
    }
}
