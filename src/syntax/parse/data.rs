//! Data ranges, facets and literals.

use super::{Parsed, Parser, is_word};
use crate::dl::{DataRange, Datatype, Facet, Literal, LiteralText, XSD};
use crate::syntax::keywords::{FACETS, comparison_names, types_its_bounds};
use crate::syntax::lexer::{Kind, Token, number_type};
use crate::syntax::vocabulary::{Kinds, local_name};

impl<'p> Parser<'p> {
    pub(super) fn data_range(&mut self) -> Parsed<DataRange> {
        self.boolean(Self::data_primary, DataRange::And, DataRange::Or)
    }

    pub(super) fn data_primary(&mut self) -> Parsed<DataRange> {
        self.nested(|parser| {
            if parser.eat_not() {
                return Ok(DataRange::Not(Box::new(parser.data_primary()?)));
            } else if parser.at('(') {
                return parser.parenthesised(Self::data_range);
            } else if parser.at('{') {
                return parser.enclosed('{', '}', |parser| parser.list(Self::literal)).map(DataRange::OneOf);
            } else if parser.eat('⊤') {
                return Ok(DataRange::Datatype(Datatype::LITERAL));
            } else if let Some(range) = parser.functional_range()? {
                return Ok(range);
            } else if matches!(parser.token.kind, Kind::Number | Kind::Text | Kind::Compare(_) | Kind::Symbol('[')) {
                return Err(parser.expected("a data range, such as `xsd:integer[>= 5]` or `{5}`"));
            }
            let datatype = parser.datatype()?;
            if !parser.at('[') {
                return Ok(DataRange::Datatype(datatype));
            }
            let facets = parser.enclosed('[', ']', |parser| parser.list(|parser| parser.facet(datatype)))?;
            Ok(DataRange::Restriction(datatype, facets))
        })
    }

    /// A facet and its value, in Manchester or functional syntax.
    pub(super) fn facet(&mut self, restricted: Datatype) -> Parsed<(Facet, Literal)> {
        let content = self.token.content();
        let name = match self.token.kind {
            Kind::Compare(comparison) => comparison_names(comparison)[0],
            _ => local_name(&content),
        };
        let Some(&(facet, ..)) = FACETS.iter().find(|&&(_, long, short)| name == long || name == short) else {
            let what = "a facet, such as `>=`, `<`, `length` or `pattern`";
            return Err(self.expected_word(what, &FACETS.map(|(_, _, short)| short)));
        };
        self.advance();
        let is_bound =
            matches!(facet, Facet::MinInclusive | Facet::MinExclusive | Facet::MaxInclusive | Facet::MaxExclusive);
        let default = (is_bound && types_its_bounds(self.names.iri(restricted))).then_some(restricted);
        Ok((facet, self.literal_of(default)?))
    }

    pub(super) fn literal(&mut self) -> Parsed<Literal> {
        self.literal_of(None)
    }

    /// A literal, of the datatype `default` if that is given and none is written.
    fn literal_of(&mut self, default: Option<Datatype>) -> Parsed<Literal> {
        self.advance_if(self.at('+') && self.after(self.token).kind == Kind::Number);
        if !is_literal(self.token) {
            return Err(self.expected("a literal, such as `5`, `2.5`, `true` or `\"text\"`"));
        }
        let token = self.advance();
        let mut text = LiteralText { lexical: token.content().into(), datatype: Datatype::STRING, language: None };
        if token.kind != Kind::Text {
            let (name, lexical) =
                if token.kind == Kind::Word { ("boolean", token.text) } else { number_type(token.text) };
            text.lexical = lexical.into();
            text.datatype = match default {
                Some(datatype) if name != "float" => datatype,
                _ => self.names.datatype(&[XSD, name].concat()),
            };
        } else if self.eat('@') {
            if self.token.kind != Kind::Word {
                return Err(self.expected("a language tag"));
            }
            (text.datatype, text.language) = (Datatype::PLAIN, Some(self.advance().text.into()));
        } else if self.advance_if(self.token.kind == Kind::Typed) {
            text.datatype = self.datatype()?;
            if let Some((words, tag)) = text.lexical.rsplit_once('@').filter(|_| text.datatype == Datatype::PLAIN) {
                let datatype = if tag.is_empty() { Datatype::STRING } else { Datatype::PLAIN };
                text = LiteralText { lexical: words.into(), datatype, language: (!tag.is_empty()).then(|| tag.into()) };
            }
        } else if let Some(datatype) = default {
            text.datatype = datatype;
        }
        Ok(self.names.literal(text))
    }

    /// Whether a data range or a literal starts at this token, rather than a class or an individual.
    pub(super) fn looks_like_data(&self, mut token: Token<'p>) -> bool {
        while matches!(token.kind, Kind::Symbol('(' | '{' | '¬')) || is_word(token, "not") {
            token = self.after(token);
        }
        let is_object = self.names_a(token, Kinds::CLASS.or(Kinds::INDIVIDUAL));
        matches!(token.text, "true" | "false")
            || (!is_object && (is_literal(token) || self.names_a(token, Kinds::DATATYPE)))
    }
}

pub(super) fn is_literal(token: Token) -> bool {
    matches!(token.kind, Kind::Number | Kind::Text) || matches!(token.text, "true" | "false")
}
