//! A table of results that keeps to the budget.

use hashbrown::HashTable;
use netrel_bdd::{Budget, Lease, LimitError, sweep::mix};

/// The clock is read once in this many insertions.
const CHECK_INTERVAL: usize = 1 << 14;

/// A map from `N` indices. Work that fills one is held to the time limit by that alone.
pub(crate) struct Memo<const N: usize, V> {
    table: HashTable<([u32; N], V)>,
    memory: Lease,
    budget: Budget,
}

impl<const N: usize, V: Copy> Memo<N, V> {
    pub(crate) fn new(budget: &Budget) -> Self {
        Self { table: HashTable::new(), memory: budget.lease(), budget: budget.clone() }
    }

    #[inline]
    pub(crate) fn get(&self, key: [u32; N]) -> Option<V> {
        self.table.find(hash(key), |entry| entry.0 == key).map(|entry| entry.1)
    }

    /// Adds a key that is not yet there.
    #[inline]
    pub(crate) fn insert(&mut self, key: [u32; N], value: V) -> Result<(), LimitError> {
        if self.table.len() == self.table.capacity() {
            self.grow()?;
        }
        self.table.insert_unique(hash(key), (key, value), |entry| hash(entry.0));
        if self.table.len().is_multiple_of(CHECK_INTERVAL) { self.budget.check() } else { Ok(()) }
    }

    #[cold]
    fn grow(&mut self) -> Result<(), LimitError> {
        // The old table lives until the new one, of twice its size, is filled.
        self.memory.resize(3 * self.table.allocation_size())?;
        let grown = self.table.try_reserve(1, |entry| hash(entry.0));
        grown.map_err(|_| self.budget.out_of_memory())?;
        self.memory.resize(self.table.allocation_size())
    }
}

#[inline]
fn hash<const N: usize>(key: [u32; N]) -> u64 {
    key.into_iter().fold(0, |hash, index| mix(hash, index.into()))
}
