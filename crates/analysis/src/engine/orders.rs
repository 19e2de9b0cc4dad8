//! Edge orders and their forecasts, for the planner to choose from.

use netrel_bdd::Budget;
use netrel_graph::{Blocks, EdgeId, Graph, VertexId};
use netrel_ordering::{BeamSearch, Forecast, FrontierProfile, Heuristic, OrderRequest};

use crate::AnalysisError;

/// The name of the order that works outwards from the terminals.
pub(crate) const OUTWARDS: &str = "outwards";

/// Runs a heuristic, which is asked to end with what it has if the time runs out.
pub(crate) fn order(
    heuristic: &dyn Heuristic,
    graph: &Graph,
    terminals: &[VertexId],
    root: VertexId,
    budget: &Budget,
) -> Result<Vec<EdgeId>, AnalysisError> {
    Ok(answer(heuristic, OrderRequest::new(graph, terminals)?.with_root(root)?, budget))
}

/// The same for a request that is made already.
pub(crate) fn answer(
    heuristic: &dyn Heuristic,
    request: OrderRequest<'_>,
    budget: &Budget,
) -> Vec<EdgeId> {
    heuristic.order(&request.with_stop(&|| budget.check().is_err()))
}

pub(crate) fn forecast(
    graph: &Graph,
    terminals: &[VertexId],
    order: &[EdgeId],
) -> Result<Forecast, AnalysisError> {
    Ok(Forecast::new(&OrderRequest::new(graph, terminals)?, order)?)
}

/// The edges by their total distance from the first few terminals. Where those lie close together, the first
/// levels then settle most of the probability, which can be worth more than a narrow frontier.
pub(crate) fn outwards(graph: &Graph, terminals: &[VertexId]) -> Vec<EdgeId> {
    let mut remoteness = vec![0; graph.vertex_count()];
    for &centre in terminals.iter().take(8) {
        let mut distances = vec![0usize; graph.vertex_count()];
        graph.breadth_first(&[centre], |from, step| {
            distances[step.neighbour.index()] = distances[from.index()] + 1;
            remoteness[step.neighbour.index()] += distances[step.neighbour.index()];
            true
        });
    }
    let mut edges: Vec<_> = graph.edges().map(|(edge, _)| edge).collect();
    edges.sort_by_cached_key(|&edge| {
        let [u, v] = graph.ends(edge).both().map(|end| (remoteness[end.index()], end));
        (u.max(v), u.min(v))
    });
    edges
}

/// The frontier of a greedy order.
pub(crate) fn greedy_width(
    graph: &Graph,
    terminals: &[VertexId],
    budget: &Budget,
) -> Result<usize, AnalysisError> {
    let greedy = order(&BeamSearch::new().effort(0.0), graph, terminals, terminals[0], budget)?;
    Ok(FrontierProfile::new(graph, &greedy)?.max())
}

/// The diagrams of blocks that are not interleaved add up, where others multiply.
pub(crate) fn block_by_block(graph: &Graph, order: &[EdgeId]) -> Vec<EdgeId> {
    let mut blocks = vec![0; graph.edge_count()];
    for (block, edges) in Blocks::new(graph).iter().enumerate() {
        for edge in edges {
            blocks[edge.index()] = block;
        }
    }
    let mut order = order.to_vec();
    order.sort_by_key(|edge| blocks[edge.index()]);
    order
}

/// Each order after its reverse.
pub(crate) fn both_ways<T: Copy>(
    orders: impl IntoIterator<Item = Vec<T>>,
) -> impl Iterator<Item = Vec<T>> {
    orders.into_iter().flat_map(|order| [order.iter().rev().copied().collect(), order])
}
