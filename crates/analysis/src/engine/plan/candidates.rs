//! One evaluation of a set of terminals, by as many states as its purpose is worth.

use netrel_bdd::{Budget, Limit};
use netrel_graph::{Network, VertexId};

use super::reliability;
use crate::{AnalysisError, Options, Reliability, engine::rewriting::Rewriting};

/// About the states that a sweep may visit in the search, and for an answer.
const SEARCH_STATES: usize = 1 << 19;
const ANSWER_STATES: usize = 1 << 24;
const FEWEST_STATES_ON_A_LEVEL: usize = 16;
/// How close bounds need to be in the search.
const SEARCH_TOLERANCE: f64 = 1e-4;
/// Reducing and ordering take as long, for each edge and vertex, as visiting this many states.
const WORK_PER_COMPONENT: usize = 100;

/// What an evaluation is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Search,
    Answer,
}

/// The reliability of `set`, and the work that it took in units of one state visited.
pub(crate) fn assess(
    network: &Network,
    set: &[VertexId],
    purpose: Purpose,
    mut options: Options,
    budget: &Budget,
) -> Result<(Reliability, u64), AnalysisError> {
    let (edges, vertices) = (network.edge_count(), network.vertex_count());
    // Reductions leave about two edges for each independent cycle.
    let levels = 2 * (edges + 1).saturating_sub(vertices) + set.len();
    let cap = |states: usize| (states / levels).max(FEWEST_STATES_ON_A_LEVEL);
    if purpose == Purpose::Search {
        options.max_states = options.max_states.min(cap(SEARCH_STATES));
        options.tolerance = options.tolerance.max(SEARCH_TOLERANCE);
    } else if options.max_states == usize::MAX {
        options.max_states = cap(ANSWER_STATES);
    }
    let found = reliability(&Rewriting::between(network, set)?, &options, budget)?;
    let work = found.states() + (WORK_PER_COMPONENT * (edges + vertices)) as u64;
    Ok((found, work))
}

/// Fails if the deadline or cancellation cut an evaluation short. Too little memory only leaves
/// its bounds wider.
pub(crate) fn uninterrupted(reliability: &Reliability) -> Result<(), AnalysisError> {
    match reliability.stopped() {
        Some(stop) if !matches!(stop.limit(), Limit::Memory(_)) => Err(stop.clone().into()),
        _ => Ok(()),
    }
}
