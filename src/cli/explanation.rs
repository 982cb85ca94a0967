//! `explain`, `evaluate`, and the explanations that other commands can give.

use clap::{Args, Subcommand};
use surnia::KnowledgeBase;

use super::context::Context;
use super::outcome::{Failure, Outcome, Status};

#[derive(Subcommand)]
pub enum Command {}

impl Command {
    pub fn run(self) -> Outcome {
        match self {}
    }
}

// Flattened into `satisfiable` after the common arguments, so it may use `mut_arg("format", ...)`.
#[derive(Args)]
pub struct SatisfiableOptions {}

impl SatisfiableOptions {
    /// Prints the whole answer if an option asks for more than yes or no.
    pub fn answer(
        &self,
        _base: &KnowledgeBase,
        _context: &mut Context,
        _class: &str,
    ) -> Result<Option<Status>, Failure> {
        Ok(None)
    }
}

// Flattened into `entails`, whose `--conclusion` (the id is `conclusion`) leaves `axioms` empty.
#[derive(Args)]
pub struct EntailsOptions {}

impl EntailsOptions {
    /// Prints the whole answer if an option asks for more than yes or no.
    pub fn answer(
        &self,
        _base: &KnowledgeBase,
        _context: &mut Context,
        _axioms: &[String],
    ) -> Result<Option<Status>, Failure> {
        Ok(None)
    }
}

/// Prints one justification, after the line that says that the ontology is inconsistent.
pub fn inconsistency(_base: &KnowledgeBase, _context: &mut Context) -> Result<(), Failure> {
    Ok(())
}
