//! The JSON, files and exit statuses of the commands. The manual's test holds them to their text.

use std::fs;
use std::process::Command;

use serde_json::{Value, json};
use tempfile::TempDir;

use crate::document;

const MOTHER: &str = "ontologies/mother.ofn";

/// The exit status, standard output and standard error.
fn surnia(arguments: &[&str]) -> (i32, String, String) {
    let output = Command::new(env!("CARGO_BIN_EXE_surnia")).args(arguments).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (output.status.code().unwrap(), text(output.stdout), text(output.stderr))
}

fn surnia_json(arguments: &[&str]) -> (i32, Value) {
    let (status, stdout, stderr) = surnia(&[arguments, &["--format", "json"]].concat());
    (status, serde_json::from_str(&stdout).expect(&stderr))
}

fn write(folder: &TempDir, name: &str, axioms: &str) -> String {
    let path = folder.path().join(name);
    fs::write(&path, document(axioms)).unwrap();
    path.to_str().unwrap().to_owned()
}

#[test]
fn each_axiom_comes_with_its_label_and_file() {
    let folder = TempDir::new().unwrap();
    let first = write(&folder, "first.ofn", r#"SubClassOf(:A :B) AnnotationAssertion(rdfs:label :A "an a")"#);
    let second = write(&folder, "second.ofn", "SubClassOf(:B :C)");
    let arguments = ["explain", &first, &second, "--axiom", "A SubClassOf C"];
    let axioms = json!([
        {"text": "'an a' SubClassOf B", "owl": "SubClassOf(<urn:test#A> <urn:test#B>)", "file": first},
        {"text": "B SubClassOf C", "owl": "SubClassOf(<urn:test#B> <urn:test#C>)", "file": second},
    ]);
    assert_eq!(surnia_json(&arguments), (0, json!({"entailed": true, "justifications": [axioms], "complete": true})));
    assert!(surnia(&arguments).1.contains(&format!("2. B SubClassOf C  ({second})")));
}

#[test]
fn what_does_not_follow_comes_with_a_model_unless_none_is_wanted() {
    let arguments = ["explain", MOTHER, "--axiom", "Person SubClassOf Female"];
    let person = json!({
        "name": "x1", "individuals": [], "classes": ["http://example.org/mother#Person"], "edges": [], "values": [],
    });
    let mut expected = json!({"entailed": false, "justifications": [], "complete": true});
    assert_eq!(surnia_json(&[&arguments[..], &["--no-model"]].concat()), (1, expected.clone()));
    expected["model"] = json!({"elements": [person], "witnesses": 1, "connected": 1});
    assert_eq!(surnia_json(&arguments), (1, expected.clone()));

    let both = ["entails", MOTHER, "--model", "--axiom", "Mother ⊑ Woman", "--axiom", "Person ⊑ Female"];
    let answer = json!({"entailed": false, "axiom": "Person ⊑ Female", "model": expected["model"]});
    assert_eq!(surnia_json(&both), (1, answer));
}

#[test]
fn a_limit_keeps_the_justifications_found() {
    let folder = TempDir::new().unwrap();
    let diamond = |n| format!("SubClassOf(:A{n} :A{0}) SubClassOf(:A{n} :B{n}) SubClassOf(:B{n} :A{0})", n + 1);
    let file = write(&folder, "diamonds.ofn", &(0..24).map(diamond).collect::<String>());
    let (status, answer) = surnia_json(&["explain", &file, "--axiom", "A0 ⊑ A24", "--all", "--timeout", "3"]);
    assert_eq!((status, &answer["entailed"], &answer["complete"]), (3, &json!(true), &json!(false)));
}

#[test]
fn an_inconsistency_is_explained_and_mended() {
    let folder = TempDir::new().unwrap();
    let file = write(&folder, "broken.ofn", "ClassAssertion(:A :a) SubClassOf(:A owl:Nothing) SubClassOf(:B :A)");
    let (status, answer) = surnia_json(&["explain", &file]);
    assert_eq!((status, &answer["consistent"], &answer["complete"]), (0, &json!(false), &json!(true)));
    assert_eq!(answer["inconsistency"]["justifications"][0][1]["text"], "A SubClassOf Nothing");
    assert_eq!(answer["repairs"]["removals"].as_array().unwrap().len(), 2);
    for command in
        [&["realize"][..], &["satisfiable", "--class", "B", "--model"], &["satisfiable", "--class", "B", "--trace"]]
    {
        let (status, stdout, _) = surnia(&[command, &[&file]].concat());
        assert!(status == 1 && stdout.contains("1. a Type A\n  2. A SubClassOf Nothing"), "{stdout}");
    }
}

#[test]
fn no_file_is_written_without_a_model() {
    let folder = TempDir::new().unwrap();
    let output = folder.path().join("model.ofn");
    for (arguments, expected) in [
        (["satisfiable", "ontologies/numbers.ofn", "--class", "Zero"], 0),
        (["satisfiable", MOTHER, "--class", "Mother and not Woman"], 1),
        (["explain", MOTHER, "--axiom", "Mother SubClassOf Woman"], 0),
    ] {
        let (status, _, stderr) = surnia(&[&arguments[..], &["--output", output.to_str().unwrap()]].concat());
        assert!(status == expected && stderr.contains("no model to write") && !output.exists(), "{stderr}");
    }
}

#[test]
fn labels_stay_text_in_a_graph() {
    let folder = TempDir::new().unwrap();
    let file = write(&folder, "label.ofn", r#"SubClassOf(:A :B) AnnotationAssertion(rdfs:label :B "<b>&\\N")"#);
    let (status, graph, _) = surnia(&["satisfiable", &file, "--class", "A", "--format", "dot"]);
    assert!(status == 0 && graph.starts_with("digraph") && graph.contains(r"&lt;b&gt;&amp;\\N"), "{graph}");
}

#[test]
fn options_that_make_no_sense_together_are_refused() {
    for arguments in [
        &["explain", MOTHER, "--format", "dot"][..],
        &["explain", MOTHER, "--axiom", "Mother ⊑ Woman", "--max", "0"],
        &["explain", MOTHER, "--output", "model.ofn"],
        &["satisfiable", MOTHER, "--class", "Mother", "--trace", "--format", "dot"],
        &["entails", MOTHER, "--conclusion", MOTHER, "--format", "dot"],
        &["evaluate", MOTHER],
    ] {
        let (status, stdout, stderr) = surnia(arguments);
        assert!(status == 2 && stdout.is_empty() && stderr.starts_with("error"), "{arguments:?}: {stderr}");
    }
}
