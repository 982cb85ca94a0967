//! The class hierarchy. Saturation gives subsumers, models rule out others, and the tableau settles what is left.

use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::session::SOMETHING;
use super::taxonomy::Above;
use super::{Assumption, Reasoner, Taxonomy};
use crate::dl::{Class, Concept};
use crate::limits::{Limits, Stop};
use crate::parallel;
use crate::saturation::{Consequences, Guess, Saturation, Verdicts};

/// Another pass of saturation pays if it may settle one class in this many.
const WORTH_A_PASS: usize = 8;

/// A pass over this many classes costs no more than one question.
const CHEAP_PASS: usize = 64;

const BATCH: usize = 256;

/// A class whose subsumers are not yet known.
struct Undecided {
    class: Class,
    concept: Concept,
    known: Vec<Concept>,
    /// Classes that may subsume it besides.
    doubtful: Vec<Concept>,
    /// It is satisfiable, and no class outside the two lists subsumes it.
    is_bounded: bool,
}

struct Classifier<'a> {
    reasoner: &'a Reasoner,
    limits: &'a Limits,
    /// By concept: the number of the class, or 0 where it is no class name.
    numbers: Vec<u32>,
    /// By concept: whether it is the trigger of a lazily unfolded class.
    is_trigger: Vec<bool>,
    above: Vec<Above>,
}

impl Reasoner {
    pub fn classify(&self, limits: &Limits) -> Result<&Taxonomy<Class>, Stop> {
        self.taxonomy.get_or_try(|| {
            let (mut classifier, classes) = Classifier::new(self, limits);
            let saturation = self.saturation(limits)?.as_deref();
            let mut undecided = classifier.read_saturation(saturation, classes)?;
            for guess in [Guess::First, Guess::Last] {
                let may_gain =
                    |open: &&Undecided| guess == Guess::First || open.is_bounded && !open.doubtful.is_empty();
                let gain = undecided.iter().filter(may_gain).count();
                let is_worthwhile = gain > 0 && gain * WORTH_A_PASS + CHEAP_PASS >= classifier.above.len();
                if let Some(saturation) = saturation.filter(|found| is_worthwhile && found.has_flaws())
                    && self.options().optimisations.guessing
                {
                    classifier.bound_from_above(&saturation.guessing(&self.rules, guess, limits)?, &mut undecided)?;
                }
            }
            classifier.ask_tableau(undecided)?;
            classifier.resolve_sole_parents();
            let taxonomy = Taxonomy::new(&classifier.above, self.options().threads, limits)?;
            tracing::debug!("classified");
            Ok(taxonomy)
        })
    }
}

impl<'a> Classifier<'a> {
    /// Also returns the classes that need reasoning. The rest are just below their sole parents, or below owl:Thing.
    fn new(reasoner: &'a Reasoner, limits: &'a Limits) -> (Self, Vec<(Class, Concept)>) {
        let (rules, concepts) = (&reasoner.rules, &reasoner.rules.program.concepts);
        let mut above = vec![Above::Parent(Class::THING.0); reasoner.names.classes().len()];
        above[Class::NOTHING.index()] = Above::Everything;
        let (mut numbers, mut is_trigger) = (vec![0; concepts.count()], vec![false; concepts.count()]);
        rules.unfolded.iter().for_each(|each| is_trigger[each.trigger.index()] = true);
        let mut classes = vec![(Class::THING, Concept::TOP)];
        for concept in (0..concepts.count() as u32).map(Concept) {
            let Some(class) = concepts.class_of(concept) else { continue };
            numbers[concept.index()] = class.0;
            match rules.sole_parent(concept) {
                Some(parent) => {
                    above[class.index()] = Above::Parent(concepts.class_of(parent).unwrap_or(Class::THING).0)
                }
                None => classes.push((class, concept)),
            }
        }
        (Self { reasoner, limits, numbers, is_trigger, above }, classes)
    }

    fn threads(&self) -> usize {
        self.reasoner.options().threads
    }

    fn judge(&self, saturation: &Saturation) -> Result<Verdicts, Stop> {
        let model =
            self.reasoner.first_model(self.limits)?.as_ref().filter(|_| self.reasoner.options().optimisations.guessing);
        Ok(saturation
            .judge(self.threads(), |meeting| model.is_some_and(|model| model.serves(&self.reasoner.rules, meeting))))
    }

    fn named(&self, label: &[Concept]) -> impl Iterator<Item = Concept> {
        label.iter().copied().filter(|each| self.numbers[each.index()] != 0)
    }

    fn numbered(&self, classes: impl Iterator<Item = Concept>) -> Above {
        let numbers: SmallVec<[u32; 256]> = classes.map(|each| self.numbers[each.index()]).collect();
        Above::All(numbers[..].into())
    }

    /// The lazily unfolded classes that a label neither has nor rules out.
    fn triggered(&self, label: &[Concept]) -> impl Iterator<Item = Concept> {
        let rules = &self.reasoner.rules;
        let is_open = move |&class: &Concept| {
            let is_refuted = |&negation: &Concept| rules.program.holds(negation, &|each| label.contains(&each));
            !label.contains(&class) && !rules.program.implied(!class).iter().all(is_refuted)
        };
        label
            .iter()
            .filter(|each| self.is_trigger[each.index()])
            .flat_map(|&trigger| rules.unfolded_by(trigger))
            .filter(is_open)
    }

    fn read_saturation(
        &mut self,
        saturation: Option<&Saturation>,
        classes: Vec<(Class, Concept)>,
    ) -> Result<Vec<Undecided>, Stop> {
        let judged = saturation.map(|saturation| Ok((saturation, self.judge(saturation)?))).transpose()?;
        let read = |(class, concept)| {
            let found = judged.as_ref().and_then(|(saturation, verdicts)| saturation.consequences(concept, verdicts));
            let Consequences { label, unsatisfiable, complete } =
                found.unwrap_or(Consequences { label: &[], unsatisfiable: false, complete: false });
            let doubtful: Vec<_> = self.triggered(label).collect();
            match (unsatisfiable, complete && doubtful.is_empty()) {
                (true, _) => Ok((class, Above::Everything)),
                (_, true) => Ok((class, self.numbered(self.named(label)))),
                _ => Err(Box::new(Undecided {
                    class,
                    concept,
                    known: self.named(label).collect(),
                    doubtful,
                    is_bounded: complete,
                })),
            }
        };
        let mut undecided = Vec::new();
        for found in parallel::map(self.threads(), classes, BATCH, read) {
            match found {
                Ok((class, above)) => self.above[class.index()] = above,
                Err(open) => undecided.push(*open),
            }
        }
        tracing::debug!(classes = self.above.len(), undecided = undecided.len(), "read the saturation");
        Ok(undecided)
    }

    /// A complete label is a model, so a class that it lacks is no subsumer.
    fn bound_from_above(&self, guessed: &Saturation, undecided: &mut [Undecided]) -> Result<(), Stop> {
        let verdicts = self.judge(guessed)?;
        parallel::map(self.threads(), undecided.iter_mut(), BATCH, |open| {
            let Some(found) = guessed.consequences(open.concept, &verdicts).filter(|found| found.complete) else {
                return;
            };
            // Guessing only appends to a label.
            let possible: Vec<_> =
                self.named(found.label).skip(open.known.len()).chain(self.triggered(found.label)).collect();
            if std::mem::replace(&mut open.is_bounded, true) {
                open.doubtful.retain(|each| possible.contains(each));
            } else {
                open.doubtful = possible;
            }
        });
        let settled = undecided.iter().filter(|open| open.is_bounded && open.doubtful.is_empty()).count();
        tracing::debug!(bounded = undecided.iter().filter(|open| open.is_bounded).count(), settled, "guessed");
        Ok(())
    }

    /// General classes go first, so that what is found of them is known for the classes below.
    fn ask_tableau(&mut self, mut undecided: Vec<Undecided>) -> Result<(), Stop> {
        for open in undecided.extract_if(.., |open| open.is_bounded && open.doubtful.is_empty()) {
            self.above[open.class.index()] = self.numbered(open.known.into_iter());
        }
        self.limits.begin("classifying", undecided.len() as u64);
        undecided.sort_by_key(|open| open.known.len());
        let beyond_saturation: FxHashMap<_, _> =
            undecided.iter().map(|open| (open.concept, OnceLock::<Vec<Concept>>::new())).collect();
        let found = self.reasoner.in_sessions(undecided, self.limits, |session, open| {
            let Undecided { class, concept, known, mut doubtful, is_bounded } = open;
            let inherited = known.iter().filter_map(|each| beyond_saturation.get(each)?.get());
            let mut given: Vec<_> = inherited.flatten().copied().collect();
            given.sort_unstable();
            given.dedup();
            doubtful.retain(|each| given.binary_search(each).is_err());
            let assumptions: Vec<_> =
                [concept].iter().chain(&given).map(|&each| Assumption::Member(SOMETHING, each)).collect();
            let subsumers = match (is_bounded, doubtful.is_empty()) {
                (true, true) => Some(given),
                (true, false) => {
                    session.consequences(&assumptions, SOMETHING, &doubtful)?.map(|proved| [proved, given].concat())
                }
                (false, _) => session.types(&assumptions, SOMETHING, &doubtful)?,
            };
            let listed: FxHashSet<_> = known.iter().collect();
            let is_new = |each: &Concept| !listed.contains(each);
            let subsumers = subsumers.map_or(vec![Concept::BOTTOM], |all| all.into_iter().filter(is_new).collect());
            let subsumers = beyond_saturation[&concept].get_or_init(|| subsumers);
            let is_empty = subsumers.contains(&Concept::BOTTOM);
            Ok((
                class,
                if is_empty { Above::Everything } else { self.numbered(subsumers.iter().chain(&known).copied()) },
            ))
        })?;
        found.into_iter().for_each(|(class, above)| self.above[class.index()] = above);
        Ok(())
    }

    /// A class with a sole parent is unsatisfiable with it, and is equivalent to it if it turned out to subsume it.
    fn resolve_sole_parents(&mut self) {
        let (threads, above) = (self.threads(), &mut self.above);
        // For each class, the nearest one on its chain whose subsumers are listed.
        let mut anchors: Vec<_> =
            (0..).zip(&*above).map(|(at, entry)| (!matches!(entry, Above::Parent(_))).then_some(at)).collect();
        let (mut chain, mut on_chain) = (Vec::new(), vec![false; above.len()]);
        for mut at in 0..above.len() {
            while let (None, &Above::Parent(parent)) = (anchors[at], &above[at]) {
                if std::mem::replace(&mut on_chain[at], true) {
                    let cycle = &chain[chain.iter().position(|&member| member == at).unwrap_or(0)..];
                    let top = if let Above::All(top) = &above[Class::THING.index()] { &top[..] } else { &[] };
                    let mut all: Vec<_> =
                        cycle.iter().map(|&member| member as u32).chain(top.iter().copied()).collect();
                    all.sort_unstable();
                    all.dedup();
                    (above[at], anchors[at]) = (Above::All(all.into()), Some(at));
                } else {
                    chain.push(std::mem::replace(&mut at, parent as usize));
                }
            }
            chain.drain(..).for_each(|member| anchors[member] = anchors[at]);
        }
        let joins_anchor = |class: usize| {
            let anchor = anchors[class].filter(|&anchor| anchor != class)?;
            match &above[anchor] {
                Above::All(all) => all.contains(&(class as u32)).then_some(anchor),
                _ => Some(anchor),
            }
        };
        for (class, anchor) in parallel::map(threads, 0..above.len(), 4 * BATCH, joins_anchor).into_iter().enumerate() {
            if let Some(anchor) = anchor {
                above[class] = above[anchor].clone();
            }
        }
    }
}
