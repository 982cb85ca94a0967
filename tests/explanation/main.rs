//! Justifications, repairs, models, evaluation and traces, through the library and the command line.

mod commands;
mod justifications;
mod models;
mod slides;

use surnia::{KnowledgeBase, Loader, Statement};

/// Axioms in functional syntax, with `:` for the names.
fn document(axioms: &str) -> String {
    format!("Prefix(:=<urn:test#>)\nOntology(\n{axioms}\n)\n")
}

fn loader(axioms: &str) -> Loader {
    Loader::new().text("test.ofn", document(axioms))
}

fn load(axioms: &str) -> KnowledgeBase {
    loader(axioms).load().unwrap()
}

fn example(name: &str) -> KnowledgeBase {
    KnowledgeBase::open(format!("ontologies/{name}.ofn")).unwrap()
}

/// Each set on one line.
fn texts(sets: &[Vec<Statement>]) -> Vec<String> {
    sets.iter().map(|set| set.iter().map(|each| each.axiom.text.as_str()).collect::<Vec<_>>().join("; ")).collect()
}
