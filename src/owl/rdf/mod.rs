//! The RDF syntaxes, and the W3C mapping from their triples to horned-owl's model.
//!
//! The mapping is ours because horned-owl 4.0's loses axioms without saying so, and it can go once that is mended.
//! Turtle, N-Triples and TriG are parsed by sophia, and JSON-LD by oxrdfio. RDF/XML is parsed here, because oxrdfio
//! takes a file that is cut off for a whole one, and refuses entities in single quotes and a repeated `rdf:ID`, which
//! published ontologies have.

mod graph;
pub(super) mod jsonld;
mod kinds;
mod mapping;
pub(super) mod rdfxml;
mod serialise;
mod triples;
pub(super) mod turtle;
mod vocabulary;

pub(super) use graph::Graph;
