//! Why an axiom follows, and why it does not: justifications, repairs, models and traces.

mod argument;
mod auxiliary;
mod causes;
mod countermodel;
mod enumeration;
mod finiteness;
mod folding;
mod hitting;
mod justification;
mod locality;
mod module;
mod narration;
mod premises;
mod pruning;
mod repair;
mod stated;
#[cfg(test)]
mod tests;
mod trace;
mod values;

pub use causes::{Cause, find_causes};
pub use countermodel::{Absence, Countermodel, refute};
pub use enumeration::justify_all;
pub use justification::justify;
pub use module::Modules;
pub use premises::{Goal, Premises};
pub use repair::repair;
pub use stated::stated_interpretation;
pub use trace::trace;
