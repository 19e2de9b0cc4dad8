//! Comparing reliabilities.

use netrel_graph::Probability;

use crate::Reliability;

/// Values within this factor of one another differ only by rounding.
pub(super) const TIE: f64 = 1.0 + 1e-12;

/// How good a set is: the odds that it stays connected, which are accurate at both extremes.
/// The bits of a float that is not negative are in the same order as its values.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Merit(u64);

impl Merit {
    pub(super) const NONE: Self = Self(0);
    pub(super) const PERFECT: Self = Self(f64::INFINITY.to_bits());

    fn new(working: f64, failing: f64) -> Self {
        Self((working / failing).abs().to_bits())
    }

    pub(super) fn of(probability: Probability) -> Self {
        Self::new(probability.p(), probability.q())
    }

    /// The estimate, or else the middle of the bounds, which also keeps an underflow apart from a true 0.
    pub(super) fn of_reliability(reliability: &Reliability) -> Self {
        Self::new(
            reliability.reliability_figure().value(),
            reliability.unreliability_figure().value(),
        )
    }

    pub(super) fn at_least(own: &Reliability) -> Self {
        Self::new(
            own.reliability_figure().interval().low(),
            own.unreliability_figure().interval().high(),
        )
    }

    pub(super) fn at_most(own: &Reliability) -> Self {
        Self::new(
            own.reliability_figure().interval().high(),
            own.unreliability_figure().interval().low(),
        )
    }

    /// Whether this is better than `other` by more than rounding.
    pub(super) fn beats(self, other: Self) -> bool {
        f64::from_bits(self.0) > f64::from_bits(other.0) * TIE
    }
}
