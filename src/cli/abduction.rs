//! `abduce abox`, `abduce tbox` and `abduce kb`.

use std::io::Write;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::path::PathBuf;

use clap::{Args, Subcommand, ValueEnum};
use serde::Serialize;
use surnia::{Abduction, Error, Explanation, KnowledgeBase, Statement};

use super::common::{self, Common, Format};
use super::context::Context;
use super::outcome::{Failure, Outcome};
use crate::report::style::{BAD, DIM, DOUBTFUL, GOOD, paint, printable};
use crate::report::{count, messages};

/// Flattened into the subcommands of `abduce`.
#[derive(Subcommand)]
pub enum Abduce {
    /// Find facts about individuals that would explain observations
    #[command(after_help = "Example:\n  surnia abduce abox ontologies/heating.ofn --observation 'attic Type Cold'")]
    Abox {
        #[command(flatten)]
        search: Search,
        #[command(flatten)]
        assertions: Assertions,
        /// Whether to assume class names only, or class expressions too, of which --max is 20 by default
        #[arg(long, value_name = "KIND", default_value = "names")]
        hypotheses: Hypotheses,
    },
    /// Find missing subclass axioms that would make an axiom follow
    #[command(
        after_help = "Example:\n  surnia abduce tbox ontologies/heating.ofn --observation 'TowelRail SubClassOf Emitter' --max-size 1"
    )]
    Tbox {
        #[command(flatten)]
        search: Search,
    },
    /// Find facts and subclass axioms that would together make any axiom follow
    #[command(
        after_help = "Example:\n  surnia abduce kb ontologies/heating.ofn --observation 'bathroom Type Cold' --max-size 1"
    )]
    Kb {
        #[command(flatten)]
        search: Search,
        #[command(flatten)]
        assertions: Assertions,
    },
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Hypotheses {
    Names,
    Complex,
}

#[derive(Args)]
pub struct Search {
    /// An axiom that should follow; repeat it to explain several at once
    #[arg(long = "observation", value_name = "AXIOM", required = true)]
    observations: Vec<String>,
    /// A class, property or individual that hypotheses may use; repeat it for more [default: all]
    #[arg(long = "abducible", value_name = "NAME")]
    abducibles: Vec<String>,
    /// The most axioms in one explanation
    #[arg(long, value_name = "N", default_value = "3")]
    max_size: usize,
    /// The most explanations to list
    #[arg(long, value_name = "N", value_parser = common::positive)]
    max: Option<NonZeroUsize>,
    /// Show the ontology's axioms through which each explanation yields the observations
    #[arg(long)]
    justify: bool,
    /// Save an explanation as an OWL file: .owl, .ttl, .owx or .ofn
    #[arg(short, long, value_name = "FILE", value_parser = common::owl_file)]
    output: Option<PathBuf>,
    /// Which explanation to save, by its number in the list
    #[arg(long, value_name = "N", default_value = "1", value_parser = common::positive, requires = "output")]
    pick: NonZeroUsize,
    #[command(flatten)]
    common: Common,
}

#[derive(Args)]
pub struct Assertions {
    /// Never assume that an individual is outside a class
    #[arg(long)]
    no_negation: bool,
    /// Also assume property assertions between named individuals
    #[arg(long)]
    roles: bool,
}

impl Assertions {
    fn apply(&self, question: Abduction) -> Abduction {
        question.negation(!self.no_negation).roles(self.roles)
    }
}

impl Abduce {
    pub fn run(self) -> Outcome {
        let (search, question) = match &self {
            Self::Abox { search, assertions, hypotheses } => (
                search,
                assertions.apply(Abduction::abox(&search.observations)).complex(*hypotheses == Hypotheses::Complex),
            ),
            Self::Tbox { search } => (search, Abduction::tbox(&search.observations)),
            Self::Kb { search, assertions } => (search, assertions.apply(Abduction::kb(&search.observations))),
        };
        let question = question.abducibles(&search.abducibles).max_size(search.max_size);
        let question = search.max.map(NonZeroUsize::get).into_iter().fold(question, Abduction::max);
        search.common.run(|base, context| search.answer(&question, base, context))
    }
}

#[derive(Serialize)]
struct Answer<'a> {
    explanations: &'a [Explanation<'a>],
    #[serde(skip_serializing_if = "Option::is_none")]
    justifications: Option<Vec<Vec<Statement>>>,
    complete: bool,
}

impl Search {
    fn answer(&self, question: &Abduction, base: &KnowledgeBase, context: &mut Context) -> Outcome {
        let (mut found, mut justifications, mut failure) = (Vec::new(), Vec::new(), None);
        let mut take = |explanation| {
            let justification = if self.justify { Explanation::justification(&explanation)? } else { Vec::new() };
            if context.format == Format::Text {
                print(context, found.len() + 1, &explanation, &justification)?;
            }
            found.push(explanation);
            justifications.push(justification);
            Ok(())
        };
        let outcome = base.abduce_each(question, |explanation| {
            failure = take(explanation).err();
            if failure.is_none() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        let outcome = match failure {
            None => outcome,
            Some(Failure::Library(error)) => Err(error),
            Some(other) => return Err(other),
        };
        // A search that was cut short still has what it proved.
        let complete = match &outcome {
            Ok(complete) => *complete,
            Err(Error::Timeout | Error::OutOfMemory | Error::Cancelled) => false,
            Err(error) if found.is_empty() => return Err(error.clone().into()),
            Err(_) => false,
        };
        if context.format == Format::Json {
            context.json(&Answer {
                explanations: &found,
                justifications: self.justify.then_some(justifications),
                complete,
            })?;
        } else {
            self.summarize(context, &found, complete)?;
        }
        context.flush()?;
        let saved = self.save(context, &found);
        outcome?;
        saved?;
        Ok((!found.is_empty()).into())
    }

    fn summarize(&self, context: &mut Context, found: &[Explanation], complete: bool) -> Result<(), Failure> {
        let size = count(self.max_size, "axiom", "axioms");
        let listed = count(found.len(), "explanation", "explanations");
        let (style, summary) = match found {
            [only] if only.axioms.is_empty() => {
                (GOOD, "It follows already, so nothing needs to be assumed.".to_owned())
            }
            [] if complete => (BAD, format!("There is no explanation of up to {size}.")),
            [] => (DOUBTFUL, "No explanation was found; there may be some.".to_owned()),
            _ if complete => (GOOD, format!("{listed}; there is no other of up to {size}.")),
            _ => (DOUBTFUL, format!("{listed}; there may be more.")),
        };
        Ok(writeln!(context, "{}", paint(style, summary))?)
    }

    fn save(&self, context: &Context, found: &[Explanation]) -> Result<(), Failure> {
        let Some(path) = &self.output else { return Ok(()) };
        match found.get(self.pick.get() - 1) {
            Some(explanation) => context.save_document(path, &explanation.document())?,
            None if found.is_empty() => messages::note(format!("{} was not written", path.display())),
            None => return Err(Failure::Input(format!("there is no explanation {} to save", self.pick))),
        }
        Ok(())
    }
}

fn print(
    context: &mut Context,
    number: usize,
    explanation: &Explanation,
    justification: &[Statement],
) -> Result<(), Failure> {
    for (at, axiom) in explanation.axioms.iter().enumerate() {
        let label = if at == 0 { format!("{number}.") } else { "+".to_owned() };
        writeln!(context, "{} {}", paint(DIM, format!("{label:>3}")), printable(&axiom.text))?;
    }
    for statement in justification {
        writeln!(context, "      {}", paint(DIM, printable(&statement.axiom.text)))?;
    }
    Ok(context.flush()?)
}
