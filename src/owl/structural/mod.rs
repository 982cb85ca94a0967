//! Functional syntax and OWL/XML, which are two spellings of one tree of constructors.
//!
//! The readers are ours, and yield horned-owl's model. Horned-owl 4.0's OWL/XML reader ignores `xml:base`, refuses
//! DOCTYPE entities and hangs on an empty literal. Its functional reader holds twenty times the file's size in memory
//! and refuses IRIs that other tools write. Both build every annotation, and overflow the stack on deep nesting.

mod arguments;
mod assemble;
pub(super) mod functional;
mod keyword;
pub(super) mod owlxml;
mod print;
mod skim;
mod tree;

pub(super) use keyword::Keyword;
pub(super) use tree::{Node, Suffix, Tree};
