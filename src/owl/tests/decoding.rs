//! Encodings, gzip and line ends, on documents that span many chunks.

use std::io::Write;

use super::*;

pub(super) fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

/// Long enough for tokens and characters to straddle the ends of chunks, and for the second thread to start.
fn documents() -> [String; 5] {
    let each = |line: fn(usize) -> String| (0..2000).map(line).collect::<String>();
    [
        functional(&each(|n| format!("SubClassOf(:Crème{n} :É) AnnotationAssertion(:note :É \"é\") # é\n"))),
        turtle(&each(|n| format!(":Crème{n} rdfs:subClassOf <http://example.org/É> ; rdfs:comment '''é\né''' .\n"))),
        owl_xml(&each(|n| format!("<SubClassOf><Class IRI='Crème{n}'/><!-- é -->\n<Class IRI='É'/></SubClassOf>"))),
        rdf_xml(&each(|n| {
            format!("<owl:Class rdf:about='Crème{n}'>\n<rdfs:subClassOf rdf:resource='É'/></owl:Class>")
        })),
        each(|n| format!("[Term]\nid: http://example.org/Crème{n}\nis_a: http://example.org/É ! é\n\n")),
    ]
}

#[test]
fn every_encoding_gives_the_same_axioms() {
    let expected = axioms(&read(&documents()[0]));
    assert_eq!(expected.len(), 2000);
    for document in documents() {
        let marked = format!("\u{feff}{}", document.replace('\n', "\r\n"));
        for bytes in [
            marked.clone().into_bytes(),
            document.replace('\n', "\r").into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&document, u16::to_be_bytes),
            gzip(&utf16(&marked, u16::to_be_bytes)),
            encoding_rs::WINDOWS_1252.encode(&document).0.into_owned(),
        ] {
            assert_eq!(axioms(&read_bytes(&bytes).unwrap()), expected);
        }
    }
}

#[test]
fn a_declared_encoding_is_followed_and_a_guessed_one_is_reported() {
    let document =
        |encoding| format!("<?xml version='1.0' encoding='{encoding}'?>\n{}", rdf_xml("<owl:Class rdf:about='Сова'/>"));
    let has_class = |loaded: Loaded| loaded.ontology.names.find_class("http://example.org/Сова").is_some();
    assert!(has_class(read_bytes(&encoding_rs::KOI8_R.encode(&document("KOI8-R")).0).unwrap()));
    assert!(has_class(read_bytes(document("UTF-16").as_bytes()).unwrap()));
    assert!(has_class(read(&document("KOI8-R"))));
    let guessed = read_bytes(&encoding_rs::KOI8_R.encode(&document("UTF-8")).0).unwrap();
    assert_has(&guessed.warnings.concat(), &[":2: bytes that are not UTF-8"]);
    assert_has(&read_bytes(document("EBCDIC").as_bytes()).unwrap_err().to_string(), &["`EBCDIC`"]);
}

#[test]
fn a_fault_far_into_a_file_has_its_line_and_column() {
    let document =
        functional(&format!("{}{}oops", "SubClassOf(:A :B)\n".repeat(9000), "SubClassOf(:é :B) ".repeat(9000)));
    assert_has(&fault(&document), &["test:9001:162001:", "`oops`"]);
}

#[test]
fn other_kinds_of_file_are_named() {
    let packed = gzip(EVERYTHING.as_bytes());
    for (bytes, expected) in [
        (&b""[..], "empty"),
        (b" \n# nothing\n", "empty"),
        (b"PK\x03\x04....", "zip"),
        (b"\xfd7zXZ\0....", "xz"),
        (b"\x01\x02\0\0\x03", "binary"),
        (&packed[..packed.len() / 2], "gzip data is damaged or cut off"),
        (b"<!DOCTYPE html>\n<html><p>Not found", "web page"),
        (b"<?xml version='1.0'?><html xmlns='http://www.w3.org/1999/xhtml'/>", "web page"),
        (b"<Error><Code>AccessDenied</Code></Error>", "root <Error>"),
        (b"version https://git-lfs.github.com/spec/v1\n", "Git LFS"),
        (b"id,name\n1,owl\n", "no syntax of OWL"),
        (b"{\"name\": \"owl\"}", "no triples"),
    ] {
        assert_has(&read_bytes(bytes).unwrap_err().to_string(), &[expected]);
    }
}
