//! Branch and bound. Adding a terminal never raises the reliability, so a set that cannot beat
//! the best so far rules out all that contain it.

use std::cmp::Reverse;

use netrel_bdd::Lease;
use netrel_graph::VertexId;

use super::{baseline::exhaustive, ceiling::Ceiling, evaluator::Evaluator, merit::Merit};
use crate::AnalysisError;

/// The vertices that may extend a partial set, each with the most that the set is then worth.
/// The worst is last and is tried first: it has the most partners, and rules them out soonest.
type Extensions = Vec<(VertexId, Merit)>;

/// Leaves the best set with `evaluator`, which must have evaluated one already.
pub(super) fn run(evaluator: &mut Evaluator<'_>, ceiling: &Ceiling) -> Result<(), AnalysisError> {
    let mut lease = evaluator.budget().lease();
    let mut singles: Extensions = ceiling.vertices().map(|v| (v, ceiling.of(&[v]))).collect();
    singles.sort_by_key(|&(_, merit)| Reverse(merit));
    let mut stack = vec![singles];
    let mut chosen = Vec::new();
    while let Some(extensions) = stack.last_mut() {
        evaluator.report()?;
        extensions.retain(|&(_, merit)| merit.beats(evaluator.best()));
        let spare = (chosen.len() + extensions.len()).checked_sub(evaluator.k());
        if spare.is_some_and(|spare| spare > 1)
            && let Some((vertex, _)) = extensions.pop()
        {
            chosen.push(vertex);
            let next = extend(evaluator, ceiling, &chosen, extensions, &mut lease)?;
            stack.push(next);
            continue;
        }
        // With at most one vertex to spare, bounds would cost more than the sets that are left.
        if spare.is_some() {
            let pool: Vec<_> = extensions.iter().map(|&(vertex, _)| vertex).collect();
            exhaustive(evaluator, &chosen, &pool)?;
        }
        if let (Some(done), Some(_)) = (stack.pop(), chosen.pop()) {
            lease.release(done);
        }
    }
    Ok(())
}

/// Those of `candidates` with which `chosen` could still be the best. Full sets are only evaluated.
fn extend(
    evaluator: &mut Evaluator<'_>,
    ceiling: &Ceiling,
    chosen: &[VertexId],
    candidates: &Extensions,
    lease: &mut Lease,
) -> Result<Extensions, AnalysisError> {
    let mut extensions = Vec::new();
    for &(vertex, merit) in candidates {
        let mut set = [chosen, &[vertex]].concat();
        set.sort_unstable();
        if merit.beats(evaluator.best()) && ceiling.of(&set).beats(evaluator.best()) {
            let merit = evaluator.merit(&set)?;
            if set.len() < evaluator.k() {
                lease.push(&mut extensions, (vertex, merit))?;
            }
        }
    }
    extensions.sort_by_key(|&(_, merit)| Reverse(merit));
    Ok(extensions)
}
