//! Durations, which are a number of months and a number of seconds of one sign.

use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

use super::line::{Line, Place};
use super::number::Number;

/// The sum of fields such as `1Y2M`, which come in the order of `units`.
fn sum_fields(mut text: &str, units: &[(char, i32)]) -> Option<BigRational> {
    let mut sum = BigRational::zero();
    for &(unit, size) in units {
        if let Some((amount, rest)) = text.split_once(unit) {
            let unsigned = !amount.starts_with(['+', '-']);
            let amount = if unit == 'S' { Number::parse_decimal(amount) } else { Number::parse_integer(amount) };
            sum += amount.filter(|_| unsigned)?.ratio() * BigRational::from_integer(size.into());
            text = rest;
        }
    }
    text.is_empty().then_some(sum)
}

/// Reads a duration that may have fields for months and years, and fields for days and less.
pub fn parse(text: &str, with_months: bool, with_seconds: bool) -> Option<(Line, Place)> {
    let fields = text.strip_prefix('-').unwrap_or(text).strip_prefix('P')?;
    let (date, time) = fields.split_once('T').unwrap_or((fields, ""));
    let (long, days) = date.split_at(date.rfind(['Y', 'M']).map_or(0, |last| last + 1));
    let allowed = (with_months || long.is_empty()) && (with_seconds || long == fields);
    if fields.is_empty() || fields.ends_with('T') || !allowed {
        return None;
    }
    let months = sum_fields(long, &[('Y', 12), ('M', 1)])?.to_integer().to_i64().filter(|&months| months < i64::MAX)?;
    let seconds = sum_fields(days, &[('D', 86_400)])? + sum_fields(time, &[('H', 3600), ('M', 60), ('S', 1)])?;
    let negative = text.starts_with('-');
    let seconds = Number::from(if negative { -seconds } else { seconds });
    Some(match months {
        0 => (Line::Seconds, Place::at(seconds)),
        _ if seconds == Number::ZERO => (Line::Months, Place::at(if negative { -months } else { months - 1 })),
        _ => (Line::MixedDuration, Place { major: seconds, minor: months }),
    })
}

pub fn lexical(line: Line, place: &Place) -> Option<String> {
    let sign = if place.major < Number::ZERO { "-" } else { "" };
    let seconds = Number::from(place.major.ratio().abs()).lexical();
    Some(match line {
        Line::Seconds => format!("{sign}PT{seconds}S"),
        Line::Months => format!("{sign}P{}M", place.major.to_i128()?.abs() + i128::from(sign.is_empty())),
        _ => format!("{sign}P{}MT{seconds}S", place.minor),
    })
}
