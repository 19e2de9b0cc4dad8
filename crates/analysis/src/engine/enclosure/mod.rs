//! Two probabilities between which the true one lies.

mod answer;
mod certified;
mod estimate;
mod figure;
mod guess;
mod interval;

use netrel_bdd::{Odds, sweep::Tally};
use netrel_graph::{Piece, Probability, Reduction};

pub use answer::Reliability;
pub(crate) use answer::SMALLEST_ACCURATE;
pub(crate) use certified::Certified;
pub use estimate::Estimate;
pub(super) use estimate::estimate;
pub use figure::{Basis, Figure};
pub(crate) use guess::Guess;
pub use interval::Interval;

use super::{
    problem::{Problem, probability},
    sum::Sum,
};
use crate::AnalysisError;

/// More than all the mass that a sweep can lose to underflow, at 5e-324 an operation.
const UNDERFLOW_MARGIN: f64 = 1e-305;

/// Where an algorithm sent all the probability.
#[derive(Clone, Copy, Debug)]
pub(super) struct Masses {
    pub(super) odds: Odds,
    pub(super) undecided: f64,
    /// A limit on the relative rounding error of each.
    pub(super) rounding: f64,
}

/// A reliability in the worst and the best case, apart from rounding.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Enclosure {
    pub(super) worst: Probability,
    pub(super) best: Probability,
    /// A limit on the relative rounding error of each of the four sides.
    rounding: f64,
    /// Whether nothing was left out, so that both cases are the exact value.
    exact: bool,
}

impl Enclosure {
    pub(super) const ANYTHING: Self =
        Self { worst: Probability::ZERO, best: Probability::ONE, rounding: 0.0, exact: false };

    /// Values that reductions of this many components gave.
    ///
    /// Reliability and unreliability are both sums of products with one factor, `p` or `q`, from
    /// each component. So a relative error in a component passes to the result at most unchanged,
    /// and the errors of the reductions add up. Each rounds fewer than 16 times for each component
    /// that it removes.
    pub(super) fn reduced(worst: Probability, best: Probability, components: usize) -> Self {
        Self { worst, best, rounding: 16.0 * f64::EPSILON * (components + 1) as f64, exact: false }
    }

    /// A lower bound on the reliability that is made of this many factors. The rounding goes into
    /// the bound itself, so that it does not widen other bounds that are intersected with this one.
    pub(super) fn at_least(worst: Probability, factors: usize) -> Self {
        let [working, failing] = Self::reduced(worst, Probability::ONE, factors).bounds();
        let worst = if worst.q() <= 0.5 {
            Probability::from_q(failing.high())
        } else {
            Probability::from_p(working.low())
        };
        Self::reduced(worst.unwrap_or(Probability::ZERO), Probability::ONE, 0)
    }

    /// An exact factor, with the rounding of the reductions that gave it and the pieces beside it.
    /// A component that was `kept` brings only the rounding of its own `p` and `q`.
    pub(super) fn of_factor(factor: Probability, removed: usize, kept: usize) -> Self {
        Self { exact: true, ..Self::reduced(factor, factor, removed + kept.div_ceil(8)) }
    }

    /// The factor of a reduction of this many components.
    pub(super) fn of_reduction(reduction: &Reduction, components: usize) -> Self {
        let size = |piece: &Piece| piece.graph().edge_count() + piece.graph().vertex_count();
        let kept = reduction.pieces().iter().map(size).sum();
        // Pieces share their articulation vertices.
        let removed = (components + reduction.pieces().len()).saturating_sub(kept);
        Self::of_factor(reduction.factor(), removed, kept)
    }

    pub(super) fn of(Masses { odds, undecided, rounding }: Masses) -> Result<Self, AnalysisError> {
        let worst = probability(Odds { q: odds.q + undecided, ..odds })?;
        let best = probability(Odds { p: odds.p + undecided, ..odds })?;
        // Each side is divided by the total, which has the same error.
        Ok(Self { worst, best, rounding: 2.0 * rounding, exact: undecided == 0.0 })
    }

    pub(super) fn of_tally(tally: &Tally) -> Result<Self, AnalysisError> {
        let (odds, rounding) = (tally.odds(), tally.rounding_error());
        if tally.stopped().is_none() {
            let found = Self::of(Masses { odds, undecided: tally.undecided(), rounding })?;
            return Ok(Self { exact: tally.is_complete(), ..found });
        }
        // Only lower bounds are known. They are rounded down before anything is taken from 1.
        let lower = |side: f64| (side * (1.0 - rounding)).min(1.0);
        let (worst, best) =
            (Probability::from_p(lower(odds.p))?, Probability::from_q(lower(odds.q))?);
        Ok(Self { worst, best, rounding: 2.0 * rounding, exact: false })
    }

    /// What is known of a problem, if this is known of its contraction with that `error`.
    pub(super) fn before_contraction(self, error: f64) -> Result<Self, AnalysisError> {
        let (worst, best) = (Probability::from_q(error)?, Probability::ONE);
        Ok(self.and(Self { worst, best, rounding: 0.0, exact: error == 0.0 }))
    }

    pub(super) fn is_exact(self) -> bool {
        self.exact
    }

    /// The logarithm of the best reliability over the worst. It adds up over independent parts, and
    /// a contraction adds about its error.
    pub(super) fn spread(self) -> f64 {
        if self.gap() == 0.0 { 0.0 } else { (self.gap() / self.worst.p()).ln_1p() }
    }

    /// About the spread at which bounds like these meet a tolerance, once they are rounded.
    pub(super) fn spread_for(self, tolerance: f64) -> f64 {
        // Narrower bounds bring more rounding with them.
        let least = if tolerance > 0.0 { self.rounding / 2.0 } else { 0.0 };
        let left = (tolerance - 3.0 * self.rounding).max(least);
        left * (self.best.q() / self.best.p()).min(1.0)
    }

    /// Both of two independent parts work.
    pub(super) fn and(self, other: Self) -> Self {
        Self {
            worst: self.worst.and(other.worst),
            best: self.best.and(other.best),
            rounding: self.rounding + other.rounding + 4.0 * f64::EPSILON,
            exact: self.exact && other.exact,
        }
    }

    /// That of a customer who is drawn by demand, from those of each. The demands are not all 0.
    pub(super) fn by_demand(each: &[Self], problem: &Problem) -> Result<Self, AnalysisError> {
        let events = problem.customers.iter().map(|customer| customer.demand).zip(each);
        let (mut sums, mut rounding) = ([[Sum::default(); 2]; 2], 0f64);
        for (weight, event) in events {
            for ([working, failing], end) in sums.iter_mut().zip([event.worst, event.best]) {
                working.add(weight * end.p());
                failing.add(weight * end.q());
            }
            rounding = rounding.max(event.rounding);
        }
        let [worst, best] = sums.map(|[p, q]| probability(Odds { p: p.total(), q: q.total() }));
        Ok(Self {
            worst: worst?,
            best: best?,
            rounding: 2.0 * rounding + 8.0 * f64::EPSILON,
            exact: false,
        })
    }

    /// That of a value which is at least the one of `lower`, and at most the one of `upper`.
    pub(super) fn between(lower: Self, upper: Self) -> Self {
        Self {
            worst: lower.worst,
            best: upper.best,
            rounding: lower.rounding.max(upper.rounding),
            exact: false,
        }
    }

    /// The tighter of each end of two enclosures of one value.
    pub(super) fn intersect(self, other: Self) -> Self {
        if self.exact || other.exact {
            return if self.exact { self } else { other };
        }
        let for_worst = if other.worst > self.worst { other } else { self };
        let for_best = if other.best > self.best { self } else { other };
        let rounding = for_worst.rounding.max(for_best.rounding);
        Self { worst: for_worst.worst, best: for_best.best, rounding, exact: false }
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

    /// The smallest tolerance that the [`bounds`](Self::bounds) meet.
    pub(super) fn relative_gap(self) -> f64 {
        let [working, failing] = self.bounds();
        working.relative_width().max(failing.relative_width())
    }

    /// Whether more states could no longer narrow the bounds noticeably.
    pub(super) fn is_down_to_rounding(self) -> bool {
        self.gap() <= self.rounding_margin() + UNDERFLOW_MARGIN
    }

    /// About how much of the [`gap`](Self::gap) may be rounding.
    pub(super) fn rounding_margin(self) -> f64 {
        self.rounding * self.worst.q().min(self.best.p())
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
