//! A document's triples, over numbered terms.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use horned_owl::model::{Import, OntologyID};
use rustc_hash::{FxBuildHasher, FxHashSet};

use super::vocabulary::{self as v, IRIS};
use crate::owl::error::{Fault, Result, excerpt};
use crate::owl::sink::{self, Literal, Sink};

/// An IRI or a blank node, or with the top bit set a literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Term(pub u32);

const LITERAL_BIT: u32 = 1 << 31;
const MAX_TRIPLES: usize = 1 << 29;

impl Term {
    pub fn is_literal(self) -> bool {
        self.0 & LITERAL_BIT != 0
    }

    pub fn index(self) -> usize {
        (self.0 & !LITERAL_BIT) as usize
    }
}

#[derive(Clone, Copy)]
pub(super) struct Triple {
    pub subject: Term,
    pub predicate: Term,
    pub object: Term,
    /// 0 where the parser does not tell.
    pub line: u32,
}

/// Strings end to end.
#[derive(Default)]
struct Texts {
    text: String,
    ends: Vec<usize>,
}

impl Texts {
    fn push(&mut self, parts: [&str; 2]) -> u32 {
        self.text.extend(parts);
        self.ends.push(self.text.len());
        self.ends.len() as u32 - 1
    }

    #[inline]
    fn get(&self, at: usize) -> &str {
        &self.text[at.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[at]]
    }
}

/// What follows a literal's text.
#[derive(Clone, Copy)]
enum Suffix {
    /// The length of the tag, which is stored after the text.
    Language(u32),
    Datatype(Term),
}

pub(in crate::owl) struct Graph {
    /// An IRI, a blank node's label with its `_:`, or nothing for a blank node without one.
    nodes: Texts,
    /// Each named node with its hash.
    named: HashTable<(u32, Term)>,
    literals: Texts,
    suffixes: Vec<Suffix>,
    pub(super) triples: Vec<Triple>,
    /// For each node, what `kinds` knows about it.
    pub(super) flags: Vec<u16>,
    /// The positions of the triples in the order of their subjects, and where each subject's start.
    by_subject: Vec<u32>,
    starts: Vec<u32>,
    pub(super) ontology: Option<Term>,
    pub(super) keeps_annotations: bool,
}

fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Graph {
    pub fn new(keeps_annotations: bool) -> Self {
        let mut graph = Self {
            nodes: Texts::default(),
            named: HashTable::with_capacity(4 * IRIS.len()),
            literals: Texts::default(),
            suffixes: Vec::new(),
            triples: Vec::new(),
            flags: Vec::new(),
            by_subject: Vec::new(),
            starts: Vec::new(),
            ontology: None,
            keeps_annotations,
        };
        for (namespace, local) in IRIS {
            graph.node(&[*namespace, *local].concat());
        }
        graph
    }

    #[inline]
    fn find_hashed(&self, hash: u32, name: &str) -> Option<Term> {
        let found = self.named.find(spread(hash), |&(other, term)| other == hash && self.text(term) == name);
        found.map(|&(_, term)| term)
    }

    pub(super) fn find(&self, name: &str) -> Option<Term> {
        self.find_hashed(FxBuildHasher.hash_one(name) as u32, name)
    }

    /// The node for an IRI, or for a label that starts with `_:`.
    #[inline]
    pub(super) fn node(&mut self, name: &str) -> Term {
        let hash = FxBuildHasher.hash_one(name) as u32;
        self.find_hashed(hash, name).unwrap_or_else(|| {
            let term = self.new_node(name);
            self.named.insert_unique(spread(hash), (hash, term), |&(hash, _)| spread(hash));
            term
        })
    }

    pub(super) fn blank(&mut self) -> Term {
        self.new_node("")
    }

    fn new_node(&mut self, name: &str) -> Term {
        let term = Term(self.nodes.push([name, ""]));
        self.flags.push(Self::first_flags(term, name));
        term
    }

    pub(super) fn plain_literal(&mut self, text: &str, language: &str) -> Term {
        self.suffixes.push(Suffix::Language(language.len() as u32));
        Term(self.literals.push([text, language]) | LITERAL_BIT)
    }

    pub(super) fn typed_literal(&mut self, text: &str, datatype: Term) -> Term {
        self.suffixes.push(Suffix::Datatype(datatype));
        Term(self.literals.push([text, ""]) | LITERAL_BIT)
    }

    #[inline]
    pub(super) fn add(&mut self, subject: Term, predicate: Term, object: Term, line: u64) -> Result<()> {
        if self.triples.len().max(self.flags.len()) >= MAX_TRIPLES {
            return Err(Fault::new(format!("the file has more than the limit of {MAX_TRIPLES} triples")));
        }
        if predicate == v::TYPE {
            self.note_type(subject, object);
        }
        self.triples.push(Triple { subject, predicate, object, line: line.try_into().unwrap_or(0) });
        Ok(())
    }

    /// The IRI or label of a node.
    #[inline]
    pub(super) fn text(&self, node: Term) -> &str {
        self.nodes.get(node.index())
    }

    pub(super) fn literal(&self, term: Term) -> Option<Literal> {
        let text = term.is_literal().then(|| self.literals.get(term.index()))?;
        Some(match self.suffixes[term.index()] {
            Suffix::Language(length) => {
                let (text, language) = text.split_at(text.len() - length as usize);
                sink::plain_literal(text.to_owned(), language)
            }
            Suffix::Datatype(name) => {
                Literal::Datatype { literal: text.into(), datatype_iri: sink::iri(self.text(name)) }
            }
        })
    }

    /// Equal literals are not one term.
    pub(super) fn same(&self, first: Term, second: Term) -> bool {
        first == second || first.is_literal() && self.literal(first) == self.literal(second)
    }

    /// A term as it might look in Turtle.
    pub(super) fn show(&self, term: Term) -> String {
        match self.literal(term) {
            Some(literal) => format!("\"{}\"", excerpt(literal.literal())),
            None if self.text(term).is_empty() => "[…]".to_owned(),
            None if self.is_blank(term) => excerpt(self.text(term)),
            None => match IRIS.get(term.index()) {
                Some((_, local)) => (*local).to_owned(),
                None => format!("<{}>", excerpt(self.text(term))),
            },
        }
    }

    /// Makes [`Self::about`] work, once all triples are in.
    pub fn index(&mut self) {
        self.starts = vec![0; self.flags.len() + 2];
        self.triples.iter().for_each(|triple| self.starts[triple.subject.index() + 2] += 1);
        (1..self.starts.len()).for_each(|node| self.starts[node] += self.starts[node - 1]);
        self.by_subject = vec![0; self.triples.len()];
        for (at, triple) in self.triples.iter().enumerate() {
            let next = &mut self.starts[triple.subject.index() + 1];
            self.by_subject[*next as usize] = at as u32;
            *next += 1;
        }
    }

    /// The triples with this subject, each with its position.
    #[inline]
    pub(super) fn about(&self, subject: Term) -> impl ExactSizeIterator<Item = (usize, Triple)> {
        let start = |offset| if subject.is_literal() { 0 } else { self.starts[subject.index() + offset] as usize };
        self.by_subject[start(0)..start(1)].iter().map(|&at| (at as usize, self.triples[at as usize]))
    }

    #[inline]
    pub(super) fn object(&self, subject: Term, predicate: Term) -> Option<Term> {
        self.about(subject).find(|(_, triple)| triple.predicate == predicate).map(|(_, triple)| triple.object)
    }

    /// Hands over the ontology's IRIs and imports.
    pub fn push_header(&mut self, sink: &mut Sink) -> Result<()> {
        let (mut ontologies, mut mentioned, mut versions) = (Vec::new(), FxHashSet::default(), Vec::new());
        for &Triple { subject, predicate, object, .. } in &self.triples {
            match predicate {
                v::TYPE if object == v::ONTOLOGY => ontologies.push(subject),
                v::VERSION_IRI if self.is_iri(object) => versions.push((subject, object)),
                v::IMPORTS | v::PRIOR_VERSION | v::BACKWARD_COMPATIBLE_WITH | v::INCOMPATIBLE_WITH => {
                    mentioned.extend((object != subject).then_some(object));
                    if predicate == v::IMPORTS && !self.is_blank(object) {
                        let written = self.literal(object);
                        let name = written.as_ref().map_or_else(|| self.text(object), |it| it.literal().trim());
                        sink.push(Import(sink::iri(name)))?;
                    }
                }
                _ => {}
            }
        }
        // A document may also describe the ontologies that it imports or follows.
        self.ontology = ontologies.iter().find(|node| !mentioned.contains(node)).or(ontologies.first()).copied();
        let Some(ontology) = self.ontology else { return Ok(()) };
        let iri = self.is_iri(ontology).then(|| sink::iri(self.text(ontology)));
        let version = versions.iter().find(|(subject, _)| *subject == ontology);
        sink.push(OntologyID { iri, viri: version.map(|&(_, version)| sink::iri(self.text(version))) })
    }
}
