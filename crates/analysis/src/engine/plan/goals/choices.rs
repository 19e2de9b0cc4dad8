//! How much effort each of many choices gets, in a search for terminals or for links to add.

use netrel_bdd::{Budget, Limit};
use netrel_graph::{Network, VertexId};
use netrel_ordering::Order;

use super::{
    super::tuning::{ANSWER_STATES, CHOICE_STATES, CHOICE_TOLERANCE, LARGE_TABLE, SETUP_COST},
    reliability::reliability,
};
use crate::{AnalysisError, Method, Options, Reliability, engine::rewriting::Rewriting};

/// What an evaluation is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Purpose {
    Search,
    Answer,
}

/// The reliability of a `set` of terminals, and the work that it took.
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
    let cap = |states: usize| (states / levels).max(16);
    if purpose == Purpose::Search {
        options.max_states = options.max_states.min(cap(CHOICE_STATES));
        options.tolerance = options.tolerance.max(CHOICE_TOLERANCE);
        (options.precision, options.samples) = (None, None);
    } else if options.max_states == usize::MAX {
        options.max_states = cap(ANSWER_STATES);
    }
    let found = reliability(&Rewriting::between(network, set)?, &options, budget)?;
    let work = found.states() + SETUP_COST as u64 * (edges + vertices) as u64;
    Ok((found, work))
}

/// The options for solving each of many networks, so that one wide one cannot take all the time.
pub(crate) fn for_comparing(options: &Options, default_tolerance: f64) -> Options {
    let states = if options.max_states == usize::MAX { LARGE_TABLE } else { options.max_states };
    let options = Options { wants_estimate: false, ..options.or_tolerance(default_tolerance) };
    let method = if options.method == Method::Sample { Method::Auto } else { options.method };
    options.method(method).max_states(states).order(Order::Auto)
}

/// Fails if the deadline or cancellation cut an evaluation short. Too little memory only leaves
/// its bounds wider.
pub(crate) fn uninterrupted(ended: &crate::Ended) -> Result<(), AnalysisError> {
    match ended.limit() {
        Some(stop) if !matches!(stop.limit(), Limit::Memory(_)) => Err(stop.clone().into()),
        _ => Ok(()),
    }
}
