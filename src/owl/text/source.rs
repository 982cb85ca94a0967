//! A window over a document's text, which slides forward so that the whole is never in memory.

use std::ops::Range;

use super::Decoder;
use crate::limits::Limits;
use crate::owl::error::{Fault, Result};

/// The longest single literal, name, tag or comment.
const MAX_TOKEN_BYTES: usize = 256 << 20;

/// A set of bytes with a one-load test.
pub(in crate::owl) struct ByteSet([bool; 256]);

impl ByteSet {
    pub const fn of(bytes: &[u8]) -> Self {
        let (mut members, mut at) = ([false; 256], 0);
        while at < bytes.len() {
            members[bytes[at] as usize] = true;
            at += 1;
        }
        Self(members)
    }

    #[inline]
    pub fn has(&self, byte: u8) -> bool {
        self.0[byte as usize]
    }
}

/// `memchr` for a byte that is usually within a few words, which are searched here without a call.
#[inline]
pub(in crate::owl) fn find_near(wanted: u8, bytes: &[u8]) -> Option<usize> {
    const ONES: u128 = u128::MAX / 255;
    if let Some(&start) = bytes.first_chunk() {
        let differences = u128::from_le_bytes(start) ^ (ONES * u128::from(wanted));
        let zeros = differences.wrapping_sub(ONES) & !differences & ONES << 7;
        if zeros != 0 {
            return Some(zeros.trailing_zeros() as usize / 8);
        }
    }
    memchr::memchr(wanted, bytes)
}

/// Offsets count from the cursor, which a reader leaves at the start of a token until it is done with that token.
pub(in crate::owl) struct Source<'a> {
    decoder: Decoder<'a>,
    limits: &'a Limits,
    window: String,
    cursor: usize,
    ended: bool,
    /// The line at `counted`, a place in the window that is not after the cursor.
    line: u64,
    counted: usize,
    /// Characters of the window's first line that have slid out.
    columns_gone: u64,
    reported_bytes: u64,
    /// The first line with bytes that were not UTF-8.
    pub guessed_line: Option<u64>,
}

impl<'a> Source<'a> {
    pub fn new(decoder: Decoder<'a>, limits: &'a Limits) -> Result<Self> {
        let mut source = Self {
            decoder,
            limits,
            window: String::new(),
            cursor: 0,
            ended: false,
            line: 1,
            counted: 0,
            columns_gone: 0,
            reported_bytes: 0,
            guessed_line: None,
        };
        source.extend()?;
        source.cursor = source.window.len() - source.window.trim_start_matches('\u{feff}').len();
        Ok(source)
    }

    /// The text from the cursor to the end of the window.
    #[inline]
    pub fn rest(&self) -> &str {
        &self.window[self.cursor..]
    }

    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.window.as_bytes()[self.cursor..]
    }

    #[inline]
    pub fn text(&self, range: Range<usize>) -> &str {
        &self.window[self.cursor + range.start..self.cursor + range.end]
    }

    #[inline]
    pub fn advance(&mut self, length: usize) {
        self.cursor += length;
    }

    /// All that is left, for a reader that needs it at once. Blank lines stand for those that were passed.
    pub fn take_all(&mut self) -> Result<String> {
        let mut text = "\n".repeat(self.line() as usize - 1);
        loop {
            text.push_str(self.rest());
            self.cursor = self.window.len();
            if !self.extend()? {
                return Ok(text);
            }
        }
    }

    pub fn bytes_read(&self) -> u64 {
        self.decoder.unpacked_bytes()
    }

    /// Drops what is before the cursor and reads on. False at the end of the document.
    #[cold]
    pub fn extend(&mut self) -> Result<bool> {
        if self.ended {
            return Ok(false);
        }
        self.limits.check()?;
        if self.bytes().len() > MAX_TOKEN_BYTES {
            let cause = format!("a literal, name or comment is longer than the limit of {} MiB", MAX_TOKEN_BYTES >> 20);
            return Err(self.place(0, Fault::new(cause).advise("look for a quotation mark that is never closed")));
        }
        self.line();
        self.columns_gone = self.column_at(self.cursor) - 1;
        self.window.drain(..self.cursor);
        (self.cursor, self.counted) = (0, 0);
        let chunk = self.decoder.decode(&mut self.window)?;
        self.ended = chunk.last;
        if let (None, Some(at)) = (self.guessed_line, chunk.guessed_at) {
            self.guessed_line = Some(self.line_at(at));
        }
        let read = self.decoder.stored_bytes();
        self.limits.advance(read - std::mem::replace(&mut self.reported_bytes, read));
        Ok(true)
    }

    #[inline]
    pub fn byte(&mut self, offset: usize) -> Result<Option<u8>> {
        loop {
            if let Some(&byte) = self.window.as_bytes().get(self.cursor + offset) {
                return Ok(Some(byte));
            } else if !self.extend()? {
                return Ok(None);
            }
        }
    }

    pub fn has_at(&mut self, offset: usize, text: &str) -> Result<bool> {
        Ok(self.byte(offset + text.len() - 1)?.is_some() && self.bytes()[offset..].starts_with(text.as_bytes()))
    }

    /// The offset of the first byte from `from` on that `search` picks.
    #[inline]
    pub fn find(&mut self, mut from: usize, search: impl Fn(&[u8]) -> Option<usize>) -> Result<Option<usize>> {
        loop {
            let bytes = self.bytes();
            if let Some(found) = bytes.get(from..).and_then(&search) {
                return Ok(Some(from + found));
            }
            from = from.max(bytes.len());
            if !self.extend()? {
                return Ok(None);
            }
        }
    }

    /// The offset of the first byte from `from` on that is `wanted`, or else of the end.
    #[inline]
    pub fn until(&mut self, from: usize, wanted: impl Fn(u8) -> bool) -> Result<usize> {
        let found = self.find(from, |bytes| bytes.iter().position(|&byte| wanted(byte)))?;
        Ok(found.unwrap_or_else(|| self.bytes().len()))
    }

    pub fn find_text(&mut self, mut from: usize, text: &str) -> Result<Option<usize>> {
        while let Some(found) = self.find(from, |bytes| memchr::memchr(text.as_bytes()[0], bytes))? {
            if self.has_at(found, text)? {
                return Ok(Some(found));
            }
            from = found + 1;
        }
        Ok(None)
    }

    /// The line of the cursor.
    pub fn line(&mut self) -> u64 {
        self.line = self.line_at(self.cursor);
        self.counted = self.cursor;
        self.line
    }

    fn line_at(&self, at: usize) -> u64 {
        self.line + memchr::memchr_iter(b'\n', &self.window.as_bytes()[self.counted..at]).count() as u64
    }

    fn column_at(&self, at: usize) -> u64 {
        let before = &self.window.as_bytes()[..at];
        let (gone, start) = memchr::memrchr(b'\n', before).map_or((self.columns_gone, 0), |end| (0, end + 1));
        gone + 1 + before[start..].iter().filter(|&&byte| byte & 0xc0 != 0x80).count() as u64
    }

    /// Puts a fault at an offset from the cursor.
    #[cold]
    pub fn place(&self, offset: usize, fault: Fault) -> Fault {
        let at = (self.cursor + offset).min(self.window.len());
        fault.at(self.line_at(at), Some(self.column_at(at)))
    }
}
