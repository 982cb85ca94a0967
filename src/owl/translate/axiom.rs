//! Translates logical axioms and rules.

use std::hash::Hash;

use horned_owl::model::{
    self as horned, Component, DArgument, ForIRI, IArgument, ObjectPropertyExpression, PropertyExpression,
    SubObjectPropertyExpression,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::expression::Interning;
use crate::dl::{Atom, Axiom, Characteristic, DataProperty, DataTerm, Individual, IndividualTerm, Role, Rule};
use crate::owl::error::{Fault, Result};

/// Operands are a set, so a repeated one is not disjoint from itself, unless there is no other: that is how RDF says
/// that something is.
fn distinct<T: Eq + Hash>(mut operands: Vec<T>, at_least: usize) -> Vec<T> {
    let mut seen = FxHashSet::default();
    let is_first: Vec<_> = operands.iter().map(|operand| seen.insert(operand)).collect();
    if seen.len() >= at_least {
        let mut is_first = is_first.into_iter();
        operands.retain(|_| is_first.next() == Some(true));
    }
    operands
}

/// Numbers a rule's variables in the order that they appear.
#[derive(Default)]
struct Variables(FxHashMap<String, u32>);

impl Variables {
    fn number(&mut self, iri: &str) -> u32 {
        let next = self.0.len() as u32;
        *self.0.entry(iri.to_owned()).or_insert(next)
    }

    fn into_names(self) -> Vec<String> {
        let mut names: Vec<_> = self.0.into_iter().collect();
        names.sort_unstable_by_key(|&(_, number)| number);
        names.into_iter().map(|(name, _)| name).collect()
    }
}

impl Interning<'_> {
    /// None for a component that is not a logical axiom.
    pub fn axiom<A: ForIRI>(&mut self, component: &Component<A>) -> Result<Option<Axiom>> {
        use Component as C;
        let mut characteristic = |kind, role| Axiom::Characteristic(kind, self.role(role));
        Ok(Some(match component {
            C::FunctionalObjectProperty(it) => characteristic(Characteristic::Functional, &it.0),
            C::InverseFunctionalObjectProperty(it) => characteristic(Characteristic::InverseFunctional, &it.0),
            C::ReflexiveObjectProperty(it) => characteristic(Characteristic::Reflexive, &it.0),
            C::IrreflexiveObjectProperty(it) => characteristic(Characteristic::Irreflexive, &it.0),
            C::SymmetricObjectProperty(it) => characteristic(Characteristic::Symmetric, &it.0),
            C::AsymmetricObjectProperty(it) => characteristic(Characteristic::Asymmetric, &it.0),
            C::TransitiveObjectProperty(it) => characteristic(Characteristic::Transitive, &it.0),
            C::SubClassOf(it) => Axiom::SubClassOf(self.class(&it.sub)?, self.class(&it.sup)?),
            C::EquivalentClasses(it) => Axiom::EquivalentClasses(self.classes(&it.0)?),
            C::DisjointClasses(it) => Axiom::DisjointClasses(distinct(self.classes(&it.0)?, 2)),
            C::DisjointUnion(it) => Axiom::DisjointUnion(self.names.class(&it.0), distinct(self.classes(&it.1)?, 1)),
            C::SubObjectPropertyOf(it) => match &it.sub {
                SubObjectPropertyExpression::ObjectPropertyExpression(sub) => {
                    Axiom::SubPropertyOf(self.role(sub), self.role(&it.sup))
                }
                SubObjectPropertyExpression::ObjectPropertyChain(chain) => match &chain[..] {
                    [] => return Err(Fault::new("a property chain is empty")),
                    [only] => Axiom::SubPropertyOf(self.role(only), self.role(&it.sup)),
                    _ => Axiom::SubPropertyChain(self.roles(chain), self.role(&it.sup)),
                },
            },
            C::EquivalentObjectProperties(it) => Axiom::EquivalentProperties(self.roles(&it.0)),
            C::DisjointObjectProperties(it) => Axiom::DisjointProperties(distinct(self.roles(&it.0), 2)),
            C::InverseObjectProperties(it) => {
                let [first, second] = [&it.0, &it.1].map(|name| Role::object(self.names.object_property(name)));
                Axiom::InverseProperties(first, second)
            }
            C::ObjectPropertyDomain(it) => Axiom::Domain(self.role(&it.ope), self.class(&it.ce)?),
            C::ObjectPropertyRange(it) => Axiom::Range(self.role(&it.ope), self.class(&it.ce)?),
            C::SubDataPropertyOf(it) => Axiom::SubDataPropertyOf(self.data(&it.sub), self.data(&it.sup)),
            C::EquivalentDataProperties(it) => Axiom::EquivalentDataProperties(self.data_properties(&it.0)),
            C::DisjointDataProperties(it) => Axiom::DisjointDataProperties(distinct(self.data_properties(&it.0), 2)),
            C::DataPropertyDomain(it) => Axiom::DataDomain(self.data(&it.dp), self.class(&it.ce)?),
            C::DataPropertyRange(it) => Axiom::DataRange(self.data(&it.dp), self.range(&it.dr)?),
            C::FunctionalDataProperty(it) => Axiom::FunctionalData(self.data(&it.0)),
            C::DatatypeDefinition(it) => {
                Axiom::DatatypeDefinition(self.names.datatype(&it.kind), self.range(&it.range)?)
            }
            C::HasKey(it) => self.key(it)?,
            C::SameIndividual(it) => Axiom::SameIndividual(self.individuals(&it.0)),
            C::DifferentIndividuals(it) => Axiom::DifferentIndividuals(distinct(self.individuals(&it.0), 2)),
            C::ClassAssertion(it) => Axiom::ClassAssertion(self.class(&it.ce)?, self.individual(&it.i)),
            C::ObjectPropertyAssertion(it) => {
                Axiom::PropertyAssertion(self.role(&it.ope), self.individual(&it.from), self.individual(&it.to))
            }
            C::NegativeObjectPropertyAssertion(it) => {
                Axiom::NegativePropertyAssertion(self.role(&it.ope), self.individual(&it.from), self.individual(&it.to))
            }
            C::DataPropertyAssertion(it) => {
                Axiom::DataAssertion(self.data(&it.dp), self.individual(&it.from), self.literal(&it.to))
            }
            C::NegativeDataPropertyAssertion(it) => {
                Axiom::NegativeDataAssertion(self.data(&it.dp), self.individual(&it.from), self.literal(&it.to))
            }
            C::Rule(it) => Axiom::Rule(Box::new(self.rule(it)?)),
            C::OntologyID(_)
            | C::DocIRI(_)
            | C::Import(_)
            | C::OntologyAnnotation(_)
            | C::DeclareClass(_)
            | C::DeclareObjectProperty(_)
            | C::DeclareAnnotationProperty(_)
            | C::DeclareDataProperty(_)
            | C::DeclareNamedIndividual(_)
            | C::DeclareDatatype(_)
            | C::AnnotationAssertion(_)
            | C::SubAnnotationPropertyOf(_)
            | C::AnnotationPropertyDomain(_)
            | C::AnnotationPropertyRange(_) => return Ok(None),
        }))
    }

    fn roles<A: ForIRI>(&mut self, roles: &[ObjectPropertyExpression<A>]) -> Vec<Role> {
        roles.iter().map(|role| self.role(role)).collect()
    }

    fn data_properties<A: ForIRI>(&mut self, properties: &[horned::DataProperty<A>]) -> Vec<DataProperty> {
        properties.iter().map(|property| self.data(property)).collect()
    }

    fn individuals<A: ForIRI>(&mut self, individuals: &[horned::Individual<A>]) -> Vec<Individual> {
        individuals.iter().map(|individual| self.individual(individual)).collect()
    }

    fn key<A: ForIRI>(&mut self, key: &horned::HasKey<A>) -> Result<Axiom> {
        let (class, mut roles, mut properties) = (self.class(&key.ce)?, Vec::new(), Vec::new());
        for property in &key.vpe {
            match property {
                PropertyExpression::ObjectPropertyExpression(role) => roles.push(self.role(role)),
                PropertyExpression::DataProperty(property) => properties.push(self.data(property)),
                PropertyExpression::AnnotationProperty(property) => {
                    return Err(Fault::new(format!("the annotation property <{}> can't be part of a key", property.0)));
                }
            }
        }
        Ok(Axiom::HasKey(class, roles.into(), properties.into()))
    }

    fn rule<A: ForIRI>(&mut self, rule: &horned::Rule<A>) -> Result<Rule> {
        let mut variables = Variables::default();
        let mut atoms =
            |atoms: &[horned::Atom<A>]| atoms.iter().map(|atom| self.atom(atom, &mut variables)).collect::<Result<_>>();
        Ok(Rule { body: atoms(&rule.body)?, head: atoms(&rule.head)?, variables: variables.into_names() })
    }

    fn atom<A: ForIRI>(&mut self, atom: &horned::Atom<A>, known: &mut Variables) -> Result<Atom> {
        use horned::Atom as H;
        Ok(match atom {
            H::ClassAtom { pred, arg } => Atom::Class(self.class(pred)?, self.term(arg, known)),
            H::DataRangeAtom { pred, arg } => Atom::Range(self.range(pred)?, self.data_term(arg, known)),
            H::ObjectPropertyAtom { pred, args } => {
                Atom::Property(self.role(pred), self.term(&args.0, known), self.term(&args.1, known))
            }
            H::DataPropertyAtom { pred, args: (DArgument::Variable(subject), value) } => Atom::Data(
                self.data(pred),
                IndividualTerm::Variable(known.number(subject)),
                self.data_term(value, known),
            ),
            H::DataPropertyAtom { pred, .. } => {
                return Err(Fault::new(format!("a rule has a literal as the subject of <{}>", pred.0)));
            }
            H::SameIndividualAtom(left, right) => Atom::Same(self.term(left, known), self.term(right, known)),
            H::DifferentIndividualsAtom(left, right) => {
                Atom::Different(self.term(left, known), self.term(right, known))
            }
            H::BuiltInAtom { pred, args } => {
                Atom::BuiltIn(pred.into(), args.iter().map(|term| self.data_term(term, known)).collect())
            }
        })
    }

    fn term<A: ForIRI>(&mut self, term: &IArgument<A>, known: &mut Variables) -> IndividualTerm {
        match term {
            IArgument::Individual(individual) => IndividualTerm::Individual(self.individual(individual)),
            IArgument::Variable(variable) => IndividualTerm::Variable(known.number(variable)),
        }
    }

    fn data_term<A: ForIRI>(&mut self, term: &DArgument<A>, known: &mut Variables) -> DataTerm {
        match term {
            DArgument::Literal(literal) => DataTerm::Literal(self.literal(literal)),
            DArgument::Variable(variable) => DataTerm::Variable(known.number(variable)),
        }
    }
}
