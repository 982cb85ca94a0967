//! Reads one document in whichever syntax it has.

use std::fs::File;
use std::path::Path;

use super::detect::{self, Family};
use super::error::Result;
use super::iri::split_prefix;
use super::rdf::{Graph, jsonld, rdfxml, turtle};
use super::sink::Sink;
use super::structural::{functional, owlxml};
use super::text::{Decoder, Source};
use super::translate::Kinds;
use super::xml::Xml;
use super::{manchester, obo};
use crate::dl::{OWL, RDF};
use crate::limits::Limits;

/// What is left of a document whose meaning depends on what its imports declare. Its header is in the sink already.
pub(super) enum Pending {
    Rdf(Graph),
    Manchester(manchester::Document),
}

impl Pending {
    /// Adds the kinds that the document declares.
    pub fn declare(&self, kinds: &mut Kinds) {
        match self {
            Self::Rdf(graph) => graph.share_kinds(kinds),
            Self::Manchester(document) => document.share_kinds(kinds),
        }
    }

    /// Adds the kinds that the document implies, given all that are declared.
    pub fn infer(&mut self, kinds: &mut Kinds) {
        if let Self::Rdf(graph) = self {
            graph.infer_kinds(kinds);
        }
    }

    pub fn finish(self, kinds: &Kinds, sink: &mut Sink, limits: &Limits) -> Result<()> {
        match self {
            Self::Rdf(graph) => graph.map(kinds, sink, limits),
            Self::Manchester(document) => document.read_frames(kinds, sink, limits),
        }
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
    let document = read_as(family, &mut source, base, sink, limits).map_err(|fault| source.place(0, fault))?;
    if let Some(line) = source.guessed_line {
        let warning = "bytes that are not UTF-8 were read as Windows-1252; if names look wrong, save the file as UTF-8";
        sink.warn(Some(line), warning.to_owned());
    }
    Ok(document)
}

fn read_as(family: Family, source: &mut Source, base: &str, sink: &mut Sink, limits: &Limits) -> Result<Document> {
    let streamed = |syntax| Document { syntax, pending: None };
    match family {
        Family::Xml => read_xml(&mut Xml::open(source, base)?, sink),
        Family::Functional => functional::read(source, sink).map(|()| streamed("functional")),
        Family::Obo => obo::read(source, base, sink, limits).map(|()| streamed("OBO")),
        Family::Turtle => read_rdf(sink, |graph, sink| turtle::read(source, base, graph, sink, limits)),
        Family::JsonLd => {
            read_rdf(sink, |graph, sink| jsonld::read(source, base, graph, sink, limits).map(|()| "JSON-LD"))
        }
        Family::Manchester => {
            let document = manchester::Document::read_header(source.take_all()?, sink, limits)?;
            Ok(Document { syntax: "Manchester", pending: Some(Pending::Manchester(document)) })
        }
    }
}

fn read_rdf(sink: &mut Sink, parse: impl FnOnce(&mut Graph, &mut Sink) -> Result<&'static str>) -> Result<Document> {
    let mut graph = Graph::new(sink.keeps_annotations);
    let syntax = parse(&mut graph, sink);
    // Even after a fault, because the search for an import reads only the start of a file.
    graph.push_header(sink)?;
    let syntax = syntax?;
    graph.index();
    Ok(Document { syntax, pending: Some(Pending::Rdf(graph)) })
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
        read_rdf(sink, |graph, sink| rdfxml::read(xml, graph, sink).map(|()| "RDF/XML"))
    } else if root.eq_ignore_ascii_case("html") {
        Err(detect::web_page())
    } else {
        Err(detect::other_xml(xml.name()))
    }
}
