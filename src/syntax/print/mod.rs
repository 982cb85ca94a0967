//! Entities and literals as text that people can read and the parser takes back.

mod axiom;
mod class;
mod functional;

use std::borrow::Cow;

pub use functional::{axiom_keyword, functional_axiom, functional_class, functional_literal};

use super::keywords::is_reserved;
use super::lexer::{Kind, is_one, number_type};
use super::vocabulary::{Found, Kinds, Vocabulary, local_name};
use crate::dl::{Datatype, Entity, Literal, Names, Role, XSD};

/// Prints in Manchester syntax, or after [`Printer::dl`] in DL notation.
#[derive(Clone, Copy)]
pub struct Printer<'v> {
    vocabulary: &'v Vocabulary,
    names: &'v Names,
    dl: bool,
}

impl Vocabulary {
    /// `names` is the vocabulary's own, with any fresh names and literals of what is to be printed.
    pub fn printer<'v>(&'v self, names: &'v Names) -> Printer<'v> {
        Printer { vocabulary: self, names, dl: false }
    }
}

impl<'v> Printer<'v> {
    pub fn dl(self) -> Self {
        Self { dl: true, ..self }
    }

    /// The first of its label, local name, prefixed name and IRI that stands for this entity alone, as it is typed.
    pub fn entity(&self, entity: impl Into<Entity>) -> String {
        let entity = entity.into();
        match self.short_name(entity) {
            Some((name, false)) => name.to_owned(),
            Some((name, true)) => quoted(name, '\''),
            None => self.qualified(entity),
        }
    }

    /// The same without quotes, for where a name stands by itself.
    pub fn title(&self, entity: impl Into<Entity>) -> Cow<'v, str> {
        let entity = entity.into();
        match (self.short_name(entity), self.label(entity)) {
            (Some((name, _)), Some(label)) if name != label && is_opaque(name) => format!("{label} ({name})").into(),
            (Some((name, _)), _) => name.into(),
            (None, _) => self.qualified(entity).into(),
        }
    }

    /// The label to show, unless it is in another language and the local name is readable.
    fn label(&self, entity: Entity) -> Option<&'v str> {
        let printable = |label: &&str| !label.trim().is_empty() && !label.contains(char::is_control);
        let is_better = self.names.has_english_label(entity) || is_opaque(local_name(self.names.iri(entity)));
        self.names.labels(entity).next().filter(|_| is_better).filter(printable)
    }

    /// A name that needs no prefix, and whether it needs quotes.
    fn short_name(&self, entity: Entity) -> Option<(&'v str, bool)> {
        let iri = self.names.iri(entity);
        if matches!(entity, Entity::Datatype(_)) && iri.starts_with("http://www.w3.org/") {
            return None;
        }
        let is_alone =
            |found: Found| found.contains(&entity) && found.iter().all(|&other| self.names.iri(other) == iri);
        self.label(entity).into_iter().chain([local_name(iri)]).find_map(|name| {
            let is_bare =
                is_one(Kind::Word, name) && !is_reserved(name) && !name.contains(':') && !name.starts_with('?');
            if is_bare && is_alone(self.vocabulary.by_word(name, Kinds::ANY)) {
                return Some((name, false));
            }
            is_alone(self.vocabulary.by_quoted(name, Kinds::ANY)).then_some((name, true))
        })
    }

    /// The prefixed name, or else the IRI in angle brackets.
    pub(super) fn qualified(&self, entity: Entity) -> String {
        let iri = self.names.iri(entity);
        match entity {
            Entity::Individual(individual) if self.names.is_anonymous(individual) => iri.to_owned(),
            Entity::Datatype(_) if iri.starts_with("http://www.w3.org/") => self.abbreviated(iri),
            // Only a full IRI can be a fresh name.
            _ if super::vocabulary::by_iri(&self.vocabulary.names, iri, Kinds::of(entity)).is_empty() => {
                format!("<{iri}>")
            }
            _ => self.abbreviated(iri),
        }
    }

    pub(super) fn abbreviated(&self, iri: &str) -> String {
        let prefixed = self.names.prefixes().iter().filter_map(|(prefix, namespace)| {
            let local = iri.strip_prefix(namespace.as_str()).filter(|local| !local.is_empty())?;
            Some((local.len(), format!("{prefix}:{local}"))).filter(|(_, word)| is_one(Kind::Word, word))
        });
        prefixed.min_by_key(|(length, _)| *length).map_or_else(|| format!("<{iri}>"), |(_, word)| word)
    }

    pub fn role(&self, role: Role) -> String {
        let name = self.entity(role.entity());
        match (role.is_inverse(), self.dl) {
            (false, _) => name,
            (true, false) => format!("inverse {name}"),
            (true, true) => name + "⁻",
        }
    }

    pub fn literal(&self, literal: Literal) -> String {
        let text = self.names.literal_text(literal);
        let lexical = &*text.lexical;
        let is_number = is_one(Kind::Number, lexical);
        match (&text.language, self.names.iri(text.datatype).strip_prefix(XSD)) {
            (Some(language), _) => format!("{}@{language}", quoted(lexical, '"')),
            _ if text.datatype == Datatype::STRING => quoted(lexical, '"'),
            (_, Some("boolean")) if matches!(lexical, "true" | "false") => lexical.to_owned(),
            (_, Some("float")) if is_number && number_type(lexical).0 != "float" => format!("{lexical}f"),
            (_, Some(name)) if is_number && number_type(lexical) == (name, lexical) => lexical.to_owned(),
            _ => self.typed_literal(literal),
        }
    }

    fn typed_literal(&self, literal: Literal) -> String {
        let text = self.names.literal_text(literal);
        format!("{}^^{}", quoted(&text.lexical, '"'), self.entity(text.datatype))
    }
}

/// Whether a local name is a serial number, such as `GO_0008150`, that tells a reader nothing.
fn is_opaque(local: &str) -> bool {
    local.bytes().filter(u8::is_ascii_digit).count() >= 3
}

fn quoted(text: &str, quote: char) -> String {
    let mut out = String::with_capacity(text.len() + 2);
    out.push(quote);
    for character in text.chars() {
        match character {
            '\n' => out.push_str("\\n"),
            _ if character.is_control() => out.push_str(&format!("\\u{:04X}", u32::from(character))),
            _ if character == quote || character == '\\' => out.extend(['\\', character]),
            _ => out.push(character),
        }
    }
    out.push(quote);
    out
}

fn join<T>(items: &[T], separator: &str, print: impl Fn(&T) -> String) -> String {
    items.iter().map(print).collect::<Vec<_>>().join(separator)
}
