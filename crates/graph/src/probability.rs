//! A probability that stays accurate at both ends of its range.

use std::{cmp::Ordering, fmt, str::FromStr};

use crate::{NetworkError, decimal::UnitDecimal};

/// The hours in a year of 365 days, which is the year of every failure rate.
pub const HOURS_A_YEAR: f64 = 8760.0;

/// From this chance of failing on, the chance of working as a float holds nine of its digits.
const SHORT_ENOUGH: f64 = 1e-7;

/// The chance `p` that something works, kept together with the chance `q` that it fails.
///
/// An `f64` cannot tell `1 - 1e-18` from 1, so neither side is ever derived from the other
/// when that would lose digits. Text is subtracted from 1 in decimal, before any rounding.
///
/// ```
/// use netrel_graph::Probability;
///
/// let link: Probability = "0.999999999999999999".parse()?;
/// assert_eq!(link.q(), 1e-18);
/// assert_eq!(link.and(link).q(), 2e-18);
/// assert_eq!("99.5 %".parse::<Probability>()?.q(), 0.005);
/// # Ok::<(), netrel_graph::NetworkError>(())
/// ```
///
/// With the feature `serde`, its form has both `p` and `q`, and reads back with every bit.
#[derive(Clone, Copy, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize, serde::Deserialize),
    serde(try_from = "Unchecked")
)]
pub struct Probability {
    p: f64,
    q: f64,
}

#[cfg(feature = "serde")]
#[derive(serde::Deserialize)]
#[serde(rename = "Probability")]
struct Unchecked {
    p: f64,
    q: f64,
}

#[cfg(feature = "serde")]
impl TryFrom<Unchecked> for Probability {
    type Error = NetworkError;

    fn try_from(Unchecked { p, q }: Unchecked) -> Result<Self, NetworkError> {
        let (p, q) = (Self::from_p(p)?.p, Self::from_q(q)?.q);
        let is_whole = (p + q - 1.0).abs() <= 4.0 * f64::EPSILON;
        NetworkError::require(is_whole, "sum of p and q", p + q, "two that add up to 1")?;
        Ok(Self { p, q })
    }
}

/// As the expression that makes it, from the side that has the more digits.
impl fmt::Debug for Probability {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.p, self.q) {
            (_, 0.0) => f.write_str("Probability::ONE"),
            (0.0, _) => f.write_str("Probability::ZERO"),
            (p, q) if Self::from_q(q) == Ok(*self) && (q < p || Self::from_p(p) != Ok(*self)) => {
                write!(f, "Probability::from_q({q:?})?")
            }
            (p, _) => write!(f, "Probability::from_p({p:?})?"),
        }
    }
}

impl Probability {
    /// Always works.
    pub const ONE: Self = Self { p: 1.0, q: 0.0 };
    /// Never works.
    pub const ZERO: Self = Self { p: 0.0, q: 1.0 };

    /// From the chance of working.
    ///
    /// # Errors
    /// If `p` is not from 0 to 1.
    pub fn from_p(p: f64) -> Result<Self, NetworkError> {
        if (0.0..=1.0).contains(&p) {
            Ok(Self { p: p.abs(), q: 1.0 - p })
        } else {
            Err(NetworkError::InvalidProbability { value: p.to_string() })
        }
    }

    /// From the chance of failing.
    ///
    /// # Errors
    /// If `q` is not from 0 to 1.
    pub fn from_q(q: f64) -> Result<Self, NetworkError> {
        Self::from_p(q).map(Self::complement)
    }

    /// From two weights in the ratio of working to failing, such as the mean time between
    /// failures and the mean time to repair.
    ///
    /// # Errors
    /// If a weight is negative or not finite, or both are 0.
    pub fn from_ratio(working: f64, failing: f64) -> Result<Self, NetworkError> {
        let total = working + failing;
        if working >= 0.0 && failing >= 0.0 && total > 0.0 && total.is_finite() {
            Ok(Self::balanced(working.abs() / total, failing.abs() / total))
        } else {
            Err(NetworkError::InvalidProbability { value: format!("{working} : {failing}") })
        }
    }

    /// The share of time that a repaired component works: with a failure rate λ and a mean time
    /// to repair r, it is down with chance λr / (1 + λr).
    ///
    /// ```
    /// // Twice a year, for a day each time.
    /// let pump = netrel_graph::Probability::from_repair(2.0, 24.0)?;
    /// assert_eq!(pump.q(), 2.0 / 367.0);
    /// # Ok::<(), netrel_graph::NetworkError>(())
    /// ```
    ///
    /// # Errors
    /// If the rate or the time is negative or not finite, or their product is not finite.
    pub fn from_repair(failures_per_year: f64, repair_hours: f64) -> Result<Self, NetworkError> {
        let rate = NetworkError::amount("failure rate", failures_per_year)?;
        let hours = NetworkError::amount("repair time", repair_hours)?;
        Self::from_ratio(HOURS_A_YEAR, rate * hours)
    }

    /// From two separately computed sides. The smaller is kept and the larger follows from it,
    /// which loses nothing and stops rounding errors from compounding.
    pub(crate) fn balanced(p: f64, q: f64) -> Self {
        if p <= q { Self { p, q: 1.0 - p } } else { Self { p: 1.0 - q, q } }
    }

    /// The chance of working.
    #[inline]
    pub const fn p(self) -> f64 {
        self.p
    }

    /// The chance of failing.
    #[inline]
    pub const fn q(self) -> f64 {
        self.q
    }

    /// Whether failure is impossible.
    #[inline]
    pub fn is_one(self) -> bool {
        self.q == 0.0
    }

    /// Whether working is impossible.
    #[inline]
    pub fn is_zero(self) -> bool {
        self.p == 0.0
    }

    /// The probability with working and failing exchanged.
    #[must_use]
    pub const fn complement(self) -> Self {
        Self { p: self.q, q: self.p }
    }

    /// The chance that two independent parts both work.
    #[must_use]
    pub fn and(self, other: Self) -> Self {
        match (self.is_one(), other.is_one()) {
            (true, _) => other,
            (_, true) => self,
            _ => Self::balanced(self.p * other.p, self.q + self.p * other.q),
        }
    }

    /// The chance that at least one of two independent parts works.
    #[must_use]
    pub fn or(self, other: Self) -> Self {
        self.complement().and(other.complement()).complement()
    }
}

/// Reads the chance of working: `0.99`, `9.9e-1` or `99%`.
/// For a chance of failing, take the [`complement`](Probability::complement) of the result.
impl FromStr for Probability {
    type Err = NetworkError;

    fn from_str(text: &str) -> Result<Self, NetworkError> {
        let decimal = UnitDecimal::parse(text)
            .ok_or_else(|| NetworkError::InvalidProbability { value: text.to_owned() })?;
        let (p, q) = decimal.with_complement();
        if matches!(decimal, UnitDecimal::Fraction { .. }) && p.min(q) < f64::MIN_POSITIVE {
            return Err(NetworkError::ProbabilityUnderflow { value: text.to_owned() });
        }
        Ok(Self { p, q })
    }
}

/// Shows the chance of working. Without a precision, it has all the nines that it takes to give
/// back the chance of failing, so `1 - 1e-18` does not show as 1.
impl fmt::Display for Probability {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.q == 1.0 - self.p || self.q >= SHORT_ENOUGH || f.precision().is_some() {
            return self.p.fmt(f);
        }
        // The digits of `q` after its point, taken from 1. The last of them is never 0.
        let failing = self.q.to_string();
        let mut digits: Vec<u8> =
            failing.bytes().skip(2).map(|digit| b'9' - (digit - b'0')).collect();
        if let Some(last) = digits.last_mut() {
            *last += 1;
        }
        f.pad_integral(true, "", &format!("0.{}", String::from_utf8_lossy(&digits)))
    }
}

/// By the chance of working, and where that rounds alike by the chance of failing.
impl PartialOrd for Probability {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        (self.p, other.q).partial_cmp(&(other.p, self.q))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_complemented_before_it_is_rounded() {
        for (text, p, q) in [
            ("0.9", 0.9, 0.1),
            (".999999999999", 0.999_999_999_999, 1e-12),
            ("9.5E-1", 0.95, 0.05),
            ("1e-30", 1e-30, 1.0),
            ("0.001", 0.001, 0.999),
            ("100%", 1.0, 0.0),
            ("1.000", 1.0, 0.0),
            ("-0", 0.0, 1.0),
        ] {
            assert_eq!(text.parse(), Ok(Probability { p, q }), "{text}");
        }
    }

    #[test]
    fn rare_failures_show_and_compare() {
        let texts = [
            "0",
            "0.3",
            "0.999",
            "0.9999999999",
            "0.9999999999999999975",
            "0.999999999999999999",
            "1",
        ];
        let values = texts.map(|text| text.parse::<Probability>().unwrap());
        assert_eq!(values.map(|value| value.to_string()), texts);
        assert!(values.is_sorted_by(|a, b| a < b));
        assert_eq!(format!("{:.2}", values[5]), "1.00");
    }

    #[test]
    fn anything_else_is_refused() {
        for text in
            ["", ".", "1.5", "1.0000000000000000001", "-0.1", "nan", "inf", "10", "1e", "1e-400"]
        {
            assert!(text.parse::<Probability>().is_err(), "{text}");
        }
        assert!(Probability::from_p(f64::NAN).is_err());
        assert!(Probability::from_ratio(0.0, 0.0).is_err());
    }
}
