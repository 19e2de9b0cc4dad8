//! The bounded memory of recent results.

use super::store::{Edge, mix};
use crate::{Budget, Lease, LimitError};

/// The operands that identify a result.
pub(super) type Key = [Edge; 3];

#[derive(Clone, Copy, Debug)]
#[repr(align(16))]
struct Entry {
    key: Key,
    result: Edge,
}

const VACANT: Entry = Entry { key: [Edge::NONE; 3], result: Edge::NONE };
const FEWEST_ENTRIES: usize = 1 << 8;
const MOST_ENTRIES: usize = 1 << 26;

/// A direct-mapped table: a new result replaces the one that had its place.
#[derive(Debug)]
pub(super) struct Cache {
    /// Their number is a power of two.
    entries: Vec<Entry>,
    lease: Lease,
}

impl Cache {
    pub(super) fn new(budget: &Budget) -> Result<Self, LimitError> {
        let mut lease = budget.lease();
        Ok(Self { entries: lease.filled(FEWEST_ENTRIES, VACANT)?, lease })
    }

    #[inline]
    fn place(&self, [f, g, h]: Key) -> usize {
        (mix(f.bits(), g.bits(), h.bits()) >> 38) as usize & (self.entries.len() - 1)
    }

    #[inline]
    pub(super) fn get(&self, key: Key) -> Option<Edge> {
        let entry = &self.entries[self.place(key)];
        (entry.key == key).then_some(entry.result)
    }

    #[inline]
    pub(super) fn insert(&mut self, key: Key, result: Edge) {
        let place = self.place(key);
        self.entries[place] = Entry { key, result };
    }

    pub(super) fn clear(&mut self) {
        self.entries.fill(VACANT);
    }

    /// Doubles the table until it has `wanted` entries, as long as that leaves most of the free
    /// memory to the nodes. A small cache costs only time, so a refusal is no error.
    pub(super) fn grow_towards(&mut self, wanted: usize, budget: &Budget) {
        while self.entries.len() < wanted.min(MOST_ENTRIES) {
            let len = self.entries.len();
            let affordable = self.lease.bytes() <= budget.available_memory() / 8;
            if !affordable || self.lease.reserve(&mut self.entries, len).is_err() {
                return;
            }
            // An entry's place gains one high bit, so one of its two copies is where it belongs.
            self.entries.extend_from_within(..);
        }
    }
}
