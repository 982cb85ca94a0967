//! Regular languages as deterministic automata over ranges of characters, with exact counting.

use std::ops::Range;
use std::sync::Arc;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

/// How many characters XML 1.1 has. They are numbered from `a`, so that the first words of a language are readable.
pub const SYMBOLS: u32 = 0xD7FF + 0x1FFE + 0x10_0000;
const BELOW_A: u32 = 'a' as u32 - 1;
/// The end of a range of lengths that has none.
pub const UNBOUNDED: u64 = u64::MAX;

pub fn is_xml_character(character: char) -> bool {
    !matches!(character, '\0' | '\u{FFFE}' | '\u{FFFF}')
}

/// How many characters of XML come before a code point.
fn characters_below(code: u32) -> u32 {
    (code.clamp(1, 0xD800) - 1) + (code.clamp(0xE000, 0xFFFE) - 0xE000) + code.saturating_sub(0x1_0000)
}

pub fn symbol(character: char) -> u32 {
    (characters_below(character.into()) + SYMBOLS - BELOW_A) % SYMBOLS
}

pub fn character(symbol: u32) -> char {
    let rank = (symbol + BELOW_A) % SYMBOLS;
    let code = rank + 1 + if rank >= 0xD7FF { 0x800 } else { 0 } + if rank >= 0xD7FF + 0x1FFE { 2 } else { 0 };
    char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// The symbols of the characters from `first` to `last`.
pub fn symbol_ranges(first: char, last: char) -> impl Iterator<Item = Range<u32>> {
    let (from, to) = (characters_below(first.into()), characters_below(u32::from(last) + 1));
    let low = from + SYMBOLS - BELOW_A..to.min(BELOW_A) + SYMBOLS - BELOW_A;
    let high = from.saturating_sub(BELOW_A)..to.saturating_sub(BELOW_A);
    [high, low].into_iter().filter(|range| !range.is_empty())
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct State {
    pub accepting: bool,
    /// Pairs of the end of a range of symbols and its target. Each range starts where the one before it ends.
    pub edges: Vec<(u32, u32)>,
}

impl State {
    pub fn push_edge(&mut self, end: u32, target: u32) {
        match self.edges.last_mut() {
            Some(last) if last.1 == target => last.0 = end,
            _ => self.edges.push((end, target)),
        }
    }

    fn ranges(&self) -> impl Iterator<Item = (Range<u32>, usize)> {
        self.edges.iter().scan(0, |start, &(end, target)| Some((std::mem::replace(start, end)..end, target as usize)))
    }

    fn target(&self, symbol: u32) -> usize {
        self.edges[self.edges.partition_point(|edge| edge.0 <= symbol)].1 as usize
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Language {
    /// No word, or every word.
    Constant(bool),
    /// A complete automaton that starts in state 0, can reach all its states, and accepts some words but not all.
    Regular(Arc<[State]>),
}

impl Language {
    pub const NOTHING: Self = Self::Constant(false);
    pub const ANYTHING: Self = Self::Constant(true);

    pub fn new(states: Vec<State>) -> Self {
        let first = states[0].accepting;
        if states.iter().all(|state| state.accepting == first) {
            Self::Constant(first)
        } else {
            Self::Regular(states.into())
        }
    }

    /// Whether it has the word that is `padding` times `a` and then `text`.
    pub fn contains(&self, padding: u64, text: &str) -> bool {
        let states = match self {
            Self::Constant(all) => return *all,
            Self::Regular(states) => states,
        };
        let (mut state, mut left, mut seen) = (0, padding, FxHashMap::default());
        while left > 0 {
            if let Some(earlier) = seen.insert(state, left) {
                left = (left - 1) % (earlier - left) + 1;
                seen.clear();
            }
            state = states[state].target(0);
            left -= 1;
        }
        states[text.chars().fold(state, |state, next| states[state].target(symbol(next)))].accepting
    }

    fn map(&self, keep: impl Fn(bool) -> bool) -> Self {
        match self {
            Self::Regular(_) if keep(true) && !keep(false) => self.clone(),
            Self::Regular(states) if keep(false) && !keep(true) => Self::Regular(
                states.iter().map(|state| State { accepting: !state.accepting, ..state.clone() }).collect(),
            ),
            _ => Self::Constant(keep(*self == Self::ANYTHING)),
        }
    }

    /// The words for which `keep` holds of their membership in the two languages.
    pub fn combine(&self, other: &Self, keep: fn(bool, bool) -> bool) -> Self {
        let (left, right) = match (self, other) {
            (&Self::Constant(left), _) => return other.map(|right| keep(left, right)),
            (_, &Self::Constant(right)) => return self.map(|left| keep(left, right)),
            (Self::Regular(left), Self::Regular(right)) => (left, right),
        };
        let (mut pairs, mut numbers) = (vec![(0, 0)], FxHashMap::from_iter([((0, 0), 0)]));
        let mut states = Vec::new();
        while let Some(&(first, second)) = pairs.get(states.len()) {
            let (first, second) = (&left[first as usize], &right[second as usize]);
            let mut state = State { accepting: keep(first.accepting, second.accepting), edges: Vec::new() };
            let (mut i, mut j) = (0, 0);
            while let (Some(a), Some(b)) = (first.edges.get(i), second.edges.get(j)) {
                let target = *numbers.entry((a.1, b.1)).or_insert_with(|| {
                    pairs.push((a.1, b.1));
                    pairs.len() as u32 - 1
                });
                state.push_edge(a.0.min(b.0), target);
                i += usize::from(a.0 <= b.0);
                j += usize::from(b.0 <= a.0);
            }
            states.push(state);
        }
        Self::new(states)
    }

    /// How many words have one of the lengths, or `limit` if more do. `symbols` is the size of the alphabet.
    pub fn count(&self, symbols: u32, lengths: Range<u64>, limit: u64) -> u64 {
        match self {
            Self::Constant(false) => 0,
            Self::Constant(true) => {
                let of_length = |length: u64| u64::from(symbols).saturating_pow(length.min(64) as u32);
                lengths.take(9).map(of_length).fold(0, u64::saturating_add).min(limit)
            }
            Self::Regular(states) => count_accepted(states, lengths, limit),
        }
    }

    /// The first `limit` words of those lengths, shortest first.
    pub fn words(&self, symbols: u32, lengths: Range<u64>, limit: usize) -> Vec<String> {
        let wanted = self.count(symbols, lengths.clone(), limit as u64) as usize;
        let everything = [State { accepting: true, edges: vec![(symbols, 0)] }];
        let states = if let Self::Regular(states) = self { &states[..] } else { &everything };
        let matching = |test: &dyn Fn(&State) -> bool| (0..states.len()).filter(|&at| test(&states[at])).collect();
        // `live[n]` has the states from which some word of length n is accepted.
        let mut live: Vec<FixedBitSet> = vec![matching(&|state| state.accepting)];
        let mut words = Vec::new();
        while words.len() < wanted {
            let last = &live[live.len() - 1];
            if live.len() as u64 > lengths.start && last.contains(0) {
                push_words(states, &live, wanted, &mut words);
            }
            live.push(matching(&|state| state.edges.iter().any(|edge| last.contains(edge.1 as usize))));
        }
        words
    }
}

/// Adds accepted words of length `live.len() - 1`, in order, until there are `wanted`.
fn push_words(states: &[State], live: &[FixedBitSet], wanted: usize, words: &mut Vec<String>) {
    let length = live.len() - 1;
    let mut path: Vec<(usize, u32)> = Vec::with_capacity(length);
    let (mut state, mut least) = (0, 0);
    while words.len() < wanted {
        if path.len() == length {
            words.push(path.iter().map(|step| character(step.1)).collect());
        } else {
            let onward = &live[length - path.len() - 1];
            let mut edges = states[state].ranges();
            if let Some((range, target)) = edges.find(|(range, target)| range.end > least && onward.contains(*target)) {
                path.push((state, range.start.max(least)));
                (state, least) = (target, 0);
                continue;
            }
        }
        let Some((previous, symbol)) = path.pop() else { return };
        (state, least) = (previous, symbol + 1);
    }
}

/// Counts capped at `limit` repeat sooner or later as the length grows, and whole periods are then skipped.
fn count_accepted(states: &[State], lengths: Range<u64>, limit: u64) -> u64 {
    let mut counts: Vec<u64> = states.iter().map(|state| u64::from(state.accepting).min(limit)).collect();
    let (mut length, mut total) = (0, 0_u64);
    let (mut mark, mut patience) = ((counts.clone(), length, total), 1);
    while length < lengths.end && total < limit {
        if length >= lengths.start {
            if lengths.end == UNBOUNDED && length >= states.len() as u64 && counts[0] > 0 {
                // A word this long passes through a cycle.
                return limit;
            }
            total = total.saturating_add(counts[0]);
        }
        let through = |(range, target): (Range<u32>, usize)| counts[target].saturating_mul(range.len() as u64);
        counts =
            states.iter().map(|state| state.ranges().map(through).fold(0, u64::saturating_add).min(limit)).collect();
        length += 1;
        let period = length - mark.1;
        if counts == mark.0 && length <= lengths.start {
            length += (lengths.start - length) / period * period;
        } else if counts == mark.0 && mark.1 >= lengths.start {
            if lengths.end == UNBOUNDED {
                return if total > mark.2 { limit } else { total };
            }
            let periods = (lengths.end - length) / period;
            total = total.saturating_add((total - mark.2).saturating_mul(periods));
            length += periods * period;
        } else if period < patience {
            continue;
        }
        (mark, patience) = ((counts.clone(), length, total), patience.saturating_mul(2));
    }
    total.min(limit)
}
