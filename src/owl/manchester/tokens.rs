//! Splits Manchester syntax into tokens.

use memchr::{memchr2, memchr3};

use super::FRAMES;
use super::frames::SECTIONS;
use crate::limits::Limits;
use crate::owl::error::{Fault, Result};
use crate::owl::text::ByteSet;

const WORD_END: ByteSet = ByteSet::of(b" \t\r\n\x0c()[]{},<>\"=^");

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    /// A word that ends in a colon.
    Keyword,
    Word,
    /// A name in single quotation marks.
    Quoted,
    Iri,
    String,
    Sign,
    End,
}

#[derive(Clone, Copy)]
pub(super) struct Token {
    pub kind: Kind,
    pub start: usize,
    length: u32,
}

impl Token {
    pub fn text(self, document: &str) -> &str {
        &document[self.start..self.start + self.length as usize]
    }

    /// The text without its quotation marks or angle brackets.
    pub fn inside(self, document: &str) -> &str {
        &document[self.start + 1..self.start + self.length as usize - 1]
    }

    /// The text of a keyword, and nothing for any other token.
    pub fn keyword(self, document: &str) -> &str {
        if self.kind == Kind::Keyword { self.text(document) } else { "" }
    }
}

/// The line and column of an offset.
pub(super) fn position(document: &str, offset: usize) -> (u64, u64) {
    let before = &document[..offset];
    let line = memchr::memchr_iter(b'\n', before.as_bytes()).count();
    (line as u64 + 1, before.rsplit('\n').next().unwrap_or_default().chars().count() as u64 + 1)
}

/// The last token is `End`.
pub(super) fn split(document: &str, limits: &Limits) -> Result<Vec<Token>> {
    let (mut tokens, mut rest) = (Vec::new(), document);
    loop {
        rest = rest.trim_ascii_start().trim_start();
        if rest.starts_with('#') {
            rest = &rest[memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len())..];
            continue;
        } else if tokens.len() % 65536 == 0 {
            limits.check()?;
        }
        let start = document.len() - rest.len();
        let found = first(rest).and_then(|(kind, length)| {
            Ok((kind, u32::try_from(length).map_err(|_| Fault::new("a literal or name is longer than 4 GiB"))?))
        });
        let (kind, length) = found.map_err(|fault| {
            let (line, column) = position(document, start);
            fault.at(line, Some(column))
        })?;
        tokens.push(Token { kind, start, length });
        if kind == Kind::End {
            return Ok(tokens);
        }
        rest = &rest[length as usize..];
    }
}

fn first(text: &str) -> Result<(Kind, usize)> {
    let bytes = text.as_bytes();
    Ok(match bytes {
        [] => (Kind::End, 0),
        [b'"', ..] => (Kind::String, quoted(bytes)?),
        [b'\'', ..] => (Kind::Quoted, quoted(bytes)?),
        [b'<' | b'>', b'=', ..] | [b'^', b'^', ..] | [b'-', b'>', ..] => (Kind::Sign, 2),
        [b'<', next, ..] if !b" \t\r\n\"+-.0123456789".contains(next) => {
            match memchr3(b'>', b'<', b'\n', &bytes[1..]) {
                Some(end) if bytes[end + 1] == b'>' => (Kind::Iri, end + 2),
                _ => return Err(Fault::new("this IRI has no closing `>`")),
            }
        }
        [sign, ..] if WORD_END.has(*sign) => (Kind::Sign, 1),
        _ => {
            let word = &text[..bytes.iter().position(|&byte| WORD_END.has(byte)).unwrap_or(bytes.len())];
            let word = if word.is_ascii() { word } else { word.split(char::is_whitespace).next().unwrap_or(word) };
            let is_keyword = |head: &str| FRAMES.contains(&head) || SECTIONS.contains(&head);
            match word.find(':') {
                Some(colon) if colon + 1 == word.len() || is_keyword(&word[..=colon]) => (Kind::Keyword, colon + 1),
                _ => (Kind::Word, word.len()),
            }
        }
    })
}

/// The length of the quoted text that `bytes` start with.
fn quoted(bytes: &[u8]) -> Result<usize> {
    let mut at = 1;
    while let Some(found) = bytes.get(at..).and_then(|rest| memchr2(bytes[0], b'\\', rest)) {
        if bytes[at + found] == bytes[0] {
            return Ok(at + found + 1);
        }
        at += found + 2;
    }
    Err(Fault::cut_off("the string that starts here"))
}
