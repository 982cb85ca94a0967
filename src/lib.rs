//! An OWL 2 DL reasoner with matchmaking, abduction and explanations.
//!
//! Load documents into a [`KnowledgeBase`], and ask it questions in Manchester syntax:
//!
//! ```
//! let base = surnia::KnowledgeBase::open("ontologies/birds.ofn")?;
//! assert!(base.entails(["Owl SubClassOf eats some Animal"])?);
//!
//! let hierarchy = base.classify()?;
//! for (class, node) in hierarchy.entities() {
//!     for parent in node.parents() {
//!         println!("{class} is directly below {}", parent.representative());
//!     }
//! }
//! # Ok::<(), surnia::Error>(())
//! ```
//!
//! [`Loader`] has the options for reading, [`Control`] sets limits and cancels, and [`Error`] says why there is no
//! answer. An answer is never a guess: what cannot be decided, or is stopped by a limit, is an error.

#![warn(missing_docs)]

mod abduction;
mod api;
mod arithmetic;
mod datatypes;
mod dl;
mod explanation;
mod limits;
mod matchmaking;
mod model;
mod owl;
mod parallel;
mod reasoner;
mod rules;
mod saturation;
mod syntax;
mod tableau;

pub use api::*;

/// Runs the examples of the manual's page on the library.
#[cfg(doctest)]
#[doc = include_str!("../docs/library.md")]
struct Manual;
