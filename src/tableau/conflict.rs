//! Analysing a clash: which decision to reverse, and what to remember of it.
//!
//! The clash is resolved backwards through the implication graph until its latest step is a decision. Whenever all the
//! steps at hand are facts of one node, no element at all can be in those concepts, and that is learnt.

use std::collections::BinaryHeap;

use smallvec::SmallVec;

use super::Tableau;
use super::branching::Decision;
use super::capacity::Capacity;
use super::dependency::{ASSUMED, Dep, Meaning, Steps};
use super::graph::{Edge, NodeId};
use super::trace::Event;
use crate::dl::Concept;

/// A longer nogood seldom matches again.
const LONGEST_NOGOOD: usize = 10;

/// An easy question's clashes say little about the options that came before them.
const CLASHES_BEFORE_BLAME: usize = 32;

#[derive(Clone, Debug, Default)]
pub struct Analysis {
    /// The steps that together give the clash.
    frontier: BinaryHeap<Dep>,
    /// The round in which each step was last met.
    met: Vec<u32>,
    round: u32,
    joins: Vec<Dep>,
    /// The claims of region decisions that the clash used.
    claims: Vec<(Dep, u32)>,
}

impl Analysis {
    fn start(&mut self, steps: &Steps, clash: Dep) {
        self.frontier.clear();
        self.claims.clear();
        self.round = self.round.checked_add(1).unwrap_or_else(|| {
            self.met.clear();
            1
        });
        if self.met.len() < steps.count() {
            self.met.resize(steps.count(), 0);
        }
        self.meet(steps, [clash, Dep::NONE]);
    }

    fn meet(&mut self, steps: &Steps, deps: [Dep; 2]) {
        self.joins.extend(deps);
        while let Some(dep) = self.joins.pop() {
            if dep != Dep::NONE && std::mem::replace(&mut self.met[dep.0 as usize], self.round) != self.round {
                match steps.get(dep) {
                    step if step.meaning == Meaning::Join => self.joins.extend(step.premises),
                    _ => self.frontier.push(dep),
                }
            }
        }
    }

    /// The node and its concepts, if the frontier is a few facts of one node.
    fn single_node(&self, steps: &Steps) -> Option<(NodeId, SmallVec<[Concept; LONGEST_NOGOOD]>)> {
        let Meaning::Fact(node, _) = steps.get(*self.frontier.peek()?).meaning else { return None };
        let concept = |&dep: &Dep| match steps.get(dep).meaning {
            Meaning::Fact(other, concept) if other == node => Some(concept),
            _ => None,
        };
        (self.frontier.len() <= LONGEST_NOGOOD)
            .then(|| Some((node, self.frontier.iter().map(concept).collect::<Option<_>>()?)))?
    }
}

impl Tableau {
    /// Reverses the latest decision behind a clash. If there is none, returns the assumptions behind it.
    ///
    /// With some `room`, it is no clash but the reason why only that many elements are in the latest decision's region.
    pub(super) fn resolve(&mut self, clash: Dep, room: usize) -> Option<Vec<usize>> {
        let level = self.graph.steps.get(clash).level;
        let decision =
            self.levels.get((level as usize).wrapping_sub(1)).map_or(0, |level| level.checkpoint.steps as u32);
        self.analysis.start(&self.graph.steps, clash);
        let mut assumptions = Vec::new();
        // The clash itself is found again as quickly as a nogood for it would be.
        let mut last_node = self.analysis.single_node(&self.graph.steps).map(|found| found.0);
        let (mut is_first, mut learnt_at_uip) = (true, level <= ASSUMED);
        while let Some(&latest) = self.analysis.frontier.peek() {
            if self.optimisations.learning && room == 0 && !std::mem::take(&mut is_first) {
                let found = self.analysis.single_node(&self.graph.steps);
                let node = found.as_ref().map(|found| found.0);
                if let Some((node, concepts)) = found {
                    let is_uip =
                        !learnt_at_uip && self.analysis.frontier.iter().filter(|dep| dep.0 >= decision).count() == 1;
                    if is_uip || last_node != Some(node) {
                        self.learn(node, concepts);
                    }
                    learnt_at_uip |= is_uip;
                }
                last_node = node;
            }
            self.analysis.frontier.pop();
            let step = *self.graph.steps.get(latest);
            match step.meaning {
                Meaning::Decision => {
                    self.reverse(latest, level, room);
                    return None;
                }
                Meaning::Given(position) => assumptions.extend(position.map(|position| position as usize)),
                meaning => {
                    if let Meaning::Claim(number) = meaning {
                        self.analysis.claims.push((step.premises[0], number));
                    }
                    self.analysis.meet(&self.graph.steps, step.premises);
                }
            }
        }
        assumptions.reverse();
        Some(assumptions)
    }

    fn learn(&mut self, node: NodeId, mut nogood: SmallVec<[Concept; LONGEST_NOGOOD]>) {
        // What the ontology says of an individual leaves no steps, so the nogood may hold of that individual alone.
        nogood.extend(self.rules.assertions.individuals.get(node.index()).map(|individual| individual.1));
        // The latest concepts are the rarest, and so the quickest to show that a nogood does not match.
        nogood.sort_unstable_by(|first, second| second.cmp(first));
        nogood.dedup();
        self.watches.learn(&nogood);
    }

    /// An option can be behind clash after clash without ever being the latest decision.
    fn blame_earlier_choices(&mut self) {
        if self.attempt.clashes < CLASHES_BEFORE_BLAME {
            return;
        }
        let levels = self.analysis.frontier.iter().map(|&dep| self.graph.steps.get(dep).level as usize);
        let chosen = |level: usize| match self.levels.get(level.checked_sub(1)?)?.decision {
            Decision::Member(_, concept) => Some(concept),
            _ => None,
        };
        let mut options: SmallVec<[Concept; 16]> = levels.filter_map(chosen).collect();
        options.sort_unstable();
        options.dedup();
        options.into_iter().for_each(|option| self.watches.blame(option));
    }

    /// Undoes a decision, and asserts its opposite because of the rest of the frontier.
    fn reverse(&mut self, step: Dep, level: u32, room: usize) {
        let skipped = self.levels.len() as u32 - level;
        self.graph.record(|_| Event::Backjump { level: level - ASSUMED, skipped });
        let decision = self.backtrack_to(level as usize - 1);
        self.blame_earlier_choices();
        let dep = self.graph.steps.join_all(self.analysis.frontier.drain());
        // A fact at a question's node must never look like a fact of the ontology.
        let dep = if dep == Dep::NONE { self.posed.given.unwrap_or(dep) } else { dep };
        match decision {
            Some(Decision::Member(node, concept)) => {
                self.watches.blame(concept);
                self.graph.add(node, !concept, dep, Dep::NONE);
            }
            Some(Decision::Merge(first, second)) => self.graph.separate(first, second, dep),
            Some(Decision::Apart(node, others)) => self.graph.place_among(node, (others, dep)),
            Some(Decision::Edge(from, role, to)) => self.graph.forbid_edge(from, Edge { role, to, dep }),
            Some(Decision::Region(node, literals, neighbours)) => {
                let used = |number: usize| self.analysis.claims.contains(&(step, number as u32));
                let except = used(literals.len()).then_some(neighbours);
                let literals =
                    literals.into_iter().enumerate().filter(|(number, _)| used(*number)).map(|found| found.1).collect();
                self.graph.limit_region(node, Capacity { literals, except, room, dep });
            }
            Some(Decision::Question) | None => unreachable!("a decision step opens a level above the question's"),
        }
    }
}
