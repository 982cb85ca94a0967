//! Exact rational numbers that need no allocation while they are small.

use std::cmp::Ordering;
use std::sync::Arc;

use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

/// In lowest terms with a positive denominator, and `Big` only if it does not fit in `Small`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Number {
    Small(i64, i64),
    Big(Arc<BigRational>),
}

impl From<i64> for Number {
    fn from(integer: i64) -> Self {
        Self::Small(integer, 1)
    }
}

impl From<i128> for Number {
    fn from(integer: i128) -> Self {
        i64::try_from(integer).map_or_else(|_| BigInt::from(integer).into(), Self::from)
    }
}

impl From<BigInt> for Number {
    fn from(integer: BigInt) -> Self {
        BigRational::from_integer(integer).into()
    }
}

impl From<BigRational> for Number {
    fn from(ratio: BigRational) -> Self {
        match (ratio.numer().to_i64(), ratio.denom().to_i64()) {
            (Some(numerator), Some(denominator)) => Self::Small(numerator, denominator),
            _ => Self::Big(Arc::new(ratio)),
        }
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (&Self::Small(a, b), &Self::Small(c, d)) => {
                (i128::from(a) * i128::from(d)).cmp(&(i128::from(c) * i128::from(b)))
            }
            _ => {
                let (left, right) = (self.ratio(), other.ratio());
                (left.numer() * right.denom()).cmp(&(right.numer() * left.denom()))
            }
        }
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

pub fn all_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

impl Number {
    pub const ZERO: Self = Self::Small(0, 1);

    /// Reads the lexical form of an xsd:decimal.
    pub fn parse_decimal(text: &str) -> Option<Self> {
        let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        if whole.len() + fraction.len() == 0 || !all_digits(whole) || !all_digits(fraction) {
            return None;
        }
        let sign = if text.starts_with('-') { -1 } else { 1 };
        let digits = whole.bytes().chain(fraction.bytes());
        if whole.len() + fraction.len() <= 18 {
            let numerator = digits.fold(0, |sum, digit| sum * 10 + i64::from(digit - b'0'));
            let denominator = 10_i64.pow(fraction.len() as u32);
            let common = if denominator == 1 { 1 } else { numerator.gcd(&denominator) };
            return Some(Self::Small(sign * numerator / common, denominator / common));
        }
        let numerator = BigInt::parse_bytes(&digits.collect::<Vec<_>>(), 10)? * sign;
        Some(match fraction.len() {
            0 => numerator.into(),
            places => BigRational::new(numerator, BigInt::from(10).pow(places.try_into().ok()?)).into(),
        })
    }

    pub fn parse_integer(text: &str) -> Option<Self> {
        if text.contains('.') { None } else { Self::parse_decimal(text) }
    }

    /// Reads the lexical form of an owl:rational, or a decimal.
    pub fn parse_rational(text: &str) -> Option<Self> {
        let Some((numerator, denominator)) = text.split_once('/') else { return Self::parse_decimal(text) };
        let (numerator, denominator) = (Self::parse_integer(numerator)?, Self::parse_integer(denominator)?);
        (denominator > Self::ZERO).then(|| (numerator.ratio() / denominator.ratio()).into())
    }

    pub fn ratio(&self) -> BigRational {
        match self {
            &Self::Small(numerator, denominator) => BigRational::new_raw(numerator.into(), denominator.into()),
            Self::Big(ratio) => BigRational::clone(ratio),
        }
    }

    pub fn is_integer(&self) -> bool {
        match self {
            Self::Small(_, denominator) => *denominator == 1,
            Self::Big(ratio) => ratio.is_integer(),
        }
    }

    /// Whether it can be written with finitely many decimal places.
    pub fn is_decimal(&self) -> bool {
        match self {
            Self::Small(_, denominator) => {
                let odd = denominator >> denominator.trailing_zeros();
                5_i64.pow(27) % odd == 0
            }
            Self::Big(ratio) => BigInt::from(10).modpow(&ratio.denom().bits().into(), ratio.denom()).is_zero(),
        }
    }

    pub fn floor(&self) -> Self {
        match self {
            Self::Small(numerator, denominator) => numerator.div_euclid(*denominator).into(),
            Self::Big(ratio) => ratio.floor().into(),
        }
    }

    pub fn plus(&self, integer: i128) -> Self {
        match *self {
            Self::Small(small, 1) => (i128::from(small) + integer).into(),
            _ => {
                let (numerator, denominator) = self.ratio().into_raw();
                BigRational::new_raw(numerator + &denominator * integer, denominator).into()
            }
        }
    }

    pub fn negated(&self) -> Self {
        (-self.ratio()).into()
    }

    /// The number, if it is an integer that fits.
    pub fn to_i128(&self) -> Option<i128> {
        match self {
            &Self::Small(integer, 1) => Some(integer.into()),
            Self::Big(ratio) if ratio.is_integer() => ratio.numer().to_i128(),
            _ => None,
        }
    }

    /// The distance up to a greater integer, or `u64::MAX` if it is more.
    pub fn steps_to(&self, greater: &Self) -> u64 {
        match (self, greater) {
            (&Self::Small(from, _), &Self::Small(to, _)) => to.abs_diff(from),
            _ => (greater.ratio().numer() - self.ratio().numer()).to_u64().unwrap_or(u64::MAX),
        }
    }

    /// The shortest decimal form, or a fraction where there is none.
    pub fn lexical(&self) -> String {
        let ratio = self.ratio();
        if ratio.denom().is_one() || !self.is_decimal() {
            return ratio.to_string();
        }
        let places = ratio.denom().bits() as usize;
        let digits = (ratio.numer().abs() * BigInt::from(10).pow(places as u32) / ratio.denom()).to_string();
        let digits = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
        let (whole, fraction) = digits.split_at(digits.len() - places);
        format!("{}{whole}.{}", if ratio.is_negative() { "-" } else { "" }, fraction.trim_end_matches('0'))
    }
}
