//! Class expressions and axioms in functional syntax, with full IRIs.

use crate::dl::{
    Atom, Axiom, Characteristic, DataProperty, DataRange, DataTerm, Datatype, Entity, Expr, Facet, Individual,
    IndividualTerm, Literal, Names, Role, Rule,
};
use crate::syntax::keywords::{bound_names, facet_names, facet_namespace};

/// None for an expression that holds `succ`, which has no OWL form.
pub fn functional_class(class: &Expr, names: &Names) -> Option<String> {
    print(class, names)
}

/// None for an axiom that holds `succ`, which has no OWL form.
pub fn functional_axiom(axiom: &Axiom, names: &Names) -> Option<String> {
    print(axiom, names)
}

pub fn functional_literal(literal: Literal, names: &Names) -> Option<String> {
    print(&literal, names)
}

fn print(item: &dyn Functional, names: &Names) -> Option<String> {
    let mut writer = Writer { names, variables: &[], text: String::new() };
    item.write(&mut writer).map(|()| writer.text)
}

struct Writer<'w> {
    names: &'w Names,
    variables: &'w [String],
    text: String,
}

impl Writer<'_> {
    /// Appends the pieces as one word.
    fn word(&mut self, pieces: &[&str]) -> Option<()> {
        if !self.text.is_empty() && !self.text.ends_with('(') {
            self.text.push(' ');
        }
        self.text.extend(pieces.iter().copied());
        Some(())
    }

    fn call(&mut self, name: &str, arguments: &[&dyn Functional]) -> Option<()> {
        self.word(&[name, "("])?;
        arguments.iter().try_for_each(|argument| argument.write(self))?;
        self.text.push(')');
        Some(())
    }

    /// OWL wants two operands or more.
    fn junction<T: Functional>(&mut self, name: &str, parts: &Vec<T>, empty: T) -> Option<()> {
        match &parts[..] {
            [] => empty.write(self),
            [only] => only.write(self),
            _ => self.call(name, &[parts]),
        }
    }

    fn entity(&mut self, entity: impl Into<Entity>) -> Option<()> {
        self.word(&["<", self.names.iri(entity), ">"])
    }

    fn variable(&mut self, number: u32) -> Option<()> {
        self.word(&["Variable(<", &self.variables[number as usize], ">)"])
    }
}

trait Functional {
    fn write(&self, out: &mut Writer) -> Option<()>;
}

/// Implements [`Functional`] for each type with the expression given.
macro_rules! functional {
    ($($type:ty: |$item:ident, $out:ident| $body:expr;)*) => {$(
        impl Functional for $type {
            fn write(&self, $out: &mut Writer) -> Option<()> {
                let $item = self;
                $body
            }
        }
    )*};
}

/// A keyword with a list of arguments, as an argument itself.
struct Call<'c, T>(&'c str, &'c [T]);

impl<T: Functional> Functional for Call<'_, T> {
    fn write(&self, out: &mut Writer) -> Option<()> {
        out.call(self.0, &self.1.iter().map(|item| item as &dyn Functional).collect::<Vec<_>>())
    }
}

impl<T: Functional> Functional for Vec<T> {
    fn write(&self, out: &mut Writer) -> Option<()> {
        self.iter().try_for_each(|item| item.write(out))
    }
}

functional! {
    u64: |number, out| out.word(&[&number.to_string()]);
    String: |iri, out| out.word(&["<", iri, ">"]);
    DataProperty: |property, out| out.entity(*property);
    Datatype: |datatype, out| out.entity(*datatype);
    Individual: |individual, out| match out.names.is_anonymous(*individual) {
        true => out.word(&[out.names.iri(*individual)]),
        false => out.entity(*individual),
    };
    Role: |role, out| match role.is_inverse() {
        true => out.call("ObjectInverseOf", &[&role.named()]),
        false => out.entity(role.entity()),
    };
    IndividualTerm: |term, out| match term {
        IndividualTerm::Variable(number) => out.variable(*number),
        IndividualTerm::Individual(individual) => individual.write(out),
    };
    DataTerm: |term, out| match term {
        DataTerm::Variable(number) => out.variable(*number),
        DataTerm::Literal(literal) => literal.write(out),
    };
    (Facet, Literal): |pair, out| {
        out.word(&["<", facet_namespace(pair.0), facet_names(pair.0).0, ">"])?;
        pair.1.write(out)
    };
}

impl Functional for Literal {
    fn write(&self, out: &mut Writer) -> Option<()> {
        let text = out.names.literal_text(*self);
        let lexical = text.lexical.replace('\\', "\\\\").replace('"', "\\\"");
        match &text.language {
            Some(language) => out.word(&["\"", &lexical, "\"@", language]),
            None => out.word(&["\"", &lexical, "\"^^<", out.names.iri(text.datatype), ">"]),
        }
    }
}

impl Functional for Expr {
    fn write(&self, out: &mut Writer) -> Option<()> {
        match self {
            Self::Class(class) => out.entity(*class),
            Self::Not(inner) => out.call("ObjectComplementOf", &[&**inner]),
            Self::And(parts) => out.junction("ObjectIntersectionOf", parts, Self::THING),
            Self::Or(parts) => out.junction("ObjectUnionOf", parts, Self::NOTHING),
            Self::OneOf(members) if members.is_empty() => Self::NOTHING.write(out),
            Self::OneOf(members) => out.call("ObjectOneOf", &[members]),
            Self::Some(role, filler) => out.call("ObjectSomeValuesFrom", &[role, &**filler]),
            Self::All(role, filler) => out.call("ObjectAllValuesFrom", &[role, &**filler]),
            Self::Value(role, value) => out.call("ObjectHasValue", &[role, value]),
            Self::HasSelf(role) => out.call("ObjectHasSelf", &[role]),
            Self::Count(bound, number, role, filler) => {
                let arguments: [&dyn Functional; 3] = [number, role, &**filler];
                let used = if **filler == Self::THING { 2 } else { 3 };
                out.call(&["Object", bound_names(*bound)[2]].concat(), &arguments[..used])
            }
            Self::DataSome(property, range) => out.call("DataSomeValuesFrom", &[property, &**range]),
            Self::DataAll(property, range) => out.call("DataAllValuesFrom", &[property, &**range]),
            Self::DataValue(property, value) => out.call("DataHasValue", &[property, value]),
            Self::DataCount(bound, number, property, range) => {
                let arguments: [&dyn Functional; 3] = [number, property, &**range];
                let used = if **range == DataRange::Datatype(Datatype::LITERAL) { 2 } else { 3 };
                out.call(&["Data", bound_names(*bound)[2]].concat(), &arguments[..used])
            }
            Self::Succ(_) => None,
        }
    }
}

impl Functional for DataRange {
    fn write(&self, out: &mut Writer) -> Option<()> {
        let everything = Self::Datatype(Datatype::LITERAL);
        let nothing = || Self::Not(Box::new(Self::Datatype(Datatype::LITERAL)));
        match self {
            Self::Restriction(datatype, facets) if !facets.is_empty() => {
                out.call("DatatypeRestriction", &[datatype, facets])
            }
            Self::Datatype(datatype) | Self::Restriction(datatype, _) => datatype.write(out),
            Self::OneOf(values) if values.is_empty() => nothing().write(out),
            Self::OneOf(values) => out.call("DataOneOf", &[values]),
            Self::Not(inner) => out.call("DataComplementOf", &[&**inner]),
            Self::And(parts) => out.junction("DataIntersectionOf", parts, everything),
            Self::Or(parts) => out.junction("DataUnionOf", parts, nothing()),
        }
    }
}

impl Functional for Atom {
    fn write(&self, out: &mut Writer) -> Option<()> {
        match self {
            Self::Class(class, member) => out.call("ClassAtom", &[class, member]),
            Self::Property(role, subject, object) => out.call("ObjectPropertyAtom", &[role, subject, object]),
            Self::Data(property, subject, value) => out.call("DataPropertyAtom", &[property, subject, value]),
            Self::Range(range, value) => out.call("DataRangeAtom", &[range, value]),
            Self::Same(first, second) => out.call("SameIndividualAtom", &[first, second]),
            Self::Different(first, second) => out.call("DifferentIndividualsAtom", &[first, second]),
            Self::BuiltIn(iri, arguments) => out.call("BuiltInAtom", &[iri, arguments]),
        }
    }
}

impl Functional for Rule {
    fn write(&self, out: &mut Writer) -> Option<()> {
        let mut inner = Writer { names: out.names, variables: &self.variables, text: String::new() };
        inner.call("DLSafeRule", &[&Call("Body", &self.body), &Call("Head", &self.head)])?;
        out.word(&[&inner.text])
    }
}

impl Functional for Axiom {
    fn write(&self, out: &mut Writer) -> Option<()> {
        let mut call = |arguments: &[&dyn Functional]| out.call(axiom_keyword(self), arguments);
        match self {
            Self::SubClassOf(sub, sup) => call(&[sub, sup]),
            Self::EquivalentClasses(members) | Self::DisjointClasses(members) => call(&[members]),
            Self::DisjointUnion(whole, parts) => call(&[&Expr::Class(*whole), parts]),
            Self::SubPropertyOf(first, second) | Self::InverseProperties(first, second) => call(&[first, second]),
            Self::SubPropertyChain(chain, sup) if chain.len() == 1 => call(&[chain, sup]),
            Self::SubPropertyChain(chain, sup) => call(&[&Call("ObjectPropertyChain", chain), sup]),
            Self::EquivalentProperties(roles) | Self::DisjointProperties(roles) => call(&[roles]),
            Self::Domain(role, class) | Self::Range(role, class) => call(&[role, class]),
            Self::Characteristic(_, role) => call(&[role]),
            Self::SubDataPropertyOf(sub, sup) => call(&[sub, sup]),
            Self::EquivalentDataProperties(members) | Self::DisjointDataProperties(members) => call(&[members]),
            Self::DataDomain(property, class) => call(&[property, class]),
            Self::DataRange(property, range) => call(&[property, range]),
            Self::FunctionalData(property) => call(&[property]),
            Self::DatatypeDefinition(datatype, range) => call(&[datatype, range]),
            Self::HasKey(class, roles, properties) => call(&[class, &Call("", roles), &Call("", properties)]),
            Self::ClassAssertion(class, member) => call(&[class, member]),
            Self::PropertyAssertion(role, subject, object) | Self::NegativePropertyAssertion(role, subject, object) => {
                call(&[role, subject, object])
            }
            Self::DataAssertion(property, subject, value) | Self::NegativeDataAssertion(property, subject, value) => {
                call(&[property, subject, value])
            }
            Self::SameIndividual(members) | Self::DifferentIndividuals(members) => call(&[members]),
            Self::Rule(rule) => rule.write(out),
        }
    }
}

/// The word that the axiom starts with in functional syntax.
pub fn axiom_keyword(axiom: &Axiom) -> &'static str {
    match axiom {
        Axiom::SubClassOf(..) => "SubClassOf",
        Axiom::EquivalentClasses(_) => "EquivalentClasses",
        Axiom::DisjointClasses(_) => "DisjointClasses",
        Axiom::DisjointUnion(..) => "DisjointUnion",
        Axiom::SubPropertyOf(..) | Axiom::SubPropertyChain(..) => "SubObjectPropertyOf",
        Axiom::EquivalentProperties(_) => "EquivalentObjectProperties",
        Axiom::DisjointProperties(_) => "DisjointObjectProperties",
        Axiom::InverseProperties(..) => "InverseObjectProperties",
        Axiom::Domain(..) => "ObjectPropertyDomain",
        Axiom::Range(..) => "ObjectPropertyRange",
        Axiom::Characteristic(Characteristic::Functional, _) => "FunctionalObjectProperty",
        Axiom::Characteristic(Characteristic::InverseFunctional, _) => "InverseFunctionalObjectProperty",
        Axiom::Characteristic(Characteristic::Reflexive, _) => "ReflexiveObjectProperty",
        Axiom::Characteristic(Characteristic::Irreflexive, _) => "IrreflexiveObjectProperty",
        Axiom::Characteristic(Characteristic::Symmetric, _) => "SymmetricObjectProperty",
        Axiom::Characteristic(Characteristic::Asymmetric, _) => "AsymmetricObjectProperty",
        Axiom::Characteristic(Characteristic::Transitive, _) => "TransitiveObjectProperty",
        Axiom::SubDataPropertyOf(..) => "SubDataPropertyOf",
        Axiom::EquivalentDataProperties(_) => "EquivalentDataProperties",
        Axiom::DisjointDataProperties(_) => "DisjointDataProperties",
        Axiom::DataDomain(..) => "DataPropertyDomain",
        Axiom::DataRange(..) => "DataPropertyRange",
        Axiom::FunctionalData(_) => "FunctionalDataProperty",
        Axiom::DatatypeDefinition(..) => "DatatypeDefinition",
        Axiom::HasKey(..) => "HasKey",
        Axiom::ClassAssertion(..) => "ClassAssertion",
        Axiom::PropertyAssertion(..) => "ObjectPropertyAssertion",
        Axiom::NegativePropertyAssertion(..) => "NegativeObjectPropertyAssertion",
        Axiom::DataAssertion(..) => "DataPropertyAssertion",
        Axiom::NegativeDataAssertion(..) => "NegativeDataPropertyAssertion",
        Axiom::SameIndividual(_) => "SameIndividual",
        Axiom::DifferentIndividuals(_) => "DifferentIndividuals",
        Axiom::Rule(_) => "DLSafeRule",
    }
}
