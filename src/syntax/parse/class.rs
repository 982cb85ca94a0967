//! Class expressions in Manchester syntax and DL notation.

use super::{Parsed, Parser, is_word, keyword};
use crate::dl::{Bound, Comparison, DataRange, Datatype, Expr, Role};
use crate::syntax::keywords::{CLASS_VERBS, RESTRICTIONS};
use crate::syntax::lexer::{Kind, Token, token_at};
use crate::syntax::vocabulary::Kinds;

/// What a restriction says of its filler.
#[derive(Clone, Copy)]
pub(super) enum Quantifier {
    Some,
    All,
    Count(Bound, u64),
}

impl Parser<'_> {
    pub(super) fn class(&mut self) -> Parsed<Expr> {
        self.boolean(Self::primary, Expr::And, Expr::Or)
    }

    /// A class expression that binds tighter than `and`.
    pub(super) fn primary(&mut self) -> Parsed<Expr> {
        self.nested(|parser| {
            if parser.eat_not() {
                return Ok(Expr::Not(Box::new(parser.operand()?)));
            }
            match parser.token.kind {
                Kind::Symbol('⊤' | '⊥') => {
                    Ok(if parser.advance().text == "⊤" { Expr::THING } else { Expr::NOTHING })
                }
                Kind::Symbol('(') => parser.parenthesised(Self::class),
                Kind::Symbol('{') => parser.enclosed('{', '}', |parser| parser.list(Self::individual)).map(Expr::OneOf),
                Kind::Symbol('∃' | '∀') | Kind::Compare(_) => parser.dl_restriction(),
                _ if parser.token.is_name() => parser.named(),
                _ => Err(parser.expected("a class expression")),
            }
        })
    }

    /// A primary under an operator. Its parentheses are not a level of their own.
    fn operand(&mut self) -> Parsed<Expr> {
        if self.at('(') { self.parenthesised(Self::class) } else { self.primary() }
    }

    /// A primary that starts with a name or a keyword.
    fn named(&mut self) -> Parsed<Expr> {
        let next = self.after(self.token);
        if next.kind == Kind::Symbol('(') {
            if self.eat_word("succ") {
                return Ok(Expr::Succ(Box::new(self.parenthesised(Self::constraint)?)));
            } else if let Some(class) = self.functional_class()? {
                return Ok(class);
            }
        }
        if keyword(next, &RESTRICTIONS).is_some() || next.kind == Kind::Symbol('⁻') || self.at_inverse() {
            return self.restriction();
        }
        self.class_name().map(Expr::Class)
    }

    fn restriction(&mut self) -> Parsed<Expr> {
        let role = self.property(|parser, word| {
            let counts = keyword(word, &["min", "max", "exactly"]).is_some();
            parser.looks_like_data(parser.after(if counts { parser.after(word) } else { word }))
        })?;
        let Some(word) = keyword(self.token, &RESTRICTIONS) else {
            return Err(self.expected_word("`some`, `only`, `value`, `min`, `max` or `exactly`", &RESTRICTIONS));
        };
        if word == "Self" {
            return self.has_self(role);
        }
        self.advance();
        let quantifier = match word {
            "value" => return self.has_value(role),
            "some" if self.at_self() => return self.has_self(role),
            "some" => Quantifier::Some,
            "only" => Quantifier::All,
            "min" => Quantifier::Count(Bound::Min, self.natural()?),
            "max" => Quantifier::Count(Bound::Max, self.natural()?),
            _ => Quantifier::Count(Bound::Exactly, self.natural()?),
        };
        let has_filler = !matches!(quantifier, Quantifier::Count(..)) || self.at_filler();
        self.quantified(quantifier, role, has_filler)
    }

    fn at_self(&self) -> bool {
        self.token.text == "Self" && !self.names_a(self.token, Kinds::CLASS)
    }

    fn has_self(&mut self, role: Role) -> Parsed<Expr> {
        let word = self.advance();
        if role.is_data() {
            return Err(self.error(word, "`Self` needs an object property, and this is a data property".into()));
        }
        Ok(Expr::HasSelf(role))
    }

    pub(super) fn has_value(&mut self, role: Role) -> Parsed<Expr> {
        Ok(if role.is_data() {
            Expr::DataValue(role.data_property(), self.literal()?)
        } else {
            Expr::Value(role, self.individual()?)
        })
    }

    /// Whether the optional filler of a cardinality is there.
    fn at_filler(&self) -> bool {
        match self.token.kind {
            Kind::Word => {
                !["and", "or", "that", "subset"].iter().any(|word| is_word(self.token, word))
                    && keyword(self.token, &CLASS_VERBS).is_none()
            }
            Kind::Symbol(symbol) => "({¬⊤⊥∃∀".contains(symbol),
            _ => self.token.is_name() || self.token.kind == Kind::Unclosed,
        }
    }

    /// Parses the filler if there is one, and builds the restriction.
    pub(super) fn quantified(&mut self, quantifier: Quantifier, role: Role, has_filler: bool) -> Parsed<Expr> {
        if role.is_data() {
            let range = if has_filler { self.data_primary()? } else { DataRange::Datatype(Datatype::LITERAL) };
            return Ok(quantifier.over_data(role, range));
        }
        Ok(quantifier.over(role, if has_filler { self.operand()? } else { Expr::THING }))
    }

    /// `∃r.C`, `∀r.C`, `≥2 r.C`, `≤2 r` or `=2 r.C`
    fn dl_restriction(&mut self) -> Parsed<Expr> {
        let quantifier = match self.token.kind {
            Kind::Symbol(_) => {
                if self.advance().text == "∃" {
                    Quantifier::Some
                } else {
                    Quantifier::All
                }
            }
            Kind::Compare(Comparison::GreaterOrEqual) => self.dl_count(Bound::Min)?,
            Kind::Compare(Comparison::LessOrEqual) => self.dl_count(Bound::Max)?,
            Kind::Compare(Comparison::Equal) => self.dl_count(Bound::Exactly)?,
            _ => return Err(self.expected("a class expression")),
        };
        // A name may hold dots, so the word `r.C` is cut at the first dot that leaves a property.
        let word = self.token;
        if word.kind == Kind::Word {
            let mut cuts = word.text.match_indices('.').map(|(at, _)| Token { text: &word.text[..at], ..word });
            let known = cuts.clone().take(16).chain([word]).find(|&cut| self.names_a(cut, Kinds::PROPERTY));
            self.token = known.or(cuts.next()).unwrap_or(word);
        }
        let role = self.property(|parser, dot| parser.looks_like_data(parser.after(dot)))?;
        let has_filler = self.eat('.');
        match quantifier {
            Quantifier::Some if has_filler && self.at_self() => self.has_self(role),
            Quantifier::All if !has_filler => Err(self.expected("`.` and a filler")),
            _ => self.quantified(quantifier, role, has_filler),
        }
    }

    fn dl_count(&mut self, bound: Bound) -> Parsed<Quantifier> {
        self.advance();
        // In `≥2r.C` the number runs into the property.
        let digits = self.token.text.bytes().take_while(u8::is_ascii_digit).count();
        if digits > 0 {
            self.token = token_at(&self.source[..self.token.start + digits], self.token.start);
        }
        Ok(Quantifier::Count(bound, self.natural()?))
    }
}

impl Quantifier {
    pub(super) fn over(self, role: Role, filler: Expr) -> Expr {
        let filler = Box::new(filler);
        match self {
            Self::Some => Expr::Some(role, filler),
            Self::All => Expr::All(role, filler),
            Self::Count(bound, number) => Expr::Count(bound, number, role, filler),
        }
    }

    pub(super) fn over_data(self, role: Role, range: DataRange) -> Expr {
        let (property, range) = (role.data_property(), Box::new(range));
        match self {
            Self::Some => Expr::DataSome(property, range),
            Self::All => Expr::DataAll(property, range),
            Self::Count(bound, number) => Expr::DataCount(bound, number, property, range),
        }
    }
}
