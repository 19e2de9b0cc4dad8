//! Conversions to and from [petgraph]'s graphs, in linear time.
//!
//! ```
//! use netrel_graph::Probability;
//! use petgraph::graph::UnGraph;
//!
//! let graph = UnGraph::<(), f64>::from_edges([(0, 1, 0.9), (1, 2, 0.8)]);
//! let mut network = netrel_io::petgraph::from_graph(&graph, |node| node.index().to_string())?;
//! for (index, &p) in graph.edge_weights().enumerate() {
//!     network.set_probability(netrel_graph::EdgeId::new(index), Probability::from_p(p)?)?;
//! }
//! assert_eq!(netrel_io::petgraph::to_undirected(&network).edge_count(), 2);
//! # Ok::<(), netrel_graph::NetworkError>(())
//! ```

use std::any::type_name;

use netrel_graph::{Edge, Network, NetworkError, Vertex, VertexId};
use petgraph::{
    EdgeType, Graph,
    graph::{DiGraph, NodeIndex, UnGraph},
    visit::{EdgeRef, GraphProp, IntoEdgeReferences, IntoNodeIdentifiers, NodeIndexable},
};

/// The structure of any petgraph graph, with vertices and edges numbered in the order it lists
/// them. For a `Graph`, those are its own indices. An undirected `Csr` gives each edge once. No weight is taken for a probability.
///
/// # Errors
/// If `name` gives two nodes one name, or the graph is larger than a network can be.
pub fn from_graph<G, S>(
    graph: G,
    mut name: impl FnMut(G::NodeId) -> S,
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
        if graph.is_directed() { network.add_directed_edge(a, b) } else { network.add_edge(a, b) }?;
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
