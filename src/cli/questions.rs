//! `consistent`, `satisfiable`, `entails` and `instances`.

use std::io::Write;
use std::path::PathBuf;

use clap::{Args, Subcommand};
use serde_json::json;
use surnia::{Error, KnowledgeBase};

use super::common::{Common, Format};
use super::context::Context;
use super::explanation::{EntailsOptions, SatisfiableOptions};
use super::outcome::{Outcome, Status};
use crate::report::style::{BAD, GOOD, paint, printable};
use crate::report::{messages, sorted_names};

#[derive(Subcommand)]
pub enum Command {
    Consistent(Consistent),
    Satisfiable(Satisfiable),
    Entails(Entails),
    Instances(Instances),
}

/// Say whether the ontology has a model
#[derive(Args)]
#[command(after_help = "Example:\n  surnia consistent ontologies/birds.ofn")]
pub struct Consistent {
    #[command(flatten)]
    common: Common,
}

/// Say whether a class can have a member
#[derive(Args)]
#[command(after_help = "Example:\n  surnia satisfiable ontologies/birds.ofn --class 'Owl and Herbivore'")]
pub struct Satisfiable {
    #[command(flatten)]
    common: Common,
    /// A class expression
    #[arg(long, value_name = "CLASS")]
    class: String,
    #[command(flatten)]
    explanation: SatisfiableOptions,
}

/// Say whether axioms follow from the ontology
#[derive(Args)]
#[command(after_help = "Example:\n  surnia entails ontologies/birds.ofn --axiom 'Owl SubClassOf Predator'")]
pub struct Entails {
    #[command(flatten)]
    common: Common,
    /// An axiom; repeat it to ask whether all of several follow
    #[arg(long = "axiom", value_name = "AXIOM", required_unless_present = "conclusion")]
    axioms: Vec<String>,
    /// An ontology file whose logical axioms must all follow
    #[arg(long, value_name = "FILE", conflicts_with = "axioms")]
    conclusion: Option<PathBuf>,
    #[command(flatten)]
    explanation: EntailsOptions,
}

/// List the individuals that must belong to a class
#[derive(Args)]
#[command(after_help = "Example:\n  surnia instances ontologies/birds.ofn --class 'eats some Mammal'")]
pub struct Instances {
    #[command(flatten)]
    common: Common,
    /// A class expression
    #[arg(long, value_name = "CLASS")]
    class: String,
}

impl Command {
    pub fn run(self) -> Outcome {
        match self {
            Self::Consistent(command) => command.common.run(consistent),
            Self::Satisfiable(command) => command.common.run(|base, context| command.answer(base, context)),
            Self::Entails(command) => command.common.run(|base, context| command.answer(base, context)),
            Self::Instances(command) => command.common.run(|base, context| command.answer(base, context)),
        }
    }
}

/// Prints a yes or a no: in JSON under `key`, and in text as the one of `sentences` that applies.
pub fn verdict(context: &mut Context, key: &str, answer: bool, [yes, no]: [&str; 2]) -> Outcome {
    if context.format == Format::Json {
        context.json(&json!({ key: answer }))?;
    } else {
        writeln!(context, "{}", if answer { paint(GOOD, yes) } else { paint(BAD, no) })?;
    }
    Ok(answer.into())
}

fn consistent(base: &KnowledgeBase, context: &mut Context) -> Outcome {
    if !base.is_consistent()? {
        return Err(Error::Inconsistent.into());
    }
    verdict(context, "consistent", true, ["The ontology is consistent.", ""])
}

impl Satisfiable {
    fn answer(&self, base: &KnowledgeBase, context: &mut Context) -> Outcome {
        if let Some(status) = self.explanation.answer(base, context, &self.class)? {
            return Ok(status);
        }
        let sentences = ["Satisfiable: the class can have a member.", "Unsatisfiable: the class can have no member."];
        verdict(context, "satisfiable", base.is_satisfiable(&self.class)?, sentences)
    }
}

impl Entails {
    fn answer(&self, base: &KnowledgeBase, context: &mut Context) -> Outcome {
        if let Some(status) = self.explanation.answer(base, context, &self.axioms)? {
            return Ok(status);
        }
        let entailed = match &self.conclusion {
            Some(file) => base.entails_file(file)?,
            None => base.entails(&self.axioms)?,
        };
        let status = verdict(context, "entailed", entailed, ["Entailed.", "Not entailed."])?;
        if entailed && context.format == Format::Text && matches!(base.is_consistent(), Ok(false)) {
            context.report_inconsistency(base, status)?;
        }
        Ok(status)
    }
}

impl Instances {
    fn answer(&self, base: &KnowledgeBase, context: &mut Context) -> Outcome {
        #[derive(serde::Serialize)]
        struct Answer<'k> {
            individuals: Vec<surnia::Entity<'k>>,
        }
        let individuals = base.instances(&self.class)?;
        if context.format == Format::Json {
            context.json(&Answer { individuals })?;
        } else if individuals.is_empty() {
            messages::note("no individual is known to belong to the class");
        } else {
            for name in sorted_names(individuals) {
                writeln!(context, "{}", printable(&name))?;
            }
        }
        Ok(Status::Yes)
    }
}
