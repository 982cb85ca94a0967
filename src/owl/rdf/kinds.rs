//! What kind of thing each node of a graph is, by declaration or, as the OWL API has it, by use.

use rustc_hash::FxHashMap;

use super::graph::{Graph, Term, Triple};
use super::vocabulary as v;
use crate::dl::MAX_DEPTH;
use crate::owl::iri;
use crate::owl::sink::NEEDED_ANNOTATIONS;
use crate::owl::translate::Kinds;

pub(super) const OBJECT: u16 = Kinds::OBJECT as u16;
pub(super) const DATA: u16 = Kinds::DATA as u16;
pub(super) const ANNOTATION: u16 = Kinds::ANNOTATION as u16;
pub(super) const DATATYPE: u16 = Kinds::DATATYPE as u16;
const SHARED: u16 = OBJECT | DATA | ANNOTATION | DATATYPE;
const CLASS: u16 = 1 << 4;
const BLANK: u16 = 1 << 5;
/// The node stands for an axiom, a rule or an annotation, and all its triples are parts of that.
pub(super) const STATEMENT: u16 = 1 << 6;
pub(super) const VARIABLE: u16 = 1 << 7;
/// Its literals count even if it is declared an annotation property, as editors do to `owl:cardinality` and the like.
const NEEDED: u16 = 1 << 8;

impl Graph {
    #[inline]
    pub(super) fn first_flags(node: Term, name: &str) -> u16 {
        if name.is_empty() || name.starts_with("_:") {
            BLANK
        } else if NEEDED_ANNOTATIONS.contains(&name) {
            ANNOTATION | NEEDED
        } else if node.is_built_in_annotation() {
            ANNOTATION
        } else if name.starts_with("http://www.w3.org/") && iri::is_reserved(name) {
            if iri::is_built_in_datatype(name) { DATATYPE | NEEDED } else { NEEDED }
        } else {
            0
        }
    }

    #[inline]
    pub(super) fn note_type(&mut self, node: Term, class: Term) {
        self.flags[node.index()] |= match class {
            v::CLASS | v::RESTRICTION => CLASS,
            v::DATATYPE | v::DATA_RANGE => DATATYPE,
            v::DATATYPE_PROPERTY => DATA,
            v::ANNOTATION_PROPERTY | v::ONTOLOGY_PROPERTY => ANNOTATION,
            v::OBJECT_PROPERTY => OBJECT,
            _ if (v::INVERSE_FUNCTIONAL_PROPERTY..=v::TRANSITIVE_PROPERTY).contains(&class) => OBJECT,
            _ if (v::ALL_DIFFERENT..=v::IMP).contains(&class) => STATEMENT,
            v::VARIABLE => VARIABLE,
            _ => 0,
        };
    }

    /// Whether a term has any of these flags.
    #[inline]
    pub(super) fn is(&self, term: Term, flags: u16) -> bool {
        !term.is_literal() && self.flags[term.index()] & flags != 0
    }

    #[inline]
    pub(super) fn is_blank(&self, term: Term) -> bool {
        self.is(term, BLANK)
    }

    pub(super) fn is_iri(&self, term: Term) -> bool {
        !term.is_literal() && !self.is_blank(term)
    }

    /// Whether a parser needs to add the triples that have this predicate and a literal.
    #[inline]
    pub(super) fn wants_literals_of(&self, predicate: Term) -> bool {
        self.keeps_annotations || self.flags[predicate.index()] & (ANNOTATION | NEEDED) != ANNOTATION
    }

    pub fn share_kinds(&self, kinds: &mut Kinds) {
        for (node, &flags) in self.flags.iter().enumerate() {
            if flags & SHARED != 0 && flags & BLANK == 0 {
                kinds.add(self.text(Term(node as u32)), (flags & SHARED) as u8);
            }
        }
    }

    pub(super) fn adopt_kinds(&mut self, kinds: &Kinds) {
        for (iri, &kind) in &kinds.0 {
            if let Some(node) = self.find(iri) {
                self.flags[node.index()] |= u16::from(kind);
            }
        }
    }

    /// Gives properties the kinds that follow from their inverses, ranges and hierarchy.
    pub fn infer_kinds(&mut self, kinds: &mut Kinds) {
        self.adopt_kinds(kinds);
        let (mut neighbours, mut waiting) = (FxHashMap::<Term, Vec<(Term, bool)>>::default(), Vec::new());
        for at in 0..self.triples.len() {
            let Triple { subject, predicate, object, .. } = self.triples[at];
            match predicate {
                _ if object.is_literal() => {}
                v::INVERSE_OF => [subject, object].iter().for_each(|node| self.flags[node.index()] |= OBJECT),

                v::RANGE if !self.is(subject, ANNOTATION) => {
                    self.flags[subject.index()] |= match self.is_data_range(object) {
                        Some(true) => DATA,
                        None if self.is(subject, DATA) => DATA,
                        _ => OBJECT,
                    };
                }
                v::SUB_PROPERTY_OF => {
                    neighbours.entry(object).or_default().push((subject, false));
                    neighbours.entry(subject).or_default().push((object, true));
                    waiting.extend([subject, object]);
                }
                _ => {}
            }
        }
        while let Some(known) = waiting.pop() {
            let kind = self.flags[known.index()] & (OBJECT | DATA);
            let Some(others) = (kind != 0).then(|| neighbours.remove(&known)).flatten() else { continue };
            for (other, is_above) in others {
                if !self.is(other, if is_above { OBJECT | DATA | ANNOTATION } else { OBJECT | DATA }) {
                    self.flags[other.index()] |= kind;
                    waiting.push(other);
                }
            }
        }
        self.share_kinds(kinds);
    }

    /// Whether a node is a data range and not a class, or None if it could be either.
    pub(super) fn is_data_range(&self, mut node: Term) -> Option<bool> {
        for _ in 0..=MAX_DEPTH {
            match (self.is(node, DATATYPE), self.is(node, CLASS)) {
                (true, true) => return None,
                (true, false) => return Some(true),
                _ if !self.is_blank(node) => return Some(false),
                _ => {}
            }
            // Types are often missing or wrong on blank nodes, and the first operand is the surer sign.
            let (_, triple) = self
                .about(node)
                .find(|(_, it)| (v::INTERSECTION_OF..=v::DATATYPE_COMPLEMENT_OF).contains(&it.predicate))?;
            node = match triple.predicate {
                v::ON_DATATYPE | v::WITH_RESTRICTIONS | v::DATATYPE_COMPLEMENT_OF => return Some(true),
                v::ONE_OF => return self.object(triple.object, v::FIRST).map(Term::is_literal),
                v::INTERSECTION_OF | v::UNION_OF => self.object(triple.object, v::FIRST)?,
                v::COMPLEMENT_OF => triple.object,
                _ => return Some(false),
            };
        }
        None
    }
}
