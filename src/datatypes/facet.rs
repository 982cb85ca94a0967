//! The values that one facet allows.

use num_bigint::BigInt;

use super::automaton::UNBOUNDED;
use super::builtin::{Builtin, Family};
use super::calendar::Calendar;
use super::line::{Cut, DOUBLE_INFINITY, FLOAT_INFINITY, Line};
use super::literal::{parse, value_of};
use super::number::Number;
use super::set::ValueSet;
use super::value::{Kind, Space, Value};
use super::words::Words;
use super::{DatatypeError, excerpt, regex, short_name};
use crate::dl::{Datatype, Facet, Literal, Names};

const MAX_TOTAL_DIGITS: u64 = 10_000;

/// A set that agrees with the facet on `datatype`, which is `base` or a part of it.
pub fn values(
    names: &Names,
    datatype: Datatype,
    base: Option<Builtin>,
    facet: Facet,
    literal: Literal,
) -> Result<ValueSet, DatatypeError> {
    let value = value_of(names, literal)?;
    let text = &*names.literal_text(literal).lexical;
    let family = base.map_or(Family::Literal, Builtin::family);
    let count = || {
        let number = value.as_number().cloned().or_else(|| Number::parse_integer(text))?;
        u64::try_from(number.to_i128()?).ok().filter(|&count| count < UNBOUNDED - 1)
    };
    let spaces = family.spaces();
    let lengths = |lengths| Some(ValueSet::words(spaces, &Words::of_lengths(lengths))).filter(|_| !spaces.is_empty());
    let string = if let Kind::Word(word) = &value.0 { &*word.text } else { text };
    let bound = |lower: bool, inclusive: bool| {
        let bound = Bound { lower, above: lower != inclusive };
        // A bound of another datatype, as in `xsd:double[>= 0]`, is read as if it had the restricted one.
        bound.values(family, &value).or_else(|| bound.values(family, &reread(family, text)?))
    };
    let allowed = match facet {
        Facet::MinInclusive => bound(true, true),
        Facet::MinExclusive => bound(true, false),
        Facet::MaxInclusive => bound(false, true),
        Facet::MaxExclusive => bound(false, false),
        Facet::Length => count().and_then(|count| lengths(count..count + 1)),
        Facet::MinLength => count().and_then(|count| lengths(count..UNBOUNDED)),
        Facet::MaxLength => count().and_then(|count| lengths(0..count + 1)),
        Facet::Pattern if matches!(spaces, [Space::String | Space::Tagged | Space::Uri, ..]) => {
            let refuse =
                |fault| DatatypeError::Unsupported(format!("the pattern {} can't be used: {fault}", excerpt(string)));
            Some(ValueSet::words(spaces, &Words::matching(regex::compile(string).map_err(refuse)?)))
        }
        Facet::LangRange if spaces.contains(&Space::Tagged) => {
            Words::in_language_range(string).map(|words| ValueSet::words(&[Space::Tagged], &words))
        }
        Facet::TotalDigits if matches!(family, Family::Integer(..)) => {
            count().filter(|digits| (1..=MAX_TOTAL_DIGITS).contains(digits)).map(|digits| {
                let beyond = Number::from(BigInt::from(10).pow(digits as u32));
                ValueSet::stretches([(
                    Line::Integer.split(&beyond.negated(), true),
                    Line::Integer.split(&beyond, false),
                )])
            })
        }
        Facet::FractionDigits => count()
            .filter(|&digits| matches!(family, Family::Integer(..)) || family == Family::Decimal && digits == 0)
            .map(|_| ValueSet::stretches([(Line::Integer.start(), Line::Integer.end())])),
        Facet::Pattern | Facet::LangRange | Facet::TotalDigits => None,
    };
    allowed.ok_or_else(|| {
        let name = format!("{facet:?}");
        let (name, datatype) = (name[..1].to_lowercase() + &name[1..], short_name(names, datatype));
        DatatypeError::Unsupported(format!("the facet {name} {} does not apply to {datatype}", excerpt(text)))
    })
}

fn reread(family: Family, text: &str) -> Option<Value> {
    if family.number_lines().is_empty() {
        return parse(family, text);
    }
    // Rust writes a float without an exponent, and with the fewest digits that give it back.
    parse(Family::Rational, text).or_else(|| parse(Family::Decimal, &text.trim().parse::<f64>().ok()?.to_string()))
}

#[derive(Clone, Copy)]
struct Bound {
    /// The values above the cut are kept.
    lower: bool,
    /// The cut is above the values that equal the bound.
    above: bool,
}

impl Bound {
    fn side(self, line: Line, cut: Cut) -> (Cut, Cut) {
        if self.lower { (cut, line.end()) } else { (line.start(), cut) }
    }

    fn at(self, line: Line, number: &Number) -> (Cut, Cut) {
        self.side(line, line.split(number, self.above))
    }

    fn values(self, family: Family, bound: &Value) -> Option<ValueSet> {
        let Kind::Point(line, place) = &bound.0 else { return None };
        match (family, *line) {
            (Family::Real | Family::Rational | Family::Decimal | Family::Integer(..), _) => {
                let number = bound.as_number()?;
                Some(ValueSet::stretches(family.number_lines().iter().map(|&line| self.at(line, number))))
            }
            (Family::Double, Line::Double) => Some(self.floats(*line, DOUBLE_INFINITY, &place.major)),
            (Family::Float, Line::Float) => Some(self.floats(*line, FLOAT_INFINITY, &place.major)),
            (_, Line::Calendar(calendar, zoned))
                if family == Family::Calendar(calendar)
                    || (family, calendar) == (Family::DateTimeStamp, Calendar::DateTime) =>
            {
                let [local, fixed] = [false, true].map(|of_zoned| {
                    let cut = calendar.split(of_zoned, (zoned, place), self.above, self.lower)?;
                    Some(self.side(Line::Calendar(calendar, of_zoned), cut))
                });
                Some(ValueSet::stretches([local?, fixed?]))
            }
            (Family::Duration { months: false, .. }, Line::Seconds) => {
                Some(ValueSet::stretches([self.at(*line, &place.major)]))
            }
            (Family::Duration { seconds: false, .. }, Line::Seconds) if place.major == Number::ZERO => {
                let months = self.side(Line::Months, Line::Months.split(&Number::ZERO, false));
                Some(ValueSet::stretches([self.at(*line, &place.major), months]))
            }
            (Family::Duration { seconds: false, .. }, Line::Months) => {
                // The zero duration is on the other line, and is kept with the months on its side.
                let zero = if place.major < Number::ZERO { Line::Seconds.start() } else { Line::Seconds.end() };
                Some(ValueSet::stretches([self.side(Line::Seconds, zero), self.at(*line, &place.major)]))
            }
            _ => None,
        }
    }

    /// NaN compares with nothing, and the two zeros compare as equal.
    fn floats(self, line: Line, infinity: i64, position: &Number) -> ValueSet {
        let position = match position.to_i128() {
            Some(-1 | 0) => Number::from(if self.above { 0_i64 } else { -1 }),
            _ if *position > infinity.into() => return ValueSet::none(),
            _ => position.clone(),
        };
        let (from, to) = self.at(line, &position);
        ValueSet::stretches([(from, to.min(line.split(&infinity.into(), true)))])
    }
}
