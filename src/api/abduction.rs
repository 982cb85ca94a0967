//! What would make an observation follow.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use serde::{Serialize, Serializer};

use super::answers::{Expression, Statement};
use super::base::KnowledgeBase;
use super::document::Document;
use super::error::{Error, Fault};
use crate::abduction::{self, Background, Forms, Task};
use crate::dl::{Axiom, Entity, Names};
use crate::explanation::{Goal, Premises, justify};

const DEFAULT_SIZE: usize = 3;
const DEFAULT_COMPLEX_COUNT: usize = 20;

/// Observations to explain, and what an explanation may assume.
///
/// An explanation is a set of axioms that makes every observation follow from the ontology, is consistent with it, entails
/// no observation without it, and has no smaller subset that explains.
///
/// ```
/// use surnia::{Abduction, KnowledgeBase};
///
/// let base = KnowledgeBase::open("ontologies/heating.ofn")?;
/// let found = base.abduce(&Abduction::abox(["attic Type Cold"]).abducibles(["Seized", "Airlocked"]))?;
/// assert_eq!(found.explanations[0].axioms[0].text, "atticRadiator Type Airlocked");
/// assert!(found.complete);
/// # Ok::<(), surnia::Error>(())
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Abduction {
    observations: Vec<String>,
    abducibles: Vec<String>,
    assertions: bool,
    inclusions: bool,
    negation: bool,
    roles: bool,
    complex: bool,
    max_size: usize,
    max: Option<usize>,
}

fn texts(items: impl IntoIterator<Item = impl AsRef<str>>) -> Vec<String> {
    items.into_iter().map(|text| text.as_ref().to_owned()).collect()
}

impl Abduction {
    /// Assumes that named individuals are in named classes, or outside them.
    pub fn abox(observations: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self { inclusions: false, ..Self::kb(observations) }
    }

    /// Assumes that named classes are below others, leaving every satisfiable named class satisfiable.
    pub fn tbox(observations: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self { assertions: false, ..Self::kb(observations) }
    }

    /// Assumes what [`Self::abox`] and [`Self::tbox`] do, together.
    pub fn kb(observations: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self {
            observations: texts(observations),
            abducibles: Vec::new(),
            assertions: true,
            inclusions: true,
            negation: true,
            roles: false,
            complex: false,
            max_size: DEFAULT_SIZE,
            max: None,
        }
    }

    /// Uses only the classes and properties among these names, and only the individuals if there are any. With no
    /// names, the default, all are used.
    pub fn abducibles(self, names: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        Self { abducibles: texts(names), ..self }
    }

    /// Whether an individual may be assumed to be outside a class. It may by default.
    pub fn negation(self, negation: bool) -> Self {
        Self { negation, ..self }
    }

    /// Whether property assertions between named individuals may be assumed. They may not by default.
    pub fn roles(self, roles: bool) -> Self {
        Self { roles, ..self }
    }

    /// Whether class expressions may be assumed, which is for [`Self::abox`] alone. There is no end to those, so the
    /// weakest that are found are listed, 20 by default, and the list is never complete.
    pub fn complex(self, complex: bool) -> Self {
        Self { complex, ..self }
    }

    /// The most axioms in an explanation. The default is 3.
    pub fn max_size(self, max_size: usize) -> Self {
        Self { max_size, ..self }
    }

    /// The most explanations to list.
    pub fn max(self, max: usize) -> Self {
        Self { max: Some(max), ..self }
    }
}

/// One verified explanation. It serialises as its axioms.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation<'k> {
    /// What it assumes. There is nothing if the observations follow already.
    pub axioms: Vec<Expression>,
    base: &'k KnowledgeBase,
    names: Names,
    assumed: Vec<Axiom>,
    observations: Vec<Axiom>,
}

impl<'k> Explanation<'k> {
    /// The ontology's axioms through which it yields the observations: a minimal set for each, without repeats.
    ///
    /// ```
    /// let base = surnia::KnowledgeBase::open("ontologies/heating.ofn")?;
    /// let found = base.abduce(&surnia::Abduction::abox(["attic Type Cold"]).abducibles(["WindowOpen"]))?;
    /// assert_eq!(found.explanations[0].justification()?[0].axiom.text, "WindowOpen SubClassOf Room and Cold");
    /// # Ok::<(), surnia::Error>(())
    /// ```
    ///
    /// # Errors
    /// A limit that is reached.
    pub fn justification(&self) -> Result<Vec<Statement>, Error> {
        self.base.run(|| {
            let stated = &self.base.ontology().axioms;
            let axioms = [&stated[..], &self.assumed].concat();
            let premises = Premises { names: &self.names, axioms: &axioms, ..self.base.premises() };
            let mut positions = Vec::new();
            for observation in &self.observations {
                positions.extend(
                    justify(&premises, &Goal { axiom: observation.clone(), names: self.names.clone() })?
                        .into_iter()
                        .flatten(),
                );
            }
            let mut seen = BTreeSet::new();
            positions.retain(|&position| position < stated.len() && seen.insert(position));
            Ok(positions.into_iter().map(|position| self.base.statement(position)).collect())
        })
    }

    /// Its axioms, to be saved and imported beside the ontology.
    pub fn document(&self) -> Document<'k> {
        self.base.document_of(self.names.clone(), self.assumed.clone())
    }
}

impl Serialize for Explanation<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.axioms.serialize(serializer)
    }
}

/// The explanations of some observations.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanations<'k> {
    /// Smallest first.
    pub explanations: Vec<Explanation<'k>>,
    /// Whether these are all the explanations within [`Abduction::max_size`].
    pub complete: bool,
}

impl KnowledgeBase {
    /// The smallest additions to the ontology that would make the observations follow. [`Abduction`] has an example.
    ///
    /// # Errors
    /// [`Error::Inconsistent`] if the ontology is, [`Error::Parse`] on text that it cannot read, and a limit that is
    /// reached. [`Self::abduce_each`] keeps what was found before that.
    pub fn abduce(&self, question: &Abduction) -> Result<Explanations<'_>, Error> {
        let mut explanations = Vec::new();
        let complete = self.abduce_each(question, |explanation| {
            explanations.push(explanation);
            ControlFlow::Continue(())
        })?;
        Ok(Explanations { explanations, complete })
    }

    /// Passes each explanation to `found` as soon as it is verified, and returns whether the list is complete.
    ///
    /// ```
    /// use std::ops::ControlFlow;
    ///
    /// let base = surnia::KnowledgeBase::open("ontologies/heating.ofn")?;
    /// let complete = base.abduce_each(&surnia::Abduction::abox(["attic Type Cold"]), |explanation| {
    ///     println!("{:?}", explanation.axioms);
    ///     ControlFlow::Break(())
    /// })?;
    /// assert!(!complete);
    /// # Ok::<(), surnia::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`Self::abduce`].
    pub fn abduce_each<'k>(
        &'k self,
        question: &Abduction,
        mut found: impl FnMut(Explanation<'k>) -> ControlFlow<()> + Send,
    ) -> Result<bool, Error> {
        self.run(|| {
            let mut names = self.names();
            let task = self.abduction_task(question, &mut names)?;
            self.require_consistent()?;
            let ignored: BTreeSet<_> = self.reasoner().ignored().iter().flat_map(|refusal| &refusal.axioms).collect();
            let kept = self.ontology().axioms.iter().enumerate().filter(|entry| !ignored.contains(&entry.0));
            let axioms: Vec<_> = kept.map(|entry| entry.1).collect();
            let background =
                Background { reasoner: self.reasoner(), names: &names, axioms: &axioms, limits: self.limits() };
            Ok(abduction::abduce(background, &task, &mut |assumed| {
                let mut axioms: Vec<_> = assumed.iter().map(|axiom| self.axiom_expression(axiom, &names)).collect();
                axioms.sort();
                found(Explanation {
                    axioms,
                    base: self,
                    names: names.clone(),
                    assumed,
                    observations: task.observations.clone(),
                })
            })?)
        })
    }

    fn abduction_task(&self, question: &Abduction, names: &mut Names) -> Result<Task, Fault> {
        let &Abduction { assertions, inclusions, negation, roles, complex, max_size, max, .. } = question;
        let invalid = |reason: &str| Err(Error::Invalid(reason.to_owned()).into());
        if question.observations.is_empty() {
            return invalid("there is no observation to explain");
        } else if complex && inclusions {
            return invalid("complex hypotheses are for ABox abduction alone");
        }
        let known = names.individuals().len();
        let observations =
            question.observations.iter().map(|text| self.parse_axiom(text, names)).collect::<Result<_, _>>()?;
        if names.individuals().skip(known).any(|individual| names.is_anonymous(individual)) {
            return invalid("an observation can't have an anonymous individual; name it, or use `some`");
        }
        let mut abducibles = BTreeSet::new();
        for name in &question.abducibles {
            abducibles.extend(self.parse_name(name, names)?);
        }
        let is_usable = |entity: &Entity| match entity {
            Entity::Class(_) => true,
            Entity::ObjectProperty(_) => complex || assertions && roles,
            Entity::DataProperty(_) => complex,
            Entity::Individual(_) | Entity::Datatype(_) => false,
        };
        if !abducibles.is_empty() && !abducibles.iter().any(is_usable) {
            self.warn("no abducible is a class, or a property that a hypothesis could use, so nothing can be assumed");
        }
        Ok(Task {
            observations,
            forms: Forms {
                memberships: assertions,
                negations: assertions && negation,
                edges: assertions && roles,
                inclusions,
                complex,
            },
            abducibles: (!question.abducibles.is_empty()).then_some(abducibles),
            max_size,
            max: max.unwrap_or(if complex { DEFAULT_COMPLEX_COUNT } else { usize::MAX }),
            prunes: true,
        })
    }
}
