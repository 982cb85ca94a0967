//! Each syntax is recognised, and read to the same axioms.

use super::*;
use crate::owl::{from_horned, load_conclusion};

#[test]
fn manchester_says_what_functional_syntax_says() {
    let (expected, loaded) = (read(EVERYTHING), read(include_str!("everything.omn")));
    assert_eq!(expected.ontology.axioms.len(), 49);
    assert_eq!(axioms(&loaded), axioms(&expected));
    for Loaded { ontology, warnings, .. } in [expected, loaded] {
        let class = |name: &str| ontology.names.find_class(&format!("http://example.org/{name}"));
        assert_eq!(ontology.names.labels(class("A").unwrap()).collect::<Vec<_>>(), ["the first"]);
        assert!(class("Unused").is_some());
        assert_eq!(ontology.files[0].version_iri.as_deref(), Some("http://example.org/everything/1"));
        assert_eq!(warnings, [""; 0]);
    }
}

#[test]
fn the_syntax_is_told_by_content() {
    let triple = "<http://example.org/A> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <http://example.org/B>";
    let json = r#"{"@context": {"@base": "http://example.org/", "sub": {"@type": "@id",
        "@id": "http://www.w3.org/2000/01/rdf-schema#subClassOf"}}, "@id": "A", "sub": "B"}"#;
    for (syntax, document) in [
        ("functional", format!("# comment\n{}", functional("SubClassOf (:A :B)"))),
        ("Manchester", "Ontology: <http://example.org/>\nClass:A SubClassOf:B".to_owned()),
        ("OWL/XML", owl_xml(r#"<SubClassOf><Class IRI="A"/><Class IRI='B'></Class></SubClassOf>"#)),
        ("RDF/XML", rdf_xml(r#"<owl:Class rdf:about="A"><rdfs:subClassOf rdf:resource="B"/></owl:Class>"#)),
        ("Turtle", "BASE <http://example.org/>\nprefix e: <>\ne:A rdfs:subClassOf <x/../B>;.".to_owned()),
        ("N-Triples", format!("_:x <urn:p> \"</b>\" .\n{triple} .")),
        ("N-Triples", format!("<urn:x> <urn:p> \"</b>\" .\n{triple} .")),
        ("TriG", turtle("GRAPH :g { :A rdfs:subClassOf :B } :h { } { :A a owl:Class . }")),
        ("JSON-LD", json.to_owned()),
        ("OBO", "! comment\n[Term]\nid: http://example.org/A\nis_a: http://example.org/B".to_owned()),
    ] {
        assert_eq!(assert_means(&document, "SubClassOf(:A :B)").ontology.files[0].syntax, syntax);
    }
}

#[test]
fn manchester_types_undeclared_properties_by_their_fillers() {
    assert_means(
        "Prefix: : <http://example.org/> Class: Not SubClassOf: p some Value, q SOME xsd:double[> 1], u value 2.5f AND Or",
        r#"SubClassOf(:Not ObjectSomeValuesFrom(:p :Value))
        SubClassOf(:Not DataSomeValuesFrom(:q DatatypeRestriction(xsd:double xsd:minExclusive "1"^^xsd:double)))
        SubClassOf(:Not ObjectIntersectionOf(DataHasValue(:u "2.5"^^xsd:float) :Or))"#,
    );
}

#[test]
fn owl_xml_has_entities_prefixes_and_empty_literals() {
    let body = r#"<Prefix name="e" IRI="&e;"/><DataPropertyAssertion><DataProperty abbreviatedIRI="e:d"/>
        <NamedIndividual IRI="&a;"/><Literal/></DataPropertyAssertion><!-- <SubClassOf> -->
        <DataPropertyAssertion><DataProperty IRI="d"/><NamedIndividual IRI="a"/>
        <Literal xml:lang="EN">&#x41;&lt;<![CDATA[<&]]></Literal></DataPropertyAssertion>"#;
    let doctype = r#"<!DOCTYPE Ontology [<!-- it's ] --><!ENTITY e 'http://example.org/'> <!ENTITY a "&e;a">]>"#;
    assert_means(
        &format!("{doctype}{}", owl_xml(body)),
        r#"DataPropertyAssertion(:d :a "") DataPropertyAssertion(:d :a "A<<&@en"^^rdf:PlainLiteral)"#,
    );
}

#[test]
fn skimming_annotations_passes_over_no_label_and_no_axiom() {
    let assertion = |property: &str, text: &str| {
        format!(
            r#"<AnnotationAssertion><Annotation><AnnotationProperty IRI="x"/><Literal>y</Literal></Annotation>
            <AnnotationProperty {property}/><IRI>A</IRI><Literal>{text}</Literal></AnnotationAssertion>"#
        )
    };
    let body = [
        r#"<Prefix name="odd" IRI="http://www.w3.org/2000/01/rdf-schema#lab"/>"#.to_owned(),
        assertion(r#"IRI="note""#, "passed"),
        assertion(r#"abbreviatedIRI="odd:el""#, "1"),
        assertion(r#"abbreviatedIRI="rdfs:labe&#108;""#, "2"),
        assertion(r#"IRI="note""#, "<![CDATA[</AnnotationAssertion>]]>"),
        assertion(r#"IRI='http://www.w3.org/2000/01/rdf-schema#label'"#, "3"),
        assertion(r#"IRI="urn:surnia:subClassOf""#, "not A"),
    ];
    let names = assert_means(&owl_xml(&body.concat()), "SubClassOf(:A ObjectComplementOf(:A))").ontology.names;
    assert_eq!(names.labels(names.find_class("http://example.org/A").unwrap()).collect::<Vec<_>>(), ["1", "2", "3"]);

    let unclosed = assertion(r#"IRI="note""#, "").replace("</AnnotationAssertion>", "");
    let axiom = r#"<SubClassOf><Class IRI="A"/><Class IRI="B"/></SubClassOf>"#;
    assert_has(
        &fault(&owl_xml(&[&body[0], &unclosed, axiom, &body[1]].map(String::from).concat())),
        &["</AnnotationAssertion>"],
    );
    assert_has(&fault(&functional(r#"AnnotationAssertion(:note :A "x" SubClassOf(:A :B))"#)), &["`)`"]);
}

#[test]
fn an_axiom_is_kept_once_whatever_the_order_of_its_operands() {
    let loaded = read(&functional(
        "DisjointClasses(:A :B) DisjointClasses(:B :A :B) SubClassOf(:A ObjectUnionOf(:B :C)) \
         SubClassOf(:A ObjectUnionOf(:C :B)) SubClassOf(:A :B) SubClassOf(:B :A) DisjointClasses(:C :C)",
    ));
    assert_eq!(loaded.ontology.axioms.len(), 5);
    assert!(axioms(&loaded).contains("DisjointClasses(<C> <C>)"));
}

#[test]
fn forms_that_the_model_lacks_are_read_as_their_equivalents() {
    assert_means(
        &functional(
            r#"InverseObjectProperties(ObjectInverseOf(:r) :s) DLSafeRule(Body() Head(DataPropertyAtom(:d :a "x")))"#,
        ),
        r#"EquivalentObjectProperties(:r :s) DLSafeRule(Body(SameIndividualAtom(Variable(<urn:surnia:variable#subject0>) :a))
            Head(DataPropertyAtom(:d Variable(<urn:surnia:variable#subject0>) "x")))"#,
    );
}

#[test]
fn an_annotation_can_hold_a_successor_constraint() {
    let document =
        |expression| turtle(&format!(":A <urn:surnia:equivalentTo> '{expression}' . :r a owl:ObjectProperty ."));
    assert_eq!(axioms(&read(&document("succ(|r| = 2 * |r and A|)"))), ["succ".to_owned()].into());
    assert_has(&fault(&document("succ(|typo| = 2)")), &["test:", "<http://example.org/A>", "typo"]);
}

#[test]
fn a_conclusion_has_the_premise_s_declarations_and_its_own_anonymous_individuals() {
    let mut names = read(&turtle(":d a owl:DatatypeProperty . _:x a :A .")).ontology.names;
    let conclusion =
        load_conclusion(&text(&turtle("_:x :d 1 .")), &mut names, &LoadOptions::default(), &Limits::default());
    let expected = read(&functional(r#"DataPropertyAssertion(:d _:y "1"^^xsd:integer)"#));
    assert_eq!(show(&conclusion.unwrap().axioms, &names), axioms(&expected));
    assert_eq!(names.individuals().len(), 2);

    let malformed = text(&turtle(":A rdfs:subClassOf [ owl:onProperty :d ] ."));
    let error = load_conclusion(&malformed, &mut names, &LoadOptions::default(), &Limits::default()).unwrap_err();
    assert_has(&error.to_string(), &["test:1", "maps to no axiom"]);
}

#[test]
fn an_ontology_in_horned_owl_s_model_is_translated_in_a_fixed_order() {
    let options = LoadOptions { keep_annotations: true, ..LoadOptions::default() };
    let loaded = load(&[text(EVERYTHING)], &options, &Limits::default()).unwrap();
    let forwards = from_horned(&loaded.original.0, &options, &Limits::default()).unwrap();
    let backwards = from_horned(loaded.original.0.iter().rev(), &options, &Limits::default()).unwrap();
    assert_eq!(axioms(&forwards), axioms(&loaded));
    assert_eq!(forwards.ontology.axioms, backwards.ontology.axioms);
    assert_eq!(writing::statements(&forwards), writing::statements(&loaded));
}
