//! A finite model of the premises in which a goal is false.

use std::collections::{BTreeMap, BTreeSet};

use super::finiteness;
use super::folding::{Graph, Obstacle};
use super::module::Modules;
use super::premises::{Goal, Premises, is_assertion};
use super::pruning::prune;
use super::values;
use crate::dl::{Axiom, Expr, Names, ObjectProperty};
use crate::limits::Stop;
use crate::model::{Evaluator, Interpretation, Unevaluable};
use crate::reasoner::{Assumption, Optimisations, Outcome, Session, Subject};
use crate::rules::HUB;

/// Where folding fails, domains of up to this many elements besides the individuals are searched.
const LARGEST_DOMAIN: usize = 5;
const MOST_INDIVIDUALS: usize = 250;

/// The tableau's budget for a whole model, which can be vastly larger than what it needs for the answer.
const MOST_STEPS: u64 = 2_000_000;
const STEPS_PER_AXIOM: u64 = 100;

/// It has passed the evaluator.
pub struct Countermodel {
    /// The goal's names, with any that the model brings.
    pub names: Names,
    pub interpretation: Interpretation,
    /// The edges that are there for a reason other than a property axiom.
    pub direct: BTreeMap<ObjectProperty, BTreeSet<(usize, usize)>>,
    /// The elements at which the goal fails.
    pub witnesses: Vec<usize>,
}

/// Why no model can be shown.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Absence {
    /// The goal holds in every finite model, because these axioms do.
    OnlyInfinite(Vec<Axiom>),
    /// The engine's model is infinite, and no finite one was found.
    NoneFinite,
    TooLarge,
    Unevaluable(Unevaluable),
    /// The evaluator rejected the folded graph, for the premise at this position or else for the goal.
    Rejected(Option<usize>),
}

pub type Finding = Result<Countermodel, Absence>;

/// None if the goal follows.
pub fn refute(premises: &Premises, goal: &Goal) -> Result<Option<Finding>, Stop> {
    Search::new(premises, goal).run(Search::finite_model)
}

/// The engine's first model folded, with no second attempt that could hide a fault of the engine.
#[cfg(test)]
pub fn fold_first_model(premises: &Premises, goal: &Goal) -> Result<Option<Finding>, Stop> {
    Search::new(premises, goal).run(|search, session, assumptions| search.attempt(session, assumptions))
}

struct Search<'a> {
    premises: &'a Premises<'a>,
    goal: &'a Goal,
    usable: Vec<usize>,
    module: Vec<usize>,
    /// The axioms of the module.
    axioms: Vec<Axiom>,
}

impl<'a> Search<'a> {
    fn new(premises: &'a Premises<'a>, goal: &'a Goal) -> Self {
        let usable = premises.usable();
        let mut module = Modules::new(premises.axioms, usable.iter().copied()).around(&goal.axiom, &[]);
        module.sort_unstable();
        let axioms = module.iter().map(|&position| premises.axioms[position].clone()).collect();
        Self { premises, goal, usable, module, axioms }
    }

    /// Tries each way for the goal to fail, until one has a model to show.
    fn run(
        &self,
        find: impl Fn(&Self, &mut Session, &[Assumption]) -> Result<Option<Finding>, Stop>,
    ) -> Result<Option<Finding>, Stop> {
        let everyone = self.premises.names.individuals();
        let everyone = everyone.map(|individual| Axiom::ClassAssertion(Expr::THING, individual)).collect();
        let optimisations = Optimisations { lazy_definitions: false, ..self.premises.options.optimisations };
        self.premises.ask(&self.module, everyone, optimisations, &self.goal.names, |session| {
            // Whether there is a model is settled first, with all the short cuts and no budget.
            let (mut possible, mut found) = (Vec::new(), None);
            for counterexample in session.counterexamples(&self.goal.axiom)? {
                possible.extend(session.has_model(&counterexample)?.then_some(counterexample));
            }
            for counterexample in possible {
                session.limit_steps(Some(MOST_STEPS + STEPS_PER_AXIOM * self.module.len() as u64));
                let assumptions = centre_on_hub(session, counterexample);
                match find(self, session, &assumptions)? {
                    Some(Ok(model)) => return Ok(Some(Ok(model))),
                    Some(absence) if matches!(found, None | Some(Err(Absence::OnlyInfinite(_)))) => {
                        found = Some(absence);
                    }
                    _ => {}
                }
            }
            Ok(found)
        })
    }

    fn finite_model(&self, session: &mut Session, assumptions: &[Assumption]) -> Result<Option<Finding>, Stop> {
        let absence = match within_budget(self.attempt(session, assumptions))? {
            None => Absence::TooLarge,
            Some(Some(Err(absence @ (Absence::NoneFinite | Absence::Rejected(_))))) => {
                if let Some(reversals) = within_budget(finiteness::only_infinite(session, assumptions))?.flatten() {
                    return Ok(Some(Err(Absence::OnlyInfinite(reversals))));
                }
                absence
            }
            Some(Some(Err(Absence::TooLarge))) => Absence::TooLarge,
            Some(settled) => return Ok(settled),
        };
        Ok(Some(self.in_small_domain(session, assumptions)?.ok_or(absence)))
    }

    /// Makes every element one of a few individuals, so that there is nothing to fold.
    fn in_small_domain(&self, session: &mut Session, assumptions: &[Assumption]) -> Result<Option<Countermodel>, Stop> {
        if self.goal.names.individuals().len() > MOST_INDIVIDUALS {
            return Ok(None);
        }
        session.limit_steps(Some(MOST_STEPS / LARGEST_DOMAIN as u64));
        let individuals = self.goal.names.individuals().chain([HUB]);
        let mut domain: Vec<_> = individuals.map(|each| session.concepts_mut().nominal(each)).collect();
        for size in 1..=LARGEST_DOMAIN {
            let bound = Assumption::Everywhere(session.concepts_mut().or(domain.iter().copied()));
            if let Some(Ok(model)) = within_budget(self.attempt(session, &[assumptions, &[bound]].concat()))?.flatten()
            {
                return Ok(Some(model));
            }
            let another = session.names_mut().individual(&format!("_:surnia-element-{size}"));
            domain.push(session.concepts_mut().nominal(another));
        }
        Ok(None)
    }

    /// The engine's model of the assumptions, if they have one, folded as tightly as the evaluator allows.
    fn attempt(&self, session: &mut Session, assumptions: &[Assumption]) -> Result<Option<Finding>, Stop> {
        session.build_whole_models();
        if session.solve(assumptions)? != Outcome::Model {
            return Ok(None);
        }
        let model = session.model();
        let subjects: Vec<_> = assumptions.iter().flat_map(subjects).filter_map(|each| model.node(each)).collect();
        let (elements, names) = (model.elements()?, session.names().clone());
        let graph = Graph::new(session.program(), elements);
        let mut absence = Absence::NoneFinite;
        for (layers, apart) in [(1, false), (1, true), (3, false), (3, true)] {
            self.premises.limits.check()?;
            let mut names = names.clone();
            let folded = graph.fold(layers, &mut names).and_then(|mut folded| {
                folded.interpretation.data = values::pick(&folded.images, apart)?;
                Ok(folded)
            });
            let folded = match folded {
                Ok(folded) => folded,
                Err(Obstacle::Endless) => return Ok(Some(Err(Absence::NoneFinite))),
                Err(Obstacle::TooLarge) => return Ok(Some(Err(Absence::TooLarge))),
            };
            if let Err(fault) = self.close_and_check(&folded.interpretation, &names, &self.module) {
                absence = fault;
                continue;
            }
            let mut witnesses = Vec::new();
            for node in subjects {
                let element = folded.images.iter().position(|image| image.of.node == node);
                witnesses.extend(element.filter(|element| !witnesses.contains(element)));
            }
            let roots = folded.images.iter().take_while(|image| image.of.parent.is_none()).count();
            let small = prune(folded.interpretation, roots, |smaller| {
                self.premises.limits.check()?;
                Ok(self
                    .close_and_check(smaller, &names, &self.module)
                    .is_ok_and(|closed| self.fails_at(&closed, &names, &witnesses)))
            })?;
            let checked = self.close_and_check(&small, &names, &self.usable);
            return Ok(Some(checked.map(|interpretation| Countermodel {
                names,
                interpretation,
                direct: small.objects,
                witnesses,
            })));
        }
        Ok(Some(Err(absence)))
    }

    /// Whether the goal is known to be false at the witnesses, and not merely somewhere.
    fn fails_at(&self, interpretation: &Interpretation, names: &Names, witnesses: &[usize]) -> bool {
        match (&self.goal.axiom, witnesses) {
            (Axiom::SubClassOf(sub, sup), &[witness]) => {
                let evaluator = Evaluator::new(interpretation, names, &self.axioms);
                (evaluator.is_member(sub, witness), evaluator.is_member(sup, witness)) == (Ok(true), Ok(false))
            }
            (goal, _) => is_assertion(goal),
        }
    }

    /// The interpretation with its implied edges, if it satisfies the premises at `positions` and not the goal.
    fn close_and_check(
        &self,
        direct: &Interpretation,
        names: &Names,
        positions: &[usize],
    ) -> Result<Interpretation, Absence> {
        let mut interpretation = direct.clone();
        interpretation.close_properties(&self.axioms);
        let evaluator = Evaluator::new(&interpretation, names, &self.axioms);
        let holds = |axiom| evaluator.holds(axiom).map_err(Absence::Unevaluable);
        for &position in positions {
            if !holds(&self.premises.axioms[position])? {
                return Err(Absence::Rejected(Some(position)));
            }
        }
        let named = self.goal.names.individuals().filter(|&each| !names.is_anonymous(each));
        let unique_names = Axiom::DifferentIndividuals(named.collect());
        if holds(&self.goal.axiom)? || self.premises.options.unique_names && !holds(&unique_names)? {
            return Err(Absence::Rejected(None));
        }
        Ok(interpretation)
    }
}

/// None if the search ran out of steps.
fn within_budget<T>(outcome: Result<T, Stop>) -> Result<Option<T>, Stop> {
    match outcome {
        Err(Stop::Undecided { .. }) => Ok(None),
        outcome => outcome.map(Some),
    }
}

fn subjects(assumption: &Assumption) -> Vec<Subject> {
    match *assumption {
        Assumption::Member(subject, _) => vec![subject],
        Assumption::Edge(from, _, to) => vec![from, to],
        Assumption::Everywhere(_) => Vec::new(),
    }
}

/// The hub is in every model and may be any element, so it is made the first subject instead of an extra one.
fn centre_on_hub(session: &mut Session, mut assumptions: Vec<Assumption>) -> Vec<Assumption> {
    let hub = Subject::Individual(HUB);
    match assumptions.iter().flat_map(subjects).next() {
        Some(Subject::Individual(first)) => {
            assumptions.push(Assumption::Member(hub, session.concepts_mut().nominal(first)));
        }
        Some(first) => {
            let centred = |subject| if subject == first { hub } else { subject };
            for assumption in &mut assumptions {
                match assumption {
                    Assumption::Member(subject, _) => *subject = centred(*subject),
                    Assumption::Edge(from, _, to) => (*from, *to) = (centred(*from), centred(*to)),
                    Assumption::Everywhere(_) => {}
                }
            }
        }
        None => {}
    }
    assumptions
}
