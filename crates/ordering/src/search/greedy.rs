//! A first vertex order, in near-linear time whatever the graph's shape.

use std::{cmp::Reverse, collections::BinaryHeap};

use netrel_graph::{Graph, VertexId};

pub(super) struct Greedy {
    pub(super) vertices: Vec<VertexId>,
    /// The work that a beam of width one would do on its way to this order.
    pub(super) beam_work: usize,
}

#[derive(Clone, Copy)]
struct Standing {
    placed: bool,
    unplaced_neighbours: u32,
    /// The frontier vertices that wait for this one alone.
    frees: i32,
    /// When it first became the neighbour of a placed vertex; 0 before that.
    found: u32,
}

impl Standing {
    /// Lowest first: the growth of the frontier, then the oldest, which keeps the front straight.
    fn rank(self) -> Reverse<(i32, u32)> {
        Reverse((i32::from(self.unplaced_neighbours > 0) - self.frees, self.found))
    }
}

/// Always places the vertex that grows the frontier least. The graph is simple and connected.
pub(super) fn order(graph: &Graph, start: VertexId) -> Greedy {
    let unplaced = |vertex| Standing {
        placed: false,
        unplaced_neighbours: graph.degree(vertex) as u32,
        frees: 0,
        found: u32::from(vertex == start),
    };
    let mut standings: Vec<_> = graph.vertices().map(unplaced).collect();
    let mut queue = BinaryHeap::from([(standings[start.index()].rank(), start)]);
    let mut result = Greedy { vertices: Vec::with_capacity(graph.vertex_count()), beam_work: 0 };
    let (mut found, mut waiting_work) = (1, graph.degree(start));
    // Ranks only improve, so a vertex's first entry to come up is its current one.
    while let Some((_, vertex)) = queue.pop() {
        if std::mem::replace(&mut standings[vertex.index()].placed, true) {
            continue;
        }
        result.vertices.push(vertex);
        result.beam_work += super::beam::WORK_PER_STEP + waiting_work;
        waiting_work -= graph.degree(vertex);
        let neighbours = graph.incident(vertex).iter().map(|step| step.neighbour);
        for neighbour in neighbours.clone() {
            let standing = &mut standings[neighbour.index()];
            standing.unplaced_neighbours -= 1;
            if standing.found == 0 {
                found += 1;
                standing.found = found;
                waiting_work += graph.degree(neighbour);
            }
            if !standing.placed {
                queue.push((standing.rank(), neighbour));
            }
        }
        for waiting in neighbours.chain([vertex]) {
            let standing = standings[waiting.index()];
            if standing.placed && standing.unplaced_neighbours == 1 {
                let mut around = graph.incident(waiting).iter().map(|step| step.neighbour);
                if let Some(last) = around.find(|other| !standings[other.index()].placed) {
                    standings[last.index()].frees += 1;
                    queue.push((standings[last.index()].rank(), last));
                }
            }
        }
    }
    result
}
