//! What batches add up to. All sums are of whole numbers, so the order of the batches changes no bit.

use std::collections::BTreeMap;

use super::scenarios::BATCH;
use crate::engine::enclosure::Guess;

/// Moments are kept in units of one over this: 2^72.
const SCALE: f64 = (1u128 << 72) as f64;

/// Each experiment has its own use for the entries.
#[derive(Clone, Default)]
pub(crate) struct Tally {
    pub(super) batches: u64,
    /// The steps on a set of scenarios that all batches took.
    pub(super) operations: u64,
    pub(super) counts: Vec<u64>,
    pub(super) moments: Vec<Moments>,
    pub(super) histogram: BTreeMap<u32, u64>,
}

impl Tally {
    pub(super) fn new([counts, moments]: [usize; 2]) -> Self {
        Self {
            counts: vec![0; counts],
            moments: vec![Moments::default(); moments],
            ..Self::default()
        }
    }

    pub(super) fn bytes([counts, moments]: [usize; 2]) -> usize {
        counts * size_of::<u64>() + moments * size_of::<Moments>()
    }

    pub(super) fn scenarios(&self) -> u64 {
        BATCH * self.batches
    }

    pub(super) fn add(&mut self, other: Self) {
        self.batches += other.batches;
        self.operations += other.operations;
        self.counts.iter_mut().zip(other.counts).for_each(|(own, other)| *own += other);
        for (own, other) in self.moments.iter_mut().zip(other.moments) {
            own.sum = own.sum.saturating_add(other.sum);
            own.squares = own.squares.saturating_add(other.squares);
        }
        for (key, count) in other.histogram {
            *self.histogram.entry(key).or_default() += count;
        }
    }
}

/// The sum, and the sum of squares, of the means of some groups of scenarios. Those are not negative,
/// and about 1 at most.
#[derive(Clone, Copy, Default)]
pub(super) struct Moments {
    sum: u128,
    squares: u128,
}

impl Moments {
    pub(super) fn add(&mut self, mean: f64) {
        if mean > 0.0 {
            self.sum = self.sum.saturating_add((mean * SCALE) as u128);
            self.squares = self.squares.saturating_add((mean * mean * SCALE) as u128);
        }
    }

    /// The mean of this many `groups`, and the variance of that mean.
    pub(super) fn mean_and_variance(self, groups: u64) -> [f64; 2] {
        let count = groups.max(1) as f64;
        let [mean, square] = [self.sum, self.squares].map(|sum| sum as f64 / SCALE / count);
        [mean, (square - mean * mean).max(0.0) / (count - 1.0).max(1.0)]
    }

    /// The mean, from this many `groups` of so many `scenarios` in all. One scenario has at most 1.
    pub(super) fn guess(self, groups: u64, scenarios: f64) -> Guess {
        let [mean, variance] = self.mean_and_variance(groups);
        Guess::of_mean(mean, variance, [mean / scenarios, scenarios.recip()], groups)
    }
}
