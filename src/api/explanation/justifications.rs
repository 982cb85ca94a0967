//! Why an axiom follows, why an ontology is broken, and what mends it.

use std::num::NonZeroUsize;

use serde::Serialize;

use crate::api::error::Fault;
use crate::api::{Entity, Error, KnowledgeBase, Statement};
use crate::dl::Class;
use crate::explanation::{self, Cause, Goal, Modules, Premises};
use crate::limits::Stop;
use crate::reasoner::{GroupId, Options};

/// Sets of the ontology's axioms, each of which entails an axiom while no proper subset of it does.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Justifications {
    /// The smallest first, each in the order of an argument. There are none if the axiom does not follow, and a
    /// tautology has the empty one.
    pub justifications: Vec<Vec<Statement>>,
    /// Whether it is certain that there is no other.
    pub complete: bool,
    /// Whether one of them also needs the unique name assumption.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub needs_unique_names: bool,
    /// The limit that cut the search short.
    #[serde(skip)]
    pub stopped: Option<Error>,
}

/// Sets of axioms, the removal of any one of which mends a fault.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct Repairs {
    /// None has an axiom to spare. It is empty where the faults are too many to mend at once.
    pub removals: Vec<Vec<Statement>>,
    /// Whether it is proved that no fewer axioms will do.
    pub smallest: bool,
}

/// An unsatisfiable class whose justification does not rest on another.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct RootCause<'k> {
    /// The class.
    pub class: Entity<'k>,
    /// Why it is unsatisfiable.
    #[serde(flatten)]
    pub why: Justifications,
    /// The classes that are unsatisfiable because it is, in the order of their IRIs. They may have other causes too.
    pub derived: Vec<Entity<'k>>,
    /// What makes this class satisfiable.
    pub repairs: Repairs,
}

/// What is wrong with an ontology.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Faults<'k> {
    /// Why it is inconsistent, if it is. There are then no classes to speak of.
    pub inconsistency: Option<Justifications>,
    /// Its unsatisfiable classes, in the order of their IRIs.
    pub unsatisfiable: Vec<Entity<'k>>,
    /// Their causes, the one with the most derived classes first.
    pub roots: Vec<RootCause<'k>>,
    /// What makes the ontology consistent, or else all of its classes satisfiable.
    pub repairs: Repairs,
    /// The limit that cut the work short.
    #[serde(skip)]
    pub stopped: Option<Error>,
}

/// A limit that is reached after something has been proved is reported in the answer's `stopped`.
impl KnowledgeBase {
    /// Up to `most` justifications of an axiom.
    ///
    /// ```
    /// # use std::num::NonZeroUsize;
    /// let base = surnia::KnowledgeBase::open("ontologies/birds.ofn")?;
    /// let found = base.justify("Owl SubClassOf Animal", NonZeroUsize::MAX)?;
    /// assert_eq!(found.justifications[0][0].axiom.text, "Owl SubClassOf Bird");
    /// assert_eq!((found.justifications.len(), found.complete), (2, true));
    /// # Ok::<(), surnia::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Parse`], or a limit.
    pub fn justify(&self, axiom: &str, most: NonZeroUsize) -> Result<Justifications, Error> {
        self.run(|| {
            let goal = self.goal(axiom)?;
            Ok(self.justifications(&goal, most, Vec::new())?.0)
        })
    }

    /// Why the ontology is inconsistent, or else why classes of it are unsatisfiable, with up to `justifications` for
    /// each fault and up to `repairs` ways to mend it.
    ///
    /// ```
    /// # use std::num::NonZeroUsize;
    /// let base = surnia::KnowledgeBase::open("ontologies/penguins.ofn")?;
    /// let faults = base.diagnose(NonZeroUsize::MIN, 1)?;
    /// assert_eq!(faults.roots[0].class.name(), "Penguin");
    /// assert_eq!(faults.roots[0].repairs.removals[0].len(), 1);
    /// # Ok::<(), surnia::Error>(())
    /// ```
    ///
    /// # Errors
    /// A limit.
    pub fn diagnose(&self, justifications: NonZeroUsize, repairs: usize) -> Result<Faults<'_>, Error> {
        self.run(|| {
            let mut faults = Faults {
                inconsistency: None,
                unsatisfiable: Vec::new(),
                roots: Vec::new(),
                repairs: Repairs::default(),
                stopped: None,
            };
            let premises = self.premises();
            let outcome = if self.reasoner().is_consistent(self.limits())? {
                let mut classes = self.reasoner().classify(self.limits())?.members(GroupId::BOTTOM).to_vec();
                classes.retain(|&class| class != Class::NOTHING);
                classes.sort_by_key(|&class| premises.names.iri(class));
                faults.unsatisfiable = self.entities(classes.iter().copied());
                self.diagnose_classes(&mut faults, &classes, justifications, repairs)
            } else {
                let (why, known) =
                    self.justifications(&premises.emptiness(Class::THING), justifications, Vec::new())?;
                faults.stopped = faults.inconsistency.insert(why).stopped.clone();
                let modules = Modules::new(premises.axioms, premises.usable());
                self.repairs(&modules, &[Class::THING], known, repairs).map(|found| faults.repairs = found)
            };
            if let Err(stop) = outcome {
                faults.stopped = Some(self.limit(stop)?);
            }
            Ok(faults)
        })
    }
}

impl KnowledgeBase {
    pub(super) fn goal(&self, axiom: &str) -> Result<Goal, Fault> {
        let mut names = self.names();
        let axiom = self.parse_axiom(axiom, &mut names)?;
        Ok(Goal { axiom, names })
    }

    /// The error for a limit. Anything else is passed on.
    pub(super) fn limit(&self, stop: Stop) -> Result<Error, Stop> {
        if matches!(stop, Stop::Undecided { .. }) { Err(stop) } else { Ok(self.shared.source.error(stop)) }
    }

    fn statements(&self, sets: &[Vec<usize>]) -> Vec<Vec<Statement>> {
        sets.iter().map(|set| set.iter().map(|&position| self.statement(position)).collect()).collect()
    }

    /// Goes on from those `found`, and also returns them all by position.
    fn justifications(
        &self,
        goal: &Goal,
        most: NonZeroUsize,
        mut found: Vec<Vec<usize>>,
    ) -> Result<(Justifications, Vec<Vec<usize>>), Stop> {
        let premises = self.premises();
        self.limits().begin("finding justifications", 0);
        let (complete, stopped) = match explanation::justify_all(&premises, goal, most.get(), &mut found) {
            Ok(complete) => (complete, None),
            Err(stop) if found.is_empty() => return Err(stop),
            Err(_) if found.len() == most.get() => (false, None),
            Err(stop) => (false, Some(self.limit(stop)?)),
        };
        found.sort_by_key(Vec::len);
        let open = Premises { options: &Options { unique_names: false, ..*premises.options }, ..premises };
        let needs_unique_names =
            premises.options.unique_names && found.iter().any(|axioms| open.entail(axioms, goal) == Ok(false));
        Ok((Justifications { justifications: self.statements(&found), complete, needs_unique_names, stopped }, found))
    }

    fn repairs(
        &self,
        modules: &Modules,
        classes: &[Class],
        known: Vec<Vec<usize>>,
        most: usize,
    ) -> Result<Repairs, Stop> {
        self.limits().begin("finding repairs", 0);
        let found = explanation::repair(&self.premises(), modules, classes, known, most)?;
        Ok(Repairs { removals: self.statements(&found.sets), smallest: found.smallest })
    }

    fn diagnose_classes<'k>(
        &'k self,
        faults: &mut Faults<'k>,
        classes: &[Class],
        justifications: NonZeroUsize,
        repairs: usize,
    ) -> Result<(), Stop> {
        if classes.is_empty() {
            return Ok(());
        }
        let premises = self.premises();
        let (modules, mut causes) = (Modules::new(premises.axioms, premises.usable()), Vec::new());
        self.limits().begin("finding root causes", 0);
        let searched = explanation::find_causes(&premises, &modules, classes, &mut causes);
        causes.sort_by_key(|cause| (std::cmp::Reverse(cause.derived.len()), premises.names.iri(cause.root)));
        for Cause { root, justification, derived } in &causes {
            let justifications = self.statements(std::slice::from_ref(justification));
            faults.roots.push(RootCause {
                class: self.entity(*root),
                why: Justifications { justifications, complete: false, needs_unique_names: false, stopped: None },
                derived: self.entities(derived.iter().copied()),
                repairs: Repairs::default(),
            });
        }
        searched?;
        let mut conflicts = Vec::new();
        for (cause, answer) in causes.into_iter().zip(&mut faults.roots) {
            let known;
            (answer.why, known) =
                self.justifications(&premises.emptiness(cause.root), justifications, vec![cause.justification])?;
            faults.stopped = faults.stopped.take().or(answer.why.stopped.clone());
            answer.repairs = self.repairs(&modules, &[cause.root], known.clone(), repairs)?;
            conflicts.extend(known);
        }
        faults.repairs = self.repairs(&modules, classes, conflicts, repairs)?;
        Ok(())
    }
}
