//! The tokens that functional syntax, Manchester syntax and Turtle have in common.

use memchr::{memchr2, memchr3};

use super::Source;
use crate::owl::error::{Fault, Result};

impl Source<'_> {
    /// Moves past white space and `#` comments, and gives the byte after them.
    #[inline]
    pub fn skip_blank(&mut self) -> Result<Option<u8>> {
        loop {
            let blank = self.bytes().iter().take_while(|byte| byte.is_ascii_whitespace()).count();
            self.advance(blank);
            match self.byte(0)? {
                Some(b'#') => {
                    let end = self.line_end(0)?;
                    self.advance(end);
                }
                // Word processors leave no-break spaces, and joining files leaves byte order marks.
                Some(0xc2) if self.has_at(0, "\u{a0}")? => self.advance(2),
                Some(0xef) if self.has_at(0, "\u{feff}")? => self.advance(3),
                Some(byte) if byte.is_ascii_whitespace() => {}
                next => return Ok(next),
            }
        }
    }

    pub fn line_end(&mut self, from: usize) -> Result<usize> {
        Ok(self.find(from, |bytes| memchr2(b'\n', b'\r', bytes))?.unwrap_or_else(|| self.bytes().len()))
    }

    /// The offset of the `>` for the `<` at the cursor.
    #[inline]
    pub fn iri_end(&mut self) -> Result<usize> {
        match self.find(1, |bytes| memchr3(b'>', b'<', b'\n', bytes))? {
            Some(end) if self.bytes()[end] == b'>' => Ok(end),
            Some(_) => Err(Fault::new("this IRI has no closing `>`")),
            None => Err(Fault::cut_off("an IRI")),
        }
    }

    /// The offset of the first `quote` from `from` on that no backslash escapes.
    #[inline]
    pub fn quote_end(&mut self, mut from: usize, quote: u8) -> Result<usize> {
        loop {
            match self.find(from, |bytes| memchr2(quote, b'\\', bytes))? {
                Some(end) if self.bytes()[end] == quote => return Ok(end),
                Some(backslash) => from = backslash + 2,
                None => return Err(Fault::cut_off("the string that starts here")),
            }
        }
    }

    /// Takes the `@tag` at the cursor.
    pub fn take_language(&mut self) -> Result<String> {
        let end = self.until(1, |byte| !byte.is_ascii_alphanumeric() && byte != b'-' && byte != b'_')?;
        if end == 1 {
            return Err(Fault::new("expected a language tag after `@`"));
        }
        let tag = self.text(1..end).to_owned();
        self.advance(end);
        Ok(tag)
    }
}

/// The inside of a string in functional or Manchester syntax, where only quotation marks and backslashes are escaped.
pub(in crate::owl) fn unquote(mut rest: &str) -> String {
    let mut text = String::with_capacity(rest.len());
    while let Some((before, after)) = rest.split_once('\\') {
        let escapes = after.starts_with(['"', '\\', '\'']);
        text.push_str(before);
        text.push_str(if escapes { &after[..1] } else { "\\" });
        rest = &after[usize::from(escapes)..];
    }
    text.push_str(rest);
    text
}
