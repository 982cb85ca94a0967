//! Logical axioms as they were written, and an ontology made of them.

use super::expr::{DataRange, Expr};
use super::ids::{Class, DataProperty, Datatype, Individual, Literal, Role};
use super::names::Names;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Axiom {
    SubClassOf(Expr, Expr),
    EquivalentClasses(Vec<Expr>),
    DisjointClasses(Vec<Expr>),
    DisjointUnion(Class, Vec<Expr>),

    SubPropertyOf(Role, Role),
    SubPropertyChain(Vec<Role>, Role),
    EquivalentProperties(Vec<Role>),
    DisjointProperties(Vec<Role>),
    InverseProperties(Role, Role),
    Domain(Role, Expr),
    Range(Role, Expr),
    Characteristic(Characteristic, Role),

    SubDataPropertyOf(DataProperty, DataProperty),
    EquivalentDataProperties(Vec<DataProperty>),
    DisjointDataProperties(Vec<DataProperty>),
    DataDomain(DataProperty, Expr),
    DataRange(DataProperty, DataRange),
    FunctionalData(DataProperty),
    DatatypeDefinition(Datatype, DataRange),
    HasKey(Expr, Box<[Role]>, Box<[DataProperty]>),

    ClassAssertion(Expr, Individual),
    PropertyAssertion(Role, Individual, Individual),
    NegativePropertyAssertion(Role, Individual, Individual),
    DataAssertion(DataProperty, Individual, Literal),
    NegativeDataAssertion(DataProperty, Individual, Literal),
    SameIndividual(Vec<Individual>),
    DifferentIndividuals(Vec<Individual>),

    Rule(Box<Rule>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Characteristic {
    Functional,
    InverseFunctional,
    Reflexive,
    Irreflexive,
    Symmetric,
    Asymmetric,
    Transitive,
}

/// A SWRL rule. Its variables range over named individuals and over literals.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Rule {
    pub body: Vec<Atom>,
    pub head: Vec<Atom>,
    /// The IRI of each variable, by its number.
    pub variables: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Atom {
    Class(Expr, IndividualTerm),
    Property(Role, IndividualTerm, IndividualTerm),
    Data(DataProperty, IndividualTerm, DataTerm),
    Range(DataRange, DataTerm),
    Same(IndividualTerm, IndividualTerm),
    Different(IndividualTerm, IndividualTerm),
    /// Kept with its IRI so that the rule can be refused by name.
    BuiltIn(String, Vec<DataTerm>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum IndividualTerm {
    Variable(u32),
    Individual(Individual),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum DataTerm {
    Variable(u32),
    Literal(Literal),
}

/// One document that was read.
#[derive(Clone, Debug, Default)]
pub struct SourceFile {
    /// The path as the user would name it.
    pub path: String,
    pub syntax: &'static str,
    pub ontology_iri: Option<String>,
    pub version_iri: Option<String>,
    pub imports: Vec<String>,
}

/// The logical content of some documents and their imports.
#[derive(Clone, Debug, Default)]
pub struct Ontology {
    pub names: Names,
    pub axioms: Vec<Axiom>,
    /// For each axiom, its document's position in `files`.
    pub origins: Vec<u32>,
    pub files: Vec<SourceFile>,
}
