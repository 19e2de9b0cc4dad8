//! Choosing the order in which a sweep decides the edges.

use netrel_bdd::Budget;
use netrel_graph::{Component, EdgeId, Graph, Network, Probability, Subgraph, VertexId};
use netrel_ordering::{BeamSearch, Forecast, FrontierProfile, Heuristic, Order, OrderRequest};

use super::{
    job::Job,
    trial,
    tuning::{
        DENSE_ORDERING_SHARE, ORDERING_SHARE, QUICK_SEARCH_EDGES, TRIAL_CAP, TRIVIAL, WIDE_STATES,
    },
};
use crate::{
    AnalysisError, Options,
    engine::{
        frontier::Frontier,
        orders::{answer, block_by_block, forecast, order},
        problem::{Ordered, Problem, distinct_terminals},
    },
    options::OrderSource,
};

/// Whether quick orders show that an exact sweep is out of reach, so that a search for a better one
/// would be wasted if the tree wins.
pub(super) fn is_far_too_wide(
    graph: &Graph,
    terminals: &[VertexId],
    budget: &Budget,
) -> Result<bool, AnalysisError> {
    if graph.edge_count() <= QUICK_SEARCH_EDGES {
        return Ok(false);
    }
    for heuristic in [&Order::Bfs as &dyn Heuristic, &BeamSearch::new().effort(0.0)] {
        let edges = order(heuristic, graph, terminals, terminals[0], budget)?;
        if forecast(graph, terminals, &edges)?.total_states() <= WIDE_STATES {
            return Ok(false);
        }
    }
    Ok(true)
}

/// An order with a narrow frontier, for a sweep that keeps `cap` states.
pub(super) fn narrow(
    graph: &Graph,
    terminals: &[VertexId],
    cap: usize,
    seed: u64,
    budget: &Budget,
) -> Result<Vec<EdgeId>, AnalysisError> {
    let search = BeamSearch::new().effort(ORDERING_SHARE).max_states(cap).seed(seed);
    order(&search, graph, terminals, terminals[0], budget)
}

/// An order for an exact sweep that may be dense, and so repays less of a search.
pub(super) fn for_dense(
    problem: &Problem,
    seed: u64,
    budget: &Budget,
) -> Result<Vec<EdgeId>, AnalysisError> {
    let Problem { graph, terminals, .. } = problem;
    order(
        &BeamSearch::new().effort(DENSE_ORDERING_SHARE).seed(seed),
        graph,
        terminals,
        terminals[0],
        budget,
    )
}

/// An order for a diagram of the likeliest states, each of which costs several of a sweep's.
pub(super) fn for_truncation(
    graph: &Graph,
    terminals: &[VertexId],
    budget: &Budget,
) -> Result<Vec<EdgeId>, AnalysisError> {
    let search = BeamSearch::new().effort(1.0).max_states(TRIAL_CAP);
    order(&search, graph, terminals, terminals[0], budget)
}

/// The order of a problem's first sweep, as the options ask.
pub(super) fn first(
    problem: &Problem,
    root: Option<VertexId>,
    job: &Job<'_>,
) -> Result<Vec<EdgeId>, AnalysisError> {
    let (Problem { graph, terminals, .. }, options) = (problem, job.options);
    let run = |heuristic: &dyn Heuristic| {
        order(heuristic, graph, terminals, root.unwrap_or(terminals[0]), job.budget)
    };
    match &options.order {
        OrderSource::BuiltIn(Order::Auto) => {
            let cap = if options.exact { usize::MAX } else { TRIAL_CAP.min(options.max_states) };
            narrow(graph, terminals, cap, 0, job.budget)
        }
        OrderSource::BuiltIn(order) => run(order),
        OrderSource::Heuristic(heuristic) => {
            let origin = |component| problem.origin_of(component);
            let request =
                OrderRequest::new(graph, terminals)?.with_root(root.unwrap_or(terminals[0]))?;
            let order =
                answer(heuristic.as_ref(), with_names(request, &origin, options), job.budget);
            FrontierProfile::new(graph, &order)?;
            Ok(order)
        }
        OrderSource::Listed(_) => {
            let mut order = run(&Order::Given)?;
            order.sort_by_key(|&edge| Some(job.ranks.as_ref()?[problem.origin(edge)?.index()]));
            Ok(order)
        }
    }
}

fn with_names<'a>(
    request: OrderRequest<'a>,
    origin: &'a (dyn Fn(Component) -> Option<Component> + Sync),
    options: &'a Options,
) -> OrderRequest<'a> {
    options.network.as_deref().map_or(request, |network| request.with_network(network, origin))
}

/// The part of a network that matters, in the edge order that the options ask for.
pub(crate) fn ordered_network(
    network: &Network,
    terminals: &[VertexId],
    options: &Options,
    budget: &Budget,
) -> Result<Ordered, AnalysisError> {
    let terminals = distinct_terminals(network, terminals)?;
    options.root.map_or(Ok(()), |root| network.check(root))?;
    ordered(&network.graph(), &terminals, options, budget)
}

/// The same for a graph with distinct terminals.
pub(super) fn ordered(
    graph: &Graph,
    terminals: &[VertexId],
    options: &Options,
    budget: &Budget,
) -> Result<Ordered, AnalysisError> {
    let root = options.root.unwrap_or(terminals[0]);
    budget.report("ordering", 0, None, 0)?;
    let part = if options.simplify {
        Subgraph::between(graph, terminals)
    } else {
        Subgraph::whole(graph.clone())
    };
    let terminals: Vec<_> = terminals.iter().filter_map(|&t| part.local_vertex(t)).collect();
    let root = part.local_vertex(root).or_else(|| {
        let by_distance = graph.breadth_first(&[root], |_, _| true);
        by_distance.into_iter().find_map(|vertex| part.local_vertex(vertex))
    });
    let root = root.unwrap_or(terminals[0]);
    let run = |heuristic: &dyn Heuristic| order(heuristic, part.graph(), &terminals, root, budget);
    let order = match &options.order {
        OrderSource::BuiltIn(Order::Auto) => {
            smallest(part.graph(), &terminals, run(&Order::Auto)?, budget)?
        }
        OrderSource::BuiltIn(order) => run(order)?,
        OrderSource::Heuristic(heuristic) => {
            let origin = |component| match component {
                Component::Edge(edge) => Some(part.edges()[edge.index()].into()),
                Component::Vertex(vertex) => Some(part.vertices()[vertex.index()].into()),
            };
            let request = OrderRequest::new(part.graph(), &terminals)?.with_root(root)?;
            answer(heuristic.as_ref(), with_names(request, &origin, options), budget)
        }
        OrderSource::Listed(edges) => {
            FrontierProfile::new(graph, edges)?;
            edges.iter().filter_map(|&edge| part.local_edge(edge)).collect()
        }
    };
    let profile = FrontierProfile::new(part.graph(), &order)?;
    Ok(Ordered { part, terminals, root, order, profile })
}

/// Whichever has the smallest diagram of `found`, its rearrangements and the built-in traversals, if
/// that is trivial to build. The forecast sees only frontiers, and on small networks other things matter as much.
fn smallest(
    graph: &Graph,
    terminals: &[VertexId],
    found: Vec<EdgeId>,
    budget: &Budget,
) -> Result<Vec<EdgeId>, AnalysisError> {
    let (request, most) = (OrderRequest::new(graph, terminals)?, TRIVIAL / 2.0);
    let is_trivial = |order: &Vec<EdgeId>| {
        Forecast::new(&request, order).is_ok_and(|own| own.total_states() <= most)
    };
    if !is_trivial(&found) {
        return Ok(found);
    }
    let backwards: Vec<_> = found.iter().rev().copied().collect();
    let [blocks, blocks_backwards] = [&found, &backwards].map(|order| block_by_block(graph, order));
    let traversals =
        Order::ALL.iter().filter(|&&order| order != Order::Auto).map(|order| order.order(&request));
    let mut orders = [found, blocks, blocks_backwards, backwards]
        .into_iter()
        .chain(traversals)
        .filter(is_trivial)
        .collect();
    trial::rank(&mut orders, |order| {
        let frontier = Frontier::new(graph, terminals, order, |c| matches!(c, Component::Edge(_)));
        // The cap holds the cost down where the forecast is far out.
        Ok(match frontier.compile_heaviest(&|_| Probability::ONE, most as usize, budget) {
            Ok((diagram, None)) => diagram.node_count() as f64,
            _ => f64::INFINITY,
        })
    })?;
    Ok(orders.swap_remove(0))
}
