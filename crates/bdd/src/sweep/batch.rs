//! Deciding a variable for a few states at a time, in memory that stays in the nearest cache.

use super::{Spec, State, Verdict};
use crate::{Budget, Lease, LimitError};

/// The most states in a batch, so that a byte can number them.
pub(super) const BATCH: usize = 256;

/// What one value of a variable makes of a batch of states.
pub(super) struct Batch<S> {
    pub(super) states: Vec<S>,
    pub(super) verdicts: [Verdict; BATCH],
    heap: Lease,
}

impl<S: State> Batch<S> {
    pub(super) fn new(budget: &Budget) -> Self {
        Self { states: Vec::new(), verdicts: [Verdict::Open; BATCH], heap: budget.lease() }
    }

    #[inline]
    pub(super) fn decide<P: Spec<State = S>>(
        &mut self,
        level: &P::Level,
        value: bool,
        states: &[S],
    ) -> Result<(), LimitError> {
        let owned = states.iter().map(S::heap_bytes).sum();
        if owned > self.heap.bytes() {
            self.heap.resize(owned)?;
        }
        self.states.clear();
        self.states.extend_from_slice(states);
        self.verdicts[..states.len()].fill(Verdict::Open);
        P::decide(level, value, &mut self.states, &mut self.verdicts[..states.len()]);
        Ok(())
    }
}
