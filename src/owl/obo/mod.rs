//! Reads OBO flat files, by the OBO 1.4 mapping to OWL as the OWL API has it.
//!
//! The reader is ours, and yields horned-owl's model. Horned-owl 4.0's rejects published ontologies over the spelling
//! of a cross-reference, and builds every annotation, which takes thirty times the file's size in memory.

mod annotations;
mod clause;
mod ids;
mod logic;

use horned_owl::model::{DeclareClass, DeclareNamedIndividual, Import, OntologyID};

use super::error::{Fault, Result, excerpt};
use super::iri;
use super::sink::{self, Iri, Sink};
use super::structural::functional;
use super::text::{Decoder, Source};
use crate::limits::Limits;
use clause::Clause;
use ids::Ids;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stanza {
    Header,
    Term,
    Typedef,
    Instance,
    Unknown,
}

/// A clause that has to wait for the end of the file, where the relations that it names are usually defined.
struct Deferred {
    stanza: Stanza,
    /// The id of its stanza.
    owner: Box<str>,
    text: Box<str>,
    line: u64,
}

struct Reader<'a, 'k> {
    sink: &'a mut Sink<'k>,
    limits: &'a Limits,
    base: &'a str,
    ids: Ids,
    stanza: Stanza,
    /// The current stanza's id and IRI, once it has given them.
    owner: Option<(Box<str>, Iri)>,
    /// The clauses that came before their stanza's id, with their lines.
    early: Vec<(String, u64)>,
    deferred: Vec<Deferred>,
    default_namespace: Option<String>,
    has_namespace: bool,
}

pub(super) fn read(source: &mut Source, base: &str, sink: &mut Sink, limits: &Limits) -> Result<()> {
    let mut reader = Reader {
        sink,
        limits,
        base,
        ids: Ids::default(),
        stanza: Stanza::Header,
        owner: None,
        early: Vec::new(),
        deferred: Vec::new(),
        default_namespace: None,
        has_namespace: false,
    };
    while source.byte(0)?.is_some() {
        let end = source.line_end(0)?;
        let text = source.text(0..end).trim_ascii();
        if text.starts_with('[') {
            reader.open(text)?;
        } else if reader.needs(text)? {
            let line = source.line();
            reader.clause(source.text(0..end).trim_ascii(), line)?;
        }
        source.advance(source.bytes().len().min(end + 1));
    }
    reader.close()?;
    reader.finish()
}

impl Reader<'_, '_> {
    /// Whether a line is a clause that counts. Most are annotations, which are passed over by their tag.
    #[inline]
    fn needs(&self, text: &str) -> Result<bool> {
        match text.bytes().position(|byte| matches!(byte, b':' | b' ' | b'!' | b'#')) {
            None if text.is_empty() => Ok(false),
            Some(0) if !text.starts_with(':') => Ok(false),
            Some(end) if text[end..].trim_ascii_start().starts_with(':') => Ok(self.sink.keeps_annotations
                || self.stanza != Stanza::Term
                || !matches!(
                    &text[..end],
                    "def" | "synonym" | "xref" | "namespace" | "comment" | "subset" | "created_by" | "creation_date"
                )),
            _ if text.trim().is_empty() => Ok(false),
            _ => Err(Fault::new(format!(
                "expected `tag: value` or a stanza such as `[Term]`, but found `{}`",
                excerpt(text)
            ))),
        }
    }

    fn open(&mut self, text: &str) -> Result<()> {
        self.close()?;
        let name = text[1..].split_once(']').ok_or_else(|| Fault::new("the name of this stanza has no closing `]`"))?.0;
        self.stanza = match name {
            "Term" => Stanza::Term,
            "Typedef" => Stanza::Typedef,
            "Instance" => Stanza::Instance,
            "Annotation" | "Formula" => Stanza::Unknown,
            _ => {
                let fault = Fault::new(format!("`[{}]` is not a stanza of OBO", excerpt(name)));
                return Err(fault.suggest(name, &["Term", "Typedef", "Instance"]));
            }
        };
        if self.stanza == Stanza::Unknown && self.sink.remarks.warnings.is_empty() {
            self.sink.warn(None, format!("`[{name}]` stanzas have no mapping to OWL, and are left out"));
        }
        Ok(())
    }

    fn close(&mut self) -> Result<()> {
        if self.stanza == Stanza::Header {
            let (iri, viri) = self.ids.ontology_iris();
            return self.sink.push(OntologyID { iri, viri });
        } else if let Some((_, line)) = self.early.first() {
            return Err(Fault::new("this stanza has no `id`").at(*line, None));
        }
        if let (Some(namespace), false) = (&self.default_namespace, std::mem::take(&mut self.has_namespace))
            && self.owner.is_some()
        {
            self.clause(&format!("namespace: {namespace}"), 0)?;
            self.has_namespace = false;
        }
        self.owner = None;
        Ok(())
    }

    fn defer(&mut self, text: &str, line: u64) {
        let owner = self.owner.as_ref().map(|(id, _)| id.clone()).unwrap_or_default();
        self.deferred.push(Deferred { stanza: self.stanza, owner, text: text.into(), line });
    }

    fn clause(&mut self, text: &str, line: u64) -> Result<()> {
        let clause = Clause::new(text);
        match (self.stanza, clause.tag, &self.owner) {
            (Stanza::Header, ..) => self.header_clause(clause, text, line)?,
            (Stanza::Unknown, ..) => {}
            (_, "id", Some(_)) => return Err(Fault::new("a stanza has a second `id`").advise("put `[Term]` before it")),
            (_, "id", None) => self.identify(clause, line)?,
            (_, _, None) => self.early.push((text.to_owned(), line)),
            (_, tag, Some((id, owner))) => {
                self.has_namespace |= tag == "namespace";
                let owner = owner.clone();
                match (self.stanza, tag) {
                    (Stanza::Typedef, _) => {
                        self.ids.note_relation(id, clause);
                        self.defer(text, line);
                    }
                    (_, "property_value") if !self.sink.keeps_annotations && !logic::may_matter(clause) => {}
                    _ if logic::names_relation(clause) => self.defer(text, line),
                    _ => self.entity_clause(self.stanza, owner, clause)?,
                }
            }
        }
        Ok(())
    }

    fn identify(&mut self, clause: Clause, line: u64) -> Result<()> {
        let [id] = clause.ids()?;
        let iri = self.ids.iri(id);
        self.owner = Some((id.into(), iri.clone()));
        match self.stanza {
            Stanza::Typedef => {
                self.ids.note_relation(id, clause);
                self.defer(&format!("id: {id}"), line);
            }
            Stanza::Term => self.sink.push(DeclareClass(iri.clone().into()))?,
            _ => self.sink.push(DeclareNamedIndividual(iri.clone().into()))?,
        }
        if self.stanza != Stanza::Typedef {
            self.annotate(Some(iri), clause)?;
        }
        std::mem::take(&mut self.early)
            .iter()
            .try_for_each(|(text, line)| self.clause(text, *line).map_err(|it| it.at(*line, None)))
    }

    fn header_clause(&mut self, clause: Clause, text: &str, line: u64) -> Result<()> {
        match clause.tag {
            "ontology" => self.ids.ontology = Some(clause.text()),
            "data-version" => self.ids.version = Some(clause.text()),
            "idspace" => {
                let mut words = clause.words();
                let (prefix, namespace) =
                    words.next().zip(words.next()).ok_or_else(|| Fault::new("`idspace` needs a prefix and an IRI"))?;
                self.ids.spaces.insert(prefix.to_owned(), namespace.to_owned());
            }
            "import" => self.sink.push(Import(sink::iri(&iri::resolved(self.base, &clause.text()))))?,
            "owl-axioms" => {
                let text = clause::unescape(clause.value);
                functional::read(&mut Source::new(Decoder::utf8(text.as_bytes()), self.limits)?, self.sink)?;
            }
            _ if self.sink.keeps_annotations => {
                if clause.tag == "default-namespace" {
                    self.default_namespace = Some(clause.value.to_owned());
                }
                self.defer(text, line);
            }
            _ => {}
        }
        Ok(())
    }
}
