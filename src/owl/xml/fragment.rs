//! The content of an element as XML text that stands on its own.

use std::fmt;

use super::{Tag, Xml};
use crate::owl::error::Result;
use crate::owl::iri::split_prefix;

impl Xml<'_, '_> {
    /// Takes the rest of the innermost element. Each namespace is declared where it is first used.
    pub fn take_fragment(&mut self) -> Result<String> {
        let (mut out, mut text, depth) = (String::new(), String::new(), self.depth());
        let mut declared: Vec<(usize, String, String)> = vec![(0, String::new(), String::new())];
        loop {
            let open = self.name().to_owned();
            let tag = self.next(Some(&mut text))?;
            out.push_str(&Escaped::Text(&std::mem::take(&mut text)).to_string());
            if self.depth() < depth {
                return Ok(out);
            } else if tag == Tag::End {
                out.extend(["</", &open, ">"]);
                while declared.pop_if(|(at, ..)| *at > self.depth()).is_some() {}
                continue;
            }
            let is_declaration = |name: &str| name == "xmlns" || name.starts_with("xmlns:");
            let mut attributes: Vec<_> = self.attributes().filter(|(name, _)| !is_declaration(name)).collect();
            attributes.sort_unstable();
            let used = attributes.iter().map(|(name, _)| split_prefix(name).0).filter(|it| !matches!(*it, "" | "xml"));
            out.extend(["<", self.name()]);
            for prefix in std::iter::once(split_prefix(self.name()).0).chain(used) {
                let namespace = self.namespace(prefix)?;
                if declared.iter().rfind(|known| known.1 == prefix).is_none_or(|known| known.2 != namespace) {
                    attribute(format!("xmlns:{prefix}").trim_end_matches(':'), namespace, &mut out);
                    declared.push((self.depth(), prefix.to_owned(), namespace.to_owned()));
                }
            }
            attributes.iter().for_each(|(name, value)| attribute(name, value, &mut out));
            out.push('>');
        }
    }
}

fn attribute(name: &str, value: &str, out: &mut String) {
    out.push_str(&format!(" {name}=\"{}\"", Escaped::Attribute(value)));
}

/// Displays with the escapes of Canonical XML.
pub(in crate::owl) enum Escaped<'a> {
    Text(&'a str),
    Attribute(&'a str),
}

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (mut rest, special): (_, &[char]) = match *self {
            Self::Text(text) => (text, &['&', '<', '>', '\r']),
            Self::Attribute(value) => (value, &['&', '<', '"', '\r', '\n', '\t']),
        };
        while let Some(at) = rest.find(special) {
            out.write_str(&rest[..at])?;
            match rest.as_bytes()[at] {
                b'&' => out.write_str("&amp;"),
                b'<' => out.write_str("&lt;"),
                b'>' => out.write_str("&gt;"),
                b'"' => out.write_str("&quot;"),
                space => write!(out, "&#x{space:X};"),
            }?;
            rest = &rest[at + 1..];
        }
        out.write_str(rest)
    }
}
