//! The implication graph: why each fact holds.

use super::graph::NodeId;
use crate::dl::Concept;

/// A step of the implication graph. A later step has a higher number than the steps that it follows from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Dep(pub u32);

impl Dep {
    /// For what follows from the ontology alone.
    pub const NONE: Self = Self(0);
}

/// The decision level of a question's assumptions. What rests on no higher level is entailed.
pub const ASSUMED: u32 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// Both premises, and nothing more.
    Join,
    Fact(NodeId, Concept),
    /// One of the things that a decision to fill a Venn region claims of the new successor.
    Claim(u32),
    /// Its first premise is what prompted it, and is no reason for it.
    Decision,
    /// The assumption at this position, or with none, that the question's elements exist.
    Given(Option<u32>),
}

#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// The main premise comes first.
    pub premises: [Dep; 2],
    pub level: u32,
    pub meaning: Meaning,
}

#[derive(Clone, Debug)]
pub struct Steps(Vec<Step>);

impl Default for Steps {
    fn default() -> Self {
        Self(vec![Step { premises: [Dep::NONE; 2], level: 0, meaning: Meaning::Given(None) }])
    }
}

impl Steps {
    #[inline]
    pub fn get(&self, dep: Dep) -> &Step {
        &self.0[dep.0 as usize]
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    pub fn truncate(&mut self, count: usize) {
        self.0.truncate(count);
    }

    pub fn leaf(&mut self, meaning: Meaning, level: u32, prompt: Dep) -> Dep {
        self.0.push(Step { premises: [prompt, Dep::NONE], level, meaning });
        Dep(self.0.len() as u32 - 1)
    }

    #[inline]
    pub fn derive(&mut self, meaning: Meaning, main: Dep, side: Dep) -> Dep {
        if main == Dep::NONE && side == Dep::NONE {
            return Dep::NONE;
        }
        self.0.push(Step { premises: [main, side], level: self.get(main).level.max(self.get(side).level), meaning });
        Dep(self.0.len() as u32 - 1)
    }

    #[inline]
    pub fn join(&mut self, main: Dep, side: Dep) -> Dep {
        match (main, side) {
            (only, Dep::NONE) | (Dep::NONE, only) => only,
            _ if main == side => main,
            _ => self.derive(Meaning::Join, main, side),
        }
    }

    pub fn join_all(&mut self, deps: impl IntoIterator<Item = Dep>) -> Dep {
        deps.into_iter().fold(Dep::NONE, |all, dep| self.join(all, dep))
    }

    pub fn is_entailed(&self, dep: Dep) -> bool {
        self.get(dep).level <= ASSUMED
    }

    /// The assumption that a fact descends from by main premises.
    pub fn origin(&self, mut dep: Dep) -> Option<u32> {
        loop {
            let step = self.get(dep);
            match step.meaning {
                Meaning::Given(position) => return position,
                _ => dep = step.premises[usize::from(step.premises[0] == Dep::NONE)],
            }
        }
    }

    /// The nearest facts behind these steps.
    pub fn nearest_facts(&self, deps: &[Dep]) -> Vec<(NodeId, Concept)> {
        let (mut pending, mut facts): (Vec<_>, Vec<_>) = (deps.iter().rev().copied().collect(), Vec::new());
        while let Some(dep) = pending.pop() {
            let step = self.get(dep);
            match step.meaning {
                Meaning::Fact(node, concept) if !facts.contains(&(node, concept)) => facts.push((node, concept)),
                Meaning::Fact(..) | Meaning::Given(_) => {}
                _ => pending.extend(step.premises.iter().rev()),
            }
        }
        facts
    }
}
