//! The RDF parsers, and the mapping on the untidy graphs that people publish.

use super::*;

const DECLARED: &str = ":r a owl:ObjectProperty . :d a owl:DatatypeProperty . :note a owl:AnnotationProperty . ";

#[track_caller]
fn maps(triples: &str, expected: &str) -> String {
    assert_means(&turtle(&format!("{DECLARED}{triples}")), expected).warnings.join("\n")
}

#[test]
fn turtle_has_all_its_terms() {
    maps(
        r#":a :d 1, -2.5, 1e3, true, 'x'@en-GB, """a "b"
c\"""", "\u00e9\t\U0001F989\d"^^xsd:string ; :r :b.c, :d\,e, <http://example.org/\u0041>, [], [ a :B ] . # :a :d 9 .
        :b :d 4."#,
        "DataPropertyAssertion(:d :a \"1\"^^xsd:integer) DataPropertyAssertion(:d :a \"-2.5\"^^xsd:decimal)
        DataPropertyAssertion(:d :a \"1e3\"^^xsd:double) DataPropertyAssertion(:d :a \"true\"^^xsd:boolean)
        DataPropertyAssertion(:d :a \"x\"@en-gb) DataPropertyAssertion(:d :a \"a \\\"b\\\"\nc\\\"\")
        DataPropertyAssertion(:d :a \"é\t🦉\\\\d\") DataPropertyAssertion(:d :b \"4\"^^xsd:integer)
        ObjectPropertyAssertion(:r :a :b.c) ObjectPropertyAssertion(:r :a :d,e) ObjectPropertyAssertion(:r :a :A)
        ObjectPropertyAssertion(:r :a _:x) ClassAssertion(:B _:x)",
    );
}

#[test]
fn turtle_may_have_the_invalid_iris_of_published_files() {
    let loaded = assert_means(
        "@base <http://example.org/> .\r@prefix e: <a b#> . # note\re:c\u{a0}a <x#y#z>, <50%>, <%00%41>, <[|]%20> .",
        "ClassAssertion(<x#y#z> <a b#c>) ClassAssertion(<50%> <a b#c>) ClassAssertion(<%00%41> <a b#c>) ClassAssertion(<[|]%20> <a b#c>)",
    );
    assert!(loaded.ontology.names.prefixes().contains(&("e".to_owned(), "http://example.org/a b#".to_owned())));
}

#[test]
fn rdf_xml_has_all_its_abbreviations() {
    let body = r##"<owl:ObjectProperty rdf:about="r"/><owl:DatatypeProperty about="d"/>
        <A rdf:ID="a" d="attribute" xml:lang="fr"><d xml:lang="de">eins</d><d>un</d><d xml:lang=""/>
            <r rdf:parseType="Resource"><rdf:type rdf:resource="B"/></r>
            <r rdf:resource="b" rdf:type="C"/>
            <d rdf:parseType="Literal"><owl:b z="1" a='"'/> &amp; <i/></d></A>
        <rdf:Description rdf:ID="a" xmlns="http://example.org/other/" xml:base="other/"><rdf:type><A rdf:about="D"/></rdf:type></rdf:Description>"##;
    assert_means(
        &rdf_xml(body),
        r#"ClassAssertion(:A :#a) DataPropertyAssertion(:d :#a "attribute"@fr) DataPropertyAssertion(:d :#a "eins"@de)
        DataPropertyAssertion(:d :#a "un"@fr) DataPropertyAssertion(:d :#a "") ObjectPropertyAssertion(:r :#a _:x)
        ClassAssertion(:B _:x) ObjectPropertyAssertion(:r :#a :b) ClassAssertion(:C :b)
        DataPropertyAssertion(:d :#a "<owl:b xmlns:owl=\"http://www.w3.org/2002/07/owl#\" a=\"&quot;\" z=\"1\"></owl:b> &amp; <i xmlns=\"http://example.org/\"></i>"^^rdf:XMLLiteral)
        ClassAssertion(:other/D :other/#a) ClassAssertion(:other/A :other/D)"#,
    );
}

#[test]
fn owl_1_forms_are_read() {
    maps(
        ":A a rdfs:Class ; owl:intersectionOf (:B) ; owl:complementOf :C ; owl:oneOf (:a) . :B owl:unionOf () .
        :d rdfs:range [ a owl:DataRange ; owl:oneOf [ a rdf:List ; rdf:first 1 ; rdf:rest rdf:nil ] ] .
        [ a owl:AllDifferent ; owl:distinctMembers (:a :b) ] .
        :C rdfs:subClassOf [ owl:onProperty :d, :d ; owl:cardinality ' 2 ', ' 2 ' ; rdfs:label 'two' ] .",
        r#"EquivalentClasses(:A :B) EquivalentClasses(:A ObjectComplementOf(:C)) EquivalentClasses(:A ObjectOneOf(:a))
        EquivalentClasses(:B owl:Nothing) DataPropertyRange(:d DataOneOf("1"^^xsd:integer)) DifferentIndividuals(:a :b)
        SubClassOf(:C DataExactCardinality(2 :d))"#,
    );
}

#[test]
fn a_blank_node_can_serve_several_axioms() {
    let warnings = maps(
        ":A a owl:Class ; rdfs:subClassOf _:x . _:x owl:disjointWith :A ; owl:unionOf _:list .
        _:list rdf:first :A ; rdf:rest (owl:Thing) . :A owl:disjointUnionOf _:list .",
        "SubClassOf(:A ObjectUnionOf(:A owl:Thing)) DisjointClasses(ObjectUnionOf(:A owl:Thing) :A) DisjointUnion(:A :A owl:Thing)",
    );
    assert_eq!(warnings, "");
}

#[test]
fn undeclared_properties_are_typed_by_range_hierarchy_and_characteristics() {
    let warnings = maps(
        ":a :p :b ; :q 1 ; :s :b ; :t :b ; :other :b . :p rdfs:domain :A ; rdfs:range :B . :q rdfs:range xsd:int .
        :s rdfs:subPropertyOf :r . :t a owl:TransitiveProperty . :other rdfs:domain :A .",
        r#"ObjectPropertyAssertion(:p :a :b) DataPropertyAssertion(:q :a "1"^^xsd:integer) ObjectPropertyAssertion(:s :a :b)
        ObjectPropertyAssertion(:t :a :b) ObjectPropertyDomain(:p :A) ObjectPropertyRange(:p :B) DataPropertyRange(:q xsd:int)
        SubObjectPropertyOf(:s :r) TransitiveObjectProperty(:t)"#,
    );
    assert_has(
        &warnings,
        &["annotation property: <http://example.org/other>", "data property, but read as one: <http://example.org/q>"],
    );
}

#[test]
fn one_iri_can_be_two_kinds_of_property() {
    let warnings = maps(
        ":r a owl:DatatypeProperty . :note a owl:ObjectProperty . :a :r :b, 1 ; :note :b, [], 'text' ; :d :b .",
        r#"ObjectPropertyAssertion(:r :a :b) DataPropertyAssertion(:r :a "1"^^xsd:integer) ObjectPropertyAssertion(:note :a _:x)"#,
    );
    assert_has(
        &warnings,
        &["both an object property and a data", "both an annotation property", "wrong kind of value"],
    );
}

#[test]
fn vocabulary_that_is_declared_an_annotation_property_keeps_its_meaning() {
    maps(
        "owl:maxCardinality a owl:AnnotationProperty . :A rdfs:subClassOf [ owl:onProperty :r ; owl:maxCardinality 1 ] .",
        "SubClassOf(:A ObjectMaxCardinality(1 :r))",
    );
}

#[test]
fn each_triple_that_gives_no_axiom_is_reported() {
    for (triples, expected) in [
        (
            "\n:A rdfs:subclassOf :B .",
            "test:2: `<http://example.org/A> <http://www.w3.org/2000/01/rdf-schema#subclassOf>",
        ),
        (":A rdfs:subClassOf [ owl:onProperty :r ] .", "no filler"),
        (":A rdfs:subClassOf _:x . _:x owl:complementOf _:x .", "a part of itself"),
        (":A owl:unionOf _:x . _:x rdf:first :B ; rdf:rest _:x .", "runs in a circle"),
        (":A rdfs:subClassOf 'text' .", "should be an IRI"),
        ("[ owl:onProperty :r ; owl:hasValue :a ] .", "and 1 more triples are part of no axiom"),
        (":p a owl:FunctionalProperty .", "not declared"),
        (":r owl:equivalentProperty :d .", "different kind of property"),
    ] {
        assert_has(&maps(triples, ""), &[expected]);
    }
}

#[test]
fn what_cannot_be_reasoned_with_is_refused_unless_lenient() {
    let lenient = LoadOptions { lenient: true, ..LoadOptions::default() };
    for (document, reason) in [
        (
            turtle(":d rdfs:range [ owl:onDatatype xsd:string ; owl:withRestrictions ([ xsd:whiteSpace 'x' ]) ] ."),
            "whiteSpace",
        ),
        (turtle(":A rdfs:subClassOf [ owl:onProperty :r ; owl:minCardinality 4294967296 ] ."), "4294967295"),
        (functional("SubClassOf(:A DataSomeValuesFrom(:d :e xsd:int))"), "several properties"),
        ("Prefix: : <urn:x:> Class: A SubClassOf: r min 4294967296".to_owned(), "4294967295"),
    ] {
        assert_has(&fault(&document), &["test:1", reason, "--lenient"]);
        let loaded = load(&[text(&document)], &lenient, &Limits::default()).unwrap();
        assert_eq!((loaded.ontology.axioms.len(), loaded.ignored.len()), (0, 1));
        assert_has(&loaded.ignored[0].reason, &[reason]);
    }
}
