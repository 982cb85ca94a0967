//! Which axioms and questions can be reasoned with soundly and completely.

use std::collections::BTreeSet;

use super::roles::{Roles, inclusions};
use crate::datatypes::{DatatypeError, Datatypes, value_of};
use crate::dl::{
    Atom, Axiom, Characteristic, DataProperty, DataRange, DataTerm, Datatype, Expr, Literal, Names, Role, Set,
};

/// Why something is refused, and the positions of other axioms that take part.
pub struct Objection {
    pub reason: String,
    pub causes: Vec<usize>,
}

type Verdict = Result<(), Objection>;

fn object(reason: String) -> Verdict {
    Err(Objection { reason, causes: Vec::new() })
}

pub struct Admission<'a> {
    names: &'a Names,
    roles: &'a Roles,
    datatypes: &'a Datatypes,
    /// The datatypes met so far that have no known meaning.
    pub unknown_datatypes: BTreeSet<Datatype>,
}

impl<'a> Admission<'a> {
    pub fn new(names: &'a Names, roles: &'a Roles, datatypes: &'a Datatypes) -> Self {
        Self { names, roles, datatypes, unknown_datatypes: BTreeSet::new() }
    }

    /// Checks an axiom of the ontology.
    pub fn axiom(&mut self, axiom: &Axiom) -> Verdict {
        let top_data = || object("owl:topDataProperty may only be a super-property".to_owned());
        match axiom {
            Axiom::DisjointProperties(roles) => {
                roles.iter().try_for_each(|&role| self.simple(role, "a disjointness of properties"))
            }
            &Axiom::Characteristic(characteristic, role) => match characteristic {
                Characteristic::Functional | Characteristic::InverseFunctional => {
                    self.simple(role, "a functionality axiom")
                }
                Characteristic::Irreflexive => self.simple(role, "an irreflexivity axiom"),
                Characteristic::Asymmetric => self.simple(role, "an asymmetry axiom"),
                _ => Ok(()),
            },
            Axiom::SubDataPropertyOf(..) | Axiom::EquivalentDataProperties(_)
                if inclusions(axiom).iter().any(|&(sub, sup)| sub == Role::TOP_DATA && sup != sub) =>
            {
                top_data()
            }
            Axiom::DisjointDataProperties(properties) if properties.contains(&DataProperty::TOP) => top_data(),
            Axiom::HasKey(_, _, properties) if properties.contains(&DataProperty::TOP) => top_data(),
            Axiom::Rule(rule) if rule.body.iter().any(|atom| matches!(atom, Atom::Data(DataProperty::TOP, ..))) => {
                top_data()
            }
            _ => self.question(axiom),
        }
    }

    /// Checks an axiom whose entailment is asked. It may say anything of non-simple properties.
    pub fn question(&mut self, axiom: &Axiom) -> Verdict {
        match axiom {
            Axiom::SubClassOf(sub, sup) => self.class(sub).and_then(|()| self.class(sup)),
            Axiom::EquivalentClasses(classes) | Axiom::DisjointClasses(classes) | Axiom::DisjointUnion(_, classes) => {
                classes.iter().try_for_each(|class| self.class(class))
            }
            Axiom::Domain(_, class)
            | Axiom::Range(_, class)
            | Axiom::DataDomain(_, class)
            | Axiom::HasKey(class, ..)
            | Axiom::ClassAssertion(class, _) => self.class(class),
            Axiom::DataRange(_, range) => self.range(range),
            Axiom::DatatypeDefinition(datatype, range) => {
                self.range(range).and_then(|()| self.range(&DataRange::Datatype(*datatype)))
            }
            Axiom::DataAssertion(_, _, value) | Axiom::NegativeDataAssertion(_, _, value) => self.literal(*value),
            Axiom::Rule(rule) => {
                rule.body.iter().chain(&rule.head).try_for_each(|atom| self.atom(atom))?;
                let value = |atom: &Atom| match *atom {
                    Atom::Data(_, _, DataTerm::Variable(number)) | Atom::Range(_, DataTerm::Variable(number)) => {
                        Some(number)
                    }
                    _ => None,
                };
                let binders = || rule.body.iter().filter(|atom| matches!(atom, Atom::Data(..))).filter_map(value);
                match rule
                    .body
                    .iter()
                    .chain(&rule.head)
                    .filter_map(value)
                    .find(|used| binders().all(|bound| bound != *used))
                {
                    Some(free) => object(format!(
                        "no data property in the body of the SWRL rule gives <{}> a value",
                        rule.variables[free as usize]
                    )),
                    None => Ok(()),
                }
            }
            _ => Ok(()),
        }
    }

    fn atom(&mut self, atom: &Atom) -> Verdict {
        let mut term =
            |term: &DataTerm| if let DataTerm::Literal(value) = term { self.literal(*value) } else { Ok(()) };
        match atom {
            Atom::Class(class, _) => self.class(class),
            Atom::Data(_, _, value) => term(value),
            Atom::Range(range, value) => term(value).and_then(|()| self.range(range)),
            Atom::BuiltIn(iri, _) => {
                object(format!("a SWRL rule uses the built-in <{iri}>, and built-ins are not supported"))
            }
            _ => Ok(()),
        }
    }

    pub fn class(&mut self, class: &Expr) -> Verdict {
        match class {
            Expr::Class(_) | Expr::OneOf(_) | Expr::Value(..) => Ok(()),
            Expr::Not(inner) | Expr::Some(_, inner) | Expr::All(_, inner) => self.class(inner),
            Expr::And(parts) | Expr::Or(parts) => parts.iter().try_for_each(|part| self.class(part)),
            Expr::HasSelf(role) => self.simple(*role, "a Self restriction"),
            Expr::Count(_, _, role, filler) => {
                self.simple(*role, "a cardinality restriction").and_then(|()| self.class(filler))
            }
            Expr::DataSome(_, range) | Expr::DataAll(_, range) | Expr::DataCount(_, _, _, range) => self.range(range),
            Expr::DataValue(_, value) => self.literal(*value),
            Expr::Succ(constraint) => constraint.sets().into_iter().try_for_each(|set| self.set(set)),
        }
    }

    fn set(&mut self, set: &Set) -> Verdict {
        match set {
            Set::Property(role) => self.simple(*role, "a successor constraint"),
            Set::Class(class) => self.class(class),
            Set::Not(inner) => self.set(inner),
            Set::And(parts) | Set::Or(parts) => parts.iter().try_for_each(|part| self.set(part)),
        }
    }

    fn simple(&self, role: Role, place: &str) -> Verdict {
        if self.roles.is_simple(role) {
            return Ok(());
        }
        let iri = self.names.iri(role.entity());
        let why = if role.named() == Role::TOP {
            "it relates everything"
        } else {
            "transitivity or a property chain implies it"
        };
        Err(Objection {
            reason: format!("{place} needs a simple property, and <{iri}> is not simple: {why}"),
            causes: self.roles.why_not_simple(role),
        })
    }

    fn range(&mut self, range: &DataRange) -> Verdict {
        match range {
            DataRange::Not(inner) => self.range(inner),
            DataRange::And(parts) | DataRange::Or(parts) => parts.iter().try_for_each(|part| self.range(part)),
            DataRange::OneOf(values) => values.iter().try_for_each(|&value| self.literal(value)),
            _ => self.note(self.datatypes.values(self.names, range).err()),
        }
    }

    fn literal(&mut self, literal: Literal) -> Verdict {
        self.note(value_of(self.names, literal).err())
    }

    fn note(&mut self, error: Option<DatatypeError>) -> Verdict {
        match error {
            Some(DatatypeError::Unknown(datatype)) => drop(self.unknown_datatypes.insert(datatype)),
            Some(error) => return object(error.describe(self.names)),
            None => {}
        }
        Ok(())
    }
}
