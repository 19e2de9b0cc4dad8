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
    batch::Batch,
    mass::Mass,
    post::{Outbox, PageQueue},
    shard::Shard,
};
use crate::{Budget, Lease, LimitError, Odds};

/// Shards are split when they average more states than this, and merged well below it.
const SHARD_STATES: usize = 16 << 10;
/// Posting to more shards than this at once costs more cache misses than small shards save.
const MAX_SHARDS: usize = 2048;

/// Threads seldom run equally fast, so a few of them share more runs of shards than they number.
const LEAST_RUNS: usize = 16;
const MAX_WAIT: Duration = Duration::from_millis(2);

/// What is needed to work through a run of shards.
struct Worker<S> {
    batch: Batch<S>,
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
        let mut flow = Self::empty(1, budget);
        *flow.shards[0].table.value_mut(&mut root)? = M::of(1.0);
        Ok(flow)
    }

    fn empty(shards: usize, budget: &Budget) -> Self {
        // Asking rayon starts its threads, which small problems should not pay for.
        let threads = if shards == 1 { 1 } else { rayon::current_num_threads() };
        let runs = if threads == 1 { 1 } else { threads.max(LEAST_RUNS) };
        let workers = shards.div_ceil(shards.div_ceil(runs));
        let worker = |_| Worker {
            batch: Batch::new(budget),
            outbox: Outbox::new(shards, budget),
            delivered_heap: budget.lease(),
        };
        Self {
            shards: (0..shards).map(|_| Shard::new(budget)).collect(),
            inboxes: vec![PageQueue::default(); shards * workers],
            workers: (0..workers).map(worker).collect(),
            budget: budget.clone(),
        }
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
        self.visit(&|shard, worker| {
            shard.scan::<P>(level, odds, &mut worker.batch, &mut worker.outbox)
        })
    }

    /// Brings the shards up to date.
    pub(super) fn deliver(&mut self) -> Result<(), LimitError> {
        self.visit(&|_, _| Ok(()))
    }

    /// Gives each shard its post, and then does `work` on it.
    fn visit(&mut self, work: &Work<'_, S, M>) -> Result<(), LimitError> {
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
                for (number, (shard, inbox)) in
                    shards.iter_mut().zip(inboxes.chunks_mut(count)).enumerate()
                {
                    if count > 1 || number > 0 {
                        budget.check()?;
                    }
                    shard.receive(inbox, &mut worker.outbox)?;
                    work(shard, worker)?;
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
        let empty = Self::empty(shards, &self.budget);
        let mut old = mem::replace(self, empty).shards;
        let (share, budget) = (old.len().div_ceil(self.workers.len()), &self.budget);
        old.par_chunks_mut(share).zip(&mut self.workers).try_for_each(|(shards, worker)| {
            shards.iter_mut().try_for_each(|shard| {
                budget.check()?;
                mem::replace(shard, Shard::new(budget)).disband(&mut worker.outbox)
            })
        })?;
        self.deliver()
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
    dyn Fn(&mut Shard<S, M>, &mut Worker<S>) -> Result<(), LimitError> + Sync + 'a;
