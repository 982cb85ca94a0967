//! One element of the data domain.

use std::sync::Arc;

use super::line::{Line, Place};
use super::number::Number;

/// Words longer than this are not spelled out.
pub const LONG: u64 = 1 << 20;

/// A data value. Two are equal when they are identical in their value space, so +0.0 and -0.0 differ.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Value(pub(super) Kind);

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    Point(Line, Place),
    Word(Arc<Word>),
}

/// The disjoint value spaces whose members are sequences.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Space {
    String,
    Tagged,
    Uri,
    /// In the two binary spaces a character stands for an octet, which is its symbol.
    Hex,
    Base64,
    /// Canonical XML.
    Xml,
}

impl Space {
    pub const ALL: [Self; 6] = [Self::String, Self::Tagged, Self::Uri, Self::Hex, Self::Base64, Self::Xml];
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Word {
    pub space: Space,
    /// How many times `a` comes before `text`. It is 0 unless the word is [`LONG`], and then it is all of them.
    pub padding: u64,
    pub text: Box<str>,
    /// In lower case. Empty outside [`Space::Tagged`].
    pub tag: Box<str>,
}

impl Word {
    pub fn length(&self) -> u64 {
        self.padding + self.text.chars().count() as u64
    }
}

impl Value {
    pub(super) fn point((line, place): (Line, Place)) -> Self {
        Self(Kind::Point(line, place))
    }

    pub(super) fn number(number: Number) -> Self {
        let line = match () {
            () if number.is_integer() => Line::Integer,
            () if number.is_decimal() => Line::Decimal,
            () => Line::Rational,
        };
        Self::point((line, Place::at(number)))
    }

    /// `padding` is 0 unless the word is [`LONG`].
    pub(super) fn word(space: Space, padding: u64, text: &str, tag: &str) -> Self {
        let long = padding > 0 || text.len() as u64 > LONG && text.chars().count() as u64 > LONG;
        let kept = if long { text.trim_start_matches('a') } else { text };
        let padding = padding + (text.len() - kept.len()) as u64;
        Self(Kind::Word(Arc::new(Word { space, padding, text: kept.into(), tag: tag.into() })))
    }

    /// The number, if this is one of owl:rational.
    pub(super) fn as_number(&self) -> Option<&Number> {
        match &self.0 {
            Kind::Point(Line::Integer | Line::Decimal | Line::Rational, place) => Some(&place.major),
            _ => None,
        }
    }
}
