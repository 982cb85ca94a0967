//! Reads annotations, as far as they are wanted.

use horned_owl::model::{AnnotationAssertion, AnnotationValue, ArcStr, OntologyAnnotation};

use super::{Mapped, Mapper};
use crate::owl::rdf::graph::{Term, Triple};
use crate::owl::rdf::vocabulary as v;
use crate::owl::sink::{self, Annotation, Annotations};

impl Mapper<'_, '_> {
    pub(super) fn index_nested_annotations(&mut self) {
        for triple in self.graph.triples.iter().filter(|it| it.predicate == v::TYPE && it.object == v::ANNOTATION) {
            if let Some(source) = self.graph.object(triple.subject, v::ANNOTATED_SOURCE) {
                self.nested.entry(source).or_default().push(triple.subject);
            }
        }
    }

    pub(super) fn annotation_assertion(&mut self, triple: Triple) -> Mapped<bool> {
        let Triple { subject, predicate, object, .. } = triple;
        if !self.sink.wants(self.graph.text(predicate)) {
            return Ok(true);
        } else if self.graph.ontology == Some(subject) && self.annotations.is_empty() {
            let annotation = self.annotation(triple)?;
            return self.emit(OntologyAnnotation(annotation));
        }
        let ann = sink::annotation(self.named(predicate)?, self.annotation_value(object)?);
        let subject = if self.graph.is_blank(subject) { self.anonymous(subject).into() } else { self.named(subject)? };
        self.emit(AnnotationAssertion { subject, ann })
    }

    fn annotation_value(&mut self, term: Term) -> Mapped<AnnotationValue<ArcStr>> {
        match self.graph.literal(term) {
            Some(literal) => Ok(literal.into()),
            None if self.graph.is_blank(term) => Ok(self.anonymous(term).into()),
            None => self.named(term),
        }
    }

    /// A triple as an annotation, with those that it has in turn.
    fn annotation(&mut self, Triple { subject, predicate, object, .. }: Triple) -> Mapped<Annotation> {
        let mut annotation = sink::annotation(self.named(predicate)?, self.annotation_value(object)?);
        for node in self.nested.get(&subject).cloned().unwrap_or_default() {
            self.visit(node)?;
            let has = |part, value| self.graph.object(node, part).is_some_and(|found| self.graph.same(found, value));
            if has(v::ANNOTATED_PROPERTY, predicate) && has(v::ANNOTATED_TARGET, object) {
                annotation.ann.append(&mut self.inside(node, |this| this.annotations_of(node))?);
            }
        }
        Ok(annotation)
    }

    /// Uses up the annotations on the node of an axiom, and gives them if they are to be kept.
    pub(super) fn annotations_of(&mut self, node: Term) -> Mapped<Annotations> {
        let mut annotations = Annotations::new();
        for (at, triple) in self.graph.about(node).filter(|(_, triple)| !triple.predicate.is_structural()) {
            self.used.insert(at);
            if self.sink.keeps_annotations {
                annotations.insert(self.annotation(triple)?);
            }
        }
        Ok(annotations)
    }
}
