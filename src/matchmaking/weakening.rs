//! Taking a wish apart into weighted consequences: superclasses, parts of definitions, lower numbers, wider ranges.

use super::limit::{Limit, facets, restriction};
use super::position::{Frame, Position, without};
use super::told::Told;
use crate::dl::{Concept, Linear, Relation, Role, Shape};
use crate::reasoner::Session;

/// A consequence that has less than this share of its wish is not taken apart any further.
const SMALLEST_SHARE: f64 = 1.0 / 128.0;
/// However small its share, a number gets this many rungs.
const FEWEST_RUNGS: usize = 6;

/// Consequences of one wish. The shares add up to 1, and a concept may come more than once.
#[derive(Default)]
pub struct Consequences {
    pub shares: Vec<(Concept, f64)>,
    /// Pairs of a consequence and a weaker one.
    pub implications: Vec<(Concept, Concept)>,
}

pub fn consequences(session: &mut Session, told: &Told, wish: Concept) -> Consequences {
    let mut weakener = Weakener { session, told, found: Consequences::default() };
    weakener.expand(wish, &Position::default(), 1.0, wish);
    weakener.found
}

struct Weakener<'w, 'r> {
    session: &'w mut Session<'r>,
    told: &'w Told<'w>,
    found: Consequences,
}

impl Weakener<'_, '_> {
    /// Notes the wish with `concept` at `position`, and returns it.
    fn note(&mut self, concept: Concept, position: &Position, share: f64, stronger: Concept) -> Concept {
        let whole = position.fill(self.session.concepts_mut(), concept);
        self.found.shares.push((whole, share));
        self.found.implications.push((stronger, whole));
        whole
    }

    /// Spreads `share` over `concept` and what is weaker than it.
    fn expand(&mut self, concept: Concept, position: &Position, share: f64, stronger: Concept) {
        let this = self.note(concept, position, 0.0, stronger);
        let is_last = share < SMALLEST_SHARE || position.ends_at(concept);
        let spent = if is_last { 0.0 } else { self.spend(concept, position, share, this) };
        self.found.shares.push((this, share * (1.0 - spent)));
    }

    /// Returns the fraction of `share` that it gave to weaker concepts.
    fn spend(&mut self, concept: Concept, position: &Position, share: f64, this: Concept) -> f64 {
        match self.session.concepts().shape(concept).clone() {
            Shape::And(parts) => self.conjunction(&parts, position, share, this),
            Shape::Or(options) => {
                for (at, &option) in options.iter().enumerate() {
                    let inside = position.inside(Frame::Or(without(&options, at)));
                    self.expand(option, &inside, share / options.len() as f64, this);
                }
                1.0
            }
            Shape::Some(role, filler) => self.at_least(1, role, filler, position, share, this),
            Shape::AtLeast(number, role, filler) => self.at_least(number, role, filler, position, share, this),
            Shape::All(role, Concept::BOTTOM) if self.session.program().roles().is_simple(role) && !is_top(role) => {
                self.at_most(0, role, Concept::TOP, position, share, this)
            }
            Shape::All(role, filler) => {
                self.expand(filler, &position.inside(Frame::All(role)), share, this);
                1.0
            }
            Shape::AtMost(number, role, filler) => self.at_most(number, role, filler, position, share, this),
            Shape::Succ(linear) => self.sum(&linear, position, share, this),
            Shape::Data(range) => match facets(self.session.names(), self.session.concepts().range(range)) {
                Some((base, facets)) => {
                    let each = share * 0.7 / facets.len() as f64;
                    for &facet in &facets {
                        let mut rungs = vec![restriction(self.session, base, vec![facet])];
                        if let Some(limit) = Limit::new(self.session.names(), base, facet) {
                            rungs.extend(limit.rungs().into_iter().map(|offset| limit.range(self.session, offset)));
                        }
                        self.ladder(&rungs, position, each, this);
                    }
                    0.7
                }
                None => self.name(concept, position, share, this),
            },
            _ => self.name(concept, position, share, this),
        }
    }

    /// A name keeps half, or a tenth if it is only short for its definition.
    fn name(&mut self, name: Concept, position: &Position, share: f64, this: Concept) -> f64 {
        let conditions = self.told.conditions(self.session.concepts_mut(), name);
        if conditions.is_empty() {
            return 0.0;
        }
        let spent = if self.told.definitions(self.session.concepts_mut(), name).is_empty() { 0.5 } else { 0.9 };
        let inside = position.inside(Frame::Definition(name));
        for &condition in &conditions {
            self.expand(condition, &inside, share * spent / conditions.len() as f64, this);
        }
        spent
    }

    fn conjunction(&mut self, parts: &[Concept], position: &Position, share: f64, this: Concept) -> f64 {
        let each = share / parts.len() as f64;
        // One successor with all but one of the parts is nearer than several with a part each.
        let together = position.is_existential() && parts.len() > 2;
        for (at, &part) in parts.iter().enumerate() {
            self.expand(part, position, each * if together { 0.6 } else { 0.8 }, this);
            if together {
                let rest = self.session.concepts_mut().and(without(parts, at));
                self.note(rest, position, each * 0.2, this);
            }
        }
        0.8
    }

    fn at_least(
        &mut self,
        number: u64,
        role: Role,
        filler: Concept,
        position: &Position,
        share: f64,
        this: Concept,
    ) -> f64 {
        let (counted, lower) = if number == 1 { (share, 0.0) } else { (share * 0.5, share * 0.5) };
        self.successors(number, role, filler, position, counted, this);
        if number > 1 {
            let concepts = self.session.concepts_mut();
            let rungs: Vec<_> = (shortfalls(number).into_iter())
                .map(|shortfall| concepts.at_least(number - shortfall, role, filler))
                .collect();
            let weakest = self.ladder(&rungs, position, lower * 0.7, this);
            self.successors(1, role, filler, position, lower * 0.3, weakest);
        }
        1.0
    }

    /// So many successors, of which less and less is known.
    fn successors(&mut self, number: u64, role: Role, filler: Concept, position: &Position, share: f64, this: Concept) {
        let (inside, first) = (position.inside(Frame::AtLeast(number, role)), self.found.shares.len());
        self.expand(filler, &inside, share * 0.9, this);
        let any = self.note(Concept::TOP, &inside, share * 0.1, this);
        let Consequences { shares, implications } = &mut self.found;
        implications.extend(shares[first..].iter().map(|&(stronger, _)| (stronger, any)));
    }

    fn at_most(
        &mut self,
        number: u64,
        role: Role,
        filler: Concept,
        position: &Position,
        share: f64,
        this: Concept,
    ) -> f64 {
        let concepts = self.session.concepts_mut();
        let higher = excesses(number).into_iter().filter_map(|excess| number.checked_add(excess + 1));
        let rungs: Vec<_> = higher.map(|beyond| !concepts.at_least(beyond, role, filler)).collect();
        self.ladder(&rungs, position, share * 0.7, this);
        if rungs.is_empty() { 0.0 } else { 0.7 }
    }

    fn sum(&mut self, linear: &Linear, position: &Position, share: f64, this: Concept) -> f64 {
        let Relation::AtLeast(bound) = linear.relation else { return 0.0 };
        let concepts = self.session.concepts_mut();
        let size = u64::try_from(bound.unsigned_abs()).unwrap_or(u64::MAX);
        let offsets = if linear.terms.iter().all(|term| term.1 > 0) { shortfalls(size) } else { excesses(size) };
        let lower = |offset: u64| concepts.succ(linear.terms.clone(), Relation::AtLeast(bound - i128::from(offset)));
        let rungs: Vec<_> = offsets.into_iter().map(lower).collect();
        self.ladder(&rungs, position, share * 0.7, this);
        if rungs.is_empty() { 0.0 } else { 0.7 }
    }

    /// Shares out evenly over ever weaker concepts, and returns the last. A small share gets only some of them.
    fn ladder(&mut self, rungs: &[Concept], position: &Position, share: f64, mut stronger: Concept) -> Concept {
        let most = FEWEST_RUNGS.max((share / SMALLEST_SHARE) as usize);
        let chosen = rungs.iter().step_by(rungs.len().div_ceil(most).max(1));
        let each = share / chosen.len() as f64;
        for &rung in chosen {
            stronger = self.note(rung, position, each, stronger);
        }
        stronger
    }
}

pub fn is_top(role: Role) -> bool {
    role.named() == Role::TOP || role == Role::TOP_DATA
}

/// How far below a minimum the rungs are: each of the first eight, then twentieths of the way down to 1.
fn shortfalls(number: u64) -> Vec<u64> {
    let twentieths = (1..=20).map(|step| (u128::from(number.saturating_sub(1)) * step / 20) as u64);
    ascending((1..=8).chain(twentieths).filter(|shortfall| (1..number).contains(shortfall)))
}

/// How far above a maximum the rungs are.
fn excesses(number: u64) -> Vec<u64> {
    let shares = [10, 20, 35, 50, 75, 100, 200, 400].map(|percentage| number.min(1 << 50) * percentage / 100);
    ascending([1, 2, 3, 4, 5, 6, 8, 10, 15, 20, 30].into_iter().chain(shares).filter(|&excess| excess > 0))
}

fn ascending(numbers: impl Iterator<Item = u64>) -> Vec<u64> {
    let mut numbers: Vec<_> = numbers.collect();
    numbers.sort_unstable();
    numbers.dedup();
    numbers
}
