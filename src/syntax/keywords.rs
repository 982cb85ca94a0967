//! The fixed words of the three notations, which the parser and the printers share.

use crate::dl::{Bound, Characteristic, Comparison, Facet, OWL, RDF, RDFS, XSD};

/// Each facet with its name in XML Schema and its spelling in Manchester syntax.
pub const FACETS: [(Facet, &str, &str); 11] = [
    (Facet::MinInclusive, "minInclusive", ">="),
    (Facet::MinExclusive, "minExclusive", ">"),
    (Facet::MaxInclusive, "maxInclusive", "<="),
    (Facet::MaxExclusive, "maxExclusive", "<"),
    (Facet::Length, "length", "length"),
    (Facet::MinLength, "minLength", "minLength"),
    (Facet::MaxLength, "maxLength", "maxLength"),
    (Facet::Pattern, "pattern", "pattern"),
    (Facet::LangRange, "langRange", "langRange"),
    (Facet::TotalDigits, "totalDigits", "totalDigits"),
    (Facet::FractionDigits, "fractionDigits", "fractionDigits"),
];

pub const CHARACTERISTICS: [(Characteristic, &str); 7] = [
    (Characteristic::Functional, "Functional"),
    (Characteristic::InverseFunctional, "InverseFunctional"),
    (Characteristic::Reflexive, "Reflexive"),
    (Characteristic::Irreflexive, "Irreflexive"),
    (Characteristic::Symmetric, "Symmetric"),
    (Characteristic::Asymmetric, "Asymmetric"),
    (Characteristic::Transitive, "Transitive"),
];

/// The words that follow a property in a class expression.
pub const RESTRICTIONS: [&str; 7] = ["some", "only", "value", "min", "max", "exactly", "Self"];

/// The words that follow a class expression in an axiom.
pub const CLASS_VERBS: [&str; 5] = ["SubClassOf", "EquivalentTo", "DisjointWith", "DisjointUnionOf", "HasKey"];

/// The words that follow a property in an axiom, besides `EquivalentTo` and `DisjointWith`.
pub const PROPERTY_VERBS: [&str; 6] =
    ["SubPropertyOf", "SubPropertyChain", "InverseOf", "Domain", "Range", "Characteristics"];

/// The words that follow an individual in an axiom.
pub const INDIVIDUAL_VERBS: [&str; 5] = ["Type", "Types", "SameAs", "DifferentFrom", "Facts"];

const CONNECTIVES: [&str; 8] = ["and", "or", "not", "that", "inverse", "succ", "subset", "o"];

/// The commoner keywords of functional syntax, to suggest for a misspelt one.
pub const CONSTRUCTORS: &str = "ObjectIntersectionOf ObjectUnionOf ObjectComplementOf ObjectOneOf ObjectHasSelf \
    ObjectHasValue ObjectSomeValuesFrom ObjectAllValuesFrom ObjectMinCardinality ObjectMaxCardinality \
    ObjectExactCardinality DataHasValue DataSomeValuesFrom DataAllValuesFrom DataMinCardinality DataMaxCardinality \
    DataExactCardinality DatatypeRestriction DataOneOf SubClassOf EquivalentClasses DisjointClasses ClassAssertion \
    ObjectPropertyAssertion DataPropertyAssertion SubObjectPropertyOf SameIndividual DifferentIndividuals";

/// The namespace of a rule's variable that is written `?name`.
pub const VARIABLES: &str = "urn:swrl:var#";

const XSD_DATATYPES: &str = "decimal integer nonNegativeInteger nonPositiveInteger positiveInteger negativeInteger \
    long int short byte unsignedLong unsignedInt unsignedShort unsignedByte double float string normalizedString token \
    language Name NCName NMTOKEN boolean hexBinary base64Binary anyURI dateTime dateTimeStamp date time gYear gMonth \
    gDay gYearMonth gMonthDay duration dayTimeDuration yearMonthDuration";

/// The datatypes that can be named whether or not the ontology mentions them, as namespace and local name.
pub fn standard_datatypes() -> impl Iterator<Item = (&'static str, &'static str)> {
    let others = [(OWL, "real"), (OWL, "rational"), (RDFS, "Literal"), (RDF, "PlainLiteral"), (RDF, "XMLLiteral")];
    XSD_DATATYPES.split(' ').map(|name| (XSD, name)).chain(others).chain([(RDF, "langString")])
}

/// Whether a name spelt like this has to be quoted.
pub fn is_reserved(word: &str) -> bool {
    let lists: [&[&str]; 6] =
        [&RESTRICTIONS, &CLASS_VERBS, &PROPERTY_VERBS, &INDIVIDUAL_VERBS, &CONNECTIVES, &["true", "false"]];
    lists.iter().any(|list| list.iter().any(|keyword| is_spelling(word, keyword)))
}

/// A keyword may be written as it is, in lower case or in capitals. `Value` and `Not` are left free to be names.
pub fn is_spelling(word: &str, keyword: &str) -> bool {
    word.eq_ignore_ascii_case(keyword)
        && (word == keyword
            || keyword.starts_with(char::is_uppercase)
            || (word.len() > 1 && !word.contains(char::is_lowercase)))
}

pub fn facet_names(facet: Facet) -> (&'static str, &'static str) {
    FACETS.iter().find(|entry| entry.0 == facet).map_or(("", ""), |entry| (entry.1, entry.2))
}

pub fn facet_namespace(facet: Facet) -> &'static str {
    if facet == Facet::LangRange { RDF } else { XSD }
}

pub fn characteristic_name(characteristic: Characteristic) -> &'static str {
    CHARACTERISTICS.iter().find(|entry| entry.0 == characteristic).map_or("", |entry| entry.1)
}

/// The bound in Manchester syntax, DL notation and functional syntax.
pub fn bound_names(bound: Bound) -> [&'static str; 3] {
    match bound {
        Bound::Min => ["min", "≥", "MinCardinality"],
        Bound::Max => ["max", "≤", "MaxCardinality"],
        Bound::Exactly => ["exactly", "=", "ExactCardinality"],
    }
}

/// The comparison in ASCII and in DL notation.
pub fn comparison_names(comparison: Comparison) -> [&'static str; 2] {
    match comparison {
        Comparison::Equal => ["=", "="],
        Comparison::NotEqual => ["!=", "≠"],
        Comparison::Less => ["<", "<"],
        Comparison::LessOrEqual => ["<=", "≤"],
        Comparison::Greater => [">", ">"],
        Comparison::GreaterOrEqual => [">=", "≥"],
    }
}

/// Whether a bound written without a datatype takes this one, as the 5 in `xsd:float[>= 5]` does. Its own type would
/// put it outside the datatype that it bounds.
pub fn types_its_bounds(datatype: &str) -> bool {
    let name = datatype.strip_prefix(XSD).unwrap_or("");
    matches!(name, "float" | "double" | "time") || name.starts_with("date") || name.starts_with('g')
}
