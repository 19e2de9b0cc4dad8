//! Two probabilities between which the true one lies.

mod answer;
mod estimate;
mod interval;
mod linear;

use netrel_bdd::{Odds, sweep::Tally};
use netrel_graph::Probability;

pub use answer::Reliability;
pub(crate) use answer::SMALLEST_ACCURATE;
pub use estimate::Estimate;
pub(super) use estimate::estimate;
pub use interval::Interval;
pub(super) use linear::linear_bounds;

use super::problem::probability;
use crate::AnalysisError;

/// More than all the mass that a sweep can lose to underflow, at 5e-324 an operation.
const UNDERFLOW_MARGIN: f64 = 1e-305;

/// A reliability in the worst and the best case, apart from rounding.
#[derive(Clone, Copy, Debug)]
pub(super) struct Enclosure {
    pub(super) worst: Probability,
    pub(super) best: Probability,
    /// A limit on the relative rounding error of each of the four sides.
    rounding: f64,
}

impl Enclosure {
    pub(super) const ANYTHING: Self =
        Self { worst: Probability::ZERO, best: Probability::ONE, rounding: 0.0 };

    /// Values that reductions of this many components gave.
    ///
    /// Reliability and unreliability are both sums of products with one factor, `p` or `q`, from
    /// each component. So a relative error in a component passes to the result at most unchanged,
    /// and the errors of the reductions add up. Each rounds fewer than 16 times for each component
    /// that it removes.
    pub(super) fn reduced(worst: Probability, best: Probability, components: usize) -> Self {
        Self { worst, best, rounding: 16.0 * f64::EPSILON * (components + 1) as f64 }
    }

    pub(super) fn of(tally: &Tally) -> Result<Self, AnalysisError> {
        let (Odds { p, q }, open, error) =
            (tally.odds(), tally.undecided(), tally.rounding_error());
        let (worst, best) = if tally.stopped().is_some() {
            // Only lower bounds are known. They are rounded down before anything is taken from 1.
            let lower = |side: f64| (side * (1.0 - error)).min(1.0);
            (Probability::from_p(lower(p))?, Probability::from_q(lower(q))?)
        } else {
            (probability(Odds { p, q: q + open })?, probability(Odds { p: p + open, q })?)
        };
        // Each side is divided by the total, which has the same error.
        Ok(Self { worst, best, rounding: 2.0 * error })
    }

    /// Both of two independent parts work.
    pub(super) fn and(self, other: Self) -> Self {
        Self {
            worst: self.worst.and(other.worst),
            best: self.best.and(other.best),
            rounding: self.rounding + other.rounding + 4.0 * f64::EPSILON,
        }
    }

    /// The tighter of each end of two enclosures of one value.
    pub(super) fn intersect(self, other: Self) -> Self {
        let is_above = |a: Probability, b: Probability| (a.p(), b.q()) > (b.p(), a.q());
        Self {
            worst: if is_above(other.worst, self.worst) { other.worst } else { self.worst },
            best: if is_above(other.best, self.best) { self.best } else { other.best },
            rounding: self.rounding.max(other.rounding),
        }
    }

    /// The distance between the ends, taken on the side where it is accurate.
    pub(super) fn gap(self) -> f64 {
        let gap = if self.best.p() < 0.5 {
            self.best.p() - self.worst.p()
        } else {
            self.worst.q() - self.best.q()
        };
        // Rounding can leave the ends the wrong way round.
        gap.max(0.0)
    }

    /// Whether more states could no longer narrow the bounds noticeably.
    pub(super) fn is_down_to_rounding(self) -> bool {
        self.gap() <= self.rounding * self.worst.q().min(self.best.p()) + UNDERFLOW_MARGIN
    }

    /// Rigorous bounds on the reliability and on the unreliability.
    pub(super) fn bounds(self) -> [Interval; 2] {
        // The error limits are sums of first-order terms, counted twice over, since a rounding is
        // at most half an epsilon. That also covers their products, and the roundings here.
        let widen = |low: f64, high: f64| {
            let low = (low * (1.0 - self.rounding) - UNDERFLOW_MARGIN).max(0.0);
            Interval::new(low, (high * (1.0 + self.rounding) + UNDERFLOW_MARGIN).min(1.0))
        };
        let (working, failing) =
            (widen(self.worst.p(), self.best.p()), widen(self.best.q(), self.worst.q()));
        [narrowed(working, failing), narrowed(failing, working)]
    }
}

/// Near 1, the complement of the other side's bounds is the tighter.
fn narrowed(bounds: Interval, other: Interval) -> Interval {
    let (low, high) = ((1.0 - other.high()).next_down(), (1.0 - other.low()).next_up());
    Interval::new(bounds.low().max(low), bounds.high().min(high))
}
