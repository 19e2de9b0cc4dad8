//! One number of an answer, with all that is known of it.

use std::fmt;

use super::{
    Guess, Interval,
    interval::{round, shortest},
};
use crate::engine::sum::Sum;

/// Bounds this close say more than an estimate that cannot narrow them.
const CLOSE: f64 = 1e-3;

/// What a value rests on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Basis {
    /// Nothing was left out.
    Exact,
    /// It is the middle of certified bounds.
    Bounds,
    /// It was sampled, and can be wrong. It still lies inside the certified bounds.
    Estimate,
}

impl Basis {
    /// The name in results: `exact`, `bounds` or `estimate`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Exact => "exact",
            Self::Bounds => "bounds",
            Self::Estimate => "estimate",
        }
    }

    pub(crate) fn new(is_exact: bool, is_estimated: bool) -> Self {
        match (is_exact, is_estimated) {
            (true, _) => Self::Exact,
            (_, true) => Self::Estimate,
            _ => Self::Bounds,
        }
    }
}

impl fmt::Display for Basis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// A value with its certified bounds and, if it is an estimate, its 95% interval.
///
/// It is displayed with only the digits that are known: `0.0123` if it is exact, `0.0121 to 0.0125`
/// for bounds, and `0.0123 (0.0122 to 0.0124)` for an estimate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Figure {
    value: f64,
    bounds: Interval,
    range: Interval,
    basis: Basis,
}

impl Figure {
    /// The share of seeds for which an estimate's interval is meant to hold the true value.
    pub const CONFIDENCE: f64 = 0.95;

    pub(crate) fn certified(bounds: Interval, is_exact: bool) -> Self {
        Self { value: bounds.middle(), bounds, range: bounds, basis: Basis::new(is_exact, false) }
    }

    /// With an estimate, cut down to the bounds. If it contradicts them, they are its interval.
    pub(crate) fn estimated(self, guess: Guess) -> Self {
        let bounds = self.bounds;
        let (low, high) = (guess.low.max(bounds.low()), guess.high.min(bounds.high()));
        let range = if low <= high { Interval::new(low, high) } else { bounds };
        if range == bounds && bounds.relative_width() <= CLOSE {
            return self;
        }
        Self { range, basis: Basis::Estimate, ..self }.moved_to(guess.value)
    }

    /// An estimate of something that has no certified bounds, but is not negative.
    pub(crate) fn uncertified(guess: Guess) -> Self {
        Self::certified(Interval::new(0.0, f64::INFINITY), false).estimated(guess)
    }

    /// An estimate with another value, as near to this one as its interval allows.
    pub(crate) fn moved_to(self, value: f64) -> Self {
        let value = value.max(self.range.low()).min(self.range.high());
        if self.basis == Basis::Estimate { Self { value, ..self } } else { self }
    }

    /// `change` only rises, or only falls.
    pub(crate) fn map(self, change: impl Fn(f64) -> f64) -> Self {
        let ends = |own: Interval| Interval::spanning(change(own.low()), change(own.high()));
        Self {
            value: change(self.value),
            bounds: ends(self.bounds),
            range: ends(self.range),
            ..self
        }
    }

    /// The sum of figures that are not negative. Its interval allows for all of them to err the same way.
    pub(crate) fn total(figures: impl Iterator<Item = Self>) -> Self {
        let (mut sums, mut is_exact, mut is_estimated) = ([Sum::default(); 5], true, false);
        for Self { value, bounds, range, basis } in figures {
            let terms = [value, bounds.low(), bounds.high(), range.low(), range.high()];
            sums.iter_mut().zip(terms).for_each(|(sum, term)| sum.add(term));
            is_exact &= basis == Basis::Exact;
            is_estimated |= basis == Basis::Estimate;
        }
        let [value, low, high, least, most] = sums.map(Sum::total);
        let rounding = if is_exact { 0.0 } else { 4.0 * f64::EPSILON };
        let [bounds, range] = [[low, high], [least, most]]
            .map(|[low, high]| Interval::new(low * (1.0 - rounding), high * (1.0 + rounding)));
        Self { value, bounds, range, basis: Basis::new(is_exact, is_estimated) }
    }

    /// How far the truth may be from the value, as a share of that.
    pub(crate) fn imprecision(self) -> f64 {
        Guess { value: self.value, low: self.range.low(), high: self.range.high() }.imprecision()
    }

    /// The exact value, the estimate, or else the middle of the bounds.
    pub fn value(self) -> f64 {
        self.value
    }

    /// The estimate, or else the lower bound. Such values of a distribution add up to 1 at most.
    pub fn estimate_or_least(self) -> f64 {
        if self.basis == Basis::Estimate { self.value } else { self.bounds.low() }
    }

    /// Bounds that are certain to hold the true value.
    pub fn bounds(self) -> Interval {
        self.bounds
    }

    /// Where the true value lies: an estimate's 95% interval, and otherwise the bounds.
    ///
    /// The interval is inside the bounds, and allows for a rare, large event that no sample saw.
    pub fn interval(self) -> Interval {
        self.range
    }

    /// What the value rests on.
    pub fn basis(self) -> Basis {
        self.basis
    }

    /// The same in another unit, such as a probability times the hours of a year.
    #[must_use]
    pub fn scaled(self, factor: f64) -> Self {
        self.map(|own| own * factor)
    }

    /// The significant digits that an estimate's interval supports: up to the first that is in doubt,
    /// and one more if that is in doubt by less than 2.
    pub fn significant_digits(self) -> usize {
        let doubt = (self.range.high() - self.range.low()) / 4.0;
        let digits = self.range.high().log10().floor() - doubt.log10().floor() + 1.0;
        (digits as usize).clamp(1, 10)
    }
}

/// A value that is known only to lie between certified bounds.
impl From<Interval> for Figure {
    fn from(bounds: Interval) -> Self {
        Self::certified(bounds, false)
    }
}

impl fmt::Display for Figure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.basis != Basis::Estimate {
            return self.bounds.fmt(f);
        }
        let (digits, top) = (self.significant_digits() as f64, self.range.high().log10().floor());
        // All three end at the same decimal place.
        let [value, low, high] = [(self.value, 0), (self.range.low(), -1), (self.range.high(), 1)]
            .map(|(own, direction)| {
                let shorter = (top - own.log10().floor()).min(99.0);
                shortest(round(own, (digits - shorter).max(1.0) as i32, direction))
            });
        f.pad(&format!("{value} ({low} to {high})"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_estimate_stays_inside_its_bounds_and_shows_the_digits_that_it_has() {
        let bounds = Figure::certified(Interval::new(0.0, 100.0), false);
        for ([value, low, high], text) in [
            ([55.4321, 55.11, 55.72], "55.4 (55.1 to 55.8)"),
            ([55.4321, 55.301, 55.55], "55.43 (55.3 to 55.55)"),
            ([0.0123, 0.004, 0.031], "0.012 (0.004 to 0.031)"),
            ([0.0, 0.0, 3.69e-4], "0 (0 to 3.7e-4)"),
            ([104.0, 91.0, 120.0], "100 (91 to 100)"),
        ] {
            assert_eq!(bounds.estimated(Guess { value, low, high }).to_string(), text);
        }
    }
}
