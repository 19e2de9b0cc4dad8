//! A small stand-in for a large network, as seen from a set of terminals.
//!
//! Terminals that are worth choosing lie close together, and are parted mostly by failures close
//! by. So the vertices near them are kept, and each connected piece of the rest shrinks to one
//! perfect vertex. That never lowers the reliability.

use netrel_graph::{Graph, Network, NetworkError, VertexId};

/// How many vertices of three or more edges are kept besides the terminals. Others cost little.
const JUNCTIONS: usize = 28;

/// The stand-in for `network`, whose first vertices are the distinct `terminals`.
pub(super) fn surroundings(
    network: &Network,
    graph: &Graph,
    terminals: &[VertexId],
) -> Result<Network, NetworkError> {
    let by_distance = graph.breadth_first(terminals, |_, _| true);
    let mut junctions =
        (terminals.len()..by_distance.len()).filter(|&at| graph.degree(by_distance[at]) > 2);
    let (near, far) = by_distance.split_at(junctions.nth(JUNCTIONS).unwrap_or(by_distance.len()));
    let mut small = Network::new();
    let mut images = vec![None; graph.vertex_count()];
    for &vertex in near {
        let image = small.add_vertex(network[vertex].name())?;
        if let Some(probability) = network[vertex].probability() {
            small.set_probability(image, probability)?;
        }
        images[vertex.index()] = Some(image);
    }
    for &first in far {
        if images[first.index()].is_some() {
            continue;
        }
        let (image, mut stack) = (small.add_vertex(network[first].name())?, vec![first]);
        while let Some(vertex) = stack.pop() {
            if images[vertex.index()].is_none() {
                images[vertex.index()] = Some(image);
                stack.extend(graph.incident(vertex).iter().map(|step| step.neighbour));
            }
        }
    }
    for (_, edge) in network.edges() {
        let ends = [edge.source(), edge.target()].map(|end| images[end.index()]);
        if let ([Some(u), Some(v)], Some(probability)) = (ends, edge.probability())
            && u != v
        {
            let image = small.add_edge(u, v)?;
            small.set_probability(image, probability)?;
        }
    }
    Ok(small)
}
