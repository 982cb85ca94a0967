//! A recursive-descent parser for all three notations, which may be mixed: its state and its moves over tokens.

mod axiom;
mod class;
mod data;
mod functional;
mod name;
mod rule;
mod succ;

use std::cell::Cell;

use super::error::{ParseError, clip};
use super::keywords::is_spelling;
use super::lexer::{Kind, Token, token_at};
use super::suggest::nearest;
use super::vocabulary::{Kinds, Vocabulary};
use crate::dl::{Axiom, Entity, Expr, MAX_DEPTH, Names};

type Parsed<T> = Result<T, ParseError>;

/// In each of these, `names` takes the literals and the fresh IRIs, and `warnings` a line for each fresh IRI.
impl Vocabulary {
    pub fn parse_class(&self, text: &str, names: &mut Names, warnings: &mut Vec<String>) -> Parsed<Expr> {
        Parser::new(self, text, names, warnings).whole(Parser::class, &["and", "or"])
    }

    pub fn parse_axiom(&self, text: &str, names: &mut Names, warnings: &mut Vec<String>) -> Parsed<Axiom> {
        Parser::new(self, text, names, warnings).whole(Parser::axiom, &["and", "or"])
    }

    /// The entities that one name stands for: several if its IRI is punned. A fresh IRI is taken for a class.
    pub fn parse_name(&self, text: &str, names: &mut Names, warnings: &mut Vec<String>) -> Parsed<Vec<Entity>> {
        Parser::new(self, text, names, warnings).whole(|parser| Ok(parser.entities(Kinds::ANY)?.to_vec()), &[])
    }
}

struct Parser<'p> {
    source: &'p str,
    /// The next token to be consumed.
    token: Token<'p>,
    /// The token last looked ahead to, after the position that it follows. It is usually the next one needed.
    peeked: Cell<(usize, Token<'p>)>,
    depth: usize,
    vocabulary: &'p Vocabulary,
    names: &'p mut Names,
    warnings: &'p mut Vec<String>,
}

impl<'p> Parser<'p> {
    fn new(vocabulary: &'p Vocabulary, source: &'p str, names: &'p mut Names, warnings: &'p mut Vec<String>) -> Self {
        let token = token_at(source, 0);
        Self { source, token, peeked: Cell::new((0, token)), depth: 0, vocabulary, names, warnings }
    }

    /// Parses all of the text. `sequels` are the words that could have gone on from where `parse` stops.
    fn whole<T>(mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>, sequels: &[&str]) -> Parsed<T> {
        let parsed = parse(&mut self)?;
        match self.token.kind {
            Kind::End => Ok(parsed),
            Kind::Symbol(')') => Err(self.error(self.token, "this `)` closes nothing".into())),
            _ if sequels.is_empty() => Err(self.expected("the end of the text")),
            _ => Err(self.expected_word("`and`, `or` or the end of the text", sequels)),
        }
    }

    fn after(&self, token: Token) -> Token<'p> {
        if self.peeked.get().0 != token.end() {
            self.peeked.set((token.end(), token_at(self.source, token.end())));
        }
        self.peeked.get().1
    }

    fn advance(&mut self) -> Token<'p> {
        let next = self.after(self.token);
        std::mem::replace(&mut self.token, next)
    }

    fn advance_if(&mut self, condition: bool) -> bool {
        if condition {
            self.advance();
        }
        condition
    }

    fn at(&self, symbol: char) -> bool {
        self.token.kind == Kind::Symbol(symbol)
    }

    fn eat(&mut self, symbol: char) -> bool {
        self.advance_if(self.at(symbol))
    }

    fn eat_word(&mut self, keyword: &str) -> bool {
        self.advance_if(is_word(self.token, keyword))
    }

    fn eat_not(&mut self) -> bool {
        self.eat_word("not") || self.eat('¬')
    }

    fn eat_and(&mut self) -> bool {
        self.eat_word("and") || self.eat('⊓') || self.eat('∩') || self.eat_word("that")
    }

    fn eat_or(&mut self) -> bool {
        self.eat_word("or") || self.eat('⊔') || self.eat('∪')
    }

    fn expect(&mut self, symbol: char) -> Parsed<()> {
        if self.eat(symbol) { Ok(()) } else { Err(self.expected(&format!("`{symbol}`"))) }
    }

    /// Parses what stands between `open` and `close`.
    fn enclosed<T>(&mut self, open: char, close: char, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let opening = self.token;
        self.expect(open)?;
        let inner = parse(self)?;
        if self.token.kind == Kind::End {
            return Err(self.error(opening, format!("this `{open}` is never closed")));
        }
        self.expect(close)?;
        Ok(inner)
    }

    fn parenthesised<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.enclosed('(', ')', parse)
    }

    /// One or more items, for as long as `separator` consumes something.
    fn separated<T>(
        &mut self,
        separator: impl Fn(&mut Self) -> bool,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while separator(self) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn list<T>(&mut self, item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.separated(|parser| parser.eat(','), item)
    }

    /// One operand as it is, or several joined into one.
    fn joined<T>(
        &mut self,
        operator: fn(&mut Self) -> bool,
        operand: impl Fn(&mut Self) -> Parsed<T>,
        join: fn(Vec<T>) -> T,
    ) -> Parsed<T> {
        let first = operand(self)?;
        if !operator(self) {
            return Ok(first);
        }
        let mut operands = vec![first, operand(self)?];
        while operator(self) {
            operands.push(operand(self)?);
        }
        Ok(join(operands))
    }

    /// Operands under `and` and `or`, of which `and` binds tighter.
    fn boolean<T>(
        &mut self,
        operand: fn(&mut Self) -> Parsed<T>,
        and: fn(Vec<T>) -> T,
        or: fn(Vec<T>) -> T,
    ) -> Parsed<T> {
        self.joined(Self::eat_or, |parser| parser.joined(Self::eat_and, operand, and), or)
    }

    /// Every cycle of the grammar passes through here.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth >= MAX_DEPTH {
            return Err(self.error(self.token, format!("the expression is nested more than {MAX_DEPTH} deep")));
        }
        self.depth += 1;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }

    /// A cardinality or coefficient. The largest `u64` is left out, so that its successor exists.
    fn natural(&mut self) -> Parsed<u64> {
        if !self.at_natural() {
            return Err(self.expected("a whole number"));
        }
        let token = self.advance();
        let number = token.text.parse().ok().filter(|&number| number < u64::MAX);
        number.ok_or_else(|| self.error(token, format!("this number is too large: the limit is {}", u64::MAX - 1)))
    }

    fn at_natural(&self) -> bool {
        self.token.kind == Kind::Number && self.token.text.bytes().all(|byte| byte.is_ascii_digit())
    }

    fn error(&self, token: Token, message: String) -> ParseError {
        self.error_suggesting(token, message, Vec::new())
    }

    fn error_suggesting(&self, token: Token, message: String, suggestions: Vec<String>) -> ParseError {
        ParseError::new(self.source, token.start..token.end(), message, suggestions)
    }

    fn expected(&self, what: &str) -> ParseError {
        self.expected_word(what, &[])
    }

    /// An error at the current token, which may be a misspelling of one of `keywords`.
    fn expected_word(&self, what: &str, keywords: &[&str]) -> ParseError {
        let token = self.token;
        let message = match token.kind {
            Kind::End if self.source.trim().is_empty() => format!("expected {what}, but the text is empty"),
            Kind::End => format!("expected {what}, but the text ends"),
            Kind::Unclosed => format!("this `{}` is never closed", &token.text[..1]),
            _ => format!("expected {what}, but found `{}`", clip(token.text.chars())),
        };
        let similar = nearest(token.text, keywords.iter().map(|&keyword| (keyword, keyword.to_owned())));
        self.error_suggesting(token, message, similar)
    }
}

fn is_word(token: Token, keyword: &str) -> bool {
    token.kind == Kind::Word && is_spelling(token.text, keyword)
}

/// Which of the keywords the token is. It may end in a colon, as in a Manchester document.
fn keyword(token: Token, keywords: &[&'static str]) -> Option<&'static str> {
    let word = token.text.strip_suffix(':').unwrap_or(token.text);
    keywords.iter().copied().find(|keyword| token.kind == Kind::Word && is_spelling(word, keyword))
}
