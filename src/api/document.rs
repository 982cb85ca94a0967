//! Results as an OWL document.

use std::path::Path;

use super::answers::Entity;
use super::base::KnowledgeBase;
use super::error::Error;
use super::hierarchy::Hierarchy;
use super::individuals::{Individual, PropertyValue};
use crate::dl::{self, Axiom, Expr, Names, Role};
use crate::owl::{self, OutputSyntax};

/// A syntax that a [`Document`] can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    /// RDF/XML: `.owl`, `.rdf` or `.xml`
    RdfXml,
    /// Turtle: `.ttl`
    Turtle,
    /// OWL/XML: `.owx`
    OwlXml,
    /// Functional syntax: `.ofn`
    Functional,
}

impl Syntax {
    /// The syntax that a file's extension asks for.
    ///
    /// # Errors
    /// [`Error::File`] for any other extension.
    pub fn of(path: impl AsRef<Path>) -> Result<Self, Error> {
        Ok(match OutputSyntax::of(path.as_ref())? {
            OutputSyntax::RdfXml => Self::RdfXml,
            OutputSyntax::Turtle => Self::Turtle,
            OutputSyntax::OwlXml => Self::OwlXml,
            OutputSyntax::Functional => Self::Functional,
        })
    }
}

/// Axioms to be written out for other tools.
///
/// ```
/// let base = surnia::KnowledgeBase::open("ontologies/birds.ofn")?;
/// let turtle = base.document().add_hierarchy(&base.classify()?).to_bytes(surnia::Syntax::Turtle)?;
///
/// let inferred = surnia::Loader::new().text("inferred", String::from_utf8_lossy(&turtle)).load()?;
/// assert!(inferred.entails(["Owl SubClassOf BirdOfPrey"])?);
/// # Ok::<(), surnia::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Document<'k> {
    base: &'k KnowledgeBase,
    names: Names,
    axioms: Vec<Axiom>,
    merges_input: bool,
}

impl KnowledgeBase {
    /// An empty document, to which this knowledge base's results can be added.
    pub fn document(&self) -> Document<'_> {
        self.document_of(self.names(), Vec::new())
    }

    /// A document of axioms over this ontology's names or an extension of them.
    pub(crate) fn document_of(&self, names: Names, axioms: Vec<Axiom>) -> Document<'_> {
        Document { base: self, names, axioms, merges_input: false }
    }
}

/// The methods that add results panic on those of another knowledge base.
impl Document<'_> {
    fn id(&self, entity: Entity) -> dl::Entity {
        assert!(entity == self.base.entity(entity.id), "this result is from another knowledge base");
        entity.id
    }

    /// Adds the direct inclusions, the equivalences, and each unsatisfiable entity below the bottom one.
    pub fn add_hierarchy(mut self, hierarchy: &Hierarchy) -> Self {
        for node in hierarchy.nodes() {
            let members: Vec<_> = node.members().map(|member| self.id(member)).collect();
            self.axioms.extend(equivalence(&members));
            for parent in node.parents() {
                // Every member is under the top one, so the equivalents of that would add nothing.
                let above: Vec<_> = match parent.parents().len() {
                    0 => vec![parent.representative()],
                    _ => parent.members().collect(),
                };
                let pairs = members.iter().flat_map(|&sub| above.iter().map(move |sup| (sub, sup.id)));
                self.axioms.extend(pairs.filter_map(|(sub, sup)| inclusion(sub, sup)));
            }
        }
        self.axioms.extend(hierarchy.unsatisfiable().filter_map(|empty| inclusion(empty.id, hierarchy.bottom())));
        self
    }

    /// Adds the individuals' types, and which of them are the same.
    pub fn add_individuals(mut self, individuals: &[Individual]) -> Self {
        for Individual { entity, types, same_as } in individuals {
            let dl::Entity::Individual(individual) = self.id(*entity) else { continue };
            let classes = types.iter().filter_map(|class| as_class(class.id));
            self.axioms.extend(classes.map(|class| Axiom::ClassAssertion(class, individual)));
            if same_as.first().is_some_and(|other| entity.iri() < other.iri()) {
                let others = same_as.iter().filter_map(|other| as_individual(other.id));
                self.axioms.push(Axiom::SameIndividual([individual].into_iter().chain(others).collect()));
            }
        }
        self
    }

    /// Adds the property assertions.
    pub fn add_property_values(mut self, values: &[PropertyValue]) -> Self {
        for value in values {
            self.id(value.subject);
            self.axioms.push(value.axiom.clone());
        }
        self
    }

    /// Includes the ontology itself, with its imports' content and all annotations.
    ///
    /// # Errors
    /// [`Error::Invalid`] unless it was loaded with [`Loader::keep_annotations`](super::Loader::keep_annotations).
    pub fn merge_input(self) -> Result<Self, Error> {
        if !self.base.shared.settings.reading.keep_annotations {
            return Err(Error::Invalid(
                "the input was loaded without `keep_annotations`, so it cannot be merged".into(),
            ));
        }
        Ok(Self { merges_input: true, ..self })
    }

    /// The document in UTF-8, with a declaration for each name.
    ///
    /// # Errors
    /// [`Error::File`] if the syntax cannot hold something that is in the document.
    pub fn to_bytes(&self, syntax: Syntax) -> Result<Vec<u8>, Error> {
        let syntax = match syntax {
            Syntax::RdfXml => OutputSyntax::RdfXml,
            Syntax::Turtle => OutputSyntax::Turtle,
            Syntax::OwlXml => OutputSyntax::OwlXml,
            Syntax::Functional => OutputSyntax::Functional,
        };
        self.base.control.run(|| {
            let (mut bytes, input) = (Vec::new(), self.merges_input.then_some(&self.base.shared.loaded));
            owl::write_to(&mut bytes, syntax, &self.names, &self.axioms, input)?;
            Ok(bytes)
        })
    }
}

fn as_class(entity: dl::Entity) -> Option<Expr> {
    if let dl::Entity::Class(class) = entity { Some(Expr::Class(class)) } else { None }
}

fn as_individual(entity: dl::Entity) -> Option<dl::Individual> {
    if let dl::Entity::Individual(individual) = entity { Some(individual) } else { None }
}

fn as_role(entity: dl::Entity) -> Option<Role> {
    if let dl::Entity::ObjectProperty(property) = entity { Some(Role::object(property)) } else { None }
}

fn as_data_property(entity: dl::Entity) -> Option<dl::DataProperty> {
    if let dl::Entity::DataProperty(property) = entity { Some(property) } else { None }
}

fn inclusion(sub: dl::Entity, sup: dl::Entity) -> Option<Axiom> {
    Some(match sub {
        dl::Entity::Class(_) => Axiom::SubClassOf(as_class(sub)?, as_class(sup)?),
        dl::Entity::ObjectProperty(_) => Axiom::SubPropertyOf(as_role(sub)?, as_role(sup)?),
        _ => Axiom::SubDataPropertyOf(as_data_property(sub)?, as_data_property(sup)?),
    })
}

/// None for fewer than two members.
fn equivalence(members: &[dl::Entity]) -> Option<Axiom> {
    let all = members.iter().copied();
    Some(match members.get(1)? {
        dl::Entity::Class(_) => Axiom::EquivalentClasses(all.filter_map(as_class).collect()),
        dl::Entity::ObjectProperty(_) => Axiom::EquivalentProperties(all.filter_map(as_role).collect()),
        _ => Axiom::EquivalentDataProperties(all.filter_map(as_data_property).collect()),
    })
}
