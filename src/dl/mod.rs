//! The internal form of an ontology.
//!
//! There are two levels. [`Expr`] and [`Axiom`] keep the structure that a user wrote, over `u32` ids, for printing and
//! explaining. [`Concept`] is the hash-consed negation normal form that the engine works on.

mod axiom;
mod concept;
mod expr;
mod ids;
mod interner;
mod lower;
mod names;
mod raise;
mod signature;

pub use axiom::{Atom, Axiom, Characteristic, DataTerm, IndividualTerm, Ontology, Rule, SourceFile};
pub use concept::{Concept, Concepts, Linear, RangeId, Relation, Shape};
pub use expr::{Bound, Comparison, Constraint, DataRange, Expr, Facet, MAX_DEPTH, Set, SetRelation, Term};
pub use ids::{Class, DataProperty, Datatype, Entity, Individual, Literal, ObjectProperty, Role};
pub use interner::ShortHash;
pub use names::{LiteralText, Names, OWL, RDF, RDFS, XSD};
