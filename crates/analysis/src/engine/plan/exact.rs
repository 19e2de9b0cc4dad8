//! Which exact work is worth doing, and which is hopeless.

use netrel_bdd::{Budget, sweep::Tally};

use super::{
    job::{Job, Work},
    refiners::tree::{Pass, TreeRefiner},
    tuning::{
        CHEAP, FEW_EDGES, HOPELESS, INSTANT, LARGE_TABLE, LINEAR_COST, MOST_PAIRS, NARROW_TREE,
        PAIR_COST, STATE_BYTES, TREE_HANDICAP,
    },
};
use crate::{
    AnalysisError,
    engine::{frontier::Frontier, problem::Chances, tree::WIDEST},
};

/// The most work that an exact answer is worth on a problem of this many edges. It is worth a
/// moment even where bounds would meet the tolerance sooner.
pub(super) fn allowance(edges: usize, job: &Job<'_>) -> Work {
    if job.options.exact { Work::INFINITY } else { CHEAP.max(LINEAR_COST * edges as f64) }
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

/// An attempt that gives up for want of memory is no shortage that the caller need hear of.
pub(super) fn unless_too_large<T>(
    outcome: Result<T, AnalysisError>,
) -> Result<Option<T>, AnalysisError> {
    match outcome {
        Err(error) if error.is_out_of_memory() => Ok(None),
        outcome => outcome.map(Some),
    }
}

/// Fails if work that is forecast to hold this many `states` at once is far beyond the budget, rather
/// than fill the memory to learn so. If it took a trial to tell, this returns the trial's exact result.
pub(super) fn refuse_if_hopeless(
    states: f64,
    frontier: &Frontier,
    chances: &Chances<'_>,
    budget: &Budget,
) -> Result<Option<Tally>, AnalysisError> {
    if states * STATE_BYTES <= HOPELESS * budget.available_memory() as f64 {
        return Ok(None);
    }
    let trial = frontier.sum_within(chances, LARGE_TABLE, budget)?;
    trial.map(Some).ok_or(AnalysisError::TooWide { frontier: frontier.width() })
}
