//! Pushing probability through one level, in place and in parallel.
//!
//! States are spread by hash over shards that each fit the cache. A level has two phases. First
//! each shard is scanned: mass that stays with its state is updated in place, and the rest is
//! posted to its new state's shard. Then each shard takes in its post. Post is always taken in
//! the order of the shards it came from, so the sums do not depend on the number of threads.

use std::{hint::select_unpredictable, mem};

use multiversion::multiversion;
use rayon::prelude::*;

use super::{Spec, State, Verdict, mass::Mass, table::Table};
use crate::{Budget, Lease, LimitError, Odds};

/// Shards are split when they average more states than this, and merged well below it.
const SHARD_STATES: usize = 8 << 10;
/// Posting to more shards than this at once costs more cache misses than small shards save.
const MAX_SHARDS: usize = 2048;
/// States scanned between two postings.
const BATCH: usize = 64;

pub(super) struct Shard<S, M> {
    pub(super) table: Table<S, M>,
    /// What the last scan sent to the sinks.
    settled: Odds,
    /// The number of entries with no mass.
    pub(super) dead: usize,
}

/// One thread's outgoing post.
struct Outbox<S> {
    by_shard: Vec<Vec<(S, f64)>>,
    batch: Vec<(S, f64)>,
    arrays: Lease,
    heap: Lease,
}

impl<S: State> Outbox<S> {
    fn new(shards: usize, budget: &Budget) -> Self {
        let by_shard = vec![Vec::new(); shards];
        Self { by_shard, batch: Vec::new(), arrays: budget.lease(), heap: budget.lease() }
    }

    #[expect(clippy::inline_always, reason = "this is the sweep's inner loop")]
    #[inline(always)]
    fn post(&mut self, count: usize) -> Result<(), LimitError> {
        let Self { by_shard, batch, arrays, heap } = self;
        let owned: usize = batch[..count].iter().map(|letter| letter.0.heap_bytes()).sum();
        if owned > 0 {
            heap.resize(heap.bytes() + owned)?;
        }
        let letters = batch[..count].iter_mut().map(mem::take);
        if let [only] = by_shard.as_mut_slice() {
            arrays.reserve(only, count)?;
            only.extend(letters);
        } else {
            let shards = by_shard.len();
            for letter in letters {
                arrays.push(&mut by_shard[shard_of(&letter.0, shards)], letter)?;
            }
        }
        Ok(())
    }
}

/// Tables index by the hash's low bits, so shards go by its high bits.
#[inline]
fn shard_of(state: &impl State, shards: usize) -> usize {
    (((state.hash() >> 32) * shards as u64) >> 32) as usize
}

/// The open states between two levels, with the probability of each.
pub(super) struct Flow<S, M> {
    pub(super) shards: Vec<Shard<S, M>>,
    outboxes: Vec<Outbox<S>>,
    budget: Budget,
}

impl<S: State, M: Mass> Flow<S, M> {
    pub(super) fn new(root: S, budget: &Budget) -> Result<Self, LimitError> {
        let mut flow = Self::empty(1, budget);
        *flow.shards[0].table.value_mut(root)? = M::of(1.0);
        Ok(flow)
    }

    fn empty(shards: usize, budget: &Budget) -> Self {
        let threads = if shards == 1 { 1 } else { rayon::current_num_threads().min(shards) };
        let shard = |_| Shard { table: Table::new(budget), settled: Odds::default(), dead: 0 };
        Self {
            shards: (0..shards).map(shard).collect(),
            outboxes: (0..threads).map(|_| Outbox::new(shards, budget)).collect(),
            budget: budget.clone(),
        }
    }

    /// The entries held, with or without mass.
    pub(super) fn len(&self) -> usize {
        self.shards.iter().map(|shard| shard.table.entries().len()).sum()
    }

    pub(super) fn is_sharded(&self) -> bool {
        self.shards.len() > 1
    }

    /// Decides one variable. Afterwards [`settled`](Self::settled) has what reached the sinks.
    pub(super) fn advance<P: Spec<State = S>>(
        &mut self,
        level: &P::Level,
        odds: Odds,
    ) -> Result<(), LimitError> {
        self.reshard()?;
        let Self { shards, outboxes, budget } = self;
        if let ([shard], [outbox]) = (shards.as_mut_slice(), outboxes.as_mut_slice()) {
            scan::<P, M>(level, odds, shard, outbox)?;
            receive(shard, &mut outbox.by_shard[0])?;
        } else {
            let share = shards.len().div_ceil(outboxes.len());
            shards.par_chunks_mut(share).zip(&mut *outboxes).try_for_each(|(shards, outbox)| {
                shards.iter_mut().try_for_each(|shard| {
                    budget.check()?;
                    scan::<P, M>(level, odds, shard, outbox)
                })
            })?;
            let mut inboxes: Vec<Vec<_>> = shards.iter().map(|_| Vec::new()).collect();
            for outbox in outboxes.iter_mut() {
                inboxes.iter_mut().zip(&mut outbox.by_shard).for_each(|(all, one)| all.push(one));
            }
            shards.par_iter_mut().zip(inboxes).try_for_each(|(shard, inbox)| {
                inbox.into_iter().try_for_each(|letters| receive(shard, letters))
            })?;
        }
        outboxes.iter_mut().try_for_each(|outbox| outbox.heap.resize(0))
    }

    /// What each shard sent to the sinks on the last level.
    pub(super) fn settled(&self) -> impl Iterator<Item = Odds> {
        self.shards.iter().map(|shard| shard.settled)
    }

    fn reshard(&mut self) -> Result<(), LimitError> {
        let (states, now) = (self.len(), self.shards.len());
        let crowded = states > now * SHARD_STATES && now < MAX_SHARDS;
        let sparse = states < now * SHARD_STATES / 32 && now > 1;
        if !crowded && !sparse {
            return Ok(());
        }
        let shards = (states * 4 / SHARD_STATES).next_power_of_two().min(MAX_SHARDS);
        let Self { shards: old, .. } = mem::replace(self, Self::empty(shards, &self.budget));
        for shard in old {
            for (state, mass) in shard.table.into_entries().filter(|entry| entry.1.total() > 0.0) {
                *self.shards[shard_of(&state, shards)].table.value_mut(state)? = mass;
            }
        }
        Ok(())
    }
}

/// The first phase. Which way a state goes cannot be predicted, so nothing here branches on it.
#[multiversion(targets("x86_64+avx2+bmi1+bmi2+lzcnt+popcnt"))]
fn scan<P: Spec, M: Mass>(
    level: &P::Level,
    odds: Odds,
    shard: &mut Shard<P::State, M>,
    outbox: &mut Outbox<P::State>,
) -> Result<(), LimitError> {
    shard.table.tidy(shard.dead, |mass| mass.total() > 0.0)?;
    let room = 2 * shard.table.entries().len().min(BATCH);
    if outbox.batch.len() < room {
        outbox.batch.resize_with(room, Default::default);
    }
    let (mut to_true, mut to_false, mut dead) = (M::default(), M::default(), 0);
    for entries in shard.table.entries_mut().chunks_mut(BATCH) {
        let (batch, mut count) = (outbox.batch.as_mut_slice(), 0);
        let mut settled = Odds::default();
        for (state, mass) in entries {
            let (whole, mut kept) = (mass.total(), 0.0);
            macro_rules! branch {
                ($value:literal, $weight:expr) => {
                    let mut next = state.clone();
                    let verdict = P::decide(level, $value, &mut next);
                    let (share, open, same) =
                        (whole * $weight, verdict == Verdict::Open, next == *state);
                    settled.p += only_if(verdict == Verdict::True, share);
                    settled.q += only_if(verdict == Verdict::False, share);
                    kept += only_if(open & same, share);
                    batch[count] = (next, share);
                    count += usize::from(open & !same & (share > 0.0));
                };
            }
            branch!(false, odds.q);
            branch!(true, odds.p);
            *mass = M::of(kept);
            dead += usize::from(kept == 0.0);
        }
        to_true.add(settled.p);
        to_false.add(settled.q);
        outbox.post(count)?;
    }
    shard.settled = Odds { p: to_true.total(), q: to_false.total() };
    shard.dead = dead;
    Ok(())
}

/// `share` or 0. Through the bits, because a choice between floats compiles to a branch.
#[inline]
fn only_if(condition: bool, share: f64) -> f64 {
    f64::from_bits(select_unpredictable(condition, share.to_bits(), 0))
}

/// The second phase.
fn receive<S: State, M: Mass>(
    shard: &mut Shard<S, M>,
    letters: &mut Vec<(S, f64)>,
) -> Result<(), LimitError> {
    let (before, mut filled) = (shard.table.entries().len(), 0);
    for (state, share) in letters.drain(..) {
        let mass = shard.table.value_mut(state)?;
        filled += usize::from(mass.total() == 0.0);
        mass.add(share);
    }
    shard.dead = shard.dead + (shard.table.entries().len() - before) - filled;
    Ok(())
}
