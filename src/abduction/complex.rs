//! Explanations with class expressions: combines the proposed pieces, and keeps the weakest results.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::ControlFlow::{self, Break, Continue};

use rustc_hash::FxHashSet;

use super::clauses::Clauses;
use super::judge::{Hypothesis, Judge};
use super::pieces::{Proposer, symbols};
use super::pool::{Pool, relevant_assertions};
use super::relevance::Relevance;
use super::search::Search;
use crate::dl::{Axiom, Concept, Individual};
use crate::limits::Stop;
use crate::reasoner::{Assumption, Subject};

/// How many pieces are combined, and how many assertions over names with them.
const MOST_PIECES: usize = 250;
const MOST_NAMES: usize = 150;
/// For each size, how many explanations are compared at least, and how many questions are asked at most.
const MOST_COMPARED: usize = 400;
const MOST_QUESTIONS: usize = 10_000;

pub fn abduce(
    judge: &mut Judge,
    clauses: Clauses,
    show: &mut dyn FnMut(Vec<Axiom>) -> ControlFlow<()>,
) -> Result<(), Stop> {
    let mut found = Vec::new();
    let outcome = collect(judge, clauses, &mut found).and_then(|()| weakest(judge, &found));
    // After a limit, what has been verified is still shown.
    let order = outcome.clone().unwrap_or_else(|_| (0..found.len().min(judge.task.max)).collect());
    for at in order {
        if show(judge.axioms(&found[at])).is_break() {
            break;
        }
    }
    outcome.map(drop)
}

fn pool(judge: &mut Judge, clauses: Clauses) -> Result<Pool, Stop> {
    let (task, names) = (judge.task, judge.background.names);
    let relevance = Relevance::new(judge, &clauses, false)?;
    let simple = relevant_assertions(judge, &relevance, MOST_NAMES);
    let goals = judge.failures.iter().flatten().filter_map(|assumption| match *assumption {
        Assumption::Member(Subject::Individual(one), concept) if one.index() < names.individuals().len() => {
            Some((one, !concept))
        }
        _ => None,
    });
    let individuals = task.individuals(names);
    let mut proposer = Proposer::new(clauses, task, &individuals);
    let mut assertions = Vec::new();
    for (individual, piece) in proposer.propose(goals.collect()).into_iter().take(MOST_PIECES) {
        // A piece that has a marker, or breaks a global restriction, can't be stated.
        let concept = proposer.clauses.concepts.raise(piece).and_then(|class| judge.session.concept(&class).ok());
        assertions.extend(concept.map(|concept| Hypothesis::Member(individual, concept)));
    }
    let mut seen = FxHashSet::default();
    assertions.extend(simple);
    assertions.retain(|&assertion| seen.insert(judge.axioms(&[assertion])));
    Ok(Pool::of(assertions))
}

fn collect(judge: &mut Judge, clauses: Clauses, found: &mut Vec<Vec<Hypothesis>>) -> Result<(), Stop> {
    let mut search = Search::new(pool(judge, clauses)?);
    for size in 1..=judge.task.max_size {
        let enough = found.len().saturating_add(MOST_COMPARED.max(judge.task.max));
        search.budget = MOST_QUESTIONS;
        let mut keep = |_: &mut Judge, explanation: &[Hypothesis]| {
            found.push(explanation.to_vec());
            if found.len() < enough { Continue(()) } else { Break(()) }
        };
        if search.level(judge, size, Some(&mut keep))?.is_continue() && search.is_exhausted() {
            break;
        }
    }
    Ok(())
}

/// The positions of the explanations to show. Of equivalent ones the shortest is kept, and then those that entail the
/// fewest others. They are listed by size, and within a size weakest first.
fn weakest(judge: &mut Judge, found: &[Vec<Hypothesis>]) -> Result<Vec<usize>, Stop> {
    let mut claims = |explanation: &Vec<Hypothesis>| -> Vec<(Individual, Concept)> {
        let memberships = explanation.iter().filter_map(|&hypothesis| judge.membership(hypothesis));
        let named =
            |(subject, concept)| if let Subject::Individual(one) = subject { Some((one, concept)) } else { None };
        memberships.filter_map(named).collect()
    };
    let claims: Vec<_> = found.iter().map(&mut claims).collect();
    let mut candidates: BTreeMap<Individual, Vec<Concept>> = BTreeMap::new();
    for &(individual, concept) in claims.iter().flatten().collect::<BTreeSet<_>>() {
        candidates.entry(individual).or_default().push(concept);
    }
    let mut consequences = Vec::new();
    for explanation in found {
        judge.background.limits.check()?;
        let (assumptions, mut entailed) = (judge.assumptions(explanation), FxHashSet::default());
        for (&individual, concepts) in &candidates {
            let proved = judge.session.consequences(&assumptions, Subject::Individual(individual), concepts)?;
            entailed.extend(proved.into_iter().flatten().map(|concept| (individual, concept)));
        }
        consequences.push(entailed);
    }
    let entails = |first: usize, second: usize| claims[second].iter().all(|claim| consequences[first].contains(claim));
    let length = |at: usize| claims[at].iter().map(|claim| symbols(judge.session.concepts(), claim.1)).sum::<usize>();
    let (mut by_length, mut kept) = (Vec::from_iter(0..found.len()), Vec::new());
    by_length.sort_by_cached_key(|&at| length(at));
    for at in by_length {
        if !kept.iter().any(|&other| entails(at, other) && entails(other, at)) {
            kept.push(at);
        }
    }
    let mut ranked = kept.clone();
    ranked.sort_by_cached_key(|&at| kept.iter().filter(|&&other| entails(at, other)).count());
    ranked.truncate(judge.task.max);
    ranked.sort_by_key(|&at| found[at].len());
    Ok(ranked)
}
