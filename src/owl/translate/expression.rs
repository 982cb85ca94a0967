//! Translates class expressions, data ranges and the names and literals in them.

use horned_owl::model::{self as horned, ClassExpression, ForIRI, ObjectPropertyExpression};
use horned_owl::vocab;

use crate::dl::{
    Bound, DataProperty, DataRange, Datatype, Expr, Facet, Individual, Literal, LiteralText, MAX_DEPTH, Names, RDF,
    Role,
};
use crate::owl::error::{Fault, Result};

pub(super) struct Interning<'a> {
    pub names: &'a mut Names,
    depth: usize,
}

impl<'a> Interning<'a> {
    pub fn new(names: &'a mut Names) -> Self {
        Self { names, depth: 0 }
    }

    pub fn role<A: ForIRI>(&mut self, role: &ObjectPropertyExpression<A>) -> Role {
        match role {
            ObjectPropertyExpression::ObjectProperty(it) => Role::object(self.names.object_property(it)),
            ObjectPropertyExpression::InverseObjectProperty(it) => {
                Role::object(self.names.object_property(it)).inverse()
            }
        }
    }

    pub fn data<A: ForIRI>(&mut self, property: &horned::DataProperty<A>) -> DataProperty {
        self.names.data_property(property)
    }

    pub fn individual<A: ForIRI>(&mut self, individual: &horned::Individual<A>) -> Individual {
        match individual {
            horned::Individual::Anonymous(label) if !label.starts_with("_:") => {
                self.names.individual(&format!("_:{}", &**label))
            }
            _ => self.names.individual(individual),
        }
    }

    pub fn literal<A: ForIRI>(&mut self, literal: &horned::Literal<A>) -> Literal {
        let (lexical, language) = match literal {
            horned::Literal::Simple { literal } => (literal.as_str(), ""),
            horned::Literal::Language { literal, lang } => (literal.as_str(), lang.as_str()),
            horned::Literal::Datatype { literal, datatype_iri } => {
                if datatype_iri.strip_prefix(RDF) != Some("PlainLiteral") {
                    let datatype = self.names.datatype(datatype_iri);
                    return self.names.literal(LiteralText {
                        lexical: literal.as_str().into(),
                        datatype,
                        language: None,
                    });
                }
                literal.rsplit_once('@').unwrap_or((literal, ""))
            }
        };
        let language = (!language.is_empty()).then(|| language.to_ascii_lowercase().into());
        let datatype = if language.is_some() { Datatype::PLAIN } else { Datatype::STRING };
        self.names.literal(LiteralText { lexical: lexical.into(), datatype, language })
    }

    fn nested<T>(&mut self, translate: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth > MAX_DEPTH {
            return Err(Fault::too_deep());
        }
        self.depth += 1;
        let translated = translate(self);
        self.depth -= 1;
        translated
    }

    pub fn classes<A: ForIRI>(&mut self, classes: &[ClassExpression<A>]) -> Result<Vec<Expr>> {
        let mut translated = Vec::with_capacity(classes.len());
        for class in classes {
            translated.push(self.class(class)?);
        }
        Ok(translated)
    }

    pub fn class<A: ForIRI>(&mut self, class: &ClassExpression<A>) -> Result<Expr> {
        match class {
            ClassExpression::Class(name) => Ok(Expr::Class(self.names.class(name))),
            _ => self.nested(|this| this.complex_class(class)),
        }
    }

    fn complex_class<A: ForIRI>(&mut self, class: &ClassExpression<A>) -> Result<Expr> {
        use ClassExpression as C;
        let bound = match class {
            C::ObjectMinCardinality { .. } | C::DataMinCardinality { .. } => Bound::Min,
            C::ObjectMaxCardinality { .. } | C::DataMaxCardinality { .. } => Bound::Max,
            _ => Bound::Exactly,
        };
        Ok(match class {
            C::Class(name) => Expr::Class(self.names.class(name)),
            C::ObjectIntersectionOf(parts) if parts.is_empty() => Expr::THING,
            C::ObjectUnionOf(parts) if parts.is_empty() => Expr::NOTHING,
            C::ObjectOneOf(members) if members.is_empty() => Expr::NOTHING,
            C::ObjectIntersectionOf(parts) | C::ObjectUnionOf(parts) if parts.len() == 1 => self.class(&parts[0])?,
            C::ObjectIntersectionOf(parts) => Expr::And(self.classes(parts)?),
            C::ObjectUnionOf(parts) => Expr::Or(self.classes(parts)?),
            C::ObjectComplementOf(inner) => Expr::Not(self.class(inner)?.into()),
            C::ObjectOneOf(members) => Expr::OneOf(members.iter().map(|it| self.individual(it)).collect()),
            C::ObjectSomeValuesFrom { ope, bce } => Expr::Some(self.role(ope), self.class(bce)?.into()),
            C::ObjectAllValuesFrom { ope, bce } => Expr::All(self.role(ope), self.class(bce)?.into()),
            C::ObjectHasValue { ope, i } => Expr::Value(self.role(ope), self.individual(i)),
            C::ObjectHasSelf(role) => Expr::HasSelf(self.role(role)),
            C::ObjectMinCardinality { n, ope, bce }
            | C::ObjectMaxCardinality { n, ope, bce }
            | C::ObjectExactCardinality { n, ope, bce } => {
                Expr::Count(bound, (*n).into(), self.role(ope), self.class(bce)?.into())
            }
            C::DataSomeValuesFrom { dp, dr } => Expr::DataSome(self.data(dp), self.range(dr)?.into()),
            C::DataAllValuesFrom { dp, dr } => Expr::DataAll(self.data(dp), self.range(dr)?.into()),
            C::DataHasValue { dp, l } => Expr::DataValue(self.data(dp), self.literal(l)),
            C::DataMinCardinality { n, dp, dr }
            | C::DataMaxCardinality { n, dp, dr }
            | C::DataExactCardinality { n, dp, dr } => {
                Expr::DataCount(bound, (*n).into(), self.data(dp), self.range(dr)?.into())
            }
        })
    }

    pub fn range<A: ForIRI>(&mut self, range: &horned::DataRange<A>) -> Result<DataRange> {
        use horned::DataRange as R;
        let everything = || DataRange::Datatype(Datatype::LITERAL);
        self.nested(|this| {
            let mut all = |parts: &[R<A>]| parts.iter().map(|part| this.range(part)).collect::<Result<Vec<_>>>();
            Ok(match range {
                R::DataIntersectionOf(parts) if parts.is_empty() => everything(),
                R::DataUnionOf(parts) if parts.is_empty() => DataRange::Not(everything().into()),
                R::DataOneOf(values) if values.is_empty() => DataRange::Not(everything().into()),
                R::DataIntersectionOf(parts) | R::DataUnionOf(parts) if parts.len() == 1 => this.range(&parts[0])?,
                R::DataIntersectionOf(parts) => DataRange::And(all(parts)?),
                R::DataUnionOf(parts) => DataRange::Or(all(parts)?),
                R::DataComplementOf(inner) => DataRange::Not(this.range(inner)?.into()),
                R::DataOneOf(values) => DataRange::OneOf(values.iter().map(|it| this.literal(it)).collect()),
                R::DatatypeRestriction(name, facets) if !facets.is_empty() => DataRange::Restriction(
                    this.names.datatype(name),
                    facets.iter().map(|it| (facet(&it.f), this.literal(&it.l))).collect(),
                ),
                R::Datatype(name) | R::DatatypeRestriction(name, _) => DataRange::Datatype(this.names.datatype(name)),
            })
        })
    }
}

fn facet(facet: &vocab::Facet) -> Facet {
    match facet {
        vocab::Facet::MinInclusive => Facet::MinInclusive,
        vocab::Facet::MinExclusive => Facet::MinExclusive,
        vocab::Facet::MaxInclusive => Facet::MaxInclusive,
        vocab::Facet::MaxExclusive => Facet::MaxExclusive,
        vocab::Facet::Length => Facet::Length,
        vocab::Facet::MinLength => Facet::MinLength,
        vocab::Facet::MaxLength => Facet::MaxLength,
        vocab::Facet::Pattern => Facet::Pattern,
        vocab::Facet::LangRange => Facet::LangRange,
        vocab::Facet::TotalDigits => Facet::TotalDigits,
        vocab::Facet::FractionDigits => Facet::FractionDigits,
    }
}
