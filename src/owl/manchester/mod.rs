//! Reads documents in Manchester syntax.
//!
//! The reader is ours, and yields horned-owl's model. Horned-owl 4.0's can't be told which properties are data
//! properties, so that it misreads `d min 2` without a word. It also rejects `that`, and overflows the stack on nesting.

mod expressions;
mod frames;
mod parser;
mod rules;
mod tokens;

use horned_owl::model::{Import, OntologyID};

use super::error::Result;
use super::iri::Prefixes;
use super::sink::Sink;
use super::translate::Kinds;
use crate::limits::Limits;
use parser::Parser;
use tokens::{Kind, Token};

/// What can stand at the top level of a document.
pub(super) const FRAMES: [&str; 16] = [
    "Prefix:",
    "Ontology:",
    "Import:",
    "Class:",
    "ObjectProperty:",
    "DataProperty:",
    "AnnotationProperty:",
    "Individual:",
    "Datatype:",
    "EquivalentClasses:",
    "DisjointClasses:",
    "EquivalentProperties:",
    "DisjointProperties:",
    "SameIndividual:",
    "DifferentIndividuals:",
    "Rule:",
];

/// A document whose prefixes, imports and declarations are known.
pub(super) struct Document {
    text: String,
    tokens: Vec<Token>,
    prefixes: Prefixes,
    declared: Kinds,
}

impl Document {
    pub fn read_header(text: String, sink: &mut Sink, limits: &Limits) -> Result<Self> {
        let tokens = tokens::split(&text, limits)?;
        let mut document = Self { text, tokens, prefixes: Prefixes::default(), declared: Kinds::default() };
        for (at, token) in document.tokens.iter().enumerate() {
            if let ("Prefix:", [_, name, namespace, ..]) = (token.keyword(&document.text), &document.tokens[at..])
                && namespace.kind == Kind::Iri
            {
                let (name, namespace) =
                    (name.text(&document.text).trim_end_matches(':'), namespace.inside(&document.text));
                document.prefixes.declare(name, namespace);
                sink.prefix(name, namespace);
            }
        }
        let (mut declared, mut ontology) = (Kinds::default(), None);
        let no_kinds = Kinds::default();
        let mut parser = Parser::new(&document, &no_kinds, sink, limits);
        let ontology_at = document.tokens.iter().position(|token| token.keyword(&document.text) == "Ontology:");
        if let Some(at) = ontology_at {
            parser.at = at + 1;
            let id = OntologyID { iri: parser.optional_name()?, viri: parser.optional_name()? };
            ontology = id.iri.clone();
            parser.sink.push(id)?;
        }
        // Bare names are in the ontology's namespace if the empty prefix is not declared.
        if let (Some(ontology), None) = (ontology, document.prefixes.namespace("")) {
            let separator = if ontology.ends_with(['#', '/']) { "" } else { "#" };
            document.prefixes.declare("", &format!("{ontology}{separator}"));
        }
        Parser::new(&document, &no_kinds, sink, limits).declarations(&mut declared)?;
        Ok(Self { declared, ..document })
    }

    pub fn share_kinds(&self, kinds: &mut Kinds) {
        self.declared.0.iter().for_each(|(iri, &kind)| kinds.add(iri, kind));
    }

    pub fn read_frames(&self, kinds: &Kinds, sink: &mut Sink, limits: &Limits) -> Result<()> {
        let mut parser = Parser::new(self, kinds, sink, limits);
        parser.frames().map_err(|fault| parser.place(fault))
    }
}

impl Parser<'_, '_> {
    /// Passes on the imports, and notes what each property and datatype is.
    fn declarations(&mut self, declared: &mut Kinds) -> Result<()> {
        while self.kind() != Kind::End {
            let kind = match self.take_keyword() {
                "ObjectProperty:" => Kinds::OBJECT,
                "DataProperty:" => Kinds::DATA,
                "AnnotationProperty:" => Kinds::ANNOTATION,
                "Datatype:" => Kinds::DATATYPE,
                "Import:" => {
                    let import = self.name("the IRI of an import").map_err(|fault| self.place(fault))?;
                    self.sink.push(Import(import))?;
                    continue;
                }
                _ => continue,
            };
            let name = self.annotations().and_then(|_| self.optional_name()).map_err(|fault| self.place(fault))?;
            name.iter().for_each(|name| declared.add(name, kind));
        }
        Ok(())
    }
}
