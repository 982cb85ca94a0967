//! Writes RDF/XML and Turtle, through oxrdfio.

use std::io::{self, Write};

use oxrdf::vocab::xsd;
use oxrdf::{BlankNode, NamedNode, NamedOrBlankNode, Term, Triple};
use oxrdfio::{RdfFormat, RdfSerializer};
use rustc_hash::{FxHashMap, FxHashSet};

use super::triples::{self, Part};
use super::vocabulary::IRIS;
use crate::owl::sink::Literal;
use crate::owl::structural::Tree;

impl Tree<'_> {
    pub fn write_rdf_xml(&self, out: &mut dyn Write) -> io::Result<()> {
        self.write_rdf(RdfFormat::RdfXml, out)?;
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
                return Err(io::Error::other(format!("the property {predicate} does not end in an XML name")));
            }
            serializer.serialize_triple(&Triple::new(subject, predicate, object))?;
        }
        serializer.finish().map(drop)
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
        Part::Anonymous(label) => BlankNode::new_unchecked(label.trim_start_matches("_:")).into(),
        Part::Number(number) => oxrdf::Literal::new_typed_literal(number.to_string(), xsd::NON_NEGATIVE_INTEGER).into(),
        Part::True => oxrdf::Literal::from(true).into(),
        Part::Literal(Literal::Simple { literal }) => oxrdf::Literal::new_simple_literal(literal).into(),
        Part::Literal(Literal::Language { literal, lang }) => {
            oxrdf::Literal::new_language_tagged_literal_unchecked(literal, lang).into()
        }
        Part::Literal(Literal::Datatype { literal, datatype_iri }) => {
            oxrdf::Literal::new_typed_literal(literal, NamedNode::new_unchecked(&**datatype_iri)).into()
        }
    }
}
