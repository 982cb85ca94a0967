//! Writes axioms as an OWL document.

use std::io::Write;
use std::path::Path;

use super::error::Fault;
use super::{LoadError, Loaded};
use crate::dl::{Axiom, Names};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OutputSyntax {
    RdfXml,
    Turtle,
    OwlXml,
    Functional,
}

impl OutputSyntax {
    /// The syntax that a file's extension asks for.
    pub fn of(path: &Path) -> Result<Self, LoadError> {
        match path.extension().unwrap_or_default().to_ascii_lowercase().to_str() {
            Some("owl" | "rdf" | "xml") => Ok(Self::RdfXml),
            Some("ttl") => Ok(Self::Turtle),
            Some("owx") => Ok(Self::OwlXml),
            Some("ofn" | "fss") => Ok(Self::Functional),
            _ => Err(Fault::new("the extension names no syntax that can be written")
                .advise("use .owl or .rdf (RDF/XML), .ttl (Turtle), .owx (OWL/XML) or .ofn (functional)")
                .in_file(&path.display().to_string())
                .into()),
        }
    }
}

/// Writes the axioms to a file, whole or not at all, in the syntax of its extension.
pub fn write(path: &Path, names: &Names, axioms: &[Axiom], merge_with: Option<&Loaded>) -> Result<(), LoadError> {
    write_to(&mut Vec::new(), OutputSyntax::of(path)?, names, axioms, merge_with)
}

/// Writes the axioms with their declarations, after all that is in `merge_with`.
pub fn write_to(
    _out: &mut dyn Write,
    _syntax: OutputSyntax,
    _names: &Names,
    _axioms: &[Axiom],
    _merge_with: Option<&Loaded>,
) -> Result<(), LoadError> {
    Err(Fault::new("writing is not built yet").into())
}
