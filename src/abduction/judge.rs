//! The tests that make a set of hypotheses an explanation.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::{Background, Task};
use crate::dl::{Axiom, Class, Concept, Expr, Individual, Role};
use crate::limits::Stop;
use crate::model::{Evaluator, Interpretation};
use crate::reasoner::{Assumption, CompileError, GroupId, Options, Outcome, Reasoner, Session, Subject};

/// Its concept is one of [`Judge::session`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Hypothesis {
    Member(Individual, Concept),
    /// The role is not an inverse.
    Edge(Individual, Role, Individual),
    Inclusion(Class, Class),
}

pub enum Verdict {
    Explanation,
    /// Neither these hypotheses, given by position, nor any more with them, are an explanation.
    Rejected(Vec<usize>),
}

pub struct Judge<'a> {
    pub background: Background<'a>,
    pub task: &'a Task,
    pub session: Session<'a>,
    /// The ways for an observation to fail.
    pub failures: Vec<Vec<Assumption>>,
    coherence: Coherence,
}

#[derive(Default)]
struct Coherence {
    /// A model of one element that is in every class, if that is a model.
    crowded_model: Option<Option<Interpretation>>,
    known: FxHashMap<Vec<Hypothesis>, bool>,
}

fn compile<'a>(background: Background, axioms: impl Iterator<Item = &'a Axiom>) -> Result<Reasoner, Stop> {
    let axioms: Vec<_> = axioms.cloned().collect();
    let mut options = Options { lenient: false, ..background.reasoner.options().clone() };
    if axioms.len() < 1000 {
        options.threads = 1;
    }
    Reasoner::new(background.names, &axioms, &options, background.limits).map_err(|error| match error {
        CompileError::Stopped(stop) => stop,
        CompileError::Refused(refusals) => {
            Stop::Undecided { reason: refusals.into_iter().map(|refusal| refusal.reason).collect(), axioms: Vec::new() }
        }
    })
}

impl<'a> Judge<'a> {
    pub fn new(background: Background<'a>, task: &'a Task) -> Result<Self, Stop> {
        let mut session = background.reasoner.session(background.names.clone(), background.limits)?;
        let mut failures = Vec::new();
        for observation in &task.observations {
            failures.extend(session.counterexamples(observation)?);
        }
        Ok(Self { background, task, session, failures, coherence: Coherence::default() })
    }

    pub fn axioms(&self, hypotheses: &[Hypothesis]) -> Vec<Axiom> {
        let axiom = |hypothesis: &Hypothesis| match *hypothesis {
            Hypothesis::Member(individual, concept) => {
                match self.session.concepts().raise(concept).expect("a hypothesis has no marker") {
                    Expr::Value(role, value) if role.is_inverse() => {
                        Axiom::PropertyAssertion(role.named(), value, individual)
                    }
                    Expr::Value(role, value) => Axiom::PropertyAssertion(role, individual, value),
                    class => Axiom::ClassAssertion(class, individual),
                }
            }
            Hypothesis::Edge(from, role, to) => Axiom::PropertyAssertion(role, from, to),
            Hypothesis::Inclusion(sub, sup) => Axiom::SubClassOf(Expr::Class(sub), Expr::Class(sup)),
        };
        hypotheses.iter().map(axiom).collect()
    }

    pub fn assumptions(&mut self, hypotheses: &[Hypothesis]) -> Vec<Assumption> {
        let assumption = |hypothesis: &Hypothesis| match *hypothesis {
            Hypothesis::Member(individual, concept) => Assumption::Member(Subject::Individual(individual), concept),
            Hypothesis::Edge(from, role, to) => {
                Assumption::Edge(Subject::Individual(from), role, Subject::Individual(to))
            }
            Hypothesis::Inclusion(sub, sup) => self.inclusions(&[sub], sup),
        };
        hypotheses.iter().map(assumption).collect()
    }

    /// All of `subs` are included in `sup`.
    pub fn inclusions(&mut self, subs: &[Class], sup: Class) -> Assumption {
        let concepts = self.session.concepts_mut();
        let subs: Vec<_> = subs.iter().map(|&sub| concepts.class(sub)).collect();
        let options = [!concepts.or(subs), concepts.class(sup)];
        Assumption::Everywhere(concepts.or(options))
    }

    /// An assertion as a concept that an individual is in.
    pub fn membership(&mut self, hypothesis: Hypothesis) -> Option<(Subject, Concept)> {
        match hypothesis {
            Hypothesis::Member(individual, concept) => Some((Subject::Individual(individual), concept)),
            Hypothesis::Edge(from, role, to) => {
                Some((Subject::Individual(from), self.session.concepts_mut().value(role, to)))
            }
            Hypothesis::Inclusion(..) => None,
        }
    }

    /// Whether an observation can fail under the assumptions. If so, the session has the model.
    pub fn can_fail(&mut self, assumptions: &[Assumption], preferences: &[(Subject, Concept)]) -> Result<bool, Stop> {
        self.background.limits.check()?;
        for failure in &self.failures {
            if self.session.solve_preferring(&[assumptions, failure].concat(), preferences)? == Outcome::Model {
                return Ok(true);
            }
        }
        Ok(false)
    }

    pub fn explains(&mut self, hypotheses: &[Hypothesis]) -> Result<bool, Stop> {
        let assumptions = self.assumptions(hypotheses);
        Ok(!self.can_fail(&assumptions, &[])?)
    }

    /// Whether the ontology contradicts the observed assertions, so that nothing consistent could explain them.
    pub fn is_contradicted(&mut self) -> Result<bool, Stop> {
        let observed = self.task.observations.iter().filter_map(|observation| self.session.membership(observation));
        let observed: Vec<_> =
            observed.map(|(one, concept)| Assumption::Member(Subject::Individual(one), concept)).collect();
        Ok(!self.session.has_model(&observed)?)
    }

    /// Puts hypotheses that the search believes to explain through every test.
    pub fn verify(&mut self, hypotheses: &[Hypothesis]) -> Result<Verdict, Stop> {
        let all = || Ok(Verdict::Rejected((0..hypotheses.len()).collect()));
        let assumptions = self.assumptions(hypotheses);
        if let Outcome::Clash(positions) = self.session.solve(&assumptions)? {
            return Ok(Verdict::Rejected(positions));
        }
        for left_out in 0..hypotheses.len() {
            if self.explains(&[&hypotheses[..left_out], &hypotheses[left_out + 1..]].concat())? {
                return Ok(Verdict::Rejected((0..hypotheses.len()).filter(|&at| at != left_out).collect()));
            }
        }
        if !self.explains(hypotheses)? || !self.is_relevant(hypotheses)? {
            return all();
        }
        if self.task.forms.inclusions && !self.is_coherent(hypotheses)? {
            for at in 0..hypotheses.len() {
                if !self.is_coherent(&hypotheses[at..=at])? {
                    return Ok(Verdict::Rejected(vec![at]));
                }
            }
            return all();
        }
        Ok(Verdict::Explanation)
    }

    /// Whether the hypotheses alone, without the ontology, entail no observation.
    fn is_relevant(&self, hypotheses: &[Hypothesis]) -> Result<bool, Stop> {
        let Background { names, limits, .. } = self.background;
        let axioms = self.axioms(hypotheses);
        let alone = compile(self.background, axioms.iter())?;
        let mut session = alone.session(names.clone(), limits)?;
        for observation in &self.task.observations {
            if session.entails(std::slice::from_ref(observation))? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether consistent hypotheses leave every satisfiable class name satisfiable.
    fn is_coherent(&mut self, hypotheses: &[Hypothesis]) -> Result<bool, Stop> {
        let (background, axioms) = (self.background, self.axioms(hypotheses));
        if let Some(model) = self.coherence.crowded_model.get_or_insert_with(|| crowded_model(background))
            && Evaluator::new(model, background.names, &[]).first_violated(&axioms) == Ok(None)
        {
            return Ok(true);
        } else if let Some(&known) = self.coherence.known.get(hypotheses) {
            return Ok(known);
        }
        let before = background.reasoner.classify(background.limits)?.members(GroupId::BOTTOM);
        // Most inclusions that empty any class empty their own subclass, which one question shows.
        let assumptions = self.assumptions(hypotheses);
        let mut coherent = true;
        for hypothesis in hypotheses {
            if let Hypothesis::Inclusion(sub, _) = *hypothesis {
                let member = Assumption::Member(Subject::Fresh(0), self.session.concepts_mut().class(sub));
                coherent = coherent
                    && (before.contains(&sub) || self.session.has_model(&[&assumptions[..], &[member]].concat())?);
            }
        }
        if coherent {
            let extended = compile(background, background.axioms.iter().copied().chain(&axioms))?;
            coherent = extended.classify(background.limits)?.members(GroupId::BOTTOM).len() == before.len();
            background.limits.begin("abducing", 0);
        }
        self.coherence.known.insert(hypotheses.to_vec(), coherent);
        Ok(coherent)
    }
}

/// An ontology without negation of any kind has this model, which no inclusion between names disturbs.
fn crowded_model(Background { names, axioms, reasoner, .. }: Background) -> Option<Interpretation> {
    if reasoner.options().unique_names && names.individuals().len() > 1 {
        return None;
    }
    let model = Interpretation {
        size: 1,
        individuals: names.individuals().map(|individual| (individual, 0)).collect(),
        classes: names
            .classes()
            .filter(|&class| class != Class::NOTHING)
            .map(|class| (class, BTreeSet::from([0])))
            .collect(),
        objects: (names.object_properties().filter(|&property| Role::object(property) != Role::BOTTOM))
            .map(|property| (property, BTreeSet::from([(0, 0)])))
            .collect(),
        ..Interpretation::default()
    };
    let evaluator = Evaluator::new(&model, names, &[]);
    axioms.iter().all(|axiom| evaluator.holds(axiom) == Ok(true)).then_some(model)
}
