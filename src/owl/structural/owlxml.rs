//! Reads OWL/XML.

use horned_owl::model::{NamedEntityKind as Kind, OntologyID};

use super::arguments::Item;
use super::assemble::Assembler;
use super::keyword::Keyword;
use super::skim;
use crate::dl::RDF;
use crate::owl::error::{Fault, Result, excerpt};
use crate::owl::iri::{self, Prefixes, split_prefix};
use crate::owl::sink::{self, Literal, Sink};
use crate::owl::xml::{Tag, Xml};

struct Reader<'a, 'x, 's, 'k> {
    xml: &'a mut Xml<'x, 's>,
    sink: &'a mut Sink<'k>,
    prefixes: Prefixes,
    assembler: Assembler,
    text: String,
    /// The last IRI that had to be put together.
    buffer: String,
}

/// Reads on from the start tag of `Ontology`.
pub(in crate::owl) fn read(xml: &mut Xml, sink: &mut Sink) -> Result<()> {
    let name = |attribute| xml.attribute(attribute).map(|name| sink::iri(&iri::resolved(xml.base(), name)));
    sink.push(OntologyID { iri: name("ontologyIRI"), viri: name("versionIRI") })?;
    let (prefixes, assembler) = (Prefixes::default(), Assembler::default());
    let mut reader = Reader { xml, sink, prefixes, assembler, text: String::new(), buffer: String::new() };
    loop {
        match reader.xml.next(None)? {
            Tag::Start => reader.element()?,
            Tag::End if reader.xml.depth() == 0 => return reader.xml.finish(),
            Tag::End => reader.assembler.close(reader.sink, || reader.xml.source.line())?,
        }
        if reader.assembler.innermost().is_none() && !reader.sink.keeps_annotations {
            reader.xml.skim(skim::unneeded_assertions);
        }
    }
}

/// The OWL API shortens an IRI by cutting the base off its front, and reads it by putting the base back. Files in use
/// depend on that wherever it differs from RFC 3986.
#[inline]
fn absolute<'a>(base: &str, reference: &'a str, buffer: &'a mut String) -> &'a str {
    if iri::is_absolute(reference) {
        return reference;
    } else if reference.starts_with("./") || reference.starts_with("../") {
        return iri::resolve(base, reference, buffer);
    }
    buffer.clear();
    buffer.extend([base, reference]);
    buffer
}

fn required<'a>(xml: &'a Xml, attribute: &str) -> Result<&'a str> {
    xml.attribute(attribute).ok_or_else(|| Fault::new(format!("<{}> lacks its `{attribute}`", excerpt(xml.name()))))
}

impl Reader<'_, '_, '_, '_> {
    fn element(&mut self) -> Result<()> {
        let name = split_prefix(self.xml.name()).1;
        let Some(keyword) = Keyword::parse(name) else { return self.other_element() };
        match keyword {
            Keyword::Class => return self.entity(Kind::Class),
            Keyword::Datatype => return self.entity(Kind::Datatype),
            Keyword::ObjectProperty => return self.entity(Kind::ObjectProperty),
            Keyword::DataProperty => return self.entity(Kind::DataProperty),
            Keyword::AnnotationProperty => return self.entity(Kind::AnnotationProperty),
            Keyword::NamedIndividual => return self.entity(Kind::NamedIndividual),
            Keyword::Variable => return self.entity(Kind::Variable),
            Keyword::Annotation if !self.sink.keeps_annotations => return self.xml.skip_element(),
            _ => self.assembler.open(keyword)?,
        }
        match keyword {
            Keyword::ObjectMinCardinality
            | Keyword::ObjectMaxCardinality
            | Keyword::ObjectExactCardinality
            | Keyword::DataMinCardinality
            | Keyword::DataMaxCardinality
            | Keyword::DataExactCardinality => self.assembler.push_cardinality(required(self.xml, "cardinality")?),
            Keyword::FacetRestriction => self.assembler.push(Item::Iri(sink::iri(required(self.xml, "facet")?))),
            Keyword::BuiltInAtom => {
                let name = Self::named(self.xml, &self.prefixes, &mut self.buffer)?;
                self.assembler.push(Item::Iri(sink::iri(name)))
            }
            Keyword::Import => {
                self.content()?;
                let name = iri::resolve(self.xml.base(), self.text.trim(), &mut self.buffer);
                self.assembler.push(Item::Iri(sink::iri(name)))?;
                self.assembler.close(self.sink, || self.xml.source.line())
            }
            _ => Ok(()),
        }
    }

    /// The IRI that the current element has as an attribute.
    #[inline]
    fn named<'a>(xml: &'a Xml, prefixes: &Prefixes, buffer: &'a mut String) -> Result<&'a str> {
        for attribute in xml.attributes() {
            match attribute {
                ("IRI" | "URI", reference) => return Ok(absolute(xml.base(), reference, buffer)),
                ("abbreviatedIRI", name) => return prefixes.expand(name, buffer).map(|()| buffer.as_str()),
                _ => {}
            }
        }
        required(xml, "IRI")
    }

    fn entity(&mut self, kind: Kind) -> Result<()> {
        let name = Self::named(self.xml, &self.prefixes, &mut self.buffer)?;
        if self.assembler.awaits_annotation_property() && !self.sink.wants(name) {
            self.assembler.abandon();
            self.content()?;
            return self.xml.skip_element();
        }
        self.assembler.push(Item::Entity(kind, sink::iri(name)))?;
        self.content()
    }

    /// Takes the rest of an element that holds no others into `self.text`.
    #[inline]
    fn content(&mut self) -> Result<()> {
        self.text.clear();
        match self.xml.next(Some(&mut self.text))? {
            Tag::End => Ok(()),
            Tag::Start => {
                Err(Fault::new(format!("<{}> can't stand inside a name or a literal", excerpt(self.xml.name())))
                    .advise("close the element before it, or write `&lt;` for `<` in text"))
            }
        }
    }

    fn other_element(&mut self) -> Result<()> {
        let item = match split_prefix(self.xml.name()).1 {
            "Literal" => Item::Literal(self.literal()?),
            "IRI" => {
                self.content()?;
                Item::Iri(sink::iri(absolute(self.xml.base(), self.text.trim(), &mut self.buffer)))
            }
            "AbbreviatedIRI" => {
                self.content()?;
                self.prefixes.expand(self.text.trim(), &mut self.buffer)?;
                Item::Iri(sink::iri(&self.buffer))
            }
            "AnonymousIndividual" => {
                let individual = self.sink.anonymous(required(self.xml, "nodeID")?);
                self.content()?;
                Item::Anonymous(individual)
            }
            "Prefix" => {
                let prefix = required(self.xml, "name")?.trim_end_matches(':');
                let namespace = absolute(self.xml.base(), required(self.xml, "IRI")?, &mut self.buffer);
                self.prefixes.declare(prefix, namespace);
                self.sink.prefix(prefix, namespace);
                return self.content();
            }
            other => return Err(Keyword::unknown(other)),
        };
        self.assembler.push(item)
    }

    fn literal(&mut self) -> Result<Literal> {
        let is_plain = |datatype: &str| matches!(datatype.strip_prefix(RDF), Some("PlainLiteral" | "langString"));
        let datatype = self.xml.attribute("datatypeIRI").map(|name| absolute(self.xml.base(), name, &mut self.buffer));
        let datatype = datatype.filter(|datatype| !is_plain(datatype)).map(sink::iri);
        let language = self.xml.attribute("xml:lang").unwrap_or_default().to_owned();
        self.content()?;
        Ok(match datatype {
            Some(datatype_iri) => Literal::Datatype { literal: self.text.clone(), datatype_iri },
            None => sink::plain_literal(self.text.clone(), &language),
        })
    }
}
