//! Numbers of about 32 digits, as the sum of two floats (Dekker).

use std::ops::{Add, Mul};

use super::sum;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Double {
    /// The nearest float.
    pub(super) head: f64,
    tail: f64,
}

impl Double {
    pub(super) const ZERO: Self = Self { head: 0.0, tail: 0.0 };
    pub(super) const ONE: Self = Self { head: 1.0, tail: 0.0 };
    /// The most that one [`towards`](Self::towards) adds to a relative error.
    pub(super) const ROUNDING: f64 = 1e-31;

    /// `(1 - share) * self + share * other`, for non-negative numbers and a share of at most half.
    ///
    /// The two weights sum to exactly 1 in this form. A rounded `1 - share` would leave an error
    /// of 1e-16 between paths that test a component and paths that skip it.
    #[inline]
    pub(super) fn towards(self, other: Self, share: f64) -> Self {
        let gap = two_sum(other.head, -self.head);
        let step = share * gap.head;
        let step_tail =
            share.mul_add(gap.head, -step) + share * (gap.tail + (other.tail - self.tail));
        let sum = two_sum(self.head, step);
        Self::normalised(sum.head, sum.tail + (self.tail + step_tail))
    }

    /// `1 - chance`, exactly.
    pub(super) fn complement_of(chance: f64) -> Self {
        two_sum(1.0, -chance)
    }

    /// `tail` is far the smaller.
    #[inline]
    fn normalised(rough: f64, tail: f64) -> Self {
        let head = rough + tail;
        Self { head, tail: tail - (head - rough) }
    }

    /// The difference, rounded to a float.
    #[inline]
    pub(super) fn minus(self, other: Self) -> f64 {
        (self.head - other.head) + (self.tail - other.tail)
    }
}

impl From<f64> for Double {
    fn from(head: f64) -> Self {
        Self { head, tail: 0.0 }
    }
}

/// Accurate for numbers of one sign.
impl Add for Double {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let sum = two_sum(self.head, other.head);
        Self::normalised(sum.head, sum.tail + (self.tail + other.tail))
    }
}

impl Mul for Double {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        let head = self.head * other.head;
        let lost = self.head.mul_add(other.head, -head);
        Self::normalised(head, lost + (self.head * other.tail + self.tail * other.head))
    }
}

/// The exact sum.
#[inline]
fn two_sum(a: f64, b: f64) -> Double {
    let (head, tail) = sum::two_sum(a, b);
    Double { head, tail }
}
