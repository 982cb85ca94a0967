//! Reads one document in whichever syntax it has.

use std::fs::File;
use std::path::Path;

use super::detect::{self, Family};
use super::error::Result;
use super::iri::split_prefix;
use super::sink::Sink;
use super::structural::{functional, owlxml};
use super::text::{Decoder, Source};
use super::translate::Kinds;
use super::xml::Xml;
use crate::dl::{OWL, RDF};
use crate::limits::Limits;

/// What is left of a document whose meaning depends on what its imports declare. Its header is in the sink already.
pub(super) enum Pending {}

impl Pending {
    /// Adds the kinds that the document declares.
    pub fn declare(&self, _kinds: &mut Kinds) {
        match *self {}
    }

    pub fn finish(self, _kinds: &Kinds, _sink: &mut Sink, _limits: &Limits) -> Result<()> {
        match self {}
    }
}

pub(super) struct Document {
    pub syntax: &'static str,
    pub pending: Option<Pending>,
}

pub(super) fn open(path: &Path) -> Result<Decoder<'static>> {
    Decoder::sniff(File::open(path)?)
}

/// `base` is the IRI of the place that the document is in.
pub(super) fn read(decoder: Decoder, base: &str, sink: &mut Sink, limits: &Limits) -> Result<Document> {
    let mut source = Source::new(decoder, limits)?;
    let family = detect::detect(&mut source)?;
    // A reader leaves the cursor on the token that it could not take.
    let document = read_as(family, &mut source, base, sink).map_err(|fault| source.place(0, fault))?;
    if let Some(line) = source.guessed_line {
        let warning = "bytes that are not UTF-8 were read as Windows-1252; if names look wrong, save the file as UTF-8";
        sink.warn(Some(line), warning.to_owned());
    }
    Ok(document)
}

fn read_as(family: Family, source: &mut Source, base: &str, sink: &mut Sink) -> Result<Document> {
    let (syntax, pending) = match family {
        Family::Xml => return read_xml(&mut Xml::open(source, base)?, sink),
        Family::Functional => ("functional", functional::read(source, sink).map(|()| None)?),
        _ => return Err(super::error::Fault::new(format!("{family:?} is not read yet"))),
    };
    Ok(Document { syntax, pending })
}

fn read_xml(xml: &mut Xml, sink: &mut Sink) -> Result<Document> {
    let (prefix, root) = split_prefix(xml.name());
    let is_rdf = |name| xml.namespace(split_prefix(name).0).is_ok_and(|namespace| namespace == RDF);
    // RDF/XML may leave out `rdf:RDF` around a single node.
    let is_node = xml.attributes().any(|(name, _)| name.contains(':') && is_rdf(name));
    if root == "Ontology" && !is_node {
        owlxml::read(xml, sink)?;
        Ok(Document { syntax: "OWL/XML", pending: None })
    } else if is_node || matches!(xml.namespace(prefix)?, RDF | OWL) {
        Err(super::error::Fault::new("RDF/XML is not read yet"))
    } else if root.eq_ignore_ascii_case("html") {
        Err(detect::web_page())
    } else {
        Err(detect::other_xml(xml.name()))
    }
}
