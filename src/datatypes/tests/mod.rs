//! Cases from the OWL 2 and XML Schema specifications, and comparisons with brute force.

mod laws;
mod spaces;

use super::*;
use crate::dl::{Facet, LiteralText, OWL, RDF, RDFS, XSD};

pub const INFINITE: u64 = u64::MAX;

fn datatype(names: &mut Names, name: &str) -> Datatype {
    let namespace = match name {
        "real" | "rational" => OWL,
        "PlainLiteral" | "langString" | "XMLLiteral" => RDF,
        "Literal" => RDFS,
        _ if name.starts_with("My") => "urn:test#",
        _ => XSD,
    };
    names.datatype(&format!("{namespace}{name}"))
}

/// `lexical^datatype`, `text@tag`, an integer, or a string.
fn literal(names: &mut Names, text: &str) -> Literal {
    let (lexical, name, language) = match (text.rsplit_once('^'), text.rsplit_once('@')) {
        (Some((lexical, name)), _) if name.chars().all(char::is_alphanumeric) => (lexical, name, None),
        (_, Some((lexical, tag))) => (lexical, "PlainLiteral", Some(tag.into())),
        _ => (text, if text.parse::<i128>().is_ok() { "integer" } else { "string" }, None),
    };
    let datatype = datatype(names, name);
    names.literal(LiteralText { lexical: lexical.into(), datatype, language })
}

/// A datatype, and then facets with their literals, as in `integer; >= 1; < 5`.
fn range(names: &mut Names, text: &str) -> DataRange {
    let mut parts = text.split("; ");
    let base = datatype(names, parts.next().unwrap());
    let facets = parts.map(|part| {
        let (facet, value) = part.split_once(' ').unwrap();
        let facet = match facet {
            ">=" => Facet::MinInclusive,
            ">" => Facet::MinExclusive,
            "<=" => Facet::MaxInclusive,
            "<" => Facet::MaxExclusive,
            "length" => Facet::Length,
            "minLength" => Facet::MinLength,
            "maxLength" => Facet::MaxLength,
            "pattern" => Facet::Pattern,
            "langRange" => Facet::LangRange,
            "totalDigits" => Facet::TotalDigits,
            _ => Facet::FractionDigits,
        };
        (facet, literal(names, value))
    });
    DataRange::Restriction(base, facets.collect())
}

fn try_value(text: &str) -> Result<Value, DatatypeError> {
    let mut names = Names::default();
    let literal = literal(&mut names, text);
    value_of(&names, literal)
}

fn value(text: &str) -> Value {
    try_value(text).unwrap_or_else(|error| panic!("{text}: {error:?}"))
}

fn try_set(text: &str) -> Result<ValueSet, DatatypeError> {
    let mut names = Names::default();
    let range = range(&mut names, text);
    Datatypes::default().values(&names, &range)
}

/// The intersection of ranges joined by ` & `, each of which may be negated by `!`.
fn set(text: &str) -> ValueSet {
    text.split(" & ").fold(ValueSet::all(), |all, part| {
        let set = try_set(part.trim_start_matches('!')).unwrap_or_else(|error| panic!("{part}: {error:?}"));
        all.intersection(&if part.starts_with('!') { set.complement() } else { set })
    })
}

#[test]
fn definitions_are_expanded_and_can_be_restricted() {
    let mut names = Names::default();
    let definitions = [("MyAge", "integer; >= 0; <= 150"), ("MyAdult", "MyAge; >= 18"), ("MyOpaque", "MyUnknown")];
    let definitions = definitions.map(|(name, text)| (datatype(&mut names, name), range(&mut names, text)));
    let datatypes = Datatypes::new(definitions.into());
    let [young, opaque] = ["MyAdult; < 21", "MyOpaque"].map(|text| range(&mut names, text));
    assert_eq!(datatypes.values(&names, &young).unwrap().size_up_to(INFINITE), 3);
    let unknown = datatype(&mut names, "MyUnknown");
    assert_eq!(datatypes.values(&names, &opaque), Err(DatatypeError::Unknown(unknown)));
}

#[test]
fn cyclic_and_conflicting_definitions_are_refused() {
    for (definitions, fault) in [
        ([("MyA", "MyB"), ("MyB", "MyA; >= 1")], "is defined in terms of itself"),
        ([("MyA", "int"), ("MyA", "long")], "two different meanings"),
        ([("MyA", "int"), ("int", "long")], "two different meanings"),
    ] {
        let mut names = Names::default();
        let definitions = definitions.map(|(name, text)| (datatype(&mut names, name), range(&mut names, text)));
        let range = range(&mut names, "MyA");
        let message = Datatypes::new(definitions.into()).values(&names, &range).unwrap_err().describe(&names);
        assert!(message.contains(fault), "{message}");
    }
}

#[test]
fn facets_that_do_not_apply_and_bad_patterns_are_refused() {
    let patterns = ["(a", "a)", "[a", "[]", "[b-a]", "a**", "a{2,1}", r"\b", r"\p{Xx}", r"\p{IsElvish}", "(?i)a"];
    let large = ["(a|b)*a(a|b){30}", "a{999999999999}", "((){9999}){99999}"];
    let others = ["integer; length 2", "string; >= a", "boolean; >= 0", "hexBinary; pattern A", "string; langRange en"];
    let more = ["string; length -1", "duration; >= P1D^duration", "decimal; fractionDigits 2", "date; > 5"];
    let patterns = patterns.iter().chain(&large).map(|pattern| format!("string; pattern {pattern}"));
    for text in patterns.chain(others.into_iter().chain(more).map(String::from)) {
        assert!(matches!(try_set(&text), Err(DatatypeError::Unsupported(_))), "{text}");
    }
    let message = try_set("integer; minLength 2").unwrap_err().describe(&Names::default());
    assert_eq!(message, "the facet minLength \"2\" does not apply to xsd:integer");
}
