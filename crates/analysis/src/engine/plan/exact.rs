//! Which exact work is worth doing.

use super::{
    job::{Job, Work, unless_too_large},
    refiners::tree::{Pass, TreeRefiner},
    tuning::{
        CHEAP, FEW_EDGES, HOPELESS, INSTANT, LINEAR_COST, MOST_PAIRS, NARROW_TREE, PAIR_COST,
        TREE_HANDICAP,
    },
};
use crate::{AnalysisError, engine::tree::WIDEST};

/// The most work that an exact answer is worth on a problem of this many edges. It is worth a
/// moment even where bounds would meet the tolerance sooner.
pub(super) fn allowance(edges: usize, job: &Job<'_>) -> Work {
    match job.options.exact {
        true => Work::INFINITY,
        false if job.only_samples() => 0.0,
        false => cheap(edges),
    }
}

/// Work that nobody would mind waiting for.
pub(super) fn cheap(edges: usize) -> Work {
    CHEAP.max(LINEAR_COST * edges as f64)
}

/// Work that is over before it would pay to look for another algorithm.
pub(super) fn instant(edges: usize) -> Work {
    INSTANT.max(LINEAR_COST * edges as f64)
}

/// Exact passes over a tree, if they are within the [`allowance`] and clearly cheaper than the exact
/// `rival`, whose cost is asked for given the tree's own. With no rival, a caller who insists on an exact
/// answer gets any tree that is not hopeless.
pub(super) fn by_tree<T>(
    tree: &mut TreeRefiner<T>,
    rival: impl FnOnce(Work, &mut Job<'_>) -> Result<Option<Work>, AnalysisError>,
    job: &mut Job<'_>,
) -> Result<Option<Pass<T>>, AnalysisError> {
    if job.only_samples() {
        return Ok(None);
    }
    let edges = tree.problem.graph.edge_count();
    let is_only_way = job.options.exact && (tree.passes_down() || job.prefers_tree());
    let Some(pairs) = tree.plant(if is_only_way { WIDEST } else { NARROW_TREE }, job)? else {
        return Ok(None);
    };
    if is_only_way {
        return if pairs <= HOPELESS * MOST_PAIRS {
            tree.exactly(usize::MAX, job).map(Some)
        } else {
            Ok(None)
        };
    }
    // Passes down take about as many times longer as the forecast is trusted less.
    let pair_cost = PAIR_COST * TREE_HANDICAP.powi(1 + i32::from(tree.passes_down()));
    let (rival, allowance) = (rival(pairs * pair_cost, job)?, allowance(edges, job));
    let affordable = (allowance.min(rival.unwrap_or(allowance)) / pair_cost).min(MOST_PAIRS);
    // With few edges the forecast is often far too high, and trying costs little.
    if pairs > affordable && (edges > FEW_EDGES || rival.is_some()) {
        return Ok(None);
    }
    // No table has more rows than its join has pairs.
    let rows = if job.options.exact { usize::MAX } else { job.options.max_states };
    unless_too_large(tree.exactly((affordable as usize).min(rows), job))
}
