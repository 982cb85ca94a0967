//! `info`.

use std::io::{self, Write};

use clap::Args;
use surnia::{Refusal, Summary};

use super::common::{Common, Format};
use super::outcome::{Outcome, Status};
use crate::report::style::{STRONG, paint, printable};
use crate::report::table::Table;
use crate::report::{count, thousands};

/// Describe the ontology: its files, sizes, logic, and anything unusual
#[derive(Args)]
#[command(after_help = "Example:\n  surnia info ontologies/birds.ofn")]
pub struct Info {
    #[command(flatten)]
    common: Common,
}

impl Info {
    pub fn run(mut self) -> Outcome {
        // What other commands refuse or warn of is part of this one's answer.
        (self.common.lenient, self.common.quiet) = (true, true);
        self.common.run(|base, context| {
            let summary = base.summary()?;
            match context.format {
                Format::Json => context.json(&summary)?,
                _ => text(context, &summary, base.ignored())?,
            }
            Ok(Status::Yes)
        })
    }
}

fn text(out: &mut impl Write, summary: &Summary, refused: &[Refusal]) -> io::Result<()> {
    for file in &summary.files {
        let size = count(file.axioms, "logical axiom", "logical axioms");
        writeln!(out, "{}: {}, {size}", paint(STRONG, printable(&file.path)), file.syntax)?;
        let (ontology, version) = (file.ontology_iri.as_slice(), file.version_iri.as_slice());
        for (role, iris) in [("ontology", ontology), ("version", version), ("imports", &file.imports)] {
            iris.iter().try_for_each(|iri| writeln!(out, "  {role:8} <{}>", printable(iri)))?;
        }
    }
    writeln!(out, "\n{} {}\n", paint(STRONG, "Logic:"), summary.expressivity)?;

    let mut sizes = Table::default().right_aligned(&[1]);
    let always = [
        ("Classes", summary.classes),
        ("Object properties", summary.object_properties),
        ("Data properties", summary.data_properties),
        ("Individuals", summary.individuals),
    ];
    let sometimes =
        [("Anonymous individuals", summary.anonymous_individuals), ("General inclusions", summary.general_inclusions)];
    for (what, number) in always.into_iter().chain(sometimes.into_iter().filter(|&(_, number)| number > 0)) {
        sizes.row([what, &thousands(number)]);
    }
    if let Some(number) = summary.largest_cardinality {
        sizes.row(["Largest cardinality", &number.to_string()]);
    }
    sizes.row(["Logical axioms", &thousands(summary.axioms.values().sum())]);
    let mut kinds: Vec<_> = summary.axioms.iter().collect();
    kinds.sort_by_key(|&(_, &number)| std::cmp::Reverse(number));
    kinds.into_iter().for_each(|(kind, &number)| sizes.row([format!("  {kind}"), thousands(number)]));
    sizes.write(out)?;

    list(out, "Warnings", &summary.warnings)?;
    list(out, "Refused without --lenient", &refused.iter().map(|refusal| format!("{refusal:#}")).collect::<Vec<_>>())
}

fn list(out: &mut impl Write, heading: &str, items: &[String]) -> io::Result<()> {
    if !items.is_empty() {
        writeln!(out, "\n{}", paint(STRONG, heading))?;
    }
    items.iter().flat_map(|item| item.lines()).try_for_each(|line| writeln!(out, "  {}", printable(line)))
}
