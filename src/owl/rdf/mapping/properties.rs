//! Reads the axioms about properties, whose triples look the same for all three kinds.

use horned_owl::model::*;

use super::{Mapped, Mapper};
use crate::owl::rdf::graph::{Term, Triple};
use crate::owl::rdf::kinds::{ANNOTATION, DATA, OBJECT};
use crate::owl::rdf::vocabulary as v;
use crate::owl::sink::{self, Statement};

impl Mapper<'_, '_> {
    pub(super) fn property_axiom(&mut self, Triple { subject, predicate, object, .. }: Triple) -> Mapped<bool> {
        let graph = self.graph;
        let statement: Statement = match predicate {
            v::SUB_PROPERTY_OF => match self.common_kind(&[object, subject]) {
                _ if object.is_built_in_annotation() => return self.annotation_axiom(subject, predicate, object),
                OBJECT => SubObjectPropertyOf { sub: self.role(subject)?.into(), sup: self.role(object)? }.into(),
                DATA => SubDataPropertyOf { sub: self.named(subject)?, sup: self.named(object)? }.into(),
                _ => return self.annotation_axiom(subject, predicate, object),
            },
            v::EQUIVALENT_PROPERTY => match self.exact_kind(&[subject, object])? {
                DATA => EquivalentDataProperties(vec![self.named(subject)?, self.named(object)?]).into(),
                _ => EquivalentObjectProperties(vec![self.role(subject)?, self.role(object)?]).into(),
            },
            v::PROPERTY_DISJOINT_WITH => self.disjoint_properties(&[subject, object])?,
            v::PROPERTY_CHAIN_AXIOM if object == v::NIL => return Err(self.malformed(subject, "has an empty chain")),
            v::PROPERTY_CHAIN_AXIOM => {
                let sub = SubObjectPropertyExpression::ObjectPropertyChain(self.list(object, Self::role)?);
                SubObjectPropertyOf { sub, sup: self.role(subject)? }.into()
            }
            v::INVERSE_OF if !graph.is_blank(subject) => {
                sink::inverse_properties(self.role(subject)?, self.role(object)?)
            }
            v::DOMAIN if graph.is(subject, OBJECT) => {
                ObjectPropertyDomain::new(self.role(subject)?, self.class(object)?).into()
            }
            v::DOMAIN if graph.is(subject, DATA) => {
                DataPropertyDomain::new(self.named(subject)?, self.class(object)?).into()
            }
            v::DOMAIN => return self.annotation_axiom(subject, predicate, object),
            v::RANGE
                if graph.is(subject, ANNOTATION) && !(graph.is_blank(object) && graph.is(subject, OBJECT | DATA)) =>
            {
                return self.annotation_axiom(subject, predicate, object);
            }
            v::RANGE if self.takes_data(subject, object) => {
                DataPropertyRange::new(self.named(subject)?, self.range(object)?).into()
            }
            v::RANGE => ObjectPropertyRange::new(self.role(subject)?, self.class(object)?).into(),
            _ => return Ok(false),
        };
        self.emit(statement)
    }

    /// The kind that all these properties have, or else that of the first with one, or else 0.
    fn common_kind(&self, properties: &[Term]) -> u16 {
        let kind_of = |properties: &[Term]| {
            [OBJECT, DATA].into_iter().find(|&kind| properties.iter().all(|&it| self.graph.is(it, kind)))
        };
        kind_of(properties).or_else(|| properties.chunks(1).find_map(kind_of)).unwrap_or(0)
    }

    /// The kind of properties that must all be of one kind.
    fn exact_kind(&self, properties: &[Term]) -> Mapped<u16> {
        let kind = self.common_kind(properties);
        let differs =
            |&&it: &&Term| !self.graph.is(it, kind) && (kind == 0 || self.graph.is(it, OBJECT | DATA | ANNOTATION));
        match properties.iter().find(differs) {
            Some(&first) if kind == 0 => Err(self.malformed(first, "is not declared as an object or data property")),
            Some(&other) => Err(self.malformed(other, "is a different kind of property")),
            None => Ok(kind),
        }
    }

    pub(super) fn disjoint_properties(&mut self, properties: &[Term]) -> Mapped<Statement> {
        Ok(match self.exact_kind(properties)? {
            DATA => DisjointDataProperties(properties.iter().map(|&it| self.named(it)).collect::<Mapped<_>>()?).into(),
            _ => DisjointObjectProperties(properties.iter().map(|&it| self.role(it)).collect::<Mapped<_>>()?).into(),
        })
    }

    pub(super) fn characteristic(&mut self, property: Term, class: Term) -> Mapped<bool> {
        if class == v::FUNCTIONAL_PROPERTY {
            self.exact_kind(&[property])?;
            if self.graph.is(property, DATA) {
                let axiom = FunctionalDataProperty(self.named(property)?);
                self.emit(axiom)?;
            }
            if !self.graph.is(property, OBJECT) {
                return Ok(true);
            }
        }
        let role = self.role(property)?;
        let statement: Statement = match class {
            v::FUNCTIONAL_PROPERTY => FunctionalObjectProperty(role).into(),
            v::INVERSE_FUNCTIONAL_PROPERTY => InverseFunctionalObjectProperty(role).into(),
            v::REFLEXIVE_PROPERTY => ReflexiveObjectProperty(role).into(),
            v::IRREFLEXIVE_PROPERTY => IrreflexiveObjectProperty(role).into(),
            v::SYMMETRIC_PROPERTY => SymmetricObjectProperty(role).into(),
            v::ASYMMETRIC_PROPERTY => AsymmetricObjectProperty(role).into(),
            _ => TransitiveObjectProperty(role).into(),
        };
        self.emit(statement)
    }

    fn annotation_axiom(&mut self, subject: Term, predicate: Term, object: Term) -> Mapped<bool> {
        if !self.graph.is(subject, OBJECT | DATA | ANNOTATION) && !self.graph.is(object, ANNOTATION) {
            self.undeclared.insert(subject);
        }
        if self.graph.is_blank(object) {
            return Err(self.malformed(subject, "is not declared as an object or data property"));
        }
        let (ap, iri) = (self.named(subject)?, self.named(object)?);
        let statement: Statement = match predicate {
            v::DOMAIN => AnnotationPropertyDomain { ap, iri }.into(),
            v::RANGE => AnnotationPropertyRange { ap, iri }.into(),
            _ => SubAnnotationPropertyOf { sub: ap, sup: iri.into() }.into(),
        };
        self.emit(statement)
    }
}
