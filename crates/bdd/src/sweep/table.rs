//! The flat hash table that holds a level's states.

use super::{
    State,
    prefetch::{prefetch, prefetch_all},
};
use crate::{Budget, Lease, LimitError};

const VACANT: u32 = u32::MAX;

/// Index slots for each entry, at least. Probes that hit first time keep the branches predictable.
const SPARSENESS: usize = 3;
/// A table with fewer entries than this is in the cache already.
const ALWAYS_CACHED: usize = 1 << 10;

/// A state whose old place will not be read again. Plain data is copied, which spares a store.
#[inline]
pub(super) fn moved<S: State>(state: &mut S) -> S {
    if std::mem::needs_drop::<S>() { std::mem::take(state) } else { state.clone() }
}

/// States with a value each: two dense arrays to scan, and an open-addressed index into them.
pub(super) struct Table<S, V> {
    states: Vec<S>,
    values: Vec<V>,
    index: Vec<u32>,
    arrays: Lease,
    /// What the states own on the heap.
    heap: Lease,
}

impl<S: State, V: Copy + Default> Table<S, V> {
    pub(super) fn new(budget: &Budget) -> Self {
        Self {
            states: Vec::new(),
            values: Vec::new(),
            index: Vec::new(),
            arrays: budget.lease(),
            heap: budget.lease(),
        }
    }

    pub(super) fn len(&self) -> usize {
        self.states.len()
    }

    pub(super) fn values(&self) -> &[V] {
        &self.values
    }

    /// The states, and their values at the same places.
    pub(super) fn columns(&mut self) -> (&[S], &mut [V]) {
        (&self.states, &mut self.values[..self.states.len()])
    }

    /// The value of `state`, which is [`moved`] in with the default value if it is new.
    #[expect(clippy::inline_always, reason = "this is the sweep's inner loop")]
    #[inline(always)]
    pub(super) fn value_mut(&mut self, state: &mut S) -> Result<&mut V, LimitError> {
        if self.len() * SPARSENESS >= self.index.len() {
            self.reindex(self.len() + 1)?;
        }
        let mask = self.index.len() - 1;
        let mut slot = state.hash() as usize & mask;
        loop {
            let place = self.index[slot] as usize;
            match self.states.get(place) {
                Some(there) if there == state => return Ok(&mut self.values[place]),
                Some(_) => slot = (slot + 1) & mask,
                None => break,
            }
        }
        let place = self.len();
        self.heap.resize(self.heap.bytes() + state.heap_bytes())?;
        self.arrays.push(&mut self.values, V::default())?;
        self.arrays.push(&mut self.states, moved(state))?;
        self.index[slot] = place as u32;
        Ok(&mut self.values[place])
    }

    /// Draws the table into the cache, if `look_ups` would otherwise fetch much of it piecemeal.
    pub(super) fn warm_up(&self, look_ups: usize) {
        if look_ups * 8 > self.len() && self.len() > ALWAYS_CACHED {
            prefetch_all(&self.index);
            prefetch_all(&self.states);
            prefetch_all(&self.values);
        }
    }

    /// Where each of a batch of states most likely is: the place that its first probe leads to.
    ///
    /// Nothing here branches on what it loads, so the cache misses overlap.
    #[inline]
    pub(super) fn guess<T>(&self, batch: &[(S, T)], places: &mut [u32]) {
        let Some(mask) = self.index.len().checked_sub(1) else { return };
        let last = self.len().saturating_sub(1) as u32;
        for (place, (state, _)) in places.iter_mut().zip(batch) {
            *place = (state.hash() as usize & mask) as u32;
            prefetch(self.index.as_ptr().wrapping_add(*place as usize));
        }
        for place in places.iter_mut().take(batch.len()) {
            *place = self.index[*place as usize & mask].min(last);
            prefetch(self.states.as_ptr().wrapping_add(*place as usize));
            prefetch(self.values.as_ptr().wrapping_add(*place as usize));
        }
    }

    /// Removes the entries that are not `live`, of which there are `dead`, if that pays for itself.
    /// Dead entries are left for a while since later levels often bring them back.
    pub(super) fn tidy(
        &mut self,
        dead: usize,
        live: impl Fn(&V) -> bool,
    ) -> Result<(), LimitError> {
        if dead * 3 <= self.len() {
            return Ok(());
        }
        let (states, values, mut kept) =
            (self.states.as_mut_slice(), self.values.as_mut_slice(), 0);
        for place in 0..states.len() {
            let value = values[place];
            (states[kept], values[kept]) = (moved(&mut states[place]), value);
            kept += usize::from(live(&value));
        }
        self.states.truncate(kept);
        self.values.truncate(kept);
        self.heap.resize(self.states.iter().map(S::heap_bytes).sum())?;
        self.reindex(kept)
    }

    /// For taking the states out of a table that is about to be dropped.
    pub(super) fn columns_mut(&mut self) -> (&mut [S], &[V]) {
        (&mut self.states, &self.values)
    }

    #[cold]
    fn reindex(&mut self, room: usize) -> Result<(), LimitError> {
        if room >= VACANT as usize / 8 {
            return Err(self.arrays.out_of_memory());
        }
        let slots = (room * SPARSENESS).next_power_of_two().max(32);
        self.index.clear();
        self.arrays.reserve(&mut self.index, slots)?;
        self.index.resize(slots, VACANT);
        for (place, state) in self.states.iter().enumerate() {
            let mut slot = state.hash() as usize & (slots - 1);
            while self.index[slot] != VACANT {
                slot = (slot + 1) & (slots - 1);
            }
            self.index[slot] = place as u32;
        }
        Ok(())
    }
}
