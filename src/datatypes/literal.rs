//! From literals to values and back.

use super::automaton::{character, is_xml_character, symbol};
use super::builtin::{Builtin, Family};
use super::line::{DOUBLE_INFINITY, FLOAT_INFINITY, Line, Place};
use super::number::Number;
use super::value::{Kind, Space, Value, Word};
use super::words::is_language_tag;
use super::{DatatypeError, duration, xml};
use crate::dl::{Datatype, Literal, LiteralText, Names};

const BASE64: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
pub const WHITESPACE: [char; 4] = [' ', '\t', '\n', '\r'];

pub fn value_of(names: &Names, literal: Literal) -> Result<Value, DatatypeError> {
    let LiteralText { lexical, datatype, language } = names.literal_text(literal);
    let value = match language {
        Some(tag) => plain(lexical, tag),
        None if *datatype == Datatype::STRING => plain(lexical, ""),
        None => {
            let builtin = Builtin::find(names.iri(*datatype)).ok_or(DatatypeError::Unknown(*datatype))?;
            let family = builtin.family();
            let derived = matches!(family, Family::Integer(..) | Family::Token(_) | Family::DateTimeStamp);
            parse(family, lexical).filter(|value| !derived || builtin.values().contains(value))
        }
    };
    value.ok_or(DatatypeError::Malformed(literal))
}

/// Reads a lexical form of a family, without the bounds or the pattern of a derived datatype.
pub fn parse(family: Family, text: &str) -> Option<Value> {
    let trimmed = text.trim_matches(WHITESPACE);
    match family {
        Family::Real | Family::Rational => Number::parse_rational(trimmed).map(Value::number),
        Family::Decimal => Number::parse_decimal(trimmed).map(Value::number),
        Family::Integer(..) => Number::parse_integer(trimmed).map(Value::number),
        Family::Double => {
            let number: f64 = trimmed.parse().ok()?;
            let magnitude = (!number.is_nan()).then(|| number.abs().to_bits() as i64);
            Some(floating(Line::Double, DOUBLE_INFINITY, number.is_sign_negative(), magnitude))
        }
        Family::Float => {
            let number: f32 = trimmed.parse().ok()?;
            let magnitude = (!number.is_nan()).then(|| number.abs().to_bits().into());
            Some(floating(Line::Float, FLOAT_INFINITY, number.is_sign_negative(), magnitude))
        }
        Family::Boolean => {
            let form = ["false", "true", "0", "1"].iter().position(|form| form.eq_ignore_ascii_case(trimmed))?;
            Some(Value::point((Line::Boolean, Place::at(form as i64 % 2))))
        }
        Family::Literal | Family::Token(_) | Family::Word(Space::String) => plain(text, ""),
        Family::PlainLiteral => match text.rsplit_once('@') {
            Some((text, tag)) if tag.is_empty() || is_language_tag(tag) => plain(text, tag),
            _ => plain(text, ""),
        },
        Family::Word(Space::Tagged) => None,
        Family::Word(Space::Uri) => word(Space::Uri, text, ""),
        Family::Word(Space::Hex) => decode_hex(trimmed).map(|octets| binary(Space::Hex, &octets)),
        Family::Word(Space::Base64) => decode_base64(trimmed).map(|octets| binary(Space::Base64, &octets)),
        Family::Word(Space::Xml) => word(Space::Xml, &xml::canonical(text)?, ""),
        Family::Calendar(calendar) => calendar.parse(trimmed).map(Value::point),
        Family::DateTimeStamp => super::calendar::Calendar::DateTime.parse(trimmed).map(Value::point),
        Family::Duration { months, seconds } => duration::parse(trimmed, months, seconds).map(Value::point),
    }
}

/// `magnitude` is the bits without the sign, and there is none for NaN.
fn floating(line: Line, infinity: i64, negative: bool, magnitude: Option<i64>) -> Value {
    Value::point((line, Place::at(magnitude.map_or(infinity + 1, |bits| if negative { -bits - 1 } else { bits }))))
}

fn word(space: Space, text: &str, tag: &str) -> Option<Value> {
    text.chars().all(is_xml_character).then(|| Value::word(space, 0, text, tag))
}

fn plain(text: &str, tag: &str) -> Option<Value> {
    match tag {
        "" => word(Space::String, text, ""),
        _ => word(Space::Tagged, text, &tag.to_ascii_lowercase()).filter(|_| is_language_tag(tag)),
    }
}

fn binary(space: Space, octets: &[u8]) -> Value {
    Value::word(space, 0, &octets.iter().map(|&octet| character(octet.into())).collect::<String>(), "")
}

fn decode_hex(text: &str) -> Option<Vec<u8>> {
    let digit = |byte: &u8| char::from(*byte).to_digit(16);
    text.as_bytes().chunks(2).map(|pair| Some((digit(&pair[0])? * 16 + digit(pair.get(1)?)?) as u8)).collect()
}

fn decode_base64(text: &str) -> Option<Vec<u8>> {
    let text = text.replace(WHITESPACE, "");
    let (mut octets, mut pending, mut bits) = (Vec::new(), 0, 0);
    for byte in text.trim_end_matches('=').bytes() {
        pending = (pending << 6 | BASE64.iter().position(|&digit| digit == byte)?) & 0xFFFF;
        bits += 6;
        if bits >= 8 {
            bits -= 8;
            octets.push((pending >> bits) as u8);
        }
    }
    // The padding is right and the spare bits are zero only in the one encoding that the octets have.
    (encode_base64(&octets) == text).then_some(octets)
}

fn encode_base64(octets: &[u8]) -> String {
    let digits = octets.chunks(3).flat_map(|group| {
        let bits = group.iter().fold(0, |bits, &octet| bits << 8 | usize::from(octet)) << (8 * (3 - group.len()));
        (0..4).map(move |at| if at <= group.len() { char::from(BASE64[bits >> (18 - 6 * at) & 63]) } else { '=' })
    });
    digits.collect()
}

impl Value {
    /// A literal that denotes the value. There is none for an irrational number, a value outside all built-in
    /// datatypes, or a word too long to write.
    pub fn to_literal(&self, names: &mut Names) -> Option<Literal> {
        let ((family, lexical), language) = match &self.0 {
            Kind::Point(line, place) => (write_point(*line, place)?, None),
            Kind::Word(word) => (write_word(word)?, (!word.tag.is_empty()).then(|| word.tag.clone())),
        };
        let datatype = names.datatype(&family.iri()?);
        Some(names.literal(LiteralText { lexical: lexical.into(), datatype, language }))
    }
}

fn write_point(line: Line, place: &Place) -> Option<(Family, String)> {
    let floating = |infinity: i64, write: fn(u64) -> String| {
        let position = place.major.to_i128()? as i64;
        let (sign, bits) = if position < 0 { ("-", -position - 1) } else { ("", position) };
        Some(match bits - infinity {
            0 => format!("{sign}INF"),
            1 => "NaN".to_owned(),
            _ => format!("{sign}{}", write(bits as u64)),
        })
    };
    Some(match line {
        Line::Integer => (Family::Integer(None, None), place.major.lexical()),
        Line::Decimal => (Family::Decimal, place.major.lexical()),
        Line::Rational => (Family::Rational, place.major.lexical()),
        Line::Boolean => (Family::Boolean, (place.major != Number::ZERO).to_string()),
        Line::Double => (Family::Double, floating(DOUBLE_INFINITY, |bits| format!("{:?}", f64::from_bits(bits)))?),
        Line::Float => (Family::Float, floating(FLOAT_INFINITY, |bits| format!("{:?}", f32::from_bits(bits as u32)))?),
        Line::Calendar(calendar, zoned) => (Family::Calendar(calendar), calendar.lexical(zoned, place)?),
        Line::Seconds | Line::Months | Line::MixedDuration => {
            (Family::Duration { months: true, seconds: true }, duration::lexical(line, place)?)
        }
        Line::Irrational | Line::Foreign | Line::End => return None,
    })
}

fn write_word(word: &Word) -> Option<(Family, String)> {
    if word.padding > super::value::LONG {
        return None;
    }
    let text = "a".repeat(word.padding as usize) + &word.text;
    let octets = || text.chars().map(|character| symbol(character) as u8);
    Some(match word.space {
        Space::Tagged => (Family::PlainLiteral, text),
        Space::Hex => (Family::Word(word.space), octets().map(|octet| format!("{octet:02X}")).collect()),
        Space::Base64 => (Family::Word(word.space), encode_base64(&octets().collect::<Vec<_>>())),
        Space::String | Space::Uri | Space::Xml => (Family::Word(word.space), text),
    })
}
