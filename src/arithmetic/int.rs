//! Integers of any size that need no allocation while they are small.

use std::cmp::Ordering;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Mul, Neg, Sub};

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

/// `Big` only if it does not fit in `Small`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Int {
    Small(i64),
    Big(Box<BigInt>),
}

use Int::{Big, Small};

impl Default for Int {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<i128> for Int {
    #[inline]
    fn from(value: i128) -> Self {
        i64::try_from(value).map_or_else(|_| Big(Box::new(value.into())), Small)
    }
}

impl From<BigInt> for Int {
    fn from(value: BigInt) -> Self {
        value.to_i64().map_or_else(|| Big(Box::new(value)), Small)
    }
}

impl Int {
    pub const ZERO: Self = Small(0);
    pub const ONE: Self = Small(1);

    pub fn to_big(&self) -> BigInt {
        match self {
            Small(value) => (*value).into(),
            Big(value) => (**value).clone(),
        }
    }

    #[inline]
    fn apply(
        &self,
        other: &Self,
        small: impl Fn(i64, i64) -> Option<i64>,
        big: fn(&BigInt, &BigInt) -> BigInt,
    ) -> Self {
        if let (&Small(left), &Small(right)) = (self, other)
            && let Some(result) = small(left, right)
        {
            return Small(result);
        }
        self.apply_big(other, big)
    }

    #[cold]
    fn apply_big(&self, other: &Self, big: fn(&BigInt, &BigInt) -> BigInt) -> Self {
        match (self, other) {
            (Big(left), Big(right)) => big(left, right),
            (Big(left), _) => big(left, &other.to_big()),
            (_, Big(right)) => big(&self.to_big(), right),
            _ => big(&self.to_big(), &other.to_big()),
        }
        .into()
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self, Small(0))
    }

    /// -1, 0 or 1.
    #[inline]
    pub fn sign(&self) -> i64 {
        match self {
            Small(value) => value.signum(),
            Big(value) => 1 - 2 * i64::from(value.is_negative()),
        }
    }

    pub fn abs(&self) -> Self {
        self * &Small(self.sign())
    }

    /// Divides by a positive number, rounding down.
    #[inline]
    pub fn div_floor(&self, divisor: &Self) -> Self {
        self.apply(divisor, i64::checked_div_euclid, Integer::div_floor)
    }

    pub fn div_ceil(&self, divisor: &Self) -> Self {
        -&(-self).div_floor(divisor)
    }

    pub fn div_round(&self, divisor: &Self) -> Self {
        (&(self + self) + divisor).div_floor(&(divisor + divisor))
    }

    /// The remainder of [`Int::div_floor`].
    pub fn modulo(&self, divisor: &Self) -> Self {
        self.apply(divisor, i64::checked_rem_euclid, Integer::mod_floor)
    }

    pub fn gcd(&self, other: &Self) -> Self {
        self.apply(other, |left, right| left.unsigned_abs().gcd(&right.unsigned_abs()).try_into().ok(), Integer::gcd)
    }

    /// `(a * b - c * d) / divisor`, where the division by that positive number is exact.
    #[inline]
    pub fn cross([a, b, c, d]: [&Self; 4], divisor: &Self) -> Self {
        if let (&Small(a), &Small(b), &Small(c), &Small(d), &Small(divisor)) = (a, b, c, d, divisor) {
            let difference = i128::from(a) * i128::from(b) - i128::from(c) * i128::from(d);
            return i64::try_from(difference)
                .map_or_else(|_| (difference / i128::from(divisor)).into(), |small| Small(small / divisor));
        }
        (&(a * b) - &(c * d)).div_floor(divisor)
    }
}

pub fn dot(left: &[Int], right: &[Int]) -> Int {
    left.iter().zip(right).map(|(left, right)| left * right).sum()
}

/// `vector += factor * other`
pub fn add_multiple(vector: &mut [Int], factor: &Int, other: &[Int]) {
    if !factor.is_zero() {
        vector.iter_mut().zip(other).for_each(|(entry, other)| *entry += &(factor * other));
    }
}

macro_rules! operator {
    ($name:ident, $method:ident, $checked:ident) => {
        impl $name for &Int {
            type Output = Int;

            #[inline]
            fn $method(self, other: Self) -> Int {
                self.apply(other, i64::$checked, |left, right| left.$method(right))
            }
        }
    };
}
operator!(Add, add, checked_add);
operator!(Sub, sub, checked_sub);
operator!(Mul, mul, checked_mul);

impl Neg for &Int {
    type Output = Int;

    fn neg(self) -> Int {
        &Int::ZERO - self
    }
}

impl AddAssign<&Self> for Int {
    #[inline]
    fn add_assign(&mut self, other: &Self) {
        *self = &*self + other;
    }
}

impl Sum for Int {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::ZERO, |sum, term| &sum + &term)
    }
}

impl Ord for Int {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Small(left), Small(right)) => left.cmp(right),
            (Big(left), Big(right)) => left.cmp(right),
            (Big(_), Small(_)) => self.sign().cmp(&0),
            (Small(_), Big(_)) => 0.cmp(&other.sign()),
        }
    }
}

impl PartialOrd for Int {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
