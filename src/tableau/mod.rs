//! The complete procedure: under these assumptions, a model or the subset of them that clashes.

mod anchoring;
mod at_most;
mod blocking;
mod branching;
mod capacity;
mod cohorts;
mod conflict;
mod counting;
mod dependency;
mod difference;
mod dormancy;
mod existential;
mod graph;
mod grounding;
mod label;
mod merging;
mod model;
mod propagation;
mod question;
mod regions;
mod restarts;
mod strays;
mod trace;
mod witness;

use std::collections::hash_map::Entry;
use std::sync::Arc;

use rustc_hash::FxHashMap;

pub use dormancy::FirstModel;
pub use graph::NodeId;
pub use model::{Element, Model};
pub use question::{Assumption, Question, Subject, placeholder};
pub use trace::Event;
pub use witness::CommonWitnesses;

use self::blocking::Blockers;
use self::branching::{Agenda, Level, Queue, Watches};
use self::conflict::Analysis;
use self::counting::Plan;
use self::dependency::Dep;
use self::difference::UNIQUE_NAMES;
use self::graph::{Graph, State};
use self::label::Fact;
use self::question::Posed;
use self::restarts::Attempt;
use self::strays::Weighing;
use self::witness::Witnesses;
use crate::arithmetic::{Problem, Solution};
use crate::dl::{Concept, Individual, Names};
use crate::limits::{Limits, Stop};
use crate::rules::{Datum, Optimisations, Program, Rules};
use crate::saturation::Saturation;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// There is a model, which [`Tableau::model`] shows until the next question.
    Model,
    /// The assumptions at these positions cannot hold together. The set is sorted, and need not be minimal.
    Clash(Vec<usize>),
}

/// One thread's search state over the shared rules. What it learns from one question speeds up the next.
#[derive(Clone)]
pub struct Tableau {
    pub program: Program,
    rules: Arc<Rules>,
    saturation: Option<Arc<Saturation<'static>>>,
    first_model: Option<Arc<FirstModel>>,
    optimisations: Optimisations,
    limits: Limits,
    graph: Graph,
    /// The ontology's individuals are the first nodes, in the order of [`crate::rules::Assertions::individuals`].
    individual_count: usize,
    /// The assertions clash before any choice is made.
    contradictory: bool,
    posed: Posed,
    levels: Vec<Level>,
    agenda: Agenda,
    watches: Watches,
    analysis: Analysis,
    attempt: Attempt,
    weighing: Weighing,
    witnesses: Witnesses,
    common_witnesses: Option<CommonWitnesses>,
    blockers: Blockers,
    /// The node last found not to be blocked, which then makes all its successors.
    growing: Option<NodeId>,
    plan: Option<Plan>,
    solutions: FxHashMap<Arc<Problem>, Arc<Solution>>,
    /// Whether two concepts clash without a choice or a successor.
    pair_clashes: FxHashMap<[Concept; 2], bool>,
    data_conflicts: FxHashMap<Vec<Concept>, Option<Vec<usize>>>,
    singletons: FxHashMap<Datum, Concept>,
    /// The steps taken for this question, and how many it may take.
    ticks: u64,
    most_ticks: u64,
    questions: u64,
}

impl Tableau {
    /// A tableau that holds the deterministic consequences of the assertions.
    pub fn new(
        rules: &Arc<Rules>,
        saturation: Option<Arc<Saturation<'static>>>,
        limits: &Limits,
    ) -> Result<Self, Stop> {
        let mut tableau = Self::with_assertions(rules, rules.program.clone(), saturation, limits);
        tableau.settle()?;
        Ok(tableau)
    }

    /// A tableau for an ontology that is known to have no model.
    pub fn contradictory(rules: &Arc<Rules>, limits: &Limits) -> Self {
        Self { contradictory: true, ..Self::with_assertions(rules, rules.program.clone(), None, limits) }
    }

    fn with_assertions(
        rules: &Arc<Rules>,
        program: Program,
        saturation: Option<Arc<Saturation<'static>>>,
        limits: &Limits,
    ) -> Self {
        let assertions = &rules.assertions;
        let mut tableau = Self {
            program,
            rules: Arc::clone(rules),
            saturation,
            first_model: None,
            optimisations: rules.options.optimisations,
            limits: limits.clone(),
            graph: Graph::default(),
            individual_count: assertions.individuals.len(),
            contradictory: false,
            posed: Posed::default(),
            levels: Vec::new(),
            agenda: Agenda::default(),
            watches: Watches::default(),
            analysis: Analysis::default(),
            attempt: Attempt::default(),
            weighing: Weighing::default(),
            witnesses: Witnesses::default(),
            common_witnesses: None,
            blockers: Blockers::default(),
            growing: None,
            plan: None,
            solutions: FxHashMap::default(),
            pair_clashes: FxHashMap::default(),
            data_conflicts: FxHashMap::default(),
            singletons: FxHashMap::default(),
            ticks: 0,
            most_ticks: u64::MAX,
            questions: 0,
        };
        let is_empty = |nominal| tableau.saturation.as_ref().is_some_and(|found| found.is_unsatisfiable(nominal));
        tableau.contradictory = assertions.individuals.iter().any(|individual| is_empty(individual.1));
        let unique_names = tableau.graph.new_group();
        debug_assert_eq!(unique_names, UNIQUE_NAMES);
        for &(_, nominal, named) in &assertions.individuals {
            let node = tableau.new_node(State { asleep: true, ..State::default() }, None, Dep::NONE);
            tableau.graph.add(node, nominal, Dep::NONE, Dep::NONE);
            if named && rules.options.unique_names {
                tableau.graph.join_group(node, UNIQUE_NAMES, Dep::NONE, true);
            }
        }
        let node = |individual| individual_node(rules, individual).expect("the assertions list their individuals");
        for &(member, class) in &assertions.members {
            tableau.graph.add(node(member), class, Dep::NONE, Dep::NONE);
        }
        for &(from, role, to) in &assertions.edges {
            tableau.add_edge(node(from), role, node(to), Dep::NONE);
        }
        for different in &assertions.different {
            let group = tableau.graph.new_group();
            different.iter().for_each(|&member| tableau.graph.join_group(node(member), group, Dep::NONE, true));
        }
        tableau
    }

    /// Draws the consequences of what was added outside any question, for good.
    fn settle(&mut self) -> Result<(), Stop> {
        self.propagate()?;
        self.contradictory |= self.graph.clash.is_some();
        self.graph.forget_trail();
        Ok(())
    }

    /// Makes every later model whole: nothing in it stands for a part of an earlier model or of the saturation.
    pub fn build_whole_models(&mut self) {
        self.saturation = None;
        self.optimisations =
            Optimisations { witness_cache: false, model_reuse: false, weighing: false, ..self.optimisations };
    }

    pub fn limit_steps(&mut self, most: Option<u64>) {
        self.most_ticks = most.unwrap_or(u64::MAX);
    }

    /// Starts recording steps, and returns those recorded so far.
    pub fn take_trace(&mut self) -> Vec<Event> {
        self.graph.trace.replace(Vec::new()).unwrap_or_default()
    }

    pub fn solve(&mut self, names: &Names, question: Question) -> Result<Outcome, Stop> {
        if self.contradictory {
            return Ok(Outcome::Clash(Vec::new()));
        }
        self.questions += 1;
        if self.questions.is_multiple_of(64) {
            self.limits.check()?;
        }
        (self.ticks, self.attempt, self.weighing) = (0, Attempt::default(), Weighing::default());
        self.pose(names, question);
        loop {
            self.tick()?;
            self.propagate()?;
            if let Some(clash) = self.graph.clash {
                if let Some(assumptions) = self.resolve(clash, 0) {
                    return Ok(Outcome::Clash(assumptions));
                }
                self.attempt.note_clash(self.levels.len());
                continue;
            }
            self.restart_if_stuck();
            if !self.advance()? && !self.review()? {
                self.refuse_uncertain_counts()?;
                self.store_witnesses();
                return Ok(Outcome::Model);
            }
        }
    }

    /// Applies the most urgent rule that is not purely deterministic, if there is one.
    fn advance(&mut self) -> Result<bool, Stop> {
        if let Some((node, fact)) = self.next_task(Queue::Data) {
            self.agenda.finish(Queue::Data);
            self.check_data(node, fact)?;
        } else if self.follow_preference() {
        } else if let Some((node, fact)) = self.next_task(Queue::Functional).or_else(|| self.next_task(Queue::AtMost)) {
            self.restrict(node, fact);
        } else if let Some((node, fact)) = self.next_task(Queue::Or) {
            self.branch(node, fact);
        } else if let Some((node, fact)) = self.next_task(Queue::Grow) {
            match fact.concept {
                counting::TASK | counting::REVIEWED => self.count(node, fact.concept)?,
                _ => self.grow(node, fact)?,
            }
        } else {
            return Ok(self.wake_next());
        }
        Ok(true)
    }

    /// With no rule left to apply, checks what was taken on trust. Returns whether that made more work.
    fn review(&mut self) -> Result<bool, Stop> {
        Ok(self.review_blocking()
            || self.review_counts()
            || self.review_sleepers()
            || self.review_strays()
            || self.ground_rules()?)
    }

    fn next_task(&mut self, queue: Queue) -> Option<(NodeId, Fact)> {
        loop {
            let task = self.agenda.peek(queue)?;
            if self.graph[task.0].is_alive() {
                return Some(task);
            }
            self.agenda.finish(queue);
        }
    }

    /// Each new data restriction queues a check, and only the latest needs to run.
    fn check_data(&mut self, node: NodeId, latest: Fact) -> Result<(), Stop> {
        let data = &self.graph[node].data;
        if data.last().is_none_or(|last| last.concept != latest.concept) {
            return Ok(());
        }
        let restrictions = || data.iter().map(|fact| fact.concept);
        let check = || self.program.check_data(restrictions(), None, &self.limits);
        // An easy question seldom meets the same restrictions twice.
        let conflict = if self.attempt.is_first() {
            check()?
        } else {
            match self.data_conflicts.entry(restrictions().collect()) {
                Entry::Occupied(known) => known.get().clone(),
                Entry::Vacant(new) => new.insert(check()?).clone(),
            }
        };
        if let Some(conflict) = conflict {
            let deps: Vec<_> = conflict.iter().map(|&position| data[position].dep).collect();
            self.graph.contradict(deps);
        }
        Ok(())
    }

    #[inline]
    fn tick(&mut self) -> Result<(), Stop> {
        self.ticks += 1;
        if !self.ticks.is_multiple_of(1024) {
            Ok(())
        } else if self.ticks > self.most_ticks {
            Err(Stop::Undecided {
                reason: "the search took more steps than it was allowed".to_owned(),
                axioms: Vec::new(),
            })
        } else {
            if self.ticks.is_multiple_of(1 << 20) {
                let (nodes, choices) = (self.graph.node_count(), self.levels.len());
                tracing::debug!(steps = self.ticks, nodes, choices, attempt = ?self.attempt, "searching");
            }
            self.limits.check()
        }
    }
}

fn individual_node(rules: &Rules, individual: Individual) -> Option<NodeId> {
    let individuals = &rules.assertions.individuals;
    // Usually every individual is listed, at its own number.
    let position = match individuals.get(individual.index()) {
        Some(entry) if entry.0 == individual => individual.index(),
        _ => individuals.binary_search_by_key(&individual, |entry| entry.0).ok()?,
    };
    Some(NodeId(position as u32))
}
