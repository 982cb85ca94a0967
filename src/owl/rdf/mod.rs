//! The RDF syntaxes, and the W3C mapping from their triples to horned-owl's model.
//!
//! The mapping is ours because horned-owl 4.0's loses axioms without saying so, and it can go once that is mended.
//! JSON-LD is parsed by oxrdfio. RDF/XML and Turtle have parsers here, which intern terms straight from the text:
//! that makes them several times faster than those of oxrdfio and sophia, and they need no stack for nesting, notice
//! a file that is cut off, and accept the invalid IRIs and repeated `rdf:ID`s of published ontologies.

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
