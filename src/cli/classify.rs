//! `classify`.

use std::io::Write;

use clap::Args;
use serde::Serialize;
use surnia::{Hierarchy, KnowledgeBase};

use super::common::{Common, Format};
use super::context::Context;
use super::outcome::Outcome;
use crate::report::hierarchy::{self, Rows, Section, Unsatisfiable};
use crate::report::{count, messages};

/// Compute the hierarchy of the classes
#[derive(Args)]
#[command(after_help = "Example:\n  surnia classify ontologies/birds.ofn")]
pub struct Classify {
    #[command(flatten)]
    common: Common,
    /// Compute the hierarchies of the object and data properties too
    #[arg(long)]
    properties: bool,
    /// Exit with status 1 if anything classified is unsatisfiable
    #[arg(long)]
    fail_on_unsatisfiable: bool,
}

#[derive(Serialize)]
struct Answer<'h, 'k> {
    consistent: bool,
    unsatisfiable: Unsatisfiable<'h, 'k>,
    classes: Rows<'h, 'k>,
    #[serde(skip_serializing_if = "Option::is_none")]
    object_properties: Option<Properties<'h, 'k>>,
    #[serde(skip_serializing_if = "Option::is_none")]
    data_properties: Option<Properties<'h, 'k>>,
}

#[derive(Serialize)]
struct Properties<'h, 'k> {
    unsatisfiable: Unsatisfiable<'h, 'k>,
    properties: Rows<'h, 'k>,
}

impl<'h, 'k> Properties<'h, 'k> {
    fn new(hierarchy: &'h Hierarchy<'k>) -> Self {
        Self { unsatisfiable: Unsatisfiable(hierarchy), properties: Rows(hierarchy) }
    }
}

impl Classify {
    pub fn run(self) -> Outcome {
        self.common.run(|base, context| self.answer(base, context))
    }

    fn answer(&self, base: &KnowledgeBase, context: &mut Context) -> Outcome {
        let mut sections = vec![Section { nouns: ["class", "classes"], hierarchy: base.classify()? }];
        if self.properties {
            let nouns = ["object property", "object properties"];
            sections.push(Section { nouns, hierarchy: base.classify_object_properties()? });
            let nouns = ["data property", "data properties"];
            sections.push(Section { nouns, hierarchy: base.classify_data_properties()? });
        }
        match context.format {
            Format::Json => context.json(&Answer {
                consistent: true,
                unsatisfiable: Unsatisfiable(&sections[0].hierarchy),
                classes: Rows(&sections[0].hierarchy),
                object_properties: sections.get(1).map(|section| Properties::new(&section.hierarchy)),
                data_properties: sections.get(2).map(|section| Properties::new(&section.hierarchy)),
            })?,
            _ => hierarchy::text(context, &sections)?,
        }
        context.flush()?;
        let mut passes = true;
        for Section { nouns: [one, many], hierarchy } in sections.iter().filter(|_| self.fail_on_unsatisfiable) {
            let unsatisfiable = hierarchy.unsatisfiable().count();
            if unsatisfiable > 0 {
                let found = count(unsatisfiable, &format!("unsatisfiable {one}"), &format!("unsatisfiable {many}"));
                messages::error(format!("the ontology has {found}"));
                passes = false;
            }
        }
        Ok(passes.into())
    }
}
