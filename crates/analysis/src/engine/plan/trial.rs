//! Choosing the order of a small diagram by building it.
//!
//! The forecast sees only frontiers, and on small networks other things matter as much.

use netrel_bdd::Budget;
use netrel_graph::{Blocks, Component, EdgeId, Graph, Probability, VertexId};
use netrel_ordering::{Forecast, Heuristic, Order, OrderRequest};

use crate::{AnalysisError, engine::frontier::Frontier};

/// Orders that are forecast to visit more states than this are not tried.
const TRIAL_STATES: f64 = 2e4;

/// Whichever has the smallest diagram of `found`, its rearrangements and the built-in traversals.
pub(crate) fn smallest(
    graph: &Graph,
    terminals: &[VertexId],
    found: Vec<EdgeId>,
    budget: &Budget,
) -> Result<Vec<EdgeId>, AnalysisError> {
    let request = OrderRequest::new(graph, terminals)?;
    let size = |order: &Vec<EdgeId>| {
        Forecast::new(&request, order)
            .ok()
            .filter(|forecast| forecast.total_states() <= TRIAL_STATES)?;
        let frontier = Frontier::new(graph, terminals, order, |c| matches!(c, Component::Edge(_)));
        // The cap holds the cost down where the forecast is far out.
        let (diagram, dropped) =
            frontier.compile_heaviest(&|_| Probability::ONE, TRIAL_STATES as usize, budget).ok()?;
        dropped.is_none().then(|| diagram.node_count())
    };
    let Some(first) = size(&found) else { return Ok(found) };
    let backwards: Vec<_> = found.iter().rev().copied().collect();
    let rearranged = [block_by_block(graph, &found), block_by_block(graph, &backwards), backwards];
    let traversals =
        Order::ALL.iter().filter(|&&order| order != Order::Auto).map(|order| order.order(&request));
    let tried =
        rearranged.into_iter().chain(traversals).filter_map(|order| Some((size(&order)?, order)));
    Ok(tried.fold((first, found), |best, other| if other.0 < best.0 { other } else { best }).1)
}

/// The diagrams of blocks that are not interleaved add up, where others multiply.
fn block_by_block(graph: &Graph, order: &[EdgeId]) -> Vec<EdgeId> {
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
