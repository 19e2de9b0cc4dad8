//! Why the work on an answer ended.

use std::fmt;

use netrel_bdd::LimitError;

/// Why the work on an answer ended. Only the first four mean that it got what was asked for.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Ended {
    /// The answer is exact.
    Exact,
    /// The answer meets the [tolerance](crate::Options::tolerance).
    Met,
    /// The answer meets the [precision](crate::Options::precision), and its bounds were not on course
    /// to meet the tolerance.
    Precise,
    /// The [samples](crate::Options::samples) that were asked for have been drawn.
    Drawn,
    /// Only the margin for rounding is left, and that is more than the tolerance.
    Rounding,
    /// The effort is spent: [`max_states`](crate::Options::max_states), or the fixed effort of a
    /// question that has one.
    Effort,
    /// No algorithm can get closer, since the network is too densely meshed for how often its parts fail.
    NoAlgorithm,
    /// The memory, the time or cancellation stopped the work.
    Limit(LimitError),
}

impl Ended {
    /// The name in results: `exact`, `met`, `precise`, `drawn`, `rounding`, `effort`, `no-algorithm`
    /// or `limit`.
    pub const fn name(&self) -> &'static str {
        match self {
            Self::Exact => "exact",
            Self::Met => "met",
            Self::Precise => "precise",
            Self::Drawn => "drawn",
            Self::Rounding => "rounding",
            Self::Effort => "effort",
            Self::NoAlgorithm => "no-algorithm",
            Self::Limit(_) => "limit",
        }
    }

    /// The limit that stopped the work, if one did.
    pub const fn limit(&self) -> Option<&LimitError> {
        match self {
            Self::Limit(stop) => Some(stop),
            _ => None,
        }
    }

    /// For an answer that is made of two: the reason that says most about what it lacks.
    pub(crate) fn or_worse(self, other: Self) -> Self {
        let rank = |ended: &Self| match ended {
            Self::Exact => 0,
            Self::Met => 1,
            Self::Precise | Self::Drawn => 2,
            Self::Rounding => 3,
            Self::NoAlgorithm => 4,
            Self::Effort => 5,
            Self::Limit(_) => 6,
        };
        if rank(&other) > rank(&self) { other } else { self }
    }
}

impl fmt::Display for Ended {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Exact => "the answer is exact",
            Self::Met => "the tolerance is met",
            Self::Precise => "the precision is met",
            Self::Drawn => "the samples are drawn",
            Self::Rounding => "only rounding is left",
            Self::Effort => "the effort is spent",
            Self::NoAlgorithm => "the network is too densely meshed for how often its parts fail",
            Self::Limit(stop) => return stop.limit().fmt(f),
        })
    }
}
