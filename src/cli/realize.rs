//! `realize`.

use std::io::{self, Write};

use clap::Args;
use serde::Serialize;
use surnia::{Entity, Individual, KnowledgeBase, PropertyValue, Value};

use super::common::{Common, Format};
use super::context::Context;
use super::export::Export;
use super::outcome::{Outcome, Status};
use crate::report::style::{DIM, STRONG, paint, printable};
use crate::report::{count, messages, sorted_names};

/// Find the most specific classes of each individual
#[derive(Args)]
#[command(alias = "realise", after_help = "Example:\n  surnia realize ontologies/birds.ofn --values")]
pub struct Realize {
    #[command(flatten)]
    common: Common,
    /// List every property value that follows too; there may be very many
    #[arg(long)]
    values: bool,
    #[command(flatten)]
    export: Export,
}

#[derive(Serialize)]
struct Answer<'a, 'k> {
    consistent: bool,
    individuals: Vec<Row<'a, 'k>>,
}

#[derive(Serialize)]
struct Row<'a, 'k> {
    #[serde(flatten)]
    individual: &'a Individual<'k>,
    #[serde(skip_serializing_if = "Option::is_none")]
    values: Option<Vec<Fact<'a, 'k>>>,
}

#[derive(Serialize)]
struct Fact<'a, 'k> {
    property: Entity<'k>,
    value: &'a Value<'k>,
}

impl Realize {
    pub fn run(mut self) -> Outcome {
        self.export.prepare(&mut self.common);
        self.common.run(|base, context| self.answer(base, context))
    }

    fn answer(&self, base: &KnowledgeBase, context: &mut Context) -> Outcome {
        let individuals = base.realize()?;
        let values = self.values.then(|| base.property_values()).transpose()?;
        self.export.save(context, || {
            base.document().add_individuals(&individuals).add_property_values(values.as_deref().unwrap_or_default())
        })?;
        let individuals = rows(&individuals, values.as_deref());
        if context.format == Format::Json {
            context.json(&Answer { consistent: true, individuals })?;
        } else if self.export.replaces_text(context) {
            writeln!(context, "{}", count(individuals.len(), "individual", "individuals"))?;
        } else if individuals.is_empty() {
            messages::note("the ontology has no named individuals");
        } else {
            text(context, individuals)?;
        }
        Ok(Status::Yes)
    }
}

/// Both lists are in the order of the individuals' IRIs.
fn rows<'a, 'k>(individuals: &'a [Individual<'k>], values: Option<&'a [PropertyValue<'k>]>) -> Vec<Row<'a, 'k>> {
    let mut values = values.map(|values| values.iter().peekable());
    let row = |individual: &'a Individual<'k>| {
        let own = values.as_mut().map(|values| {
            let own = std::iter::from_fn(|| values.next_if(|fact| fact.subject == individual.entity));
            own.map(|fact| Fact { property: fact.property, value: &fact.value }).collect()
        });
        Row { individual, values: own }
    };
    individuals.iter().map(row).collect()
}

fn text(out: &mut impl Write, mut rows: Vec<Row>) -> io::Result<()> {
    let list = |entities: &[Entity]| printable(&sorted_names(entities.iter().copied()).join(", ")).into_owned();
    rows.sort_by_cached_key(|row| row.individual.entity.name().to_lowercase());
    for Row { individual, values } in rows {
        writeln!(out, "{}: {}", paint(STRONG, printable(&individual.entity.name())), list(&individual.types))?;
        if !individual.same_as.is_empty() {
            writeln!(out, "  {} {}", paint(DIM, "same as"), list(&individual.same_as))?;
        }
        for Fact { property, value } in values.into_iter().flatten() {
            writeln!(out, "  {} {}", paint(DIM, printable(&property.name())), printable(&value.to_string()))?;
        }
    }
    Ok(())
}
