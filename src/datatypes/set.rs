//! Sets of data values, closed under the Boolean operations within the whole data domain.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

use super::line::{Cut, Line, segments};
use super::value::{Kind, Space, Value, Word};
use super::words::Words;

/// Equality is that of the representation: equal sets are the same set, but the same set may compare unequal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct ValueSet(Form);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Form {
    Empty,
    All,
    Single(Value),
    /// Not empty.
    Many(Arc<Parts>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Parts {
    /// Strictly increasing. The set starts at the first, stops at the second, and so on.
    cuts: Vec<Cut>,
    /// By [`Space`].
    words: [Words; 6],
    /// The words about which `words` is wrong, sorted.
    exceptions: Vec<Arc<Word>>,
}

/// The items of two sorted lists in order, each with whether the first and the second list have it.
fn merge<'a, T: Ord>(mut left: &'a [T], mut right: &'a [T]) -> impl Iterator<Item = (&'a T, bool, bool)> {
    std::iter::from_fn(move || {
        let order = match (left.first(), right.first()) {
            (Some(first), Some(second)) => first.cmp(second),
            (Some(_), None) => Ordering::Less,
            (None, _) => Ordering::Greater,
        };
        let item = if order.is_le() { left.first() } else { right.first() }?;
        (left, right) = (&left[usize::from(order.is_le())..], &right[usize::from(order.is_ge())..]);
        Some((item, order.is_le(), order.is_ge()))
    })
}

impl Parts {
    const EMPTY: Self = Self { cuts: Vec::new(), words: [Words::NONE; 6], exceptions: Vec::new() };

    /// Starts a stretch no earlier than the last one stops.
    fn push_stretch(&mut self, from: Cut, to: Cut) {
        if from < to {
            if self.cuts.pop_if(|last| *last == from).is_none() {
                self.cuts.push(from);
            }
            self.cuts.push(to);
        }
    }

    /// Adds a value greater than all so far.
    fn push_value(&mut self, value: &Value) {
        match &value.0 {
            Kind::Point(line, at) => {
                self.push_stretch(line.cut(&at.major, at.minor), line.cut(&at.major, at.minor + 1))
            }
            Kind::Word(word) => self.exceptions.push(Arc::clone(word)),
        }
    }

    fn generally_has(&self, word: &Word) -> bool {
        self.words[word.space as usize].contains(word)
    }

    fn contains(&self, value: &Value) -> bool {
        match &value.0 {
            Kind::Point(line, place) => {
                let passed = |cut: &Cut| (cut.line, cut.place.as_ref()) <= (*line, Some(place));
                self.cuts.partition_point(passed) % 2 == 1
            }
            Kind::Word(word) => self.generally_has(word) != self.exceptions.binary_search(word).is_ok(),
        }
    }

    /// `keep` is false of a value in neither set.
    fn combine(&self, other: &Self, keep: fn(bool, bool) -> bool) -> Self {
        let words = std::array::from_fn(|space| self.words[space].combine(&other.words[space], keep));
        let mut result = Self { words, ..Self::EMPTY };
        let (mut left, mut right) = (false, false);
        for (cut, in_left, in_right) in merge(&self.cuts, &other.cuts) {
            (left, right) = (left ^ in_left, right ^ in_right);
            if keep(left, right) != (result.cuts.len() % 2 == 1) {
                result.cuts.push(cut.clone());
            }
        }
        for (word, in_left, in_right) in merge(&self.exceptions, &other.exceptions) {
            let kept = keep(self.generally_has(word) != in_left, other.generally_has(word) != in_right);
            if kept != result.generally_has(word) {
                result.exceptions.push(Arc::clone(word));
            }
        }
        result
    }

    fn size_up_to(&self, limit: u64) -> u64 {
        let mut size = 0_u64;
        for segment in segments(&self.cuts) {
            size = size.saturating_add(segment.size());
            if size >= limit {
                return limit;
            }
        }
        let removed = self.exceptions.iter().filter(|word| self.generally_has(word)).count() as u64;
        let goal = limit.saturating_add(removed);
        size = size.saturating_add(self.exceptions.len() as u64 - removed);
        for (words, space) in self.words.iter().zip(Space::ALL) {
            size += words.size_up_to(space, goal.saturating_sub(size));
        }
        if size >= goal { limit } else { size - removed }
    }

    fn members(&self, limit: usize) -> Vec<Value> {
        let mut members = Vec::new();
        // Values that no literal denotes come last.
        let add_points = |members: &mut Vec<Value>, written: bool| {
            for segment in segments(&self.cuts).filter(|segment| (segment.line < Line::Irrational) == written) {
                if members.len() == limit {
                    break;
                }
                let places = segment.places(limit - members.len());
                members.extend(places.into_iter().map(|place| Value::point((segment.line, place))));
            }
        };
        add_points(&mut members, true);
        let added = self.exceptions.iter().filter(|word| !self.generally_has(word));
        members.extend(added.take(limit - members.len()).map(|word| Value(Kind::Word(Arc::clone(word)))));
        for (words, space) in self.words.iter().zip(Space::ALL) {
            let room = limit - members.len();
            if room > 0 {
                let candidates = words.members(space, room.saturating_add(self.exceptions.len()));
                members.extend(candidates.into_iter().filter(|value| self.contains(value)).take(room));
            }
        }
        add_points(&mut members, false);
        members
    }
}

impl From<Parts> for ValueSet {
    fn from(parts: Parts) -> Self {
        Self(match parts.size_up_to(2) {
            0 => Form::Empty,
            1 => parts.members(1).pop().map_or_else(|| Form::Many(Arc::new(parts)), Form::Single),
            _ => Form::Many(Arc::new(parts)),
        })
    }
}

impl FromIterator<Value> for ValueSet {
    fn from_iter<I: IntoIterator<Item = Value>>(values: I) -> Self {
        let mut values: Vec<_> = values.into_iter().collect();
        values.sort_unstable();
        values.dedup();
        let mut parts = Parts::EMPTY;
        values.iter().for_each(|value| parts.push_value(value));
        parts.into()
    }
}

impl ValueSet {
    pub fn all() -> Self {
        Self(Form::All)
    }

    pub fn none() -> Self {
        Self(Form::Empty)
    }

    pub fn single(value: Value) -> Self {
        Self(Form::Single(value))
    }

    /// The values between the cuts of each pair. The pairs are in order.
    pub(super) fn stretches(pairs: impl IntoIterator<Item = (Cut, Cut)>) -> Self {
        let mut parts = Parts::EMPTY;
        pairs.into_iter().for_each(|(from, to)| parts.push_stretch(from, to));
        parts.into()
    }

    pub(super) fn words(spaces: &[Space], words: &Words) -> Self {
        let words = Space::ALL.map(|space| if spaces.contains(&space) { words.clone() } else { Words::NONE });
        Parts { words, ..Parts::EMPTY }.into()
    }

    fn parts(&self) -> Cow<'_, Parts> {
        let mut parts = Parts::EMPTY;
        match &self.0 {
            Form::Empty => {}
            Form::All => {
                parts.push_stretch(Line::Integer.start(), Line::End.start());
                parts.words = [Words::ALL; 6];
            }
            Form::Single(value) => parts.push_value(value),
            Form::Many(parts) => return Cow::Borrowed(parts),
        }
        Cow::Owned(parts)
    }

    pub fn intersection(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            (Form::Empty, _) | (_, Form::All) => self.clone(),
            (_, Form::Empty) | (Form::All, _) => other.clone(),
            (Form::Single(value), _) if other.contains(value) => self.clone(),
            (_, Form::Single(value)) if self.contains(value) => other.clone(),
            (Form::Many(left), Form::Many(right)) if Arc::ptr_eq(left, right) => self.clone(),
            (Form::Many(left), Form::Many(right)) => left.combine(right, |left, right| left && right).into(),
            _ => Self::none(),
        }
    }

    pub fn union(&self, other: &Self) -> Self {
        match (&self.0, &other.0) {
            (Form::All, _) | (_, Form::Empty) => self.clone(),
            (_, Form::All) | (Form::Empty, _) => other.clone(),
            _ => self.parts().combine(&other.parts(), |left, right| left || right).into(),
        }
    }

    pub fn complement(&self) -> Self {
        match self.0 {
            Form::Empty => Self::all(),
            _ => Self::all().without(self).into(),
        }
    }

    fn without(&self, other: &Self) -> Parts {
        self.parts().combine(&other.parts(), |left, right| left && !right)
    }

    pub fn is_empty(&self) -> bool {
        matches!(self.0, Form::Empty)
    }

    pub fn contains(&self, value: &Value) -> bool {
        match &self.0 {
            Form::Empty => false,
            Form::All => true,
            Form::Single(only) => only == value,
            Form::Many(parts) => parts.contains(value),
        }
    }

    pub fn is_subset(&self, other: &Self) -> bool {
        match (&self.0, &other.0) {
            (Form::Empty, _) | (_, Form::All) => true,
            (Form::Single(value), _) => other.contains(value),
            (_, Form::Empty | Form::Single(_)) => false,
            _ => self.without(other).size_up_to(1) == 0,
        }
    }

    pub fn as_single(&self) -> Option<Value> {
        if let Form::Single(value) = &self.0 { Some(value.clone()) } else { None }
    }

    /// The number of values, or `limit` if there are more. It does not list them.
    pub fn size_up_to(&self, limit: u64) -> u64 {
        match &self.0 {
            Form::Empty => 0,
            Form::All => limit,
            Form::Single(_) => limit.min(1),
            Form::Many(parts) => parts.size_up_to(limit),
        }
    }

    /// `limit` different values, or all if there are fewer. Words of over a million characters that have to match a
    /// pattern are left out.
    pub fn members(&self, limit: usize) -> Vec<Value> {
        match &self.0 {
            Form::Single(value) if limit > 0 => vec![value.clone()],
            _ => self.parts().members(limit),
        }
    }
}
