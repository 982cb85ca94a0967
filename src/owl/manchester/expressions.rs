//! Class expressions and data ranges.

use horned_owl::model::{ArcStr, DataProperty, FacetRestriction};
use horned_owl::vocab::Facet;

use super::parser::Parser;
use super::tokens::Kind;
use crate::dl::{Bound, MAX_DEPTH, RDF, XSD};
use crate::owl::error::Result;
use crate::owl::sink::{self, Class, Literal, Range, Role};
use crate::owl::translate::Kinds;

const BOUNDS: [(&str, Bound); 3] = [("min", Bound::Min), ("max", Bound::Max), ("exactly", Bound::Exactly)];
const QUANTIFIERS: [&str; 7] = ["some", "only", "value", "Self", "min", "max", "exactly"];

fn joined<T>(mut parts: Vec<T>, join: fn(Vec<T>) -> T) -> T {
    if parts.len() == 1 { parts.swap_remove(0) } else { join(parts) }
}

impl Parser<'_, '_> {
    pub fn role(&mut self) -> Result<Role> {
        if self.takes("inverse") {
            self.nested(Self::role).map(sink::inverse)
        } else if self.takes("(") {
            let role = self.nested(Self::role)?;
            self.expect(")").map(|()| role)
        } else {
            self.name("an object property")
        }
    }

    pub fn class(&mut self) -> Result<Class> {
        let conjunction = |this: &mut Self| {
            let parts = this.separated("that", |this| this.separated("and", Self::primary))?;
            Ok(joined(parts.into_iter().flatten().collect(), Class::ObjectIntersectionOf))
        };
        Ok(joined(self.separated("or", conjunction)?, Class::ObjectUnionOf))
    }

    pub fn primary(&mut self) -> Result<Class> {
        let is_quantified = QUANTIFIERS.iter().any(|word| self.is_at(1, word));
        if self.takes("not") {
            Ok(Class::ObjectComplementOf(self.nested(Self::primary)?.into()))
        } else if self.takes("(") {
            let class = self.nested(Self::class)?;
            self.expect(")").map(|()| class)
        } else if self.takes("{") {
            let members = self.separated(",", Self::individual)?;
            self.expect("}").map(|()| Class::ObjectOneOf(members))
        } else if is_quantified && self.restricts_data() {
            self.data_restriction()
        } else if is_quantified || self.peek(0) == "inverse" {
            self.nested(Self::object_restriction)
        } else {
            self.name("a class expression")
        }
    }

    /// Whether the restriction at the cursor is on a data property: by its declaration, or else by its filler.
    fn restricts_data(&self) -> bool {
        match self.kinds_at(0) & (Kinds::OBJECT | Kinds::DATA) {
            Kinds::OBJECT => false,
            Kinds::DATA => true,
            _ => {
                let has_number = BOUNDS.iter().any(|(word, _)| self.is_at(1, word));
                self.is_range_at(2 + usize::from(has_number))
            }
        }
    }

    /// Whether a literal or a data range starts so far ahead.
    pub fn is_range_at(&self, ahead: usize) -> bool {
        let first = (ahead..ahead + 2 * MAX_DEPTH).find(|&at| !matches!(self.peek(at), "(" | "{" | "not"));
        first.is_some_and(|at| {
            self.is_literal_at(at) || self.kinds_at(at) & Kinds::DATATYPE != 0 || Self::is_short_datatype(self.peek(at))
        })
    }

    /// Takes a bound and its number, and tells whether a filler follows.
    fn bound(&mut self) -> Result<(Bound, u32, bool)> {
        let found = BOUNDS.into_iter().find(|(word, _)| self.takes(word));
        let (_, bound) =
            found.ok_or_else(|| self.unexpected("`some`, `only`, `value`, `Self`, `min`, `max` or `exactly`"))?;
        let digits = self.peek(0);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(self.unexpected("a whole number"));
        }
        let number = sink::cardinality(digits).map_err(|reason| self.unsupported = Some(reason)).unwrap_or(0);
        self.at += 1;
        let has_filler = match self.kind() {
            Kind::Sign => matches!(self.peek(0), "(" | "{"),
            Kind::Word => !["and", "or", "that"].iter().any(|word| self.is_at(0, word)),
            Kind::Iri | Kind::Quoted => true,
            Kind::Keyword | Kind::String | Kind::End => false,
        };
        Ok((bound, number, has_filler))
    }

    fn object_restriction(&mut self) -> Result<Class> {
        let ope = self.role()?;
        Ok(if self.takes("some") {
            match self.peek(0) == "Self" && self.takes("Self") {
                true => Class::ObjectHasSelf(ope),
                false => Class::ObjectSomeValuesFrom { ope, bce: self.primary()?.into() },
            }
        } else if self.takes("only") {
            Class::ObjectAllValuesFrom { ope, bce: self.primary()?.into() }
        } else if self.takes("value") {
            if self.is_literal_at(0) {
                return Err(self.unexpected("an individual, after an object property"));
            }
            Class::ObjectHasValue { ope, i: self.individual()? }
        } else if self.takes("Self") {
            Class::ObjectHasSelf(ope)
        } else {
            let (bound, number, has_filler) = self.bound()?;
            sink::object_cardinality(bound, number, ope, if has_filler { self.primary()? } else { sink::thing() })
        })
    }

    fn data_restriction(&mut self) -> Result<Class> {
        let dp: DataProperty<ArcStr> = self.name("a data property")?;
        Ok(if self.takes("some") {
            Class::DataSomeValuesFrom { dp, dr: self.primary_range()? }
        } else if self.takes("only") {
            Class::DataAllValuesFrom { dp, dr: self.primary_range()? }
        } else if self.takes("value") {
            Class::DataHasValue { dp, l: self.literal()? }
        } else {
            let (bound, number, has_filler) = self.bound()?;
            sink::data_cardinality(
                bound,
                number,
                dp,
                if has_filler { self.primary_range()? } else { sink::any_literal() },
            )
        })
    }

    pub fn range(&mut self) -> Result<Range> {
        let conjunction =
            |this: &mut Self| Ok(joined(this.separated("and", Self::primary_range)?, Range::DataIntersectionOf));
        Ok(joined(self.separated("or", conjunction)?, Range::DataUnionOf))
    }

    pub fn primary_range(&mut self) -> Result<Range> {
        if self.takes("not") {
            return Ok(Range::DataComplementOf(self.nested(Self::primary_range)?.into()));
        } else if self.takes("(") {
            let range = self.nested(Self::range)?;
            return self.expect(")").map(|()| range);
        } else if self.takes("{") {
            let values = self.separated(",", Self::literal)?;
            return self.expect("}").map(|()| Range::DataOneOf(values));
        }
        let datatype = self.datatype()?;
        if !self.takes("[") {
            return Ok(Range::Datatype(datatype.into()));
        }
        let facets = self.separated(",", |this| {
            let (f, is_bare, mut l) = (this.facet()?, this.kind() == Kind::Word, this.literal()?);
            // In `xsd:double[> 1]` the bound is a double, or else it would not be comparable.
            if let (true, Literal::Datatype { datatype_iri, .. }) = (is_bare, &mut l)
                && matches!(datatype.strip_prefix(XSD), Some("double" | "float" | "decimal"))
                && !matches!(f, Facet::TotalDigits | Facet::FractionDigits)
            {
                datatype_iri.clone_from(&datatype);
            }
            Ok(FacetRestriction { f, l })
        })?;
        self.expect("]").map(|()| Range::DatatypeRestriction(datatype.into(), facets))
    }

    fn facet(&mut self) -> Result<Facet> {
        let name = match self.peek(0) {
            ">=" => format!("{XSD}minInclusive"),
            ">" => format!("{XSD}minExclusive"),
            "<=" => format!("{XSD}maxInclusive"),
            "<" => format!("{XSD}maxExclusive"),
            "langRange" | "langPattern" => format!("{RDF}langRange"),
            word if self.kind() == Kind::Word && !word.contains(':') => format!("{XSD}{word}"),
            _ => self.name_at(0)?.ok_or_else(|| self.unexpected("a facet"))?.into(),
        };
        self.at += 1;
        Ok(sink::facet(&name).map_err(|reason| self.unsupported = Some(reason)).unwrap_or(Facet::Pattern))
    }
}
