//! The weakest natural hypothesis: the request, less all that the offer already supplies.
//!
//! It starts as the request and is weakened one place at a time, for as long as the offer with it still entails the
//! request. So it is made of the request's own words and of their definitions, and every step is proved.

use rustc_hash::FxHashMap;

use super::inquiry::Inquiry;
use super::limit::{facets, restriction};
use super::position::{Frame, Position, without};
use super::weakening::is_top;
use crate::dl::{Concept, Role, Shape};
use crate::limits::Stop;

/// After this many questions, a hypothesis is only rid of redundant top-level conjuncts.
const MOST_QUESTIONS: usize = 3_000;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    /// Leaves out the alternatives that the offer rules out, though that is no weakening.
    Focused,
    Plain,
    /// Also says less in other words: `only` for `some`, a class for an individual, a wider property.
    Reworded,
}

impl Inquiry<'_, '_> {
    /// The conjuncts of a hypothesis for goals that the offer allows. None of them can be dropped.
    pub fn hypothesis(&mut self, goals: &[Concept]) -> Result<Vec<Concept>, Stop> {
        let goals = self.conjuncts(goals);
        let (whole, unmet) = (self.and(&goals), self.unmet(&goals)?);
        let mut search = Search::new(self, &unmet);
        let first = search.run(&unmet, Style::Focused)?;
        if first.is_empty() || !search.says(&first, whole)? {
            return Ok(first);
        }
        // It only repeats the request, so anything that says less is better.
        for style in [Style::Plain, Style::Reworded] {
            let other = search.run(&unmet, style)?;
            if !search.says(&other, whole)? {
                return Ok(other);
            }
        }
        Ok(first)
    }

    /// Like [`Self::hypothesis`], but it follows from the goals.
    pub fn remainder(&mut self, goals: &[Concept]) -> Result<Vec<Concept>, Stop> {
        let goals = self.conjuncts(goals);
        Search::new(self, &goals).run(&goals, Style::Plain)
    }

    /// Up to `most` ways to narrow a hypothesis down to one option of each of its disjunctions.
    pub fn choices(&mut self, hypothesis: &[Concept], goal: Concept, most: usize) -> Result<Vec<Vec<Concept>>, Stop> {
        let (mut found, mut pending) = (Vec::new(), vec![hypothesis.to_vec()]);
        for _ in 0..MOST_QUESTIONS {
            let Some(parts) = pending.pop().filter(|_| found.len() < most) else { break };
            if !self.allows(&parts)? {
                continue;
            }
            let mut options = parts.iter().map(|&part| options(self, part)).enumerate();
            match options.find(|(_, options)| options.len() > 1) {
                Some((at, options)) => {
                    let with = |&option| self.conjuncts(&[&parts[..at], &[option], &parts[at + 1..]].concat());
                    pending.extend(options.iter().rev().map(with));
                }
                None => found.push(self.irredundant(parts, goal)?),
            }
        }
        Ok(found)
    }
}

fn options(inquiry: &mut Inquiry, concept: Concept) -> Vec<Concept> {
    match *inquiry.session.concepts().shape(concept) {
        Shape::Or(ref options) => options.to_vec(),
        Shape::Some(role, filler) => {
            options(inquiry, filler).into_iter().map(|option| inquiry.concepts().some(role, option)).collect()
        }
        _ => vec![concept],
    }
}

struct Search<'s, 'i, 'r> {
    inquiry: &'s mut Inquiry<'i, 'r>,
    goal: Concept,
    style: Style,
    /// Whether each hypothesis that was tried suffices.
    tried: FxHashMap<Concept, bool>,
}

impl<'s, 'i, 'r> Search<'s, 'i, 'r> {
    fn new(inquiry: &'s mut Inquiry<'i, 'r>, goals: &[Concept]) -> Self {
        Self { goal: inquiry.and(goals), inquiry, style: Style::Plain, tried: FxHashMap::default() }
    }

    fn run(&mut self, goals: &[Concept], style: Style) -> Result<Vec<Concept>, Stop> {
        self.style = style;
        let parts = self.conjunction(goals.to_vec(), &Position::default())?;
        if parts == goals && self.tried.len() < MOST_QUESTIONS {
            return Ok(parts);
        }
        self.inquiry.irredundant(parts, self.goal)
    }

    fn says(&mut self, parts: &[Concept], goal: Concept) -> Result<bool, Stop> {
        let hypothesis = self.inquiry.and(parts);
        self.inquiry.is_below(hypothesis, goal)
    }

    fn suffices(&mut self, concept: Concept, position: &Position) -> Result<bool, Stop> {
        let hypothesis = position.fill(self.inquiry.concepts(), concept);
        if let Some(&known) = self.tried.get(&hypothesis) {
            return Ok(known);
        } else if self.tried.len() >= MOST_QUESTIONS {
            return Ok(false);
        }
        // What the hypothesis states needs no proof, and leaving it out saves the search a branch.
        let concepts = self.inquiry.session.concepts();
        let stated = concepts.conjuncts(&hypothesis);
        let rest: Vec<_> =
            concepts.conjuncts(&self.goal).iter().copied().filter(|goal| !stated.contains(goal)).collect();
        let rest = self.inquiry.and(&rest);
        let suffices = self.inquiry.entails(&[hypothesis], rest)?;
        self.tried.insert(hypothesis, suffices);
        Ok(suffices)
    }

    fn conjunction(&mut self, mut parts: Vec<Concept>, position: &Position) -> Result<Vec<Concept>, Stop> {
        for at in (0..parts.len()).rev() {
            let rest = self.inquiry.and(&without(&parts, at));
            if self.suffices(rest, position)? {
                parts.remove(at);
            }
        }
        for at in 0..parts.len() {
            parts[at] = self.weaken(parts[at], &position.inside(Frame::And(without(&parts, at))))?;
        }
        Ok(self.inquiry.conjuncts(&parts))
    }

    /// Like [`Self::weaken`], where the concept may also go altogether.
    fn reduce(&mut self, concept: Concept, position: &Position) -> Result<Concept, Stop> {
        let parts = self.conjunction(self.inquiry.conjuncts(&[concept]), position)?;
        Ok(self.inquiry.and(&parts))
    }

    /// A concept that suffices at `position`, given that `concept` does.
    fn weaken(&mut self, concept: Concept, position: &Position) -> Result<Concept, Stop> {
        if position.ends_at(concept) {
            return Ok(concept);
        }
        match self.inquiry.session.concepts().shape(concept).clone() {
            Shape::Or(options) => self.disjunction(options.into_vec(), position),
            Shape::Some(role, filler) => self.at_least(1, role, filler, position),
            Shape::AtLeast(number, role, filler) => self.at_least(number, role, filler, position),
            Shape::All(role, filler) => {
                let filler = self.reduce(filler, &position.inside(Frame::All(role)))?;
                Ok(self.inquiry.concepts().all(role, filler))
            }
            Shape::Data(range) => {
                let session = &*self.inquiry.session;
                let Some((base, mut kept)) = facets(session.names(), session.concepts().range(range)) else {
                    return self.name(concept, position);
                };
                let mut weakest = concept;
                for at in (0..kept.len()).rev() {
                    let wider = restriction(self.inquiry.session, base, without(&kept, at));
                    if self.suffices(wider, position)? {
                        kept.remove(at);
                        weakest = wider;
                    }
                }
                Ok(weakest)
            }
            Shape::Nominal(_) if self.style != Style::Reworded => Ok(concept),
            _ => self.name(concept, position),
        }
    }

    fn disjunction(&mut self, mut options: Vec<Concept>, position: &Position) -> Result<Concept, Stop> {
        let mut ruled_out = Vec::new();
        for at in (0..options.len()).rev() {
            let (before, after) = (self.either(&options, position), self.either(&without(&options, at), position));
            if options.len() > 1 && self.inquiry.entails(&[before], after)? {
                ruled_out.push(options.remove(at));
            }
        }
        if self.style == Style::Focused {
            ruled_out.clear();
        }
        // To weaken what the offer rules out would only lead towards "not the offer".
        for at in 0..options.len() {
            let others = [without(&options, at), ruled_out.clone()].concat();
            options[at] = self.reduce(options[at], &position.inside(Frame::Or(others)))?;
        }
        Ok(self.inquiry.concepts().or(options.into_iter().chain(ruled_out)))
    }

    fn either(&mut self, options: &[Concept], position: &Position) -> Concept {
        let either = self.inquiry.concepts().or(options.iter().copied());
        position.fill(self.inquiry.concepts(), either)
    }

    fn at_least(&mut self, number: u64, role: Role, filler: Concept, position: &Position) -> Result<Concept, Stop> {
        let inside = position.inside(Frame::AtLeast(number, role));
        let reduced = self.reduce(filler, &inside)?;
        // A filler that only names the property's range reads better than none.
        let [stated, bare] = [filler, Concept::TOP].map(|each| self.inquiry.concepts().at_least(number, role, each));
        let is_name = self.inquiry.session.concepts().is_class(filler);
        let filler =
            if reduced == Concept::TOP && is_name && self.inquiry.is_below(bare, stated)? { filler } else { reduced };
        let mut concept = self.inquiry.concepts().at_least(number, role, filler);
        if self.style != Style::Reworded {
            return Ok(concept);
        }
        let mut others = Vec::new();
        if number == 1 {
            let supers = self.inquiry.session.program().roles().supers(role).to_vec();
            let wider = supers.into_iter().filter(|&sup| sup != role && !is_top(sup));
            others.extend(wider.map(|sup| self.inquiry.concepts().some(sup, filler)));
        } else {
            others.push(self.inquiry.concepts().at_least(1, role, filler));
            others.push(self.inquiry.concepts().at_least(number - 1, role, filler));
        }
        others.push(self.inquiry.concepts().all(role, filler));
        for other in others {
            if self.suffices(other, position)? && self.change(concept, other, position)? == Change::Weaker {
                concept = other;
            }
        }
        Ok(concept)
    }

    /// A name gives way to its definition or its superclasses only where the offer supplies some of that.
    fn name(&mut self, name: Concept, position: &Position) -> Result<Concept, Stop> {
        let (told, concepts) = (self.inquiry.told, self.inquiry.session.concepts_mut());
        let definitions = told.definitions(concepts, name);
        let mut conditions = told.conditions(concepts, name);
        if self.style == Style::Reworded {
            conditions.extend(told.exclusions(concepts, name));
        }
        let conditions =
            Some(concepts.and(conditions)).filter(|all| *all != Concept::TOP && !definitions.contains(all));
        let mut restated = None;
        for reading in definitions.iter().copied().chain(conditions) {
            if self.suffices(reading, position)? {
                let reduced = self.reduce(reading, &position.inside(Frame::Definition(name)))?;
                match self.change(name, reduced, position)? {
                    Change::Weaker => return Ok(reduced),
                    Change::Same if reduced != reading && definitions.contains(&reading) => {
                        restated = restated.or(Some(reduced))
                    }
                    _ => {}
                }
            }
        }
        // In a filler, what was dropped is mostly the property's range, and then the name reads better.
        Ok(restated.filter(|_| !position.is_in_filler()).unwrap_or(name))
    }

    /// How `new` compares with `old`, whatever the conjuncts beside them say.
    fn change(&mut self, old: Concept, new: Concept, position: &Position) -> Result<Change, Stop> {
        let [old_whole, new_whole] = [old, new].map(|each| position.fill(self.inquiry.concepts(), each));
        // To leave out the alternatives that the offer rules out is the one change that is no weakening.
        let follows = self.inquiry.is_below(old_whole, new_whole)?
            || self.style == Style::Focused && self.inquiry.entails(&[old_whole], new_whole)?;
        let [old, new] = [old, new].map(|each| position.alone().fill(self.inquiry.concepts(), each));
        let others = !self.inquiry.offer_concept();
        let is_evasive =
            others != Concept::BOTTOM && self.inquiry.is_below(others, new)? && !self.inquiry.is_below(others, old)?;
        if !follows || is_evasive {
            return Ok(Change::Worse);
        }
        Ok(if self.inquiry.is_below(new, old)? { Change::Same } else { Change::Weaker })
    }
}

#[derive(PartialEq, Eq)]
enum Change {
    Weaker,
    /// It says no less, and given the offer no more.
    Same,
    /// It assumes more, or only adds "or else it is not this offer".
    Worse,
}
