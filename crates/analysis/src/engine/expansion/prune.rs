//! Cutting a subnetwork down before it is looked up.

use netrel_graph::{Graph, VertexId, valid_blocks};

use super::{settings::Prunings, subnetwork::Subnetwork};

impl Prunings {
    /// Removes vertices that are on no path from the source to `target`.
    /// Returns false on finding that there is no such path at all.
    pub(super) fn apply(
        self,
        graph: &Graph,
        subnetwork: &mut Subnetwork,
        target: VertexId,
    ) -> bool {
        if self.unreachable && !reaches(graph, subnetwork, target) {
            return false;
        }
        // A vertex with one neighbour is in a dangling block, so the second would find nothing.
        if self.dangling_blocks {
            return remove_dangling_blocks(graph, subnetwork, target);
        }
        if self.degree_one {
            remove_degree_one(graph, subnetwork, target);
        }
        true
    }
}

fn reaches(graph: &Graph, subnetwork: &Subnetwork, target: VertexId) -> bool {
    let reached = graph.breadth_first(&[subnetwork.source()], |from, step| {
        subnetwork.contains(step.neighbour) && graph.ends(step.edge).leads_from(from)
    });
    reached.contains(&target)
}

fn remove_degree_one(graph: &Graph, subnetwork: &mut Subnetwork, target: VertexId) {
    for start in graph.vertices() {
        // Removing a vertex lowers one other degree, so each start leads down one chain.
        let mut next = Some(start);
        while let Some(vertex) =
            next.filter(|&v| subnetwork.contains(v) && v != subnetwork.source() && v != target)
        {
            let neighbours = graph.incident(vertex).iter().map(|step| step.neighbour);
            let mut neighbours = neighbours.filter(|&neighbour| subnetwork.contains(neighbour));
            next = neighbours.next();
            if neighbours.any(|neighbour| Some(neighbour) != next) {
                break;
            }
            subnetwork.remove(vertex);
        }
    }
}

fn remove_dangling_blocks(graph: &Graph, subnetwork: &mut Subnetwork, target: VertexId) -> bool {
    let edges = graph.edges().map(|(_, ends)| ends);
    let edges = edges.filter(|ends| ends.both().iter().all(|&end| subnetwork.contains(end)));
    let remaining = Graph::new(graph.vertex_count(), edges.collect());
    let Some(blocks) = valid_blocks(&remaining, &[subnetwork.source(), target]) else {
        return false;
    };
    subnetwork.set_vertices(blocks.iter().flat_map(|block| block.subgraph().vertices()).copied());
    true
}
