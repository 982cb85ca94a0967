//! A broken document gets one message with its place and cause, and never passes for a whole one.

use super::*;
use crate::owl::OutputSyntax;

#[test]
fn a_mistake_is_placed_and_explained() {
    for (document, parts) in [
        (functional("\n SubclassOf(:A :B)"), &["test:2:2:", "did you mean `SubClassOf`"][..]),
        (functional("\nSubClassOf(:A)"), &["test:2:14:", "expects a class expression"]),
        (functional("SubClassOf(:A :B\nSubClassOf(:B :C)"), &["test:2:1:", "close the axiom"]),
        (functional("SubClassOf(:A :B))\nSubClassOf(:B :C)"), &["test:2:1:", "too many"]),
        (functional("\nSubClassOf(:A x:B)"), &["test:2:15:", "prefix `x:`"]),
        (functional("\nSubClassOf(:A <urn:B\n)"), &["test:2:15:", "closing `>`"]),
        (turtle(":A a :B\n:C a :D ."), &["test:2:1:", "missing `.`"]),
        (turtle("\n:a :d \"open .\n"), &["test:2:7:", "not closed"]),
        ("# one\n# two\n<urn:a> a <urn:B> .\n<urn:a> a x:B .".to_owned(), &["test:4:11:", "prefix `x:`"]),
        (turtle(":a a\n:B"), &["test:2:", "the file ends"]),
        (turtle("\n<< :a :r :b >> :d 1 ."), &["test:2:1:", "RDF-star"]),
        (owl_xml("\n<SubClassOf><Class/>"), &["test:2:13:", "lacks its `IRI`"]),
        (owl_xml("\n<SubClassOf></SubClassof>"), &["test:2:13:", "expected </SubClassOf>"]),
        (owl_xml("\n<Declaration><Class IRI='&x;'/>"), &["test:2:14:", "`&x;` is not declared"]),
        (format!("{0}\n{0}", owl_xml("")), &["test:2:1:", "more after the end"]),
        (rdf_xml("\n<owl:Class rdf:abuot='A'/>"), &["test:2:1:", "did you mean `about`"]),
        (rdf_xml("\n<x:Class/>"), &["test:2:1:", "prefix `x:`"]),
        (rdf_xml("<A><r><B/>\n<B/></r></A>"), &["test:2:1:", "has its value already"]),
        ("Prefix: : <urn:x:>\nClass: A\n  SubclassOf: B".to_owned(), &["test:3:3:", "did you mean `SubClassOf:`"]),
        ("Prefix: : <urn:x:>\nClass: A SubClassOf: r some".to_owned(), &["test:2:28:", "the file ends"]),
        ("Prefix: : <urn:x:>\nClass: A Domain: B".to_owned(), &["test:2:10:", "can't stand in a `Class:`"]),
        ("[Term]\nid: T:1\nis_a T:2".to_owned(), &["test:3:1:", "tag: value"]),
        ("[Term]\nid: T:1\nrelationship: part_of\n".to_owned(), &["test:3:", "two ids"]),
        ("[Term]\nname: nameless\n[Term]".to_owned(), &["test:2:", "no `id`"]),
        ("{\"@id\": \"urn:a\",\n\"urn:p\" 1}".to_owned(), &["test:2:", "not valid"]),
        ("{\"@context\": \"file:///context.jsonld\", \"name\": 1}".to_owned(), &["never fetched"]),
    ] {
        assert_has(&fault(&document), parts);
    }
}

#[test]
fn a_document_with_a_closing_mark_is_refused_wherever_it_is_cut() {
    let small =
        writing::read_all(&functional(r#"SubClassOf(:A ObjectHasValue(:r :a)) AnnotationAssertion(:note :A "é")"#));
    for syntax in [OutputSyntax::Functional, OutputSyntax::OwlXml, OutputSyntax::RdfXml] {
        let document = writing::merged(&small, syntax);
        for (cut, _) in document.trim_end().char_indices() {
            assert!(try_read(&document[..cut]).is_err(), "{}", &document[..cut]);
        }
    }
}

#[test]
fn damage_never_causes_a_panic() {
    let all = writing::read_all(EVERYTHING);
    let mut documents = writing::SYNTAXES.map(|syntax| writing::merged(&all, syntax)).to_vec();
    documents.extend([include_str!("everything.omn"), obo::FILE].map(str::to_owned));
    let (mut random, mut refused) = (fastrand::Rng::with_seed(1), 0);
    for document in documents.iter().cycle().take(900) {
        let mut characters: Vec<_> = document.chars().collect();
        for _ in 0..random.usize(1..4) {
            let at = random.usize(..characters.len());
            match random.u8(..3) {
                0 => drop(characters.drain(at..characters.len().min(at + random.usize(1..40)))),
                1 => characters.insert(at, random.choice(b"<>()[]{}\"'\\&#:,.^@ \n".map(char::from)).unwrap()),
                _ => characters[at] = random.choice(['é', '\u{a0}', '🦉', '\0']).unwrap(),
            }
        }
        if let Err(error) = try_read(&String::from_iter(characters)) {
            assert!(matches!(error, LoadError::File { ref file, .. } if file == "test"), "{error}");
            refused += 1;
        }
    }
    assert!(refused > 300, "{refused}");
}
