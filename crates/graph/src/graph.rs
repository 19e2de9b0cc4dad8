//! The bare structure of a network, laid out for walking.

use crate::{EdgeId, VertexId};

/// The two ends of an edge, and whether it has a direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ends {
    source: VertexId,
    target: VertexId,
    directed: bool,
}

impl Ends {
    /// An edge between `source` and `target`, which leads that way only if `directed`.
    #[inline]
    pub const fn new(source: VertexId, target: VertexId, directed: bool) -> Self {
        Self { source, target, directed }
    }

    /// The first end: the tail, if the edge is directed.
    #[inline]
    pub const fn source(self) -> VertexId {
        self.source
    }

    /// The second end: the head, if the edge is directed.
    #[inline]
    pub const fn target(self) -> VertexId {
        self.target
    }

    /// The source and the target.
    #[inline]
    pub const fn both(self) -> [VertexId; 2] {
        [self.source, self.target]
    }

    /// Whether the edge leads from its source to its target only.
    #[inline]
    pub const fn is_directed(self) -> bool {
        self.directed
    }

    /// Whether both ends are one vertex.
    #[inline]
    pub fn is_loop(self) -> bool {
        self.source == self.target
    }

    /// Whether the edge can be followed from `end`, which is one of its ends.
    #[inline]
    pub fn leads_from(self, end: VertexId) -> bool {
        !self.directed || self.source == end
    }

    /// The end that is not `end`.
    #[inline]
    pub fn other(self, end: VertexId) -> VertexId {
        if self.source == end { self.target } else { self.source }
    }

    /// The same edge between renumbered vertices.
    #[inline]
    #[must_use]
    pub fn map(self, mut renumber: impl FnMut(VertexId) -> VertexId) -> Self {
        Self::new(renumber(self.source), renumber(self.target), self.directed)
    }
}

/// An edge as seen from one of its ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Incidence {
    /// The edge.
    pub edge: EdgeId,
    /// The vertex at its other end.
    pub neighbour: VertexId,
}

/// An immutable multigraph with no names and no probabilities.
///
/// Its methods panic on an id that is out of range, as indexing a slice does.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Graph {
    edges: Vec<Ends>,
    /// Where each vertex's incidences begin, and at last where they all end.
    starts: Vec<u32>,
    incidences: Vec<Incidence>,
}

impl Graph {
    /// A graph of `edges` on at least `vertex_count` vertices: more, if an edge names a later one.
    pub fn new(vertex_count: usize, edges: Vec<Ends>) -> Self {
        let named = edges.iter().flat_map(|ends| ends.both()).map(|end| end.index() + 1).max();
        let mut starts = vec![0u32; vertex_count.max(named.unwrap_or(0)) + 1];
        for end in edges.iter().filter(|ends| !ends.is_loop()).flat_map(|ends| ends.both()) {
            starts[end.index()] += 1;
        }
        let mut total = 0;
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let unset = Incidence { edge: EdgeId::new(0), neighbour: VertexId::new(0) };
        let mut incidences = vec![unset; total as usize];
        for (index, ends) in edges.iter().enumerate().rev().filter(|(_, ends)| !ends.is_loop()) {
            for end in ends.both() {
                starts[end.index()] -= 1;
                incidences[starts[end.index()] as usize] =
                    Incidence { edge: EdgeId::new(index), neighbour: ends.other(end) };
            }
        }
        Self { edges, starts, incidences }
    }

    /// The number of vertices.
    #[inline]
    pub fn vertex_count(&self) -> usize {
        self.starts.len() - 1
    }

    /// The number of edges, self-loops included.
    #[inline]
    pub fn edge_count(&self) -> usize {
        self.edges.len()
    }

    /// The vertices, by increasing id.
    pub fn vertices(&self) -> impl ExactSizeIterator<Item = VertexId> + Clone + use<> {
        (0..self.vertex_count()).map(VertexId::new)
    }

    /// The edges, by increasing id.
    pub fn edges(&self) -> impl ExactSizeIterator<Item = (EdgeId, Ends)> + Clone {
        self.edges.iter().enumerate().map(|(index, &ends)| (EdgeId::new(index), ends))
    }

    /// The ends of an edge.
    #[inline]
    pub fn ends(&self, edge: EdgeId) -> Ends {
        self.edges[edge.index()]
    }

    /// The edges at a vertex, whatever their direction, by increasing id. Self-loops are left out.
    #[inline]
    pub fn incident(&self, vertex: VertexId) -> &[Incidence] {
        let index = vertex.index();
        &self.incidences[self.starts[index] as usize..self.starts[index + 1] as usize]
    }

    /// The number of [`incident`](Self::incident) edges.
    #[inline]
    pub fn degree(&self, vertex: VertexId) -> usize {
        self.incident(vertex).len()
    }

    /// Whether any edge is directed.
    pub fn is_directed(&self) -> bool {
        self.edges.iter().any(|ends| ends.is_directed())
    }

    /// For each vertex by index, whether it is one of `vertices`.
    pub fn flags(&self, vertices: &[VertexId]) -> Vec<bool> {
        let mut flags = vec![false; self.vertex_count()];
        for vertex in vertices {
            flags[vertex.index()] = true;
        }
        flags
    }

    /// The distinct vertices `starts` and all that they lead to, breadth first.
    ///
    /// `passable` says whether an edge may be crossed from a vertex, and so decides
    /// whether directions count.
    pub fn breadth_first(
        &self,
        starts: &[VertexId],
        mut passable: impl FnMut(VertexId, Incidence) -> bool,
    ) -> Vec<VertexId> {
        let mut seen = self.flags(starts);
        let mut queue = Vec::with_capacity(self.vertex_count());
        queue.extend_from_slice(starts);
        let mut next = 0;
        while let Some(&vertex) = queue.get(next) {
            next += 1;
            for &step in self.incident(vertex) {
                if !seen[step.neighbour.index()] && passable(vertex, step) {
                    seen[step.neighbour.index()] = true;
                    queue.push(step.neighbour);
                }
            }
        }
        queue
    }
}
