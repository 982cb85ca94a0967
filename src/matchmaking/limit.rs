//! Widening the bounds of a data range: numbers, lengths and dates.

use crate::dl::{Concept, DataRange, Datatype, Facet, Literal, LiteralText, Names, OWL, XSD};
use crate::reasoner::Session;

/// Numbers that need not be whole move in millionths.
const PLACES: usize = 6;
const ONE: i128 = 10_i128.pow(PLACES as u32);
/// Keeps every product here within an `i128`.
const LARGEST: f64 = 1e24;

const SMALL_STEPS: [i128; 8] = [1, 2, 3, 4, 5, 7, 10, 15];
const PERCENTAGES: [i128; 21] = [1, 2, 4, 6, 8, 10, 15, 20, 25, 30, 40, 50, 60, 80, 100, 150, 200, 300, 500, 900, 2000];
const DAYS: [i128; 18] = [1, 2, 3, 5, 7, 10, 14, 21, 30, 45, 60, 90, 180, 365, 730, 1825, 3650, 36_500];

#[derive(Clone, Debug)]
enum Unit {
    Whole,
    /// With the datatype of the literals.
    Millionth(Datatype),
    /// With the datatype, and the time of day and zone as written.
    Day(Datatype, String),
}

/// One bound of a range, as a whole number of some unit.
#[derive(Clone, Debug)]
pub struct Limit {
    base: Datatype,
    /// An inclusive facet, even where the stated one is exclusive.
    facet: Facet,
    value: i128,
    unit: Unit,
}

/// The range as a datatype with facets. One value is the range from itself to itself.
pub fn facets(names: &Names, range: &DataRange) -> Option<(Datatype, Vec<(Facet, Literal)>)> {
    match *range {
        DataRange::Restriction(base, ref facets) => {
            let split = |&(facet, value)| match facet {
                Facet::Length => vec![(Facet::MinLength, value), (Facet::MaxLength, value)],
                _ => vec![(facet, value)],
            };
            Some((base, facets.iter().flat_map(split).collect()))
        }
        DataRange::OneOf(ref values) if values.len() == 1 => {
            let (value, base) = (values[0], names.literal_text(values[0]).datatype);
            let bounds = vec![(Facet::MinInclusive, value), (Facet::MaxInclusive, value)];
            Limit::new(names, base, bounds[0]).map(|_| (base, bounds))
        }
        _ => None,
    }
}

pub fn restriction(session: &mut Session, base: Datatype, facets: Vec<(Facet, Literal)>) -> Concept {
    let range = if facets.is_empty() { DataRange::Datatype(base) } else { DataRange::Restriction(base, facets) };
    session.concepts_mut().lower_range(&range)
}

impl Limit {
    /// None for a facet that is no bound, or a value that has no place on a scale.
    pub fn new(names: &Names, base: Datatype, (facet, value): (Facet, Literal)) -> Option<Self> {
        let facet = match facet {
            Facet::MinInclusive | Facet::MinExclusive => Facet::MinInclusive,
            Facet::MaxInclusive | Facet::MaxExclusive => Facet::MaxInclusive,
            Facet::MinLength | Facet::MaxLength => facet,
            _ => return None,
        };
        let text = names.literal_text(value);
        let (lexical, iri) = (text.lexical.trim(), names.iri(base));
        let local = iri.strip_prefix(XSD).or_else(|| iri.strip_prefix(OWL))?;
        let limit = |value, unit| Some(Self { base, facet, value, unit });
        let is_length = matches!(facet, Facet::MinLength | Facet::MaxLength);
        match local {
            "dateTime" | "dateTimeStamp" | "date" => {
                let (day, rest) = parse_day(lexical)?;
                limit(day, Unit::Day(text.datatype, rest.to_owned()))
            }
            "decimal" | "rational" | "real" | "double" | "float" => {
                let number = lexical.parse::<f64>().ok().filter(|number| number.abs() < LARGEST / 1e6)?;
                let datatype = if matches!(local, "double" | "float") { text.datatype } else { base };
                // Past 2^53 millionths, rounding could move the bound inwards.
                let value = (number * 1e6).round();
                limit(Some(value as i128).filter(|_| value.abs() < 9e15)?, Unit::Millionth(datatype))
            }
            _ if is_length || is_whole(local) => {
                limit(lexical.parse().ok().filter(|&value: &i128| (value as f64).abs() < LARGEST)?, Unit::Whole)
            }
            _ => None,
        }
    }

    fn is_upper(&self) -> bool {
        matches!(self.facet, Facet::MaxInclusive | Facet::MaxLength)
    }

    /// The furthest that the bound can be moved.
    pub fn room(&self) -> i128 {
        match self.unit {
            Unit::Day(..) if self.is_upper() => (day_number(9999, 12, 31) - self.value).max(0),
            Unit::Day(..) => (self.value - day_number(1, 1, 1)).max(0),
            _ if self.facet == Facet::MinLength => self.value,
            _ if self.facet == Facet::MaxLength => 1 << 20,
            _ => 1 << 62,
        }
    }

    /// Offsets for telling near misses from far ones, ascending. A positive lower bound goes no lower than zero.
    pub fn rungs(&self) -> Vec<i128> {
        let shares = PERCENTAGES.map(|percentage| self.value.abs() * percentage / 100);
        let mut offsets = match self.unit {
            Unit::Day(..) => DAYS.to_vec(),
            Unit::Whole => [&SMALL_STEPS[..], &shares].concat(),
            Unit::Millionth(_) if self.value == 0 => SMALL_STEPS.map(|step| step * ONE).to_vec(),
            Unit::Millionth(_) => shares.to_vec(),
        };
        let stops_at_zero = !self.is_upper() && self.value > 0 && !matches!(self.unit, Unit::Day(..));
        offsets.retain(|offset| (1..=if stops_at_zero { self.value } else { self.room() }).contains(offset));
        offsets.sort_unstable();
        offsets.dedup();
        offsets
    }

    /// The facet, moved outwards by `offset` units.
    pub fn widened(&self, names: &mut Names, offset: i128) -> (Facet, Literal) {
        let value = if self.is_upper() { self.value + offset } else { self.value - offset };
        let (lexical, datatype) = match self.unit {
            Unit::Whole => (value.to_string(), names.datatype(&format!("{XSD}integer"))),
            Unit::Millionth(datatype) => {
                let fraction = format!("{:0PLACES$}", value.abs() % ONE);
                let fraction = &fraction[..fraction.trim_end_matches('0').len().max(1)];
                let lexical = format!("{}{}.{fraction}", if value < 0 { "-" } else { "" }, value.abs() / ONE);
                (
                    lexical,
                    if names.iri(datatype).starts_with(OWL) {
                        names.datatype(&format!("{XSD}decimal"))
                    } else {
                        datatype
                    },
                )
            }
            Unit::Day(datatype, ref rest) => (format_day(value) + rest, datatype),
        };
        (self.facet, names.literal(LiteralText { lexical: lexical.into(), datatype, language: None }))
    }

    /// The range with this bound alone, moved outwards by `offset` units.
    pub fn range(&self, session: &mut Session, offset: i128) -> Concept {
        let facet = self.widened(session.names_mut(), offset);
        restriction(session, self.base, vec![facet])
    }
}

fn is_whole(datatype: &str) -> bool {
    let name = datatype.to_ascii_lowercase();
    ["integer", "long", "int", "short", "byte"].iter().any(|ending| name.ends_with(ending))
}

/// Days since 1 March of the year 0. Counting years from March puts the leap day last.
fn day_number(year: i128, month: i128, day: i128) -> i128 {
    let (year, month) = if month < 3 { (year - 1, month + 9) } else { (year, month - 3) };
    365 * year + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day - 1
}

fn parse_day(text: &str) -> Option<(i128, &str)> {
    let (date, rest) = text.split_at_checked(10)?;
    let fields: Vec<i128> = date.split('-').map(str::parse).collect::<Result<_, _>>().ok()?;
    let [year @ 1..=9999, month, day] = fields[..] else { return None };
    Some((day_number(year, month, day), rest))
}

fn format_day(number: i128) -> String {
    let year = (number / 366..).find(|&year| day_number(year + 1, 1, 1) > number).unwrap_or(1);
    let month = (1..=12).rfind(|&month| day_number(year, month, 1) <= number).unwrap_or(1);
    format!("{year:04}-{month:02}-{:02}", number - day_number(year, month, 1) + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn days_move_across_months_and_leap_years() {
        let moved = |date: &str, days| format_day(parse_day(date).unwrap().0 + days);
        assert_eq!(moved("2024-02-28T12:00:00Z", 1), "2024-02-29");
        assert_eq!(moved("2100-02-28", 1), "2100-03-01");
        assert_eq!(moved("2025-01-01", -1), "2024-12-31");
        assert_eq!(moved("0001-01-01", 365), "0002-01-01");
    }
}
