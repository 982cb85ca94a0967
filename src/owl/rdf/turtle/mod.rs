//! Reads Turtle, and N-Triples, TriG and N-Quads with it. Named graphs are merged.

mod terms;

use super::graph::{Graph, Term};
use super::vocabulary as v;
use crate::owl::error::{Fault, Result, excerpt};
use crate::owl::iri::{self, Prefixes};
use crate::owl::sink::Sink;
use crate::owl::text::Source;

/// A statement or a bracket that is open.
#[derive(Clone, Copy)]
enum Frame {
    /// There is no predicate until the first is read.
    Properties {
        subject: Term,
        predicate: Option<Term>,
    },
    List {
        cell: Term,
        is_filled: bool,
    },
}

/// What comes next.
#[derive(Clone, Copy)]
enum Next {
    Statement,
    Predicate,
    PredicateOrEnd,
    Object,
    Separator,
}

struct Reader<'a, 's> {
    source: &'a mut Source<'s>,
    graph: &'a mut Graph,
    base: String,
    prefixes: Prefixes,
    open: Vec<Frame>,
    in_graph: bool,
    has_graphs: bool,
    /// Whether there has been something that N-Triples does not have.
    is_abbreviated: bool,
    text: String,
    buffer: String,
}

/// Gives the name of the syntax.
pub(in crate::owl) fn read(
    source: &mut Source,
    base: &str,
    graph: &mut Graph,
    sink: &mut Sink,
) -> Result<&'static str> {
    let (prefixes, open, text, buffer) = Default::default();
    let (in_graph, has_graphs, is_abbreviated) = (false, false, false);
    let mut reader = Reader {
        source,
        graph,
        base: base.to_owned(),
        prefixes,
        open,
        in_graph,
        has_graphs,
        is_abbreviated,
        text,
        buffer,
    };
    let mut next = Next::Statement;
    while let Some(byte) = reader.source.skip_blank()? {
        next = match next {
            Next::Statement => reader.statement(byte, sink)?,
            Next::PredicateOrEnd if byte == b';' => reader.pass(next),
            Next::PredicateOrEnd if matches!(byte, b'.' | b']' | b'}') => reader.separator(byte)?,
            Next::Predicate | Next::PredicateOrEnd => reader.predicate(byte)?,
            Next::Object => reader.object(byte)?,
            Next::Separator => reader.separator(byte)?,
        };
    }
    match (reader.open.is_empty() && !reader.in_graph, reader.has_graphs, reader.is_abbreviated) {
        (false, ..) => Err(Fault::cut_off("a statement, before its closing `.`")),
        (_, true, true) => Ok("TriG"),
        (_, true, false) => Ok("N-Quads"),
        (_, false, true) => Ok("Turtle"),
        (_, false, false) => Ok("N-Triples"),
    }
}

impl Reader<'_, '_> {
    fn unexpected(&mut self, expected: &str) -> Fault {
        let end = self.source.until(0, |byte| byte.is_ascii_whitespace()).unwrap_or(0);
        match self.source.text(0..end) {
            "" => Fault::cut_off(&format!("a statement, where {expected} should follow")),
            found if found.starts_with("<<") || found.starts_with("{|") => {
                Fault::new("triples about triples (RDF-star) have no meaning in OWL 2")
            }
            found => Fault::new(format!("expected {expected}, but found `{}`", excerpt(found))),
        }
    }

    /// Moves past one sign.
    fn pass(&mut self, next: Next) -> Next {
        self.source.advance(1);
        next
    }

    fn takes(&mut self, sign: u8) -> Result<bool> {
        let is_there = self.source.skip_blank()? == Some(sign);
        self.source.advance(usize::from(is_there));
        Ok(is_there)
    }

    fn add(&mut self, subject: Term, predicate: Term, object: Term) -> Result<()> {
        self.graph.add(subject, predicate, object, self.source.line())
    }

    fn statement(&mut self, byte: u8, sink: &mut Sink) -> Result<Next> {
        if byte == b'}' && self.in_graph || byte == b'{' && !self.in_graph {
            (self.in_graph, self.has_graphs, self.is_abbreviated) = (!self.in_graph, true, true);
            return Ok(self.pass(Next::Statement));
        } else if byte == b'.' {
            return Ok(self.pass(Next::Statement));
        } else if matches!(byte.to_ascii_lowercase(), b'@' | b'p' | b'b' | b'g' | b'v') && self.directive(sink)? {
            return Ok(Next::Statement);
        }
        let (subject, inner) = self.node(byte, "a subject")?;
        if inner.is_none() && !self.in_graph && self.source.skip_blank()? == Some(b'{') {
            return Ok(Next::Statement);
        }
        self.open.push(Frame::Properties { subject, predicate: None });
        Ok(self.enter(inner).unwrap_or(Next::Predicate))
    }

    fn directive(&mut self, sink: &mut Sink) -> Result<bool> {
        let end = self.source.until(1, |byte| !byte.is_ascii_alphabetic())?;
        let is_marked = self.source.byte(0)? == Some(b'@');
        if !is_marked && !self.source.byte(end)?.is_some_and(|byte| byte.is_ascii_whitespace() || byte == b'<') {
            return Ok(false);
        }
        let keyword = self.source.text(usize::from(is_marked)..end).to_ascii_lowercase();
        if !matches!(keyword.as_str(), "prefix" | "base" | "graph" | "version") {
            return Ok(false);
        }
        self.is_abbreviated = true;
        self.source.advance(end);
        let next = self.source.skip_blank()?;
        match (keyword.as_str(), next) {
            ("prefix", _) => {
                let end = self.word()?;
                let prefix = self.source.text(0..end).strip_suffix(':').map(str::to_owned);
                let prefix = prefix.ok_or_else(|| self.unexpected("a prefix that ends in `:`"))?;
                self.source.advance(end);
                let namespace = self.directive_iri()?;
                self.prefixes.declare(&prefix, &namespace);
                sink.prefix(&prefix, &namespace);
            }
            ("base", _) => self.base = self.directive_iri()?,
            ("version", Some(quote @ (b'"' | b'\''))) => self.string(quote, false)?,
            _ => {}
        }
        Ok(true)
    }

    fn directive_iri(&mut self) -> Result<String> {
        if self.source.skip_blank()? != Some(b'<') {
            return Err(self.unexpected("an IRI in `<>`"));
        }
        let end = self.source.iri_end()?;
        terms::unescape(self.source.text(1..end), &mut self.text);
        self.source.advance(end + 1);
        Ok(iri::resolved(&self.base, &self.text))
    }

    /// Takes a name, or the start of a bracket together with the frame for its inside.
    fn node(&mut self, byte: u8, expected: &str) -> Result<(Term, Option<Frame>)> {
        if byte != b'[' && byte != b'(' {
            return Ok((self.name(expected)?, None));
        }
        self.is_abbreviated = true;
        self.source.advance(1);
        if byte == b'(' && self.takes(b')')? {
            return Ok((v::NIL, None));
        }
        let node = self.graph.blank();
        Ok(match byte {
            b'(' => (node, Some(Frame::List { cell: node, is_filled: false })),
            _ => (node, (!self.takes(b']')?).then_some(Frame::Properties { subject: node, predicate: None })),
        })
    }

    fn enter(&mut self, frame: Option<Frame>) -> Option<Next> {
        self.open.push(frame?);
        Some(self.resume())
    }

    /// What comes after a complete subject or object in the innermost frame, or first in it.
    fn resume(&self) -> Next {
        match self.open.last() {
            None => Next::Statement,
            Some(Frame::List { .. }) => Next::Object,
            Some(Frame::Properties { predicate: None, .. }) => Next::PredicateOrEnd,
            Some(Frame::Properties { .. }) => Next::Separator,
        }
    }

    fn leave(&mut self) -> Next {
        self.open.pop();
        self.resume()
    }

    fn predicate(&mut self, byte: u8) -> Result<Next> {
        let term = if byte == b'a' && self.word()? == 1 {
            self.is_abbreviated = true;
            self.source.advance(1);
            v::TYPE
        } else {
            self.name("a predicate")?
        };
        if let Some(Frame::Properties { predicate, .. }) = self.open.last_mut() {
            *predicate = Some(term);
        }
        Ok(Next::Object)
    }

    fn object(&mut self, byte: u8) -> Result<Next> {
        let depth = self.open.len() - 1;
        let (subject, predicate) = match self.open[depth] {
            Frame::Properties { subject, predicate } => (subject, predicate.unwrap_or(v::TYPE)),
            Frame::List { cell, .. } if byte == b')' => {
                self.add(cell, v::REST, v::NIL)?;
                self.source.advance(1);
                return Ok(self.leave());
            }
            Frame::List { cell: last, is_filled } => {
                let cell = if is_filled { self.graph.blank() } else { last };
                if is_filled {
                    self.add(last, v::REST, cell)?;
                }
                self.open[depth] = Frame::List { cell, is_filled: true };
                (cell, v::FIRST)
            }
        };
        let line = self.source.line();
        let (object, inner) = match byte {
            b'"' | b'\'' => (self.quoted_literal(byte, self.graph.wants_literals_of(predicate))?, None),
            _ => match self.bare_literal(byte)? {
                None => self.node(byte, "an object").map(|(node, inner)| (Some(node), inner))?,
                literal => (literal, None),
            },
        };
        object.map_or(Ok(()), |object| self.graph.add(subject, predicate, object, line))?;
        Ok(self.enter(inner).unwrap_or_else(|| self.resume()))
    }

    fn separator(&mut self, byte: u8) -> Result<Next> {
        let in_bracket = self.open.len() > 1;
        match byte {
            b',' => Ok(self.pass(Next::Object)),
            b';' => Ok(self.pass(Next::PredicateOrEnd)),
            b'}' if self.in_graph && !in_bracket => Ok(self.leave()),
            b']' | b'.' if in_bracket == (byte == b']') => {
                self.source.advance(1);
                Ok(self.leave())
            }
            _ if in_bracket => Err(self.unexpected("`;`, `,` or `]`")),
            b'<' | b'_' if !self.is_abbreviated => {
                self.has_graphs = true;
                self.name("a graph")?;
                if self.takes(b'.')? { Ok(self.leave()) } else { Err(self.unexpected("a `.` before this")) }
            }
            _ => Err(self.unexpected("`.`, `;` or `,`").advise("the statement before this may lack its closing `.`")),
        }
    }
}
