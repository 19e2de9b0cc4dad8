//! An order that suits bounds, though not exact sweeps.

use netrel_graph::{EdgeId, Graph, VertexId};

/// Distances are measured from at most this many of the terminals.
const CENTRES: usize = 8;

/// The edges by their total distance from the terminals. Where those lie close together, the first
/// levels then settle most of the probability, which can be worth more than a narrow frontier.
pub(crate) fn outwards(graph: &Graph, terminals: &[VertexId]) -> Vec<EdgeId> {
    let mut remoteness = vec![0; graph.vertex_count()];
    for &centre in terminals.iter().take(CENTRES) {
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
