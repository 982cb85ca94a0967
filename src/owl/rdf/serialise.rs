//! Writes Turtle through sophia, and RDF/XML through oxrdfio.

use std::io::{self, Write};

use oxrdf::vocab::xsd;
use oxrdf::{BlankNode, NamedNode, NamedOrBlankNode, Term, Triple};
use oxrdfio::{RdfFormat, RdfSerializer};
use rustc_hash::{FxHashMap, FxHashSet};
use sophia_api::prefix::Prefix;
use sophia_api::serializer::TripleSerializer;
use sophia_api::term::{BnodeId, IriRef, LanguageTag, SimpleTerm};
use sophia_iri::Iri;
use sophia_turtle::serializer::turtle::{TurtleConfig, TurtleSerializer};

use super::triples::{self, Part};
use super::vocabulary::IRIS;
use crate::owl::structural::{Suffix, Tree};

impl Tree<'_> {
    /// Each triple once, with all about one subject together, where that subject first comes up.
    fn triples(&self) -> impl Iterator<Item = [Term; 3]> {
        let (mut triples, mut seen, mut ranks) = (triples::of(self), FxHashSet::default(), FxHashMap::default());
        triples.retain(|triple| seen.insert(*triple));
        drop(seen);
        triples.sort_by_cached_key(|[subject, ..]| {
            let next = ranks.len();
            *ranks.entry(*subject).or_insert(next)
        });
        triples.into_iter().map(|triple| triple.map(term))
    }

    pub fn write_rdf_xml(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut serializer = RdfSerializer::from_format(RdfFormat::RdfXml);
        for &(prefix, namespace) in self.prefixes.iter().filter(|(prefix, _)| !prefix.is_empty()) {
            serializer = serializer.clone().with_prefix(prefix, namespace).unwrap_or(serializer);
        }
        let mut serializer = serializer.for_writer(EscapingReturns(out));
        for [subject, predicate, object] in self.triples() {
            let (subject, predicate) = (NamedOrBlankNode::try_from(subject), NamedNode::try_from(predicate));
            let (subject, predicate) = (subject.map_err(io::Error::other)?, predicate.map_err(io::Error::other)?);
            if !ends_in_xml_name(predicate.as_str()) {
                return Err(unfit(format!("the property {predicate} does not end in an XML name")));
            }
            serializer.serialize_triple(&Triple::new(subject, predicate, object))?;
        }
        writeln!(serializer.finish()?)
    }

    pub fn write_turtle(&self, out: &mut dyn Write) -> io::Result<()> {
        let pair =
            |&(prefix, namespace): &(&str, &str)| Prefix::new(prefix.into()).ok().zip(Iri::new(namespace.into()).ok());
        // The pretty mode takes quadratic time.
        let config = TurtleConfig::new().with_own_prefix_map(self.prefixes.iter().filter_map(pair).collect());
        let triples = self.triples().map(|[subject, predicate, object]| {
            Ok::<_, io::Error>([checked(subject)?, checked(predicate)?, checked(object)?])
        });
        TurtleSerializer::new_with_config(out, config)
            .serialize_triples(triples)
            .map(drop)
            .map_err(|error| error.inner_into::<io::Error>())
    }
}

fn unfit(cause: impl std::fmt::Display) -> io::Error {
    io::Error::other(format!("{cause}; choose another syntax"))
}

/// Sophia has no term that breaks Turtle's grammar.
fn checked(term: Term) -> io::Result<SimpleTerm<'static>> {
    let iri = |text: &str| IriRef::new(text.to_owned().into()).map_err(unfit);
    Ok(match term {
        Term::NamedNode(name) => SimpleTerm::Iri(iri(name.as_str())?),
        Term::BlankNode(label) => SimpleTerm::BlankNode(BnodeId::new(label.into_string().into()).map_err(unfit)?),
        Term::Literal(literal) => {
            let text = literal.value().to_owned().into();
            match literal.language() {
                Some(tag) => {
                    SimpleTerm::LiteralLanguage(text, LanguageTag::new(tag.to_owned().into()).map_err(unfit)?, None)
                }
                None => SimpleTerm::LiteralDatatype(text, iri(literal.datatype().as_str())?),
            }
        }
    })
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
