//! What answers are made of: entities, expressions and the ontology's own axioms.

use std::borrow::Cow;
use std::fmt;

use serde::{Serialize, Serializer};

use super::base::Source;
use crate::dl;

/// How many axioms of a refusal its message shows.
const MOST_SHOWN: usize = 10;

/// A class, property or individual of a knowledge base. It displays as its name, and serialises as its IRI.
#[derive(Clone, Copy)]
pub struct Entity<'k> {
    pub(super) source: &'k Source,
    pub(crate) id: dl::Entity,
}

impl<'k> Entity<'k> {
    /// The full IRI.
    pub fn iri(&self) -> &'k str {
        self.source.ontology.names.iri(self.id)
    }

    /// The label or local name, with a prefix where another entity would be shown alike.
    pub fn name(&self) -> Cow<'k, str> {
        self.source.printer().title(self.id)
    }
}

impl PartialEq for Entity<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id && std::ptr::eq(self.source, other.source)
    }
}

impl Eq for Entity<'_> {}

impl fmt::Debug for Entity<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "<{}>", self.iri())
    }
}

impl fmt::Display for Entity<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&self.name())
    }
}

impl Serialize for Entity<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.iri())
    }
}

/// A class expression or axiom, written out. Either form can be passed back in as a question.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize)]
#[non_exhaustive]
pub struct Expression {
    /// Manchester syntax with labels, which is also how the expression displays.
    pub text: String,
    /// Functional syntax with full IRIs, unless OWL has no way to say it.
    pub owl: Option<String>,
}

impl fmt::Display for Expression {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&self.text)
    }
}

/// One of the ontology's own axioms, as it was written.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Statement {
    /// The axiom.
    #[serde(flatten)]
    pub axiom: Expression,
    /// The document that states it.
    pub file: String,
}

impl fmt::Display for Statement {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{}  ({})", self.axiom, self.file)
    }
}

/// Something in an ontology that cannot be reasoned with soundly and completely.
///
/// It displays with its first few axioms, or under `{:#}` with all of them.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Refusal {
    /// What is wrong.
    pub reason: String,
    /// The axioms that lenient loading leaves out.
    pub axioms: Vec<Statement>,
    /// Other axioms that take part, such as the one that makes a property transitive.
    pub causes: Vec<Statement>,
}

impl fmt::Display for Refusal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let most = if out.alternate() { usize::MAX } else { MOST_SHOWN };
        let list = |out: &mut fmt::Formatter<'_>, statements: &[Statement]| {
            statements.iter().take(most).try_for_each(|statement| write!(out, "\n    {statement}"))?;
            match statements.len().saturating_sub(most) {
                0 => Ok(()),
                more => write!(out, "\n    and {more} more"),
            }
        };
        out.write_str(&self.reason)?;
        list(out, &self.axioms)?;
        if !self.causes.is_empty() {
            out.write_str("\n  because of")?;
        }
        list(out, &self.causes)
    }
}
