//! The one recursion under every operation, on a stack of its own.

use super::{
    Manager,
    cache::Key,
    operation::{Operation, Simplified},
    store::{Edge, Test},
};
use crate::LimitError;

/// The steps between two looks at the budget and at the cache's size.
const STEPS_PER_REVIEW: u64 = 1 << 10;

/// A step that waits for the results of its two halves.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    key: Key,
    negate: bool,
    variable: u32,
    /// [`Edge::NONE`] until that half is done.
    low: Edge,
    high_operands: Key,
}

impl Manager {
    pub(super) fn apply<O: Operation>(&mut self, mut operands: Key) -> Result<Edge, LimitError> {
        self.stack.clear();
        let first_step = self.cache_misses;
        loop {
            let mut result = match O::simplify(&self.store, operands) {
                Simplified::Answer(edge) => edge,
                Simplified::Open { key, negate } => {
                    if let Some(edge) = self.cache.get(key) {
                        self.cache_hits += 1;
                        edge.negated_if(negate)
                    } else {
                        if self.cache_misses.is_multiple_of(STEPS_PER_REVIEW) {
                            self.review(self.cache_misses - first_step)?;
                        }
                        self.cache_misses += 1;
                        let (variable, [low_operands, high_operands]) = O::split(&self.store, key);
                        let frame = Frame { key, negate, variable, low: Edge::NONE, high_operands };
                        self.stack_lease.push(&mut self.stack, frame)?;
                        operands = low_operands;
                        continue;
                    }
                }
            };
            operands = loop {
                let Some(frame) = self.stack.last_mut() else { return Ok(result) };
                if frame.low == Edge::NONE {
                    frame.low = result;
                    break frame.high_operands;
                }
                let test = Test { variable: frame.variable, low: frame.low, high: result };
                let edge = self.store.intern(test)?;
                self.cache.insert(frame.key, edge);
                result = edge.negated_if(frame.negate);
                self.stack.pop();
            };
        }
    }

    /// Sizes the cache, and reports to the budget, after `steps` of the present operation.
    #[cold]
    fn review(&mut self, steps: u64) -> Result<(), LimitError> {
        if steps < STEPS_PER_REVIEW {
            self.budget = self.resumed_budget();
        }
        self.paused_at = self.paused_at.map(|_| self.budget.elapsed());
        // A large cache makes every look-up slower, which pays only if many of them hit.
        let nodes_per_entry = if 3 * self.cache_hits > self.cache_misses { 2 } else { 64 };
        // An operation far larger than the cache repeats itself, at worst exponentially often,
        // and it may do so without making a node.
        let wanted = (self.store.len() / nodes_per_entry).max(steps as usize / 16);
        self.cache.grow_towards(wanted, &self.budget);
        self.budget.report("building a diagram", self.cache_misses as usize, None, self.store.len())
    }
}
