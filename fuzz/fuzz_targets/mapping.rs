//! Any graph over OWL's vocabulary and a few nodes, three bytes to a triple. It must load, and so must its copy.
#![no_main]

use surnia::{Loader, Syntax};

const NODES: &str = ":a :b :c :d _:a _:b _:c _:d _:e _:f rdf:nil owl:Thing xsd:int";
const PREDICATES: &str = "a a a a :a :b :c rdfs:label rdf:first rdf:rest rdfs:subClassOf rdfs:subPropertyOf rdfs:domain
    rdfs:range owl:equivalentClass owl:disjointWith owl:disjointUnionOf owl:hasKey owl:equivalentProperty
    owl:propertyDisjointWith owl:propertyChainAxiom owl:inverseOf owl:sameAs owl:differentFrom owl:versionIRI
    owl:intersectionOf owl:unionOf owl:complementOf owl:oneOf owl:onProperty owl:onProperties owl:someValuesFrom
    owl:allValuesFrom owl:hasValue owl:hasSelf owl:minCardinality owl:qualifiedCardinality owl:onClass owl:onDataRange
    owl:onDatatype owl:withRestrictions xsd:minInclusive owl:datatypeComplementOf owl:members owl:sourceIndividual
    owl:assertionProperty owl:targetIndividual owl:targetValue owl:annotatedSource owl:annotatedProperty
    owl:annotatedTarget swrl:body swrl:head swrl:classPredicate swrl:propertyPredicate swrl:dataRange swrl:builtin
    swrl:arguments swrl:argument1 swrl:argument2";
const OTHER_OBJECTS: &str = "0 2 true 'x' 'x'@en (:a) (:a)(_:a) rdf:type rdfs:subClassOf rdfs:label owl:Class
    rdfs:Datatype owl:Restriction owl:ObjectProperty owl:DatatypeProperty owl:AnnotationProperty owl:NamedIndividual
    owl:Ontology owl:FunctionalProperty owl:TransitiveProperty owl:AllDifferent owl:AllDisjointClasses
    owl:AllDisjointProperties owl:NegativePropertyAssertion owl:Axiom owl:Annotation swrl:Imp swrl:Variable
    swrl:ClassAtom swrl:DataRangeAtom swrl:IndividualPropertyAtom swrl:DatavaluedPropertyAtom swrl:BuiltinAtom
    swrl:SameIndividualAtom";

fn pick<'a>(lists: &[&'a str], byte: u8) -> &'a str {
    lists.iter().flat_map(|list| list.split_whitespace()).cycle().nth(byte.into()).unwrap()
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut text = "@prefix : <urn:x:> . @prefix swrl: <http://www.w3.org/2003/11/swrl#> .\n".to_owned();
    for triple in bytes.chunks_exact(3) {
        let object = pick(&[NODES, NODES, OTHER_OBJECTS], triple[2]).replace(")(", " ");
        text += &format!("{} {} {object} .\n", pick(&[NODES], triple[0]), pick(&[PREDICATES], triple[1]));
    }
    let loader = Loader::new().threads(1).lenient(true).keep_annotations(true).on_warning(|_| {});
    let base = match loader.clone().text("graph", &text).load() {
        Ok(base) => base,
        Err(error) => return assert!(error.to_string().contains("past the limit"), "{error}\n{text}"),
    };
    let copy = base.document().merge_input().unwrap().to_bytes(Syntax::Functional).unwrap();
    loader.text("copy", String::from_utf8(copy).unwrap()).load().unwrap();
});
