//! Offers as they come in, before any reasoning.

use super::inquiry::Offer;
use super::request::written_parts;
use crate::dl::{Class, Expr, Individual, Names};
use crate::limits::Stop;
use crate::reasoner::Session;
use crate::syntax::{ParseError, Vocabulary};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Description {
    Text(String),
    Class(Class),
    Individual(Individual),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Listing {
    pub id: String,
    pub description: Description,
    /// The cells of a table's other columns.
    pub cells: Vec<String>,
    /// Where the row starts in its table, or else its number.
    pub line: u64,
}

/// Why a listing cannot be ranked.
#[derive(Clone, Debug)]
pub enum Fault {
    Parse(ParseError),
    /// It breaks a global restriction, has a malformed literal, or is outside what can be decided.
    Undecided {
        reason: String,
        axioms: Vec<usize>,
    },
}

impl Description {
    /// The conjuncts of a class. An individual has none.
    pub fn parts(
        &self,
        vocabulary: &Vocabulary,
        names: &mut Names,
        warnings: &mut Vec<String>,
    ) -> Result<Vec<Expr>, ParseError> {
        Ok(match self {
            Self::Text(text) => written_parts(vocabulary.parse_class(text, names, warnings)?),
            Self::Class(class) => vec![Expr::Class(*class)],
            Self::Individual(_) => Vec::new(),
        })
    }

    pub fn offer(&self, session: &mut Session, parts: &[Expr]) -> Result<Offer, Stop> {
        match self {
            Self::Individual(individual) => Ok(Offer::individual(*individual)),
            _ => parts.iter().map(|part| session.concept(part)).collect::<Result<_, _>>().map(Offer::of),
        }
    }
}
