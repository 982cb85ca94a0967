//! Class expressions and data ranges, with the structure that they were written in.

use super::ids::{Class, DataProperty, Datatype, Individual, Literal, Role};

/// The deepest nesting that a reader lets through. Code that recurses on expressions relies on it.
pub const MAX_DEPTH: usize = 2_000;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Expr {
    Class(Class),
    Not(Box<Expr>),
    And(Vec<Expr>),
    Or(Vec<Expr>),
    OneOf(Vec<Individual>),
    Some(Role, Box<Expr>),
    All(Role, Box<Expr>),
    Value(Role, Individual),
    HasSelf(Role),
    /// An unqualified restriction has owl:Thing as its filler.
    Count(Bound, u64, Role, Box<Expr>),
    DataSome(DataProperty, Box<DataRange>),
    DataAll(DataProperty, Box<DataRange>),
    DataValue(DataProperty, Literal),
    /// An unqualified restriction has rdfs:Literal as its range.
    DataCount(Bound, u64, DataProperty, Box<DataRange>),
    Succ(Box<Constraint>),
}

impl Expr {
    pub const THING: Self = Self::Class(Class::THING);
    pub const NOTHING: Self = Self::Class(Class::NOTHING);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Bound {
    Min,
    Max,
    Exactly,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum DataRange {
    Datatype(Datatype),
    Restriction(Datatype, Vec<(Facet, Literal)>),
    OneOf(Vec<Literal>),
    Not(Box<DataRange>),
    And(Vec<DataRange>),
    Or(Vec<DataRange>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Facet {
    MinInclusive,
    MinExclusive,
    MaxInclusive,
    MaxExclusive,
    Length,
    MinLength,
    MaxLength,
    Pattern,
    LangRange,
    TotalDigits,
    FractionDigits,
}

/// What stands inside `succ(...)`. A list of terms is their sum.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Constraint {
    Compare(Vec<Term>, Comparison, Vec<Term>),
    Divides(u64, Vec<Term>),
    Sets(Set, SetRelation, Set),
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Term {
    Number(u64),
    /// `factor * |set|`
    Size(u64, Set),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum SetRelation {
    Subset,
    Equal,
    NotEqual,
}

/// Some of an individual's successors.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Set {
    Property(Role),
    Class(Expr),
    Not(Box<Set>),
    And(Vec<Set>),
    Or(Vec<Set>),
}
