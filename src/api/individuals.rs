//! What follows about the named individuals: their types, which are the same, and their property values.

use std::fmt;

use rustc_hash::FxHashMap;
use serde::Serialize;

use super::answers::{Entity, Expression};
use super::base::KnowledgeBase;
use super::error::Error;
use crate::dl::{self, Axiom, Role};
use crate::syntax::functional_literal;

/// A named individual with its place in the class hierarchy. Each list is in the order of the IRIs.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Individual<'k> {
    /// The individual.
    #[serde(rename = "iri")]
    pub entity: Entity<'k>,
    /// The most specific classes that it must belong to, with their equivalents.
    pub types: Vec<Entity<'k>>,
    /// The other names that must denote it.
    pub same_as: Vec<Entity<'k>>,
}

/// A property assertion that follows from the ontology.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct PropertyValue<'k> {
    /// The named individual that has the value.
    pub subject: Entity<'k>,
    /// An object or data property.
    pub property: Entity<'k>,
    /// The value.
    pub value: Value<'k>,
    #[serde(skip)]
    pub(super) axiom: Axiom,
}

/// The value of a property.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[serde(untagged)]
pub enum Value<'k> {
    /// A named individual.
    Individual(Entity<'k>),
    /// A literal that the ontology mentions.
    Literal(Expression),
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Individual(individual) => individual.fmt(out),
            Self::Literal(literal) => literal.fmt(out),
        }
    }
}

/// Each of these fails with [`Error::Inconsistent`] if the ontology is, and when the [`Control`](super::Control) stops it.
impl KnowledgeBase {
    /// Every named individual with its most specific classes, in the order of the IRIs.
    ///
    /// ```
    /// let base = surnia::KnowledgeBase::open("ontologies/birds.ofn")?;
    /// let individuals = base.realize()?;
    /// let ulula = individuals.iter().find(|individual| individual.entity.name() == "ulula").unwrap();
    /// assert_eq!(ulula.types[0].name(), "hawk owl");
    /// # Ok::<(), surnia::Error>(())
    /// ```
    pub fn realize(&self) -> Result<Vec<Individual<'_>>, Error> {
        self.run(|| {
            self.require_consistent()?;
            let taxonomy = self.reasoner().classify(self.limits())?;
            let realization = self.reasoner().realize(self.limits())?;
            let synonyms: FxHashMap<_, _> =
                realization.same.iter().flat_map(|group| group.iter().map(move |member| (member, group))).collect();
            let describe = |(individual, groups): &(dl::Individual, Vec<_>)| {
                let others =
                    synonyms.get(individual).into_iter().copied().flatten().filter(|&other| other != individual);
                Individual {
                    entity: self.entity(*individual),
                    types: self.entities(groups.iter().flat_map(|&group| taxonomy.members(group)).copied()),
                    same_as: self.entities(others.copied()),
                }
            };
            let mut individuals: Vec<_> = realization.types.iter().map(describe).collect();
            individuals.sort_by_cached_key(|individual| individual.entity.iri());
            Ok(individuals)
        })
    }

    /// Every property value of a named individual that follows, sorted by subject, property and value.
    ///
    /// With transitive properties there may be a great many.
    ///
    /// ```
    /// let base = surnia::KnowledgeBase::open("ontologies/birds.ofn")?;
    /// let facts = base.property_values()?;
    /// assert!(facts.iter().any(|fact| format!("{} {}", fact.property, fact.value) == "eatenBy ulula"));
    /// # Ok::<(), surnia::Error>(())
    /// ```
    pub fn property_values(&self) -> Result<Vec<PropertyValue<'_>>, Error> {
        self.run(|| {
            self.require_consistent()?;
            let values = self.reasoner().property_values(self.limits())?;
            let (names, printer) = (&self.ontology().names, self.shared.source.printer());
            let fact = |subject: dl::Individual, property: dl::Entity, value, axiom| PropertyValue {
                subject: self.entity(subject),
                property: self.entity(property),
                value,
                axiom,
            };
            let objects = values.objects.into_iter().map(|(subject, property, object)| {
                let axiom = Axiom::PropertyAssertion(Role::object(property), subject, object);
                fact(subject, property.into(), Value::Individual(self.entity(object)), axiom)
            });
            let data = values.data.into_iter().map(|(subject, property, literal)| {
                let written = Expression { text: printer.literal(literal), owl: functional_literal(literal, names) };
                fact(
                    subject,
                    property.into(),
                    Value::Literal(written),
                    Axiom::DataAssertion(property, subject, literal),
                )
            });
            let mut facts: Vec<_> = objects.chain(data).collect();
            facts.sort_by(|first, second| first.sort_key().cmp(&second.sort_key()));
            Ok(facts)
        })
    }
}

impl PropertyValue<'_> {
    fn sort_key(&self) -> [&str; 3] {
        let value = match &self.value {
            Value::Individual(individual) => individual.iri(),
            Value::Literal(literal) => &literal.text,
        };
        [self.subject.iri(), self.property.iri(), value]
    }
}
