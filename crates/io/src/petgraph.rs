//! Conversions to and from [petgraph]'s graphs, in linear time.
//!
//! ```
//! use netrel_graph::Probability;
//! use netrel_io::petgraph::from_graph_with;
//! use petgraph::graph::{EdgeIndex, UnGraph};
//!
//! let graph = UnGraph::<(), f64>::from_edges([(0, 1, 0.9), (1, 2, 0.8)]);
//! let name = |node: petgraph::graph::NodeIndex| node.index().to_string();
//! let (network, ids) = from_graph_with(&graph, name, |edge| Probability::from_p(*edge.weight()))?;
//! let second = ids.edge(EdgeIndex::new(1)).unwrap();
//! assert_eq!(network.probability(second).map(Probability::p), Some(0.8));
//! assert_eq!(netrel_io::petgraph::to_undirected(&network).edge_count(), 2);
//! # Ok::<(), netrel_graph::NetworkError>(())
//! ```

use std::{any::type_name, collections::HashMap, hash::Hash};

use netrel_graph::{Edge, EdgeId, Network, NetworkError, Probability, Vertex, VertexId};
use petgraph::{
    EdgeType, Graph,
    graph::{DiGraph, NodeIndex, UnGraph},
    visit::{EdgeRef, GraphProp, IntoEdgeReferences, IntoNodeIdentifiers, NodeIndexable},
};

/// The structure of any petgraph graph, with vertices and edges numbered in the order it lists
/// them. For a `Graph`, those are its own indices. An undirected `Csr` gives each edge once.
///
/// No weight is taken for a probability, and a `StableGraph` that has lost a part is numbered
/// afresh. [`from_graph_with`] sees to both.
///
/// # Errors
/// If `name` gives two nodes one name, or the graph is larger than a network can be.
pub fn from_graph<G, S>(graph: G, name: impl FnMut(G::NodeId) -> S) -> Result<Network, NetworkError>
where
    G: IntoNodeIdentifiers + IntoEdgeReferences + NodeIndexable + GraphProp,
    S: AsRef<str>,
{
    convert(graph, name, |_, _, _| Ok(()))
}

/// As [`from_graph`], with each edge's `probability`, and the way between the graph's ids and the network's.
///
/// # Errors
/// As `from_graph`, and whatever `probability` fails with.
#[expect(clippy::type_complexity, reason = "an alias would hide the two ids")]
pub fn from_graph_with<G, S>(
    graph: G,
    name: impl FnMut(G::NodeId) -> S,
    mut probability: impl FnMut(G::EdgeRef) -> Result<Probability, NetworkError>,
) -> Result<(Network, IdMap<G::NodeId, G::EdgeId>), NetworkError>
where
    G: IntoNodeIdentifiers + IntoEdgeReferences + NodeIndexable + GraphProp,
    G::NodeId: Eq + Hash,
    G::EdgeId: Eq + Hash,
    S: AsRef<str>,
{
    let mut edges = Vec::new();
    let network = convert(graph, name, |network, id, edge| {
        edges.push(edge.id());
        network.set_probability(id, probability(edge)?)
    })?;
    Ok((
        network,
        IdMap {
            nodes: Numbering::new(graph.node_identifiers().collect()),
            edges: Numbering::new(edges),
        },
    ))
}

/// Which of a network's vertices and edges stand for which of a graph's nodes `N` and edges `E`.
#[derive(Clone, Debug)]
pub struct IdMap<N, E> {
    nodes: Numbering<N>,
    edges: Numbering<E>,
}

#[derive(Clone, Debug)]
struct Numbering<T> {
    ids: Vec<T>,
    places: HashMap<T, usize>,
}

impl<T: Copy + Eq + Hash> Numbering<T> {
    fn new(ids: Vec<T>) -> Self {
        Self { places: ids.iter().copied().zip(0..).collect(), ids }
    }
}

impl<N: Copy + Eq + Hash, E: Copy + Eq + Hash> IdMap<N, E> {
    /// The network's vertex for a node of the graph.
    pub fn vertex(&self, node: N) -> Option<VertexId> {
        self.nodes.places.get(&node).copied().map(VertexId::new)
    }

    /// The network's edge for one of the graph.
    pub fn edge(&self, edge: E) -> Option<EdgeId> {
        self.edges.places.get(&edge).copied().map(EdgeId::new)
    }

    /// The graph's node for a vertex of the network.
    pub fn graph_node(&self, vertex: VertexId) -> Option<N> {
        self.nodes.ids.get(vertex.index()).copied()
    }

    /// The graph's edge for one of the network.
    pub fn graph_edge(&self, edge: EdgeId) -> Option<E> {
        self.edges.ids.get(edge.index()).copied()
    }
}

fn convert<G, S>(
    graph: G,
    mut name: impl FnMut(G::NodeId) -> S,
    mut on_edge: impl FnMut(&mut Network, EdgeId, G::EdgeRef) -> Result<(), NetworkError>,
) -> Result<Network, NetworkError>
where
    G: IntoNodeIdentifiers + IntoEdgeReferences + NodeIndexable + GraphProp,
    S: AsRef<str>,
{
    let mut network = Network::new();
    // A stable graph has holes among its indices.
    let mut vertices = vec![VertexId::new(usize::MAX); graph.node_bound()];
    for node in graph.node_identifiers() {
        vertices[graph.to_index(node)] = network.add_vertex(name(node).as_ref())?;
    }
    // No trait tells a `Csr`, which lists an undirected edge from both ends, from a graph that has
    // two parallel edges. The type of its edges does, behind any adaptor too.
    let lists_twice = !graph.is_directed() && type_name::<G::EdgeRef>().contains("petgraph::csr::");
    for edge in graph.edge_references() {
        let [a, b] = [edge.source(), edge.target()].map(|end| vertices[graph.to_index(end)]);
        if lists_twice && a > b {
            continue;
        }
        let add = if graph.is_directed() { Network::add_directed_edge } else { Network::add_edge };
        let id = add(&mut network, a, b)?;
        on_edge(&mut network, id, edge)?;
    }
    Ok(network)
}

/// A graph with the network's indices, in which every edge leads both ways.
/// The weights are copies of the vertices and edges.
pub fn to_undirected(network: &Network) -> UnGraph<Vertex, Edge> {
    copy(network)
}

/// A graph with the network's indices, followed by a reverse arc for each undirected edge that is
/// not a loop. The weights are copies of the vertices and edges.
pub fn to_directed(network: &Network) -> DiGraph<Vertex, Edge> {
    let mut graph = copy(network);
    for (_, edge) in network.edges() {
        if !edge.is_directed() && edge.source() != edge.target() {
            graph.add_edge(node(edge.target()), node(edge.source()), edge.clone());
        }
    }
    graph
}

fn copy<T: EdgeType>(network: &Network) -> Graph<Vertex, Edge, T> {
    let mut graph = Graph::with_capacity(network.vertex_count(), network.edge_count());
    for (_, vertex) in network.vertices() {
        graph.add_node(vertex.clone());
    }
    for (_, edge) in network.edges() {
        graph.add_edge(node(edge.source()), node(edge.target()), edge.clone());
    }
    graph
}

fn node(vertex: VertexId) -> NodeIndex {
    NodeIndex::new(vertex.index())
}
