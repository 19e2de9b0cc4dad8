//! Pushing probability from level to level, in place and in parallel.
//!
//! States are spread by hash over shards that each fit the cache. On each level a shard is visited
//! once: it takes in the post of the level before, and is then scanned. Post is always taken in
//! the order of the shards it came from, so the sums do not depend on the number of threads.

use std::{
    mem,
    sync::atomic::{AtomicUsize, Ordering::Relaxed},
    time::{Duration, Instant},
};

use rayon::prelude::*;

use super::{
    Spec, State,
    mass::Mass,
    post::{Outbox, PageQueue},
    prefetch::Lookahead,
    scan::{Scanner, scan},
    shard::Shard,
};
use crate::{Budget, Lease, LimitError, Odds};

/// Shards are split when they average more states than this, and merged well below it.
const SHARD_STATES: usize = 8 << 10;
/// Posting to more shards than this at once costs more cache misses than small shards save.
const MAX_SHARDS: usize = 1024;

/// Threads seldom run equally fast, so a few of them share more runs of shards than they number.
const LEAST_RUNS: usize = 8;
const MAX_WAIT: Duration = Duration::from_millis(2);

/// What is needed to work through a run of shards.
struct Worker<S> {
    scanner: Scanner<S>,
    outbox: Outbox<S>,
    /// What the states that it posted on the level before own on the heap.
    delivered_heap: Lease,
}

/// The open states between two levels, with the probability of each.
pub(super) struct Flow<S, M> {
    /// They lack what is still in the post until [`deliver`](Self::deliver) is called.
    pub(super) shards: Vec<Shard<S, M>>,
    /// For each shard in turn, a queue from each worker.
    inboxes: Vec<PageQueue<S>>,
    workers: Vec<Worker<S>>,
    budget: Budget,
}

impl<S: State, M: Mass> Flow<S, M> {
    pub(super) fn new(mut root: S, budget: &Budget) -> Result<Self, LimitError> {
        let mut shard = Shard::new(budget);
        *shard.table.value_mut(&mut root)? = M::of(1.0);
        let mut flow = Self {
            shards: vec![shard],
            inboxes: Vec::new(),
            workers: Vec::new(),
            budget: budget.clone(),
        };
        flow.assign_workers();
        Ok(flow)
    }

    /// Fits the workers and the post, of which there is none, to the shards.
    fn assign_workers(&mut self) {
        let Self { shards, inboxes, workers, budget } = self;
        // Asking rayon starts its threads, which small problems should not pay for.
        let threads = if shards.len() == 1 { 1 } else { rayon::current_num_threads() };
        let runs = if threads == 1 { 1 } else { threads.max(LEAST_RUNS) };
        let count = shards.len().div_ceil(shards.len().div_ceil(runs));
        // Pages pass from worker to worker, so the claim on them holds only if all stay or all go.
        if count < workers.len() {
            workers.clear();
        }
        workers.resize_with(count, || Worker {
            scanner: Scanner::new(budget),
            outbox: Outbox::new(budget),
            delivered_heap: budget.lease(),
        });
        for worker in workers {
            worker.outbox.readdress(shards.len());
        }
        inboxes.resize_with(shards.len() * count, PageQueue::default);
    }

    /// The entries held, with or without mass.
    pub(super) fn len(&self) -> usize {
        self.shards.iter().map(|shard| shard.table.len()).sum()
    }

    pub(super) fn is_sharded(&self) -> bool {
        self.shards.len() > 1
    }

    /// Decides one variable. Afterwards each shard has what it sent to the sinks.
    pub(super) fn advance<P: Spec<State = S>>(
        &mut self,
        level: &P::Level,
        odds: Odds,
    ) -> Result<(), LimitError> {
        self.reshard()?;
        self.visit(&|shard, Worker { scanner, outbox, .. }, ahead| {
            shard.tidy()?;
            shard.settled =
                scan::<P, M>(level, odds, shard.table.columns(), scanner, outbox, ahead)?;
            Ok(())
        })
    }

    /// Brings the shards up to date.
    pub(super) fn deliver(&mut self) -> Result<(), LimitError> {
        self.visit(&|_, _, ahead| {
            ahead.finish();
            Ok(())
        })
    }

    /// Gives each shard its post, and then does `work` on it.
    fn visit(&mut self, work: &Work<'_, S, M>) -> Result<(), LimitError> {
        let is_sharded = self.is_sharded();
        let Self { shards, inboxes, workers, budget } = self;
        let (count, share) = (workers.len(), shards.len().div_ceil(workers.len()));
        for (number, worker) in workers.iter_mut().enumerate() {
            for (queue, inbox) in worker.outbox.queues.iter_mut().zip(inboxes.chunks_mut(count)) {
                mem::swap(queue, &mut inbox[number]);
            }
            mem::swap(&mut worker.outbox.heap, &mut worker.delivered_heap);
        }
        let run =
            |shards: &mut [Shard<S, M>], inboxes: &mut [PageQueue<S>], worker: &mut Worker<S>| {
                if is_sharded {
                    shards[0].table.lookahead().finish();
                }
                for (number, inbox) in inboxes.chunks_mut(count).enumerate() {
                    if is_sharded {
                        budget.check()?;
                    }
                    let ahead = shards.get(number + 1).map(|next| next.table.lookahead());
                    shards[number].receive(inbox, &mut worker.outbox)?;
                    work(&mut shards[number], worker, ahead.unwrap_or_default())?;
                }
                Ok(())
            };
        if let [worker] = workers.as_mut_slice() {
            run(shards, inboxes, worker)?;
        } else {
            let runs = shards
                .par_chunks_mut(share)
                .zip(inboxes.par_chunks_mut(share * count))
                .zip(&mut *workers);
            let pending = LevelRuns::new(count);
            runs.with_max_len(1).try_for_each(|((shards, inboxes), worker)| {
                pending.work(|| run(shards, inboxes, worker))
            })?;
        }
        workers.iter_mut().try_for_each(|worker| worker.delivered_heap.resize(0))
    }

    fn reshard(&mut self) -> Result<(), LimitError> {
        let (states, now) = (self.len(), self.shards.len());
        let crowded = states > now * SHARD_STATES && now < MAX_SHARDS;
        let sparse = states < now * SHARD_STATES / 64 && now > 1;
        if !crowded && !sparse {
            return Ok(());
        }
        self.deliver()?;
        let shards = (states * 2 / SHARD_STATES)
            .max(if crowded { 4 * now } else { 1 })
            .next_power_of_two()
            .min(MAX_SHARDS);
        let (ranges, mut old) = (now.min(shards), mem::take(&mut self.shards).into_iter());
        let old: Vec<Vec<_>> =
            (0..ranges).map(|_| old.by_ref().take(now / ranges).collect()).collect();
        let new = old
            .into_par_iter()
            .map(|old| Shard::redivide(old, shards / ranges, shards, &self.budget));
        self.shards = new.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().collect();
        self.assign_workers();
        Ok(())
    }
}

/// The runs of one level.
struct LevelRuns {
    unstarted: AtomicUsize,
    unfinished: AtomicUsize,
}

impl LevelRuns {
    fn new(runs: usize) -> Self {
        Self { unstarted: runs.into(), unfinished: runs.into() }
    }

    /// Does a run. If none is left to start, the thread stays awake for a moment while the others
    /// finish: one that falls asleep at the end of a level would start the next one late.
    fn work<T>(&self, run: impl FnOnce() -> T) -> T {
        self.unstarted.fetch_sub(1, Relaxed);
        let result = run();
        self.unfinished.fetch_sub(1, Relaxed);
        let finished = Instant::now();
        while self.unstarted.load(Relaxed) == 0
            && self.unfinished.load(Relaxed) > 0
            && finished.elapsed() < MAX_WAIT
        {
            std::thread::yield_now();
        }
        result
    }
}

type Work<'a, S, M> =
    dyn Fn(&mut Shard<S, M>, &mut Worker<S>, Lookahead) -> Result<(), LimitError> + Sync + 'a;
