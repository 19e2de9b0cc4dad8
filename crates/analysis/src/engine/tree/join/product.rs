//! Joining pairs of rows, on all threads where there are many.
//!
//! How the work is divided depends on its size alone, and the shares are added up in order. So the
//! number of threads changes no bit.

use multiversion::multiversion;
use netrel_bdd::{Budget, LimitError};
use smallvec::{SmallVec, smallvec};

use super::{
    super::{
        mass::Mass,
        row::Encoding,
        table::{Row, Table},
    },
    collector::{Collector, hash},
};
use crate::engine::parallel::map_all;

/// The pairs that make a share worth handing to another thread.
const SHARE_PAIRS: usize = 1 << 13;
/// Shares repeat one another's rows, so more of them cost memory and time to add up.
const MOST_SHARES: usize = 8;
/// The clock is read once in this many pairs.
const CHECK_INTERVAL: usize = 1 << 16;
/// Room is made at the start for no more rows than this.
const MOST_EXPECTED_ROWS: usize = 1 << 13;

/// One row of the first table, to be joined with each of some rows of the second.
#[derive(Clone, Copy)]
pub(super) struct Run<'a, M> {
    /// The case of the result.
    pub(super) case: u32,
    pub(super) mass: M,
    pub(super) words: &'a [u64],
    pub(super) partners: &'a [Row<M>],
}

/// The joined rows, each in just one of the collectors. An empty row is a failure.
pub(super) fn product<'a, E: Encoding, M: Mass>(
    runs: &[Run<'_, M>],
    partners: &Table<M>,
    keep: u64,
    budget: &'a Budget,
) -> Result<SmallVec<[Collector<'a, M>; 1]>, LimitError> {
    let pairs = pair_count(runs);
    let count = (pairs / SHARE_PAIRS).clamp(1, MOST_SHARES);
    if count == 1 {
        return Ok(smallvec![collect::<E, M>(runs, partners, keep, budget)?]);
    }
    let mut so_far = 0;
    let shares: Vec<_> = runs
        .chunk_by(|run, _| {
            let before = so_far / pairs.div_ceil(count);
            so_far += run.partners.len();
            before == so_far / pairs.div_ceil(count)
        })
        .collect();
    let shares = map_all(&shares, budget, |share| collect::<E, M>(share, partners, keep, budget))?;
    let shards: Vec<_> = (0..count).collect();
    Ok(map_all(&shards, budget, |&shard| add_up(&shares, shard, count, budget))?.into())
}

pub(super) fn pair_count<M>(runs: &[Run<'_, M>]) -> usize {
    runs.iter().map(|run| run.partners.len()).sum()
}

#[multiversion(targets("x86_64+avx2+bmi1+bmi2"))]
fn collect<'a, E: Encoding, M: Mass>(
    runs: &[Run<'_, M>],
    partners: &Table<M>,
    keep: u64,
    budget: &'a Budget,
) -> Result<Collector<'a, M>, LimitError> {
    let mut collector = Collector::new(pair_count(runs).min(MOST_EXPECTED_ROWS), budget)?;
    let (mut row, mut unchecked) = (Vec::with_capacity(16), 0);
    for run in runs {
        for partner in run.partners {
            E::join(run.words, partners.words(partner), keep, &mut row);
            collector.add(hash(run.case, &row), run.case, &row, run.mass * partner.mass)?;
        }
        unchecked += run.partners.len();
        if unchecked >= CHECK_INTERVAL {
            unchecked = 0;
            budget.check()?;
        }
    }
    Ok(collector)
}

/// The rows of all `shares` whose hashes fall into one of `count` shards.
fn add_up<'a, M: Mass>(
    shares: &[Collector<'_, M>],
    shard: usize,
    count: usize,
    budget: &'a Budget,
) -> Result<Collector<'a, M>, LimitError> {
    let rows: usize = shares.iter().map(|share| share.entries.len()).sum();
    let mut collector = Collector::new(rows / count / 2, budget)?;
    // The index reads a hash's lowest and highest bits, so a product of all of them picks the shard.
    let shard_of = |hash: u32| (u64::from(hash.wrapping_mul(0x9e37_79b9)) * count as u64) >> 32;
    for share in shares {
        budget.check()?;
        for entry in share.entries.iter().filter(|entry| shard_of(entry.hash) == shard as u64) {
            collector.add(entry.hash, entry.case, share.words(entry), entry.mass.total())?;
        }
    }
    Ok(collector)
}
