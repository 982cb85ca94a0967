//! The names and literals of Turtle.

use memchr::memchr3;

use super::Reader;
use crate::owl::error::{Fault, Result};
use crate::owl::iri;
use crate::owl::rdf::graph::Term;
use crate::owl::rdf::vocabulary as v;
use crate::owl::text::ByteSet;

const WORD_END: ByteSet = ByteSet::of(b" \t\r\n\x0c<>\"'(){}[],;#^\\\xc2");

impl Reader<'_, '_> {
    /// The length of the prefixed name, label or keyword at the cursor.
    #[inline]
    pub(super) fn word(&mut self) -> Result<usize> {
        let (mut end, mut escaped_end) = (0, 0);
        loop {
            end = self.source.until(end, |byte| WORD_END.has(byte))?;
            match self.source.byte(end)? {
                Some(b'\\') if self.source.byte(end + 1)?.is_some_and(|byte| byte.is_ascii_punctuation()) => {
                    (end, escaped_end) = (end + 2, end + 2);
                }
                Some(0xc2) if !self.source.has_at(end, "\u{a0}")? => end += 2,
                _ => return Ok(escaped_end + self.source.text(escaped_end..end).trim_end_matches('.').len()),
            }
        }
    }

    /// Takes an IRI, a prefixed name or a blank node's label.
    pub(super) fn name(&mut self, expected: &str) -> Result<Term> {
        let (name, length) = if self.source.byte(0)? == Some(b'<') && self.source.byte(1)? != Some(b'<') {
            let end = self.source.iri_end()?;
            let mut reference = self.source.text(1..end);
            if reference.contains('\\') {
                unescape(reference, &mut self.text);
                reference = &self.text;
            }
            (iri::resolve(&self.base, reference, &mut self.buffer), end + 1)
        } else {
            let end = self.word()?;
            let word = self.source.text(0..end);
            if word.starts_with("_:") {
                (word, end)
            } else if word.bytes().any(|byte| byte == b':') {
                self.prefixes.expand(word, &mut self.buffer)?;
                if word.contains('\\') {
                    self.buffer.retain(|character| character != '\\');
                }
                (self.buffer.as_str(), end)
            } else {
                return Err(self.unexpected(expected));
            }
        };
        let term = self.graph.node(name);
        self.source.advance(length);
        Ok(term)
    }

    /// Takes a number or a Boolean, if one is at the cursor.
    pub(super) fn bare_literal(&mut self, first: u8) -> Result<Option<Term>> {
        if !matches!(first, b'0'..=b'9' | b'+' | b'-' | b'.' | b't' | b'f') {
            return Ok(None);
        }
        let end = self.word()?;
        let word = self.source.text(0..end);
        let datatype = match word {
            "true" | "false" => v::BOOLEAN,
            _ if !word.contains(|it: char| it.is_ascii_digit()) || word.parse::<f64>().is_err() => return Ok(None),
            _ if word.contains(['e', 'E']) => v::DOUBLE,
            _ if word.contains('.') => v::DECIMAL,
            _ => v::INTEGER,
        };
        let literal = self.graph.typed_literal(word, datatype);
        self.source.advance(end);
        Ok(Some(literal))
    }

    /// Takes a string, into `self.text` if it `is_wanted`.
    pub(super) fn string(&mut self, quote: u8, is_wanted: bool) -> Result<()> {
        let triple = if quote == b'"' { "\"\"\"" } else { "'''" };
        let marks = if self.source.has_at(0, triple)? { 3 } else { 1 };
        let mut end = marks;
        loop {
            let stop = if marks == 1 { b'\n' } else { quote };
            let found = self.source.find(end, |bytes| memchr3(quote, b'\\', stop, bytes))?;
            end = found.ok_or_else(|| Fault::cut_off("the string that starts here"))?;
            let byte = self.source.bytes()[end];
            match byte {
                b'\\' => end += 2,
                b'\n' => {
                    return Err(Fault::new("this string is not closed on its line")
                        .advise("close it, or use three quotation marks for a string of several lines"));
                }
                _ if marks == 1 || self.source.has_at(end, triple)? && self.source.byte(end + 3)? != Some(quote) => {
                    break;
                }
                _ => end += 1,
            }
        }
        if is_wanted {
            unescape(self.source.text(marks..end), &mut self.text);
        }
        self.source.advance(end + marks);
        Ok(())
    }

    /// Takes a string with its language or datatype.
    pub(super) fn quoted_literal(&mut self, quote: u8, is_wanted: bool) -> Result<Option<Term>> {
        self.string(quote, is_wanted)?;
        let next = self.source.skip_blank()?;
        if next == Some(b'^') && self.source.has_at(0, "^^")? {
            self.source.advance(2);
            self.source.skip_blank()?;
            let text = std::mem::take(&mut self.text);
            let datatype = self.name("a datatype")?;
            self.text = text;
            return Ok(is_wanted.then(|| self.graph.typed_literal(&self.text, datatype)));
        }
        let language = if next == Some(b'@') { self.source.take_language()? } else { String::new() };
        Ok(is_wanted.then(|| self.graph.plain_literal(&self.text, &language)))
    }
}

/// Writes `rest` without its escapes over `text`. A backslash that escapes nothing, as in a pattern's `\d`, stays.
pub(super) fn unescape(mut rest: &str, text: &mut String) {
    text.clear();
    while let Some((before, after)) = rest.split_once('\\') {
        let number = |digits: std::ops::Range<usize>| u32::from_str_radix(after.get(digits)?, 16).ok();
        let surrogates = || {
            let units = [number(1..5)? as u16, number(7..11).filter(|_| after.get(5..7) == Some("\\u"))? as u16];
            Some((char::decode_utf16(units).next()?.ok()?, 11))
        };
        let escape = match after.as_bytes().first() {
            Some(b't') => Some(('\t', 1)),
            Some(b'b') => Some(('\u{8}', 1)),
            Some(b'n') => Some(('\n', 1)),
            Some(b'r') => Some(('\r', 1)),
            Some(b'f') => Some(('\u{c}', 1)),
            Some(&sign @ (b'"' | b'\'' | b'\\')) => Some((sign.into(), 1)),
            Some(b'u') => number(1..5).and_then(char::from_u32).map(|it| (it, 5)).or_else(surrogates),
            Some(b'U') => number(1..9).and_then(char::from_u32).map(|it| (it, 9)),
            _ => None,
        };
        let (character, length) = escape.unwrap_or(('\\', 0));
        text.push_str(before);
        text.push(character);
        rest = &after[length..];
    }
    text.push_str(rest);
}
