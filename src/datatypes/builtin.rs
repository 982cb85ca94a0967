//! The built-in datatypes and their value spaces.

use std::sync::OnceLock;

use super::calendar::Calendar;
use super::line::Line;
use super::number::Number;
use super::regex;
use super::set::ValueSet;
use super::value::Space;
use super::words::Words;
use crate::dl::{OWL, RDF, RDFS, XSD};

/// How a datatype reads its literals, and which facets it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Literal,
    Real,
    Rational,
    Decimal,
    /// With its least and greatest value.
    Integer(Option<i128>, Option<i128>),
    Double,
    Float,
    Boolean,
    PlainLiteral,
    Word(Space),
    /// The strings that match a pattern.
    Token(&'static str),
    Calendar(Calendar),
    DateTimeStamp,
    Duration {
        months: bool,
        seconds: bool,
    },
}

const fn signed(bits: u32) -> Family {
    Family::Integer(Some(-(1 << (bits - 1))), Some((1 << (bits - 1)) - 1))
}

const fn unsigned(bits: u32) -> Family {
    Family::Integer(Some(0), Some((1 << bits) - 1))
}

const NC_NAME: Family = Family::Token(r"[\i-[:]][\c-[:]]*");

/// The most used come first, as the table is searched in order.
const TABLE: &[(&str, &str, Family)] = &[
    (XSD, "string", Family::Word(Space::String)),
    (XSD, "integer", Family::Integer(None, None)),
    (XSD, "decimal", Family::Decimal),
    (RDF, "PlainLiteral", Family::PlainLiteral),
    (XSD, "double", Family::Double),
    (XSD, "float", Family::Float),
    (XSD, "boolean", Family::Boolean),
    (XSD, "int", signed(32)),
    (XSD, "dateTime", Family::Calendar(Calendar::DateTime)),
    (XSD, "anyURI", Family::Word(Space::Uri)),
    (RDFS, "Literal", Family::Literal),
    (OWL, "real", Family::Real),
    (OWL, "rational", Family::Rational),
    (XSD, "nonNegativeInteger", Family::Integer(Some(0), None)),
    (XSD, "positiveInteger", Family::Integer(Some(1), None)),
    (XSD, "nonPositiveInteger", Family::Integer(None, Some(0))),
    (XSD, "negativeInteger", Family::Integer(None, Some(-1))),
    (XSD, "long", signed(64)),
    (XSD, "short", signed(16)),
    (XSD, "byte", signed(8)),
    (XSD, "unsignedLong", unsigned(64)),
    (XSD, "unsignedInt", unsigned(32)),
    (XSD, "unsignedShort", unsigned(16)),
    (XSD, "unsignedByte", unsigned(8)),
    (RDF, "langString", Family::Word(Space::Tagged)),
    (RDF, "XMLLiteral", Family::Word(Space::Xml)),
    (XSD, "hexBinary", Family::Word(Space::Hex)),
    (XSD, "base64Binary", Family::Word(Space::Base64)),
    (XSD, "normalizedString", Family::Token(r"[^\t\n\r]*")),
    (XSD, "token", Family::Token(r"(\S+( \S+)*)?")),
    (XSD, "language", Family::Token("[a-zA-Z]{1,8}(-[a-zA-Z0-9]{1,8})*")),
    (XSD, "Name", Family::Token(r"\i\c*")),
    (XSD, "NCName", NC_NAME),
    (XSD, "ID", NC_NAME),
    (XSD, "IDREF", NC_NAME),
    (XSD, "ENTITY", NC_NAME),
    (XSD, "NMTOKEN", Family::Token(r"\c+")),
    (XSD, "dateTimeStamp", Family::DateTimeStamp),
    (XSD, "date", Family::Calendar(Calendar::Date)),
    (XSD, "time", Family::Calendar(Calendar::Time)),
    (XSD, "gYearMonth", Family::Calendar(Calendar::YearMonth)),
    (XSD, "gYear", Family::Calendar(Calendar::Year)),
    (XSD, "gMonthDay", Family::Calendar(Calendar::MonthDay)),
    (XSD, "gDay", Family::Calendar(Calendar::Day)),
    (XSD, "gMonth", Family::Calendar(Calendar::Month)),
    (XSD, "duration", Family::Duration { months: true, seconds: true }),
    (XSD, "yearMonthDuration", Family::Duration { months: true, seconds: false }),
    (XSD, "dayTimeDuration", Family::Duration { months: false, seconds: true }),
];

/// A row of the table.
#[derive(Clone, Copy, Debug)]
pub struct Builtin(usize);

impl Builtin {
    pub fn find(iri: &str) -> Option<Self> {
        let (namespace, name) = iri.split_at(iri.rfind('#')? + 1);
        TABLE.iter().position(|row| row.1 == name && row.0 == namespace).map(Self)
    }

    pub fn family(self) -> Family {
        TABLE[self.0].2
    }

    /// Built when it is first asked for.
    pub fn values(self) -> ValueSet {
        static SETS: [OnceLock<ValueSet>; TABLE.len()] = [const { OnceLock::new() }; TABLE.len()];
        SETS[self.0].get_or_init(|| self.family().values()).clone()
    }
}

impl Family {
    /// The IRI of the first datatype of this family.
    pub fn iri(self) -> Option<String> {
        TABLE.iter().find(|row| row.2 == self).map(|row| format!("{}{}", row.0, row.1))
    }

    /// The lines on which a family of the real numbers has values.
    pub fn number_lines(self) -> &'static [Line] {
        let lines = &[Line::Integer, Line::Decimal, Line::Rational, Line::Irrational];
        &lines[..match self {
            Self::Integer(..) => 1,
            Self::Decimal => 2,
            Self::Rational => 3,
            Self::Real => 4,
            _ => 0,
        }]
    }

    /// The spaces of a family that has lengths.
    pub fn spaces(&self) -> &[Space] {
        match self {
            Self::PlainLiteral => &[Space::String, Space::Tagged],
            Self::Token(_) => &[Space::String],
            Self::Word(space) if *space != Space::Xml => std::slice::from_ref(space),
            _ => &[],
        }
    }

    fn values(self) -> ValueSet {
        let whole = |lines: &[Line]| ValueSet::stretches(lines.iter().map(|line| (line.start(), line.end())));
        match self {
            Self::Literal => ValueSet::all(),
            Self::Real | Self::Rational | Self::Decimal => whole(self.number_lines()),
            Self::Integer(least, greatest) => {
                let line = Line::Integer;
                let from = least.map_or(line.start(), |least| line.split(&least.into(), false));
                ValueSet::stretches([(from, greatest.map_or(line.end(), |last| line.split(&last.into(), true)))])
            }
            Self::Double => whole(&[Line::Double]),
            Self::Float => whole(&[Line::Float]),
            Self::Boolean => whole(&[Line::Boolean]),
            Self::PlainLiteral => ValueSet::words(self.spaces(), &Words::ALL),
            Self::Word(space) => ValueSet::words(&[space], &Words::ALL),
            Self::Token(pattern) => {
                ValueSet::words(self.spaces(), &Words::matching(regex::compile(pattern).expect("the pattern is valid")))
            }
            Self::Calendar(calendar) => whole(&[Line::Calendar(calendar, false), Line::Calendar(calendar, true)]),
            Self::DateTimeStamp => whole(&[Line::Calendar(Calendar::DateTime, true)]),
            Self::Duration { months: false, .. } => whole(&[Line::Seconds]),
            Self::Duration { seconds: false, .. } => {
                let zero = [false, true].map(|above| Line::Seconds.split(&Number::ZERO, above));
                ValueSet::stretches([zero.into(), (Line::Months.start(), Line::Months.end())])
            }
            Self::Duration { .. } => whole(&[Line::Seconds, Line::Months, Line::MixedDuration]),
        }
    }
}
