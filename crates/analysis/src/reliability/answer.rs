//! A reliability: exact, or between certified bounds.

use std::fmt;

use netrel_bdd::LimitError;
use netrel_graph::Probability;

/// The smallest probability that is still promised to be accurate.
pub(crate) const SMALLEST_ACCURATE: f64 = 1e-300;

/// The numbers from `low` to `high`, both included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    low: f64,
    high: f64,
}

impl Interval {
    pub(crate) fn new(low: f64, high: f64) -> Self {
        Self { low, high }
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

/// An unbiased statistical estimate. Unlike bounds, it can be wrong.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub(super) value: Probability,
    pub(super) reliability: Interval,
    pub(super) unreliability: Interval,
    pub(super) repeats: usize,
}

impl Estimate {
    /// The mean of the repeats: `p` is the reliability and `q` the unreliability.
    pub fn value(&self) -> Probability {
        self.value
    }

    /// A confidence interval for the reliability.
    pub fn reliability_interval(&self) -> Interval {
        self.reliability
    }

    /// A confidence interval for the unreliability.
    pub fn unreliability_interval(&self) -> Interval {
        self.unreliability
    }

    /// The share of seeds for which the intervals are meant to hold the true value.
    pub fn confidence(&self) -> f64 {
        super::estimate::CONFIDENCE
    }

    /// The number of independent sweeps behind the estimate.
    pub fn repeats(&self) -> usize {
        self.repeats
    }
}

/// The chance that the terminals stay connected.
///
/// Only [`exact`](Self::exact) gives a single value, and only when nothing was left out.
/// The bounds are always there, and coincide when the answer is exact.
#[derive(Clone, Debug, PartialEq)]
pub struct Reliability {
    pub(super) exact: Option<Probability>,
    pub(super) working: Interval,
    pub(super) failing: Interval,
    pub(super) estimate: Option<Estimate>,
    pub(super) stopped: Option<LimitError>,
    pub(super) underflow: bool,
    pub(super) states: u64,
}

impl Reliability {
    pub(super) fn of_exact(value: Probability, states: u64) -> Self {
        let [working, failing] = [value.p(), value.q()].map(|side| Interval::new(side, side));
        Self {
            exact: Some(value),
            working,
            failing,
            estimate: None,
            stopped: None,
            underflow: false,
            states,
        }
    }

    /// The exact answer, if that was found: `p` is the reliability and `q` the unreliability.
    /// Each is accurate to 1e-9 of itself, unless it [underflowed](Self::underflowed).
    pub fn exact(&self) -> Option<Probability> {
        self.exact
    }

    /// Bounds that are certain to hold the reliability.
    pub fn reliability_bounds(&self) -> Interval {
        self.working
    }

    /// Bounds that are certain to hold the unreliability.
    pub fn unreliability_bounds(&self) -> Interval {
        self.failing
    }

    /// The larger of the two bounds' [relative widths](Interval::relative_width):
    /// the smallest tolerance that this answer meets.
    pub fn relative_gap(&self) -> f64 {
        self.working.relative_width().max(self.failing.relative_width())
    }

    /// An estimate, made where the bounds stayed wide.
    pub fn estimate(&self) -> Option<&Estimate> {
        self.estimate.as_ref()
    }

    /// The limit that kept the bounds from closing further.
    pub fn stopped(&self) -> Option<&LimitError> {
        self.stopped.as_ref()
    }

    /// Whether the reliability or the unreliability is above 0 but below 1e-300.
    /// Its digits are then lost, and it may read as 0.
    pub fn underflowed(&self) -> bool {
        self.underflow
    }

    /// The states that the sweeps visited, as a measure of the work.
    pub fn states(&self) -> u64 {
        self.states
    }
}

impl fmt::Display for Reliability {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { working, failing, .. } = self;
        match self.exact {
            Some(value) if self.underflow && value.p() < value.q() => {
                write!(f, "reliability above 0 but below {SMALLEST_ACCURATE:e}")
            }
            Some(_) if self.underflow => {
                write!(f, "unreliability above 0 but below {SMALLEST_ACCURATE:e}")
            }
            Some(value) => write!(f, "reliability {:?}, unreliability {:?}", value.p(), value.q()),
            None => write!(
                f,
                "reliability from {:?} to {:?}, unreliability from {:?} to {:?}",
                working.low, working.high, failing.low, failing.high
            ),
        }
    }
}
