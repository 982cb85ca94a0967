//! Reads Turtle, N-Triples and TriG, through sophia. Named graphs are merged.

mod feed;

use std::cell::Cell;
use std::io;

use sophia_api::prelude::{QuadParser, QuadSource};
use sophia_api::source::StreamError;
use sophia_api::term::{Term as Node, TermKind};
use sophia_iri::resolve::BaseIriRef;
use sophia_turtle::parser::trig::TriGParser;
use sophia_turtle::parser::{Error, ErrorKind};

use super::graph::{Graph, Term};
use crate::dl::XSD;
use crate::limits::Limits;
use crate::owl::error::{Fault, Result, excerpt};
use crate::owl::sink::Sink;
use crate::owl::text::Source;
use feed::Feed;

/// Gives the name of the syntax.
pub(in crate::owl) fn read(
    source: &mut Source,
    base: &str,
    graph: &mut Graph,
    sink: &mut Sink,
    limits: &Limits,
) -> Result<&'static str> {
    let (first_line, line, mut failure) = (source.line(), Cell::new(0), None);
    let mut feed = Feed::new(source, base, &line);
    let parser = TriGParser::new().with_preserve_bn_labels(true).with_base(BaseIriRef::new(base.into()).ok());
    let outcome = parser.parse(&mut feed).try_for_each_quad(|(triple, _)| {
        // The feed polls the limits too, but a whole document may be on one line.
        let polled = if graph.triples.len() % 8192 == 8191 { limits.check() } else { Ok(()) };
        polled.map_err(Fault::from).and_then(|()| add(graph, triple, line.get())).map_err(|fault| {
            failure = Some(fault.at(line.get(), None));
            io::Error::other("stopped")
        })
    });
    feed.prefixes.iter().for_each(|(prefix, namespace)| sink.prefix(prefix, namespace));
    match (failure.or(feed.failure.take()), outcome) {
        (Some(fault), _) => Err(fault),
        (None, Err(StreamError::SourceError(error))) => Err(syntax_fault(&error, first_line, line.get())),
        (None, Err(StreamError::SinkError(error))) => Err(error.into()),
        (None, Ok(())) => Ok(feed.syntax()),
    }
}

fn add(graph: &mut Graph, [subject, predicate, object]: [impl Node; 3], line: u64) -> Result<()> {
    let predicate = term(graph, predicate)?;
    if object.is_literal() && !graph.wants_literals_of(predicate) {
        return Ok(());
    }
    let (subject, object) = (term(graph, subject)?, term(graph, object)?);
    graph.add(subject, predicate, object, line)
}

fn term(graph: &mut Graph, node: impl Node) -> Result<Term> {
    let found = match node.kind() {
        TermKind::Iri => node.iri().map(|iri| graph.node(&feed::restore(&iri))),
        TermKind::BlankNode => node.bnode_id().map(|label| graph.node(&["_:", &label].concat())),
        _ => node.lexical_form().map(|text| match (node.language_tag(), node.datatype()) {
            (Some(language), _) => graph.plain_literal(&text, &language),
            (None, Some(datatype)) if datatype.strip_prefix(XSD) != Some("string") => {
                let datatype = graph.node(&feed::restore(&datatype));
                graph.typed_literal(&text, datatype)
            }
            _ => graph.plain_literal(&text, ""),
        }),
    };
    found.ok_or_else(feed::rdf_star)
}

fn syntax_fault(error: &Error, first_line: u64, last_line: u64) -> Fault {
    let fault = match error.kind() {
        ErrorKind::EOF(_) => return Fault::cut_off("a statement, before its closing `.`").at(last_line, None),
        ErrorKind::UnknownPrefix(prefix) => Fault::unknown_prefix(prefix),
        ErrorKind::Expected(what) if what == "trailing ':'" => {
            Fault::new("expected a `prefix:name`, an `<IRI>` or a literal")
        }
        ErrorKind::Expected(what) => Fault::new(format!("expected {}", excerpt(what)))
            .advise("look for a missing `.`, `;`, `,` or bracket just before"),
        other => Fault::new(format!("the Turtle is not valid: {}", excerpt(&other.to_string()))),
    };
    // Sophia counts from 0, and its first line is the feed's own.
    let (line, column) = error.position();
    fault.at(first_line + line.saturating_sub(1) as u64, Some(column as u64 + 1))
}
