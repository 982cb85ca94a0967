//! Passes over annotations in OWL/XML without parsing them. They are most of a large ontology's bytes.
//!
//! Only the start of each tag is looked at. Anything but the elements of an annotation, plainly written, is left to the
//! parser, so no axiom can be passed over, though a flaw in the markup of an unused annotation can.

use crate::owl::sink::NEEDED_ANNOTATIONS;
use crate::owl::text::find_near;

const ASSERTION: &[u8] = b"<AnnotationAssertion>";
const ASSERTION_END: &[u8] = b"</AnnotationAssertion>";
const PROPERTY: &[u8] = b"<AnnotationProperty ";

/// The length of the annotation assertions that `text` starts with, as far as they are whole and not needed.
pub(super) fn unneeded_assertions(text: &[u8]) -> usize {
    let mut length = 0;
    while let Some(end) = assertion_end(text, length) {
        length = end;
    }
    length
}

#[inline]
fn assertion_end(text: &[u8], mut at: usize) -> Option<usize> {
    at += find_near(b'<', &text[at..])?;
    if !text[at..].starts_with(ASSERTION) {
        return None;
    }
    at += ASSERTION.len();
    let mut depth = 0;
    loop {
        at += find_near(b'<', text.get(at..)?)?;
        let tag: &[u8; ASSERTION_END.len()] = text[at..].first_chunk()?;
        // Each length is no more than the tag has.
        at += match tag {
            [_, b'I', b'R', b'I', b'>', ..] | [_, b'/', b'I', b'R', ..] => 5,
            [_, b'L' | b'A', b'i' | b'b', ..] | [_, b'/', b'L' | b'A', b'i' | b'b', ..] => 9,
            _ if tag.starts_with(PROPERTY) => {
                let rest = &text[at + PROPERTY.len()..];
                let rest = rest.strip_prefix(b"IRI=\"").or_else(|| rest.strip_prefix(b"abbreviatedIRI=\""))?;
                let name = &rest[..memchr::memchr(b'"', rest)?];
                if depth == 0 && may_be_needed(name) {
                    return None;
                }
                PROPERTY.len() + name.len() + 6
            }
            _ if tag == ASSERTION_END => return (depth == 0).then_some(at + tag.len()),
            _ if tag.starts_with(b"<Annotation>") => {
                depth += 1;
                12
            }
            _ if tag.starts_with(b"</Annotation>") => {
                depth -= 1;
                13
            }
            _ => return None,
        };
    }
}

/// Whatever the base, prefix or entity at its front stands for, an IRI ends as its attribute does.
#[inline]
fn may_be_needed(attribute: &[u8]) -> bool {
    let is_front = |byte: &u8| matches!(byte, b':' | b';');
    NEEDED_ANNOTATIONS.iter().any(|needed| {
        attribute.iter().rev().zip(needed.bytes().rev()).take_while(|(byte, _)| !is_front(byte)).all(|(a, b)| *a == b)
    })
}
