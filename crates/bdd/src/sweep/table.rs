//! The flat hash table that holds a level's states.

use super::{State, prefetch::{prefetch, prefetch_all}};
use crate::{Budget, Lease, LimitError};

const VACANT: u32 = u32::MAX;

/// Index slots for each entry, at least. Probes that hit first time keep the branches predictable.
const SPARSENESS: usize = 3;
static WARM: std::sync::LazyLock<bool> = std::sync::LazyLock::new(|| std::env::var("NOWARM").is_err());

/// A state whose old place will not be read again. Plain data is copied, which spares a store.
#[inline]
pub(super) fn moved<S: State>(state: &mut S) -> S {
    if std::mem::needs_drop::<S>() { std::mem::take(state) } else { state.clone() }
}

/// States with a value each: a dense array to scan, and an open-addressed index into it.
pub(super) struct Table<S, V> {
    entries: Vec<(S, V)>,
    index: Vec<u32>,
    arrays: Lease,
    /// What the states own on the heap.
    heap: Lease,
}

impl<S: State, V> Table<S, V> {
    pub(super) fn new(budget: &Budget) -> Self {
        Self {
            entries: Vec::new(),
            index: Vec::new(),
            arrays: budget.lease(),
            heap: budget.lease(),
        }
    }

    pub(super) fn entries(&self) -> &[(S, V)] {
        &self.entries
    }

    /// The caller may change the values, but not the states.
    pub(super) fn entries_mut(&mut self) -> &mut [(S, V)] {
        &mut self.entries
    }

    /// The value of `state`, which is [`moved`] in with the default value if it is new.
    #[expect(clippy::inline_always, reason = "this is the sweep's inner loop")]
    #[inline(always)]
    pub(super) fn value_mut(&mut self, state: &mut S) -> Result<&mut V, LimitError>
    where
        V: Default,
    {
        if self.entries.len() * SPARSENESS >= self.index.len() {
            self.reindex(self.entries.len() + 1)?;
        }
        let mask = self.index.len() - 1;
        let mut slot = state.hash() as usize & mask;
        loop {
            let place = self.index[slot] as usize;
            match self.entries.get(place) {
                Some(entry) if entry.0 == *state => return Ok(&mut self.entries[place].1),
                Some(_) => slot = (slot + 1) & mask,
                None => break,
            }
        }
        let place = self.entries.len();
        if state.heap_bytes() > 0 {
            self.heap.resize(self.heap.bytes() + state.heap_bytes())?;
        }
        self.arrays.push(&mut self.entries, (moved(state), V::default()))?;
        self.index[slot] = place as u32;
        Ok(&mut self.entries[place].1)
    }

    /// Draws the table into the cache, if `look_ups` would otherwise fetch much of it piecemeal.
    /// Reading in order lets the processor fetch ahead.
    pub(super) fn warm_up(&self, look_ups: usize) {
        if look_ups * 8 > self.entries.len() && self.entries.len() > 1 << 10 && *WARM {
            prefetch_all(&self.index);
            prefetch_all(&self.entries);
        }
    }

    /// Where each of a batch of states most likely is: the place that its first probe leads to.
    ///
    /// Nothing here branches on what it loads, so the cache misses overlap.
    #[inline]
    pub(super) fn guess<T>(&self, batch: &[(S, T)], places: &mut [u32]) {
        let (mask, last) = (self.index.len().wrapping_sub(1), self.entries.len().saturating_sub(1));
        for (place, (state, _)) in places.iter_mut().zip(batch) {
            *place = state.hash() as u32 & mask as u32;
            prefetch(self.index.as_ptr().wrapping_add(*place as usize));
        }
        for place in &mut places[..batch.len()] {
            *place = self.index.get(*place as usize).map_or(0, |&place| place.min(last as u32));
            prefetch(self.entries.as_ptr().wrapping_add(*place as usize));
        }
    }

    /// Removes the entries that are not `live`, of which there are `dead`, if that pays for itself.
    /// Dead entries are left for a while since later levels often bring them back.
    pub(super) fn tidy(
        &mut self,
        dead: usize,
        live: impl Fn(&V) -> bool,
    ) -> Result<(), LimitError> {
        if dead * 3 <= self.entries.len() {
            return Ok(());
        }
        let mut kept = 0;
        for place in 0..self.entries.len() {
            let keep = live(&self.entries[place].1);
            self.entries.swap(kept, place);
            kept += usize::from(keep);
        }
        self.entries.truncate(kept);
        self.heap.resize(self.entries.iter().map(|entry| entry.0.heap_bytes()).sum())?;
        self.reindex(kept)
    }

    /// Removes every entry.
    pub(super) fn into_entries(self) -> impl Iterator<Item = (S, V)> {
        self.entries.into_iter()
    }

    #[cold]
    fn reindex(&mut self, room: usize) -> Result<(), LimitError> {
        let slots = (room * SPARSENESS).next_power_of_two().max(32);
        if u32::try_from(room).is_ok_and(|room| room < VACANT / 2) {
            self.index.clear();
            self.arrays.reserve(&mut self.index, slots)?;
        } else {
            self.arrays.resize(usize::MAX)?;
        }
        self.index.resize(slots, VACANT);
        for (place, (state, _)) in self.entries.iter().enumerate() {
            let mut slot = state.hash() as usize & (slots - 1);
            while self.index[slot] != VACANT {
                slot = (slot + 1) & (slots - 1);
            }
            self.index[slot] = place as u32;
        }
        Ok(())
    }
}
