//! Choosing the order in which a sweep decides the edges.

use netrel_bdd::Budget;
use netrel_graph::{EdgeId, Graph, Network, Subgraph, VertexId};
use netrel_ordering::{BeamSearch, Forecast, FrontierProfile, Heuristic, Order, OrderRequest};

use super::{job::Job, trial::smallest};
use crate::{
    AnalysisError, Options,
    engine::problem::{Ordered, Problem, distinct_terminals},
    options::OrderSource,
};

/// The name of the order that works outwards from the terminals.
pub(super) const OUTWARDS: &str = "outwards";
/// The search for an order may take this share of the sweep's predicted time.
pub(super) const SEARCH_EFFORT: f64 = 0.25;
/// What the first search assumes that bounds will keep on a level.
const FIRST_SEARCH_STATES: usize = 1 << 12;
/// Up to this many edges, a whole search is too quick to be worth avoiding.
pub(super) const FEW_EDGES: usize = 512;
/// No search brings a greedy order of more states than this within reach of an exact sweep.
/// The largest gain seen, on a water network, was a factor of 1e9.
const WIDE_STATES: f64 = 1e20;

/// Whether quick orders show that an exact sweep is out of reach, so that a search for a better one
/// would be wasted if the tree wins.
pub(super) fn is_far_too_wide(
    graph: &Graph,
    terminals: &[VertexId],
    budget: &Budget,
) -> Result<bool, AnalysisError> {
    if graph.edge_count() <= FEW_EDGES {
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

/// The frontier of a greedy order.
pub(super) fn quick_width(problem: &Problem, budget: &Budget) -> Result<usize, AnalysisError> {
    let Problem { graph, terminals, .. } = problem;
    let greedy = order(&BeamSearch::new().effort(0.0), graph, terminals, terminals[0], budget)?;
    Ok(FrontierProfile::new(graph, &greedy)?.max())
}

/// An order with a narrow frontier, for a sweep that keeps `cap` states.
pub(super) fn narrow(
    graph: &Graph,
    terminals: &[VertexId],
    cap: usize,
    seed: u64,
    budget: &Budget,
) -> Result<Vec<EdgeId>, AnalysisError> {
    let search = BeamSearch::new().effort(SEARCH_EFFORT).max_states(cap).seed(seed);
    order(&search, graph, terminals, terminals[0], budget)
}

/// An order for a diagram of the likeliest states, each of which costs several of a sweep's.
pub(super) fn for_truncation(
    graph: &Graph,
    terminals: &[VertexId],
    budget: &Budget,
) -> Result<Vec<EdgeId>, AnalysisError> {
    let search = BeamSearch::new().effort(1.0).max_states(FIRST_SEARCH_STATES);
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
            let cap = if options.exact {
                usize::MAX
            } else {
                FIRST_SEARCH_STATES.min(options.max_states)
            };
            narrow(graph, terminals, cap, 0, job.budget)
        }
        OrderSource::BuiltIn(order) => run(order),
        OrderSource::Heuristic(heuristic) => {
            let order = run(heuristic.as_ref())?;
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
        OrderSource::Heuristic(heuristic) => run(heuristic.as_ref())?,
        OrderSource::Listed(edges) => {
            FrontierProfile::new(graph, edges)?;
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
