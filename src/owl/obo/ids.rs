//! The IRI for an OBO id, and what the `[Typedef]` stanzas say about relations.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::clause::{self, Clause};
use crate::dl::{OWL, RDF, RDFS, XSD};
use crate::owl::sink::{self, Iri};

pub(super) const OBO: &str = "http://purl.obolibrary.org/obo/";

#[derive(Default)]
pub(super) struct Relation {
    /// The cross-reference that the id is short for: the first into BFO or RO, or for a bare id the first of all.
    pub full_id: Option<String>,
    pub is_annotation: bool,
    pub is_class_level: bool,
}

#[derive(Default)]
pub(super) struct Ids {
    pub ontology: Option<String>,
    pub version: Option<String>,
    pub spaces: FxHashMap<String, String>,
    pub relations: FxHashMap<String, Relation>,
    buffer: String,
}

impl Ids {
    pub fn ontology_iris(&self) -> (Option<Iri>, Option<Iri>) {
        let Some(id) = &self.ontology else { return (None, None) };
        if id.contains(':') {
            return (Some(sink::iri(id)), self.version.as_deref().filter(|it| it.contains("://")).map(sink::iri));
        }
        let version = self.version.as_ref().map(|version| sink::iri(&format!("{OBO}{id}/{version}/{id}.owl")));
        (Some(sink::iri(&format!("{OBO}{id}.owl"))), version)
    }

    pub fn note_relation(&mut self, id: &str, clause: Clause) {
        let relation = self.relations.entry(id.to_owned()).or_default();
        let is_preferred = |id: &str| id.starts_with("BFO:") || id.starts_with("RO:");
        match (clause.tag, clause.words().next()) {
            ("is_metadata_tag", _) => relation.is_annotation = clause.is_true(),
            ("is_class_level", _) => relation.is_class_level = clause.is_true(),
            ("xref", Some(xref))
                if !is_preferred(relation.full_id.as_deref().unwrap_or(id))
                    && (is_preferred(xref) || relation.full_id.is_none() && !id.contains(':')) =>
            {
                relation.full_id = Some(xref.to_owned());
            }
            _ => {}
        }
    }

    pub fn relation_iri(&mut self, id: &str) -> Iri {
        match self.relations.get(id).and_then(|relation| relation.full_id.clone()) {
            Some(full_id) => self.iri(&full_id),
            None => self.iri(id),
        }
    }

    pub fn iri(&mut self, id: &str) -> Iri {
        let unescaped = id.contains('\\').then(|| clause::unescape(id));
        let id = unescaped.as_deref().unwrap_or(id);
        self.buffer.clear();
        let local = match id.split_once(':') {
            Some(("http" | "https" | "ftp" | "urn", _)) => return sink::iri(id),
            None => {
                self.buffer.extend([OBO, self.ontology.as_deref().unwrap_or("TEMP"), "#"]);
                id
            }
            Some((prefix, local)) => {
                match (prefix, self.spaces.get(prefix)) {
                    (_, Some(namespace)) => self.buffer.push_str(namespace),
                    ("owl", _) => self.buffer.push_str(OWL),
                    ("rdf", _) => self.buffer.push_str(RDF),
                    ("rdfs", _) => self.buffer.push_str(RDFS),
                    ("xsd", _) => self.buffer.push_str(XSD),
                    _ => self.buffer.extend([OBO, prefix, if local.contains('_') { "_#" } else { "_" }]),
                }
                local
            }
        };
        for byte in local.bytes() {
            if byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'-' | b'*' | b'_') {
                self.buffer.push(byte.into());
            } else {
                let _ = write!(self.buffer, "%{byte:02X}");
            }
        }
        sink::iri(&self.buffer)
    }
}
