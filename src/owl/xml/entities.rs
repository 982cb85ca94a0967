//! The entities that a DOCTYPE declares, and their expansion within limits.

use rustc_hash::FxHashMap;

use crate::owl::error::{Fault, Result, excerpt};
use crate::owl::text::Source;

/// Entities may expand to this many bytes, plus this many for each byte of the document.
const ALLOWANCE: u64 = 8 << 20;
const MAX_RATIO: u64 = 20;
const MAX_NESTING: usize = 32;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Place {
    Content,
    Attribute,
}

#[derive(Default)]
pub(super) struct Entities {
    /// An external entity has no text.
    declared: FxHashMap<String, Option<String>>,
    expanded_bytes: u64,
}

impl Entities {
    /// Takes the DOCTYPE at the cursor.
    pub fn read_doctype(&mut self, source: &mut Source) -> Result<()> {
        let mut in_subset = false;
        loop {
            let at = source.until(0, |byte| b"\"'[]<>".contains(&byte))?;
            source.advance(at);
            let length = match source.byte(0)? {
                None => None,
                Some(b'>') if !in_subset => {
                    source.advance(1);
                    return Ok(());
                }
                Some(b'"' | b'\'') => quote_end(source, 0)?.map(|end| end + 1),
                Some(b'<') if source.has_at(0, "<!--")? => source.find_text(4, "-->")?.map(|end| end + 3),
                Some(b'<') if source.has_at(0, "<?")? => source.find_text(2, "?>")?.map(|end| end + 2),
                Some(b'<') if source.has_at(0, "<!ENTITY")? => self.declare(source)?,
                Some(byte) => {
                    in_subset = byte == b'[' || in_subset && byte != b']';
                    Some(1)
                }
            };
            source.advance(length.ok_or_else(|| Fault::cut_off("the DOCTYPE"))?);
        }
    }

    /// Notes the declaration at the cursor, and gives its length as far as the end of its first string.
    fn declare(&mut self, source: &mut Source) -> Result<Option<usize>> {
        let start = source.until(0, |byte| b"\"'>".contains(&byte))?;
        if source.byte(start)? == Some(b'>') {
            return Err(Fault::new("the value of this entity is not in quotation marks"));
        }
        let Some(end) = quote_end(source, start)? else { return Ok(None) };
        let mut words = source.text("<!ENTITY".len()..start).split_ascii_whitespace();
        if let Some(name) = words.next().filter(|&name| name != "%") {
            let text = words.next().is_none().then(|| source.text(start + 1..end).to_owned());
            self.declared.entry(name.to_owned()).or_insert(text);
        }
        Ok(Some(end + 1))
    }

    /// Appends `raw` to `out`, with its references replaced and its line ends normalised.
    #[inline]
    pub fn decode(&mut self, raw: &str, place: Place, document_bytes: u64, out: &mut String) -> Result<()> {
        let limit = ALLOWANCE + MAX_RATIO * document_bytes;
        Expansion { declared: &self.declared, spent: &mut self.expanded_bytes, limit, place, out }.append(raw, 0)
    }
}

fn quote_end(source: &mut Source, start: usize) -> Result<Option<usize>> {
    let Some(quote) = source.byte(start)? else { return Ok(None) };
    source.find(start + 1, |bytes| memchr::memchr(quote, bytes))
}

struct Expansion<'a> {
    declared: &'a FxHashMap<String, Option<String>>,
    spent: &'a mut u64,
    limit: u64,
    place: Place,
    out: &'a mut String,
}

impl Expansion<'_> {
    fn append(&mut self, mut raw: &str, depth: usize) -> Result<()> {
        loop {
            let special = match self.place {
                Place::Content => memchr::memchr2(b'&', b'\r', raw.as_bytes()),
                Place::Attribute => raw.bytes().position(|byte| matches!(byte, b'&' | b'\r' | b'\n' | b'\t')),
            };
            let Some(at) = special else {
                self.out.push_str(raw);
                return Ok(());
            };
            self.out.push_str(&raw[..at]);
            let after = &raw[at + 1..];
            if raw.as_bytes()[at] == b'&' {
                let reference = after.split_once(';').filter(|(name, _)| !name.contains([' ', '\n', '&']));
                let (name, rest) = reference
                    .ok_or_else(|| Fault::new("a `&` starts no entity").advise("write `&amp;` for the sign itself"))?;
                self.reference(name, depth)?;
                raw = rest;
            } else {
                self.out.push(if self.place == Place::Content { '\n' } else { ' ' });
                raw = raw[at..].strip_prefix("\r\n").unwrap_or(after);
            }
        }
    }

    fn reference(&mut self, name: &str, depth: usize) -> Result<()> {
        let fault = |problem: &str| Fault::new(format!("the entity `&{};` {problem}", excerpt(name)));
        let character = match name {
            "lt" => '<',
            "gt" => '>',
            "amp" => '&',
            "quot" => '"',
            "apos" => '\'',
            _ if name.starts_with('#') => {
                let code =
                    name.strip_prefix("#x").map_or_else(|| name[1..].parse(), |hex| u32::from_str_radix(hex, 16));
                code.ok().and_then(char::from_u32).ok_or_else(|| fault("is not a character"))?
            }
            _ => {
                let text = match self.declared.get(name) {
                    None => return Err(fault("is not declared").advise("declare it in the DOCTYPE of this file")),
                    Some(None) => return Err(fault("is external, and those are never read").advise("put its text in")),
                    Some(Some(text)) => text,
                };
                *self.spent += text.len() as u64 + 1;
                return if depth == MAX_NESTING {
                    Err(fault(&format!("refers to itself, or is nested deeper than the limit of {MAX_NESTING}")))
                } else if *self.spent > self.limit {
                    Err(fault(&format!("expands past the limit of {MAX_RATIO} times the size of the file")))
                } else if self.place == Place::Content && text.contains('<') {
                    Err(fault("holds markup").advise("write the elements out, for instance with `xmllint --noent`"))
                } else {
                    self.append(text, depth + 1)
                };
            }
        };
        self.out.push(character);
        Ok(())
    }
}
