//! Writes functional syntax and OWL/XML.
//!
//! Horned-owl 4.0's writers are not used because they change names: one escapes characters in IRIs, and the other puts
//! prefixed names where full ones belong.

use std::io::{self, Write};

use super::keyword::Keyword as K;
use super::tree::{Node, Suffix, Tree};
use crate::dl::OWL;
use crate::owl::xml::Escaped;

/// Deeper elements are not indented further, so that the size of a file stays linear in its content.
const MAX_INDENT: usize = 12;

impl Tree<'_> {
    pub fn write_functional(&self, out: &mut dyn Write) -> io::Result<()> {
        self.prefixes.iter().try_for_each(|(prefix, namespace)| writeln!(out, "Prefix({prefix}:=<{namespace}>)"))?;
        let names: Vec<_> = self.iri.iter().chain(&self.version).map(|iri| format!("<{iri}>")).collect();
        writeln!(out, "\nOntology({}", names.join(" "))?;
        for statement in &self.statements {
            self.functional(statement, out)?;
            writeln!(out)?;
        }
        writeln!(out, ")")
    }

    fn functional(&self, node: &Node, out: &mut dyn Write) -> io::Result<()> {
        match node {
            Node::Call(keyword, arguments) => {
                match keyword {
                    K::FacetRestriction => {}
                    K::Group => write!(out, "(")?,
                    _ => write!(out, "{keyword:?}(")?,
                }
                for (at, argument) in arguments.iter().enumerate() {
                    out.write_all(if at == 0 { b"" } else { b" " })?;
                    match (keyword, argument) {
                        (K::Declaration, Node::Entity(kind, iri)) => self.typed_name(*kind, iri, out)?,
                        _ => self.functional(argument, out)?,
                    }
                }
                out.write_all(if *keyword == K::FacetRestriction { b"" } else { b")" })
            }
            Node::Entity(K::Variable, iri) => self.typed_name(K::Variable, iri, out),
            Node::Entity(_, iri) | Node::Iri(iri) => self.name(iri, out),
            Node::Anonymous(label) => write!(out, "_:{label}"),
            Node::Number(number) => write!(out, "{number}"),
            Node::Literal(text, suffix) => {
                write!(out, "\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))?;
                match suffix {
                    Suffix::None => Ok(()),
                    Suffix::Language(tag) => write!(out, "@{tag}"),
                    Suffix::Datatype(iri) => write!(out, "^^").and_then(|()| self.name(iri, out)),
                }
            }
        }
    }

    fn typed_name(&self, kind: K, iri: &str, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "{kind:?}(")?;
        self.name(iri, out)?;
        write!(out, ")")
    }

    fn name(&self, iri: &str, out: &mut dyn Write) -> io::Result<()> {
        let is_plain = |local: &str| {
            local.starts_with(|first: char| first.is_ascii_alphabetic())
                && local.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'-')
        };
        let short = |(prefix, namespace): &(&str, &str)| {
            Some((prefix.to_string(), iri.strip_prefix(namespace).filter(|it| is_plain(it))?))
        };
        match self.prefixes.iter().find_map(short) {
            Some((prefix, local)) => write!(out, "{prefix}:{local}"),
            None => write!(out, "<{iri}>"),
        }
    }

    pub fn write_owl_xml(&self, out: &mut dyn Write) -> io::Result<()> {
        write!(out, "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Ontology xmlns=\"{OWL}\"")?;
        for (attribute, iri) in [("ontologyIRI", self.iri), ("versionIRI", self.version)] {
            iri.iter().try_for_each(|iri| write!(out, " {attribute}=\"{}\"", Escaped::Attribute(iri)))?;
        }
        writeln!(out, ">")?;
        for (prefix, namespace) in &self.prefixes {
            writeln!(out, "  <Prefix name=\"{prefix}\" IRI=\"{}\"/>", Escaped::Attribute(namespace))?;
        }
        self.statements.iter().try_for_each(|statement| element(statement, 1, out))?;
        writeln!(out, "</Ontology>")
    }
}

fn element(node: &Node, depth: usize, out: &mut dyn Write) -> io::Result<()> {
    if let Node::Call(K::Group, members) = node {
        return members.iter().try_for_each(|member| element(member, depth, out));
    }
    let indent = 2 * depth.min(MAX_INDENT);
    write!(out, "{:indent$}", "")?;
    match node {
        Node::Call(keyword, arguments) => {
            let (attribute, children) = match (keyword, &arguments[..]) {
                (K::FacetRestriction, [Node::Iri(iri), rest @ ..]) => (format!(" facet=\"{iri}\""), rest),
                (K::BuiltInAtom, [Node::Iri(iri), rest @ ..]) => {
                    (format!(" IRI=\"{}\"", Escaped::Attribute(iri)), rest)
                }
                (_, [Node::Number(number), rest @ ..]) => (format!(" cardinality=\"{number}\""), rest),
                (_, all) => (String::new(), all),
            };
            writeln!(out, "<{keyword:?}{attribute}>")?;
            children.iter().try_for_each(|child| element(child, depth + 1, out))?;
            writeln!(out, "{:indent$}</{keyword:?}>", "")
        }
        Node::Entity(kind, iri) => writeln!(out, "<{kind:?} IRI=\"{}\"/>", Escaped::Attribute(iri)),
        Node::Iri(iri) => writeln!(out, "<IRI>{}</IRI>", Escaped::Text(iri)),
        Node::Anonymous(label) => writeln!(out, "<AnonymousIndividual nodeID=\"{label}\"/>"),
        Node::Number(number) => writeln!(out, "{number}"),
        Node::Literal(text, suffix) => {
            let attribute = match suffix {
                Suffix::None => String::new(),
                Suffix::Language(tag) => format!(" xml:lang=\"{}\"", Escaped::Attribute(tag)),
                Suffix::Datatype(iri) => format!(" datatypeIRI=\"{}\"", Escaped::Attribute(iri)),
            };
            writeln!(out, "<Literal{attribute}>{}</Literal>", Escaped::Text(text))
        }
    }
}
