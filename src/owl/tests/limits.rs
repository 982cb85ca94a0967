//! What is large but ordinary loads, and what is past a limit is refused at once.

use std::time::Instant;

use super::*;
use crate::dl::MAX_DEPTH;
use crate::limits::Stop;

/// On as much stack as the library gives the loader.
fn on_large_stack(test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(256 << 20).spawn(test).unwrap().join().unwrap();
}

fn nested(depth: usize) -> [String; 6] {
    let nest = |open: &str, core: &str, close: &str| format!("{}{core}{}", open.repeat(depth), close.repeat(depth));
    let json = r#"{"@context": {"@vocab": "http://www.w3.org/2002/07/owl#"}, "@id": "urn:A", "equivalentClass": "#;
    [
        functional(&format!("SubClassOf(:A {})", nest("ObjectComplementOf(", ":B", ")"))),
        owl_xml(&format!(
            "<SubClassOf><Class IRI='A'/>{}</SubClassOf>",
            nest("<ObjectComplementOf>", "<Class IRI='B'/>", "</ObjectComplementOf>")
        )),
        turtle(&format!(":A rdfs:subClassOf {} .", nest("[ owl:unionOf (:A ", ":B", ") ]"))),
        rdf_xml(&format!(
            "<owl:Class rdf:about='A'><rdfs:subClassOf>{}</rdfs:subClassOf></owl:Class>",
            nest("<owl:Class><owl:complementOf>", "<owl:Class rdf:about='B'/>", "</owl:complementOf></owl:Class>")
        )),
        format!("Prefix: : <urn:x:> Class: A SubClassOf: {}", nest("r some (", "B", ")")),
        format!("{json}{}}}", nest("{\"complementOf\": ", "{\"@id\": \"urn:B\"}", "}")),
    ]
}

#[test]
fn nesting_is_read_up_to_the_limit_and_refused_past_it() {
    on_large_stack(|| {
        for document in nested(MAX_DEPTH) {
            assert_eq!(read(&document).ontology.axioms.len(), 1);
        }
        for document in nested(10 * MAX_DEPTH) {
            let error = try_read(&document).map(drop).unwrap_err();
            assert_has(&error.to_string(), &["test:1", "nested more than 2000"]);
        }
    });
}

#[test]
fn long_lists_and_chains_need_no_stack() {
    const LENGTH: usize = 20_000;
    let each = |piece: fn(usize) -> String| (0..LENGTH).map(piece).collect::<String>();
    let cells = each(|n| format!("[ rdf:first :a{n} ; rdf:rest "));
    for list in [format!("({})", each(|n| format!(":a{n} "))), format!("{cells}rdf:nil{}", "]".repeat(LENGTH))] {
        assert_eq!(read(&turtle(&format!(":A owl:oneOf {list} ."))).ontology.names.individuals().len(), LENGTH);
    }
    let chain = each(|n| format!("<owl:Class rdf:about='A{n}'><rdfs:subClassOf>"));
    let chain =
        rdf_xml(&format!("{chain}<owl:Class rdf:about='B'/>{}", "</rdfs:subClassOf></owl:Class>".repeat(LENGTH)));
    assert_eq!(read(&chain).ontology.axioms.len(), LENGTH);
}

#[test]
fn expansion_is_bounded() {
    let with = |entities: &str| format!("<!DOCTYPE x [{entities}]>{}", rdf_xml("<A><rdfs:label>&e0;</rdfs:label></A>"));
    let doubling: String = (0..30).map(|n| format!("<!ENTITY e{n} '&e{0};&e{0};'>", n + 1)).collect();
    assert_has(&fault(&with(&format!("{doubling}<!ENTITY e30 '{}'>", "x".repeat(1000)))), &["expands past the limit"]);
    assert_has(&fault(&with("<!ENTITY e0 '&e0;'>")), &["refers to itself"]);

    let shared: String = (0..60).map(|n| format!("_:n{n} owl:unionOf (_:n{0} _:n{0}) . ", n + 1)).collect();
    let shared = turtle(&format!(":A rdfs:subClassOf _:n0 . {shared} _:n60 owl:complementOf :B ."));
    assert_has(&fault(&shared), &["shared blank nodes expand past the limit"]);

    let bomb = [decoding::gzip(b"Ontology("), decoding::gzip(&[b' '; 1 << 20]).repeat(100)].concat();
    assert_has(&read_bytes(&bomb).unwrap_err().to_string(), &["expands more than 250 times"]);
}

#[test]
fn an_external_entity_is_not_read() {
    let folder = tempfile::tempdir().unwrap();
    let part = folder.path().join("part.txt");
    std::fs::write(&part, "contents of the other file").unwrap();
    let doctype = format!("<!DOCTYPE x [<!ENTITY part SYSTEM '{}'>]>", crate::owl::iri::from_path(&part));
    let message = fault(&format!("{doctype}{}", rdf_xml("<A><rdfs:label>&part;</rdfs:label></A>")));
    assert_has(&message, &["`&part;` is external"]);
}

#[test]
fn limits_stop_every_reader() {
    let (late, cancelled) = (Limits::default().with_deadline(Some(Instant::now())), Limits::default());
    cancelled.cancel();
    for document in nested(3) {
        for (limits, stop) in [(&late, Stop::Timeout), (&cancelled, Stop::Cancelled)] {
            assert_eq!(
                load(&[text(&document)], &LoadOptions::default(), limits).unwrap_err(),
                LoadError::Stopped(stop)
            );
        }
    }
}
