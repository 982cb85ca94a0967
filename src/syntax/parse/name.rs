//! From one name to its entity, or to the reason why there is none.

use super::{Parsed, Parser, is_word, keyword};
use crate::dl::{Class, DataProperty, Datatype, Entity, Individual, Role};
use crate::syntax::error::{ParseError, clip};
use crate::syntax::keywords::{CONSTRUCTORS, RESTRICTIONS, is_reserved, standard_datatypes};
use crate::syntax::lexer::{Kind, Token};
use crate::syntax::suggest::nearest;
use crate::syntax::vocabulary::{Found, Kinds, by_iri, local_name};

macro_rules! typed_name {
    ($method:ident, $kind:ident, $kinds:expr) => {
        pub(super) fn $method(&mut self) -> Parsed<$kind> {
            match self.entities($kinds)?[0] {
                Entity::$kind(entity) => Ok(entity),
                other => unreachable!("{other:?} is not of the kind that was looked up"),
            }
        }
    };
}

impl<'p> Parser<'p> {
    typed_name!(class_name, Class, Kinds::CLASS);
    typed_name!(data_property, DataProperty, Kinds::DATA_PROPERTY);
    typed_name!(individual, Individual, Kinds::INDIVIDUAL);
    typed_name!(datatype, Datatype, Kinds::DATATYPE);

    /// An object property or its inverse, in any notation.
    pub(super) fn role(&mut self) -> Parsed<Role> {
        if self.at_inverse() {
            self.advance();
            let inner = |parser: &mut Self| parser.nested(Self::role);
            return Ok(if self.at('(') { self.parenthesised(inner) } else { inner(self) }?.inverse());
        }
        let Entity::ObjectProperty(property) = self.entities(Kinds::OBJECT_PROPERTY)?[0] else {
            unreachable!("only object properties were looked up")
        };
        let role = Role::object(property);
        Ok(if self.eat('⁻') { role.inverse() } else { role })
    }

    pub(super) fn at_inverse(&self) -> bool {
        (is_word(self.token, "inverse") || self.token.text == "ObjectInverseOf")
            && keyword(self.after(self.token), &RESTRICTIONS).is_none()
    }

    /// A role or a data property. Where the name does not tell which, `sequel_is_data` looks at the token after it.
    pub(super) fn property(&mut self, sequel_is_data: impl Fn(&Self, Token<'p>) -> bool) -> Parsed<Role> {
        if self.at_inverse() || self.after(self.token).kind == Kind::Symbol('⁻') {
            return self.role();
        }
        let role = match self.lookup(self.token, Kinds::PROPERTY)[..] {
            [Entity::ObjectProperty(property)] => Role::object(property),
            [Entity::DataProperty(property)] => Role::data(property),
            [] if self.token.kind != Kind::Iri => return Err(self.unknown(Kinds::PROPERTY)),
            _ if sequel_is_data(self, self.after(self.token)) => return self.data_property().map(Role::data),
            _ => return self.role(),
        };
        self.advance();
        Ok(role)
    }

    /// The token after the name or inverted name that is next.
    pub(super) fn after_property(&self) -> Token<'p> {
        let mut token = self.after(self.token);
        if self.at_inverse() {
            let tokens = if token.kind == Kind::Symbol('(') { 3 } else { 1 };
            token = (0..tokens).fold(token, |token, _| self.after(token));
        }
        if token.kind == Kind::Symbol('⁻') { self.after(token) } else { token }
    }

    /// The known entities of these kinds that the token names.
    pub(super) fn lookup(&self, token: Token, kinds: Kinds) -> Found {
        match token.kind {
            Kind::Iri => by_iri(self.names, &token.content(), kinds),
            Kind::Label => self.vocabulary.by_quoted(&token.content(), kinds),
            Kind::Word | Kind::Number => self.vocabulary.by_word(token.text, kinds),
            _ => Found::new(),
        }
    }

    pub(super) fn names_a(&self, token: Token, kinds: Kinds) -> bool {
        !self.lookup(token, kinds).is_empty()
            || (kinds.includes(Kinds::DATATYPE) && self.standard_datatype(token).is_some())
    }

    fn standard_datatype(&self, token: Token) -> Option<String> {
        let iri = match token.kind {
            Kind::Iri => Some(token.content().into_owned()),
            Kind::Word => self.vocabulary.expand(token.text),
            _ => return None,
        };
        let is_named = |&(namespace, local): &(&str, &str)| match &iri {
            Some(iri) => iri.strip_prefix(namespace) == Some(local),
            None => token.text == local,
        };
        standard_datatypes().find(is_named).map(|(namespace, local)| [namespace, local].concat())
    }

    /// Consumes a name. The entities are at least one, and all have the same IRI.
    pub(super) fn entities(&mut self, kinds: Kinds) -> Parsed<Found> {
        let token = self.token;
        let mut found = self.lookup(token, kinds);
        match found[..] {
            [] => found.push(self.introduce(kinds)?),
            [first, ref others @ ..] if others.iter().any(|&other| self.names.iri(other) != self.names.iri(first)) => {
                let printer = self.vocabulary.printer(self.names);
                let candidates = found.iter().map(|&entity| printer.qualified(entity)).collect();
                return Err(self.error_suggesting(token, format!("`{}` is ambiguous", token.text), candidates));
            }
            _ => {}
        }
        self.advance();
        Ok(found)
    }

    /// The entity for a name that the ontology does not have, where that is allowed.
    fn introduce(&mut self, kinds: Kinds) -> Parsed<Entity> {
        let token = self.token;
        if let Some(iri) = kinds.includes(Kinds::DATATYPE).then(|| self.standard_datatype(token)).flatten() {
            return Ok(self.names.datatype(&iri).into());
        }
        if kinds == Kinds::INDIVIDUAL && token.kind == Kind::Word && token.text.starts_with("_:") {
            return Ok(self.names.individual(token.text).into());
        }
        if token.kind != Kind::Iri {
            return Err(self.unknown(kinds));
        }
        let iri = token.content();
        let other = self.lookup(token, Kinds::ANY).first().copied();
        let entity = match kinds {
            Kinds::OBJECT_PROPERTY => self.names.object_property(&iri).into(),
            Kinds::DATA_PROPERTY => self.names.data_property(&iri).into(),
            Kinds::INDIVIDUAL => self.names.individual(&iri).into(),
            Kinds::DATATYPE => self.names.datatype(&iri).into(),
            _ => self.names.class(&iri).into(),
        };
        let fresh = Kinds::of(entity).noun();
        self.warnings.push(match other.map(|other| Kinds::of(other).noun()) {
            Some(known) => format!("<{iri}> is {known} in the ontology; here it is read as {fresh} with a fresh name"),
            None => format!("<{iri}> is not in the ontology; it is read as {fresh} with a fresh name"),
        });
        Ok(entity)
    }

    /// Why the next token is not the name of one of these kinds.
    pub(super) fn unknown(&self, kinds: Kinds) -> ParseError {
        let (token, wanted) = (self.token, kinds.noun());
        let shown = clip(token.text.chars());
        if let Some(&other) = self.lookup(token, Kinds::ANY).first() {
            let found = Kinds::of(other);
            if kinds == Kinds::CLASS && Kinds::PROPERTY.includes(found) {
                let (next, choices) = (self.after(token), "`some`, `only`, `value`, `min`, `max` or `exactly`");
                let similar = nearest(next.text, RESTRICTIONS.iter().map(|&word| (word, word.to_owned())));
                let culprit = if similar.is_empty() { token } else { next };
                let message = format!("`{shown}` is {}, so {choices} must follow it", found.noun());
                return self.error_suggesting(culprit, message, similar);
            }
            let nominal = (kinds == Kinds::CLASS && found == Kinds::INDIVIDUAL).then(|| format!("{{{shown}}}"));
            let message = format!("`{shown}` is {}, but {wanted} is needed here", found.noun());
            return self.error_suggesting(token, message, nominal.into_iter().collect());
        }
        let corrections =
            if matches!(token.kind, Kind::Word | Kind::Label) { self.corrections(kinds) } else { Vec::new() };
        // `value` may be a slip for `Value`, but `and` is no slip for `Ant`.
        let is_keyword =
            is_reserved(token.text) && !corrections.iter().any(|name| name.eq_ignore_ascii_case(token.text));
        if !matches!(token.kind, Kind::Word | Kind::Label) || is_keyword {
            return self.expected(wanted);
        }
        let message = format!("the ontology does not have {wanted} called `{shown}`");
        self.error_suggesting(token, message, corrections)
    }

    fn corrections(&self, kinds: Kinds) -> Vec<String> {
        let token = self.token;
        let content = token.content();
        let mut typed = &*content;
        if token.kind == Kind::Word {
            if typed.contains("://") || typed.starts_with("urn:") {
                return vec![format!("<{typed}>")];
            }
            if self.after(token).kind == Kind::Symbol('(') {
                let keywords = nearest(typed, CONSTRUCTORS.split(' ').map(|keyword| (keyword, keyword.to_owned())));
                if !keywords.is_empty() && keywords[0] != typed {
                    return keywords;
                }
            }
            if let Some(label) = self.unquoted_label(kinds) {
                return vec![format!("'{label}'")];
            }
            typed = local_name(typed);
        }
        let printer = self.vocabulary.printer(self.names);
        let mut similar: Vec<_> =
            self.vocabulary.similar(typed, kinds).into_iter().map(|e| printer.entity(e)).collect();
        if similar.is_empty() && kinds.includes(Kinds::DATATYPE) {
            let standard = standard_datatypes().map(|(namespace, local)| (local, [namespace, local].concat()));
            similar = nearest(typed, standard).iter().map(|iri| printer.abbreviated(iri)).collect();
        }
        similar
    }

    /// A label of several words that starts at the next token, typed without its quotes.
    fn unquoted_label(&self, kinds: Kinds) -> Option<&'p str> {
        let words = std::iter::successors(Some(self.after(self.token)), |&token| Some(self.after(token)));
        let phrases = words.take(8).take_while(Token::is_name).map(|last| &self.source[self.token.start..last.end()]);
        phrases.filter(|phrase| !self.vocabulary.by_quoted(phrase, kinds).is_empty()).last()
    }
}
