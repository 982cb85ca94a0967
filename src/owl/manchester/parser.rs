//! A cursor over the tokens, and the names, literals and annotations that all frames have.

use horned_owl::model::{AnnotationValue, ArcStr};

use super::Document;
use super::tokens::{self, Kind, Token};
use crate::dl::MAX_DEPTH;
use crate::limits::Limits;
use crate::owl::error::{Fault, Result, excerpt};
use crate::owl::iri;
use crate::owl::sink::{self, Annotation, Annotations, Individual, Iri, Literal, Sink, Statement, Unsupported};
use crate::owl::text::unquote;
use crate::owl::translate::Kinds;

const RESERVED: [&str; 12] =
    ["and", "or", "not", "that", "some", "only", "value", "Self", "min", "max", "exactly", "inverse"];

pub(super) struct Parser<'a, 'k> {
    document: &'a Document,
    kinds: &'a Kinds,
    pub sink: &'a mut Sink<'k>,
    limits: &'a Limits,
    pub at: usize,
    depth: usize,
    /// Why the axiom being read can't be used.
    pub unsupported: Option<String>,
    /// The offset and the line of the last such axiom.
    last_reported: (usize, u64),
}

impl<'a, 'k> Parser<'a, 'k> {
    pub fn new(document: &'a Document, kinds: &'a Kinds, sink: &'a mut Sink<'k>, limits: &'a Limits) -> Self {
        Self { document, kinds, sink, limits, at: 0, depth: 0, unsupported: None, last_reported: (0, 1) }
    }

    fn token(&self, ahead: usize) -> Token {
        let tokens = &self.document.tokens;
        tokens[(self.at + ahead).min(tokens.len() - 1)]
    }

    pub fn kind(&self) -> Kind {
        self.token(0).kind
    }

    pub fn peek(&self, ahead: usize) -> &'a str {
        self.token(ahead).text(&self.document.text)
    }

    /// Takes any token, and gives its text if it is a keyword.
    pub fn take_keyword(&mut self) -> &'a str {
        let keyword = self.token(0).keyword(&self.document.text);
        self.at += 1;
        keyword
    }

    /// Whether the token so far ahead is this word, or this word in capitals, as the OWL API allows.
    pub fn is_at(&self, ahead: usize, word: &str) -> bool {
        let found = self.peek(ahead);
        found == word || found.eq_ignore_ascii_case(word) && !found.bytes().any(|byte| byte.is_ascii_lowercase())
    }

    pub fn takes(&mut self, text: &str) -> bool {
        let is_there = self.is_at(0, text);
        self.at += usize::from(is_there);
        is_there
    }

    pub fn expect(&mut self, text: &str) -> Result<()> {
        if self.takes(text) { Ok(()) } else { Err(self.unexpected(&format!("`{text}`"))) }
    }

    pub fn unexpected(&self, expected: &str) -> Fault {
        match self.kind() {
            Kind::End => Fault::cut_off(&format!("a frame, where {expected} should follow")),
            _ => Fault::new(format!("expected {expected}, but found `{}`", excerpt(self.peek(0)))),
        }
    }

    pub fn place(&self, fault: Fault) -> Fault {
        let (line, column) = tokens::position(&self.document.text, self.token(0).start);
        fault.at(line, Some(column))
    }

    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        // A level of an expression may take a constructor and a pair of brackets.
        if self.depth > 2 * MAX_DEPTH {
            return Err(Fault::too_deep());
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    pub fn separated<T>(&mut self, by: &str, mut parse: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        let mut parsed = vec![parse(self)?];
        while self.takes(by) {
            if parsed.len() % 4096 == 0 {
                self.limits.check()?;
            }
            parsed.push(parse(self)?);
        }
        Ok(parsed)
    }

    pub fn emit(&mut self, statement: impl Into<Statement>, annotations: Annotations) -> Result<()> {
        let Some(reason) = self.unsupported.take() else { return self.sink.push_annotated(statement, annotations) };
        let (offset, (counted, line)) = (self.document.tokens[self.at - 1].start, self.last_reported);
        let line = line + tokens::position(&self.document.text[counted..], offset - counted).0 - 1;
        self.last_reported = (offset, line);
        self.sink.remarks.unsupported.push(Unsupported { line, what: "an axiom".to_owned(), reason });
        Ok(())
    }

    /// The IRI of the token that is so far ahead, if that is a name.
    pub fn name_at(&self, ahead: usize) -> Result<Option<Iri>> {
        let (token, text, mut iri) = (self.token(ahead), &self.document.text, String::new());
        match (token.kind, token.text(text)) {
            (Kind::Iri, _) => return Ok(Some(sink::iri(token.inside(text)))),
            (Kind::Quoted, _) => {
                self.document.prefixes.expand(&format!(":{}", unquote(token.inside(text))), &mut iri)?
            }
            (Kind::Word, word) if RESERVED.contains(&word) || word.starts_with("_:") => return Ok(None),
            (Kind::Word, word @ ("Thing" | "Nothing")) => {
                self.document.prefixes.expand(&format!("owl:{word}"), &mut iri)?
            }
            (Kind::Word, word) => self.document.prefixes.expand(word, &mut iri)?,
            _ => return Ok(None),
        }
        Ok(Some(sink::iri(&iri)))
    }

    pub fn optional_name(&mut self) -> Result<Option<Iri>> {
        let name = self.name_at(0).map_err(|fault| self.place(fault))?;
        self.at += usize::from(name.is_some());
        Ok(name)
    }

    pub fn name<T: From<Iri>>(&mut self, expected: &str) -> Result<T> {
        self.optional_name()?.map(T::from).ok_or_else(|| self.unexpected(expected))
    }

    /// What the name that is so far ahead is declared as.
    pub fn kinds_at(&self, ahead: usize) -> u8 {
        let name = self.name_at(ahead).ok().flatten();
        name.map_or(0, |name| self.kinds.of(&name) | if iri::is_built_in_datatype(&name) { Kinds::DATATYPE } else { 0 })
    }

    pub fn individual(&mut self) -> Result<Individual> {
        if self.kind() == Kind::Word && self.peek(0).starts_with("_:") {
            let individual = self.sink.anonymous(self.peek(0));
            self.at += 1;
            return Ok(individual.into());
        }
        self.name("an individual")
    }

    /// The XML Schema datatype of a number or a Boolean that is written without quotation marks.
    fn bare_datatype(word: &str) -> Option<&'static str> {
        let number = word.strip_suffix(['f', 'F']).unwrap_or(word);
        Some(match word {
            "true" | "false" => "boolean",
            _ if !number.contains(|it: char| it.is_ascii_digit()) || number.parse::<f64>().is_err() => return None,
            _ if number != word => "float",
            _ if word.contains(['e', 'E']) => "double",
            _ if word.contains('.') => "decimal",
            _ => "integer",
        })
    }

    pub fn is_literal_at(&self, ahead: usize) -> bool {
        self.token(ahead).kind == Kind::String || Self::bare_datatype(self.peek(ahead)).is_some()
    }

    pub fn literal(&mut self) -> Result<Literal> {
        if self.kind() != Kind::String {
            let word = self.peek(0);
            let datatype = Self::bare_datatype(word).ok_or_else(|| self.unexpected("a literal"))?;
            self.at += 1;
            return Ok(sink::typed_literal(word.trim_end_matches(['f', 'F']), datatype));
        }
        let literal = unquote(self.token(0).inside(&self.document.text));
        self.at += 1;
        if self.takes("^^") {
            return Ok(Literal::Datatype { literal, datatype_iri: self.datatype()? });
        }
        let language = self.peek(0).strip_prefix('@');
        self.at += usize::from(language.is_some());
        Ok(sink::plain_literal(literal, language.unwrap_or_default()))
    }

    pub fn is_short_datatype(word: &str) -> bool {
        matches!(word, "integer" | "decimal" | "float" | "string" | "int" | "double" | "boolean" | "dateTime")
    }

    pub fn datatype(&mut self) -> Result<Iri> {
        if Self::is_short_datatype(self.peek(0)) && self.kinds_at(0) & Kinds::DATATYPE == 0 {
            let name = sink::iri(&[crate::dl::XSD, self.peek(0)].concat());
            self.at += 1;
            return Ok(name);
        }
        self.name("a datatype")
    }

    /// Takes `Annotations:` and its list, if they are there.
    pub fn annotations(&mut self) -> Result<Annotations> {
        if !self.takes("Annotations:") {
            return Ok(Annotations::new());
        }
        let annotations = self.nested(|this| this.separated(",", Self::annotation))?;
        Ok(annotations.into_iter().filter(|_| self.sink.keeps_annotations).collect())
    }

    pub fn annotation(&mut self) -> Result<Annotation> {
        let (ann, ap) = (self.annotations()?, self.name("an annotation property")?);
        let av: AnnotationValue<ArcStr> = if self.is_literal_at(0) {
            self.literal()?.into()
        } else {
            match self.individual()? {
                Individual::Named(name) => name.0.into(),
                Individual::Anonymous(individual) => individual.into(),
            }
        };
        Ok(Annotation { ap, av, ann })
    }
}
