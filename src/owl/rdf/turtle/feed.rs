//! Hands a document to sophia a line at a time, mended where the OWL API is more forgiving than the grammar.
//!
//! The standard prefixes get declared, a lone carriage return ends a line, a backslash that escapes nothing stays (as
//! in a pattern's `\d`), and characters that an IRI may not have are disguised. Sophia does not tell its prefixes, so
//! they are noted here too.

use std::borrow::Cow;
use std::cell::Cell;
use std::fmt::Write;
use std::io::{self, BufRead, Read};

use memchr::memchr3;

use crate::dl::{OWL, RDF, RDFS, XSD};
use crate::owl::error::{Fault, Result};
use crate::owl::iri;
use crate::owl::text::{ByteSet, Source};

const SPECIAL: ByteSet = ByteSet::of(b"<\"'#\\{\r\n\xc2\xef");
const SUSPECT: ByteSet = ByteSet::of(b" \t\"{}|^`[]%\\");
/// Goes before the percent-encoding of a character that is disguised.
const DISGUISE: &str = "%00";

pub(super) struct Feed<'a, 's> {
    source: &'a mut Source<'s>,
    base: String,
    /// The line being handed over, and how much of it is.
    text: String,
    handed: usize,
    line: &'a Cell<u64>,
    has_graphs: bool,
    /// Whether there has been something that N-Triples does not have.
    is_abbreviated: bool,
    pub prefixes: Vec<(String, String)>,
    pub failure: Option<Fault>,
}

pub(super) fn rdf_star() -> Fault {
    Fault::new("triples about triples (RDF-star) have no meaning in OWL 2")
}

/// An IRI as it was written.
#[inline]
pub(super) fn restore(iri: &str) -> Cow<'_, str> {
    if memchr::memchr(b'%', iri.as_bytes()).is_none() {
        return iri.into();
    }
    let mut pieces = iri.split(DISGUISE);
    let first = pieces.next().unwrap_or_default().to_owned();
    let restored = pieces.fold(first, |restored, piece| match piece.split_at_checked(3) {
        Some((escape, rest)) if escape.starts_with('%') => restored + &iri::percent_decode(escape) + rest,
        _ => restored + DISGUISE + piece,
    });
    restored.into()
}

impl<'a, 's> Feed<'a, 's> {
    pub fn new(source: &'a mut Source<'s>, base: &str, line: &'a Cell<u64>) -> Self {
        Self {
            source,
            base: base.to_owned(),
            text: format!("PREFIX owl: <{OWL}> PREFIX rdf: <{RDF}> PREFIX rdfs: <{RDFS}> PREFIX xsd: <{XSD}>\n"),
            handed: 0,
            line,
            has_graphs: false,
            is_abbreviated: false,
            prefixes: Vec::new(),
            failure: None,
        }
    }

    pub fn syntax(&self) -> &'static str {
        match (self.has_graphs, self.is_abbreviated) {
            (true, _) => "TriG",
            (false, true) => "Turtle",
            (false, false) => "N-Triples",
        }
    }

    /// Moves past some of the source, and hands over `text` for it.
    fn replace(&mut self, length: usize, text: &str) {
        self.text.push_str(text);
        self.source.advance(length);
    }

    fn copy(&mut self, length: usize) {
        self.text.push_str(self.source.text(0..length));
        self.source.advance(length);
    }

    /// Takes the text up to a line end that is not in a string.
    fn take_line(&mut self) -> Result<()> {
        self.line.set(self.source.line());
        loop {
            let plain = self.source.until(0, |byte| SPECIAL.has(byte))?;
            self.is_abbreviated = self.is_abbreviated
                || self.source.text(0..plain).split_ascii_whitespace().any(|it| !it.starts_with(['.', '^', '@', '_']));
            self.copy(plain);
            match self.source.byte(0)? {
                None | Some(b'\n' | b'\r') => break,
                Some(b'#') => {
                    let end = self.source.line_end(0)?;
                    self.replace(end, " ");
                }
                Some(b'<') if self.source.has_at(0, "<<")? => return Err(rdf_star()),
                Some(b'{') if self.source.has_at(0, "{|")? => return Err(rdf_star()),
                Some(b'<') => self.take_iri()?,
                Some(quote @ (b'"' | b'\'')) => self.take_string(quote)?,
                Some(b'\\') if self.source.byte(1)?.is_some_and(|byte| byte.is_ascii_punctuation()) => self.copy(2),
                Some(_) => match self.source.rest().chars().next().unwrap_or_default() {
                    space @ ('\u{a0}' | '\u{feff}') => self.replace(space.len_utf8(), " "),
                    other => {
                        self.has_graphs |= other == '{';
                        self.copy(other.len_utf8());
                    }
                },
            }
        }
        let end = if self.source.has_at(0, "\r\n")? { 2 } else { self.source.bytes().len().min(1) };
        if end > 0 || !self.text.is_empty() {
            self.replace(end, "\n");
        }
        Ok(())
    }

    fn take_iri(&mut self) -> Result<()> {
        let end = self.source.iri_end()?;
        let (written, before) = (self.source.text(1..end), self.text.trim_ascii_end());
        if before.ends_with([':', 'e', 'E']) {
            let mut words =
                before.rsplit([' ', '\t']).filter(|word| !word.is_empty()).map(|it| it.trim_start_matches('@'));
            match (words.next(), words.next()) {
                (Some(last), _) if last.eq_ignore_ascii_case("base") => self.base = iri::resolved(&self.base, written),
                (Some(name), Some(keyword)) if keyword.eq_ignore_ascii_case("prefix") => {
                    self.prefixes.push((name.trim_end_matches(':').to_owned(), iri::resolved(&self.base, written)));
                }
                _ => {}
            }
        }
        let hash = memchr::memchr(b'#', written.as_bytes());
        if hash == memchr::memrchr(b'#', written.as_bytes()) && !written.bytes().any(|byte| SUSPECT.has(byte)) {
            self.copy(end + 1);
            return Ok(());
        }
        let has_address = written.contains("//[");
        self.text.push('<');
        for (at, character) in written.char_indices() {
            let after = &written.as_bytes()[at + 1..];
            let is_barred = match character {
                '#' => hash != Some(at),
                '%' => after.get(..2).is_none_or(|hex| hex == b"00" || !hex.iter().all(u8::is_ascii_hexdigit)),
                '\\' => !matches!(after.first(), Some(b'u' | b'U')),
                '[' | ']' => !has_address,
                _ => character.is_ascii() && SUSPECT.has(character as u8),
            };
            let _ = if is_barred {
                write!(self.text, "{DISGUISE}%{:02X}", character as u8)
            } else {
                self.text.write_char(character)
            };
        }
        self.replace(end + 1, ">");
        Ok(())
    }

    fn take_string(&mut self, quote: u8) -> Result<()> {
        let triple = if quote == b'"' { "\"\"\"" } else { "'''" };
        let marks = if self.source.has_at(0, triple)? { 3 } else { 1 };
        let (mut end, mut copied, stop) = (marks, 0, if marks == 1 { b'\n' } else { quote });
        loop {
            let found = self.source.find(end, |bytes| memchr3(quote, b'\\', stop, bytes))?;
            end = found.ok_or_else(|| Fault::cut_off("the string that starts here"))?;
            let byte = self.source.bytes()[end];
            match byte {
                b'\\' if self.source.byte(end + 1)?.is_some_and(|next| b"tbnrf\"'\\uU".contains(&next)) => end += 2,
                b'\\' => {
                    self.text.push_str(self.source.text(copied..end + 1));
                    (copied, end) = (end, end + 1);
                }
                b'\n' => {
                    return Err(Fault::new("this string is not closed on its line")
                        .advise("close it, or use three quotation marks for a string of several lines"));
                }
                _ if marks == 1 || self.source.has_at(end, triple)? => break,
                _ => end += 1,
            }
        }
        self.text.push_str(self.source.text(copied..end + marks));
        self.source.advance(end + marks);
        Ok(())
    }
}

impl Read for Feed<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}

impl BufRead for Feed<'_, '_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.handed == self.text.len() {
            self.text.clear();
            self.handed = 0;
            self.take_line().map_err(|fault| {
                self.failure = Some(fault);
                io::Error::other("stopped")
            })?;
        }
        Ok(&self.text.as_bytes()[self.handed..])
    }

    fn consume(&mut self, count: usize) {
        self.handed += count;
    }
}
