//! `abduce abox`, `abduce tbox` and `abduce kb` through the library and the program.

use std::process::Command;

use serde_json::Value;
use surnia::{Abduction, Error, KnowledgeBase, Loader};

const HEATING: &str = "ontologies/heating.ofn";

/// Axioms in functional syntax, over names that need no declaration.
fn load(axioms: &str) -> KnowledgeBase {
    Loader::new().text("test", format!("Prefix(:=<urn:test#>) Ontology({axioms})")).load().unwrap()
}

fn texts(base: &KnowledgeBase, question: &Abduction) -> Vec<String> {
    let found = base.abduce(question).unwrap().explanations;
    found.iter().map(|one| one.axioms.iter().map(|axiom| &*axiom.text).collect::<Vec<_>>().join(", ")).collect()
}

/// The exit status, the JSON if there is any, and the messages.
fn surnia(arguments: &[&str]) -> (i32, Value, String) {
    let output =
        Command::new(env!("CARGO_BIN_EXE_surnia")).args(arguments).args(["--format", "json"]).output().unwrap();
    let json = serde_json::from_slice(&output.stdout).unwrap_or_default();
    (output.status.code().unwrap(), json, String::from_utf8(output.stderr).unwrap())
}

#[test]
fn the_example_of_ma_and_others_gets_explanations_that_hold() {
    let base = load(
        "SubClassOf(ObjectIntersectionOf(:Nihilist ObjectAllValuesFrom(ObjectInverseOf(:loves)
             ObjectSomeValuesFrom(:owns ObjectIntersectionOf(:Dog :Book)))) :Happy)
         SubClassOf(:Optimist ObjectAllValuesFrom(ObjectInverseOf(:loves) ObjectSomeValuesFrom(:owns :Dog)))
         ClassAssertion(:Nihilist :john) ClassAssertion(:Dog :snoopy)",
    );
    let question = Abduction::abox(["john Type Happy"]);
    assert!(texts(&base, &question).is_empty());
    let found = texts(&base, &question.complex(true));
    assert_eq!(found[0], "john Type inverse loves only (owns some (Dog and Book))");
    assert!(found.contains(&"john Type Optimist, john Type inverse loves only (owns only Book)".to_owned()));
    // The paper's own solution, in which the dog need not be the book.
    assert!(!found.contains(&"john Type Optimist, john Type inverse loves only (owns some Book)".to_owned()));
}

#[test]
fn a_hypothesis_can_act_through_a_functional_property_or_an_assumed_edge() {
    let base = load(
        "FunctionalObjectProperty(:mother) ObjectPropertyAssertion(:mother :tim :ann)
         SubClassOf(:Prince ObjectSomeValuesFrom(:mother :Queen)) ClassAssertion(:Person :far)",
    );
    let question = Abduction::abox(["ann Type Queen"]).negation(false);
    assert_eq!(texts(&base, &question), ["tim Type Prince"]);
    let found = texts(&base, &question.roles(true).max_size(2));
    assert!(found.contains(&"far Type Prince, far mother ann".to_owned()), "{found:?}");
    assert!(found.contains(&"far Type Queen, tim mother far".to_owned()), "{found:?}");
}

#[test]
fn an_inclusion_that_empties_another_class_is_no_explanation() {
    let axioms = "SubClassOf(:Penguin :Bird) SubClassOf(:Swift :Bird) SubClassOf(:Flier :Traveller)";
    let question = Abduction::tbox(["Swift SubClassOf Traveller"]).abducibles(["Bird", "Swift", "Flier"]);
    assert_eq!(texts(&load(axioms), &question), ["Swift SubClassOf Flier", "Bird SubClassOf Flier"]);
    assert_eq!(
        texts(&load(&format!("{axioms} DisjointClasses(:Penguin :Flier)")), &question),
        ["Swift SubClassOf Flier"]
    );
}

#[test]
fn facts_and_inclusions_are_assumed_together() {
    let base = KnowledgeBase::open(HEATING).unwrap();
    let question =
        Abduction::kb(["bathroom Type Cold"]).abducibles(["TowelRail", "WaterFilled", "Closed", "zoneValve"]);
    assert_eq!(texts(&base, &question), ["TowelRail SubClassOf WaterFilled, zoneValve Type Closed"]);
}

#[test]
fn the_list_is_complete_unless_the_maximum_leaves_one_out() {
    let base = KnowledgeBase::open(HEATING).unwrap();
    for (max, count, complete) in [(11, 11, false), (12, 12, true), (13, 12, true)] {
        let found = base.abduce(&Abduction::abox(["attic Type Cold"]).max(max).max_size(1000)).unwrap();
        assert_eq!((found.explanations.len(), found.complete), (count, complete));
    }
}

#[test]
fn questions_that_make_no_sense_are_refused() {
    let base = KnowledgeBase::open(HEATING).unwrap();
    let anonymous = Abduction::abox(["ClassAssertion(:Cold _:x)"]);
    for question in [Abduction::abox([""; 0]), Abduction::tbox(["Pump SubClassOf Valve"]).complex(true), anonymous] {
        assert!(matches!(base.abduce(&question), Err(Error::Invalid(_))), "{question:?}");
    }
}

#[test]
fn a_saved_explanation_makes_the_observation_follow() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("fault.owl");
    let (file, observation) = (path.to_str().unwrap(), "hall Type Cold");
    let arguments = ["abduce", "abox", HEATING, "--observation", observation, "--abducible", "Blown", "--output", file];
    assert_eq!(surnia(&[&arguments[..], &["--pick", "2"]].concat()).0, 2);
    assert!(!path.exists());
    let (status, json, _) = surnia(&[&arguments[..], &["--justify"]].concat());
    assert_eq!((status, &json["explanations"][0][0]["text"]), (0, &"fuse Type Blown".into()));
    assert!(
        json["justifications"][0].as_array().unwrap().iter().any(|axiom| axiom["text"] == "hallRadiator heats hall")
    );
    assert_eq!(surnia(&["entails", HEATING, "--axiom", observation]).0, 1);
    assert_eq!(surnia(&["entails", HEATING, file, "--axiom", observation]).0, 0);
}

#[test]
fn exit_statuses_tell_none_from_bad_input() {
    let (status, json, _) = surnia(&["abduce", "abox", HEATING, "--observation", "attic Type Pump"]);
    assert_eq!((status, json), (1, serde_json::json!({ "explanations": [], "complete": true })));
    let (status, json, _) = surnia(&["abduce", "abox", HEATING, "--observation", "attic Type Room"]);
    assert_eq!((status, json), (0, serde_json::json!({ "explanations": [[]], "complete": true })));
    let (status, _, messages) =
        surnia(&["abduce", "abox", HEATING, "--observation", "attic Type Cold", "--abducible", "Siezed"]);
    assert!(status == 2 && messages.contains("Seized"), "{messages}");
}

#[test]
fn cancelling_keeps_what_was_found() {
    let control = surnia::Control::new();
    let base = KnowledgeBase::open(HEATING).unwrap().with_control(control.clone());
    let mut found = 0;
    let outcome = base.abduce_each(&Abduction::abox(["attic Type Cold"]), |_| {
        found += 1;
        control.cancel();
        std::ops::ControlFlow::Continue(())
    });
    assert!(matches!(outcome, Err(Error::Cancelled)) && found == 1);
}

#[test]
fn among_very_many_hypotheses_the_search_ends_with_the_last_one_asked_for() {
    let base = |classes: usize| {
        let idle: String = (0..classes).map(|number| format!("Declaration(Class(:C{number}))")).collect();
        load(&format!("{idle} SubClassOf(:A :B) Declaration(Class(:D))"))
    };
    let question = Abduction::tbox(["A SubClassOf D"]).max_size(2).max(1);
    let (few, many) = (base(0), base(5_000));
    assert_eq!(texts(&many, &question), ["B SubClassOf D"]);
    assert!(!many.abduce(&question).unwrap().complete);
    assert!(few.abduce(&question).unwrap().complete);
}
