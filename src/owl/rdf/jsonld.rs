//! Reads JSON-LD, through oxrdfio.

use std::collections::BTreeSet;

use oxrdf::{BlankNode, Term as Node};
use oxrdfio::{JsonLdProfileSet, RdfFormat, RdfParseError, RdfParser, RdfSyntaxError};
use rustc_hash::FxHashMap;

use super::graph::{Graph, Term};
use crate::dl::{MAX_DEPTH, XSD};
use crate::limits::Limits;
use crate::owl::error::{Fault, Result, excerpt, some_of};
use crate::owl::iri;
use crate::owl::sink::Sink;
use crate::owl::text::Source;

pub(in crate::owl) fn read(
    source: &mut Source,
    base: &str,
    graph: &mut Graph,
    sink: &mut Sink,
    limits: &Limits,
) -> Result<()> {
    let text = source.take_all()?;
    check_nesting(&text)?;
    let parser = RdfParser::from_format(RdfFormat::JsonLd { profile: JsonLdProfileSet::empty() }).lenient();
    let parser = parser.clone().with_base_iri(base).unwrap_or(parser);
    // Without a document loader the parser fetches no context.
    let mut quads = parser.for_reader(Polled(text.as_bytes(), limits));
    // The parser's labels are random, so they are not kept.
    let mut blanks = FxHashMap::<BlankNode, Term>::default();
    let mut term = |graph: &mut Graph, node: Node| match node {
        Node::NamedNode(name) => graph.node(name.as_str()),
        Node::BlankNode(label) => *blanks.entry(label).or_insert_with(|| graph.blank()),
        Node::Literal(it) if it.language().is_some() || it.datatype().as_str().strip_prefix(XSD) == Some("string") => {
            graph.plain_literal(it.value(), it.language().unwrap_or_default())
        }
        Node::Literal(literal) => {
            let datatype = graph.node(literal.datatype().as_str());
            graph.typed_literal(literal.value(), datatype)
        }
    };
    let mut undefined = BTreeSet::new();
    for quad in &mut quads {
        limits.check()?;
        let quad = quad.map_err(|error| match error {
            RdfParseError::Syntax(error) => syntax_fault(&error),
            RdfParseError::Io(error) => error.into(),
        })?;
        if !iri::is_absolute(quad.predicate.as_str()) {
            undefined.insert(quad.predicate.into_string());
            continue;
        }
        let [subject, predicate, object] =
            [quad.subject.into(), quad.predicate.into(), quad.object].map(|it| term(graph, it));
        graph.add(subject, predicate, object, 0)?;
    }
    if !undefined.is_empty() {
        sink.warn(None, format!("keys that the @context does not define are left out: {}", some_of(undefined)));
    }
    let mut prefixes: Vec<_> = quads.prefixes().collect();
    prefixes.sort_unstable();
    prefixes.iter().for_each(|(prefix, namespace)| sink.prefix(prefix, namespace));
    if graph.triples.is_empty() {
        return Err(Fault::new("this is JSON, but it has no triples")
            .at(1, None)
            .advise("JSON-LD needs a @context or full IRIs"));
    }
    Ok(())
}

/// Breaks off when a limit is reached, because the parser may read a whole object before it gives a triple.
struct Polled<'a>(&'a [u8], &'a Limits);

impl std::io::Read for Polled<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.1.check().map_err(|_| std::io::Error::other("stopped"))?;
        self.0.read(buffer)
    }
}

fn syntax_fault(error: &RdfSyntaxError) -> Fault {
    let message = error.to_string();
    let fault = if message.contains("remote context") || message.contains("LoadDocumentCallback") {
        Fault::new("the JSON-LD names a remote @context, and those are never fetched")
            .advise("put the context in the file")
    } else {
        Fault::new(format!(
            "the JSON-LD is not valid: {}",
            excerpt(message.split_once(": ").map_or(&message, |it| it.1))
        ))
    };
    match error.location() {
        Some(place) => fault.at(place.start.line + 1, Some(place.start.column + 1)),
        None => fault.at(1, None),
    }
}

/// The parser's time grows with the square of the nesting.
fn check_nesting(text: &str) -> Result<()> {
    let (mut depth, mut line, mut in_string, mut bytes) = (0usize, 1, false, text.bytes());
    while let Some(byte) = bytes.next() {
        match byte {
            b'\n' => line += 1,
            b'"' => in_string = !in_string,
            b'\\' => drop(bytes.next()),
            b'{' | b'[' if !in_string && depth > 3 * MAX_DEPTH => return Err(Fault::too_deep().at(line, None)),
            b'{' | b'[' if !in_string => depth += 1,
            b'}' | b']' if !in_string => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
    Ok(())
}
