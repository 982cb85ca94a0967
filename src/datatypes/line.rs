//! The ordered value spaces, laid end to end so that a set of their values is one sorted list of cuts.

use std::ops::Range;

use num_bigint::BigInt;
use num_rational::BigRational;

use super::calendar::{Calendar, DAY, MAX_OFFSET};
use super::number::Number;

/// Disjoint parts of the data domain. On a discrete line the values are numbered by consecutive integers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Line {
    Integer,
    /// The decimals that are not integers.
    Decimal,
    /// The rationals that are not decimals.
    Rational,
    Boolean,
    Double,
    Float,
    /// The values of a calendar type, without or with a time zone.
    Calendar(Calendar, bool),
    /// Durations of no months, by their seconds.
    Seconds,
    /// Durations of some months and no seconds. Zero is not here, so position 0 is one month.
    Months,
    /// Durations of both, by their seconds, with the months as the minor position.
    MixedDuration,
    /// A position stands for an irrational just above it, nearer than any other number that was written.
    Irrational,
    /// Values of no built-in datatype.
    Foreign,
    /// Has no values, so that every line has a next one.
    End,
}

/// The position of a value on its line. Values that are equal in order but not identical differ in `minor`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub major: Number,
    pub minor: i64,
}

/// The gap just before a place, or before a whole line. There is a value between any two different cuts.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cut {
    pub line: Line,
    pub place: Option<Place>,
}

/// The positions of +∞. The floats below zero mirror those above, from -0 at -1, and NaN comes after +∞.
pub const FLOAT_INFINITY: i64 = f32::INFINITY.to_bits() as i64;
pub const DOUBLE_INFINITY: i64 = f64::INFINITY.to_bits() as i64;

impl Place {
    pub fn at(major: impl Into<Number>) -> Self {
        Self { major: major.into(), minor: 0 }
    }
}

impl Line {
    fn next(self) -> Self {
        match self {
            Self::Integer => Self::Decimal,
            Self::Decimal => Self::Rational,
            Self::Rational => Self::Boolean,
            Self::Boolean => Self::Double,
            Self::Double => Self::Float,
            Self::Float => Self::Calendar(Calendar::DateTime, false),
            Self::Calendar(calendar, false) => Self::Calendar(calendar, true),
            Self::Calendar(calendar, true) => calendar.next().map_or(Self::Seconds, |next| Self::Calendar(next, false)),
            Self::Seconds => Self::Months,
            Self::Months => Self::MixedDuration,
            Self::MixedDuration => Self::Irrational,
            Self::Irrational => Self::Foreign,
            Self::Foreign | Self::End => Self::End,
        }
    }

    fn is_discrete(self) -> bool {
        match self {
            Self::Integer | Self::Boolean | Self::Double | Self::Float | Self::Months | Self::Foreign => true,
            Self::Calendar(calendar, _) => !calendar.has_time(),
            _ => false,
        }
    }

    /// The major positions of a line that has ends.
    fn extent(self) -> Option<Range<i64>> {
        match self {
            Self::Boolean => Some(0..2),
            Self::Double => Some(-DOUBLE_INFINITY - 1..DOUBLE_INFINITY + 2),
            Self::Float => Some(-FLOAT_INFINITY - 1..FLOAT_INFINITY + 2),
            Self::Calendar(calendar, zoned) => calendar.extent(zoned),
            _ => None,
        }
    }

    /// The minor positions of the values at a major position within the extent. It is `0..0` if there are none.
    fn minors(self, major: &Number) -> Range<i64> {
        let one_if = |present: bool| 0..i64::from(present);
        match self {
            Self::Decimal => one_if(!major.is_integer() && major.is_decimal()),
            Self::Rational => one_if(!major.is_decimal()),
            Self::Calendar(Calendar::DateTime, true) => -MAX_OFFSET..MAX_OFFSET + 1,
            Self::Calendar(Calendar::Time, true) => {
                // The offsets at which the instant falls within the day.
                let minute = major.floor().to_i128().map_or(0, |second| second.div_euclid(60) as i64);
                (-minute).max(-MAX_OFFSET)..(DAY as i64 / 60 - minute).min(MAX_OFFSET + 1)
            }
            Self::MixedDuration if *major == Number::ZERO => 0..0,
            Self::MixedDuration => 1..i64::MAX,
            _ => 0..1,
        }
    }

    pub fn start(self) -> Cut {
        Cut { line: self, place: None }
    }

    pub fn end(self) -> Cut {
        self.next().start()
    }

    /// The cut below the values at `major` whose minor position is `minor` or more.
    pub fn cut(self, major: &Number, minor: i64) -> Cut {
        let extent = self.extent();
        let place = if self.is_discrete() {
            Place::at(if minor > 0 || !major.is_integer() { major.floor().plus(1) } else { major.clone() })
        } else {
            Place { major: major.clone(), minor }
        };
        match &extent {
            Some(extent) if place.major < extent.start.into() => return self.start(),
            Some(extent) if place.major >= extent.end.into() => return self.end(),
            _ => {}
        }
        let minors = self.minors(&place.major);
        let minor = place.minor.clamp(minors.start, minors.end);
        if minor == minors.start && extent.is_some_and(|extent| place.major == extent.start.into()) {
            return self.start();
        }
        Cut { line: self, place: Some(Place { minor, ..place }) }
    }

    /// The cut between the values below `major` and those above it, with any at `major` put on one side.
    pub fn split(self, major: &Number, above: bool) -> Cut {
        self.cut(major, if above && self != Self::Irrational { i64::MAX } else { i64::MIN })
    }
}

/// The values of one line from one place up to another. A missing end is infinitely far.
pub struct Segment {
    pub line: Line,
    from: Option<Place>,
    to: Option<Place>,
}

/// The non-empty segments between the first and second cuts, the third and fourth, and so on.
pub fn segments(cuts: &[Cut]) -> impl Iterator<Item = Segment> {
    cuts.chunks_exact(2).flat_map(|pair| {
        let (from, to) = (&pair[0], &pair[1]);
        let lines = std::iter::successors(Some(from.line), |line| Some(line.next()));
        lines.take_while(|line| line.start() < *to).map(|line| {
            let on_line = |cut: &Cut| if cut.line == line { cut.place.clone() } else { None };
            let first = |major: Number| Place { minor: line.minors(&major).start, major };
            Segment {
                line,
                from: on_line(from).or_else(|| Some(first(line.extent()?.start.into()))),
                to: on_line(to).or_else(|| Some(first(line.extent()?.end.into()))),
            }
        })
    })
}

impl Segment {
    /// `u64::MAX` if there are that many or more.
    pub fn size(&self) -> u64 {
        match (&self.from, &self.to) {
            (Some(from), Some(to)) if self.line.is_discrete() => from.major.steps_to(&to.major),
            (Some(from), Some(to)) if from.major == to.major => to.minor.abs_diff(from.minor),
            _ => u64::MAX,
        }
    }

    /// Up to `limit` of its values, round and near zero by preference.
    pub fn places(&self, limit: usize) -> Vec<Place> {
        let count = self.size().min(limit as u64) as usize;
        let (from, to) = (self.from.as_ref().map(|end| &end.major), self.to.as_ref().map(|end| &end.major));
        if self.line.is_discrete() {
            return integers_from_zero(from, to).take(count).map(Place::at).collect();
        }
        if let (Some(first), true) = (&self.from, from == to) {
            return (first.minor..).take(count).map(|minor| Place { major: first.major.clone(), minor }).collect();
        }
        // A grid fine enough to hold twice the count strictly inside, as some of its points are on other lines.
        let (from, to) = (from.map(Number::ratio), to.map(Number::ratio));
        let mut scale = BigInt::from(match self.line {
            Line::Decimal => 2,
            Line::Rational => 3,
            _ => 1,
        });
        if let (Some(from), Some(to)) = (&from, &to) {
            let (width, wanted) = (to - from, BigInt::from(count) * 2 + 4);
            while width.numer() * &scale < width.denom() * &wanted {
                scale *= 10;
            }
        }
        let from = from.map(|from| Number::from((from * &scale).floor()).plus(1));
        let to = to.map(|to| Number::from((to * &scale).ceil()));
        let grid = integers_from_zero(from.as_ref(), to.as_ref());
        grid.map(|step| Number::from(BigRational::new(step.ratio().to_integer(), scale.clone())))
            .filter_map(|major| {
                let minors = self.line.minors(&major);
                (!minors.is_empty()).then(|| Place { major, minor: 0.clamp(minors.start, minors.end - 1) })
            })
            .take(count)
            .collect()
    }
}

/// The integers in `from..to`: upwards from the one nearest to zero, and then downwards.
fn integers_from_zero(from: Option<&Number>, to: Option<&Number>) -> impl Iterator<Item = Number> {
    let middle = from.cloned().map_or(Number::ZERO, |from| from.max(Number::ZERO));
    let middle = to.map_or(middle.clone(), |to| middle.min(to.clone()));
    let down = std::iter::successors(Some(middle.plus(-1)), |number| Some(number.plus(-1)));
    let up = std::iter::successors(Some(middle), |number| Some(number.plus(1)));
    up.take_while(move |number| to.is_none_or(|to| number < to))
        .chain(down.take_while(move |number| from.is_none_or(|from| number >= from)))
}
