//! Writes RDF/XML and Turtle, through oxrdfio.

use std::io::{self, Write};

use oxrdf::vocab::xsd;
use oxrdf::{BlankNode, NamedNode, NamedOrBlankNode, Term, Triple};
use oxrdfio::{RdfFormat, RdfSerializer};
use rustc_hash::{FxHashMap, FxHashSet};

use super::triples::{self, Part};
use super::vocabulary::IRIS;
use crate::owl::structural::{Suffix, Tree};

impl Tree<'_> {
    pub fn write_rdf_xml(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write_rdf(RdfFormat::RdfXml, &mut EscapingReturns(out))?;
        writeln!(out)
    }

    pub fn write_turtle(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write_rdf(RdfFormat::Turtle, out)
    }

    fn write_rdf(&self, format: RdfFormat, out: &mut dyn Write) -> io::Result<()> {
        let (mut triples, mut seen, mut ranks) = (triples::of(self), FxHashSet::default(), FxHashMap::default());
        triples.retain(|triple| seen.insert(*triple));
        drop(seen);
        // All about one subject goes together, where that subject first comes up.
        triples.sort_by_cached_key(|[subject, ..]| {
            let next = ranks.len();
            *ranks.entry(*subject).or_insert(next)
        });
        let mut serializer = RdfSerializer::from_format(format);
        for &(prefix, namespace) in
            self.prefixes.iter().filter(|(prefix, _)| format == RdfFormat::Turtle || !prefix.is_empty())
        {
            serializer = serializer.clone().with_prefix(prefix, namespace).unwrap_or(serializer);
        }
        let mut serializer = serializer.for_writer(out);
        for triple in triples {
            let [subject, predicate, object] = triple.map(term);
            let (subject, predicate) = (NamedOrBlankNode::try_from(subject), NamedNode::try_from(predicate));
            let (subject, predicate) = (subject.map_err(io::Error::other)?, predicate.map_err(io::Error::other)?);
            if format == RdfFormat::RdfXml && !ends_in_xml_name(predicate.as_str()) {
                return Err(io::Error::other(format!(
                    "the property {predicate} does not end in an XML name, which RDF/XML needs; choose another syntax"
                )));
            }
            serializer.serialize_triple(&Triple::new(subject, predicate, object))?;
        }
        serializer.finish().map(drop)
    }
}

/// The serializer leaves carriage returns in literals as they are, which an XML parser reads as line feeds.
struct EscapingReturns<'a>(&'a mut dyn Write);

impl Write for EscapingReturns<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match memchr::memchr(b'\r', bytes) {
            Some(0) => self.0.write_all(b"&#xD;").map(|()| 1),
            found => self.0.write(&bytes[..found.unwrap_or(bytes.len())]),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

fn ends_in_xml_name(iri: &str) -> bool {
    let end = iri.rsplit(|it: char| !it.is_alphanumeric() && !"_-.".contains(it)).next().unwrap_or_default();
    end.contains(|it: char| it.is_alphabetic() || it == '_')
}

fn term(part: Part) -> Term {
    match part {
        Part::Known(term) => NamedNode::new_unchecked(<[&str; 2]>::from(IRIS[term.index()]).concat()).into(),
        Part::Iri(iri) => NamedNode::new_unchecked(iri).into(),
        Part::Blank(number) => BlankNode::new_unchecked(format!("n{number}")).into(),
        Part::Anonymous(label) => BlankNode::new_unchecked(label).into(),
        Part::Number(number) => oxrdf::Literal::new_typed_literal(number.to_string(), xsd::NON_NEGATIVE_INTEGER).into(),
        Part::True => oxrdf::Literal::from(true).into(),
        Part::Literal(text, Suffix::None) => oxrdf::Literal::new_simple_literal(text).into(),
        Part::Literal(text, Suffix::Language(tag)) => {
            oxrdf::Literal::new_language_tagged_literal_unchecked(text, tag).into()
        }
        Part::Literal(text, Suffix::Datatype(iri)) => {
            oxrdf::Literal::new_typed_literal(text, NamedNode::new_unchecked(iri)).into()
        }
    }
}
