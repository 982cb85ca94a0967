//! Tests of reading and writing. Most state what a text should mean in functional syntax.

mod decoding;
mod faults;
mod imports;
mod limits;
mod obo;
mod rdf;
mod syntaxes;
mod writing;

use std::collections::BTreeSet;
use std::path::Path;

use super::{Input, LoadError, LoadOptions, Loaded, load};
use crate::dl::Names;
use crate::limits::Limits;
use crate::syntax::functional_axiom;

const EVERYTHING: &str = include_str!("everything.ofn");

fn text(text: &str) -> Input {
    Input::Text { name: "test".to_owned(), text: text.to_owned() }
}

fn try_read(document: &str) -> Result<Loaded, LoadError> {
    load(&[text(document)], &LoadOptions::default(), &Limits::default())
}

#[track_caller]
fn read(document: &str) -> Loaded {
    try_read(document).unwrap_or_else(|error| panic!("{error}"))
}

#[track_caller]
fn fault(document: &str) -> String {
    try_read(document).map(|loaded| axioms(&loaded)).expect_err(document).to_string()
}

fn read_file(path: &Path) -> Result<Loaded, LoadError> {
    load(&[Input::Path(path.to_owned())], &LoadOptions::default(), &Limits::default())
}

fn read_bytes(bytes: &[u8]) -> Result<Loaded, LoadError> {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    read_file(file.path())
}

/// The axioms in functional syntax, with short names and without the labels of anonymous individuals.
fn axioms(loaded: &Loaded) -> BTreeSet<String> {
    show(&loaded.ontology.axioms, &loaded.ontology.names)
}

fn show(axioms: &[crate::dl::Axiom], names: &Names) -> BTreeSet<String> {
    let show = |axiom| {
        let full = functional_axiom(axiom, names).unwrap_or_else(|| "succ".to_owned());
        let short = full.replace("http://example.org/", "");
        let mut pieces = short.split("_:");
        let first = pieces.next().unwrap_or_default().to_owned();
        pieces.fold(first, |shown, piece| shown + "_:" + piece.trim_start_matches(|it| it != ' ' && it != ')'))
    };
    axioms.iter().map(show).collect()
}

fn functional(body: &str) -> String {
    format!("Prefix(:=<http://example.org/>) Prefix(obo:=<http://purl.obolibrary.org/obo/>) Ontology({body})")
}

fn turtle(body: &str) -> String {
    format!("@prefix : <http://example.org/> . {body}")
}

fn rdf_xml(body: &str) -> String {
    format!(
        r#"<rdf:RDF xml:base="http://example.org/" xmlns="http://example.org/" xmlns:rdf="{}" xmlns:rdfs="{}" xmlns:owl="{}">{body}</rdf:RDF>"#,
        crate::dl::RDF,
        crate::dl::RDFS,
        crate::dl::OWL
    )
}

fn owl_xml(body: &str) -> String {
    format!(r#"<Ontology xmlns="{}" xml:base="http://example.org/">{body}</Ontology>"#, crate::dl::OWL)
}

#[track_caller]
fn assert_means(document: &str, expected: &str) -> Loaded {
    let loaded = read(document);
    assert_eq!(axioms(&loaded), axioms(&read(&functional(expected))));
    loaded
}

#[track_caller]
fn assert_has(message: &str, parts: &[&str]) {
    assert!(parts.iter().all(|part| message.contains(part)), "{message:?} lacks one of {parts:?}");
}
