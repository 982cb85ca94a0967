//! Finite models, and the reasons for none.

use surnia::{FiniteModel, KnowledgeBase, NoModelKind, Syntax};

use crate::{example, load, loader};

fn model<'k>(base: &'k KnowledgeBase, class: &str) -> FiniteModel<'k> {
    base.model(class).unwrap().expect("satisfiable").expect("a finite model")
}

fn absence(base: &KnowledgeBase, class: &str) -> NoModelKind {
    base.model(class).unwrap().expect("satisfiable").expect_err("no finite model").kind
}

/// Read back beside the ontology, the model must break none of its axioms, and must break this one.
fn assert_refutes(axioms: &str, axiom: &str) {
    let base = load(axioms);
    let model = base.countermodel(axiom).unwrap().expect(axiom).expect(axiom);
    for syntax in [Syntax::Functional, Syntax::Turtle, Syntax::RdfXml, Syntax::OwlXml] {
        let written = String::from_utf8(model.document().unwrap().to_bytes(syntax).unwrap()).unwrap();
        let evaluation = loader(axioms).text("model", written).load().unwrap().evaluate_axiom(axiom).unwrap();
        assert_eq!((evaluation.value, evaluation.violated), (false, Vec::new()), "{axiom}");
    }
}

#[test]
fn every_kind_of_axiom_has_a_countermodel_that_reads_back() {
    let axioms = r#"
        SubClassOf(:A ObjectSomeValuesFrom(:r :A)) TransitiveObjectProperty(:t) SubObjectPropertyOf(:r :t)
        InverseObjectProperties(:r :s) ClassAssertion(:A :a) SameIndividual(:a :c) Declaration(NamedIndividual(:b))
        SubClassOf(:A DataSomeValuesFrom(:p xsd:integer)) SubClassOf(:B DataSomeValuesFrom(:q xsd:string))"#;
    for axiom in [
        "A SubClassOf B",
        "A DisjointWith B",
        "A EquivalentTo A and B",
        "t SubPropertyOf r",
        "r o r SubPropertyOf r",
        "r DisjointWith s",
        "Functional: r",
        "Functional: p",
        "Symmetric: r",
        "Irreflexive: r",
        "Transitive: r",
        "r Range A",
        "p SubPropertyOf q",
        "p DisjointWith q",
        "A HasKey p",
        "A HasKey r",
        "b Type A",
        "a r b",
        "a p 3",
        "a SameAs b",
        "a DifferentFrom b",
        "Rule: r(?x, ?y) -> B(?y)",
    ] {
        assert_refutes(axioms, axiom);
    }
}

#[test]
fn folding_keeps_siblings_apart_and_avoids_short_cycles() {
    assert_refutes("SubClassOf(:A ObjectMinCardinality(3 :r :A))", "A SubClassOf Nothing");
    assert_refutes("SubClassOf(:A ObjectSomeValuesFrom(:r :A)) AsymmetricObjectProperty(:r)", "A SubClassOf Nothing");
}

#[test]
fn individuals_get_values_that_keep_a_key() {
    let axioms = "HasKey(:A () (:p)) SubClassOf(:A DataSomeValuesFrom(:p xsd:integer))
                  ClassAssertion(:A :a) ClassAssertion(:A :b) DifferentIndividuals(:a :b)";
    assert_refutes(axioms, "A SubClassOf Nothing");
}

#[test]
fn elements_that_a_model_can_do_without_are_pruned() {
    let base =
        load("SubClassOf(:B :A) SubClassOf(:C ObjectSomeValuesFrom(:r :A)) SubClassOf(:C ObjectSomeValuesFrom(:r :B))");
    assert_eq!(model(&base, "C").elements.len(), 2);
}

#[test]
fn successor_constraints_are_met_by_counted_elements() {
    let base = example("letters");
    let model = model(&base, "succ(|R and A| = 2 * |R and not A|) and R min 7");
    let children = || model.elements[0].edges.iter().map(|edge| &model.elements[edge.to]);
    let in_a = children().filter(|child| child.classes.iter().any(|class| class.name == "A")).count();
    assert!(children().count() >= 7 && 3 * in_a == 2 * children().count());
}

#[test]
fn an_endless_chain_is_closed_into_a_cycle_where_one_exists() {
    let base = load(
        "SubClassOf(:A ObjectSomeValuesFrom(:r :A)) InverseFunctionalObjectProperty(:r) AsymmetricObjectProperty(:r)",
    );
    assert_eq!(model(&base, "A").elements.len(), 3);
}

#[test]
fn only_infinite_is_said_when_it_is_proved_and_not_otherwise() {
    assert_eq!(absence(&example("numbers"), "Zero"), NoModelKind::OnlyInfinite);
    // A cycle of nine is a model, and is larger than the search for one goes.
    let step = |n| format!("SubClassOf(:A{n} ObjectSomeValuesFrom(:r :A{}))", (n + 1) % 9);
    let (steps, classes): (String, String) = (0..9).map(|n| (step(n), format!(" :A{n}"))).unzip();
    let base = load(&format!("{steps} DisjointClasses({classes}) InverseFunctionalObjectProperty(:r)"));
    if let Err(none) = base.model("A0").unwrap().unwrap() {
        assert_eq!(none.kind, NoModelKind::NotFound);
    }
}

#[test]
fn a_huge_or_uncheckable_model_is_not_shown() {
    assert_eq!(absence(&example("letters"), "R min 1000000000"), NoModelKind::TooLarge);
    let base = load("Declaration(Datatype(:odd)) SubClassOf(:A DataSomeValuesFrom(:p :odd))");
    assert_eq!(absence(&base, "A"), NoModelKind::Unchecked);
}

#[test]
fn evaluation_infers_nothing_and_lists_what_is_false() {
    let base = load("SubClassOf(:A :B) ClassAssertion(:A :a) SameIndividual(:a :b) ClassAssertion(:B :c)");
    let evaluation = base.evaluate("not B").unwrap();
    assert_eq!(evaluation.value.iter().map(|member| member.name()).collect::<Vec<_>>(), ["a", "b"]);
    assert_eq!(crate::texts(&[evaluation.violated]), ["A SubClassOf B"]);
    assert!(matches!(base.evaluate("{<urn:test#stranger>}"), Err(surnia::Error::Invalid(_))));
    assert!(matches!(example("letters").evaluate("A"), Err(surnia::Error::Invalid(_))));
}
