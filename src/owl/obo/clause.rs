//! One line of an OBO file: `tag: value {name="qualifier"} ! comment`.

use crate::owl::error::{Fault, Result, excerpt};

#[derive(Clone, Copy)]
pub(super) struct Clause<'a> {
    pub tag: &'a str,
    /// All that follows the colon.
    pub value: &'a str,
}

/// The offset of the first byte that is `wanted`, not escaped and, if `quotes` count, not between them.
fn find(text: &str, quotes: bool, wanted: impl Fn(u8) -> bool) -> Option<usize> {
    let (mut bytes, mut is_quoted) = (text.bytes().enumerate(), false);
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' => drop(bytes.next()),
            _ if !is_quoted && wanted(byte) => return Some(at),
            b'"' if quotes => is_quoted = !is_quoted,
            _ => {}
        }
    }
    None
}

/// The items of a list that commas separate.
pub(super) fn items(mut rest: &str) -> impl Iterator<Item = &str> {
    let next = move || {
        let end = find(rest, true, |byte| byte == b',').unwrap_or(rest.len());
        let item = (!rest.is_empty()).then(|| rest[..end].trim());
        rest = rest.get(end + 1..).unwrap_or_default();
        item
    };
    std::iter::from_fn(next).filter(|item| !item.is_empty())
}

/// What is before the first string, that string, and what is after it.
pub(super) fn around_string(text: &str) -> Option<(&str, String, &str)> {
    let start = find(text, false, |byte| byte == b'"')? + 1;
    let end = start + find(&text[start..], false, |byte| byte == b'"')?;
    Some((text[..start - 1].trim(), unescape(&text[start..end]), text[end + 1..].trim()))
}

pub(super) fn unescape(mut rest: &str) -> String {
    let mut text = String::with_capacity(rest.len());
    while let Some((before, after)) = rest.split_once('\\') {
        let mut characters = after.chars();
        text.push_str(before);
        text.extend(characters.next().map(|escaped| match escaped {
            'n' => '\n',
            't' => '\t',
            'W' => ' ',
            other => other,
        }));
        rest = characters.as_str();
    }
    text.push_str(rest);
    text
}

impl<'a> Clause<'a> {
    pub fn new(line: &'a str) -> Self {
        let (tag, value) = crate::owl::iri::split_prefix(line);
        Self { tag: tag.trim_ascii(), value: value.trim_ascii() }
    }

    /// The value proper, and what is between the braces after it.
    fn parts(self) -> (&'a str, &'a str) {
        // In free text, a quotation mark is just a character.
        let quotes = !matches!(self.tag, "name" | "comment" | "remark");
        let Some(end) = find(self.value, quotes, |byte| byte == b'!' || byte == b'{') else { return (self.value, "") };
        let (main, rest) = self.value.split_at(end);
        match find(rest, true, |byte| byte == b'}')
            .filter(|&close| rest.starts_with('{') && rest[..close].contains('='))
        {
            Some(close) => (main.trim_end(), &rest[1..close]),
            None => (self.value[..end + find(rest, false, |byte| byte == b'!').unwrap_or(rest.len())].trim_end(), ""),
        }
    }

    pub fn main(self) -> &'a str {
        self.parts().0
    }

    pub fn text(self) -> String {
        unescape(self.main())
    }

    pub fn words(self) -> impl Iterator<Item = &'a str> {
        self.main().split_ascii_whitespace()
    }

    /// The value, which must be just so many ids.
    pub fn ids<const COUNT: usize>(self) -> Result<[&'a str; COUNT]> {
        let mut words = self.words();
        let ids = std::array::from_fn(|_| words.next().unwrap_or_default());
        if ids.contains(&"") || words.next().is_some() {
            let needs = if COUNT == 1 { "one id" } else { "two ids" };
            return Err(Fault::new(format!("`{}` needs {needs}, but has `{}`", self.tag, excerpt(self.main())))
                .advise("a comment starts with `!`"));
        }
        Ok(ids)
    }

    pub fn is_true(self) -> bool {
        self.main() == "true"
    }

    pub fn qualifiers(self) -> impl Iterator<Item = (&'a str, String)> {
        let inside = if self.value.contains('{') { self.parts().1 } else { "" };
        items(inside).filter_map(|item| item.split_once('=')).map(|(name, value)| {
            (name.trim(), around_string(value).map_or_else(|| unescape(value.trim()), |(_, text, _)| text))
        })
    }

    pub fn qualifier(self, wanted: &str) -> Option<String> {
        self.qualifiers().find_map(|(name, value)| (name == wanted).then_some(value))
    }
}
