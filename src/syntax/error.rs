//! A mistake in an expression, shown with a caret under it.

use std::fmt;
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

/// How many characters of a long line are shown on each side of a mistake.
const CONTEXT: usize = 50;

/// A class expression or axiom that cannot be read. It displays as the message, the text and a caret.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseError(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    message: String,
    text: String,
    span: Range<usize>,
    suggestions: Vec<String>,
}

impl ParseError {
    pub(super) fn new(text: &str, span: Range<usize>, mut message: String, suggestions: Vec<String>) -> Self {
        if let Some((last, others)) = suggestions.split_last() {
            let others: Vec<_> = others.iter().map(|name| format!("`{name}`")).collect();
            let or = if others.is_empty() { "" } else { " or " };
            message += &format!("; did you mean {}{or}`{last}`?", others.join(", "));
        }
        Self(Box::new(Details { message, text: text.to_owned(), span, suggestions }))
    }

    /// What is wrong, in one line, with any suggestions.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The bytes of the text that are at fault.
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// Where the mistake starts, in characters from the start of the text, counted from 1.
    pub fn column(&self) -> usize {
        self.0.text[..self.0.span.start].chars().count() + 1
    }

    /// What may have been meant in place of the faulty text, likeliest first.
    pub fn suggestions(&self) -> &[String] {
        &self.0.suggestions
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details { message, text, span, .. } = &*self.0;
        if text.trim().is_empty() {
            return out.write_str(message);
        }
        let before = clip(text[..span.start].chars().rev()).chars().rev().collect::<String>();
        let (fault, after) = (clip(text[span.clone()].chars()), clip(text[span.end..].chars()));
        let (indent, carets) = (" ".repeat(before.width()), "^".repeat(fault.width().max(1)));
        write!(out, "{message}\n  {before}{fault}{}\n  {indent}{carets}", after.trim_end())
    }
}

impl std::error::Error for ParseError {}

/// The first few characters, on one line.
pub(super) fn clip(mut characters: impl Iterator<Item = char>) -> String {
    let printable = |character: char| if character.is_control() { ' ' } else { character };
    let mut kept: String = characters.by_ref().take(CONTEXT).map(printable).collect();
    kept.extend(characters.next().map(|_| '…'));
    kept
}
