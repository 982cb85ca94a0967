//! Relative, prefixed and `file:` IRIs.

use std::fmt::Write;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;

use super::error::{Fault, Result};
use crate::dl::{OWL, RDF, RDFS, XSD};

pub(super) const XML: &str = "http://www.w3.org/XML/1998/namespace";
pub(super) const SWRL: &str = "http://www.w3.org/2003/11/swrl#";

pub(super) fn is_reserved(iri: &str) -> bool {
    [OWL, RDF, RDFS, XSD, SWRL].iter().any(|namespace| iri.starts_with(namespace))
}

/// Whether an IRI names a datatype without being declared as one.
pub(super) fn is_built_in_datatype(iri: &str) -> bool {
    iri.starts_with(XSD)
        || iri.strip_prefix(RDFS) == Some("Literal")
        || matches!(iri.strip_prefix(RDF), Some("PlainLiteral" | "XMLLiteral" | "langString" | "HTML" | "JSON"))
        || matches!(iri.strip_prefix(OWL), Some("real" | "rational"))
}

/// A document's prefixes. The standard ones need no declaration.
pub(super) struct Prefixes(FxHashMap<String, String>);

impl Default for Prefixes {
    fn default() -> Self {
        let standard = [("owl", OWL), ("rdf", RDF), ("rdfs", RDFS), ("xsd", XSD), ("xml", XML)];
        Self(standard.into_iter().map(|(prefix, namespace)| (prefix.into(), namespace.into())).collect())
    }
}

impl Prefixes {
    pub fn declare(&mut self, prefix: &str, namespace: &str) {
        self.0.insert(prefix.to_owned(), namespace.to_owned());
    }

    pub fn namespace(&self, prefix: &str) -> Option<&str> {
        self.0.get(prefix).map(String::as_str)
    }

    /// Writes the IRI for `prefix:local`, or for `local` with the empty prefix, over `iri`.
    pub fn expand(&self, name: &str, iri: &mut String) -> Result<()> {
        let (prefix, local) = split_prefix(name);
        iri.clear();
        iri.push_str(self.namespace(prefix).ok_or_else(|| Fault::unknown_prefix(prefix))?);
        iri.push_str(local);
        Ok(())
    }
}

/// What is before and after the first colon. Without one the prefix is empty.
#[inline]
pub(super) fn split_prefix(name: &str) -> (&str, &str) {
    name.bytes().position(|byte| byte == b':').map_or(("", name), |colon| (&name[..colon], &name[colon + 1..]))
}

#[inline]
pub(super) fn is_absolute(iri: &str) -> bool {
    if iri.starts_with("http:") {
        return true;
    }
    let end = iri.bytes().position(|byte| !byte.is_ascii_alphanumeric() && !matches!(byte, b'+' | b'-' | b'.'));
    end.is_some_and(|end| iri.as_bytes()[end] == b':' && iri.as_bytes()[0].is_ascii_alphabetic())
}

/// Resolves a reference by RFC 3986, using `buffer` if it is relative. Nothing is validated, because published
/// ontologies have names with spaces and second `#`s that other tools accept.
pub(super) fn resolve<'a>(base: &str, reference: &'a str, buffer: &'a mut String) -> &'a str {
    if is_absolute(reference) {
        return reference;
    }
    let up_to = |text: &str, ends: &[char]| text.find(ends).unwrap_or(text.len());
    buffer.clear();
    if reference.is_empty() || reference.starts_with('#') {
        buffer.extend([base.split_once('#').map_or(base, |parts| parts.0), reference]);
        return buffer;
    }
    let base = &base[..up_to(base, &['?', '#'])];
    let scheme = base.find(':').map_or(0, |colon| colon + 1);
    let root = base[scheme..].strip_prefix("//").map_or(scheme, |rest| scheme + 2 + up_to(rest, &['/']));
    if reference.starts_with("//") {
        buffer.extend([&base[..scheme], reference]);
    } else if reference.starts_with('?') {
        buffer.extend([base, reference]);
    } else {
        let (path, tail) = reference.split_at(up_to(reference, &['?', '#']));
        let folder = match base[root..].rfind('/') {
            _ if path.starts_with('/') => "",
            Some(slash) => &base[root..=root + slash],
            None if root > scheme => "/",
            None => "",
        };
        buffer.extend([&base[..root], folder]);
        let mut segments = path.split('/').peekable();
        while let Some(segment) = segments.next() {
            match segment {
                "." => {}
                ".." => {
                    let above = buffer[root..].strip_suffix('/').and_then(|folder| folder.rfind('/'));
                    buffer.truncate(above.map_or(buffer.len(), |slash| root + slash + 1));
                }
                _ => buffer.extend([segment, if segments.peek().is_some() { "/" } else { "" }]),
            }
        }
        buffer.push_str(tail);
    }
    buffer
}

pub(super) fn resolved(base: &str, reference: &str) -> String {
    resolve(base, reference, &mut String::new()).to_owned()
}

pub(super) fn from_path(path: &Path) -> String {
    let path = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let path = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let mut iri = String::from("file:///");
    for character in path.trim_start_matches('/').chars() {
        if character.is_ascii_control() || " \"#%<>?[\\]^`{|}".contains(character) {
            let _ = write!(iri, "%{:02X}", character as u32);
        } else {
            iri.push(character);
        }
    }
    iri
}

/// The path that a `file:` IRI names on this machine.
pub(super) fn to_path(iri: &str) -> Option<PathBuf> {
    let path = iri.strip_prefix("file:")?;
    let path = path.strip_prefix("//localhost").or_else(|| path.strip_prefix("//")).unwrap_or(path);
    let has_drive = cfg!(windows) && path.starts_with('/') && path.get(2..3) == Some(":");
    Some(percent_decode(&path[usize::from(has_drive)..]).into())
}

pub(super) fn percent_decode(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = pieces.next().unwrap_or_default().as_bytes().to_vec();
    for piece in pieces {
        let escaped = piece.get(..2).and_then(|hex| u8::from_str_radix(hex, 16).ok());
        bytes.push(escaped.unwrap_or(b'%'));
        bytes.extend(&piece.as_bytes()[if escaped.is_some() { 2 } else { 0 }..]);
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn resolves_the_examples_of_rfc_3986() {
        for (reference, expected) in [
            ("g:h", "g:h"),
            ("g", "http://a/b/c/g"),
            ("./g/", "http://a/b/c/g/"),
            ("/g", "http://a/g"),
            ("//g", "http://g"),
            ("?y", "http://a/b/c/d;p?y"),
            ("#s", "http://a/b/c/d;p?q#s"),
            ("g?y#s", "http://a/b/c/g?y#s"),
            ("", "http://a/b/c/d;p?q"),
            (".", "http://a/b/c/"),
            ("..", "http://a/b/"),
            ("../../../g", "http://a/g"),
            ("/../g", "http://a/g"),
            ("g/../h", "http://a/b/c/h"),
            ("g#s/../x", "http://a/b/c/g#s/../x"),
        ] {
            assert_eq!(resolved("http://a/b/c/d;p?q", reference), expected);
        }
    }

    #[test]
    fn a_path_survives_as_an_iri() {
        let path = std::path::absolute("my files/50% #1 é.owl").unwrap();
        assert_eq!(to_path(&from_path(&path)), Some(path));
    }
}
