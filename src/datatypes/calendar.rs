//! Dates and times: their lexical forms, and their places on the time line of XML Schema 1.1.
//!
//! A value with a time of day is placed by its instant in seconds, with its zone as the minor position. The others are
//! periods (a day, a month, a year), and are numbered in the order of their first instants.

use std::ops::Range;

use super::line::{Cut, Line, Place};
use super::number::{Number, all_digits};

pub const DAY: i128 = 86_400;
/// The greatest offset of a time zone, in minutes.
pub const MAX_OFFSET: i64 = 14 * 60;
const ZONES: i128 = 2 * MAX_OFFSET as i128 + 1;
/// The year in which values without one are placed. It is a leap year.
const REFERENCE_YEAR: i128 = 1972;
/// Keeps every count of seconds well inside an `i128`.
const MAX_YEAR_DIGITS: usize = 25;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Calendar {
    DateTime,
    Date,
    Time,
    YearMonth,
    Year,
    MonthDay,
    Day,
    Month,
}

/// Days since 1970-01-01 in the proleptic Gregorian calendar, which has a year 0.
fn day_number(year: i128, month: i128, day: i128) -> i128 {
    // Counting from March puts the leap day last.
    let months = year * 12 + month - 3;
    let (year, month) = (months.div_euclid(12), months.rem_euclid(12));
    let leap_days = year.div_euclid(4) - year.div_euclid(100) + year.div_euclid(400);
    year * 365 + leap_days + (month * 306 + 5) / 10 + day - 719_469
}

/// The year, month and day of a day number.
fn civil_date(number: i128) -> (i128, i128, i128) {
    let mut months = (number * 4800).div_euclid(146_097) + 1970 * 12 + 1;
    while day_number(0, months + 1, 1) > number {
        months -= 1;
    }
    (months.div_euclid(12), months.rem_euclid(12) + 1, number - day_number(0, months + 1, 1) + 1)
}

impl Calendar {
    pub fn next(self) -> Option<Self> {
        use Calendar::*;
        [Date, Time, YearMonth, Year, MonthDay, Day, Month].get(self as usize).copied()
    }

    pub fn has_time(self) -> bool {
        matches!(self, Self::DateTime | Self::Time)
    }

    /// The fields of the lexical form and what separates them, without the zone.
    fn layout(self) -> &'static str {
        match self {
            Self::DateTime => "Y-M-DTh:m:s",
            Self::Date => "Y-M-D",
            Self::Time => "h:m:s",
            Self::YearMonth => "Y-M",
            Self::Year => "Y",
            Self::MonthDay => "--M-D",
            Self::Day => "---D",
            Self::Month => "--M",
        }
    }

    /// How many periods a recurring type has.
    fn periods(self) -> Option<i64> {
        match self {
            Self::MonthDay => Some(366),
            Self::Day => Some(31),
            Self::Month => Some(12),
            _ => None,
        }
    }

    pub fn extent(self, zoned: bool) -> Option<Range<i64>> {
        match self {
            Self::Time if zoned => Some(-MAX_OFFSET * 60..DAY as i64 + MAX_OFFSET * 60),
            Self::Time => Some(0..DAY as i64),
            _ => Some(0..self.periods()? * if zoned { ZONES as i64 } else { 1 }),
        }
    }

    fn first_day(self, period: i128) -> i128 {
        match self {
            Self::YearMonth => day_number(1970, period + 1, 1),
            Self::Year => day_number(1970 + period, 1, 1),
            Self::Month => day_number(REFERENCE_YEAR, period + 1, 1),
            Self::MonthDay | Self::Day => day_number(REFERENCE_YEAR, 1, period + 1),
            _ => period,
        }
    }

    /// The period that a day falls in.
    fn period(self, day: i128) -> i128 {
        let months_since = |origin: i128| {
            let (year, month, _) = civil_date(day);
            (year - origin) * 12 + month - 1
        };
        match self {
            Self::YearMonth => months_since(1970),
            Self::Year => months_since(1970).div_euclid(12),
            Self::Month => months_since(REFERENCE_YEAR),
            _ => day - self.first_day(0),
        }
    }

    /// The number of the first value, with or without a zone, that starts at `minute` or later.
    fn rank(self, zoned: bool, minute: i128) -> i128 {
        let (reach, zones) = if zoned { (i128::from(MAX_OFFSET), ZONES) } else { (0, 1) };
        let near = self.period(minute.div_euclid(DAY / 60));
        let existing = |period: i128| self.periods().map_or(period, |count| period.clamp(0, count.into()));
        let (first, last) = (existing(near - 1), existing(near + 2));
        let earlier = |period: i128| (minute - (self.first_day(period) * DAY / 60 - reach)).clamp(0, zones);
        first * zones + (first..last).map(earlier).sum::<i128>()
    }

    /// The number of a period in a zone. Two days can start at one instant in zones 24 hours apart.
    fn number(self, period: i128, offset: i64) -> i128 {
        let minute = self.first_day(period) * DAY / 60 - i128::from(offset);
        let has_previous = self.periods().is_none() || period > 0;
        let tied = has_previous && self.first_day(period - 1) * DAY / 60 + i128::from(MAX_OFFSET) >= minute;
        self.rank(true, minute) + i128::from(tied)
    }

    /// The local time in seconds, and the offset if `zoned`, of the value at a place.
    fn local_time(self, zoned: bool, place: &Place) -> Option<(Number, i64)> {
        if self.has_time() {
            return Some((place.major.plus(i128::from(place.minor) * 60), place.minor));
        }
        let number = place.major.to_i128()?;
        let start = |period: i128| Number::from(self.first_day(period) * DAY);
        if !zoned {
            return Some((start(number), 0));
        }
        let offsets: Vec<_> = (-MAX_OFFSET..=MAX_OFFSET).collect();
        let near = number.div_euclid(ZONES);
        (near - 1..=near + 1)
            .filter(|period| self.periods().is_none_or(|count| (0..count.into()).contains(period)))
            .find_map(|period| {
                let found = offsets.binary_search_by(|&offset| number.cmp(&self.number(period, offset))).ok()?;
                Some((start(period), offsets[found]))
            })
    }

    /// Cuts the values with or without a zone at a bound, which goes below the cut if `above`. A value without a zone
    /// and one with a zone are ordered only when they are over 14 hours apart, and `lower` tells which side is kept.
    pub fn split(self, zoned: bool, bound: (bool, &Place), above: bool, lower: bool) -> Option<Cut> {
        let (local, offset) = self.local_time(bound.0, bound.1)?;
        let doubt = if zoned == bound.0 { 0 } else { MAX_OFFSET };
        let instant = local.plus(i128::from(if lower { doubt } else { -doubt } - offset) * 60);
        let above = if zoned == bound.0 { above } else { lower };
        let line = Line::Calendar(self, zoned);
        Some(if self.has_time() {
            line.split(&instant, above)
        } else {
            line.split(&self.rank(zoned, instant.to_i128()? / 60 + i128::from(above)).into(), false)
        })
    }

    pub fn parse(self, text: &str) -> Option<(Line, Place)> {
        let mut rest = text;
        let (mut year, mut month, mut day, mut hour, mut minute) = (REFERENCE_YEAR, 1, 1, 0, 0);
        let mut second = Number::ZERO;
        for field in self.layout().chars() {
            match field {
                'Y' => year = take_year(&mut rest)?,
                'M' => month = take_pair(&mut rest, 1..13)?,
                'D' => day = take_pair(&mut rest, 1..32)?,
                'h' => hour = take_pair(&mut rest, 0..25)?,
                'm' => minute = take_pair(&mut rest, 0..60)?,
                's' => second = take_second(&mut rest)?,
                separator => rest = rest.strip_prefix(separator)?,
            }
        }
        let offset = parse_zone(rest)?;
        let day = day_number(year, month, day);
        if day >= day_number(year, month + 1, 1) || hour == 24 && (minute != 0 || second != Number::ZERO) {
            return None;
        }
        let place = if self.has_time() {
            let hours = if self == Self::Time { hour % 24 } else { day * 24 + hour };
            let minor = offset.unwrap_or(0);
            Place { major: second.plus((hours * 60 + minute - i128::from(minor)) * 60), minor }
        } else {
            let period = self.period(day);
            Place::at(offset.map_or(period, |offset| self.number(period, offset)))
        };
        Some((Line::Calendar(self, offset.is_some()), place))
    }

    pub fn lexical(self, zoned: bool, place: &Place) -> Option<String> {
        let (local, offset) = self.local_time(zoned, place)?;
        let minutes = local.floor().to_i128()?.div_euclid(60);
        let (year, month, day) = civil_date(minutes.div_euclid(DAY / 60));
        let second = local.plus(-minutes * 60);
        let mut text = String::new();
        for field in self.layout().chars() {
            text += &match field {
                'Y' => format!("{}{:04}", if year < 0 { "-" } else { "" }, year.abs()),
                'M' => format!("{month:02}"),
                'D' => format!("{day:02}"),
                'h' => format!("{:02}", minutes.rem_euclid(DAY / 60) / 60),
                'm' => format!("{:02}", minutes.rem_euclid(60)),
                's' => format!("{}{}", if second < 10_i64.into() { "0" } else { "" }, second.lexical()),
                separator => separator.into(),
            };
        }
        Some(match offset {
            _ if !zoned => text,
            0 => text + "Z",
            _ => {
                format!("{text}{}{:02}:{:02}", if offset < 0 { '-' } else { '+' }, offset.abs() / 60, offset.abs() % 60)
            }
        })
    }
}

fn take_digits<'a>(rest: &mut &'a str) -> &'a str {
    let (digits, tail) = rest.split_at(rest.bytes().take_while(u8::is_ascii_digit).count());
    *rest = tail;
    digits
}

fn take_pair(rest: &mut &str, range: Range<i128>) -> Option<i128> {
    let (pair, tail) = rest.split_at_checked(2)?;
    *rest = tail;
    pair.parse().ok().filter(|number| all_digits(pair) && range.contains(number))
}

fn take_year(rest: &mut &str) -> Option<i128> {
    let sign = if rest.starts_with('-') { -1 } else { 1 };
    *rest = rest.strip_prefix('-').unwrap_or(rest);
    let digits = take_digits(rest);
    let valid = digits.len() == 4 || (5..=MAX_YEAR_DIGITS).contains(&digits.len()) && !digits.starts_with('0');
    digits.parse::<i128>().ok().filter(|_| valid).map(|year| sign * year)
}

fn take_second(rest: &mut &str) -> Option<Number> {
    let start = *rest;
    take_pair(rest, 0..60)?;
    if let Some(fraction) = rest.strip_prefix('.') {
        *rest = fraction;
        if take_digits(rest).is_empty() {
            return None;
        }
    }
    Number::parse_decimal(&start[..start.len() - rest.len()])
}

/// The offset in minutes, where there is a zone.
fn parse_zone(text: &str) -> Option<Option<i64>> {
    if text.is_empty() || text == "Z" {
        return Some((!text.is_empty()).then_some(0));
    }
    let mut rest = text.strip_prefix(['+', '-'])?;
    let hours = take_pair(&mut rest, 0..15)?;
    rest = rest.strip_prefix(':')?;
    let offset = (hours * 60 + take_pair(&mut rest, 0..60)?) as i64;
    (rest.is_empty() && offset <= MAX_OFFSET).then_some(Some(if text.starts_with('-') { -offset } else { offset }))
}
