//! Reads the axioms about classes and individuals, and declarations.

use horned_owl::model::*;

use super::{Mapped, Mapper};
use crate::owl::rdf::graph::{Term, Triple};
use crate::owl::rdf::kinds::{ANNOTATION, DATA, DATATYPE, OBJECT};
use crate::owl::rdf::vocabulary as v;
use crate::owl::sink::{self, Statement};

impl Mapper<'_, '_> {
    /// False for a triple that is no axiom itself, though it may be a part of one.
    pub(super) fn triple(&mut self, triple: Triple) -> Mapped<bool> {
        let Triple { subject, predicate, object, .. } = triple;
        if !predicate.is_structural() {
            return self.assertion(triple);
        }
        let is_named = !self.graph.is_blank(subject);
        let statement: Statement = match predicate {
            v::TYPE if object.is_meta_class() => return self.meta_type(subject, object),
            v::TYPE => ClassAssertion { ce: self.class(object)?, i: self.individual(subject)? }.into(),
            v::SUB_CLASS_OF => SubClassOf { sub: self.class(subject)?, sup: self.class(object)? }.into(),
            v::EQUIVALENT_CLASS if is_named && self.defines_datatype(subject, object) => {
                DatatypeDefinition { kind: self.named(subject)?, range: self.range(object)? }.into()
            }
            v::EQUIVALENT_CLASS if self.graph.is_iri(object) && self.graph.is_data_range(subject) == Some(true) => {
                DatatypeDefinition { kind: self.named(object)?, range: self.range(subject)? }.into()
            }
            v::EQUIVALENT_CLASS => EquivalentClasses(vec![self.class(subject)?, self.class(object)?]).into(),
            v::DISJOINT_WITH => DisjointClasses(vec![self.class(subject)?, self.class(object)?]).into(),
            v::DISJOINT_UNION_OF => DisjointUnion(self.named(subject)?, self.list(object, Self::class)?).into(),
            v::HAS_KEY => HasKey { ce: self.class(subject)?, vpe: self.list(object, Self::key_property)? }.into(),
            v::SAME_AS => SameIndividual(vec![self.individual(subject)?, self.individual(object)?]).into(),
            v::DIFFERENT_FROM => DifferentIndividuals(vec![self.individual(subject)?, self.individual(object)?]).into(),
            // OWL 1 puts a definition on the name itself.
            v::ON_DATATYPE
            | v::DATATYPE_COMPLEMENT_OF
            | v::INTERSECTION_OF
            | v::UNION_OF
            | v::COMPLEMENT_OF
            | v::ONE_OF
                if is_named =>
            {
                let has_literals =
                    predicate == v::ONE_OF && self.graph.object(object, v::FIRST).is_some_and(Term::is_literal);
                if predicate >= v::ON_DATATYPE || has_literals || self.graph.is_data_range(subject) == Some(true) {
                    self.visit(subject)?;
                    DatatypeDefinition { kind: self.named(subject)?, range: self.constructed_range(subject)? }.into()
                } else {
                    EquivalentClasses(vec![self.named(subject)?, self.constructed_class(predicate, object)?]).into()
                }
            }
            v::IMPORTS | v::VERSION_IRI => return Ok(!self.graph.is_blank(object)),
            _ => return self.property_axiom(triple),
        };
        self.emit(statement)
    }

    fn defines_datatype(&self, name: Term, definition: Term) -> bool {
        match self.graph.is_data_range(definition) {
            Some(is_range) if is_range || self.graph.is_blank(definition) => is_range,
            _ => self.graph.is_data_range(name) == Some(true),
        }
    }

    fn key_property(&mut self, property: Term) -> Mapped<PropertyExpression<ArcStr>> {
        if self.graph.is(property, OBJECT) || self.graph.is_blank(property) {
            self.role(property).map(Into::into)
        } else {
            self.named(property).map(PropertyExpression::DataProperty)
        }
    }

    fn meta_type(&mut self, node: Term, class: Term) -> Mapped<bool> {
        let statement: Statement = match class {
            _ if (v::FUNCTIONAL_PROPERTY..=v::TRANSITIVE_PROPERTY).contains(&class) => {
                return self.characteristic(node, class);
            }
            v::NAMED_INDIVIDUAL | v::ONTOLOGY | v::VARIABLE | v::BUILTIN_TYPE if self.graph.is_blank(node) => {
                return Ok(true);
            }
            _ if self.graph.is_blank(node) => return Ok(false),
            v::RDFS_CLASS if self.graph.is(node, DATATYPE) => return Ok(true),
            v::CLASS | v::RDFS_CLASS => DeclareClass(self.named(node)?).into(),
            v::DATATYPE | v::DATA_RANGE => DeclareDatatype(self.named(node)?).into(),
            v::OBJECT_PROPERTY => DeclareObjectProperty(self.named(node)?).into(),
            v::DATATYPE_PROPERTY => DeclareDataProperty(self.named(node)?).into(),
            v::ANNOTATION_PROPERTY | v::ONTOLOGY_PROPERTY => DeclareAnnotationProperty(self.named(node)?).into(),
            v::NAMED_INDIVIDUAL => DeclareNamedIndividual(self.named(node)?).into(),
            v::DEPRECATED_CLASS | v::DEPRECATED_PROPERTY if self.sink.keeps_annotations => {
                let ann = sink::annotation(self.named(v::DEPRECATED)?, sink::typed_literal("true", "boolean"));
                AnnotationAssertion { subject: self.named(node)?, ann }.into()
            }
            _ => return Ok(true),
        };
        self.emit(statement)
    }

    fn assertion(&mut self, triple: Triple) -> Mapped<bool> {
        let Triple { subject, predicate, object, .. } = triple;
        let graph = self.graph;
        // As in the OWL API, a property that is also an annotation property is the other kind only for blank nodes.
        let has_blank = graph.is_blank(subject) || graph.is_blank(object);
        let is_annotation = graph.is(predicate, ANNOTATION) && (object.is_literal() || !has_blank);
        if object.is_literal() && graph.is(predicate, DATA) && !is_annotation {
            let assertion =
                DataPropertyAssertion::new(self.named(predicate)?, self.individual(subject)?, self.literal(object)?);
            return self.emit(assertion);
        } else if !object.is_literal() && graph.is(predicate, OBJECT) && !is_annotation {
            let assertion = ObjectPropertyAssertion::new(
                self.role(predicate)?,
                self.individual(subject)?,
                self.individual(object)?,
            );
            return self.emit(assertion);
        } else if !graph.is(predicate, ANNOTATION) && graph.ontology != Some(subject) {
            let name = graph.text(predicate);
            // A facet, or a slip such as `rdfs:subclassOf`, which must not pass for an annotation.
            if crate::owl::iri::is_reserved(name) {
                return Ok(false);
            }
            if graph.is(predicate, OBJECT | DATA) { &mut self.misused } else { &mut self.undeclared }.insert(predicate);
        }
        self.annotation_assertion(triple)
    }

    /// Reads an axiom that has a node of its own, from the triple that gives that node its type.
    pub(super) fn statement_node(&mut self, Triple { subject: node, object: class, line, .. }: Triple) -> Mapped<bool> {
        self.visit(node)?;
        let annotations = self.annotations_of(node)?;
        let statement: Statement = match class {
            v::ANNOTATION => return self.reified(node).map(|_| true),
            v::AXIOM => {
                // The triple is nearly always stated as well, and then the translator keeps its axiom once.
                let [subject, predicate, object] = self.reified(node)?;
                self.annotations = annotations;
                if subject.is_literal() || !self.graph.is_iri(predicate) {
                    return Err(self.malformed(node, "does not annotate a triple"));
                }
                return self.triple(Triple { subject, predicate, object, line }).map(|_| true);
            }
            v::IMP => self.rule(node)?.into(),
            v::NEGATIVE_PROPERTY_ASSERTION => self.negative_assertion(node)?,
            _ => {
                let list = self.take(node, v::DISTINCT_MEMBERS).map_or_else(|| self.require(node, v::MEMBERS), Ok)?;
                match class {
                    v::ALL_DIFFERENT => DifferentIndividuals(self.list(list, Self::individual)?).into(),
                    v::ALL_DISJOINT_CLASSES => DisjointClasses(self.list(list, Self::class)?).into(),
                    _ => self.members(list).and_then(|members| self.disjoint_properties(&members))?,
                }
            }
        };
        self.annotations = annotations;
        self.emit(statement)
    }

    pub(super) fn reified(&mut self, node: Term) -> Mapped<[Term; 3]> {
        Ok([
            self.require(node, v::ANNOTATED_SOURCE)?,
            self.require(node, v::ANNOTATED_PROPERTY)?,
            self.require(node, v::ANNOTATED_TARGET)?,
        ])
    }

    fn negative_assertion(&mut self, node: Term) -> Mapped<Statement> {
        let (source, property) =
            (self.require(node, v::SOURCE_INDIVIDUAL)?, self.require(node, v::ASSERTION_PROPERTY)?);
        let target = self.take(node, v::TARGET_VALUE).map_or_else(|| self.require(node, v::TARGET_INDIVIDUAL), Ok)?;
        let from = self.individual(source)?;
        Ok(match self.graph.literal(target) {
            Some(to) => NegativeDataPropertyAssertion { dp: self.named(property)?, from, to }.into(),
            None => {
                NegativeObjectPropertyAssertion { ope: self.role(property)?, from, to: self.individual(target)? }.into()
            }
        })
    }
}
