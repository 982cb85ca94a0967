//! `--output` and `--merge`, which `classify` and `realize` share.

use std::path::PathBuf;

use clap::Args;
use surnia::Document;

use super::common::{Common, Format, owl_file};
use super::context::Context;
use super::outcome::Failure;
use crate::report::messages;

#[derive(Args)]
pub struct Export {
    /// Save the inferred axioms as OWL: RDF/XML (.owl, .rdf), Turtle (.ttl), OWL/XML (.owx) or functional (.ofn)
    #[arg(short, long, value_name = "FILE", value_parser = owl_file)]
    output: Option<PathBuf>,
    /// Include the input, with its imports and annotations, in the saved file
    #[arg(long, requires = "output")]
    merge: bool,
}

impl Export {
    pub fn prepare(&self, common: &mut Common) {
        common.keeps_input = self.merge;
    }

    /// Whether the file takes the place of the long text that would be printed.
    pub fn replaces_text(&self, context: &Context) -> bool {
        self.output.is_some() && context.format == Format::Text
    }

    pub fn save<'k>(&self, context: &Context, document: impl FnOnce() -> Document<'k>) -> Result<(), Failure> {
        let Some(path) = &self.output else { return Ok(()) };
        context.save_document(path, &if self.merge { document().merge_input()? } else { document() })?;
        messages::note(format!("wrote {}", path.display()));
        Ok(())
    }
}
