//! Sets of words of one space, told apart by language tag, length and pattern.

use std::ops::Range;
use std::sync::{Arc, LazyLock};

use super::automaton::{Language, SYMBOLS, UNBOUNDED};
use super::regex;
use super::value::{LONG, Space, Value, Word};

const EVERY_LENGTH: Range<u64> = 0..UNBOUNDED;

/// The language tags, in lower case.
static TAGS: LazyLock<Language> =
    LazyLock::new(|| regex::compile("[a-z]{1,8}(-[a-z0-9]{1,8})*").expect("the pattern is valid"));

pub fn is_language_tag(tag: &str) -> bool {
    tag.split('-').enumerate().all(|(at, part)| {
        let allowed = |byte: u8| byte.is_ascii_alphabetic() || at > 0 && byte.is_ascii_digit();
        (1..=8).contains(&part.len()) && part.bytes().all(allowed)
    })
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Words {
    /// No word, or every word.
    Constant(bool),
    /// The cells partition the pairs of a tag and a length.
    Cells(Arc<[Cell]>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Cell {
    /// Anything, or a non-empty part of [`TAGS`].
    tags: Language,
    lengths: Range<u64>,
    /// Of the words with those tags and lengths, the set has the ones in this language.
    texts: Language,
}

impl Cell {
    fn whole(texts: Language) -> Self {
        Self { tags: Language::ANYTHING, lengths: EVERY_LENGTH, texts }
    }

    fn size_up_to(&self, space: Space, limit: u64) -> u64 {
        let texts = self.texts.count(alphabet_size(space), self.lengths.clone(), limit);
        if texts == 0 || space != Space::Tagged {
            return texts;
        }
        texts.saturating_mul(self.tags.count(SYMBOLS, EVERY_LENGTH, limit))
    }

    fn members(&self, space: Space, limit: usize) -> Vec<Value> {
        const TAIL: u64 = 16;
        let Range { start, end } = self.lengths;
        let (padding, lengths) = match self.texts {
            Language::ANYTHING if start > LONG => (start - TAIL, TAIL..TAIL + 1),
            _ => (0, start..end.min(LONG + 1).max(start)),
        };
        if lengths.is_empty() {
            return Vec::new();
        }
        let texts = match space {
            Space::Xml if self.texts == Language::ANYTHING => (0..limit).map(|number| number.to_string()).collect(),
            _ => self.texts.words(alphabet_size(space), lengths, limit),
        };
        let tags = if space == Space::Tagged && !texts.is_empty() {
            let tags = if self.tags == Language::ANYTHING { &*TAGS } else { &self.tags };
            tags.words(SYMBOLS, EVERY_LENGTH, limit.div_ceil(texts.len()))
        } else {
            vec![String::new()]
        };
        let pairs = tags.iter().flat_map(|tag| texts.iter().map(move |text| (text, tag)));
        pairs.take(limit).map(|(text, tag)| Value::word(space, padding, text, tag)).collect()
    }
}

fn alphabet_size(space: Space) -> u32 {
    if matches!(space, Space::Hex | Space::Base64) { 256 } else { SYMBOLS }
}

impl Words {
    pub const NONE: Self = Self::Constant(false);
    pub const ALL: Self = Self::Constant(true);

    fn new(cells: Vec<Cell>) -> Self {
        let mut merged: Vec<Cell> = Vec::new();
        for cell in cells.into_iter().filter(|cell| !cell.lengths.is_empty() && cell.tags != Language::NOTHING) {
            let before = |other: &&mut Cell| {
                other.lengths.end == cell.lengths.start && other.tags == cell.tags && other.texts == cell.texts
            };
            match merged.iter_mut().find(before) {
                Some(other) => other.lengths.end = cell.lengths.end,
                None => merged.push(cell),
            }
        }
        match merged[0].texts {
            Language::Constant(all) if merged.iter().all(|cell| cell.texts == merged[0].texts) => Self::Constant(all),
            _ => Self::Cells(merged.into()),
        }
    }

    pub fn matching(texts: Language) -> Self {
        Self::new(vec![Cell::whole(texts)])
    }

    pub fn of_lengths(lengths: Range<u64>) -> Self {
        let parts = [(0..lengths.start, false), (lengths.clone(), true), (lengths.end..UNBOUNDED, false)];
        Self::new(parts.map(|(lengths, all)| Cell { lengths, ..Cell::whole(Language::Constant(all)) }).into())
    }

    /// The words whose tag matches a range under the extended filtering of RFC 4647.
    pub fn in_language_range(range: &str) -> Option<Self> {
        if !is_language_tag(
            &range.split('-').map(|part| if part == "*" { "x" } else { part }).collect::<Vec<_>>().join("-"),
        ) {
            return None;
        }
        let range = range.to_ascii_lowercase();
        let mut parts = range.split('-');
        let mut pattern = parts.next()?.replace('*', "[a-z]+");
        for part in parts.filter(|&part| part != "*") {
            // Subtags may be skipped on the way to the next one wanted, but not those of one character.
            pattern += &format!("(-[a-z0-9]{{2,}})*-{part}");
        }
        let matched = regex::compile(&(pattern + "(-.*)?")).ok()?;
        let inside = TAGS.combine(&matched, |tag, matched| tag && matched);
        let outside = TAGS.combine(&matched, |tag, matched| tag && !matched);
        let parts = [(inside, Language::ANYTHING), (outside, Language::NOTHING)];
        Some(Self::new(parts.map(|(tags, texts)| Cell { tags, ..Cell::whole(texts) }).into()))
    }

    fn cells(&self) -> &[Cell] {
        static CONSTANTS: [Cell; 2] = [
            Cell { tags: Language::ANYTHING, lengths: EVERY_LENGTH, texts: Language::NOTHING },
            Cell { tags: Language::ANYTHING, lengths: EVERY_LENGTH, texts: Language::ANYTHING },
        ];
        match self {
            &Self::Constant(all) => std::slice::from_ref(&CONSTANTS[usize::from(all)]),
            Self::Cells(cells) => cells,
        }
    }

    /// The words for which `keep` holds of their membership in the two sets.
    pub fn combine(&self, other: &Self, keep: fn(bool, bool) -> bool) -> Self {
        if let (&Self::Constant(left), &Self::Constant(right)) = (self, other) {
            return Self::Constant(keep(left, right));
        }
        let mut cells = Vec::new();
        for left in self.cells() {
            for right in other.cells() {
                let lengths = left.lengths.start.max(right.lengths.start)..left.lengths.end.min(right.lengths.end);
                if !lengths.is_empty() {
                    let tags = left.tags.combine(&right.tags, |left, right| left && right);
                    cells.push(Cell { tags, lengths, texts: left.texts.combine(&right.texts, keep) });
                }
            }
        }
        Self::new(cells)
    }

    pub fn contains(&self, word: &Word) -> bool {
        let cells = match self {
            Self::Constant(all) => return *all,
            Self::Cells(cells) => cells,
        };
        let length = word.length();
        cells.iter().any(|cell| {
            cell.lengths.contains(&length)
                && cell.tags.contains(0, &word.tag)
                && cell.texts.contains(word.padding, &word.text)
        })
    }

    pub fn size_up_to(&self, space: Space, limit: u64) -> u64 {
        match self {
            Self::Constant(all) => limit * u64::from(*all),
            Self::Cells(cells) => cells.iter().fold(0, |size, cell| match limit - size {
                0 => size,
                room => size + cell.size_up_to(space, room).min(room),
            }),
        }
    }

    pub fn members(&self, space: Space, limit: usize) -> Vec<Value> {
        let mut members = Vec::new();
        for cell in self.cells().iter().filter(|cell| cell.texts != Language::NOTHING) {
            if members.len() < limit {
                members.extend(cell.members(space, limit - members.len()));
            }
        }
        members
    }
}
