//! Pushing probability through one level, in place and in parallel.
//!
//! States are spread by hash over shards that each fit the cache. A level has two phases. First
//! each shard is scanned: mass that stays with its state is updated in place, and the rest is
//! posted to its new state's shard. Then each shard takes in its post. Post is always taken in
//! the order of the shards it came from, so the sums do not depend on the number of threads.

use std::{hint::select_unpredictable, mem};

use rayon::prelude::*;

use super::{
    Spec, State, Verdict,
    batch::{BATCH, Batch},
    mass::Mass,
    table::{Table, moved},
};
use crate::{Budget, Lease, LimitError, Odds};

/// Shards are split when they average more states than this, and merged well below it.
const SHARD_STATES: usize = 8 << 10;
/// Posting to more shards than this at once costs more cache misses than small shards save.
const MAX_SHARDS: usize = 2048;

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
    batch: Batch<S>,
    arrays: Lease,
    heap: Lease,
}

impl<S: State> Outbox<S> {
    fn new(shards: usize, budget: &Budget) -> Self {
        let by_shard = vec![Vec::new(); shards];
        Self { by_shard, batch: Batch::new(budget), arrays: budget.lease(), heap: budget.lease() }
    }

    /// Posts the batch's states that have these numbers, each with its share.
    #[inline]
    fn post(&mut self, numbers: &[u8], share: impl Fn(usize) -> f64) -> Result<(), LimitError> {
        let Self { by_shard, batch: Batch { states, .. }, arrays, heap } = self;
        let numbers = numbers.iter().map(|&number| usize::from(number));
        let owned: usize = numbers.clone().map(|number| states[number].heap_bytes()).sum();
        if owned > 0 {
            heap.resize(heap.bytes() + owned)?;
        }
        if let [only] = by_shard.as_mut_slice() {
            arrays.reserve(only, numbers.len())?;
            only.extend(numbers.map(|number| (moved(&mut states[number]), share(number))));
        } else {
            let shards = by_shard.len();
            for number in numbers {
                let letters = &mut by_shard[shard_of(&states[number], shards)];
                arrays.reserve(letters, 1)?;
                letters.push((moved(&mut states[number]), share(number)));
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
    pub(super) fn new(mut root: S, budget: &Budget) -> Result<Self, LimitError> {
        let mut flow = Self::empty(1, budget);
        *flow.shards[0].table.value_mut(&mut root)? = M::of(1.0);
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
            let mut inboxes: Vec<Vec<&mut Vec<_>>> = shards.iter().map(|_| Vec::new()).collect();
            for outbox in outboxes.iter_mut() {
                inboxes.iter_mut().zip(&mut outbox.by_shard).for_each(|(all, one)| all.push(one));
            }
            shards.par_iter_mut().zip(inboxes).try_for_each(|(shard, inbox)| {
                shard.table.warm_up(inbox.iter().map(|letters| letters.len()).sum());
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
            for (mut state, mass) in
                shard.table.into_entries().filter(|entry| entry.1.total() > 0.0)
            {
                *self.shards[shard_of(&state, shards)].table.value_mut(&mut state)? = mass;
            }
        }
        Ok(())
    }
}

/// The first phase. Which way a state goes cannot be predicted, so nothing here branches on it.
fn scan<P: Spec, M: Mass>(
    level: &P::Level,
    odds: Odds,
    shard: &mut Shard<P::State, M>,
    outbox: &mut Outbox<P::State>,
) -> Result<(), LimitError> {
    shard.table.tidy(shard.dead, |mass| mass.total() > 0.0)?;
    let branches = [(false, odds.q), (true, odds.p)];
    let idle = branches.map(|(value, weight)| weight == 0.0 || P::is_idle(level, value));
    let idle_weight = only_if(idle[0], odds.q) + only_if(idle[1], odds.p);
    let (mut to_true, mut to_false, mut dead) = (M::default(), M::default(), 0);
    let (mut staying, mut leavers) = ([0.0; BATCH], [0; BATCH]);
    for entries in shard.table.entries_mut().chunks_mut(BATCH) {
        let staying = &mut staying[..entries.len()];
        staying.fill(idle_weight);
        for (value, weight) in branches.into_iter().filter(|&(value, _)| !idle[usize::from(value)])
        {
            outbox.batch.decide::<P, M>(level, value, entries)?;
            let Batch { states, verdicts, .. } = &outbox.batch;
            let mut count = 0;
            for (number, (((state, mass), next), stays)) in
                entries.iter().zip(states).zip(&mut *staying).enumerate()
            {
                let (open, same) = (verdicts[number % BATCH] == Verdict::Open, next == state);
                *stays += only_if(open & same, weight);
                leavers[count % BATCH] = number as u8;
                count += usize::from(open & !same & (mass.total() * weight > 0.0));
            }
            to_true.add(weight * mass_with(Verdict::True, verdicts, entries));
            to_false.add(weight * mass_with(Verdict::False, verdicts, entries));
            outbox.post(&leavers[..count], |number| entries[number].1.total() * weight)?;
        }
        for ((_, mass), &stays) in entries.iter_mut().zip(&*staying) {
            *mass = M::of(mass.total() * stays);
            dead += usize::from(mass.total() == 0.0);
        }
    }
    shard.settled = Odds { p: to_true.total(), q: to_false.total() };
    shard.dead = dead;
    Ok(())
}

/// The mass of the entries that have a verdict. On most levels there are none.
#[inline]
fn mass_with<S, M: Mass>(wanted: Verdict, verdicts: &[Verdict; BATCH], entries: &[(S, M)]) -> f64 {
    if !verdicts.iter().fold(false, |any, &verdict| any | (verdict == wanted)) {
        return 0.0;
    }
    entries
        .iter()
        .zip(verdicts)
        .map(|((_, mass), &verdict)| only_if(verdict == wanted, mass.total()))
        .sum()
}

/// `share` or 0. Through the bits, because a choice between floats compiles to a branch.
#[inline]
fn only_if(condition: bool, share: f64) -> f64 {
    f64::from_bits(select_unpredictable(condition, share.to_bits(), 0))
}

/// The second phase. Most letters find their state on the first probe, and take no branch.
fn receive<S: State, M: Mass>(
    shard: &mut Shard<S, M>,
    letters: &mut Vec<(S, f64)>,
) -> Result<(), LimitError> {
    let (before, mut filled) = (shard.table.entries().len(), 0);
    let (mut places, mut missed) = ([0; BATCH], [0; BATCH]);
    for batch in letters.chunks_mut(BATCH) {
        shard.table.guess(batch, &mut places);
        let (entries, mut misses) = (shard.table.entries_mut(), 0);
        for (number, ((state, share), &place)) in batch.iter().zip(&places).enumerate() {
            let hit = entries.get_mut(place as usize).is_some_and(|(there, mass)| {
                let hit = there == state;
                filled += usize::from(hit & (mass.total() == 0.0));
                mass.add(only_if(hit, *share));
                hit
            });
            missed[misses % BATCH] = number as u8;
            misses += usize::from(!hit);
        }
        for &number in &missed[..misses] {
            let (state, share) = &mut batch[usize::from(number)];
            let mass = shard.table.value_mut(state)?;
            filled += usize::from(mass.total() == 0.0);
            mass.add(*share);
        }
    }
    letters.clear();
    shard.dead = shard.dead + (shard.table.entries().len() - before) - filled;
    Ok(())
}
