//! `evaluate`.

use std::io::Write;

use clap::{ArgGroup, Args};
use serde_json::json;
use surnia::{KnowledgeBase, Statement};

use crate::cli::common::{Common, Format};
use crate::cli::context::Context;
use crate::cli::outcome::{Outcome, Status};
use crate::report::style::{BAD, GOOD, paint, printable};
use crate::report::{count, messages, sorted_names};

const MOST_VIOLATIONS_SHOWN: usize = 10;

/// Evaluate a class or an axiom in the finite model that the files' assertions spell out
#[derive(Args)]
#[command(after_help = "Example:\n  surnia evaluate ontologies/interpretation-letters.ofn --class 'R only A'")]
#[command(group = ArgGroup::new("question").required(true))]
pub struct Evaluate {
    #[command(flatten)]
    common: Common,
    /// List the members of this class expression
    #[arg(long, value_name = "CLASS", group = "question")]
    class: Option<String>,
    /// Say whether this axiom is true
    #[arg(long, value_name = "AXIOM", group = "question")]
    axiom: Option<String>,
}

impl Evaluate {
    pub fn run(self) -> Outcome {
        self.common.run(|base, context| match (&self.class, &self.axiom) {
            (Some(class), _) => members(base, context, class),
            (_, axiom) => truth(base, context, axiom.as_deref().unwrap_or_default()),
        })
    }
}

fn members(base: &KnowledgeBase, context: &mut Context, class: &str) -> Outcome {
    let evaluation = base.evaluate(class)?;
    warn_of(&evaluation.violated);
    if context.format == Format::Json {
        context.json(&json!({ "individuals": evaluation.value, "violated": evaluation.violated }))?;
    } else if evaluation.value.is_empty() {
        messages::note("the class is empty in this model");
    } else {
        sorted_names(evaluation.value).iter().try_for_each(|name| writeln!(context, "{}", printable(name)))?;
    }
    Ok(Status::Yes)
}

fn truth(base: &KnowledgeBase, context: &mut Context, axiom: &str) -> Outcome {
    let evaluation = base.evaluate_axiom(axiom)?;
    warn_of(&evaluation.violated);
    match (context.format, evaluation.value) {
        (Format::Json, holds) => context.json(&json!({ "holds": holds, "violated": evaluation.violated }))?,
        (_, true) => writeln!(context, "{}", paint(GOOD, "True in this model."))?,
        (_, false) => writeln!(context, "{}", paint(BAD, "False in this model."))?,
    }
    Ok(evaluation.value.into())
}

fn warn_of(violated: &[Statement]) {
    if !violated.is_empty() {
        let shown: String = violated.iter().take(MOST_VIOLATIONS_SHOWN).map(|axiom| format!("\n    {axiom}")).collect();
        let more = if violated.len() > MOST_VIOLATIONS_SHOWN { "\n    …" } else { "" };
        let axioms = count(violated.len(), "axiom is", "axioms are");
        messages::warning(format!("{axioms} false in this model, since nothing is inferred:{shown}{more}"));
    }
}
