//! Reads OWL 2 functional syntax.

use horned_owl::model::OntologyID;

use super::arguments::Item;
use super::assemble::Assembler;
use super::keyword::Keyword;
use crate::limits::Limits;
use crate::owl::error::{Fault, Result, excerpt};
use crate::owl::iri::Prefixes;
use crate::owl::sink::{self, Component, Iri, Literal, Sink};
use crate::owl::text::{ByteSet, Decoder, Source, unquote};

const WORD_END: ByteSet = ByteSet::of(b" \t\r\n\x0c()<>\"=^");
const NOT_PLAIN: ByteSet = ByteSet::of(b"()<\"#");

struct Reader<'a, 's, 'k> {
    source: &'a mut Source<'s>,
    sink: &'a mut Sink<'k>,
    prefixes: Prefixes,
    assembler: Assembler,
    /// The last IRI taken.
    iri: String,
}

pub(in crate::owl) fn read(source: &mut Source, sink: &mut Sink) -> Result<()> {
    let mut reader =
        Reader { source, sink, prefixes: Prefixes::default(), assembler: Assembler::default(), iri: String::new() };
    reader.header()?;
    reader.axioms()?;
    match source.skip_blank()? {
        None => Ok(()),
        Some(_) => Err(Fault::new("there is more after the `)` that closes the ontology")
            .advise("look for a `)` too many before this")),
    }
}

/// All that is in a document of our own making, whose anonymous individuals keep their labels.
pub(in crate::owl) fn components(document: &[u8], limits: &Limits) -> Result<Vec<Component>> {
    let mut components = Vec::new();
    let mut keep = |batch: &mut Vec<Component>| {
        components.append(batch);
        Ok(())
    };
    let mut sink = Sink::new(None, true, &mut keep);
    read(&mut Source::new(Decoder::utf8(document), limits)?, &mut sink)?;
    sink.flush()?;
    Ok(components)
}

impl Reader<'_, '_, '_> {
    /// The length of the keyword, name or number at the cursor.
    fn word(&mut self) -> Result<usize> {
        let end = self.source.until(0, |byte| WORD_END.has(byte))?;
        let word = self.source.text(0..end);
        Ok(if word.is_ascii() { end } else { word.find('\u{a0}').unwrap_or(end) })
    }

    fn unexpected(&mut self, expected: &str) -> Fault {
        let end = self.word().unwrap_or(0);
        match self.source.rest().chars().next() {
            None => Fault::cut_off(&format!("the ontology, where {expected} should follow")),
            Some(first) => {
                let found = excerpt(self.source.text(0..end.max(first.len_utf8())));
                Fault::new(format!("expected {expected}, but found `{found}`"))
            }
        }
    }

    fn expect(&mut self, sign: u8) -> Result<()> {
        if self.source.skip_blank()? != Some(sign) {
            return Err(self.unexpected(&format!("`{}`", char::from(sign))));
        }
        self.source.advance(1);
        Ok(())
    }

    fn header(&mut self) -> Result<()> {
        loop {
            self.source.skip_blank()?;
            let end = self.word()?;
            let is_prefix = self.source.text(0..end) == "Prefix";
            if !is_prefix && self.source.text(0..end) != "Ontology" {
                return Err(self.unexpected("`Prefix` or `Ontology`"));
            }
            self.source.advance(end);
            self.expect(b'(')?;
            if !is_prefix {
                let id = OntologyID { iri: self.optional_iri()?, viri: self.optional_iri()? };
                return self.sink.push(id);
            }
            self.source.skip_blank()?;
            let end = self.word()?;
            let prefix = self.source.text(0..end).trim_end_matches(':').to_owned();
            self.source.advance(end);
            self.expect(b'=')?;
            let namespace = self.optional_iri()?.ok_or_else(|| self.unexpected("an IRI"))?;
            self.prefixes.declare(&prefix, &namespace);
            self.sink.prefix(&prefix, &namespace);
            self.expect(b')')?;
        }
    }

    /// Takes a full or prefixed IRI into `self.iri`, if one is at the cursor.
    fn take_iri(&mut self) -> Result<bool> {
        if self.source.byte(0)? == Some(b'<') {
            let end = self.source.iri_end()?;
            self.source.text(1..end).clone_into(&mut self.iri);
            self.source.advance(end + 1);
            return Ok(true);
        }
        let end = self.word()?;
        let word = self.source.text(0..end);
        if !word.contains(':') || word.starts_with("_:") {
            return Ok(false);
        }
        self.prefixes.expand(word, &mut self.iri)?;
        self.source.advance(end);
        Ok(true)
    }

    fn optional_iri(&mut self) -> Result<Option<Iri>> {
        self.source.skip_blank()?;
        Ok(self.take_iri()?.then(|| sink::iri(&self.iri)))
    }

    fn axioms(&mut self) -> Result<()> {
        loop {
            match self.source.skip_blank()? {
                None => return Err(self.unexpected("`)`")),
                Some(b')') if self.assembler.innermost().is_none() => {
                    self.source.advance(1);
                    return Ok(());
                }
                Some(b')') => {
                    self.assembler.close(self.sink, || self.source.line())?;
                    self.source.advance(1);
                }
                Some(b'(') if self.assembler.innermost() == Some(Keyword::HasKey) => {
                    self.assembler.open(Keyword::Group)?;
                    self.source.advance(1);
                }
                Some(b'"') => {
                    let literal = self.literal()?;
                    self.assembler.push(Item::Literal(literal))?;
                }
                Some(_) if !self.take_iri()? => self.other_word()?,
                Some(_) if self.assembler.awaits_annotation_property() && !self.sink.wants(&self.iri) => {
                    self.assembler.abandon();
                    self.skip_arguments()?;
                }
                Some(_) => self.assembler.push(Item::Iri(sink::iri(&self.iri)))?,
            }
        }
    }

    fn other_word(&mut self) -> Result<()> {
        let end = self.word()?;
        let word = self.source.text(0..end);
        if let Some(keyword) = Keyword::parse(word) {
            let is_skipped = keyword == Keyword::Annotation && !self.sink.keeps_annotations;
            if !is_skipped {
                self.assembler.open(keyword)?;
            }
            self.source.advance(end);
            self.expect(b'(')?;
            return if is_skipped { self.skip_arguments() } else { Ok(()) };
        } else if word.starts_with("_:") {
            self.assembler.push(Item::Anonymous(self.sink.anonymous(word)))?;
        } else if word.starts_with(|first: char| first.is_ascii_digit() || first == '-') {
            self.assembler.push_cardinality(word)?;
        } else {
            let after = self.source.until(end, |byte| !byte.is_ascii_whitespace())?;
            return Err(match self.source.byte(after)? {
                Some(b'(') if end > 0 => Keyword::unknown(self.source.text(0..end)),
                None => Fault::cut_off("an axiom"),
                _ => self.unexpected("a keyword, a `prefix:name` or an `<IRI>`"),
            });
        }
        self.source.advance(end);
        Ok(())
    }

    fn literal(&mut self) -> Result<Literal> {
        let end = self.source.quote_end(1, b'"')?;
        let literal = unquote(self.source.text(1..end));
        self.source.advance(end + 1);
        match self.source.skip_blank()? {
            Some(b'@') => Ok(Literal::Language { literal, lang: self.source.take_language()? }),
            Some(b'^') => {
                self.expect(b'^')?;
                self.expect(b'^')?;
                let datatype_iri = self.optional_iri()?.ok_or_else(|| self.unexpected("a datatype"))?;
                Ok(Literal::Datatype { literal, datatype_iri })
            }
            _ => Ok(Literal::Simple { literal }),
        }
    }

    /// Passes the rest of an annotation and its `)`. Only annotations nest in one, so any other `(` means that a `)`
    /// is missing, and that going on would swallow axioms.
    fn skip_arguments(&mut self) -> Result<()> {
        let mut depth = 1usize;
        while depth > 0 {
            let at = self.source.until(0, |byte| NOT_PLAIN.has(byte))?;
            let before = self.source.text(0..at);
            let in_name = before.ends_with(|last: char| !last.is_ascii_whitespace());
            let opens_annotation = before.trim_ascii_end().ends_with("Annotation");
            self.source.advance(at);
            let last = match self.source.byte(0)? {
                Some(b'"') => self.source.quote_end(1, b'"')?,
                Some(b'<') => self.source.iri_end()?,
                Some(b'#') if in_name => 0,
                Some(b'#') => self.source.line_end(0)? - 1,
                Some(b'(') if opens_annotation => {
                    depth += 1;
                    0
                }
                Some(b')') => {
                    depth -= 1;
                    0
                }
                _ => return Err(self.unexpected("the `)` that closes the annotation before this")),
            };
            self.source.advance(last + 1);
        }
        Ok(())
    }
}
