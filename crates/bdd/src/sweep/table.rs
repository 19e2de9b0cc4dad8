//! The flat hash table that holds a level's states.

use super::{
    State,
    prefetch::{Lookahead, prefetch},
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
            index: vec![VACANT],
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
        let mask = self.index.len() - 1;
        let mut slot = state.hash() as usize & mask;
        loop {
            let place = self.index[slot] as usize;
            match self.states.get(place) {
                Some(there) if there == state => return Ok(&mut self.values[place]),
                Some(_) => slot = (slot + 1) & mask,
                None => return self.insert(state, slot),
            }
        }
    }

    #[expect(clippy::inline_always, reason = "this is the sweep's inner loop")]
    #[inline(always)]
    fn insert(&mut self, state: &mut S, slot: usize) -> Result<&mut V, LimitError> {
        let place = self.len();
        self.append(state, V::default())?;
        self.index[slot] = place as u32;
        if self.len() * SPARSENESS > self.index.len() {
            self.reindex(self.len())?;
        }
        Ok(&mut self.values[place])
    }

    /// Adds an entry that the index does not know yet.
    #[inline]
    fn append(&mut self, state: &mut S, value: V) -> Result<(), LimitError> {
        if state.heap_bytes() > 0 {
            self.heap.resize(self.heap.bytes() + state.heap_bytes())?;
        }
        self.arrays.push(&mut self.values, value)?;
        self.arrays.push(&mut self.states, moved(state))
    }

    /// Adds each term to the value of its state, as [`value_mut`](Self::value_mut) finds it.
    /// Meanwhile the `next` terms are fetched.
    #[inline(never)]
    pub(super) fn add_all(
        &mut self,
        terms: &mut [(S, f64)],
        next: &[(S, f64)],
        add: impl Fn(&mut V, f64),
    ) -> Result<(), LimitError> {
        let next = next.as_ptr();
        let mut number = 0;
        while number < terms.len() {
            // This loop adds no state, and so keeps all that it needs in registers.
            let (index, states) = (self.index.as_slice(), self.states.as_slice());
            let (values, mask) = (&mut self.values[..states.len()], index.len() - 1);
            let index = &index[..=mask];
            let vacancy = 'terms: loop {
                let Some((state, term)) = terms.get(number) else { return Ok(()) };
                prefetch(next.wrapping_add(number));
                let mut slot = state.hash() as usize;
                loop {
                    let place = index[slot & mask] as usize;
                    match states.get(place) {
                        Some(there) if there == state => break add(&mut values[place], *term),
                        Some(_) => slot += 1,
                        None => break 'terms slot & mask,
                    }
                }
                number += 1;
            };
            let (state, term) = &mut terms[number];
            add(self.insert(state, vacancy)?, *term);
            number += 1;
        }
        Ok(())
    }

    /// All of its memory, unless that is little enough to be in the cache already.
    pub(super) fn lookahead(&self) -> Lookahead {
        if self.len() > ALWAYS_CACHED {
            Lookahead::over(&self.index, &self.states, &self.values)
        } else {
            Lookahead::default()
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

    /// Deals the `live` entries of some tables, which share no state, into `count` new ones.
    pub(super) fn deal(
        tables: Vec<Self>,
        live: impl Fn(&V) -> bool,
        count: usize,
        number_of: impl Fn(&S) -> usize,
        budget: &Budget,
    ) -> Result<Vec<Self>, LimitError> {
        // Tables are dealt while they grow.
        let room = tables.iter().map(Self::len).sum::<usize>() * 3 / 2 / count;
        let mut dealt: Vec<_> = (0..count).map(|_| Self::new(budget)).collect();
        for Self { states, values, arrays, .. } in &mut dealt {
            arrays.reserve(states, room)?;
            arrays.reserve(values, room)?;
        }
        for Self { states, values, .. } in tables {
            for (mut state, value) in
                states.into_iter().zip(values).filter(|(_, value)| live(value))
            {
                dealt[number_of(&state)].append(&mut state, value)?;
            }
        }
        dealt.iter_mut().try_for_each(|table| table.reindex(room.max(table.len())))?;
        Ok(dealt)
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
