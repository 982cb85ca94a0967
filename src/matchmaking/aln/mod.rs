//! Hypotheses in ALN, after Vu and Le-Thanh, *Concept Abduction in Description Logics with Cardinality Restrictions*.
//!
//! A branch on which the offer holds and the request fails is open. A hypothesis takes a member from the closing set
//! of every open branch. The search finds one open branch, closes it, and asks again; a choice that leads to a
//! conflict with the offer or the request is taken back.

mod branch;
mod relevance;

use rustc_hash::{FxHashMap, FxHashSet};

pub use branch::{Branch, Closer, Node};
use relevance::{Clauses, Wanted};

use super::inquiry::Inquiry;
use crate::dl::{Concept, Concepts, Shape};
use crate::limits::Stop;
use crate::reasoner::Outcome;

/// The widening rounds of a search: how far from the request a closing concept may be, and how many questions it gets.
const ROUNDS: [(u32, usize); 4] = [(0, 500), (1, 1_000), (2, 1_500), (u32::MAX, 3_000)];
/// How many questions the hypotheses after the first get between them.
const FURTHER_QUESTIONS: usize = 1_500;
/// How many closing concepts are tried as the whole remedy for a goal, before any is tried as part of one.
const SINGLE_TRIES: usize = 40;
const ELEMENTS_PER_QUESTION: usize = 25;
const DEAREST_QUESTION: usize = 6;
/// How often a hypothesis may ask for one successor more or fewer.
const MOST_STEPS: usize = 8;
const MOST_LONE_NAMES: usize = 300;
const MOST_CONJUNCTS: usize = 200;
/// How much deeper than the offer and the request a hypothesis may go.
const EXTRA_DEPTH: usize = 3;

/// An open branch, its closing set, and the concept that was chosen to close it.
#[derive(Clone, Debug)]
pub struct Step {
    pub branch: Branch,
    pub closers: Vec<Closer>,
    pub chosen: Concept,
}

pub struct Search<'s, 'i, 'r> {
    inquiry: &'s mut Inquiry<'i, 'r>,
    /// The conjuncts of the request that the offer does not entail, each with what is relevant to it.
    goals: Vec<(Concept, Vec<Wanted>)>,
    whole: Concept,
    depth: usize,
    furthest_layer: u32,
    questions_left: usize,
    /// How many questions one counts as, by the size of the last model.
    price: usize,
    /// Whether even the first hypothesis gets only the questions of a further one.
    is_brief: bool,
    /// The concepts that are not to be chosen, each with the choices that this rests on.
    barred: FxHashMap<Concept, Vec<Concept>>,
    steps: Vec<Step>,
}

enum Descent {
    Closed,
    /// No hypothesis has all of these choices.
    Stuck(Vec<Concept>),
    OutOfQuestions,
}

/// What a search came to.
#[derive(Default)]
pub struct Findings {
    /// The conjuncts of each hypothesis.
    pub hypotheses: Vec<Vec<Concept>>,
    /// How the first was found.
    pub steps: Vec<Step>,
    /// Whether every choice from the closing sets was tried.
    pub is_exhaustive: bool,
}

impl<'s, 'i, 'r> Search<'s, 'i, 'r> {
    /// The offer must allow the goals.
    pub fn new(inquiry: &'s mut Inquiry<'i, 'r>, goals: &[Concept]) -> Result<Self, Stop> {
        let unmet = inquiry.unmet(&inquiry.conjuncts(goals))?;
        let (offer, whole) = (inquiry.offer_concept(), inquiry.and(&unmet));
        let clauses = Clauses::new(inquiry.session.concepts_mut(), &inquiry.told.axioms, offer);
        inquiry.session.build_whole_models();
        let concepts = inquiry.session.concepts();
        let goals = unmet.into_iter().map(|goal| (goal, clauses.relevant_to(concepts, goal))).collect();
        let depth = depth(concepts, offer).max(depth(concepts, whole)) + EXTRA_DEPTH;
        let (barred, steps) = Default::default();
        Ok(Self {
            inquiry,
            goals,
            whole,
            depth,
            furthest_layer: 0,
            questions_left: 0,
            price: 1,
            is_brief: false,
            barred,
            steps,
        })
    }

    /// For when a hypothesis is at hand already.
    #[must_use]
    pub fn briefly(self) -> Self {
        Self { is_brief: true, ..self }
    }

    /// Looks for `most` hypotheses. Each later one does without some conjunct of each earlier one.
    pub fn run(&mut self, most: usize, findings: &mut Findings) -> Result<(), Stop> {
        let mut pending = std::collections::VecDeque::from([Vec::new()]);
        let (mut spare, mut seen) = (FURTHER_QUESTIONS, FxHashSet::default());
        findings.is_exhaustive = true;
        while let Some(barred) = pending.pop_front() {
            if findings.hypotheses.len() >= most || spare == 0 {
                findings.is_exhaustive = false;
                break;
            }
            let is_first = barred.is_empty() && !self.is_brief;
            let is_open = |hypothesis: &&Vec<Concept>| hypothesis.iter().all(|part| !barred.contains(part));
            let hypothesis = match findings.hypotheses.iter().find(is_open) {
                Some(known) => {
                    spare -= 1;
                    known.clone()
                }
                None => match self.find(&barred, (!is_first).then_some(&mut spare))? {
                    Descent::Closed => {
                        let chosen = self.steps.iter().map(|step| step.chosen).collect();
                        let hypothesis = self.inquiry.irredundant(chosen, self.whole)?;
                        if is_first {
                            findings.steps = std::mem::take(&mut self.steps);
                        }
                        findings.hypotheses.push(hypothesis.clone());
                        hypothesis
                    }
                    other => {
                        findings.is_exhaustive &= matches!(other, Descent::Stuck(_));
                        continue;
                    }
                },
            };
            for part in hypothesis {
                let mut more = [&barred[..], &[part]].concat();
                more.sort_unstable();
                pending.extend(seen.insert(more.clone()).then_some(more));
            }
        }
        if findings.hypotheses.is_empty() && !self.is_brief {
            findings.hypotheses.extend(self.lone_name()?.map(|name| vec![name]));
        }
        Ok(())
    }

    /// A name or negated name that is a hypothesis by itself. Relevance can miss one that works through equality.
    fn lone_name(&mut self) -> Result<Option<Concept>, Stop> {
        for class in self.inquiry.session.names().classes().take(MOST_LONE_NAMES) {
            let name = self.inquiry.concepts().class(class);
            for literal in [name, !name] {
                if self.inquiry.entails(&[literal], self.whole)? && self.inquiry.allows(&[literal])? {
                    return Ok(Some(literal));
                }
            }
        }
        Ok(None)
    }

    fn find(&mut self, barred: &[Concept], mut spare: Option<&mut usize>) -> Result<Descent, Stop> {
        let mut last = Descent::OutOfQuestions;
        for (layer, questions) in ROUNDS {
            let questions = spare.as_ref().map_or(questions, |spare| (**spare).min(questions / 10));
            (self.furthest_layer, self.questions_left) = (layer, questions);
            self.barred = barred.iter().map(|&concept| (concept, Vec::new())).collect();
            self.steps.clear();
            last = self.descend()?;
            if let Some(spare) = &mut spare {
                **spare -= questions - self.questions_left;
            }
            if matches!(last, Descent::Closed) {
                break;
            }
        }
        Ok(last)
    }

    fn spend(&mut self) -> bool {
        let has_any = self.questions_left > 0;
        self.questions_left = self.questions_left.saturating_sub(self.price);
        has_any
    }

    /// An open branch for the first goal that `chosen` leaves unproved, with that goal's position.
    fn open_branch(&mut self, chosen: &[Concept]) -> Result<Option<(usize, Branch)>, Stop> {
        for at in 0..self.goals.len() {
            if !chosen.contains(&self.goals[at].0)
                && let Some(branch) = Branch::open(self.inquiry, chosen, &[self.goals[at].0], self.depth)?
            {
                self.price = (1 + branch.size / ELEMENTS_PER_QUESTION).min(DEAREST_QUESTION);
                return Ok(Some((at, branch)));
            }
        }
        Ok(None)
    }

    fn descend(&mut self) -> Result<Descent, Stop> {
        let chosen: Vec<_> = self.steps.iter().map(|step| step.chosen).collect();
        let Some((goal, branch)) = self.open_branch(&chosen)? else { return Ok(Descent::Closed) };
        if chosen.len() >= MOST_CONJUNCTS || !self.spend() {
            return Ok(Descent::OutOfQuestions);
        }
        let mut closers = branch.closers(self.inquiry.session, &self.goals[goal].1);
        let took_step =
            |step: &&Step| step.closers.iter().any(|closer| closer.is_step && closer.concept == step.chosen);
        let may_step = self.steps.iter().filter(took_step).count() < MOST_STEPS;
        closers.retain(|closer| !chosen.contains(&closer.concept) && (may_step || !closer.is_step));
        let mut order: Vec<_> = closers.iter().filter(|closer| closer.layer <= self.furthest_layer).copied().collect();
        self.put_remedy_first(&mut order, &chosen, self.goals[goal].0)?;

        self.steps.push(Step { branch, closers, chosen: Concept::TOP });
        let (mut reasons, mut newly_barred) = (Vec::new(), Vec::new());
        for Closer { concept, .. } in order {
            if !self.barred.contains_key(&concept) {
                let mut culprits = match self.try_choice(&chosen, concept)? {
                    Descent::Stuck(culprits) => culprits,
                    ended => return Ok(ended),
                };
                if !culprits.contains(&concept) {
                    reasons = culprits;
                    break;
                }
                culprits.retain(|&culprit| culprit != concept);
                newly_barred.extend((!culprits.is_empty()).then_some(concept));
                self.barred.insert(concept, culprits);
            }
            reasons.extend(&self.barred[&concept]);
        }
        self.steps.pop();
        newly_barred.iter().for_each(|concept| drop(self.barred.remove(concept)));
        reasons.sort_unstable();
        reasons.dedup();
        Ok(Descent::Stuck(reasons))
    }

    fn try_choice(&mut self, chosen: &[Concept], concept: Concept) -> Result<Descent, Stop> {
        if !self.spend() {
            return Ok(Descent::OutOfQuestions);
        }
        let extra = [chosen, &[concept, self.whole]].concat();
        if let Outcome::Clash(core) = self.inquiry.offer.solve(self.inquiry.session, &extra)? {
            let positions = core.into_iter().filter_map(|at| at.checked_sub(self.inquiry.offer.parts.len()));
            return Ok(Descent::Stuck(positions.filter(|&at| at <= chosen.len()).map(|at| extra[at]).collect()));
        }
        self.steps[chosen.len()].chosen = concept;
        self.descend()
    }

    /// Moves to the front a concept that proves the goal with no more help, unless the request's own words come first.
    fn put_remedy_first(&mut self, order: &mut [Closer], chosen: &[Concept], goal: Concept) -> Result<(), Stop> {
        let mut tries = 0;
        for at in 0..order.len() {
            let concept = order[at].concept;
            if self.barred.contains_key(&concept) {
                continue;
            } else if tries == SINGLE_TRIES || !self.spend() {
                break;
            }
            tries += 1;
            let with = [chosen, &[concept]].concat();
            if (order[at].layer == 0 || self.inquiry.entails(&with, goal)?)
                && self.inquiry.allows(&[&with[..], &[self.whole]].concat())?
            {
                order[..=at].rotate_right(1);
                break;
            }
        }
        Ok(())
    }

    /// For a hypothesis that was found otherwise: a branch that each conjunct closes, and that the earlier ones leave open.
    pub fn retrace(&mut self, hypothesis: &[Concept]) -> Result<Vec<Step>, Stop> {
        let mut steps = Vec::new();
        for (at, &chosen) in hypothesis.iter().enumerate() {
            for (goal, wanted) in &self.goals {
                if let Some(branch) = Branch::open(self.inquiry, &hypothesis[..at], &[*goal, chosen], self.depth)? {
                    steps.push(Step { closers: branch.closers(self.inquiry.session, wanted), branch, chosen });
                    break;
                }
            }
        }
        Ok(steps)
    }
}

/// How deeply restrictions are nested.
fn depth(concepts: &Concepts, concept: Concept) -> usize {
    match *concepts.shape(concept) {
        Shape::And(ref parts) | Shape::Or(ref parts) => {
            parts.iter().map(|&part| depth(concepts, part)).max().unwrap_or(0)
        }
        Shape::Some(_, filler) | Shape::All(_, filler) | Shape::AtLeast(_, _, filler) | Shape::AtMost(_, _, filler) => {
            1 + depth(concepts, filler)
        }
        _ => 0,
    }
}
