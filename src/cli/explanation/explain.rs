//! `explain`.

use std::io::Write;
use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::Args;
use serde::Serialize;
use surnia::{Error, Faults, Justifications, KnowledgeBase};

use super::justifications;
use super::model::{self, Showing};
use crate::cli::common::{Common, Format, formats, owl_file, positive};
use crate::cli::context::Context;
use crate::cli::outcome::{Failure, Outcome, Status};
use crate::report::style::{BAD, paint};

const EXAMPLES: &str = "\
Examples:
  surnia explain ontologies/birds.ofn --axiom 'Owl SubClassOf Predator'
  surnia explain ontologies/penguins.ofn";

/// Say why an axiom follows or does not, or what is wrong with the ontology
#[derive(Args)]
#[command(after_help = EXAMPLES, mut_arg("format", formats(&[Format::Dot])))]
pub struct Explain {
    #[command(flatten)]
    common: Common,
    /// The axiom; without one, an inconsistency or the unsatisfiable classes are explained
    #[arg(long, value_name = "AXIOM")]
    axiom: Option<String>,
    /// The most justifications to give
    #[arg(long, value_name = "N", default_value = "1", value_parser = positive)]
    max: NonZeroUsize,
    /// Give every justification
    #[arg(long, conflicts_with = "max")]
    all: bool,
    /// The most repairs to give for each fault
    #[arg(long, value_name = "N", default_value = "3", conflicts_with = "axiom")]
    repairs: usize,
    /// Where the axiom does not follow, build no model to show it
    #[arg(long, requires = "axiom")]
    no_model: bool,
    /// Where the axiom does not follow, write the model to an OWL file, as individuals
    #[arg(short, long, value_name = "FILE", value_parser = owl_file, requires = "axiom", conflicts_with = "no_model")]
    output: Option<PathBuf>,
}

impl Explain {
    pub fn run(self) -> Outcome {
        if self.common.format == Format::Dot && (self.axiom.is_none() || self.no_model) {
            return Err(Failure::Input("--format dot draws a model, so it needs --axiom and no --no-model".into()));
        }
        let most = if self.all { NonZeroUsize::MAX } else { self.max };
        self.common.run(|base, context| match &self.axiom {
            Some(axiom) => self.explain_axiom(base, context, axiom, most),
            None => diagnose(context, &base.diagnose(most, self.repairs)?, self.repairs > 0),
        })
    }

    fn explain_axiom(&self, base: &KnowledgeBase, context: &mut Context, axiom: &str, most: NonZeroUsize) -> Outcome {
        #[derive(Serialize)]
        struct Answer<'a> {
            entailed: bool,
            #[serde(flatten)]
            found: &'a Justifications,
        }
        let found = &base.justify(axiom, most)?;
        let answer = Answer { entailed: !found.justifications.is_empty(), found };
        let output = self.output.as_deref();
        if !answer.entailed && !self.no_model {
            return Showing::counterexample("Not entailed.", output)
                .show(context, &answer, || base.countermodel(axiom));
        } else if let Some(status) = model::none_needed(context, output, "the axiom follows", Status::Yes)? {
            return Ok(status);
        }
        match context.format {
            Format::Json => context.json(&answer)?,
            _ if answer.entailed => justifications::print_entailment(context, found)?,
            _ => writeln!(context, "{}", paint(BAD, "Not entailed."))?,
        }
        end(context, found.stopped.as_ref(), answer.entailed.into())
    }
}

fn diagnose(context: &mut Context, faults: &Faults, with_repairs: bool) -> Outcome {
    #[derive(Serialize)]
    struct Answer<'a> {
        consistent: bool,
        #[serde(flatten)]
        faults: &'a Faults<'a>,
        complete: bool,
    }
    if context.format == Format::Json {
        let (consistent, complete) = (faults.inconsistency.is_none(), faults.stopped.is_none());
        context.json(&Answer { consistent, faults, complete })?;
    } else {
        justifications::print_faults(context, faults, with_repairs)?;
    }
    end(context, faults.stopped.as_ref(), Status::Yes)
}

/// What was proved comes before the message about a limit.
fn end(context: &mut Context, stopped: Option<&Error>, status: Status) -> Outcome {
    context.flush()?;
    stopped.map_or(Ok(status), |limit| Err(limit.clone().into()))
}
