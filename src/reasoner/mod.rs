//! The standard services: consistency, classification, realisation, entailment and instances.

use crate::dl::{
    Axiom, Class, Concept, Concepts, DataProperty, Expr, Individual, Literal, Names, ObjectProperty, Role,
};
use crate::limits::{Limits, Stop};

mod taxonomy;

pub use taxonomy::{GroupId, Taxonomy};

#[derive(Clone, Debug, Default)]
pub struct Options {
    /// 0 stands for all cores.
    pub threads: usize,
    pub unique_names: bool,
    /// Leave out the axioms that cannot be reasoned with, instead of refusing the ontology.
    pub lenient: bool,
    pub optimisations: Optimisations,
}

/// Switches that tests use to compare each optimisation with its absence. The default has all of them on.
#[derive(Clone, Copy, Debug, Default)]
pub struct Optimisations {}

/// Axioms that cannot be reasoned with soundly and completely. They are given by position.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    pub reason: String,
    /// The axioms that lenient reasoning leaves out.
    pub axioms: Vec<usize>,
    /// Other axioms that take part in the problem, such as the one that makes a property transitive.
    pub causes: Vec<usize>,
}

#[derive(Clone, Debug)]
pub enum CompileError {
    Refused(Vec<Refusal>),
    Stopped(Stop),
}

/// A compiled ontology. It is `Send` and `Sync`, and keeps the answers that are costly to find.
pub struct Reasoner {}

/// The direct types of the named individuals, and which of them are the same.
pub struct Realization {
    /// In the order of the ids.
    pub types: Vec<(Individual, Vec<GroupId>)>,
    pub same: Vec<Vec<Individual>>,
}

/// Every entailed property assertion between named individuals and literals of the ontology.
pub struct PropertyValues {
    pub objects: Vec<(Individual, ObjectProperty, Individual)>,
    pub data: Vec<(Individual, DataProperty, Literal)>,
}

/// Where a class expression stands in the taxonomy.
pub struct Placement {
    pub equivalent: Option<GroupId>,
    pub parents: Vec<GroupId>,
    pub children: Vec<GroupId>,
}

/// All but `new` and `is_consistent` expect a consistent ontology.
impl Reasoner {
    pub fn new(names: &Names, axioms: &[Axiom], options: &Options, limits: &Limits) -> Result<Self, CompileError> {
        todo!()
    }
    /// What lenient reasoning left out.
    pub fn ignored(&self) -> &[Refusal] {
        todo!()
    }
    pub fn warnings(&self) -> &[String] {
        todo!()
    }
    pub fn is_consistent(&self, limits: &Limits) -> Result<bool, Stop> {
        todo!()
    }
    pub fn classify(&self, limits: &Limits) -> Result<&Taxonomy<Class>, Stop> {
        todo!()
    }
    pub fn classify_object_properties(&self, limits: &Limits) -> Result<Taxonomy<ObjectProperty>, Stop> {
        todo!()
    }
    pub fn classify_data_properties(&self, limits: &Limits) -> Result<Taxonomy<DataProperty>, Stop> {
        todo!()
    }
    pub fn realize(&self, limits: &Limits) -> Result<&Realization, Stop> {
        todo!()
    }
    pub fn property_values(&self, limits: &Limits) -> Result<PropertyValues, Stop> {
        todo!()
    }
    /// A place to ask questions on one thread. `names` is the ontology's, with any fresh names of the questions.
    pub fn session(&self, names: Names, limits: &Limits) -> Session<'_> {
        todo!()
    }
}

pub struct Session<'r> {
    reasoner: &'r Reasoner,
}

/// A question that breaks a global restriction or holds a malformed literal gives [`Stop::Undecided`].
impl Session<'_> {
    pub fn names(&self) -> &Names {
        todo!()
    }
    pub fn names_mut(&mut self) -> &mut Names {
        todo!()
    }
    pub fn is_satisfiable(&mut self, class: &Expr) -> Result<bool, Stop> {
        todo!()
    }
    /// Whether all the axioms follow. Anonymous individuals in them are existential variables. Yes if inconsistent.
    pub fn entails(&mut self, axioms: &[Axiom]) -> Result<bool, Stop> {
        todo!()
    }
    /// The named individuals that are entailed to be in the class.
    pub fn instances(&mut self, class: &Expr) -> Result<Vec<Individual>, Stop> {
        todo!()
    }
    pub fn place(&mut self, class: &Expr) -> Result<Placement, Stop> {
        todo!()
    }
}
