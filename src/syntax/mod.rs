//! One expression or axiom, to and from text: Manchester syntax, functional syntax and DL notation.
//!
//! A [`Vocabulary`] is made once for an ontology and shared between threads. It parses, and lends out [`Printer`]s.

mod error;
mod keywords;
mod lexer;
mod parse;
mod print;
mod suggest;
mod vocabulary;

pub use error::ParseError;
pub use print::{Printer, axiom_keyword, functional_axiom, functional_class, functional_literal};
pub use vocabulary::Vocabulary;

#[cfg(test)]
use crate::dl::{Axiom, Expr, Names};

/// Parses one class expression. It indexes the names anew each time.
#[cfg(test)]
pub fn parse_class(text: &str, names: &mut Names, warnings: &mut Vec<String>) -> Result<Expr, ParseError> {
    Vocabulary::new(names).parse_class(text, names, warnings)
}

/// Parses one axiom. It indexes the names anew each time.
#[cfg(test)]
pub fn parse_axiom(text: &str, names: &mut Names, warnings: &mut Vec<String>) -> Result<Axiom, ParseError> {
    Vocabulary::new(names).parse_axiom(text, names, warnings)
}

#[cfg(test)]
mod tests;
