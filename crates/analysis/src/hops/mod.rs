//! How many hops a message takes.

mod query;

use netrel_bdd::{Budget, Lease};
use netrel_graph::Network;
pub use query::HopQuery;

use crate::{
    AnalysisError, HopBounds, Hops, Options,
    engine::{hops::Problem, plan, rewriting::Rewriting},
};

/// How many hops a message needs, and how likely it is to arrive at all.
///
/// Messages take shortest routes over working edges and vertices, the ends included, and follow
/// directed edges forwards only. The answer is always exact. Of the options, only the
/// [`limits`](Options::limits) are read: the vertex order is chosen for the question.
///
/// The cost is exponential in the width of the network, with a larger base than that of
/// reliability alone, and polynomial in its length and in the number of sources. Where that is too
/// much, [`hop_bounds`] gives bounds, and [`HopQuery::max_hops`] asks a cheaper question.
///
/// ```
/// use netrel_analysis::{HopQuery, Options, hops};
/// use netrel_graph::{Network, Probability};
///
/// let mut network = Network::from_edges([("sensor", "base"), ("sensor", "relay"), ("relay", "base")])?;
/// network.fill_edge_probabilities(Probability::from_p(0.5)?);
/// let query = HopQuery::k_of(1, [network.find("sensor")?], network.find("base")?);
/// let answer = hops(&network, &query, &Options::new())?;
/// assert_eq!(answer.distribution(), [(1, 0.5), (2, 0.125)]);
/// assert_eq!(answer.value().p(), 0.625);
/// assert_eq!(answer.mean(), Some(1.2));
/// assert_eq!(answer.within(1), 0.5);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// If the query has no group, no source, no target or an unknown vertex; if a `k` is 0 or more
/// than its group's distinct vertices; if an edge has no probability; or if a limit is reached.
pub fn hops(network: &Network, query: &HopQuery, options: &Options) -> Result<Hops, AnalysisError> {
    let (network, budget) = (&*options.asked_of(network, &query.vertices())?, options.start());
    let (problem, _memory) = problem(network, query, &budget)?;
    plan::hops(&problem, &budget)
}

/// As [`hops`], but with certified bounds where the exact answer is not cheap.
///
/// It branches on which part of a shortest route fails first, and leaves the lightest branches
/// undecided. That suits networks of any width whose components seldom fail. The work ends when the
/// bounds on the mean meet the [tolerance](Options::tolerance), or at a limit. Where they would not,
/// the mean and the chance of arriving are sampled to the [precision](Options::precision). It also reads
/// [`exact`](Options::exact).
///
/// ```
/// use netrel_analysis::{HopQuery, Options, hop_bounds};
///
/// let mut grid = netrel_graph::generate::grid(20, 20)?;
/// grid.fill_edge_probabilities("0.9999".parse()?);
/// let query = HopQuery::k_of(1, [grid.find("0")?], grid.find("399")?);
/// let mean = hop_bounds(&grid, &query, &Options::new().tolerance(1e-4))?.mean_bounds().unwrap();
/// assert!(mean.low() > 37.99 && mean.high() < 38.01);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// As [`hops`], except that a limit is an error only before there are any bounds.
pub fn hop_bounds(
    network: &Network,
    query: &HopQuery,
    options: &Options,
) -> Result<HopBounds, AnalysisError> {
    options.check(network)?;
    let (network, budget) = (&*options.asked_of(network, &query.vertices())?, options.start());
    let (problem, _memory) = problem(network, query, &budget)?;
    let connection = || {
        query.as_connection(network).map(|own| Rewriting::of_connection(network, &own)).transpose()
    };
    let components = network.edge_count() + network.vertex_count();
    let mut answer = plan::hop_bounds(&problem, components, connection, options, &budget)?;
    answer.max_hops = query.max_hops;
    Ok(answer)
}

fn problem(
    network: &Network,
    query: &HopQuery,
    budget: &Budget,
) -> Result<(Problem, Lease), AnalysisError> {
    let (roots, groups) = query.checked(network)?;
    let memory = plan::working_memory(network.edge_count() + network.vertex_count(), budget)?;
    Ok((
        Problem::new(
            network,
            roots,
            &groups,
            query.groups_send,
            query.max_hops,
            query.delays.as_deref(),
        )?,
        memory,
    ))
}
