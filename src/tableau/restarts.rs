//! Starting a search again when it has run into many clashes or grown a huge model.
//!
//! How long a search takes often hangs on a few early choices. What was learnt is kept, ties fall differently, and the
//! allowance doubles, so the search stays complete and does at most a few times the work of its last attempt.

use super::Tableau;
use super::dependency::ASSUMED;
use crate::dl::Concept;

/// The attempt at the current question.
#[derive(Clone, Copy, Debug, Default)]
pub struct Attempt {
    number: u32,
    /// Those that came with more choices standing than ever before do not count: the search is getting somewhere.
    pub clashes: usize,
    most_choices: usize,
}

impl Attempt {
    pub fn is_first(self) -> bool {
        self.number == 0
    }

    pub fn note_clash(&mut self, choices_left: usize) {
        self.clashes += usize::from(choices_left < self.most_choices);
        self.most_choices = self.most_choices.max(choices_left);
    }

    /// A small bias for or against an option, which is none at first and differs in each later attempt.
    pub fn bias(self, option: Concept) -> u32 {
        let mixed = (option.0 ^ self.number.wrapping_mul(0x85EB_CA6B)).wrapping_mul(0x9E37_79B9);
        if self.number == 0 { 0 } else { mixed >> 30 }
    }
}

impl Tableau {
    pub(super) fn restart_if_stuck(&mut self) {
        let Some(first) = self.optimisations.restart_after.filter(|_| self.graph.trace.is_none()) else { return };
        // Each individual brings honest work of its own.
        let allowance = (first as usize + self.agenda.awake.len()) << self.attempt.number.min(32);
        let successors = self.graph.node_count() - self.individual_count;
        if (self.attempt.clashes > allowance || successors > 4 * allowance)
            && self.backtrack_to(ASSUMED as usize).is_some()
        {
            self.attempt = Attempt { number: self.attempt.number + 1, ..Attempt::default() };
        }
    }
}
