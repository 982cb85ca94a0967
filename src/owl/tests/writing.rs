//! What is written reads back the same.

use super::*;
use crate::owl::{OutputSyntax, write_to};

pub(super) const SYNTAXES: [OutputSyntax; 4] =
    [OutputSyntax::Functional, OutputSyntax::OwlXml, OutputSyntax::Turtle, OutputSyntax::RdfXml];

pub(super) fn read_all(document: &str) -> Loaded {
    let options = LoadOptions { keep_annotations: true, ..LoadOptions::default() };
    load(&[text(document)], &options, &Limits::default()).unwrap_or_else(|error| panic!("{error}"))
}

fn write(loaded: &Loaded, syntax: OutputSyntax, merges: bool) -> Result<String, LoadError> {
    let (mut bytes, axioms) = (Vec::new(), if merges { &[][..] } else { &loaded.ontology.axioms });
    write_to(&mut bytes, syntax, &loaded.ontology.names, axioms, merges.then_some(loaded))?;
    Ok(String::from_utf8(bytes).unwrap())
}

pub(super) fn merged(loaded: &Loaded, syntax: OutputSyntax) -> String {
    write(loaded, syntax, true).unwrap()
}

/// All that was kept, annotations included, but for what mentions an anonymous individual.
pub(super) fn statements(loaded: &Loaded) -> BTreeSet<String> {
    let mut bytes = Vec::new();
    write_to(&mut bytes, OutputSyntax::Functional, &Names::default(), &[], Some(loaded)).unwrap();
    String::from_utf8(bytes).unwrap().lines().filter(|line| !line.contains("_:")).map(str::to_owned).collect()
}

#[test]
fn axioms_survive_each_syntax_with_their_names_declared() {
    let loaded = read(EVERYTHING);
    for syntax in SYNTAXES {
        let again = read(&write(&loaded, syntax, false).unwrap());
        assert_eq!(axioms(&again), axioms(&loaded), "{syntax:?}");
        assert_eq!(again.warnings, [""; 0]);
    }
}

#[test]
fn a_merged_document_keeps_every_annotation() {
    let loaded = read_all(EVERYTHING);
    assert_has(
        &statements(&loaded).into_iter().collect::<String>(),
        &["\"nested\"", "\"on an annotation\"", "everything/1"],
    );
    for syntax in SYNTAXES {
        assert_eq!(statements(&read_all(&merged(&loaded, syntax))), statements(&loaded), "{syntax:?}");
    }
}

#[test]
fn white_space_in_a_literal_survives() {
    let loaded = read(&functional("DataPropertyAssertion(:d :a \" a\r\n\tb \") DataPropertyAssertion(:d :a \" \")"));
    for syntax in SYNTAXES {
        assert_eq!(axioms(&read(&write(&loaded, syntax, false).unwrap())), axioms(&loaded), "{syntax:?}");
    }
}

#[test]
fn what_a_syntax_cannot_hold_is_an_error() {
    for (body, syntax, expected) in [
        ("DataPropertyAssertion(:d :a \"\u{1}\")", OutputSyntax::OwlXml, "can't hold the character"),
        ("ObjectPropertyAssertion(:1 :a :b)", OutputSyntax::RdfXml, "does not end in an XML name"),
    ] {
        assert_has(&write(&read(&functional(body)), syntax, false).unwrap_err().to_string(), &[expected]);
    }
}
