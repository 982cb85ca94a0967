//! The mapping from OBO.

use super::*;

pub(super) const FILE: &str = r#"format-version: 1.4
ontology: t
idspace: EX http://example.org/
owl-axioms: Ontology(\nDisjointClasses(<http://example.org/A> <http://example.org/B>))

[Term]
id: EX:A
name: an "A"\, first {source="x"} ! a comment
def: "It has ! and { in it." [PMID:1 "one, two", URL:http\://example.org]
synonym: "alpha" EXACT []
alt_id: T:9
is_a: EX:B {gci_relation="part_of", gci_filler="T:1"} ! b
relationship: part_of T:2 {minCardinality="1", maxCardinality="3"}
relationship: near T:3 {cardinality="0"}
relationship: near T:4 {all_only="true"}
relationship: see T:5
intersection_of: T:6
union_of: T:7
union_of: T:8

[Term]
intersection_of: part_of T:1
id: EX:A

[Instance]
id: EX:a
instance_of: EX:A
relationship: near EX:b

[Typedef]
id: part_of
xref: OBO_REL:part_of
xref: BFO:0000050
is_transitive: true
is_symmetric: false
transitive_over: near

[Typedef]
id: see
is_metadata_tag: true
"#;

#[test]
fn clauses_become_axioms() {
    let loaded = assert_means(
        FILE,
        "DisjointClasses(:A :B) SubClassOf(ObjectIntersectionOf(:A ObjectSomeValuesFrom(obo:BFO_0000050 obo:T_1)) :B)
        SubClassOf(:A ObjectIntersectionOf(ObjectMinCardinality(1 obo:BFO_0000050 obo:T_2) ObjectMaxCardinality(3 obo:BFO_0000050 obo:T_2)))
        SubClassOf(:A ObjectAllValuesFrom(obo:t#near ObjectComplementOf(obo:T_3))) SubClassOf(:A ObjectAllValuesFrom(obo:t#near obo:T_4))
        EquivalentClasses(:A ObjectIntersectionOf(obo:T_6 ObjectSomeValuesFrom(obo:BFO_0000050 obo:T_1)))
        EquivalentClasses(:A ObjectUnionOf(obo:T_7 obo:T_8)) ClassAssertion(:A :a) ObjectPropertyAssertion(obo:t#near :a :b)
        TransitiveObjectProperty(obo:BFO_0000050) SubObjectPropertyOf(ObjectPropertyChain(obo:BFO_0000050 obo:t#near) obo:BFO_0000050)",
    );
    let names = &loaded.ontology.names;
    assert_eq!(
        names.labels(names.find_class("http://example.org/A").unwrap()).collect::<Vec<_>>(),
        ["an \"A\", first"]
    );
    assert!(names.find_class("http://purl.obolibrary.org/obo/T_9").is_some());
    assert_eq!(loaded.ontology.files[0].ontology_iri.as_deref(), Some("http://purl.obolibrary.org/obo/t.owl"));
}

#[test]
fn annotations_are_kept_on_request() {
    let written = writing::statements(&writing::read_all(FILE)).into_iter().collect::<String>();
    assert_has(
        &written,
        &["\"It has ! and { in it.\"", "\"one, two\"", "\"URL:http://example.org\"", "hasExactSynonym", "t#see>"],
    );
}

#[test]
fn a_misspelt_logical_tag_is_reported() {
    assert_has(&read("[Term]\nid: T:1\nisa: T:2").warnings.concat(), &["`isa`", "`is_a`"]);
}
