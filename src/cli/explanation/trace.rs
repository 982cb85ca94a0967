//! `satisfiable --trace`.

use std::io::{self, Write};

use serde::Serialize;
use surnia::{KnowledgeBase, Trace};

use crate::cli::common::Format;
use crate::cli::context::Context;
use crate::cli::outcome::{Failure, Outcome};
use crate::report::style::{ACCENT, BAD, DIM, DOUBTFUL, GOOD, PLAIN, paint, printable};

/// Deeper choices are not indented further.
const DEEPEST_INDENT: usize = 12;

pub fn show(base: &KnowledgeBase, context: &mut Context, class: &str) -> Outcome {
    #[derive(Serialize)]
    struct Answer<'a> {
        satisfiable: Option<bool>,
        trace: &'a Trace,
    }
    if context.format == Format::Dot {
        return Err(Failure::Input("--trace has no --format dot".into()));
    }
    let trace = base.trace(class)?;
    if context.format == Format::Json {
        context.json(&Answer { satisfiable: trace.satisfiable.clone().ok(), trace: &trace })?;
    } else {
        print(context, &trace)?;
    }
    context.flush()?;
    Ok(trace.satisfiable?.into())
}

fn print(out: &mut impl Write, trace: &Trace) -> io::Result<()> {
    writeln!(out, "Normal form: {}", printable(&trace.normal_form))?;
    match trace.inclusions.as_deref() {
        None => writeln!(out, "The axioms are absorbed into rules, whose auxiliary classes are Q1, Q2, …")?,
        Some([]) => {}
        Some(inclusions) => {
            writeln!(out, "Axioms:")?;
            inclusions.iter().try_for_each(|inclusion| writeln!(out, "  {}", printable(inclusion)))?;
        }
    }
    writeln!(out)?;
    let width = trace.steps.len().to_string().len();
    for (number, step) in (1..).zip(&trace.steps) {
        let style = match step.rule {
            "clash" => BAD,
            "choice" | "backjump" => DOUBTFUL,
            "block" => ACCENT,
            _ => PLAIN,
        };
        let indent = "  ".repeat(step.depth.min(DEEPEST_INDENT));
        let rule = paint(style, format!("{:9}", step.rule));
        write!(out, "{number:>width$}  {rule}  {indent}{}", printable(&step.text))?;
        if !step.from.is_empty() {
            let from: Vec<_> = step.from.iter().map(usize::to_string).collect();
            write!(out, "  {}", paint(DIM, format!("[{}]", from.join(", "))))?;
        }
        writeln!(out)?;
    }
    if !trace.complete {
        writeln!(out, "The later steps are left out.")?;
    }
    match trace.satisfiable {
        Ok(true) => writeln!(out, "\n{}", paint(GOOD, "Satisfiable: no rule applies, and there is no clash.")),
        Ok(false) => writeln!(out, "\n{}", paint(BAD, "Unsatisfiable: the last clash rests on no choice.")),
        Err(_) => Ok(()),
    }
}
