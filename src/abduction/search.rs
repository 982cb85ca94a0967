//! Lists the sets of hypotheses of one size that every model of a failing observation falsifies (Reiter's hitting sets).
//!
//! Models are found as they are needed. Each is asked to satisfy as many hypotheses as it can, so that it rules out many.

use std::hash::BuildHasher;
use std::ops::ControlFlow::{self, Break, Continue};

use fixedbitset::FixedBitSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::judge::{Hypothesis, Judge, Verdict};
use super::pool::Pool;
use crate::dl::Class;
use crate::limits::Stop;
use crate::reasoner::Assumption;

/// How many assertions one model is asked to satisfy.
const MOST_PREFERENCES: usize = 2_048;
const FEW_PREFERENCES: usize = 64;
const FEW_HYPOTHESES: usize = 10_000;
/// How many bits of models are kept.
const MOST_REMEMBERED: usize = 1 << 31;

type Flow = Result<ControlFlow<()>, Stop>;
pub type Listener<'a> = &'a mut dyn FnMut(&mut Judge, &[Hypothesis]) -> ControlFlow<()>;

pub struct Search {
    pool: Pool,
    /// For each model, the hypotheses that may be false in it, and how many those are.
    models: Vec<(FixedBitSet, usize)>,
    /// For each hypothesis, the sets with it that no further explanation can contain.
    closed: FxHashMap<usize, Vec<Vec<usize>>>,
    reached_the_size: bool,
    /// How many more questions may be asked before the search gives up.
    pub budget: usize,
    shuffles: u64,
}

/// The search for one size.
struct Level<'a, 'j, 'l> {
    search: &'a mut Search,
    judge: &'a mut Judge<'j>,
    size: usize,
    listener: Option<Listener<'l>>,
    chosen: Vec<usize>,
}

impl Search {
    pub fn new(pool: Pool) -> Self {
        Self {
            pool,
            models: Vec::new(),
            closed: FxHashMap::default(),
            reached_the_size: true,
            budget: usize::MAX,
            shuffles: 0,
        }
    }

    /// Tells the listener each explanation of this size. All smaller sizes have been searched.
    pub fn level(&mut self, judge: &mut Judge, size: usize, listener: Option<Listener>) -> Flow {
        let mut barred = FixedBitSet::new();
        self.closed.values().flatten().filter(|set| set.len() == 1).for_each(|set| barred.grow_and_insert(set[0]));
        self.reached_the_size = false;
        Level { search: self, judge, size, listener, chosen: Vec::new() }.extend(barred, &[], 0)
    }

    /// Whether there are few enough hypotheses to try all their pairs.
    pub fn is_small(&self) -> bool {
        self.pool.assertions.len() + self.pool.columns.len().pow(2) <= FEW_HYPOTHESES
    }

    /// Whether the last level showed that there is no larger explanation.
    pub fn is_exhausted(&self) -> bool {
        !self.reached_the_size
    }
}

impl Level<'_, '_, '_> {
    fn hypotheses(&self, numbers: &[usize]) -> Vec<Hypothesis> {
        numbers.iter().map(|&number| self.search.pool.get(number)).collect()
    }

    /// Finds the explanations that have the chosen hypotheses and none of the barred. `inherited` are the models among
    /// the first `known` that satisfy all the chosen but the last.
    fn extend(&mut self, mut barred: FixedBitSet, inherited: &[usize], known: usize) -> Flow {
        self.judge.background.limits.check()?;
        let models = &self.search.models;
        let last = self.chosen.last();
        let mut fitting: Vec<_> =
            inherited.iter().copied().filter(|&at| last.is_none_or(|&last| !models[at].0.contains(last))).collect();
        fitting.extend((known..models.len()).filter(|&at| self.chosen.iter().all(|&one| !models[at].0.contains(one))));
        let mut options = match fitting.iter().min_by_key(|&&at| models[at].1) {
            Some(&at) => models[at].0.clone(),
            None if self.search.budget == 0 => return Ok(Break(())),
            None => {
                let count = models.len();
                let Some(model) = self.find_model(&[], true)? else { return Ok(Continue(())) };
                fitting.extend(count..self.search.models.len());
                model
            }
        };
        options.difference_with(&barred);
        if self.chosen.len() + 1 == self.size {
            self.search.reached_the_size |= !options.is_clear();
            for &at in &fitting {
                options.intersect_with(&self.search.models[at].0);
                if options.is_clear() {
                    return Ok(Continue(()));
                }
            }
            return self.finish(options);
        }
        let mut known = self.search.models.len();
        for option in options.ones() {
            barred.grow_and_insert(option);
            self.chosen.push(option);
            if let Some(barred) = self.bar_more(&barred)
                && self.extend(barred, &fitting, known)?.is_break()
            {
                return Ok(Break(()));
            }
            self.chosen.pop();
            let models = &self.search.models;
            fitting
                .extend((known..models.len()).filter(|&at| self.chosen.iter().all(|&one| !models[at].0.contains(one))));
            known = models.len();
        }
        Ok(Continue(()))
    }

    /// Also bars what would complete a closed set with the hypothesis just chosen. None if that completes one itself.
    fn bar_more(&self, barred: &FixedBitSet) -> Option<FixedBitSet> {
        let mut barred = barred.clone();
        for set in self.search.closed.get(self.chosen.last()?).into_iter().flatten() {
            let mut missing = set.iter().filter(|number| !self.chosen.contains(number));
            if let (&only, None) = (missing.next()?, missing.next()) {
                barred.grow_and_insert(only);
            }
        }
        Some(barred)
    }

    /// Tries each option as the last hypothesis.
    fn finish(&mut self, mut options: FixedBitSet) -> Flow {
        let assertions = self.search.pool.assertions.len();
        options.grow(self.search.pool.len());
        let mut next = 0;
        while let Some(option) = (next..assertions).find(|&option| options[option]) {
            if self.search.budget == 0 {
                return Ok(Break(()));
            }
            next = option + 1;
            let others: Vec<_> = (next..assertions).filter(|&other| options[other]).take(MOST_PREFERENCES).collect();
            self.chosen.push(option);
            match self.find_model(&others, self.search.pool.columns.is_empty())? {
                Some(model) => others.iter().filter(|&&other| !model[other]).for_each(|&other| options.remove(other)),
                None if self.report()?.is_break() => return Ok(Break(())),
                None => {}
            }
            self.chosen.pop();
        }
        let assumptions = self.judge.assumptions(&self.hypotheses(&self.chosen));
        for column in 0..self.search.pool.columns.len() {
            let group: Vec<_> = self.search.pool.column(column).filter(|cell| options[cell.0]).collect();
            if self.finish_with_inclusion(&assumptions, &group, self.search.pool.columns[column])?.is_break() {
                return Ok(Break(()));
            }
        }
        Ok(Continue(()))
    }

    /// Tries inclusions in one superclass all at once, since most such groups explain nothing, and otherwise by halves.
    fn finish_with_inclusion(&mut self, assumptions: &[Assumption], group: &[(usize, Class)], sup: Class) -> Flow {
        if group.is_empty() {
            return Ok(Continue(()));
        }
        let together = self.judge.inclusions(&group.iter().map(|cell| cell.1).collect::<Vec<_>>(), sup);
        if self.judge.can_fail(&[assumptions, &[together]].concat(), &[])? {
            return Ok(Continue(()));
        } else if let [(only, _)] = *group {
            self.chosen.push(only);
            let flow = self.report();
            self.chosen.pop();
            return flow;
        }
        let (first, second) = group.split_at(group.len() / 2);
        match self.finish_with_inclusion(assumptions, first, sup)? {
            Continue(()) => self.finish_with_inclusion(assumptions, second, sup),
            Break(()) => Ok(Break(())),
        }
    }

    /// The chosen hypotheses leave no way for an observation to fail.
    fn report(&mut self) -> Flow {
        let mut set = self.chosen.clone();
        set.sort_unstable();
        let (hypotheses, mut flow) = (self.hypotheses(&set), Continue(()));
        if let Some(listener) = &mut self.listener {
            match self.judge.verify(&hypotheses)? {
                Verdict::Explanation => flow = listener(self.judge, &hypotheses),
                Verdict::Rejected(positions) => set = positions.into_iter().map(|at| set[at]).collect(),
            }
        }
        set.iter().for_each(|&number| self.search.closed.entry(number).or_default().push(set.clone()));
        Ok(flow)
    }

    /// The hypotheses that may be false in some model of the chosen ones in which an observation fails. The model
    /// satisfies what it can of `wishes`. Unless it is to be kept, the answer says nothing of inclusions.
    fn find_model(&mut self, wishes: &[usize], keep: bool) -> Result<Option<FixedBitSet>, Stop> {
        let assumptions = self.judge.assumptions(&self.hypotheses(&self.chosen));
        let Self { search, judge, .. } = self;
        search.budget -= 1;
        // Many preferences cost more than a question, and are wasted where there is no model.
        let count = search.pool.assertions.len();
        if count > FEW_PREFERENCES && !judge.can_fail(&assumptions, &[])? {
            return Ok(None);
        }
        search.shuffles += 1;
        // A new order each time makes the models differ.
        let others = (0..count).filter(|number| wishes.binary_search(number).is_err());
        let mut wishes: Vec<_> = wishes
            .iter()
            .map(|&wish| (false, wish))
            .chain(others.map(|other| (true, other)))
            .take(MOST_PREFERENCES)
            .collect();
        wishes.sort_by_cached_key(|&(is_other, number)| {
            (is_other, FxBuildHasher.hash_one(FxBuildHasher.hash_one((search.shuffles, number))))
        });
        let preferences: Vec<_> = wishes.iter().filter_map(|wish| judge.membership(search.pool.get(wish.1))).collect();

        // Only a whole model shows which inclusions hold, and a session that builds those is slower for good.
        let reads_inclusions = keep && !search.pool.columns.is_empty();
        let quick = reads_inclusions.then(|| judge.session.clone());
        if reads_inclusions {
            judge.session.build_whole_models();
        }
        let mut falsified = judge.can_fail(&assumptions, &preferences)?.then(|| FixedBitSet::with_capacity(count));
        if let Some(marks) = &mut falsified {
            marks.insert_range(..);
            let model = judge.session.model();
            for (wish, &(subject, concept)) in wishes.iter().zip(&preferences) {
                marks.set(wish.1, model.truth(subject, concept) != Some(true));
            }
            if reads_inclusions {
                search.pool.mark_false_inclusions(&mut judge.session, marks)?;
            }
            let length = marks.len();
            self.chosen.iter().filter(|&&number| number < length).for_each(|&number| marks.remove(number));
            if keep && search.models.len() * length < MOST_REMEMBERED {
                search.models.push((marks.clone(), marks.count_ones(..)));
            }
        }
        if let Some(quick) = quick {
            judge.session = quick;
        }
        Ok(falsified)
    }
}
