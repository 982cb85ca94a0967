//! Pending rules, decision levels, and the rule for disjunctions.
//!
//! Every decision is binary. When one leads to a clash its opposite is asserted, so no list of alternatives is kept.

use std::sync::Arc;

use smallvec::SmallVec;

use super::Tableau;
use super::counting::Literal;
use super::dependency::{ASSUMED, Dep, Meaning};
use super::graph::{Checkpoint, NodeId};
use super::label::{Fact, Truth};
use super::trace::Event;
use crate::dl::{Concept, Role};

#[derive(Clone, Copy, Debug)]
pub enum Queue {
    Data,
    /// Maximums of one, whose merges are no choice.
    Functional,
    AtMost,
    Or,
    Grow,
}

const QUEUES: usize = 5;

impl Queue {
    pub fn for_maximum(number: usize) -> Self {
        if number == 1 { Self::Functional } else { Self::AtMost }
    }
}

/// How far each kind of work has come.
#[derive(Clone, Copy, Debug, Default)]
pub struct Progress {
    finished: [u32; QUEUES],
    pub preferences: usize,
    /// While all individuals are being woken, the next in turn.
    pub next_to_wake: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Agenda {
    queues: [Vec<(NodeId, Fact)>; QUEUES],
    /// The individuals woken so far.
    pub awake: Vec<NodeId>,
    pub progress: Progress,
}

impl Agenda {
    pub fn push(&mut self, queue: Queue, node: NodeId, fact: Fact) {
        self.queues[queue as usize].push((node, fact));
    }

    /// A task stays first until it is finished, so a backjump brings it up again.
    pub fn peek(&self, queue: Queue) -> Option<(NodeId, Fact)> {
        self.queues[queue as usize].get(self.progress.finished[queue as usize] as usize).copied()
    }

    pub fn finish(&mut self, queue: Queue) {
        self.progress.finished[queue as usize] += 1;
    }
}

#[derive(Clone, Debug)]
pub enum Decision {
    Question,
    Member(NodeId, Concept),
    Merge(NodeId, NodeId),
    /// The node is none of these.
    Apart(NodeId, Vec<NodeId>),
    Edge(NodeId, Role, NodeId),
    /// The node has a successor with these literals that is none of these neighbours.
    Region(NodeId, Vec<Literal>, Vec<NodeId>),
}

/// The state before a decision. The first level is the question.
#[derive(Clone, Debug)]
pub struct Level {
    pub decision: Decision,
    pub checkpoint: Checkpoint,
    lengths: [u32; QUEUES],
    awake: u32,
    progress: Progress,
}

/// Longer lists cost more to scan than they save.
const MOST_WATCHERS: usize = 48;

#[derive(Clone, Debug, Default)]
pub struct Watch {
    /// Disjunctions that lose an option when this concept arrives.
    disjunctions: Vec<Concept>,
    /// Sets with this concept that no element can be in.
    nogoods: Vec<Arc<[Concept]>>,
    /// How often choosing this concept had a part in a clash.
    failures: u32,
    /// Known for the options of the disjunctions that are watched.
    effort: u32,
    is_watched: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Watches(Vec<Option<Box<Watch>>>);

impl Watches {
    #[inline]
    fn get(&self, concept: Concept) -> Option<&Watch> {
        self.0.get(concept.index())?.as_deref()
    }

    pub fn entry(&mut self, concept: Concept) -> &mut Watch {
        if self.0.len() <= concept.index() {
            self.0.resize(concept.index() + 1, None);
        }
        self.0[concept.index()].get_or_insert_default()
    }

    pub fn blame(&mut self, option: Concept) {
        let failures = &mut self.entry(option).failures;
        *failures = failures.saturating_add(1);
    }

    pub fn learn(&mut self, nogood: &[Concept]) {
        if self.get(nogood[0]).is_some_and(|watch| watch.nogoods.iter().any(|known| **known == *nogood)) {
            return;
        }
        let nogood = Arc::<[Concept]>::from(nogood);
        for &concept in nogood.iter() {
            let nogoods = &mut self.entry(concept).nogoods;
            if nogoods.len() == MOST_WATCHERS {
                nogoods.remove(0);
            }
            nogoods.push(Arc::clone(&nogood));
        }
    }
}

impl Tableau {
    pub(super) fn open_level(&mut self, decision: Decision) {
        let lengths = self.agenda.queues.each_ref().map(|queue| queue.len() as u32);
        let (awake, progress) = (self.agenda.awake.len() as u32, self.agenda.progress);
        self.levels.push(Level { decision, checkpoint: self.graph.checkpoint(), lengths, awake, progress });
    }

    /// Opens a level, and returns the reason for what the decision adds.
    pub(super) fn decide(&mut self, decision: Decision, prompt: Dep) -> Dep {
        self.open_level(decision);
        let level = self.levels.len() as u32;
        self.graph.record(|_| Event::Choice { level: level - ASSUMED });
        self.graph.steps.leaf(Meaning::Decision, level, prompt)
    }

    pub(super) fn decide_member(&mut self, node: NodeId, concept: Concept, prompt: Dep) {
        let dep = self.decide(Decision::Member(node, concept), prompt);
        self.graph.add(node, concept, dep, Dep::NONE);
    }

    pub(super) fn decide_merge(&mut self, first: NodeId, second: NodeId, prompt: Dep) {
        let dep = self.decide(Decision::Merge(first, second), prompt);
        self.merge(first, second, dep);
    }

    /// Keeps only this many levels, and returns the first decision undone.
    pub(super) fn backtrack_to(&mut self, count: usize) -> Option<Decision> {
        let level = self.levels.drain(count..).next()?;
        self.graph.restore(&level.checkpoint);
        self.agenda.queues.iter_mut().zip(level.lengths).for_each(|(queue, length)| queue.truncate(length as usize));
        self.agenda.awake.truncate(level.awake as usize);
        self.agenda.progress = level.progress;
        (self.growing, self.plan, self.weighing.replans) = (None, None, 0);
        Some(level.decision)
    }

    pub(super) fn follow_preference(&mut self) -> bool {
        while let Some(&(node, concept)) = self.posed.preferences.get(self.agenda.progress.preferences) {
            let node = self.graph.find(node);
            if let Truth::Open = self.graph[node].label.truth(concept) {
                self.decide_member(node, concept, Dep::NONE);
                return true;
            }
            self.agenda.progress.preferences += 1;
        }
        false
    }

    pub(super) fn watch_disjunction(&mut self, node: NodeId, fact: Fact) {
        if !std::mem::replace(&mut self.watches.entry(fact.concept).is_watched, true) {
            for &option in self.program.concepts.disjuncts(&fact.concept) {
                self.watches.entry(option).effort = self.program.effort(option) + self.program.hidden_effort(option);
                let disjunctions = &mut self.watches.entry(!option).disjunctions;
                disjunctions.extend((disjunctions.len() < MOST_WATCHERS).then_some(fact.concept));
            }
        }
        if !self.narrow(node, fact) {
            self.schedule(node, fact);
        }
    }

    #[inline]
    pub(super) fn notify_watchers(&mut self, node: NodeId, concept: Concept) {
        let Some(watch) = self.watches.get(concept) else { return };
        let label = &self.graph[node].label;
        if let Some(nogood) = watch.nogoods.iter().find(|nogood| nogood.iter().all(|&member| label.has(member))) {
            let deps: SmallVec<[Dep; 8]> = nogood.iter().filter_map(|&member| label.dep(member)).collect();
            return self.graph.contradict(deps);
        }
        let present = |&concept: &Concept| Some(Fact { concept, dep: label.dep(concept)? });
        for fact in watch.disjunctions.iter().filter_map(present).collect::<SmallVec<[Fact; 8]>>() {
            self.narrow(node, fact);
        }
    }

    /// x : C₁ ⊔ … ⊔ Cₙ   x : ¬C₂ … x : ¬Cₙ
    /// ────────────────────────────────────
    ///               x : C₁
    ///
    /// Returns false as soon as it finds two options open.
    fn narrow(&mut self, node: NodeId, fact: Fact) -> bool {
        let (concepts, label) = (&self.program.concepts, &self.graph[node].label);
        let (mut open, mut refuted) = (None, SmallVec::<[Dep; 8]>::new());
        for &option in concepts.disjuncts(&fact.concept) {
            match label.truth(option) {
                Truth::True(_) => return true,
                Truth::False(dep) => refuted.push(dep),
                Truth::Open if open.is_some() => return false,
                Truth::Open => open = Some(option),
            }
        }
        let refuted = self.graph.steps.join_all(refuted);
        match open {
            Some(option) => self.graph.add(node, option, fact.dep, refuted),
            None => self.graph.contradict([fact.dep, refuted]),
        }
        true
    }

    pub(super) fn branch(&mut self, node: NodeId, fact: Fact) {
        let label = &self.graph[node].label;
        if self.program.has_option(fact.concept, label.concepts(), |option| label.has(option))
            || self.narrow(node, fact)
        {
            return self.agenda.finish(Queue::Or);
        }
        if self.check_enumeration(node, fact) {
            return;
        }
        let label = &self.graph[node].label;
        let open = self
            .program
            .concepts
            .disjuncts(&fact.concept)
            .iter()
            .filter(|&&option| matches!(label.truth(option), Truth::Open));
        let cost = |&&option: &&Concept| {
            let (effort, failures) = self.watches.get(option).map_or((0, 0), |watch| (watch.effort, watch.failures));
            (
                self.is_taken(node, option),
                !(self.attempt.is_first() && self.held_in_first_model(node, option)),
                effort + self.attempt.bias(option) + failures.checked_ilog2().map_or(0, |log| log + 1),
            )
        };
        if let Some(&option) = open.min_by_key(cost) {
            self.decide_member(node, option, fact.dep);
        }
    }
}
