//! Finds the parts of a start tag.

use std::ops::Range;

use memchr::{memchr, memchr3};

use crate::owl::text::ByteSet;

pub(super) const NAME_END: ByteSet = ByteSet::of(b" \t\r\n/>=<\"'");

pub(super) struct Attribute {
    pub name: Range<usize>,
    pub value: Range<usize>,
    /// Whether the value differs from its spelling.
    pub escaped: bool,
}

pub(super) struct StartTag {
    pub name_end: usize,
    pub length: usize,
    pub is_empty: bool,
}

pub(super) enum Flaw {
    /// The text ends before the tag does.
    Short,
    Expected(usize, &'static str),
}

#[inline]
fn name_end(text: &[u8], start: usize) -> Result<usize, Flaw> {
    text[start..].iter().position(|&byte| NAME_END.has(byte)).map(|length| start + length).ok_or(Flaw::Short)
}

#[inline]
fn after_space(text: &[u8], at: &mut usize) -> Result<u8, Flaw> {
    loop {
        match text.get(*at) {
            Some(b' ' | b'\n' | b'\t' | b'\r') => *at += 1,
            other => return other.copied().ok_or(Flaw::Short),
        }
    }
}

/// Reads the tag that `text` starts with.
#[inline]
pub(super) fn start_tag(text: &[u8], attributes: &mut Vec<Attribute>) -> Result<StartTag, Flaw> {
    let name_end = name_end(text, 1)?;
    if name_end == 1 {
        return Err(Flaw::Expected(1, "an element's name after `<` (write `&lt;` for the sign itself)"));
    }
    attributes.clear();
    let mut at = name_end;
    loop {
        match after_space(text, &mut at)? {
            b'>' => return Ok(StartTag { name_end, length: at + 1, is_empty: false }),
            b'/' if *text.get(at + 1).ok_or(Flaw::Short)? == b'>' => {
                return Ok(StartTag { name_end, length: at + 2, is_empty: true });
            }
            _ => {
                let attribute = attribute(text, at)?;
                at = attribute.value.end + 1;
                attributes.push(attribute);
            }
        }
    }
}

#[inline]
fn attribute(text: &[u8], start: usize) -> Result<Attribute, Flaw> {
    let name = start..name_end(text, start)?;
    let mut at = name.end;
    if name.is_empty() || after_space(text, &mut at)? != b'=' {
        return Err(Flaw::Expected(at, "`name=\"value\"` or the `>` that ends the tag"));
    }
    at += 1;
    let quote = after_space(text, &mut at)?;
    if quote != b'"' && quote != b'\'' {
        return Err(Flaw::Expected(at, "a value in quotation marks"));
    }
    let rest = &text[at + 1..];
    let mut length = memchr3(quote, b'&', b'\n', rest).ok_or(Flaw::Short)?;
    let escaped = rest[length] != quote;
    if escaped {
        length = memchr(quote, rest).ok_or(Flaw::Short)?;
    }
    Ok(Attribute { name, value: at + 1..at + 1 + length, escaped })
}
