//! Choosing with no cleverness at all.

use netrel_graph::VertexId;
use rand_core::{RngCore, SeedableRng};
use rand_pcg::Pcg64;

use super::evaluator::Evaluator;
use crate::AnalysisError;

/// `k` of `n` vertices, each set as likely as any other.
pub(super) fn random(n: usize, k: usize, seed: u64) -> Vec<VertexId> {
    let mut generator = Pcg64::seed_from_u64(seed);
    let mut draws: Vec<_> =
        (0..n).map(|index| (generator.next_u64(), VertexId::new(index))).collect();
    draws.sort_unstable();
    let mut chosen: Vec<_> = draws[..k].iter().map(|&(_, vertex)| vertex).collect();
    chosen.sort_unstable();
    chosen
}

/// Evaluates every way to complete `chosen` from `pool`, which must be large enough.
pub(super) fn exhaustive(
    evaluator: &mut Evaluator<'_>,
    chosen: &[VertexId],
    pool: &[VertexId],
) -> Result<(), AnalysisError> {
    let missing = evaluator.k() - chosen.len();
    let mut picks: Vec<_> = (0..missing).collect();
    loop {
        let picked = picks.iter().map(|&pick| pool[pick]);
        let mut set: Vec<_> = chosen.iter().copied().chain(picked).collect();
        set.sort_unstable();
        evaluator.evaluate(&set)?;
        let movable = (0..missing).rfind(|&place| picks[place] < pool.len() - missing + place);
        let Some(place) = movable else { return Ok(()) };
        for (next, pick) in (picks[place] + 1..).zip(&mut picks[place..]) {
            *pick = next;
        }
    }
}
