//! The clauses and qualifiers that are annotations, in the oboInOwl vocabulary.

use horned_owl::model::{
    AnnotationAssertion, AnnotationValue, ArcStr, DeclareClass, OntologyAnnotation, SubAnnotationPropertyOf,
};

use super::Reader;
use super::clause::{self, Clause};
use super::ids::OBO;
use crate::dl::{OWL, RDFS};
use crate::owl::error::Result;
use crate::owl::sink::{self, Annotation, Annotations, Iri, LABEL, Literal};

const OBO_IN_OWL: &str = "http://www.geneontology.org/formats/oboInOwl#";
const LOGICAL_QUALIFIERS: [&str; 7] =
    ["cardinality", "minCardinality", "maxCardinality", "all_only", "all_some", "gci_relation", "gci_filler"];

fn property(tag: &str) -> Iri {
    let (namespace, local) = match tag {
        "name" => return sink::iri(LABEL),
        "comment" | "remark" => (RDFS, "comment"),
        "is_obsolete" => (OWL, "deprecated"),
        "def" => (OBO, "IAO_0000115"),
        "replaced_by" => (OBO, "IAO_0100001"),
        "expand_expression_to" => (OBO, "IAO_0000424"),
        "expand_assertion_to" => (OBO, "IAO_0000425"),
        "is_anti_symmetric" => (OBO, "IAO_0000427"),
        "format-version" => (OBO_IN_OWL, "hasOBOFormatVersion"),
        "namespace" => (OBO_IN_OWL, "hasOBONamespace"),
        "alt_id" => (OBO_IN_OWL, "hasAlternativeId"),
        "xref" => (OBO_IN_OWL, "hasDbXref"),
        "subset" => (OBO_IN_OWL, "inSubset"),
        "EXACT" | "exact_synonym" => (OBO_IN_OWL, "hasExactSynonym"),
        "NARROW" | "narrow_synonym" => (OBO_IN_OWL, "hasNarrowSynonym"),
        "BROAD" | "broad_synonym" => (OBO_IN_OWL, "hasBroadSynonym"),
        "RELATED" | "related_synonym" | "synonym" => (OBO_IN_OWL, "hasRelatedSynonym"),
        _ if tag.contains("://") => ("", tag),
        _ => (OBO_IN_OWL, tag),
    };
    sink::iri(&[namespace, local].concat())
}

fn textual(tag: &str, literal: String) -> Annotation {
    sink::annotation(property(tag), Literal::Simple { literal })
}

/// A cross-reference, with its description as its label.
fn cross_reference(text: &str) -> Annotation {
    let (id, description) = clause::around_string(text).map_or((text, None), |(id, label, _)| (id, Some(label)));
    Annotation {
        ann: description.map(|it| textual("name", it)).into_iter().collect(),
        ..textual("xref", clause::unescape(id))
    }
}

impl Reader<'_, '_> {
    pub(super) fn qualifiers(&self, clause: Clause) -> Annotations {
        if !self.sink.keeps_annotations {
            return Annotations::new();
        }
        clause
            .qualifiers()
            .filter(|(name, _)| !LOGICAL_QUALIFIERS.contains(name))
            .map(|(name, value)| textual(name, value))
            .collect()
    }

    fn assert(&mut self, subject: Iri, mut ann: Annotation) -> Result<()> {
        let annotations = std::mem::take(&mut ann.ann);
        self.sink.push_annotated(AnnotationAssertion { subject: subject.into(), ann }, annotations)
    }

    /// An id that was merged into a term stays as a deprecated class.
    pub(super) fn alternative_id(&mut self, term: Iri, clause: Clause) -> Result<()> {
        let old = self.ids.iri(clause.words().next().unwrap_or_default());
        if self.sink.keeps_annotations {
            let obo = |local: &str| sink::iri(&[OBO, local].concat());
            self.assert(
                old.clone(),
                sink::annotation(property("is_obsolete"), sink::typed_literal("true", "boolean")),
            )?;
            self.assert(old.clone(), sink::annotation(property("replaced_by"), term.clone()))?;
            self.assert(old.clone(), sink::annotation(obo("IAO_0000231"), obo("IAO_0000227")))?;
            self.annotate(Some(term), clause)?;
        }
        self.sink.push(DeclareClass(old.into()))
    }

    /// Annotates an entity, or else the ontology.
    pub(super) fn annotate(&mut self, subject: Option<Iri>, clause: Clause) -> Result<()> {
        if !self.sink.keeps_annotations && !matches!(clause.tag, "name" | "property_value") {
            return Ok(());
        }
        let mut annotation = self.annotation(clause);
        annotation.ann.append(&mut self.qualifiers(clause));
        match (subject, clause.tag, clause::around_string(clause.main())) {
            (Some(subject), ..) => self.assert(subject, annotation),
            (None, "subsetdef" | "synonymtypedef", Some((id, text, scope))) => {
                let name = self.ids.iri(id);
                let (kind, tag) = if clause.tag == "subsetdef" {
                    ("SubsetProperty", "comment")
                } else {
                    ("SynonymTypeProperty", "name")
                };
                self.sink.push(SubAnnotationPropertyOf { sub: name.clone().into(), sup: property(kind).into() })?;
                if !scope.is_empty() {
                    self.assert(name.clone(), sink::annotation(property("hasScope"), property(scope)))?;
                }
                self.assert(name, textual(tag, text))
            }
            (None, ..) => self.sink.push(OntologyAnnotation(annotation)),
        }
    }

    fn annotation(&mut self, clause: Clause) -> Annotation {
        let (tag, main) = (clause.tag, clause.main());
        match tag {
            "name" | "comment" => textual(tag, clause::unescape(main)),
            "xref" => cross_reference(main),
            "subset" | "replaced_by" | "consider" => sink::annotation(property(tag), self.ids.iri(main)),
            "property_value" | "relationship" => {
                let (relation, value) = main.split_once([' ', '\t']).unwrap_or((main, ""));
                sink::annotation(self.ids.relation_iri(relation), self.value(value.trim()))
            }
            _ if matches!(main, "true" | "false") => {
                sink::annotation(property(tag), sink::typed_literal(main, "boolean"))
            }
            _ => match clause::around_string(main) {
                Some(("", text, rest)) => self.quoted(tag, text, rest),
                _ => textual(tag, clause::unescape(main)),
            },
        }
    }

    fn value(&mut self, value: &str) -> AnnotationValue<ArcStr> {
        let (literal, datatype) = match (clause::around_string(value), value.split_once(' ')) {
            (Some((_, text, datatype)), _) => (text, datatype),
            (None, Some((text, datatype))) => (clause::unescape(text), datatype.trim()),
            (None, None) => return self.ids.relation_iri(value).into(),
        };
        match datatype {
            "" | "xsd:string" => Literal::Simple { literal }.into(),
            _ => Literal::Datatype { literal, datatype_iri: self.ids.iri(datatype) }.into(),
        }
    }

    /// A definition or a synonym: its text, and then perhaps a scope, a type and cross-references.
    fn quoted(&mut self, tag: &str, text: String, rest: &str) -> Annotation {
        let (words, references) = rest.split_once('[').unwrap_or((rest, ""));
        let mut words = words.split_ascii_whitespace();
        let mut annotation = textual(words.next().filter(|_| tag == "synonym").unwrap_or(tag), text);
        annotation
            .ann
            .extend(words.next().map(|kind| sink::annotation(property("hasSynonymType"), self.ids.iri(kind))));
        annotation.ann.extend(clause::items(references.strip_suffix(']').unwrap_or(references)).map(cross_reference));
        annotation
    }
}
