//! Choosing the terminals that are likeliest to stay connected, after Chiu, Yeh and Chou (2001).

mod answer;
mod baseline;
mod branch;
mod ceiling;
mod evaluator;
mod ktr;
mod local;
mod merit;
mod surroundings;
mod tournament;

pub use answer::{SelectMethod, Selection};
use netrel_graph::{Network, Probability};

use self::{ceiling::Ceiling, evaluator::Evaluator, ktr::Weights};
use crate::engine::risks::{refuse_devices, refuse_risks};
use crate::{
    AnalysisError, Options,
    engine::{
        plan::working_memory,
        problem::{Probabilities, probabilities},
    },
};

/// The `k` vertices with the highest K-terminal reliability, or a good guess at them.
///
/// Candidates are evaluated as by [`reliability`](crate::reliability()), under the same options
/// and one shared set of limits. A chosen vertex fails like any other. Reliabilities that agree
/// to twelve digits, in both success and failure, count as equal.
///
/// On a large or wide network, [`SelectMethod::Local`] compares candidates by their surroundings
/// and evaluates only the best few on the whole. The answer's reliability is always that of the
/// whole network: exact if that is cheap, and otherwise bounds and an estimate, which a larger
/// [`Options::max_states`] narrows. Unless it is set, a sweep visits about 16 million states at most.
///
/// If a limit ends the search, the best candidate so far is the answer,
/// marked as [stopped](Selection::stopped). With [`Options::exact`] or [`SelectMethod::Exact`],
/// every evaluation is exact and a limit is an error.
///
/// ```
/// use netrel_analysis::{Options, SelectMethod, select};
/// use netrel_graph::Network;
///
/// let mut kite = Network::from_edges([("tail", "a"), ("a", "b"), ("b", "c"), ("c", "a")])?;
/// kite.fill_edge_probabilities("0.9".parse()?);
/// let best = select(&kite, 3, SelectMethod::Exact, &Options::new())?;
/// assert_eq!(best.terminals(), kite.find_all(["a", "b", "c"])?);
/// assert!(best.is_proven_optimal());
/// # Ok::<(), netrel_analysis::AnalysisError>(())
/// ```
///
/// # Errors
/// If the network is directed, `k` is 0 or above the number of vertices, an edge has no
/// probability, or an option is out of range; or if a limit is reached before there is an answer.
pub fn select(
    network: &Network,
    k: usize,
    method: SelectMethod,
    options: &Options,
) -> Result<Selection, AnalysisError> {
    let budget = options.start();
    check(network, k)?;
    options.check(network)?;
    if options.perfect_terminals {
        return Err(AnalysisError::Unsupported {
            what: "perfect terminals would make a vertex better for being chosen, which selection cannot allow for",
            instead: "let the terminals fail like any vertex",
        });
    }
    let _memory = working_memory(network.edge_count() + network.vertex_count(), &budget)?;
    refuse_risks(network, "selection cannot allow for shared risks")?;
    refuse_devices(network, "selection")?;
    let Probabilities { edges, mut vertices } = probabilities(network)?;
    // Risks that never strike, or that have no members, still have stand-ins.
    vertices.truncate(network.vertex_count());
    let (graph, n) = (network.graph(), network.vertex_count());
    let options = options.clone().exact(options.exact || method == SelectMethod::Exact);
    let mut evaluator = Evaluator::new(network, &graph, k, &options, &budget);
    let search = match method {
        SelectMethod::Ktr => {
            let weights = Weights::new(&graph, &edges, vec![Probability::ONE; n]);
            evaluator.accept(&weights.grow(weights.start(&graph, k), k, &budget)?)
        }
        SelectMethod::Random => evaluator.accept(&baseline::random(n, k, options.seed)),
        _ if k == n => evaluator.accept(&network.all_vertices()),
        SelectMethod::Exhaustive => {
            baseline::exhaustive(&mut evaluator, &[], &network.all_vertices())
        }
        _ if k == 1 => evaluator.accept(&[ktr::likeliest(&vertices, graph.vertices())]),
        SelectMethod::Local | SelectMethod::Exact => {
            let weights = Weights::new(&graph, &edges, vertices);
            drop(edges);
            let ceiling = Ceiling::new(&weights);
            let local = local::Search { graph: &graph, weights: &weights, ceiling: &ceiling };
            if method == SelectMethod::Exact {
                local.run(&mut evaluator, 0).and_then(|()| branch::run(&mut evaluator, &ceiling))
            } else {
                local.run(&mut evaluator, local::CLIMBS)
            }
        }
    };
    let covers_every_set = match method {
        SelectMethod::Exact | SelectMethod::Exhaustive => true,
        SelectMethod::Local => k == 1,
        SelectMethod::Ktr | SelectMethod::Random => false,
    };
    evaluator.conclude(search, covers_every_set)
}

fn check(network: &Network, k: usize) -> Result<(), AnalysisError> {
    if network.is_directed() {
        return Err(AnalysisError::Unsupported {
            what: "terminals cannot be selected in a directed network, which needs a source",
            instead: "make the edges undirected",
        });
    }
    match network.vertex_count() {
        0 => Err(AnalysisError::invalid("the network", "empty", "it at least one vertex")),
        n if (1..=n).contains(&k) => Ok(()),
        n => {
            Err(AnalysisError::invalid("k", k, format!("a number from 1 to {n}, the vertex count")))
        }
    }
}
