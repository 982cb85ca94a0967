//! Finite interpretations, and an evaluator that shares nothing with the engine.

mod axioms;
mod classes;
mod closure;
#[cfg(test)]
pub mod random;
#[cfg(test)]
pub mod renaming;
mod rules;
#[cfg(test)]
mod tests;

use std::collections::{BTreeMap, BTreeSet};

pub use classes::{Evaluator, Unevaluable};

use crate::datatypes::Value;
use crate::dl::{Class, DataProperty, Individual, ObjectProperty};

/// The elements are `0..size`. A class or property with no entry is empty, and the top ones need no entry.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Interpretation {
    pub size: usize,
    pub individuals: BTreeMap<Individual, usize>,
    pub classes: BTreeMap<Class, BTreeSet<usize>>,
    /// A property that the ontology does not name may be here too, to make successors that `succ` counts.
    pub objects: BTreeMap<ObjectProperty, BTreeSet<(usize, usize)>>,
    pub data: BTreeMap<DataProperty, BTreeSet<(usize, Value)>>,
}
