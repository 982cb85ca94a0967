//! The axioms that an explanation draws on, and reasoners over some of them.

use rustc_hash::FxHashSet;

use crate::dl::{Axiom, Class, Expr, Names, Role};
use crate::limits::{Limits, Stop};
use crate::reasoner::{Assumption, CompileError, Optimisations, Options, Reasoner, Refusal, Session, Subject};

/// Axioms that the reasoner accepts as a whole. Everything in this module refers to them by position.
#[derive(Clone, Copy)]
pub struct Premises<'a> {
    pub names: &'a Names,
    pub axioms: &'a [Axiom],
    /// What lenient reasoning left out, and no explanation may use.
    pub ignored: &'a [Refusal],
    pub options: &'a Options,
    pub limits: &'a Limits,
}

/// An axiom to be explained.
#[derive(Clone)]
pub struct Goal {
    pub axiom: Axiom,
    /// The premises' names, with any fresh ones of the axiom.
    pub names: Names,
}

impl Premises<'_> {
    /// That the class is unsatisfiable. For owl:Thing, that the premises are inconsistent.
    pub fn emptiness(&self, class: Class) -> Goal {
        Goal { axiom: Axiom::SubClassOf(Expr::Class(class), Expr::NOTHING), names: self.names.clone() }
    }

    pub fn usable(&self) -> Vec<usize> {
        let ignored: FxHashSet<_> = self.ignored.iter().flat_map(|refusal| &refusal.axioms).collect();
        (0..self.axioms.len()).filter(|position| !ignored.contains(position)).collect()
    }

    /// Puts a question to a reasoner over the axioms at `positions`, followed by `more`.
    pub(super) fn ask<T>(
        &self,
        positions: &[usize],
        more: Vec<Axiom>,
        optimisations: Optimisations,
        names: &Names,
        question: impl FnOnce(&mut Session) -> Result<T, Stop>,
    ) -> Result<T, Stop> {
        self.limits.check()?;
        let axioms: Vec<_> = positions.iter().map(|&position| self.axioms[position].clone()).chain(more).collect();
        let options = Options { threads: 1, lenient: true, optimisations, ..*self.options };
        let answer = match Reasoner::new(self.names, &axioms, &options, self.limits) {
            Ok(reasoner) => reasoner.session(names.clone(), self.limits).and_then(|mut session| question(&mut session)),
            Err(CompileError::Stopped(stop)) => Err(stop),
            Err(CompileError::Refused(_)) => unreachable!("lenient reasoning refuses nothing"),
        };
        answer.map_err(|stop| match stop {
            Stop::Undecided { reason, axioms } => {
                Stop::Undecided { reason, axioms: axioms.iter().filter_map(|&at| positions.get(at).copied()).collect() }
            }
            limit => limit,
        })
    }

    pub fn entail(&self, positions: &[usize], goal: &Goal) -> Result<bool, Stop> {
        let axioms = std::slice::from_ref(&goal.axiom);
        self.ask(positions, Vec::new(), self.options.optimisations, &goal.names, |session| session.entails(axioms))
    }
}

/// Whether [`assume`] takes the axiom.
pub fn is_assertion(axiom: &Axiom) -> bool {
    matches!(
        axiom,
        Axiom::ClassAssertion(..)
            | Axiom::PropertyAssertion(..)
            | Axiom::NegativePropertyAssertion(..)
            | Axiom::DataAssertion(..)
            | Axiom::NegativeDataAssertion(..)
    )
}

/// An assertion as part of a question, where the engine tracks what depends on it.
pub fn assume(session: &mut Session, axiom: &Axiom) -> Option<Assumption> {
    match *axiom {
        Axiom::PropertyAssertion(role, from, to) if role.named() != Role::TOP => {
            Some(Assumption::Edge(Subject::Individual(from), role, Subject::Individual(to)))
        }
        _ => session.membership(axiom).map(|(member, class)| Assumption::Member(Subject::Individual(member), class)),
    }
}
