//! Where a reader puts what it reads: components of horned-owl's model, and remarks on the document.

use std::collections::BTreeSet;
use std::fmt::Write;

use horned_owl::model::{self as horned, ArcStr, Build, DArgument, IArgument};
use horned_owl::vocab::Facet;

use super::error::{Result, excerpt};
use crate::dl::{Bound, RDF, XSD};

pub(super) type Iri = horned::IRI<ArcStr>;
pub(super) type Component = horned::AnnotatedComponent<ArcStr>;
pub(super) type Statement = horned::Component<ArcStr>;
pub(super) type Annotation = horned::Annotation<ArcStr>;
pub(super) type Annotations = BTreeSet<Annotation>;
pub(super) type Class = horned::ClassExpression<ArcStr>;
pub(super) type Role = horned::ObjectPropertyExpression<ArcStr>;
pub(super) type Range = horned::DataRange<ArcStr>;
pub(super) type Individual = horned::Individual<ArcStr>;
pub(super) type Literal = horned::Literal<ArcStr>;
pub(super) type Atom = horned::Atom<ArcStr>;

pub(super) const THING: &str = "http://www.w3.org/2002/07/owl#Thing";
pub(super) const RDFS_LITERAL: &str = "http://www.w3.org/2000/01/rdf-schema#Literal";
pub(super) const LABEL: &str = "http://www.w3.org/2000/01/rdf-schema#label";
pub(super) const SUBCLASS_ANNOTATION: &str = "urn:surnia:subClassOf";
pub(super) const EQUIVALENT_ANNOTATION: &str = "urn:surnia:equivalentTo";

/// The annotation properties that the reasoner has a use for.
pub(super) const NEEDED_ANNOTATIONS: [&str; 3] = [LABEL, SUBCLASS_ANNOTATION, EQUIVALENT_ANNOTATION];

const BATCH: usize = 512;

/// A valid axiom that the model or the reasoner has no form for.
pub(super) struct Unsupported {
    pub line: u64,
    pub what: String,
    pub reason: String,
}

#[derive(Default)]
pub(super) struct Remarks {
    pub prefixes: Vec<(String, String)>,
    /// Each with its line, if it has one.
    pub warnings: Vec<(Option<u64>, String)>,
    pub unsupported: Vec<Unsupported>,
    /// The position among the warnings of the first about an axiom that could not be read.
    pub first_loss: Option<usize>,
}

pub(super) struct Sink<'a> {
    batch: Vec<Component>,
    /// Takes the components out of a full batch.
    deliver: &'a mut dyn FnMut(&mut Vec<Component>) -> Result<()>,
    scope: Option<usize>,
    pub keeps_annotations: bool,
    pub remarks: Remarks,
}

impl<'a> Sink<'a> {
    /// `scope` sets this document's anonymous individuals apart from all others. Without one they keep their labels.
    pub fn new(
        scope: Option<usize>,
        keeps_annotations: bool,
        deliver: &'a mut dyn FnMut(&mut Vec<Component>) -> Result<()>,
    ) -> Self {
        Self { batch: Vec::new(), deliver, scope, keeps_annotations, remarks: Remarks::default() }
    }

    pub fn push(&mut self, statement: impl Into<Statement>) -> Result<()> {
        self.push_annotated(statement, Annotations::new())
    }

    pub fn push_annotated(&mut self, statement: impl Into<Statement>, ann: Annotations) -> Result<()> {
        self.batch.push(Component { component: statement.into(), ann });
        if self.batch.len() < BATCH { Ok(()) } else { self.flush() }
    }

    pub fn flush(&mut self) -> Result<()> {
        (self.deliver)(&mut self.batch)
    }

    /// Whether an annotation assertion with this property is worth building.
    #[inline]
    pub fn wants(&self, property: &str) -> bool {
        self.keeps_annotations || NEEDED_ANNOTATIONS.contains(&property)
    }

    pub fn prefix(&mut self, prefix: &str, namespace: &str) {
        self.remarks.prefixes.push((prefix.to_owned(), namespace.to_owned()));
    }

    pub fn warn(&mut self, line: Option<u64>, warning: String) {
        self.remarks.warnings.push((line, warning));
    }

    /// The individual with this label in this document, under a name that every syntax can write.
    pub fn anonymous(&self, label: &str) -> horned::AnonymousIndividual<ArcStr> {
        let Some(scope) = self.scope else { return horned::AnonymousIndividual(label.into()) };
        let mut name = format!("_:d{scope}_");
        for byte in label.strip_prefix("_:").unwrap_or(label).bytes() {
            if byte.is_ascii_alphanumeric() || byte == b'_' {
                name.push(byte.into());
            } else {
                let _ = write!(name, "-{byte:02x}");
            }
        }
        horned::AnonymousIndividual(name.into())
    }
}

/// A `Build` is the only way to an IRI. One that is kept would search its tree of all names at each call, and the
/// translator interns them anyway.
#[inline]
pub(super) fn iri(text: &str) -> Iri {
    Build::new().iri(text)
}

pub(super) fn thing() -> Class {
    iri(THING).into()
}

pub(super) fn any_literal() -> Range {
    Range::Datatype(iri(RDFS_LITERAL).into())
}

pub(super) fn plain_literal(literal: String, language: &str) -> Literal {
    if language.is_empty() { Literal::Simple { literal } } else { Literal::Language { literal, lang: language.into() } }
}

pub(super) fn annotation(property: Iri, value: impl Into<horned::AnnotationValue<ArcStr>>) -> Annotation {
    Annotation { ap: property.into(), av: value.into(), ann: Annotations::new() }
}

/// The facet with this IRI, or why there is none.
pub(super) fn facet(iri: &str) -> std::result::Result<Facet, String> {
    Ok(match iri.strip_prefix(XSD) {
        Some("minInclusive") => Facet::MinInclusive,
        Some("minExclusive") => Facet::MinExclusive,
        Some("maxInclusive") => Facet::MaxInclusive,
        Some("maxExclusive") => Facet::MaxExclusive,
        Some("length") => Facet::Length,
        Some("minLength") => Facet::MinLength,
        Some("maxLength") => Facet::MaxLength,
        Some("pattern") => Facet::Pattern,
        Some("totalDigits") => Facet::TotalDigits,
        Some("fractionDigits") => Facet::FractionDigits,
        _ if iri.strip_prefix(RDF) == Some("langRange") => Facet::LangRange,
        _ => return Err(format!("<{}> is not a facet of OWL 2", excerpt(iri))),
    })
}

/// The number in a cardinality restriction, or why there is none.
pub(super) fn cardinality(digits: &str) -> std::result::Result<u32, String> {
    let digits = digits.trim();
    digits
        .parse()
        .map_err(|_| format!("the cardinality `{}` is not a whole number from 0 to {}", excerpt(digits), u32::MAX))
}

/// The model's `InverseObjectProperties` holds names only, and an inverse on one side makes it an equivalence.
pub(super) fn inverse_properties(first: Role, second: Role) -> Statement {
    use horned::ObjectPropertyExpression::{InverseObjectProperty as Inverse, ObjectProperty as Named};
    match (first, second) {
        (Named(first), Named(second)) | (Inverse(first), Inverse(second)) => {
            horned::InverseObjectProperties(first, second).into()
        }
        (Named(first), Inverse(second)) | (Inverse(first), Named(second)) => {
            horned::EquivalentObjectProperties(vec![Named(first), Named(second)]).into()
        }
    }
}

pub(super) fn inverse(role: Role) -> Role {
    match role {
        Role::ObjectProperty(property) => Role::InverseObjectProperty(property),
        Role::InverseObjectProperty(property) => Role::ObjectProperty(property),
    }
}

/// The model's data property atom can't have an individual as its subject, so a variable stands in for one, and
/// `bindings` gets the atom that ties the two together, which belongs in the rule's body.
pub(super) fn data_atom(
    property: Iri,
    subject: IArgument<ArcStr>,
    value: DArgument<ArcStr>,
    bindings: &mut Vec<Atom>,
) -> Atom {
    let variable = match subject {
        IArgument::Variable(variable) => variable,
        individual => {
            let variable = horned::Variable(iri(&format!("urn:surnia:variable#subject{}", bindings.len())));
            bindings.push(Atom::SameIndividualAtom(variable.clone().into(), individual));
            variable
        }
    };
    Atom::DataPropertyAtom { pred: property.into(), args: (DArgument::Variable(variable), value) }
}

pub(super) fn typed_literal(text: &str, xsd_name: &str) -> Literal {
    Literal::Datatype { literal: text.to_owned(), datatype_iri: iri(&[XSD, xsd_name].concat()) }
}

pub(super) fn object_cardinality(bound: Bound, n: u32, ope: Role, filler: Class) -> Class {
    let bce = Box::new(filler);
    match bound {
        Bound::Min => Class::ObjectMinCardinality { n, ope, bce },
        Bound::Max => Class::ObjectMaxCardinality { n, ope, bce },
        Bound::Exactly => Class::ObjectExactCardinality { n, ope, bce },
    }
}

pub(super) fn data_cardinality(bound: Bound, n: u32, dp: horned::DataProperty<ArcStr>, dr: Range) -> Class {
    match bound {
        Bound::Min => Class::DataMinCardinality { n, dp, dr },
        Bound::Max => Class::DataMaxCardinality { n, dp, dr },
        Bound::Exactly => Class::DataExactCardinality { n, dp, dr },
    }
}
