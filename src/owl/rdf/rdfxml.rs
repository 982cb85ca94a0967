//! Reads RDF/XML.

use rustc_hash::FxHashMap;

use super::graph::{Graph, Term};
use super::vocabulary as v;
use crate::dl::RDF;
use crate::owl::error::{Fault, Result, excerpt};
use crate::owl::iri::{self, split_prefix};
use crate::owl::sink::Sink;
use crate::owl::xml::{Tag, Xml};

/// An open element, by what it may hold.
#[derive(Clone, Copy)]
enum Frame {
    /// Holds nodes.
    Root,
    /// Holds properties. `items` counts its `rdf:li`s.
    Node { subject: Term, items: u32 },
    /// Holds a node or text.
    Property { subject: Term, predicate: Term, datatype: Option<Term> },
    /// Holds nothing more.
    Complete,
    /// Holds the members of a list, whose next cell is the object of this subject and predicate.
    Collection { subject: Term, predicate: Term },
}

/// What the name of an element or attribute stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Name {
    Rdf,
    Description,
    Item,
    About,
    Id,
    NodeId,
    Resource,
    Datatype,
    ParseType,
    Ignored,
    Term(Term),
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum ParseType {
    Resource,
    Collection,
    Literal,
}

#[derive(Default)]
struct Attributes {
    node: Option<Term>,
    datatype: Option<Term>,
    parse_type: Option<ParseType>,
    has_properties: bool,
}

struct Reader<'a, 'x, 's> {
    xml: &'a mut Xml<'x, 's>,
    graph: &'a mut Graph,
    open: Vec<Frame>,
    /// Valid until the namespaces change.
    names: FxHashMap<Box<str>, Name>,
    namespace_changes: u64,
    /// The predicates and objects that the current tag has as attributes.
    properties: Vec<(Term, Term)>,
    text: String,
    buffer: String,
}

/// Reads on from the root's start tag.
pub(in crate::owl) fn read(xml: &mut Xml, graph: &mut Graph, sink: &mut Sink) -> Result<()> {
    for (name, namespace) in xml.attributes() {
        if let (prefix @ "", "xmlns") | ("xmlns", prefix) = split_prefix(name) {
            sink.prefix(prefix, namespace);
        }
    }
    let (names, text, buffer) = Default::default();
    let mut reader =
        Reader { xml, graph, open: Vec::new(), names, namespace_changes: 0, properties: Vec::new(), text, buffer };
    reader.start()?;
    while let Some(&frame) = reader.open.last() {
        reader.text.clear();
        let (is_property, is_wanted) = match frame {
            Frame::Property { predicate, .. } => (true, reader.graph.wants_literals_of(predicate)),
            _ => (false, true),
        };
        let tag = reader.xml.next(is_wanted.then_some(&mut reader.text))?;
        if (tag == Tag::Start || !is_property) && !reader.text.trim_ascii().trim_start().is_empty() {
            return Err(Fault::new(format!(
                "the text `{}` stands where only elements can",
                excerpt(reader.text.trim())
            ))
            .advise("escape markup in a literal, or give its property rdf:parseType=\"Literal\""));
        }
        match tag {
            Tag::Start => reader.start()?,
            Tag::End => reader.end(frame)?,
        }
    }
    xml.finish()
}

fn meaning(xml: &Xml, graph: &mut Graph, name: &str, is_attribute: bool) -> Result<Name> {
    let (prefix, local) = split_prefix(name);
    // The first version of RDF/XML had no prefix on its attributes.
    let is_bare = is_attribute && prefix.is_empty();
    let namespace = match prefix {
        "xml" | "xmlns" => return Ok(Name::Ignored),
        _ if is_bare => RDF,
        _ => xml.namespace(prefix)?,
    };
    Ok(match (namespace, local) {
        (RDF, "about") => Name::About,
        (RDF, "ID") => Name::Id,
        (RDF, "nodeID") => Name::NodeId,
        (RDF, "resource") => Name::Resource,
        (RDF, "datatype") => Name::Datatype,
        (RDF, "parseType") => Name::ParseType,
        (RDF, "type") => Name::Term(v::TYPE),
        (_, "xmlns") => Name::Ignored,
        _ if is_bare => Name::Term(graph.node(&iri::resolved(xml.base(), local))),
        (RDF, "RDF") => Name::Rdf,
        (RDF, "Description") => Name::Description,
        (RDF, "li") => Name::Item,
        (RDF, "bagID") => Name::Ignored,
        ("http://www.w3.org/2001/XMLSchema-instance", _) => Name::Ignored,
        (RDF, _) if is_attribute && !matches!(local, "value" | "first") && !local.starts_with('_') => {
            let known = ["about", "ID", "nodeID", "resource", "datatype", "parseType"];
            return Err(Fault::new(format!("RDF/XML has no attribute `{}`", excerpt(name))).suggest(local, &known));
        }
        _ => Name::Term(graph.node(&iri::resolved(xml.base(), &[namespace, local].concat()))),
    })
}

#[inline]
fn cached(
    names: &mut FxHashMap<Box<str>, Name>,
    xml: &Xml,
    graph: &mut Graph,
    name: &str,
    is_attribute: bool,
) -> Result<Name> {
    // Without a prefix, an attribute and an element of one name differ.
    if is_attribute && !name.bytes().any(|byte| byte == b':') {
        return meaning(xml, graph, name, true);
    } else if let Some(&known) = names.get(name) {
        return Ok(known);
    }
    let found = meaning(xml, graph, name, is_attribute)?;
    names.insert(name.into(), found);
    Ok(found)
}

impl Reader<'_, '_, '_> {
    #[inline]
    fn add(&mut self, subject: Term, predicate: Term, object: Term) -> Result<()> {
        self.graph.add(subject, predicate, object, self.xml.source.line())
    }

    fn misplaced(&self, what: &str) -> Fault {
        Fault::new(format!("<{}> {what}", excerpt(self.xml.name())))
    }

    fn attributes(&mut self, on_node: bool) -> Result<Attributes> {
        let Self { xml, graph, names, properties, buffer, .. } = self;
        let mut found = Attributes::default();
        properties.clear();
        for (name, value) in xml.attributes() {
            let mut node = |graph: &mut Graph, reference: &str| graph.node(iri::resolve(xml.base(), reference, buffer));
            match cached(names, xml, graph, name, true)? {
                Name::About | Name::Resource => found.node = Some(node(graph, value.trim_ascii())),
                Name::Id if on_node => found.node = Some(node(graph, &format!("#{value}"))),
                Name::NodeId => found.node = Some(graph.node(&format!("_:{value}"))),
                Name::Datatype => found.datatype = Some(node(graph, value)),
                Name::ParseType => {
                    found.parse_type = Some(match value {
                        "Resource" => ParseType::Resource,
                        "Collection" | "collection" | "daml:collection" => ParseType::Collection,
                        _ => ParseType::Literal,
                    });
                }
                Name::Term(v::TYPE) => properties.push((v::TYPE, node(graph, value))),
                Name::Term(predicate) if graph.wants_literals_of(predicate) => {
                    properties.push((predicate, graph.plain_literal(value, xml.language())));
                }
                Name::Term(_) => found.has_properties = true,
                _ => {}
            }
        }
        found.has_properties |= !properties.is_empty();
        Ok(found)
    }

    fn add_properties(&mut self, subject: Term) -> Result<()> {
        (0..self.properties.len()).try_for_each(|at| self.add(subject, self.properties[at].0, self.properties[at].1))
    }

    fn start(&mut self) -> Result<()> {
        if std::mem::replace(&mut self.namespace_changes, self.xml.namespace_changes) != self.xml.namespace_changes {
            self.names = FxHashMap::default();
        }
        let name = cached(&mut self.names, self.xml, self.graph, self.xml.name(), false)?;
        let (outer, inner) = match (self.open.pop(), name) {
            (None, Name::Rdf) => (None, Some(Frame::Root)),
            (Some(Frame::Node { subject, items }), Name::Item) => {
                let predicate = self.graph.node(&format!("{RDF}_{}", items + 1));
                (Some(Frame::Node { subject, items: items + 1 }), self.property(subject, predicate)?)
            }
            (outer @ Some(Frame::Node { subject, .. }), Name::Term(predicate)) => {
                (outer, self.property(subject, predicate)?)
            }
            (Some(Frame::Node { .. }), _) => return Err(self.misplaced("stands where a property should")),
            (Some(Frame::Complete), _) => {
                return Err(self
                    .misplaced("is in a property that has its value already")
                    .advise("repeat the property for each value, or give it rdf:parseType=\"Collection\" for a list"));
            }
            (outer, Name::Description | Name::Term(_)) => {
                let node = self.attributes(true)?.node.unwrap_or_else(|| self.graph.blank());
                let outer = outer.map(|outer| self.hold(outer, node)).transpose()?;
                if let Name::Term(class) = name {
                    self.add(node, v::TYPE, class)?;
                }
                self.add_properties(node)?;
                (outer, Some(Frame::Node { subject: node, items: 0 }))
            }
            _ => return Err(self.misplaced("stands where a node should")),
        };
        self.open.extend(outer.into_iter().chain(inner));
        Ok(())
    }

    /// Puts a node in an open element, and gives what that can hold next.
    fn hold(&mut self, frame: Frame, node: Term) -> Result<Frame> {
        match frame {
            Frame::Property { subject, predicate, .. } => self.add(subject, predicate, node).map(|()| Frame::Complete),
            Frame::Collection { subject, predicate } => {
                let cell = self.graph.blank();
                self.add(subject, predicate, cell)?;
                self.add(cell, v::FIRST, node)?;
                Ok(Frame::Collection { subject: cell, predicate: v::REST })
            }
            _ => Ok(frame),
        }
    }

    /// Opens a property element, unless it can be read to its end at once.
    fn property(&mut self, subject: Term, predicate: Term) -> Result<Option<Frame>> {
        let Attributes { node, datatype, parse_type, has_properties } = self.attributes(false)?;
        Ok(Some(match parse_type {
            Some(ParseType::Collection) => Frame::Collection { subject, predicate },
            Some(ParseType::Literal) => {
                let literal = self.graph.typed_literal(&self.xml.take_fragment()?, v::XML_LITERAL);
                return self.add(subject, predicate, literal).map(|()| None);
            }
            None if node.is_none() && !has_properties => Frame::Property { subject, predicate, datatype },
            Some(ParseType::Resource) | None => {
                let object = node.unwrap_or_else(|| self.graph.blank());
                self.add(subject, predicate, object)?;
                self.add_properties(object)?;
                if parse_type.is_some() { Frame::Node { subject: object, items: 0 } } else { Frame::Complete }
            }
        }))
    }

    fn end(&mut self, frame: Frame) -> Result<()> {
        self.open.pop();
        match frame {
            Frame::Property { subject, predicate, datatype } if self.graph.wants_literals_of(predicate) => {
                let literal = match datatype {
                    Some(datatype) => self.graph.typed_literal(&self.text, datatype),
                    None => self.graph.plain_literal(&self.text, self.xml.language()),
                };
                self.add(subject, predicate, literal)
            }
            Frame::Collection { subject, predicate } => self.add(subject, predicate, v::NIL),
            _ => Ok(()),
        }
    }
}
