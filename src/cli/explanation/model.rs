//! A finite model as text, JSON, a Graphviz graph or an OWL file.

use std::io::{self, Write};
use std::path::Path;

use serde::Serialize;
use surnia::{Error, FiniteModel, ModelElement, NoModel, Witness};

use crate::cli::common::Format;
use crate::cli::context::Context;
use crate::cli::outcome::{Failure, Outcome, Status};
use crate::report::style::{BAD, DIM, GOOD, STRONG, paint, printable};
use crate::report::{count, messages};

const MOST_IN_TEXT: usize = 25;
const MOST_IN_GRAPH: usize = 150;

/// An answer that is known, and that a model is to bear out.
pub struct Showing<'a> {
    pub verdict: &'a str,
    /// What is so of the model's witness.
    pub claim: &'a str,
    pub status: Status,
    pub output: Option<&'a Path>,
}

#[derive(Serialize)]
struct Answer<'a, T> {
    #[serde(flatten)]
    answer: &'a T,
    model: Option<&'a FiniteModel<'a>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    no_model: Option<&'a NoModel>,
}

/// For an answer that no model bears out. Returns a status if there is nothing left to print.
pub fn none_needed(
    context: &Context,
    output: Option<&Path>,
    why: &str,
    status: Status,
) -> Result<Option<Status>, Failure> {
    if output.is_some() || context.format == Format::Dot {
        messages::note(format!("{why}, so there is no model to write"));
    }
    Ok((context.format == Format::Dot).then_some(status))
}

impl<'a> Showing<'a> {
    pub fn counterexample(verdict: &'a str, output: Option<&'a Path>) -> Self {
        Self { verdict, claim: "is a counterexample", status: Status::No, output }
    }

    pub fn show<'k>(
        &self,
        context: &mut Context,
        answer: &impl Serialize,
        find: impl FnOnce() -> Result<Option<Witness<'k>>, Error>,
    ) -> Outcome {
        if context.format == Format::Text {
            writeln!(
                context,
                "{}",
                paint(if self.status == Status::Yes { GOOD } else { BAD }, printable(self.verdict))
            )?;
            context.flush()?;
        }
        let is_wanted = self.output.is_some() || context.format == Format::Dot;
        let witness = find();
        let (model, no_model) = match &witness {
            Ok(Some(witness)) => (witness.as_ref().ok(), witness.as_ref().err()),
            _ => (None, None),
        };
        match (context.format, model, no_model) {
            (Format::Json, ..) => context.json(&Answer { answer, model, no_model })?,
            (Format::Dot, Some(model), _) => draw(context, model)?,
            (Format::Text, Some(model), _) => self.print(context, model)?,
            (Format::Text, _, Some(why)) => print_absence(context, why)?,
            _ => {}
        }
        context.flush()?;
        if let (Some(path), Some(model)) = (self.output, model) {
            context.save_document(path, model.document()?)?;
        } else if let Some(why) = no_model.filter(|_| is_wanted) {
            messages::warning(format!("there is no model to write: {}", why.reason));
        }
        match witness {
            // The answer stands, and nobody waits for a file.
            Err(error) if !is_wanted && !matches!(error, Error::Cancelled) => {
                let limit = if matches!(error, Error::Undecided(_)) { "what can be decided" } else { "the limit" };
                messages::warning(format!("no model was built within {limit}"));
                Ok(self.status)
            }
            witness => Ok(witness.map(|_| self.status)?),
        }
    }

    fn print(&self, out: &mut impl Write, model: &FiniteModel) -> io::Result<()> {
        let names: Vec<_> = model.elements.iter().map(|element| printable(&element.name)).collect();
        let witness = match &names[..model.witnesses] {
            [only] => only.to_string(),
            several => format!("({})", several.join(", ")),
        };
        writeln!(out, "\nIn this model of the ontology, {} {}:", paint(STRONG, witness), self.claim)?;
        let shown = &model.elements[..model.connected.min(MOST_IN_TEXT)];
        for element in shown {
            let classes = element.classes.iter().map(|class| class.name.as_str()).collect::<Vec<_>>().join(", ");
            let classes = if classes.is_empty() { "Thing" } else { &classes };
            writeln!(out, "  {} : {}", paint(STRONG, printable(&title(element))), printable(classes))?;
            let direct: Vec<_> = element.edges.iter().filter(|edge| !edge.implied).collect();
            for edges in direct.chunk_by(|one, other| one.property == other.property) {
                let mut targets: Vec<_> = edges.iter().take(MOST_IN_TEXT).map(|edge| names[edge.to].clone()).collect();
                targets.extend((edges.len() > MOST_IN_TEXT).then(|| format!("… ({} in all)", edges.len()).into()));
                writeln!(out, "    {} {}", printable(&edges[0].property.name), targets.join(", "))?;
            }
            for value in &element.values {
                writeln!(out, "    {} {}", printable(&value.property.name), printable(&value.value.text))?;
            }
        }
        let implied = shown.iter().flat_map(|element| &element.edges).filter(|edge| edge.implied).count();
        let omissions = [
            (implied, count(implied, "edge that property axioms imply", "edges that property axioms imply")),
            (
                model.elements.len() - shown.len(),
                count(model.elements.len() - shown.len(), "other element", "other elements"),
            ),
        ];
        let omitted: Vec<_> = omissions.into_iter().filter(|each| each.0 > 0).map(|each| each.1).collect();
        let note = match omitted.is_empty() {
            true => "Nothing else is true in it.".to_owned(),
            false => format!("Not shown: {}. --format json has the whole model.", omitted.join(", and ")),
        };
        writeln!(out, "{}", paint(DIM, note))
    }
}

fn print_absence(out: &mut impl Write, why: &NoModel) -> io::Result<()> {
    writeln!(out, "\nThere is no model to show: {}.", printable(&why.reason))?;
    if !why.finite_consequences.is_empty() {
        writeln!(out, "In a finite model, counting would force this, which rules it out:")?;
    }
    why.finite_consequences.iter().try_for_each(|axiom| writeln!(out, "  {}", printable(&axiom.text)))
}

/// All the names of an element.
fn title(element: &ModelElement) -> String {
    let others = element.individuals.iter().skip(1).map(|individual| individual.name.as_str());
    [element.name.as_str()].into_iter().chain(others).collect::<Vec<_>>().join(" = ")
}

/// The part around the witnesses, which have a heavy border.
fn draw(out: &mut impl Write, model: &FiniteModel) -> io::Result<()> {
    writeln!(out, "digraph model {{\n  rankdir=LR;\n  node [shape=box, style=rounded, fontname=\"Helvetica\"];")?;
    writeln!(out, "  edge [fontname=\"Helvetica\"];")?;
    let shown = &model.elements[..model.connected.min(MOST_IN_GRAPH)];
    for (number, element) in shown.iter().enumerate() {
        let classes = element.classes.iter().map(|class| class.name.clone());
        let values = element.values.iter().map(|value| format!("{} {}", value.property, value.value));
        let lines: String = classes.chain(values).map(|line| format!("<br/>{}", escape(&line))).collect();
        let border = if number < model.witnesses { r##", penwidth=2.5, color="#1c5fa8""## } else { "" };
        writeln!(out, "  e{number} [label=<<b>{}</b>{lines}>{border}];", escape(&title(element)))?;
        for edge in element.edges.iter().filter(|edge| !edge.implied && edge.to < shown.len()) {
            writeln!(out, "  e{number} -> e{} [label=< {} >];", edge.to, escape(&edge.property.name))?;
        }
    }
    if let left_out @ 1.. = model.elements.len() - shown.len() {
        let note = count(left_out, "other element is", "other elements are");
        writeln!(out, "  label=\"{note} not shown\";\n  fontname=\"Helvetica\";")?;
    }
    writeln!(out, "}}")
}

/// For Graphviz's HTML-like labels, in which a backslash still starts an escape.
fn escape(text: &str) -> String {
    printable(text).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('\\', "\\\\")
}
