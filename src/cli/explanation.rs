//! `explain`, `evaluate`, and the explanations that other commands can give.

mod evaluate;
mod explain;
mod justifications;
mod model;
mod trace;

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Subcommand};
use serde_json::json;
use surnia::KnowledgeBase;

use super::common::{Format, formats, owl_file};
use super::context::Context;
use super::outcome::{Failure, Outcome, Status};
use model::Showing;

const INCONSISTENCY: &str = "SubClassOf(<http://www.w3.org/2002/07/owl#Thing> <http://www.w3.org/2002/07/owl#Nothing>)";

#[derive(Subcommand)]
pub enum Command {
    Explain(explain::Explain),
    Evaluate(evaluate::Evaluate),
}

impl Command {
    pub fn run(self) -> Outcome {
        match self {
            Self::Explain(command) => command.run(),
            Self::Evaluate(command) => command.run(),
        }
    }
}

// Flattened into `satisfiable`, after the common arguments.
#[derive(Args)]
#[command(mut_arg("format", formats(&[Format::Dot])))]
pub struct SatisfiableOptions {
    /// Show a model in which the class has a member; --format dot draws it
    #[arg(long)]
    model: bool,
    /// Write that model to an OWL file, as individuals
    #[arg(short, long, value_name = "FILE", value_parser = owl_file)]
    output: Option<PathBuf>,
    /// Show the tableau's steps
    #[arg(long, conflicts_with_all = ["model", "output"])]
    trace: bool,
}

impl SatisfiableOptions {
    /// Prints the whole answer if an option asks for more than yes or no.
    pub fn answer(&self, base: &KnowledgeBase, context: &mut Context, class: &str) -> Result<Option<Status>, Failure> {
        if self.trace {
            return trace::show(base, context, class).map(Some);
        } else if !self.model && self.output.is_none() && context.format != Format::Dot {
            return Ok(None);
        }
        if !base.is_satisfiable(class)? {
            return model::none_needed(context, self.output.as_deref(), "the class is unsatisfiable", Status::No);
        }
        let showing = Showing {
            verdict: "Satisfiable: the class can have a member.",
            claim: "is a member",
            status: Status::Yes,
            output: self.output.as_deref(),
        };
        showing.show(context, &json!({ "satisfiable": true }), || base.model(class)).map(Some)
    }
}

// Flattened into `entails`, after the common arguments.
#[derive(Args)]
#[command(mut_arg("format", formats(&[Format::Dot])))]
pub struct EntailsOptions {
    /// Show a model in which the first axiom that does not follow is false; --format dot draws it
    #[arg(long, conflicts_with = "conclusion")]
    model: bool,
    /// Write that model to an OWL file, as individuals
    #[arg(short, long, value_name = "FILE", value_parser = owl_file, conflicts_with = "conclusion")]
    output: Option<PathBuf>,
}

impl EntailsOptions {
    /// Prints the whole answer if an option asks for more than yes or no.
    pub fn answer(
        &self,
        base: &KnowledgeBase,
        context: &mut Context,
        axioms: &[String],
    ) -> Result<Option<Status>, Failure> {
        if !self.model && self.output.is_none() && context.format != Format::Dot {
            return Ok(None);
        } else if axioms.is_empty() {
            return Err(Failure::Input("--format dot needs --axiom, not --conclusion".into()));
        }
        if !base.entails(axioms)? {
            for axiom in axioms {
                if axioms.len() == 1 || !base.entails([axiom])? {
                    let verdict = format!("Not entailed: {axiom}");
                    let answer = json!({ "entailed": false, "axiom": axiom });
                    let showing = Showing::counterexample(&verdict, self.output.as_deref());
                    return showing.show(context, &answer, || base.countermodel(axiom)).map(Some);
                }
            }
            return model::none_needed(context, self.output.as_deref(), "each axiom follows by itself", Status::No);
        }
        model::none_needed(context, self.output.as_deref(), "the axioms follow", Status::Yes)
    }
}

/// Prints one justification, after the line that says that the ontology is inconsistent.
pub fn inconsistency(base: &KnowledgeBase, context: &mut Context) -> Result<(), Failure> {
    let found = base.justify(INCONSISTENCY, NonZeroUsize::MIN)?;
    justifications::print_justifications(context, &found, "")?;
    writeln!(context, "\n`surnia explain` lists the smallest repairs.")?;
    Ok(())
}
