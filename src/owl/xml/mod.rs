//! A pull parser for XML with namespaces, `xml:base` and internal entities.
//!
//! It is ours because most of a large ontology is markup to be passed over, which this does in place, and because
//! DOCTYPE entities need limits. It never opens anything that a document points to.

mod entities;
mod fragment;
mod tag;

use rustc_hash::FxHashMap;

use super::error::{Fault, Result, excerpt};
use super::iri::{self, split_prefix};
use super::text::{Source, find_near};
use entities::{Entities, Place};
pub(super) use fragment::Escaped;
use tag::{Attribute, Flaw, NAME_END};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Tag {
    Start,
    /// Also follows the `Start` of an empty element.
    End,
}

/// What an attribute such as `xml:base` has set, with the depth of its element.
type Scoped = Vec<(usize, String)>;

pub(super) struct Xml<'a, 's> {
    pub source: &'a mut Source<'s>,
    entities: Entities,
    /// The length of the current tag, which starts at the source's cursor.
    length: usize,
    is_empty: bool,
    attributes: Vec<Attribute>,
    /// The values of the attributes that are `escaped`, which then point here and not into the source.
    decoded: String,
    /// The names of the open elements, end to end, and where each starts.
    open_names: String,
    open: Vec<usize>,
    namespaces: FxHashMap<String, Vec<String>>,
    prefixes: Scoped,
    /// Counts the times that a prefix was bound or unbound.
    pub namespace_changes: u64,
    bases: Scoped,
    languages: Scoped,
    /// No element deeper than this has set any of the three.
    deepest_scope: usize,
}

impl<'a, 's> Xml<'a, 's> {
    /// Reads as far as the root element's start tag.
    pub fn open(source: &'a mut Source<'s>, base: &str) -> Result<Self> {
        let mut xml = Self {
            source,
            entities: Entities::default(),
            length: 0,
            is_empty: false,
            attributes: Vec::new(),
            decoded: String::new(),
            open_names: String::new(),
            open: Vec::new(),
            namespaces: FxHashMap::from_iter([("xml".to_owned(), vec![iri::XML.to_owned()])]),
            prefixes: Vec::new(),
            namespace_changes: 0,
            bases: vec![(0, base.to_owned())],
            languages: vec![(0, String::new())],
            deepest_scope: 0,
        };
        xml.next(None)?;
        Ok(xml)
    }

    /// Checks that only comments follow the root element.
    pub fn finish(&mut self) -> Result<()> {
        self.source.advance(std::mem::take(&mut self.length));
        loop {
            let blank = self.source.until(0, |byte| !byte.is_ascii_whitespace() && byte != 0 && byte != 0x1a)?;
            self.source.advance(blank);
            if self.source.byte(0)?.is_none() {
                return Ok(());
            } else if !self.source.has_at(0, "<!--")? && !self.source.has_at(0, "<?")? {
                return Err(Fault::new("there is more after the end of the XML document")
                    .advise("keep each document in a file of its own"));
            }
            self.other_markup(None)?;
        }
    }

    pub fn depth(&self) -> usize {
        self.open.len()
    }

    /// The name of the innermost open element, with its prefix.
    #[inline]
    pub fn name(&self) -> &str {
        &self.open_names[self.open.last().copied().unwrap_or(0)..]
    }

    /// The namespace of a prefix. The default one is empty unless it is declared.
    #[inline]
    pub fn namespace(&self, prefix: &str) -> Result<&str> {
        match self.namespaces.get(prefix).and_then(|bound| bound.last()) {
            Some(namespace) => Ok(namespace),
            None if prefix.is_empty() => Ok(""),
            None => Err(Fault::unknown_prefix(prefix)),
        }
    }

    /// The names and values of the current start tag's attributes.
    #[inline]
    pub fn attributes(&self) -> impl Iterator<Item = (&str, &str)> {
        self.attributes.iter().map(|Attribute { name, value, escaped }| {
            let value = if *escaped { &self.decoded[value.clone()] } else { self.source.text(value.clone()) };
            (self.source.text(name.clone()), value)
        })
    }

    #[inline]
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes().find_map(|(other, value)| (other == name).then_some(value))
    }

    pub fn base(&self) -> &str {
        self.bases.last().map_or("", |(_, base)| base)
    }

    /// The language of the current tag's element, at its end too.
    pub fn language(&self) -> &str {
        self.languages.last().map_or("", |(_, language)| language)
    }

    /// Goes to the next tag, and appends the character data before it to `text`.
    #[inline]
    pub fn next(&mut self, text: Option<&mut String>) -> Result<Tag> {
        if std::mem::take(&mut self.is_empty) {
            self.close();
            return Ok(Tag::End);
        }
        let tag = self.next_tag(text)?;
        if tag == Tag::Start {
            self.interpret_attributes()?;
        }
        Ok(tag)
    }

    /// Goes to the end of the innermost open element.
    pub fn skip_element(&mut self) -> Result<()> {
        let depth = self.depth();
        while self.depth() >= depth {
            if std::mem::take(&mut self.is_empty) {
                self.close();
            } else {
                self.next_tag(None)?;
            }
        }
        Ok(())
    }

    /// After an end tag, passes the whole elements at the start of the text that `length` measures.
    #[inline]
    pub fn skim(&mut self, length: impl FnOnce(&[u8]) -> usize) {
        self.source.advance(std::mem::take(&mut self.length));
        self.source.advance(length(self.source.bytes()));
    }

    fn next_tag(&mut self, mut text: Option<&mut String>) -> Result<Tag> {
        self.source.advance(std::mem::take(&mut self.length));
        loop {
            let Some(start) = self.source.find(0, |bytes| find_near(b'<', bytes))? else { return Err(self.cut_off()) };
            if let Some(text) = text.as_deref_mut() {
                self.entities.decode(self.source.text(0..start), Place::Content, self.source.bytes_read(), text)?;
            }
            self.source.advance(start);
            match self.source.byte(1)? {
                Some(b'/') => return self.end_tag().map(|()| Tag::End),
                Some(b'!' | b'?') => self.other_markup(text.as_deref_mut())?,
                _ => return self.start_tag().map(|()| Tag::Start),
            }
        }
    }

    #[cold]
    fn cut_off(&self) -> Fault {
        let inside = match self.name() {
            "" => "the start of an XML document".to_owned(),
            name => format!("the element <{}>, which is never closed", excerpt(name)),
        };
        self.source.place(self.source.bytes().len(), Fault::cut_off(&inside))
    }

    #[cold]
    fn expected(&self, offset: usize, what: &str) -> Fault {
        if offset >= self.source.bytes().len() {
            return self.cut_off();
        }
        self.source.place(offset, Fault::new(format!("the XML is not well-formed: expected {what}")))
    }

    #[inline]
    fn start_tag(&mut self) -> Result<()> {
        let tag = loop {
            match tag::start_tag(self.source.bytes(), &mut self.attributes) {
                Ok(tag) => break tag,
                Err(Flaw::Expected(offset, what)) => return Err(self.expected(offset, what)),
                Err(Flaw::Short) => {
                    // Twice as much each time, so that a long tag takes linear time.
                    let length = self.source.bytes().len();
                    if self.source.byte(2 * length)?.is_none() && self.source.bytes().len() == length {
                        return Err(self.cut_off());
                    }
                }
            }
        };
        self.open.push(self.open_names.len());
        self.open_names.push_str(self.source.text(1..tag.name_end));
        (self.length, self.is_empty) = (tag.length, tag.is_empty);
        Ok(())
    }

    #[inline]
    fn interpret_attributes(&mut self) -> Result<()> {
        self.decoded.clear();
        while self.open.len() <= self.deepest_scope && self.languages.pop_if(|it| it.0 >= self.open.len()).is_some() {}
        for Attribute { name, value, escaped } in &mut self.attributes {
            let mut text = self.source.text(value.clone());
            if *escaped {
                let start = self.decoded.len();
                self.entities.decode(text, Place::Attribute, self.source.bytes_read(), &mut self.decoded)?;
                (*value, text) = (start..self.decoded.len(), &self.decoded[start..]);
            }
            if self.source.bytes()[name.start] != b'x' {
                continue;
            }
            let depth = self.open.len();
            self.deepest_scope = self.deepest_scope.max(depth);
            match split_prefix(self.source.text(name.clone())) {
                ("xml", "lang") => self.languages.push((depth, text.to_owned())),
                ("xml", "base") => {
                    let outer = self.bases.last().map_or("", |(_, base)| base);
                    self.bases.push((depth, iri::resolved(outer, text)));
                }
                (prefix @ "", "xmlns") | ("xmlns", prefix) => {
                    self.namespaces.entry(prefix.to_owned()).or_default().push(text.to_owned());
                    self.prefixes.push((depth, prefix.to_owned()));
                    self.namespace_changes += 1;
                }
                _ => {}
            }
        }
        Ok(())
    }

    #[inline]
    fn end_tag(&mut self) -> Result<()> {
        let at = self.source.until(2 + self.name().len(), |byte| !byte.is_ascii_whitespace())?;
        let closed = self.source.bytes().get(at) == Some(&b'>');
        if !closed || self.open.is_empty() || !self.source.bytes()[2..].starts_with(self.name().as_bytes()) {
            let end = self.source.until(2, |byte| NAME_END.has(byte))?;
            let (name, found) = (excerpt(self.name()), excerpt(self.source.text(2..end)));
            let at = if end == self.source.bytes().len() { end } else { 0 };
            return Err(self.expected(at, &format!("</{name}>, but found `</{found}`")));
        }
        self.length = at + 1;
        self.close();
        Ok(())
    }

    #[inline]
    fn close(&mut self) {
        let depth = self.open.len();
        self.open_names.truncate(self.open.pop().unwrap_or(0));
        if depth <= self.deepest_scope {
            self.leave_scopes(depth);
        }
    }

    fn leave_scopes(&mut self, depth: usize) {
        self.deepest_scope = depth;
        while self.languages.pop_if(|scope| scope.0 > depth).is_some() {}
        while self.bases.pop_if(|scope| scope.0 == depth).is_some() {}
        while let Some((_, prefix)) = self.prefixes.pop_if(|scope| scope.0 == depth) {
            self.namespaces.get_mut(&prefix).and_then(Vec::pop);
            self.namespace_changes += 1;
        }
    }

    /// Passes a comment, a processing instruction, a CDATA section or the DOCTYPE.
    fn other_markup(&mut self, text: Option<&mut String>) -> Result<()> {
        for (open, close) in [("<!--", "-->"), ("<?", "?>"), ("<![CDATA[", "]]>")] {
            if self.source.has_at(0, open)? {
                let end = self.source.find_text(open.len(), close)?;
                let end = end.ok_or_else(|| Fault::cut_off(&format!("the `{open}` that starts here")))?;
                if let (Some(text), "]]>") = (text, close) {
                    text.push_str(&self.source.text(open.len()..end).replace("\r\n", "\n"));
                }
                self.source.advance(end + close.len());
                return Ok(());
            }
        }
        self.source.byte(8)?;
        if self.open.is_empty() && self.source.rest().get(..9).is_some_and(|it| it.eq_ignore_ascii_case("<!DOCTYPE")) {
            return self.entities.read_doctype(self.source);
        }
        Err(self.expected(2, "a comment or a CDATA section after `<!`"))
    }
}
