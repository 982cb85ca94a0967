//! From triples to axioms. Each triple is used, or known to say nothing logical, or reported.

mod annotations;
mod axioms;
mod expressions;
mod properties;
mod rules;

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Graph, Term, Triple};
use super::kinds::STATEMENT;
use super::vocabulary as v;
use crate::limits::Limits;
use crate::owl::error::{Fault, Result, some_of};
use crate::owl::sink::{self, Annotations, Iri, Literal, Sink, Statement, Unsupported};
use crate::owl::translate::Kinds;

/// A blank node is read again wherever it is used, so sharing can multiply the work. This bounds the triples read.
const STEP_ALLOWANCE: usize = 1 << 20;
const STEPS_PER_TRIPLE: usize = 50;
const MAX_WARNINGS: usize = 5;

/// Why a triple gave no axiom.
enum Miss {
    /// It is not OWL, which earns a warning.
    Malformed(String),
    /// It is OWL, but can't be reasoned with.
    Unsupported(String),
    Fatal(Fault),
}

impl From<Fault> for Miss {
    fn from(fault: Fault) -> Self {
        Self::Fatal(fault)
    }
}

type Mapped<T> = std::result::Result<T, Miss>;

struct Mapper<'a, 'k> {
    graph: &'a Graph,
    sink: &'a mut Sink<'k>,
    limits: &'a Limits,
    used: FixedBitSet,
    /// The blank nodes of the expression being read, from the outermost down to here.
    path: FixedBitSet,
    depth: usize,
    steps: usize,
    /// The annotations for what is being read, and all that has been given some.
    annotations: Annotations,
    annotated: FxHashSet<Statement>,
    /// The `owl:Annotation` nodes about each node.
    nested: FxHashMap<Term, Vec<Term>>,
    /// Undeclared properties whose triples were read as annotations.
    undeclared: BTreeSet<Term>,
    /// Object properties with a literal as a value, and data properties without one.
    misused: BTreeSet<Term>,
    misses: Vec<(Triple, String)>,
}

impl Graph {
    pub fn map(mut self, kinds: &Kinds, sink: &mut Sink, limits: &Limits) -> Result<()> {
        self.adopt_kinds(kinds);
        let mut mapper = Mapper {
            graph: &self,
            sink,
            limits,
            used: FixedBitSet::with_capacity(self.triples.len()),
            path: FixedBitSet::with_capacity(self.flags.len()),
            depth: 0,
            steps: 0,
            annotations: Annotations::new(),
            annotated: FxHashSet::default(),
            nested: FxHashMap::default(),
            undeclared: BTreeSet::new(),
            misused: BTreeSet::new(),
            misses: Vec::new(),
        };
        // Annotations have to meet their axioms before these are passed on without them.
        if self.keeps_annotations {
            mapper.index_nested_annotations();
            mapper.each_triple(|triple| triple.predicate == v::TYPE && triple.object == v::AXIOM)?;
        }
        mapper.each_triple(|_| true)?;
        mapper.report();
        Ok(())
    }
}

impl Mapper<'_, '_> {
    fn each_triple(&mut self, is_chosen: impl Fn(&Triple) -> bool) -> Result<()> {
        for (at, &triple) in self.graph.triples.iter().enumerate() {
            if at % 8192 == 0 {
                self.limits.check()?;
            }
            if self.used.contains(at) || !is_chosen(&triple) {
                continue;
            }
            let is_statement = self.graph.is(triple.subject, STATEMENT);
            let outcome = match triple.predicate {
                v::TYPE if is_statement && (v::ALL_DIFFERENT..=v::IMP).contains(&triple.object) => {
                    self.statement_node(triple)
                }
                _ if is_statement => continue,
                _ => self.triple(triple),
            };
            self.annotations.clear();
            let line = u64::from(triple.line);
            match outcome {
                Ok(false) => continue,
                Ok(true) => {}
                Err(Miss::Malformed(reason)) => self.misses.push((triple, reason)),
                Err(Miss::Unsupported(reason)) => {
                    let what = format!("the axiom `{}`", self.show(triple));
                    self.sink.remarks.unsupported.push(Unsupported { line, what, reason });
                }
                Err(Miss::Fatal(fault)) => return Err(if line > 0 { fault.at(line, None) } else { fault }),
            }
            self.used.insert(at);
        }
        Ok(())
    }

    fn show(&self, Triple { subject, predicate, object, .. }: Triple) -> String {
        [subject, predicate, object].map(|term| self.graph.show(term)).join(" ")
    }

    fn report(&mut self) {
        let graph = self.graph;
        let line = |triple: &Triple| (triple.line > 0).then_some(u64::from(triple.line));
        self.sink.remarks.first_loss = self.misses.first().map(|_| self.sink.remarks.warnings.len());
        for (triple, reason) in self.misses.iter().take(MAX_WARNINGS) {
            self.sink.warn(line(triple), format!("`{}` maps to no axiom: {reason}", self.show(*triple)));
        }
        if self.misses.len() > MAX_WARNINGS {
            self.sink.warn(None, format!("{} more triples map to no axiom", self.misses.len() - MAX_WARNINGS));
        }
        let mut unused = self.used.zeroes().map(|at| graph.triples[at]);
        if let Some(first) = unused.next() {
            let warning = match unused.count() {
                0 => format!("`{}` is part of no axiom", self.show(first)),
                more => format!("`{}` and {more} more triples are part of no axiom", self.show(first)),
            };
            self.sink.warn(line(&first), warning);
        }
        for (properties, what) in [
            (&self.undeclared, "not declared as an object or data property, so read as an annotation property"),
            (&self.misused, "given the wrong kind of value (a literal or a node), and there read as an annotation"),
        ] {
            if !properties.is_empty() {
                self.sink.warn(None, format!("{what}: {}", some_of(properties.iter().map(|&it| graph.text(it)))));
            }
        }
    }

    /// Passes on a statement. True, so that a triple's reader can end with it.
    fn emit(&mut self, statement: impl Into<Statement>) -> Mapped<bool> {
        let statement = statement.into();
        if !self.annotations.is_empty() {
            self.annotated.insert(statement.clone());
        } else if !self.annotated.is_empty() && self.annotated.contains(&statement) {
            return Ok(true);
        }
        self.sink.push_annotated(statement, self.annotations.clone())?;
        Ok(true)
    }

    /// Counts the work of reading a node, and uses up the triples that only say what kind of node it is.
    fn visit(&mut self, node: Term) -> Mapped<()> {
        let before = self.steps;
        for (at, triple) in self.graph.about(node) {
            self.steps += 1;
            if triple.predicate == v::TYPE && triple.object.is_meta_class() && self.graph.is_blank(node) {
                let is_axiom = (v::FUNCTIONAL_PROPERTY..=v::IMP).contains(&triple.object);
                self.used.set(at, !is_axiom || self.used.contains(at));
            }
        }
        if self.steps > STEP_ALLOWANCE + STEPS_PER_TRIPLE * self.graph.triples.len() {
            let cause =
                format!("shared blank nodes expand past the limit of {STEPS_PER_TRIPLE} times the file's triples");
            return Err(Fault::new(cause).advise("give the shared expressions names").into());
        } else if before >> 14 != self.steps >> 14 {
            self.limits.check().map_err(Fault::from)?;
        }
        Ok(())
    }

    /// The first object for this subject and predicate. Its triple, and any repeat of it, is then used.
    #[inline]
    fn take(&mut self, subject: Term, predicate: Term) -> Option<Term> {
        let mut first = None;
        for (at, triple) in self.graph.about(subject).filter(|(_, triple)| triple.predicate == predicate) {
            if self.graph.same(*first.get_or_insert(triple.object), triple.object) {
                self.used.insert(at);
            }
        }
        first
    }

    fn require(&mut self, subject: Term, predicate: Term) -> Mapped<Term> {
        self.take(subject, predicate)
            .ok_or_else(|| self.malformed(subject, &format!("has no {}", self.graph.show(predicate))))
    }

    fn malformed(&self, term: Term, problem: &str) -> Miss {
        let first = self.graph.about(term).next().filter(|(_, triple)| self.graph.is_blank(term) && triple.line > 0);
        Miss::Malformed(match first {
            Some((_, triple)) => format!("the blank node at line {} {problem}", triple.line),
            None => format!("{} {problem}", self.graph.show(term)),
        })
    }

    fn members(&mut self, list: Term) -> Mapped<Vec<Term>> {
        let (mut members, mut cell) = (Vec::new(), list);
        while cell != v::NIL {
            if members.len() > self.graph.triples.len() {
                return Err(self.malformed(list, "is a list that runs in a circle"));
            }
            self.visit(cell)?;
            members.push(self.require(cell, v::FIRST)?);
            cell = self.require(cell, v::REST)?;
        }
        Ok(members)
    }

    fn list<T>(&mut self, list: Term, mut read: impl FnMut(&mut Self, Term) -> Mapped<T>) -> Mapped<Vec<T>> {
        self.members(list)?.into_iter().map(|member| read(self, member)).collect()
    }

    #[inline]
    fn named<T: From<Iri>>(&mut self, term: Term) -> Mapped<T> {
        if self.graph.is_iri(term) {
            Ok(sink::iri(self.graph.text(term)).into())
        } else {
            Err(self.malformed(term, "should be an IRI"))
        }
    }

    fn literal(&mut self, term: Term) -> Mapped<Literal> {
        self.graph.literal(term).ok_or_else(|| self.malformed(term, "should be a literal"))
    }
}
