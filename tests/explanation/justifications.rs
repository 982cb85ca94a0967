//! Why an axiom follows, and what is wrong with an ontology.

use std::num::NonZeroUsize;

use crate::{load, loader, texts};

const ONE: NonZeroUsize = NonZeroUsize::MIN;
const ALL: NonZeroUsize = NonZeroUsize::MAX;

#[test]
fn a_justification_runs_from_the_subject_whatever_the_order_of_the_file() {
    let base = load(
        "SubClassOf(ObjectSomeValuesFrom(:r :D) :E) SubClassOf(:C :D) SubClassOf(:A :Z)
         SubClassOf(:B ObjectSomeValuesFrom(:r :C)) SubClassOf(:A :B)",
    );
    let found = base.justify("A SubClassOf E", ONE).unwrap();
    let expected = "A SubClassOf B; B SubClassOf r some C; C SubClassOf D; r some D SubClassOf E";
    assert_eq!((texts(&found.justifications), found.complete), (vec![expected.to_owned()], true));
}

#[test]
fn a_long_chain_is_found_among_many_other_axioms() {
    let link = |n| format!("SubClassOf(:C{n} :C{}) SubClassOf(:C{n} :D{n}) ClassAssertion(:D{n} :i{n})\n", n + 1);
    let base = load(&(0..60).map(link).collect::<String>());
    let expected: Vec<_> = (0..60).map(|n| format!("C{n} SubClassOf C{}", n + 1)).collect();
    assert_eq!(texts(&base.justify("C0 SubClassOf C60", ONE).unwrap().justifications), [expected.join("; ")]);
}

#[test]
fn the_list_is_complete_only_when_it_has_them_all() {
    let diamond = |n| format!("SubClassOf(:A{n} :A{0}) SubClassOf(:A{n} :B{n}) SubClassOf(:B{n} :A{0})", n + 1);
    let base = load(&(0..3).map(diamond).collect::<String>());
    for (most, count, complete) in [(1, 1, false), (7, 7, false), (8, 8, true), (9, 8, true)] {
        let found = base.justify("A0 SubClassOf A3", NonZeroUsize::new(most).unwrap()).unwrap();
        assert_eq!((found.justifications.len(), found.complete), (count, complete));
        assert!(found.justifications.is_sorted_by_key(Vec::len));
    }
    assert_eq!(texts(&base.justify("A0 SubClassOf A0 or A1", ALL).unwrap().justifications), [""]);
    assert!(base.justify("A3 SubClassOf A0", ALL).unwrap().justifications.is_empty());
}

#[test]
fn an_ignored_axiom_is_not_used_though_a_subset_would_admit_it() {
    let axioms = "TransitiveObjectProperty(:r) SubClassOf(:A ObjectMinCardinality(2 :r))";
    let base = loader(axioms).lenient(true).load().unwrap();
    assert!(base.justify("A SubClassOf r some Thing", ONE).unwrap().justifications.is_empty());
}

#[test]
fn a_datatype_definition_is_part_of_a_justification() {
    let base = load(
        r#"Declaration(Datatype(:small)) SubClassOf(:A DataSomeValuesFrom(:p :small))
           DatatypeDefinition(:small DatatypeRestriction(xsd:integer xsd:maxInclusive "3"^^xsd:integer))"#,
    );
    assert_eq!(base.justify("A SubClassOf p some xsd:integer[< 9]", ALL).unwrap().justifications[0].len(), 2);
}

#[test]
fn the_unique_name_assumption_is_owned_up_to() {
    let axioms = "FunctionalObjectProperty(:r) ObjectPropertyAssertion(:r :a :b) ObjectPropertyAssertion(:r :a :c)";
    let base = loader(axioms).unique_names(true).load().unwrap();
    let why = base.diagnose(ONE, 0).unwrap().inconsistency.unwrap();
    assert_eq!((why.justifications[0].len(), why.needs_unique_names), (3, true));
    assert!(!base.justify("a r b", ONE).unwrap().needs_unique_names);
}

#[test]
fn derived_classes_go_under_their_root_and_the_last_repair_covers_their_own_faults() {
    let base = load(
        "SubClassOf(:Root :P) SubClassOf(:Root ObjectComplementOf(:P))
         SubClassOf(:Below :Root) SubClassOf(:Below :Q) SubClassOf(:Below ObjectComplementOf(:Q))
         SubClassOf(:Indirect ObjectSomeValuesFrom(:r :Q)) ObjectPropertyRange(:r :Root)",
    );
    let faults = base.diagnose(ALL, 9).unwrap();
    let [root] = &faults.roots[..] else { panic!("{faults:?}") };
    assert_eq!(root.class.name(), "Root");
    assert_eq!(root.derived.iter().map(|class| class.name()).collect::<Vec<_>>(), ["Below", "Indirect"]);
    assert_eq!(texts(&root.repairs.removals), ["Root SubClassOf P", "Root SubClassOf not P"]);
    assert_eq!(faults.repairs.removals.iter().map(Vec::len).collect::<Vec<_>>(), [2; 4]);
}

#[test]
fn equivalent_classes_with_one_cause_make_one_root() {
    let base = load("EquivalentClasses(:A :B) DisjointClasses(:A :B)");
    let faults = base.diagnose(ONE, 1).unwrap();
    assert_eq!((faults.roots.len(), faults.roots[0].derived.len()), (1, 1));
}

#[test]
fn many_separate_contradictions_get_one_smallest_repair() {
    let clash = |n| format!("ClassAssertion(:A{n} :i{n}) ClassAssertion(ObjectComplementOf(:A{n}) :i{n})");
    let base = load(&(0..25).map(clash).collect::<String>());
    let repairs = base.diagnose(ONE, 1).unwrap().repairs;
    assert_eq!((repairs.removals[0].len(), repairs.smallest), (25, true));
}
