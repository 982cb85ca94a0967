//! Offers against a request: how near each is, what it lacks, and what would have to be given up.
//!
//! Everything here asks its questions of a [`crate::reasoner::Session`]. Kinds and distances depend on meaning alone.
//! Hypotheses and contractions also depend on the order of a session's concepts, so each starts from a fresh clone.

pub mod aln;
mod catalogue;
mod comparison;
mod conjuncts;
mod contraction;
mod cover;
mod hypothesis;
mod inquiry;
mod limit;
mod position;
mod ranking;
mod request;
mod scale;
mod screen;
pub mod table;
#[cfg(test)]
mod tests;
mod told;
mod weakening;

pub use catalogue::{Description, Fault as RowFault, Listing};
pub use comparison::Standing;
pub use cover::cover;
pub use inquiry::{Inquiry, Offer};
pub use ranking::{Contest, Entry, Ranker};
pub use request::{Demand, Wish, conjunction, written_parts};
pub use scale::{FARTHEST, Kind, Order, Scale};
pub use told::Told;
