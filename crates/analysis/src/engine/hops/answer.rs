//! The distribution of a hop count, and how it is summed.

use netrel_graph::Probability;

use crate::engine::{approach::Approach, enclosure::SMALLEST_ACCURATE};

/// A mass that is this far below the total, as a logarithm, changes no digit of the mean.
const NEGLIGIBLE: f64 = 40.0;

/// The answer of [`hops`](crate::hops()).
///
/// Under [`HopQuery::max_hops`](crate::HopQuery::max_hops), to arrive means to arrive within that
/// cap: the reliability, the mean and the distribution all count a later arrival as a failure.
#[derive(Clone, Debug, PartialEq)]
pub struct Hops {
    distribution: Vec<(usize, f64)>,
    value: Probability,
    mean: Option<f64>,
    underflowed: bool,
    states: u64,
    pub(crate) approach: Approach,
}

impl Hops {
    /// The answer where there is no route.
    pub(crate) fn never() -> Self {
        Tally { failed: Some(1.0), ..Tally::new() }.into_answer(0, Approach::REDUCTION)
    }

    /// The chance `p` that the messages arrive, within the cap if there is one, and the chance `q`
    /// that they do not. Each is summed on its own, so it is accurate when tiny.
    pub fn value(&self) -> Probability {
        self.value
    }

    /// The expected hop count, given that the messages arrive, within the cap if there is one.
    ///
    /// `None` if they never do, or if an [underflow](Self::underflowed) may have lost the routes that
    /// matter most.
    pub fn mean(&self) -> Option<f64> {
        self.mean
    }

    /// The hop counts in increasing order, each with its unconditional probability.
    /// Those whose probability is 0, or too small for an `f64`, are left out.
    pub fn distribution(&self) -> &[(usize, f64)] {
        &self.distribution
    }

    /// The probability that the messages arrive in at most `hops` hops, or within the cap if that
    /// is lower.
    pub fn within(&self, hops: usize) -> f64 {
        let in_time = self.distribution.iter().take_while(|&&(count, _)| count <= hops);
        in_time.fold(0.0, |sum, (_, probability)| sum + probability).min(1.0)
    }

    /// Whether the reliability or the unreliability is positive, yet below 1e-300.
    /// The value given for it is then 0 or has lost digits.
    pub fn underflowed(&self) -> bool {
        self.underflowed
    }

    /// The nodes of the augmented diagram over all levels: a measure of the work done.
    pub fn states(&self) -> u64 {
        self.states
    }
}

/// The probability that has reached an outcome so far.
#[derive(Debug)]
pub(super) struct Tally {
    /// By hop count, in units of `unit`. Empty until an arrival is known to be possible.
    arrived: Vec<f64>,
    /// `None` until a failure is known to be possible.
    failed: Option<f64>,
    /// The probability that a mass of 1 stands for.
    unit: f64,
    /// Once a whole node has underflowed, the logarithm of the most that it weighs in units of `unit`.
    log_lost: Option<f64>,
}

impl Tally {
    pub(super) fn new() -> Self {
        Self { arrived: Vec::new(), failed: None, unit: 1.0, log_lost: None }
    }

    /// Adds `masses` times `weight` to the hop counts from `first` on.
    pub(super) fn arrive(&mut self, first: usize, masses: &[f64], weight: f64) {
        self.arrived.resize(self.arrived.len().max(first + masses.len()), 0.0);
        for (sum, mass) in self.arrived[first..].iter_mut().zip(masses) {
            *sum += mass * weight;
        }
    }

    pub(super) fn fail(&mut self, masses: &[f64], weight: f64) {
        if !masses.is_empty() {
            *self.failed.get_or_insert(0.0) += masses.iter().sum::<f64>() * weight * self.unit;
        }
    }

    /// Fails all but the first `in_time` of `masses`, and returns those.
    pub(super) fn fail_late<'a>(
        &mut self,
        masses: &'a [f64],
        in_time: usize,
        weight: f64,
    ) -> &'a [f64] {
        let (kept, late) = masses.split_at(in_time.min(masses.len()));
        self.fail(late, weight);
        kept
    }

    /// Notes a node whose heaviest mass a `weight` takes out of a float's range. It may be the one
    /// that arrives, so it limits how small a total can still give a mean.
    pub(super) fn watch_for_underflow(&mut self, mass: f64, weight: f64) {
        if mass > 0.0 && weight > 0.0 && mass * weight < f64::MIN_POSITIVE {
            let lost = mass.ln() + weight.ln();
            self.log_lost = Some(self.log_lost.map_or(lost, |earlier| earlier.max(lost)));
        }
    }

    /// Scales up the undecided `masses` while nothing has arrived, so that the mean of a long
    /// network survives a reliability that underflows.
    pub(super) fn rescale(&mut self, masses: &mut [f64]) {
        // A power of two, so that scaling is exact.
        const STEP: f64 = (1u64 << 63) as f64;
        if !self.arrived.is_empty() {
            return;
        }
        let mut total: f64 = masses.iter().sum();
        while total > 0.0 && total * STEP < 1.0 {
            for mass in &mut *masses {
                *mass *= STEP;
            }
            total *= STEP;
            self.unit /= STEP;
            self.log_lost = self.log_lost.map(|lost| lost + STEP.ln());
        }
    }

    pub(super) fn into_answer(self, states: usize, approach: Approach) -> Hops {
        let total: f64 = self.arrived.iter().sum();
        let by_count = || self.arrived.iter().copied().enumerate();
        let moment: f64 = by_count().map(|(count, mass)| count as f64 * mass).sum();
        let distribution = by_count().map(|(count, mass)| (count, (mass * self.unit).min(1.0)));
        let is_negligible = self.log_lost.is_none_or(|lost| lost + NEGLIGIBLE < total.ln());
        Hops {
            approach,
            distribution: distribution.filter(|&(_, probability)| probability > 0.0).collect(),
            value: Probability::from_ratio(total * self.unit, self.failed.unwrap_or(0.0))
                .unwrap_or(Probability::ZERO),
            mean: (total.is_normal() && is_negligible).then(|| moment / total),
            underflowed: self.failed.is_some_and(|failed| failed < SMALLEST_ACCURATE)
                || !self.arrived.is_empty() && total * self.unit < SMALLEST_ACCURATE,
            states: states as u64,
        }
    }
}
