//! Blocks and articulation vertices.

use crate::{EdgeId, Graph, VertexId};

/// The blocks of a graph: its largest parts that no single vertex's loss disconnects.
///
/// Directions are ignored. Every edge but a self-loop is in exactly one block, and a bridge is a
/// block of its own. Time and memory are linear, and nothing recurses.
///
/// ```
/// use netrel_graph::{Blocks, Network};
///
/// let network = Network::from_edges([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")])?;
/// let blocks = Blocks::new(&network.graph());
/// assert_eq!(blocks.iter().count(), 2);
/// assert_eq!(blocks.articulation_vertices(), [network.find("c")?]);
/// # Ok::<(), netrel_graph::NetworkError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Blocks {
    /// The edges, block after block. A block comes after all that hang from it.
    edges: Vec<EdgeId>,
    /// For each block, its vertex nearest the search's root and where its edges end.
    tops: Vec<(VertexId, usize)>,
    articulation_vertices: Vec<VertexId>,
}

/// A vertex on the path of the depth-first search.
struct Visit {
    vertex: VertexId,
    /// The edge it was entered by, and that edge's place on the stack of open edges.
    entry: Option<(EdgeId, usize)>,
    next_incidence: usize,
    /// The earliest discovery time that its subtree has an edge to.
    low: u32,
}

impl Blocks {
    /// The blocks of every component.
    pub fn new(graph: &Graph) -> Self {
        Self::rooted(graph, graph.vertices())
    }

    /// The blocks of the components that hold `roots`, each searched from its first root.
    pub(crate) fn rooted(graph: &Graph, roots: impl IntoIterator<Item = VertexId>) -> Self {
        let mut edges = Vec::with_capacity(graph.edge_count());
        let mut tops = Vec::new();
        let mut memberships = vec![0u8; graph.vertex_count()];
        let mut discovered = vec![0u32; graph.vertex_count()];
        let mut time = 0;
        let (mut path, mut open) = (Vec::new(), Vec::new());
        for root in roots {
            if discovered[root.index()] == 0 {
                time += 1;
                discovered[root.index()] = time;
                path.push(Visit { vertex: root, entry: None, next_incidence: 0, low: time });
            }
            while let Some(visit) = path.last_mut() {
                if let Some(step) = graph.incident(visit.vertex).get(visit.next_incidence) {
                    visit.next_incidence += 1;
                    let (vertex, seen) = (step.neighbour, discovered[step.neighbour.index()]);
                    if seen == 0 {
                        time += 1;
                        discovered[vertex.index()] = time;
                        memberships[vertex.index()] = 1;
                        let entry = Some((step.edge, open.len()));
                        open.push(step.edge);
                        path.push(Visit { vertex, entry, next_incidence: 0, low: time });
                    } else if seen < discovered[visit.vertex.index()]
                        && visit.entry.is_none_or(|(edge, _)| edge != step.edge)
                    {
                        visit.low = visit.low.min(seen);
                        open.push(step.edge);
                    }
                    continue;
                }
                let (entry, low) = (visit.entry, visit.low);
                path.pop();
                let (Some((_, place)), Some(parent)) = (entry, path.last_mut()) else { continue };
                parent.low = parent.low.min(low);
                let top = parent.vertex;
                if low >= discovered[top.index()] {
                    edges.extend(open.drain(place..));
                    tops.push((top, edges.len()));
                    memberships[top.index()] = memberships[top.index()].saturating_add(1);
                }
            }
        }
        let articulation_vertices =
            graph.vertices().filter(|vertex| memberships[vertex.index()] > 1).collect();
        Self { edges, tops, articulation_vertices }
    }

    /// The edges of each block.
    pub fn iter(&self) -> impl Iterator<Item = &[EdgeId]> {
        self.with_tops().map(|(_, edges)| edges)
    }

    /// Each block's vertex nearest the root, with its edges; leaves of the block tree first.
    pub(crate) fn with_tops(&self) -> impl Iterator<Item = (VertexId, &[EdgeId])> {
        self.tops.iter().scan(0, |start, &(top, end)| {
            Some((top, &self.edges[std::mem::replace(start, end)..end]))
        })
    }

    /// The vertices whose loss splits their component, by increasing id.
    pub fn articulation_vertices(&self) -> &[VertexId] {
        &self.articulation_vertices
    }
}
