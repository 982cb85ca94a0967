//! Searches the Venn regions that no forbidden set covers, without listing them.

use petgraph::unionfind::UnionFind;

use super::Formula;
use super::constraints::Constraints;
use super::int::Int;
use crate::limits::{Limits, Stop};

/// A set with what lying in it is worth, or a forbidden set with no worth.
type Item<'a> = (&'a Formula, Option<&'a Int>);
/// Truth values for some atoms, and their worth.
type Choice = (Int, Vec<(usize, bool)>);

pub struct Regions<'a> {
    forbidden: &'a [&'a Formula],
    /// For each atom, the forbidden sets that mention it.
    mentions: Vec<Vec<usize>>,
    /// The forbidden sets that are heeded.
    pub heeded: Vec<bool>,
    /// The forbidden sets that have cut the last search short somewhere.
    pub used: Vec<bool>,
    pub steps: usize,
    truth: Vec<Option<bool>>,
    trail: Vec<usize>,
    limits: &'a Limits,
}

/// Items that share no open atom with any others.
#[derive(Default)]
struct Part<'a> {
    items: Vec<Item<'a>>,
    /// The most that they could be worth.
    hope: Int,
    /// The atom that most of them depend on, how many do, and the value to try first.
    pivot: (usize, usize, bool),
}

impl<'a> Regions<'a> {
    pub fn new(constraints: &'a Constraints<'a>, limits: &'a Limits) -> Self {
        let (forbidden, truth) = (&constraints.forbidden[..], vec![None; constraints.atoms]);
        let (mut mentions, mut atoms) = (vec![Vec::new(); constraints.atoms], Vec::new());
        for (number, set) in forbidden.iter().enumerate() {
            set.open_atoms(&truth, false, &mut atoms);
            atoms.drain(..).for_each(|(atom, _)| mentions[atom].push(number));
        }
        let (heeded, used) = (vec![true; forbidden.len()], vec![false; forbidden.len()]);
        Self { forbidden, mentions, heeded, used, steps: 0, truth, trail: Vec::new(), limits }
    }

    /// The region that lies in the sets of the greatest total worth, if that is positive.
    pub fn most_worth(&mut self, worths: &[(&Formula, Int)]) -> Result<Option<Vec<bool>>, Stop> {
        if !self.restart() {
            return Ok(None);
        }
        self.best_region(worths.iter().map(|(set, worth)| (*set, Some(worth))).collect(), &Int::ZERO)
    }

    /// Shows the visitor the regions that it wants.
    pub fn enumerate(&mut self, visitor: &mut impl Visitor) -> Result<(), Stop> {
        if self.restart() {
            self.visit(visitor)?;
        }
        Ok(())
    }

    fn visit(&mut self, visitor: &mut impl Visitor) -> Result<bool, Stop> {
        self.count_step()?;
        if !visitor.is_wanted(&self.truth) {
            return Ok(true);
        }
        let Some((atom, first)) = visitor.split(&self.truth) else {
            return Ok(self.best_region(Vec::new(), &-&Int::ONE)?.is_none_or(|region| visitor.found(region)));
        };
        let start = self.trail.len();
        for value in [first, !first] {
            if self.decide(atom, value) && !self.visit(visitor)? {
                return Ok(false);
            }
            self.undo(start);
        }
        Ok(true)
    }

    fn count_step(&mut self) -> Result<(), Stop> {
        self.steps += 1;
        if self.steps.is_multiple_of(64) { self.limits.check() } else { Ok(()) }
    }

    /// Clears all decisions. False if plainly every region is forbidden.
    fn restart(&mut self) -> bool {
        self.undo(0);
        self.used.fill(false);
        (0..self.forbidden.len()).all(|set| self.avoid(set)) && self.propagate(0)
    }

    fn undo(&mut self, length: usize) {
        self.trail.drain(length..).for_each(|atom| self.truth[atom] = None);
    }

    fn decide(&mut self, atom: usize, value: bool) -> bool {
        self.require(&Formula::Atom(atom), value) && self.propagate(self.trail.len() - 1)
    }

    fn propagate(&mut self, mut next: usize) -> bool {
        while let Some(&atom) = self.trail.get(next) {
            if !(0..self.mentions[atom].len()).all(|at| self.avoid(self.mentions[atom][at])) {
                return false;
            }
            next += 1;
        }
        true
    }

    /// Decides the atoms that staying out of a forbidden set forces. False if it is too late.
    fn avoid(&mut self, set: usize) -> bool {
        let before = self.trail.len();
        let possible = !self.heeded[set] || self.require(self.forbidden[set], false);
        self.used[set] |= !possible || self.trail.len() > before;
        possible
    }

    fn require(&mut self, formula: &Formula, wanted: bool) -> bool {
        match formula {
            Formula::Atom(atom) => {
                self.trail.extend(self.truth[*atom].is_none().then_some(atom));
                *self.truth[*atom].get_or_insert(wanted) == wanted
            }
            Formula::Not(inner) => self.require(inner, !wanted),
            Formula::And(parts) | Formula::Or(parts) if matches!(formula, Formula::And(_)) == wanted => {
                parts.iter().all(|part| self.require(part, wanted))
            }
            Formula::And(parts) | Formula::Or(parts) => {
                let mut able = parts.iter().filter(|part| part.value(&self.truth) != Some(!wanted));
                match (able.next(), able.next()) {
                    (Some(only), None) => self.require(only, wanted),
                    (first, _) => first.is_some(),
                }
            }
        }
    }

    /// The best region within the present decisions, if it is worth more than `floor`. Free atoms are false.
    fn best_region<'b>(&mut self, mut items: Vec<Item<'b>>, floor: &Int) -> Result<Option<Vec<bool>>, Stop>
    where
        'a: 'b,
    {
        items.extend(self.forbidden.iter().zip(&self.heeded).filter(|set| *set.1).map(|set| (*set.0, None)));
        Ok(self.best(&items, floor)?.map(|(_, choices)| {
            let mut region: Vec<_> = self.truth.iter().map(|&value| value == Some(true)).collect();
            choices.into_iter().for_each(|(atom, value)| region[atom] = value);
            region
        }))
    }

    /// Branch and bound, on each independent part by itself.
    fn best(&mut self, items: &[Item], floor: &Int) -> Result<Option<Choice>, Stop> {
        self.count_step()?;
        let (mut worth, parts) = self.divide(items);
        let mut hope: Int = parts.iter().map(|part| part.hope.clone()).sum();
        let mut choices = Vec::new();
        if &worth + &hope <= *floor {
            return Ok(None);
        }
        for part in parts {
            hope = &hope - &part.hope;
            let (mut floor, mut best) = (&(floor - &worth) - &hope, None);
            let (start, (atom, _, first)) = (self.trail.len(), part.pivot);
            for value in [first, !first] {
                if floor < part.hope
                    && self.decide(atom, value)
                    && let Some((worth, mut choices)) = self.best(&part.items, &floor)?
                {
                    choices.extend(self.trail[start..].iter().map(|&atom| (atom, self.truth[atom] == Some(true))));
                    (floor, best) = (worth, Some(choices));
                }
                self.undo(start);
            }
            let Some(best) = best else { return Ok(None) };
            worth += &floor;
            choices.extend(best);
        }
        Ok(Some((worth, choices)))
    }

    /// The worth of the items that are decided, and the others in independent parts.
    fn divide<'b>(&self, items: &[Item<'b>]) -> (Int, Vec<Part<'b>>) {
        let (mut decided, mut open, mut atoms) = (Int::ZERO, Vec::new(), Vec::new());
        let mut linked = UnionFind::<usize>::new(self.truth.len());
        // For each atom, how many items depend on it and how much its being true would seem to be worth.
        let mut pulls = vec![(0, Int::ZERO); self.truth.len()];
        for &(set, worth) in items {
            atoms.clear();
            match set.open_atoms(&self.truth, true, &mut atoms) {
                Some(true) => decided += worth.unwrap_or(&Int::ZERO),
                Some(false) => {}
                None => open.push((atoms[0].0, (set, worth))),
            }
            for &(atom, value) in &atoms {
                linked.union(atoms[0].0, atom);
                pulls[atom].0 += 1;
                pulls[atom].1 += &(worth.unwrap_or(&Int::ZERO) * &Int::Small(if value { 1 } else { -1 }));
            }
        }
        let (mut parts, mut part_of) = (Vec::<Part>::new(), vec![None; self.truth.len()]);
        for (atom, item) in open {
            let at = *part_of[linked.find_mut(atom)].get_or_insert(parts.len());
            parts.resize_with(parts.len().max(at + 1), Part::default);
            parts[at].hope += item.1.filter(|worth| worth.sign() > 0).unwrap_or(&Int::ZERO);
            parts[at].items.push(item);
        }
        for (atom, (count, pull)) in pulls.into_iter().enumerate() {
            if let Some(at) = part_of[linked.find_mut(atom)].filter(|&at| count > parts[at].pivot.1) {
                parts[at].pivot = (atom, count, pull.sign() > 0);
            }
        }
        (decided, parts)
    }
}

/// Steers [`Regions::enumerate`]. Some truth values stand for all the regions that agree with them.
pub trait Visitor {
    fn is_wanted(&self, truth: &[Option<bool>]) -> bool;
    /// An open atom that matters and the value to try first, or none if any one of these regions will do.
    fn split(&self, truth: &[Option<bool>]) -> Option<(usize, bool)>;
    /// Whether to go on.
    fn found(&mut self, region: Vec<bool>) -> bool;
}
