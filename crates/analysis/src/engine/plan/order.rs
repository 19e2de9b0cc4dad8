//! Choosing the order in which a sweep decides the edges.

use netrel_bdd::Budget;
use netrel_graph::{EdgeId, Graph, Network, Subgraph, VertexId, simplify};
use netrel_ordering::{Forecast, FrontierProfile, Heuristic, Order, OrderRequest};

use super::trial::smallest;
use crate::{
    AnalysisError, Options,
    engine::problem::{Ordered, distinct_terminals},
    options::OrderSource,
};

/// The part of a network that matters, in the edge order that the options ask for.
pub(crate) fn ordered(
    network: &Network,
    terminals: &[VertexId],
    options: &Options,
    budget: &Budget,
) -> Result<Ordered, AnalysisError> {
    let terminals = distinct_terminals(network, terminals)?;
    let root = options.root.unwrap_or(terminals[0]);
    network.check(root)?;
    budget.report("ordering", 0, None, 0)?;
    let part = if options.simplify {
        simplify(network, &terminals)?.valid().clone()
    } else {
        Subgraph::whole(network.graph())
    };
    let terminals: Vec<_> = terminals.iter().filter_map(|&t| part.local_vertex(t)).collect();
    let root = part.local_vertex(root).or_else(|| {
        let by_distance = network.graph().breadth_first(&[root], |_, _| true);
        by_distance.into_iter().find_map(|vertex| part.local_vertex(vertex))
    });
    let root = root.unwrap_or(terminals[0]);
    let run = |heuristic: &dyn Heuristic| order(heuristic, part.graph(), &terminals, root, budget);
    let order = match &options.order {
        OrderSource::BuiltIn(Order::Auto) => {
            smallest(part.graph(), &terminals, run(&Order::Auto)?, budget)?
        }
        OrderSource::BuiltIn(order) => run(order)?,
        OrderSource::Heuristic(heuristic) => run(heuristic.as_ref())?,
        OrderSource::Listed(edges) => {
            FrontierProfile::new(&network.graph(), edges)?;
            edges.iter().filter_map(|&edge| part.local_edge(edge)).collect()
        }
    };
    let profile = FrontierProfile::new(part.graph(), &order)?;
    Ok(Ordered { part, terminals, root, order, profile })
}

/// Runs a heuristic, which is asked to end with what it has if the time runs out.
pub(crate) fn order(
    heuristic: &dyn Heuristic,
    graph: &Graph,
    terminals: &[VertexId],
    root: VertexId,
    budget: &Budget,
) -> Result<Vec<EdgeId>, AnalysisError> {
    let stop = || budget.check().is_err();
    Ok(heuristic.order(&OrderRequest::new(graph, terminals)?.with_root(root)?.with_stop(&stop)))
}

pub(crate) fn forecast(
    graph: &Graph,
    terminals: &[VertexId],
    order: &[EdgeId],
) -> Result<Forecast, AnalysisError> {
    Ok(Forecast::new(&OrderRequest::new(graph, terminals)?, order)?)
}
