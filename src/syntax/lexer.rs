//! Text to tokens, one at a time, so that the parser can look ahead or split a word.

use std::borrow::Cow;

use crate::dl::Comparison;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// A local name, a prefixed name or a keyword.
    Word,
    Number,
    /// `<...>`
    Iri,
    /// `'...'`
    Label,
    /// `"..."`
    Text,
    Compare(Comparison),
    /// `^^`
    Typed,
    Symbol(char),
    /// An IRI, label or text that is never closed.
    Unclosed,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'t> {
    pub kind: Kind,
    pub start: usize,
    /// As written, with any quotes or brackets.
    pub text: &'t str,
}

impl<'t> Token<'t> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn is_name(&self) -> bool {
        matches!(self.kind, Kind::Word | Kind::Number | Kind::Iri | Kind::Label)
    }

    /// The text without its delimiters and escapes. An unknown escape stays, as patterns are full of them.
    pub fn content(&self) -> Cow<'t, str> {
        if !matches!(self.kind, Kind::Iri | Kind::Label | Kind::Text) {
            return self.text.into();
        }
        let mut rest = &self.text[1..self.text.len() - 1];
        if self.kind == Kind::Iri || !rest.contains('\\') {
            return rest.into();
        }
        let mut content = String::new();
        while let Some((plain, escaped)) = rest.split_once('\\') {
            let code = || char::from_u32(u32::from_str_radix(escaped.get(1..5)?, 16).ok()?);
            let (character, length) = match escaped.chars().next() {
                Some(quoted @ ('\\' | '"' | '\'')) => (quoted, 1),
                Some('n') => ('\n', 1),
                Some('u') => code().map_or(('\\', 0), |character| (character, 5)),
                _ => ('\\', 0),
            };
            content.push_str(plain);
            content.push(character);
            rest = &escaped[length..];
        }
        (content + rest).into()
    }
}

/// The first token at or after `position`.
pub fn token_at(source: &str, position: usize) -> Token<'_> {
    let rest = source[position..].trim_ascii_start();
    let rest = if rest.as_bytes().first().is_some_and(u8::is_ascii_graphic) { rest } else { rest.trim_start() };
    let (kind, length) = classify(rest);
    Token { kind, start: source.len() - rest.len(), text: &rest[..length] }
}

fn classify(rest: &str) -> (Kind, usize) {
    let mut characters = rest.chars();
    let Some(first) = characters.next() else { return (Kind::End, 0) };
    let one = |kind| (kind, first.len_utf8());
    match (first, characters.next()) {
        ('a'..='z' | 'A'..='Z', _) => (Kind::Word, word_length(rest)),
        ('(' | ')', _) => one(Kind::Symbol(first)),
        ('<', Some('=')) => (Kind::Compare(Comparison::LessOrEqual), 2),
        ('>', Some('=')) => (Kind::Compare(Comparison::GreaterOrEqual), 2),
        ('!', Some('=')) => (Kind::Compare(Comparison::NotEqual), 2),
        ('<', Some(next)) if next.is_alphabetic() || "#/_".contains(next) => {
            rest.find('>').map_or((Kind::Unclosed, rest.len()), |end| (Kind::Iri, end + 1))
        }
        ('<', _) => one(Kind::Compare(Comparison::Less)),
        ('>', _) => one(Kind::Compare(Comparison::Greater)),
        ('=', _) => one(Kind::Compare(Comparison::Equal)),
        ('≠', _) => one(Kind::Compare(Comparison::NotEqual)),
        ('≤' | '⩽', _) => one(Kind::Compare(Comparison::LessOrEqual)),
        ('≥' | '⩾', _) => one(Kind::Compare(Comparison::GreaterOrEqual)),
        ('^', Some('^')) => (Kind::Typed, 2),
        ('-', Some('>')) => (Kind::Symbol('→'), 2),
        ('⁻', Some('¹')) => (Kind::Symbol('⁻'), "⁻¹".len()),
        ('\'', _) => quoted(rest, Kind::Label),
        ('"', _) => quoted(rest, Kind::Text),
        (':', next) if !next.is_some_and(is_word_character) => one(Kind::Symbol(':')),
        ('.', _) => one(Kind::Symbol('.')),
        _ if is_word_character(first) => {
            let (word, number) = (word_length(rest), number_length(rest.as_bytes()));
            if number >= word { (Kind::Number, number) } else { (Kind::Word, word) }
        }
        _ => one(Kind::Symbol(first)),
    }
}

/// For each byte, whether it is an ASCII character that can be part of a word.
const WORD_BYTES: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], b'!');
    while byte <= b'~' {
        table[byte as usize] =
            !matches!(byte, b'"' | b'!' | b'('..=b',' | b'<'..=b'>' | b'@' | b'[' | b']' | b'^' | b'{'..=b'}');
        byte += 1;
    }
    table
};

fn is_word_character(character: char) -> bool {
    match character.is_ascii() {
        true => WORD_BYTES[character as usize],
        false => !character.is_whitespace() && !"⊓⊔¬∃∀≥≤⩾⩽≠⊑⊒≡⊤⊥∘⁻→⊆∩∪".contains(character),
    }
}

fn word_length(rest: &str) -> usize {
    let bytes = rest.as_bytes();
    let mut length = bytes.iter().take_while(|&&byte| WORD_BYTES[usize::from(byte)]).count();
    if bytes.get(length).is_some_and(|byte| !byte.is_ascii()) {
        length = rest.find(|character| !is_word_character(character)).unwrap_or(rest.len());
    }
    length - bytes[..length].iter().rev().take_while(|&&byte| byte == b'.').count()
}

/// The length of `-1.5e+3f`, in which all but the first digits are optional, or 0.
fn number_length(bytes: &[u8]) -> usize {
    let skip = |at: usize, any: &[u8]| at + usize::from(bytes.get(at).is_some_and(|byte| any.contains(byte)));
    let digits = |at: usize| {
        let count = bytes[at..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        (count > 0).then_some(at + count)
    };
    let Some(mut end) = digits(skip(0, b"-")) else { return 0 };
    if skip(end, b".") > end {
        end = digits(end + 1).unwrap_or(end);
    }
    if skip(end, b"eE") > end {
        end = digits(skip(end + 1, b"+-")).unwrap_or(end);
    }
    skip(end, b"fF")
}

fn quoted(rest: &str, kind: Kind) -> (Kind, usize) {
    let bytes = rest.as_bytes();
    let mut at = 1;
    while let Some(&byte) = bytes.get(at) {
        // An apostrophe inside a word, as in 'Crohn's disease', does not end the label.
        let inside_word = kind == Kind::Label && bytes.get(at + 1).is_some_and(u8::is_ascii_alphanumeric);
        if byte == bytes[0] && !inside_word {
            return (kind, at + 1);
        }
        at += if byte == b'\\' { 2 } else { 1 };
    }
    (Kind::Unclosed, rest.len())
}

/// The local name in XML Schema of the datatype of a [`Kind::Number`], and its lexical form.
pub fn number_type(number: &str) -> (&'static str, &str) {
    match number.strip_suffix(['f', 'F']) {
        Some(digits) => ("float", digits),
        None if number.contains(['e', 'E']) => ("double", number),
        None if number.contains('.') => ("decimal", number),
        None => ("integer", number),
    }
}

/// Whether all of `text` is read as one token of this kind.
pub fn is_one(kind: Kind, text: &str) -> bool {
    classify(text) == (kind, text.len())
}
