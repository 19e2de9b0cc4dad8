//! A reliability: exact, or between certified bounds.

use std::fmt;

use netrel_bdd::LimitError;
use netrel_graph::Probability;

use super::{Basis, Enclosure, Estimate, Figure, Interval};
use crate::engine::{approach::Approach, ended::Ended, problem::Problem};

/// The smallest probability that is still promised to be accurate.
pub(crate) const SMALLEST_ACCURATE: f64 = 1e-300;

impl Enclosure {
    /// The chance of a failure that is known to be possible. One too small to be accurate gets bounds from 0.
    pub(crate) fn failing_figure(self, is_exact: bool) -> Figure {
        let bounds = if is_exact { self.best.q().into() } else { self.bounds()[1] };
        let is_lost = bounds.high() < SMALLEST_ACCURATE;
        Figure::certified(
            if is_lost { Interval::new(0.0, SMALLEST_ACCURATE) } else { bounds },
            is_exact,
        )
    }
}

/// The chance that the terminals stay connected.
///
/// Only [`exact`](Self::exact) gives a single value, and only when nothing was left out.
/// The bounds are always there, and coincide when the answer is exact and did not underflow.
#[derive(Clone, Debug, PartialEq)]
pub struct Reliability {
    exact: Option<Probability>,
    working: Interval,
    failing: Interval,
    estimate: Option<Estimate>,
    is_estimate_withheld: bool,
    ended: Ended,
    underflow: bool,
    states: u64,
    pub(crate) approach: Approach,
}

impl Reliability {
    /// Sampling may be `tried` and still give no `estimate`.
    pub(in crate::engine) fn new(
        bounds: Enclosure,
        (estimate, tried): (Option<Estimate>, bool),
        ended: Ended,
        states: u64,
        approach: Approach,
    ) -> Self {
        let exact = Self::of_exact(bounds.best, states, approach);
        if bounds.is_exact() {
            return exact;
        }
        let [working, failing] = bounds.bounds();
        let estimate = estimate.filter(|_| tried).and_then(|own| own.within([working, failing]));
        let is_estimate_withheld = tried && estimate.is_none();
        Self { exact: None, working, failing, estimate, is_estimate_withheld, ended, ..exact }
    }

    /// Tells a side that is too small for a float from one that is 0.
    pub(in crate::engine) fn mark_underflow(&mut self, problem: &Problem) {
        let (too_small, chances) = (Interval::new(0.0, SMALLEST_ACCURATE), &problem.chances);
        if self.working.high() < SMALLEST_ACCURATE && problem.connects(|c| !chances[c].is_zero()) {
            (self.working, self.underflow) = (too_small, true);
        }
        if self.failing.high() < SMALLEST_ACCURATE && !problem.connects(|c| chances[c].is_one()) {
            (self.failing, self.underflow) = (too_small, true);
        }
    }

    pub(crate) fn of_exact(value: Probability, states: u64, approach: Approach) -> Self {
        let [working, failing] = [value.p(), value.q()].map(Interval::from);
        Self {
            exact: Some(value),
            working,
            failing,
            estimate: None,
            is_estimate_withheld: false,
            ended: Ended::Exact,
            underflow: false,
            states,
            approach,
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

    /// The reliability with all that is known of it.
    pub fn reliability_figure(&self) -> Figure {
        self.figure(0)
    }

    /// The unreliability with all that is known of it.
    pub fn unreliability_figure(&self) -> Figure {
        self.figure(1)
    }

    fn figure(&self, side: usize) -> Figure {
        let certified = Figure::certified([self.working, self.failing][side], self.exact.is_some());
        self.estimate.map_or(certified, |own| certified.estimated(own.guesses()[side]))
    }

    /// What the answer rests on.
    pub fn basis(&self) -> Basis {
        Basis::new(self.exact.is_some(), self.estimate.is_some())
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

    /// Whether sampling was tried, but saw too little of the events that carry the answer to give an
    /// [`estimate`](Self::estimate) that can be trusted.
    pub fn is_estimate_withheld(&self) -> bool {
        self.is_estimate_withheld
    }

    /// The limit that kept the bounds from closing further.
    pub fn stopped(&self) -> Option<&LimitError> {
        self.ended.limit()
    }

    /// Why the work ended.
    pub fn ended(&self) -> &Ended {
        &self.ended
    }

    /// Whether the reliability or the unreliability is above 0 but below 1e-300.
    /// Its digits are then lost, and it may read as 0.
    pub fn underflowed(&self) -> bool {
        self.underflow
    }

    /// The number of leading nines that the reliability is certain to have: 3 for 0.9995.
    /// `None` if failure is impossible.
    pub fn nines(&self) -> Option<u32> {
        // The slack keeps an unreliability of 0.001 from losing a nine to rounding.
        (self.failing.high() > 0.0).then(|| (1e-12 - self.failing.high().log10()) as u32)
    }

    /// The reliability for people: a value or a range, with only the digits that are known.
    /// Very near 1 it is written as a difference, such as `1 - 2e-18`.
    pub fn reliability_text(&self) -> String {
        side_text(self.working, self.failing, self.underflow)
    }

    /// The unreliability for people, as [`reliability_text`](Self::reliability_text) writes it.
    pub fn unreliability_text(&self) -> String {
        side_text(self.failing, self.working, self.underflow)
    }

    /// How the answer was reached.
    pub fn approach(&self) -> &Approach {
        &self.approach
    }

    /// The states that sweeps visited and the pairs of rows that trees joined, as a measure of the work.
    pub fn states(&self) -> u64 {
        self.states
    }
}

/// One line, with only the digits that are known.
impl fmt::Display for Reliability {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "reliability {}, unreliability {}",
            self.reliability_text(),
            self.unreliability_text()
        )
    }
}

fn side_text(side: Interval, other: Interval, underflow: bool) -> String {
    let text = |bounds: Interval| {
        if underflow && bounds.high() <= SMALLEST_ACCURATE {
            format!("above 0 but below {SMALLEST_ACCURATE:e}")
        } else {
            bounds.to_string()
        }
    };
    match other.high() {
        0.0 | 1e-12.. => text(side),
        _ if other.low() == other.high() => format!("1 - {other}"),
        _ => format!("1 - ({})", text(other)),
    }
}
