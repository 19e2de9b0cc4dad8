//! Checking what a caller asks, and laying it out for the algorithms.

use netrel_bdd::{Budget, Odds};
use netrel_graph::{Component, EdgeId, Graph, Network, Probability, Subgraph, VertexId, simplify};
use netrel_ordering::{Forecast, FrontierProfile, Heuristic, Order, OrderRequest};

use crate::{AnalysisError, Options, options::OrderSource, trial::smallest};

/// The terminals in their order, without repeats.
pub(crate) fn distinct_terminals(
    network: &Network,
    terminals: &[VertexId],
) -> Result<Vec<VertexId>, AnalysisError> {
    let mut seen = vec![false; network.vertex_count()];
    let mut distinct = Vec::with_capacity(terminals.len());
    for &terminal in terminals {
        network.check(terminal)?;
        if !std::mem::replace(&mut seen[terminal.index()], true) {
            distinct.push(terminal);
        }
    }
    if distinct.is_empty() { Err(AnalysisError::NoTerminals) } else { Ok(distinct) }
}

/// The probability of every edge and vertex, by index.
#[derive(Clone, Debug)]
pub(crate) struct Probabilities {
    pub(crate) edges: Vec<Probability>,
    pub(crate) vertices: Vec<Probability>,
}

impl Probabilities {
    /// Reads them from a network, where only vertices may go without.
    pub(crate) fn of(network: &Network) -> Result<Self, AnalysisError> {
        let edges = network.edges().map(|(id, edge)| {
            edge.probability().ok_or_else(|| AnalysisError::MissingProbability {
                edge: id,
                ends: [edge.source(), edge.target()].map(|end| network[end].name().to_owned()),
            })
        });
        let vertices = network.vertices().map(|(_, v)| v.probability().unwrap_or(Probability::ONE));
        Ok(Self { edges: edges.collect::<Result<_, _>>()?, vertices: vertices.collect() })
    }

    pub(crate) fn get(&self, component: Component) -> Probability {
        match component {
            Component::Edge(edge) => self.edges[edge.index()],
            Component::Vertex(vertex) => self.vertices[vertex.index()],
        }
    }
}

pub(crate) fn odds(probability: Probability) -> Odds {
    Odds { p: probability.p(), q: probability.q() }
}

/// The part of a network that is worked on, in the edge order that the options ask for.
#[derive(Clone, Debug)]
pub(crate) struct Ordered {
    /// The valid subnetwork, or all of the network if simplification is off.
    pub(crate) part: Subgraph,
    /// The distinct terminals, in the part's ids.
    pub(crate) terminals: Vec<VertexId>,
    /// Where the traversal started, in the part's ids.
    pub(crate) root: VertexId,
    /// The part's edges, in the part's ids.
    pub(crate) order: Vec<EdgeId>,
    pub(crate) profile: FrontierProfile,
}

impl Ordered {
    pub(crate) fn new(
        network: &Network,
        terminals: &[VertexId],
        options: &Options,
        budget: &Budget,
    ) -> Result<Self, AnalysisError> {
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
        let run =
            |heuristic: &dyn Heuristic| order(heuristic, part.graph(), &terminals, root, budget);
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
        Ok(Self { part, terminals, root, order, profile })
    }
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
