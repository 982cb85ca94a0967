//! The exclusive canonical form of an XML fragment, which is what an rdf:XMLLiteral denotes.

use std::collections::BTreeMap;

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::{BytesStart, Event};

/// An open element. Namespaces are by prefix, the default one under the empty prefix.
struct Element {
    name: String,
    declared: BTreeMap<String, String>,
    written: BTreeMap<String, String>,
}

/// There is none for a fragment that is not well-formed.
pub fn canonical(fragment: &str) -> Option<String> {
    let fragment = fragment.replace("\r\n", "\n").replace('\r', "\n");
    let mut reader = Reader::from_str(&fragment);
    reader.config_mut().expand_empty_elements = true;
    let (mut out, mut open) = (String::new(), Vec::new());
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) => start_element(&tag, &mut open, &mut out)?,
            Event::End(_) => out += &format!("</{}>", open.pop()?.name),
            Event::Text(text) => escape(&unescape(utf8(&text)?).ok()?, "&<>\r", &mut out),
            Event::CData(text) => escape(utf8(&text)?, "&<>\r", &mut out),
            Event::Comment(text) => out += &format!("<!--{}-->", utf8(&text)?),
            Event::PI(instruction) => {
                let content = utf8(instruction.content())?.trim_start();
                let space = if content.is_empty() { "" } else { " " };
                out += &format!("<?{}{space}{content}?>", utf8(instruction.target())?);
            }
            Event::Eof => return open.is_empty().then_some(out),
            Event::Empty(_) | Event::Decl(_) | Event::DocType(_) => return None,
        }
    }
}

fn utf8(bytes: &[u8]) -> Option<&str> {
    str::from_utf8(bytes).ok()
}

fn escape(text: &str, special: &str, out: &mut String) {
    for character in text.chars() {
        match character {
            _ if !special.contains(character) => out.push(character),
            '&' => *out += "&amp;",
            '<' => *out += "&lt;",
            '>' => *out += "&gt;",
            '"' => *out += "&quot;",
            _ => *out += &format!("&#x{:X};", u32::from(character)),
        }
    }
}

/// Writes a start tag with the namespaces that it uses and no ancestor wrote, and then its attributes, both sorted.
fn start_element(tag: &BytesStart, open: &mut Vec<Element>, out: &mut String) -> Option<()> {
    let name = utf8(tag.name().0)?.to_owned();
    if !name.starts_with(|first: char| first.is_alphabetic() || first == '_') {
        return None;
    }
    let (mut declared, mut attributes) = (BTreeMap::new(), Vec::new());
    for attribute in tag.attributes() {
        let attribute = attribute.ok()?;
        let value = unescape(&utf8(&attribute.value)?.replace(['\t', '\n'], " ")).ok()?.into_owned();
        let key = utf8(attribute.key.0)?;
        match key.strip_prefix("xmlns:").or((key == "xmlns").then_some("")) {
            Some(prefix) => drop(declared.insert(prefix.to_owned(), value)),
            None => attributes.push((key, value)),
        }
    }
    let namespace = |prefix: &str| match prefix {
        "xml" => Some("http://www.w3.org/XML/1998/namespace"),
        _ => {
            let mut scopes = std::iter::once(&declared).chain(open.iter().rev().map(|element| &element.declared));
            scopes.find_map(|scope| scope.get(prefix)).map(String::as_str).or(prefix.is_empty().then_some(""))
        }
    };
    let mut used = vec![name.split_once(':').map_or("", |parts| parts.0)];
    let mut sorted = BTreeMap::new();
    for (key, value) in &attributes {
        let parts = key.split_once(':');
        used.extend(parts.map(|parts| parts.0));
        let expanded = parts.map_or(Some(("", *key)), |(prefix, local)| Some((namespace(prefix)?, local)))?;
        sorted.insert(expanded, (key, value));
    }
    let mut written = BTreeMap::new();
    for prefix in used.into_iter().filter(|&prefix| prefix != "xml") {
        let inherited = open.iter().rev().find_map(|element| element.written.get(prefix));
        if inherited.map_or("", String::as_str) != namespace(prefix)? {
            written.insert(prefix.to_owned(), namespace(prefix)?.to_owned());
        }
    }
    *out += &format!("<{name}");
    let colon = |prefix: &str| if prefix.is_empty() { "" } else { ":" };
    let declarations = written.iter().map(|(prefix, iri)| (format!("xmlns{}{prefix}", colon(prefix)), iri));
    for (key, value) in declarations.chain(sorted.into_values().map(|(key, value)| ((*key).to_owned(), value))) {
        *out += &format!(" {key}=\"");
        escape(value, "&<\"\t\n\r", out);
        out.push('"');
    }
    out.push('>');
    open.push(Element { name, declared, written });
    Some(())
}
