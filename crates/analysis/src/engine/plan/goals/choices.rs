//! How much effort each of many choices gets, in a search for terminals or for investments.

use netrel_bdd::{Budget, Limit};
use netrel_graph::{Network, VertexId};
use netrel_ordering::Order;

use super::{
    super::tuning::{
        ANSWER_STATES, CHOICE_STATES, CHOICE_TOLERANCE, EXPERIMENT_COST, LARGE_TABLE,
        OPERATION_COST, SETUP_COST, Work,
    },
    reliability::reliability,
};
use crate::{
    AnalysisError, Method, Options, Reliability,
    engine::{
        problem::{Probabilities, Problem},
        rewriting::Rewriting,
        sampling::{ChangedExperiment, Sample},
    },
};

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

/// The share that a changed network loses in each batch of `today`'s scenarios, and the work that took.
pub(crate) fn sample_changed(
    today: &Probabilities,
    rewriting: &Rewriting<'_>,
    problem: &Problem,
    [scenarios, seed]: [u64; 2],
    budget: &Budget,
) -> Result<(Vec<f64>, Work), AnalysisError> {
    let mut sample = Sample::new(ChangedExperiment::new(today, rewriting, problem, scenarios)?);
    sample.grow_to(scenarios, seed, budget)?;
    let setup = EXPERIMENT_COST * problem.graph.edge_count() as f64;
    Ok((sample.means().collect(), setup + OPERATION_COST * sample.operations() as f64))
}

/// Fails if the deadline or cancellation cut an evaluation short. Too little memory only leaves
/// its bounds wider.
pub(crate) fn uninterrupted(ended: &crate::Ended) -> Result<(), AnalysisError> {
    match ended.limit() {
        Some(stop) if !matches!(stop.limit(), Limit::Memory(_)) => Err(stop.clone().into()),
        _ => Ok(()),
    }
}
