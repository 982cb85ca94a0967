//! The library's facade. Everything public is here, and the command line uses nothing else.

mod abduction;
mod answers;
mod base;
mod control;
mod document;
mod error;
mod explanation;
mod hierarchy;
mod individuals;
mod loader;
mod matchmaking;
mod questions;
mod summary;

pub use self::{abduction::*, explanation::*, matchmaking::*};
pub use answers::{Entity, Expression, Refusal, Statement};
pub use base::KnowledgeBase;
pub use control::{Control, Progress};
pub use document::{Document, Syntax};
pub use error::{Error, FileError};
pub use hierarchy::{Hierarchy, Node};
pub use individuals::{Individual, PropertyValue, Value};
pub use loader::Loader;
pub use questions::Placement;
pub use summary::{FileSummary, Summary};

pub use crate::syntax::ParseError;
