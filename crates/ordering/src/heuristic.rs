//! The trait that an ordering implements, and what it is given.

use std::{fmt, sync::Arc};

use netrel_graph::{Component, Edge, EdgeId, Graph, Network, Vertex, VertexId};

use crate::OrderError;

/// A way to order the edges of a graph.
///
/// ```
/// use netrel_graph::EdgeId;
/// use netrel_ordering::{Heuristic, OrderRequest};
///
/// /// The edges between the busiest vertices first.
/// struct HubsFirst;
///
/// impl Heuristic for HubsFirst {
///     fn name(&self) -> &str {
///         "hubs-first"
///     }
///
///     fn order(&self, request: &OrderRequest<'_>) -> Vec<EdgeId> {
///         let graph = request.graph();
///         let mut edges: Vec<_> = graph.edges().map(|(edge, _)| edge).collect();
///         edges.sort_by_key(|&edge| {
///             let [u, v] = graph.ends(edge).both();
///             std::cmp::Reverse(graph.degree(u) + graph.degree(v))
///         });
///         edges
///     }
/// }
/// ```
pub trait Heuristic: Send + Sync {
    /// What results call this ordering.
    fn name(&self) -> &str;

    /// Every edge of the request's graph once, the first to be decided first.
    /// Analyses refuse any other list with an [`OrderError`].
    fn order(&self, request: &OrderRequest<'_>) -> Vec<EdgeId>;
}

macro_rules! forward_heuristic {
    ($($pointer:ty),*) => {$(
        impl Heuristic for $pointer {
            fn name(&self) -> &str {
                (**self).name()
            }

            fn order(&self, request: &OrderRequest<'_>) -> Vec<EdgeId> {
                (**self).order(request)
            }
        }
    )*};
}

// Not for every `Box<T>`, which would clash with what other crates may implement.
forward_heuristic!(Box<dyn Heuristic + '_>, Arc<dyn Heuristic + '_>);

/// A graph to be ordered, with what is known of the question that will be asked of it.
#[derive(Clone, Copy)]
#[must_use]
pub struct OrderRequest<'a> {
    graph: &'a Graph,
    terminals: &'a [VertexId],
    root: Option<VertexId>,
    stop: &'a (dyn Fn() -> bool + Sync),
    network: Option<(&'a Network, &'a Origin<'a>)>,
}

/// The network's own edge or vertex behind one of a graph that was made from it.
type Origin<'a> = dyn Fn(Component) -> Option<Component> + Sync + 'a;

impl<'a> OrderRequest<'a> {
    /// A request rooted at the first terminal.
    ///
    /// # Errors
    /// If a terminal is not a vertex of `graph`.
    pub fn new(graph: &'a Graph, terminals: &'a [VertexId]) -> Result<Self, OrderError> {
        let root = terminals.first().copied();
        let request = Self { graph, terminals, root, stop: &|| false, network: None };
        terminals.iter().try_for_each(|&terminal| request.check(terminal))?;
        Ok(request)
    }

    /// Starts traversals at `root`.
    ///
    /// # Errors
    /// If `root` is not a vertex of the graph.
    pub fn with_root(self, root: VertexId) -> Result<Self, OrderError> {
        self.check(root)?;
        Ok(Self { root: Some(root), ..self })
    }

    /// Lets a long search end early, with the best it has, once `stop` returns true.
    pub fn with_stop(self, stop: &'a (dyn Fn() -> bool + Sync)) -> Self {
        Self { stop, ..self }
    }

    /// Lets a heuristic see names, places and lengths. `origin` gives the network's own edge or
    /// vertex behind each of the graph's; for [`Network::graph`] it is `&Some`.
    pub fn with_network(self, network: &'a Network, origin: &'a Origin<'a>) -> Self {
        Self { network: Some((network, origin)), ..self }
    }

    /// The network's vertex behind one of the graph's, with its name and its position.
    ///
    /// The graph has ids of its own, since it is what simplification has left. Every analysis gives
    /// the network. The result is `None` for a vertex that the analysis added, such as the one that
    /// joins several sources.
    pub fn vertex(&self, vertex: VertexId) -> Option<&'a Vertex> {
        let (network, origin) = self.network.filter(|_| self.check(vertex).is_ok())?;
        let Component::Vertex(own) = origin(vertex.into())? else { return None };
        network.vertex(own)
    }

    /// The same for an edge. Where several were reduced to one, it is the first of them.
    pub fn edge(&self, edge: EdgeId) -> Option<&'a Edge> {
        let (network, origin) = self.network.filter(|_| edge.index() < self.graph.edge_count())?;
        let Component::Edge(own) = origin(edge.into())? else { return None };
        network.edge(own)
    }

    fn check(&self, vertex: VertexId) -> Result<(), OrderError> {
        let known = vertex.index() < self.graph.vertex_count();
        if known { Ok(()) } else { Err(OrderError::UnknownVertex(vertex)) }
    }

    /// The graph to order.
    pub fn graph(&self) -> &'a Graph {
        self.graph
    }

    /// The vertices that have to be connected.
    pub fn terminals(&self) -> &'a [VertexId] {
        self.terminals
    }

    /// Where a traversal should start. `None` only if there are no terminals and no root was set.
    pub fn root(&self) -> Option<VertexId> {
        self.root
    }

    /// Whether the caller's time is up, so that a search should return what it has.
    pub fn should_stop(&self) -> bool {
        (self.stop)()
    }
}

impl fmt::Debug for OrderRequest<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("OrderRequest")
            .field("terminals", &self.terminals)
            .field("root", &self.root)
            .finish_non_exhaustive()
    }
}
