//! `classify`.

use std::io::Write;

use clap::Args;
use serde::Serialize;
use surnia::{Document, Hierarchy, KnowledgeBase};

use super::common::{Common, Format, formats};
use super::context::Context;
use super::export::Export;
use super::outcome::Outcome;
use crate::report::hierarchy::{self, Rows, Section, Unsatisfiable};
use crate::report::{count, messages, sorted_names};

/// How many unsatisfiable entities an error names.
const MOST_NAMED: usize = 10;

/// Compute the hierarchy of the classes
#[derive(Args)]
#[command(mut_arg("format", formats(&[Format::Html, Format::Dot])), after_help = "Examples:
  surnia classify ontologies/birds.ofn
  surnia classify ontologies/birds.ofn --format html > birds.html
  surnia classify ontologies/birds.ofn --properties --output inferred.ttl --merge")]
pub struct Classify {
    #[command(flatten)]
    common: Common,
    /// Compute the hierarchies of the object and data properties too
    #[arg(long)]
    properties: bool,
    /// Exit with status 1 if anything classified is unsatisfiable, and then save no file
    #[arg(long)]
    fail_on_unsatisfiable: bool,
    #[command(flatten)]
    export: Export,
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
    pub fn run(mut self) -> Outcome {
        self.export.prepare(&mut self.common);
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
        let hierarchies = || sections.iter().map(|section| &section.hierarchy);
        // A pipeline that checks for unsatisfiable classes should not be left with a file that has some.
        if !self.fail_on_unsatisfiable || hierarchies().all(|hierarchy| hierarchy.unsatisfiable().next().is_none()) {
            self.export.save(context, || hierarchies().fold(base.document(), Document::add_hierarchy))?;
        }
        match context.format {
            Format::Json => context.json(&Answer {
                consistent: true,
                unsatisfiable: Unsatisfiable(&sections[0].hierarchy),
                classes: Rows(&sections[0].hierarchy),
                object_properties: sections.get(1).map(|section| Properties::new(&section.hierarchy)),
                data_properties: sections.get(2).map(|section| Properties::new(&section.hierarchy)),
            })?,
            Format::Dot => hierarchy::dot(context, &sections)?,
            Format::Html => {
                let file = &self.common.files[0];
                hierarchy::html(context, &file.file_name().unwrap_or(file.as_os_str()).to_string_lossy(), &sections)?;
            }
            _ if self.export.replaces_text(context) => writeln!(context, "{}", hierarchy::summary(&sections))?,
            _ => hierarchy::text(context, &sections)?,
        }
        context.flush()?;
        let mut passes = true;
        for Section { nouns: [one, many], hierarchy } in sections.iter().filter(|_| self.fail_on_unsatisfiable) {
            let names = sorted_names(hierarchy.unsatisfiable());
            if !names.is_empty() {
                let shown = names[..names.len().min(MOST_NAMED)].join(", ");
                let rest = if names.len() > MOST_NAMED { ", …" } else { "" };
                messages::error(format!(
                    "{} unsatisfiable: {shown}{rest}",
                    count(names.len(), &format!("{one} is"), &format!("{many} are"))
                ));
                passes = false;
            }
        }
        Ok(passes.into())
    }
}
