//! Why an axiom follows, and why it does not: justifications, repairs, models and traces.

mod argument;
mod justification;
mod locality;
mod module;
mod premises;

pub use justification::justify;
pub use premises::{Goal, Premises};
