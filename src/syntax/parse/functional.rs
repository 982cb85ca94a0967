//! Class expressions, data ranges and axioms in functional syntax.

use super::class::Quantifier;
use super::{Parsed, Parser};
use crate::dl::{Axiom, Bound, DataRange, Datatype, Expr, Role};
use crate::syntax::keywords::CHARACTERISTICS;
use crate::syntax::lexer::Kind;

impl<'p> Parser<'p> {
    /// Parses `Keyword(...)` with `arguments`, which returns nothing, before it consumes any, for a foreign keyword.
    pub(super) fn constructor<T>(
        &mut self,
        arguments: impl FnOnce(&mut Self, &'p str) -> Parsed<Option<T>>,
    ) -> Parsed<Option<T>> {
        let (start, open) = (self.token, self.after(self.token));
        if start.kind != Kind::Word || open.kind != Kind::Symbol('(') {
            return Ok(None);
        }
        self.token = self.after(open);
        let parsed = arguments(self, start.text)?;
        match parsed {
            None => self.token = start,
            Some(_) if self.token.kind == Kind::End => return Err(self.error(open, "this `(` is never closed".into())),
            Some(_) => self.expect(')')?,
        }
        Ok(parsed)
    }

    /// At least `least` items, up to the closing parenthesis.
    pub(super) fn arguments<T>(
        &mut self,
        least: usize,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while items.len() < least || !(self.at(')') || self.token.kind == Kind::End) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    pub(super) fn class_argument(&mut self) -> Parsed<Expr> {
        self.nested(|parser| match parser.functional_class()? {
            Some(class) => Ok(class),
            None => parser.class_name().map(Expr::Class),
        })
    }

    pub(super) fn range_argument(&mut self) -> Parsed<DataRange> {
        self.nested(|parser| match parser.functional_range()? {
            Some(range) => Ok(range),
            None => parser.datatype().map(DataRange::Datatype),
        })
    }

    fn data_role(&mut self) -> Parsed<Role> {
        self.data_property().map(Role::data)
    }

    pub(super) fn functional_class(&mut self) -> Parsed<Option<Expr>> {
        self.constructor(|parser, name| {
            Ok(Some(match name {
                "ObjectIntersectionOf" => Expr::And(parser.arguments(1, Self::class_argument)?),
                "ObjectUnionOf" => Expr::Or(parser.arguments(1, Self::class_argument)?),
                "ObjectComplementOf" => Expr::Not(Box::new(parser.class_argument()?)),
                "ObjectOneOf" => Expr::OneOf(parser.arguments(1, Self::individual)?),
                "ObjectHasSelf" => Expr::HasSelf(parser.role()?),
                "ObjectHasValue" => Expr::Value(parser.role()?, parser.individual()?),
                "DataHasValue" => Expr::DataValue(parser.data_property()?, parser.literal()?),
                _ => return parser.functional_restriction(name),
            }))
        })
    }

    fn functional_restriction(&mut self, name: &str) -> Parsed<Option<Expr>> {
        let quantifier = match name.strip_prefix("Object").or(name.strip_prefix("Data")) {
            Some("SomeValuesFrom") => Quantifier::Some,
            Some("AllValuesFrom") => Quantifier::All,
            Some("MinCardinality") => Quantifier::Count(Bound::Min, self.natural()?),
            Some("MaxCardinality") => Quantifier::Count(Bound::Max, self.natural()?),
            Some("ExactCardinality") => Quantifier::Count(Bound::Exactly, self.natural()?),
            _ => return Ok(None),
        };
        let role = if name.starts_with("Data") { self.data_role() } else { self.role() }?;
        let unqualified = matches!(quantifier, Quantifier::Count(..)) && self.at(')');
        Ok(Some(match (role.is_data(), unqualified) {
            (false, false) => quantifier.over(role, self.class_argument()?),
            (false, true) => quantifier.over(role, Expr::THING),
            (true, false) => quantifier.over_data(role, self.range_argument()?),
            (true, true) => quantifier.over_data(role, DataRange::Datatype(Datatype::LITERAL)),
        }))
    }

    pub(super) fn functional_range(&mut self) -> Parsed<Option<DataRange>> {
        self.constructor(|parser, name| {
            Ok(Some(match name {
                "DataIntersectionOf" => DataRange::And(parser.arguments(1, Self::range_argument)?),
                "DataUnionOf" => DataRange::Or(parser.arguments(1, Self::range_argument)?),
                "DataComplementOf" => DataRange::Not(Box::new(parser.range_argument()?)),
                "DataOneOf" => DataRange::OneOf(parser.arguments(1, Self::literal)?),
                "DatatypeRestriction" => {
                    let datatype = parser.datatype()?;
                    DataRange::Restriction(datatype, parser.arguments(1, |parser| parser.facet(datatype))?)
                }
                _ => return Ok(None),
            }))
        })
    }

    /// Annotations on an axiom do not change its meaning.
    fn skip_annotations(&mut self) {
        while self.token.text == "Annotation" && self.after(self.token).kind == Kind::Symbol('(') {
            self.advance();
            let mut open = 0_usize;
            loop {
                match self.advance().kind {
                    Kind::Symbol('(') => open += 1,
                    Kind::Symbol(')') if open > 1 => open -= 1,
                    Kind::Symbol(')') | Kind::End => break,
                    _ => {}
                }
            }
        }
    }

    pub(super) fn functional_axiom(&mut self) -> Parsed<Option<Axiom>> {
        let start = self.token;
        self.constructor(|parser, name| {
            parser.skip_annotations();
            Ok(Some(match name {
                "SubClassOf" => Axiom::SubClassOf(parser.class_argument()?, parser.class_argument()?),
                "EquivalentClasses" => Axiom::EquivalentClasses(parser.arguments(2, Self::class_argument)?),
                "DisjointClasses" => Axiom::DisjointClasses(parser.arguments(2, Self::class_argument)?),
                "DisjointUnion" => {
                    Axiom::DisjointUnion(parser.class_name()?, parser.arguments(1, Self::class_argument)?)
                }
                "DatatypeDefinition" => Axiom::DatatypeDefinition(parser.datatype()?, parser.range_argument()?),
                "HasKey" => Axiom::HasKey(
                    parser.class_argument()?,
                    parser.parenthesised(|parser| parser.arguments(0, Self::role))?.into(),
                    parser.parenthesised(|parser| parser.arguments(0, Self::data_property))?.into(),
                ),
                "ClassAssertion" => Axiom::ClassAssertion(parser.class_argument()?, parser.individual()?),
                "SameIndividual" => Axiom::SameIndividual(parser.arguments(2, Self::individual)?),
                "DifferentIndividuals" => Axiom::DifferentIndividuals(parser.arguments(2, Self::individual)?),
                "ObjectPropertyAssertion"
                | "NegativeObjectPropertyAssertion"
                | "DataPropertyAssertion"
                | "NegativeDataPropertyAssertion" => {
                    let role = if name.contains("Data") { parser.data_role() } else { parser.role() }?;
                    let subject = parser.individual()?;
                    parser.fact_object(role, subject, !name.starts_with("Negative"))?
                }
                "DLSafeRule" => parser.functional_rule()?,
                "Declaration" | "AnnotationAssertion" | "SubAnnotationPropertyOf" => {
                    return Err(parser.error(start, format!("`{name}` is not a logical axiom")));
                }
                _ => return parser.functional_property_axiom(name),
            }))
        })
    }

    fn functional_property_axiom(&mut self, name: &str) -> Parsed<Option<Axiom>> {
        Ok(Some(match name {
            "SubObjectPropertyOf" if self.eat_word("ObjectPropertyChain") => {
                Axiom::SubPropertyChain(self.parenthesised(|parser| parser.arguments(2, Self::role))?, self.role()?)
            }
            "SubObjectPropertyOf" => Axiom::SubPropertyOf(self.role()?, self.role()?),
            "EquivalentObjectProperties" => Axiom::EquivalentProperties(self.arguments(2, Self::role)?),
            "DisjointObjectProperties" => Axiom::DisjointProperties(self.arguments(2, Self::role)?),
            "InverseObjectProperties" => Axiom::InverseProperties(self.role()?, self.role()?),
            "ObjectPropertyDomain" => Axiom::Domain(self.role()?, self.class_argument()?),
            "ObjectPropertyRange" => Axiom::Range(self.role()?, self.class_argument()?),
            "SubDataPropertyOf" => Axiom::SubDataPropertyOf(self.data_property()?, self.data_property()?),
            "EquivalentDataProperties" => Axiom::EquivalentDataProperties(self.arguments(2, Self::data_property)?),
            "DisjointDataProperties" => Axiom::DisjointDataProperties(self.arguments(2, Self::data_property)?),
            "DataPropertyDomain" => Axiom::DataDomain(self.data_property()?, self.class_argument()?),
            "DataPropertyRange" => Axiom::DataRange(self.data_property()?, self.range_argument()?),
            "FunctionalDataProperty" => Axiom::FunctionalData(self.data_property()?),
            _ => match CHARACTERISTICS.iter().find(|(_, word)| name.strip_suffix("ObjectProperty") == Some(word)) {
                Some(&(characteristic, _)) => Axiom::Characteristic(characteristic, self.role()?),
                None => return Ok(None),
            },
        }))
    }
}
