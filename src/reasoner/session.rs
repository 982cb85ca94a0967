//! Questions on one thread, all of which come down to one call: a model, or the assumptions that clash.

use super::Reasoner;
use crate::dl::{Concept, Concepts, Expr, Individual, Names};
use crate::limits::{Limits, Stop};
use crate::rules::{Admission, Objection, Program};
use crate::tableau::{Assumption, Event, Model, Outcome, Question, Subject, Tableau};

/// The element that a question about one class is asked of.
pub(super) const SOMETHING: Subject = Subject::Fresh(0);

/// A session's concepts and what it has learnt only ever grow. For a long run of unrelated questions, keep a session
/// with their common concepts, and work on a fresh clone of it every few thousand.
///
/// Whether there is a model depends on the question alone. Which model or clash is found also depends on the earlier
/// questions of the session, but on nothing else, so output that shows one must not share a session between threads'
/// shares of the work.
#[derive(Clone)]
pub struct Session<'r> {
    pub(super) reasoner: &'r Reasoner,
    pub(super) names: Names,
    pub(super) tableau: Tableau,
    pub(super) limits: Limits,
    probe: Option<Concept>,
    value_probes: Vec<Concept>,
}

impl<'r> Session<'r> {
    pub(super) fn new(reasoner: &'r Reasoner, names: Names, tableau: Tableau, limits: &Limits) -> Self {
        Self { reasoner, names, tableau, limits: limits.clone(), probe: None, value_probes: Vec::new() }
    }

    pub fn names(&self) -> &Names {
        &self.names
    }

    pub fn names_mut(&mut self) -> &mut Names {
        &mut self.names
    }

    pub fn concepts(&self) -> &Concepts {
        &self.tableau.program.concepts
    }

    /// For building concepts from the parts of others. [`Self::concept`] also checks the global restrictions.
    pub fn concepts_mut(&mut self) -> &mut Concepts {
        &mut self.tableau.program.concepts
    }

    /// The compiled ontology: the role hierarchy, and the values of data ranges.
    pub fn program(&mut self) -> &Program {
        self.tableau.program.prepare(&self.names);
        &self.tableau.program
    }

    /// An expression that breaks a global restriction or holds a malformed literal gives [`Stop::Undecided`].
    pub fn concept(&mut self, class: &Expr) -> Result<Concept, Stop> {
        self.admit(|admission| admission.class(class))?;
        Ok(self.concepts_mut().lower(class))
    }

    pub(super) fn admit(&self, check: impl FnOnce(&mut Admission) -> Result<(), Objection>) -> Result<(), Stop> {
        let program = &self.tableau.program;
        check(&mut Admission::new(&self.names, program.roles(), program.datatypes()))
            .map_err(|Objection { reason, causes }| Stop::Undecided { reason, axioms: causes })
    }

    /// A class that the ontology says nothing of.
    pub(super) fn probe(&mut self) -> Concept {
        *self.probe.get_or_insert_with(|| self.tableau.program.concepts.marker())
    }

    /// A filler that holds one data value, which may be any.
    pub(super) fn value_probe(&mut self, number: usize) -> Concept {
        while self.value_probes.len() <= number {
            self.value_probes.push(self.tableau.program.singleton(None));
        }
        self.value_probes[number]
    }

    pub fn solve(&mut self, assumptions: &[Assumption]) -> Result<Outcome, Stop> {
        self.solve_preferring(assumptions, &[])
    }

    /// Finds a model in which each preference holds unless it clashes with the assumptions and the earlier ones kept.
    pub fn solve_preferring(
        &mut self,
        assumptions: &[Assumption],
        preferences: &[(Subject, Concept)],
    ) -> Result<Outcome, Stop> {
        self.tableau.solve(&self.names, Question { assumptions, preferences })
    }

    /// The model of the last question, if it had one.
    pub fn model(&self) -> Model<'_> {
        self.tableau.model()
    }

    /// Makes later models whole, as [`Model::elements`] needs them. It makes questions slower.
    pub fn build_whole_models(&mut self) {
        self.tableau.build_whole_models();
    }

    /// Makes each later question give [`Stop::Undecided`] after about this many steps, whatever the clock says.
    pub fn limit_steps(&mut self, most: Option<u64>) {
        self.tableau.limit_steps(most);
    }

    /// Starts recording the tableau's steps, and returns those recorded since the last call.
    pub fn take_trace(&mut self) -> Vec<Event> {
        self.tableau.take_trace()
    }

    pub fn has_model(&mut self, assumptions: &[Assumption]) -> Result<bool, Stop> {
        Ok(self.solve(assumptions)? == Outcome::Model)
    }

    /// Whether one element can be in all these concepts.
    pub fn are_compatible(&mut self, concepts: &[Concept]) -> Result<bool, Stop> {
        let assumptions: Vec<_> = concepts.iter().map(|&concept| Assumption::Member(SOMETHING, concept)).collect();
        self.has_model(&assumptions)
    }

    pub fn is_satisfiable(&mut self, class: &Expr) -> Result<bool, Stop> {
        let concept = self.concept(class)?;
        self.are_compatible(&[concept])
    }

    /// The candidates that the assumptions entail of a subject, in their order. None if the assumptions clash.
    ///
    /// Each model avoids as many of the undecided candidates as it can, so a few models settle them all.
    pub fn consequences(
        &mut self,
        assumptions: &[Assumption],
        subject: Subject,
        candidates: &[Concept],
    ) -> Result<Option<Vec<Concept>>, Stop> {
        if self.solve_avoiding(assumptions, subject, candidates)? != Outcome::Model {
            return Ok(None);
        }
        let mut proved = self.settle(assumptions, subject, candidates.to_vec())?;
        proved.sort_unstable();
        Ok(Some(candidates.iter().copied().filter(|candidate| proved.binary_search(candidate).is_ok()).collect()))
    }

    /// The class names that the assumptions entail of a subject, without owl:Thing. None if the assumptions clash.
    /// It saves a model to name as `doubtful` those that are likely to be in question.
    pub fn types(
        &mut self,
        assumptions: &[Assumption],
        subject: Subject,
        doubtful: &[Concept],
    ) -> Result<Option<Vec<Concept>>, Stop> {
        if self.solve_avoiding(assumptions, subject, doubtful)? != Outcome::Model {
            return Ok(None);
        }
        let candidates = self.reasoner.possible_classes(self.concepts(), self.model().label(subject));
        self.settle(assumptions, subject, candidates).map(Some)
    }

    fn solve_avoiding(
        &mut self,
        assumptions: &[Assumption],
        subject: Subject,
        concepts: &[Concept],
    ) -> Result<Outcome, Stop> {
        let preferences: Vec<_> =
            concepts.iter().map(|&concept| (subject, !concept)).chain([(subject, Concept::TOP)]).collect();
        self.solve_preferring(assumptions, &preferences)
    }

    /// Goes on from a model of the assumptions. Each further one settles at least its first preference.
    fn settle(
        &mut self,
        assumptions: &[Assumption],
        subject: Subject,
        mut open: Vec<Concept>,
    ) -> Result<Vec<Concept>, Stop> {
        let mut proved = Vec::new();
        loop {
            let model = self.model();
            proved.extend(open.extract_if(.., |candidate| model.is_proved(subject, *candidate)));
            open.retain(|&candidate| model.truth(subject, candidate) != Some(false));
            if open.is_empty() {
                return Ok(proved);
            }
            let known = proved.iter().map(|&concept| Assumption::Member(subject, concept));
            self.solve_avoiding(&assumptions.iter().copied().chain(known).collect::<Vec<_>>(), subject, &open)?;
        }
    }

    /// The named individuals that are entailed to be in the class.
    pub fn instances(&mut self, class: &Expr) -> Result<Vec<Individual>, Stop> {
        let concept = self.concept(class)?;
        let mut members = Vec::new();
        for individual in self.reasoner.named_individuals() {
            if !self.has_model(&[Assumption::Member(Subject::Individual(individual), !concept)])? {
                members.push(individual);
            }
        }
        Ok(members)
    }
}

impl Reasoner {
    pub(super) fn named_individuals(&self) -> impl Iterator<Item = Individual> {
        self.names.individuals().filter(|&individual| !self.names.is_anonymous(individual))
    }

    /// The classes that can be true of an element with this finished label, sorted.
    pub(super) fn possible_classes(&self, concepts: &Concepts, label: impl Iterator<Item = Concept>) -> Vec<Concept> {
        let mut classes: Vec<_> = self.rules.unfolded_by(Concept::TOP).collect();
        for concept in label {
            classes.extend(concepts.is_class(concept).then_some(concept));
            classes.extend(self.rules.unfolded_by(concept));
        }
        classes.sort_unstable();
        classes.dedup();
        classes
    }
}
