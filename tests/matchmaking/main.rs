//! Matchmaking, through the library and the command line.

mod explanations;
mod output;
#[path = "../standard/program.rs"]
#[allow(dead_code)] // It is shared with other test binaries.
mod program;
mod ranking;
mod tables;

use surnia::{KnowledgeBase, Loader};

const HOTELS: &str = "ontologies/hotels.owl";

fn hotels() -> KnowledgeBase {
    KnowledgeBase::open(HOTELS).unwrap()
}

/// An ontology of axioms in functional syntax, with `:` for the names.
fn ontology(axioms: &str) -> KnowledgeBase {
    Loader::new().text("test.ofn", format!("Prefix(:=<urn:test#>)\nOntology(\n{axioms}\n)\n")).load().unwrap()
}
