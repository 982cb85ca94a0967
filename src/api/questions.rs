//! Questions about the whole ontology, one class expression or some axioms.

use std::path::Path;

use serde::Serialize;

use super::answers::{Entity, Expression};
use super::base::KnowledgeBase;
use super::error::{Error, Fault};
use crate::dl::{Class, Expr};
use crate::reasoner::{GroupId, Session};

/// Where a class expression stands among the named classes and individuals. Each list is in the order of the IRIs.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Placement<'k> {
    /// The expression that was asked about.
    pub class: Expression,
    /// Whether it can have a member. If not, it is equivalent to the unsatisfiable classes, and the other lists are empty.
    pub satisfiable: bool,
    /// The classes that are equivalent to it.
    pub equivalent: Vec<Entity<'k>>,
    /// The classes directly above it.
    pub parents: Vec<Entity<'k>>,
    /// All classes strictly above it.
    pub superclasses: Vec<Entity<'k>>,
    /// The satisfiable classes directly below it.
    pub children: Vec<Entity<'k>>,
    /// All satisfiable classes strictly below it.
    pub subclasses: Vec<Entity<'k>>,
    /// The named individuals that must belong to it.
    pub instances: Vec<Entity<'k>>,
}

/// Each of these fails with [`Error::Parse`] on text that it cannot read, and when the [`Control`](super::Control) stops it.
impl KnowledgeBase {
    /// Whether the ontology has a model.
    ///
    /// ```
    /// assert!(surnia::KnowledgeBase::open("ontologies/birds.ofn")?.is_consistent()?);
    /// # Ok::<(), surnia::Error>(())
    /// ```
    pub fn is_consistent(&self) -> Result<bool, Error> {
        self.run(|| Ok(self.reasoner().is_consistent(self.limits())?))
    }

    /// Whether the class can have a member.
    ///
    /// ```
    /// let base = surnia::KnowledgeBase::open("ontologies/birds.ofn")?;
    /// assert!(!base.is_satisfiable("Owl and eats only Plant")?);
    /// # Ok::<(), surnia::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Inconsistent`] if the ontology is.
    pub fn is_satisfiable(&self, class: &str) -> Result<bool, Error> {
        self.ask(class, |session, class| Ok(session.is_satisfiable(class)?))
    }

    /// Whether all the axioms follow from the ontology. Everything follows from an inconsistent one.
    ///
    /// ```
    /// let base = surnia::KnowledgeBase::open("ontologies/birds.ofn")?;
    /// assert!(base.entails(["Owl ⊑ ∃eats.Animal", "ulula Type Predator"])?);
    /// assert!(!base.entails(["Bird SubClassOf Predator"])?);
    /// # Ok::<(), surnia::Error>(())
    /// ```
    pub fn entails(&self, axioms: impl IntoIterator<Item = impl AsRef<str>>) -> Result<bool, Error> {
        let texts: Vec<_> = axioms.into_iter().map(|text| text.as_ref().to_owned()).collect();
        self.run(|| {
            let mut names = self.names();
            let axioms = texts.iter().map(|text| self.parse_axiom(text, &mut names)).collect::<Result<Vec<_>, _>>()?;
            Ok(self.reasoner().session(names, self.limits())?.entails(&axioms)?)
        })
    }

    /// Whether all the logical axioms of a document follow. It is read with this ontology's declarations.
    ///
    /// ```
    /// let base = surnia::KnowledgeBase::open("ontologies/birds.ofn")?;
    /// assert!(base.entails_file("ontologies/birds.ofn")?);
    /// # Ok::<(), surnia::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::File`] if the document cannot be read.
    pub fn entails_file(&self, conclusion: impl AsRef<Path>) -> Result<bool, Error> {
        let path = conclusion.as_ref();
        self.run(|| {
            let (names, axioms) = self.load_conclusion(path)?;
            Ok(self.reasoner().session(names, self.limits())?.entails(&axioms)?)
        })
    }

    /// The named individuals that must belong to the class, in the order of their IRIs.
    ///
    /// ```
    /// let base = surnia::KnowledgeBase::open("ontologies/birds.ofn")?;
    /// assert_eq!(base.instances("eats some Mammal")?[0].name(), "ulula");
    /// # Ok::<(), surnia::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Inconsistent`] if the ontology is.
    pub fn instances(&self, class: &str) -> Result<Vec<Entity<'_>>, Error> {
        self.ask(class, |session, class| self.own_instances(session, class))
    }

    /// The classes above, below and equivalent to a class expression, and its instances.
    ///
    /// ```
    /// let base = surnia::KnowledgeBase::open("ontologies/birds.ofn")?;
    /// let placement = base.query("Bird and eats some Animal")?;
    /// assert_eq!(placement.equivalent[0].name(), "bird of prey");
    /// assert_eq!(placement.instances[0].name(), "ulula");
    /// # Ok::<(), surnia::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Inconsistent`] if the ontology is.
    pub fn query(&self, class: &str) -> Result<Placement<'_>, Error> {
        self.ask(class, |session, class| {
            let taxonomy = self.reasoner().classify(self.limits())?;
            let members = |groups: &[GroupId]| {
                self.entities::<Class>(groups.iter().flat_map(|&group| taxonomy.members(group)).copied())
            };
            let mut place = session.place(class)?;
            let satisfiable = place.equivalent != Some(GroupId::BOTTOM);
            place.parents.retain(|_| satisfiable);
            place.children.retain(|&child| child != GroupId::BOTTOM);
            Ok(Placement {
                class: self.class_expression(class, session.names()),
                satisfiable,
                equivalent: members(place.equivalent.as_slice()),
                parents: members(&place.parents),
                superclasses: members(&union(&place.parents, taxonomy.ancestors(&place.parents))),
                children: members(&place.children),
                subclasses: members(&union(&place.children, taxonomy.descendants(&place.children))),
                instances: self.own_instances(session, class)?,
            })
        })
    }

    /// A fresh individual of the question is not one of the ontology's.
    fn own_instances(&self, session: &mut Session, class: &Expr) -> Result<Vec<Entity<'_>>, Fault> {
        let known = self.ontology().names.individuals().len();
        Ok(self.entities(session.instances(class)?.into_iter().filter(|individual| individual.index() < known)))
    }

    fn ask<T: Send>(
        &self,
        class: &str,
        question: impl FnOnce(&mut Session, &Expr) -> Result<T, Fault> + Send,
    ) -> Result<T, Error> {
        self.run(|| {
            let mut names = self.names();
            let class = self.parse_class(class, &mut names)?;
            self.require_consistent()?;
            question(&mut self.reasoner().session(names, self.limits())?, &class)
        })
    }
}

fn union(some: &[GroupId], mut others: Vec<GroupId>) -> Vec<GroupId> {
    others.extend(some);
    others.sort_unstable();
    others.dedup();
    others
}
