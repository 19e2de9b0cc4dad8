//! Repeating an experiment on all cores, within the limits.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use netrel_bdd::{Budget, LimitError};
use rayon::prelude::*;

use super::{draw::Random, scenarios::BATCH, tally::Tally};

/// Progress is reported after about this many operations.
const REPORT_OPERATIONS: u64 = 1 << 20;

/// Adds the batch with some number to a tally, and returns the operations that took. If a limit stops
/// it, it has added nothing. It owns the memory of one thread.
pub(super) type Observer<'a> =
    Box<dyn FnMut(u64, &mut Random, &mut Tally) -> Result<usize, LimitError> + 'a>;

/// What a question observes in each batch.
pub(crate) trait Experiment: Sync {
    /// The numbers of counts and of moments in its tally.
    fn shape(&self) -> [usize; 2];

    /// The memory that an observer takes.
    fn bytes(&self) -> usize;

    fn observer<'a>(&'a self, budget: &'a Budget) -> Observer<'a>;

    /// The fewest batches that give an estimate.
    fn least_batches(&self) -> u64 {
        1
    }
}

/// An experiment, with what it has seen so far.
pub(crate) struct Sample<E> {
    pub(super) experiment: E,
    pub(super) tally: Tally,
}

impl<E: Experiment> Sample<E> {
    pub(crate) fn new(experiment: E) -> Self {
        Self { experiment, tally: Tally::default() }
    }

    pub(crate) fn scenarios(&self) -> u64 {
        self.tally.scenarios()
    }

    pub(crate) fn operations(&self) -> u64 {
        self.tally.operations
    }

    pub(crate) fn has_estimate(&self) -> bool {
        self.tally.batches >= self.experiment.least_batches()
    }

    /// Draws until there are this many `scenarios`, in whole batches. A limit keeps those that are done.
    pub(crate) fn grow_to(
        &mut self,
        scenarios: u64,
        seed: u64,
        budget: &Budget,
    ) -> Result<(), LimitError> {
        let batches = scenarios.div_ceil(BATCH).max(self.experiment.least_batches());
        run(&self.experiment, &mut self.tally, batches, seed, budget)
    }
}

fn run(
    experiment: &dyn Experiment,
    tally: &mut Tally,
    batches: u64,
    seed: u64,
    budget: &Budget,
) -> Result<(), LimitError> {
    let (shape, mut memory) = (experiment.shape(), budget.lease());
    let bytes = experiment.bytes() + Tally::bytes(shape);
    memory.resize(Tally::bytes(shape))?;
    let threads = rayon::current_num_threads().min(budget.available_memory() / bytes).max(1);
    let total = usize::try_from(batches.saturating_mul(BATCH)).ok();
    budget.report("sampling", tally.scenarios() as usize, total, 0)?;
    memory.resize(Tally::bytes(shape) + threads * bytes)?;
    if tally.batches == 0 {
        *tally = Tally::new(shape);
    }
    let next = AtomicU64::new(tally.batches);
    let work = |own: &mut Tally| {
        let (mut observe, mut reported) = (None, 0);
        loop {
            let batch = next.fetch_add(1, Relaxed);
            if batch >= batches {
                return Ok(());
            }
            if own.operations - reported >= REPORT_OPERATIONS {
                budget.report("sampling", (batch * BATCH) as usize, total, 0)?;
                reported = own.operations;
            }
            let observe = observe.get_or_insert_with(|| experiment.observer(budget));
            own.operations += observe(batch, &mut Random::new(seed, batch), own)? as u64 + BATCH;
            own.batches += 1;
        }
    };
    let shares = (0..threads).into_par_iter().map(|_| {
        let mut own = Tally::new(shape);
        (work(&mut own), own)
    });
    let mut outcome = Ok(());
    for (own_outcome, own) in shares.collect::<Vec<_>>() {
        tally.add(own);
        outcome = outcome.and(own_outcome);
    }
    outcome
}
