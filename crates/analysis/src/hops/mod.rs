//! How many hops a message takes.

mod query;

use netrel_graph::Network;
pub use query::HopQuery;

use crate::{
    AnalysisError, Hops, Options,
    engine::{hops::Problem, plan},
};

/// How many hops a message needs, and how likely it is to arrive at all.
///
/// Messages take shortest routes over working edges and vertices, the ends included, and follow
/// directed edges forwards only. The answer is always exact. Of the options, only the
/// [`limits`](Options::limits) are read: the vertex order is chosen for the question.
///
/// The cost is exponential in the width of the network, with a larger base than that of
/// reliability alone, and polynomial in its length and in the number of sources. Where that is too
/// much, [`HopQuery::max_hops`] asks a cheaper question.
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
    let budget = options.start();
    let (roots, groups) = query.checked(network)?;
    let _memory = plan::working_memory(network.edge_count() + network.vertex_count(), &budget)?;
    let problem = Problem::new(network, roots, &groups, query.groups_send, query.max_hops)?;
    plan::hops(&problem, &budget)
}
