//! `query`.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use clap::Args;
use serde::Serialize;
use surnia::{Entity, Error, KnowledgeBase, Placement};

use super::common::{Common, Format};
use super::context::Context;
use super::outcome::{Failure, Outcome, Status};
use crate::report::style::{BAD, DIM, STRONG, paint, printable};
use crate::report::{messages, sorted_names};

/// List the classes above, below and equivalent to a class expression, and its instances
#[derive(Args)]
#[command(after_help = "Example:\n  surnia query ontologies/birds.ofn --class 'Bird and eats some Animal'")]
pub struct Query {
    #[command(flatten)]
    common: Common,
    /// A class expression; may be repeated
    #[arg(long = "class", value_name = "CLASS", required_unless_present = "queries")]
    classes: Vec<String>,
    /// A file with a class expression on each line, and comments that start with #; - is standard input
    #[arg(long, value_name = "FILE")]
    queries: Option<PathBuf>,
}

#[derive(Serialize)]
struct Answer<'k> {
    queries: Vec<Placement<'k>>,
    complete: bool,
}

impl Query {
    pub fn run(self) -> Outcome {
        self.common.run(|base, context| self.answer(base, context))
    }

    fn answer(&self, base: &KnowledgeBase, context: &mut Context) -> Outcome {
        let listed = self.queries.as_deref().map(|path| read(&self.common, path)).transpose()?.unwrap_or_default();
        let lines =
            listed.lines().zip(1..).filter(|(line, _)| !line.trim().is_empty() && !line.trim().starts_with('#'));
        let typed = self.classes.iter().map(|class| (class.as_str(), None));

        let (mut answer, mut status) = (Answer { queries: Vec::new(), complete: true }, Status::Yes);
        let mut is_first = true;
        for (class, line) in typed.chain(lines.map(|(class, line)| (class, Some(line)))) {
            match (base.query(class), self.queries.as_ref().zip(line)) {
                (Ok(placement), _) if context.format == Format::Json => answer.queries.push(placement),
                (Ok(placement), _) => {
                    if !std::mem::take(&mut is_first) {
                        writeln!(context)?;
                    }
                    text(context, &placement)?;
                    context.flush()?;
                }
                (Err(Error::Parse(mistake)), Some((file, line))) => {
                    messages::error(format!("{}:{line}:{}: {mistake}", file.display(), mistake.column()));
                    (answer.complete, status) = (false, Status::BadInput);
                }
                (Err(Error::Undecided(refusal)), Some((file, line))) => {
                    messages::error(format!("{}:{line}: {refusal}", file.display()));
                    (answer.complete, status) = (false, Status::BadInput);
                }
                (Err(limit @ (Error::Timeout | Error::OutOfMemory | Error::Cancelled)), _) => {
                    (answer.complete, status) = (false, Failure::from(limit).report());
                    break;
                }
                (Err(error), _) => return Err(error.into()),
            }
        }
        if context.format == Format::Json {
            context.json(&answer)?;
        }
        Ok(status)
    }
}

/// The text of a file in UTF-8, or in UTF-16 with a byte order mark.
fn read(common: &Common, path: &Path) -> Result<String, Failure> {
    let fail = |cause: &dyn std::fmt::Display| Failure::Input(format!("{}: {cause}", path.display()));
    let mut bytes = Vec::new();
    let read = match path == Path::new("-") {
        true if common.files.iter().any(|file| file == path) => {
            return Err(fail(&"standard input cannot hold both the ontology and the queries"));
        }
        true => io::stdin().read_to_end(&mut bytes),
        false => std::fs::File::open(path).and_then(|mut file| file.read_to_end(&mut bytes)),
    };
    read.map_err(|error| fail(&error))?;
    match encoding_rs::UTF_8.decode(&bytes) {
        (text, _, false) => Ok(text.into_owned()),
        _ => Err(fail(&"this is not text in UTF-8 or UTF-16; save it as UTF-8")),
    }
}

fn text(out: &mut impl Write, placement: &Placement) -> io::Result<()> {
    writeln!(out, "{}", paint(STRONG, printable(&placement.class.text)))?;
    if !placement.satisfiable {
        return writeln!(out, "  {}", paint(BAD, "unsatisfiable: it can have no member"));
    }
    let Placement { equivalent, parents, superclasses, children, subclasses, instances, .. } = placement;
    for (heading, entities) in [
        ("Equivalent classes", equivalent.clone()),
        ("Direct superclasses", parents.clone()),
        ("Other superclasses", without(superclasses, parents)),
        ("Direct subclasses", children.clone()),
        ("Other subclasses", without(subclasses, children)),
        ("Instances", instances.clone()),
    ] {
        if !entities.is_empty() {
            writeln!(out, "  {}", paint(DIM, heading))?;
        }
        sorted_names(entities).iter().try_for_each(|name| writeln!(out, "    {}", printable(name)))?;
    }
    Ok(())
}

/// `some` is in the order of the IRIs.
fn without<'k>(all: &[Entity<'k>], some: &[Entity<'k>]) -> Vec<Entity<'k>> {
    all.iter().copied().filter(|entity| some.binary_search_by_key(&entity.iri(), Entity::iri).is_err()).collect()
}
