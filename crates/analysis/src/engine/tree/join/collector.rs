//! Adding up the masses of equal rows.

use hashbrown::HashTable;
use netrel_bdd::{Budget, Lease, LimitError, sweep::mix};

use super::super::mass::{Mass, Total};

#[derive(Clone, Copy)]
pub(super) struct Entry<M: Mass> {
    pub(super) hash: u32,
    pub(super) case: u32,
    start: u32,
    end: u32,
    pub(super) mass: Total<M>,
}

/// The distinct rows of each case, in the order in which they first came.
pub(super) struct Collector<'a, M: Mass> {
    index: HashTable<u32>,
    pub(super) entries: Vec<Entry<M>>,
    words: Vec<u64>,
    index_memory: Lease,
    memory: Lease,
    budget: &'a Budget,
}

#[inline]
pub(super) fn hash(case: u32, row: &[u64]) -> u32 {
    // A sum, unlike a chain, lets the processor mix all the words at once.
    let words = (0..).zip(row).fold(0u64, |sum, (place, &word)| sum.wrapping_add(mix(word, place)));
    (mix(words, case.into()) >> 32) as u32
}

/// The table reads both ends of a hash.
#[inline]
fn spread(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl<'a, M: Mass> Collector<'a, M> {
    pub(super) fn new(expected_rows: usize, budget: &'a Budget) -> Result<Self, LimitError> {
        let mut collector = Self {
            index: HashTable::new(),
            entries: Vec::new(),
            words: Vec::new(),
            index_memory: budget.lease(),
            memory: budget.lease(),
            budget,
        };
        collector.grow(expected_rows)?;
        collector.memory.reserve(&mut collector.words, 4 * expected_rows)?;
        Ok(collector)
    }

    #[inline]
    pub(super) fn words(&self, entry: &Entry<M>) -> &[u64] {
        &self.words[entry.start as usize..entry.end as usize]
    }

    #[inline]
    pub(super) fn add(
        &mut self,
        hash: u32,
        case: u32,
        row: &[u64],
        mass: M,
    ) -> Result<(), LimitError> {
        let is_same = |&place: &u32| {
            let entry = &self.entries[place as usize];
            // Rows are too short for a call of `memcmp` to pay.
            entry.hash == hash && entry.case == case && self.words(entry).iter().eq(row)
        };
        let place = match self.index.find(spread(hash), is_same) {
            Some(&place) => place as usize,
            None => self.insert(hash, case, row)?,
        };
        self.entries[place].mass.add(mass);
        Ok(())
    }

    #[inline]
    fn insert(&mut self, hash: u32, case: u32, row: &[u64]) -> Result<usize, LimitError> {
        if self.index.len() == self.index.capacity() {
            self.grow(1)?;
        }
        let (place, start) = (self.entries.len(), self.words.len() as u32);
        self.memory.reserve(&mut self.words, row.len())?;
        self.words.extend_from_slice(row);
        let end = u32::try_from(self.words.len()).map_err(|_| self.budget.out_of_memory())?;
        self.entries.push(Entry { hash, case, start, end, mass: Total::default() });
        let entries = &self.entries;
        self.index
            .insert_unique(spread(hash), place as u32, |&at| spread(entries[at as usize].hash));
        Ok(place)
    }

    /// Makes room in the index, and for as many entries as that holds.
    fn grow(&mut self, additional: usize) -> Result<(), LimitError> {
        // The old index lives until the new one, of twice its size, is filled.
        self.index_memory.resize(3 * self.index.allocation_size() + 12 * additional)?;
        let entries = &self.entries;
        let grown = self.index.try_reserve(additional, |&at| spread(entries[at as usize].hash));
        grown.map_err(|_| self.budget.out_of_memory())?;
        self.index_memory.resize(self.index.allocation_size())?;
        let room = self.index.capacity() - self.entries.len();
        self.memory.reserve(&mut self.entries, room)
    }
}
