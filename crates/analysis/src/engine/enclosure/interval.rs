//! A closed range of numbers, and how to show no more of it than is known.

use std::fmt;

/// The digits shown of a value that is exact.
const EXACT_DIGITS: i32 = 10;
/// The digits that an `f64` always holds.
const MAX_DIGITS: i32 = 15;

/// The numbers from `low` to `high`, both included.
///
/// It is displayed rounded outwards, to about two digits beyond those that its ends share.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    low: f64,
    high: f64,
}

impl Interval {
    pub(crate) fn new(low: f64, high: f64) -> Self {
        Self { low, high }
    }

    /// The interval between two numbers, given in either order.
    pub fn spanning(a: f64, b: f64) -> Self {
        Self::new(a.min(b), a.max(b))
    }

    /// What two bounds on one value have in common. Rounding may leave that a mere point.
    pub(crate) fn within(self, other: Self) -> Self {
        Self::spanning(self.low.max(other.low), self.high.min(other.high))
    }

    /// The lower end.
    pub fn low(self) -> f64 {
        self.low
    }

    /// The upper end.
    pub fn high(self) -> f64 {
        self.high
    }

    /// The point halfway between the ends.
    pub fn middle(self) -> f64 {
        self.low.midpoint(self.high)
    }

    /// Whether `value` lies between the ends.
    pub fn contains(self, value: f64) -> bool {
        (self.low..=self.high).contains(&value)
    }

    /// The distance between the ends as a fraction of the upper one, or 0 if they are equal.
    pub fn relative_width(self) -> f64 {
        if self.low == self.high { 0.0 } else { (self.high - self.low) / self.high }
    }
}

/// The interval that holds only `value`.
impl From<f64> for Interval {
    fn from(value: f64) -> Self {
        Self::new(value, value)
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Leading nines say nothing of how likely failure is, so they are not counted as digits.
        let nines = |value: f64| if value < 1.0 { -(1.0 - value).log10() as i32 } else { 0 };
        if self.low == self.high {
            let digits = (nines(self.low) + 4).clamp(EXACT_DIGITS, MAX_DIGITS);
            return f.pad(&shortest(round(self.low, digits, 0)));
        }
        let shared = -self.relative_width().log10() as i32;
        let digits = (shared + 2).max(nines(self.high) + 2).clamp(3, MAX_DIGITS);
        let (low, high) = (round(self.low, digits, -1), round(self.high, digits, 1));
        f.pad(&format!("{} to {}", shortest(low), shortest(high)))
    }
}

/// Rounds to significant digits: down, to the nearest or up, by the sign of `direction`.
pub(super) fn round(value: f64, digits: i32, direction: i64) -> f64 {
    let text = format!("{value:.*e}", (digits - 1) as usize);
    let nearest: f64 = text.parse().unwrap_or(value);
    if (nearest - value).signum() * direction as f64 >= 0.0 || nearest == value {
        return nearest;
    }
    let stepped = text.split_once('e').and_then(|(mantissa, exponent)| {
        let mantissa = mantissa.replace('.', "").parse::<i64>().ok()? + direction;
        format!("{mantissa}e{}", exponent.parse::<i32>().ok()? - digits + 1).parse().ok()
    });
    stepped.unwrap_or(value)
}

pub(super) fn shortest(value: f64) -> String {
    if value == 0.0 || (1e-3..1e15).contains(&value.abs()) {
        value.to_string()
    } else {
        format!("{value:e}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ends_are_rounded_outwards_to_the_digits_they_support() {
        for (low, high, text) in [
            (0.024_326_7, 0.024_401_2, "0.02432 to 0.02441"),
            (1.239e-20, 0.991, "1.239e-20 to 0.991"),
            (0.0, 1.0, "0 to 1"),
            (0.999_96, 0.999_999_2, "0.99996 to 0.9999992"),
            (0.123_456_789_049, 0.123_456_789_049, "0.123456789"),
            (1.0 - 2.5e-11, 1.0 - 2.5e-11, "0.999999999975"),
        ] {
            assert_eq!(Interval::new(low, high).to_string(), text);
        }
    }
}
