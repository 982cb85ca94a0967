//! The constraint inside `succ(...)`.

use super::{Parsed, Parser, is_word, keyword};
use crate::dl::{Comparison, Constraint, Entity, Set, SetRelation, Term};
use crate::syntax::keywords::RESTRICTIONS;
use crate::syntax::lexer::Kind;
use crate::syntax::vocabulary::Kinds;

impl Parser<'_> {
    pub(super) fn constraint(&mut self) -> Parsed<Constraint> {
        if !self.at('|') && self.token.kind != Kind::Number {
            return self.set_constraint();
        }
        let left = self.sum()?;
        if let [Term::Number(modulus)] = left[..]
            && self.eat_word("dvd")
        {
            return Ok(Constraint::Divides(modulus, self.sum()?));
        }
        let Kind::Compare(comparison) = self.token.kind else {
            return Err(self.expected("`+` or a comparison such as `>=`"));
        };
        self.advance();
        Ok(Constraint::Compare(left, comparison, self.sum()?))
    }

    fn set_constraint(&mut self) -> Parsed<Constraint> {
        let left = self.set()?;
        let relation = match self.token.kind {
            _ if is_word(self.token, "subset") || self.at('⊆') => SetRelation::Subset,
            Kind::Compare(Comparison::Equal) => SetRelation::Equal,
            Kind::Compare(Comparison::NotEqual) => SetRelation::NotEqual,
            _ => return Err(self.expected_word("`subset`, `=` or `!=` (the size of a set is `|set|`)", &["subset"])),
        };
        self.advance();
        Ok(Constraint::Sets(left, relation, self.set()?))
    }

    fn sum(&mut self) -> Parsed<Vec<Term>> {
        self.separated(|parser| parser.eat('+'), Self::term)
    }

    fn term(&mut self) -> Parsed<Term> {
        let mut factor = 1;
        if !self.at('|') {
            if !self.at_natural() {
                return Err(self.expected("a whole number or `|set|`"));
            }
            factor = self.natural()?;
            if !self.eat('*') {
                return Ok(Term::Number(factor));
            }
        }
        Ok(Term::Size(factor, self.enclosed('|', '|', Self::set)?))
    }

    fn set(&mut self) -> Parsed<Set> {
        self.boolean(Self::set_primary, Set::And, Set::Or)
    }

    fn set_primary(&mut self) -> Parsed<Set> {
        if self.eat_not() {
            return Ok(Set::Not(Box::new(self.nested(Self::set_primary)?)));
        } else if self.at('(') {
            return self.nested(|parser| parser.parenthesised(Self::set));
        }
        let (token, next) = (self.token, self.after_property());
        if !token.is_name() || next.kind == Kind::Symbol('(') || keyword(next, &RESTRICTIONS).is_some() {
            return self.primary().map(Set::Class);
        }
        let kinds = Kinds::CLASS.or(Kinds::OBJECT_PROPERTY);
        match self.lookup(token, kinds)[..] {
            _ if next.start != self.after(token).start => self.role().map(Set::Property),
            [Entity::ObjectProperty(_)] => self.role().map(Set::Property),
            [] if token.kind != Kind::Iri && !self.names_a(token, Kinds::DATA_PROPERTY) => Err(self.unknown(kinds)),
            [] if self.names_a(token, Kinds::DATA_PROPERTY) => Err(self.unknown(Kinds::OBJECT_PROPERTY)),
            [] | [_] => self.primary().map(Set::Class),
            _ => {
                self.entities(kinds)?;
                Err(self
                    .error(token, format!("`{}` is both a class and a property, so this set is ambiguous", token.text)))
            }
        }
    }
}
