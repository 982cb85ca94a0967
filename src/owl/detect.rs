//! Tells the syntax of a document from how it starts.

use super::error::{Fault, Result, excerpt};
use super::manchester;
use super::text::Source;

const SYNTAXES: &str =
    "the syntaxes read are RDF/XML, Turtle, N-Triples, TriG, JSON-LD, OWL/XML, functional, Manchester and OBO";
/// How much of the first statement is looked at.
const LOOKAHEAD: usize = 4096;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Family {
    /// The root element tells OWL/XML from RDF/XML.
    Xml,
    /// With N-Triples and TriG.
    Turtle,
    JsonLd,
    Functional,
    Manchester,
    Obo,
}

/// Moves past leading comments, and no further.
pub(super) fn detect(source: &mut Source) -> Result<Family> {
    if source.skip_blank()?.is_none() {
        let cause = if source.bytes_read() == 0 { "the file is empty" } else { "the file is empty but for comments" };
        return Err(Fault::new(cause).advise("save or download the ontology again"));
    }
    source.byte(LOOKAHEAD)?;
    let rest = source.rest();
    let start = &rest[..(0..=LOOKAHEAD).rev().find(|&end| rest.is_char_boundary(end)).unwrap_or(0)];
    if start.starts_with("version https://git-lfs") {
        return Err(Fault::new("this is a Git LFS pointer, not the ontology").advise("get it with `git lfs pull`"));
    } else if is_html(start) {
        return Err(web_page());
    }
    family(start).ok_or_else(|| {
        let line = start.lines().next().unwrap_or_default();
        let cause = if start.contains('\0') {
            "this is a binary file, not an ontology".to_owned()
        } else {
            format!("no syntax of OWL starts with `{}`", excerpt(line))
        };
        source.place(0, Fault::new(cause).advise(SYNTAXES))
    })
}

pub(super) fn web_page() -> Fault {
    Fault::new("this is a web page (HTML), not an ontology").advise("download the raw file that it links to")
}

pub(super) fn other_xml(root: &str) -> Fault {
    Fault::new(format!("this is XML with the root <{}>, not an ontology", excerpt(root))).advise(SYNTAXES)
}

fn starts_with_word(text: &str, word: &str) -> bool {
    text.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
        && !text[word.len()..].starts_with(|next: char| next.is_alphanumeric() || ":_-./#".contains(next))
}

fn is_html(start: &str) -> bool {
    ["<!doctype html", "<html", "<head", "<body"].iter().any(|tag| starts_with_word(start, tag))
}

fn family(start: &str) -> Option<Family> {
    let word_end = start.find(|it: char| it.is_whitespace() || "(<".contains(it)).unwrap_or(start.len());
    let (word, after) = (&start[..word_end], start[word_end..].trim_start());
    let inside = start.get(1..).unwrap_or_default().trim_start();
    Some(match start.as_bytes()[0] {
        b'<' if is_xml(start) => Family::Xml,
        b'<' | b'@' | b'(' => Family::Turtle,
        b'{' if inside.starts_with(['"', '}']) => Family::JsonLd,
        b'[' if inside.starts_with('{') || inside.trim_end() == "]" => Family::JsonLd,
        b'[' if ["[Term]", "[Typedef]", "[Instance]"].iter().any(|stanza| start.starts_with(stanza)) => Family::Obo,
        b'[' | b'{' => Family::Turtle,
        b'!' => Family::Obo,
        _ if matches!(word, "Prefix" | "Ontology") && after.starts_with(['(', '#']) => Family::Functional,
        _ if manchester::FRAMES.iter().any(|frame| word.starts_with(frame)) => Family::Manchester,
        _ if ["prefix", "base", "graph", "version"].iter().any(|it| word.eq_ignore_ascii_case(it)) => Family::Turtle,
        _ if is_obo_header(word, start) => Family::Obo,
        _ if word.contains(':') && !word.ends_with(':') => Family::Turtle,
        _ => return None,
    })
}

/// `<name attribute=` and `<name><child` are XML, while `<iri> <iri>` is a triple.
fn is_xml(start: &str) -> bool {
    let tag = start[1..].split('>').next().unwrap_or_default();
    let name = tag.split_ascii_whitespace().next().unwrap_or_default();
    let is_name = !name.is_empty() && !name.trim_end_matches('/').contains(['/', '#']);
    tag.starts_with(['?', '!'])
        || is_name && (tag.contains('=') && name != tag || tag.ends_with('/') || name.ends_with("RDF"))
        || is_name && (name == "Ontology" || start.contains(&format!("</{name}>")))
}

fn is_obo_header(word: &str, start: &str) -> bool {
    const TAGS: [&str; 9] = [
        "format-version",
        "data-version",
        "ontology",
        "date",
        "default-namespace",
        "saved-by",
        "auto-generated-by",
        "subsetdef",
        "idspace",
    ];
    word.split_once(':').is_some_and(|(tag, _)| TAGS.contains(&tag) || start.contains("\n[Term]"))
}
